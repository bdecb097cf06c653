//! The dispatcher's menus, keys, clock and charts.

mod changes;
mod clock;
mod destinations;
mod memo;
mod menus;
mod orders;
#[cfg(test)]
mod tests;
mod workload;

pub(super) use changes::changes_ui;
pub(super) use clock::tools_ui;
pub(super) use destinations::{destinations_ui, partners_ui};
use egui::{Key, Ui};
pub(super) use memo::Memo;
pub(super) use menus::{edit_menu_ui, task_menu_ui, technician_menu_ui};
pub(super) use orders::{allowance_ui, give, reoptimise, replan_button, take};
pub(super) use workload::{workload_bar, workload_ui};

use super::{Interaction, Item, Scene};
use crate::{
    app::{view::key_pressed, widgets, workspace::Revision},
    routes::{TaskId, TechId, dispatch::Command},
};

#[derive(Default)]
pub(super) struct Dispatch {
    /// Whether the selected tasks' "Move to" dialog is open.
    is_choosing: bool,
    /// Whether the field of the Now control has yet to take the keyboard.
    is_clock_opening: bool,
    /// What letting a late route stand would take, in words.
    allowance: Memo<(Revision, TechId), Option<Vec<String>>>,
    /// The row that has just been added, until the inspector has opened its form.
    pub added: Option<Item>,
}

/// Keys and dialogs.
pub(super) fn finish(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let tasks = interaction.selected_tasks();
    if interaction.dispatch.is_choosing && !tasks.is_empty() {
        let mut is_over = false;
        let is_dismissed = widgets::dialog(ui, &format!("Move {} to", scene.data.named(&tasks)), 380.0, |ui| {
            is_over = destinations_ui(ui, scene, interaction, &tasks);
            widgets::dialog_buttons(ui, |ui| is_over |= widgets::button(ui, "", "Cancel").clicked());
        });
        interaction.dispatch.is_choosing = !(is_over || is_dismissed);
    } else if interaction.drag.item().is_none() {
        interaction.dispatch.is_choosing = !tasks.is_empty() && key_pressed(ui, Key::M);
        if let Some(order) = keyed_order(ui, scene, interaction, tasks) {
            give(scene, interaction, order);
        }
    }
}

fn keyed_order(ui: &Ui, scene: &Scene<'_>, interaction: &Interaction, tasks: Vec<TaskId>) -> Option<Command> {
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
            Some(Command::Lock(technician, scene.data.technicians[technician].locked.is_none()))
        }
        _ => None,
    }
}

/// How some tasks are pinned. A kind of pin is on if some have it, and every planned one does.
pub(super) struct Pins {
    pub to_technician: bool,
    pub to_time: bool,
    /// Whether any of them has a pin to lift or a place in the plan to be pinned to.
    pub apply: bool,
}

impl Pins {
    pub fn of(scene: &Scene<'_>, interaction: &Interaction, tasks: &[TaskId]) -> Self {
        let is_planned = |task: TaskId| interaction.review.slots[task].is_some();
        let is_on = |has: &dyn Fn(TaskId) -> bool| {
            tasks.iter().any(|&task| has(task)) && tasks.iter().all(|&task| has(task) || !is_planned(task))
        };
        let rows = &scene.data.tasks;
        Self {
            to_technician: is_on(&|task| rows[task].pinned_to.is_some()),
            to_time: is_on(&|task| rows[task].pinned_start.is_some()),
            apply: tasks.iter().any(|&task| is_planned(task) || rows[task].is_pinned()),
        }
    }
}
