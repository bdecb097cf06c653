//! `fieldboard generate teams`.

use clap::{Args, value_parser};
use jiff::civil::Date;

use super::Common;
use crate::{
    cli::Failure,
    files::Cell,
    teams::{Period, Recipe, Teams},
};

#[derive(Args)]
#[group(skip)]
pub(in crate::cli) struct Arguments {
    /// How many people there are
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = value_parser!(u32).range(..=Period::MOST_PEOPLE as i64))]
    people: u32,
    /// How many jobs there are
    #[arg(long, value_name = "N", default_value_t = 50, value_parser = value_parser!(u32).range(..=Period::MOST_JOBS as i64))]
    jobs: u32,
    /// The jobs start within this many days; the fewer, the scarcer people are
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = value_parser!(u32).range(1..=3_600))]
    days: u32,
    /// How many competencies there are
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = value_parser!(u32).range(1..=200))]
    competencies: u32,
    /// How many sites the jobs are at
    #[arg(long, value_name = "N", default_value_t = 12, value_parser = value_parser!(u32).range(1..=Period::MOST_JOBS as i64))]
    sites: u32,
    /// The first day of the period
    #[arg(long, value_name = "DATE", default_value_t = Recipe::FIRST_DAY, value_parser = date)]
    first_day: Date,
    #[command(flatten)]
    common: Common,
}

fn date(text: &str) -> Result<Date, String> {
    Cell::plain(text).date().map_err(|expected| format!("expected {}", expected.what))
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let recipe = Recipe {
        competencies: arguments.competencies as usize,
        sites: arguments.sites as usize,
        first_day: arguments.first_day.into(),
        ..Recipe::new(arguments.people as usize, arguments.jobs as usize, arguments.days, arguments.common.seed)
    };
    arguments.common.save::<Teams>(&recipe.period())
}
