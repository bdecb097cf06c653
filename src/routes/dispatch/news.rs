//! News from the field, and corrections to the record.

use crate::{
    routes::{Day, Plan, Problem, ShiftId, Slot, Started, Status, Task, TaskDates, TaskId, days_after},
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
        let told =
            self.changed(|day| self.for_all(news).into_iter().for_each(|news| self.take_in(day, &mut plan, news)));
        // A delay can push a departure that was taken for made past `now`.
        (told.day_at(&plan, now), plan)
    }

    /// News of one member of a crew is news of all, and a visit is cancelled or reopened with those that follow it.
    fn for_all(&self, news: News) -> Vec<News> {
        let crew = |task, news: &dyn Fn(TaskId) -> News| self.day.crew(task).map(news).collect();
        let onwards = |task: TaskId| self.day.crew(task).chain(self.day.parts(task).filter(move |&part| part > task));
        match news {
            News::Done(task) => crew(task, &News::Done),
            News::NotStarted(task) => crew(task, &News::NotStarted),
            News::RunningLate(task, by) => crew(task, &|task| News::RunningLate(task, by)),
            News::NotHome(task, retry) => crew(task, &|task| News::NotHome(task, retry)),
            News::Cancelled(task) => onwards(task).map(News::Cancelled).collect(),
            News::Reopened(task) => {
                let is_concerned = |&part: &TaskId| self.day.tasks[part].status == self.day.tasks[task].status;
                onwards(task).filter(is_concerned).map(News::Reopened).collect()
            }
            News::OffFrom(..) | News::StartedBy(..) => vec![news],
        }
    }

    fn take_in(&self, day: &mut Day, plan: &mut Plan, news: News) {
        match news {
            News::Done(task) => self.finish(day, plan, task),
            News::Cancelled(task) => day.release_task(plan, task, Status::Cancelled),
            News::Reopened(task) => {
                let task = &mut day.tasks[task];
                (task.status, task.overrun, task.done) = (Status::Open, task.overrun.max(Seconds::ZERO), None);
            }
            News::RunningLate(task, by) => day.tasks[task].overrun = by.clamp(Seconds::ZERO, Seconds::LIMIT),
            News::NotHome(task, retry) => self.put_off(day, plan, task, retry),
            News::OffFrom(shift, None) => day.state_mut(shift).off_from = None,
            News::OffFrom(shift, Some(time)) => self.send_home(day, plan, shift, time),
            News::NotStarted(task) => {
                day.release_task(plan, task, Status::Open);
                day.tasks[task].overrun = Seconds::ZERO;
            }
            News::StartedBy(task, shift, start) => self.correct(day, plan, task, shift, start),
        }
        if let News::Cancelled(task) | News::NotHome(task, _) | News::NotStarted(task) = news {
            self.release_dependants(day, plan, task);
        }
    }

    /// What is served only if `task` is leaves the plan with it.
    pub(super) fn release_dependants(&self, day: &mut Day, plan: &mut Plan, task: TaskId) {
        for other in self.links.dependants(task).into_iter().skip(1) {
            if day.tasks[other].started.is_none() && plan.slot_of(other).is_some() {
                day.release_task(plan, other, day.tasks[other].status);
            }
        }
    }

    fn finish(&self, day: &mut Day, plan: &mut Plan, task: TaskId) {
        let shift = plan.slot_of(task).map(|slot| slot.shift);
        match (shift, shift.and_then(|shift| day.now_in(shift))) {
            (Some(shift), _) if day.settings.now.is_none() || self.is_waiting_for(task, shift) => {
                day.tasks[task].status = Status::Done;
                self.record_shifts(day, plan, [shift]);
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
        let slot = plan.slot_of(task);
        let planned = slot.map(|at| self.schedule(at.shift, &plan.routes[at.shift]).stops[at.index].start);
        let tried = slot.map_or(day.settings.now, |at| day.now_in(at.shift)).or(planned).unwrap_or(self.first_start);
        let date = slot.map_or(day.today(), |at| day.date_of(at.shift)).filter(|_| day.has_several_days());
        day.strike_from_record(task, true);
        day.release_task(plan, task, if retry.is_some() || date.is_some() { Status::Open } else { Status::Cancelled });
        if let Some(date) = date {
            // Windows hold on every day and for every visit, so only a lone task can be tried again on this one.
            let (first, next) = (day.first_part(task), days_after(date, 1));
            let (has_visits, dates) = (day.tasks[first].visits.count > 1, &mut day.tasks[first].dates);
            match retry {
                Some(_) if !has_visits => dates.date = Some(date),
                _ => {
                    let due = dates.deadline().map(|due| due.max(next));
                    *dates = TaskDates { date: None, earliest: Some(next), due, ..*dates };
                    return day.tasks[task].overrun = Seconds::ZERO;
                }
            }
        }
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
        let (shift, now, route) = (&self.shifts[id], day.now_in(id), plan.routes[id].clone());
        let technician = day.state_mut(id);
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
        let date = day.date_of(id).filter(|_| day.has_several_days());
        let is_held = |task: &&mut Task| {
            task.pinned_to == Some(shift.technician)
                && task.started.is_none()
                && date.is_none_or(|date| task.pinned_date == Some(date))
        };
        day.tasks.iter_mut().filter(is_held).for_each(Task::unpin);
    }

    /// Puts `task` among the shift's started stops. Those that it overlaps are put off, as by any delay.
    fn correct(&self, day: &mut Day, plan: &mut Plan, task: TaskId, id: ShiftId, start: Clock) {
        let (shift, was) = (&self.shifts[id], self.day.tasks[task].clone());
        let start = start.min(day.now_in(id).unwrap_or(Clock::LIMIT));
        day.release_task(plan, task, was.status);
        let earlier: Vec<_> = shift.past.iter().filter(|stop| stop.task != task && stop.start <= start).collect();
        let (site, free) =
            earlier.last().map_or((shift.base, Clock::MIDNIGHT), |stop| (self.jobs[stop.task].site, stop.end));
        let leg = Some(self.roads.leg(shift.pace, site, Some(self.jobs[task].site))).filter(|&leg| leg < UNREACHABLE);
        let left_at = (start - leg.unwrap_or_default()).max(free).min(start);
        day.state_mut(id);
        let (by, order) = (day.row_of(id), earlier.len() as u32);
        for started in day.tasks.iter_mut().filter_map(|task| task.started.as_mut()) {
            started.order += u32::from(started.by == by && started.order >= order);
        }
        for wait in &mut day.state_mut(id).waits {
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
