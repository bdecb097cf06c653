//! Text cut into words that can be compared, whatever their case, accents and abbreviations.

use serde::{Deserialize, Serialize};
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::vocabulary::{Role, VOCABULARY};

/// No address has more words than this, and the work grows with their square.
const MOST_WORDS: usize = 40;

/// What stands between a word and the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Gap {
    /// A comma, a bracket or a line break, or the start of the text.
    Break,
    Space,
    Hyphen,
    Slash,
    /// Nothing: digits meet letters.
    None,
}

/// A run of letters or of digits.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Word {
    /// In lower case, without accents.
    pub text: String,
    /// The word that stands for all that mean the same; empty for a particle.
    pub short: String,
    pub role: Role,
    pub gap: Gap,
    /// Whether a full stop follows it.
    pub is_cut: bool,
    pub is_capitalised: bool,
}

impl Word {
    pub fn is_digits(&self) -> bool {
        self.text.starts_with(|letter: char| letter.is_ascii_digit())
    }

    pub fn letters(&self) -> usize {
        self.text.chars().count()
    }

    /// Whether it speaks of a part of a building, such as a flat or a floor.
    pub fn is_inside(&self) -> bool {
        VOCABULARY.inside.contains(self.text.as_str())
    }

    /// The stem and the short form of the kind of street that it ends in, as `Hauptstraße` does.
    pub fn compound(&self) -> Option<(&str, &'static str)> {
        let mut endings = VOCABULARY.endings.iter().filter(|_| self.role == Role::Name);
        endings
            .find_map(|&(ending, short)| Some((self.text.strip_suffix(ending).filter(|stem| stem.len() >= 3)?, short)))
    }
}

pub(super) fn words(text: &str) -> Vec<Word> {
    let (mut words, mut between, mut is_elided) = (Vec::<Word>::new(), String::from(","), Vec::new());
    // An ordinal's sign would otherwise become a letter that could pass for a house's.
    let text = text.replace(['º', '°', 'ª'], ".");
    for letter in text.nfkd().filter(|&letter| !is_combining_mark(letter)) {
        if !letter.is_alphanumeric() {
            between.push(letter);
            if let Some(last) = words.last_mut().filter(|_| between.chars().count() == 1) {
                last.is_cut = letter == '.';
                if matches!(letter, '\'' | '’') && matches!(last.text.as_str(), "d" | "l") {
                    is_elided.push(words.len() - 1);
                }
            }
            continue;
        }
        if !between.is_empty() || words.last().is_some_and(|last| last.is_digits() != letter.is_ascii_digit()) {
            if words.len() == MOST_WORDS {
                break;
            }
            let gap = gap(&between, words.last().is_some_and(Word::is_digits) && letter.is_ascii_digit());
            let (text, short, is_capitalised) = (String::new(), String::new(), letter.is_uppercase());
            words.push(Word { text, short, role: Role::Name, gap, is_cut: false, is_capitalised });
            between.clear();
        }
        if let Some(last) = words.last_mut() {
            letter.to_lowercase().for_each(|letter| push_plain(&mut last.text, letter));
        }
    }
    for at in 0..words.len() {
        let leads_on = words.get(at + 1).is_some_and(|next| next.gap != Gap::Break && !next.is_digits());
        let follows_kind = at > 0 && words[at - 1].role == Role::Kind && words[at].gap != Gap::Break;
        let word = &mut words[at];
        let is_initial = follows_kind && leads_on && word.letters() == 1;
        let is_ordinal =
            word.gap == Gap::None && matches!(word.text.as_str(), "st" | "nd" | "rd" | "th" | "er" | "eme");
        let (role, short) = match VOCABULARY.roles.get(word.text.as_str()) {
            _ if is_ordinal || is_elided.contains(&at) => (Role::Particle, ""),
            _ if word.is_digits() => (Role::Number, word.text.as_str()),
            Some((Role::Kind, _)) if is_initial => (Role::Name, word.text.as_str()),
            Some(&(role, short)) if role != Role::Particle || leads_on => (role, short),
            _ => (Role::Name, word.text.as_str()),
        };
        (word.role, word.short) = (role, short.to_owned());
    }
    join_tens_and_units(&mut words);
    words
}

fn gap(between: &str, is_between_digits: bool) -> Gap {
    match between.trim() {
        _ if between.is_empty() => Gap::None,
        _ if between.contains([',', ';', '(', ')', '\n', '|', ':']) => Gap::Break,
        "-" | "–" | "—" | "/" if between.contains(' ') && !is_between_digits => Gap::Break,
        "-" | "–" | "—" => Gap::Hyphen,
        "/" => Gap::Slash,
        _ => Gap::Space,
    }
}

/// Adds a letter in the form that a keyboard without it gives.
fn push_plain(text: &mut String, letter: char) {
    match letter {
        'ß' => text.push_str("ss"),
        'æ' => text.push_str("ae"),
        'œ' => text.push_str("oe"),
        'þ' => text.push_str("th"),
        'ø' => text.push('o'),
        'ł' => text.push('l'),
        'đ' | 'ð' => text.push('d'),
        'ı' => text.push('i'),
        'ς' => text.push('σ'),
        _ => text.push(letter),
    }
}

/// Makes "vinte e cinco" stand for 25.
fn join_tens_and_units(words: &mut [Word]) {
    let is_spelt = |word: &Word| word.role == Role::Number && !word.is_digits();
    for at in 0..words.len().saturating_sub(2) {
        if let [tens, and, unit] = &mut words[at..at + 3]
            && is_spelt(tens)
            && is_spelt(unit)
            && matches!((tens.short.as_str(), and.text.as_str(), unit.short.len()), ("20" | "30", "e" | "y", 1))
        {
            tens.short.replace_range(1.., &unit.short);
            for word in [and, unit] {
                (word.role, word.short) = (Role::Particle, String::new());
            }
        }
    }
}

/// The other way in which a name is typed without its accents, if there is one: `Mühlweg` as `Muehlweg`.
pub(super) fn transcribed(name: &str) -> Option<String> {
    let pairs = [('ä', "ae"), ('ö', "oe"), ('ü', "ue"), ('å', "aa"), ('ø', "oe")];
    let name = name.to_lowercase();
    let other = pairs.iter().fold(name.clone(), |name, (letter, spelt)| name.replace(*letter, spelt));
    (other != name).then_some(other)
}

/// The words' letters, with nothing between them.
pub(super) fn plain_key(words: &[Word]) -> String {
    words.iter().map(|word| word.text.as_str()).collect()
}

/// The same, with every word that has a short form in that form.
pub(super) fn short_key(words: &[Word]) -> String {
    let Some((last, others)) = words.split_last() else { return String::new() };
    let (stem, ending) = last.compound().unwrap_or((&last.short, ""));
    others.iter().map(|word| word.short.as_str()).chain([stem, ending]).collect()
}

/// What two ways of typing the same address have in common.
pub(crate) fn address_key(address: &str) -> String {
    words(address).iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ")
}

pub(in crate::travel) fn in_title_case(words: &str) -> String {
    let after_space = std::iter::once(' ').chain(words.chars()).zip(words.chars());
    after_space
        .flat_map(|(before, letter)| if before == ' ' { letter.to_uppercase().collect() } else { vec![letter] })
        .collect()
}

/// A mistake of one letter: a Damerau–Levenshtein distance of 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Typo {
    /// A letter left out or added, or two that have changed places.
    AddedDroppedOrSwapped,
    /// One letter for another, which is also how many real names differ.
    WrongLetter,
}

/// The one typo that makes `typed` of `meant`, if one does.
pub(super) fn typo(typed: &str, meant: &str) -> Option<Typo> {
    fn alike(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs.take_while(|(a, b)| a == b).map(|(letter, _)| letter.len_utf8()).sum()
    }
    if typed.len().abs_diff(meant.len()) > 3 {
        return None;
    }
    let start = alike(typed.chars().zip(meant.chars()));
    let (typed, meant) = (&typed[start..], &meant[start..]);
    let end = alike(typed.chars().rev().zip(meant.chars().rev()));
    let [typed, meant] = [typed, meant].map(|text| text[..text.len() - end].chars());
    match [typed.clone(), meant.clone()].map(|letters| letters.take(3).count()) {
        _ if typed.clone().chain(meant.clone()).take(4).any(|letter| letter.is_ascii_digit()) => None,
        [0, 1] | [1, 0] => Some(Typo::AddedDroppedOrSwapped),
        [1, 1] => Some(Typo::WrongLetter),
        [2, 2] => typed.eq(meant.rev()).then_some(Typo::AddedDroppedOrSwapped),
        _ => None,
    }
}
