//! Calendar days, and runs of them.

use std::{
    fmt,
    ops::{Add, Sub},
};

use jiff::{SignedDuration, civil::Date};
use serde::{Deserialize, Serialize};

const EPOCH: Date = Date::constant(1970, 1, 1);

/// A date, counted in days from 1970-01-01. It is stored, and displays, as `2027-03-01`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "Date", into = "Date")]
pub(crate) struct Day(i32);

/// The days from `first` to `last`, both included. Displays as people say it: `3–5 Mar`, `28 Feb–2 Mar`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Days {
    pub first: Day,
    pub last: Day,
}

impl Day {
    pub fn date(self) -> Date {
        EPOCH.saturating_add(SignedDuration::from_hours(24 * i64::from(self.0)))
    }
}

impl From<Date> for Day {
    fn from(date: Date) -> Self {
        Self((date.duration_since(EPOCH).as_hours() / 24) as i32)
    }
}

impl From<Day> for Date {
    fn from(day: Day) -> Self {
        day.date()
    }
}

impl Add<i32> for Day {
    type Output = Self;

    #[inline]
    fn add(self, days: i32) -> Self {
        Self(self.0 + days)
    }
}

impl Sub for Day {
    type Output = i32;

    #[inline]
    fn sub(self, earlier: Self) -> i32 {
        self.0 - earlier.0
    }
}

impl Days {
    /// `count` days, starting on `first`.
    pub fn starting(first: Day, count: i32) -> Self {
        Self { first, last: first + (count - 1) }
    }

    pub fn count(self) -> i32 {
        self.last - self.first + 1
    }

    pub fn iter(self) -> impl Iterator<Item = Day> + Clone {
        (self.first.0..=self.last.0).map(Day)
    }

    #[inline]
    pub fn contains(self, day: Day) -> bool {
        self.first <= day && day <= self.last
    }

    /// The whole days that lie between the two; negative if they share a day.
    #[inline]
    pub fn free_between(self, other: Self) -> i32 {
        self.first.max(other.first) - self.last.min(other.last) - 1
    }

    /// The days that the two share.
    pub fn overlap(self, other: Self) -> Option<Self> {
        let (first, last) = (self.first.max(other.first), self.last.min(other.last));
        (first <= last).then_some(Self { first, last })
    }

    /// The shortest run that holds both.
    pub fn with(self, other: Self) -> Self {
        Self { first: self.first.min(other.first), last: self.last.max(other.last) }
    }

    pub fn shifted(self, days: i32) -> Self {
        Self { first: self.first + days, last: self.last + days }
    }

    /// Ascending days, gathered into unbroken runs.
    pub fn runs(days: impl IntoIterator<Item = Day>) -> Vec<Self> {
        let mut runs: Vec<Self> = Vec::new();
        for day in days {
            match runs.last_mut() {
                Some(run) if run.last + 1 == day => run.last = day,
                _ => runs.push(day.into()),
            }
        }
        runs
    }
}

impl From<Day> for Days {
    fn from(day: Day) -> Self {
        Self { first: day, last: day }
    }
}

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.date().fmt(f)
    }
}

impl fmt::Display for Days {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (first, last) = (self.first.date(), self.last.date());
        let (opening, closing) = match (first.year() == last.year(), first.month() == last.month()) {
            _ if first == last => ("", "%-d %b"),
            (true, true) => ("%-d–", "%-d %b"),
            (true, false) => ("%-d %b–", "%-d %b"),
            (false, _) => ("%-d %b %Y–", "%-d %b %Y"),
        };
        write!(f, "{}{}", first.strftime(opening), last.strftime(closing))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::teams::testing::{march, on};

    #[test]
    fn runs_of_days_read_as_people_say_them() {
        let words = [on(3, 3), on(3, 5), on(30, 33), on(-60, 1)].map(|days| days.to_string());
        assert_eq!(words, ["3 Mar", "3–5 Mar", "30 Mar–2 Apr", "30 Dec 2026–1 Mar 2027"]);
    }

    #[test]
    fn a_day_is_stored_as_its_date() {
        assert_eq!(ron::to_string(&march(1)).unwrap(), "\"2027-03-01\"");
        assert_eq!(ron::from_str::<Day>("\"1969-12-31\"").unwrap(), Day(-1));
    }

    #[test]
    fn back_to_back_runs_have_no_free_day_between_them() {
        assert_eq!([on(3, 4), on(4, 5), on(6, 7)].map(|other| on(1, 3).free_between(other)), [-1, 0, 2]);
        assert_eq!(Days::runs([1, 2, 4].map(march)), [on(1, 2), on(4, 4)]);
    }
}
