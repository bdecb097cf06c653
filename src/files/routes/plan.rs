//! A plan as one table, out and back in.

use super::entries::{Entry, entries, violations_at, violations_by_route};
use crate::{
    files::{Cell, Field, Fit, Ids, Report, Row, Sheet, Table, TableSpec, Value},
    routes::{Day, Plan, Problem, Status, Task, TaskId, TechId, dispatch::WrittenTimes},
    time::{Seconds, Span},
    travel::{Located, Position},
};

pub(super) const TABLE: TableSpec = TableSpec::new(
    "plan rows",
    2 * (Day::MOST_TASKS + Day::MOST_TECHNICIANS),
    &[
        Field::required("technician"),
        Field::optional("kind"),
        Field::required("task"),
        Field::optional("arrival"),
        Field::optional("start"),
        Field::optional("travel_minutes"),
        Field::optional("break_after_return"),
    ],
);

const HEADINGS: [&str; 18] = [
    "technician",
    "kind",
    "task",
    "arrival",
    "start",
    "end",
    "travel_minutes",
    "wait_minutes",
    "reason",
    "breach",
    "break_after_return",
    "technician_name",
    "name",
    "address",
    "priority",
    "latitude",
    "longitude",
    "located",
];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Task,
    Break,
    Return,
    Unassigned,
}

const KINDS: [(Kind, &str); 4] =
    [(Kind::Task, "task"), (Kind::Break, "break"), (Kind::Return, "return"), (Kind::Unassigned, "unassigned")];

/// A row with these cells filled, and those that describe `task`.
fn row<const N: usize>(cells: [(&str, Value); N], task: Option<&Task>) -> Vec<Value> {
    let mut described = Vec::from(cells);
    if let Some(task) = task {
        described.extend(
            [("task", &task.id), ("name", &task.name), ("address", &task.address)]
                .map(|(field, text)| (field, text.into())),
        );
        described.push(("priority", task.priority.into()));
        described.push(("located", task.place.located.map(Located::word).into()));
        if let Some(Position::Globe { latitude, longitude }) = task.place.position {
            described.extend([("latitude", latitude.into()), ("longitude", longitude.into())]);
        }
    }
    let mut take =
        |heading| described.iter_mut().find(|(field, _)| *field == heading).map(|(_, value)| std::mem::take(value));
    HEADINGS.into_iter().map(|heading| take(heading).unwrap_or_default()).collect()
}

/// A route ends at its `return` row. A break taken after that is a cell of that row, so that rows add up to the route.
pub(super) fn sheet(problem: &Problem, plan: &Plan) -> Sheet {
    let (day, review) = (&problem.day, problem.review(plan));
    let (mut sheet, mut extras) = (Sheet::new("Plan", HEADINGS), Vec::new());
    for (route, violations) in review.routes.iter().zip(violations_by_route(&review)) {
        let technician = day.worker(route.shift);
        let late_break = route.taken_break.filter(|_| route.rests_after_return());
        for entry in entries(problem, route) {
            let mut cells = match entry {
                Entry::Task(stop, task) => row(
                    [
                        ("kind", "task".into()),
                        ("arrival", stop.arrival.into()),
                        ("start", stop.start.into()),
                        ("end", stop.end.into()),
                        ("travel_minutes", stop.travel().into()),
                        ("wait_minutes", stop.wait.into()),
                        ("breach", violations_at(problem, &violations, Some(stop.task)).into()),
                    ],
                    Some(task),
                ),
                Entry::Break(_) if late_break.is_some() => continue,
                Entry::Break(span) => {
                    row([("kind", "break".into()), ("start", span.start.into()), ("end", span.end.into())], None)
                }
                Entry::Return(leg) => row(
                    [
                        ("kind", "return".into()),
                        ("arrival", leg.end.into()),
                        ("start", leg.end.into()),
                        ("end", leg.end.into()),
                        ("travel_minutes", leg.length().into()),
                        ("breach", violations_at(problem, &violations, None).into()),
                        ("break_after_return", late_break.map(|taken| taken.span.start).into()),
                    ],
                    None,
                ),
            };
            let whose =
                row([("technician", (&technician.id).into()), ("technician_name", (&technician.name).into())], None);
            cells
                .iter_mut()
                .zip(whose)
                .filter(|(_, value)| *value != Value::Empty)
                .for_each(|(cell, value)| *cell = value);
            sheet.rows.push(cells);
            extras.push(if let Entry::Task(_, task) = entry { &task.extra[..] } else { &[] });
        }
    }
    let reasons = problem.reasons(plan).into_iter().map(|reason| (reason.task, reason.words));
    let closed =
        day.task_ids().filter(|&task| review.slots[task].is_none()).filter_map(|task| match day.tasks[task].status {
            Status::Open => None,
            Status::Done => Some((task, "already done".to_owned())),
            Status::Cancelled => Some((task, "cancelled".to_owned())),
        });
    for (task, reason) in reasons.chain(closed) {
        let violation = violations_at(problem, &review.violations, Some(task));
        let cells = [("kind", "unassigned".into()), ("reason", reason.into()), ("breach", violation.into())];
        sheet.rows.push(row(cells, Some(&day.tasks[task])));
        extras.push(&day.tasks[task].extra);
    }
    sheet.drop_empty_columns(&HEADINGS[..10]);
    sheet.add_own_columns(extras);
    sheet
}

fn ids(day: &Day) -> [Ids<'_>; 2] {
    let technicians = Ids::new(day.technicians.iter().map(|technician| (&*technician.id, &*technician.name)));
    [technicians, Ids::new(day.tasks.iter().map(|task| (&*task.id, "")))]
}

/// What a row is. Who does a task is whatever its `technician` cell says, so editing that one cell is enough.
fn kind(row: &mut Row<'_, '_>) -> Kind {
    match row.get("kind", |cell| cell.one_of(&KINDS)) {
        Some(kind @ (Kind::Break | Kind::Return)) => kind,
        _ if row.text("technician").is_empty() => Kind::Unassigned,
        _ => Kind::Task,
    }
}

/// Only the order of the rows counts: times follow from the rules.
pub(super) fn read(day: &Day, table: &Table, fit: Fit, report: &mut Report) -> Plan {
    let [technicians, tasks] = ids(day);
    let mut plan = Plan { routes: vec![Vec::new(); day.shift_ids().len()] };
    table.read_rows(report, |row| match kind(row) {
        Kind::Task => {
            let technician = technicians.named_in(row, "technician", "technicians", fit);
            let task = tasks.named_in(row, "task", "tasks", fit).map(TaskId::new);
            // Without `now` nothing is on record as done on the way, so a finished task has no place in a new plan.
            let is_planned = |task: &TaskId| match day.tasks[*task].status {
                Status::Open => true,
                Status::Done => fit == Fit::Exact || day.settings.now.is_some(),
                Status::Cancelled => fit == Fit::Exact,
            };
            if let Some((technician, task)) = technician.zip(task.filter(is_planned)) {
                plan.routes[day.shift_of(TechId::new(technician))].push(task);
            }
        }
        Kind::Unassigned if fit == Fit::Exact => _ = tasks.named_in(row, "task", "tasks", fit),
        _ => {}
    });
    plan
}

/// The times in a plan file, as far as they can be read.
pub(super) fn written_times(day: &Day, table: &Table) -> WrittenTimes {
    let ([technicians, tasks], mut written) = (ids(day), WrittenTimes::default());
    table.read_rows(&mut Report::default(), |row| {
        let shift = day.shift_of(TechId::new(technicians.find(row.text("technician"))?));
        match kind(row) {
            Kind::Task => {
                let travel = row.get("travel_minutes", Cell::duration).unwrap_or(Seconds::ZERO);
                let approach =
                    Span { start: row.get("arrival", Cell::clock)? - travel, end: row.get("start", Cell::clock)? };
                written.approaches.insert(TaskId::new(tasks.find(row.text("task"))?), approach);
            }
            Kind::Break => _ = written.breaks.insert(shift, row.get("start", Cell::clock)?),
            Kind::Return => _ = written.breaks.insert(shift, row.get("break_after_return", Cell::clock)?),
            Kind::Unassigned => {}
        }
        Some(())
    });
    written
}
