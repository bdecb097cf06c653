//! A technician's breaks.

use super::{fields::BREAKS, times::RowTimes};
use crate::{
    files::{Cell, Report, Row, Table, cells::Window, report::listed, values::SpanKind},
    routes::Break,
    time::{Clock, Seconds, Span},
};

/// The first of some breaks that cannot be taken once those before it have been.
pub(crate) fn first_out_of_order(breaks: &[Break]) -> Option<usize> {
    let mut free = Clock::MIDNIGHT;
    breaks.iter().position(|pause| {
        free = free.max(pause.window.start) + pause.length;
        free > pause.window.end
    })
}

/// The middle half of a shift, in whole minutes from its ends, or as much more of it as a break needs.
fn middle_half(shift: Span, length: Seconds) -> Span {
    let margin = (shift.length().0 / 4).min((shift.length() - length).0.max(0) / 2);
    let margin = Seconds::from_minutes(margin / 60);
    Span { start: shift.start + margin, end: shift.end - margin }
}

#[derive(Default)]
pub(super) struct Breaks {
    /// The windows that were given to breaks with none, each with its field.
    given: Vec<(&'static str, Span)>,
}

impl Breaks {
    pub fn read(&mut self, row: &mut Row<'_, '_>, times: RowTimes, shift: Span) -> Vec<Break> {
        let found = BREAKS.into_iter().filter_map(|fields| self.read_one(row, fields, times, shift));
        let (breaks, fields): (Vec<_>, Vec<_>) = found.unzip();
        if let Some(at @ 1..) = first_out_of_order(&breaks).filter(|_| !row.has_failed()) {
            let (this, earlier) = (breaks[at].window, breaks[at - 1].window);
            let text = format!("the break in {this} cannot follow the one in {earlier}; expected the breaks in order");
            row.error(fields[at], text);
        }
        breaks
    }

    /// A break, and the field that says most of when it is. A window with no length is all break.
    fn read_one(
        &mut self,
        row: &mut Row<'_, '_>,
        [minutes, from, to, whole]: [&'static str; 4],
        times: RowTimes,
        shift: Span,
    ) -> Option<(Break, &'static str)> {
        let kind = SpanKind::Short(&[shift]);
        let in_one_cell = row.get(whole, |cell| match cell.moments() {
            Ok((start, end)) => Ok((None, Window { start: Some(start), end: Some(end) })),
            Err(_) if cell.is_nothing() || cell.yes_or_no() == Ok(false) => Ok((None, Window::default())),
            Err(_) => cell
                .duration()
                .map(|length| (Some(length), Window::default()))
                .map_err(|_| "a span such as 12:00-13:00, or a duration".into()),
        });
        let (length, window) = in_one_cell.unwrap_or_default();
        let length = row.get(minutes, Cell::duration).or(length);
        let written = times
            .between(row, [from, to], length.map(|_| shift), kind)
            .or_else(|| times.span(row, whole, window, None, kind));
        let length = length.or(written.map(Span::length)).filter(|&length| length > Seconds::ZERO)?;
        let window = written.unwrap_or_else(|| middle_half(shift, length));
        let of_length = if row.table.has(minutes) { minutes } else { whole };
        if length > window.length() && !row.has_failed() {
            let text = format!("a break of {length} does not fit in {window}");
            row.error(of_length, format!("{text}; expected a shorter break or a longer window"));
        }
        if written.is_none() && !row.has_failed() && !self.given.contains(&(of_length, window)) {
            self.given.push((of_length, window));
        }
        let field = [from, to, whole].into_iter().find(|field| !row.text(field).is_empty());
        Some((Break { length, window }, field.unwrap_or(of_length)))
    }

    pub fn warn_of_windows_given(mut self, table: &Table, report: &mut Report) {
        self.given.sort_unstable();
        for given in self.given.chunk_by(|one, other| one.0 == other.0) {
            let windows = listed(given.iter().map(|(_, window)| window.to_string()), 4);
            let text = format!("a break with no window is taken in the middle half of its shift: {windows}");
            report.warn(table.location_of(given[0].0), text);
        }
    }
}
