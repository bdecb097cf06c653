//! `fieldboard generate duties`.

use clap::{Args, value_parser};

use super::Common;
use crate::{
    cli::Failure,
    duties::{Duties, Timetable, generate},
};

#[derive(Args)]
#[group(skip)]
pub(in crate::cli) struct Arguments {
    /// How many trips
    #[arg(long, value_name = "N", default_value_t = 100)]
    #[arg(value_parser = value_parser!(u32).range(..=Timetable::MOST_TRIPS as i64))]
    trips: u32,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    arguments.common.save::<Duties>(&generate::timetable(arguments.trips as usize, arguments.common.seed))
}
