//! The fields of a trip, and of the rules.

use egui::Ui;

use super::Scene;
use crate::{
    app::{
        setting,
        widgets::{self, field},
    },
    duties::{Trip, TripId},
    files::{Cell, Expected},
    time::{Clock, Span},
};

/// A title, a note, and each setting's name and label.
type Section = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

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

pub(super) fn rules_ui(ui: &mut Ui, scene: &Scene<'_>) {
    for (title, note, settings) in RULES {
        widgets::section(ui, title);
        for (name, label) in settings {
            setting::ui(ui, scene, name, label);
        }
        widgets::caption(ui, note);
    }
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
    if let Some(start) = field::parsed(ui, "Start", &trip.span.start.to_string(), clock) {
        // A start after the end is a step towards a later trip, not a trip of nearly a day.
        new.span = Span { start, end: if start < trip.span.end { trip.span.end } else { start + trip.span.length() } };
    }
    if let Some(end) = field::parsed(ui, "End", &trip.span.end.to_string(), clock) {
        new.span = Span::between(trip.span.start, end);
    }
    let Trip { line, vehicle, start_place, end_place, extra, .. } = &mut new;
    let names = [("Line", line), ("Vehicle", vehicle), ("From", start_place), ("To", end_place)];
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
