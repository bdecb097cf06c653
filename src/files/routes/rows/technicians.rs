//! Technicians as rows to edit and merge.

use std::collections::{BTreeSet, HashMap};

use jiff::civil::Date;

use super::{PLACE, read_beside, reconcile_place, take_quantity};
use crate::{
    files::{
        Options, Report, RowTable, Table, TableSpec, Value,
        routes::{fields::TECHNICIANS, tables::technician_value, technicians},
        rows::{Origin, OwnCells, Part, ReadRow, Target},
    },
    routes::{Day, Plan, Routes, TechId, Technician, rules},
};

const SHIFT: &[&str] = &["shift_start", "shift_end"];
const AWAY: &[&str] = &["unavailable"];
const END_PLACE: &[&str] = &["end_latitude", "end_longitude", "end_x", "end_y", "end_place"];
const FIRST: &[&str] = &["break_minutes", "break_start", "break_end"];
const SECOND: &[&str] = &["break2_minutes", "break2_start", "break2_end"];
const THIRD: &[&str] = &["break3_minutes", "break3_start", "break3_end"];
const BREAKS: &[&str] = &[FIRST[0], FIRST[1], FIRST[2], SECOND[0], SECOND[1], SECOND[2], THIRD[0], THIRD[1], THIRD[2]];

const PARTS: &[Part] = &[
    Part::NAME,
    Part::needed(&["shift_start", "shift_end", "date"]).or_as(&[("shift", SHIFT)]),
    Part::of(AWAY).or_as(&[("unavailable_from", AWAY), ("unavailable_to", AWAY)]),
    PLACE,
    Part::of(&["end_latitude", "end_longitude", "end_x", "end_y", "end_place", "returns"])
        .or_as(&[("end_coordinates", END_PLACE)]),
    Part::of(BREAKS).or_as(&[("break", FIRST), ("break2", SECOND), ("break3", THIRD)]).led_by(&[
        ("break_minutes", FIRST),
        ("break2_minutes", SECOND),
        ("break3_minutes", THIRD),
    ]),
];

fn date_in(table: &Table, at: usize) -> Option<Date> {
    ["date", "shift_start"].into_iter().find_map(|field| table.cell(at, field)?.moment().ok()?.date)
}

fn has_set_out(day: &Day, row: usize) -> bool {
    let has_started = || day.tasks.iter().any(|task| task.started.is_some_and(|started| started.by.index() == row));
    !day.technicians[row].waits.is_empty() || has_started()
}

const SET_OUT: &str = "the technician has set out";

pub(in crate::files::routes) struct Technicians;

impl RowTable<Routes> for Technicians {
    fn spec(&self) -> &'static TableSpec {
        &TECHNICIANS
    }

    fn parts(&self) -> &'static [Part] {
        PARTS
    }

    fn len(&self, day: &Day) -> usize {
        day.technicians.len()
    }

    fn original(&self, day: &Day, row: usize) -> usize {
        day.technicians[row].copy_of.map_or(row, TechId::index)
    }

    fn repeats_ids(&self) -> bool {
        true
    }

    /// A person's rows are told apart by their dates, then by their weekdays, then by their order. A table that says
    /// nothing of hours or days is about all of them.
    fn targets(&self, day: &Day, table: &Table, named: HashMap<usize, usize>) -> HashMap<usize, Target> {
        let mut free = HashMap::<_, Vec<_>>::new();
        for (row, technician) in day.technicians.iter().enumerate().filter(|(_, it)| it.copy_of.is_none()) {
            free.entry(&technician.id).or_default().push(row);
        }
        let is_by_shift =
            ["shift_start", "shift_end", "shift", "date", "days"].iter().any(|field| table.claim(field).is_some());
        let has_dated = day.has_several_days() || day.technicians.iter().any(|row| row.date.is_some());
        let mut target = |at, person: usize| {
            let rows = free.entry(&day.technicians[person].id).or_default();
            if !is_by_shift && !rows.is_empty() {
                return Target::Rows(std::mem::take(rows));
            }
            let date =
                date_in(table, at).filter(|&date| has_dated || day.settings.date.is_some_and(|only| only != date));
            let days = table.cell(at, "days").and_then(|cell| cell.weekdays().ok());
            let on_date = (0..rows.len()).filter(|&nth| day.technicians[rows[nth]].date == date);
            let nth = on_date.min_by_key(|&nth| days.is_some_and(|days| day.technicians[rows[nth]].days.0 != days));
            nth.map_or(Target::Like(person), |nth| Target::Rows(vec![rows.remove(nth)]))
        };
        table.body().filter_map(|at| Some((at, target(at, *named.get(&at)?)))).collect()
    }

    fn value(&self, day: &Day, row: usize, field: &str) -> Value {
        technician_value(&day.technicians[row], field)
    }

    fn own<'a>(&self, day: &'a Day, row: usize) -> &'a OwnCells {
        &day.technicians[row].extra
    }

    fn own_mut<'a>(&self, day: &'a mut Day, row: usize) -> &'a mut OwnCells {
        &mut day.technicians[row].extra
    }

    fn rename(&self, day: &mut Day, row: usize, id: String) {
        day.technicians[row] = day.under_id(&day.technicians[row], id);
    }

    fn read(&self, day: &Day, table: &Table, options: &Options, report: &mut Report) -> Day {
        read_beside(day, table, options, report, |read, table, calendar, places, report| {
            read.technicians = technicians::read(table, calendar, places, report).0;
        })
    }

    fn reconcile(&self, day: &Day, row: usize, new: &mut ReadRow<'_, Routes>) -> Option<&'static str> {
        let (old, gives, new) = (&day.technicians[row], new.gives, &mut new.data.technicians[new.row]);
        reconcile_place((&old.address, &old.base), (&mut new.address, &mut new.base), gives)
    }

    fn refusal(&self, day: &Day, row: usize, field: &str, _: &Value, _: Origin) -> Option<&'static str> {
        let is_behind =
            field == "shift_start" || PLACE.fields.contains(&field) || ["pace", "speed_factor"].contains(&field);
        ((is_behind || field == "date") && has_set_out(day, row)).then_some(SET_OUT)
    }

    fn take(&self, day: &mut Day, _: &mut Plan, row: usize, part: &str, new: &ReadRow<'_, Routes>) {
        let (old, new) = (&mut day.technicians[row], &new.data.technicians[new.row]);
        match part {
            "name" => old.name.clone_from(&new.name),
            "shift_start" => {
                // A row that is given a date is meant to hold on it.
                if old.date.is_none() && new.date.is_some() {
                    (old.days, old.unavailable) = Default::default();
                }
                (old.shift, old.date) = (new.shift, new.date);
            }
            "days" => old.days = new.days,
            "unavailable" => old.unavailable.clone_from(&new.unavailable),
            "address" => (old.address, old.base) = (new.address.clone(), new.base.clone()),
            "end_latitude" => old.end.clone_from(&new.end),
            "skills" => old.skills.clone_from(&new.skills),
            "break_minutes" => old.breaks.clone_from(&new.breaks),
            "capacity" => old.capacity.clone_from(&new.capacity),
            "max_tasks" => old.max_tasks = new.max_tasks,
            "off_from" => old.off_from = new.off_from,
            _ => take_quantity(rules::OF_TECHNICIANS, part, &mut old.quantities, &new.quantities),
        }
    }

    fn add(&self, day: &mut Day, _: &mut Plan, like: Option<(&Day, usize)>) {
        let fresh = |(read, row): (&Day, usize)| {
            let (locked, breaks_begun, waits) = Default::default();
            let off_from = read.technicians[row].off_from.filter(|_| read.shifts.is_none());
            Technician { locked, off_from, breaks_begun, waits, ..read.technicians[row].clone() }
        };
        let technician = like.map_or_else(|| day.blank_technician(), fresh);
        day.technicians.push(technician);
    }

    fn record(&self, day: &Day, row: usize) -> Option<&'static str> {
        let mut rows = (0..day.technicians.len()).filter(|&other| self.original(day, other) == row);
        rows.any(|row| has_set_out(day, row)).then_some(SET_OUT)
    }

    fn withdraw(&self, day: &mut Day, plan: &mut Plan, row: usize) {
        let shifts: Vec<_> = day.shift_ids().filter(|&it| self.original(day, day.row_of(it).index()) == row).collect();
        for shift in shifts {
            for task in plan.routes[shift].clone().into_iter().skip(day.started_in(plan, shift)) {
                day.release_task(plan, task, day.tasks[task].status);
            }
            match (day.now_in(shift), day.date_of(shift)) {
                (Some(now), _) if now < day.worker(shift).shift.end => {
                    day.state_mut(shift).off_from.get_or_insert(now);
                }
                (None, Some(date)) => day.set_day_off(TechId::new(row), date, true),
                _ => {}
            }
        }
    }

    /// A dated row with no work is a day off.
    fn exclude(&self, day: &mut Day, row: usize, table: &Table, at: usize) {
        let has_pattern = day.technicians.iter().any(|it| it.id == day.technicians[row].id && it.date.is_none());
        let is_ahead = |date: &Date| day.day_number(*date).is_some_and(|number| day.now_on(number).is_none());
        if let Some(date) = date_in(table, at).filter(|_| has_pattern && day.has_several_days()).filter(is_ahead) {
            day.set_day_off(TechId::new(row), date, true);
        }
    }

    fn remove(&self, day: &mut Day, plan: &mut Plan, rows: &BTreeSet<usize>) -> Vec<String> {
        day.remove_technician_rows(plan, &rows.iter().map(|&row| TechId::new(row)).collect());
        Vec::new()
    }
}
