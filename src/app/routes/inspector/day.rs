//! The day as a whole: what it breaks, its pins and its settings.

use egui::Ui;

use super::breaches_ui;
use crate::{
    app::{
        icon,
        routes::{Desk, Scene, dispatch::give},
        widgets::{self, field},
    },
    routes::{Day, End, Goal, PriorityOrder, WindowRule, dispatch::Order},
    travel::Position,
};

const GOALS: [(Goal, &str); 3] =
    [(Goal::FreeTime, "Finish early"), (Goal::Travel, "Least travel"), (Goal::Balance, "Even workloads")];
const WINDOW_RULES: [(WindowRule, &str); 2] =
    [(WindowRule::Finish, "The whole task"), (WindowRule::Start, "Its start")];
const ORDERS: [(PriorityOrder, &str); 2] =
    [(PriorityOrder::HighFirst, "Highest number"), (PriorityOrder::LowFirst, "Priority 1")];

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, desk: &mut Desk) {
    let day = &scene.data;
    let [tasks, technicians] = [(day.tasks.len(), "task"), (day.technicians.len(), "technician")]
        .map(|(count, noun)| widgets::counted(count, noun));
    widgets::caption(
        ui,
        format!("{tasks} and {technicians}. Select a task to see its best slots, or why it is left out."),
    );
    ui.horizontal_wrapped(|ui| {
        for (text, order) in [("Task", Order::AddTask), ("Technician", Order::AddTechnician)] {
            if widgets::button(ui, icon::ADD, text).accessible_name(order.label(day)).clicked() {
                give(scene, desk, order);
            }
        }
    });
    breaches_ui(ui, scene, &desk.review.breaches);

    widgets::section(ui, "Pins");
    ui.checkbox(&mut desk.pins_on_drop, "Pin what I move by hand");
    let pins = day.pin_count();
    if pins > 0 && widgets::button(ui, icon::UNPIN, &format!("Clear all pins ({pins})")).clicked() {
        give(scene, desk, Order::ClearPins);
    }
    settings_ui(ui, scene);
}

fn settings_ui(ui: &mut Ui, scene: &Scene<'_>) {
    let settings = &scene.data.settings;
    widgets::section(ui, "What is better");
    widgets::caption(ui, "More priority served always wins. The goal decides the rest.");
    if let Some(goal) = field::choice(ui, "Goal", settings.goal, &GOALS) {
        scene.edit("Change the goal", move |day, _| day.settings.goal = goal);
    }
    if let Some(order) = field::choice(ui, "Most urgent", settings.priority_order, &ORDERS) {
        scene.edit("Change the order of priorities", move |day, _| day.settings.priority_order = order);
    }
    field::setting(ui, scene, "stability", "Stability");
    widgets::caption(ui, "With Now set, the priority that a re-plan must gain to give a task to someone else.");

    widgets::section(ui, "Rules");
    if let Some(rule) = field::choice(ui, "In a window", settings.window_rule, &WINDOW_RULES) {
        scene.edit("Change the window rule", move |day, _| day.settings.window_rule = rule);
    }
    field::optional_setting(ui, scene, "date", "Date", |day| day.settings.date = None);
    if let Some(is_on_globe) = scene.data.first_place().position.map(Position::is_on_globe)
        && let Some(is_on_globe) =
            field::choice(ui, "Places are", is_on_globe, &[(true, "Latitude, longitude"), (false, "x, y in km")])
    {
        scene.edit("Change the kind of coordinates", move |day, _| reread_positions(day, is_on_globe));
    }
}

/// Takes the same numbers as the other kind of coordinates, x being the longitude.
fn reread_positions(day: &mut Day, is_on_globe: bool) {
    let bases = day.technicians.iter_mut().flat_map(|technician| {
        let end = if let End::At(place) = &mut technician.end { Some(place) } else { None };
        [Some(&mut technician.base), end].into_iter().flatten()
    });
    let places = day.tasks.iter_mut().map(|task| &mut task.place).chain(bases);
    for position in places.filter_map(|place| place.position.as_mut()) {
        let (Position::Plane { x, y } | Position::Globe { longitude: x, latitude: y }) = *position;
        *position = if is_on_globe { Position::Globe { latitude: y, longitude: x } } else { Position::Plane { x, y } };
    }
}
