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
    #[command(flatten)]
    common: Common,
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("expected a number from 0 to 1")
}

pub(super) fn run(&Arguments { size, layout, all_day, lunch, ref common }: &Arguments) -> Result<(), Failure> {
    common.save::<Routes>(&Recipe { size, layout, all_day, lunch, seed: common.seed }.day())
}
