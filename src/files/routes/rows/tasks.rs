//! Tasks as rows to edit and merge.

use std::collections::{BTreeSet, HashSet};

use super::{PLACE, read_beside, reconcile_place, take_quantity};
use crate::{
    files::{
        Ids, Options, Report, RowTable, Table, TableSpec, Value,
        routes::{fields::TASKS, links, tables::task_value, tasks},
        rows::{Origin, OwnCells, Part, ReadRow},
    },
    routes::{Day, Need, Plan, Routes, Status, Task, TaskId, TaskLinks, rules},
    time::Seconds,
};

/// A window may carry a date, so the two are read together.
const WHEN: &[&str] = &[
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
    "date",
    "earliest_date",
    "due_date",
    "days",
];
const WINDOWS: &[&str] = WHEN.split_at(WHEN.len() - 4).0;
const ORDER: &[&str] = &["after", "min_gap", "max_gap", "gap_from", "same_technician", "same_day", "carries"];

const PARTS: &[Part] = &[
    PLACE,
    Part::needed(&["duration"]),
    Part::of(WHEN).or_as(&[("windows", WINDOWS), ("appointment", WINDOWS)]),
    Part::of(&["visits", "days_between"]),
    Part::of(ORDER).led_by(&[("after", ORDER)]),
    Part::pin(&["pinned_date"]),
    Part::pin(&["done_record"]),
    Part::of(&["priority", "required"]).or_as(&[("priority", &["required"])]),
    Part::of(&["status"]).or_as(&[("closed", &["status"]), ("active", &["status"])]),
    Part::pin(&["pinned_to"]),
    Part::pin(&["pinned_start"]),
];

/// What may still change once someone has set out for a task.
const STILL_OPEN: [&str; 6] = ["name", "priority", "required", "overrun", "value", "located"];

/// Visits that have been made stay as they are, unless all have.
fn set_status(day: &mut Day, plan: &mut Plan, task: TaskId, status: Status) {
    let is_behind = |task: &Task| task.visits.count > 1 && (task.status == Status::Done || task.started.is_some());
    let mut parts: Vec<_> = day.parts(task).filter(|&part| !is_behind(&day.tasks[part])).collect();
    parts.extend(day.parts(task).last().filter(|_| parts.is_empty()));
    for part in parts {
        let task = &mut day.tasks[part];
        task.done.take_if(|_| status != Status::Done);
        if status == Status::Open || status == task.status || task.started.is_some() {
            task.status = status;
        } else {
            day.release_task(plan, part, status);
        }
    }
}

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

    fn original(&self, day: &Day, row: usize) -> usize {
        day.first_part(TaskId::new(row)).index()
    }

    fn value(&self, day: &Day, row: usize, field: &str) -> Value {
        // A task with visits is open for as long as one of them is.
        let open =
            day.parts(TaskId::new(row)).find(|&part| field == "status" && day.tasks[part].status == Status::Open);
        task_value(&day.tasks[open.map_or(row, TaskId::index)], day, field)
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
            let mut rows = tasks::read(table, (read, None), calendar, places, report);
            if table.has("after") {
                // Stand-ins give the tasks that are named the positions that they have once the new ones are added.
                let known: HashSet<_> = day.tasks.iter().map(|task| &task.id).collect();
                let all =
                    day.tasks.iter().chain(rows.iter().map(|row| &row.task).filter(|task| !known.contains(&task.id)));
                read.tasks = all.map(|task| Task { id: task.id.clone(), ..Task::default() }).collect();
                links::resolve(&mut rows, table, &Ids::new(read.tasks.iter().map(|task| (&*task.id, ""))), report);
            }
            read.tasks.extend(rows.into_iter().map(|row| row.task));
        })
    }

    fn reconcile(&self, day: &Day, row: usize, new: &mut ReadRow<'_, Routes>) -> Option<&'static str> {
        let (old, gives, new) = (&day.tasks[row], new.gives, &mut new.data.tasks[new.row]);
        if !gives("required")
            && (old.need == Need::Required || (old.priority, new.need) == (new.priority, Need::Optional))
        {
            new.need = old.need;
        }
        // Work that was not done on its date has become overdue, and an export that still has that date changes nothing.
        if old.dates.date.is_none()
            && new.dates.date < day.settings.date
            && new.dates.date.is_some_and(|date| Some(date) == old.dates.due)
        {
            new.dates = old.dates;
        }
        if new.overrun == Seconds::ZERO {
            new.overrun = old.overrun.min(Seconds::ZERO);
        }
        reconcile_place((&old.address, &old.place), (&mut new.address, &mut new.place), gives)
    }

    fn refusal(&self, day: &Day, row: usize, field: &str, new: &Value, origin: Origin) -> Option<&'static str> {
        let parts = || day.parts(TaskId::new(row)).map(|part| &day.tasks[part]);
        if field == "status" && parts().all(|part| part.status == Status::Done) && origin == Origin::Merged {
            return Some("the task is done");
        }
        let by = &day.technicians[parts().find_map(|part| part.started)?.by].id;
        let has_visits_left =
            parts().any(|part| part.visits.count > 1 && part.started.is_none() && part.status == Status::Open);
        let is_open = match field {
            _ if has_visits_left => true,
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
            "window_start" => (old.windows, old.is_dated, old.dates) = (new.windows.clone(), new.is_dated, new.dates),
            "visits" => old.visits = new.visits,
            "crew" => old.links.crew = new.links.crew,
            "together" => old.links.together.clone_from(&new.links.together),
            "bundle" => old.links.bundle.clone_from(&new.links.bundle),
            "after" => {
                let TaskLinks { crew, together, bundle, .. } = std::mem::take(&mut old.links);
                old.links = TaskLinks { crew, together, bundle, ..new.links.clone() };
            }
            "pinned_date" => old.pinned_date = new.pinned_date,
            "done_record" => old.done = new.done,
            "skills" => old.skills.clone_from(&new.skills),
            "allowed_technicians" => old.allowed.clone_from(&new.allowed),
            "preferred_technicians" => old.preferred.clone_from(&new.preferred),
            "pinned_to" => old.pinned_to = new.pinned_to,
            "pinned_start" => old.pinned_start = new.pinned_start,
            "overrun" => old.overrun = new.overrun,
            "delivery" => old.delivery.clone_from(&new.delivery),
            "pickup" => old.pickup.clone_from(&new.pickup),
            "status" => set_status(day, plan, TaskId::new(row), new.status),
            _ => take_quantity(rules::OF_TASKS, part, &mut old.quantities, &new.quantities),
        }
    }

    fn add(&self, day: &mut Day, _: &mut Plan, like: Option<(&Day, usize)>) {
        day.add_task(like.map_or_else(|| day.blank_task(), |(read, row)| read.tasks[row].clone()));
    }

    fn record(&self, day: &Day, row: usize) -> Option<&'static str> {
        let mut parts = day.parts(TaskId::new(row)).map(|part| &day.tasks[part]);
        let first = parts.find(|part| part.started.is_some() || part.done.is_some())?;
        Some(if first.status == Status::Done && first.visits.count == 1 {
            "the task is done"
        } else {
            "the task has begun"
        })
    }

    fn withdraw(&self, day: &mut Day, plan: &mut Plan, row: usize) {
        for part in day.parts(TaskId::new(row)) {
            if day.tasks[part].visits.count > 1
                && day.tasks[part].status == Status::Open
                && day.tasks[part].started.is_none()
            {
                day.release_task(plan, part, Status::Cancelled);
            }
        }
    }

    fn remove(&self, day: &mut Day, plan: &mut Plan, rows: &BTreeSet<usize>) -> Vec<String> {
        day.remove_tasks(plan, &rows.iter().map(|&row| TaskId::new(row)).collect())
    }
}
