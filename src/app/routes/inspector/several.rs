//! Several selected tasks.

use egui::Ui;

use super::{
    links,
    task::{moves_ui, pins_ui},
};
use crate::{
    app::{
        icon,
        routes::{Interaction, Scene, dispatch::reoptimise},
        widgets,
    },
    routes::{TaskId, dispatch::listed},
    time::in_words,
};

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, tasks: &[TaskId]) {
    let planned = tasks.iter().filter(|&&task| interaction.review.slots[task].is_some()).count();
    let work = tasks.iter().map(|&task| i64::from(scene.problem.jobs[task].times.duration.0)).sum();
    widgets::card(ui, |ui| {
        ui.add(egui::Label::new(listed(tasks.iter().map(|&task| scene.data.tasks[task].id.as_str()))).wrap());
        widgets::caption(ui, format!("{} of work · {planned} of {} planned", in_words(work), tasks.len()));
    });
    pins_ui(ui, scene, interaction, tasks);
    ui.horizontal_wrapped(|ui| moves_ui(ui, scene, interaction, tasks));
    ui.horizontal_wrapped(|ui| links::buttons_ui(ui, scene, interaction, tasks));
    ui.add_space(6.0);
    if widgets::button(ui, icon::SPARKLES, "Re-optimise these").clicked() {
        reoptimise(scene, tasks.to_vec());
    }
    widgets::caption(ui, "Pins are kept, and every other stop keeps its technician and its order.");
}
