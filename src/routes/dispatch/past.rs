//! Setting the clock, and taking news from the field.

use std::collections::HashMap;

use crate::{
    routes::{Day, Plan, Problem, Started, Status, TaskId, TechId, Timetable, problem::in_shifts},
    time::{Clock, Seconds, Span},
};

/// The times that a plan file gives. They are the record of what happened, since the tables may have changed since.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct WrittenTimes {
    /// From leaving the place before (arrival less travel) to the start of the work.
    pub approaches: HashMap<TaskId, Span>,
    /// When each break starts.
    pub breaks: HashMap<TechId, Clock>,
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
    OffFrom(TechId, Option<Clock>),
}

impl Problem {
    /// For a day that has `now` but no record of what has started: the problem in which `plan` was followed until then.
    /// A route is taken at its `written` times if it has them all and in order, and is otherwise timed from the
    /// morning.
    pub fn with_past(&self, plan: &Plan, written: &WrittenTimes) -> Self {
        let Some(now) = self.day.settings.now else { return self.clone() };
        let morning = self.changed(|day| day.settings.now = None);
        self.changed(|day| {
            for technician in day.tech_ids() {
                let mut route = plan.routes[technician].clone();
                route.retain(|&task| day.tasks[task].status != Status::Cancelled);
                let approaches: Option<Vec<_>> =
                    route.iter().map(|&task| Some((task, *written.approaches.get(&task)?))).collect();
                let is_in_order = |all: &Vec<(TaskId, Span)>| {
                    let times = || all.iter().flat_map(|(_, span)| [span.start, span.end]);
                    times().is_sorted() && times().all(|time| (Clock::MIDNIGHT..=Clock::LIMIT).contains(&time))
                };
                let course = match approaches.filter(is_in_order) {
                    Some(approaches) => Course { approaches, rest: written.breaks.get(&technician).copied() },
                    None => Course::of(&morning.time(technician, &route)),
                };
                day.record(technician, &course, Some(now));
            }
        })
    }

    /// The day with its clock at `now`, and `plan` followed until then. Setting the clock back, or clearing it, frees
    /// what had started since, but for the tasks that are done and those before them.
    pub fn day_at(&self, plan: &Plan, now: Option<Clock>) -> Day {
        let mut day = Day::clone(&self.day);
        day.settings.now = now;
        for technician in day.tech_ids() {
            day.record(technician, &self.course(plan, technician), now);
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
            News::OffFrom(technician, time) => day.technicians[technician].off_from = time,
        });
        // A delay can push a departure that was taken for made past `now`.
        (told.day_at(&plan, now), plan)
    }

    fn finish(&self, day: &mut Day, plan: &mut Plan, task: TaskId) {
        let technician = plan.slot_of(task).map(|slot| slot.technician);
        match (technician, day.settings.now) {
            (Some(technician), None) => {
                day.tasks[task].status = Status::Done;
                day.record(technician, &self.course(plan, technician), None);
            }
            (Some(technician), Some(now)) if day.tasks[task].started.is_some() => {
                day.tasks[task].status = Status::Done;
                let stop = self.crews[technician].past.iter().find(|stop| stop.task == task);
                if let Some(stop) = stop.filter(|stop| stop.start < now && now < stop.end) {
                    day.tasks[task].overrun -= stop.end - now;
                }
            }
            // Nobody had set out for it, so it was done some other way.
            _ => day.close_task(plan, task, Status::Done),
        }
    }

    fn course(&self, plan: &Plan, technician: TechId) -> Course {
        let (crew, route) = (&self.crews[technician], &plan.routes[technician]);
        let started = &crew.fixed[..crew.past.len()];
        // The record outranks a plan that was forced to differ from it.
        Course::of(&self.time(technician, if route.starts_with(started) { route } else { started }))
    }
}

/// How one technician's day goes.
struct Course {
    /// Each stop, from setting out for it to starting it.
    approaches: Vec<(TaskId, Span)>,
    /// When the break starts.
    rest: Option<Clock>,
}

impl Course {
    fn of(table: &Timetable) -> Self {
        let approach = |stop: &crate::routes::Stop| {
            (stop.task, Span { start: stop.leave.min(Clock::LIMIT), end: stop.start.min(Clock::LIMIT) })
        };
        // Work that runs late puts off a break that was on record.
        let rest = table.rest.map(|rest| {
            let earlier = table.stops.iter().take_while(|stop| stop.start < rest.span.start);
            earlier.map(|stop| stop.end).fold(rest.span.start, Clock::max)
        });
        Self { approaches: table.stops.iter().map(approach).collect(), rest }
    }
}

impl Day {
    /// A reading of the clock as a time of this day: 02:00 is 26:00 where only a night shift is at work then.
    pub fn on_shift(&self, time: Clock) -> Clock {
        in_shifts(Span { start: time, end: time }, self.technicians.iter().map(|technician| technician.shift)).start
    }

    fn record(&mut self, by: TechId, course: &Course, now: Option<Clock>) {
        let is_past = |time: Clock| now.is_some_and(|now| time < now);
        let has_begun = |&(task, span): &(TaskId, Span)| is_past(span.start) || self.tasks[task].status == Status::Done;
        let begun = course.approaches.iter().rposition(has_begun).map_or(0, |last| last + 1);
        for (order, &(task, span)) in course.approaches.iter().enumerate() {
            let started = &mut self.tasks[task].started;
            // The times first recorded are kept, so that taking back a delay restores them.
            let (left_at, start) = started.map_or((span.start, span.end), |started| (started.left_at, started.start));
            *started = (order < begun).then_some(Started { by, order: order as u32, left_at, start });
        }
        let last_start = begun.checked_sub(1).map(|last| course.approaches[last].1);
        self.technicians[by].rested_at =
            course.rest.filter(|&rest| is_past(rest) || last_start.is_some_and(|span| rest < span.start));
    }
}
