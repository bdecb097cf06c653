//! A broken rule, and how to say it.

use super::{Problem, Status, TaskId, TechId, WindowRule};
use crate::{
    solve::Phrasing,
    time::{Clock, Seconds},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Violation {
    /// Whose route breaks it; `None` for a task that is on no route.
    pub technician: Option<TechId>,
    /// The stop to mark, where the violation has one.
    pub task: Option<TaskId>,
    pub fault: ViolationKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ViolationKind {
    /// The task is in the plan more than once.
    Twice,
    /// The technician lacks the task's skill at this position in its list.
    Skill(usize),
    NotAllowed,
    /// The task is cancelled, or was done outside the plan.
    NotOpen,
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
    PinnedUnserved,
    /// There is no way to the task or, with no task, to the end base.
    Unreachable,
    Overtime {
        by: Seconds,
    },
    LateBreak {
        by: Seconds,
    },
    TooMany {
        by: usize,
    },
    LockChanged,
    PastChanged,
}

impl ViolationKind {
    /// By how much the rule is broken, in seconds or tasks; 0 for a rule that is simply kept or not.
    pub fn size(self) -> i64 {
        match self {
            Self::Late { by, .. } | Self::MissedPin { by } | Self::Overtime { by } | Self::LateBreak { by } => {
                by.0.into()
            }
            Self::TooMany { by } => by as i64,
            _ => 0,
        }
    }
}

impl Violation {
    /// Whether `earlier` is this same violation, at least as large.
    pub fn is_covered_by(&self, earlier: &Self) -> bool {
        let same_rule = match (self.fault, earlier.fault) {
            (ViolationKind::Skill(skill), ViolationKind::Skill(other)) => skill == other,
            (fault, other) => std::mem::discriminant(&fault) == std::mem::discriminant(&other),
        };
        same_rule
            && (self.technician, self.task) == (earlier.technician, earlier.task)
            && self.fault.size() <= earlier.fault.size()
    }

    /// A plain sentence with no full stop, such as "T9 would end 14 min after its window closes at 11:00".
    pub fn describe(&self, problem: &Problem, phrasing: Phrasing) -> String {
        let day = &problem.day;
        let verb = |is: &str, would: &str| phrasing.verb(is, would);
        let (technician, task) = (self.technician.map(|id| &day.technicians[id]), self.task.map(|id| &day.tasks[id]));
        let who = technician.map_or("nobody", |technician| technician.label());
        let what = task.map_or("the end base", |task| &task.id);
        let pin = self.task.and_then(|task| problem.jobs[task].pinned_start).unwrap_or_default();
        let pinned_to = task.and_then(|task| task.pinned_to).map(|id| day.technicians[id].label());
        match self.fault {
            ViolationKind::Twice => format!("{what} {} in the plan more than once", verb("is", "be")),
            ViolationKind::Skill(at) => {
                let skill = task.and_then(|task| task.skills.get(at));
                let needed = skill.map(ToString::to_string).unwrap_or_default();
                match skill.zip(technician).and_then(|(skill, technician)| technician.level_of(&skill.name)) {
                    Some(level) => format!("{what} needs {needed}, and {who} has level {level}"),
                    None => format!("{what} needs {needed}, which {who} lacks"),
                }
            }
            ViolationKind::NotAllowed => format!("{who} is not among the technicians allowed for {what}"),
            ViolationKind::NotOpen if task.is_some_and(|task| task.status == Status::Done) => {
                format!("{what} is already done")
            }
            ViolationKind::NotOpen => format!("{what} is cancelled"),
            ViolationKind::Late { by, closes } => {
                let ends = match day.settings.window_rule {
                    WindowRule::Finish => verb("ends", "end"),
                    WindowRule::Start => verb("starts", "start"),
                };
                format!("{what} {ends} {by} after its window closes at {closes}")
            }
            ViolationKind::PinOutsideWindows => format!("{what} is pinned to {pin}, which is outside its window"),
            ViolationKind::MissedPin { by } => {
                format!("{what} {} {by} after its pinned time, {pin}", verb("starts", "start"))
            }
            ViolationKind::PinnedElsewhere => {
                format!("{what} is pinned to {}, not to {who}", pinned_to.unwrap_or_default())
            }
            ViolationKind::PinnedUnserved => {
                let time = task.and_then(|task| task.pinned_start).map(|_| pin.to_string());
                let pins: Vec<&str> = [pinned_to, time.as_deref()].into_iter().flatten().collect();
                format!("{what} is pinned to {} but {} unassigned", pins.join(" at "), verb("is", "be"))
            }
            ViolationKind::Unreachable if technician.is_some_and(|technician| !day.is_placed(&technician.base)) => {
                format!("{who}'s base has no place")
            }
            ViolationKind::Unreachable if task.is_some_and(|task| !day.is_placed(&task.place)) => {
                format!("{what} has no place")
            }
            ViolationKind::Unreachable => format!("{who} {} no way to reach {what}", verb("has", "have")),
            ViolationKind::Overtime { by } => {
                let end = self.technician.map(|id| problem.crews[id].shift.end).unwrap_or_default();
                format!("{who} {} {by} after the shift ends at {end}", verb("finishes", "finish"))
            }
            ViolationKind::LateBreak { by } => format!("{who}'s break {} {by} too late", verb("ends", "end")),
            ViolationKind::TooMany { by } => {
                let most = technician.and_then(|technician| technician.max_tasks).unwrap_or_default();
                let tasks = if by == 1 { "task" } else { "tasks" };
                format!("{who} {} {by} {tasks} more than the limit of {most}", verb("has", "have"))
            }
            ViolationKind::LockChanged => format!("{who}'s route is locked but {}", verb("has changed", "change")),
            ViolationKind::PastChanged => format!("what {who} has already started {}", verb("has changed", "change")),
        }
    }
}
