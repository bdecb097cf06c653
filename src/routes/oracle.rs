//! A slow, plain timing of a route, straight from the tables, to which [`Route`] and [`Schedule`] are held.

use super::{Break, End, Problem, Route, ShiftId, TaskId, ViolationKind, WindowRule, rules::MAX_TRAVEL, testing::*};
use crate::{
    time::{Clock, Seconds},
    travel::UNREACHABLE,
};

/// The earliest return and the travel, if the times and limits of `stops` can be kept on a day with no past.
fn oracle(problem: &Problem, id: ShiftId, stops: &[TaskId]) -> Option<(Clock, i64)> {
    let (day, worker, shift) = (&problem.day, problem.day.worker(id), &problem.shifts[id]);
    let sites: Vec<_> = [shift.base].into_iter().chain(stops.iter().map(|&task| problem.jobs[task].site)).collect();
    let home = if worker.end == End::Open { Seconds::ZERO } else { problem.leg(sites[stops.len()], shift.end) };
    let legs: Vec<_> = sites.windows(2).map(|pair| problem.leg(pair[0], pair[1])).chain([home]).collect();
    let travel: i64 = legs.iter().map(|leg| i64::from(leg.0)).sum();
    let is_within_limits = worker.max_tasks.is_none_or(|most| stops.len() <= most as usize)
        && day.quantity(&worker.quantities, &MAX_TRAVEL).is_none_or(|most| travel as f64 <= most);
    // The break comes before (even) or after (odd) one of the drives.
    let back_with_break_at = |place: usize| {
        let rest = |time: Clock, here: usize| match worker.pause.filter(|_| here == place) {
            Some(Break { length, window }) => Some(time.max(window.start) + length).filter(|&end| end <= window.end),
            None => Some(time),
        };
        let mut time = worker.shift.start;
        for (at, task) in stops.iter().map(|&task| &day.tasks[task]).enumerate() {
            let ready = rest(rest(time, 2 * at)? + legs[at], 2 * at + 1)?;
            let inside = if day.settings.window_rule == WindowRule::Finish { task.duration } else { Seconds::ZERO };
            let is_allowed = |&start: &Clock| {
                (task.windows.is_empty() || task.windows.iter().any(|it| it.start <= start && start + inside <= it.end))
                    && task.pinned_start.is_none_or(|pin| pin == start)
            };
            let starts = task.windows.iter().map(|window| window.start).chain(task.pinned_start).chain([ready]);
            time = starts.filter(|&start| start >= ready).filter(is_allowed).min()? + task.duration;
        }
        let back = rest(time, 2 * stops.len())? + home;
        rest(back, 2 * stops.len() + 1).and((back <= worker.shift.end).then_some(back))
    };
    let back = (0..2 * legs.len()).filter_map(back_with_break_at).min()?;
    (is_within_limits && legs.iter().all(|&leg| leg < UNREACHABLE)).then_some((back, travel))
}

#[test]
fn routes_schedules_and_insertions_agree_with_the_oracle() {
    let (mut kept, mut late_breaks, mut over_limits) = (0, 0, 0);
    for seed in 0..400 {
        let problem = &problem(with_limits(tiny_day(seed, 4), seed));
        for shift in problem.shift_ids() {
            let tasks: Vec<_> = problem.free_tasks().filter(|&task| problem.is_able(task, shift)).collect();
            for stops in every_route(&tasks).into_iter().skip(1) {
                let (expected, what) = (oracle(problem, shift, &stops), format!("seed {seed}: {stops:?}"));
                let (schedule, route) = (problem.schedule(shift, &stops), Route::new(problem, shift, &stops));
                let scheduled = schedule.violations.is_empty().then(|| (schedule.back(), schedule.totals.travel));
                assert_eq!(scheduled, expected, "{what}");
                assert_eq!(
                    route.is_feasible().then(|| route.totals(problem)),
                    expected.map(|_| schedule.totals),
                    "{what}"
                );
                for index in 0..stops.len() {
                    let mut shorter = route.clone();
                    let task = shorter.remove(problem, index);
                    let inserted = shorter.fit(problem, task, index).map(|fit| {
                        assert!(fit.start <= schedule.stops[index].start, "{what}");
                        (shorter.back_with(problem, task, index), shorter.travel() + i64::from(fit.extra_travel.0))
                    });
                    assert_eq!(inserted, expected, "{what}");
                }
                match schedule.violations.first().map(|violation| violation.kind) {
                    None => kept += 1,
                    Some(ViolationKind::LateBreak { .. }) => late_breaks += 1,
                    Some(ViolationKind::OverLimit { .. }) => over_limits += 1,
                    Some(_) => {}
                }
            }
        }
    }
    assert!(kept > 500 && late_breaks > 10 && over_limits > 100, "{kept}, {late_breaks}, {over_limits}");
}
