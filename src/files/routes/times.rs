//! A row's times, as clocks of the planned day.

use jiff::civil::Date;

use crate::{
    files::{
        Cell, Expected, Row,
        cells::{Moment, Window},
        values::{SpanKind, settle_dial},
    },
    time::{Clock, Seconds, Span},
};

#[derive(Clone, Copy)]
pub(super) struct RowTimes {
    day: Option<Date>,
    /// The row's own date.
    date: Option<Date>,
    /// Whether the row's window reaches over several days, of which only this one counts.
    is_clipped: bool,
}

impl RowTimes {
    pub fn new(day: Option<Date>, date: Option<Date>) -> Self {
        Self { day, date, is_clipped: false }
    }

    /// For a row that may be done on `day` among others.
    pub fn within(day: Date) -> Self {
        Self { day: Some(day), date: Some(day), is_clipped: true }
    }

    fn clock_of(self, moment: Moment) -> Result<Clock, Expected> {
        let clock = Moment { date: moment.date.or(self.date), ..moment }.on(self.day);
        let clock = if self.is_clipped { clock.max(Clock::MIDNIGHT) } else { clock };
        let in_range = (Clock::MIDNIGHT..=Clock::LIMIT).contains(&clock);
        in_range
            .then_some(clock)
            .ok_or_else(|| "a time within the limit of 14 days from the start of the planned day".into())
    }

    pub fn clock(self, cell: Cell<'_>) -> Result<Clock, Expected> {
        self.clock_of(cell.moment()?)
    }

    /// A date alone means the end of that day, and a date weeks away is no limit on this one.
    fn end_of(self, end: Moment, start: Option<Moment>) -> Result<Clock, Expected> {
        // A spreadsheet shows midnight as a bare date, so one after an evening's start is that midnight.
        let is_midnight = start.is_some_and(|start| start.clock.is_some()) && end.date > self.date;
        let rest = if end.clock.is_none() && !is_midnight { Seconds::DAY } else { Seconds::ZERO };
        match self.clock_of(end) {
            Err(_) if end.date > self.day => Ok(Clock::LIMIT),
            clock => Ok((clock? + rest).min(Clock::LIMIT)),
        }
    }

    /// A window on the planned day's clock. `open` stands in for an end that it lacks; without it both are needed.
    pub fn span(
        self,
        row: &mut Row<'_, '_>,
        field: &str,
        window: Window,
        open: Option<Span>,
        kind: SpanKind<'_>,
    ) -> Option<Span> {
        let [start, end] = settle_dial(row, field, [window.start, window.end], kind);
        let clocks = || {
            Ok::<_, Expected>((
                start.map(|start| self.clock_of(start)).transpose()?,
                end.map(|end| self.end_of(end, start)).transpose()?,
            ))
        };
        let span = match (clocks(), open) {
            (Ok((None, None)), _) => return None,
            (Ok((Some(start), Some(end))), _) => Ok(Span::between(start, end)),
            (Ok((Some(start), None)), Some(open)) => Ok(Span { start, end: open.end.max(start) }),
            (Ok((None, Some(end))), Some(open)) => Ok(Span { start: open.start.min(end), end }),
            (Ok(_), None) => Err("a span with a start and an end, such as 08:00-17:00".into()),
            (Err(expected), _) => Err(expected),
        };
        let span = span.and_then(|span| {
            if span.end <= Clock::LIMIT { Ok(span) } else { Err("a span within the limit of 14 days".into()) }
        });
        span.inspect_err(|expected| row.error(field, expected.instead_of(row.text(field)))).ok()
    }

    /// The window of two fields, as it is written. The first may hold all of it, as a merged cell does.
    pub fn window(row: &mut Row<'_, '_>, [from, to]: [&str; 2]) -> Window {
        let moment = |cell: Cell<'_>| {
            cell.moment().map(Some).or_else(|expected| if cell.is_nothing() { Ok(None) } else { Err(expected) })
        };
        let end = row.get(to, moment).flatten();
        let window = row.get(from, |cell| match (moment(cell), end) {
            (Ok(start), _) => Ok(Window { start, end }),
            (Err(expected), None) if !expected.needs_date_order => {
                cell.windows().ok().filter(|windows| windows.len() == 1).map(|windows| windows[0]).ok_or(expected)
            }
            (Err(expected), _) => Err(expected),
        });
        window.unwrap_or(Window { start: None, end })
    }

    /// The span of two fields.
    pub fn between(
        self,
        row: &mut Row<'_, '_>,
        [from, to]: [&str; 2],
        open: Option<Span>,
        kind: SpanKind<'_>,
    ) -> Option<Span> {
        let window = Self::window(row, [from, to]);
        if open.is_none() && window.start.is_some() != window.end.is_some() {
            let (empty, given) = if window.start.is_none() { (from, to) } else { (to, from) };
            if !row.has_failed() {
                row.error(empty, format!("is empty; expected a time, since {given} has one"));
            }
            return None;
        }
        self.span(row, from, window, open, kind)
    }
}
