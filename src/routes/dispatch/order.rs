//! The orders that a dispatcher gives, each of which is one undo step.

use super::{News, listed};
use crate::{
    plural::counted,
    routes::{Day, Plan, Problem, Status, TaskId, TechId},
    time::{Clock, in_words},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Unassign(Vec<TaskId>),
    /// Gives the technician as many as fit, and pins them there.
    HandOver(Vec<TaskId>, TechId),
    /// Pins each to the technician who has it, or lifts that pin.
    PinToTechnician(Vec<TaskId>, bool),
    /// Pins each to its planned start, or lifts that pin.
    PinToTime(Vec<TaskId>, bool),
    Lock(TechId, bool),
    ClearPins,
    Tidy(TechId),
    /// Widens the windows, shift or break that the route overruns, if that is all it takes.
    AllowTime(TechId),
    Swap(TechId, TechId),
    SetNow(Option<Clock>),
    Tell(News),
    AddTask,
    AddTechnician,
    DuplicateTask(TaskId),
    DuplicateTechnician(TechId),
    DeleteTasks(Vec<TaskId>),
    DeleteTechnician(TechId),
}

/// An order carried out.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outcome {
    pub day: Day,
    pub plan: Plan,
    /// What the user might not expect or see, as a sentence with no full stop.
    pub remark: Option<String>,
}

impl Day {
    /// A few ids, or how many tasks there are.
    pub fn named(&self, tasks: &[TaskId]) -> String {
        match tasks.len() {
            1..=3 => listed(tasks.iter().map(|&task| self.tasks[task].id.as_str())),
            many => counted(many, "task"),
        }
    }
}

impl Command {
    /// Its name in the Undo menu.
    pub fn label(&self, day: &Day) -> String {
        let name = |technician: &TechId| day.technicians[*technician].label();
        let id = |task: &TaskId| &day.tasks[*task].id;
        match self {
            Self::Unassign(tasks) => format!("Unassign {}", day.named(tasks)),
            Self::HandOver(tasks, technician) => format!("Move {} to {}", day.named(tasks), name(technician)),
            Self::PinToTechnician(tasks, true) | Self::PinToTime(tasks, true) => format!("Pin {}", day.named(tasks)),
            Self::PinToTechnician(tasks, false) | Self::PinToTime(tasks, false) => {
                format!("Unpin {}", day.named(tasks))
            }
            Self::Lock(technician, true) => format!("Lock {}'s route", name(technician)),
            Self::Lock(technician, false) => format!("Unlock {}'s route", name(technician)),
            Self::ClearPins => "Clear all pins".into(),
            Self::Tidy(technician) => format!("Tidy {}'s route", name(technician)),
            Self::AllowTime(technician) => format!("Allow {} more time", name(technician)),
            Self::Swap(one, other) => format!("Swap the days of {} and {}", name(one), name(other)),
            Self::SetNow(Some(now)) => format!("Set the clock to {now}"),
            Self::SetNow(None) => "Clear the clock".into(),
            Self::Tell(News::Done(task)) => format!("Mark {} done", id(task)),
            Self::Tell(News::Cancelled(task)) => format!("Cancel {}", id(task)),
            Self::Tell(News::Reopened(task)) => format!("Reopen {}", id(task)),
            Self::Tell(News::RunningLate(task, by)) if by.0 > 0 => format!("Mark {} {by} late", id(task)),
            Self::Tell(News::RunningLate(task, _)) => format!("Mark {} on time", id(task)),
            Self::Tell(News::OffFrom(technician, Some(time))) => format!("Mark {} off from {time}", name(technician)),
            Self::Tell(News::OffFrom(technician, None)) => format!("Give {} the whole shift", name(technician)),
            Self::AddTask => "Add a task".into(),
            Self::AddTechnician => "Add a technician".into(),
            Self::DuplicateTask(task) => format!("Duplicate {}", id(task)),
            Self::DuplicateTechnician(technician) => format!("Duplicate {}", name(technician)),
            Self::DeleteTasks(tasks) => format!("Delete {}", day.named(tasks)),
            Self::DeleteTechnician(technician) => format!("Delete {}", name(technician)),
        }
    }
}

impl Problem {
    /// The day and the plan after `order`. No order moves what has started or changes a locked route, but for news,
    /// deletions, and a swap, which takes the lock along. A new row comes last.
    pub fn carry_out(&self, plan: &Plan, order: &Command) -> Outcome {
        let mut outcome = Outcome { day: Day::clone(&self.day), plan: plan.clone(), remark: None };
        let Outcome { day, plan, remark } = &mut outcome;
        match *order {
            Command::Unassign(ref tasks) => {
                let (free, fixed): (Vec<TaskId>, Vec<TaskId>) = tasks.iter().partition(|&&task| !self.is_fixed(task));
                for task in free {
                    day.move_task(plan, task, None, false);
                }
                *remark = self.remark_on_staying(&fixed, "started or on a locked route");
            }
            Command::HandOver(ref tasks, technician) => *remark = self.hand_over(day, plan, tasks, technician),
            Command::PinToTechnician(ref tasks, is_on) => {
                let slots = plan.slots(day.tasks.len());
                for &task in tasks {
                    let pin = &mut day.tasks[task].pinned_to;
                    *pin = slots[task].map(|slot| slot.technician).or(*pin).filter(|_| is_on);
                }
            }
            Command::PinToTime(ref tasks, is_on) => {
                let review = self.review(plan);
                for &task in tasks {
                    let start = review.slots[task].map(|slot| review.routes[slot.technician].stops[slot.index].start);
                    let pin = &mut day.tasks[task].pinned_start;
                    *pin = pin.or(start.map(|start| start.min(Clock::LIMIT))).filter(|_| is_on);
                }
            }
            Command::Lock(technician, is_on) => day.set_locked(plan, technician, is_on),
            Command::ClearPins => day.clear_pins(),
            Command::Tidy(technician) => *remark = Some(self.tidy(plan, technician)),
            Command::AllowTime(technician) => {
                if let Some((eased, _)) = self.allowing(plan, technician) {
                    *day = eased;
                }
            }
            Command::Swap(one, other) if one != other => day.swap_days(plan, one, other),
            Command::Swap(..) => {}
            Command::SetNow(now) => *day = self.day_at(plan, now),
            Command::Tell(news) => {
                let (told, replanned) = self.after(plan, news);
                *remark = remark_on_news(news, plan, &told, &replanned);
                (*day, *plan) = (told, replanned);
            }
            Command::AddTask => _ = day.add_task(day.blank_task()),
            Command::AddTechnician => _ = day.add_technician(plan, day.blank_technician()),
            Command::DuplicateTask(task) => _ = day.duplicate_task(task),
            Command::DuplicateTechnician(technician) => _ = day.duplicate_technician(plan, technician),
            Command::DeleteTasks(ref tasks) => {
                self.day
                    .task_ids()
                    .rev()
                    .filter(|task| tasks.contains(task))
                    .for_each(|task| day.remove_task(plan, task));
            }
            Command::DeleteTechnician(technician) => day.remove_technician(plan, technician),
        }
        outcome
    }

    /// Whether the task has started or is on a locked route.
    pub fn is_fixed(&self, task: TaskId) -> bool {
        let row = &self.day.tasks[task];
        row.started.is_some() || (row.status == Status::Open && !self.jobs[task].is_free)
    }

    fn remark_on_staying(&self, tasks: &[TaskId], why: &str) -> Option<String> {
        let verb = if tasks.len() == 1 { "stays" } else { "stay" };
        (!tasks.is_empty()).then(|| format!("{} {verb} put: {why}", self.day.named(tasks)))
    }

    fn hand_over(&self, day: &mut Day, plan: &mut Plan, tasks: &[TaskId], technician: TechId) -> Option<String> {
        *plan = self.handed_over(plan, tasks, technician);
        let (taken, left): (Vec<TaskId>, Vec<TaskId>) =
            tasks.iter().partition(|task| plan.routes[technician].contains(task));
        for task in taken {
            day.tasks[task].pinned_to = Some(technician);
        }
        let whom = if left.len() == 1 { "it" } else { "them" };
        self.remark_on_staying(&left, &format!("{} cannot take {whom}", day.technicians[technician].label()))
    }

    fn tidy(&self, plan: &mut Plan, technician: TechId) -> String {
        let name = self.day.technicians[technician].label();
        let Some(tidy) = self.tidied(plan, technician) else {
            return format!("No order of {name}'s tasks was found that keeps the rules");
        };
        if tidy == *plan {
            return format!("No better order of {name}'s tasks was found");
        }
        let [before, after] = [&*plan, &tidy].map(|plan| self.time(technician, &plan.routes[technician]));
        *plan = tidy;
        let (travel, back) = (in_words(after.totals.travel), after.back().rounded());
        let (was_travel, was_back) = (in_words(before.totals.travel), before.back().rounded());
        format!("{name} now travels {travel} (was {was_travel}) and finishes at {back} (was {was_back})")
    }
}

fn remark_on_news(news: News, before: &Plan, day: &Day, plan: &Plan) -> Option<String> {
    match news {
        News::Done(task) if before.slot_of(task).is_some() && plan.slot_of(task).is_none() => {
            Some(format!("Nobody had set out for {} yet, so it leaves the plan", day.tasks[task].id))
        }
        News::OffFrom(technician, Some(_)) => {
            let is_held = |&task: &TaskId| day.tasks[task].pinned_to.is_some() && day.tasks[task].started.is_none();
            let pinned: Vec<_> = plan.routes[technician].iter().copied().filter(is_held).collect();
            let name = day.technicians[technician].label();
            (!pinned.is_empty()).then(|| format!("A re-plan leaves {} with {name} until unpinned", day.named(&pinned)))
        }
        _ => None,
    }
}
