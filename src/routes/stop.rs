//! The parts of a timed route.

use super::{day::TaskId, rules::NEVER};
use crate::time::{Clock, Seconds, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stop {
    pub task: TaskId,
    /// When the technician leaves the place before.
    pub leave: Clock,
    pub arrival: Clock,
    pub start: Clock,
    pub end: Clock,
    /// From arrival to start, less any break taken in between.
    pub wait: Seconds,
    /// The first part of the work, at a new place.
    pub setup: Seconds,
    /// By how much it misses its window.
    pub late: Seconds,
    /// Whether none of its preferred technicians does it.
    pub is_stranger: bool,
}

/// A drive to a task where the technician waited, and from which they were sent elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Diversion {
    pub to: TaskId,
    pub drive: Span,
    /// The stop that it comes before; the number of stops if it follows the last.
    pub before: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TakenBreak {
    pub span: Span,
    /// The stop that it comes before; the number of stops if it follows the last.
    pub before: usize,
}

impl Stop {
    /// Where the clock of a wildly overfull hand-made route stops, so that it cannot overflow.
    pub(super) const LATEST: Clock = Clock(NEVER.0 / 2);

    pub fn travel(&self) -> Seconds {
        self.arrival - self.leave
    }
}
