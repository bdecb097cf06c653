//! A task is done inside one of its windows, or at most `late_minutes` after it, and at its pinned time if it has one.

use std::sync::Arc;

use super::violation::ViolationKind;
use crate::{
    routes::quantity::{Quantity, Topic, Unit},
    time::{Clock, Seconds, Span},
};

pub(crate) const LATE: Quantity = Quantity::new("late_minutes", "May be late by", Unit::Seconds, Topic::Time);

/// Later than any deadline, with room left to add a few legs.
pub(crate) const NEVER: Clock = Clock(1 << 28);
/// Earlier than any arrival, with room left to subtract a few legs.
pub(crate) const TOO_EARLY: Clock = Clock(-NEVER.0);

/// Work that may start only at some times.
pub(crate) trait Service {
    /// The earliest end for someone who is there at `arrival`; [`NEVER`] or later if there is none.
    fn end_from(&self, arrival: Clock) -> Clock;
    /// The latest start that ends by `end`, or [`TOO_EARLY`].
    fn start_for(&self, end: Clock) -> Clock;
}

/// A task's windows, for work of one length.
#[derive(Clone, Copy)]
pub(crate) struct Windows<'a> {
    /// By their ends. None means any time.
    pub spans: &'a [Span],
    pub pin: Option<Clock>,
    /// The starts that its links leave it.
    pub within: Span,
    /// By how much a window may be missed.
    pub grace: Seconds,
    pub work: Seconds,
    /// How much of the work has to lie inside a window: all of it, or none but its start.
    pub inside: Seconds,
}

/// The same worked out ahead, for work that takes everyone as long: when it may start, and how long it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TimeWindows {
    pub first: Clock,
    /// Before `first` if the task can never start.
    pub last: Clock,
    pub duration: Seconds,
    /// The closed stretches between windows, in order. Their ends are allowed starts.
    gaps: Option<Arc<[Span]>>,
}

impl TimeWindows {
    /// A task that may start in any of `starts`. They may overlap, and one that ends before it starts is empty.
    pub fn new(starts: impl IntoIterator<Item = Span>, duration: Seconds) -> Self {
        let mut starts: Vec<Span> = starts.into_iter().filter(|span| span.start <= span.end).collect();
        starts.sort_unstable();
        let first = starts.first().map_or(NEVER, |span| span.start);
        let (mut last, mut gaps) = (TOO_EARLY, Vec::new());
        for span in starts {
            if span.start > last.max(first) {
                gaps.push(Span { start: last, end: span.start });
            }
            last = last.max(span.end);
        }
        Self { first, last, duration, gaps: (!gaps.is_empty()).then(|| gaps.into()) }
    }

    /// Makes these `whole`, of which they are a copy, less the starts outside `within`.
    #[inline]
    pub fn narrow(&mut self, whole: &Self, within: Span) {
        (self.first, self.last) = (whole.start_from(within.start), whole.start_for(within.end + whole.duration));
    }

    pub fn has_gaps(&self) -> bool {
        self.gaps.is_some()
    }

    /// The earliest start for someone who is there at `arrival`, or [`NEVER`].
    #[inline]
    pub fn start_from(&self, arrival: Clock) -> Clock {
        let start = arrival.max(self.first);
        if start > self.last { NEVER } else { self.gap_around(start).map_or(start, |gap| gap.end) }
    }

    /// The earliest end for someone who is there at `arrival`; [`NEVER`] or later if there is none.
    #[inline]
    pub fn end_from(&self, arrival: Clock) -> Clock {
        self.start_from(arrival) + self.duration
    }

    /// The latest start that ends by `end`, or [`TOO_EARLY`].
    #[inline]
    pub fn start_for(&self, end: Clock) -> Clock {
        let start = (end - self.duration).min(self.last);
        if start < self.first { TOO_EARLY } else { self.gap_around(start).map_or(start, |gap| gap.start) }
    }

    #[inline]
    fn gap_around(&self, time: Clock) -> Option<&Span> {
        self.gaps.as_deref()?.iter().find(|gap| gap.start < time && time < gap.end)
    }
}

impl Service for TimeWindows {
    #[inline]
    fn end_from(&self, arrival: Clock) -> Clock {
        self.end_from(arrival)
    }

    #[inline]
    fn start_for(&self, end: Clock) -> Clock {
        self.start_for(end)
    }
}

impl Windows<'_> {
    #[inline]
    pub fn within(self, within: Span) -> Self {
        Self { within, ..self }
    }

    /// The spans in which it may start. Some may be empty.
    #[inline]
    pub fn starts(&self) -> impl Iterator<Item = Span> {
        const ANY_TIME: [Span; 1] = [Span { start: Clock::MIDNIGHT, end: Clock::LIMIT }];
        let (spans, more) =
            if self.spans.is_empty() { (&ANY_TIME[..], Seconds::ZERO) } else { (self.spans, self.grace - self.inside) };
        let Span { start: first, end: last } = self.within;
        let (first, last) = self.pin.map_or((first, last), |pin| (first.max(pin), last.min(pin)));
        spans.iter().map(move |span| Span { start: span.start.max(first), end: (span.end + more).min(last) })
    }

    /// The earliest start for someone who is there at `arrival`, or [`NEVER`].
    #[inline]
    pub fn start_from(&self, arrival: Clock) -> Clock {
        let within = |span: Span| Some(arrival.max(span.start)).filter(|&start| start <= span.end).unwrap_or(NEVER);
        self.starts().map(within).fold(NEVER, Clock::min)
    }

    /// By how much a start misses the best of the windows that have opened.
    #[inline]
    pub fn lateness(&self, start: Clock) -> Seconds {
        self.missed(start).map_or(Seconds::ZERO, |window| start + self.inside - window.end)
    }

    #[inline]
    fn missed(&self, start: Clock) -> Option<&Span> {
        self.spans.iter().rev().find(|window| window.start <= start).filter(|window| window.end < start + self.inside)
    }

    /// The start for someone who is too late for every window, or has none that holds the work.
    pub fn start_anyway(&self, arrival: Clock) -> Clock {
        arrival.max(self.within.start).max(self.pin.or(self.spans.last().map(|window| window.start)).unwrap_or(arrival))
    }

    /// What is wrong with starting at `start`, if anything.
    pub fn mistiming(&self, start: Clock) -> Option<ViolationKind> {
        let by = self.lateness(start) - self.grace;
        match (self.pin, self.missed(start)) {
            _ if self.start_from(start) == start => None,
            (Some(pin), _) if start > pin => Some(ViolationKind::MissedPin { by: start - pin }),
            (_, Some(window)) if by > Seconds::ZERO => Some(ViolationKind::Late { by, closes: window.end }),
            (Some(pin), _) if start == pin => Some(ViolationKind::PinOutsideWindows),
            // What started before a window or pin that was changed afterwards is history.
            _ => None,
        }
    }
}

impl Service for Windows<'_> {
    #[inline]
    fn end_from(&self, arrival: Clock) -> Clock {
        self.start_from(arrival) + self.work
    }

    #[inline]
    fn start_for(&self, end: Clock) -> Clock {
        let within = |span: Span| Some((end - self.work).min(span.end)).filter(|&start| start >= span.start);
        self.starts().map(|span| within(span).unwrap_or(TOO_EARLY)).fold(TOO_EARLY, Clock::max)
    }
}

/// `span` as written or, if only then does it overlap one of `shifts`, a day later: 02:00 on a night shift is 26:00.
pub(crate) fn in_shifts(span: Span, mut shifts: impl Iterator<Item = Span> + Clone) -> Span {
    let later = span.shifted(Seconds::DAY);
    let overlaps = |span: Span, shift: Span| span.meets(shift) && (span.end > shift.start || span.start == span.end);
    let is_next_day = later.end <= Clock::LIMIT
        && !shifts.clone().any(|shift| overlaps(span, shift))
        && shifts.any(|shift| overlaps(later, shift));
    if is_next_day { later } else { span }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_windows_merge_and_gaps_are_waited_out() {
        let spans = [(50, 60), (10, 20), (15, 30), (45, 40)].map(|(a, b)| Span { start: Clock(a), end: Clock(b) });
        let times = TimeWindows::new(spans, Seconds(5));
        assert_eq!([0, 25, 30, 31, 60, 61].map(|time| times.start_from(Clock(time)).0), [10, 25, 30, 50, 60, NEVER.0]);
        assert_eq!([14, 15, 54, 55, 99].map(|time| times.start_for(Clock(time)).0), [TOO_EARLY.0, 10, 30, 50, 60]);
    }
}
