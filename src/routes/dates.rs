//! The dates of a plan, and those on which a technician works or a task may be done.
//!
//! Every clock counts from the midnight of its shift's date, so a task's windows are the same on each of its days.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::day::{Day, Need, ShiftId, Task, TaskId, Technician};
use crate::time::{Clock, Seconds};

/// A set of weekdays, Monday in the lowest bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Weekdays(pub u8);

/// The dates from `first` to `last`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct DateRange {
    pub first: Date,
    pub last: Date,
}

/// When a task may be done. All that is given holds at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct TaskDates {
    pub date: Option<Date>,
    pub earliest: Option<Date>,
    /// Once it has passed, the task may be done on any day.
    pub due: Option<Date>,
    pub days: Weekdays,
}

/// How pressing a task's dates are, the most pressing first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Due {
    Overdue,
    /// Today or tomorrow.
    Soon,
    Later,
    Undated,
    /// Its dates lie after the plan.
    NotYet,
}

/// Some of a plan's days, the first in the lowest bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct DaySet(pub u64);

impl Weekdays {
    pub const EVERY_DAY: Self = Self(0x7f);

    /// These and the weekday of `date`.
    pub fn with(self, date: Date) -> Self {
        Self(self.0 | 1 << date.weekday().to_monday_zero_offset())
    }

    pub fn has(self, date: Date) -> bool {
        self.0 >> date.weekday().to_monday_zero_offset() & 1 == 1
    }
}

impl Default for Weekdays {
    fn default() -> Self {
        Self::EVERY_DAY
    }
}

impl DateRange {
    pub fn has(self, date: Date) -> bool {
        (self.first..=self.last).contains(&date)
    }
}

impl DaySet {
    #[inline]
    pub fn has(self, day: usize) -> bool {
        self.0 >> day & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// In rising order.
    pub fn days(self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (0..Day::MOST_DAYS).filter(move |&day| self.has(day))
    }

    /// How many days lie between the first of these and `day`.
    #[inline]
    pub fn waited(self, day: usize) -> i64 {
        (day as i64 - i64::from(self.0.trailing_zeros())).max(0)
    }
}

impl FromIterator<usize> for DaySet {
    fn from_iter<I: IntoIterator<Item = usize>>(days: I) -> Self {
        Self(days.into_iter().fold(0, |set, day| set | 1 << day))
    }
}

/// How many days `later` comes after `earlier`.
pub(crate) fn days_between(earlier: Date, later: Date) -> i32 {
    (later.duration_since(earlier).as_hours() / 24) as i32
}

/// The date so many days after `date`, or the last that a calendar has.
pub(crate) fn days_after(date: Date, days: i32) -> Date {
    date.saturating_add(jiff::SignedDuration::from_hours(24 * i64::from(days)))
}

/// "Tue 2 Mar".
pub(crate) fn date_in_words(date: Date) -> String {
    date.strftime("%a %-d %b").to_string()
}

impl TaskDates {
    /// The last date on which the task is in time.
    pub fn deadline(&self) -> Option<Date> {
        self.date.or(self.due)
    }

    /// Why the task cannot be done on `date`, to follow its id: "is due by Tue 2 Mar".
    pub fn objection(&self, date: Date) -> String {
        match (self.date, self.earliest, self.due) {
            (Some(only), ..) if only != date => format!("is for {} only", date_in_words(only)),
            (_, Some(earliest), _) if date < earliest => format!("may not be done before {}", date_in_words(earliest)),
            (.., Some(due)) if self.days.has(date) => format!("is due by {}", date_in_words(due)),
            _ => format!("may not be done on a {}", date.strftime("%A")),
        }
    }

    pub(super) fn allow(&self, date: Date, today: Date) -> bool {
        self.date.is_none_or(|only| only == date)
            && self.earliest.is_none_or(|earliest| earliest <= date)
            && self.due.is_none_or(|due| date <= due || due < today)
            && self.days.has(date)
    }
}

impl Technician {
    /// Whether this row holds on `date`, whatever the person's other rows say.
    pub fn holds_on(&self, date: Date) -> bool {
        self.date.is_none_or(|only| only == date)
            && self.days.has(date)
            && !self.unavailable.iter().any(|off| off.has(date))
    }
}

impl Day {
    pub const MOST_DAYS: usize = 42;

    /// How many days the plan covers. A plan with no date has one.
    pub fn day_count(&self) -> usize {
        let more = self.settings.date.zip(self.settings.last_date).map_or(0, |(first, last)| days_between(first, last));
        (more.max(0) as usize + 1).min(Self::MOST_DAYS)
    }

    pub fn has_several_days(&self) -> bool {
        self.day_count() > 1
    }

    /// The date of one of the plan's days, which count from 0.
    pub fn date(&self, day: usize) -> Option<Date> {
        self.settings.date.map(|first| days_after(first, day as i32))
    }

    /// Which of the plan's days `date` is, if any.
    pub fn day_number(&self, date: Date) -> Option<usize> {
        usize::try_from(days_between(self.settings.date?, date)).ok().filter(|&day| day < self.day_count())
    }

    pub fn last_date(&self) -> Option<Date> {
        self.date(self.day_count() - 1)
    }

    /// The date of `now`, or else the plan's first.
    pub fn today(&self) -> Option<Date> {
        let first = self.settings.date?;
        Some(self.settings.now_date.filter(|_| self.settings.now.is_some()).unwrap_or(first))
    }

    /// `now` on the clock of one of the plan's days; `None` if it is not set, or that day has not begun.
    pub fn now_on(&self, day: usize) -> Option<Clock> {
        let behind = self.date(day).zip(self.today()).map_or(0, |(date, today)| days_between(date, today));
        let now = self.settings.now? + Seconds(behind.clamp(-100, 100) * Seconds::DAY.0);
        (now >= Clock::MIDNIGHT).then(|| now.min(Clock::LIMIT))
    }

    pub fn now_in(&self, shift: ShiftId) -> Option<Clock> {
        self.now_on(self.day_of(shift))
    }

    /// The plan's days on which each task may be done, pins aside. A plan with no date takes no notice of dates.
    pub(super) fn task_days(&self) -> Vec<DaySet> {
        let dates: Vec<_> = (0..self.day_count()).filter_map(|day| self.date(day)).collect();
        let days = |task: &Task| match self.today() {
            Some(today) => (0..dates.len()).filter(|&day| task.dates.allow(dates[day], today)).collect(),
            None => DaySet(1),
        };
        self.tasks.iter().map(days).collect()
    }

    pub fn due(&self, task: TaskId) -> Due {
        let (dates, Some((today, last))) = (&self.tasks[task].dates, self.today().zip(self.last_date())) else {
            return Due::Undated;
        };
        match dates.deadline() {
            _ if dates.date.or(dates.earliest).is_some_and(|first| first > last) => Due::NotYet,
            Some(deadline) if deadline < today => Due::Overdue,
            Some(deadline) if days_between(today, deadline) <= 1 => Due::Soon,
            Some(_) => Due::Later,
            None => Due::Undated,
        }
    }

    /// Whether a task is served ahead of any priority: by its own word, or because it falls due within the plan.
    pub fn is_required(&self, task: TaskId) -> bool {
        let task = &self.tasks[task];
        let falls_due = || task.dates.deadline().zip(self.last_date()).is_some_and(|(due, last)| due <= last);
        task.need != Need::Optional || self.settings.require_due && falls_due()
    }

    /// "Tuesday" in a plan of a week at most, and "Tue 2 Mar" in a longer one.
    pub fn day_in_words(&self, day: usize) -> String {
        let words =
            |date: Date| if self.day_count() <= 7 { date.strftime("%A").to_string() } else { date_in_words(date) };
        self.date(day).map_or_else(|| "the day".to_owned(), words)
    }

    /// "Ana", or in a plan of several days "Ana on Tuesday".
    pub fn shift_in_words(&self, shift: ShiftId) -> String {
        let name = self.worker(shift).label();
        if self.has_several_days() {
            format!("{name} on {}", self.day_in_words(self.day_of(shift)))
        } else {
            name.into()
        }
    }
}
