//! Ruin and recreate, with dives into the linear relaxation where they pay.
//!
//! On a day with more work than fits, the relaxation sees which tasks are worth their time across all routes at once,
//! which small moves learn only slowly. A short search gives a first plan; a dive makes a second; further dives remake
//! a few entangled routes at a time; and a last search serves the day's goal.
//!
//! Work is counted in the search's iterations.

use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::{
    dive::Diver,
    incumbent::Incumbent,
    run::{anneal, refine},
};
use crate::{
    routes::{
        Goal, Plan, Problem, Route,
        columns::{self, Network},
    },
    solve::{Budget, Control, Method, Parameter, Random},
};

pub(crate) const AUTO: Method = Method {
    name: "auto",
    about: "Ruin and recreate under annealing: the best plans in the least time",
    parameters: &[FIRST_DAY, LAST_DAY],
};
pub(crate) const FIRST_DAY: Parameter =
    Parameter::count("first_day", "In a plan of several days, the first that may change, counted from 1", 1, [1, 42]);
pub(crate) const LAST_DAY: Parameter = Parameter::count("last_day", "The last that may change", 42, [1, 42]);

/// On fewer routes, the search alone finds the best.
const LEAST_ROUTES: usize = 7;
/// Pricing is slow and inexact on routes longer than this.
const MOST_STOPS: i64 = 12;
/// With work for fewer rounds of pricing than this, a dive is worse than the search alone.
const LEAST_ROUNDS: u64 = 50;
/// The share of the budget that dives may take.
const SHARE: f64 = 0.75;
/// No thread makes more iterations than this in a second.
const TOP_PACE: f64 = 500_000.0;
const MOST_TASKS: u64 = 3_000;
/// How many routes a further dive remakes.
const REMADE: std::ops::RangeInclusive<usize> = 6..=16;

pub(crate) fn auto(problem: &Problem, from: Option<&Plan>, control: &Control<'_, Plan>) -> Plan {
    if control.budget.is_open() {
        let listener = |_, progress| control.pass_on(progress);
        return auto(problem, from, &control.stage(own_budget(problem, control.budget)).reporting_to(&listener));
    }
    let settings = &problem.day.settings;
    let is_anchored = from.is_some() && settings.now.is_some() && settings.stability > 0.0;
    let (tasks, routes) = (problem.free_tasks().count() as u64, problem.shifts.iter().filter(|it| it.room > 0).count());
    let budget = control.budget;
    let work_at = |pace: f64, iterations: Option<u64>| {
        let by_time = control.time_left().map(|time| (pace * time.as_secs_f64()) as u64);
        [iterations, by_time].into_iter().flatten().min().unwrap_or(0)
    };
    let can_price = tasks <= MOST_TASKS && columns::HONOURS.lacking(&problem.rules()).is_none();
    let round = if can_price { round_cost(problem) } else { u64::MAX };
    let can_afford = |work| work / LEAST_ROUNDS >= round;
    if is_anchored || routes < LEAST_ROUTES || !can_afford(work_at(TOP_PACE * budget.threads as f64, budget.iterations))
    {
        return anneal(problem, from, control).0;
    }
    let incumbent = Incumbent::new(problem, control);
    let first = budget.iterations.map_or(30 * tasks, |most| (30 * tasks).min(most / 20));
    let began = control.elapsed();
    let mut spent = 0;
    incumbent.run(Budget { iterations: Some(first), ..control.share(0.05) }, |stage| {
        let (plan, iterations) = anneal(problem, from, stage);
        spent = iterations;
        plan
    });
    let pace = spent as f64 / control.elapsed().saturating_sub(began).as_secs_f64().max(1e-6);
    let left = budget.iterations.map(|most| most.saturating_sub(spent));
    let work = work_at(pace, left);

    let known = incumbent.routes();
    let is_overfull = problem.totals_of(&known).priority < most_priority(problem);
    let stops = known.iter().map(|route| route.len() as i64).sum::<i64>();
    if is_overfull && stops <= MOST_STOPS * routes as i64 && can_afford(work) {
        let stage = control.stage(control.share(SHARE));
        // The relaxation has no rates, so there a dive goes by travel.
        let by_travel = problem.costs.is_by_rates().then(|| problem.changed(|day| day.settings.goal = Goal::Travel));
        let used = control
            .in_pool(|| dive(by_travel.as_ref().unwrap_or(problem), &incumbent, (work as f64 * SHARE) as u64, &stage));
        let iterations = left.map(|left| left.saturating_sub(used).max(left / 10));
        let best = incumbent.plan();
        incumbent.run(Budget { iterations, ..control.share(1.0) }, |stage| refine(problem, &best, stage));
    } else {
        incumbent.run(Budget { iterations: left, ..control.share(1.0) }, |stage| anneal(problem, from, stage).0);
    }
    incumbent.plan()
}

/// For a run that is given no limit: 2 s up to 100 tasks, 16 s for 1,000 and a minute at most, and less for a day so
/// small that its iterations are done sooner. Ten times as long gains little more; docs/methods.md has the figures.
fn own_budget(problem: &Problem, budget: Budget) -> Budget {
    let tasks = problem.free_tasks().count() as u64;
    let seconds = (2.0 * (tasks as f64 / 100.0).powf(0.9)).clamp(2.0, 60.0);
    Budget { time: Some(Duration::from_secs_f64(seconds)), iterations: Some(400 * tasks * tasks + 1_000), ..budget }
}

fn most_priority(problem: &Problem) -> i64 {
    let open = problem.free_tasks().filter(|&task| problem.able(task).next().is_some());
    open.map(|task| i64::from(problem.jobs[task].weight)).chain(problem.shifts.iter().map(|it| it.idle.priority)).sum()
}

/// About one iteration for each task and each technician who can do it, and more on the very largest days.
fn round_cost(problem: &Problem) -> u64 {
    let pairs: u64 = problem.free_tasks().map(|task| problem.able(task).count() as u64).sum();
    pairs * problem.free_tasks().count().max(1_000) as u64 / 1_000
}

/// Offers the incumbent what dives find within `work` or the time, and returns the work done.
fn dive(problem: &Problem, incumbent: &Incumbent<'_>, work: u64, control: &Control<'_, Plan>) -> u64 {
    let Some(network) = Network::new(problem, &|| control.should_stop()) else { return 0 };
    let (round, shifts) = (round_cost(problem).max(1), problem.shifts.len());
    let rounds = (work / round / 3).clamp(15, 40);
    let stage = control.stage(Budget { iterations: Some(rounds), ..control.share(0.6) });
    let mut routes = problem.routes_of(&incumbent.plan());
    let diver = Diver::new(problem, network, &routes, &stage);
    let random = &mut Random::seed_from_u64(control.budget.seed);
    let dived = diver.clone().dive(routes.clone(), &vec![true; shifts], random, control);
    adopt(problem, &mut routes, dived, &vec![true; shifts]);
    incumbent.offer_plan(&problem.plan_of(&routes));

    // A dive of the whole day costs about 15 rounds, and one of a few routes what is added below.
    let (mut done, mut idle) = ((rounds + 15) * round, 0);
    let has_time = control.budget.time.is_some() && control.budget.iterations.is_none();
    let patience = if has_time { 10 * shifts } else { shifts };
    while (has_time || done < work) && idle < patience && !control.should_stop() {
        let tries: Vec<_> = (0..control.budget.threads.max(1))
            .map(|_| {
                let count = random.random_range(REMADE).min(shifts);
                done += 6_000 + 150 * (count * count) as u64;
                (diver.entangled(&routes, count, random), random.random())
            })
            .collect();
        let attempt = |(is_open, seed): &(Vec<bool>, u64)| {
            diver.clone().dive(routes.clone(), is_open, &mut Random::seed_from_u64(*seed), control)
        };
        let results: Vec<_> = tries.par_iter().map(attempt).collect();
        let before = problem.totals_of(&routes).priority;
        for (dived, (is_open, _)) in results.into_iter().zip(&tries) {
            adopt(problem, &mut routes, dived, is_open);
        }
        idle = if problem.totals_of(&routes).priority > before { 0 } else { idle + tries.len() };
        incumbent.offer_plan(&problem.plan_of(&routes));
    }
    done
}

/// Takes the `is_open` shifts' routes from `dived`, unless that loses priority or serves a task twice.
fn adopt(problem: &Problem, routes: &mut Vec<Route>, mut dived: Vec<Route>, is_open: &[bool]) {
    for route in routes.iter().filter(|route| !is_open[route.shift]) {
        dived[route.shift].clone_from(route);
    }
    let mut is_served = vec![false; problem.jobs.len()];
    let is_valid = dived.iter().flat_map(Route::stops).all(|task| !std::mem::replace(&mut is_served[task], true));
    let [old, new] =
        [&*routes, &dived].map(|routes| problem.totals_of(routes)).map(|it| (it.pinned, it.required, it.priority));
    if is_valid && new >= old {
        *routes = dived;
    }
}
