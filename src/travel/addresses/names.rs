//! The names of streets, and the ways in which typed words can mean one.

use std::{cmp::Ordering, collections::BTreeMap};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    vocabulary::Role,
    words::{Typo, Word, plain_key, short_key, transcribed, typo, words},
};
use crate::index::index_type;

index_type! {
    /// A position in the gazetteer's streets.
    StreetId
}

/// A name that is less like the typed one than this, by the Sørensen–Dice measure, is not offered for it.
const LEAST_LIKENESS: f64 = 0.5;

#[derive(Serialize, Deserialize)]
pub(super) struct Name {
    text: String,
    /// Each street that has it, and whether it is that street's own name today rather than an old or a local one.
    pub streets: Vec<(StreetId, bool)>,
}

#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    text: String,
    is_short: bool,
    name: u32,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Names {
    all: Vec<Name>,
    /// Each name's plain and short key, in order.
    keys: Vec<Key>,
    /// Positions in `keys`, in the order of the keys read backwards.
    by_ending: Vec<u32>,
    /// Each word that is no more than a name, with a name that has it, in order.
    words: Vec<(String, u32)>,
}

/// How typed words differ from a name that they mean, the least trusted first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Typo,
    /// A first name is left out.
    Partial,
    /// Words are cut short, or the kind of street or a title is left out.
    Abridged,
    Same,
}

fn backwards(a: &str, b: &str) -> Ordering {
    a.bytes().rev().cmp(b.bytes().rev())
}

impl Names {
    pub fn new(mut all: BTreeMap<String, Vec<(StreetId, bool)>>) -> Self {
        let others: Vec<_> =
            all.iter().filter_map(|(name, streets)| Some((transcribed(name)?, streets.clone()))).collect();
        for (name, streets) in others {
            all.entry(name).or_default().extend(streets);
        }
        let names: Vec<_> = all.into_iter().map(|(text, streets)| Name { text, streets }).collect();
        let (mut keys, mut own_words) = (Vec::new(), Vec::new());
        for (Name { text, .. }, name) in names.iter().zip(0..) {
            let words = words(text);
            if words.iter().any(|word| !word.is_digits()) {
                keys.extend([(plain_key(&words), false), (short_key(&words), true)].map(|(text, is_short)| Key {
                    text,
                    is_short,
                    name,
                }));
                own_words
                    .extend(words.into_iter().filter(|word| word.role == Role::Name).map(|word| (word.text, name)));
            }
        }
        keys.par_sort_unstable();
        own_words.par_sort_unstable();
        let mut by_ending: Vec<u32> = (0..keys.len() as u32).collect();
        by_ending.par_sort_by(|&a, &b| backwards(&keys[a as usize].text, &keys[b as usize].text));
        Self { all: names, keys, by_ending, words: own_words }
    }

    fn starting_with<'a>(&'a self, start: &'a str) -> impl Iterator<Item = &'a Key> {
        let later = &self.keys[self.keys.partition_point(|key| key.text.as_str() < start)..];
        later.iter().take_while(move |key| key.text.starts_with(start))
    }

    fn ending_with<'a>(&'a self, end: &'a str) -> impl Iterator<Item = &'a Key> {
        let first = self.by_ending.partition_point(|&at| backwards(&self.keys[at as usize].text, end).is_lt());
        self.by_ending[first..].iter().map(|&at| &self.keys[at as usize]).take_while(move |key| key.text.ends_with(end))
    }

    /// The names that are `typed`, but for case, accents, spaces and the usual abbreviations.
    pub fn same(&self, typed: &[Word]) -> Vec<&Name> {
        let with_key = |text: String, is_short| {
            let keys = self.starting_with(&text).take_while(|key| key.text.len() == text.len());
            keys.filter(|key| key.is_short == is_short).map(|key| &self.all[key.name as usize]).collect::<Vec<_>>()
        };
        Some(with_key(plain_key(typed), false))
            .filter(|names| !names.is_empty())
            .unwrap_or_else(|| with_key(short_key(typed), true))
    }

    /// The names that `typed` is most like, if it is like any.
    pub fn like(&self, typed: &[Word]) -> Option<(Likeness, Vec<&Name>)> {
        let mut found = self.abridged(typed);
        if found.is_empty() {
            found = self.with_typo(typed).into_iter().map(|name| (Likeness::Typo, name)).collect();
        }
        let best = found.iter().map(|&(likeness, _)| likeness).max()?;
        found.retain(|&(likeness, _)| likeness == best);
        found.sort_unstable();
        found.dedup();
        Some((best, found.into_iter().map(|(_, name)| &self.all[name as usize]).collect()))
    }

    fn abridged(&self, typed: &[Word]) -> Vec<(Likeness, u32)> {
        let own = typed.iter().filter(|word| word.role == Role::Name && word.letters() >= 3 + usize::from(word.is_cut));
        let Some(anchor) = own.max_by_key(|word| (!word.is_cut, word.letters())) else { return Vec::new() };
        let later = &self.words[self.words.partition_point(|(word, _)| *word < anchor.text)..];
        let with_it = later
            .iter()
            .take_while(|(word, _)| *word == anchor.text || (anchor.is_cut && word.starts_with(&anchor.text)));
        with_it.filter_map(|&(_, name)| Some((abridges(typed, &words(&self.all[name as usize].text))?, name))).collect()
    }

    /// One typo leaves either the first half of a key or its second half as it was.
    fn with_typo(&self, typed: &[Word]) -> Vec<u32> {
        let mut found = Vec::new();
        for (text, is_short) in [(plain_key(typed), false), (short_key(typed), true)] {
            let cuts: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
            if cuts.len() < 5 {
                continue;
            }
            let (start, end) = (&text[..cuts[(cuts.len() - 1) / 2]], &text[cuts[cuts.len().div_ceil(2)]..]);
            let keys = self.starting_with(start).chain(self.ending_with(end)).filter(|key| key.is_short == is_short);
            let is_meant = |key: &&Key| {
                typo(&text, &key.text)
                    .is_some_and(|typo| may_be_typo(typed, &words(&self.all[key.name as usize].text), typo, is_short))
            };
            found.extend(keys.filter(is_meant).map(|key| key.name));
        }
        found
    }

    /// The names that are most like any of `typed`, the likest first. It looks at every name.
    pub fn nearest(&self, typed: &[&[Word]], most: usize) -> Vec<&Name> {
        let typed: Vec<_> = typed.iter().map(|words| [plain_key(words), short_key(words)]).collect();
        let likeness = |key: &Key| {
            let each = typed.iter().map(|typed| strsim::sorensen_dice(&typed[usize::from(key.is_short)], &key.text));
            (each.fold(0.0, f64::max), key.name)
        };
        let mut alike: Vec<_> =
            self.keys.par_iter().map(likeness).filter(|&(likeness, _)| likeness >= LEAST_LIKENESS).collect();
        alike.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut seen = std::collections::HashSet::new();
        alike
            .into_iter()
            .filter(|&(_, name)| seen.insert(name))
            .take(most)
            .map(|(_, name)| &self.all[name as usize])
            .collect()
    }
}

/// Whether `typed` is `name` with words cut short or left out.
fn abridges(typed: &[Word], name: &[Word]) -> Option<Likeness> {
    let is_kind = |word: &&Word| word.role == Role::Kind;
    let has_kind = |word: &Word| name.iter().any(|other| other.short == word.short);
    // Some countries' maps leave out the word for "street" that everybody writes.
    let has_no_kind = !name.iter().any(|word| is_kind(&word) || word.compound().is_some());
    if !(typed.iter().filter(is_kind).all(has_kind) || (has_no_kind && typed[0].role == Role::Kind)) {
        return None;
    }
    let counts = |word: &&Word| !matches!(word.role, Role::Kind | Role::Particle);
    let (mut rest, mut likeness) = (typed.iter().filter(counts).rev().peekable(), Likeness::Abridged);
    for (before_last, word) in name.iter().filter(counts).rev().enumerate() {
        let fits = |typed: &&Word| {
            let may_be_cut = typed.is_cut || (before_last > 0 && typed.role == Role::Name);
            typed.short == word.short || (may_be_cut && !typed.is_digits() && word.text.starts_with(&typed.text))
        };
        match word.role {
            _ if rest.next_if(fits).is_some() => {}
            Role::Title if before_last > 0 => {}
            // Via Garibaldi is Via Giuseppe Garibaldi, but Park Road is not Victoria Park Road.
            Role::Name if before_last > 0 && typed[0].role == Role::Kind => likeness = Likeness::Partial,
            _ => return None,
        }
    }
    rest.next().is_none().then_some(likeness)
}

/// Whether a difference of one letter can be a typo, rather than what tells two streets apart.
fn may_be_typo(typed: &[Word], name: &[Word], typo: Typo, is_short: bool) -> bool {
    let telling = |words: &[Word]| -> Vec<String> {
        let whole =
            words.iter().filter(|word| !matches!(word.role, Role::Name | Role::Particle) || word.letters() == 1);
        let ending = words.last().and_then(Word::compound).map(|(_, ending)| ending.to_owned());
        whole.map(|word| word.short.clone()).chain(ending).filter(|short| !short.is_empty()).collect()
    };
    let own_letters = |word: &Word| word.compound().map_or(word.letters(), |(stem, _)| stem.chars().count());
    let letters: usize = name.iter().filter(|word| word.role == Role::Name).map(own_letters).sum();
    let is_lone_letter = |word: &Word| word.letters() == 1 && word.role != Role::Particle && word.text != "s";
    let (typed_words, name_words) = (telling(typed), telling(name));
    // A typo can spoil such a word, but hardly makes one.
    let is_spoilt = typed_words.len() < name_words.len() && !is_short;
    (typed_words == name_words || (is_spoilt && typed_words.iter().all(|word| name_words.contains(word))))
        && name.iter().filter(|word| is_lone_letter(word)).all(|word| typed_words.contains(&word.short))
        && (is_spoilt || letters >= if typo == Typo::WrongLetter { 5 } else { 4 })
}
