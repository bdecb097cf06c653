//! A solution as methods hold it: a [`Route`] for each shift.

use super::{day::ShiftId, plan::Plan, problem::Problem, route::Route, totals::Totals};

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

    /// The most of `plan` that keeps the rules, as a start for a method: a route that keeps them stays whole, and
    /// any other is built again in its order from the stops that still fit, the pinned ones first.
    pub fn routes_of(&self, plan: &Plan) -> Vec<Route> {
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
