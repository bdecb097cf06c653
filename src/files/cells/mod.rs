//! From a cell's text to a value, in the spellings that people and spreadsheets use.

mod amounts;
mod clock;
mod coordinates;
mod date;
mod duration;
mod links;
mod measures;
mod number;
mod period;
mod span;
mod weekdays;
mod words;

use std::borrow::Cow;

pub(crate) use amounts::Measure;
pub(crate) use clock::{Dial, Moment, Notation, offset_of};
pub(crate) use span::{Window, afternoon_end};
pub(crate) use words::{Priority, Progress};

use super::{
    doubt::DateOrder,
    report::quoted,
    text::{Meaning, Unit, vocabulary},
};
use crate::time::Seconds;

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
    pub times: Notation,
    /// How far ahead of UTC the plan's clock is. A time that gives another offset is moved to it.
    pub zone: Option<Seconds>,
    /// The year of a date that gives none.
    pub year: Option<i16>,
    /// Whether `45:00` is 45 minutes.
    pub durations_lack_hours: bool,
    /// Whether the O of a longitude is Ost or Oost, rather than Oeste or Ouest.
    pub o_is_east: bool,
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
            ..Self::default()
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

    /// For when the order of day and month does not matter.
    pub fn in_any_order(self) -> Self {
        let shown = || date::orders_shown(self.text).next();
        self.in_order(self.conventions.date_order.or_else(shown).or(Some(DateOrder::DayFirst)))
    }

    /// Other text, to be read in the same way.
    pub fn part(self, text: &str) -> Cell<'_> {
        Cell { text: text.trim(), unit: self.unit, conventions: self.conventions }
    }

    /// Whether it is one of the marks that people and databases put for "nothing".
    pub fn is_placeholder(self) -> bool {
        const MARKS: [&str; 10] = ["-", "--", "–", "—", "n/a", "null", "\\N", "(null)", "<null>", "(blank)"];
        MARKS.iter().any(|mark| self.text.eq_ignore_ascii_case(mark))
    }

    /// Whether it is such a mark, or a word such as `None` or `Unassigned`.
    pub fn is_nothing(self) -> bool {
        self.is_placeholder() || self.means(Meaning::Nothing)
    }

    /// The items between semicolons, commas, bars or line breaks, also in the brackets and quotes of a program's list.
    pub fn list(self) -> impl Iterator<Item = Self> {
        let inside = |[open, close]: [char; 2]| self.text.strip_prefix(open)?.strip_suffix(close);
        let bracketed = inside(['[', ']']).or_else(|| inside(['{', '}']));
        let quotes: &[char] = if bracketed.is_some() { &['"', '\''] } else { &[] };
        let items = bracketed.unwrap_or(self.text).split([';', ',', '|', '\n']);
        items.map(move |item| self.part(item.trim().trim_matches(quotes))).filter(|item| !item.text.is_empty())
    }

    /// Each item of a list whose items may hold commas, as `March 3, 2027` and `Silva, Ana` do. Commas divide only what
    /// `read` cannot take whole.
    pub fn items<T>(
        self,
        read: impl Fn(Self) -> Result<T, Expected>,
    ) -> impl Iterator<Item = Result<T, (&'a str, Expected)>> {
        let wholes = self.text.split([';', '|', '\n']).map(str::trim);
        wholes.filter(move |text| !text.is_empty() && !self.part(text).is_placeholder()).flat_map(move |whole| {
            let read = |text| read(self.part(text)).map_err(|expected| (text, expected));
            match read(whole) {
                Err((_, expected)) if whole.contains(',') && !expected.needs_date_order => {
                    whole.split(',').map(str::trim).filter(|text| !text.is_empty()).map(read).collect()
                }
                found => vec![found],
            }
        })
    }

    /// Each way to cut it in two, at a word with one of these meanings or at one of the marks.
    fn cuts(self, marks: &'static [&str], links: &[Meaning]) -> impl Iterator<Item = (Self, Self)> {
        const LONGEST: usize = 100;
        let text = Some(self.text).filter(|text| text.len() <= LONGEST).unwrap_or_default();
        let words = text.match_indices(' ').filter_map(move |(at, _)| {
            let word = text[at + 1..].split_once(' ')?.0;
            let is_link =
                word.starts_with(char::is_alphabetic) && links.iter().any(|&link| vocabulary().means(word, link));
            is_link.then_some((at, word.len() + 2))
        });
        let marks = marks.iter().flat_map(move |mark| text.match_indices(mark)).map(|(at, mark)| (at, mark.len()));
        words.chain(marks).map(move |(at, length)| (self.part(&text[..at]), self.part(&text[at + length..])))
    }

    /// The two ends of a range, split at whichever dash, `..` or word such as "to" lets both be read.
    fn ends<T>(
        self,
        links: &[Meaning],
        read: impl Fn(Self, Self) -> Result<T, Expected>,
    ) -> Option<Result<T, Expected>> {
        let cuts = self.cuts(&["..", "–", "—", " - ", "-", "/", "~", "→"], links);
        let mut readings = cuts.map(|(first, second)| read(first, second));
        readings.find(|reading| reading.as_ref().err().is_none_or(|expected| expected.needs_date_order))
    }
}
