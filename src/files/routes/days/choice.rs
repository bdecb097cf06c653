//! The dates to plan where no setting gives them: those that the rows name.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::row_dates::Dates;
use crate::{
    files::{
        Question, Report, Severity, Table,
        cells::Moment,
        columns::{Basis, Column},
        doubt::{Action, Answer, Doubt},
        report::{counted, listed},
    },
    routes::{DateRange, Day, days_after, days_between},
    time::Clock,
};

/// A table's rows that have a say in the dates, each with its row in the grid.
#[derive(Default)]
pub(super) struct Named<'t> {
    pub table: Option<&'t Table>,
    pub rows: Vec<(usize, Option<Dates>)>,
}

/// A date, and the row that names it.
type Mention<'t> = (Date, &'t Table, usize);

/// Whether due dates stretch the plan to reach them. Under a heading of the user's and with no start beside them, they
/// are more likely one of the many dates in an export of one day.
pub(super) fn due_dates_count(table: &Table) -> bool {
    let is_ours = table.column_of("due_date").is_some_and(|column| column.heading().text == "due_date");
    is_ours || table.has("earliest_date") || table.claim("due_date").is_some_and(|it| it.basis == Basis::Chosen)
}

impl<'t> Named<'t> {
    pub fn dates(&self) -> Vec<Dates> {
        self.rows.iter().filter_map(|&(_, dates)| dates).collect()
    }

    fn is_all_dated(&self) -> bool {
        !self.rows.is_empty() && self.rows.iter().all(|(_, dates)| dates.is_some())
    }

    /// The dates on which the rows begin, and those to which they reach.
    fn mentions(&self) -> [Vec<Mention<'t>>; 2] {
        let (mut starts, mut ends) = (Vec::new(), Vec::new());
        let Some(table) = self.table else { return [starts, ends] };
        let counts_due = due_dates_count(table);
        for &(row, dates) in &self.rows {
            let is_open = dates.is_none_or(|dates| dates.field == "earliest_date");
            let due = table.cell(row, "due_date").filter(|_| counts_due && is_open).and_then(|cell| cell.date().ok());
            let last = dates.filter(|dates| dates.is_range(table, row)).and_then(|dates| dates.last);
            starts.extend(dates.and_then(|dates| dates.first).map(|date| (date, table, row)));
            ends.extend(last.or(due).map(|date| (date, table, row)));
        }
        [starts, ends]
    }
}

/// The first and the last date that the rows name. Nobody works outside a roster that has only dated rows.
fn extent<'t>(shifts: &Named<'t>, tasks: &Named<'t>) -> Option<[Mention<'t>; 2]> {
    let ([shift_starts, shift_ends], [starts, ends]) = (shifts.mentions(), tasks.mentions());
    let span = |starts: &[Mention<'t>], ends: &[Mention<'t>]| {
        let first = if starts.is_empty() { ends } else { starts }.iter().min_by_key(|it| it.0)?;
        Some([*first, *ends.iter().chain(starts).max_by_key(|it| it.0)?])
    };
    let (roster, work) = (span(&shift_starts, &shift_ends), span(&starts, &ends));
    match (roster, work) {
        (_, Some([first, last])) if first.0 == last.0 && tasks.is_all_dated() => work,
        (Some([first, last]), Some([begins, ends])) if shifts.is_all_dated() => {
            let is_within = tasks.is_all_dated() && begins.0 <= last.0 && first.0 <= ends.0;
            let first = if is_within && begins.0 > first.0 { begins } else { first };
            Some([first, if is_within && ends.0 < last.0 { ends } else { last }])
        }
        _ => span(&[shift_starts, starts].concat(), &[shift_ends, ends].concat()),
    }
}

/// Tasks after midnight belong to the night shift of the day before, where all the shifts are on that day.
pub(super) fn one_night(shifts: &[Dates], tasks: &[Dates]) -> Option<Date> {
    let shift_days = counts_of(shifts);
    shift_days.keys().next().copied().filter(|&night| {
        let is_small_hours = |moment: Moment| {
            moment.date == night.tomorrow().ok() && moment.clock.is_some_and(|clock| clock < Clock::at(8, 0))
        };
        shift_days.len() == 1 && tasks.iter().all(|dates| dates.cover(night) || is_small_hours(dates.moment))
    })
}

/// The dates that the rows name. `Err` if they are too many, which has been reported.
pub(super) fn dates_named(shifts: &Named<'_>, tasks: &Named<'_>, report: &mut Report) -> Result<Option<DateRange>, ()> {
    let (of_shifts, of_tasks) = (shifts.dates(), tasks.dates());
    let rows = if of_tasks.is_empty() { &of_shifts } else { &of_tasks };
    let (counts, one_day) = (counts_of(rows), |day| Ok(Some(DateRange { first: day, last: day })));
    let Some([(first, table, row), (last, last_table, last_row)]) = extent(shifts, tasks) else { return Ok(None) };
    if let Some(night) = one_night(&of_shifts, &of_tasks).filter(|_| shifts.is_all_dated()) {
        return one_day(night);
    }
    if counts.len() > 1 || (first < last && !counts.is_empty()) {
        report.ask(Question::Day(counts.iter().map(|(&date, &rows)| (date, rows)).collect()));
    }
    let days = days_between(first, last) as usize + 1;
    if days <= Day::MOST_DAYS {
        return Ok(Some(DateRange { first, last }));
    }
    let other = if last_table.grid.is(&table.grid) { String::new() } else { format!(" of {}", last_table.grid.name) };
    let text = format!(
        "the dates run from {first} in row {} to {last} in row {}{other}, which is {}; a plan covers {} at most",
        table.grid.number(row),
        last_table.grid.number(last_row),
        counted(days, "day"),
        Day::MOST_DAYS,
    );
    let shared = counts.iter().find(|(_, count)| **count >= rows.len()).map(|(day, _)| *day);
    let start = shared.unwrap_or(first);
    let span =
        |days| Answer::new(format!("{days} days from {start}"), Action::Days(start, days_after(start, days - 1)));
    let mut doubt = day_doubt(table, &counts);
    doubt.answers.splice(..0, [span(7), span(Day::MOST_DAYS as i32)]);
    if let Some(day) = shared {
        report.doubt(Severity::Warning, table.location(), format!("{text}, so only {day} is planned"), doubt);
        return one_day(day);
    }
    report.doubt(Severity::Error, table.location(), text, doubt);
    Err(())
}

/// Offers each day in place of all the `dates` that the `rows` of `table` name.
pub(super) fn one_day_instead(table: &Table, rows: &[Dates], dates: DateRange) -> Doubt {
    let mut doubt = day_doubt(table, &counts_of(rows));
    doubt.answers.insert(0, Answer::new("All those days", Action::Days(dates.first, dates.last)));
    Doubt { is_assumed: true, ..doubt }
}

/// Refuses a day that was chosen, on which none of the `rows` of `table` is.
pub(super) fn check_day(day: Date, table: &Table, rows: &[Dates], report: &mut Report) {
    let counts = counts_of(rows);
    if counts.values().any(|&count| count < rows.len()) {
        report.ask(Question::Day(counts.iter().map(|(&date, &rows)| (date, rows)).collect()));
    }
    if !rows.is_empty() && !rows.iter().any(|dates| dates.cover(day)) {
        let dates = listed(counts.iter().map(|(date, &rows)| format!("{date} ({})", counted(rows, "row"))), 14);
        let text = format!("no row is on {day}; the rows are on {dates}");
        report.doubt(Severity::Error, table.location(), text, day_doubt(table, &counts));
    }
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
