//! The fields of a trip, and of the rules.

use egui::Ui;

use super::Scene;
use crate::{
    app::{
        setting,
        widgets::{self, field},
    },
    duties::{Duties, Timetable, Trip, TripId},
    files::{BoardFiles, Cell, Expected},
    time::{Clock, Span},
};

/// A title, a note, and each setting's name and label.
pub(super) type Section = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

const RULES: [Section; 4] = [
    (
        "Duties",
        "In minutes. Time beyond the normal length is overtime. Leave Crews empty to use the cheapest number.",
        &[("normal_minutes", "Normal length"), ("max_minutes", "Longest"), ("crews", "Crews")],
    ),
    (
        "Breaks",
        "A longer duty needs gaps that add up to the break, with this much of it in one gap.",
        &[("break_minutes", "Break"), ("break_part_minutes", "In one gap"), ("break_after_minutes", "Needed after")],
    ),
    (
        "Changes",
        "The least gap to reach another place, and the cost of taking another vehicle.",
        &[("transfer_minutes", "Transfer"), ("vehicle_change_cost", "Vehicle cost")],
    ),
    (
        "Split duties",
        "A gap this long is unpaid, once in a duty.",
        &[("split_gap_minutes", "Split gap"), ("max_split_duties", "Most split")],
    ),
];

/// Folded away until one of their settings is used.
const MORE_RULES: [Section; 3] = [
    (
        "Signing on and off",
        "Work before the first trip and after the last. The span runs from one to the other, with any unpaid gap.",
        &[("sign_on_minutes", "Sign on"), ("sign_off_minutes", "Sign off"), ("max_span_minutes", "Longest span")],
    ),
    (
        "Continuous driving",
        "The most that is driven before a gap this long.",
        &[("max_continuous_driving_minutes", "Most driving"), ("driving_break_minutes", "Then a gap of")],
    ),
    (
        "Costs",
        "What a minute of overtime or idle time counts as, and the minutes that each of the others adds.",
        &[
            ("overtime_weight", "Overtime"),
            ("idle_weight", "Idle time"),
            ("crew_cost", "A crew"),
            ("split_duty_cost", "A split duty"),
            ("place_change_cost", "Place change"),
            ("line_change_cost", "Line change"),
        ],
    ),
];

pub(super) fn rules_ui(ui: &mut Ui, scene: &Scene<'_>) {
    for section in RULES {
        widgets::section(ui, section.0);
        settings_ui(ui, scene, section);
    }
    let default = Timetable::default();
    for section @ (title, _, names) in MORE_RULES {
        let mut settings = Duties::SETTINGS.iter().filter(|it| names.iter().any(|(name, _)| *name == it.name));
        let is_used = settings.any(|setting| (setting.get)(&scene.data) != (setting.get)(&default));
        widgets::fold(ui, title, is_used, |ui| settings_ui(ui, scene, section));
    }
}

pub(super) fn settings_ui(ui: &mut Ui, scene: &Scene<'_>, (_, note, settings): Section) {
    for (name, label) in settings {
        setting::ui(ui, scene, name, label);
    }
    widgets::caption(ui, note);
}

/// [`Cell::clock`] for a cell of any lifetime, as a field needs it.
fn clock(cell: Cell<'_>) -> Result<Clock, Expected> {
    cell.clock()
}

pub(super) fn trip_ui(ui: &mut Ui, scene: &Scene<'_>, id: TripId) {
    let trip = &scene.data.trips[id];
    let mut new = trip.clone();
    let ids = scene.data.trips.iter().map(|other| &other.id);
    new.id = field::unique(ui, "Id", &trip.id, ids, "an id that no other trip has").unwrap_or(new.id);
    if scene.data.is_week() {
        let names: Vec<_> = scene.data.days().filter_map(|day| scene.data.weekday_name(day)).collect();
        let days: Vec<_> = scene.data.days().zip(names.iter().map(String::as_str)).collect();
        new.day = field::choice(ui, "Day", trip.day, &days).unwrap_or(trip.day);
    }
    if let Some(start) = field::parsed(ui, "Start", &trip.span.start.to_string(), clock) {
        // A start after the end is a step towards a later trip, not a trip of nearly a day.
        new.span = Span { start, end: if start < trip.span.end { trip.span.end } else { start + trip.span.length() } };
    }
    if let Some(end) = field::parsed(ui, "End", &trip.span.end.to_string(), clock) {
        new.span = Span::between(trip.span.start, end);
    }
    let Trip { line, line_group, vehicle, start_place, end_place, extra, .. } = &mut new;
    let names =
        [("Line", line), ("Vehicle", vehicle), ("From", start_place), ("To", end_place), ("Line group", line_group)];
    let own = extra.iter_mut().map(|(heading, cell)| (heading.as_str(), cell));
    for (at, (label, text)) in names.into_iter().chain(own).enumerate() {
        if let Some(typed) = ui.push_id(at, |ui| field::text(ui, label, text)).inner {
            *text = typed;
        }
    }
    if new != *trip {
        scene.edit(format!("Change {}", trip.id), move |timetable, _| timetable.trips[id] = new);
    }
}
