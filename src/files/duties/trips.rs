//! The `trips` table.

use std::collections::{BTreeMap, HashMap};

use jiff::civil::Date;

use crate::{
    duties::{Duty, Timetable, Trip, TripId},
    files::{
        Cell, Expected, Field, Question, Report, Row, Sheet, Table, TableSpec, Value,
        cells::Moment,
        report::{counted, quoted},
    },
    time::{Clock, Span},
};

pub(super) const TABLE: TableSpec = TableSpec::new(
    "trips",
    "trip, timetable, pieces, journeys, viagens, viagem, horários, viajes, expediciones, horarios",
    Timetable::MOST_TRIPS,
    &[
        Field::required("id")
            .also("trip id, trip no, trip number, piece id, journey id, id viagem, código viagem, id viaje")
            .maybe("trip, piece, journey, code, number, no, name, código, número, viagem, tarefa, viaje, expedición"),
        Field::required("start")
            .also(
                "start time, departure, departure time, departs, depart, dep, partida, hora partida, horário partida, \
                 início, hora início, horário início, saída, hora saída, salida, hora salida",
            )
            .maybe("begin, begins, starts, from time")
            .like("06:30"),
        Field::required("end")
            .unless("duration")
            .also(
                "end time, arrival, arrival time, arrives, arrive, arr, chegada, hora chegada, horário chegada, fim, \
                 término, hora fim, horário término, llegada, hora llegada, fin, hora fin",
            )
            .maybe("finish, ends, to time, until")
            .like("08:45"),
        Field::optional("vehicle")
            .also("vehicle id, bus, block, block id, veículo, ônibus, carro, vehículo, autobús, coche")
            .maybe("car, unit, train, fleet no, tabela"),
        Field::optional("line").also("route, route id, route name, linha, línea, ruta").maybe("service, serviço"),
        Field::optional("start_place")
            .also("origin, from place, from stop, start stop, start location, origem, ponto inicial, origen")
            .maybe("from, de, desde"),
        Field::optional("end_place")
            .also("destination, to place, to stop, end stop, end location, destino, ponto final, local fim")
            .maybe("to, para, hasta"),
        Field::rare("duration").also("running time, run time, duração, duración").like("45"),
        Field::rare("date").also("service date, data, fecha").like("2027-03-01"),
        Field::rare("locked_duty"),
    ],
);

/// The date that a row gives, in its own column or with its start.
fn date_of(table: &Table, row: usize) -> Option<Date> {
    let own = table.cell(row, "date").and_then(|cell| cell.date().ok());
    own.or_else(|| table.cell(row, "start")?.moment().ok()?.date)
}

/// Reads the trips of `chosen` or, with none chosen, all of them, counting times from the first date.
pub(super) fn read(timetable: &mut Timetable, table: &Table, chosen: Option<Date>, report: &mut Report) {
    let mut counts = BTreeMap::new();
    for date in table.body().filter_map(|row| date_of(table, row)) {
        *counts.entry(date).or_insert(0_usize) += 1;
    }
    let first = counts.keys().next().copied();
    let day = chosen.or(first);
    if counts.len() > 1 {
        report.ask(Question::Day(counts.iter().map(|(&date, &rows)| (date, rows)).collect()));
    }
    match (chosen, first) {
        (Some(day), Some(first)) if !counts.contains_key(&day) => {
            report.error(table.location(), format!("no row is on {day}; the first date is {first}"));
        }
        (Some(day), _) if counts.len() > 1 => {
            let others = counted(counts.values().sum::<usize>() - counts[&day], "row");
            report.warn(table.location(), format!("only {day} is planned, which leaves out {others}"));
        }
        (None, Some(first)) if counts.len() > 1 => {
            let text = format!("the rows are on {} dates, which are planned together from {first}", counts.len());
            report.warn(table.location(), text);
        }
        _ => {}
    }
    let rows = table.read_rows(report, |row| {
        row.get("date", Cell::date);
        let date = date_of(table, row.index);
        if chosen.is_some() && date.is_some() && date != chosen {
            return None;
        }
        let text = |field| row.text(field).to_owned();
        let [vehicle, line, start_place, end_place] = ["vehicle", "line", "start_place", "end_place"].map(text);
        let (id, span) = (row.id(), span_of(row, date, day)?);
        Some((Trip { id, span, vehicle, line, start_place, end_place, extra: row.extra() }, row.text("locked_duty")))
    });
    timetable.settings.date = day;
    let mut locked = HashMap::new();
    for (trip, duty) in rows.into_iter().flatten() {
        let trip = timetable.add_trip(trip);
        if !duty.is_empty() {
            join(&mut timetable.locked, &mut locked, duty, trip);
        }
    }
}

/// Adds a trip to the duty of this name, which is made if it is new. `positions` remembers where each name is.
pub(super) fn join<'a>(duties: &mut Vec<Duty>, positions: &mut HashMap<&'a str, usize>, name: &'a str, trip: TripId) {
    let at = *positions.entry(name).or_insert_with(|| {
        duties.push(Duty { name: name.to_owned(), trips: Vec::new() });
        duties.len() - 1
    });
    duties[at].trips.push(trip);
}

/// The times of a row whose date is `date`, counted from the midnight that begins `day`.
fn span_of(row: &mut Row<'_, '_>, date: Option<Date>, day: Option<Date>) -> Option<Span> {
    const IN_RANGE: &str = "a time within the limit of 14 days from the start of the planned day";
    let clock = |cell: Cell<'_>| {
        let moment = cell.moment()?;
        let clock = Moment { date: moment.date.or(date), ..moment }.on(day);
        Some(clock).filter(|clock| (Clock::MIDNIGHT..=Clock::LIMIT).contains(clock)).ok_or(Expected::from(IN_RANGE))
    };
    let start = row.need("start", clock);
    let (field, end) = if row.text("end").is_empty() && !row.text("duration").is_empty() {
        ("duration", row.need("duration", Cell::duration).zip(start).map(|(length, start)| start + length))
    } else {
        ("end", row.need("end", clock))
    };
    let span = Span::between(start?, end?);
    if span.end > Clock::LIMIT {
        row.error(field, format!("found {}; expected {IN_RANGE}", quoted(row.text(field))));
    }
    Some(span)
}

/// A trip's cells from `start` to `end_place`.
pub(super) fn cells(trip: &Trip) -> impl Iterator<Item = Value> {
    let names = [&trip.vehicle, &trip.line, &trip.start_place, &trip.end_place].map(Value::from);
    [trip.span.start.into(), trip.span.end.into()].into_iter().chain(names)
}

pub(super) fn sheet(timetable: &Timetable) -> Sheet {
    let usual = TABLE.fields.iter().filter(|field| field.is_usual).map(|field| field.name);
    let mut sheet = Sheet::new(TABLE.name, usual.chain(["locked_duty"]));
    let row = |trip: &Trip| [(&trip.id).into()].into_iter().chain(cells(trip)).collect();
    sheet.rows = timetable.trips.iter().map(row).collect();
    for duty in &timetable.locked {
        duty.trips.iter().for_each(|&trip| sheet.rows[trip].push((&duty.name).into()));
    }
    sheet.drop_empty_columns(&["id", "start", "end"]);
    sheet.add_own_columns(timetable.trips.iter().map(|trip| &trip.extra[..]));
    sheet
}
