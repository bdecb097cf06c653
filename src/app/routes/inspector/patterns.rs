//! When a person works in a plan of several days: their shift patterns and their days off.

use egui::Ui;

use super::{calendar, form};
use crate::{
    app::{
        icon,
        routes::{Interaction, Scene, dispatch::execute},
        widgets::{self, field},
    },
    routes::{DateRange, Day, ShiftId, TechId, Technician, Weekdays, date_in_words, dispatch::Command},
    time::{Seconds, Span},
};

/// The rows that the user gave for the person who works `shift`.
fn rows_of(day: &Day, shift: ShiftId) -> Vec<TechId> {
    let id = &day.worker(shift).id;
    day.tech_ids().filter(|&row| day.technicians[row].id == *id && day.technicians[row].copy_of.is_none()).collect()
}

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, shift: ShiftId) {
    let (day, name) = (&*scene.data, scene.data.worker(shift).label());
    let rows = rows_of(day, shift);
    widgets::section(ui, "Shifts");
    // Of the rows for single dates, only those of the selected day are of interest here.
    for &row in
        rows.iter().filter(|&&row| day.technicians[row].date.is_none_or(|date| Some(date) == day.date_of(shift)))
    {
        ui.push_id(row, |ui| widgets::card(ui, |ui| pattern_ui(ui, scene, row, rows.len() > 1)));
    }
    if widgets::button(ui, icon::ADD, "Add a shift")
        .on_hover_text("Other hours on other weekdays, or a split shift")
        .clicked()
    {
        let row = another(day, &rows, shift);
        scene.edit(format!("Add a shift for {name}"), move |day, plan| _ = day.add_technician(plan, row));
    }
    let mut off: Vec<_> = rows.iter().flat_map(|&row| day.technicians[row].unavailable.iter().copied()).collect();
    off.sort_unstable();
    off.dedup();
    let is_off = |date| off.iter().any(|range| range.has(date));
    let words = |range: &DateRange| match [range.first, range.last].map(|date| date.strftime("%-d %b").to_string()) {
        [first, _] if range.first == range.last => first,
        [first, last] => format!("{first}–{last}"),
    };
    let ahead: Vec<_> = off.iter().filter(|range| Some(range.last) >= day.settings.date).map(words).collect();
    if let Some(date) =
        calendar::dates(ui, day, "Days off", (!ahead.is_empty()).then(|| ahead.join(", ")).as_deref(), is_off)
    {
        execute(scene, interaction, Command::DayOff(day.technician_of(shift), date, !is_off(date)));
    }
}

fn pattern_ui(ui: &mut Ui, scene: &Scene<'_>, id: TechId, can_go: bool) {
    let row = &scene.data.technicians[id];
    let label = format!("Change {}'s shifts", row.label());
    ui.spacing_mut().item_spacing.y = 4.0;
    if let Some(date) = row.date {
        field::fact(ui, "Only on", date_in_words(date));
    } else if let Some(days) = calendar::weekdays(ui, "Works", row.days) {
        scene.edit(&label, move |day, _| day.technicians[id].days = days);
    }
    let start =
        field::parsed(ui, "From", &row.shift.start.to_string(), form::clock).map(|start| (start, row.shift.end));
    let end = field::parsed(ui, "Until", &row.shift.end.to_string(), form::clock).map(|end| (row.shift.start, end));
    if let Some((start, end)) = start.or(end) {
        scene.edit(&label, move |day, _| day.technicians[id].shift = Span::between(start, end));
    }
    if can_go && ui.link("Remove this shift").clicked() {
        scene.edit(label, move |day, plan| day.remove_technician_rows(plan, &[id].into()));
    }
}

/// A row that overlaps none of `rows`: the same hours on a free weekday or, failing that, two hours after the last shift.
fn another(day: &Day, rows: &[TechId], shift: ShiftId) -> Technician {
    let like = day.worker(shift);
    let others =
        || rows.iter().map(|&row| &day.technicians[row]).filter(|row| row.date == like.date || row.date.is_none());
    let row = Technician { copy_of: None, ..like.with_state_of(&mut Technician::default()) };
    let date = like.date.filter(|_| like.copy_of.is_none());
    let unavailable = others().next().map(|row| row.unavailable.clone()).unwrap_or_default();
    let free = !others().fold(0, |days, row| days | row.days.0) & Weekdays::EVERY_DAY.0;
    if date.is_none() && free != 0 {
        return Technician { date, unavailable, days: Weekdays(1 << free.trailing_zeros()), ..row };
    }
    let start = others().map(|row| row.shift.end).fold(like.shift.end, Ord::max) + Seconds::from_minutes(120);
    let weekday = day.date_of(shift).map_or(0, |date| date.weekday().to_monday_zero_offset());
    let days = if date.is_some() { Weekdays::EVERY_DAY } else { Weekdays(1 << weekday) };
    Technician {
        date,
        unavailable,
        days,
        breaks: Vec::new(),
        shift: Span { start, end: start + Seconds::from_minutes(120) },
        ..row
    }
}
