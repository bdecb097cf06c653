//! The technicians and the tasks, read together.

use super::{
    days::{self, Calendar, Wanted},
    fields, links, loads,
    places::Places,
    plane, stand_ins, tasks, technicians, windows,
};
use crate::{
    files::{
        Ids, Options, Report, Severity, Table, Tables, outliers::warn_of_outliers, read::settle_zone,
        values::is_low_first,
    },
    routes::{Day, Plan, PriorityOrder, Task, WindowRule},
};

pub(super) fn read(day: &mut Day, tables: &Tables, options: &Options, report: &mut Report) {
    let [mut technicians, mut tasks] = [&fields::TECHNICIANS, &fields::TASKS].map(|spec| tables.get(spec).cloned());
    // Under our own heading, work that may not begin yet is a backlog, and no other day's rows.
    let is_backlog = |table: &Table| {
        let is_ours = table.column_of("earliest_date").is_some_and(|column| column.heading().text == "earliest_date");
        is_ours && !table.has("date") && day.settings.date.is_some()
    };
    let looks_ahead = day.settings.last_date.is_some() || tasks.as_ref().is_some_and(is_backlog);
    let wanted = Wanted {
        first: options.day.or(day.settings.date),
        last: day.settings.last_date.filter(|_| options.day.is_none()),
        keeps_all: (looks_ahead && options.day.is_none()) || tasks.as_ref().is_some_and(links::are_linked),
    };
    let mut both: Vec<_> = technicians.iter_mut().chain(&mut tasks).filter(|table| table.is_within_limits()).collect();
    settle_zone(&mut both, wanted.first, report);
    plane::settle(&mut both, day, report);
    let Some(calendar) = Calendar::new([technicians.as_mut(), tasks.as_mut()], wanted, report) else { return };
    day.settings.date = calendar.date();
    day.settings.last_date = if calendar.date().is_some() { calendar.last_date() } else { wanted.last };
    for table in technicians.iter().chain(&tasks).filter(|_| day.settings.date.is_none()) {
        days::warn_of_weekdays(table, report);
    }
    let (matrix, mut rows) = (day.matrix.clone(), Vec::new());
    let mut places = Places::new(matrix.as_deref());
    if let Some(table) = &technicians {
        (day.technicians, rows) = technicians::read(table, &calendar, &mut places, report);
    }
    if let Some(table) = &tasks {
        let is_open = |setting| !tables.sets(setting, options);
        if is_open("priority_order") && is_low_first(table, "priority", report) {
            day.settings.priority_order = PriorityOrder::LowFirst;
        }
        if is_open("window_rule") {
            day.settings.window_rule = windows::window_rule(table, report);
        }
        let read = tasks::read(table, (day, technicians.as_ref()), &calendar, &mut places, report);
        link_tasks(day, read, table, report);
        if is_open("window_rule") && day.settings.window_rule == WindowRule::Finish {
            windows::check_lengths(table, &day.tasks, report);
        }
        if let Some(day) = options.day.filter(|_| !calendar.dates_tasks() && !table.has("due_date")) {
            days::warn_of_no_date(table, day, report);
        }
    }
    match (&technicians, options.technicians) {
        (Some(table), _) => stand_ins::offer_base(table, day, report),
        (None, Some(count)) => stand_ins::make_up(day, count, tasks.as_ref(), report),
        (None, None) => {}
    }
    if let Some((technicians, tasks)) = technicians.as_ref().zip(tasks.as_ref()).filter(|_| !report.has_errors()) {
        loads::reconcile(day, technicians, tasks, report);
    }
    warn_of_outliers(&places.seen, report);
    if day.tasks.iter().map(Task::part_count).sum::<usize>() > fields::TASKS.most_repeated_rows {
        let at = tasks.map(|table| table.location()).unwrap_or_default();
        return report.error(at, "its visits and crews make more than the limit of 40,000 stops");
    }
    day.lay_out(&mut Plan::default());
    if let Some(table) = &technicians {
        technicians::check_overlaps(day, table, &rows, report);
    }
}

fn link_tasks(day: &mut Day, mut read: Vec<links::ReadTask>, table: &Table, report: &mut Report) {
    links::unify_tags(&mut read);
    links::leave_out_blocked(&mut read, table, report);
    if table.has("after") {
        let labels: Vec<_> = read.iter().map(|read| (read.task.id.clone(), read.task.name.clone())).collect();
        links::resolve(&mut read, table, &Ids::new(labels.iter().map(|(id, name)| (&**id, &**name))), report);
    }
    let rows: Vec<_>;
    (day.tasks, rows) = read.into_iter().map(|read| (read.task, read.row)).unzip();
    if !report.has(Severity::Error) {
        links::check(day, table, &rows, report);
    }
}
