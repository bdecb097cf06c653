//! Running a method from a terminal: its flags, a progress bar, and Ctrl-C.

use std::{
    sync::OnceLock,
    time::{Duration, Instant},
};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use super::{Failure, pair::pair, terminal};
use crate::{
    background::with_helpers,
    solve::{Bound, Budget, Cancel, Choice, Control, Method, Progress, SolveError},
};

#[derive(Args)]
pub(super) struct Search {
    /// The method; a wrong name lists the board's methods
    #[arg(long, value_name = "NAME")]
    method: Option<String>,
    /// Change one of the method's parameters
    #[arg(long, value_name = "NAME=VALUE", value_parser = pair)]
    param: Vec<(String, String)>,
    /// Stop after this long; with no limit, the search ends by itself
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time: Option<Duration>,
    /// Stop after this many steps; the same seed and threads then give the same plan
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// Where the random choices start
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many threads to use; by default, one for each core
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
}

/// Parses a time limit.
pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=1e7).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number of seconds from 0 to 10,000,000")
}

impl Search {
    /// The chosen one of `methods`, with its parameters.
    pub fn choice(&self, methods: &'static [Method]) -> Result<Choice, Failure> {
        let default = methods.first().ok_or_else(|| Failure::Other("this board has no such method".into()))?;
        let mut choice = Choice::named(methods, self.method.as_deref().unwrap_or(default.name))?;
        for (name, value) in &self.param {
            let number =
                value.parse().map_err(|_| Failure::Other(format!("{name} is \"{value}\"; expected a number")))?;
            choice.set(name, number)?;
        }
        Ok(choice)
    }

    pub fn budget(&self) -> Budget {
        let threads = self.threads.map_or(Budget::default().threads, usize::from);
        Budget { time: self.time, iterations: self.iterations, seed: self.seed, threads, patience: None }
    }
}

/// A bar of 1,000 steps on standard error, which draws only on a terminal.
pub(super) fn progress_bar(label: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{prefix} {bar:30} {elapsed} {msg}");
    ProgressBar::new(1000).with_prefix(label).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// The flag that Ctrl-C sets. A second Ctrl-C ends the program at once.
pub(super) fn interruption() -> Cancel {
    static CANCEL: OnceLock<Cancel> = OnceLock::new();
    let listen = || {
        let cancel = Cancel::default();
        let flag = cancel.clone();
        // Without a handler Ctrl-C ends the program as usual, which is all that is lost.
        ctrlc::set_handler(move || if flag.is_cancelled() { std::process::exit(130) } else { flag.cancel() }).ok();
        cancel
    };
    CANCEL.get_or_init(listen).clone()
}

/// What a method returned and proved.
pub(super) struct Found<T> {
    pub result: T,
    pub bound: Option<Bound>,
    pub is_optimal: bool,
}

/// Runs `work` on a budget that began at `started`, showing its progress and its notes.
pub(super) fn run_search<P, T>(
    budget: Budget,
    started: Instant,
    work: impl FnOnce(&Control<'_, P>) -> Result<T, SolveError>,
) -> Result<Found<T>, Failure> {
    let bar = progress_bar("Searching");
    let look = match budget.time {
        Some(_) => "{prefix} {bar:30} {elapsed} {msg}",
        None => "{prefix} {spinner} {elapsed} {msg}",
    };
    bar.set_style(ProgressStyle::with_template(look).unwrap_or_else(|_| bar.style()));
    let listener = |_, progress| match progress {
        Progress::Plan { objective, .. } => bar.set_message(format!("objective {objective:.4}")),
        Progress::Bound(bound) => bar.set_prefix(format!("Bound {:.4}", bound.objective)),
        Progress::Note(note) => bar.suspend(|| terminal::tell("note", note)),
    };
    let control = Control::new(budget, interruption()).since(started).reporting_to(&listener);
    let (end, ended) = crossbeam_channel::bounded(1);
    let tick = |_| {
        while ended.recv_timeout(Duration::from_millis(100)).is_err() {
            bar.set_position((control.share_spent(0).unwrap_or(0.0) * 1000.0) as u64);
            bar.tick();
        }
    };
    let result = with_helpers("progress", usize::from(!bar.is_hidden()), tick, || _ = end.send(()), |_| work(&control));
    bar.finish_and_clear();
    if control.cancel().is_cancelled() {
        terminal::tell("note", "interrupted; this is the best so far");
    }
    Ok(Found { result: result?, bound: control.bound(), is_optimal: control.is_optimal() })
}
