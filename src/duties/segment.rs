//! The arithmetic of a duty's cost and rules.

use super::{Cost, Problem, Settings, TripId, problem::Piece};
use crate::time::{Seconds, Span};

/// All that the rules need to know of a run of trips. Two segments join in constant time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Segment {
    first: Piece,
    last: Piece,
    pub span: Span,
    /// All its gaps together.
    pub gaps: Seconds,
    pub longest_gap: Seconds,
    /// All its gaps that are long enough to split a duty.
    pub long_gaps: Seconds,
    pub vehicle_changes: u32,
    /// All its overlaps, and all that its transfers lack.
    clashes: Cost,
}

/// How one trip follows others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Link {
    pub gap: Seconds,
    pub overlap: Seconds,
    /// What the gap lacks for a change of place.
    pub transfer_lack: Seconds,
    pub changes_vehicle: bool,
}

impl Link {
    #[inline]
    pub fn between(before: &Segment, after: &Segment, settings: &Settings) -> Self {
        let gap = after.span.start - before.span.end;
        let changes_vehicle = before.last.vehicle.differs(after.first.vehicle);
        if gap < Seconds::ZERO {
            // Even a trip that takes no time cannot be driven during another.
            let overlap = (before.span.end.min(after.span.end) - after.span.start).max(Seconds(1));
            return Self { gap: Seconds::ZERO, overlap, transfer_lack: Seconds::ZERO, changes_vehicle };
        }
        let transfer_lack = (before.last.least_gap(&after.first, settings) - gap).max(Seconds::ZERO);
        Self { gap, overlap: Seconds::ZERO, transfer_lack, changes_vehicle }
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
        let none = Seconds::ZERO;
        Self {
            first: piece,
            last: piece,
            span: piece.span,
            gaps: none,
            longest_gap: none,
            long_gaps: none,
            vehicle_changes: 0,
            clashes: Cost::ZERO,
        }
    }

    /// This run, then `next`, which starts no earlier than this one's last trip.
    #[inline]
    pub fn then(&self, next: &Self, settings: &Settings) -> Self {
        let link = Link::between(self, next, settings);
        let long_gap = if settings.splits_at(link.gap) { link.gap } else { Seconds::ZERO };
        Self {
            first: self.first,
            last: next.last,
            span: Span { start: self.span.start, end: self.span.end.max(next.span.end) },
            gaps: self.gaps + link.gap + next.gaps,
            longest_gap: self.longest_gap.max(link.gap).max(next.longest_gap),
            long_gaps: self.long_gaps + long_gap + next.long_gaps,
            vehicle_changes: self.vehicle_changes + u32::from(link.changes_vehicle) + next.vehicle_changes,
            clashes: self.clashes + Cost::from(link.overlap + link.transfer_lack) + next.clashes,
        }
    }

    pub fn is_split(&self) -> bool {
        self.long_gaps > Seconds::ZERO
    }

    pub fn unpaid(&self) -> Seconds {
        if self.is_split() { self.longest_gap } else { Seconds::ZERO }
    }

    pub fn spread(&self) -> Seconds {
        self.span.length() - self.unpaid()
    }

    pub fn overtime(&self, settings: &Settings) -> Seconds {
        (self.spread() - settings.normal).max(Seconds::ZERO)
    }

    /// Whether it must find a break among its paid gaps.
    fn needs_break(&self, settings: &Settings) -> bool {
        !self.is_split() && self.spread() > settings.break_after
    }

    /// The part of its gaps that is a paid break.
    pub fn paid_break(&self, settings: &Settings) -> Seconds {
        if self.needs_break(settings) { settings.paid_break().min(self.gaps) } else { Seconds::ZERO }
    }

    pub fn idle(&self, settings: &Settings) -> Seconds {
        self.gaps - self.unpaid() - self.paid_break(settings) + (settings.normal - self.spread()).max(Seconds::ZERO)
    }

    pub fn excess_spread(&self, settings: &Settings) -> Seconds {
        (self.spread() - settings.max_spread).max(Seconds::ZERO)
    }

    /// What its gaps lack to make up the break, in total and in the longest part.
    pub fn break_lack(&self, settings: &Settings) -> [Seconds; 2] {
        let lacks = [settings.break_total - self.gaps, settings.break_part - self.longest_gap];
        lacks.map(|lack| if self.needs_break(settings) { lack.max(Seconds::ZERO) } else { Seconds::ZERO })
    }

    /// Whether no further trip could mend it.
    pub fn is_beyond_repair(&self, settings: &Settings) -> bool {
        self.clashes > Cost::ZERO || self.long_gaps > self.unpaid() || self.spread() > settings.max_spread
    }

    /// What its broken rules cost; zero if and only if it keeps them all.
    #[inline]
    pub fn penalty(&self, settings: &Settings) -> Cost {
        let [total, part] = self.break_lack(settings);
        let surplus_splits = self.long_gaps - self.unpaid();
        Cost::penalty(self.excess_spread(settings) + total.max(part) + surplus_splits)
            + self.clashes * Cost::PENALTY_FACTOR
    }

    pub fn is_valid(&self, settings: &Settings) -> bool {
        self.penalty(settings) == Cost::ZERO
    }

    /// Its cost without [`Self::penalty`].
    #[inline]
    pub fn cost(&self, settings: &Settings) -> Cost {
        let changes = Cost::from(settings.vehicle_change_cost) * self.vehicle_changes.into();
        Cost::from(self.overtime(settings) + self.idle(settings)) + changes
    }

    pub fn penalised_cost(&self, settings: &Settings) -> Cost {
        self.cost(settings) + self.penalty(settings)
    }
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
