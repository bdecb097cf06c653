//! The `travel` table in long form, with a row for each leg.

use std::collections::HashMap;

use super::fields::MOST_PLACES;
use crate::{
    files::{
        Cell, Location, Report, Severity, Table,
        columns::Column,
        columns::LEGS,
        doubt::Topic,
        report::{counted, quoted, with_commas},
    },
    time::Seconds,
    travel::{Matrix, UNREACHABLE},
};

/// A table that is wrong throughout would otherwise give millions of messages.
const MOST_ERRORS: usize = 200;

pub(super) fn read(travel: &Table, report: &mut Report) -> Matrix {
    let mut table = Table::of(travel.layout.clone(), &LEGS);
    table.readings.clone_from(&travel.readings);
    let duration = table.column_of("duration").map(Column::heading);
    // Short drives are no sign of hours, so only the heading or the user gives a unit.
    if table.reading(Topic::DURATION.name).is_none() && duration.is_some_and(|heading| heading.unit_of_time().is_none())
    {
        table.readings.push((Topic::DURATION.name.into(), "minutes".into()));
        report.note(
            table.location_of("duration"),
            "is read in minutes",
            Some(Topic::DURATION.doubt(travel.spec.name, &["minutes", "seconds"])),
        );
    }
    table.settle_conventions(None, report);
    let (mut names, mut positions, mut legs, mut errors) = (Vec::new(), HashMap::new(), Vec::new(), 0);
    for row in table.body().filter(|&row| !table.layout.repeats_header(row)) {
        let cell = |field| table.cell(row, field).unwrap_or(Cell::plain(""));
        let mut error = |field, text: String| {
            errors += 1;
            if errors <= MOST_ERRORS {
                report.error(Location { row: Some(table.grid.number(row)), ..table.location_of(field) }, text);
            }
        };
        if let Some(field) = ["from", "to"].into_iter().find(|field| cell(field).text.is_empty()) {
            error(field, "is empty; expected the name of a place".into());
            continue;
        }
        let [from, to] = ["from", "to"].map(|field| {
            *positions.entry(cell(field).text).or_insert_with(|| {
                names.push(cell(field).text.to_owned());
                names.len() - 1
            })
        });
        match cell("duration").duration() {
            Ok(time) => legs.push((row, from, to, time)),
            Err(_) if cell("duration").text.is_empty() || cell("duration").is_placeholder() => {}
            Err(expected) => error("duration", expected.instead_of(cell("duration").text)),
        }
    }
    let size = names.len();
    if size > MOST_PLACES / 2 {
        report.error(table.location(), format!("has more than the limit of {} places", with_commas(MOST_PLACES / 2)));
        return Matrix { names, seconds: Vec::new() };
    }
    let mut seconds = vec![UNREACHABLE; size * size];
    for (row, from, to, time) in legs {
        let earlier = std::mem::replace(&mut seconds[from * size + to], time);
        if earlier != UNREACHABLE && earlier != time && errors < MOST_ERRORS {
            errors += 1;
            let text =
                format!("gives another time from {} to {} than a row above", quoted(&names[from]), quoted(&names[to]));
            report.error(Location { row: Some(table.grid.number(row)), ..table.location_of("duration") }, text);
        }
    }
    complete(travel, size, &mut seconds, report);
    Matrix { names, seconds }
}

/// Fills in the way back where no pair of places has both, and counts the legs that are still missing.
fn complete(travel: &Table, size: usize, seconds: &mut [Seconds], report: &mut Report) {
    let pairs = || (0..size).flat_map(|from| (0..from).map(move |to| [from * size + to, to * size + from]));
    let has_both = pairs().any(|pair| pair.iter().all(|&leg| seconds[leg] != UNREACHABLE));
    let chosen = travel.reading(Topic::RETURN_LEGS.name);
    if chosen.map_or(!has_both, |chosen| chosen == "same") {
        for [there, back] in pairs().filter(|_| size > 1) {
            for (missing, given) in [(there, back), (back, there)] {
                seconds[missing] = if seconds[missing] == UNREACHABLE { seconds[given] } else { seconds[missing] };
            }
        }
    }
    let missing = pairs().flatten().filter(|&leg| seconds[leg] == UNREACHABLE).count();
    let doubt = |values: &[&str]| Topic::RETURN_LEGS.doubt(travel.spec.name, values);
    if chosen.is_none() && !has_both && size > 1 {
        report.doubt(
            Severity::Warning,
            travel.location(),
            "gives each leg one way only, and the way back is taken to be as long",
            doubt(&["same", "none"]),
        );
    }
    if missing > 0 {
        report.warn(travel.location(), format!("has no time for {}, which cannot be driven", counted(missing, "leg")));
    }
    for own in seconds.iter_mut().step_by(size + 1).filter(|own| **own == UNREACHABLE) {
        *own = Seconds::ZERO;
    }
}
