//! The roster: which driver has each duty, and the rules of a driver's week.

mod annealing;
mod edit;
mod rules;
#[cfg(test)]
mod tests;

pub(crate) use edit::Assignment;
pub(crate) use rules::RosterViolation;
use rules::{Contract, Shift};
use serde::{Deserialize, Serialize};

use super::{DutyId, Problem, Review, Schedule, Timetable, Violation, ViolationKind};
use crate::{index::index_type, time::Seconds};

index_type! {
    /// A position in [`Timetable::drivers`].
    DriverId
}

/// Its serde form is part of the project file format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Driver {
    pub name: String,
    /// The weekdays on which they do not work, as bits from Monday.
    pub days_off: u8,
    /// In place of the setting.
    pub max_weekly: Option<Seconds>,
    /// The user's own columns, as heading and cell.
    pub extra: Vec<(String, String)>,
}

impl Driver {
    pub const MOST: usize = 5000;

    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Such as "Sat;Sun".
    pub fn days_off_in_words(&self) -> String {
        let names = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"].into_iter().enumerate();
        names.filter(|(bit, _)| self.days_off >> bit & 1 == 1).map(|(_, name)| name).collect::<Vec<_>>().join(";")
    }
}

/// One driver's week.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct RosterLine {
    /// In time order.
    pub duties: Vec<DutyId>,
    /// Their spreads together.
    pub hours: Seconds,
    /// The sum of this over all drivers is least when each works the same share of their limit.
    pub unevenness: f64,
    pub violations: Vec<Violation>,
}

impl Timetable {
    pub fn driver_ids(&self) -> impl DoubleEndedIterator<Item = DriverId> + ExactSizeIterator + Clone + use<> {
        DriverId::all(self.drivers.len())
    }

    /// Empty for none.
    pub fn driver_name(&self, driver: Option<DriverId>) -> &str {
        driver.map_or("", |driver| &self.drivers[driver].name)
    }

    pub fn max_weekly(&self, driver: DriverId) -> Seconds {
        self.drivers[driver].max_weekly.unwrap_or(self.settings.max_weekly)
    }

    pub fn is_off(&self, driver: DriverId, day: u8) -> bool {
        let is_day_off =
            |date: jiff::civil::Date| self.drivers[driver].days_off >> date.weekday().to_monday_zero_offset() & 1 == 1;
        self.date_of(day).is_some_and(is_day_off)
    }
}

impl Review {
    /// What the roster breaks at this duty. What a driver's week breaks as a whole counts at each of their duties.
    pub fn roster_violations<'a>(&'a self, schedule: &'a Schedule) -> impl Iterator<Item = &'a Violation> {
        let of_driver = schedule.driver.into_iter().flat_map(|driver| &self.roster[driver].violations);
        of_driver.filter(|violation| violation.duty.as_ref().is_none_or(|duty| *duty == schedule.name))
    }
}

impl Problem {
    /// Fills in the roster of a review that has its schedules.
    pub(super) fn review_roster(&self, review: &mut Review) {
        if self.timetable.drivers.is_empty() {
            return;
        }
        let mut duties = vec![Vec::new(); self.timetable.drivers.len()];
        for (duty, schedule) in DutyId::all(review.schedules.len()).zip(&review.schedules) {
            if let Some(driver) = schedule.driver {
                duties[driver].push((duty, schedule));
            } else {
                review.undriven.push(duty);
                let duty = Some(schedule.name.clone());
                review.violations.push(Violation { duty, trip: None, kind: ViolationKind::NoDriver });
            }
        }
        review.roster =
            self.timetable.driver_ids().zip(duties).map(|(driver, own)| self.roster_line(driver, own)).collect();
        review.violations.extend(review.roster.iter().flat_map(|line| &line.violations).cloned());
    }

    fn roster_line(&self, driver: DriverId, mut duties: Vec<(DutyId, &Schedule)>) -> RosterLine {
        duties.sort_by_key(|(_, schedule)| (schedule.day, schedule.span));
        let (contract, mut violations) = (Contract::of(&self.timetable, driver), Vec::new());
        let hours = contract.check(duties.iter().map(|(_, schedule)| Shift::of(schedule)), |at, kind| {
            let duty = at.map(|at| duties[at].1.name.clone());
            violations.push(Violation { duty, trip: None, kind: ViolationKind::Roster(driver, kind) });
        });
        let duties = duties.into_iter().map(|(duty, _)| duty).collect();
        RosterLine { duties, hours, unevenness: contract.unevenness(hours), violations }
    }

    /// A driver's week once the `changed` duties are as given, each with the driver that it then has.
    fn line_after(&self, review: &Review, driver: DriverId, changed: &[(DutyId, &Schedule)]) -> RosterLine {
        let kept = review.roster[driver].duties.iter().filter(|&duty| changed.iter().all(|(other, _)| other != duty));
        let new = changed.iter().filter(|(_, after)| after.driver == Some(driver) && !after.trips.is_empty());
        self.roster_line(driver, kept.map(|&duty| (duty, &review.schedules[duty])).chain(new.copied()).collect())
    }

    /// The rules that the drivers of the `changed` duties would break, or break by more than before.
    pub(super) fn new_roster_violations(&self, review: &Review, changed: &[(DutyId, &Schedule)]) -> Vec<Violation> {
        let mut drivers: Vec<_> = changed.iter().filter_map(|(_, after)| after.driver).collect();
        drivers.dedup();
        let of_driver = |driver: DriverId| {
            let before = &review.roster[driver].violations;
            let after = self.line_after(review, driver, changed).violations.into_iter();
            after.filter(|violation| !before.iter().any(|old| violation.is_covered_by(old)))
        };
        drivers.into_iter().flat_map(of_driver).collect()
    }

    /// A number of drivers below which there is no roster, if each may work the usual hours.
    pub fn fewest_drivers(&self, review: &Review) -> usize {
        let settings = self.settings();
        let busiest = self.timetable.days().map(|day| review.duties_on(day).count()).max().unwrap_or_default();
        let by_days = review.schedules.len().div_ceil(7 - settings.min_days_off as usize);
        let by_hours = (review.total(|it| it.spread) as usize).div_ceil(settings.max_weekly.0.max(1) as usize);
        busiest.max(by_days).max(by_hours.min(review.schedules.len()))
    }
}
