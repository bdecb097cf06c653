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
