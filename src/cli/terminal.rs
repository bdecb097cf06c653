//! Standard output for results, standard error for everything else.

use std::{
    cell::RefCell,
    fmt::Display,
    io::{self, IsTerminal, Write},
    process::ExitCode,
};

use super::Failure;
use crate::files::{Message, Question, Report, Severity};

/// Text from a file must not be able to move the cursor or retitle the terminal.
fn harmless(text: impl Display) -> String {
    text.to_string().replace(|letter: char| letter.is_control() && !matches!(letter, '\n' | '\t'), " ")
}

/// Prints a result. A reader that has stopped listening, as `head` does, is no failure.
pub(super) fn print(text: impl Display) -> Result<(), Failure> {
    match writeln!(io::stdout().lock(), "{}", harmless(text)) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot print: {error}")))
        }
        _ => Ok(()),
    }
}

thread_local! {
    /// The running command's warnings and its reading report, which `--json` repeats.
    static WARNINGS: RefCell<Vec<String>> = RefCell::default();
    static READING: RefCell<Vec<String>> = RefCell::default();
}

/// Forgets what an earlier command on this thread has told.
pub(super) fn begin() {
    WARNINGS.take();
    READING.take();
}

/// Prints a command's one JSON object, with the keys `warnings` and `reading`.
pub(super) fn print_json(mut object: serde_json::Value) -> Result<(), Failure> {
    (object["warnings"], object["reading"]) = (WARNINGS.take().into(), READING.take().into());
    print(object)
}

/// Tells an input's warnings, after what was read if a person is watching or has asked.
pub(super) fn tell_reading(report: &Report, is_asked: bool) {
    let lines = report.reading(Message::with_flags);
    for line in lines.iter().filter(|_| is_asked || io::stderr().is_terminal()) {
        tell("read", line);
    }
    READING.with_borrow_mut(|reading| reading.extend(lines));
    tell_all(report);
}

pub(super) fn tell(label: &str, text: impl Display) {
    WARNINGS.with_borrow_mut(|warnings| warnings.extend((label == "warning").then(|| text.to_string())));
    io::stderr().write_all(format!("{label}: {}\n", harmless(text)).as_bytes()).ok();
}

pub(super) fn tell_all(report: &Report) {
    for message in &report.messages {
        tell(if message.severity == Severity::Warning { "warning" } else { "error" }, message.with_flags());
    }
}

/// Rows in columns that line up.
pub(super) fn aligned(rows: &[Vec<String>]) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest = |column| rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| cell.chars().count()).max();
    let widths: Vec<usize> = (0..columns).map(|column| widest(column).unwrap_or(0).min(60)).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<_> =
            row.iter().zip(&widths).map(|(cell, &width)| format!("{:width$}", cell.replace('\n', " "))).collect();
        cells.join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

impl Failure {
    pub fn report(self) -> ExitCode {
        match &self {
            Self::Infeasible => {}
            Self::NoPlan(cause) | Self::Other(cause) => tell("error", cause),
            Self::BadInput(report) => {
                tell_all(report);
                for hint in hints(report) {
                    tell("hint", hint);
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
