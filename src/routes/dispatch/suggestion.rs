//! A way to place a task, tried out before it is offered.

use super::{Advisor, relaxation::Relaxation};
use crate::{
    plural::counted,
    routes::{Companions, Day, Need, Plan, Schedule, ShiftId, Slot, Stop, TaskId, moves::new_violations},
    time::{Clock, Seconds},
};

/// What to change, in this order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Steps {
    pub relaxations: Vec<Relaxation>,
    /// The tasks that leave the plan to make room.
    pub dropped: Vec<TaskId>,
    /// Where the task goes, in a plan without the dropped tasks and the moved one.
    pub slot: Slot,
    /// Another task, and where it goes once the first is placed.
    pub moved: Option<(TaskId, Slot)>,
    /// The linked tasks that go in with the task. They are found when the steps are tried out.
    pub companions: Companions,
}

/// Steps that serve a task and break no rule that was kept.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Suggestion {
    pub task: TaskId,
    pub steps: Steps,
    pub start: Clock,
    /// The change in the whole plan's travel.
    pub extra_travel: Seconds,
    /// By how much each stop is put off, for those that keep their technician and start a minute or more later.
    pub delays: Vec<Seconds>,
    /// The new times of every route that changes, the task's own first.
    pub routes: Vec<Schedule>,
}

impl Steps {
    pub(super) fn placing(slot: Slot) -> Self {
        Self { relaxations: Vec::new(), dropped: Vec::new(), slot, moved: None, companions: Companions::default() }
    }

    fn make_room(&self, plan: &mut Plan) {
        for &other in self.dropped.iter().chain(self.moved.as_ref().map(|(other, _)| other)) {
            plan.place(other, None);
        }
    }

    fn apply_to_plan(&self, plan: &mut Plan, task: TaskId) {
        self.make_room(plan);
        self.companions.place(plan, task, Some(self.slot));
        if let Some((other, slot)) = self.moved {
            plan.place(other, Some(slot));
        }
    }

    /// A pin that the task has follows it, as in any move by hand.
    fn apply_to_day(&self, day: &mut Day, task: TaskId) {
        self.relaxations.iter().for_each(|relaxation| relaxation.apply(day));
        let companions = self.companions.0.iter().filter_map(|&(other, slot)| Some((other, slot?)));
        companions.chain([(task, self.slot)]).for_each(|(task, slot)| day.follow_with_pins(task, slot.shift, false));
    }
}

impl Suggestion {
    pub fn shift(&self) -> ShiftId {
        self.steps.slot.shift
    }

    /// Carries it out on the day and the plan that it was made for.
    pub fn apply(&self, day: &mut Day, plan: &mut Plan) {
        self.steps.apply_to_day(day, self.task);
        self.steps.apply_to_plan(plan, self.task);
    }

    /// What it does to other customers, such as "Delays 2 stops by up to 25 min"; `None` if it delays nobody.
    pub fn knock_on(&self) -> Option<String> {
        let longest = self.delays.iter().max()?;
        let bound = if self.delays.len() > 1 { "up to " } else { "" };
        Some(format!("Delays {} by {bound}{longest}", counted(self.delays.len(), "stop")))
    }

    /// What it takes besides placing the task, such as "Move T9 to Bo"; empty if nothing.
    pub fn price(&self, day: &Day) -> Vec<String> {
        let relaxed = self.steps.relaxations.iter().map(|relaxation| relaxation.describe(day, Some(self.task)));
        let dropped = self.steps.dropped.iter().map(|&task| &day.tasks[task]);
        let dropped = dropped.map(|task| match task.need {
            Need::Optional => format!("Drop {}, priority {}", task.id, task.priority),
            _ => format!("Drop {}, which is required", task.id),
        });
        let moved = self.steps.moved.map(|(task, Slot { shift, .. })| {
            let (id, name) = (day.tasks[task].label(), day.shift_in_words(shift));
            let stop = self.routes.iter().flat_map(|route| &route.stops).find(|stop| stop.task == task);
            match stop.filter(|_| shift == self.shift()) {
                Some(stop) => format!("Move {id} to {}", stop.start.rounded()),
                None => format!("Move {id} to {name}"),
            }
        });
        let companions = self.steps.companions.0.iter().filter_map(|&(task, slot)| {
            let shift = slot?.shift;
            Some(if day.crew(self.task).any(|member| member == task) {
                format!("With {}", day.worker(shift).label())
            } else {
                format!("{} goes to {}", day.tasks[task].label(), day.shift_in_words(shift))
            })
        });
        relaxed.chain(dropped).chain(moved).chain(companions).collect()
    }
}

impl Advisor<'_> {
    /// Carries out `steps` on a copy, and times every route that they touch.
    pub(super) fn verify(&self, task: TaskId, mut steps: Steps) -> Option<Suggestion> {
        let (mut plan, target) = (self.plan.clone(), steps.slot.shift);
        let eased = |steps: &Steps| {
            let moved = steps.companions.0.iter().map(|&(other, _)| other).chain([task]);
            let changes_day =
                !steps.relaxations.is_empty() || moved.into_iter().any(|task| self.problem.jobs[task].is_pinned);
            changes_day.then(|| self.problem.changed(|day| steps.apply_to_day(day, task)))
        };
        let mut problem = eased(&steps);
        steps.make_room(&mut plan);
        steps.companions = problem.as_ref().unwrap_or(self.problem).companions(&plan, task, Some(steps.slot));
        if !steps.companions.0.is_empty() {
            problem = eased(&steps);
        }
        steps.apply_to_plan(&mut plan, task);

        let changes = self.problem.changes(self.plan, (problem.as_ref().unwrap_or(self.problem), &plan), Some(target));
        if new_violations(&changes).next().is_some() || changes[0][1].violations.iter().any(|it| it.task == Some(task))
        {
            return None;
        }
        let (mut routes, mut delays, mut extra_travel) = (Vec::new(), Vec::new(), 0);
        for [before, after] in changes {
            extra_travel += after.totals.travel - before.totals.travel;
            let delay = |stop: &Stop| Some(stop.start - before.stops.iter().find(|old| old.task == stop.task)?.start);
            let others = after.stops.iter().filter(|stop| stop.task != task);
            delays.extend(others.filter_map(delay).filter(|delay| delay.0 >= 60));
            routes.push(after);
        }
        let start = routes[0].stops.iter().find(|stop| stop.task == task)?.start;
        Some(Suggestion { task, steps, start, extra_travel: Seconds(extra_travel as i32), delays, routes })
    }
}
