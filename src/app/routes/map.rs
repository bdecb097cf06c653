//! The day on a map.

use std::path::Path;

use egui::Ui;

use super::{Desk, Scene};

#[derive(Default)]
pub(super) struct RoutesMap {}

impl RoutesMap {
    pub fn ui(&mut self, _ui: &mut Ui, _scene: &Scene<'_>, _desk: &mut Desk) {}

    /// Returns whether `path` is a street map, which the day then uses.
    pub fn take_file(&mut self, _scene: &Scene<'_>, _path: &Path) -> bool {
        false
    }
}
