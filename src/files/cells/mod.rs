//! From a cell's text to a value, in the spellings that people and spreadsheets use.

mod clock;
mod coordinates;
mod date;
mod duration;
mod number;
mod words;

use std::borrow::Cow;

pub(crate) use clock::Moment;
pub(crate) use date::DateOrder;
pub(crate) use words::Priority;

use super::{read::Unit, report::quoted};

/// Some text, with what its table and its heading say about how to read it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell<'a> {
    pub text: &'a str,
    pub unit: Option<Unit>,
    pub conventions: Conventions,
}

/// How a table writes what could be read in two ways, where some cell of it shows that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Conventions {
    pub date_order: Option<DateOrder>,
    pub decimal_mark: Option<char>,
    /// Whether numbers were stored as numbers, so that their point is never a thousands mark.
    pub is_from_sheet: bool,
}

/// What a cell should have held, in words that follow "expected".
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Expected {
    pub what: Cow<'static, str>,
    /// Whether knowing the order of day and month would settle it.
    pub needs_date_order: bool,
}

impl Expected {
    /// The same, naming what the value is for.
    pub fn of(self, name: &str) -> Self {
        Self { what: format!("{name} to be {}", self.what).into(), ..self }
    }

    /// The whole message.
    pub fn instead_of(&self, found: &str) -> String {
        format!("found {}; expected {}", quoted(found), self.what)
    }
}

impl<T: Into<Cow<'static, str>>> From<T> for Expected {
    fn from(what: T) -> Self {
        Self { what: what.into(), needs_date_order: false }
    }
}

/// The one value that all the evidence agrees on.
fn unanimous<T: PartialEq>(mut evidence: impl Iterator<Item = T>) -> Option<T> {
    evidence.next().filter(|first| evidence.all(|other| other == *first))
}

impl Conventions {
    pub(super) fn shown_by<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Self {
        let numeric = cells.filter(|cell| cell.starts_with(|letter: char| letter.is_ascii_digit() || letter == '-'));
        Self {
            date_order: unanimous(numeric.clone().flat_map(date::orders_shown)),
            decimal_mark: unanimous(numeric.filter_map(number::mark_shown)),
            is_from_sheet: false,
        }
    }
}

impl<'a> Cell<'a> {
    /// Text that belongs to no table, such as what the user typed.
    pub fn plain(text: &'a str) -> Self {
        Self { text: text.trim(), unit: None, conventions: Conventions::default() }
    }

    pub fn in_order(mut self, order: Option<DateOrder>) -> Self {
        self.conventions.date_order = order;
        self
    }

    /// Other text, to be read in the same way.
    pub fn part(self, text: &str) -> Cell<'_> {
        Cell { text: text.trim(), unit: self.unit, conventions: self.conventions }
    }

    /// Whether it is one of the marks that people and databases put for "nothing".
    pub fn is_placeholder(self) -> bool {
        ["-", "--", "–", "—", "n/a", "null", "\\N"].iter().any(|mark| self.text.eq_ignore_ascii_case(mark))
    }

    /// The items between semicolons, commas, bars or line breaks.
    pub fn list(self) -> impl Iterator<Item = Self> {
        self.text.split([';', ',', '|', '\n']).map(move |item| self.part(item)).filter(|item| !item.text.is_empty())
    }

    /// The two ends of a range, split at whichever dash, `..` or word such as "to" lets both be read.
    fn ends<T>(self, read: impl Fn(Self, Self) -> Result<T, Expected>) -> Option<Result<T, Expected>> {
        const LINKS: [&str; 15] =
            ["..", "–", "—", " - ", " to ", " a ", " às ", " as ", " até ", " ate ", " hasta ", " al ", "-", "/", "~"];
        const LONGEST: usize = 100;
        let text = Some(self.text).filter(|text| text.len() <= LONGEST)?;
        let lower = text.to_ascii_lowercase();
        let cuts = LINKS.iter().flat_map(|link| lower.match_indices(link));
        let mut readings = cuts.map(|(at, link)| read(self.part(&text[..at]), self.part(&text[at + link.len()..])));
        readings.find(|reading| reading.as_ref().err().is_none_or(|expected| expected.needs_date_order))
    }
}
