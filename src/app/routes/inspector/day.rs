//! The day as a whole: what it breaks, its pins and its settings.

use egui::Ui;

use super::violations_ui;
use crate::{
    app::{
        icon,
        routes::{Interaction, Scene, dispatch::execute},
        setting,
        widgets::{self, field},
    },
    routes::{Day, End, Goal, PriorityOrder, WindowRule, dispatch::Command},
    travel::Position,
};

const GOALS: [(Goal, &str); 3] =
    [(Goal::FreeTime, "Finish early"), (Goal::Travel, "Least travel"), (Goal::Balance, "Even workloads")];
const WINDOW_RULES: [(WindowRule, &str); 2] =
    [(WindowRule::Finish, "The whole task"), (WindowRule::Start, "Its start")];
const ORDERS: [(PriorityOrder, &str); 2] =
    [(PriorityOrder::HighFirst, "Highest number"), (PriorityOrder::LowFirst, "Priority 1")];
const NUMBERS: [(Numbers, &str); 3] = [
    (Numbers::Degrees, "Latitude, longitude"),
    (Numbers::Kilometres, "x, y in km"),
    (Numbers::DegreesEastFirst, "Longitude, latitude"),
];

/// What the two numbers of a place are.
#[derive(Clone, Copy, PartialEq)]
enum Numbers {
    Degrees,
    Kilometres,
    DegreesEastFirst,
}

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let day = &scene.data;
    let [tasks, technicians] = [(day.tasks.len(), "task"), (day.technicians.len(), "technician")]
        .map(|(count, noun)| widgets::counted(count, noun));
    widgets::caption(
        ui,
        format!("{tasks} and {technicians}. Select a task to see its best slots, or why it is left out."),
    );
    ui.horizontal_wrapped(|ui| {
        for (text, command) in [("Task", Command::AddTask), ("Technician", Command::AddTechnician)] {
            if widgets::button(ui, icon::ADD, text).accessible_name(command.label(day)).clicked() {
                execute(scene, interaction, command);
            }
        }
    });
    violations_ui(ui, scene, &interaction.review.violations);

    widgets::section(ui, "Pins");
    ui.checkbox(&mut interaction.pins_on_drop, "Pin what I move by hand");
    let pins = day.pin_count();
    if pins > 0 && widgets::button(ui, icon::UNPIN, &format!("Clear all pins ({pins})")).clicked() {
        execute(scene, interaction, Command::ClearPins);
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
    setting::ui(ui, scene, "stability", "Stability");
    widgets::caption(ui, "With Now set, the priority that a re-plan must gain to give a task to someone else.");

    widgets::section(ui, "Rules");
    if let Some(rule) = field::choice(ui, "In a window", settings.window_rule, &WINDOW_RULES) {
        scene.edit("Change the window rule", move |day, _| day.settings.window_rule = rule);
    }
    setting::optional_ui(ui, scene, "date", "Date", |day| day.settings.date = None);
    let (current, kinds) =
        if scene.data.is_on_globe() { (Numbers::Degrees, &NUMBERS[..2]) } else { (Numbers::Kilometres, &NUMBERS[..]) };
    if scene.data.first_place().position.is_some()
        && let Some(numbers) = field::choice(ui, "Places are", current, kinds)
    {
        scene.edit("Change the kind of coordinates", move |day, _| reread_positions(day, numbers));
    }
}

/// Takes the same two numbers, in the order in which they are shown, as another kind of coordinates.
fn reread_positions(day: &mut Day, numbers: Numbers) {
    let bases = day.technicians.iter_mut().flat_map(|technician| {
        let end = if let End::At(place) = &mut technician.end { Some(place) } else { None };
        [Some(&mut technician.base), end].into_iter().flatten()
    });
    let places = day.tasks.iter_mut().map(|task| &mut task.place).chain(bases);
    for place in places {
        let Some(Position::Plane { x: first, y: second } | Position::Globe { latitude: first, longitude: second }) =
            place.position
        else {
            continue;
        };
        place.located = None;
        place.position = Some(match numbers {
            Numbers::Degrees => Position::Globe { latitude: first, longitude: second },
            Numbers::Kilometres => Position::Plane { x: first, y: second },
            Numbers::DegreesEastFirst => Position::Globe { latitude: second, longitude: first },
        });
    }
}
