//! The dispatcher's menus, clock and charts.

use egui::Ui;

use super::{Desk, Scene, State};
use crate::routes::{TaskId, TechId};

#[derive(Default)]
pub(super) struct Dispatch {}

pub(super) fn task_menu_ui(_ui: &mut Ui, _scene: &Scene<'_>, _desk: &mut Desk, _task: TaskId) {}

pub(super) fn technician_menu_ui(_ui: &mut Ui, _scene: &Scene<'_>, _desk: &mut Desk, _technician: TechId) {}

pub(super) fn edit_menu_ui(_ui: &mut Ui, _scene: &Scene<'_>, _desk: &mut Desk) {}

/// The Now control, added from the right.
pub(super) fn tools_ui(_ui: &mut Ui, _scene: &Scene<'_>, _desk: &mut Desk) {}

pub(super) fn workload_ui(_ui: &mut Ui, _scene: &Scene<'_>, _desk: &mut Desk) {}

/// Lists `desk.changes`.
pub(super) fn changes_ui(_ui: &mut Ui, _scene: &Scene<'_>, _desk: &mut Desk, _other: &State) {}

/// Keys and dialogs.
pub(super) fn finish(_ui: &mut Ui, _scene: &Scene<'_>, _desk: &mut Desk) {}
