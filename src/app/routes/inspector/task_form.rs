//! The fields of a task.

use std::sync::Arc;

use egui::Ui;

use super::{address, form};
use crate::{
    app::{
        icon,
        routes::{Desk, Scene, dispatch::give},
        theme::Tone,
        widgets::{self, field},
        workspace::Edit,
    },
    files::{Cell, Expected},
    routes::{Day, Routes, Task, TaskId, TechId, dispatch::Order},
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
    let is_unplaced = task.place == scene.data.first_place();
    if let Some(address) = field::text(ui, "Address", &task.address) {
        enter_address(scene, id, address, is_unplaced);
    }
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
    let place = form::place(ui, "Place", &scene.data, &task.id, &task.place);
    set(scene, id, "place", place, |task, place| task.place = place);
    if is_unplaced && let Some(first) = scene.data.technicians.first() {
        widgets::caption(
            ui,
            format!(
                "It is at {}'s base until you give it an address, or right-click its place on the map.",
                first.label()
            ),
        );
    }
}

/// An address places a task that has no place of its own yet. For any other, the move is only offered.
fn enter_address(scene: &Scene<'_>, id: TaskId, address: String, is_unplaced: bool) {
    let is_given = !address.is_empty();
    let found = address::locate(&scene.problem, id, &address);
    let name = scene.data.tasks[id].id.clone();
    let place = found.clone().filter(|_| is_unplaced).map(|(place, _)| place);
    scene.edit(format!("Change the address of {name}"), move |day, _| {
        let task = &mut day.tasks[id];
        task.address = address;
        task.place = place.unwrap_or_else(|| task.place.clone());
    });
    match found {
        Some((_, whereabouts)) if is_unplaced => scene.say(Tone::Plain, format!("{name} is placed {whereabouts}.")),
        Some((place, whereabouts)) if place != scene.data.tasks[id].place => {
            let edit =
                Edit::<Routes>::new(format!("Change the place of {name}"), move |day, _| day.tasks[id].place = place);
            scene.offer(
                Tone::Plain,
                format!("{name} keeps its place. The new address is {whereabouts}."),
                "Move it there",
                edit,
            );
        }
        None if is_given => scene.say(Tone::Warning, format!("That address is not known, so {name} keeps its place.")),
        _ => {}
    }
}

pub(super) fn rest_ui(ui: &mut Ui, scene: &Scene<'_>, desk: &mut Desk, id: TaskId) {
    let (day, task) = (&*scene.data, &scene.data.tasks[id]);
    let others = day.tasks.iter().map(|task| task.extra.as_slice());
    let own = form::own_columns(ui, &task.extra, others);
    set(scene, id, "details", own, |task, change| form::set_own_column(&mut task.extra, change));

    widgets::section(ui, "More");
    if let Some(new) = form::id(ui, &task.id, day.tasks.iter().map(|task| task.id.as_str())) {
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
            give(scene, desk, Order::DuplicateTask(id));
        }
        if widgets::button(ui, icon::DELETE, "Delete").clicked() {
            give(scene, desk, Order::DeleteTasks(vec![id]));
        }
    });
}

fn technician_named(day: &Day, cell: Cell<'_>) -> Result<TechId, Expected> {
    let by_id = day.tech_ids().find(|&technician| day.technicians[technician].id == cell.text);
    let by_name =
        || day.tech_ids().find(|&technician| day.technicians[technician].name.eq_ignore_ascii_case(cell.text));
    by_id.or_else(by_name).ok_or_else(|| "the ids or full names of technicians".into())
}
