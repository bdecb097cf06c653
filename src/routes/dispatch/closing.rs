//! Closing a day: what was done goes on record, the rest returns to the backlog, and the plan moves on.

use crate::{
    plural::counted,
    routes::{Day, Done, Plan, Problem, Retiming, Status, TaskId, Technician, date_in_words, days_after},
    time::Span,
};

impl Problem {
    /// Closes the plan's first day, on which every stop was made but for `undone`. The plan's last date moves on too if
    /// it `extends`, or was that day. Returns a sentence with no full stop.
    pub(super) fn close_day(&self, day: &mut Day, plan: &mut Plan, undone: &[TaskId], extends: bool) -> String {
        let Some((date, last)) = day.settings.date.zip(day.last_date()) else {
            return "A plan needs a date before a day can be closed".into();
        };
        let undone: Vec<_> = undone.iter().flat_map(|&task| self.day.crew(task)).collect();
        let (mut done, mut returned) = (0, Vec::new());
        let routes = self.schedules(plan, day.shifts_on(0), Retiming::Cheapest);
        for route in routes.iter().filter(|route| self.shifts[route.shift].day == 0) {
            for stop in &route.stops {
                let task = &mut day.tasks[stop.task];
                task.started = None;
                task.unpin();
                if undone.contains(&stop.task) {
                    (task.status, task.overrun) = Default::default();
                    returned.extend((!task.is_extra_member()).then_some(stop.task));
                } else if task.status != Status::Cancelled {
                    let (by, work) =
                        (Some(self.shifts[route.shift].technician), Span { start: stop.start, end: stop.end });
                    (task.status, task.done) = (Status::Done, Some(Done { date, by, work }));
                    done += usize::from(!task.is_extra_member());
                }
            }
            plan.routes[route.shift].clear();
            let row = day.row_of(route.shift);
            day.technicians[row] = day.technicians[row].with_state_of(&mut Technician::default());
        }

        // What was to follow the undone work goes back too, unless its customer has been given a time.
        let is_held = |task: TaskId| self.is_fixed(task) || self.day.tasks[task].is_pinned();
        let followers = returned.iter().flat_map(|&task| self.links.dependants(task));
        let followers: Vec<_> = followers.filter(|&task| plan.slot_of(task).is_some() && !is_held(task)).collect();
        for &task in &followers {
            plan.place(task, None);
        }
        for task in day.tasks.iter_mut().filter(|task| task.status == Status::Open) {
            task.dates.due = task.dates.date.take_if(|only| *only <= date).or(task.dates.due);
            task.dates.earliest =
                task.dates.earliest.filter(|&earliest| task.dates.due.is_none_or(|due| earliest <= due));
            if task.pinned_date.is_some_and(|pinned| pinned <= date) {
                task.unpin();
            }
        }
        day.lay_out_after(plan, |day| {
            let (settings, next) = (&mut day.settings, days_after(date, 1));
            if settings.now_date.is_none_or(|today| today <= date) {
                (settings.now, settings.now_date) = (None, None);
            }
            let last = if extends { days_after(last, 1) } else { last };
            (settings.date, settings.last_date) = (Some(next), Some(last).filter(|&last| last > next));
        });

        let mut words = format!("{} is closed with {} done", date_in_words(date), counted(done, "task"));
        if !returned.is_empty() {
            words = format!("{words}; back in the backlog: {}", self.day.named(&[returned, followers].concat()));
        }
        words
    }
}
