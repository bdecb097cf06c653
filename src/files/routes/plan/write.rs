//! A plan's rows.

use crate::{
    files::{
        Sheet, Value,
        routes::{
            entries::{Entry, entries, violations_at, violations_by_route},
            particulars::{lateness, money, on_board, overtime},
            partners::colleagues,
            quantities::amounts_value,
            tables::task_value,
        },
    },
    routes::{Day, Plan, Problem, Review, Schedule, Status, Task, TaskId, Violation, rules},
    time::Seconds,
    travel::{Located, Position},
};

const HEADINGS: [&str; 34] = [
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
    "date",
    "visit",
    "with",
    "after",
    "earliest_date",
    "due_date",
];

/// A row with these cells filled, and those that describe `task`.
fn row(mut described: Vec<(&str, Value)>, day: &Day, task: Option<TaskId>) -> Vec<Value> {
    if let Some((id, task)) = task.map(|id| (id, &day.tasks[id])) {
        described.extend(
            [("task", &task.id), ("name", &task.name), ("address", &task.address)]
                .map(|(field, text)| (field, text.into())),
        );
        described.push(("priority", task.priority.into()));
        described.push(("required", (day.is_required(id) && task.status == Status::Open).then_some("yes").into()));
        described.push(("visit", (task.visits.count > 1).then_some(task.part + 1).into()));
        described.extend(["after", "earliest_date", "due_date"].map(|field| (field, task_value(task, day, field))));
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
    (review, route): (&Review, &'a Schedule),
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
                ("with", Value::list(colleagues(problem, review, stop.task).map(|(_, by)| &by.id))),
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
        cells.push(("date", problem.day.date_of(route.shift).filter(|_| problem.day.has_several_days()).into()));
        let before = match entry {
            Entry::Task(at, ..) => Some(at),
            Entry::Return(_) => Some(route.stops.len()),
            Entry::Break(_) => None,
        };
        let diversions = || route.diversions.iter().filter(|diversion| Some(diversion.before) == before);
        cells.push(("diverted_from", Value::list(diversions().map(|diversion| &problem.day.tasks[diversion.to].id))));
        cells.push(("left_for_diversion", Value::list(diversions().map(|diversion| diversion.drive.start))));
        let task = if let Entry::Task(_, stop, _) = entry { Some(stop.task) } else { None };
        rows.push((row(cells, &problem.day, task), task.map(|task| &problem.day.tasks[task])));
        if matches!(entry, Entry::Return(_)) {
            break;
        }
    }
    rows
}

pub(in crate::files::routes) fn sheet(problem: &Problem, plan: &Plan) -> Sheet {
    let (day, review, has_rates) = (&problem.day, problem.review(plan), problem.has_rates());
    let (mut sheet, mut extras) = (Sheet::new("Plan", HEADINGS), Vec::new());
    for (route, violations) in review.routes.iter().zip(violations_by_route(&review)) {
        for (cells, task) in route_rows(problem, (&review, route), &violations, has_rates) {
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
    for (task, reason) in reasons.chain(closed).filter(|&(task, _)| !day.tasks[task].is_extra_member()) {
        let violation = violations_at(problem, &review.violations, Some(task));
        let value = day.tasks[task].quantities.get(&rules::VALUE).filter(|_| day.tasks[task].status == Status::Open);
        let cells = vec![
            ("kind", "unassigned".into()),
            ("reason", reason.into()),
            ("breach", violation.into()),
            ("cost", value.into()),
        ];
        sheet.rows.push(row(cells, day, Some(task)));
        extras.push(&day.tasks[task].extra);
    }
    sheet.drop_empty_columns(&[&HEADINGS[..10], if day.has_several_days() { &["date"] } else { &[] }].concat());
    sheet.add_own_columns(extras);
    sheet
}
