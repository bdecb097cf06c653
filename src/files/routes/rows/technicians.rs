//! Technicians as rows to edit and merge.

use std::collections::BTreeSet;

use super::{PLACE, read_beside, reconcile_place, take_quantity};
use crate::{
    files::{
        Options, Report, RowTable, Table, TableSpec, Value,
        routes::{fields::TECHNICIANS, tables::technician_value, technicians},
        rows::{Origin, OwnCells, Part, ReadRow},
    },
    routes::{Day, Plan, Routes, TechId, rules},
};

const SHIFT: &[&str] = &["shift_start", "shift_end"];
const END_PLACE: &[&str] = &["end_latitude", "end_longitude", "end_x", "end_y", "end_place"];
const FIRST: &[&str] = &["break_minutes", "break_start", "break_end"];
const SECOND: &[&str] = &["break2_minutes", "break2_start", "break2_end"];
const THIRD: &[&str] = &["break3_minutes", "break3_start", "break3_end"];
const BREAKS: &[&str] = &[FIRST[0], FIRST[1], FIRST[2], SECOND[0], SECOND[1], SECOND[2], THIRD[0], THIRD[1], THIRD[2]];

const PARTS: &[Part] = &[
    Part::NAME,
    Part::needed(SHIFT).or_as(&[("shift", SHIFT), ("date", &[])]),
    PLACE,
    Part::of(&["end_latitude", "end_longitude", "end_x", "end_y", "end_place", "returns"])
        .or_as(&[("end_coordinates", END_PLACE)]),
    Part::of(BREAKS).or_as(&[("break", FIRST), ("break2", SECOND), ("break3", THIRD)]).led_by(&[
        ("break_minutes", FIRST),
        ("break2_minutes", SECOND),
        ("break3_minutes", THIRD),
    ]),
];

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
            read.technicians = technicians::read(table, calendar, places, report);
        })
    }

    fn reconcile(&self, day: &Day, row: usize, new: &mut ReadRow<'_, Routes>) -> Option<&'static str> {
        let (old, gives, new) = (&day.technicians[row], new.gives, &mut new.data.technicians[new.row]);
        reconcile_place((&old.address, &old.base), (&mut new.address, &mut new.base), gives)
    }

    fn refusal(&self, day: &Day, row: usize, field: &str, _: &Value, _: Origin) -> Option<&'static str> {
        let is_behind =
            field == "shift_start" || PLACE.fields.contains(&field) || ["pace", "speed_factor"].contains(&field);
        is_behind.then(|| self.record(day, row)).flatten()
    }

    fn take(&self, day: &mut Day, _: &mut Plan, row: usize, part: &str, new: &ReadRow<'_, Routes>) {
        let (old, new) = (&mut day.technicians[row], &new.data.technicians[new.row]);
        match part {
            "name" => old.name.clone_from(&new.name),
            "shift_start" => old.shift = new.shift,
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

    fn add(&self, day: &mut Day, plan: &mut Plan, like: Option<(&Day, usize)>) {
        day.add_technician(
            plan,
            like.map_or_else(|| day.blank_technician(), |(read, row)| read.technicians[row].clone()),
        );
    }

    fn record(&self, day: &Day, row: usize) -> Option<&'static str> {
        let has_started = || day.tasks.iter().any(|task| task.started.is_some_and(|started| started.by.index() == row));
        (!day.technicians[row].waits.is_empty() || has_started()).then_some("the technician has set out")
    }

    fn withdraw(&self, day: &mut Day, plan: &mut Plan, row: usize) {
        let shift = crate::routes::ShiftId::new(row);
        for task in plan.routes[shift].clone().into_iter().skip(day.started_in(plan, shift)) {
            day.release_task(plan, task, day.tasks[task].status);
        }
        let off_from = &mut day.technicians[row].off_from;
        *off_from = off_from.iter().copied().chain(day.settings.now).min();
    }

    fn remove(&self, day: &mut Day, plan: &mut Plan, rows: &BTreeSet<usize>) -> Vec<String> {
        rows.iter().rev().for_each(|&row| day.remove_technician(plan, TechId::new(row)));
        Vec::new()
    }
}
