//! A rule of the day, eased a little.

use crate::{
    routes::{Day, Problem, TaskId, TechId, Violation, ViolationKind},
    time::{Clock, Seconds},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relaxation {
    /// `window` is a position in the task's own list.
    CloseLater {
        task: TaskId,
        window: usize,
        by: Seconds,
    },
    OpenEarlier {
        task: TaskId,
        window: usize,
        by: Seconds,
    },
    StayLonger(TechId, Seconds),
    StartEarlier(TechId, Seconds),
    BreakLater(TechId, Seconds),
    BreakEarlier(TechId, Seconds),
    OneMoreTask(TechId),
    Unlock(TechId),
    Unpin(TaskId),
    Allow(TaskId, TechId),
    /// Drops the task's need for the skill at this position in its list.
    WaiveSkill(TaskId, usize),
}

impl Relaxation {
    /// What would mend `breach`, if more time would.
    pub(super) fn mending(problem: &Problem, violation: &Violation) -> Option<Self> {
        let whole_minutes = |by: Seconds| Seconds::from_minutes((by.0 + 59) / 60);
        match violation.fault {
            ViolationKind::Late { by, closes } => {
                let task = violation.task?;
                let ends = |end: Clock| end == closes || end + Seconds::DAY == closes;
                let window = problem.day.tasks[task].windows.iter().position(|window| ends(window.end))?;
                Some(Self::CloseLater { task, window, by: whole_minutes(by) })
            }
            ViolationKind::Overtime { by } => Some(Self::StayLonger(violation.technician?, whole_minutes(by))),
            ViolationKind::LateBreak { by } => Some(Self::BreakLater(violation.technician?, whole_minutes(by))),
            _ => None,
        }
    }

    /// How much time it gives; `None` if it is not a matter of time.
    pub(super) fn time(self) -> Option<Seconds> {
        match self {
            Self::CloseLater { by, .. }
            | Self::OpenEarlier { by, .. }
            | Self::StayLonger(_, by)
            | Self::StartEarlier(_, by)
            | Self::BreakLater(_, by)
            | Self::BreakEarlier(_, by) => Some(by),
            _ => None,
        }
    }

    pub(super) fn apply(self, day: &mut Day) {
        let shift = |time: &mut Clock, by: Seconds| *time = (*time + by).clamp(Clock::MIDNIGHT, Clock::LIMIT);
        match self {
            Self::CloseLater { task, window, by } => shift(&mut day.tasks[task].windows[window].end, by),
            Self::OpenEarlier { task, window, by } => shift(&mut day.tasks[task].windows[window].start, -by),
            Self::StayLonger(technician, by) => shift(&mut day.technicians[technician].shift.end, by),
            Self::StartEarlier(technician, by) => shift(&mut day.technicians[technician].shift.start, -by),
            Self::BreakLater(technician, by) => {
                day.technicians[technician].pause.iter_mut().for_each(|pause| shift(&mut pause.window.end, by));
            }
            Self::BreakEarlier(technician, by) => {
                day.technicians[technician].pause.iter_mut().for_each(|pause| shift(&mut pause.window.start, -by));
            }
            Self::OneMoreTask(technician) => {
                day.technicians[technician].max_tasks.iter_mut().for_each(|most| *most = most.saturating_add(1));
            }
            Self::Unlock(technician) => day.technicians[technician].locked = None,
            Self::Unpin(task) => day.tasks[task].unpin(),
            Self::Allow(task, technician) => {
                if let Some(allowed) = day.tasks[task].allowed.as_mut().filter(|all| !all.contains(&technician)) {
                    *allowed = allowed.iter().copied().chain([technician]).collect();
                }
            }
            Self::WaiveSkill(task, at) => drop(day.tasks[task].skills.remove(at)),
        }
    }

    /// A clause about the day before the change. The window of `subject` needs no name.
    pub(super) fn describe(self, day: &Day, subject: Option<TaskId>) -> String {
        let name = |technician: TechId| day.technicians[technician].label();
        let whose =
            |task: TaskId| if Some(task) == subject { "the".to_owned() } else { format!("{}'s", day.tasks[task].id) };
        match self {
            Self::CloseLater { task, window, by } => {
                format!("Widen {} window by {by}, to {}", whose(task), day.tasks[task].windows[window].end + by)
            }
            Self::OpenEarlier { task, window, by } => {
                let opens = (day.tasks[task].windows[window].start - by).max(Clock::MIDNIGHT);
                format!("Open {} window {by} earlier, at {opens}", whose(task))
            }
            Self::StayLonger(technician, by) => format!("{} stays {by} longer", name(technician)),
            Self::StartEarlier(technician, by) => format!("{} starts {by} earlier", name(technician)),
            Self::BreakLater(technician, by) => format!("{}'s break may be {by} later", name(technician)),
            Self::BreakEarlier(technician, by) => format!("{}'s break may be {by} earlier", name(technician)),
            Self::OneMoreTask(technician) => format!("Raise {}'s task limit by one", name(technician)),
            Self::Unlock(technician) => format!("Unlock {}'s route", name(technician)),
            Self::Unpin(task) => format!("Unpin {}", day.tasks[task].id),
            Self::Allow(_, technician) => format!("Allow {} to do it", name(technician)),
            Self::WaiveSkill(task, at) => format!("Do without {}", day.tasks[task].skills[at]),
        }
    }
}
