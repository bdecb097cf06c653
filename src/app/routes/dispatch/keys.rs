//! The keys that act on the selection.

use egui::{Key, Ui};

use super::{commands::execute, destinations::destinations_ui, events::add_urgent_job, pins::Pins};
use crate::{
    app::{
        routes::{Interaction, Item, Scene},
        view::key_pressed,
        widgets,
    },
    routes::{TaskId, dispatch::Command},
};

/// Follows the keys, and draws the dialog that M opens.
pub(in crate::app::routes) fn follow_keys(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let tasks = interaction.selected_tasks();
    if interaction.dispatch.is_move_dialog_open && !tasks.is_empty() {
        let title = format!("Move {} to", scene.data.named(&tasks));
        interaction.dispatch.is_move_dialog_open =
            !widgets::choice_dialog(ui, &title, 420.0, |ui| destinations_ui(ui, scene, interaction, &tasks));
    } else if interaction.drag.item().is_none() {
        interaction.dispatch.is_move_dialog_open = !tasks.is_empty() && key_pressed(ui, Key::M);
        if key_pressed(ui, Key::U) {
            add_urgent_job(scene, interaction);
        }
        if let Some(command) = keyed_command(ui, scene, interaction, tasks) {
            execute(scene, interaction, command);
        }
    }
}

fn keyed_command(ui: &Ui, scene: &Scene<'_>, interaction: &Interaction, tasks: Vec<TaskId>) -> Option<Command> {
    match interaction.selection.primary() {
        _ if key_pressed(ui, Key::N) => Some(Command::AddTask),
        Some(Item::Task(_)) if key_pressed(ui, Key::Delete) || key_pressed(ui, Key::Backspace) => {
            Some(Command::Unassign(tasks))
        }
        Some(Item::Task(_)) if key_pressed(ui, Key::P) => {
            let is_on = Pins::of(scene, interaction, &tasks).to_technician;
            Some(Command::PinToTechnician(tasks, !is_on))
        }
        Some(Item::Technician(technician)) if key_pressed(ui, Key::P) => {
            Some(Command::Lock(technician, scene.data.worker(technician).locked.is_none()))
        }
        _ => None,
    }
}
