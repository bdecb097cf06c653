//! Moving one task by hand: where it could go, and what a given move would do.
//!
//! The user's hand outranks the task's own pin to a technician, so neither question counts that pin.

use super::{Plan, Problem, Route, Schedule, Slot, Status, TaskId, Violation, ViolationKind};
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
    pub routes: Vec<Schedule>,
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
        for shift in self.day.shift_ids().filter(|&shift| self.is_qualified(task, shift)) {
            let fixed = self.shifts[shift].fixed.as_slice();
            let Some(stops) = plan.routes[shift].strip_prefix(fixed) else { continue };
            let others: Vec<_> = stops.iter().copied().filter(|&stop| stop != task).collect();
            let route = Route::new(self, shift, &others);
            openings.extend(route.fits(self, task).map(|(index, fit)| Opening {
                slot: Slot { shift, index: fixed.len() + index },
                start: fit.start,
                extra_travel: fit.extra_travel,
            }));
        }
        openings
    }

    /// What moving `task` to `slot`, or out of the plan, would do to both routes.
    pub fn preview(&self, plan: &Plan, task: TaskId, slot: Option<Slot>) -> Preview {
        let target = slot.map(|slot| slot.shift);
        let source = plan.slot_of(task).map(|slot| slot.shift).filter(|&source| Some(source) != target);
        let mut preview = Preview { routes: Vec::new(), violations: Vec::new(), extra_travel: Seconds::ZERO };
        for shift in target.into_iter().chain(source) {
            let mut route = plan.routes[shift].clone();
            let before = self.schedule(shift, &route);
            route.retain(|&stop| stop != task);
            if let Some(slot) = slot.filter(|slot| slot.shift == shift) {
                route.insert(slot.index.min(route.len()), task);
            }
            let after = self.schedule(shift, &route);
            let is_own_pin = |violation: &Violation| {
                violation.task == Some(task)
                    && matches!(violation.kind, ViolationKind::PinnedElsewhere | ViolationKind::PinnedToOtherDay)
            };
            preview
                .violations
                .extend(after.violations.iter().filter(|it| !is_own_pin(it) && !it.is_among(&before.violations)));
            preview.extra_travel += Seconds((after.totals.travel - before.totals.travel) as i32);
            preview.routes.push(after);
        }
        preview
    }
}
