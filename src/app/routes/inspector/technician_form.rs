//! The fields of a technician.

use egui::Ui;

use super::{address, breaks, form, patterns, quantity_fields::QuantityFields};
use crate::{
    app::{
        icon,
        routes::{Interaction, Scene, addresses::Card, dispatch::execute, uses::Uses},
        widgets::{self, field},
    },
    files::Cell,
    routes::{Addressee, Break, Day, End, ShiftId, Technician, Topic, dispatch::Command, rules},
};

fn set<T: 'static>(
    scene: &Scene<'_>,
    id: ShiftId,
    what: &str,
    value: Option<T>,
    put: impl Fn(&mut Technician, T) + 'static,
) {
    if let Some(value) = value {
        let label = format!("Change {}'s {what}", scene.data.worker(id).label());
        let row = scene.data.given_row(id);
        scene.edit(label, move |day, _| put(&mut day.technicians[row], value));
    }
}

/// Changes all of a person's rows.
fn set_for_person(scene: &Scene<'_>, id: ShiftId, what: &str, put: impl Fn(&Day, &Technician) -> Technician + 'static) {
    let person = scene.data.worker(id).id.clone();
    scene.edit(format!("Change {}'s {what}", scene.data.worker(id).label()), move |day, _| {
        for row in day.tech_ids() {
            if day.technicians[row].id == person {
                day.technicians[row] = put(day, &day.technicians[row]);
            }
        }
    });
}

pub(super) fn ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    id: ShiftId,
    is_new: bool,
    place_card: &mut Card,
) {
    let (day, technician) = (&*scene.data, scene.data.worker(id));
    if is_new {
        field::focus(ui, "Name");
    }
    if let Some(name) = field::text(ui, "Name", &technician.name) {
        set_for_person(scene, id, "name", move |_, row| Technician { name: name.clone(), ..row.clone() });
    }
    if day.has_several_days() {
        patterns::ui(ui, scene, interaction, id);
        scope_ui(ui, scene, id);
    } else {
        let shift = field::parsed(ui, "Shift", &technician.shift.to_string(), form::span);
        set(scene, id, "shift", shift, |row, shift| row.shift = shift);
    }
    set(scene, id, "skills", form::skills(ui, &technician.skills), |row, skills| row.skills = skills);
    break_ui(ui, scene, id, 0);

    widgets::section(ui, "Places");
    address::address_ui(ui, scene, Addressee::Base(id));
    address::place_ui(ui, scene, Addressee::Base(id), "Base", &technician.id);
    place_card.ui(ui, scene, interaction, Addressee::Base(id));
    let elsewhere = if let End::At(place) = &technician.end { place } else { &technician.base };
    let ends = [(End::Base, "At the base"), (End::At(elsewhere.clone()), "Elsewhere"), (End::Open, "At the last task")];
    // Another end starts out at the base, so there has to be one.
    let ends_at_all = ends.iter().filter(|(end, _)| !matches!(end, End::At(place) if !day.is_placed(place)));
    let choices: Vec<_> = ends_at_all.map(|(end, words)| (end, *words)).collect();
    set(scene, id, "end", field::choice(ui, "Day ends", &technician.end, &choices).cloned(), |row, end| row.end = end);
    if let End::At(place) = &technician.end {
        set(
            scene,
            id,
            "end",
            form::place(ui, "End place", day, &technician.id, place).filter(|end| day.is_placed(end)),
            |row, end| {
                row.end = End::At(end);
            },
        );
    }

    rules_ui(ui, scene, &interaction.uses, id);

    let others = day.technicians.iter().map(|other| other.extra.as_slice());
    let own = form::own_columns(ui, &technician.extra, others);
    set(scene, id, "details", own, |row, change| form::set_own_column(&mut row.extra, change));
    widgets::section(ui, "More");
    if let Some(new) = field::id(ui, &technician.id, day.technicians.iter().map(|other| &other.id)) {
        set_for_person(scene, id, "id", move |day, row| day.under_id(row, new.clone()));
    }
    ui.add_space(6.0);
    ui.horizontal_wrapped(|ui| {
        if widgets::button(ui, icon::COPY, "Duplicate").clicked() {
            execute(scene, interaction, Command::DuplicateTechnician(scene.data.technician_of(id)));
        }
        if widgets::button(ui, icon::DELETE, "Delete").clicked() {
            execute(scene, interaction, Command::DeleteTechnician(scene.data.technician_of(id)));
        }
    });
}

/// Says for which days the fields below hold, and offers to give the selected day a row of its own.
fn scope_ui(ui: &mut Ui, scene: &Scene<'_>, id: ShiftId) {
    let (day, row) = (&*scene.data, &scene.data.technicians[scene.data.given_row(id)]);
    let name = day.day_in_words(day.day_of(id));
    if row.date.is_some() {
        return widgets::section(ui, &format!("On {name} only"));
    }
    widgets::section(ui, "On every day of this shift");
    if ui.link(format!("Make {name} different")).clicked() {
        scene.edit(format!("Make {} different", day.shift_in_words(id)), move |day, _| _ = day.worker_mut(id));
    }
}

fn rules_ui(ui: &mut Ui, scene: &Scene<'_>, uses: &Uses, id: ShiftId) {
    let technician = scene.data.worker(id);
    let fields = QuantityFields {
        all: rules::OF_TECHNICIANS,
        own: &technician.quantities,
        defaults: &scene.data.settings.quantities,
        uses,
        change: &|what, quantity, value| {
            set(scene, id, what, Some(value), move |row, value| row.quantities.set(quantity, value));
        },
    };
    ui.add_space(6.0);
    widgets::fold(ui, "Loads", uses.loads, |ui| {
        let capacity = form::amounts(ui, "Capacity", "Any, or kg:500; boiler:2", &technician.capacity);
        set(scene, id, "capacity", capacity, |row, capacity| row.capacity = capacity);
    });
    fields.fold_with_ui(ui, Topic::Time, uses.later_breaks, |ui| {
        (1..Break::MOST).for_each(|position| break_ui(ui, scene, id, position));
    });
    fields.fold_with_ui(ui, Topic::Limits, uses.task_limits, |ui| {
        let most = field::hinted(ui, "Most tasks", &form::shown(technician.max_tasks), "No limit", |cell| {
            field::unless_empty(cell, Cell::count)
        });
        set(scene, id, "task limit", most, |row, most| row.max_tasks = most);
    });
    fields.fold_ui(ui, Topic::Costs);
}

fn break_ui(ui: &mut Ui, scene: &Scene<'_>, id: ShiftId, position: usize) {
    set(scene, id, "breaks", breaks::ui(ui, scene.data.worker(id), position), move |row, breaks| {
        if breaks.len() < row.breaks.len() && position < row.breaks_begun.len() {
            row.breaks_begun.remove(position);
        }
        row.breaks = breaks;
    });
}
