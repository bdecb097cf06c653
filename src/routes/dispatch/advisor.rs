//! A plan made ready for questions.

use crate::routes::{Plan, Problem, Route, ShiftId, Slot, TaskId};

/// Answers why a task is left out, where it could go, and what would let it in.
pub(crate) struct Advisor<'a> {
    pub(super) problem: &'a Problem,
    pub(super) plan: &'a Plan,
    /// For each shift; `None` where the plan has changed the fixed stops.
    pub(super) routes: Vec<Option<Route>>,
    /// For each shift, the route that holds nothing but the fixed stops.
    pub(super) empty: Vec<Route>,
}

impl<'a> Advisor<'a> {
    pub fn new(problem: &'a Problem, plan: &'a Plan) -> Self {
        let route = |shift: ShiftId| {
            Some(Route::new(problem, shift, plan.routes[shift].strip_prefix(&problem.shifts[shift].fixed[..])?))
        };
        Self { problem, plan, routes: problem.shift_ids().map(route).collect(), empty: Route::all_empty(problem) }
    }

    /// For questions about placing `task` afresh, wherever it is now.
    pub fn without(problem: &'a Problem, plan: &'a Plan, task: TaskId) -> Self {
        let mut advisor = Self::new(problem, plan);
        for route in advisor.routes.iter_mut().flatten() {
            route.retain(problem, |stop| stop != task);
        }
        advisor
    }

    /// The routes whose technicians have the skills for `task` and are allowed to do it.
    pub(super) fn qualified_routes(&self, task: TaskId) -> impl Iterator<Item = &Route> {
        self.routes.iter().flatten().filter(move |route| self.problem.is_qualified(task, route.shift))
    }

    /// The routes in which a method may put `task`.
    pub(super) fn able_routes(&self, task: TaskId) -> impl Iterator<Item = &Route> {
        self.routes.iter().flatten().filter(move |route| self.problem.is_able(task, route.shift))
    }

    /// A position after a route's fixed stops as a position among all its stops.
    pub(super) fn slot(&self, route: &Route, index: usize) -> Slot {
        Slot { shift: route.shift, index: self.problem.shifts[route.shift].fixed.len() + index }
    }

    /// All the route's stops with `task` at each place that is open to it.
    pub(super) fn insertions(&self, route: &Route, task: TaskId) -> impl Iterator<Item = (Slot, Vec<TaskId>)> {
        (0..=route.len()).map(move |index| {
            let (slot, mut stops) = (self.slot(route, index), route.whole(self.problem));
            stops.insert(slot.index, task);
            (slot, stops)
        })
    }
}
