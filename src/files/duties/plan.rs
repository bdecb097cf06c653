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
    &[
        Field::required("duty"),
        Field::required("trip"),
        Field::optional("start"),
        Field::optional("end"),
        Field::optional("driver"),
    ],
);

/// The words of some violations.
pub(super) fn in_words<'a>(problem: &Problem, violations: impl IntoIterator<Item = &'a Violation>) -> String {
    violations.into_iter().map(|violation| violation.describe(problem, Phrasing::Is)).collect::<Vec<_>>().join("; ")
}

pub(super) fn sheet(problem: &Problem, review: &Review) -> Sheet {
    let headings = [
        "duty",
        "trip",
        "start",
        "end",
        "vehicle",
        "line",
        "start_place",
        "end_place",
        "line_group",
        "date",
        "driver",
        "breach",
    ];
    let (mut sheet, timetable) = (Sheet::new(TABLE.name, headings), &problem.timetable);
    let mut extras = Vec::new();
    let mut add = |duty: Value, driver: &str, trip: TripId, violations: String| {
        let trip = &timetable.trips[trip];
        let last = [trips::date_cell(timetable, trip), driver.into(), violations.into()];
        let cells = [duty, (&trip.id).into()].into_iter().chain(trips::cells(trip)).chain(last);
        sheet.rows.push(cells.collect());
        extras.push(&trip.extra[..]);
    };
    for schedule in &review.schedules {
        for &trip in &schedule.trips {
            // What the duty breaks as a whole is said at its first trip.
            let of_roster = review.roster_violations(schedule).filter(|_| trip == schedule.trips[0]);
            let here =
                schedule.violations.iter().filter(|violation| violation.trip.unwrap_or(schedule.trips[0]) == trip);
            add(
                (&schedule.name).into(),
                timetable.driver_name(schedule.driver),
                trip,
                in_words(problem, here.chain(of_roster)),
            );
        }
    }
    review.uncovered.iter().for_each(|&trip| add(Value::Empty, "", trip, "In no duty".into()));
    sheet.drop_empty_columns(&headings[..4]);
    sheet.add_own_columns(extras);
    sheet
}

pub(super) fn read(timetable: &Timetable, table: &Table, fit: Fit, report: &mut Report) -> Plan {
    let ids = Ids::new(timetable.trips.iter().map(|trip| (trip.id.as_str(), "")));
    let (drivers, mut driven) = (Ids::new(timetable.drivers.iter().map(|it| (it.name.as_str(), ""))), HashMap::new());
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
        // With no drivers, such a column is the user's own.
        if !timetable.drivers.is_empty() && !row.text("driver").is_empty() && !row.text("duty").is_empty() {
            let driver = drivers.named_in(row, "driver", "drivers", fit).map(|at| timetable.drivers[at].name.as_str());
            let first = driver.map(|driver| *driven.entry(row.text("duty")).or_insert(driver));
            if let Some(first) = first.filter(|_| first != driver) {
                row.error(
                    "driver",
                    format!("an earlier row gives this duty to {first}; expected one driver for a duty"),
                );
            }
        }
        Some((row.text("duty"), trip))
    });
    let (mut plan, mut positions) = (Plan::default(), HashMap::new());
    for (duty, trip) in rows.into_iter().flatten().filter(|(duty, _)| !duty.is_empty()) {
        trips::join(&mut plan.duties, &mut positions, duty, trip);
    }
    for duty in &mut plan.duties {
        duty.driver = driven.get(&*duty.name).copied().unwrap_or_default().to_owned();
    }
    plan
}
