//! Setting the clock, and taking news from the field.

use std::collections::HashMap;

use crate::{
    routes::{
        Day, Plan, Problem, Schedule, ShiftId, Started, Status, Stop, TakenBreak, TaskId, Wait, rules::in_shifts,
    },
    time::{Clock, Seconds, Span},
    travel::Journey,
};

/// The times that a plan file gives. They are the record of what happened, since the tables may have changed since.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct WrittenTimes {
    /// From leaving the place before (arrival less travel) to the start of the work.
    pub approaches: HashMap<TaskId, Span>,
    /// When each break starts, in order.
    pub breaks: HashMap<ShiftId, Vec<Clock>>,
    /// By the task that they come before, or none for the way home.
    pub waits: HashMap<(ShiftId, Option<TaskId>), WrittenWaits>,
}

/// The tasks at which a technician waited and from which they were sent on, each with when they left for it.
type WrittenWaits = Vec<(TaskId, Clock)>;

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
                    Some(approaches) => morning.written_timeline(shift, &approaches, written),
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
            (Some(shift), now) if now.is_none() || self.is_waiting_for(task, shift) => {
                day.tasks[task].status = Status::Done;
                day.record(shift, &self.timeline(plan, shift), now);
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

    fn is_waiting_for(&self, task: TaskId, shift: ShiftId) -> bool {
        let shift = &self.shifts[shift];
        shift.diversions.last().is_some_and(|diversion| diversion.to == task && diversion.before == shift.past.len())
    }

    /// Whatever a file says of the first drive, the technician leaves just in time for what follows it.
    fn written_timeline(&self, id: ShiftId, stops: &[(TaskId, Span)], written: &WrittenTimes) -> Timeline {
        let (shift, breaks) = (&self.shifts[id], written.breaks.get(&id).cloned().unwrap_or_default());
        let (mut site, mut approaches, mut waits) = (shift.base, Vec::new(), Vec::new());
        for stop in stops.iter().map(Some).chain([None]) {
            for &(at, left_at) in written.waits.get(&(id, stop.map(|&(task, _)| task))).into_iter().flatten() {
                waits.push(Wait {
                    at,
                    after: approaches.len() as u32,
                    left_at: left_at.clamp(Clock::MIDNIGHT, Clock::LIMIT),
                });
                site = self.jobs[at].site;
            }
            let Some(&(task, Span { start: mut leave, end: start })) = stop else { break };
            let to = self.jobs[task].site;
            let leg = self.roads.in_traffic(self.roads.leg(shift.pace, std::mem::replace(&mut site, to), Some(to)));
            if approaches.is_empty() && waits.is_empty() {
                let first = breaks.iter().copied().filter(|&time| time >= leg.arrival(leave)).fold(start, Clock::min);
                leave = leave.max(leg.departure(first));
            }
            approaches.push(Approach { task, leave, arrival: leg.arrival(leave), start });
        }
        Timeline { approaches, breaks, waits }
    }

    fn timeline(&self, plan: &Plan, shift: ShiftId) -> Timeline {
        let (started, route) = (&self.shifts[shift].fixed[..self.shifts[shift].past.len()], &plan.routes[shift]);
        // The record outranks a plan that was forced to differ from it.
        Timeline::of(&self.schedule(shift, if route.starts_with(started) { route } else { started }))
    }
}

/// How one technician's day goes.
struct Timeline {
    approaches: Vec<Approach>,
    /// When each break starts.
    breaks: Vec<Clock>,
    /// Those from which the technician was sent elsewhere.
    waits: Vec<Wait>,
}

/// One stop, from setting out for it to starting it.
#[derive(Clone, Copy)]
struct Approach {
    task: TaskId,
    leave: Clock,
    arrival: Clock,
    start: Clock,
}

impl Timeline {
    fn of(schedule: &Schedule) -> Self {
        let approach = |stop: &Stop| {
            let [leave, arrival, start] = [stop.leave, stop.arrival, stop.start].map(|time| time.min(Clock::LIMIT));
            Approach { task: stop.task, leave, arrival, start }
        };
        // Work that runs late puts off a break that was on record.
        let start = |taken: &TakenBreak| {
            let earlier = schedule.stops.iter().take_while(|stop| stop.start < taken.span.start);
            earlier.map(|stop| stop.end).fold(taken.span.start, Clock::max).min(Clock::LIMIT)
        };
        let waits = schedule.diversions.iter().map(|it| Wait {
            at: it.to,
            after: it.before as u32,
            left_at: it.drive.start.min(Clock::LIMIT),
        });
        Self {
            approaches: schedule.stops.iter().map(approach).collect(),
            breaks: schedule.breaks.iter().map(start).collect(),
            waits: waits.collect(),
        }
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
        let is_done = |it: &Approach| self.tasks[it.task].status == Status::Done;
        let set_out =
            timeline.approaches.iter().rposition(|it| is_past(it.leave) || is_done(it)).map_or(0, |last| last + 1);
        // Whoever is there and waits for the task to start can still be sent elsewhere.
        let is_waiting = |it: &&Approach| !is_done(it) && now.is_some_and(|now| it.arrival <= now && now < it.start);
        let waiting = timeline.approaches[..set_out].last().filter(is_waiting);
        let begun = set_out - usize::from(waiting.is_some());
        let waits =
            timeline.waits.iter().copied().filter(|wait| is_past(wait.left_at) || (wait.after as usize) < begun);
        let waits =
            waits.chain(waiting.map(|it| Wait { at: it.task, after: begun as u32, left_at: it.leave })).collect();
        for (order, &Approach { task, leave, start, .. }) in timeline.approaches.iter().enumerate() {
            let started = &mut self.tasks[task].started;
            // The times first recorded are kept, so that taking back a delay restores them.
            let (left_at, start) = started.map_or((leave, start), |started| (started.left_at, started.start));
            *started = (order < begun).then_some(Started { by, order: order as u32, left_at, start });
        }
        let last = timeline.approaches[..begun].last();
        let has_begun = |&start: &Clock| is_past(start) || last.is_some_and(|last| start < last.leave);
        let technician = self.worker_mut(shift);
        (technician.breaks_begun, technician.waits) =
            (timeline.breaks.iter().copied().filter(has_begun).collect(), waits);
    }
}
