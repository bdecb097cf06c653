//! Changes to the drivers and the roster by hand, and what they would do.

use std::collections::HashSet;

use super::{Driver, DriverId};
use crate::{
    duties::{Duty, DutyId, Plan, Problem, Review, Schedule, Timetable, Violation, ViolationKind},
    time::Seconds,
};

/// What giving a duty to another driver would do.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Assignment {
    pub duty: DutyId,
    pub from: Option<DriverId>,
    pub to: Option<DriverId>,
    /// The duty that `to` had on that day, which goes to `from`.
    pub returned: Option<DutyId>,
    /// The hours that `to` would then work.
    pub hours: Seconds,
    /// The rules that it breaks, or breaks by more than before. A duty that is left with no driver is none of them.
    pub violations: Vec<Violation>,
}

impl Assignment {
    /// Each duty that changes hands, and who gets it.
    pub fn changes(&self) -> impl Iterator<Item = (DutyId, Option<DriverId>)> + use<> {
        std::iter::once((self.duty, self.to)).chain(self.returned.zip(Some(self.from)))
    }
}

impl Problem {
    /// `None` if `to` has the duty already.
    pub fn assignment(&self, review: &Review, duty: DutyId, to: Option<DriverId>) -> Option<Assignment> {
        let (from, day) = (review.schedules[duty].driver, review.schedules[duty].day);
        if from == to {
            return None;
        }
        let mut theirs = to.into_iter().flat_map(|to| review.roster[to].duties.iter().copied());
        let returned = theirs.find(|&other| review.schedules[other].day == day);
        let mut assignment = Assignment { duty, from, to, returned, hours: Seconds::ZERO, violations: Vec::new() };
        let given = |(duty, driver): (DutyId, _)| (duty, Schedule { driver, ..review.schedules[duty].clone() });
        let changed: Vec<_> = assignment.changes().map(given).collect();
        let changed: Vec<_> = changed.iter().map(|(duty, schedule)| (*duty, schedule)).collect();
        for (_, after) in &changed {
            if self.timetable.locked.iter().any(|it| it.name == after.name && self.drivers.contains_key(&it.driver)) {
                let duty = Some(after.name.clone());
                assignment.violations.push(Violation { duty, trip: None, kind: ViolationKind::LockChanged });
            }
        }
        assignment.violations.extend(self.new_roster_violations(review, &changed));
        assignment.hours = to.map_or(Seconds::ZERO, |to| self.line_after(review, to, &changed).hours);
        Some(assignment)
    }
}

impl Timetable {
    /// A locked duty stays locked, with the driver that it now has.
    pub fn assign(&mut self, plan: &mut Plan, assignment: &Assignment) {
        for (duty, driver) in assignment.changes() {
            let duty = &mut plan.duties[duty];
            self.driver_name(driver).clone_into(&mut duty.driver);
            for locked in self.locked.iter_mut().filter(|locked| locked.name == duty.name) {
                locked.driver.clone_from(&duty.driver);
            }
        }
    }

    /// Adds drivers whose names are numbers, to be replaced.
    pub fn add_drivers(&mut self, count: usize) {
        let taken: HashSet<_> = self.drivers.iter().map(|driver| driver.name.clone()).collect();
        let names = (self.drivers.len() + 1..usize::MAX).map(|number| format!("Driver {number}"));
        self.drivers.extend(names.filter(|name| !taken.contains(name)).take(count).map(Driver::named));
    }

    /// They keep their duties under a new name.
    pub fn change_driver(&mut self, plan: &mut Plan, driver: DriverId, new: Driver) {
        let name = new.name.clone();
        let old = std::mem::replace(&mut self.drivers[driver], new);
        hand_over([&mut plan.duties, &mut self.locked], &old.name, &name);
    }

    /// Their duties are left with no driver.
    pub fn remove_driver(&mut self, plan: &mut Plan, driver: DriverId) {
        let old = self.drivers.remove(driver.index());
        hand_over([&mut plan.duties, &mut self.locked], &old.name, "");
    }
}

fn hand_over(duties: [&mut Vec<Duty>; 2], from: &str, to: &str) {
    for duty in duties.into_iter().flatten().filter(|duty| duty.driver == from) {
        to.clone_into(&mut duty.driver);
    }
}
