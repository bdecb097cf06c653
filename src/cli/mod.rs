//! The command line.

use std::{ffi::OsString, process::ExitCode};

/// Runs the `fieldboard` command with these arguments, the first being the program's name.
pub fn run(_arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    ExitCode::from(2)
}
