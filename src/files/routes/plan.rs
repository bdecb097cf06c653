//! A plan as one table, out and back in.

use super::{
    entries::{Entry, entries, violations_at, violations_by_route},
    particulars::{lateness, money, on_board, overtime},
    quantities::amounts_value,
};
use crate::{
    files::{Cell, Field, Fit, Ids, Report, Row, Sheet, Table, TableSpec, Value},
    routes::{Day, Plan, Problem, Schedule, ShiftId, Status, Task, TaskId, Violation, dispatch::WrittenTimes, rules},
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
        Field::optional("diverted_from"),
        Field::optional("left_for_diversion"),
    ],
);

const HEADINGS: [&str; 28] = [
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
    "required",
    "late_minutes",
    "setup_minutes",
    "not_preferred",
    "load_on_arrival",
    "load",
    "overtime_minutes",
    "cost",
    "diverted_from",
    "left_for_diversion",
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
fn row(mut described: Vec<(&str, Value)>, task: Option<&Task>) -> Vec<Value> {
    if let Some(task) = task {
        described.extend(
            [("task", &task.id), ("name", &task.name), ("address", &task.address)]
                .map(|(field, text)| (field, text.into())),
        );
        described.push(("priority", task.priority.into()));
        described.push(("required", (!task.need.is_optional() && task.status == Status::Open).then_some("yes").into()));
        described.push(("located", task.place.located.map(Located::word).into()));
        if let Some(Position::Globe { latitude, longitude }) = task.place.position {
            described.extend([("latitude", latitude.into()), ("longitude", longitude.into())]);
        }
    }
    let mut take =
        |heading| described.iter_mut().find(|(field, _)| *field == heading).map(|(_, value)| std::mem::take(value));
    HEADINGS.into_iter().map(|heading| take(heading).unwrap_or_default()).collect()
}

/// The starts of the breaks that are taken once a route is over.
fn breaks_after_return(route: &Schedule) -> Value {
    let later = route.breaks.iter().filter(|taken| route.is_after_return(taken));
    match later.map(|taken| taken.span.start).collect::<Vec<_>>()[..] {
        [start] => start.into(),
        ref starts => Value::list(starts),
    }
}

/// A route ends at its `return` row. A break taken after that is in a cell of that row, so that rows add up to the
/// route.
fn route_rows<'a>(
    problem: &'a Problem,
    route: &'a Schedule,
    violations: &[Violation],
    has_rates: bool,
) -> Vec<(Vec<Value>, Option<&'a Task>)> {
    let (technician, loads, mut rows) = (problem.day.worker(route.shift), problem.loads(route), Vec::new());
    let load = |stops| amounts_value(&on_board(&loads, stops));
    for entry in entries(problem, route) {
        let mut cells = match entry {
            Entry::Task(at, stop, _) => vec![
                ("kind", "task".into()),
                ("arrival", stop.arrival.into()),
                ("start", stop.start.into()),
                ("end", stop.end.into()),
                ("travel_minutes", stop.travel().into()),
                ("wait_minutes", stop.wait.into()),
                ("breach", violations_at(problem, violations, Some(stop.task)).into()),
                ("late_minutes", lateness(stop).into()),
                ("setup_minutes", Some(stop.setup).filter(|&setup| setup > Seconds::ZERO).into()),
                ("not_preferred", stop.is_stranger.then_some("yes").into()),
                ("load_on_arrival", load(at)),
                ("load", load(at + 1)),
            ],
            Entry::Break(span) => {
                vec![("kind", "break".into()), ("start", span.start.into()), ("end", span.end.into())]
            }
            Entry::Return(leg) => vec![
                ("kind", "return".into()),
                ("arrival", leg.end.into()),
                ("start", leg.end.into()),
                ("end", leg.end.into()),
                ("travel_minutes", leg.length().into()),
                ("breach", violations_at(problem, violations, None).into()),
                ("break_after_return", breaks_after_return(route)),
                ("load_on_arrival", load(route.stops.len())),
                ("overtime_minutes", overtime(route).into()),
                ("cost", has_rates.then(|| money(problem.route_cost(route).total())).into()),
            ],
        };
        cells.extend([("technician", (&technician.id).into()), ("technician_name", (&technician.name).into())]);
        let before = match entry {
            Entry::Task(at, ..) => Some(at),
            Entry::Return(_) => Some(route.stops.len()),
            Entry::Break(_) => None,
        };
        let diversions = || route.diversions.iter().filter(|diversion| Some(diversion.before) == before);
        cells.push(("diverted_from", Value::list(diversions().map(|diversion| &problem.day.tasks[diversion.to].id))));
        cells.push(("left_for_diversion", Value::list(diversions().map(|diversion| diversion.drive.start))));
        let task = if let Entry::Task(.., task) = entry { Some(task) } else { None };
        rows.push((row(cells, task), task));
        if matches!(entry, Entry::Return(_)) {
            break;
        }
    }
    rows
}

pub(super) fn sheet(problem: &Problem, plan: &Plan) -> Sheet {
    let (day, review, has_rates) = (&problem.day, problem.review(plan), problem.has_rates());
    let (mut sheet, mut extras) = (Sheet::new("Plan", HEADINGS), Vec::new());
    for (route, violations) in review.routes.iter().zip(violations_by_route(&review)) {
        for (cells, task) in route_rows(problem, route, &violations, has_rates) {
            sheet.rows.push(cells);
            extras.push(task.map_or(&[][..], |task| &task.extra));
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
        let value = day.tasks[task].quantities.get(&rules::VALUE).filter(|_| day.tasks[task].status == Status::Open);
        let cells = vec![
            ("kind", "unassigned".into()),
            ("reason", reason.into()),
            ("breach", violation.into()),
            ("cost", value.into()),
        ];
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
                plan.routes[ShiftId::new(technician)].push(task);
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
        let shift = ShiftId::new(technicians.find(row.text("technician"))?);
        let left: Option<Vec<_>> = row.get("left_for_diversion", |cell| cell.list().map(Cell::clock).collect());
        if let Some(left) = left {
            let whole = tasks.find(row.text("diverted_from")).map(|task| vec![Some(task)]);
            let places = whole
                .or_else(|| row.get("diverted_from", |cell| Ok(cell.list().map(|id| tasks.find(id.text)).collect())));
            let waits = places.into_iter().flatten().zip(left).filter_map(|(at, left)| Some((TaskId::new(at?), left)));
            written.waits.insert((shift, tasks.find(row.text("task")).map(TaskId::new)), waits.collect());
        }
        match kind(row) {
            Kind::Task => {
                let travel = row.get("travel_minutes", Cell::duration).unwrap_or(Seconds::ZERO);
                let approach =
                    Span { start: row.get("arrival", Cell::clock)? - travel, end: row.get("start", Cell::clock)? };
                written.approaches.insert(TaskId::new(tasks.find(row.text("task"))?), approach);
            }
            Kind::Break => written.breaks.entry(shift).or_default().push(row.get("start", Cell::clock)?),
            Kind::Return => {
                let starts: Vec<_> = row.get("break_after_return", |cell| cell.list().map(Cell::clock).collect())?;
                written.breaks.entry(shift).or_default().extend(starts);
            }
            Kind::Unassigned => {}
        }
        Some(())
    });
    written
}
