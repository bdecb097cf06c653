//! The `jobs` table.

use super::{
    Places, coordinate,
    fields::JOBS,
    names::{self, Names},
    notation, position_in,
};
use crate::{
    files::{
        Cell, Expected, Report, Row, Severity, Sheet, Table, Value,
        columns::Claim,
        report::quoted,
        values::{Scale, Statuses, is_low_first},
    },
    teams::{Day, Days, Job, Period, Person},
};

pub(super) fn read(table: &Table, people: &[Person], places: &mut Places, report: &mut Report) -> Vec<Job> {
    let mut table = table.clone();
    if table.has("first_day") && table.has("last_day") {
        table.move_claim("days", None);
    }
    // Where the people could not be read, every name would seem unknown.
    let names = (!report.has(Severity::Error)).then(|| Names::new(people));
    let names = names.as_ref();
    let (mut span, statuses, scale) = (None, Statuses::of(&table), Scale::of(&table, "weight", report));
    let numbers = table.body().filter_map(|row| table.cell(row, "weight")?.number().ok());
    let top = is_low_first(&table, "weight", report).then(|| numbers.fold(0.0, f64::max));
    table.read_rows(report, |row| {
        statuses.read(row, false);
        let (id, days) = (row.id(), days(row));
        if let Some(days) = days.filter(|_| !row.is_excluded()) {
            check_span(row, days, &mut span);
        }
        let needs = if row.items("needs").is_empty() {
            row.need("needs", notation::needs)
        } else {
            row.of_items("needs", notation::needs_in)
        };
        let needs = needs.unwrap_or_default();
        Job {
            name: row.name(&id),
            weight: row.get("weight", |cell| weight(cell, &scale, top)).unwrap_or(1.0),
            days: days.unwrap_or_default(),
            time_per_day: row.get("hours_per_day", notation::hours),
            place: row.text("place").to_owned(),
            site: position_in(row, places),
            max_team: row.get("max_team", |cell| cell.count_in(1..=1_000_000)),
            leads: listed(row, "leads", names, |names, item| names.seat(item, &needs)),
            backups: listed(row, "backups", names, |names, item| names.seat(item, &needs)),
            last_done_by: listed(row, "last_done_by", names, |names, item| names.person(item.text)),
            done_by: listed(row, "done_by", names, |names, item| names.person(item.text)),
            pinned: row.get("pinned", Cell::yes_or_no).unwrap_or_default(),
            pinned_to: listed(row, "pinned_to", names, |names, item| names.person(item.text)),
            extra: row.extra(),
            needs,
            id,
        }
    })
}

/// A number, or a word from low for 1 to urgent for 4. With `top`, 1 is the most urgent number, and gets that weight.
fn weight(cell: Cell<'_>, scale: &Scale<'_>, top: Option<f64>) -> Result<f64, Expected> {
    match cell.number_in(0.0..=Period::MOST_VALUE) {
        Ok(number) => Ok(top.filter(|_| number > 0.0).map_or(number, |top| top + 1.0 - number)),
        Err(expected) if cell.number().is_ok() => Err(expected),
        Err(expected) => scale.priority(cell, false).map(f64::from).map_err(|_| expected),
    }
}

/// From a first and a last day, a first day and a number of days, or both dates in one cell.
fn days(row: &mut Row<'_, '_>) -> Option<Days> {
    if !row.table.has("first_day") {
        return row.need("days", notation::days);
    }
    if !row.table.has("last_day") {
        let first = row.need("first_day", Cell::date);
        let count = row.need("days", |cell| cell.count_in(1..=Period::MOST_DAYS as u32));
        return Some(Days::starting(first?.into(), count? as i32));
    }
    let [first, last] = ["first_day", "last_day"].map(|field| row.need(field, Cell::date).map(Day::from));
    let (first, last) = first.zip(last)?;
    if last < first {
        row.error("last_day", format!("found {last}; expected the first day, {first}, or a later one"));
        return None;
    }
    Some(Days { first, last })
}

/// Refuses the row that takes the jobs past the longest period, most likely by a slip in a year.
fn check_span(row: &mut Row<'_, '_>, days: Days, so_far: &mut Option<Days>) {
    let span = so_far.map_or(days, |so_far| so_far.with(days));
    if span.count() <= Period::MOST_DAYS {
        *so_far = Some(span);
    } else {
        let field = if row.table.has("first_day") { "first_day" } else { "days" };
        let Days { first, last } = span;
        row.error(field, format!("makes the jobs run from {first} to {last}; expected them within 10 years"));
    }
}

/// A job's history may name people who have left, so only an unknown pin is an error.
fn listed<T: PartialEq>(
    row: &mut Row<'_, '_>,
    field: &str,
    names: Option<&Names<'_>>,
    read: impl Fn(&Names<'_>, Cell<'_>) -> Result<T, Expected>,
) -> Vec<T> {
    let mut found = Vec::new();
    let Some((cell, names)) = row.table.cell(row.index, field).zip(names) else { return found };
    for item in cell.items(|item| read(names, item)) {
        match item {
            Ok(value) if found.contains(&value) => {}
            Ok(value) => found.push(value),
            Err((text, _)) if cell.part(text).is_nothing() => {}
            Err((text, expected)) if field == "pinned_to" && row.table.claim(field).is_none_or(Claim::is_certain) => {
                row.error(field, expected.instead_of(text));
            }
            Err((text, _)) => row.warn(field, format!("{} is not among the people, and is left out", quoted(text))),
        }
    }
    found
}

pub(super) fn value(period: &Period, job: &Job, field: &str) -> Value {
    match field {
        "id" => (&job.id).into(),
        "name" => (&job.name).into(),
        "weight" => job.weight.into(),
        "first_day" => job.days.first.date().into(),
        "last_day" => job.days.last.date().into(),
        "hours_per_day" => job.time_per_day.map(notation::in_hours).into(),
        "place" => (&job.place).into(),
        "needs" => notation::written_needs(&job.needs),
        "max_team" => job.max_team.into(),
        "leads" => names::written_seats(period, &job.leads),
        "backups" => names::written_seats(period, &job.backups),
        "last_done_by" => names::written_people(period, &job.last_done_by),
        "done_by" => names::written_people(period, &job.done_by),
        "pinned" => job.pinned.then_some("yes").into(),
        "pinned_to" => names::written_people(period, &job.pinned_to),
        _ => coordinate(job.site, field),
    }
}

pub(super) fn sheet(period: &Period) -> Sheet {
    let mut sheet = JOBS.sheet(period.jobs.len(), |row, field| value(period, &period.jobs[row], field));
    sheet.drop_empty_columns(&["id", "first_day", "last_day", "needs"]);
    sheet.add_own_columns(period.jobs.iter().map(|job| &job.extra[..]));
    sheet
}
