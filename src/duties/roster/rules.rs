//! The rules of one driver's week, and their words.

use super::DriverId;
use crate::{
    duties::{Schedule, Timetable},
    plural::counted,
    solve::Phrasing,
    time::{Seconds, Span},
};

/// What the roster's rules read of a duty.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shift {
    pub day: u8,
    /// Counted from the midnight that begins the week.
    span: Span,
    pub hours: Seconds,
}

impl Shift {
    pub fn of(schedule: &Schedule) -> Self {
        let span = schedule.span.shifted(Seconds(Seconds::DAY.0 * i32::from(schedule.day)));
        Self { day: schedule.day, span, hours: schedule.spread }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RosterViolation {
    DayOff,
    SecondDuty,
    /// Before the duty.
    ShortRest {
        by: Seconds,
    },
    TooManyDays {
        count: usize,
    },
    TooManyHours {
        by: Seconds,
    },
}

/// What one driver may work.
pub(super) struct Contract {
    /// As bits from the first day.
    days_off: u8,
    most_days: usize,
    most_hours: Seconds,
    least_rest: Seconds,
}

impl Contract {
    pub fn of(timetable: &Timetable, driver: DriverId) -> Self {
        Self {
            days_off: timetable.days().filter(|&day| timetable.is_off(driver, day)).map(|day| 1 << day).sum(),
            most_days: 7 - timetable.settings.min_days_off as usize,
            most_hours: timetable.max_weekly(driver),
            least_rest: timetable.settings.min_rest,
        }
    }

    /// Tells `found` of each rule that shifts in time order break, with the position of any that is to blame.
    /// Returns their hours.
    #[inline]
    pub fn check(
        &self,
        shifts: impl Iterator<Item = Shift>,
        mut found: impl FnMut(Option<usize>, RosterViolation),
    ) -> Seconds {
        let (mut last, mut days, mut hours) = (None::<Shift>, 0, Seconds::ZERO);
        for (at, shift) in shifts.enumerate() {
            if self.days_off >> shift.day & 1 == 1 {
                found(Some(at), RosterViolation::DayOff);
            }
            if last.is_some_and(|last| last.day == shift.day) {
                found(Some(at), RosterViolation::SecondDuty);
            } else {
                days += 1;
                let by = last.map_or(Seconds::ZERO, |last| last.span.end + self.least_rest - shift.span.start);
                if by > Seconds::ZERO {
                    found(Some(at), RosterViolation::ShortRest { by });
                }
            }
            (last, hours) = (Some(shift), Seconds(hours.0.saturating_add(shift.hours.0)));
        }
        if days > self.most_days {
            found(None, RosterViolation::TooManyDays { count: days });
        }
        if hours > self.most_hours {
            found(None, RosterViolation::TooManyHours { by: hours - self.most_hours });
        }
        hours
    }

    /// In minutes: the hours times their share of the limit.
    pub fn unevenness(&self, hours: Seconds) -> f64 {
        hours.minutes().powi(2) / self.most_hours.minutes().max(1.0)
    }
}

impl RosterViolation {
    /// Whether `earlier` is this same violation, at least as large.
    pub fn is_covered_by(self, earlier: Self) -> bool {
        match (self, earlier) {
            (Self::ShortRest { by }, Self::ShortRest { by: before })
            | (Self::TooManyHours { by }, Self::TooManyHours { by: before }) => by <= before,
            (Self::TooManyDays { count }, Self::TooManyDays { count: before }) => count <= before,
            _ => self == earlier,
        }
    }

    pub fn describe(self, timetable: &Timetable, driver: DriverId, duty: &str, phrasing: Phrasing) -> String {
        let (name, settings) = (&timetable.drivers[driver].name, &timetable.settings);
        let (is, has, works) =
            (phrasing.verb("is", "be"), phrasing.verb("has", "have"), phrasing.verb("works", "work"));
        match self {
            Self::DayOff => format!("{name} {has} {duty} on a day off"),
            Self::SecondDuty => format!("{name} {has} {duty} as a second duty that day"),
            Self::ShortRest { by } => format!("{name} {is} {by} short of {} of rest before {duty}", settings.min_rest),
            Self::TooManyDays { count } => {
                format!("{name} {works} {}, and the limit is {}", counted(count, "day"), 7 - settings.min_days_off)
            }
            Self::TooManyHours { by } => {
                format!("{name} {works} {by} over the weekly limit of {}", timetable.max_weekly(driver))
            }
        }
    }
}
