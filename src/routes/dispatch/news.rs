//! News from the field, and corrections to the record.

use crate::{
    routes::{Day, Plan, Problem, ShiftId, Slot, Started, Status, Task, TaskId},
    time::{Clock, Seconds, Span},
    travel::UNREACHABLE,
};

/// What a dispatcher hears during the day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum News {
    Done(TaskId),
    Cancelled(TaskId),
    /// It is neither done nor cancelled after all.
    Reopened(TaskId),
    /// The work takes this much longer than planned, in all.
    RunningLate(TaskId, Seconds),
    /// Nobody let the technician in. It is tried again after so long, or not on this day.
    NotHome(TaskId, Option<Seconds>),
    OffFrom(ShiftId, Option<Clock>),
    /// A correction: nobody had set out for it after all.
    NotStarted(TaskId),
    /// A correction: by whom and when it was really started.
    StartedBy(TaskId, ShiftId, Clock),
}

impl Problem {
    /// The day and the plan once `news` is taken in. Nothing is re-planned, so that the user sees what it breaks.
    pub fn after(&self, plan: &Plan, news: News) -> (Day, Plan) {
        let (mut plan, now) = (plan.clone(), self.day.settings.now);
        let told = self.changed(|day| match news {
            News::Done(task) => self.finish(day, &mut plan, task),
            News::Cancelled(task) => day.release_task(&mut plan, task, Status::Cancelled),
            News::Reopened(task) => {
                let task = &mut day.tasks[task];
                (task.status, task.overrun) = (Status::Open, task.overrun.max(Seconds::ZERO));
            }
            News::RunningLate(task, by) => day.tasks[task].overrun = by.clamp(Seconds::ZERO, Seconds::LIMIT),
            News::NotHome(task, retry) => self.put_off(day, &mut plan, task, retry),
            News::OffFrom(shift, None) => day.worker_mut(shift).off_from = None,
            News::OffFrom(shift, Some(time)) => self.send_home(day, &mut plan, shift, time),
            News::NotStarted(task) => {
                day.release_task(&mut plan, task, Status::Open);
                day.tasks[task].overrun = Seconds::ZERO;
            }
            News::StartedBy(task, shift, start) => self.correct(day, &mut plan, task, shift, start),
        });
        // A delay can push a departure that was taken for made past `now`.
        (told.day_at(&plan, now), plan)
    }

    fn finish(&self, day: &mut Day, plan: &mut Plan, task: TaskId) {
        let shift = plan.slot_of(task).map(|slot| slot.shift);
        match (shift, day.settings.now) {
            (Some(shift), now) if now.is_none() || self.is_waiting_for(task, shift) => {
                day.tasks[task].status = Status::Done;
                self.record_shift(day, plan, shift);
            }
            (Some(shift), Some(now)) if day.tasks[task].started.is_some() => {
                day.tasks[task].status = Status::Done;
                let stop = self.shifts[shift].past.iter().find(|stop| stop.task == task);
                if let Some(stop) = stop.filter(|stop| stop.start < now && now < stop.end) {
                    day.tasks[task].overrun -= stop.end - now;
                }
            }
            // Nobody had set out for it, so it was done some other way.
            _ => day.release_task(plan, task, Status::Done),
        }
    }

    fn is_waiting_for(&self, task: TaskId, shift: ShiftId) -> bool {
        let shift = &self.shifts[shift];
        shift.diversions.last().is_some_and(|diversion| diversion.to == task && diversion.before == shift.past.len())
    }

    /// The drive there stays on record, and the task waits for its next try.
    fn put_off(&self, day: &mut Day, plan: &mut Plan, task: TaskId, retry: Option<Seconds>) {
        let planned =
            plan.slot_of(task).map(|at| self.schedule(at.shift, &plan.routes[at.shift]).stops[at.index].start);
        let tried = day.settings.now.or(planned).unwrap_or(self.first_start);
        day.strike_from_record(task, true);
        day.release_task(plan, task, if retry.is_some() { Status::Open } else { Status::Cancelled });
        let row = &mut day.tasks[task];
        row.overrun = Seconds::ZERO;
        if let Some(from) = retry.map(|retry| (tried + retry).min(Clock::LIMIT)) {
            let rest = self.jobs[task].windows.iter().map(|window| Span { start: window.start.max(from), ..*window });
            row.windows = rest.filter(|window| window.length() >= row.duration).collect();
            if row.windows.is_empty() {
                let last = self.shifts.iter().map(|shift| shift.deadline).fold(from, Clock::max);
                row.windows.push(Span { start: from, end: last });
            }
        }
    }

    /// Whoever is off at once keeps the work that has begun, and the rest is released. For a later time the route
    /// stands, but no lock or pin holds what they could not be back from by then.
    fn send_home(&self, day: &mut Day, plan: &mut Plan, id: ShiftId, time: Clock) {
        let (shift, now, route) = (&self.shifts[id], day.settings.now, plan.routes[id].clone());
        let technician = day.worker_mut(id);
        (technician.off_from, technician.locked) = (Some(time), None);
        let time = self.day.on_shift(time);
        if time > now.unwrap_or_default().max(shift.hours.start) {
            let is_late = |&at: &usize| self.schedule(id, &route[..=at]).back() > time;
            return (shift.past.len()..route.len()).filter(is_late).for_each(|at| day.tasks[route[at]].unpin());
        }
        let is_ahead =
            |task: TaskId, start| self.day.tasks[task].status == Status::Open && now.is_some_and(|now| now < start);
        if let Some(stop) = shift.past.last().filter(|stop| is_ahead(stop.task, stop.start)) {
            day.strike_from_record(stop.task, true);
        }
        for task in route {
            day.move_task(plan, task, None, false);
        }
        let is_held = |task: &&mut Task| task.pinned_to == Some(shift.technician) && task.started.is_none();
        day.tasks.iter_mut().filter(is_held).for_each(Task::unpin);
    }

    /// Puts `task` among the shift's started stops. Those that it overlaps are put off, as by any delay.
    fn correct(&self, day: &mut Day, plan: &mut Plan, task: TaskId, id: ShiftId, start: Clock) {
        let (shift, was) = (&self.shifts[id], self.day.tasks[task].clone());
        let start = start.min(day.settings.now.unwrap_or(Clock::LIMIT));
        day.release_task(plan, task, was.status);
        let earlier: Vec<_> = shift.past.iter().filter(|stop| stop.task != task && stop.start <= start).collect();
        let (site, free) =
            earlier.last().map_or((shift.base, Clock::MIDNIGHT), |stop| (self.jobs[stop.task].site, stop.end));
        let leg = Some(self.roads.leg(shift.pace, site, Some(self.jobs[task].site))).filter(|&leg| leg < UNREACHABLE);
        let left_at = (start - leg.unwrap_or_default()).max(free).min(start);
        let (by, order) = (shift.technician, earlier.len() as u32);
        for started in day.tasks.iter_mut().filter_map(|task| task.started.as_mut()) {
            started.order += u32::from(started.by == by && started.order >= order);
        }
        for wait in &mut day.worker_mut(id).waits {
            wait.after += u32::from(wait.after > order || (wait.after == order && wait.left_at > left_at));
        }
        let work = was.started.and_then(|started| started.work);
        let row = &mut day.tasks[task];
        row.started = Some(Started { by, order, left_at, start, drive: Some(start - left_at), work });
        // Finished work stays so, even if the new route has no room for it before `now`.
        row.status = if work.is_some() { Status::Done } else { Status::Open };
        plan.place(task, Some(Slot { shift: id, index: earlier.len() }));
        day.set_locked(plan, id, day.worker(id).locked.is_some());
    }
}
