//! The commands that a dispatcher gives, each of which is one undo step.

use jiff::civil::Date;

use super::{News, listed};
use crate::{
    plural::counted,
    routes::{Day, Plan, Problem, ShiftId, Status, TaskId, TechId, date_in_words},
    time::{Clock, in_words},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Unassign(Vec<TaskId>),
    /// Gives the technician as many as fit, and pins them there.
    HandOver(Vec<TaskId>, ShiftId),
    /// Pins each to the technician who has it, or lifts that pin.
    PinToTechnician(Vec<TaskId>, bool),
    /// Pins each to its planned start, or lifts that pin.
    PinToTime(Vec<TaskId>, bool),
    Lock(ShiftId, bool),
    ClearPins,
    Tidy(ShiftId),
    /// Widens the windows, shift or break that the route overruns, if that is all it takes.
    AllowTime(ShiftId),
    Swap(ShiftId, ShiftId),
    SetNow(Option<Clock>),
    SetNowOn(Date, Clock),
    /// Locks or unlocks every route of one of the plan's days.
    LockDay(usize, bool),
    /// Closes the plan's first day, on which every stop was made but for `undone`. If it `extends`, the plan gains a day.
    CloseDay {
        undone: Vec<TaskId>,
        extends: bool,
    },
    DayOff(TechId, Date, bool),
    DoTogether(Vec<TaskId>),
    DoInOrder(Vec<TaskId>),
    Unlink(Vec<TaskId>),
    Tell(News),
    AddTask,
    AddTechnician,
    DuplicateTask(TaskId),
    DuplicateTechnician(TechId),
    DeleteTasks(Vec<TaskId>),
    /// Someone who has set out stays on record, and is off from now.
    DeleteTechnician(TechId),
}

/// A command carried out.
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
        let name = |shift: &ShiftId| day.worker(*shift).label();
        let id = |task: &TaskId| &day.tasks[*task].id;
        match self {
            Self::Unassign(tasks) => format!("Unassign {}", day.named(tasks)),
            Self::HandOver(tasks, shift) => format!("Move {} to {}", day.named(tasks), name(shift)),
            Self::PinToTechnician(tasks, true) | Self::PinToTime(tasks, true) => format!("Pin {}", day.named(tasks)),
            Self::PinToTechnician(tasks, false) | Self::PinToTime(tasks, false) => {
                format!("Unpin {}", day.named(tasks))
            }
            Self::Lock(shift, true) => format!("Lock {}'s route", name(shift)),
            Self::Lock(shift, false) => format!("Unlock {}'s route", name(shift)),
            Self::ClearPins => "Clear all pins".into(),
            Self::Tidy(shift) => format!("Tidy {}'s route", name(shift)),
            Self::AllowTime(shift) => format!("Allow {} more time", name(shift)),
            Self::Swap(one, other) => format!("Swap the days of {} and {}", name(one), name(other)),
            Self::SetNow(Some(now)) => format!("Set the clock to {now}"),
            Self::SetNowOn(date, now) => format!("Set the clock to {now} on {}", date_in_words(*date)),
            Self::LockDay(number, true) => format!("Lock {}", day.day_in_words(*number)),
            Self::LockDay(number, false) => format!("Unlock {}", day.day_in_words(*number)),
            Self::CloseDay { .. } => format!("Close {}", day.day_in_words(0)),
            Self::DayOff(technician, date, is_off) => {
                let (name, date) = (day.technicians[*technician].label(), date_in_words(*date));
                if *is_off { format!("Give {name} {date} off") } else { format!("Let {name} work on {date}") }
            }
            Self::DoTogether(tasks) => format!("Do {} together", day.named(tasks)),
            Self::DoInOrder(tasks) => format!("Do {} in order", day.named(tasks)),
            Self::Unlink(tasks) => format!("Unlink {}", day.named(tasks)),
            Self::SetNow(None) => "Clear the clock".into(),
            Self::Tell(News::Done(task)) => format!("Mark {} done", id(task)),
            Self::Tell(News::Cancelled(task)) => format!("Cancel {}", id(task)),
            Self::Tell(News::Reopened(task)) => format!("Reopen {}", id(task)),
            Self::Tell(News::RunningLate(task, by)) if by.0 > 0 => format!("Mark {} {by} late", id(task)),
            Self::Tell(News::RunningLate(task, _)) => format!("Mark {} on time", id(task)),
            Self::Tell(News::NotHome(task, _)) => format!("Mark {} not home", id(task)),
            Self::Tell(News::NotStarted(task) | News::StartedBy(task, ..)) => {
                format!("Correct the record of {}", id(task))
            }
            Self::Tell(News::OffFrom(shift, Some(time))) => format!("Mark {} off from {time}", name(shift)),
            Self::Tell(News::OffFrom(shift, None)) => format!("Give {} the whole shift", name(shift)),
            Self::AddTask => "Add a task".into(),
            Self::AddTechnician => "Add a technician".into(),
            Self::DuplicateTask(task) => format!("Duplicate {}", id(task)),
            Self::DuplicateTechnician(technician) => format!("Duplicate {}", day.technicians[*technician].label()),
            Self::DeleteTasks(tasks) => format!("Delete {}", day.named(tasks)),
            Self::DeleteTechnician(technician) => format!("Delete {}", day.technicians[*technician].label()),
        }
    }
}

impl Problem {
    /// The day and the plan after `command`. No command moves what has started or changes a locked route, but for news,
    /// deletions, and a swap, which takes the lock along. A new row comes last.
    pub fn carry_out(&self, plan: &Plan, command: &Command) -> Outcome {
        let mut outcome = Outcome { day: Day::clone(&self.day), plan: plan.clone(), remark: None };
        let Outcome { day, plan, remark } = &mut outcome;
        match *command {
            Command::Unassign(ref tasks) => {
                let (free, fixed): (Vec<TaskId>, Vec<TaskId>) = tasks.iter().partition(|&&task| !self.is_fixed(task));
                let mut others: Vec<_> = free.iter().flat_map(|&task| self.links.dependants(task)).collect();
                others.retain(|&task| !free.contains(&task) && !self.is_fixed(task) && plan.slot_of(task).is_some());
                free.iter().chain(&others).for_each(|&task| day.move_task(plan, task, None, false));
                others.retain(|&task| {
                    !self.jobs[task].is_extra_member && free.iter().all(|&it| !day.crew(it).any(|it| it == task))
                });
                *remark = self
                    .remark_on_staying(&fixed, "started or on a locked route")
                    .or((!others.is_empty()).then(|| format!("Linked, and so unassigned too: {}", day.named(&others))));
            }
            Command::HandOver(ref tasks, shift) => *remark = self.hand_over(day, plan, tasks, shift),
            Command::PinToTechnician(ref tasks, is_on) => {
                let slots = plan.slots(day.tasks.len());
                for &task in tasks {
                    match slots[task] {
                        Some(slot) if is_on => day.follow_with_pins(task, slot.shift, true),
                        None if is_on => {}
                        _ => {
                            let row = &mut day.tasks[task];
                            (row.pinned_to, row.pinned_date) =
                                (None, row.pinned_date.filter(|_| row.pinned_start.is_some()));
                        }
                    }
                }
            }
            Command::PinToTime(ref tasks, is_on) => {
                let review = self.review(plan);
                for &task in tasks {
                    let start = review.slots[task].map(|slot| review.routes[slot.shift].stops[slot.index].start);
                    let date =
                        review.slots[task].and_then(|slot| day.date_of(slot.shift)).filter(|_| day.has_several_days());
                    let row = &mut day.tasks[task];
                    row.pinned_start =
                        row.pinned_start.or(start.map(|start| start.min(Clock::LIMIT))).filter(|_| is_on);
                    row.pinned_date =
                        row.pinned_date.or(date.filter(|_| is_on)).filter(|_| is_on || row.pinned_to.is_some());
                }
            }
            Command::Lock(shift, is_on) => day.set_locked(plan, shift, is_on),
            Command::ClearPins => day.clear_pins(),
            Command::Tidy(shift) => *remark = Some(self.tidy(plan, shift)),
            Command::AllowTime(shift) => {
                if let Some((eased, _)) = self.allowing(plan, shift) {
                    *day = eased;
                }
            }
            Command::Swap(one, other) if one != other => day.swap_days(plan, one, other),
            Command::Swap(..) => {}
            Command::SetNow(now) => *day = self.day_at(plan, now),
            Command::SetNowOn(date, now) => *day = self.day_on(plan, Some(date), Some(now)),
            Command::LockDay(number, is_on) => {
                day.shifts_on(number).for_each(|shift| day.set_locked(plan, shift, is_on));
            }
            Command::CloseDay { ref undone, extends } => *remark = Some(self.close_day(day, plan, undone, extends)),
            Command::DayOff(technician, date, is_off) => {
                day.lay_out_after(plan, |day| day.set_day_off(technician, date, is_off));
            }
            Command::DoTogether(ref tasks) => day.do_together(tasks),
            Command::DoInOrder(ref tasks) => day.do_in_order(tasks),
            Command::Unlink(ref tasks) => day.unlink(tasks),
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
                let mended = day.remove_tasks(plan, &tasks.iter().copied().collect());
                *remark = (!mended.is_empty()).then(|| mended.join(". "));
            }
            Command::DeleteTechnician(technician) => *remark = self.delete_technician(day, plan, technician),
        }
        day.lay_out(plan);
        outcome
    }

    /// Someone who has set out stays on record, and is off from now to the plan's end.
    fn delete_technician(&self, day: &mut Day, plan: &mut Plan, technician: TechId) -> Option<String> {
        let shifts = self.day.shifts_of(technician);
        let Some(last) = shifts.clone().filter(|&shift| self.shifts[shift].start.left.is_some()).last() else {
            day.remove_technician(plan, technician);
            return None;
        };
        (*day, *plan) = self.after(plan, self.off_at_once(last));
        let later =
            shifts.filter_map(|shift| self.day.date_of(shift)).filter(|&date| Some(date) > self.day.date_of(last));
        day.lay_out_after(plan, |day| later.for_each(|date| day.set_day_off(technician, date, true)));
        let name = self.day.worker(last).label();
        Some(format!("{name}'s work so far is on record, so {name} stays, off from now"))
    }

    /// The news that someone is off from now, or for the whole shift where the clock is not set.
    pub fn off_at_once(&self, shift: ShiftId) -> News {
        News::OffFrom(shift, Some(self.day.now_in(shift).unwrap_or(self.shifts[shift].hours.start)))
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

    fn hand_over(&self, day: &mut Day, plan: &mut Plan, tasks: &[TaskId], shift: ShiftId) -> Option<String> {
        *plan = self.handed_over(plan, tasks, shift);
        let (taken, left): (Vec<TaskId>, Vec<TaskId>) =
            tasks.iter().partition(|task| plan.routes[shift].contains(task));
        for task in taken {
            day.follow_with_pins(task, shift, true);
        }
        let whom = if left.len() == 1 { "it" } else { "them" };
        self.remark_on_staying(&left, &format!("{} cannot take {whom}", day.worker(shift).label()))
    }

    fn tidy(&self, plan: &mut Plan, shift: ShiftId) -> String {
        let name = self.day.worker(shift).label();
        let Some(tidy) = self.tidied(plan, shift) else {
            return format!("No order of {name}'s tasks was found that keeps the rules");
        };
        if tidy == *plan {
            return format!("No better order of {name}'s tasks was found");
        }
        let [before, after] = [&*plan, &tidy].map(|plan| self.schedule(shift, &plan.routes[shift]));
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
        News::OffFrom(shift, Some(_)) => {
            let released = before.routes[shift].get(plan.routes[shift].len()..).filter(|tasks| !tasks.is_empty())?;
            Some(format!("Released from {}: {}", day.worker(shift).label(), day.named(released)))
        }
        News::Cancelled(task) => {
            let has_left =
                |&other: &TaskId| day.first_part(other) != day.first_part(task) && day.tasks[other].part == 0;
            let slots = plan.slots(day.tasks.len());
            let left: Vec<_> =
                before.stops().map(|(_, task)| task).filter(|&it| slots[it].is_none()).filter(has_left).collect();
            (!left.is_empty()).then(|| format!("Linked, and so unassigned too: {}", day.named(&left)))
        }
        News::NotHome(task, None) if day.has_several_days() => {
            Some(format!("{} is back in the backlog, for another day", day.tasks[task].id))
        }
        News::NotHome(task, None) => {
            Some(format!("{} is cancelled for this day; Reopen brings it back", day.tasks[task].id))
        }
        _ => None,
    }
}
