//! Which dates are planned, and what the dates of each row come to.

mod choice;
mod row_dates;
mod tasks;

use std::collections::BTreeSet;

use jiff::civil::Date;

pub(super) use self::tasks::When;
use self::{
    choice::{Named, check_day, dates_named, due_dates_count, one_day_instead, one_night},
    row_dates::{Dates, dates_in_any_order},
};
use super::times::RowTimes;
use crate::{
    files::{
        Question, Report, Row, Severity, Table,
        cells::{Moment, Progress},
        columns::Content,
        doubt::Doubt,
        read::{Exclusion, keep, use_as},
        values::Statuses,
    },
    routes::{DateRange, Day, Task, days_after},
    time::{Clock, Span},
};

/// What the user has said of the dates to plan.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub first: Option<Date>,
    pub last: Option<Date>,
    /// Whether even a plan of one day keeps the rows of other dates.
    pub keeps_all: bool,
}

pub(super) struct Calendar {
    /// The first day.
    day: Option<Date>,
    last: Option<Date>,
    /// Whether rows keep their dates. If not, those of other dates are left out, and the rest need none.
    keeps_all: bool,
    /// Whether dated rows of technicians stand beside undated ones, which they replace.
    has_exceptions: bool,
    /// Whether `day` rests on a guess at the order of day and month, which changes no time.
    is_guess: bool,
    /// For the technicians and for the tasks, the dates of each row.
    dates: [Vec<Option<Dates>>; 2],
}

/// Whether even a plan of one day has rows that belong to other dates, as it does once earlier days are closed.
pub(super) fn looks_beyond_one_day(day: &Day) -> bool {
    let is_dated =
        |task: &Task| task.done.is_some() || task.dates.date.is_some() || task.dates.earliest > day.settings.date;
    day.technicians.iter().any(|row| row.date.is_some() || !row.unavailable.is_empty())
        || day.tasks.iter().any(is_dated)
}

/// For a day that was chosen, where no task has a date: a warning if some column could have given them one.
pub(super) fn warn_of_no_date(table: &Table, day: Date, report: &mut Report) {
    let text = format!("no column is read as the date, so every row is planned on {day}");
    if table.free_columns().any(|column| column.shows(Content::Date) && !column.shows(Content::Number)) {
        report.warn(table.location(), text);
    } else {
        report.note(table.location(), text, None);
    }
}

/// For a plan with no date.
pub(super) fn warn_of_weekdays(table: &Table, report: &mut Report) {
    if let Some(column) = table.column_of("days").filter(|column| !column.is_empty()) {
        let doubt = Doubt::open(table.spec.name, &column.name(), [keep(&[column])]).showing(column.texts());
        let text = "holds days of the week, which have no effect until the plan has a date; set the date";
        report.doubt(Severity::Warning, table.location_of("days"), text, doubt);
    }
}

/// Leaves the user a column such as "Due date", which a plan of one day can do without.
fn release_due_dates(table: &mut Table, why: &str, report: &mut Report) {
    let Some(column) = table.column_of("due_date") else { return };
    let at = table.location_of("due_date");
    report.notes.retain(|note| note.at != at);
    if !column.is_empty() {
        let doubt = Doubt::assumed(table.spec.name, &column.name(), [keep(&[column]), use_as("due_date", column)]);
        let text = format!("holds dates, and is not used for planning {why}");
        report.doubt(Severity::Warning, at, text, doubt.showing(column.texts()));
    }
    table.move_claim("due_date", None);
}

/// Closed work does not decide the dates, unless there is no other.
fn named<'t>(table: Option<&'t Table>, dates: &[Option<Dates>]) -> Named<'t> {
    let Some(table) = table else { return Named::default() };
    let (statuses, all) = (Statuses::of(table), table.body().zip(dates.iter().copied()));
    let is_data = |row| table.grid.width(row) > 1 && !table.layout.repeats_header(row);
    let open: Vec<_> = all.clone().filter(|&(row, _)| is_data(row) && statuses.of_row(row) == Progress::Open).collect();
    Named { table: Some(table), rows: if open.is_empty() { all.collect() } else { open } }
}

impl Calendar {
    /// `None` if the user has to settle something first.
    pub fn new(tables: [Option<&mut Table>; 2], wanted: Wanted, report: &mut Report) -> Option<Self> {
        let mut tables = tables.map(|table| table.filter(|table| table.is_readable()));
        let is_update = tables.iter().flatten().any(|table| table.fallback.is_some());
        let is_unclear = |table: &Table| {
            let mut cells = table.body().filter_map(|row| table.cell(row, "due_date"));
            wanted.last.is_none()
                && !due_dates_count(table)
                && cells.any(|cell| !cell.is_nothing() && cell.date().is_err())
        };
        if let Some(table) = tables[1].as_mut().filter(|table| !table.is_typed() && is_unclear(table)) {
            release_due_dates(table, "since some of them are not clear", report);
        }
        let [(of_shifts, first_doubt), (of_tasks, second_doubt)] =
            tables.each_mut().map(|table| table.as_mut().map(|table| dates_in_any_order(table)).unwrap_or_default());
        let is_undated =
            wanted.first.or(wanted.last).is_none() && of_shifts.iter().chain(&of_tasks).all(Option::is_none);
        if let Some(table) =
            tables[1].as_mut().filter(|table| is_undated && !table.is_typed() && !due_dates_count(table))
        {
            release_due_dates(table, "until the plan has a date", report);
        }
        let [shifts, tasks] =
            [(&tables[0], &of_shifts), (&tables[1], &of_tasks)].map(|(table, dates)| named(table.as_deref(), dates));
        let (shift_dates, task_dates) = (shifts.dates(), tasks.dates());
        let doubt = first_doubt.or(second_doubt);
        let is_guess = doubt.is_some() && wanted.first.is_none();
        if let Some((at, text, doubt)) = doubt {
            report.ask(Question::DateOrder);
            let named: BTreeSet<_> =
                shift_dates.iter().chain(&task_dates).filter_map(|dates| dates.moment.date).collect();
            let has_more = tasks.table.is_some_and(|table| table.has("due_date")) || wanted.last.is_some();
            if named.len() > 1 || has_more || wanted.first.is_some_and(|first| !named.contains(&first)) {
                report.doubt(Severity::Error, at, text, doubt);
                return None;
            }
            report.doubt(Severity::Warning, at, format!("{text}; until then the plan has no date"), doubt);
        }

        let (rows, table) =
            if task_dates.is_empty() { (&shift_dates, shifts.table) } else { (&task_dates, tasks.table) };
        let range = match (wanted.first, wanted.last) {
            (Some(first), last) => Some(DateRange { first, last: last.unwrap_or(first) }),
            (None, _) if is_update && wanted.keeps_all => None,
            (None, None) => dates_named(&shifts, &tasks, report).ok()?,
            (None, Some(last)) => {
                rows.iter().filter_map(|dates| dates.first).min().map(|first| DateRange { first, last })
            }
        };
        let keeps_all = wanted.keeps_all || range.is_some_and(|range| range.first != range.last);
        if let Some((DateRange { first, last }, table)) = range.zip(table.or(tasks.table)) {
            // A merge may well move each of its rows to another day.
            let updates_rows = table.fallback.as_ref().is_some_and(|fallback| fallback.has("id"));
            if !keeps_all && !updates_rows && one_night(&shift_dates, &task_dates) != Some(first) {
                check_day(first, table, rows, report);
            }
            if first != last && !is_update {
                let other = wanted.last.is_none().then(|| one_day_instead(table, rows, DateRange { first, last }));
                report.note(table.location(), format!("the days planned are {first} to {last}"), other);
            } else if !rows.is_empty() && !is_guess && !is_update {
                report.note(table.location(), format!("the day planned is {first}"), None);
            }
        }
        let has_exceptions = !shift_dates.is_empty() && shift_dates.len() < shifts.rows.len();
        let (day, last) = (range.map(|range| range.first), range.map(|range| range.last));
        Some(Self { day, last, keeps_all, has_exceptions, is_guess, dates: [of_shifts, of_tasks] })
    }

    pub fn date(&self) -> Option<Date> {
        self.day.filter(|_| !self.is_guess)
    }

    /// `None` for one day.
    pub fn last_date(&self) -> Option<Date> {
        self.last.filter(|_| self.last != self.day)
    }

    /// Whether technicians keep their dates and their days off, rather than being left out by them.
    pub fn keeps_roster(&self) -> bool {
        self.keeps_all || self.has_exceptions
    }

    /// Whether any task has a date.
    pub fn dates_tasks(&self) -> bool {
        self.dates[1].iter().any(Option::is_some)
    }

    fn dates_of(&self, table: usize, row: &Row<'_, '_>) -> Option<Dates> {
        self.dates[table].get(row.index - row.table.body().start).copied().flatten()
    }

    /// How a technician's times are read, and the dates that the row keeps. `None` if it is left out for its date.
    pub fn of_shift(&self, row: &mut Row<'_, '_>) -> Option<(RowTimes, Vec<Date>)> {
        let Some(dates) = self.dates_of(0, row).filter(|_| self.keeps_all) else {
            let dates = self.dates_of(0, row);
            let kept = self.date().filter(|_| dates.is_some() && self.has_exceptions);
            return Some((self.on_the_day(row, dates, &[])?, kept.into_iter().collect()));
        };
        let (first, last) = (dates.first?, dates.last?);
        let from = first.max(self.day.filter(|_| !row.table.is_typed()).unwrap_or(first));
        let all = (0..Day::MOST_DAYS as i32).map(|days| days_after(from, days)).filter(|&date| date <= last);
        let all: Vec<_> = all.collect();
        if all.is_empty() {
            self.leave_out(row);
            return None;
        } else if all.len() > 1 && row.table.fallback.is_some() {
            row.error("date", "is a range; expected a row for each date");
        }
        Some((RowTimes::new(Some(first), Some(first)), all))
    }

    fn leave_out(&self, row: &mut Row<'_, '_>) {
        let [first, last] = [self.day, self.last].map(Option::unwrap_or_default);
        let planned = if first == last { format!("{first} is") } else { format!("{first} to {last} are") };
        let lead = format!("only {planned} planned, which leaves out");
        row.drop_or_leave_out("on other dates", || Exclusion { lead, ..Exclusion::being("") });
    }

    /// How the times are read of a row that one of `shifts` could do. `None` if it is of another day, and left out.
    fn on_the_day(&self, row: &mut Row<'_, '_>, dates: Option<Dates>, shifts: &[Span]) -> Option<RowTimes> {
        let times = RowTimes::new(self.day, dates.and_then(|dates| dates.moment.date));
        let Some((dates, day)) = dates.zip(self.day) else {
            row.get("date", |cell| if cell.text.contains("..") { cell.period().map(|it| it.0) } else { cell.date() });
            return Some(times);
        };
        if dates.moment.date == Some(day) {
            return Some(times);
        }
        let clock_of = |field| row.table.cell(row.index, field).and_then(|cell| cell.clock().ok());
        let start = Moment { clock: dates.moment.clock.or_else(|| clock_of("window_start")), ..dates.moment };
        let latest = shifts.iter().map(|shift| shift.end).max().unwrap_or_default();
        if start.clock.is_some() && dates.first.is_some() && (Clock::at(24, 0)..latest).contains(&start.on(self.day)) {
            return Some(times);
        }
        // A night's window ends on the next day, but before that day's work begins.
        let is_over = dates.last == Some(day)
            && clock_of("window_end").is_some_and(|end| shifts.iter().all(|shift| end <= shift.start));
        if dates.cover(day) && !is_over {
            return Some(RowTimes::within(day));
        }
        self.leave_out(row);
        None
    }
}
