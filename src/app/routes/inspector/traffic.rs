//! The hours in which driving is slower.

use egui::Ui;

use crate::{
    app::{
        routes::Scene,
        widgets::{self, field},
    },
    files::{Cell, Expected, routes::quantities},
    travel::TrafficHours,
};

/// What new hours begin with.
const FACTOR: f64 = 1.5;

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>) {
    let all = &scene.data.traffic;
    widgets::caption(ui, "Driving takes longer in these hours. Empty the hours to remove them.");
    let mut changed = None;
    for position in 0..all.len() {
        let entered = ui.push_id(position, |ui| widgets::card(ui, |ui| hours_ui(ui, all, position)).inner).inner;
        changed = changed.or(entered);
    }
    let added = field::hinted(ui, "Add hours", "", "Such as 7:30-9:00", |cell| {
        let on = |days| cell.span().map(|span| TrafficHours { span, factor: FACTOR, days });
        let is_free = |&day: &u8| on(day).is_ok_and(|new| !all.iter().any(|other| other.overlaps(&new)));
        let free_days = (0..7).map(|day| 1 << day).filter(is_free).sum();
        replaced(all, all.len(), Some(on(if free_days == 0 { TrafficHours::EVERY_DAY } else { free_days })?))
    });
    if let Some(traffic) = changed.or(added) {
        scene.edit("Change the traffic", move |day, _| day.traffic = traffic);
    }
}

/// Returns all the hours once these are changed.
fn hours_ui(ui: &mut Ui, all: &[TrafficHours], position: usize) -> Option<Vec<TrafficHours>> {
    let hours = all[position];
    let moved = field::parsed(ui, "Hours", &hours.span.to_string(), |cell| {
        replaced(all, position, field::unless_empty(cell, Cell::span)?.map(|span| TrafficHours { span, ..hours }))
    });
    let slowed = field::parsed(ui, "Times as long", &hours.factor.to_string(), |cell| {
        replaced(all, position, Some(TrafficHours { factor: quantities::traffic_factor(cell)?, ..hours }))
    });
    let redated = field::hinted(ui, "Days", &quantities::days_in_words(hours.days), "All, or Mon-Fri", |cell| {
        let days = quantities::traffic_days(cell)?;
        replaced(all, position, Some(TrafficHours { days, ..hours }))
    });
    moved.or(slowed).or(redated)
}

/// `all` with other hours at `position`, or none.
fn replaced(all: &[TrafficHours], position: usize, new: Option<TrafficHours>) -> Result<Vec<TrafficHours>, Expected> {
    let mut all = all.to_vec();
    all.drain(position..all.len().min(position + 1));
    if let Some(new) = new {
        if !new.is_valid() {
            return Err("hours that begin by 24:00 and last a day at most".into());
        }
        if let Some(other) = all.iter().find(|other| other.overlaps(&new)) {
            return Err(format!("hours that do not overlap {} on the same day", other.span).into());
        }
        all.insert(position, new);
    }
    Ok(all)
}
