//! Why a command did not succeed.

use crate::{
    files::{Report, SaveError},
    solve::SolveError,
};

#[derive(Debug)]
pub(super) enum Failure {
    /// The plan breaks a rule, as has been printed.
    Infeasible,
    NoPlan(String),
    BadInput(Report),
    /// Bad usage, or something that could not be done.
    Other(String),
}

impl From<Report> for Failure {
    fn from(report: Report) -> Self {
        Self::BadInput(report)
    }
}

impl From<SaveError> for Failure {
    fn from(error: SaveError) -> Self {
        Self::Other(error.to_string())
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::NoPlan(cause) => Self::NoPlan(cause),
            other => Self::Other(other.to_string()),
        }
    }
}
