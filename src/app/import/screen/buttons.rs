//! The ways on from the screen, and the ways to add a table to it.

use egui::{Align, Layout, Ui, ViewportCommand};

use super::{OpenWork, Screen, ScreenRequest};
use crate::app::{
    icon,
    widgets::{self, counted},
};

impl Screen {
    /// The way between the report and the columns, and the ways to fill in a missing table.
    fn other_ways_ui(&mut self, ui: &mut Ui, open: &OpenWork) -> Option<ScreenRequest> {
        let import = &self.draft.import;
        if !import.is_tables() {
            return None;
        }
        let (mark, words) =
            if self.shows_columns { (icon::INFO, "Back to the report") } else { (icon::TABLE, "Columns…") };
        self.shows_columns ^= widgets::button(ui, mark, words).clicked();
        let specs = if self.draft.merging().is_some() { Vec::new() } else { import.board.specs() };
        let missing = specs.into_iter().find(|spec| !spec.is_optional && import.tables.get(spec).is_none())?;
        if !self.shows_columns && widgets::button(ui, icon::ADD, "Add files…").clicked() {
            return Some(ScreenRequest::AddFiles);
        }
        let is_on_offer =
            !import.tables.all.is_empty() && self.read_result.loaded.is_none() && open.project.kind() == import.board;
        let is_wanted =
            is_on_offer && widgets::button(ui, "", &format!("Use the {} that are open now", missing.name)).clicked();
        is_wanted.then(|| open.project.table(missing).map(ScreenRequest::AddRows)).flatten()
    }

    pub(super) fn buttons_ui(&mut self, ui: &mut Ui, open: &OpenWork) -> Option<ScreenRequest> {
        let mut request = None;
        widgets::dialog_buttons(ui, |ui| {
            let verb = if self.draft.merging().is_some() { "Merge" } else { "Import" };
            let label = match self.read_result.bad_rows {
                bad @ 1.. if self.read_result.loaded.is_some() => {
                    format!("{verb} without {} in error", counted(bad, "row"))
                }
                _ => verb.to_owned(),
            };
            let is_ready = self.read_result.loaded.is_some() && !self.is_checking();
            // Enter never leaves rows out, and among the columns it only ends the typing in a field.
            let takes_enter = self.read_result.bad_rows == 0 && !self.shows_columns;
            let button_ui = |ui: &mut Ui| {
                if takes_enter {
                    widgets::default_button(ui, "", &label)
                } else {
                    widgets::primary_button(ui, "", &label).clicked()
                }
            };
            let imports = ui.add_enabled_ui(is_ready, button_ui).inner;
            let cancels = ui.button("Cancel").clicked();
            request = ui.with_layout(Layout::left_to_right(Align::Center), |ui| self.other_ways_ui(ui, open)).inner;
            if imports || cancels {
                request = Some(if imports { ScreenRequest::Import } else { ScreenRequest::Cancel });
            }
        });
        request
    }
}

/// The buttons that add a table, from the right.
pub(super) fn ways_in_ui(ui: &mut Ui) -> Option<ScreenRequest> {
    if widgets::button(ui, icon::COPY, "Paste rows").clicked() {
        ui.ctx().send_viewport_cmd(ViewportCommand::RequestPaste);
    }
    widgets::button(ui, icon::ADD, "Add files…").clicked().then_some(ScreenRequest::AddFiles)
}

pub(super) fn invitation_ui(ui: &mut Ui) -> Option<ScreenRequest> {
    widgets::card(ui, |ui| {
        ui.set_height(128.0);
        let advice =
            "CSV, Excel or OpenDocument files, or rows copied from a spreadsheet.\nYour own column names will do.";
        widgets::empty_state(ui, icon::IMPORT, "Drop your tables here", advice);
    });
    let mut request = None;
    widgets::dialog_buttons(ui, |ui| {
        request = ways_in_ui(ui);
        if ui.button("Cancel").clicked() {
            request = Some(ScreenRequest::Cancel);
        }
    });
    request
}
