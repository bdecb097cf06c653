//! An input as the user has corrected it so far, and what reading it gives.

use std::{collections::HashMap, path::PathBuf, sync::Arc};

use super::{
    merge::{Differences, Intent, MergeOffer, OpenWork},
    words::is_asked,
};
use crate::app::source_files::SourceFile;
use crate::files::{
    Grid, Import, Loaded, Matchings, Message, Options, Report, Severity, Source, doubt::Topic, rows::Missing,
};

#[derive(Clone)]
pub(super) struct Draft {
    pub import: Import,
    pub options: Options,
    pub paths: Vec<PathBuf>,
    /// Each file as it was when it was read.
    files: Vec<SourceFile>,
    pub merge: Option<MergeOffer>,
}

impl Draft {
    /// With nothing to tell the board by, it is that of the `open` work.
    pub fn new(
        sources: Vec<Source>,
        open: Arc<OpenWork>,
        intent: Intent,
        matchings: &Matchings,
    ) -> Result<Self, Report> {
        let (mut options, files, board) = (Options::default(), files_of(&sources), open.project.kind());
        let mut import = Import::new(sources, &options)?;
        if import.is_tables() && import.tables.all.is_empty() {
            import.match_board(board, &options);
        }
        matchings.recall(&mut import, 0, &mut options);
        let mut draft = Self { import, options, paths: Vec::new(), files, merge: None };
        if intent == Intent::Merge || (open.has_rows() && !draft.import.grids.is_empty()) {
            let mut other = draft.import.clone();
            open.aim(&mut other, &draft.options)?;
            let is_whole = || draft.import.read(&Options { skip_bad_rows: true, ..draft.options.clone() }).is_ok();
            let is_same_board = draft.import.board == board;
            let is_likely = match intent {
                Intent::New => false,
                Intent::Merge => true,
                // A first user's own tables may well have the example's ids.
                Intent::Either if open.is_example && !draft.is_one_table() => false,
                _ if open.shares_ids(&other) => true,
                Intent::Paste => is_same_board || !is_whole(),
                Intent::Either => is_same_board && !open.is_example && draft.is_one_table() && !is_whole(),
            };
            if is_likely || is_same_board {
                draft.merge = Some(MergeOffer { into: open, is_taken: false, missing: Missing::Keep, other });
                draft.set_merging(is_likely);
            }
        }
        Ok(draft)
    }

    pub fn add(&mut self, sources: &[Source], matchings: &Matchings) -> Result<(), Report> {
        let was_merging = self.merging().is_some();
        self.set_merging(false);
        for import in [&mut self.import].into_iter().chain(self.merge.as_mut().map(|merge| &mut merge.other)) {
            let first = import.grids.len();
            import.add(sources)?;
            matchings.recall(import, first, &mut self.options);
        }
        if let Some(MergeOffer { into, other, .. }) = &mut self.merge {
            into.aim(other, &self.options)?;
        }
        self.set_merging(was_merging);
        self.files.extend(files_of(sources));
        Ok(())
    }

    /// The offer to merge, if it is taken.
    pub fn merging(&self) -> Option<&MergeOffer> {
        self.merge.as_ref().filter(|merge| merge.is_taken)
    }

    pub fn set_merging(&mut self, is_taken: bool) {
        if let Some(merge) = self.merge.as_mut().filter(|merge| merge.is_taken != is_taken) {
            merge.is_taken = is_taken;
            std::mem::swap(&mut merge.other, &mut self.import);
        }
    }

    /// Whether it has no more than one of the board's main tables.
    fn is_one_table(&self) -> bool {
        self.import.tables.all.iter().filter(|table| !table.spec.is_optional).count() <= 1
    }

    /// The files that gave a table which can be merged.
    pub fn source_files(&self) -> Vec<SourceFile> {
        let is_used = |file: &&SourceFile| {
            self.import
                .tables
                .all
                .iter()
                .any(|table| table.spec.name != "settings" && table.grid.name.starts_with(&file.name()))
        };
        self.files.iter().filter(is_used).cloned().collect()
    }

    /// Whether there is something that the user could settle on the screen.
    pub fn needs_screen(&self, read_result: &ReadResult) -> bool {
        let report = &read_result.report;
        // One table could as well be more rows for the user's own work as a project by itself.
        let could_merge = |merge: &MergeOffer| merge.is_taken || (!merge.into.is_example && self.is_one_table());
        (self.import.is_tables() && report.has_errors())
            || self.merge.as_ref().is_some_and(could_merge)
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

fn files_of(sources: &[Source]) -> Vec<SourceFile> {
    sources.iter().filter_map(|source| SourceFile::now(source.path.as_ref()?)).collect()
}

pub(super) struct ReadResult {
    /// The gravest messages first.
    pub report: Report,
    /// Without the rows in error, if there are any; `None` if other errors stand in the way.
    pub loaded: Option<Loaded>,
    /// For a merge, how `loaded` differs from the open work.
    pub differences: Option<Differences>,
    /// The positions in `report` of the messages about each row, by its source and number.
    about_rows: HashMap<String, HashMap<u32, Vec<usize>>>,
    pub bad_rows: usize,
}

impl ReadResult {
    pub fn of(draft: &Draft) -> Self {
        let read = |options: &Options| match draft.merging() {
            Some(merge) => merge.run(&draft.import, options).map(|(loaded, differences)| (loaded, Some(differences))),
            None => draft.import.read(options).map(|loaded| (loaded, None)),
        };
        let (report, read) = match read(&draft.options) {
            Ok(read) => (read.0.warnings.clone(), Some(read)),
            Err(report) if report.has(Severity::Error) => (report, None),
            Err(report) => (report, read(&Options { skip_bad_rows: true, ..draft.options.clone() }).ok()),
        };
        let (loaded, differences) = read.unzip();
        Self { differences: differences.flatten(), ..Self::new(report, loaded) }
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
        Self { report, loaded, differences: None, about_rows, bad_rows }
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
