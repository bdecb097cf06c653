//! Why a command did not succeed, and the exit code for it.

use std::process::ExitCode;

use super::terminal;
use crate::{
    files::{Question, Report, SaveError, Severity},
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

impl Failure {
    pub fn report(self) -> ExitCode {
        match &self {
            Self::Infeasible => {}
            Self::NoPlan(cause) | Self::Other(cause) => terminal::tell("error", cause),
            Self::BadInput(report) => {
                terminal::tell_all(report);
                for hint in hints(report) {
                    terminal::tell("hint", hint);
                }
            }
        }
        ExitCode::from(if matches!(self, Self::Infeasible | Self::NoPlan(_)) { 1 } else { 2 })
    }
}

/// The flags that answer a report, whose own words also serve the window.
fn hints(report: &Report) -> Vec<&'static str> {
    let mut hints: Vec<_> = report
        .questions
        .iter()
        .map(|question| match question {
            Question::DateOrder => "--date-order day-first or --date-order month-first says how dates are written",
            Question::Day(_) => "--day DATE picks the day",
            Question::Columns => "--map FIELD=COLUMN matches a column, and --default FIELD=VALUE gives a default",
            Question::Tables => "--table TABLE=NAME says which file or sheet holds a table",
        })
        .collect();
    if report.has(Severity::BadRow) && !report.has(Severity::Error) {
        hints.push("--skip-bad-rows goes on without the rows in error");
    }
    hints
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
