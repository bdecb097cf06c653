//! What one link asks of the two stops at its ends. The search, the drag and `check` all ask here.

use super::GapFrom;
use crate::{
    routes::day::{ShiftId, TaskId, TechId},
    time::{Clock, Seconds, Span},
};

/// `to` is served only if `from` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub from: TaskId,
    pub to: TaskId,
    pub kind: LinkKind,
    /// Whether `from` is served only if `to` is, too.
    pub is_mutual: bool,
    /// `None` where the two can be timed apart.
    pub gap: Option<Gap>,
    /// The least and the most days by which `to` comes later.
    pub days: [i32; 2],
    pub same_technician: Option<bool>,
    /// Whether `to` follows in the route of `from`.
    pub same_route: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LinkKind {
    Crew,
    Together,
    Bundle,
    After,
    Carries,
    /// From one visit to the next.
    Visit,
}

/// The time from the earlier stop to the start of the later.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Gap {
    pub from: GapFrom,
    pub least: Seconds,
    pub most: Option<Seconds>,
}

/// Who makes a stop, and on which of the plan's days. A stop of a day that is closed has no shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Placement {
    pub day: i32,
    pub technician: Option<TechId>,
    pub shift: Option<ShiftId>,
}

/// How a link is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LinkFault {
    /// The other end is not served.
    Missing,
    /// The later stop comes so many days after the earlier.
    Day(i32),
    Technician,
    Route,
    TooSoon(Seconds),
    TooLate(Seconds),
    /// Each stop comes, by way of routes and links, before the other.
    Deadlock,
}

impl Link {
    pub(super) const ANY_DAY: [i32; 2] = [i32::MIN, i32::MAX];

    /// A link that asks only for `from` to be served.
    pub(super) fn new(from: TaskId, to: TaskId, kind: LinkKind) -> Self {
        Self {
            from,
            to,
            kind,
            is_mutual: false,
            gap: None,
            days: Self::ANY_DAY,
            same_technician: None,
            same_route: false,
        }
    }

    #[inline]
    pub fn other(&self, task: TaskId) -> TaskId {
        if task == self.from { self.to } else { self.from }
    }

    /// Whether `task`, one of its ends, is served only if the other is.
    #[inline]
    pub fn binds(&self, task: TaskId) -> bool {
        task == self.to || self.is_mutual
    }

    /// Whether its ends start at one moment.
    pub fn is_simultaneous(&self) -> bool {
        matches!(self.kind, LinkKind::Crew | LinkKind::Together) && self.gap.is_some()
    }

    /// What is wrong with the two placements, at whatever times.
    #[inline]
    pub fn misplacement(&self, from: Placement, to: Placement) -> Option<LinkFault> {
        let is_same = from.technician.zip(to.technician).map(|(from, to)| from == to);
        if self.same_route && from.shift != to.shift {
            Some(LinkFault::Route)
        } else if !(self.days[0]..=self.days[1]).contains(&(to.day - from.day)) {
            Some(LinkFault::Day(to.day - from.day))
        } else {
            (self.same_technician.zip(is_same).is_some_and(|(wanted, is)| wanted != is))
                .then_some(LinkFault::Technician)
        }
    }

    /// Whether `task`, one of its ends, may have its `own` placement while the other end has `other`.
    #[inline]
    pub fn allows(&self, task: TaskId, own: Placement, other: Placement) -> bool {
        if task == self.to { self.misplacement(other, own) } else { self.misplacement(own, other) }.is_none()
    }

    /// When `task`, one of its ends, may start if it takes `work` and the other end is worked during `other`. These
    /// times, like all that cross routes, count from the plan's first midnight.
    #[inline]
    pub fn starts(&self, task: TaskId, work: Seconds, other: Span) -> Span {
        let Some(Gap { from, least, most }) = self.gap else { return Span::ALWAYS };
        if task == self.to {
            let origin = if from == GapFrom::End { other.end } else { other.start };
            Span { start: origin + least, end: most.map_or(Span::ALWAYS.end, |most| origin + most) }
        } else {
            let origin = if from == GapFrom::End { other.start - work } else { other.start };
            Span { start: most.map_or(Span::ALWAYS.start, |most| origin - most), end: origin - least }
        }
    }

    /// What is wrong with starting `to` at `start`, after `from` was worked during `earlier`.
    pub fn mistiming(&self, earlier: Span, start: Clock) -> Option<LinkFault> {
        let allowed = self.starts(self.to, Seconds::ZERO, earlier);
        if start < allowed.start {
            Some(LinkFault::TooSoon(allowed.start - start))
        } else {
            (start > allowed.end).then(|| LinkFault::TooLate(start - allowed.end))
        }
    }
}

impl LinkFault {
    /// In seconds; 0 for a fault that has no size.
    pub fn size(self) -> i64 {
        if let Self::TooSoon(by) | Self::TooLate(by) = self { by.0.into() } else { 0 }
    }
}
