//! A whole plan, timed and checked.

use super::{Plan, Problem, Retiming, Schedule, Slot, Status, TaskId, Totals, Violation, ViolationKind};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Review {
    /// One for each shift.
    pub routes: Vec<Schedule>,
    /// Where each task is.
    pub slots: Vec<Option<Slot>>,
    /// The open tasks that are on no route. A crew is there by its first member alone.
    pub unassigned: Vec<TaskId>,
    /// Those of every route, then those of the plan as a whole.
    pub violations: Vec<Violation>,
    /// A task that is in the plan twice counts its priority once.
    pub totals: Totals,
}

impl Problem {
    /// Whether `plan` breaks fewer rules than `other`, or as many and ranks above it.
    pub fn is_better(&self, plan: &Plan, other: &Plan) -> bool {
        let [plan, other] = [plan, other].map(|plan| self.review(plan));
        (other.violations.len(), self.rank(&plan.totals)) > (plan.violations.len(), self.rank(&other.totals))
    }

    pub(super) fn unassigned(&self, slots: &[Option<Slot>]) -> Vec<TaskId> {
        let is_open = |task: TaskId| self.day.tasks[task].status == Status::Open && !self.jobs[task].is_extra_member;
        self.day.task_ids().filter(|&task| slots[task].is_none() && is_open(task)).collect()
    }

    pub fn review(&self, plan: &Plan) -> Review {
        let routes = self.schedules(plan, self.shift_ids(), Retiming::Cheapest);
        let slots = plan.slots(self.jobs.len());
        let mut totals: Totals = routes.iter().map(|route| route.totals).sum();
        let mut violations: Vec<_> = routes.iter().flat_map(|route| &route.violations).copied().collect();
        for (slot, task) in plan.stops().filter(|&(slot, task)| slots[task] != Some(slot)) {
            violations.push(Violation { shift: Some(slot.shift), task: Some(task), kind: ViolationKind::Twice });
            let mut again = Totals::default();
            again.serve(&self.jobs[task]);
            totals = totals - again;
        }
        totals.served -=
            self.jobs.iter().zip(&slots).filter(|(job, slot)| job.is_extra_member && slot.is_some()).count() as i64;
        let unassigned = self.unassigned(&slots);
        for &task in unassigned.iter().filter(|&&task| self.jobs[task].is_pinned) {
            violations.push(Violation { shift: None, task: Some(task), kind: ViolationKind::PinnedUnserved });
        }
        Review { routes, slots, unassigned, violations, totals }
    }
}
