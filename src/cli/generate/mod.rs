//! `fieldboard generate`.

mod duties;
mod routes;
mod teams;

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::Failure;
use crate::files::{BoardFiles, Dialect, save_tables, tables_of};

#[derive(Subcommand)]
pub(super) enum Arguments {
    /// A day of technicians and tasks
    Routes(routes::Arguments),
    /// People, and jobs that take days
    Teams(teams::Arguments),
    /// A timetable of trips
    Duties(duties::Arguments),
}

/// The flags that every board's generator has.
#[derive(Args)]
struct Common {
    /// The same seed gives the same input
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// A folder for CSV tables, or a workbook (.xlsx)
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl Common {
    fn save<B: BoardFiles>(&self, data: &B::Data) -> Result<(), Failure> {
        Ok(save_tables(&self.out, &tables_of::<B>(data), Dialect::Comma)?)
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    match arguments {
        Arguments::Routes(arguments) => routes::run(arguments),
        Arguments::Teams(arguments) => teams::run(arguments),
        Arguments::Duties(arguments) => duties::run(arguments),
    }
}
