//! The files of a feed, whose columns have fixed names.

use crate::files::{Cell, Expected, Grid, Location, Report, Severity, Source, report::with_commas};

const READ: [&str; 7] =
    ["trips.txt", "stop_times.txt", "calendar.txt", "calendar_dates.txt", "frequencies.txt", "stops.txt", "routes.txt"];
const MOST_ROWS: usize = 10_000_000;
/// A fault in every row of a large file is not worth listing to the end.
const MOST_MESSAGES: usize = 1000;

pub(super) struct Feed {
    /// What messages call it as a whole.
    pub name: String,
    files: Vec<Source>,
}

pub(super) struct File {
    grid: Grid,
    /// In lower case.
    headings: Vec<String>,
}

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    file: &'a File,
    row: usize,
}

impl Feed {
    pub fn new(sources: &[Source]) -> Result<Self, Report> {
        let is_read = |name: &str| READ.iter().any(|own| name.eq_ignore_ascii_case(own));
        let (name, files) = match sources {
            [source] if source.is_zip() => (source.name.clone(), source.unzip(is_read)?),
            _ => ("the GTFS feed".to_owned(), sources.to_vec()),
        };
        let is_twice = |own: &&str| files.iter().filter(|file| file.name.eq_ignore_ascii_case(own)).count() > 1;
        match READ.into_iter().find(is_twice) {
            Some(own) => Err(Report::of(name.as_str(), format!("has {own} more than once; expected a single feed"))),
            None => Ok(Self { name, files }),
        }
    }

    /// One of its files, if it has it. Unless that is empty, it must have `columns`.
    pub fn get(&self, name: &str, columns: &[&str]) -> Result<Option<File>, Report> {
        let Some(source) = self.files.iter().find(|file| file.name.eq_ignore_ascii_case(name)) else { return Ok(None) };
        let grid = source.grids(MOST_ROWS)?.pop().unwrap_or_default();
        let file = File { headings: grid.cells(0).map(str::to_lowercase).collect(), grid };
        let mut report = Report::default();
        if file.grid.is_cut_short {
            report.error(name, format!("has more than the limit of {} rows", with_commas(MOST_ROWS)));
        }
        for column in columns.iter().filter(|column| file.grid.height() > 0 && file.column(column).is_none()) {
            report.error(name, format!("has no column {column}, which GTFS requires"));
        }
        if report.has_errors() { Err(report) } else { Ok(Some(file)) }
    }

    pub fn need(&self, name: &str, columns: &[&str]) -> Result<File, Report> {
        let missing = || Report::of(self.name.as_str(), format!("has no {name}, which GTFS requires"));
        self.get(name, columns)?.ok_or_else(missing)
    }
}

impl File {
    fn column(&self, name: &str) -> Option<usize> {
        self.headings.iter().position(|heading| heading == name)
    }

    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        (1..self.grid.height()).map(|row| Record { file: self, row })
    }
}

impl<'a> Record<'a> {
    /// Empty if the file has no such column.
    pub fn text(self, column: &str) -> &'a str {
        self.file.column(column).map_or("", |column| self.file.grid.cell(self.row, column))
    }

    /// A cell's value; `None` if it is wrong, which is then reported.
    pub fn parse<T>(self, column: &str, parse: fn(Cell<'a>) -> Result<T, Expected>, report: &mut Report) -> Option<T> {
        let text = self.text(column);
        parse(Cell::plain(text)).map_err(|expected| self.error(column, expected.instead_of(text), report)).ok()
    }

    pub fn error(self, column: &str, text: String, report: &mut Report) {
        let name = self.file.grid.name.as_str();
        let at = Location { row: Some(self.file.grid.number(self.row)), column: Some(column.into()), ..name.into() };
        if report.messages.len() < MOST_MESSAGES {
            report.add(Severity::BadRow, at, text);
        } else if report.messages.last().is_some_and(|last| last.severity != Severity::Error) {
            report.error(at, "has more errors from here on, which are not listed");
        }
    }
}
