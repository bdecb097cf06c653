//! The `teams` benchmarks.
//!
//! - `large`: the first plan, the memory and the questions that the window asks, with 1,000 people and 2,000 jobs.
//! - `gaps [INPUT...]`: `auto` in 1 s and `grasp-vnd` in 10 s against a bound, on these inputs or on made-up tight ones.

use std::{
    sync::{Arc, OnceLock},
    time::{Duration, Instant},
};

use super::{Outcome, measure, print_peak_memory};
use crate::{
    files::{AnyProject, Options, load},
    solve::{Board, Budget, Cancel, Choice, Control, Progress},
    teams::{JobId, MoveEvaluator, Period, Problem, Recipe, Teams},
};

pub(super) fn run(arguments: &[String]) -> Outcome {
    match arguments.split_first() {
        Some((name, [])) if name == "large" => large(),
        Some((name, [])) if name == "gaps" => {
            [(30, 50), (50, 100), (100, 200)].into_iter().try_for_each(|(people, jobs)| {
                gaps(&format!("{people}x{jobs}"), Recipe::new(people, jobs, 20, 1).period().into())
            })
        }
        Some((name, inputs)) if name == "gaps" => inputs.iter().try_for_each(|input| {
            let AnyProject::Teams(project) = load(&[input.into()], &Options::default())?.project else {
                return Err(format!("{input} is not for the Teams board").into());
            };
            gaps(input, project.scenario().data.clone())
        }),
        _ => Err("expected `large`, or `gaps` and any inputs".into()),
    }
}

fn gaps(name: &str, period: Arc<Period>) -> Outcome {
    let problem = Problem::new(period);
    let mut bound = f64::INFINITY;
    for (method, seconds) in [("auto", 1), ("grasp-vnd", 10)] {
        let control = Control::new(Budget::of_time(Duration::from_secs(seconds)), Cancel::default());
        let review = problem.review(&Teams::solve(&problem, &Choice::named(Teams::METHODS, method)?, None, &control)?);
        bound = control.bound().map_or(bound, |found| found.objective.min(bound));
        let (objective, served, gap) = (review.objective, review.served, 100.0 * (1.0 - review.objective / bound));
        println!("{name}, {method} in {seconds} s: {objective:.1}, {served} staffed, {gap:.2}% below {bound:.1}");
    }
    Ok(())
}

fn large() -> Outcome {
    let (period, began) = (Arc::new(Recipe::new(1_000, 2_000, 20, 1).period()), Instant::now());
    let (problem, first) = (Problem::new(period.clone()), OnceLock::new());
    let listener = |elapsed, progress| {
        if let Progress::Plan { objective, .. } = progress {
            first.get_or_init(|| (elapsed, objective));
        }
    };
    let control = Control::new(Budget::of_time(Duration::from_secs(5)), Cancel::default());
    let control = control.since(began).reporting_to(&listener);
    let plan = Teams::solve(&problem, &Choice::new(&Teams::METHODS[0]), None, &control)?;
    let (review, (elapsed, objective)) = (problem.review(&plan), first.get().ok_or("no plan was reported")?);
    println!("first plan: {objective:.0} after {elapsed:.2?}");
    let bound = control.bound().map_or(f64::INFINITY, |bound| bound.objective);
    println!(
        "last plan: {:.0} after {:.2?}, {} staffed, bound {bound:.0}",
        review.objective,
        began.elapsed(),
        review.served
    );
    print_peak_memory();

    let evaluator = MoveEvaluator { problem: &problem, plan: &plan, review: &review };
    let staffed: Vec<JobId> = period.job_ids().filter(|&job| !plan.teams[job].is_empty()).collect();
    measure("an edit", 20, |_| Problem::new(period.clone()).review(&plan));
    measure("candidates for a seat", 20, |run| evaluator.candidates(staffed[run], plan.teams[staffed[run]][0].person));
    measure("a reason", review.unstaffed.len(), |run| evaluator.reason(review.unstaffed[run]));
    measure("the smallest shift", review.unstaffed.len(), |run| evaluator.smallest_shift(review.unstaffed[run]));
    Ok(())
}
