//! The columns for visits and for links between tasks.

use std::{
    cell::LazyCell,
    collections::{HashMap, HashSet},
};

use super::{fields::TASKS, loads};
use crate::{
    files::{
        Cell, Ids, Location, Report, Row, Table, Tables, Value,
        cells::Progress,
        columns::{Basis, Column, Grade},
        read::shape,
        report::{counted, listed, quoted},
        text::fold,
        values::Statuses,
    },
    routes::{Day, GapFrom, Task, TaskId, TaskLinks, Visits},
    time::Seconds,
};

/// A task, and its row in the grid.
pub(super) struct ReadTask {
    pub task: Task,
    pub row: usize,
}

/// Each row's id, or else its name, and its name.
fn labels(table: &Table) -> impl Iterator<Item = (&str, &str)> {
    let text = |row, field| table.cell(row, field).map(|cell| cell.text);
    table.body().map(move |row| {
        (text(row, "id").or(text(row, "name")).unwrap_or_default(), text(row, "name").unwrap_or_default())
    })
}

/// Whether a column names tasks, or has what is written like their ids and so is a slip for them.
fn names_tasks(column: Column<'_>, tables: [Option<&Table>; 2]) -> bool {
    let all = || tables.into_iter().flatten().flat_map(labels);
    let (ids, shapes) = (Ids::new(all()), all().take(200).map(|(id, _)| shape(id)).collect::<HashSet<_>>());
    let is_word = |text: &str| text.chars().all(char::is_alphabetic);
    let takes_words = column.heading().text == "after" && shapes.iter().all(|shape| is_word(shape));
    let is_task = |text: &str| {
        let is_alike = shape(text).contains('0') && shapes.contains(&shape(text));
        ids.find(text).is_some() || is_alike || (takes_words && is_word(text) && Cell::plain(text).windows().is_err())
    };
    let has_task = |cell: Cell<'_>| {
        is_task(cell.text) || cell.list().any(|item| item.text.split(' ').all(is_task) || is_task(item.text))
    };
    column.is_empty() || column.cells().any(has_task)
}

/// Leaves the user their column "After" if it names no task, and their "Same day" if no column is `after`.
pub(super) fn settle_columns(tables: &mut Tables) {
    let open = tables.context.iter().find(|table| table.spec == &TASKS);
    let Some(table) = tables.all.iter_mut().find(|table| table.spec == &TASKS) else { return };
    let has_details = ["min_gap", "max_gap", "carries"]
        .iter()
        .any(|field| table.claim(field).is_some_and(|claim| claim.basis == Basis::Heading(Grade::Name)));
    if table.column_of("after").is_some_and(|column| !has_details && !names_tasks(column, [Some(table), open])) {
        table.set_claim("after", None);
    }
    for field in TASKS.fields {
        if field.basis.is_some_and(|basis| !table.has(basis) && !open.is_some_and(|open| open.has(basis))) {
            table.set_claim(field.name, None);
        }
    }
}

/// Whether the rows depend on each other, so that none may be dropped for its date.
pub(super) fn are_linked(table: &Table) -> bool {
    ["after", "together", "bundle"].iter().any(|field| table.column_of(field).is_some_and(|column| !column.is_empty()))
}

pub(super) fn visits(row: &mut Row<'_, '_>) -> Visits {
    let (least_days, most_days) = row
        .get("days_between", |cell| match cell.spacing()? {
            (least, most) if most.is_some_and(|most| most < least) => {
                Err("a range that does not end before it starts".into())
            }
            (least, most) if [least].iter().chain(&most).all(|days| Visits::DAYS.contains(days)) => Ok((least, most)),
            _ => Err("days from 1 to 1,000".into()),
        })
        .unwrap_or((1, None));
    Visits { count: row.get("visits", |cell| cell.count_in(Visits::COUNTS)).unwrap_or(1), least_days, most_days }
}

/// All but `after`, which [`resolve`] reads.
pub(super) fn read(row: &mut Row<'_, '_>) -> TaskLinks {
    let tag = |row: &Row<'_, '_>, field| {
        Some(row.text(field)).filter(|tag| !Cell::plain(tag).is_nothing()).unwrap_or_default().to_owned()
    };
    let gap = |cell: Cell<'_>| if cell.is_nothing() { Ok(None) } else { cell.gap(TaskLinks::MOST_GAP).map(Some) };
    let answer = |cell: Cell<'_>| {
        if cell.is_nothing() && cell.yes_or_no().is_err() { Ok(None) } else { cell.yes_or_no().map(Some) }
    };
    let [min_gap, max_gap] = ["min_gap", "max_gap"].map(|field| row.get(field, gap).flatten());
    if let Some((least, most)) = min_gap.zip(max_gap).filter(|(least, most)| least > most) {
        let id = quoted(row.text("id"));
        row.error("max_gap", format!("found {most}; expected {id} to have a max_gap of at least its min_gap, {least}"));
    }
    TaskLinks {
        crew: row.get("crew", |cell| cell.count_in(1..=TaskLinks::MOST_TOGETHER)).unwrap_or(1),
        together: tag(row, "together"),
        bundle: tag(row, "bundle"),
        after: Vec::new(),
        min_gap: min_gap.unwrap_or_default(),
        max_gap,
        gap_from: if row.get("gap_from", Cell::is_start) == Some(true) { GapFrom::Start } else { GapFrom::End },
        same_technician: row.get("same_technician", answer).flatten(),
        same_day: row.get("same_day", answer).flatten().unwrap_or_default(),
        carries: loads::read(row, "carries"),
    }
}

/// `None` for a field that is not about visits or links.
pub(super) fn value(task: &Task, day: &Day, field: &str) -> Option<Value> {
    let (links, Visits { count, least_days, most_days }) = (&task.links, task.visits);
    Some(match field {
        "visits" => Some(count).filter(|&count| count > 1).into(),
        "days_between" => match most_days {
            None if least_days == 1 => Value::Empty,
            None => format!("{least_days}..").into(),
            Some(most) if most == least_days => most.into(),
            Some(most) => format!("{least_days}..{most}").into(),
        },
        "crew" => Some(links.crew).filter(|&crew| crew > 1).into(),
        "together" => (&links.together).into(),
        "bundle" => (&links.bundle).into(),
        "after" => Value::list(links.after.iter().filter_map(|earlier| Some(&day.tasks.get(earlier.index())?.id))),
        "min_gap" => Some(links.min_gap).filter(|&gap| gap > Seconds::ZERO).into(),
        "max_gap" => links.max_gap.into(),
        "gap_from" => (links.gap_from == GapFrom::Start).then_some("start").into(),
        "same_technician" => links.same_technician.map(|is_same| if is_same { "yes" } else { "no" }).into(),
        "same_day" => links.same_day.then_some("yes").into(),
        "carries" => super::quantities::amounts_value(&links.carries),
        _ => return None,
    })
}

/// The names in a row's `after`, each with what `ids` finds for it.
fn earlier<'t>(table: &'t Table, row: usize, ids: &Ids<'_>) -> Vec<Result<usize, &'t str>> {
    let Some(cell) = table.cell(row, "after") else { return Vec::new() };
    // Spaces divide only what is no task as it stands.
    let find = |item: Cell<'_>| {
        let apart = || item.text.split_whitespace().map(|id| ids.find(id)).collect();
        ids.find(item.text).map(|at| vec![at]).or_else(apart).ok_or_else(|| "a task".into())
    };
    let spread = |item: Result<Vec<usize>, (&'t str, _)>| match item {
        Ok(found) => found.into_iter().map(Ok).collect(),
        Err((name, _)) if Cell::plain(name).is_nothing() => Vec::new(),
        Err((name, _)) => vec![Err(name)],
    };
    cell.items(find).flat_map(spread).collect()
}

/// Leaves out the tasks that wait for a row which is left out, as one on hold is, and is not done.
pub(super) fn leave_out_blocked(tasks: &mut Vec<ReadTask>, table: &Table, report: &mut Report) {
    if !table.has("after") {
        return;
    }
    let (ids, statuses, top) = (Ids::new(labels(table)), Statuses::of(table), table.body().start);
    let (mut followers, mut is_planned) = (HashMap::<usize, Vec<usize>>::new(), vec![false; table.body().end]);
    for &ReadTask { row, .. } in tasks.iter() {
        is_planned[row] = true;
        earlier(table, row, &ids).into_iter().flatten().for_each(|at| followers.entry(top + at).or_default().push(row));
    }
    let is_gone = |row: &usize| !is_planned[*row] && statuses.of_row(*row) != Progress::Done;
    let mut gone: Vec<_> = followers.keys().copied().filter(is_gone).collect();
    while let Some(row) = gone.pop() {
        gone.extend(followers.remove(&row).into_iter().flatten().filter(|&next| std::mem::take(&mut is_planned[next])));
    }
    let blocked: Vec<_> = tasks.extract_if(.., |read| !is_planned[read.row]).map(|read| read.task.id).collect();
    if let Some(summary) = report.summaries.last_mut().filter(|_| !blocked.is_empty()) {
        summary.rows = summary.rows.saturating_sub(blocked.len());
        summary.left_out.push(("waiting for a row that is left out".into(), blocked.len()));
        let rows = format!("{} ({})", counted(blocked.len(), "row"), listed(&blocked, 6));
        report.warn(table.location_of("after"), format!("left out, coming after a row that is: {rows}"));
    }
}

/// Gives each task those that it follows, by their positions in `ids`.
pub(super) fn resolve(tasks: &mut [ReadTask], table: &Table, ids: &Ids<'_>, report: &mut Report) {
    let in_table = LazyCell::new(|| Ids::new(labels(table)));
    for ReadTask { task, row } in tasks {
        let (named, at) = (earlier(table, *row, ids), table.location_at(*row, "after"));
        let mut seen = HashSet::new();
        task.links.after = named.iter().flatten().filter(|&&at| seen.insert(at)).map(|&at| TaskId::new(at)).collect();
        for name in named.iter().filter_map(|named| named.err()) {
            if in_table.find(name).is_some() {
                report.warn(at.clone(), format!("{} is left out, so {} does not wait for it", quoted(name), task.id));
                task.delivery = task.delivery.iter().chain(std::mem::take(&mut task.links.carries).iter()).collect();
            } else {
                let at = Location { column: at.column.clone().or(Some("after".into())), ..at.clone() };
                let text = format!("found {}; expected {} to come after the id of a task", quoted(name), task.id);
                report.error(at, text);
            }
        }
    }
}

/// Tags that differ only in case or accents are one, in its first spelling.
pub(super) fn unify_tags(tasks: &mut [ReadTask]) {
    let mut spellings: [HashMap<String, String>; 2] = Default::default();
    for ReadTask { task, .. } in tasks {
        for (tag, known) in [&mut task.links.together, &mut task.links.bundle].into_iter().zip(&mut spellings) {
            if !tag.is_empty() {
                *tag = known.entry(fold(tag)).or_insert_with(|| tag.clone()).clone();
            }
        }
    }
}

/// Refuses links that no plan could keep, and warns of a tag that joins nothing. `rows` has each task's row in the grid.
pub(super) fn check<'a>(day: &'a Day, table: &Table, rows: &[usize], report: &mut Report) {
    if let Err(error) = day.check_links() {
        let id = &day.tasks[error.task].id;
        let text =
            if error.cause.starts_with(id.as_str()) { error.cause } else { format!("task {id}: {}", error.cause) };
        report.error(table.location_at(rows[error.task], ""), text);
    }
    for field in ["together", "bundle"] {
        let tag = |task: &'a Task| if field == "bundle" { &task.links.bundle } else { &task.links.together };
        let mut counts = HashMap::<_, usize>::new();
        day.tasks.iter().map(tag).filter(|tag| !tag.is_empty()).for_each(|tag| *counts.entry(tag).or_default() += 1);
        let lone: Vec<_> =
            day.tasks.iter().filter(|task| counts.get(tag(task)) == Some(&1)).map(|task| &task.id).collect();
        if !lone.is_empty() {
            let rows = format!("{} ({})", counted(lone.len(), "row"), listed(lone, 6));
            report
                .warn(table.location_of(field), format!("links nothing where no other task has the same tag: {rows}"));
        }
    }
}
