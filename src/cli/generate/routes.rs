//! `fieldboard generate routes`.

use clap::Args;

use super::Common;
use crate::{
    cli::Failure,
    routes::{
        Routes,
        generate::{Layout, Recipe, Size},
    },
};

#[derive(Args)]
#[group(skip)]
pub(in crate::cli) struct Arguments {
    /// Tasks and technicians, such as 200x30, or a case from 1 (16x2) to 13 (999x166)
    #[arg(long, visible_alias = "case", default_value = "100x10")]
    size: Size,
    /// R (uniform), C (clustered), RC (half of each) or RAD (thinning out from the centre)
    #[arg(long, default_value = "R")]
    layout: Layout,
    /// The share of tasks that are open all day, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = share)]
    all_day: f64,
    /// Give everyone half an hour for lunch
    #[arg(long)]
    lunch: bool,
    /// Plan this many days from Monday 1 March 2027, with due dates, days off and repeat visits
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=42))]
    days: u8,
    /// The share of tasks that need a crew or are linked to another, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = share)]
    linked: f64,
    #[command(flatten)]
    common: Common,
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("expected a number from 0 to 1")
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let &Arguments { size, layout, all_day, lunch, days, linked, ref common } = arguments;
    let day = Recipe { size, layout, all_day, lunch, days: days.into(), linked, seed: common.seed }.day();
    day.validate().map_err(Failure::Other)?;
    common.save::<Routes>(&day)
}
