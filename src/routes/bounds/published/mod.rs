//! The models of Damm, Resende and Ronconi: `milp`, and the relaxations `model-1` and `model-2`.

mod assignment;
mod clashes;
mod milp;
mod moment;
mod program;
mod shortcuts;

pub(super) use assignment::{Variant, bound};
pub(crate) use milp::model;
pub(super) use milp::solve;

use crate::solve::SolveError;

/// The most variables that a model may have, which keeps the engines within about a gigabyte.
const MOST_VARIABLES: usize = 500_000;

fn too_large(method: &str, instead: &str) -> SolveError {
    SolveError::Unsupported(format!("this day is too large for {method}; use {instead}"))
}

/// An engine's bound, raised by more than the engine's tolerance.
fn with_margin(bound: f64) -> f64 {
    bound + 2e-6 + 1e-8 * bound.abs()
}
