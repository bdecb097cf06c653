//! A break is one uninterrupted span inside its window, taken before a drive, after one, or once the route is over.
//!
//! Since it can fall on any leg, a route is timed in two states at once: `owing` the break still, and `rested`.
//! [`Earliest`] sums up the stops before a point and [`Latest`] those after it. A route keeps its windows and its break
//! exactly when the two meet at any one point, which makes an insertion a constant-time check (Savelsbergh, 1992).

use super::{
    rule::Rule,
    windows::{NEVER, TOO_EARLY, TimeWindows},
};
use crate::{
    time::{Clock, Seconds},
    travel::Journey,
};

pub(crate) const BREAK: Rule = Rule("break_minutes");

/// A break that is still to be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OwedBreak {
    /// Its earliest start.
    pub first: Clock,
    /// Its latest start.
    pub last: Clock,
    pub length: Seconds,
}

impl OwedBreak {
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
    pub fn at(time: Clock, owed: OwedBreak) -> Self {
        if owed.is_owed() { Self { owing: time, rested: NEVER } } else { Self { owing: NEVER, rested: time } }
    }

    /// The same, for someone known to owe no break. Saying so lets the compiler drop the work on the other state.
    #[inline]
    pub fn rested(self) -> Self {
        Self { owing: NEVER, rested: self.rested }
    }

    /// At the far end of a leg. The break may be taken before leaving or on arrival.
    #[inline]
    pub fn drive(self, leg: impl Journey, owed: OwedBreak) -> Self {
        let owing = leg.arrival(self.owing);
        let rested = leg.arrival(self.rested.min(owed.end_from(self.owing))).min(owed.end_from(owing));
        Self { owing, rested }
    }

    /// At the end of the work, for someone who arrives as `self`.
    #[inline]
    pub fn serve(self, times: &TimeWindows) -> Self {
        Self { owing: times.end_from(self.owing), rested: times.end_from(self.rested) }
    }

    #[inline]
    pub fn time(self) -> Clock {
        self.owing.min(self.rested)
    }

    #[inline]
    pub fn is_possible(self) -> bool {
        self.time() < NEVER
    }

    /// Whether the rest of the route can follow.
    #[inline]
    pub fn meets(self, latest: Latest) -> bool {
        self.rested <= latest.rested || self.owing <= latest.owing
    }

    /// The return time of someone who arrives at the end base as `self`. A break still owed is taken there.
    #[inline]
    pub fn back(self, owed: OwedBreak) -> Clock {
        if owed.end_from(self.owing) < NEVER { self.time() } else { self.rested }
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
    pub fn home_by(shift_end: Clock, owed: OwedBreak) -> Self {
        Self { owing: shift_end.min(owed.start_for(NEVER)), rested: shift_end }
    }

    /// As [`Earliest::rested`].
    #[inline]
    pub fn rested(self) -> Self {
        Self { owing: TOO_EARLY, rested: self.rested }
    }

    /// At the near end of a leg whose far end must be reached by `self`.
    #[inline]
    pub fn before_drive(self, leg: impl Journey, owed: OwedBreak) -> Self {
        let rested = leg.departure(self.rested);
        let owing = leg.departure(self.owing.max(owed.start_for(self.rested))).max(owed.start_for(rested));
        Self { owing, rested }
    }

    /// On arrival at work whose end must be reached by `self`.
    #[inline]
    pub fn before_serve(self, times: &TimeWindows) -> Self {
        Self { owing: times.start_for(self.owing), rested: times.start_for(self.rested) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_break_moves_before_the_leg_when_arrival_is_too_late_for_it() {
        let owed = OwedBreak { first: Clock(10), last: Clock(20), length: Seconds(5) };
        let from = Earliest::at(Clock(0), owed);
        assert_eq!(from.drive(Seconds(15), owed).rested, Clock(20));
        assert_eq!(from.drive(Seconds(30), owed).rested, Clock(45));
    }
}
