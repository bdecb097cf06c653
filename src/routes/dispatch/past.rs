//! Setting the clock, and taking news from the field.

use std::collections::HashMap;

use crate::{
    routes::{Day, Plan, Problem, Schedule, ShiftId, Started, Status, TaskId, rules::in_shifts},
    time::{Clock, Seconds, Span},
};

/// The times that a plan file gives. They are the record of what happened, since the tables may have changed since.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct WrittenTimes {
    /// From leaving the place before (arrival less travel) to the start of the work.
    pub approaches: HashMap<TaskId, Span>,
    /// When each break starts.
    pub breaks: HashMap<ShiftId, Clock>,
}

/// What a dispatcher hears during the day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum News {
    Done(TaskId),
    Cancelled(TaskId),
    /// It is neither done nor cancelled after all.
    Reopened(TaskId),
    /// The work takes this much longer than planned, in all.
    RunningLate(TaskId, Seconds),
    OffFrom(ShiftId, Option<Clock>),
}

impl Problem {
    /// For a day that has `now` but no record of what has started: the problem in which `plan` was followed until then.
    /// A route is taken at its `written` times if it has them all and in order, and is otherwise timed from the
    /// morning.
    pub fn with_past(&self, plan: &Plan, written: &WrittenTimes) -> Self {
        let Some(now) = self.day.settings.now else { return self.clone() };
        let morning = self.changed(|day| day.settings.now = None);
        self.changed(|day| {
            for shift in day.shift_ids() {
                let mut route = plan.routes[shift].clone();
                route.retain(|&task| day.tasks[task].status != Status::Cancelled);
                let approaches: Option<Vec<_>> =
                    route.iter().map(|&task| Some((task, *written.approaches.get(&task)?))).collect();
                let is_in_order = |all: &Vec<(TaskId, Span)>| {
                    let times = || all.iter().flat_map(|(_, span)| [span.start, span.end]);
                    times().is_sorted() && times().all(|time| (Clock::MIDNIGHT..=Clock::LIMIT).contains(&time))
                };
                let timeline = match approaches.filter(is_in_order) {
                    Some(approaches) => Timeline { approaches, break_start: written.breaks.get(&shift).copied() },
                    None => Timeline::of(&morning.schedule(shift, &route)),
                };
                day.record(shift, &timeline, Some(now));
            }
        })
    }

    /// The day with its clock at `now`, and `plan` followed until then. Setting the clock back, or clearing it, frees
    /// what had started since, but for the tasks that are done and those before them.
    pub fn day_at(&self, plan: &Plan, now: Option<Clock>) -> Day {
        let mut day = Day::clone(&self.day);
        day.settings.now = now;
        for shift in day.shift_ids() {
            day.record(shift, &self.timeline(plan, shift), now);
        }
        day
    }

    /// The day and the plan once `news` is taken in. Nothing is mended, so that the user sees what it breaks.
    pub fn after(&self, plan: &Plan, news: News) -> (Day, Plan) {
        let (mut plan, now) = (plan.clone(), self.day.settings.now);
        let told = self.changed(|day| match news {
            News::Done(task) => self.finish(day, &mut plan, task),
            News::Cancelled(task) => day.close_task(&mut plan, task, Status::Cancelled),
            News::Reopened(task) => {
                let task = &mut day.tasks[task];
                (task.status, task.overrun) = (Status::Open, task.overrun.max(Seconds::ZERO));
            }
            News::RunningLate(task, by) => day.tasks[task].overrun = by.clamp(Seconds::ZERO, Seconds::LIMIT),
            News::OffFrom(shift, time) => day.worker_mut(shift).off_from = time,
        });
        // A delay can push a departure that was taken for made past `now`.
        (told.day_at(&plan, now), plan)
    }

    fn finish(&self, day: &mut Day, plan: &mut Plan, task: TaskId) {
        let shift = plan.slot_of(task).map(|slot| slot.shift);
        match (shift, day.settings.now) {
            (Some(shift), None) => {
                day.tasks[task].status = Status::Done;
                day.record(shift, &self.timeline(plan, shift), None);
            }
            (Some(shift), Some(now)) if day.tasks[task].started.is_some() => {
                day.tasks[task].status = Status::Done;
                let stop = self.shifts[shift].past.iter().find(|stop| stop.task == task);
                if let Some(stop) = stop.filter(|stop| stop.start < now && now < stop.end) {
                    day.tasks[task].overrun -= stop.end - now;
                }
            }
            // Nobody had set out for it, so it was done some other way.
            _ => day.close_task(plan, task, Status::Done),
        }
    }

    fn timeline(&self, plan: &Plan, shift: ShiftId) -> Timeline {
        let (started, route) = (&self.shifts[shift].fixed[..self.shifts[shift].past.len()], &plan.routes[shift]);
        // The record outranks a plan that was forced to differ from it.
        Timeline::of(&self.schedule(shift, if route.starts_with(started) { route } else { started }))
    }
}

/// How one technician's day goes.
struct Timeline {
    /// Each stop, from setting out for it to starting it.
    approaches: Vec<(TaskId, Span)>,
    /// When the break starts.
    break_start: Option<Clock>,
}

impl Timeline {
    fn of(schedule: &Schedule) -> Self {
        let approach = |stop: &crate::routes::Stop| {
            (stop.task, Span { start: stop.leave.min(Clock::LIMIT), end: stop.start.min(Clock::LIMIT) })
        };
        // Work that runs late puts off a break that was on record.
        let break_start = schedule.taken_break.map(|taken| {
            let earlier = schedule.stops.iter().take_while(|stop| stop.start < taken.span.start);
            earlier.map(|stop| stop.end).fold(taken.span.start, Clock::max)
        });
        Self { approaches: schedule.stops.iter().map(approach).collect(), break_start }
    }
}

impl Day {
    /// A reading of the clock as a time of this day: 02:00 is 26:00 where only a night shift is at work then.
    pub fn on_shift(&self, time: Clock) -> Clock {
        in_shifts(Span { start: time, end: time }, self.technicians.iter().map(|technician| technician.shift)).start
    }

    fn record(&mut self, shift: ShiftId, timeline: &Timeline, now: Option<Clock>) {
        let by = self.technician_of(shift);
        let is_past = |time: Clock| now.is_some_and(|now| time < now);
        let has_begun = |&(task, span): &(TaskId, Span)| is_past(span.start) || self.tasks[task].status == Status::Done;
        let begun = timeline.approaches.iter().rposition(has_begun).map_or(0, |last| last + 1);
        for (order, &(task, span)) in timeline.approaches.iter().enumerate() {
            let started = &mut self.tasks[task].started;
            // The times first recorded are kept, so that taking back a delay restores them.
            let (left_at, start) = started.map_or((span.start, span.end), |started| (started.left_at, started.start));
            *started = (order < begun).then_some(Started { by, order: order as u32, left_at, start });
        }
        let last_start = begun.checked_sub(1).map(|last| timeline.approaches[last].1);
        self.worker_mut(shift).rested_at =
            timeline.break_start.filter(|&start| is_past(start) || last_start.is_some_and(|span| start < span.start));
    }
}
