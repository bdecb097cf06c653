//! The best plan of a run so far.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::{
    routes::{Plan, Problem, Route, cost::Rank},
    solve::{Budget, Control, Progress},
};

/// Reports a plan only when it beats all before it, whichever search found it.
pub(crate) struct Incumbent<'a> {
    problem: &'a Problem,
    control: &'a Control<'a, Plan>,
    /// Empty until the first plan.
    best: Mutex<(Option<Rank>, Vec<Route>)>,
}

impl<'a> Incumbent<'a> {
    pub fn new(problem: &'a Problem, control: &'a Control<'a, Plan>) -> Self {
        Self { problem, control, best: Mutex::default() }
    }

    /// Goes on from a plan that is reported already.
    pub fn holding(problem: &'a Problem, best: &[Route], control: &'a Control<'a, Plan>) -> Self {
        Self { problem, control, best: Mutex::new((Some(problem.rank(&problem.totals_of(best))), best.to_vec())) }
    }

    /// Tells whether `routes` are the best so far.
    pub fn offer(&self, routes: &[Route]) -> bool {
        let (problem, mut best, totals) = (self.problem, self.lock(), self.problem.totals_of(routes));
        let rank = Some(problem.rank(&totals));
        let is_better = rank > best.0;
        if is_better {
            *best = (rank, routes.to_vec());
            self.control.report_plan(problem.objective(&totals), || problem.plan_of(routes));
        }
        is_better
    }

    pub fn offer_plan(&self, plan: &Plan) {
        self.offer(&self.problem.routes_of(plan));
    }

    pub fn rank(&self) -> Option<Rank> {
        self.lock().0
    }

    /// Runs a search on a subproblem of the run's budget.
    pub fn run(&self, budget: Budget, search: impl FnOnce(&Control<'_, Plan>) -> Plan) {
        let listener = |_, progress| {
            if let Progress::Plan { plan, .. } = progress {
                self.offer_plan(&plan);
            }
        };
        let plan = search(&self.control.stage(budget).reporting_to(&listener));
        self.offer_plan(&plan);
    }

    pub fn routes(&self) -> Vec<Route> {
        self.lock().1.clone()
    }

    pub fn plan(&self) -> Plan {
        self.problem.plan_of(&self.lock().1)
    }

    fn lock(&self) -> MutexGuard<'_, (Option<Rank>, Vec<Route>)> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
