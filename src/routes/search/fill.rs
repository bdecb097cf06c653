//! Greedy insertion, which makes the first plan and leaves no task out of the last that would fit.

use super::compatibility::Compatibility;
use crate::routes::{Problem, Route, TaskId, job::Job, links::Placer};

/// A task that follows a longer chain of unassigned ones waits until they are placed.
const MOST_FOLLOWED: usize = 48;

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
    if !problem.links.is_empty() {
        return fill_among_links(problem, compatibility, routes, &waiting, should_stop);
    }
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

/// Each task goes in with those that it needs, and those that follow it are tried next.
fn fill_among_links(
    problem: &Problem,
    compatibility: &Compatibility,
    routes: &mut [Route],
    waiting: &[TaskId],
    should_stop: impl Fn() -> bool,
) {
    let mut placer = Placer::new(problem, &problem.plan_of(routes));
    let mut is_waiting = vec![false; problem.jobs.len()];
    waiting.iter().for_each(|&task| is_waiting[task] = true);
    let mut stack: Vec<_> = waiting.iter().rev().copied().collect();
    while let Some(task) = stack.pop().filter(|_| !should_stop()) {
        if !is_waiting[task] {
            continue;
        }
        // Those that are served all or none may be any number.
        let mut mutual = vec![task];
        problem
            .links
            .spread(&mut mutual, usize::MAX, |task, link| link.is_mutual && !placer.is_placed(link.other(task)));
        mutual.iter().for_each(|&task| is_waiting[task] = false);
        let Some(mut group) = placer.with_needed(mutual.clone(), mutual.len() + MOST_FOLLOWED) else {
            mutual.iter().for_each(|&task| is_waiting[task] = mutual.len() == 1);
            continue;
        };
        problem.links.sort(&mut group);
        if placer.place(&group, None, &|task, shift| compatibility.has(task, shift)).is_some() {
            group.iter().for_each(|&task| is_waiting[task] = false);
            stack.extend(group.iter().flat_map(|&task| problem.links.of(task)).map(|link| link.to));
        }
        placer.commit();
    }
    let mut plan = problem.plan_of(&Route::all_empty(problem));
    problem.shift_ids().for_each(|shift| plan.routes[shift].extend(placer.stops(shift)));
    let filled = problem.routes_of(&plan);
    let served = |routes: &[Route]| {
        let rank = problem.rank(&problem.totals_of(routes));
        (rank.pinned, rank.required, rank.merit, rank.counted)
    };
    if served(&filled) >= served(routes) {
        routes.clone_from_slice(&filled);
    }
}
