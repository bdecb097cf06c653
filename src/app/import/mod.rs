//! Opening the user's files.

use std::path::PathBuf;

use egui::Ui;

use super::{theme::Tone, widgets};
use crate::files::{Loaded, Options, Report, load};

#[derive(Default)]
pub(super) struct Importer {
    result: Option<Result<Loaded, Report>>,
}

impl Importer {
    /// Files or a folder that were chosen, dropped or named on the command line. With none, it starts empty.
    pub fn open(&mut self, _ctx: &egui::Context, paths: Vec<PathBuf>) {
        self.result = Some(load(&paths, &Options::default()));
    }

    /// Rows pasted on the window while no field has the keyboard.
    pub fn paste(&mut self, _ctx: &egui::Context, _text: &str) {}

    /// Whether it is reading or asking.
    pub fn is_open(&self) -> bool {
        self.result.is_some()
    }

    /// Called in every frame. Returns the project once it is read.
    pub fn ui(&mut self, ui: &mut Ui) -> Option<Loaded> {
        let report = match self.result.take()? {
            Ok(loaded) => return Some(loaded),
            Err(report) => report,
        };
        let mut is_read = false;
        is_read |= widgets::dialog(ui, "These files cannot be opened", 520.0, |ui| {
            widgets::notice(ui, Tone::Bad, &report.to_string());
            widgets::dialog_buttons(ui, |ui| is_read = widgets::primary_button(ui, "", "Close").clicked());
        });
        self.result = (!is_read).then_some(Err(report));
        None
    }
}
