//! A rule of the day, eased a little.

use jiff::civil::Date;

use crate::{
    routes::{Day, Problem, ShiftId, TaskDates, TaskId, Violation, ViolationKind, date_in_words, rules::Limit},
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
    StayLonger(ShiftId, Seconds),
    StartEarlier(ShiftId, Seconds),
    BreakLater(ShiftId, Seconds),
    BreakEarlier(ShiftId, Seconds),
    Raise(ShiftId, Limit, i64),
    /// Lets the task be done on this date, in place of its own.
    AllowDate(TaskId, Date),
    /// Raises the task's `max_gap`, or lowers its `min_gap`.
    LongerGap(TaskId, Seconds),
    ShorterGap(TaskId, Seconds),
    Unlock(ShiftId),
    Unpin(TaskId),
    Allow(TaskId, ShiftId),
    /// Drops the task's need for the skill at this position in its list.
    WaiveSkill(TaskId, usize),
}

impl Relaxation {
    /// What would mend `violation`, if more time would.
    pub(super) fn mending(problem: &Problem, violation: &Violation) -> Option<Self> {
        let whole_minutes = |by: Seconds| Seconds::from_minutes((by.0 + 59) / 60);
        match violation.kind {
            ViolationKind::Late { by, closes } => {
                let task = violation.task?;
                let ends = |end: Clock| end == closes || end + Seconds::DAY == closes;
                let window = problem.day.tasks[task].windows.iter().position(|window| ends(window.end))?;
                Some(Self::CloseLater { task, window, by: whole_minutes(by) })
            }
            ViolationKind::Overtime { by } => Some(Self::StayLonger(violation.shift?, whole_minutes(by))),
            ViolationKind::LateBreak { by } => Some(Self::BreakLater(violation.shift?, whole_minutes(by))),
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

    /// What is eased for a task is eased for all its parts.
    pub(super) fn apply(self, day: &mut Day) {
        let for_part = |task: TaskId| match self {
            Self::CloseLater { window, by, .. } => Self::CloseLater { task, window, by },
            Self::OpenEarlier { window, by, .. } => Self::OpenEarlier { task, window, by },
            Self::AllowDate(_, date) => Self::AllowDate(task, date),
            Self::LongerGap(_, by) => Self::LongerGap(task, by),
            Self::ShorterGap(_, by) => Self::ShorterGap(task, by),
            Self::Allow(_, shift) => Self::Allow(task, shift),
            Self::WaiveSkill(_, at) => Self::WaiveSkill(task, at),
            _ => self,
        };
        match self {
            Self::CloseLater { task, .. }
            | Self::OpenEarlier { task, .. }
            | Self::AllowDate(task, _)
            | Self::LongerGap(task, _)
            | Self::ShorterGap(task, _)
            | Self::Allow(task, _)
            | Self::WaiveSkill(task, _) => {
                day.parts(task).for_each(|part| for_part(part).apply_alone(day));
            }
            _ => self.apply_alone(day),
        }
    }

    fn apply_alone(self, day: &mut Day) {
        let adjust = |time: &mut Clock, by: Seconds| *time = (*time + by).clamp(Clock::MIDNIGHT, Clock::LIMIT);
        match self {
            Self::CloseLater { task, window, by } => adjust(&mut day.tasks[task].windows[window].end, by),
            Self::OpenEarlier { task, window, by } => adjust(&mut day.tasks[task].windows[window].start, -by),
            Self::StayLonger(shift, by) => adjust(&mut day.worker_mut(shift).shift.end, by),
            Self::StartEarlier(shift, by) => adjust(&mut day.worker_mut(shift).shift.start, -by),
            Self::BreakLater(shift, by) => {
                day.worker_mut(shift).breaks.iter_mut().for_each(|rule| adjust(&mut rule.window.end, by));
            }
            Self::BreakEarlier(shift, by) => {
                day.worker_mut(shift).breaks.iter_mut().for_each(|rule| adjust(&mut rule.window.start, -by));
            }
            Self::Raise(shift, limit, by) => {
                let load = limit.load_in(day);
                if let Some(most) = limit.most(day, shift, &load) {
                    limit.set_most(day, shift, &load, most + by);
                }
            }
            Self::AllowDate(task, date) => {
                let dates = &mut day.tasks[task].dates;
                let (earliest, due) =
                    (dates.earliest.map(|first| first.min(date)), dates.due.map(|last| last.max(date)));
                *dates = TaskDates { date: dates.date.and(Some(date)), earliest, due, days: dates.days.with(date) };
            }
            Self::LongerGap(task, by) => day.tasks[task].links.max_gap.iter_mut().for_each(|most| *most += by),
            Self::ShorterGap(task, by) => {
                let least = &mut day.tasks[task].links.min_gap;
                *least = (*least - by).max(Seconds::ZERO);
            }
            Self::Unlock(shift) => day.state_mut(shift).locked = None,
            Self::Unpin(task) => day.tasks[task].unpin(),
            Self::Allow(task, shift) => {
                let technician = day.technician_of(shift);
                if let Some(allowed) = day.tasks[task].allowed.as_mut().filter(|all| !all.contains(&technician)) {
                    *allowed = allowed.iter().copied().chain([technician]).collect();
                }
            }
            Self::WaiveSkill(task, at) => drop(day.tasks[task].skills.remove(at)),
        }
    }

    /// A clause about the day before the change. The window of `subject` needs no name.
    pub(super) fn describe(self, day: &Day, subject: Option<TaskId>) -> String {
        let name = |shift: ShiftId| day.worker(shift).label();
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
            Self::StayLonger(shift, by) => format!("{} stays {by} longer", name(shift)),
            Self::StartEarlier(shift, by) => format!("{} starts {by} earlier", name(shift)),
            Self::BreakLater(shift, by) => format!("{}'s break may be {by} later", name(shift)),
            Self::BreakEarlier(shift, by) => format!("{}'s break may be {by} earlier", name(shift)),
            Self::Raise(shift, limit, by) => {
                format!("Raise {}'s {} by {}", name(shift), limit.noun(), limit.step(by, &limit.load_in(day)).1)
            }
            Self::AllowDate(_, date) => format!("Let it be done on {}", date_in_words(date)),
            Self::LongerGap(_, by) => format!("Let it follow up to {by} later"),
            Self::ShorterGap(_, by) => format!("Let it follow {by} sooner"),
            Self::Unlock(shift) => format!("Unlock {}'s route", name(shift)),
            Self::Unpin(task) => format!("Unpin {}", day.tasks[task].id),
            Self::Allow(_, shift) => format!("Allow {} to do it", name(shift)),
            Self::WaiveSkill(task, at) => format!("Do without {}", day.tasks[task].skills[at]),
        }
    }
}
