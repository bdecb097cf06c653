//! A plan as a table: a row for each trip.

use std::collections::HashMap;

use super::trips;
use crate::{
    duties::{Plan, Problem, Review, Timetable, TripId, Violation},
    files::{Field, Fit, Ids, Report, Sheet, Table, TableSpec, Value},
    solve::Phrasing,
    time::Seconds,
};

pub(super) const TABLE: TableSpec = TableSpec::new(
    "plan",
    2 * Timetable::MOST_TRIPS,
    &[Field::required("duty"), Field::required("trip"), Field::optional("start"), Field::optional("end")],
);

/// The words of some violations.
pub(super) fn in_words<'a>(problem: &Problem, violations: impl IntoIterator<Item = &'a Violation>) -> String {
    violations.into_iter().map(|violation| violation.describe(problem, Phrasing::Is)).collect::<Vec<_>>().join("; ")
}

pub(super) fn sheet(problem: &Problem, review: &Review) -> Sheet {
    let headings =
        ["duty", "trip", "start", "end", "vehicle", "line", "start_place", "end_place", "line_group", "breach"];
    let (mut sheet, timetable) = (Sheet::new(TABLE.name, headings), &problem.timetable);
    let mut extras = Vec::new();
    let mut add = |duty: Value, trip: TripId, violations: String| {
        let trip = &timetable.trips[trip];
        let cells = [duty, (&trip.id).into()].into_iter().chain(trips::cells(trip)).chain([violations.into()]);
        sheet.rows.push(cells.collect());
        extras.push(&trip.extra[..]);
    };
    for schedule in &review.schedules {
        for &trip in &schedule.trips {
            // What the duty breaks as a whole is said at its first trip.
            let here =
                schedule.violations.iter().filter(|violation| violation.trip.unwrap_or(schedule.trips[0]) == trip);
            add((&schedule.name).into(), trip, in_words(problem, here));
        }
    }
    review.uncovered.iter().for_each(|&trip| add(Value::Empty, trip, "In no duty".into()));
    sheet.drop_empty_columns(&headings[..4]);
    sheet.add_own_columns(extras);
    sheet
}

pub(super) fn read(timetable: &Timetable, table: &Table, fit: Fit, report: &mut Report) -> Plan {
    let ids = Ids::new(timetable.trips.iter().map(|trip| (trip.id.as_str(), "")));
    let rows = table.read_rows(report, |row| {
        let trip = TripId::new(ids.named_in(row, "trip", "trips", fit)?);
        let span = timetable.trips[trip].span;
        for (field, time) in [("start", span.start), ("end", span.end)] {
            let written = table.cell(row.index, field).and_then(|cell| cell.clock().ok());
            // A spreadsheet shows 25:00 as 01:00.
            if written.is_some_and(|written| (written - time).0 % Seconds::DAY.0 != 0) {
                row.warn(field, format!("the timetable has {time}, which is used: a plan cannot move a trip"));
            }
        }
        Some((row.text("duty"), trip))
    });
    let (mut plan, mut positions) = (Plan::default(), HashMap::new());
    for (duty, trip) in rows.into_iter().flatten().filter(|(duty, _)| !duty.is_empty()) {
        trips::join(&mut plan.duties, &mut positions, duty, trip);
    }
    plan
}
