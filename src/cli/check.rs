//! `fieldboard check`.

use std::{path::PathBuf, time::Instant};

use clap::Args;

use super::{Failure, input::Input, outcome::Outcome, output::Output};
use crate::files::{BoardFiles, Fit, Project, read::extension, with_project};

#[derive(Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// The plan to check; a project's own plan needs none
    #[arg(long, value_name = "PLAN.csv")]
    plan: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    input: Input,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let started = Instant::now();
    with_project!(arguments.input.load()?, project => check(&project, arguments, started))
}

fn check<B: BoardFiles>(project: &Project<B>, arguments: &Arguments, started: Instant) -> Result<(), Failure> {
    let Arguments { plan, output, input } = arguments;
    output.check(project, &input.all_paths())?;
    let prepared = input.prepare(project, plan.as_deref().map(|path| (path, Fit::Exact)))?;
    let is_project = matches!(&input.paths[..], [path] if extension(path) == "ron");
    let blank = is_project.then(|| B::blank_plan(&prepared.data));
    let plan = prepared.plan.as_ref().or(blank.as_ref());
    let plan = plan.ok_or_else(|| Failure::Other("the input has no plan; name one with --plan".into()))?;
    let assessment = B::assess(&prepared.problem, plan);
    let outcome = Outcome {
        board: B::NAME,
        method: None,
        assessment,
        particulars: B::particulars(&prepared.problem, plan),
        time: started.elapsed(),
        bound: None,
        is_optimal: false,
        changes: None,
    };
    let written = output.write(project, &prepared, plan);
    outcome.print(output.json)?;
    written.and(outcome.verdict())
}
