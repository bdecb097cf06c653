//! The arithmetic of a duty's cost and rules.

use super::{Cost, Problem, Settings, TripId, problem::Piece};
use crate::time::{Seconds, Span};

/// A change of day or line group has no length, so it is priced as a rule that is broken by this much.
const WRONG_TRIP: Seconds = Seconds::from_minutes(60);

/// All that the rules need to know of a run of trips. Two segments join in constant time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Segment {
    first: Piece,
    last: Piece,
    /// From the start of its first trip to the end of its last.
    pub span: Span,
    /// All its gaps together.
    pub gaps: Seconds,
    pub longest_gap: Seconds,
    /// All its gaps that are long enough to split a duty.
    pub long_gaps: Seconds,
    pub changes: Changes,
    spells: Spells,
    /// All its overlaps, all that its transfers lack, and its changes of line group.
    clashes: Cost,
}

/// How often a trip differs from the one before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Changes {
    pub vehicle: u32,
    pub place: u32,
    pub line: u32,
}

impl Changes {
    #[inline]
    pub(super) fn between(before: &Piece, after: &Piece) -> Self {
        Self {
            vehicle: before.vehicle.differs(after.vehicle).into(),
            place: before.to.differs(after.from).into(),
            line: before.line.differs(after.line).into(),
        }
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        Self { vehicle: self.vehicle + other.vehicle, place: self.place + other.place, line: self.line + other.line }
    }

    #[inline]
    pub(super) fn cost(self, settings: &Settings) -> Cost {
        Cost::from(settings.vehicle_change_cost) * self.vehicle.into()
            + Cost::from(settings.place_change_cost) * self.place.into()
            + Cost::from(settings.line_change_cost) * self.line.into()
    }
}

/// The driving in a run's spells, between which are gaps of [`Settings::least_pause`] or more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Spells {
    first: Seconds,
    last: Seconds,
    longest: Seconds,
    is_single: bool,
}

impl Spells {
    #[inline]
    fn then(self, is_paused: bool, next: Self) -> Self {
        let longest = self.longest.max(next.longest);
        if is_paused {
            return Self { first: self.first, last: next.last, longest, is_single: false };
        }
        // Trips that overlap may add up to more than any length.
        let joined = Seconds(self.last.0.saturating_add(next.first.0));
        Self {
            first: if self.is_single { joined } else { self.first },
            last: if next.is_single { joined } else { next.last },
            longest: longest.max(joined),
            is_single: self.is_single && next.is_single,
        }
    }
}

/// How one trip follows others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Link {
    pub gap: Seconds,
    pub overlap: Seconds,
    /// What the gap lacks for a change of place.
    pub transfer_lack: Seconds,
    pub leaves_group: bool,
    pub leaves_day: bool,
}

impl Link {
    #[inline]
    pub fn between(before: &Segment, after: &Segment, settings: &Settings) -> Self {
        let gap = after.span.start - before.span.end;
        let leaves_group = before.last.group.differs(after.first.group);
        let none = Seconds::ZERO;
        let plain = Self { gap: none, overlap: none, transfer_lack: none, leaves_group, leaves_day: false };
        if before.last.day != after.first.day {
            return Self { leaves_day: true, ..plain };
        }
        if gap < Seconds::ZERO {
            // Even a trip that takes no time cannot be driven during another.
            let overlap = (before.span.end.min(after.span.end) - after.span.start).max(Seconds(1));
            return Self { overlap, ..plain };
        }
        let transfer_lack = (before.last.least_gap(&after.first, settings) - gap).max(Seconds::ZERO);
        Self { gap, transfer_lack, ..plain }
    }
}

impl Piece {
    /// The least time between this trip's end and the start of `next`.
    #[inline]
    pub fn least_gap(&self, next: &Self, settings: &Settings) -> Seconds {
        if self.to.differs(next.from) { settings.transfer } else { Seconds::ZERO }
    }
}

impl Segment {
    #[inline]
    pub fn of(piece: Piece) -> Self {
        let (none, length) = (Seconds::ZERO, piece.span.length());
        Self {
            first: piece,
            last: piece,
            span: piece.span,
            gaps: none,
            longest_gap: none,
            long_gaps: none,
            changes: Changes::default(),
            spells: Spells { first: length, last: length, longest: length, is_single: true },
            clashes: Cost::ZERO,
        }
    }

    /// This run, then `next`, which starts no earlier than this one's last trip.
    #[inline]
    pub fn then(&self, next: &Self, settings: &Settings) -> Self {
        let link = Link::between(self, next, settings);
        let long_gap = if settings.splits_at(link.gap) { link.gap } else { Seconds::ZERO };
        let wrong_trip = if link.leaves_group || link.leaves_day { WRONG_TRIP } else { Seconds::ZERO };
        Self {
            first: self.first,
            last: next.last,
            span: Span { start: self.span.start, end: self.span.end.max(next.span.end) },
            gaps: self.gaps + link.gap + next.gaps,
            longest_gap: self.longest_gap.max(link.gap).max(next.longest_gap),
            long_gaps: self.long_gaps + long_gap + next.long_gaps,
            changes: self.changes.plus(Changes::between(&self.last, &next.first)).plus(next.changes),
            spells: self.spells.then(link.gap >= settings.least_pause(), next.spells),
            clashes: self.clashes + Cost::from(link.overlap + link.transfer_lack + wrong_trip) + next.clashes,
        }
    }

    pub fn is_split(&self) -> bool {
        self.long_gaps > Seconds::ZERO
    }

    pub fn unpaid(&self) -> Seconds {
        if self.is_split() { self.longest_gap } else { Seconds::ZERO }
    }

    pub fn driving(&self) -> Seconds {
        self.span.length() - self.gaps
    }

    /// From signing on to signing off.
    pub fn signed_span(&self, settings: &Settings) -> Span {
        Span { start: self.span.start - settings.sign_on, end: self.span.end + settings.sign_off }
    }

    pub fn spread(&self, settings: &Settings) -> Seconds {
        self.signed_span(settings).length() - self.unpaid()
    }

    pub fn overtime(&self, settings: &Settings) -> Seconds {
        (self.spread(settings) - settings.normal).max(Seconds::ZERO)
    }

    /// Whether it must find a break among its paid gaps.
    fn needs_break(&self, settings: &Settings) -> bool {
        !self.is_split() && self.spread(settings) > settings.break_after
    }

    /// The part of its gaps that is a paid break.
    pub fn paid_break(&self, settings: &Settings) -> Seconds {
        if self.needs_break(settings) { settings.paid_break().min(self.gaps) } else { Seconds::ZERO }
    }

    pub fn idle(&self, settings: &Settings) -> Seconds {
        self.gaps - self.unpaid() - self.paid_break(settings)
            + (settings.normal - self.spread(settings)).max(Seconds::ZERO)
    }

    pub fn excess_spread(&self, settings: &Settings) -> Seconds {
        (self.spread(settings) - settings.max_spread).max(Seconds::ZERO)
    }

    pub fn excess_span(&self, settings: &Settings) -> Seconds {
        excess(self.signed_span(settings).length(), settings.max_span)
    }

    /// By how much its longest spell of driving is too long.
    pub fn excess_driving(&self, settings: &Settings) -> Seconds {
        excess(self.spells.longest.min(self.driving()), settings.max_continuous_driving)
    }

    /// What its gaps lack to make up the break, in total and in the longest part.
    pub fn break_lack(&self, settings: &Settings) -> [Seconds; 2] {
        let lacks = [settings.break_total - self.gaps, settings.break_part - self.longest_gap];
        lacks.map(|lack| if self.needs_break(settings) { lack.max(Seconds::ZERO) } else { Seconds::ZERO })
    }

    /// Whether no further trip could mend it.
    pub fn is_beyond_repair(&self, settings: &Settings) -> bool {
        self.clashes > Cost::ZERO || self.excesses(settings) > Seconds::ZERO
    }

    /// By how much it passes its limits, all together.
    #[inline]
    fn excesses(&self, settings: &Settings) -> Seconds {
        let surplus_splits = self.long_gaps - self.unpaid();
        self.excess_spread(settings) + self.excess_span(settings) + self.excess_driving(settings) + surplus_splits
    }

    /// What its broken rules cost; zero if and only if it keeps them all.
    #[inline]
    pub fn penalty(&self, settings: &Settings) -> Cost {
        let [total, part] = self.break_lack(settings);
        Cost::penalty(self.excesses(settings) + total.max(part)) + self.clashes * Cost::PENALTY_FACTOR
    }

    pub fn is_valid(&self, settings: &Settings) -> bool {
        self.penalty(settings) == Cost::ZERO
    }

    /// Its cost without [`Self::penalty`].
    #[inline]
    pub fn cost(&self, settings: &Settings) -> Cost {
        let split_cost = if self.is_split() { settings.split_duty_cost } else { Seconds::ZERO };
        settings.overtime_weight.of(self.overtime(settings))
            + settings.idle_weight.of(self.idle(settings))
            + Cost::from(settings.crew_cost + split_cost)
            + self.changes.cost(settings)
    }

    pub fn penalised_cost(&self, settings: &Settings) -> Cost {
        self.cost(settings) + self.penalty(settings)
    }
}

/// By how much `length` passes a limit that is off while it is zero.
fn excess(length: Seconds, limit: Seconds) -> Seconds {
    if limit > Seconds::ZERO { (length - limit).max(Seconds::ZERO) } else { Seconds::ZERO }
}

impl Problem {
    /// The segment of trips that are in time order; `None` if there are none.
    pub(super) fn segment(&self, trips: impl IntoIterator<Item = TripId>) -> Option<Segment> {
        let segments = trips.into_iter().map(|trip| Segment::of(self.pieces[trip]));
        segments.reduce(|segment, next| segment.then(&next, self.settings()))
    }

    /// The segment of trips in time order, if they make a duty that keeps every rule.
    pub(super) fn valid_segment(&self, trips: &[TripId]) -> Option<Segment> {
        self.segment(trips.iter().copied()).filter(|segment| segment.is_valid(self.settings()))
    }
}
