//! `auto`: ruin and recreate under annealing.
//!
//! A run is a series of coolings. Each seeks priority first and then the day's goal, in short rounds. A round cuts the
//! plan into parts of neighbouring routes and walks each on a thread of its own. A day too small to cut is walked
//! whole on every thread.

mod annealer;
mod compatibility;
mod cooling;
mod cost_weights;
mod fill;
mod lane;
mod near;
mod plan_value;
mod recreate;
mod ruin;
mod run;
mod split;
mod subproblem;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use self::{compatibility::Compatibility, cost_weights::Scale, plan_value::Anchors, run::Search, split::Route};
use super::{Plan, Problem, TaskId, tour::Tour};
use crate::solve::{Control, Method};

pub(crate) const AUTO: Method = Method {
    name: "auto",
    about: "Ruin and recreate under annealing: the best plans in the least time",
    parameters: &[],
};

/// How long the last greedy pass may go on after a cancel.
const GRACE: Duration = Duration::from_millis(20);

/// What every part of one run is told.
struct SearchContext<'a> {
    problem: &'a Problem,
    compatibility: Compatibility,
    anchors: Anchors,
    scale: Scale,
    /// The tasks that someone could do.
    tasks: Vec<TaskId>,
    top_weight: f64,
}

impl SearchContext<'_> {
    fn unassigned(&self, routes: &[Route]) -> Vec<TaskId> {
        let mut is_placed = vec![false; self.problem.jobs.len()];
        routes.iter().flat_map(|route| &route.stops).for_each(|&task| is_placed[task] = true);
        self.tasks.iter().copied().filter(|&task| !is_placed[task]).collect()
    }
}

/// The best plan found, and the number of iterations made.
pub(crate) fn solve(problem: &Problem, from: Option<&Plan>, control: &Control<'_, Plan>) -> (Plan, u64) {
    search(problem, from, control, true)
}

/// As [`solve`], but never hot enough to lose the shape of a good plan.
pub(crate) fn refine(problem: &Problem, from: &Plan, control: &Control<'_, Plan>) -> Plan {
    search(problem, Some(from), control, false).0
}

fn search(problem: &Problem, from: Option<&Plan>, control: &Control<'_, Plan>, reheats: bool) -> (Plan, u64) {
    control.in_pool(|| {
        let compatibility = Compatibility::new(problem);
        let mut tours = from.map_or_else(|| Tour::all_empty(problem), |plan| problem.tours_of(plan));
        let is_fresh = tours.iter().all(|tour| tour.stops().is_empty());
        // A time limit too short for even one plan is overrun, since an empty plan is no answer.
        fill::fill(problem, &compatibility, &mut tours, || control.cancel().is_cancelled());

        let tasks: Vec<_> = problem.free_tasks().filter(|&task| compatibility.of(task).next().is_some()).collect();
        let top_weight = tasks.iter().map(|&task| problem.jobs[task].weight).max().unwrap_or(0).max(1).into();
        let (anchors, scale) = (Anchors::new(problem, from), Scale::of(problem, &tours));
        // A re-plan that is paid to stay as it is would lose its way in the heat.
        let reheats = reheats && anchors.stability == 0.0;
        let context = SearchContext { problem, compatibility, anchors, scale, tasks, top_weight };
        let (best, iterations) = Search::new(&context, control, &tours).run(is_fresh, reheats);

        tours.iter_mut().zip(&best).for_each(|(tour, route)| tour.set(problem, &route.stops));
        let ended = Instant::now();
        fill::fill(problem, &context.compatibility, &mut tours, || {
            control.cancel().is_cancelled() && ended.elapsed() > GRACE
        });
        (problem.plan_of(tours.iter().map(Tour::stops)), iterations)
    })
}
