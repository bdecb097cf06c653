//! `auto`: ruin and recreate under annealing.
//!
//! A run is a series of coolings. Each seeks priority first and then the day's goal, in short rounds. A round cuts the
//! plan into parts of neighbouring routes and walks each on a thread of its own. A day too small to cut is walked
//! whole on every thread.

mod cooling;
mod fill;
mod lane;
mod near;
mod part;
mod prices;
mod prospects;
mod recreate;
mod ruin;
mod run;
mod split;
mod standing;
#[cfg(test)]
mod tests;
mod walk;

use std::time::{Duration, Instant};

use self::{prices::Scale, prospects::Prospects, run::Search, split::Route, standing::Anchors};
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
struct Brief<'a> {
    problem: &'a Problem,
    prospects: Prospects,
    anchors: Anchors,
    scale: Scale,
    /// The tasks that someone could do.
    tasks: Vec<TaskId>,
    top_weight: f64,
}

impl Brief<'_> {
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
        let prospects = Prospects::new(problem);
        let mut tours = from.map_or_else(|| Tour::all_empty(problem), |plan| problem.tours_of(plan));
        let is_fresh = tours.iter().all(|tour| tour.stops().is_empty());
        // A time limit too short for even one plan is overrun, since an empty plan is no answer.
        fill::fill(problem, &prospects, &mut tours, || control.cancel().is_cancelled());

        let tasks: Vec<_> = problem.free_tasks().filter(|&task| prospects.of(task).next().is_some()).collect();
        let top_weight = tasks.iter().map(|&task| problem.jobs[task].weight).max().unwrap_or(0).max(1).into();
        let (anchors, scale) = (Anchors::new(problem, from), Scale::of(problem, &tours));
        // A re-plan that is paid to stay as it is would lose its way in the heat.
        let reheats = reheats && anchors.stability == 0.0;
        let brief = Brief { problem, prospects, anchors, scale, tasks, top_weight };
        let (best, iterations) = Search::new(&brief, control, &tours).run(is_fresh, reheats);

        tours.iter_mut().zip(&best).for_each(|(tour, route)| tour.set(problem, &route.stops));
        let ended = Instant::now();
        fill::fill(problem, &brief.prospects, &mut tours, || {
            control.cancel().is_cancelled() && ended.elapsed() > GRACE
        });
        (problem.plan_of(tours.iter().map(Tour::stops)), iterations)
    })
}
