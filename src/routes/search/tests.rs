use std::{sync::Mutex, time::Duration};

use rand::SeedableRng;

use super::{anneal, auto, dive::Diver};
use crate::{
    routes::{Goal, Plan, Problem, Routes, Task, columns::Network, generate::Recipe, testing::*},
    solve::{Board, Budget, Cancel, Choice, Control, Progress, Random},
};

fn solved(problem: &Problem, from: Option<&Plan>, budget: Budget) -> Plan {
    anneal(problem, from, &Control::new(budget, Cancel::default())).0
}

#[test]
fn it_finds_what_brute_force_finds_on_tiny_days() {
    for seed in seeds(90) {
        let problem = problem(if seed % 3 == 0 { tiny_day(seed, 5) } else { with_rules(tiny_day(seed, 5), seed) });
        let review = problem.review(&solved(&problem, None, Budget::of_iterations(5000, seed)));
        assert!(review.routes.iter().all(|route| route.violations.is_empty()), "seed {seed}");
        assert_eq!(problem.rank(&review.totals), problem.rank(&brute_force(&problem)), "seed {seed}");
    }
}

#[test]
fn a_day_cut_into_parts_gives_the_same_valid_plan_every_time_and_leaves_out_nothing_that_fits() {
    let problem = problem(Recipe { lunch: true, all_day: 0.3, ..Recipe::new(500, 70, 1) }.day());
    let budget = Budget { threads: 2, ..Budget::of_iterations(1000, 7) };
    let plan = solved(&problem, None, budget);
    assert_eq!(plan, solved(&problem, None, budget));
    let (review, routes) = (problem.review(&plan), problem.routes_of(&plan));
    assert_eq!(review.violations, []);
    assert!(!review.unassigned.is_empty());
    for task in review.unassigned {
        assert!(problem.able(task).all(|shift_id| routes[shift_id].fits(&problem, task).next().is_none()));
    }
}

#[test]
fn every_plan_reported_is_valid_and_better_than_the_last() {
    let problem = problem(Recipe::new(120, 20, 2).day());
    let ranks = Mutex::new(Vec::new());
    let listener = |_, progress| {
        let Progress::Plan { plan, objective } = progress else { return };
        let review = problem.review(&plan);
        assert_eq!(review.violations, []);
        assert!((problem.objective(&review.totals) - objective).abs() < 1e-9);
        ranks.lock().unwrap().push(problem.rank(&review.totals));
    };
    let budget = Budget { threads: 2, ..Budget::of_iterations(3000, 1) };
    anneal(&problem, None, &Control::new(budget, Cancel::default()).reporting_to(&listener));
    let ranks = ranks.into_inner().unwrap();
    assert!(ranks.len() > 3 && ranks.is_sorted_by(|a, b| a < b), "{ranks:?}");
}

#[test]
fn a_limit_that_runs_out_at_any_point_still_gives_a_valid_plan() {
    let problem = problem(Recipe::new(12, 3, 1).day());
    let from = solved(&problem, None, Budget::of_iterations(50, 1));
    for micros in (0..6000).step_by(40) {
        let budget = Budget::of_time(Duration::from_micros(micros));
        assert_eq!(problem.review(&solved(&problem, Some(&from), budget)).violations, []);
    }
}

#[test]
fn with_no_limit_it_stops_by_itself() {
    let problem = problem(tiny_day(3, 5));
    let plan = auto(&problem, None, &Control::new(Budget::default(), Cancel::default()));
    assert_eq!(problem.rank(&problem.review(&plan).totals), problem.rank(&brute_force(&problem)));
}

#[test]
fn a_re_plan_moves_a_task_only_for_more_priority_than_its_stability() {
    // A alone can do the new task, and only if T1 goes to B.
    let urgent = Task { priority: 2, allowed: Some([crate::routes::TechId::new(0)].into()), ..job("T2", 400) };
    let mut day = day([worker("A"), worker("B")], [Task { priority: 5, ..job("T1", 400) }, urgent]);
    (day.settings.now, day.settings.goal) = (Some(clock("7:00")), Goal::Travel);
    for (stability, expected) in [(1.5, plan(&[&[1], &[0]])), (2.5, plan(&[&[0], &[]]))] {
        day.settings.stability = stability;
        let from = plan(&[&[0], &[]]);
        assert_eq!(solved(&problem(day.clone()), Some(&from), Budget::of_iterations(500, 1)), expected);
    }
}

#[test]
fn a_route_too_long_for_its_travel_times_to_be_kept_is_searched_all_the_same() {
    let place = |number: i32| at(f64::from(number % 50) / 100.0, f64::from(number / 50) / 100.0);
    let tasks = (0..2100).map(|number| Task { place: place(number), ..job(&format!("T{number}"), 0) });
    let problem = problem(day([worker("A")], tasks));
    let from = Plan { routes: vec![problem.day.task_ids().collect()] };
    let review = problem.review(&solved(&problem, Some(&from), Budget::of_iterations(20, 1)));
    assert_eq!((review.totals.served, review.violations), (2100, vec![]));
}

#[test]
fn dives_keep_every_rule_and_pin_and_report_only_better_plans() {
    let mut day = Recipe { lunch: true, ..Recipe::new(60, 8, 2) }.day();
    let first = anneal(&problem(day.clone()), None, &control(0)).0;
    for (slot, task) in first.stops().step_by(9) {
        day.tasks[task].pinned_to = Some(day.technician_of(slot.shift));
    }
    day.technicians[1].locked = Some(first.routes[1].clone());
    let (problem, last) = (problem(day), Mutex::new(None));
    let listener = |_, progress| {
        if let Progress::Plan { plan, .. } = progress {
            let review = problem.review(&plan);
            assert_eq!(review.violations, []);
            let rank = problem.rank(&review.totals);
            assert!(last.lock().unwrap().replace(rank) < Some(rank));
        }
    };
    let plan = auto(&problem, Some(&first), &control(20_000).reporting_to(&listener));
    let totals = problem.review(&plan).totals;
    assert_eq!(Some(problem.rank(&totals)), *last.lock().unwrap());
    assert!(totals.priority > problem.review(&first).totals.priority);
}

#[test]
fn one_dive_comes_near_the_bound() {
    let problem = problem(Recipe::new(80, 12, 3).day());
    let (network, control) = (Network::new(&problem, &|| false).unwrap(), control(30));
    let hasty = problem.routes_of(&anneal(&problem, None, &crate::routes::testing::control(0)).0);
    let diver = Diver::new(&problem, network, &hasty, &control);
    let routes = diver.dive(hasty, &[true; 12], &mut Random::seed_from_u64(1), &control);
    let assessment = Routes::assess(&problem, &problem.plan_of(&routes));
    Routes::bound(&problem, &Choice::new(&Routes::BOUNDS[0]), None, &control).unwrap();
    assert!(assessment.violations.is_empty() && assessment.objective > 0.98 * control.bound().unwrap().objective);
}

#[test]
fn a_high_fixed_cost_gives_the_fewest_routes() {
    // Four shifts hold these exactly, which placing them one by one does not find.
    let lengths = [300, 240, 290, 140, 110, 280, 130, 130, 200, 190, 150];
    let tasks = lengths.iter().zip(0..).map(|(&minutes, number)| job(&format!("T{number}"), minutes));
    let mut day = day((0..30).map(|number| worker(&format!("K{number}"))), tasks);
    day.settings.goal = Goal::Cost;
    day.settings.quantities.set(&crate::routes::rules::COST_FIXED, Some(100.0));
    let plan = solved(&problem(day), None, Budget::of_iterations(3000, 1));
    assert_eq!((plan.stops().count(), plan.routes.iter().filter(|route| !route.is_empty()).count()), (11, 4));
}

#[test]
fn among_very_many_shifts_the_plan_is_valid_and_serves_all_that_fits() {
    let tasks = (0..400).map(|number| Task {
        place: at(f64::from(number % 20), f64::from(number / 20)),
        ..job(&format!("T{number}"), 200)
    });
    let mut day = day((0..320).map(|number| worker(&format!("K{number}"))), tasks);
    day.settings.goal = Goal::Travel;
    let problem = problem(day);
    let review = problem.review(&solved(&problem, None, Budget { threads: 2, ..Budget::of_iterations(100, 1) }));
    assert_eq!((review.totals.served, review.violations), (400, vec![]));
}
