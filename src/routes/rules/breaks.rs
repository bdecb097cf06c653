//! A break is one uninterrupted span inside its window, taken before a drive, after one, or once the route is over.
//!
//! Since each can fall on any leg, a route is timed in several states at once, by how many breaks are still owed.
//! [`Earliest`] sums up the stops before a point and [`Latest`] those after it. A route keeps its windows and its breaks
//! exactly when the two meet at any one point, which makes an insertion a constant-time check (Savelsbergh, 1992).

use super::{
    rule::Rule,
    windows::{NEVER, Service, TOO_EARLY},
};
use crate::{
    routes::day::Break,
    time::{Clock, Seconds},
    travel::Journey,
};

pub(crate) const BREAK: Rule = Rule("break_minutes");
pub(crate) const LATER_BREAKS: Rule = Rule("break2_minutes");

/// The breaks that a shift owes, the last first: with `k` still owed, the next is entry `k - 1`. The rest are
/// [`OwedBreak::NONE`].
pub(crate) type Breaks = [OwedBreak; Break::MOST];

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

/// The earliest that a technician can be at some point of a route, by the number of breaks still owed. An impossible
/// state holds [`NEVER`] or later.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Earliest<const N: usize = 2>(pub [Clock; N]);

/// Likewise the latest that a technician can be there and still finish the route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Latest<const N: usize = 2>(pub [Clock; N]);

/// As `array::map`, which is not always inlined.
#[inline(always)]
#[expect(clippy::inline_always, reason = "that is its purpose")]
fn each<const N: usize>(mut times: [Clock; N], change: impl Fn(Clock) -> Clock) -> [Clock; N] {
    for time in &mut times {
        *time = change(*time);
    }
    times
}

impl<const N: usize> Earliest<N> {
    pub fn at(time: Clock, owed: &[OwedBreak]) -> Self {
        let count = owed.iter().filter(|owed| owed.is_owed()).count().min(N - 1);
        Self(std::array::from_fn(|state| if state == count { time } else { NEVER }))
    }

    /// The same, for someone known to owe no break. Saying so lets the compiler drop the work on the other states.
    #[inline]
    pub fn without_breaks(self) -> Self {
        Self(std::array::from_fn(|state| if state == 0 { self.0[0] } else { NEVER }))
    }

    /// After as many breaks as may be taken here.
    #[inline]
    fn rest(mut self, owed: &[OwedBreak]) -> Self {
        for state in (1..N).rev() {
            self.0[state - 1] = self.0[state - 1].min(owed[state - 1].end_from(self.0[state]));
        }
        self
    }

    /// At the far end of a leg. Breaks may be taken before leaving and on arrival.
    #[inline]
    pub fn drive(self, leg: impl Journey, owed: &[OwedBreak]) -> Self {
        // With many states, most are impossible, and it pays to pass them over.
        Self(each(self.rest(owed).0, |time| if N > 2 && time >= NEVER { NEVER } else { leg.arrival(time) })).rest(owed)
    }

    /// At the end of the work, for someone who arrives as `self`.
    #[inline]
    pub fn serve(self, service: &impl Service) -> Self {
        Self(each(self.0, |time| if N > 2 && time >= NEVER { NEVER } else { service.end_from(time) }))
    }

    #[inline]
    pub fn time(self) -> Clock {
        self.0[1..].iter().copied().fold(self.0[0], Clock::min)
    }

    /// The earliest of the states from which the rest of the route can follow, or [`NEVER`].
    #[inline]
    pub fn meeting(self, latest: Latest<N>) -> Clock {
        (0..N).map(|state| if self.0[state] <= latest.0[state] { self.0[state] } else { NEVER }).fold(NEVER, Clock::min)
    }
}

impl<const N: usize> Latest<N> {
    /// On arrival at the end base. Breaks taken there have only their own windows to keep.
    pub fn home_by(end: Clock, owed: &[OwedBreak]) -> Self {
        Self(each(Self([NEVER; N]).without_breaks().rest(owed).0, |time| time.min(end)))
    }

    /// As [`Earliest::without_breaks`].
    #[inline]
    pub fn without_breaks(self) -> Self {
        Self(std::array::from_fn(|state| if state == 0 { self.0[0] } else { TOO_EARLY }))
    }

    #[inline]
    fn rest(mut self, owed: &[OwedBreak]) -> Self {
        for state in 1..N {
            self.0[state] = self.0[state].max(owed[state - 1].start_for(self.0[state - 1]));
        }
        self
    }

    /// At the near end of a leg whose far end must be reached by `self`.
    #[inline]
    pub fn before_drive(self, leg: impl Journey, owed: &[OwedBreak]) -> Self {
        Self(each(self.rest(owed).0, |time| if N > 2 && time <= TOO_EARLY { TOO_EARLY } else { leg.departure(time) }))
            .rest(owed)
    }

    /// On arrival at work whose end must be reached by `self`.
    #[inline]
    pub fn before_serve(self, service: &impl Service) -> Self {
        Self(each(self.0, |time| if N > 2 && time <= TOO_EARLY { TOO_EARLY } else { service.start_for(time) }))
    }

    #[inline]
    pub fn time(self) -> Clock {
        self.0[1..].iter().copied().fold(self.0[0], Clock::max)
    }

    /// No departure on `leg` is later than this, whichever breaks come before it.
    pub fn leaving(self, leg: impl Journey, owed: &[OwedBreak]) -> Clock {
        leg.departure(self.rest(owed).time())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_break_moves_before_the_leg_when_arrival_is_too_late_for_it() {
        let owed = OwedBreak { first: Clock(10), last: Clock(20), length: Seconds(5) };
        let from: Earliest = Earliest::at(Clock(0), &[owed]);
        assert_eq!(from.drive(Seconds(15), &[owed]).0[0], Clock(20));
        assert_eq!(from.drive(Seconds(30), &[owed]).0[0], Clock(45));
    }
}
