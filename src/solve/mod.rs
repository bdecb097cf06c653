//! What every method of every board shares.

mod board;
mod comparison;
mod control;
pub(crate) mod lp;
mod method;
mod phrasing;
mod run;

pub(crate) use board::{Assessment, Board, Figure, Sense, require, rounded};
pub(crate) use comparison::{MethodStats, Reference, RunResult, gap_percent};
pub(crate) use control::{Bound, Budget, Cancel, Control, CostBound, Progress};
pub(crate) use method::{Choice, Method, Parameter};
pub(crate) use phrasing::Phrasing;
pub(crate) use run::{Event, Run};

/// The generator behind every seeded choice. It is named, so that a seed means the same on every platform.
pub(crate) type Random = rand::rngs::Xoshiro256PlusPlus;

/// Why a method gave no answer. The text is a full sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SolveError {
    /// The data, the method's name or a parameter is wrong.
    #[error("{0}")]
    BadInput(String),
    /// The data is well formed, but no plan keeps its rules.
    #[error("{0}")]
    NoPlan(String),
    /// This method cannot take this input, though another may.
    #[error("{0}")]
    Unsupported(String),
    /// The method itself failed.
    #[error("{0}")]
    Failed(String),
}
