//! Which day is planned, where rows carry dates.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::times::RowTimes;
use crate::{
    files::{
        Cell, DateOrder, Expected, Location, Question, Report, Row, Severity, Table,
        cells::{Moment, Progress},
        columns::Column,
        columns::Content,
        doubt::{Action, Answer, Doubt},
        read::{Exclusion, order_doubt},
        report::{counted, listed},
        values::Statuses,
    },
    time::{Clock, Span},
};

/// The fields that can give a row's date, the surest first.
const DATED: [&str; 9] = [
    "date",
    "window_start",
    "windows",
    "window_end",
    "pinned_start",
    "appointment",
    "shift_start",
    "shift",
    "earliest_date",
];

/// When a row may be planned.
#[derive(Clone, Copy)]
struct Dates {
    /// The moment that dates it.
    moment: Moment,
    /// The first and the last day on which it may be done; `None` is no limit.
    first: Option<Date>,
    last: Option<Date>,
}

impl Dates {
    fn cover(&self, day: Date) -> bool {
        self.first.is_none_or(|first| first <= day) && self.last.is_none_or(|last| day <= last)
    }
}

/// A date that needs the order of day and month: its row, its field, and what was expected.
type Unclear = (usize, &'static str, Expected);

/// Where the order of day and month is first in doubt, and what to say of it.
type OrderDoubt = (Location, String, Doubt);

fn moment_in(table: &Table, row: usize, field: &'static str) -> Result<Option<Moment>, Unclear> {
    // No date is shorter than a spreadsheet's number for one, and no time with a colon that short has one.
    let may_be_dated = |cell: &Cell<'_>| cell.text.len() > 8 || (cell.text.len() >= 5 && !cell.text.contains(':'));
    let Some(cell) = table.cell(row, field).filter(may_be_dated) else { return Ok(None) };
    let moment = match field {
        "date" => cell
            .date()
            .or_else(|expected| cell.period().map(|(first, _)| first).map_err(|_| expected))
            .map(Moment::on_date),
        "earliest_date" | "due_date" => cell.date().map(Moment::on_date),
        "windows" | "shift" => cell
            .windows()
            .map(|windows| windows.first().and_then(|first| first.start.or(first.end)).unwrap_or_default()),
        _ => cell.moment(),
    };
    match moment {
        Err(expected) if expected.needs_date_order => Err((row, field, expected)),
        moment => Ok(moment.ok().filter(|moment| moment.date.is_some())),
    }
}

fn dates_of(table: &Table, fields: &[&'static str], row: usize) -> Result<Option<Dates>, Unclear> {
    for &field in fields {
        let Some(moment) = moment_in(table, row, field)? else { continue };
        let (first, last) = match field {
            "window_start" => {
                (moment.date, moment_in(table, row, "window_end")?.and_then(|end| end.date).max(moment.date))
            }
            "date" => {
                let range =
                    table.cell(row, field).filter(|cell| cell.text.len() > 10).and_then(|cell| cell.period().ok());
                (moment.date, range.map(|(_, last)| last).max(moment.date))
            }
            "window_end" => (None, moment.date),
            "earliest_date" => {
                // Work that is overdue is still to be done. A period that has ended is over.
                let is_deadline = table.column_of("due_date").is_some_and(|column| column.heading().has(&["due"]));
                (moment.date, moment_in(table, row, "due_date")?.and_then(|end| end.date).filter(|_| !is_deadline))
            }
            _ => (moment.date, moment.date),
        };
        return Ok(Some(Dates { moment, first, last }));
    }
    Ok(None)
}

/// The dates of each row of a table's body.
fn all_dates(table: &Table) -> Result<Vec<Option<Dates>>, Unclear> {
    let fields: Vec<_> = DATED.into_iter().filter(|field| table.has(field)).collect();
    table.body().map(|row| dates_of(table, &fields, row)).collect()
}

/// As [`all_dates`]. If some date could be read either way, reads them day first and says which it was.
fn dates_in_any_order(table: &mut Table) -> (Vec<Option<Dates>>, Option<OrderDoubt>) {
    let (row, field, expected) = match all_dates(table) {
        Ok(dates) => return (dates, None),
        Err(unclear) => unclear,
    };
    let at = Location { row: Some(table.grid.number(row)), ..table.location_of(field) };
    let text = expected.instead_of(table.cell(row, field).map_or("", |cell| cell.text));
    let doubt = order_doubt(table).showing(table.column_of(field).into_iter().flat_map(Column::texts));
    table.conventions.date_order = Some(DateOrder::DayFirst);
    (all_dates(table).unwrap_or_default(), Some((at, text, doubt)))
}

pub(super) struct Calendar {
    day: Option<Date>,
    /// Whether `day` rests on a guess at the order of day and month, which changes no time.
    is_guess: bool,
    /// For the technicians and for the tasks, the dates of each row.
    dates: [Vec<Option<Dates>>; 2],
}

/// Each date that a row names, with the number of rows that may be done on it.
fn counts_of(rows: &[Dates]) -> BTreeMap<Date, usize> {
    let named: BTreeSet<_> = rows.iter().filter_map(|dates| dates.moment.date).collect();
    let [mut firsts, mut lasts] = [
        rows.iter().map(|dates| dates.first.unwrap_or(Date::MIN)).collect::<Vec<_>>(),
        rows.iter().map(|dates| dates.last.unwrap_or(Date::MAX)).collect(),
    ];
    firsts.sort_unstable();
    lasts.sort_unstable();
    let count =
        |day| firsts.partition_point(|&first| first <= day).saturating_sub(lasts.partition_point(|&last| last < day));
    named.into_iter().map(|day| (day, count(day))).collect()
}

fn day_doubt(table: &Table, counts: &BTreeMap<Date, usize>) -> Doubt {
    /// The buttons for a week's dates fit on a line or two.
    const MOST_OFFERED: usize = 7;
    let mut days: Vec<_> = counts.iter().collect();
    days.sort_by_key(|&(&day, &rows)| std::cmp::Reverse((rows, day)));
    days.truncate(MOST_OFFERED);
    days.sort();
    let answer = |(day, rows): (&Date, &usize)| {
        Answer::new(format!("{} ({rows})", day.strftime("%a %-d %b %Y")), Action::Day(*day))
    };
    let columns: Vec<_> = ["date", "earliest_date", "due_date", "appointment"]
        .into_iter()
        .filter_map(|field| table.column_of(field))
        .map(Column::name)
        .collect();
    let all = (!columns.is_empty()).then(|| Answer::new("Plan all rows as one day", Action::Keep(columns)));
    Doubt::open(table.spec.name, "day", all.into_iter().chain(days.into_iter().map(answer)))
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

impl Calendar {
    /// `None` if the user has to settle something first.
    pub fn new(tables: [Option<&mut Table>; 2], chosen: Option<Date>, report: &mut Report) -> Option<Self> {
        let mut tables = tables.map(|table| table.filter(|table| table.is_readable()));
        let [(of_shifts, first_doubt), (of_tasks, second_doubt)] =
            tables.each_mut().map(|table| table.as_mut().map(|table| dates_in_any_order(table)).unwrap_or_default());
        let shifts: Vec<_> = of_shifts.iter().flatten().copied().collect();
        // Closed work does not decide the day, unless there is no other.
        let open = tables[1].as_ref().map_or(Vec::new(), |table| {
            let statuses = Statuses::of(table);
            table
                .body()
                .zip(&of_tasks)
                .filter(|(row, _)| statuses.of_row(*row) == Progress::Open)
                .map(|(_, dates)| *dates)
                .collect()
        });
        let tasks: Vec<_> = if open.is_empty() { &of_tasks } else { &open }.iter().flatten().copied().collect();
        let named: BTreeSet<_> = shifts.iter().chain(&tasks).filter_map(|dates| dates.moment.date).collect();
        let doubt = first_doubt.or(second_doubt);
        if let Some((at, text, doubt)) = doubt.clone() {
            report.ask(Question::DateOrder);
            if named.len() > 1 || chosen.is_some_and(|chosen| !named.contains(&chosen)) {
                report.doubt(Severity::Error, at, text, doubt);
                return None;
            }
            report.doubt(Severity::Warning, at, format!("{text}; until then the plan has no date"), doubt);
        }

        // Tasks after midnight belong to the night shift of the day before, where all the shifts are on that day.
        let shift_days = counts_of(&shifts);
        let night = shift_days.keys().next().copied().filter(|&night| {
            let is_small_hours = |moment: Moment| {
                moment.date == night.tomorrow().ok() && moment.clock.is_some_and(|clock| clock < Clock::at(8, 0))
            };
            shift_days.len() == 1 && tasks.iter().all(|dates| dates.cover(night) || is_small_hours(dates.moment))
        });
        let (rows, table) = if tasks.is_empty() { (&shifts, &tables[0]) } else { (&tasks, &tables[1]) };
        let (counts, is_merge) = (counts_of(rows), table.as_ref().is_some_and(|table| table.fallback.is_some()));
        let day =
            chosen.or(night).or_else(|| counts.iter().find(|(_, count)| **count >= rows.len()).map(|(day, _)| *day));
        if counts.values().any(|&count| count < rows.len()) && night.is_none() && !(is_merge && chosen.is_some()) {
            report.ask(Question::Day(counts.iter().map(|(&date, &rows)| (date, rows)).collect()));
        }
        let dates = || listed(counts.iter().map(|(date, &rows)| format!("{date} ({})", counted(rows, "row"))), 14);
        match (table.as_deref().filter(|_| !counts.is_empty()), day) {
            (Some(table), None) => {
                let text = format!("the rows are on several dates: {}; pick the day to plan", dates());
                report.doubt(Severity::Error, table.location(), text, day_doubt(table, &counts));
            }
            // A merge may well move each of its rows to another day.
            (Some(table), Some(_)) if table.fallback.as_ref().is_some_and(|fallback| fallback.has("id")) => {}
            (Some(table), Some(day)) if !rows.iter().any(|dates| dates.cover(day)) && night != Some(day) => {
                let text = format!("no row is on {day}; the rows are on {}", dates());
                report.doubt(Severity::Error, table.location(), text, day_doubt(table, &counts));
            }
            (Some(table), Some(day)) if doubt.is_none() || chosen.is_some() => {
                report.note(table.location(), format!("the day planned is {day}"), None);
            }
            _ => {}
        }
        let is_guess = doubt.is_some() && chosen.is_none();
        (day.is_some() || counts.is_empty()).then_some(Self { day, is_guess, dates: [of_shifts, of_tasks] })
    }

    pub fn date(&self) -> Option<Date> {
        self.day.filter(|_| !self.is_guess)
    }

    /// Whether any task has a date.
    pub fn dates_tasks(&self) -> bool {
        self.dates[1].iter().any(Option::is_some)
    }

    /// How a technician's times are read; `None` if the row is of another day, and left out.
    pub fn of_shift(&self, row: &mut Row<'_, '_>) -> Option<RowTimes> {
        self.of_row(row, &self.dates[0], &[])
    }

    /// The same for a task, which one of `shifts` could do.
    pub fn of_task(&self, row: &mut Row<'_, '_>, shifts: &[Span]) -> Option<RowTimes> {
        self.of_row(row, &self.dates[1], shifts)
    }

    fn of_row(&self, row: &mut Row<'_, '_>, all: &[Option<Dates>], shifts: &[Span]) -> Option<RowTimes> {
        let dates = all.get(row.index - row.table.body().start).copied().flatten();
        let times = RowTimes::new(self.day, dates.and_then(|dates| dates.moment.date));
        let Some((dates, day)) = dates.zip(self.day) else {
            row.get("date", Cell::date);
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
        let lead = format!("only {day} is planned, which leaves out");
        row.drop_or_leave_out("on other dates", || Exclusion { lead, ..Exclusion::being("") });
        None
    }
}
