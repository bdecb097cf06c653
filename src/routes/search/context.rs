//! What every thread of one run knows of the day.

use super::{
    compatibility::Compatibility,
    plan_value::{Anchors, ValuedRoute},
};
use crate::routes::{Plan, Problem, Route, TaskId};

pub(super) struct SearchContext<'a> {
    pub problem: &'a Problem,
    pub compatibility: Compatibility,
    pub anchors: Anchors,
    pub scale: Scale,
    /// The tasks that someone could do.
    pub tasks: Vec<TaskId>,
    pub top_weight: f64,
}

/// The sizes of a day, from which the search takes its own, so that it behaves alike in any units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    /// The seconds of a typical leg.
    pub leg: f64,
    /// The seconds that a typical task takes up, travel included.
    pub stop: f64,
    /// The priority of a typical task.
    pub weight: f64,
    /// The work and travel of a typical route.
    pub busy: f64,
    /// The stops of a typical route.
    pub stops: f64,
}

impl<'a> SearchContext<'a> {
    /// `routes` is a first plan, and `from` the one that a re-plan starts from.
    pub fn new(problem: &'a Problem, compatibility: Compatibility, routes: &[Route], from: Option<&Plan>) -> Self {
        let tasks: Vec<_> = problem.free_tasks().filter(|&task| compatibility.of(task).next().is_some()).collect();
        let top_weight = tasks.iter().map(|&task| problem.jobs[task].weight).max().unwrap_or(0).max(1).into();
        let (anchors, scale) = (Anchors::new(problem, from), Scale::of(problem, routes));
        Self { problem, compatibility, anchors, scale, tasks, top_weight }
    }

    pub fn unassigned(&self, routes: &[ValuedRoute]) -> Vec<TaskId> {
        let mut is_placed = vec![false; self.problem.jobs.len()];
        routes.iter().flat_map(|route| &route.stops).for_each(|&task| is_placed[task] = true);
        self.tasks.iter().copied().filter(|&task| !is_placed[task]).collect()
    }
}

impl Scale {
    fn of(problem: &Problem, routes: &[Route]) -> Self {
        let totals = problem.totals_of(routes);
        let used = routes.iter().filter(|route| route.totals(problem).served > 0).count() as i64;
        let leg = (totals.travel as f64 / (totals.served + used).max(1) as f64).clamp(1.0, 1e5);
        let mut weights: Vec<_> =
            routes.iter().flat_map(Route::stops).map(|task| problem.jobs[task].weight).filter(|&w| w > 0).collect();
        weights.sort_unstable();
        // The mean of the lower half: the tasks at stake are the lesser ones, however great the others are.
        let lesser = &weights[..weights.len().div_ceil(2)];
        let weight = (lesser.iter().map(|&w| f64::from(w)).sum::<f64>() / lesser.len().max(1) as f64).max(1.0);
        let stop = leg + totals.work as f64 / totals.served.max(1) as f64;
        let busy = ((totals.work + totals.travel) as f64 / routes.len().max(1) as f64).max(stop);
        Self { leg, stop, weight, busy, stops: totals.served as f64 / used.max(1) as f64 }
    }
}
