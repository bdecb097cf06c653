//! The benchmarks, one topic a module. `docs/benchmarks.md` has their figures.

mod addresses;
mod bounds;
mod dispatch;
mod drives;
mod duties;
mod files;
mod routes;
mod streets;
mod teams;
#[cfg(feature = "window")]
mod window;

use std::{
    hint::black_box,
    process::ExitCode,
    time::{Duration, Instant},
};

use crate::{
    files::{AnyProject, Options, load},
    routes::{Problem, Routes},
    solve::Board,
    travel::{Effort, Sources},
};

type Outcome = Result<(), Box<dyn std::error::Error>>;
type Topic = (&'static str, fn(&[String]) -> Outcome);

const TOPICS: &[Topic] = &[
    ("routes", routes::run),
    ("bounds", bounds::run),
    ("dispatch", dispatch::run),
    ("streets", streets::run),
    ("drives", drives::run),
    ("addresses", addresses::run),
    ("files", files::run),
    ("teams", teams::run),
    ("duties", duties::run),
    #[cfg(feature = "window")]
    ("window", window::run),
];

/// Runs the topic that the first argument names, with the other arguments.
#[must_use]
pub fn main(arguments: &[String]) -> ExitCode {
    let Some((_, run)) = TOPICS.iter().find(|(name, _)| arguments.first().is_some_and(|first| first == name)) else {
        eprintln!("name a topic: {}", TOPICS.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", "));
        return ExitCode::from(2);
    };
    match run(&arguments[1..]) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn load_day(input: &str) -> Result<Problem, Box<dyn std::error::Error>> {
    let loaded = load(&[input.into()], &Options::default()).map_err(|report| report.to_string())?;
    let AnyProject::Routes(project) = loaded.project else {
        return Err(format!("{input} is not a day of routes").into());
    };
    Ok(Routes::prepare(&project.scenario().data, &Sources::default(), Effort::PATIENT)?)
}

/// Times `runs` calls of `work`, and prints the median and the worst.
fn measure<T>(what: &str, runs: usize, mut work: impl FnMut(usize) -> T) {
    let mut times: Vec<Duration> = (0..runs)
        .map(|run| {
            let began = Instant::now();
            black_box(work(run));
            began.elapsed()
        })
        .collect();
    times.sort_unstable();
    println!("{what}: median {:.2?}, worst {:.2?} of {runs}", times[runs / 2], times[runs - 1]);
}

/// Times calls of `frame` at a screen's pace. Back to back, each would have less news from other threads.
#[cfg(feature = "window")]
fn paced(what: &str, mut frame: impl FnMut(usize)) {
    const FRAMES: usize = 300;
    let timed = |at| {
        let began = Instant::now();
        frame(at);
        let took = began.elapsed();
        std::thread::sleep(Duration::from_millis(16).saturating_sub(took));
        took
    };
    let mut times: Vec<_> = (0..FRAMES).map(timed).collect();
    times.sort_unstable();
    let [median, high, worst] = [FRAMES / 2, FRAMES * 95 / 100, FRAMES - 1].map(|at| times[at]);
    println!("{what}: median {median:.2?}, 95th percentile {high:.2?}, worst {worst:.2?} of {FRAMES}");
}

/// Prints the most memory that the process has held so far, where the system tells.
fn print_peak_memory() {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<u64>().ok());
    match peak {
        Some(kilobytes) => println!("peak memory: {} MB", kilobytes / 1024),
        None => println!("peak memory: not known on this system"),
    }
}
