//! Linear and mixed-integer programs, whichever solver the build has.
//!
//! Build a [`Model`], then [`Model::relax`] it for duals, [`Model::solve`] it in integers, or [`Model::write`] it
//! for another solver. HiGHS does the work under the `highs` feature, and Clarabel and microlp otherwise.

#[cfg(feature = "highs")]
#[path = "highs.rs"]
mod engine;
#[cfg(not(feature = "highs"))]
#[path = "pure.rs"]
mod engine;
mod model;
mod solving;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use model::{Model, Variable};
pub(crate) use solving::{Outcome, Relaxation, Solution, Status};
pub(crate) use write::Format;
