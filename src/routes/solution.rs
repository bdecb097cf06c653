//! A solution as methods hold it: a [`Route`] for each shift.

use super::{Plan, Problem, Retiming, Route, Schedule, ShiftId, TaskId, Totals, Violation, ViolationKind};

impl Problem {
    pub fn totals_of(&self, routes: &[Route]) -> Totals {
        routes.iter().map(|route| route.totals(self)).sum()
    }

    /// `routes` has one for each shift.
    pub fn plan_of(&self, routes: &[Route]) -> Plan {
        Plan { routes: routes.iter().map(|route| route.whole(self)).collect() }
    }

    /// For each task, whether it is among the stops of `routes`.
    pub fn served_by(&self, routes: &[Route]) -> Vec<bool> {
        let mut is_served = vec![false; self.jobs.len()];
        routes.iter().flat_map(Route::stops).for_each(|task| is_served[task] = true);
        is_served
    }

    /// The most of `plan` that keeps the rules, as a start for a method.
    pub fn routes_of(&self, plan: &Plan) -> Vec<Route> {
        let mut routes = self.routes_apart(plan);
        while !self.links.is_empty() {
            let mut plan = self.plan_of(&routes);
            let mut dropped = self.in_the_way(&self.schedules(&plan, self.shift_ids(), Retiming::Cheapest));
            if dropped.is_empty() {
                break;
            }
            self.links.spread(&mut dropped, usize::MAX, |task, link| link.binds(link.other(task)));
            dropped.sort_unstable();
            plan.routes.iter_mut().for_each(|route| route.retain(|task| dropped.binary_search(task).is_err()));
            routes = self.routes_apart(&plan);
        }
        routes
    }

    /// For each rule that links make a whole plan's `routes` break, a task that a method could take out to mend it.
    pub fn in_the_way(&self, routes: &[Schedule]) -> Vec<TaskId> {
        let is_loose = |task: &TaskId| self.jobs[*task].is_free;
        let culprit = |route: &Schedule, violation: &Violation| match violation.kind {
            ViolationKind::Link { fault: super::LinkFault::Missing, .. } => violation.task.filter(is_loose),
            ViolationKind::Link { link, .. } => {
                [link.to, link.from].into_iter().filter(is_loose).min_by_key(|&task| self.jobs[task].is_pinned)
            }
            _ if violation.task.is_some_and(|task| !is_loose(&task)) => None,
            _ => route.stops.iter().map(|stop| stop.task).rfind(|task| is_loose(task) && self.links.is_timed(*task)),
        };
        let violations = routes.iter().flat_map(|route| route.violations.iter().map(move |it| (route, it)));
        let mut tasks: Vec<_> = violations.filter_map(|(route, violation)| culprit(route, violation)).collect();
        tasks.sort_unstable();
        tasks.dedup();
        tasks
    }

    /// The same as [`Self::routes_of`] with no regard to links: a route that keeps its rules stays whole, and any other
    /// is built again in its order from the stops that still fit, the pinned ones first.
    pub fn routes_apart(&self, plan: &Plan) -> Vec<Route> {
        let mut seen = vec![false; self.jobs.len()];
        let mend = |shift: ShiftId| {
            let mut stops = plan.routes[shift].clone();
            stops.retain(|&task| self.is_able(task, shift) && !std::mem::replace(&mut seen[task], true));
            let mut route = Route::new(self, shift, &stops);
            if !route.is_feasible() {
                route.set(self, &[]);
                let mut order: Vec<_> = (0..stops.len()).collect();
                order.sort_by_key(|&at| (!self.jobs[stops[at]].is_pinned, !self.jobs[stops[at]].is_required));
                let mut kept = vec![false; stops.len()];
                for at in order {
                    let index = kept[..at].iter().filter(|&&kept| kept).count();
                    kept[at] = route.fit(self, stops[at], index).is_some();
                    if kept[at] {
                        route.insert(self, stops[at], index);
                    }
                }
            }
            route
        };
        self.shift_ids().map(mend).collect()
    }
}
