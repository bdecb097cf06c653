//! Tasks as rows to edit and merge.

use std::collections::BTreeSet;

use super::{PLACE, read_beside, reconcile_place, take_quantity};
use crate::{
    files::{
        Options, Report, RowTable, Table, TableSpec, Value,
        routes::{fields::TASKS, tables::task_value, tasks},
        rows::{Origin, OwnCells, Part, ReadRow},
    },
    routes::{Day, Need, Plan, Routes, Status, TaskId, rules},
    time::Seconds,
};

const WINDOWS: &[&str] = &[
    "window_start",
    "window_end",
    "window2_start",
    "window2_end",
    "window3_start",
    "window3_end",
    "window4_start",
    "window4_end",
    "window5_start",
    "window5_end",
    "windows",
];

const PARTS: &[Part] = &[
    PLACE,
    Part::needed(&["duration"]),
    Part::of(WINDOWS).or_as(&[("windows", WINDOWS), ("appointment", WINDOWS), ("date", &[])]),
    Part::of(&["priority", "required"]).or_as(&[("priority", &["required"])]),
    Part::of(&["status"]).or_as(&[("closed", &["status"]), ("active", &["status"])]),
    Part::pin(&["pinned_to"]),
    Part::pin(&["pinned_start"]),
];

/// What may still change once someone has set out for a task.
const STILL_OPEN: [&str; 6] = ["name", "priority", "required", "overrun", "value", "located"];

pub(in crate::files::routes) struct Tasks;

impl RowTable<Routes> for Tasks {
    fn spec(&self) -> &'static TableSpec {
        &TASKS
    }

    fn parts(&self) -> &'static [Part] {
        PARTS
    }

    fn len(&self, day: &Day) -> usize {
        day.tasks.len()
    }

    fn value(&self, day: &Day, row: usize, field: &str) -> Value {
        task_value(&day.tasks[row], day, field)
    }

    fn own<'a>(&self, day: &'a Day, row: usize) -> &'a OwnCells {
        &day.tasks[row].extra
    }

    fn own_mut<'a>(&self, day: &'a mut Day, row: usize) -> &'a mut OwnCells {
        &mut day.tasks[row].extra
    }

    fn rename(&self, day: &mut Day, row: usize, id: String) {
        day.tasks[row].place = day.place_apart(&day.tasks[row].place, &day.tasks[row].id);
        day.tasks[row].id = id;
    }

    fn read(&self, day: &Day, table: &Table, options: &Options, report: &mut Report) -> Day {
        read_beside(day, table, options, report, |read, table, calendar, places, report| {
            read.technicians.clone_from(&day.technicians);
            read.tasks = tasks::read(table, (read, None), calendar, places, report);
        })
    }

    fn reconcile(&self, day: &Day, row: usize, new: &mut ReadRow<'_, Routes>) -> Option<&'static str> {
        let (old, gives, new) = (&day.tasks[row], new.gives, &mut new.data.tasks[new.row]);
        if !gives("required")
            && (old.need == Need::Required || (old.priority, new.need) == (new.priority, Need::Optional))
        {
            new.need = old.need;
        }
        if new.overrun == Seconds::ZERO {
            new.overrun = old.overrun.min(Seconds::ZERO);
        }
        reconcile_place((&old.address, &old.place), (&mut new.address, &mut new.place), gives)
    }

    fn refusal(&self, day: &Day, row: usize, field: &str, new: &Value, origin: Origin) -> Option<&'static str> {
        let task = &day.tasks[row];
        if field == "status" && task.status == Status::Done && origin == Origin::Merged {
            return Some("the task is done");
        }
        let by = &day.technicians[task.started?.by].id;
        let is_open = match field {
            "status" => *new != "cancelled".into(),
            "pinned_to" => *new == Value::Empty || *new == by.into(),
            _ => STILL_OPEN.contains(&field),
        };
        self.record(day, row).filter(|_| !is_open)
    }

    fn take(&self, day: &mut Day, plan: &mut Plan, row: usize, part: &str, new: &ReadRow<'_, Routes>) {
        let (old, new) = (&mut day.tasks[row], &new.data.tasks[new.row]);
        match part {
            "name" => old.name.clone_from(&new.name),
            "address" => (old.address, old.place) = (new.address.clone(), new.place.clone()),
            "priority" => (old.priority, old.need) = (new.priority, new.need),
            "duration" => old.duration = new.duration,
            "window_start" => (old.windows, old.is_dated) = (new.windows.clone(), new.is_dated),
            "skills" => old.skills.clone_from(&new.skills),
            "allowed_technicians" => old.allowed.clone_from(&new.allowed),
            "preferred_technicians" => old.preferred.clone_from(&new.preferred),
            "pinned_to" => old.pinned_to = new.pinned_to,
            "pinned_start" => old.pinned_start = new.pinned_start,
            "overrun" => old.overrun = new.overrun,
            "delivery" => old.delivery.clone_from(&new.delivery),
            "pickup" => old.pickup.clone_from(&new.pickup),
            "status" if new.status == Status::Open || new.status == old.status || old.started.is_some() => {
                old.status = new.status;
            }
            "status" => day.release_task(plan, TaskId::new(row), new.status),
            _ => take_quantity(rules::OF_TASKS, part, &mut old.quantities, &new.quantities),
        }
    }

    fn add(&self, day: &mut Day, _: &mut Plan, like: Option<(&Day, usize)>) {
        day.add_task(like.map_or_else(|| day.blank_task(), |(read, row)| read.tasks[row].clone()));
    }

    fn record(&self, day: &Day, row: usize) -> Option<&'static str> {
        let task = &day.tasks[row];
        task.started.map(|_| if task.status == Status::Done { "the task is done" } else { "the task has begun" })
    }

    fn remove(&self, day: &mut Day, plan: &mut Plan, rows: &BTreeSet<usize>) -> Vec<String> {
        rows.iter().rev().for_each(|&row| day.remove_task(plan, TaskId::new(row)));
        Vec::new()
    }
}
