//! `fieldboard bound`.

use std::time::{Duration, Instant};

use clap::Args;

use super::{
    Failure,
    input::Input,
    outcome::Outcome,
    search::{Search, run_search},
};
use crate::{
    files::{BoardFiles, Project, with_project},
    solve::{Budget, Choice},
};

/// The most that is spent on a plan for the bound to start from and be compared with.
const PLANNING: Duration = Duration::from_secs(1);

#[derive(Args)]
#[group(skip)]
pub(super) struct Arguments {
    #[command(flatten)]
    search: Search,
    /// Print one JSON object, and nothing else, on standard output
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let started = Instant::now();
    with_project!(arguments.input.load()?, project => bound(&project, arguments, started))
}

fn bound<B: BoardFiles>(project: &Project<B>, arguments: &Arguments, started: Instant) -> Result<(), Failure> {
    let choice = arguments.search.choice(B::BOUNDS)?;
    let prepared = arguments.input.prepare(project, None)?;
    let (problem, budget) = (&prepared.problem, arguments.search.budget());
    let found = run_search(budget, started, |control| {
        let time = budget.time.map_or(PLANNING, |time| PLANNING.min(time / 10));
        let planning = control.stage(Budget { time: Some(time), iterations: None, ..budget });
        let plan = B::solve(problem, &Choice::new(&B::METHODS[0]), prepared.plan.as_ref(), &planning)?;
        B::bound(problem, &choice, Some(&plan), control).map(|()| plan)
    })?;
    let assessment = B::assess(problem, &found.result);
    let is_met = found.bound.is_some_and(|bound| B::is_best(problem, &found.result, bound));
    let is_optimal = is_met && assessment.violations.is_empty();
    if found.bound.is_none() {
        super::terminal::tell("warning", "no bound was proven in the time given");
    }
    let method = Some(choice.method.name);
    Outcome {
        board: B::NAME,
        method,
        assessment,
        particulars: B::particulars(problem, &found.result),
        time: started.elapsed(),
        bound: found.bound,
        is_optimal,
        changes: None,
    }
    .print(arguments.json)
}
