//! `fieldboard compare`.

use std::time::{Duration, Instant};

use clap::Args;
use serde_json::{Value, json};

use super::{
    Failure,
    input::Input,
    outcome::rounded,
    search::{interruption, run_search, seconds},
    terminal,
};
use crate::{
    files::{self, AnyProject, BoardFiles, Project, with_project},
    solve::{Budget, Choice, MethodStats, RunResult, SolveError},
};

#[derive(Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// The methods to run
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', required = true)]
    methods: Vec<String>,
    /// The time limit of each run
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time: Option<Duration>,
    /// How many times to run each method, with the seeds 1, 2, …
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..=10_000))]
    runs: u64,
    /// Print one JSON object instead of tables
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

/// An input's name, and each method's statistics on it.
type InputStats = (String, Vec<Option<MethodStats>>);

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let inputs = inputs(&arguments.input)?;
    if !inputs.windows(2).all(|pair| std::mem::discriminant(&pair[0].1) == std::mem::discriminant(&pair[1].1)) {
        return Err(Failure::Other("these inputs belong to different boards; compare one board at a time".into()));
    }
    let mut comparisons = Vec::new();
    for (name, project) in inputs {
        match with_project!(project, project => comparison(&name, &project, arguments))? {
            Some(all_stats) => comparisons.push((name, all_stats)),
            None if comparisons.is_empty() => {
                return Err(Failure::Other("interrupted before any input was done".into()));
            }
            None => break,
        }
    }
    let overall = |method: usize| {
        let all_stats: Vec<_> = comparisons.iter().filter_map(|(_, all_stats)| all_stats[method]).collect();
        // An average over fewer inputs than the others' would say nothing.
        (all_stats.len() == comparisons.len()).then(|| MethodStats::overall(&all_stats))
    };
    let overall: InputStats = ("all".to_owned(), (0..arguments.methods.len()).map(overall).collect());
    if arguments.json {
        let inputs =
            comparisons.iter().map(|(name, all_stats)| json!({ "input": name, "methods": json(arguments, all_stats) }));
        terminal::print_json(json!({ "methods": json(arguments, &overall.1), "inputs": inputs.collect::<Vec<_>>() }))
    } else {
        comparisons.extend((comparisons.len() > 1).then_some(overall));
        terminal::print(table(arguments, &comparisons))
    }
}

/// Each path is an input of its own if it can be read alone. Otherwise they are the tables of one input.
fn inputs(input: &Input) -> Result<Vec<(String, AnyProject)>, Failure> {
    let name = |path: &std::path::PathBuf| path.display().to_string();
    let alone = input.paths.iter().map(|path| files::load(std::slice::from_ref(path), &input.options()));
    let alone: Vec<_> = if input.paths.len() > 1 { alone.collect() } else { Vec::new() };
    let is_one = || files::load(&input.paths, &input.options()).is_ok();
    if !alone.iter().any(Result::is_ok) || (alone.iter().any(Result::is_err) && is_one()) {
        return Ok(vec![(input.paths.first().map_or_else(|| "example".into(), name), input.load()?)]);
    }
    let named = |(path, loaded): (_, Result<files::Loaded, files::Report>)| {
        let loaded = loaded?;
        terminal::tell_all(&loaded.warnings);
        Ok((name(path), loaded.project))
    };
    input.paths.iter().zip(alone).map(named).collect()
}

/// Runs every method on one input. `None` if Ctrl-C cut that short.
fn comparison<B: BoardFiles>(
    name: &str,
    project: &Project<B>,
    arguments: &Arguments,
) -> Result<Option<Vec<Option<MethodStats>>>, Failure> {
    let choices = arguments.methods.iter().map(|method| Choice::named(B::METHODS, method.trim()));
    let choices = choices.collect::<Result<Vec<_>, _>>()?;
    let problem = arguments.input.prepare(project, None)?.problem;
    let mut scores = vec![Vec::new(); choices.len()];
    for (choice, scores) in choices.iter().zip(&mut scores) {
        for seed in 1..=arguments.runs {
            let (budget, started) = (Budget { time: arguments.time, seed, ..Budget::default() }, Instant::now());
            let found = run_search(budget, started, |control| Ok(B::solve(&problem, choice, None, control)))?;
            let (time, bound) = (started.elapsed(), found.bound.map(|bound| bound.objective));
            if interruption().is_cancelled() {
                return Ok(None);
            }
            let cause = match found.result.map(|plan| B::assess(&problem, &plan)) {
                Ok(found) if found.violations.is_empty() => {
                    scores.push(RunResult { objective: found.objective, time, bound });
                    continue;
                }
                Ok(found) => found.violations.join("; "),
                Err(error @ SolveError::BadInput(_)) => return Err(error.into()),
                Err(error) => error.to_string(),
            };
            terminal::tell("warning", format!("{} has no valid plan for {name}: {cause}", choice.method.name));
            scores.clear();
            break;
        }
    }
    Ok(Some(MethodStats::on_one_input(B::SENSE, &scores)))
}

fn json(arguments: &Arguments, all_stats: &[Option<MethodStats>]) -> Vec<Value> {
    let entry = |(method, stats): (&String, &Option<MethodStats>)| {
        json!({
            "method": method,
            "best": stats.map(|stats| stats.best),
            "mean": stats.map(|stats| stats.mean),
            "seconds": stats.map(|stats| stats.seconds),
            "rdi": stats.map(|stats| stats.rdi),
            "nimr": stats.map(|stats| stats.nimr),
            "worst": stats.map(|stats| stats.worst),
            "gap_percent": stats.map(|stats| stats.gap),
            "gap_to": stats.map(|stats| stats.gap_to.words()),
        })
    };
    arguments.methods.iter().zip(all_stats).map(entry).collect()
}

fn table(arguments: &Arguments, comparisons: &[InputStats]) -> String {
    let headings = ["input", "method", "best", "mean", "seconds", "RDI", "NIMR", "worst", "gap", "gap to"];
    let mut rows = vec![headings.map(String::from).to_vec()];
    for (input, all_stats) in comparisons {
        for (method, stats) in arguments.methods.iter().zip(all_stats) {
            let figures = stats.map_or_else(
                || vec!["-".to_owned(); headings.len() - 2],
                |MethodStats { best, mean, seconds, rdi, nimr, worst, gap, gap_to }| {
                    vec![
                        rounded(best),
                        rounded(mean),
                        format!("{seconds:.3}"),
                        format!("{rdi:.3}"),
                        nimr.to_string(),
                        rounded(worst),
                        format!("{gap:.2}%"),
                        gap_to.words().to_owned(),
                    ]
                },
            );
            rows.push([vec![input.clone(), method.clone()], figures].concat());
        }
    }
    terminal::aligned(&rows)
}
