//! The dates on which a task may be done.

use jiff::civil::Date;

use super::{Calendar, Dates};
use crate::{
    files::{Cell, Row, routes::times::RowTimes},
    routes::{TaskDates, Weekdays, days_after},
    time::{Clock, Seconds, Span},
};

/// When a task may be done, as far as its dates say.
pub(in crate::files::routes) struct When {
    pub times: RowTimes,
    pub dates: TaskDates,
    /// For a window that reaches over several days, the windows that stand in for it on each.
    pub daily: Option<Vec<Span>>,
}

fn stated(row: &mut Row<'_, '_>) -> TaskDates {
    let date = |cell: Cell<'_>| if cell.is_nothing() { Ok(None) } else { cell.date().map(Some) };
    let [earliest, due] = ["earliest_date", "due_date"].map(|field| row.get(field, date).flatten());
    if let Some((earliest, due)) = earliest.zip(due).filter(|(earliest, due)| due < earliest) {
        row.error("due_date", format!("found {due}; expected the earliest date, {earliest}, or a later one"));
    }
    TaskDates { date: None, earliest, due, days: row.get("days", Cell::weekdays).map_or(Weekdays::EVERY_DAY, Weekdays) }
}

impl Calendar {
    /// For a task that one of `shifts` could do. `None` if it is left out for its dates.
    pub fn of_task(&self, row: &mut Row<'_, '_>, shifts: &[Span]) -> Option<When> {
        let found = self.dates_of(1, row);
        let Some(found) = found.filter(|_| self.keeps_all) else {
            let (times, mut dates) = (self.on_the_day(row, found, shifts)?, stated(row));
            // A row that is booked for the day is done then, whatever its range.
            dates.earliest.take_if(|_| found.is_some_and(|found| found.field != "earliest_date"));
            return Some(When { times, dates, daily: None });
        };
        let is_range = found.is_range(row.table, row.index);
        // Work that is overdue is still to be done. A period that has ended is over.
        if is_range && found.first.is_some() && found.last.is_some() && found.last < self.day {
            self.leave_out(row);
            return None;
        }
        let (mut dates, mut date, mut daily) = (stated(row), found.moment.date, None);
        if !is_range {
            let clock = found.moment.clock.filter(|_| found.field != "date");
            let is_out = |clock: Clock| shifts.iter().any(|shift| (shift.start..shift.end).contains(&clock));
            // The small hours belong to the night shift of the day before.
            let is_night = clock.is_some_and(|clock| !is_out(clock) && is_out(clock + Seconds::DAY));
            dates.date = date.map(|date| days_after(date, -i32::from(is_night)));
            return Some(When { times: RowTimes::new(dates.date, date), dates, daily });
        } else if found.field != "earliest_date" {
            let mut last = found.last;
            if found.field != "date" {
                daily = Some(self.daily_windows(row, found, &mut last));
            }
            dates.earliest = dates.earliest.max(found.first);
            dates.due = dates.due.into_iter().chain(last).min().map(|due| due.max(dates.earliest.unwrap_or(due)));
            date = found.first.or(date);
        }
        Some(When { times: RowTimes::new(date, date), dates, daily })
    }

    /// The hours that lie inside a window of several days on each of its dates that are planned. It may give up the last.
    fn daily_windows(&self, row: &mut Row<'_, '_>, found: Dates, last: &mut Option<Date>) -> Vec<Span> {
        let clock = |field| row.table.cell(row.index, field).and_then(|cell| cell.moment().ok()?.clock);
        let whole = Span { start: Clock::MIDNIGHT, end: Clock::at(24, 0) };
        let start = clock("window_start").filter(|_| found.first >= self.day).unwrap_or(whole.start);
        let mut end =
            clock("window_end").filter(|_| found.last <= self.last && found.last >= self.day).unwrap_or(whole.end);
        if end <= start {
            (end, *last) = (whole.end, last.map(|last| days_after(last, -1)));
        }
        let window = Some(Span { start, end }).filter(|&window| window != whole);
        if window.is_some() {
            row.note(found.field, "a window over several days is kept to the hours that it has on all of them");
        }
        window.into_iter().collect()
    }
}
