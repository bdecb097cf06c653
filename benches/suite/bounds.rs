//! Gaps and proofs on the days that the user names, such as the instances of Damm, Resende and Ronconi.

use std::{
    collections::BTreeMap,
    time::{Duration, Instant},
};

use super::Outcome;
use crate::{
    routes::{Plan, Problem, Routes},
    solve::{Board, Budget, Cancel, Choice, Control},
};

const USAGE: &str = "expected: METHOD SECONDS [BOUND SECONDS] INPUT..., as in: auto 2 columns 8 FTSP_*_8_*.txt";

/// A method and its time limit.
type Step = (Choice, Duration);

struct Measured {
    objective: f64,
    /// In percent of the bound.
    gap: f64,
    is_proven: bool,
    seconds: f64,
}

pub(super) fn run(arguments: &[String]) -> Outcome {
    let time = |text: &String| Duration::try_from_secs_f64(text.parse().ok()?).ok();
    let [method, seconds, rest @ ..] = arguments else { return Err(USAGE.into()) };
    let method = (Choice::named(Routes::METHODS, method)?, time(seconds).ok_or(USAGE)?);
    let (bound, inputs) = match rest.get(1).and_then(time) {
        Some(time) => (Some((Choice::named(Routes::BOUNDS, &rest[0])?, time)), &rest[2..]),
        None => (None, rest),
    };
    let mut sizes: BTreeMap<_, Vec<Measured>> = BTreeMap::new();
    for input in inputs {
        let problem = super::load_day(input)?;
        let measured = measure(&problem, &method, bound.as_ref())?;
        let Measured { objective, gap, is_proven, seconds } = measured;
        let proven = if is_proven { ", proven" } else { "" };
        println!("{input}: objective {objective:.4}, gap {gap:.3}%, {seconds:.2} s{proven}");
        sizes.entry((problem.jobs.len(), problem.shifts.len())).or_default().push(measured);
    }
    println!("| size | days | proven | mean objective | mean gap, % | worst gap, % | mean s | worst s |");
    for ((tasks, technicians), all) in sizes {
        let mean = |of: fn(&Measured) -> f64| all.iter().map(of).sum::<f64>() / all.len() as f64;
        let worst = |of: fn(&Measured) -> f64| all.iter().map(of).fold(0.0, f64::max);
        println!(
            "| {tasks}x{technicians} | {} | {} | {:.2} | {:.2} | {:.2} | {:.2} | {:.2} |",
            all.len(),
            all.iter().filter(|it| it.is_proven).count(),
            mean(|it| it.objective),
            mean(|it| it.gap),
            worst(|it| it.gap),
            mean(|it| it.seconds),
            worst(|it| it.seconds),
        );
    }
    super::print_peak_memory();
    Ok(())
}

fn measure(problem: &Problem, method: &Step, bound: Option<&Step>) -> Result<Measured, Box<dyn std::error::Error>> {
    let began = Instant::now();
    let start = |time| Control::<Plan>::new(Budget::of_time(time), Cancel::default());
    let mut control = start(method.1);
    let plan = Routes::solve(problem, &method.0, None, &control)?;
    if let Some((choice, time)) = bound {
        control = start(*time);
        Routes::bound(problem, choice, Some(&plan), &control)?;
    }
    let (seconds, assessment) = (began.elapsed().as_secs_f64(), Routes::assess(problem, &plan));
    let (objective, bound) = (assessment.objective, control.bound().ok_or("the method gave no bound")?);
    if !assessment.violations.is_empty() || bound.objective < objective {
        return Err(format!("the bound is {} and the plan {assessment:?}", bound.objective).into());
    }
    let is_proven = control.is_optimal() || Routes::is_best(problem, &plan, bound);
    Ok(Measured { objective, gap: 100.0 * (1.0 - objective / bound.objective), is_proven, seconds })
}
