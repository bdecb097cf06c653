//! Doing without a route, where each has a high fixed cost: SISR's fleet minimisation.
//!
//! Small moves seldom empty a whole route. So one is emptied by force, and the search then seeks places for its tasks
//! in the others. A task is worth more for every iteration that it has been left out, which brings the hard ones in.

use super::{
    annealer::Annealer,
    cooling::{Cooling, Search},
    cost_weights::Aim,
    plan_value::{PlanValue, ValuedRoute},
};
use crate::{
    index::each,
    routes::{Route, Shift, ShiftId, TaskId},
};

/// The share of the budget that may go on it, and on any one route.
const SHARE: f64 = 0.5;
const PATIENCE: f64 = 0.3;

impl Search<'_> {
    /// Leaves in the chains a plan that serves what the best does, with as few routes as it finds by `until`.
    pub fn minimise_fleet(&mut self, length: u64, until: f64) {
        let (context, problem, began) = (self.context, self.context.problem, self.spent());
        let (best, mut smallest) = (self.best.clone(), self.best.clone());
        let share = |share: f64| (until - began) * share;
        self.is_silent = true;
        while let Some(shift) = self.needless_route(&smallest).filter(|_| self.spent() < began + share(SHARE)) {
            let mut plan = context.plan_of(smallest.iter().map(|route| (route.shift, &route.stops[..])));
            plan.routes[shift].clone_from(&problem.shifts[shift].fixed);
            self.best = problem.routes_of(&plan).iter().map(|route: &Route| context.valued(route)).collect();
            self.chains.iter_mut().for_each(|chain| chain.clone_from(&self.best));
            let until = (self.spent() + share(PATIENCE)).min(began + share(SHARE));
            self.cool(Cooling { aim: Aim::Fleet, warmth: 1.0, length: length / 2, until });
            if !self.is_complete() {
                break;
            }
            smallest.clone_from(&self.best);
        }
        self.is_silent = false;
        self.best = best;
        self.offer(smallest.clone());
        self.chains.iter_mut().for_each(|chain| chain.clone_from(&smallest));
    }

    /// The route with the least work, of those whose fixed cost is more than a usual route's driving costs; `None` if
    /// the others cannot hold the work or the loads.
    fn needless_route(&self, routes: &[ValuedRoute]) -> Option<ShiftId> {
        let (problem, totals) = (self.context.problem, PlanValue::of(routes).totals);
        let used = || routes.iter().filter(|route| !route.stops.is_empty());
        let driving = self.context.scale.per_second * totals.travel as f64 / used().count().max(1) as f64;
        let is_dear = |route: &&ValuedRoute| {
            let shift = &problem.shifts[route.shift];
            shift.fixed.is_empty() && shift.rates.fixed > driving
        };
        let least = used().filter(is_dear).min_by_key(|route| route.value.totals.work + route.stops.len() as i64)?;
        let others = || used().filter(|route| route.shift != least.shift).map(|route| &problem.shifts[route.shift]);
        let holds_loads = problem.shifts[least.shift].limits.iter().filter(|binding| binding.is_sum).all(|binding| {
            let load =
                used().flat_map(|route| &route.stops).map(|&task| binding.of_stop(task).delivered()).sum::<i64>();
            let most =
                |shift: &Shift| shift.limits.iter().find(|it| it.limit == binding.limit).map_or(load, |it| it.most);
            others().map(most).sum::<i64>() >= load
        });
        (holds_loads && others().map(Shift::seconds_left).sum::<i64>() > totals.work).then_some(least.shift)
    }
}

impl Annealer<'_> {
    /// One absence outweighs any driving.
    fn per_absence(&self) -> f64 {
        self.weights.per_served
    }

    pub fn recall_absences(&mut self, absences: &[u32]) {
        let per_absence = self.per_absence();
        for stop in &mut self.subproblem.stops {
            stop.worth = per_absence * f64::from(1 + absences[stop.task]);
        }
    }

    pub fn count_absences(&mut self) {
        let per_absence = self.per_absence();
        self.absent.iter().for_each(|&node| self.subproblem.stops[node].worth += per_absence);
    }

    /// For how many iterations each task has been left out; empty unless the aim is fewer routes.
    pub fn absences(&self) -> Vec<(TaskId, u32)> {
        let stops = self.subproblem.stops.iter().filter(|_| self.weights.aim == Aim::Fleet);
        stops.map(|stop| (stop.task, ((stop.worth / self.per_absence()).round() as u32).saturating_sub(1))).collect()
    }

    /// Whether this iteration leaves fewer tasks out.
    pub fn serves_more(&self) -> bool {
        each(self.touched)
            .map(|index| self.routes[index].len() as isize - self.saved[index].len() as isize)
            .sum::<isize>()
            > 0
    }
}
