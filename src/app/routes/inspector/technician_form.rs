//! The fields of a technician.

use egui::Ui;

use super::{address, form};
use crate::{
    app::{
        icon,
        routes::{Interaction, Scene, addresses::Card, dispatch::execute},
        widgets::{self, field},
    },
    files::Cell,
    routes::{Addressee, Break, End, ShiftId, Technician, dispatch::Command, rules},
    time::{Seconds, Span},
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
        scene.edit(label, move |day, _| put(day.worker_mut(id), value));
    }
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
    set(scene, id, "name", field::text(ui, "Name", &technician.name), |row, name| row.name = name);
    let shift = field::parsed(ui, "Shift", &technician.shift.to_string(), form::span);
    set(scene, id, "shift", shift, |row, shift| row.shift = shift);
    set(scene, id, "skills", form::skills(ui, &technician.skills), |row, skills| row.skills = skills);
    set(scene, id, "break", break_ui(ui, technician), |row, pause| row.pause = pause);
    let most = field::hinted(ui, "Most tasks", &form::shown(technician.max_tasks), "No limit", |cell| {
        field::unless_empty(cell, Cell::count)
    });
    set(scene, id, "task limit", most, |row, most| row.max_tasks = most);
    for quantity in rules::QUANTITIES {
        let value = form::quantity(ui, day, quantity, &technician.quantities);
        set(scene, id, &quantity.label.to_lowercase(), value, |row, value| row.quantities.set(quantity, value));
    }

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

    let others = day.technicians.iter().map(|other| other.extra.as_slice());
    let own = form::own_columns(ui, &technician.extra, others);
    set(scene, id, "details", own, |row, change| form::set_own_column(&mut row.extra, change));
    widgets::section(ui, "More");
    if let Some(new) = field::id(ui, &technician.id, day.technicians.iter().map(|other| &other.id)) {
        set(scene, id, "id", Some(day.under_id(technician, new)), |row, renamed| *row = renamed);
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

#[expect(clippy::option_option, reason = "a break is optional, and so is a change to it")]
fn break_ui(ui: &mut Ui, technician: &Technician) -> Option<Option<Break>> {
    let window = technician.pause.map_or(technician.shift, |pause| pause.window);
    let length = field::hinted(
        ui,
        "Break",
        &form::shown(technician.pause.map(|pause| pause.length)),
        "None, or 30 min",
        |cell| {
            let length = field::unless_empty(cell, Cell::duration)?.filter(|&length| length > Seconds::ZERO);
            let fits = length.is_none_or(|length| length <= window.length());
            if fits { Ok(length) } else { Err(format!("a break that fits in {window}").into()) }
        },
    );
    let moved = technician.pause.and_then(|Break { length, window }| {
        let window = field::parsed(ui, "Taken within", &window.to_string(), |cell| {
            let holds = |window: &Span| window.length() >= length;
            Some(cell.span()?).filter(holds).ok_or_else(|| format!("a span that holds {length}").into())
        });
        window.map(|window| Some(Break { length, window }))
    });
    length.map(|length| length.map(|length| Break { length, window })).or(moved)
}
