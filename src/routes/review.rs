//! A whole plan, timed and checked.

use super::{Plan, Problem, Slot, Status, TaskId, Timetable, Totals, Violation, ViolationKind};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Review {
    /// One for each technician.
    pub routes: Vec<Timetable>,
    /// Where each task is.
    pub slots: Vec<Option<Slot>>,
    /// The open tasks that are on no route.
    pub unassigned: Vec<TaskId>,
    /// Those of every route, then those of the plan as a whole.
    pub violations: Vec<Violation>,
    /// A task that is in the plan twice counts its priority once.
    pub totals: Totals,
}

impl Problem {
    pub fn review(&self, plan: &Plan) -> Review {
        let routes: Vec<_> = self.day.tech_ids().map(|id| self.time(id, &plan.routes[id])).collect();
        let slots = plan.slots(self.jobs.len());
        let mut totals: Totals = routes.iter().map(|route| route.totals).sum();
        let mut violations: Vec<_> = routes.iter().flat_map(|route| &route.violations).copied().collect();
        for (slot, task) in plan.stops().filter(|&(slot, task)| slots[task] != Some(slot)) {
            violations.push(Violation {
                technician: Some(slot.technician),
                task: Some(task),
                fault: ViolationKind::Twice,
            });
            let mut again = Totals::default();
            again.serve(&self.jobs[task]);
            totals = totals - again;
        }
        let is_unassigned = |&task: &TaskId| slots[task].is_none() && self.day.tasks[task].status == Status::Open;
        let unassigned: Vec<_> = self.day.task_ids().filter(is_unassigned).collect();
        for &task in unassigned.iter().filter(|&&task| self.jobs[task].is_required) {
            violations.push(Violation { technician: None, task: Some(task), fault: ViolationKind::PinnedUnserved });
        }
        Review { routes, slots, unassigned, violations, totals }
    }
}
