//! The fields of a task.

use std::sync::Arc;

use egui::Ui;

use super::{address, form};
use crate::{
    app::{
        icon,
        routes::{Interaction, Scene, dispatch::execute},
        widgets::{self, field},
    },
    files::{Cell, Expected},
    routes::{Addressee, Day, Task, TaskId, TechId, dispatch::Command},
};

fn set<T: 'static>(scene: &Scene<'_>, id: TaskId, what: &str, value: Option<T>, put: fn(&mut Task, T)) {
    if let Some(value) = value {
        let label = format!("Change the {what} of {}", scene.data.tasks[id].id);
        scene.edit(label, move |day, _| put(&mut day.tasks[id], value));
    }
}

/// What a customer on the phone is asked.
pub(super) fn essentials_ui(ui: &mut Ui, scene: &Scene<'_>, id: TaskId, is_new: bool) {
    let task = &scene.data.tasks[id];
    if is_new {
        field::focus(ui, "Name");
    }
    set(scene, id, "name", field::text(ui, "Name", &task.name), |task, name| task.name = name);
    address::address_ui(ui, scene, Addressee::Task(id));
    let duration = field::parsed(ui, "Duration", &task.duration.to_string(), form::duration);
    set(scene, id, "duration", duration, |task, duration| task.duration = duration);
    let windows = field::hinted(ui, "Windows", &form::shown_list(&task.windows), "Any time, or 9:00-12:00", |cell| {
        cell.list().map(Cell::span).collect()
    });
    set(scene, id, "windows", windows, |task, windows| task.windows = windows);
    set(scene, id, "skills", form::skills(ui, &task.skills), |task, skills| task.skills = skills);
    let priority =
        field::parsed(ui, "Priority", &task.priority.to_string(), |cell| cell.count_in(0..=Task::MOST_PRIORITY));
    set(scene, id, "priority", priority, |task, priority| task.priority = priority);
    address::place_ui(ui, scene, Addressee::Task(id), "Place", &task.id);
    let first = scene.data.technicians.iter().find(|technician| scene.data.is_placed(&technician.base));
    if let Some(first) = first.filter(|_| task.place == scene.data.first_place()) {
        widgets::caption(
            ui,
            format!(
                "It is at {}'s base until you give it an address, or right-click its place on the map.",
                first.label()
            ),
        );
    }
}

pub(super) fn rest_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, id: TaskId) {
    let (day, task) = (&*scene.data, &scene.data.tasks[id]);
    let others = day.tasks.iter().map(|task| task.extra.as_slice());
    let own = form::own_columns(ui, &task.extra, others);
    set(scene, id, "details", own, |task, change| form::set_own_column(&mut task.extra, change));

    widgets::section(ui, "More");
    if let Some(new) = field::id(ui, &task.id, day.tasks.iter().map(|task| &task.id)) {
        let place = day.place_apart(&task.place, &task.id);
        set(scene, id, "id", Some((new, place)), |task, change| (task.id, task.place) = change);
    }
    let ids = task.allowed.iter().flat_map(|all| all.iter()).map(|&technician| &day.technicians[technician].id);
    let allowed = field::hinted(ui, "Only by", &form::shown_list(ids), "Anyone able", |cell| {
        field::unless_empty(cell, |cell| {
            cell.list().map(|item| technician_named(day, item)).collect::<Result<Arc<_>, _>>()
        })
    });
    set(scene, id, "allowed technicians", allowed, |task, allowed| task.allowed = allowed);
    let named = day.tech_ids().map(|technician| (Some(technician), day.technicians[technician].label()));
    let choices: Vec<_> = std::iter::once((None, "Nobody")).chain(named).collect();
    set(scene, id, "pin", field::choice(ui, "Pinned to", task.pinned_to, &choices), |task, pin| task.pinned_to = pin);
    let start = field::hinted(ui, "Pinned start", &form::shown(task.pinned_start), "Not pinned", |cell| {
        field::unless_empty(cell, Cell::clock)
    });
    set(scene, id, "pin", start, |task, start| task.pinned_start = start);
    ui.add_space(6.0);
    ui.horizontal_wrapped(|ui| {
        if widgets::button(ui, icon::COPY, "Duplicate").clicked() {
            execute(scene, interaction, Command::DuplicateTask(id));
        }
        if widgets::button(ui, icon::DELETE, "Delete").clicked() {
            execute(scene, interaction, Command::DeleteTasks(vec![id]));
        }
    });
}

fn technician_named(day: &Day, cell: Cell<'_>) -> Result<TechId, Expected> {
    let by_id = day.tech_ids().find(|&technician| day.technicians[technician].id == cell.text);
    let by_name =
        || day.tech_ids().find(|&technician| day.technicians[technician].name.eq_ignore_ascii_case(cell.text));
    by_id.or_else(by_name).ok_or_else(|| "the ids or full names of technicians".into())
}
