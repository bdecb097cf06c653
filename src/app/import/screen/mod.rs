//! The screen: the reading report first and, behind it, each file under the fields that its columns are matched to.

mod buttons;

use std::sync::Arc;

use egui::{Align, Layout, ScrollArea, Sides, Ui, vec2};

use self::buttons::{invitation_ui, ways_in_ui};
use super::{
    Draft, OpenWork, ReadResult, ReadingJob, preview::Preview, problems, report::ReportView, sidebar::Sidebar,
    words::is_asked,
};
use crate::{
    app::{icon, widgets},
    files::{Grid, Location, Options, Question, Source},
};

const SIDEBAR_WIDTH: f32 = 250.0;

#[expect(clippy::struct_excessive_bools, reason = "none depends on another")]
pub(super) struct Screen {
    pub draft: Draft,
    pub read_result: ReadResult,
    checking: Option<ReadingJob<ReadResult>>,
    /// Whether the draft has changed since the last check began.
    is_stale: bool,
    /// Whether it holds answers of the user's, which Esc must not throw away unasked.
    has_answers: bool,
    is_asking_to_leave: bool,
    report: ReportView,
    /// Set by the first reading, so that the dialog does not move as answers are given.
    report_height: f32,
    shows_columns: bool,
    /// The position of the grid on show.
    shown: usize,
    sidebar: Sidebar,
    preview: Preview,
}

pub(super) enum ScreenRequest {
    AddFiles,
    AddRows(Source),
    Import,
    /// Drops the answers that were remembered for files like these.
    Forget,
    Cancel,
}

impl Screen {
    pub fn new(draft: Draft, read_result: ReadResult) -> Self {
        let grids = &draft.import.grids;
        let is_unused = |grid: &Arc<Grid>| draft.import.table_in(grid).is_none() && grid.height() > 1;
        let troubled = grids.iter().position(|grid| read_result.has_errors_in(grid));
        let shown = troubled.or_else(|| grids.iter().rposition(is_unused).filter(|_| read_result.loaded.is_none()));
        let last_used =
            || grids.iter().rposition(|grid| draft.import.table_in(grid).is_some_and(|table| !table.spec.is_optional));
        let shown = shown.or_else(last_used).unwrap_or(0);
        let mut report = ReportView::default();
        report.update(&read_result);
        let (messages, notes) = (&read_result.report.messages, &read_result.report.notes);
        let lines = notes.iter().filter(|note| !is_asked(note)).count();
        let parts = draft.import.tables.all.len() + messages.len() + notes.len() - lines;
        Self {
            report,
            report_height: (60.0 + 80.0 * parts as f32 + 24.0 * lines as f32).min(500.0),
            // Rows that are no known table have nothing to report.
            shows_columns: grids.iter().any(is_unused) && read_result.report.questions.contains(&Question::Tables),
            draft,
            read_result,
            checking: None,
            is_stale: false,
            has_answers: false,
            is_asking_to_leave: false,
            shown,
            sidebar: Sidebar::default(),
            preview: Preview::default(),
        }
    }

    pub fn is_checking(&self) -> bool {
        self.is_stale || self.checking.is_some()
    }

    pub fn ui(&mut self, ui: &Ui, open: OpenWork) -> Option<ScreenRequest> {
        let open = &Arc::new(open);
        if let Some(answer) = self.checking.as_ref().and_then(ReadingJob::answer) {
            (self.checking, self.read_result) = (None, answer.unwrap_or_else(|report| ReadResult::new(report, None)));
            self.report.update(&self.read_result);
        }
        if let Some(merge) = self.draft.merge.as_mut().filter(|merge| merge.into.revision != open.revision)
            && merge.into.project.kind() == open.project.kind()
        {
            (merge.into, self.is_stale) = (open.clone(), self.is_stale || merge.is_taken);
        }
        let was_stale = self.is_stale;
        let (mut request, room) = (None, ui.ctx().content_rect().size());
        let width = match (self.draft.import.grids.is_empty(), self.shows_columns) {
            (true, _) => 520.0,
            (false, false) => 760.0,
            (false, true) => 1400.0,
        };
        let is_dismissed = widgets::dialog(ui, "Import tables", width, |ui| {
            if !self.draft.import.is_tables() {
                self.is_stale |=
                    crate::app::duties::feed_ui(ui, &mut self.draft.options, &self.read_result.report.questions);
                self.problems_ui(ui);
                request = self.buttons_ui(ui, open);
            } else if self.draft.import.grids.is_empty() {
                request = invitation_ui(ui);
            } else if !self.shows_columns {
                let top = ui.cursor().top();
                self.merge_ui(ui, (room.y - 480.0).clamp(80.0, 360.0));
                let left = room.y - 220.0 - (ui.cursor().top() - top);
                request = self.report_ui(ui, left.min(self.report_height).max(120.0));
                request = self.buttons_ui(ui, open).or(request.take());
            } else {
                request = self.top_ui(ui);
                self.middle_ui(ui, (room.y - 320.0).clamp(120.0, 640.0));
                self.problems_ui(ui);
                request = self.buttons_ui(ui, open).or(request.take());
            }
        });
        self.has_answers |= self.is_stale && !was_stale;
        if self.is_stale && self.checking.is_none() {
            let draft = self.draft.clone();
            (self.checking, self.is_stale) = (Some(ReadingJob::start(ui.ctx(), move || ReadResult::of(&draft))), false);
        }
        self.is_asking_to_leave |= is_dismissed && self.has_answers;
        let leaves = if self.is_asking_to_leave { self.leaving_ui(ui) } else { is_dismissed };
        request.or(leaves.then_some(ScreenRequest::Cancel))
    }

    /// Returns whether the user gave the import up.
    fn leaving_ui(&mut self, ui: &Ui) -> bool {
        let (mut stays, mut leaves) = (false, false);
        stays |= widgets::dialog(ui, "Give up this import?", 400.0, |ui| {
            ui.label("The columns that you matched and the answers that you gave would be lost.");
            widgets::dialog_buttons(ui, |ui| {
                stays = widgets::default_button(ui, "", "Go on importing");
                leaves = ui.button("Give it up").clicked();
            });
        });
        self.is_asking_to_leave = !stays;
        leaves
    }

    /// Matches the files as if they had never been seen.
    pub fn start_again(&mut self) {
        self.draft.options =
            Options { settings: std::mem::take(&mut self.draft.options.settings), ..Options::default() };
        self.draft.import.match_board(self.draft.import.board, &self.draft.options);
        if let Some(merge) = self.draft.merging().cloned() {
            // Tables can always be aimed, and anything else has become tables by now.
            merge.into.aim(&mut self.draft.import, &self.draft.options).ok();
        }
        (self.report, self.is_stale) = (ReportView::default(), true);
    }

    /// The choice between merging and opening, and what a merge would change.
    fn merge_ui(&mut self, ui: &mut Ui, list_height: f32) {
        let Some(merge) = &mut self.draft.merge else { return };
        let (into, mut way) = (format!("Merge into “{}”", merge.into.name), usize::from(!merge.is_taken));
        let switches = widgets::tabs(ui, &mut way, &[&into, "Open as a new project"]);
        if let Some(differences) = self.read_result.differences.as_ref().filter(|_| merge.is_taken) {
            if differences.ui(ui, list_height, &mut merge.missing) {
                self.report.settle();
                self.is_stale = true;
            }
            ui.separator();
        }
        if switches {
            self.draft.set_merging(way == 0);
            (self.report, self.shown, self.is_stale) = (ReportView::default(), 0, true);
        }
    }

    fn report_ui(&mut self, ui: &mut Ui, height: f32) -> Option<ScreenRequest> {
        let mut request = None;
        ScrollArea::vertical()
            .id_salt("report")
            .max_height(height)
            .min_scrolled_height(height)
            .auto_shrink(false)
            .show(ui, |ui| {
                let mut clicked = None;
                let problems_ui = |ui: &mut Ui| clicked = problems::ui(ui, &self.read_result.report, false).cloned();
                self.is_stale |= self.report.ui(ui, &mut self.draft, &self.read_result, problems_ui);
                self.reveal(clicked);
                if self.draft.import.is_recalled && ui.link("Forget the answers from last time").clicked() {
                    request = Some(ScreenRequest::Forget);
                }
            });
        request
    }

    fn show(&mut self, grid: usize) {
        if grid != self.shown {
            (self.shown, self.sidebar, self.preview) = (grid, Sidebar::default(), Preview::default());
        }
    }

    fn top_ui(&mut self, ui: &mut Ui) -> Option<ScreenRequest> {
        let import = &self.draft.import;
        let title = |grid: &Arc<Grid>| {
            let mark = match import.table_in(grid) {
                _ if self.read_result.has_errors_in(grid) => icon::WARNING,
                Some(_) => icon::CHECK,
                None => icon::MINUS,
            };
            widgets::with_icon(mark, if grid.is_sheet { &grid.title } else { &grid.name })
        };
        let (titles, mut shown): (Vec<_>, _) = (import.grids.iter().map(title).collect(), self.shown);
        let titles: Vec<_> = titles.iter().map(String::as_str).collect();
        let tabs = |ui: &mut Ui| {
            ScrollArea::horizontal().id_salt("files").show(ui, |ui| widgets::tabs(ui, &mut shown, &titles))
        };
        let (_, request) = Sides::new().height(28.0).shrink_left().show(ui, tabs, ways_in_ui);
        self.show(shown);
        request
    }

    fn middle_ui(&mut self, ui: &mut Ui, height: f32) {
        let mut has_changed = false;
        ui.horizontal_top(|ui| {
            let column = Layout::top_down(Align::Min);
            ui.allocate_ui_with_layout(vec2(SIDEBAR_WIDTH, height), column, |ui| {
                ScrollArea::vertical().id_salt("sidebar").auto_shrink(false).show(ui, |ui| {
                    has_changed |= self.sidebar.ui(ui, &mut self.draft, self.shown, &self.read_result);
                });
            });
            ui.add_space(6.0);
            ui.allocate_ui_with_layout(vec2(ui.available_width(), height), column, |ui| {
                let grid = self.draft.import.grids[self.shown].clone();
                let table = self.draft.import.table_in_mut(&grid);
                let grid = table.as_ref().map_or(grid.clone(), |table| table.grid.clone());
                has_changed |= ui.push_id(self.shown, |ui| self.preview.ui(ui, &grid, table, &self.read_result)).inner;
            });
        });
        if has_changed {
            self.draft.import.tables.rematch(self.draft.import.board);
            self.report.settle();
            self.is_stale = true;
        }
    }

    fn problems_ui(&mut self, ui: &mut Ui) {
        self.reveal(problems::ui(ui, &self.read_result.report, true).cloned());
    }

    fn reveal(&mut self, clicked: Option<Location>) {
        if let Some(at) = clicked
            && let Some(grid) = self.draft.import.grids.iter().position(|grid| grid.name == at.source)
        {
            self.shows_columns = true;
            self.show(grid);
            self.preview.reveal(at);
        }
    }
}
