//! The arithmetic of windows and breaks, which everything that times a route is built on.
//!
//! A break can fall on any leg, so a route is timed in two states at once: `owing` a break still, and `rested`.
//! [`Earliest`] carries the earliest times forwards and [`Latest`] the latest times backwards. A route is feasible
//! exactly when the two meet at any one point of it, which makes an insertion a constant-time check.

use std::sync::Arc;

use crate::time::{Clock, Seconds, Span};

/// Later than any deadline, with room left to add a few legs.
pub(crate) const NEVER: Clock = Clock(1 << 28);
/// Earlier than any arrival, with room left to subtract a few legs.
pub(crate) const TOO_EARLY: Clock = Clock(-NEVER.0);

/// When a task may start, and how long it takes.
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
    /// A visit that may start in any of `starts`. They may overlap, and one that ends before it starts is empty.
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

/// A break that is still to be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pause {
    /// Its earliest start.
    pub first: Clock,
    /// Its latest start.
    pub last: Clock,
    pub length: Seconds,
}

impl Pause {
    /// For someone who owes no break.
    pub const NONE: Self = Self { first: NEVER, last: TOO_EARLY, length: Seconds::ZERO };

    pub fn is_owed(self) -> bool {
        self != Self::NONE
    }

    /// When the break ends if taken as soon as possible from `free`, or [`NEVER`].
    #[inline]
    pub fn end_from(self, free: Clock) -> Clock {
        let start = free.max(self.first);
        if start <= self.last { start + self.length } else { NEVER }
    }

    /// The latest start that ends by `end`, or [`TOO_EARLY`].
    #[inline]
    pub fn start_for(self, end: Clock) -> Clock {
        let start = (end - self.length).min(self.last);
        if start >= self.first { start } else { TOO_EARLY }
    }
}

/// The earliest that a technician can be at some point of a route. An impossible state holds [`NEVER`] or later.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Earliest {
    pub owing: Clock,
    pub rested: Clock,
}

impl Earliest {
    pub fn at(time: Clock, pause: Pause) -> Self {
        if pause.is_owed() { Self { owing: time, rested: NEVER } } else { Self { owing: NEVER, rested: time } }
    }

    /// The same, for someone known to owe no break. Saying so lets the compiler drop the work on the other state.
    #[inline]
    pub fn rested(self) -> Self {
        Self { owing: NEVER, rested: self.rested }
    }

    /// At the far end of a leg. The break may be taken before leaving or on arrival.
    #[inline]
    pub fn drive(self, leg: Seconds, pause: Pause) -> Self {
        let owing = self.owing + leg;
        let rested = (self.rested.min(pause.end_from(self.owing)) + leg).min(pause.end_from(owing));
        Self { owing, rested }
    }

    /// At the end of the work, for someone who arrives as `self`.
    #[inline]
    pub fn serve(self, visit: &TimeWindows) -> Self {
        Self { owing: visit.end_from(self.owing), rested: visit.end_from(self.rested) }
    }

    #[inline]
    pub fn earliest(self) -> Clock {
        self.owing.min(self.rested)
    }

    #[inline]
    pub fn is_possible(self) -> bool {
        self.earliest() < NEVER
    }

    /// Whether the rest of the route can follow.
    #[inline]
    pub fn meets(self, due: Latest) -> bool {
        self.rested <= due.rested || self.owing <= due.owing
    }

    /// The return time of someone who arrives at the end base as `self`. A break still owed is taken there.
    #[inline]
    pub fn back(self, pause: Pause) -> Clock {
        if pause.end_from(self.owing) < NEVER { self.earliest() } else { self.rested }
    }
}

/// The latest that a technician can be at some point of a route and still finish it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Latest {
    pub owing: Clock,
    pub rested: Clock,
}

impl Latest {
    /// On arrival at the end base. A break taken there has only its own window to keep.
    pub fn home_by(shift_end: Clock, pause: Pause) -> Self {
        Self { owing: shift_end.min(pause.start_for(NEVER)), rested: shift_end }
    }

    /// As [`Earliest::rested`].
    #[inline]
    pub fn rested(self) -> Self {
        Self { owing: TOO_EARLY, rested: self.rested }
    }

    /// At the near end of a leg whose far end is due as `self`.
    #[inline]
    pub fn before_drive(self, leg: Seconds, pause: Pause) -> Self {
        let rested = self.rested - leg;
        let owing = (self.owing.max(pause.start_for(self.rested)) - leg).max(pause.start_for(rested));
        Self { owing, rested }
    }

    /// On arrival at work whose end is due as `self`.
    #[inline]
    pub fn before_serve(self, visit: &TimeWindows) -> Self {
        Self { owing: visit.start_for(self.owing), rested: visit.start_for(self.rested) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_windows_merge_and_gaps_are_waited_out() {
        let spans = [(50, 60), (10, 20), (15, 30), (45, 40)].map(|(a, b)| Span { start: Clock(a), end: Clock(b) });
        let visit = TimeWindows::new(spans, Seconds(5));
        assert_eq!([0, 25, 30, 31, 60, 61].map(|time| visit.start_from(Clock(time)).0), [10, 25, 30, 50, 60, NEVER.0]);
        assert_eq!([14, 15, 54, 55, 99].map(|time| visit.start_for(Clock(time)).0), [TOO_EARLY.0, 10, 30, 50, 60]);
    }

    #[test]
    fn a_break_moves_before_the_leg_when_arrival_is_too_late_for_it() {
        let pause = Pause { first: Clock(10), last: Clock(20), length: Seconds(5) };
        let from = Earliest::at(Clock(0), pause);
        assert_eq!(from.drive(Seconds(15), pause).rested, Clock(20));
        assert_eq!(from.drive(Seconds(30), pause).rested, Clock(45));
    }
}
