//! A broken rule, and how to say it.

use super::{DriverId, Problem, TripId, roster::RosterViolation};
use crate::{solve::Phrasing, time::Seconds};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Violation {
    /// The name of the duty that breaks it; `None` for a violation of the plan as a whole.
    pub duty: Option<String>,
    /// The trip to mark, where the violation has one.
    pub trip: Option<TripId>,
    pub kind: ViolationKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ViolationKind {
    Overlap {
        with: TripId,
        by: Seconds,
    },
    ShortTransfer {
        after: TripId,
        by: Seconds,
    },
    TooLong {
        by: Seconds,
    },
    LongSpan {
        by: Seconds,
    },
    LongDriving {
        by: Seconds,
    },
    OtherGroup {
        after: TripId,
    },
    ShortBreak {
        by: Seconds,
    },
    ShortBreakPart {
        by: Seconds,
    },
    /// The gap before the trip is a second one long enough to split the duty.
    SecondSplit,
    OtherDay,
    NoDriver,
    Roster(DriverId, RosterViolation),
    TooManySplits {
        day: u8,
        count: usize,
    },
    WrongCrews {
        day: u8,
        count: usize,
    },
    Uncovered,
    Twice,
    LockChanged,
}

impl Violation {
    /// Whether `earlier` is this same violation, at least as large.
    pub fn is_covered_by(&self, earlier: &Self) -> bool {
        use ViolationKind::{LongDriving, LongSpan, ShortBreak, ShortBreakPart, TooLong};
        self.duty == earlier.duty
            && match (self.kind, earlier.kind) {
                (TooLong { by }, TooLong { by: before })
                | (LongSpan { by }, LongSpan { by: before })
                | (LongDriving { by }, LongDriving { by: before })
                | (ShortBreak { by }, ShortBreak { by: before })
                | (ShortBreakPart { by }, ShortBreakPart { by: before }) => by <= before,
                (ViolationKind::Roster(driver, kind), ViolationKind::Roster(other, before)) => {
                    driver == other && kind.is_covered_by(before)
                }
                _ => self == earlier,
            }
    }

    /// A plain sentence with no full stop, such as "V9 would overlap V4 by 14 min in D3".
    pub fn describe(&self, problem: &Problem, phrasing: Phrasing) -> String {
        let (trips, settings) = (&problem.timetable.trips, problem.settings());
        let duty = self.duty.as_deref().unwrap_or_default();
        let (trip, start_place) = self.trip.map_or(("", ""), |trip| (&trips[trip].id, &trips[trip].start_place));
        let (is, has) = (phrasing.verb("is", "be"), phrasing.verb("has", "have"));
        let plan_of = |day| problem.timetable.weekday_name(day).unwrap_or_else(|| "The plan".into());
        match self.kind {
            ViolationKind::Overlap { with, by } => {
                format!("{trip} {} {} by {by} in {duty}", phrasing.verb("overlaps", "overlap"), trips[with].id)
            }
            ViolationKind::ShortTransfer { after, by } => {
                format!(
                    "{duty} {is} {by} short of time to get from {} to {start_place} for {trip}",
                    trips[after].end_place
                )
            }
            ViolationKind::TooLong { by } => {
                format!("{duty} {is} {by} longer than the limit of {}", settings.max_spread)
            }
            ViolationKind::LongSpan { by } => {
                format!("{duty} {is} {by} over the limit of {} from signing on to signing off", settings.max_span)
            }
            ViolationKind::LongDriving { by } => {
                let (drives, most) = (phrasing.verb("drives", "drive"), settings.max_continuous_driving);
                format!("{duty} {drives} {by} over the limit of {most} without a break of {}", settings.least_pause())
            }
            ViolationKind::OtherGroup { after } => {
                let (from, to) = (&trips[after].line_group, self.trip.map_or("", |trip| &trips[trip].line_group));
                format!("{duty} {} from the line group {from} to {to} for {trip}", phrasing.verb("goes", "go"))
            }
            ViolationKind::ShortBreak { by } => {
                format!("{duty} {is} {by} short of its break of {}", settings.break_total)
            }
            ViolationKind::ShortBreakPart { by } => {
                let part = settings.break_part;
                format!("{duty} {has} no gap of {part} for its break; the longest {is} {}", part - by)
            }
            ViolationKind::SecondSplit => {
                format!("{duty} {has} more than one gap of {} or longer, one before {trip}", settings.split_gap)
            }
            ViolationKind::TooManySplits { day, count } => {
                let (most, duties) =
                    (settings.max_split_duties.unwrap_or_default(), if count == 1 { "duty" } else { "duties" });
                format!("{} {has} {count} split {duties}, and the limit is {most}", plan_of(day))
            }
            ViolationKind::WrongCrews { day, count } => {
                format!(
                    "{} {has} {}, and the number is fixed at {}",
                    plan_of(day),
                    crews(count),
                    settings.crews.unwrap_or_default()
                )
            }
            ViolationKind::OtherDay => format!("{trip} {is} on another day than the trip before it in {duty}"),
            ViolationKind::NoDriver => format!("{duty} {has} no driver"),
            ViolationKind::Roster(driver, kind) => kind.describe(&problem.timetable, driver, duty, phrasing),
            ViolationKind::Uncovered => format!("{trip} {is} in no duty"),
            ViolationKind::Twice => format!("{trip} {is} in the plan more than once"),
            ViolationKind::LockChanged => format!("{duty} is locked but {}", phrasing.verb("has changed", "change")),
        }
    }
}

/// "1 crew", "12 crews".
pub(crate) fn crews(count: usize) -> String {
    format!("{count} {}", if count == 1 { "crew" } else { "crews" })
}
