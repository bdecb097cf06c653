//! Setting the clock, which puts what has happened on record.

use std::collections::HashMap;

use jiff::civil::Date;

use crate::{
    routes::{
        Day, Plan, Problem, Retiming, Schedule, ShiftId, Started, Status, Stop, TakenBreak, TaskId, Wait,
        rules::in_shifts,
    },
    time::{Clock, Seconds, Span},
    travel::{Journey, UNREACHABLE},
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

impl Problem {
    /// For a day that has `now` but no record of what has started: the problem in which `plan` was followed until then.
    /// A route is taken at its `written` times if it has them all and in order, and is otherwise timed from the
    /// morning.
    pub fn with_past(&self, plan: &Plan, written: &WrittenTimes) -> Self {
        if self.day.settings.now.is_none() {
            return self.clone();
        }
        let (morning, mut followed) = (self.changed(|day| day.settings.now = None), plan.clone());
        followed
            .routes
            .iter_mut()
            .for_each(|route| route.retain(|&task| self.day.tasks[task].status != Status::Cancelled));
        let schedules = morning.schedules(&followed, self.shift_ids(), Retiming::Cheapest);
        let resumed = self.changed(|day| {
            for shift in day.shift_ids() {
                let route = &followed.routes[shift];
                let approaches: Option<Vec<_>> =
                    route.iter().map(|&task| Some((task, *written.approaches.get(&task)?))).collect();
                let is_in_order = |all: &Vec<(TaskId, Span)>| {
                    let times = || all.iter().flat_map(|(_, span)| [span.start, span.end]);
                    times().is_sorted() && times().all(|time| (Clock::MIDNIGHT..=Clock::LIMIT).contains(&time))
                };
                let timeline = match approaches.filter(is_in_order) {
                    Some(approaches) => morning.written_timeline(shift, &approaches, written),
                    None => Timeline::of(&schedules[shift]),
                };
                day.record(shift, &timeline, |task| self.links.is_timed(task));
            }
        });
        resumed.changed(|day| self.shift_ids().for_each(|shift| day.record_lengths(shift, &resumed.shifts[shift].past)))
    }

    /// The day with its clock at `now`, and `plan` followed until then. Setting the clock back, or clearing it, frees
    /// what had started since, but for the tasks that are done and those before them.
    pub fn day_at(&self, plan: &Plan, now: Option<Clock>) -> Day {
        self.day_on(plan, self.day.settings.now_date, now)
    }

    /// The same on another date.
    pub fn day_on(&self, plan: &Plan, date: Option<Date>, now: Option<Clock>) -> Day {
        let mut day = Day::clone(&self.day);
        (day.settings.now, day.settings.now_date) = (now, date.filter(|_| now.is_some() && date != day.settings.date));
        self.record_shifts(&mut day, plan, self.shift_ids());
        day
    }

    /// Records some shifts of `day`, and those that are linked to them, up to the day's `now`.
    pub(super) fn record_shifts(&self, day: &mut Day, plan: &Plan, shifts: impl IntoIterator<Item = ShiftId>) {
        let mut followed = plan.clone();
        for (route, shift) in followed.routes.iter_mut().zip(&self.shifts) {
            // The record outranks a plan that differs from it.
            if !route.starts_with(&shift.fixed[..shift.past.len()]) {
                *route = shift.fixed[..shift.past.len()].to_vec();
            }
        }
        for schedule in self.schedules(&followed, shifts, Retiming::Cheapest) {
            day.record(schedule.shift, &Timeline::of(&schedule), |task| self.links.is_timed(task));
            day.record_lengths(schedule.shift, &schedule.stops);
        }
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
                    drive: None,
                });
                site = self.jobs[at].site;
            }
            let Some(&(task, Span { start: mut leave, end: start })) = stop else { break };
            let to = self.jobs[task].site;
            let leg = shift.in_traffic(self.roads.leg(shift.pace, std::mem::replace(&mut site, to), Some(to)));
            if approaches.is_empty() && waits.is_empty() {
                let first = breaks.iter().copied().filter(|&time| time >= leg.arrival(leave)).fold(start, Clock::min);
                leave = leave.max(leg.departure(first));
            }
            approaches.push(Approach { task, leave, arrival: leg.arrival(leave), start });
        }
        Timeline { approaches, breaks, waits }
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
            drive: Some(it.drive.length().min(Seconds::LIMIT)),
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

    /// Fixes how long the drives and the work that are over took, so that no later change to the tables moves them.
    fn record_lengths(&mut self, shift: ShiftId, stops: &[Stop]) {
        let now = self.now_in(shift);
        for stop in stops {
            let task = &mut self.tasks[stop.task];
            let is_over = |time: Clock| task.status == Status::Done || now.is_some_and(|now| time <= now);
            let length = |length: Seconds| length.clamp(Seconds::ZERO, Seconds::LIMIT);
            if let Some(started) = &mut task.started {
                started.drive = (is_over(stop.arrival) && stop.travel() < UNREACHABLE).then(|| length(stop.travel()));
                started.work = is_over(stop.end).then(|| length(stop.end - stop.start - task.overrun));
            }
        }
    }

    fn record(&mut self, shift: ShiftId, timeline: &Timeline, is_linked: impl Fn(TaskId) -> bool) {
        let now = self.now_in(shift);
        let is_past = |time: Clock| now.is_some_and(|now| time < now);
        let is_done = |it: &Approach| self.tasks[it.task].status == Status::Done;
        let set_out =
            timeline.approaches.iter().rposition(|it| is_past(it.leave) || is_done(it)).map_or(0, |last| last + 1);
        // Whoever is there and waits for the task to start can still be sent elsewhere. The start of a linked task stays
        // open from setting out, since it may have to wait for someone else.
        let is_waiting = |it: &&Approach| {
            !is_done(it) && now.is_some_and(|now| (it.arrival <= now || is_linked(it.task)) && now < it.start)
        };
        let waiting = timeline.approaches[..set_out].last().filter(is_waiting);
        let begun = set_out - usize::from(waiting.is_some());
        let waits =
            timeline.waits.iter().copied().filter(|wait| is_past(wait.left_at) || (wait.after as usize) < begun);
        let wait = |it: &Approach| Wait {
            at: it.task,
            after: begun as u32,
            left_at: it.leave,
            drive: Some(it.arrival - it.leave),
        };
        let waits: Vec<_> = waits.chain(waiting.map(wait)).collect();
        let last = timeline.approaches[..begun].last();
        let has_begun = |&start: &Clock| is_past(start) || last.is_some_and(|last| start < last.leave);
        let breaks: Vec<_> = timeline.breaks.iter().copied().filter(has_begun).collect();
        if begun > 0 || (&breaks, &waits) != (&self.worker(shift).breaks_begun, &self.worker(shift).waits) {
            let technician = self.state_mut(shift);
            (technician.breaks_begun, technician.waits) = (breaks, waits);
        }
        let by = self.row_of(shift);
        for (order, &Approach { task, leave, start, .. }) in timeline.approaches.iter().enumerate() {
            let started = &mut self.tasks[task].started;
            // The times first recorded are kept, so that taking back a delay restores them.
            let (left_at, start) = started.map_or((leave, start), |started| (started.left_at, started.start));
            *started =
                (order < begun).then_some(Started { by, order: order as u32, left_at, start, drive: None, work: None });
        }
    }
}
