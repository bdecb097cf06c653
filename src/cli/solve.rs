//! `fieldboard solve`.

use std::{path::PathBuf, time::Instant};

use clap::Args;

use super::{
    Failure,
    input::Input,
    outcome::Outcome,
    output::Output,
    search::{Search, run_search},
    terminal,
};
use crate::files::{BoardFiles, Fit, Loaded, Project, Sheet, Value, with_project};

#[derive(Args)]
#[group(skip)]
pub(super) struct Arguments {
    #[command(flatten)]
    search: Search,
    /// Start from this plan; the tables may have gained or lost rows since it was made
    #[arg(long, value_name = "PLAN.csv")]
    from: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    input: Input,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let started = Instant::now();
    let Loaded { project, names_goal, .. } = arguments.input.read()?;
    with_project!(project, project => solve(&project, names_goal, arguments, started))
}

fn solve<B: BoardFiles>(
    project: &Project<B>,
    names_goal: bool,
    arguments: &Arguments,
    started: Instant,
) -> Result<(), Failure> {
    let Arguments { search, from, output, input } = arguments;
    let choice = search.choice(B::METHODS)?;
    output.check(project, &input.all_paths())?;
    let prepared = input.prepare(project, from.as_deref().map(|path| (path, Fit::Loose)))?;
    let problem = &prepared.problem;
    let found =
        run_search(search.budget(), started, |control| B::solve(problem, &choice, prepared.plan.as_ref(), control))?;
    let mut particulars = B::particulars(problem, &found.result);
    // The published methods are run for their own objective.
    let wants_hint = !names_goal && choice.method.name == B::METHODS[0].name;
    particulars.lines.extend(B::GOAL_HINT.filter(|_| wants_hint).map(str::to_owned));
    let outcome = Outcome {
        board: B::NAME,
        method: Some(choice.method.name),
        time: started.elapsed(),
        assessment: B::assess(problem, &found.result),
        particulars,
        bound: found.bound,
        is_optimal: found.is_optimal,
        changes: (prepared.plan.as_ref())
            .filter(|_| from.is_some() || input.merges())
            .and_then(|earlier| B::changes(problem, earlier, &found.result)),
    };
    let written = output.write(project, &prepared, &found.result);
    // A plan that could not be saved is printed, so that the search is not lost.
    if !output.json && (output.out.is_empty() || written.is_err()) {
        terminal::print(listing(&B::plan_sheet(problem, &found.result), !B::dates(&prepared.data).is_empty()) + "\n")?;
    }
    outcome.print(output.json)?;
    written.and(outcome.verdict())
}

/// The plan's first columns, which are the ones that fit a terminal, after the date in a plan of several days.
fn listing(sheet: &Sheet, has_dates: bool) -> String {
    let shown = sheet.headings.iter().position(|heading| heading == "reason").map_or(8, |reason| reason + 1);
    let date = sheet.headings.iter().position(|heading| heading == "date").filter(|_| has_dates);
    let columns = || date.into_iter().chain(0..shown.min(sheet.headings.len()));
    let headings = columns().map(|column| sheet.headings[column].clone()).collect();
    let cells =
        |row: &Vec<Value>| columns().map(|column| row.get(column).map(Value::to_string).unwrap_or_default()).collect();
    terminal::aligned(&[headings].into_iter().chain(sheet.rows.iter().map(cells)).collect::<Vec<_>>())
}
