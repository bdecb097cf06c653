//! Standard output for results, standard error for everything else.

use std::{
    fmt::Display,
    io::{self, Write},
};

use super::Failure;
use crate::files::{Report, Severity};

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

pub(super) fn tell(label: &str, text: impl Display) {
    io::stderr().write_all(format!("{label}: {}\n", harmless(text)).as_bytes()).ok();
}

pub(super) fn tell_all(report: &Report) {
    for message in &report.messages {
        tell(if message.severity == Severity::Warning { "warning" } else { "error" }, message);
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
