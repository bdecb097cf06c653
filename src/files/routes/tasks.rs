//! The `tasks` table.

use std::collections::HashSet;

use jiff::civil::Date;

use super::{
    days::{Calendar, When},
    links::{self, ReadTask},
    loads,
    places::{Places, address, own_columns},
    quantities,
    technicians::skills,
    windows::{self, Windows},
};
use crate::{
    files::{
        Cell, Expected, Ids, Report, Row, Table,
        cells::Progress,
        columns::Basis,
        doubt::{Action, Answer, Doubt},
        read::Exclusion,
        report::quoted,
        text::Meaning,
        values::{Scale, Statuses, duration},
    },
    routes::{Day, Done, Need, PriorityOrder, Status, Task, TechId, rules},
    time::{Clock, Span},
};

/// Stands in `allowed_technicians` for an empty list, since an empty cell allows everyone.
pub(super) const NOBODY: &str = "(nobody)";

/// `roster` is the table of technicians, with those who are not at work today. The tasks follow no others yet.
pub(super) fn read(
    table: &Table,
    (day, roster): (&Day, Option<&Table>),
    calendar: &Calendar,
    places: &mut Places<'_>,
    report: &mut Report,
) -> Vec<ReadTask> {
    places.check_columns(table, report);
    windows::check_columns(table, report);
    note_assignments(table, report);
    let mut shifts: Vec<_> = day.technicians.iter().map(|technician| technician.shift).collect();
    shifts.sort_unstable_by_key(|shift| (shift.start, shift.end));
    shifts.dedup();
    let (statuses, scale) = (Statuses::of(table), Scale::of(table, "priority", report));
    let windows = Windows::new(table, &shifts, day.settings.window_rule);
    let text = |table, row, field| Table::cell(table, row, field).map_or("", |cell| cell.text);
    let listed = roster
        .into_iter()
        .flat_map(|table| table.body().map(move |row| [text(table, row, "id"), text(table, row, "name")]));
    let mut crew = Crew {
        ids: Ids::new(day.technicians.iter().map(|technician| (&*technician.id, &*technician.name))),
        roster: listed.flatten().map(str::to_lowercase).collect(),
        unknown: HashSet::new(),
        is_read: !day.technicians.is_empty() || table.is_typed() || (roster.is_some() && !report.has_errors()),
    };
    let is_low_first = day.settings.priority_order == PriorityOrder::LowFirst;
    let rows = table.read_rows(report, |row| {
        let (progress, seen) = (statuses.read(row, true), places.seen.len());
        if is_base(table, row.index) {
            row.leave_out("marked as a base", || Exclusion::being("marked as a base"));
            return None;
        }
        let When { times, dates, daily } = calendar.of_task(row, &shifts)?;
        let id = if progress == Progress::OnHold { String::new() } else { row.id() };
        let duration = row.need("duration", duration(row)).unwrap_or_default();
        let (windows, is_dated) = daily.map_or_else(|| windows.read(row, times, duration), |daily| (daily, false));
        warn_of_later_dates(row, &windows, (&shifts, dates.date));
        let place = places.required(row, &id);
        let task = Task {
            name: row.name(&id),
            address: address(row, &place).unwrap_or_else(|| row.text("address").to_owned()),
            priority: row.get("priority", |cell| scale.priority(cell, is_low_first)).unwrap_or(1),
            need: need(row, &scale),
            duration,
            windows,
            is_dated,
            dates,
            visits: links::visits(row),
            links: links::read(row),
            place,
            skills: skills(row),
            allowed: crew.listed(row, "allowed_technicians").map(Into::into),
            preferred: crew.listed(row, "preferred_technicians").unwrap_or_default(),
            delivery: loads::read(row, "delivery"),
            pickup: loads::read(row, "pickup"),
            quantities: quantities::read(row, rules::OF_TASKS),
            pinned_to: crew.pinned_to(row),
            pinned_start: row.get("pinned_start", |cell| times.clock(cell)),
            status: match progress {
                Progress::Open | Progress::OnHold => Status::Open,
                Progress::Done => Status::Done,
                Progress::Cancelled => Status::Cancelled,
            },
            overrun: row.get("overrun", Cell::duration).unwrap_or_default(),
            pinned_date: row.get("pinned_date", Cell::date),
            done: row.get("done_record", |cell| done(cell, &crew.ids)),
            extra: own_columns(row, None).into_iter().chain(statuses.own_words(row)).collect(),
            id,
            ..Task::default()
        };
        // Nobody need hear that closed work is in the wrong place. The first place still says what kind all are.
        places.seen.truncate(if row.is_excluded() { seen.max(1) } else { usize::MAX });
        Some(ReadTask { task, row: row.index })
    });
    rows.into_iter().flatten().collect()
}

/// A task's windows are the same on each of its days, so one with a date of its own after the first is of no use.
fn warn_of_later_dates(row: &mut Row<'_, '_>, windows: &[Span], (shifts, date): (&[Span], Option<Date>)) {
    let end = shifts.iter().map(|shift| shift.end).fold(Clock::at(24, 0), Clock::max);
    if let Some(date) = date.filter(|_| windows.iter().any(|window| window.start >= end)) {
        row.warn("id", format!("has windows on several dates, of which only those on {date} are used"));
    }
}

/// `2027-03-01 09:00-10:00 K1`, as [`super::tables`] writes it.
fn done(cell: Cell<'_>, technicians: &Ids<'_>) -> Result<Done, Expected> {
    let mut parts = cell.text.splitn(3, ' ').map(|part| cell.part(part));
    let mut read = || {
        let (date, work) = (parts.next()?.date().ok()?, parts.next()?.span().ok()?);
        Some(Done { date, work, by: parts.next().and_then(|id| technicians.find(id.text)).map(TechId::new) })
    };
    read().ok_or_else(|| "a date, hours and a technician, such as 2027-03-01 09:00-10:00 K1".into())
}

/// What `required` says or, where it is empty, the priority.
fn need(row: &mut Row<'_, '_>, scale: &Scale<'_>) -> Need {
    let stated = row.get("required", |cell| match cell.yes_or_no() {
        Ok(true) => Ok(Need::Required),
        Err(_) if cell.means(Meaning::Emergency) => Ok(Need::Urgent),
        Err(expected) if !cell.is_nothing() || cell.is_placeholder() => Err(expected),
        _ => Ok(Need::Optional),
    });
    let is_urgent = || row.table.cell(row.index, "priority").is_some_and(|cell| scale.is_emergency(cell));
    stated.unwrap_or_else(|| if is_urgent() { Need::Urgent } else { Need::Optional })
}

/// Route planners list the depot among the stops.
pub(super) fn is_base(table: &Table, row: usize) -> bool {
    table.cell(row, "is_base").is_some_and(|cell| cell.yes_or_no() == Ok(true))
}

/// Says that a column such as "Assigned to" pins its tasks, and offers what else it could do.
fn note_assignments(table: &Table, report: &mut Report) {
    let is_by_heading =
        table.claim("pinned_to").is_some_and(|claim| !claim.is_certain() && claim.basis != Basis::Cells);
    let Some(column) = table.column_of("pinned_to").filter(|_| is_by_heading) else { return };
    let answer = |label, field| Answer::new(label, Action::Match(vec![(field, column.name())]));
    let keep = Answer::new("Not for planning", Action::Keep(vec![column.name()]));
    let answers = [answer("They must do it", "pinned_to"), answer("Nobody else may", "allowed_technicians"), keep];
    let doubt = Doubt::assumed(table.spec.name, &column.name(), answers).showing(column.texts());
    report.note(table.location_of("pinned_to"), "pins each task to the technician that it names", Some(doubt));
}

/// The technicians, as tasks name them.
struct Crew<'a> {
    ids: Ids<'a>,
    /// The ids and names of all in their table, in lower case.
    roster: HashSet<String>,
    /// The names that have had their warning.
    unknown: HashSet<&'a str>,
    /// False if their table could not be read, when every name would be unknown.
    is_read: bool,
}

impl<'a> Crew<'a> {
    /// Whether an unknown name is worth a word: once in a file, and in every cell that is typed.
    fn is_news(&mut self, row: &Row<'_, '_>, name: &'a str) -> bool {
        row.table.is_typed() || (self.unknown.len() < 100 && self.unknown.insert(name))
    }

    /// Work that is assigned to someone who is away goes back to the others, with a warning.
    fn pinned_to(&mut self, row: &mut Row<'a, '_>) -> Option<TechId> {
        let cell = row.table.cell(row.index, "pinned_to")?;
        let found = self.ids.find(cell.text).map(TechId::new);
        if found.is_some() || cell.is_nothing() || !self.is_read {
            return found;
        }
        let is_pin =
            row.table.claim("pinned_to").is_none_or(|claim| claim.is_certain() && claim.basis != Basis::Chosen);
        if is_pin
            && (row.table.is_typed() || row.table.fallback.is_none())
            && !self.roster.contains(&cell.text.to_lowercase())
        {
            row.error(
                "pinned_to",
                format!("found {}; expected the id or name of one of the technicians", quoted(cell.text)),
            );
        } else if !row.is_excluded() && self.is_news(row, cell.text) {
            row.warn(
                "pinned_to",
                format!("{} is not among the technicians at work, so anyone may do their tasks", quoted(cell.text)),
            );
        }
        None
    }

    /// A name that is not in today's table is only a warning: lists outlive who is on duty.
    fn listed(&mut self, row: &mut Row<'a, '_>, field: &str) -> Option<Vec<TechId>> {
        let cell = row.table.cell(row.index, field).filter(|cell| !cell.is_placeholder() && cell.text != "[]");
        let cell = cell.filter(|cell| !cell.means(Meaning::AnyTime) || self.ids.find(cell.text).is_some())?;
        let mut listed = Vec::new();
        // A comma splits only what is not a name as it stands, such as "Silva, Ana".
        for piece in cell.text.split(';').filter(|piece| *piece != NOBODY) {
            if let Some(at) = self
                .ids
                .find_exactly(piece)
                .or_else(|| piece.contains(',').then(|| self.ids.find(piece.trim())).flatten())
            {
                listed.push(TechId::new(at));
                continue;
            }
            for name in cell.part(piece).list() {
                match self.ids.find(name.text) {
                    Some(at) => listed.push(TechId::new(at)),
                    None if self.is_read && self.is_news(row, name.text) => {
                        row.warn(field, format!("{} is not among the technicians", quoted(name.text)));
                    }
                    None => {}
                }
            }
        }
        Some(listed)
    }
}
