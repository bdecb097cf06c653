//! Greedy insertion, which makes the first plan and leaves no task out of the last that would fit.

use super::{compatibility::Compatibility, districts::Districts, spare_time::SpareTime};
use crate::routes::{Problem, Route, ShiftId, TaskId, job::Job, links::Placer};

/// A task that follows a longer chain of unassigned ones waits until they are placed.
const MOST_FOLLOWED: usize = 48;
/// Among many shifts, the first plan tries a task in so many that work near it.
const MOST_SHIFTS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Filling {
    /// Of every task, and among many shifts in the likeliest alone.
    First,
    /// Of the tasks that are wanted whatever they cost, in every shift.
    Last,
}

/// Puts each unassigned task where it costs least: the pinned and required ones first, and then by
/// priority per minute.
pub(super) fn fill(
    problem: &Problem,
    compatibility: &Compatibility,
    routes: &mut [Route],
    filling: Filling,
    should_stop: impl Fn() -> bool,
) {
    let (is_placed, takes) = (problem.served_by(routes), |job: &Job| filling == Filling::First || job.is_wanted());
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
    let mut districts = (filling == Filling::First).then(|| Districts::new(problem, routes)).flatten();
    loop {
        let before = waiting.len();
        waiting.retain(|&task| should_stop() || !place(problem, compatibility, routes, districts.as_mut(), task));
        // Where a detour can be a short cut, one task can open the way to another.
        if waiting.len() == before || problem.travel.times.are_lines() {
            break;
        }
    }
}

fn place(
    problem: &Problem,
    compatibility: &Compatibility,
    routes: &mut [Route],
    districts: Option<&mut Districts>,
    task: TaskId,
) -> bool {
    let least = problem.jobs[task].times.duration - SpareTime::ROUNDING;
    // Where a detour can be a short cut, a route's slack proves nothing.
    let may_fit = |shift: &ShiftId| {
        (routes[*shift].slack() >= least || !problem.travel.times.are_lines()) && routes[*shift].may_hold(problem, task)
    };
    let fits = |shift: ShiftId| routes[shift].fits(problem, task).map(move |(index, fit)| (fit.cost, shift, index));
    let best = match &districts {
        None => compatibility.of(task).filter(may_fit).flat_map(fits).min(),
        Some(districts) => {
            let near = districts.routes_near(task).filter(|&shift| compatibility.has(task, shift)).filter(may_fit);
            let near = near.take(MOST_SHIFTS).flat_map(fits).min();
            // The others are taken in turn from a point that differs by task.
            let first = ShiftId::new(task.index().wrapping_mul(0x9e37_79b9) % routes.len());
            let others = compatibility.of_from(task, first).filter(may_fit);
            let mut others = others.take(4 * MOST_SHIFTS).filter_map(|shift| fits(shift).min());
            near.into_iter().chain(others.by_ref().take(MOST_SHIFTS / 4)).min()
        }
    };
    let Some((_, shift, index)) = best else { return false };
    routes[shift].insert(problem, task, index);
    if let Some(districts) = districts {
        districts.note(task, shift);
    }
    true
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
    for &task in waiting {
        is_waiting[task] = true;
    }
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
        for &task in &mutual {
            is_waiting[task] = false;
        }
        let Some(mut group) = placer.with_needed(mutual.clone(), mutual.len() + MOST_FOLLOWED) else {
            for &task in &mutual {
                is_waiting[task] = mutual.len() == 1;
            }
            continue;
        };
        problem.links.sort(&mut group);
        if placer.place(&group, None, &|task, shift| compatibility.has(task, shift)).is_some() {
            for &task in &group {
                is_waiting[task] = false;
            }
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
