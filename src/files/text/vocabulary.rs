//! The words of every language, looked up together: a file may mix them.

use std::{collections::HashMap, ops::BitOr, sync::LazyLock};

use super::{data_file::entries, spelling::words};

const LANGUAGES: &[&str] = include!(concat!(env!("OUT_DIR"), "/languages.rs"));

/// One idea that a word of a heading can stand for, such as `start`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term(u8);

/// A set of terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Terms([u128; 2]);

impl Terms {
    pub fn has(self, term: Term) -> bool {
        self.meets(term.into())
    }

    pub fn meets(self, other: Self) -> bool {
        self.0[0] & other.0[0] != 0 || self.0[1] & other.0[1] != 0
    }

    pub fn includes(self, other: Self) -> bool {
        self | other == self
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }
}

impl From<Term> for Terms {
    fn from(Term(at): Term) -> Self {
        let mut halves = [0; 2];
        halves[usize::from(at / 128)] = 1 << (at % 128);
        Self(halves)
    }
}

impl BitOr for Terms {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

impl FromIterator<Term> for Terms {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        terms.into_iter().fold(Self::default(), |all, term| all | term.into())
    }
}

/// The unit of a column's bare numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Seconds,
    Minutes,
    Hours,
    Days,
    Metres,
    Kilometres,
    Miles,
    Feet,
    Percent,
}

impl Unit {
    /// The unit that a word names. `m` is minutes, since only a coordinate could mean metres by it.
    pub fn named(word: &str) -> Option<Self> {
        vocabulary().meanings(word).iter().find_map(|meaning| match meaning {
            Meaning::Unit(unit) => Some(*unit),
            _ => None,
        })
    }

    pub fn seconds(self) -> Option<f64> {
        match self {
            Self::Seconds => Some(1.0),
            Self::Minutes => Some(60.0),
            Self::Hours => Some(3600.0),
            Self::Days => Some(86_400.0),
            _ => None,
        }
    }

    /// For a distance, where `m` is metres.
    pub fn kilometres(self) -> Option<f64> {
        match self {
            Self::Metres | Self::Minutes => Some(0.001),
            Self::Kilometres => Some(1.0),
            Self::Miles => Some(1.609_344),
            Self::Feet => Some(0.000_304_8),
            _ => None,
        }
    }
}

/// What a word or a phrase in a cell can mean. Each is a list under `[cells]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Yes,
    No,
    Nothing,
    /// Turns round a status that follows it.
    Not,
    Open,
    Done,
    Cancelled,
    OnHold,
    Present,
    Absent,
    /// From 1 for low to 4 for urgent.
    Urgency(u32),
    /// Urgent, critical or emergency, and not merely the top of a scale.
    Emergency,
    Unit(Unit),
    To,
    And,
    Between,
    After,
    Before,
    At,
    OClock,
    Noon,
    Midnight,
    Morning,
    Afternoon,
    Evening,
    AnyTime,
    /// Leaves the meaning of the word beside it as it is.
    Only,
    Total,
    DateFiller,
    Weekday,
    /// Some days of the week, Monday in the lowest bit.
    Days(u8),
    Month(i8),
}

impl Meaning {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "yes" => Self::Yes,
            "no" => Self::No,
            "nothing" => Self::Nothing,
            "not" => Self::Not,
            "open" => Self::Open,
            "done" => Self::Done,
            "cancelled" => Self::Cancelled,
            "on_hold" => Self::OnHold,
            "present" => Self::Present,
            "absent" => Self::Absent,
            "low" => Self::Urgency(1),
            "medium" => Self::Urgency(2),
            "high" => Self::Urgency(3),
            "urgent" => Self::Urgency(4),
            "seconds" => Self::Unit(Unit::Seconds),
            "minutes" => Self::Unit(Unit::Minutes),
            "hours" => Self::Unit(Unit::Hours),
            "days" => Self::Unit(Unit::Days),
            "metres" => Self::Unit(Unit::Metres),
            "kilometres" => Self::Unit(Unit::Kilometres),
            "miles" => Self::Unit(Unit::Miles),
            "feet" => Self::Unit(Unit::Feet),
            "to" => Self::To,
            "and" => Self::And,
            "between" => Self::Between,
            "after" => Self::After,
            "before" => Self::Before,
            "at" => Self::At,
            "oclock" => Self::OClock,
            "noon" => Self::Noon,
            "midnight" => Self::Midnight,
            "morning" => Self::Morning,
            "afternoon" => Self::Afternoon,
            "evening" => Self::Evening,
            "any_time" => Self::AnyTime,
            "only" => Self::Only,
            "total" => Self::Total,
            "date_filler" => Self::DateFiller,
            "emergency" => Self::Emergency,
            "weekdays" => Self::Days(0b001_1111),
            "weekend" => Self::Days(0b110_0000),
            "every_day" => Self::Days(0b111_1111),
            _ => return None,
        })
    }
}

/// Words and phrases are keyed by their folded letters and digits, run together.
#[derive(Default)]
pub(crate) struct Vocabulary {
    terms: HashMap<&'static str, Term>,
    of_headings: HashMap<String, Terms>,
    of_cells: HashMap<String, Vec<Meaning>>,
    /// The names of each table's files.
    tables: HashMap<&'static str, Vec<String>>,
}

pub(crate) fn vocabulary() -> &'static Vocabulary {
    static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(Vocabulary::load);
    &VOCABULARY
}

/// The keys of a listed word: an umlaut may also be typed as two letters.
fn spellings(word: &str) -> impl Iterator<Item = String> {
    let expanded =
        word.contains(['ä', 'ö', 'ü']).then(|| word.replace('ä', "ae").replace('ö', "oe").replace('ü', "ue"));
    [words(word).concat()].into_iter().chain(expanded.map(|word| words(&word).concat()))
}

impl Vocabulary {
    fn load() -> Self {
        let mut all = Self::default();
        for entry in LANGUAGES.iter().flat_map(|language| entries(language)) {
            let keys = entry.items.iter().chain([&entry.name]).flat_map(|word| spellings(word));
            match (entry.section, entry.name) {
                ("terms", name) => {
                    let next = Term(all.terms.len() as u8);
                    let term = *all.terms.entry(name).or_insert(next);
                    for key in keys {
                        let terms = all.of_headings.entry(key).or_default();
                        *terms = *terms | term.into();
                    }
                }
                ("tables", name) => all.tables.entry(name).or_default().extend(keys),
                (_, "months") => {
                    for (month, forms) in (1..).zip(&entry.items) {
                        forms.split(' ').for_each(|form| all.add_with_abbreviations(form, Meaning::Month(month)));
                    }
                }
                (_, "weekday") => {
                    for (day, form) in entry
                        .items
                        .iter()
                        .enumerate()
                        .flat_map(|(day, forms)| forms.split(' ').map(move |form| (day, form)))
                    {
                        all.add_with_abbreviations(form, Meaning::Weekday);
                        all.add_with_abbreviations(form, Meaning::Days(1 << day));
                    }
                }
                (_, name) => keys.zip(Meaning::named(name).into_iter().cycle()).for_each(|(key, is)| all.add(key, is)),
            }
        }
        all
    }

    fn add(&mut self, key: String, meaning: Meaning) {
        let meanings = self.of_cells.entry(key).or_default();
        if !meanings.contains(&meaning) {
            meanings.push(meaning);
        }
    }

    fn add_with_abbreviations(&mut self, word: &str, meaning: Meaning) {
        for key in spellings(word) {
            let cuts = key.char_indices().skip(3).map(|(at, _)| at).chain([key.len()]);
            cuts.for_each(|end| self.add(key[..end].to_owned(), meaning));
        }
    }

    pub fn term(&self, name: &str) -> Option<Term> {
        self.terms.get(name).copied()
    }

    /// The terms of these names, which the English file has.
    pub fn terms(&self, names: &[&str]) -> Terms {
        debug_assert!(names.iter().all(|name| self.term(name).is_some()), "{names:?}");
        names.iter().filter_map(|name| self.term(name)).collect()
    }

    pub(super) fn terms_of(&self, key: &str) -> Option<Terms> {
        self.of_headings.get(key).copied()
    }

    /// Every word of any language for a term.
    pub fn words_for(&self, term: Term) -> impl Iterator<Item = &str> {
        self.of_headings.iter().filter(move |(_, terms)| terms.has(term)).map(|(word, _)| word.as_str())
    }

    /// What a word or a whole phrase can mean in a cell.
    pub fn meanings(&self, text: &str) -> &[Meaning] {
        const LONGEST: usize = 40;
        let found = || self.of_cells.get(text).or_else(|| self.of_cells.get(&words(text).concat()));
        (text.len() <= LONGEST).then(found).flatten().map_or(&[], Vec::as_slice)
    }

    pub fn means(&self, text: &str, meaning: Meaning) -> bool {
        self.meanings(text).contains(&meaning)
    }

    /// Whether a file's or a sheet's title holds one of a table's names, as a word or as the start of a compound.
    pub fn names_table(&self, title: &str, table: &str) -> bool {
        let (title, names) = (words(title), self.tables.get(table).map_or(&[][..], Vec::as_slice));
        let mut runs = (1..=3).flat_map(|length| title.windows(length)).map(<[String]>::concat);
        runs.any(|run| names.iter().any(|name| run == *name || (name.len() >= 7 && run.starts_with(name))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_translates_only_what_english_has() {
        let english = LANGUAGES.iter().find(|text| text.starts_with("# English")).map(|text| entries(text)).unwrap();
        assert!(LANGUAGES.len() >= 8 && vocabulary().terms.len() <= 256);
        for entry in LANGUAGES.iter().flat_map(|text| entries(text)) {
            let is_known = english.iter().any(|known| (known.section, known.name) == (entry.section, entry.name));
            assert!(is_known, "[{}] {}", entry.section, entry.name);
            match (entry.section, entry.name) {
                ("cells", "months") => assert_eq!(entry.items.len(), 12),
                ("cells", "weekday") => assert_eq!(entry.items.len(), 7),
                ("cells", name) => assert!(Meaning::named(name).is_some(), "{name}"),
                _ => {}
            }
        }
    }
}
