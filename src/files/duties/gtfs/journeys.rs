//! What GTFS calls trips: each run of a vehicle from one end of its line to the other.

use std::collections::{HashMap, HashSet};

use super::{
    feed::{Feed, File, Record},
    stops::Stops,
};
use crate::{
    files::{
        Cell, Expected, Report,
        report::{counted, listed, quoted, with_commas},
    },
    time::{Clock, Seconds},
};

/// Frequencies can make any number of journeys from one row.
const MOST_JOURNEYS: usize = 500_000;

#[derive(Clone)]
pub(super) struct Journey {
    pub id: String,
    pub service: String,
    pub block: String,
    pub line: String,
    /// Its first and last stop, with the timed relief points between. Times never go back.
    pub calls: Vec<Call>,
}

#[derive(Clone)]
pub(super) struct Call {
    pub stop: String,
    pub arrival: Clock,
    pub departure: Clock,
}

/// The journeys of the services that run, in the order of `trips`.
pub(super) fn read(
    feed: &Feed,
    trips: &File,
    runs: &dyn Fn(&str) -> bool,
    stops: &Stops,
    report: &mut Report,
) -> Result<Vec<Journey>, Report> {
    let running: Vec<_> = trips.records().filter(|trip| runs(trip.text("service_id"))).collect();
    let times =
        feed.need("stop_times.txt", &["trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence"])?;
    let mut rows: HashMap<_, _> = running.iter().map(|trip| (trip.text("trip_id"), Vec::new())).collect();
    for record in times.records() {
        if let Some(rows) = rows.get_mut(record.text("trip_id")) {
            rows.extend(record.parse("stop_sequence", sequence, report).map(|sequence| (sequence, record)));
        }
    }
    let routes = feed.get("routes.txt", &["route_id"])?;
    let lines = routes.iter().flat_map(File::records).filter_map(|route| {
        let names = ["route_short_name", "route_long_name"].map(|column| route.text(column));
        Some((route.text("route_id"), names.into_iter().find(|name| !name.is_empty())?))
    });
    let lines: HashMap<_, _> = lines.collect();
    let frequencies = feed.get("frequencies.txt", &["trip_id", "start_time", "end_time", "headway_secs"])?;
    let mut repeats: HashMap<_, Vec<_>> = HashMap::new();
    let known: HashSet<_> = trips.records().map(|trip| trip.text("trip_id")).collect();
    for record in frequencies.iter().flat_map(File::records) {
        let id = record.text("trip_id");
        if !known.contains(id) {
            record.error("trip_id", format!("found {}; expected a trip_id of trips.txt", quoted(id)), report);
        }
        repeats.entry(id).or_default().push(record);
    }

    let (mut journeys, mut on_demand) = (Vec::new(), Vec::new());
    for trip in running {
        let (id, route) = (trip.text("trip_id"), trip.text("route_id"));
        let rows = match rows.remove(id) {
            Some(rows) if is_on_demand(&rows) => {
                on_demand.push(id);
                continue;
            }
            Some(rows) if rows.len() >= 2 => Ok(rows),
            Some(_) => Err(format!("{} has fewer than two rows in stop_times.txt", quoted(id))),
            None => Err(format!("found {} again; expected each row to have its own id", quoted(id))),
        };
        let rows = rows.map_err(|text| trip.error("trip_id", text, report));
        let Some(calls) = rows.ok().and_then(|rows| calls(rows, stops, report)) else { continue };
        let line = lines.get(route).copied().unwrap_or(route).to_owned();
        let [service, block] = ["service_id", "block_id"].map(|column| trip.text(column).to_owned());
        let journey = Journey { id: id.to_owned(), service, block, line, calls };
        let Some(repeats) = repeats.get(id) else {
            journeys.push(journey);
            continue;
        };
        for start in repeats.iter().filter_map(|&record| departures(record, report)).flatten() {
            journeys.push(journey.leaving_at(start));
            if journeys.len() > MOST_JOURNEYS {
                let text = format!("makes more than the limit of {} journeys", with_commas(MOST_JOURNEYS));
                return Err(Report::of("frequencies.txt", text));
            }
        }
    }
    if !on_demand.is_empty() {
        let (count, ids) = (counted(on_demand.len(), "on-demand trip"), listed(on_demand.iter(), 6));
        report.warn("stop_times.txt", format!("{count} left out, having no fixed times ({ids})"));
    }
    Ok(journeys)
}

/// Whether it starts or ends in a pickup window rather than at a time.
fn is_on_demand(rows: &[(u64, Record<'_>)]) -> bool {
    let ends = [rows.iter().min_by_key(|row| row.0), rows.iter().max_by_key(|row| row.0)];
    ends.into_iter().flatten().any(|(_, record)| !record.text("start_pickup_drop_off_window").is_empty())
}

fn sequence(cell: Cell<'_>) -> Result<u64, Expected> {
    cell.text.parse().map_err(|_| "a whole number".into())
}

fn calls(mut rows: Vec<(u64, Record<'_>)>, stops: &Stops, report: &mut Report) -> Option<Vec<Call>> {
    rows.sort_by_key(|&(sequence, _)| sequence);
    let mut calls: Vec<Call> = Vec::new();
    for (at, &(_, record)) in rows.iter().enumerate() {
        let (stop, is_end) = (record.text("stop_id"), at == 0 || at + 1 == rows.len());
        // Where only one of the two times is given, it stands for both.
        let given: Vec<_> =
            ["arrival_time", "departure_time"].into_iter().filter(|it| !record.text(it).is_empty()).collect();
        if !is_end && (given.is_empty() || !stops.is_named_relief(stop)) {
            continue;
        }
        let Some((&first, &last)) = given.first().zip(given.last()) else {
            record.error("arrival_time", "is empty; expected a time at a trip's first and last stop".into(), report);
            return None;
        };
        let (arrival, departure) =
            (record.parse(first, Cell::clock, report)?, record.parse(last, Cell::clock, report)?);
        let earliest = calls.last().map_or(Clock::MIDNIGHT, |call| call.departure);
        if arrival < earliest {
            let text = format!("found {arrival}; expected {earliest} or later, with hours past 24 after midnight");
            record.error(first, text, report);
            return None;
        }
        calls.push(Call { stop: stop.to_owned(), arrival, departure: departure.max(arrival) });
    }
    Some(calls)
}

/// The departures of one row of `frequencies.txt`. None is at its end time.
fn departures(record: Record<'_>, report: &mut Report) -> Option<impl Iterator<Item = Clock> + use<>> {
    let [start, end] = ["start_time", "end_time"].map(|column| record.parse(column, Cell::clock, report));
    let headway = record.parse("headway_secs", |cell| cell.count_in(1..=Seconds::LIMIT.0 as u32), report);
    let (start, end, headway) = (start?, end?, headway?);
    if end < start {
        record.error("end_time", format!("found {end}; expected {start} or later"), report);
    }
    Some((start.0..end.0).step_by(headway as usize).map(Clock))
}

impl Journey {
    /// One of the runs that this journey is the pattern of. No block says which vehicle drives it.
    fn leaving_at(&self, start: Clock) -> Self {
        let shift = start - self.calls[0].departure;
        let shifted = |call: &Call| Call {
            stop: call.stop.clone(),
            arrival: call.arrival + shift,
            departure: call.departure + shift,
        };
        let calls = self.calls.iter().map(shifted).collect();
        Self {
            id: format!("{}@{start}", self.id),
            service: self.service.clone(),
            block: String::new(),
            line: self.line.clone(),
            calls,
        }
    }
}
