//! The day as a whole: what it breaks, its pins and its settings.

use egui::Ui;

use super::{calendar, quantity_fields::QuantityFields, traffic, violations_ui};
use crate::{
    app::{
        icon,
        routes::{Interaction, Scene, dispatch::execute, uses::Uses, week},
        setting,
        theme::Tone,
        widgets::{self, field},
    },
    routes::{Day, End, Goal, PriorityOrder, PriorityRule, Quantities, Topic, WindowRule, dispatch::Command, rules},
    travel::Position,
};

const GOALS: [(Goal, &str); 5] = [
    (Goal::Practical, "A practical day"),
    (Goal::Cost, "Least cost"),
    (Goal::Travel, "Least travel"),
    (Goal::Balance, "Even workloads"),
    (Goal::FreeTime, "Finish early"),
];
const PRIORITY_RULES: [(PriorityRule, &str); 2] =
    [(PriorityRule::Sum, "Add up"), (PriorityRule::Strict, "Higher always wins")];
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
    let [tasks, technicians] =
        [(day.tasks.iter().filter(|task| task.part == 0).count(), "task"), (interaction.days.headcount, "technician")]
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

    if day.has_several_days() {
        week::buttons_ui(ui, scene, interaction);
    }

    widgets::section(ui, "Pins");
    ui.checkbox(&mut interaction.pins_on_drop, "Pin what I move by hand");
    let pins = day.pin_count();
    if pins > 0 && widgets::button(ui, icon::UNPIN, &format!("Clear all pins ({pins})")).clicked() {
        execute(scene, interaction, Command::ClearPins);
    }
    settings_ui(ui, scene);
    defaults_ui(ui, scene, &interaction.uses);
}

fn about(goal: Goal) -> &'static str {
    match goal {
        Goal::Practical => "the most tasks, with little driving and waiting, urgent work early and fairly even days",
        Goal::Cost => "the most tasks that have no value, at the least cost by the rates below",
        Goal::Travel => "the most tasks, with the least driving",
        Goal::Balance => "the most tasks, shared out evenly",
        Goal::FreeTime => "the earliest returns",
    }
}

fn defaults_ui(ui: &mut Ui, scene: &Scene<'_>, uses: &Uses) {
    let (day, all) = (&scene.data, rules::of_settings().collect::<Vec<_>>());
    let fields = QuantityFields {
        all: &all,
        own: &day.settings.quantities,
        defaults: &Quantities::default(),
        uses,
        change: &|what, quantity, value| {
            scene.edit(format!("Change the day's {what}"), move |day, _| day.settings.quantities.set(quantity, value));
        },
    };
    widgets::section(ui, "For everyone");
    widgets::caption(ui, "Unless a technician or a task has its own.");
    fields.fold_ui(ui, Topic::Time);
    fields.fold_ui(ui, Topic::Limits);
    fields.fold_with_ui(ui, Topic::Costs, day.settings.goal == Goal::Cost, |_| ());
    widgets::fold(ui, "Traffic", !day.traffic.is_empty(), |ui| traffic::ui(ui, scene));
}

fn settings_ui(ui: &mut Ui, scene: &Scene<'_>) {
    let settings = &scene.data.settings;
    widgets::section(ui, "What is better");
    if let Some(goal) = field::choice(ui, "Goal", settings.goal, &GOALS) {
        scene.edit("Change the goal", move |day, _| day.settings.goal = goal);
    }
    widgets::caption(ui, format!("Required tasks come first, then priority, then {}.", about(settings.goal)));
    if settings.goal == Goal::Cost && !scene.problem.has_rates() {
        widgets::notice(ui, Tone::Plain, "Nothing costs anything yet. Give some rates under Costs.");
    }
    if let Some(rule) = field::choice(ui, "Priorities", settings.priority_rule, &PRIORITY_RULES) {
        scene.edit("Change how priorities count", move |day, _| day.settings.priority_rule = rule);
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
    setting::optional_ui(ui, scene, "date", "Date", |day| (day.settings.date, day.settings.last_date) = (None, None));
    if let Some(first) = settings.date
        && let Some(last) = calendar::date(ui, &scene.data, "Last date", settings.last_date, "One day only")
    {
        scene.edit("Change the last date", move |day, _| day.settings.last_date = last.filter(|&last| last != first));
    }
    if scene.data.has_several_days()
        && let Some(is_on) = field::toggle(ui, "What falls due is required", settings.require_due)
    {
        scene.edit("Change what is required", move |day, _| day.settings.require_due = is_on);
    }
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
