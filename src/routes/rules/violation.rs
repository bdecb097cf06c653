//! A broken rule.

use super::limit::Limit;
use crate::{
    routes::{
        day::{ShiftId, TaskId},
        links::{Link, LinkFault},
    },
    time::{Clock, Seconds},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Violation {
    /// Whose route breaks it; `None` for a task that is on no route.
    pub shift: Option<ShiftId>,
    /// The stop to mark, where the violation has one.
    pub task: Option<TaskId>,
    pub kind: ViolationKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ViolationKind {
    /// The task is in the plan more than once.
    Twice,
    /// The technician lacks the task's skill at this position in its list.
    Skill(usize),
    NotAllowed,
    /// The task's dates do not allow the shift's.
    WrongDay,
    Link {
        link: Link,
        fault: LinkFault,
    },
    /// The task is cancelled, or was done outside the plan.
    NotOpen,
    /// By more than it may be.
    Late {
        by: Seconds,
        closes: Clock,
    },
    /// A time pin puts the task outside its windows.
    PinOutsideWindows,
    MissedPin {
        by: Seconds,
    },
    PinnedElsewhere,
    PinnedToOtherDay,
    PinnedUnserved,
    /// There is no way to the task or, with no task, to the end base.
    Unreachable,
    /// Past the overtime that is allowed.
    Overtime {
        by: Seconds,
    },
    LateBreak {
        by: Seconds,
    },
    OverLimit {
        limit: Limit,
        by: i64,
    },
    LockChanged,
    PastChanged,
}

impl ViolationKind {
    /// By how much the rule is broken, in seconds or what stands for them; 0 for a rule that is simply kept or not.
    pub fn size(self) -> i64 {
        match self {
            Self::Late { by, .. } | Self::MissedPin { by } | Self::Overtime { by } | Self::LateBreak { by } => {
                by.0.into()
            }
            Self::OverLimit { limit, by } => limit.as_seconds(by),
            Self::Link { fault, .. } => fault.size(),
            _ => 0,
        }
    }
}

impl Violation {
    /// Whether `earlier` is this same violation, at least as large.
    fn is_covered_by(&self, earlier: &Self) -> bool {
        let same_rule = match (self.kind, earlier.kind) {
            (ViolationKind::Skill(skill), ViolationKind::Skill(other)) => skill == other,
            (ViolationKind::OverLimit { limit, by }, ViolationKind::OverLimit { limit: other, by: before }) => {
                limit == other && by <= before
            }
            // A link is the same one in whichever routes its ends are.
            (ViolationKind::Link { link, fault }, ViolationKind::Link { link: other, fault: before }) => {
                let is_alike = std::mem::discriminant(&fault) == std::mem::discriminant(&before);
                return (link.from, link.to) == (other.from, other.to) && is_alike && fault.size() <= before.size();
            }
            (kind, other) => std::mem::discriminant(&kind) == std::mem::discriminant(&other),
        };
        same_rule && (self.shift, self.task) == (earlier.shift, earlier.task) && self.kind.size() <= earlier.kind.size()
    }

    /// Whether this violation was there before, at least as large.
    pub fn is_among(&self, earlier: &[Self]) -> bool {
        earlier.iter().any(|old| self.is_covered_by(old))
    }
}
