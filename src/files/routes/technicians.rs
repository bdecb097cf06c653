//! The `technicians` table.

use super::{
    days::{Calendar, RowTimes},
    places::{END, Places},
};
use crate::{
    files::{Cell, Report, Row, Table},
    routes::{Break, End, Skill, Technician},
    time::{Clock, Seconds, Span},
};

pub(super) fn read(
    table: &Table,
    calendar: &Calendar,
    places: &mut Places<'_>,
    report: &mut Report,
) -> Vec<Technician> {
    places.check_columns(table, report);
    let rows = table.read_rows(report, |row| {
        let times = calendar.of_row(row, Clock::MIDNIGHT)?;
        let id = row.id();
        let apart = times.between(row, ["shift_start", "shift_end"], None);
        let shift = match apart {
            None if !row.has_failed() && !table.has("shift") => row.need("shift_start", |cell| times.span(cell)),
            None if !table.has("shift_start") || !row.has_failed() && table.has("shift") => {
                row.need("shift", |cell| times.span(cell))
            }
            _ => apart,
        }
        .unwrap_or_default();
        Some(Technician {
            name: Some(row.text("name")).filter(|name| *name != id).unwrap_or_default().to_owned(),
            shift,
            base: places.required(row, &id),
            end: end(row, places),
            skills: skills(row),
            pause: pause(row, times, shift),
            max_tasks: row.get("max_tasks", Cell::count),
            off_from: row.get("off_from", |cell| times.clock(cell)),
            extra: row.extra(),
            id,
            ..Technician::default()
        })
    });
    calendar.note_others(table, rows, report)
}

pub(super) fn skills(row: &mut Row<'_, '_>) -> Vec<Skill> {
    row.list("skills", |item| item.name_and_level().map(|(name, level)| Skill { name, level }))
}

fn end(row: &mut Row<'_, '_>, places: &mut Places<'_>) -> End {
    match (places.optional(row, &END), row.get("returns", Cell::yes_or_no)) {
        (Some(place), _) => End::At(place),
        (None, Some(false)) => End::Open,
        (None, _) => End::Base,
    }
}

/// A length with no window may be taken at any time in the shift; a window with no length is all break.
fn pause(row: &mut Row<'_, '_>, times: RowTimes, shift: Span) -> Option<Break> {
    let in_one_cell = row.get("break", |cell| match times.span(cell) {
        Ok(window) => Ok((None, Some(window))),
        Err(_) => cell
            .duration()
            .map(|length| (Some(length), None))
            .map_err(|_| "a span such as 12:00-13:00, or a duration".into()),
    });
    let (length, window) = in_one_cell.unwrap_or_default();
    let length = row.get("break_minutes", Cell::duration).or(length);
    let window = times.between(row, ["break_start", "break_end"], length.map(|_| shift)).or(window);
    let length = length.or(window.map(Span::length)).filter(|&length| length > Seconds::ZERO)?;
    let window = window.unwrap_or(shift);
    if length > window.length() && !row.has_failed() {
        row.error(
            "break_minutes",
            format!("a break of {length} does not fit in {window}; expected a shorter break or a longer window"),
        );
    }
    Some(Break { length, window })
}
