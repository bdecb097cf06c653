//! A plan made ready for questions.

use std::cell::RefCell;

use crate::routes::{Opening, Plan, Problem, Route, ShiftId, Slot, TaskId, links::Placer};

/// Answers why a task is left out, where it could go, and what would let it in.
pub(crate) struct Advisor<'a> {
    pub(super) problem: &'a Problem,
    pub(super) plan: &'a Plan,
    /// For each shift; `None` where the plan has changed the fixed stops.
    pub(super) routes: Vec<Option<Route>>,
    /// For each shift, the route that holds nothing but the fixed stops.
    pub(super) empty: Vec<Route>,
    /// By task.
    pub(super) slots: Vec<Option<Slot>>,
    /// On a day with links, once it is needed.
    placer: RefCell<Option<Placer<'a>>>,
    /// Those of the last task asked about.
    openings: RefCell<Option<(TaskId, Vec<Opening>)>>,
}

impl<'a> Advisor<'a> {
    pub fn new(problem: &'a Problem, plan: &'a Plan) -> Self {
        let route = |shift: ShiftId| {
            Some(Route::new(problem, shift, plan.routes[shift].strip_prefix(&problem.shifts[shift].fixed[..])?))
        };
        Self {
            problem,
            plan,
            routes: problem.shift_ids().map(route).collect(),
            empty: Route::all_empty(problem),
            slots: plan.slots(problem.jobs.len()),
            placer: RefCell::default(),
            openings: RefCell::default(),
        }
    }

    /// Hands `read` the slots where `task` keeps every link.
    pub(super) fn linked_openings<T>(&self, task: TaskId, read: impl FnOnce(&[Opening]) -> T) -> T {
        let mut known = self.openings.borrow_mut();
        known.take_if(|(asked, _)| *asked != task);
        let find = || {
            let mut placer = self.placer.borrow_mut();
            let placer = placer.get_or_insert_with(|| Placer::new(self.problem, self.plan));
            (task, self.problem.linked_openings(placer, &self.slots, task))
        };
        read(&known.get_or_insert_with(find).1)
    }

    /// For questions about placing `task` afresh, wherever it is now.
    pub fn without(problem: &'a Problem, plan: &'a Plan, task: TaskId) -> Self {
        let mut advisor = Self::new(problem, plan);
        for route in advisor.routes.iter_mut().flatten() {
            route.retain(problem, |stop| stop != task);
        }
        advisor
    }

    /// The routes on the days of `task` whose technicians have the skills and are allowed.
    pub(super) fn qualified_routes(&self, task: TaskId) -> impl Iterator<Item = &Route> {
        self.problem.qualified(task).filter_map(|shift| self.routes[shift].as_ref())
    }

    /// The routes in which a method may put `task`.
    pub(super) fn able_routes(&self, task: TaskId) -> impl Iterator<Item = &Route> {
        self.problem.able(task).filter_map(|shift| self.routes[shift].as_ref())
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
