//! The methods and bounds, held to brute force and to a full review.

use crate::{
    solve::{Board, Budget, Cancel, Choice, Control, SolveError, rounded},
    teams::{Job, MoveEvaluator, Obstacle, Period, PersonId, Plan, Problem, Recipe, Teams, testing::*},
};

const HEURISTICS: [(&str, u64); 3] = [("auto", 400), ("grasp", 3), ("grasp-vnd", 3)];

fn unlimited() -> Control<'static, Plan> {
    Control::new(Budget { threads: 1, ..Budget::default() }, Cancel::default())
}

fn choice(method: &str) -> Choice {
    Choice::named(Teams::METHODS, method).unwrap()
}

fn assert_reaches(problem: &Problem, plan: &Plan, best: f64, seed: u64) {
    let review = problem.review(plan);
    assert_eq!(review.violations, [], "seed {seed}");
    assert!((review.objective - best).abs() < 1e-6, "seed {seed}: {} against {best}", review.objective);
}

#[test]
fn auto_milp_and_the_bounds_agree_with_brute_force_on_tiny_periods() {
    let (mut solvable, mut impossible) = (0, 0);
    for seed in 0..60 {
        let (problem, control) = (random_problem(seed, 4, 4), unlimited());
        let exact = Teams::solve(&problem, &choice("milp"), None, &control);
        let Some(best) = brute_force(&problem) else {
            assert!(matches!(exact, Err(SolveError::NoPlan(_))), "seed {seed}");
            let bounded = Teams::bound(&problem, &Choice::new(&Teams::BOUNDS[0]), None, &unlimited());
            assert!(matches!(bounded, Err(SolveError::NoPlan(_))), "seed {seed}");
            impossible += 1;
            continue;
        };
        solvable += 1;
        assert_reaches(&problem, &exact.unwrap(), best, seed);
        assert!(control.is_optimal() && (control.bound().unwrap().objective - best).abs() < 1e-3, "seed {seed}");

        let control = Control::new(Budget::of_iterations(600, seed), Cancel::default());
        assert_reaches(&problem, &Teams::solve(&problem, &choice("auto"), None, &control).unwrap(), best, seed);
        assert!(control.bound().unwrap().objective >= rounded(best - 1e-9), "seed {seed}");

        let control = unlimited();
        Teams::bound(&problem, &Choice::new(&Teams::BOUNDS[0]), None, &control).unwrap();
        assert!((control.bound().unwrap().objective - best).abs() < 1e-3, "seed {seed}");
    }
    assert!(solvable >= 30 && impossible >= 3, "{solvable} and {impossible}");
}

#[test]
fn every_plan_reported_has_the_value_of_a_full_review_and_breaks_only_pins() {
    for seed in 0..8 {
        let problem = random_problem(seed, 8, 14);
        let check = |_, progress| {
            if let crate::solve::Progress::Plan { plan, objective } = progress {
                let review = problem.review(&plan);
                assert!((review.objective - objective).abs() < 1e-6, "seed {seed}");
                assert!(
                    review.violations.iter().all(|violation| review.unstaffed.contains(&violation.job)),
                    "seed {seed}"
                );
            }
        };
        for (method, iterations) in HEURISTICS {
            let control = Control::new(Budget::of_iterations(iterations, seed), Cancel::default()).reporting_to(&check);
            Teams::solve(&problem, &choice(method), None, &control).unwrap();
        }
    }
}

#[test]
fn no_method_makes_a_valid_plan_worse_and_each_mends_a_broken_one() {
    let problem = problem(Recipe::new(12, 20, 15, 3).period());
    let good = solved(&problem, "auto", 1_500, None);
    let everyone_everywhere = Plan { teams: vec![team(&[(0, "welding"), (1, "safety")]); 20] };
    for method in ["auto", "grasp", "grasp-vnd", "milp"] {
        assert!(!Teams::is_better(&problem, &good, &solved(&problem, method, 1, Some(&good))), "{method}");
        assert_eq!(problem.review(&solved(&problem, method, 1, Some(&everyone_everywhere))).violations, [], "{method}");
    }
}

#[test]
fn auto_leaves_no_job_that_free_people_could_staff_and_beats_grasp_when_they_are_scarce() {
    let problem = problem(Recipe::new(15, 30, 12, 5).period());
    let plan = solved(&problem, "auto", 1_000, None);
    let review = problem.review(&plan);
    let evaluator = MoveEvaluator { problem: &problem, plan: &plan, review: &review };
    assert!(!review.unstaffed.is_empty());
    assert!(review.unstaffed.iter().all(|&job| evaluator.obstacles(job) != [Obstacle::Nothing]));
    assert!(Teams::is_better(&problem, &plan, &solved(&problem, "grasp-vnd", 5, None)));
}

#[test]
fn a_seed_and_a_thread_count_give_the_same_plan_every_time() {
    let problem = problem(Recipe::new(10, 18, 12, 2).period());
    for (method, iterations) in HEURISTICS {
        let run = || {
            let control =
                Control::new(Budget { threads: 2, ..Budget::of_iterations(iterations, 7) }, Cancel::default());
            Teams::solve(&problem, &choice(method), None, &control).unwrap()
        };
        assert_eq!(run(), run(), "{method}");
    }
}

#[test]
fn every_method_keeps_pins_that_cost_it_points() {
    let people = [person("A", "ndt:5"), person("B", "ndt:1")];
    let rich = Job { weight: 9.0, ..job("Rich", "ndt:1x2", 1, 5) };
    let poor = Job { pinned_to: vec![PersonId::new(0)], ..job("Poor", "ndt:1x1", 2, 3) };
    let problem = problem(period(people, [rich, poor]));
    for method in Teams::METHODS {
        assert_eq!(solved(&problem, method.name, 50, None), plan(&[&[], &[(0, "ndt")]]), "{}", method.name);
    }
}

#[test]
fn a_period_with_no_people_or_no_jobs_is_solved_by_every_method() {
    for period in [Period::default(), period([person("A", "ndt:1")], []), period([], [job("J", "ndt:1x1", 1, 2)])] {
        let problem = problem(period);
        for method in Teams::METHODS {
            let found = Teams::solve(&problem, &Choice::new(method), None, &unlimited());
            assert_eq!(found, Ok(Plan::blank(&problem.period)), "{}", method.name);
        }
    }
}
