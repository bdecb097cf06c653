//! Connects a widget that shows a task or a technician to the selection, the drag, its tooltip and its menu.

use egui::{Response, Ui};

use super::menus::{task_menu_ui, technician_menu_ui};
use crate::{
    app::{
        routes::{Interaction, Item, Scene, tooltip},
        theme::Palette,
        widgets,
    },
    routes::{ShiftId, TaskId},
};

/// Gives the widget that shows `task` its hover, selection, drag, tooltip and menu.
pub(in crate::app::routes) fn follow_task(
    ui: &Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    task: TaskId,
    response: &Response,
) {
    if interaction.drag.item().is_none() {
        let tooltip = |ui: &mut Ui| tooltip::task_ui(ui, scene, &interaction.review, task);
        interaction.selection.follow_with_tooltip(Item::Task(task), response, tooltip);
    }
    if response.drag_started() {
        let (palette, slot) = (Palette::of(ui), interaction.review.slots[task]);
        let colour = slot.map_or(palette.faint, |slot| interaction.colour(palette, slot.shift));
        if interaction.drag.pick_up(response, task, &tooltip::title(&scene.data.tasks[task]), colour) {
            interaction.find_openings(scene);
        }
    }
    widgets::context_menu(response, |ui| task_menu_ui(ui, scene, interaction, task));
}

/// Gives the widget that shows `technician` its hover, selection, tooltip and menu.
pub(in crate::app::routes) fn follow_technician(
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    technician: ShiftId,
    response: &Response,
) {
    if interaction.drag.item().is_none() {
        let tooltip = |ui: &mut Ui| tooltip::technician_ui(ui, scene, &interaction.review, technician);
        interaction.selection.follow_with_tooltip(Item::Technician(technician), response, tooltip);
    }
    widgets::context_menu(response, |ui| technician_menu_ui(ui, scene, interaction, technician));
}
