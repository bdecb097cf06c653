use std::sync::{
    Mutex,
    atomic::{AtomicUsize, Ordering},
};

use rand::{RngExt, SeedableRng};

use super::*;
use crate::{
    routes::{
        Break, Day, Goal, Route, Routes, ShiftId, Task, TechId, Technician, Totals,
        columns::{ColumnGeneration, LinearObjective, Network, NgSets, Pricer, PricingProblem},
        cost::Rank,
        generate::Recipe,
        search,
        testing::*,
    },
    solve::{Board, Bound, Budget, Cancel, Random, lp::Format},
    time::Seconds,
};

/// A tiny day that on some seeds also has twins, odd seconds, uneven priorities, a locked route or a past.
pub(super) fn varied_problem(seed: u64, most_tasks: usize) -> Problem {
    let random = &mut Random::seed_from_u64(!seed);
    let mut day = tiny_day(seed, most_tasks);
    if random.random_bool(0.25) {
        let first = day.technicians[0].clone();
        day.technicians.iter_mut().for_each(|twin| *twin = Technician { id: twin.id.clone(), ..first.clone() });
    }
    let (least, has_odd_seconds) = ([0, 0, 1, 7, 900_000][random.random_range(0..5)], random.random_bool(0.3));
    for task in &mut day.tasks {
        task.priority += least;
        task.duration += Seconds(if has_odd_seconds { random.random_range(0..90) } else { 0 });
    }
    let morning = problem(day);
    let plan = || search::anneal(&morning, None, &control(20)).0;
    match random.random_range(0..8) {
        0 => morning.changed(|day| day.technicians[0].locked = Some(plan().routes.swap_remove(0))),
        1 | 2 => problem(morning.day_at(&plan(), Some(clock("8:00") + Seconds(random.random_range(0..12_000))))),
        _ => morning,
    }
}

/// The best objective and the most priority of any plan that keeps the most pins.
fn optima(problem: &Problem) -> (f64, u64) {
    let scaled = |it: &Totals| it.priority * problem.shift_seconds + it.free * i64::from(problem.least_weight);
    let best = brute_force_by(problem, |totals| Rank {
        pinned: totals.pinned,
        merit: scaled(totals).into(),
        ..Rank::default()
    });
    let most = brute_force_by(problem, |totals| Rank {
        pinned: totals.pinned,
        merit: totals.priority.into(),
        ..Rank::default()
    });
    (problem.objective(&best), most.priority as u64)
}

/// Runs `work`, cancelling it after `reports` bounds, and checks every bound that it reports.
fn checked<T>(
    (objective, priority): (f64, u64),
    reports: usize,
    what: &str,
    work: impl FnOnce(&Control<'_, Plan>) -> T,
) -> (T, Bound, bool) {
    let (cancel, count, last) = (Cancel::default(), AtomicUsize::new(0), Mutex::new(f64::INFINITY));
    let listener = |_, progress| {
        if let Progress::Bound(bound) = progress {
            assert!(bound.objective >= objective - 1e-12 * objective.abs(), "{what}: {bound:?} is below {objective}");
            assert!(bound.priority >= Some(priority), "{what}: {bound:?} is below priority {priority}");
            assert!(bound.objective <= std::mem::replace(&mut last.lock().unwrap(), bound.objective), "{what}");
            if count.fetch_add(1, Ordering::Relaxed) + 1 >= reports {
                cancel.cancel();
            }
        }
    };
    let control = Control::new(Budget::of_iterations(2_000, 1), cancel.clone()).reporting_to(&listener);
    (work(&control), control.bound().unwrap(), control.is_optimal())
}

fn but_travel(rank: Rank) -> Rank {
    Rank { savings: [rank.savings[0], rank.savings[1], 0, 0], ..rank }
}

fn bound_by(method: &'static Method, problem: &Problem, reports: usize, what: &str) -> Bound {
    let work = |control: &Control<'_, Plan>| bound(problem, &Choice::new(method), None, control).unwrap();
    checked(optima(problem), reports, what, work).1
}

#[test]
fn columns_is_never_below_the_optimum_and_ends_on_it() {
    for seed in seeds(250) {
        let (problem, what) = (varied_problem(seed, 5), format!("seed {seed}"));
        let bound = bound_by(&COLUMNS, &problem, usize::MAX, &what);
        if problem.jobs.iter().all(|job| !job.is_pinned) {
            assert!((bound.objective - optima(&problem).0).abs() < 1e-9, "{what}");
        }
        if seed % 3 == 0 {
            bound_by(&COLUMNS, &problem, 1 + seed as usize % 4, &what);
        }
    }
}

/// With no good plan in hand, nothing can hide a bound that is too low.
#[test]
fn prices_alone_bound_every_objective_and_close_on_the_optimum() {
    for seed in seeds(300) {
        let problem = &varied_problem(seed + 1_000, 5);
        let (network, best) = (&Network::new(problem, &|| false).unwrap(), brute_force(problem));
        let (objective, mut routes) = (&LinearObjective::ranking(problem, &best), Route::all_empty(problem));
        let check = |bound: f64| assert!(bound >= objective.of(&best), "seed {seed}: {bound} for {best:?}");
        let rounds = control([1, 3, 200][seed as usize % 3]);
        let certificate =
            &ColumnGeneration::new(problem, network).converge(objective, &routes, &rounds, check).unwrap();
        let control = &control(2_000);
        let closing = closing::GapClosing { problem, network, objective, certificate, control };
        assert!(closing.close(&mut routes, closing::WorkLimit::new(0, control), |improvement| {
            if let closing::Improvement::Bound(bound) = improvement {
                check(bound);
            }
        }));
        assert_eq!(problem.rank(&problem.totals_of(&routes)), problem.rank(&best), "seed {seed}");
    }
}

#[test]
fn the_published_models_are_never_below_the_optimum() {
    for seed in seeds(150) {
        for method in [&MODEL_1, &MODEL_2] {
            let reports = if seed % 5 == 0 { 2 } else { usize::MAX };
            bound_by(method, &varied_problem(seed, 5), reports, &format!("{}, seed {seed}", method.name));
        }
    }
}

#[test]
fn exact_finds_the_best_plan_and_claims_so_only_when_it_has() {
    for seed in seeds(200) {
        let (problem, what) = (varied_problem(seed + 2_000, 5), format!("seed {seed}"));
        let reports = if seed % 4 == 0 { 1 + seed as usize / 4 % 3 } else { usize::MAX };
        let work = |control: &Control<'_, Plan>| solve(&problem, false, &Choice::new(&EXACT), None, control).unwrap();
        let (plan, _, is_optimal) = checked(optima(&problem), reports, &what, work);
        assert!(is_optimal || reports != usize::MAX, "{what}");
        assert!(
            problem.routes_of(&plan).iter().all(Route::is_feasible)
                && problem.plan_of(&problem.routes_of(&plan)) == plan
        );
        if is_optimal {
            assert_eq!(problem.rank(&problem.review(&plan).totals), problem.rank(&brute_force(&problem)), "{what}");
        }
    }
}

#[test]
fn the_arc_model_has_the_same_optimum_as_brute_force() {
    for seed in seeds(80) {
        let (problem, what) = (varied_problem(seed, 4), format!("seed {seed}"));
        let work = |control: &Control<'_, Plan>| solve(&problem, false, &Choice::new(&MILP), None, control).unwrap();
        let (plan, bound, is_optimal) = checked(optima(&problem), usize::MAX, &what, work);
        let (review, best) = (problem.review(&plan), brute_force(&problem));
        assert_eq!(review.totals.pinned, best.pinned, "{what}");
        if review.violations.is_empty() {
            assert!((bound.objective - optima(&problem).0).abs() < 1e-5 + 1e-7 * bound.objective, "{what}: {bound:?}");
        }
        assert!(!is_optimal || but_travel(problem.rank(&review.totals)) == but_travel(problem.rank(&best)), "{what}");
    }
}

/// The break fits only at the stop on the way, so the far task is feasible only in company.
fn day_with_a_needed_stop() -> Day {
    let breaks = vec![Break { length: Seconds::from_minutes(30), window: span("9:00-9:30") }];
    let far = Task { priority: 9, place: at(120.0, 0.0), windows: vec![span("10:00-10:45")], ..job("far", 10) };
    day([Technician { breaks, ..worker("A") }], [Task { place: at(60.0, 0.0), ..job("way", 0) }, far])
}

#[test]
fn a_task_that_fits_only_in_company_is_counted_by_every_bound() {
    let problem = problem(day_with_a_needed_stop());
    assert!(!Route::new(&problem, ShiftId::new(0), &[crate::routes::TaskId::new(1)]).is_feasible());
    for method in BOUNDS {
        assert_eq!(bound_by(method, &problem, usize::MAX, method.name).priority, Some(10));
    }
}

#[test]
fn the_second_model_sees_a_clash_of_three_that_the_first_does_not() {
    let task = |id| Task { windows: vec![span("8:00-10:00")], ..job(id, 50) };
    let long = Task { priority: 1, windows: vec![span("8:00-17:00")], ..job("long", 500) };
    let problem = problem(day([worker("A")], [task("T1"), task("T2"), task("T3"), long]));
    let priority = |method| bound_by(method, &problem, usize::MAX, "").priority;
    assert_eq!([&MODEL_1, &MODEL_2].map(priority), [Some(3), Some(2)]);
}

#[test]
fn meeting_the_bound_is_not_the_best_while_the_ranking_asks_for_more() {
    let mut day = day([worker("A")], [job("T1", 60), Task { priority: 0, ..job("T2", 60) }]);
    let is_best = |day: &Day| {
        let problem = problem(day.clone());
        let (bound, plan) = (bound_by(&COLUMNS, &problem, usize::MAX, ""), plan(&[&[0]]));
        assert!((Routes::assess(&problem, &plan).objective - bound.objective).abs() < 1e-12);
        Routes::is_best(&problem, &plan, bound)
    };
    assert!(!is_best(&day));
    day.tasks.pop();
    assert!(is_best(&day));
    day.settings.goal = Goal::Travel;
    assert!(!is_best(&day));
}

/// Tiny days never fill a beam, so these compare the narrowest search with a list of every route.
#[test]
fn a_narrow_search_never_bounds_below_a_real_route() {
    for seed in seeds(6) {
        let mut day = Recipe { lunch: seed % 2 == 0, all_day: 0.3, ..Recipe::new(45, 1, seed + 1) }.day();
        day.technicians[0].shift = span("9:00-13:30");
        day.tasks.iter_mut().for_each(|task| (task.allowed, task.skills) = (None, Vec::new()));
        let (problem, random) = (&problem(day), &mut Random::seed_from_u64(seed));
        let (network, objective) =
            (&Network::new(problem, &|| false).unwrap(), &LinearObjective::objective(problem, false));
        let profits: Vec<f64> = problem.jobs.iter().map(|_| random.random_range(-1.0..3.0)).collect();
        let (mut best, mut routes) = (0.0_f64, Route::all_empty(problem));
        while let Some(route) = routes.pop() {
            let gained: f64 = route.stops().map(|task| profits[task]).sum();
            best = best.max(gained + objective.per_free * route.totals(problem).free as f64);
            for task in problem.free_tasks().filter(|&task| route.stops().all(|stop| stop != task)) {
                if route.fit(problem, task, route.len()).is_some() {
                    routes.push(Route::new(problem, route.shift, &[route.whole(problem), vec![task]].concat()));
                }
            }
        }
        let pricing = PricingProblem::new(problem, network, &network.groups[0], objective, &profits);
        for width in [1, 2, 64] {
            let ng_sets = NgSets::of_neighbours(network);
            let quote = Pricer::default().price(&pricing, &ng_sets, 0.0, width, &|| false);
            assert!(best > 1.0 && quote.ceiling >= best - 1e-9, "seed {seed}: {} is below {best}", quote.ceiling);
        }
    }
}

#[test]
fn a_day_too_large_to_close_gets_a_bound_near_its_plan() {
    let problem = problem(Recipe::new(150, 20, 1).day());
    let control = control(60);
    bound(&problem, &Choice::new(&COLUMNS), None, &control).unwrap();
    let objective =
        Routes::assess(&problem, &search::anneal(&problem, None, &crate::routes::testing::control(3_000)).0).objective;
    assert!((objective..1.05 * objective).contains(&control.bound().unwrap().objective), "{:?}", control.bound());
}

#[test]
fn a_rule_that_the_models_lack_is_refused_by_name_by_their_methods_and_relaxed_in_their_bounds() {
    let (mut refused, mut bounded, mut solved) = (0, 0, 0);
    for seed in seeds(120) {
        let (problem, what) = (problem(with_rules(tiny_day(seed, 5), seed)), format!("seed {seed}"));
        let result = Routes::solve(&problem, &Choice::new(&EXACT), None, &control(2_000));
        if let Some(rules) = HONOURS.lacking(&problem.rules()) {
            assert!(result.unwrap_err().to_string().contains(&format!("exact cannot honour {rules}")), "{what}");
            refused += 1;
        } else {
            let rank = problem.rank(&problem.review(&result.unwrap()).totals);
            assert_eq!(rank, problem.rank(&brute_force(&problem)), "{what}");
            solved += 1;
        }
        if problem.jobs.iter().all(|job| !job.is_pinned) && Relaxed::of(&problem).is_ok() {
            bound_by(&BOUNDS[seed as usize % BOUNDS.len()], &problem, usize::MAX, &what);
            bounded += 1;
        }
    }
    assert!(refused > 40 && bounded > 40 && solved > 10, "{refused}, {bounded}, {solved}");
}

#[test]
fn nothing_is_proven_around_a_forced_route() {
    let forced = Task { skills: vec![skill("gas", 1)], pinned_to: Some(TechId::new(0)), ..job("T1", 30) };
    let (problem, control) = (problem(day([worker("A"), worker("B")], [forced, job("T2", 30)])), control(100));
    let found = Routes::solve(&problem, &Choice::new(&EXACT), Some(&plan(&[&[0], &[]])), &control).unwrap();
    assert_eq!((found, control.bound(), control.is_optimal()), (plan(&[&[0], &[1]]), None, false));
}

#[test]
fn a_written_model_numbers_its_variables_and_holds_no_text_of_the_user() {
    let problem = problem(day_with_a_needed_stop());
    for format in [Format::Lp, Format::Mps] {
        let text = model(&problem).unwrap().write(format);
        assert!(text.contains("x_1_2_1") && text.contains("rest_at_1_1") && !text.contains("far"), "{text}");
    }
}
