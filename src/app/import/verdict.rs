//! An input as the user has corrected it so far, and what reading it gives.

use std::{collections::HashMap, path::PathBuf};

use crate::files::{BoardKind, Grid, Import, Loaded, Matchings, Message, Options, Question, Report, Severity, Source};

#[derive(Clone)]
pub(super) struct Draft {
    pub import: Import,
    pub options: Options,
    pub paths: Vec<PathBuf>,
    /// Whether the user has approved a matching for files like these.
    is_familiar: bool,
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
            (Self { import, options, paths: Vec::new(), is_familiar: false }, 0)
        };
        draft.is_familiar = matchings.recall(&mut draft.import, first, &mut draft.options);
        Ok(draft)
    }

    /// Whether there is something that the user could settle on the screen.
    pub fn needs_screen(&self, verdict: &Verdict) -> bool {
        let is_open = |question: &Question| *question != Question::Columns || !self.is_familiar;
        (self.import.is_tables() && verdict.report.has_errors()) || verdict.report.questions.iter().any(is_open)
    }
}

pub(super) struct Verdict {
    /// The gravest messages first.
    pub report: Report,
    /// Without the rows in error, if there are any; `None` if other errors stand in the way.
    pub loaded: Option<Loaded>,
    /// The positions in `report` of the messages about each row, by its source and number.
    about_rows: HashMap<String, HashMap<u32, Vec<usize>>>,
    pub bad_rows: usize,
}

impl Verdict {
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
