//! An input as the user has corrected it so far, and what reading it gives.

use std::{collections::HashMap, path::PathBuf};

use super::words::is_asked;
use crate::files::{
    BoardKind, Grid, Import, Loaded, Matchings, Message, Options, Report, Severity, Source, doubt::Topic,
};

#[derive(Clone)]
pub(super) struct Draft {
    pub import: Import,
    pub options: Options,
    pub paths: Vec<PathBuf>,
}

impl Draft {
    /// `earlier` with more sources. With nothing to tell the board by, it is `board`.
    pub fn with(
        earlier: Option<Self>,
        sources: Vec<Source>,
        board: BoardKind,
        matchings: &Matchings,
    ) -> Result<Self, Report> {
        let (mut draft, first) = if let Some(mut draft) = earlier.filter(|draft| !draft.import.grids.is_empty()) {
            let first = draft.import.grids.len();
            draft.import.add(&sources)?;
            (draft, first)
        } else {
            let options = Options::default();
            let mut import = Import::new(sources, &options)?;
            if import.is_tables() && import.tables.all.is_empty() {
                import.match_board(board, &options);
            }
            (Self { import, options, paths: Vec::new() }, 0)
        };
        matchings.recall(&mut draft.import, first, &mut draft.options);
        Ok(draft)
    }

    /// Whether there is something that the user could settle on the screen.
    pub fn needs_screen(&self, read_result: &ReadResult) -> bool {
        let report = &read_result.report;
        (self.import.is_tables() && report.has_errors())
            || !report.questions.is_empty()
            || report.messages.iter().any(is_asked)
    }

    /// Takes what was assumed as the user's own answer, so that it is remembered and not asked again. Which rows a
    /// sheet hides changes from day to day, so there only a click counts.
    pub fn accept_assumptions(&mut self, report: &mut Report) {
        let is_assumed = |message: &Message| message.doubt.as_ref().is_some_and(|doubt| doubt.is_assumed);
        let accepted: Vec<_> = report.messages.extract_if(.., |message| is_assumed(message)).collect();
        for doubt in accepted.iter().filter_map(|message| message.doubt.as_deref()) {
            // Times that were left as written are no reason to leave tomorrow's `8:00-4:30` so.
            if ![Topic::HIDDEN.name, Topic::STRUCK.name, "24-hour clock"].contains(&&*doubt.subject) {
                self.import.answer(doubt.table, &doubt.answers[0].action, &mut self.options);
            }
        }
        report.notes.extend(accepted);
    }
}

pub(super) struct ReadResult {
    /// The gravest messages first.
    pub report: Report,
    /// Without the rows in error, if there are any; `None` if other errors stand in the way.
    pub loaded: Option<Loaded>,
    /// The positions in `report` of the messages about each row, by its source and number.
    about_rows: HashMap<String, HashMap<u32, Vec<usize>>>,
    pub bad_rows: usize,
}

impl ReadResult {
    pub fn of(Draft { import, options, .. }: &Draft) -> Self {
        match import.read(options) {
            Ok(loaded) => Self::new(loaded.warnings.clone(), Some(loaded)),
            Err(report) if report.has(Severity::Error) => Self::new(report, None),
            Err(report) => Self::new(report, import.read(&Options { skip_bad_rows: true, ..options.clone() }).ok()),
        }
    }

    pub fn new(mut report: Report, loaded: Option<Loaded>) -> Self {
        report.messages.sort_by_key(|message| std::cmp::Reverse(message.severity));
        let mut about_rows: HashMap<String, HashMap<u32, Vec<usize>>> = HashMap::new();
        for (position, Message { at, .. }) in report.messages.iter().enumerate() {
            if let Some(row) = at.row {
                about_rows.entry(at.source.clone()).or_default().entry(row).or_default().push(position);
            }
        }
        let is_bad = |about: &&Vec<usize>| about.iter().any(|&at| report.messages[at].severity == Severity::BadRow);
        let bad_rows = about_rows.values().flat_map(HashMap::values).filter(is_bad).count();
        Self { report, loaded, about_rows, bad_rows }
    }

    /// The messages about one of a grid's rows, the gravest first.
    pub fn about_row(&self, grid: &Grid, row: usize) -> impl Iterator<Item = &Message> + Clone {
        let positions = self.about_rows.get(&grid.name).and_then(|rows| rows.get(&grid.number(row)));
        positions.into_iter().flatten().map(|&at| &self.report.messages[at])
    }

    pub fn has_errors_in(&self, grid: &Grid) -> bool {
        self.report.errors().any(|message| message.at.source == grid.name)
    }
}
