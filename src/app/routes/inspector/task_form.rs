//! The fields of a task.

use std::sync::Arc;

use egui::Ui;

use super::{address, calendar, form, links, quantity_fields::QuantityFields, task_dates};
use crate::{
    app::{
        icon,
        routes::{Interaction, Scene, dispatch::execute, uses::Uses},
        widgets::{self, field},
    },
    files::{Cell, Expected, cells::Priority},
    routes::{Addressee, Day, Need, PriorityOrder, Task, TaskId, TechId, Topic, dispatch::Command, rules},
};

pub(super) fn set<T: 'static>(
    scene: &Scene<'_>,
    id: TaskId,
    what: &str,
    value: Option<T>,
    put: impl Fn(&mut Task, T) + 'static,
) {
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
    let windows = field::hinted(ui, "Windows", &form::shown_list(&task.windows), "Any, or 9:00-12:00", |cell| {
        cell.list().map(Cell::span).collect()
    });
    set(scene, id, "windows", windows, |task, windows| task.windows = windows);
    set(scene, id, "skills", form::skills(ui, &task.skills), |task, skills| task.skills = skills);
    if scene.data.has_several_days() {
        task_dates::essentials_ui(ui, scene, id);
    }
    priority_ui(ui, scene, id);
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

fn priority_ui(ui: &mut Ui, scene: &Scene<'_>, id: TaskId) {
    let task = &scene.data.tasks[id];
    let shown = if task.need == Need::Urgent { "urgent".to_owned() } else { task.priority.to_string() };
    let is_low_first = scene.data.settings.priority_order == PriorityOrder::LowFirst;
    let priority = field::parsed(ui, "Priority", &shown, |cell| {
        Ok(match cell.priority()? {
            Priority::Number(number) => (number, false),
            Priority::Urgency(urgency) => (if is_low_first { 5 - urgency } else { urgency }, cell.is_emergency()),
        })
    });
    set(scene, id, "priority", priority, |task, (priority, is_urgent)| {
        task.priority = priority;
        task.need = match task.need {
            _ if is_urgent => Need::Urgent,
            Need::Urgent => Need::Optional,
            need => need,
        };
    });
    let mut is_required = task.need != Need::Optional;
    let tick = field::row(ui, "", |ui| ui.checkbox(&mut is_required, "Required"));
    if tick.on_hover_text("Served ahead of any amount of priority").changed() {
        let need = if is_required { Need::Required } else { Need::Optional };
        let label = format!("Make {} {}", task.id, if is_required { "required" } else { "optional" });
        scene.edit(label, move |day, _| day.tasks[id].need = need);
    }
}

fn rules_ui(ui: &mut Ui, scene: &Scene<'_>, uses: &Uses, id: TaskId) {
    let task = &scene.data.tasks[id];
    let fields = QuantityFields {
        all: rules::OF_TASKS,
        own: &task.quantities,
        defaults: &scene.data.settings.quantities,
        uses,
        change: &|what, quantity, value| {
            set(scene, id, what, Some(value), move |task, value| task.quantities.set(quantity, value));
        },
    };
    ui.add_space(6.0);
    task_dates::rest_ui(ui, scene, id);
    links::fields_ui(ui, scene, id);
    widgets::fold(ui, "Loads", uses.loads, |ui| {
        let delivery = form::amounts(ui, "Delivery", "None, or kg:80; boiler:1", &task.delivery);
        set(scene, id, "delivery", delivery, |task, delivery| task.delivery = delivery);
        let pickup = form::amounts(ui, "Pickup", "None, or kg:80", &task.pickup);
        set(scene, id, "pickup", pickup, |task, pickup| task.pickup = pickup);
    });
    fields.fold_ui(ui, Topic::Time);
    fields.fold_ui(ui, Topic::Costs);
}

pub(super) fn rest_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, part: TaskId) {
    let id = scene.data.first_part(part);
    let (day, task) = (&*scene.data, &scene.data.tasks[id]);
    rules_ui(ui, scene, &interaction.uses, id);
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
    let ids = task.preferred.iter().map(|&technician| &day.technicians[technician].id);
    let preferred = field::hinted(ui, "Preferred", &form::shown_list(ids), "Nobody in particular", |cell| {
        let mut all = cell.list().map(|item| technician_named(day, item)).collect::<Result<Vec<_>, _>>()?;
        all.sort_unstable();
        all.dedup();
        Ok(all)
    });
    set(scene, id, "preferred technicians", preferred, |task, preferred| task.preferred = preferred);
    let people = day.tech_ids().zip(day.people_by_row()).filter(|(row, person)| row == person).map(|(row, _)| row);
    let named = people.map(|technician| (Some(technician), day.technicians[technician].label()));
    let choices: Vec<_> = std::iter::once((None, "Nobody")).chain(named).collect();
    let own = &day.tasks[part];
    set(scene, part, "pin", field::choice(ui, "Pinned to", own.pinned_to, &choices), |task, pin| task.pinned_to = pin);
    let start = field::hinted(ui, "Pinned start", &form::shown(own.pinned_start), "Not pinned", |cell| {
        field::unless_empty(cell, Cell::clock)
    });
    set(scene, part, "pin", start, |task, start| task.pinned_start = start);
    if day.has_several_days() {
        let date = calendar::date(ui, day, "Pinned day", own.pinned_date, "Not pinned");
        set(scene, part, "pin", date, |task, date| task.pinned_date = date);
    }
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
