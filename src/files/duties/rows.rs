//! Trips as rows to edit and merge.

use std::collections::BTreeSet;

use super::trips::{self, TABLE};
use crate::{
    duties::{Duties, Duty, Plan, Timetable, Trip, TripId},
    files::{
        Options, Report, RowTable, Table, TableSpec, Value,
        rows::{OwnCells, Part, ReadRow},
    },
    time::{Clock, Seconds, Span},
};

pub(super) struct Trips;

fn locked_duty(timetable: &Timetable, row: usize) -> Option<&String> {
    timetable.locked.iter().find(|duty| duty.trips.contains(&TripId::new(row))).map(|duty| &duty.name)
}

/// Moves a trip into the duty of this name, and locks that duty as it then is. With no name, the trip's duty is unlocked.
fn lock(timetable: &mut Timetable, plan: &mut Plan, row: usize, name: Option<&String>) {
    let trip = TripId::new(row);
    if locked_duty(timetable, row) == name {
        return;
    }
    let Some(name) = name else { return timetable.locked.retain(|duty| !duty.trips.contains(&trip)) };
    for duties in [&mut plan.duties, &mut timetable.locked] {
        duties.retain_mut(|duty| {
            duty.trips.retain(|&other| other != trip);
            !duty.trips.is_empty()
        });
    }
    let mut duty = Duty::new(name, vec![trip]);
    if let Some(planned) = plan.duties.iter_mut().find(|planned| planned.name == *name) {
        planned.trips.push(trip);
        duty.clone_from(planned);
    } else {
        plan.duties.push(duty.clone());
    }
    timetable.set_locked(&duty, true);
}

impl RowTable<Duties> for Trips {
    fn spec(&self) -> &'static TableSpec {
        &TABLE
    }

    fn parts(&self) -> &'static [Part] {
        const {
            &[
                Part::needed(&["start", "end"]).or_as(&[("duration", &["end"]), ("date", &[])]),
                Part::pin(&["locked_duty"]),
            ]
        }
    }

    fn len(&self, timetable: &Timetable) -> usize {
        timetable.trips.len()
    }

    fn value(&self, timetable: &Timetable, row: usize, field: &str) -> Value {
        let trip = &timetable.trips[row];
        match field {
            "id" => (&trip.id).into(),
            "start" => trip.span.start.into(),
            "end" => trip.span.end.into(),
            "date" => trips::date_cell(timetable, trip),
            "vehicle" => (&trip.vehicle).into(),
            "line" => (&trip.line).into(),
            "line_group" => (&trip.line_group).into(),
            "start_place" => (&trip.start_place).into(),
            "end_place" => (&trip.end_place).into(),
            "locked_duty" => locked_duty(timetable, row).into(),
            _ => Value::Empty,
        }
    }

    fn own<'a>(&self, timetable: &'a Timetable, row: usize) -> &'a OwnCells {
        &timetable.trips[row].extra
    }

    fn own_mut<'a>(&self, timetable: &'a mut Timetable, row: usize) -> &'a mut OwnCells {
        &mut timetable.trips[row].extra
    }

    fn rename(&self, timetable: &mut Timetable, row: usize, id: String) {
        timetable.trips[row].id = id;
    }

    fn read(&self, timetable: &Timetable, table: &Table, options: &Options, report: &mut Report) -> Timetable {
        let mut read = Timetable { settings: timetable.settings.clone(), ..Timetable::default() };
        let day = timetable.settings.date.filter(|_| !timetable.spans_dates());
        trips::read(&mut read, table, day.or(options.day), report);
        read
    }

    fn take(&self, timetable: &mut Timetable, plan: &mut Plan, row: usize, part: &str, new: &ReadRow<'_, Duties>) {
        let (old, trip) = (&mut timetable.trips[row], &new.data.trips[new.row]);
        match part {
            "start" => (old.span, old.day) = (trip.span, if (new.gives)("date") { trip.day } else { old.day }),
            "date" => old.day = trip.day,
            "vehicle" => old.vehicle.clone_from(&trip.vehicle),
            "line" => old.line.clone_from(&trip.line),
            "line_group" => old.line_group.clone_from(&trip.line_group),
            "start_place" => old.start_place.clone_from(&trip.start_place),
            "end_place" => old.end_place.clone_from(&trip.end_place),
            "locked_duty" => lock(timetable, plan, row, locked_duty(new.data, new.row)),
            _ => {}
        }
    }

    fn add(&self, timetable: &mut Timetable, plan: &mut Plan, like: Option<(&Timetable, usize)>) {
        let Some((read, row)) = like else {
            let (hour, last) = (Seconds::from_minutes(60), timetable.trips.last());
            let start = last.map_or(Clock::at(8, 0), |trip| trip.span.end.min(Clock::LIMIT - hour));
            let span = Span { start, end: start + hour };
            timetable.add_trip(Trip { id: timetable.unused_id(), span, ..Trip::default() });
            return;
        };
        let added = timetable.add_trip(read.trips[row].clone());
        lock(timetable, plan, added.index(), locked_duty(read, row));
    }

    fn remove(&self, timetable: &mut Timetable, plan: &mut Plan, rows: &BTreeSet<usize>) -> Vec<String> {
        timetable.remove_trips(plan, &rows.iter().map(|&row| TripId::new(row)).collect());
        Vec::new()
    }
}
