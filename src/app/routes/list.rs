//! The unassigned tasks.

use egui::Ui;

use super::{Desk, Item, Scene};
use crate::app::widgets;

#[derive(Default)]
pub(super) struct List {}

impl List {
    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, desk: &mut Desk) {
        let review = desk.review.clone();
        widgets::header(ui, &format!("Unassigned ({})", review.unassigned.len()), |_| ());
        widgets::list(ui, review.unassigned.len(), 32.0, None, |ui, at| {
            let task = review.unassigned[at];
            let name = super::tooltip::title(&scene.data.tasks[task]);
            let response =
                widgets::item(ui, &name, 32.0, desk.selection.lit(Item::Task(task)), |ui| _ = ui.label(&name));
            desk.follow_task(ui, scene, task, &response);
        });
    }
}
