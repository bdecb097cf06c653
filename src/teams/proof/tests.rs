//! The search and its pricing, held to brute force.

use rand::{RngExt, SeedableRng};

use super::{diary::DiaryPicker, *};
use crate::{
    solve::{Board, Budget, Cancel, Choice, Random},
    teams::{Job, Recipe, Teams, Term, testing::*},
};

fn control<P>(iterations: u64) -> Control<'static, P> {
    Control::new(Budget::of_iterations(iterations, 1), Cancel::default())
}

fn proof_of(problem: &Problem) -> Proof<'_> {
    Proof::new(problem, &DualPrices::find(problem, 0.0, 0, &control(0), 1.0)).unwrap()
}

#[test]
fn from_no_plan_every_bound_holds_and_the_last_is_the_best_plans_value() {
    let (mut solvable, mut impossible) = (0, 0);
    for seed in 0..60 {
        let problem = random_problem(seed, 4, 4);
        let (expected, mut proof, mut best) = (brute_force(&problem), proof_of(&problem), Roster::empty(&problem));
        proof.advance(&mut best, &control(u64::MAX), |best, bound| {
            assert!(best.agrees_with_review() && bound >= expected.unwrap_or(f64::NEG_INFINITY) - 1e-7, "seed {seed}");
        });
        if let Some(expected) = expected {
            assert!(best.value.meets(proof.bound()) && (best.value.objective - expected).abs() < 1e-6, "seed {seed}");
            solvable += 1;
        } else {
            assert!(proof.bound().is_infinite() && proof.bound() < 0.0, "seed {seed}");
            impossible += 1;
        }
    }
    assert!(solvable >= 30 && impossible >= 3, "{solvable} and {impossible}");
}

#[test]
fn the_answers_to_any_questions_share_the_best_plan_between_them() {
    for seed in 0..25 {
        let (problem, mut random) = (random_problem(seed, 4, 4), Random::seed_from_u64(seed));
        let (Some(expected), mut proof) = (brute_force(&problem), proof_of(&problem)) else { continue };
        let free = Restrictions::new(&proof.pairs, &[]).unwrap().is_member;
        let pairs = restrictions::Pair::all(free.len()).filter(|&pair| free[pair].is_none() && random.random_bool(0.4));
        let (questions, root): (Vec<_>, _) =
            (pairs.take(3).map(Question::IsMember).collect(), proof.open.pop().unwrap());
        for set in 0..1 << questions.len() {
            let answers = questions.iter().enumerate().map(|(at, &question)| (question, set >> at & 1 == 1)).collect();
            proof.open.push(Branch { start: root.start.clone(), answers, ..root });
        }
        let mut best = Roster::empty(&problem);
        proof.advance(&mut best, &control(u64::MAX), |_, _| {});
        assert!((proof.bound() - expected).abs() < 1e-6, "seed {seed}");
    }
}

#[test]
fn a_picked_diary_is_the_best_of_all_sets_of_jobs() {
    for seed in 0..12 {
        let (problem, mut random) = (random_problem(seed, 2, 11), Random::seed_from_u64(seed));
        let pairs = Pairs::new(&problem);
        let prices: Vec<f64> = pairs.all.iter().map(|_| random.random_range(0.0..6.0)).collect();
        for own in &pairs.of_person {
            let earning = |set: u32| {
                let (mut diary, mut sum) = (Vec::new(), 0.0);
                for (_, &pair) in own.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1) {
                    let distance = problem.fit(pairs.booking(pair), &diary)?;
                    sum += prices[pair] + problem.weights().points(Term::Distance, distance);
                    diary.push(*pairs.booking(pair));
                }
                Some(sum)
            };
            let best = (0..1 << own.len()).filter_map(earning).fold(0.0, f64::max);
            let found = DiaryPicker::default().pick(&pairs, own, &vec![None; prices.len()], &prices);
            assert!((found - best).abs() < 1e-9, "seed {seed}");
        }
    }
}

#[test]
fn a_diary_with_too_many_choices_to_search_is_still_bounded() {
    // Any eight of the first thirty fit in a day, which pays more than the last two, of four hours each.
    let job = |number: usize| Job {
        time_per_day: Some(hours(if number < 30 { 1 } else { 4 })),
        ..job(&format!("J{number}"), "ndt:1x1", 1, 1)
    };
    let problem = problem(period([person("A", "ndt:1")], (0..32).map(job)));
    let (pairs, mut picker) = (Pairs::new(&problem), DiaryPicker::default());
    let prices: Vec<_> =
        (0..32).map(|number| if number < 30 { 2.0 - f64::from(number) / 100.0 } else { 7.0 }).collect();
    assert!(picker.pick(&pairs, &pairs.of_person[0], &[None; 32], &prices) >= prices[..8].iter().sum::<f64>() - 1e-9);
    assert!(picker.looks < 500_000, "{}", picker.looks);
}

#[test]
fn auto_proves_its_plan_for_ten_people_and_fourteen_jobs() {
    for (seed, days) in [(1, 10), (2, 20), (3, 60)] {
        let (problem, control) = (problem(Recipe::new(10, 14, days, seed).period()), control(10_000));
        let plan = Teams::solve(&problem, &Choice::new(&Teams::METHODS[0]), None, &control).unwrap();
        let gap = control.bound().unwrap().objective - problem.review(&plan).objective;
        assert!(control.is_optimal() && gap.abs() < 2e-4, "seed {seed}: {gap}");
    }
}
