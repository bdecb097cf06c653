//! Which day is planned, where rows carry dates.

use std::collections::BTreeMap;

use jiff::civil::Date;

use crate::{
    files::{
        Cell, DateOrder, Expected, Location, Question, Report, Row, Table,
        cells::Moment,
        report::{counted, quoted},
    },
    time::{Clock, Seconds, Span},
};

/// The fields that can give a row's date, the surest first.
const DATED: [&str; 7] = ["date", "window_start", "windows", "window_end", "pinned_start", "shift_start", "shift"];

pub(super) struct Calendar {
    day: Option<Date>,
    /// Whether `day` rests on a guess at the order of day and month, which changes no time.
    is_guess: bool,
}

/// The moment that dates a row, with the field that gives it.
fn dating(table: &Table, row: usize) -> Option<(&'static str, Result<Moment, Expected>)> {
    DATED.into_iter().filter(|field| table.spec.position(field).is_some()).find_map(|field| {
        let cell = table.cell(row, field)?;
        let moment = match field {
            "date" => cell.date().map(|date| Moment { date: Some(date), clock: None, has_zone: false }),
            "windows" | "shift" => cell.list().next()?.moments().map(|(start, _)| start),
            _ => cell.moment(),
        };
        let is_dated =
            moment.as_ref().map_or_else(|expected| expected.needs_date_order, |moment| moment.date.is_some());
        is_dated.then_some((field, moment))
    })
}

fn moments(table: &Table) -> impl Iterator<Item = Moment> {
    table.body().filter_map(|row| dating(table, row)?.1.ok())
}

/// If some date of the table could be read either way, reads them day first and says which it was.
fn assume_order(table: &mut Table) -> Option<(Location, String)> {
    let (row, field, expected) = table
        .body()
        .find_map(|row| dating(table, row).and_then(|(field, moment)| Some((row, field, moment.err()?))))?;
    let column = table.column(field).map(|column| table.heading(column));
    let at = Location { row: Some(table.grid.number(row)), column, ..table.location() };
    let text = expected.instead_of(table.cell(row, field)?.text);
    table.conventions.date_order = Some(DateOrder::DayFirst);
    Some((at, text))
}

impl Calendar {
    /// `None` if the user has to settle something first.
    pub fn new(
        technicians: Option<&mut Table>,
        tasks: Option<&mut Table>,
        chosen: Option<Date>,
        report: &mut Report,
    ) -> Option<Self> {
        let mut tables = [technicians, tasks].map(|table| table.filter(|table| table.is_readable()));
        let doubt = tables.iter_mut().flatten().filter_map(|table| assume_order(table)).reduce(|first, _| first);
        let [of_shifts, of_tasks] = [0, 1].map(|at| {
            let mut counts = BTreeMap::new();
            for date in tables[at].iter().flat_map(|table| moments(table)).filter_map(|moment| moment.date) {
                *counts.entry(date).or_insert(0_usize) += 1;
            }
            counts
        });
        let first = of_tasks.keys().chain(of_shifts.keys()).next().copied();
        let is_one_date = of_tasks.keys().chain(of_shifts.keys()).all(|&date| Some(date) == first);
        if let Some(table) = tables.iter().flatten().find(|table| moments(table).any(|moment| moment.has_zone)) {
            report.warn(table.location(), "times are read as they are written; their time zone is not applied");
        }
        if let Some((at, text)) = doubt.clone() {
            report.ask(Question::DateOrder);
            if !is_one_date || chosen.is_some_and(|chosen| Some(chosen) != first) {
                report.error(at, text);
                return None;
            }
            report.warn(at, format!("{text}; until then the plan has no date"));
        }

        // Tasks after midnight belong to the night shift of the day before, where all the shifts are on that day.
        let night = of_shifts.keys().next().copied().filter(|&night| {
            let is_that_night = |moment: Moment| {
                moment.date == Some(night)
                    || (moment.date == night.tomorrow().ok()
                        && moment.clock.is_some_and(|clock| clock < Clock::at(8, 0)))
            };
            of_shifts.len() == 1 && tables[1].iter().flat_map(|table| moments(table)).all(is_that_night)
        });
        let counts = if of_tasks.is_empty() { of_shifts } else { of_tasks };
        let day = chosen.or(night).or(first.filter(|_| counts.len() == 1));
        if counts.len() > 1 {
            report.ask(Question::Day(counts.iter().map(|(&date, &rows)| (date, rows)).collect()));
        }
        let at = tables.iter().flatten().last().map(|table| table.location()).unwrap_or_default();
        let dates: Vec<_> =
            counts.iter().take(14).map(|(date, &rows)| format!("{date} ({})", counted(rows, "row"))).collect();
        let dates = dates.join(", ") + if counts.len() > 14 { ", …" } else { "" };
        match day {
            _ if counts.is_empty() => {}
            None => report.error(at, format!("the rows are on several dates: {dates}; pick the day to plan")),
            Some(day) if !counts.contains_key(&day) && night != Some(day) => {
                report.error(at, format!("no row is on {day}; the rows are on {dates}"));
            }
            Some(_) => {}
        }
        (day.is_some() || counts.is_empty()).then_some(Self { day, is_guess: doubt.is_some() && chosen.is_none() })
    }

    pub fn date(&self) -> Option<Date> {
        self.day.filter(|_| !self.is_guess)
    }

    /// How the row's times are read; `None` if it belongs to another day. `last` is the end of the latest shift.
    pub fn of_row(&self, row: &mut Row<'_, '_>, last: Clock) -> Option<RowTimes> {
        row.get("date", Cell::date);
        let dated = dating(row.table, row.index).and_then(|(_, moment)| moment.ok());
        let times = RowTimes { day: self.day, date: dated.and_then(|moment| moment.date) };
        let Some(mut moment) = dated.filter(|moment| moment.date != self.day) else { return Some(times) };
        if moment.clock.is_none() && row.table.spec.position("window_start").is_some() {
            moment.clock = row.table.cell(row.index, "window_start").and_then(|cell| cell.clock().ok());
        }
        (moment.clock.is_some() && (Clock::at(24, 0)..last).contains(&moment.on(self.day))).then_some(times)
    }

    /// Tells the user how many rows were left out for being on other days.
    pub fn note_others<T>(&self, table: &Table, rows: Vec<Option<T>>, report: &mut Report) -> Vec<T> {
        let others = rows.iter().filter(|row| row.is_none()).count();
        if let Some(day) = self.day.filter(|_| others > 0) {
            report
                .warn(table.location(), format!("only {day} is planned, which leaves out {}", counted(others, "row")));
        }
        rows.into_iter().flatten().collect()
    }
}

/// Reads one row's times as clocks of the planned day.
#[derive(Clone, Copy)]
pub(super) struct RowTimes {
    day: Option<Date>,
    /// The row's own date.
    date: Option<Date>,
}

impl RowTimes {
    fn clock_of(self, moment: Moment) -> Result<Clock, Expected> {
        let clock = Moment { date: moment.date.or(self.date), ..moment }.on(self.day);
        let in_range = (Clock::MIDNIGHT..=Clock::LIMIT).contains(&clock);
        if in_range {
            Ok(clock)
        } else {
            Err("a time within the limit of 14 days from the start of the planned day".into())
        }
    }

    pub fn clock(self, cell: Cell<'_>) -> Result<Clock, Expected> {
        self.clock_of(cell.moment()?)
    }

    /// As [`Self::clock`], but a date alone means the end of that day.
    pub fn end(self, cell: Cell<'_>) -> Result<Clock, Expected> {
        let moment = cell.moment()?;
        // A spreadsheet shows midnight as a bare date, so one after the row's own is that midnight.
        let is_whole_day = moment.clock.is_none() && moment.date <= self.date;
        Ok((self.clock_of(moment)? + if is_whole_day { Seconds::DAY } else { Seconds::ZERO }).min(Clock::LIMIT))
    }

    pub fn span(self, cell: Cell<'_>) -> Result<Span, Expected> {
        let (start, end) = cell.moments()?;
        Some(Span::between(self.clock_of(start)?, self.clock_of(end)?))
            .filter(|span| span.end <= Clock::LIMIT)
            .ok_or_else(|| "a span within the limit of 14 days".into())
    }

    /// The span of two fields. `open` stands in for an end that the row leaves empty; without it both are needed.
    pub fn between(self, row: &mut Row<'_, '_>, [from, to]: [&str; 2], open: Option<Span>) -> Option<Span> {
        let (start, end) = (row.get(from, |cell| self.clock(cell)), row.get(to, |cell| self.end(cell)));
        let span = match (start, end, open) {
            (None, None, _) => return None,
            (Some(start), Some(end), _) => Span::between(start, end),
            (Some(start), None, Some(open)) => Span { start, end: open.end.max(start) },
            (None, Some(end), Some(open)) => Span { start: open.start.min(end), end },
            _ => {
                if !row.has_failed() {
                    let (empty, given) = if start.is_none() { (from, to) } else { (to, from) };
                    row.error(empty, format!("is empty; expected a time, since {given} has one"));
                }
                return None;
            }
        };
        if span.end > Clock::LIMIT {
            row.error(to, format!("found {}; expected a time within the limit of 14 days", quoted(row.text(to))));
        }
        Some(span)
    }
}
