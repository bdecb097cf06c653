//! Dates and days of the week, as the library takes and gives them.

use std::fmt;

use crate::routes::Weekdays;

/// A day of the calendar. [`Planner::from_day`](crate::Planner::from_day) refuses one that does not exist.
///
/// ```
/// assert_eq!(fieldboard::Date::new(2027, 3, 1).to_string(), "2027-03-01");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date {
    year: i16,
    month: u8,
    day: u8,
}

/// A day of the week.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "their names say it all")]
pub enum Weekday {
    Monday,
    Tuesday,
    Wednesday,
    Thursday,
    Friday,
    Saturday,
    Sunday,
}

impl Date {
    /// Months and days count from 1.
    #[must_use]
    pub const fn new(year: i16, month: u8, day: u8) -> Self {
        Self { year, month, day }
    }

    /// Its year, month and day.
    #[must_use]
    pub const fn parts(self) -> (i16, u8, u8) {
        (self.year, self.month, self.day)
    }

    pub(super) fn to_civil(self) -> Result<jiff::civil::Date, String> {
        jiff::civil::Date::new(self.year, self.month as i8, self.day as i8)
            .map_err(|_| format!("there is no date {self}"))
    }

    pub(super) fn from_civil(date: jiff::civil::Date) -> Self {
        Self::new(date.year(), date.month() as u8, date.day() as u8)
    }
}

pub(super) fn weekdays(days: impl IntoIterator<Item = Weekday>) -> Weekdays {
    Weekdays(days.into_iter().fold(0, |all, day| all | 1 << day as u8))
}

/// `2027-03-01`.
impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:04}-{:02}-{:02}", self.year, self.month, self.day))
    }
}

impl fmt::Debug for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
