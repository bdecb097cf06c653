//! How trips and duties are named and described.

use egui::Ui;

use super::{Item, Scene};
use crate::{
    app::widgets::{self, field::fact},
    duties::{GapKind, Review, Schedule, Timetable, Trip, TripId, Violation, on_the_clock},
    solve::Phrasing,
    time::{Seconds, Span},
};

/// Such as "V42, line 7".
pub(super) fn title(trip: &Trip) -> String {
    if trip.line.is_empty() { trip.id.clone() } else { format!("{}, line {}", trip.id, trip.line) }
}

/// A span to the minute, as views show it.
pub(super) fn span(span: Span) -> String {
    let span = on_the_clock(span);
    Span { start: span.start.rounded(), end: span.end.rounded() }.to_string()
}

/// A name without its weekday, for where the day is plain to see.
pub(super) fn undated<'a>(timetable: &Timetable, day: u8, name: &'a str) -> &'a str {
    name.strip_prefix(&timetable.dated_name(day, "")).unwrap_or(name)
}

/// "V1", "V1 and V2" or "V1 and 2 more".
pub(super) fn trips(timetable: &Timetable, trips: &[TripId]) -> String {
    let id = |&trip: &TripId| &timetable.trips[trip].id;
    match trips {
        [] => String::new(),
        [one] => id(one).clone(),
        [one, other] => format!("{} and {}", id(one), id(other)),
        [one, others @ ..] => format!("{} and {} more", id(one), others.len()),
    }
}

/// The violations that concern an item.
pub(super) fn violations(review: &Review, item: Item) -> Vec<&Violation> {
    match item {
        Item::Trip(trip) => review.violations.iter().filter(|violation| violation.trip == Some(trip)).collect(),
        Item::Duty(duty) => {
            let schedule = &review.schedules[duty];
            schedule.violations.iter().chain(review.roster_violations(schedule)).collect()
        }
        Item::Driver(driver) => review.roster[driver].violations.iter().collect(),
    }
}

pub(super) fn duty_facts_ui(ui: &mut Ui, schedule: &Schedule) {
    fact(ui, "On duty", span(schedule.span));
    fact(ui, "Spread", schedule.spread);
    fact(ui, "Driving", format!("{} in {}", schedule.driving, widgets::counted(schedule.trips.len(), "trip")));
    for kind in [GapKind::Break, GapKind::Unpaid] {
        let spans: Vec<_> = schedule.gaps.iter().filter(|it| it.kind == kind).map(|it| span(it.span)).collect();
        if !spans.is_empty() {
            fact(ui, kind.name(), spans.join(", "));
        }
    }
    fact(ui, "Idle", schedule.idle);
    if schedule.overtime > Seconds::ZERO {
        fact(ui, "Overtime", schedule.overtime);
    }
    let changes = schedule.changes;
    for (label, count) in [("Vehicles", changes.vehicle), ("Places", changes.place), ("Lines", changes.line)] {
        if count > 0 {
            fact(ui, label, widgets::counted(count as usize, "change"));
        }
    }
    fact(ui, "Cost", schedule.cost);
}

pub(super) fn tooltip_ui(ui: &mut Ui, scene: &Scene<'_>, review: &Review, item: Item) {
    match item {
        Item::Trip(id) => {
            let trip = &scene.data.trips[id];
            widgets::tooltip_heading(ui, &title(trip));
            fact(ui, "Runs", format!("{}, {}", span(trip.span), trip.span.length()));
            let names = [
                ("From", &trip.start_place),
                ("To", &trip.end_place),
                ("Vehicle", &trip.vehicle),
                ("Line group", &trip.line_group),
            ];
            names.into_iter().filter(|(_, name)| !name.is_empty()).for_each(|(label, name)| fact(ui, label, name));
            fact(ui, "Duty", review.duties[id].map_or("None", |duty| &review.schedules[duty].name));
        }
        Item::Duty(duty) => {
            widgets::tooltip_heading(ui, &review.schedules[duty].name);
            if let Some(driver) = review.schedules[duty].driver {
                fact(ui, "Driver", &scene.data.drivers[driver].name);
            }
            duty_facts_ui(ui, &review.schedules[duty]);
        }
        Item::Driver(driver) => {
            widgets::tooltip_heading(ui, &scene.data.drivers[driver].name);
            fact(ui, "Works", format!("{} of {}", review.roster[driver].hours, scene.data.max_weekly(driver)));
        }
    }
    let violations = violations(review, item).into_iter();
    widgets::tooltip_violations(ui, violations.map(|violation| violation.describe(&scene.problem, Phrasing::Is)));
}
