//! Moving one task by hand: where it could go, and what a given move would do.
//!
//! The user's hand outranks the task's own pin to a technician, so neither question counts that pin.

use super::{Plan, Problem, Slot, Status, TaskId, Timetable, Violation, ViolationKind, tour::Tour};
use crate::time::{Clock, Seconds};

/// A slot where a task keeps every rule of the route that takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Opening {
    pub slot: Slot,
    /// The earliest that the task can start there.
    pub start: Clock,
    /// What it adds to that route, taken without the task.
    pub extra_travel: Seconds,
}

/// What a move would do.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Preview {
    /// The new times of the route that takes the task, if any, then of the other route that gives it up, if any.
    pub routes: Vec<Timetable>,
    /// The rules that the move breaks, or breaks by more than before.
    pub violations: Vec<Violation>,
    /// The change in the whole plan's travel.
    pub extra_travel: Seconds,
}

impl Problem {
    /// Every slot where `task` fits. Whether the route that it leaves survives that is for [`Self::preview`] to say.
    pub fn openings(&self, plan: &Plan, task: TaskId) -> Vec<Opening> {
        let mut openings = Vec::new();
        if !self.jobs[task].is_free || self.day.tasks[task].status != Status::Open {
            return openings;
        }
        for technician in self.day.tech_ids().filter(|&technician| self.is_qualified(task, technician)) {
            let fixed = self.crews[technician].fixed.as_slice();
            let Some(stops) = plan.routes[technician].strip_prefix(fixed) else { continue };
            let tour = Tour::new(self, technician, stops.iter().copied().filter(|&stop| stop != task));
            openings.extend(tour.fits(self, task).map(|(index, fit)| Opening {
                slot: Slot { technician, index: fixed.len() + index },
                start: fit.start,
                extra_travel: fit.extra_travel,
            }));
        }
        openings
    }

    /// What moving `task` to `slot`, or out of the plan, would do to both routes.
    pub fn preview(&self, plan: &Plan, task: TaskId, slot: Option<Slot>) -> Preview {
        let target = slot.map(|slot| slot.technician);
        let source = plan.slot_of(task).map(|slot| slot.technician).filter(|&source| Some(source) != target);
        let mut preview = Preview { routes: Vec::new(), violations: Vec::new(), extra_travel: Seconds::ZERO };
        for technician in target.into_iter().chain(source) {
            let mut route = plan.routes[technician].clone();
            let before = self.time(technician, &route);
            route.retain(|&stop| stop != task);
            if let Some(slot) = slot.filter(|slot| slot.technician == technician) {
                route.insert(slot.index.min(route.len()), task);
            }
            let after = self.time(technician, &route);
            let is_own_pin = |violation: &Violation| {
                violation.task == Some(task) && violation.fault == ViolationKind::PinnedElsewhere
            };
            let is_old = |violation: &Violation| before.violations.iter().any(|old| violation.is_covered_by(old));
            preview
                .violations
                .extend(after.violations.iter().filter(|violation| !is_own_pin(violation) && !is_old(violation)));
            preview.extra_travel += Seconds((after.totals.travel - before.totals.travel) as i32);
            preview.routes.push(after);
        }
        preview
    }
}
