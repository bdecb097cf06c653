//! The selected task or technician.

use egui::Ui;

use super::{Desk, Scene};
use crate::app::widgets;

#[derive(Default)]
pub(super) struct Inspector {}

impl Inspector {
    pub fn ui(&mut self, ui: &mut Ui, _scene: &Scene<'_>, _desk: &mut Desk) {
        widgets::header(ui, "Selected", |_| ());
    }
}
