//! The best plan of a run that is made of several searches.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{plan_of, totals_of};
use crate::{
    routes::{Plan, Problem, tour::Tour},
    solve::{Budget, Control, Progress},
};

/// Reports a plan only when it beats all before it, whichever search found it.
pub(super) struct Incumbent<'a> {
    problem: &'a Problem,
    control: &'a Control<'a, Plan>,
    /// Empty until the first plan.
    best: Mutex<Vec<Tour>>,
}

impl<'a> Incumbent<'a> {
    pub fn new(problem: &'a Problem, control: &'a Control<'a, Plan>) -> Self {
        Self { problem, control, best: Mutex::default() }
    }

    /// Goes on from a plan that is reported already.
    pub fn holding(problem: &'a Problem, best: &[Tour], control: &'a Control<'a, Plan>) -> Self {
        Self { problem, control, best: Mutex::new(best.to_vec()) }
    }

    pub fn offer(&self, tours: &[Tour]) {
        let (problem, mut best, totals) = (self.problem, self.lock(), totals_of(tours));
        if best.is_empty() || problem.rank(&totals) > problem.rank(&totals_of(&best)) {
            tours.clone_into(&mut best);
            self.control.report_plan(problem.objective(&totals), || plan_of(problem, tours));
        }
    }

    /// Runs a search on a part of the run's budget.
    pub fn run(&self, budget: Budget, search: impl FnOnce(&Control<'_, Plan>) -> Plan) {
        let listener = |_, progress| {
            if let Progress::Plan { plan, .. } = progress {
                self.offer(&self.problem.tours_of(&plan));
            }
        };
        let plan = search(&self.control.stage(budget).reporting_to(&listener));
        self.offer(&self.problem.tours_of(&plan));
    }

    pub fn tours(&self) -> Vec<Tour> {
        self.lock().clone()
    }

    pub fn plan(&self) -> Plan {
        plan_of(self.problem, &self.lock())
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Tour>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
