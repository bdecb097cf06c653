//! Greedy insertion, which makes the first plan and leaves no task out of the last that would fit.

use super::compatibility::Compatibility;
use crate::routes::{Problem, Route, TaskId, job::Job};

/// Puts each unassigned task that it `takes` where it costs least: the pinned and required ones first, and then by
/// priority per minute.
pub(super) fn fill(
    problem: &Problem,
    compatibility: &Compatibility,
    routes: &mut [Route],
    takes: fn(&Job) -> bool,
    should_stop: impl Fn() -> bool,
) {
    let is_placed = problem.served_by(routes);
    let mut waiting: Vec<TaskId> =
        problem.free_tasks().filter(|&task| !is_placed[task] && takes(&problem.jobs[task])).collect();
    waiting.sort_by_cached_key(|&task| {
        let job = &problem.jobs[task];
        let rate = ((job.merit.rough as u64) << 32) / (job.times.duration.0 as u64 + 900);
        std::cmp::Reverse((job.is_pinned, job.is_required, rate))
    });
    loop {
        let before = waiting.len();
        waiting.retain(|&task| should_stop() || !place(problem, compatibility, routes, task));
        // Where a detour can be a short cut, one task can open the way to another.
        if waiting.len() == before || problem.travel.times.are_lines() {
            break;
        }
    }
}

fn place(problem: &Problem, compatibility: &Compatibility, routes: &mut [Route], task: TaskId) -> bool {
    let openings = compatibility
        .of(task)
        .flat_map(|shift_id| routes[shift_id].fits(problem, task).map(move |(index, fit)| (fit.cost, shift_id, index)));
    openings.min().map(|(_, shift_id, index)| routes[shift_id].insert(problem, task, index)).is_some()
}
