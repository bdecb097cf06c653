//! Which code page a file is in, told by whether its words then spell like those of some language.

use std::{collections::HashSet, sync::LazyLock};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

use crate::files::text::{Heading, data_file::entries};

/// How many bytes are enough to tell an encoding by.
const SAMPLE: usize = 64 * 1024;
/// How many different words are.
const WORDS: usize = 200;

/// The code pages of Latin letters, each with the points that it starts behind by.
const LATIN: [(&str, i32); 10] = [
    ("windows-1252", 0),
    ("windows-1250", 1),
    ("windows-1254", 1),
    ("windows-1257", 2),
    ("iso-8859-2", 2),
    ("cp850", 2),
    ("cp852", 3),
    ("cp857", 3),
    ("cp437", 3),
    ("macintosh", 3),
];

/// What a letter costs in a language that does not have it, and in one that does not have it there.
const FOREIGN: i32 = 8;
const MISPLACED: i32 = 4;
/// What a word costs for being in another language than most of the file.
const BORROWED: i32 = 1;

/// Text in a code page of Windows, DOS or the Macintosh.
pub(super) fn decode_as(name: &str, bytes: &[u8]) -> Option<String> {
    let number = name.to_ascii_lowercase().strip_prefix("cp").and_then(|number| number.parse().ok());
    match number.and_then(|number: u16| DECODING_TABLE_CP_MAP.get(&number)) {
        Some(table) => Some(table.decode_string_lossy(bytes)),
        None => Some(Encoding::for_label(name.as_bytes())?.decode_without_bom_handling(bytes).0.into_owned()),
    }
}

pub(crate) fn is_encoding(name: &str) -> bool {
    decode_as(name, b"").is_some()
}

#[derive(Clone, Debug)]
pub(crate) struct Guess {
    /// The code page that was taken, then the next best, each with a few words as it reads them.
    pub readings: Vec<(&'static str, String)>,
    /// Whether the next best spells as well.
    pub is_doubtful: bool,
}

struct Letter {
    sign: char,
    /// Surroundings such as `V_C`.
    places: Vec<Vec<char>>,
    /// Whether those are the only ones that it has, or the ones that it never has.
    only_there: bool,
}

struct Alphabet {
    letters: Vec<Letter>,
    is_rare: bool,
}

static ALPHABETS: LazyLock<Vec<Alphabet>> = LazyLock::new(|| {
    let letter = |item: &&str| {
        let mut parts = item.chars();
        let (letter, only_there) = (lower(parts.next()?), parts.next() == Some(':'));
        let places = parts.as_str().split('/').filter(|place| !place.is_empty()).map(|place| place.chars().collect());
        Some(Letter { sign: letter, places: places.collect(), only_there })
    };
    let all = entries(include_str!("../../../assets/alphabets.txt"));
    all.iter()
        .map(|entry| Alphabet {
            letters: entry.items.iter().filter_map(letter).collect(),
            is_rare: entry.section == "rare",
        })
        .collect()
});

/// The dotted capital İ stays as it is, since its small form is plain ASCII.
fn lower(letter: char) -> char {
    if letter == 'İ' { letter } else { letter.to_lowercase().next().unwrap_or(letter) }
}

fn is_vowel(letter: char) -> bool {
    letter == 'ı' || crate::files::text::fold(&letter.to_string()).starts_with(['a', 'e', 'i', 'o', 'u', 'y'])
}

impl Letter {
    fn suits(&self, before: Option<char>, after: Option<char>) -> bool {
        let is_like = |wanted: Option<&char>, found: Option<char>| match wanted {
            None => true,
            Some('#') => found.is_none(),
            Some('V') => found.is_some_and(is_vowel),
            Some('C') => found.is_some_and(|letter| !is_vowel(letter)),
            Some(&letter) => found == Some(letter),
        };
        let is_here = |place: &Vec<char>| {
            let at = place.iter().position(|&mark| mark == '_').unwrap_or(0);
            is_like(place[..at].last(), before) && is_like(place.get(at + 1), after)
        };
        self.places.iter().any(is_here) == self.only_there
    }
}

/// The points against a word in each alphabet.
fn costs_of(word: &str) -> Vec<i32> {
    let written: Vec<_> = word.chars().collect();
    let letters: Vec<_> = written
        .iter()
        .map(|&letter| Some(lower(letter)).filter(|letter| letter.is_alphabetic() && !"ºªµ".contains(*letter)))
        .collect();
    let mut costs = vec![0; ALPHABETS.len()];
    for (at, &sign) in written.iter().enumerate().filter(|(_, sign)| !sign.is_ascii()) {
        let (before, after) = (at.checked_sub(1).and_then(|at| letters[at]), letters.get(at + 1).copied().flatten());
        let breaks_case = (sign.is_uppercase() && at > 0 && written[at - 1].is_lowercase())
            || (sign.is_lowercase() && sign != 'ß' && written.get(at + 1).is_some_and(|next| next.is_uppercase()));
        for (cost, alphabet) in costs.iter_mut().zip(&*ALPHABETS) {
            *cost += match letters[at].map(|letter| alphabet.letters.iter().find(|known| known.sign == letter)) {
                None if "’‘´–—\u{A0}·".contains(sign) => 0,
                None if "°ºª²³€£§“”«»„…®©™•µ½×".contains(sign) && after.is_none() && written.len() <= 3 => {
                    0
                }
                None if "“”«»„…®™°".contains(sign) && (before.is_none() || after.is_none()) => BORROWED,
                None | Some(None) => FOREIGN,
                Some(Some(known)) if !known.suits(before, after) || breaks_case => MISPLACED,
                // A letter by itself is rarely a word.
                Some(Some(_)) => i32::from(written.len() == 1 && !"àéè".contains(sign)) * MISPLACED,
            };
        }
    }
    costs
}

/// The points against these words, in the language that suits them best.
fn cost_of(words: &[String]) -> i32 {
    let mut totals: Vec<_> = ALPHABETS.iter().map(|alphabet| i32::from(alphabet.is_rare)).collect();
    for word in words {
        let costs = costs_of(word);
        let least = costs.iter().copied().min().unwrap_or(0);
        let bonus = if least == 0 && word.len() > 4 && Heading::new(word).is_known() { 2 } else { 0 };
        for (total, cost) in totals.iter_mut().zip(costs) {
            *total += cost.min(least + BORROWED) - bonus;
        }
    }
    totals.into_iter().min().unwrap_or(0)
}

pub(super) fn guess(bytes: &[u8]) -> Guess {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(SAMPLE).collect();
    let mut seen = HashSet::new();
    let words = sample.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let words: Vec<_> =
        words.filter(|word| !word.is_ascii() && word.len() <= 40 && seen.insert(*word)).take(WORDS).collect();
    let read_as = |name| words.iter().filter_map(|word| decode_as(name, word)).collect::<Vec<_>>();
    let mut ranked: Vec<_> = LATIN
        .iter()
        .map(|&(name, handicap)| (name, handicap, read_as(name)))
        .map(|(name, handicap, words)| (cost_of(&words), handicap, name, words))
        .collect();
    ranked.sort_by_key(|(cost, handicap, ..)| cost + handicap);
    let mut distinct = HashSet::new();
    ranked.retain(|(.., words)| distinct.insert(words.clone()));

    // Words with hardly an ASCII letter are in another script, which the detector knows.
    let accented = words.iter().flat_map(|word| *word).filter(|byte| !byte.is_ascii()).count();
    let all: usize = words.iter().map(|word| word.len()).sum();
    if accented * 4 >= all * 3 && words.iter().any(|word| word.len() > 2) || words.is_empty() {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&sample, false);
        let name = detector.guess(None, Utf8Detection::Deny).name();
        if !LATIN.iter().any(|(latin, _)| latin.eq_ignore_ascii_case(name)) {
            return Guess {
                readings: vec![(name, read_as(name).into_iter().take(3).collect::<Vec<_>>().join(", "))],
                is_doubtful: accented < 12,
            };
        }
    }
    let (best, _, _, taken) = &ranked[0];
    let close = ranked.iter().take(3).filter(|(cost, ..)| *cost <= best + MISPLACED);
    // The words that tell the readings apart.
    let telling: Vec<_> =
        (0..taken.len()).filter(|&at| close.clone().any(|(.., words)| words[at] != taken[at])).take(2).collect();
    let shown = |words: &[String]| telling.iter().map(|&at| &*words[at]).collect::<Vec<_>>().join(", ");
    Guess {
        is_doubtful: ranked.get(1).is_some_and(|(cost, ..)| cost <= best)
            || *best >= MISPLACED * taken.len().max(2) as i32 / 2 + MISPLACED,
        readings: close.clone().map(|(_, _, name, words)| (*name, shown(words))).collect(),
    }
}
