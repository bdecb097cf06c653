//! The `trips` table.

use std::collections::{BTreeMap, HashMap, HashSet};

use jiff::civil::Date;

use super::service_day;
use crate::{
    duties::{Duty, Timetable, Trip, TripId},
    files::{
        Cell, Field, Question, Report, Row, Sheet, Table, TableSpec, Value,
        cells::Moment,
        columns::Content::{Duration, Time},
        read::{Exclusion, settle_zone},
        report::quoted,
        values::{SpanKind, Statuses, duration, settle_dial},
    },
    time::{Clock, Span},
};

pub(super) const TABLE: TableSpec = TableSpec::new(
    "trips",
    Timetable::MOST_TRIPS,
    &[
        Field::ID,
        Field::required("start").of(Time).until("end").like("06:30"),
        Field::required("end").of(Time).unless("duration").like("08:45"),
        Field::optional("vehicle"),
        Field::optional("line"),
        Field::optional("start_place"),
        Field::optional("end_place"),
        Field::rare("line_group"),
        Field::rare("duration").of(Duration).like("45"),
        Field::DATE,
        Field::rare("locked_duty"),
        Field::DURATION_UNIT,
        Field::STATUS,
        Field::ACTIVE,
    ],
);

/// The date that a row gives, in its own column or with its start.
fn date_of(table: &Table, row: usize) -> Option<Date> {
    let own = table.cell(row, "date").and_then(|cell| cell.date().ok());
    own.or_else(|| table.cell(row, "start")?.moment().ok()?.date)
}

/// Reads the trips of `chosen` or, with none chosen, all of them, counting times from the first date.
/// In a week `chosen` is the first day, and each trip's times count from its own.
pub(super) fn read(timetable: &mut Timetable, table: &Table, chosen: Option<Date>, report: &mut Report) {
    let mut table = table.clone();
    settle_zone(&mut [&mut table], chosen, report);
    let (table, statuses, mut counts) = (&table, Statuses::of(&table).with_done_as_open(), BTreeMap::new());
    for date in table.body().filter_map(|row| date_of(table, row)) {
        *counts.entry(date).or_insert(0_usize) += 1;
    }
    let first = counts.keys().next().copied();
    let day = chosen.or(timetable.settings.date).or(first);
    let (last, is_whole) = (timetable.settings.last_date, table.fallback.is_none());
    // The first and last of the dates that are kept.
    let kept = if last.is_some() { day.zip(last) } else { chosen.zip(chosen) };
    if counts.len() > 1 && is_whole && last.is_none() {
        report.ask(Question::Day(counts.iter().map(|(&date, &rows)| (date, rows)).collect()));
    }
    let period = |(from, to)| if from == to { format!("{from}") } else { format!("{from} to {to}") };
    match (kept, first) {
        (Some((from, to)), Some(first)) if !counts.keys().any(|date| (from..=to).contains(date)) => {
            report.error(table.location(), format!("no row is on {}; the first date is {first}", period((from, to))));
        }
        (None, Some(first)) if counts.len() > 1 && is_whole => {
            let text = format!("the rows are on {} dates, which are planned together from {first}", counts.len());
            report.warn(table.location(), text);
        }
        _ => {}
    }
    let rows = table.read_rows(report, |row| {
        row.get("date", Cell::date);
        let date = date_of(table, row.index);
        if let Some(kept) = kept.filter(|&(from, to)| date.is_some_and(|date| date < from || date > to)) {
            let lead = format!("only {} is planned, which leaves out", period(kept));
            row.leave_out("on other dates", || Exclusion { lead, ..Exclusion::being("") });
            return None;
        }
        statuses.read(row, false);
        let text = |field| row.text(field).to_owned();
        let [vehicle, line, line_group, start_place, end_place] =
            ["vehicle", "line", "line_group", "start_place", "end_place"].map(text);
        let id = if last.is_some() && is_whole { row.shared_id() } else { row.id() };
        let span = span_of(row, date, date.filter(|_| last.is_some()).or(day))?;
        let day =
            date.zip(day).filter(|_| last.is_some()).map_or(0, |(date, first)| (date - first).get_days().min(7) as u8);
        let trip = Trip { id, day, span, vehicle, line, line_group, start_place, end_place, extra: row.extra() };
        Some((trip, (row.text("locked_duty").to_owned(), date.is_none())))
    });
    timetable.settings.date = day;
    let (mut trips, duties): (Vec<_>, Vec<_>) = rows.into_iter().flatten().unzip();
    if table.column("start").is_some()
        && !table.body().any(|row| {
            table.cell(row, "start").is_some_and(|cell| cell.moment().is_ok_and(|start| start.date.is_some()))
        })
    {
        service_day::continue_runs(table, &mut trips, report);
    }
    let mut rows = Vec::new();
    for (trip, (duty, is_undated)) in trips.into_iter().zip(duties) {
        if timetable.is_week() && is_whole && is_undated {
            let name = |day| if duty.is_empty() { String::new() } else { timetable.dated_name(day, &duty) };
            rows.extend(timetable.days().map(|day| (Trip { day, ..trip.clone() }, name(day))));
        } else {
            rows.push((trip, duty));
        }
    }
    let (mut trips, duties): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
    tell_days_apart(timetable, &mut trips);
    let mut locked = HashMap::new();
    for (trip, duty) in trips.into_iter().zip(&duties) {
        let trip = timetable.add_trip(trip);
        if !duty.is_empty() {
            join(&mut timetable.locked, &mut locked, duty, trip);
        }
    }
}

/// Puts its weekday before every trip's id, if a week has any id twice.
pub(super) fn tell_days_apart(timetable: &Timetable, trips: &mut [Trip]) {
    if trips.iter().map(|trip| &trip.id).collect::<HashSet<_>>().len() < trips.len() {
        for trip in trips {
            trip.id = timetable.dated_name(trip.day, &trip.id);
        }
    }
}

/// Empty unless the timetable is a week.
pub(super) fn date_cell(timetable: &Timetable, trip: &Trip) -> Value {
    timetable.date_of(trip.day).filter(|_| timetable.is_week()).into()
}

/// Adds a trip to the duty of this name, which is made if it is new. `positions` remembers where each name is.
pub(super) fn join<'a>(duties: &mut Vec<Duty>, positions: &mut HashMap<&'a str, usize>, name: &'a str, trip: TripId) {
    let at = *positions.entry(name).or_insert_with(|| {
        duties.push(Duty::new(name, Vec::new()));
        duties.len() - 1
    });
    duties[at].trips.push(trip);
}

/// The times of a row whose date is `date`, counted from the midnight that begins `day`.
fn span_of(row: &mut Row<'_, '_>, date: Option<Date>, day: Option<Date>) -> Option<Span> {
    const IN_RANGE: &str = "a time within the limit of 14 days from the start of the planned day";
    let clock = |moment: Moment| Moment { date: moment.date.or(date), ..moment }.on(day);
    let start = row.need("start", Cell::moment);
    let (field, span) = if row.text("end").is_empty() && !row.text("duration").is_empty() {
        let length = row.need("duration", duration(row));
        ("duration", Span { start: clock(start?), end: clock(start?) + length? })
    } else {
        let end = row.need("end", Cell::moment);
        let [start, end] = settle_dial(row, "start", [Some(start?), Some(end?)], SpanKind::Short(&[]));
        ("end", Span::between(clock(start?), clock(end?)))
    };
    if span.start < Clock::MIDNIGHT || span.end > Clock::LIMIT {
        let field = if (Clock::MIDNIGHT..=Clock::LIMIT).contains(&span.start) { field } else { "start" };
        row.error(field, format!("found {}; expected {IN_RANGE}", quoted(row.text(field))));
    }
    Some(span)
}

/// A trip's cells from `start` to `line_group`.
pub(super) fn cells(trip: &Trip) -> impl Iterator<Item = Value> {
    let names = [&trip.vehicle, &trip.line, &trip.start_place, &trip.end_place, &trip.line_group].map(Value::from);
    [trip.span.start.into(), trip.span.end.into()].into_iter().chain(names)
}

pub(super) fn sheet(timetable: &Timetable) -> Sheet {
    let usual = TABLE.fields.iter().filter(|field| field.is_usual).map(|field| field.name);
    let mut sheet = Sheet::new(TABLE.name, usual.chain(["line_group", "date", "locked_duty"]));
    let row =
        |trip: &Trip| [(&trip.id).into()].into_iter().chain(cells(trip)).chain([date_cell(timetable, trip)]).collect();
    sheet.rows = timetable.trips.iter().map(row).collect();
    for duty in &timetable.locked {
        duty.trips.iter().for_each(|&trip| sheet.rows[trip].push((&duty.name).into()));
    }
    sheet.drop_empty_columns(&["id", "start", "end"]);
    sheet.add_own_columns(timetable.trips.iter().map(|trip| &trip.extra[..]));
    sheet
}
