//! `fieldboard compare`.

use std::time::Duration;

use clap::Args;

use super::{Failure, input::Input, search::seconds};
use crate::files::{BoardFiles, Project, with_project};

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
    #[arg(long, value_name = "N", default_value_t = 1)]
    runs: u32,
    #[command(flatten)]
    input: Input,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    with_project!(arguments.input.load()?, project => compare(&project, arguments))
}

fn compare<B: BoardFiles>(project: &Project<B>, arguments: &Arguments) -> Result<(), Failure> {
    arguments.input.prepare(project, None)?;
    Err(Failure::Other("compare is not available".into()))
}
