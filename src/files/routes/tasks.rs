//! The `tasks` table.

use std::{
    collections::{BTreeSet, HashSet},
    sync::Arc,
};

use super::{
    days::{Calendar, RowTimes},
    fields::LATER_WINDOWS,
    places::Places,
    technicians::skills,
};
use crate::{
    files::{
        Cell, Ids, Report, Row, Table,
        cells::Priority,
        report::{counted, quoted},
    },
    routes::{Day, PriorityOrder, Status, Task, TechId},
    time::{Clock, Span},
};

/// Stands in `allowed_technicians` for an empty list, since an empty cell allows everyone.
pub(super) const NOBODY: &str = "(nobody)";

pub(super) const STATUSES: [(Status, &str); 3] = [
    (Status::Open, "open"),
    (
        Status::Done,
        "done, completed, complete, finished, concluida, concluido, finalizada, finalizado, completada, completado, hecho",
    ),
    (Status::Cancelled, "cancelled, canceled, cancelada, cancelado, anulada, anulado"),
];

pub(super) fn read(
    table: &Table,
    day: &Day,
    calendar: &Calendar,
    places: &mut Places<'_>,
    report: &mut Report,
) -> Vec<Task> {
    places.check_columns(table, report);
    warn_of_letter_grades(table, report);
    let last = day.technicians.iter().map(|technician| technician.shift.end).max().unwrap_or_default();
    let all_day = Span { start: Clock::MIDNIGHT, end: last.max(Clock::at(24, 0)) };
    let mut crew = Crew {
        ids: Ids::new(day.technicians.iter().map(|technician| (&*technician.id, &*technician.name))),
        unknown: HashSet::new(),
        is_read: !day.technicians.is_empty() || !report.has_errors(),
    };
    let rows = table.read_rows(report, |row| {
        let times = calendar.of_row(row, last)?;
        let id = row.id();
        let mut extra = row.extra();
        let status = row.get("status", |cell| Ok(cell.one_of(&STATUSES).map_err(|_| cell.text)));
        if let (Some(Err(text)), Some(column)) = (status, table.column("status")) {
            extra.push((table.heading(column), text.to_owned()));
        }
        Some(Task {
            name: Some(row.text("name")).filter(|name| *name != id).unwrap_or_default().to_owned(),
            address: row.text("address").to_owned(),
            priority: match (row.get("priority", Cell::priority), day.settings.priority_order) {
                (None, _) => 1,
                (Some(Priority::Urgency(urgency)), PriorityOrder::LowFirst) => 5 - urgency,
                (Some(Priority::Number(priority) | Priority::Urgency(priority)), _) => priority,
            },
            duration: row.need("duration", Cell::duration).unwrap_or_default(),
            windows: windows(row, times, all_day),
            place: places.required(row, &id),
            skills: skills(row),
            allowed: crew.allowed(row),
            pinned_to: row
                .get("pinned_to", |cell| match crew.ids.find(cell.text) {
                    None if crew.is_read => Err("the id or name of one of the technicians".into()),
                    found => Ok(found.map(TechId::new)),
                })
                .flatten(),
            pinned_start: row.get("pinned_start", |cell| times.clock(cell)),
            status: status.and_then(Result::ok).unwrap_or_default(),
            overrun: row.get("overrun", Cell::duration).unwrap_or_default(),
            started: None,
            extra,
            id,
        })
    });
    let tasks = calendar.note_others(table, rows, report);
    let closed = tasks.iter().filter(|task| task.status != Status::Open).count();
    if closed > 0 {
        report.warn(table.location(), format!("not planned, being done or cancelled: {}", counted(closed, "task")));
    }
    tasks
}

fn windows(row: &mut Row<'_, '_>, times: RowTimes, all_day: Span) -> Vec<Span> {
    let mut windows: Vec<_> = times.between(row, ["window_start", "window_end"], Some(all_day)).into_iter().collect();
    for fields in LATER_WINDOWS {
        windows.extend(times.between(row, fields, Some(all_day)));
    }
    let any_time = [((), "any, anytime, allday, qualquer, diatodo, cualquiera, todoeldia")];
    windows.extend(
        row.list("windows", |item| item.one_of(&any_time).map(|()| None).or_else(|_| times.span(item).map(Some)))
            .into_iter()
            .flatten(),
    );
    windows
}

/// A, B and C are also the initials of "alta", "baixa" and "crítica", which rank differently from grades.
fn warn_of_letter_grades(table: &Table, report: &mut Report) {
    let values: BTreeSet<_> =
        table.body().filter_map(|row| table.cell(row, "priority")).map(|cell| cell.text).collect();
    if values.contains("C") && values.len() > 1 && values.iter().all(|value| ["A", "B", "C"].contains(value)) {
        report.warn(
            table.location(),
            "the priorities A, B and C are read as high, low and critical; if they are grades, write numbers",
        );
    }
}

/// The technicians, as tasks name them.
struct Crew<'a> {
    ids: Ids<'a>,
    /// The names that have had their warning.
    unknown: HashSet<&'a str>,
    /// False if their table could not be read, when every name would be unknown.
    is_read: bool,
}

impl<'a> Crew<'a> {
    /// A name that is not in today's table is only a warning: lists outlive who is on duty.
    fn allowed(&mut self, row: &mut Row<'a, '_>) -> Option<Arc<[TechId]>> {
        let cell = row.table.cell(row.index, "allowed_technicians").filter(|cell| !cell.is_placeholder())?;
        let mut allowed = Vec::new();
        // A comma splits only what is not a name as it stands, such as "Silva, Ana".
        for piece in cell.text.split(';').filter(|piece| *piece != NOBODY) {
            if let Some(at) = self
                .ids
                .find_exactly(piece)
                .or_else(|| piece.contains(',').then(|| self.ids.find(piece.trim())).flatten())
            {
                allowed.push(TechId::new(at));
                continue;
            }
            for name in cell.part(piece).list() {
                match self.ids.find(name.text) {
                    Some(at) => allowed.push(TechId::new(at)),
                    None if self.is_read && self.unknown.len() < 100 && self.unknown.insert(name.text) => {
                        row.warn("allowed_technicians", format!("{} is not among the technicians", quoted(name.text)));
                    }
                    None => {}
                }
            }
        }
        Some(allowed.into())
    }
}
