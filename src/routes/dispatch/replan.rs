//! The re-plan that follows an event: few tasks move, the rest keep their order, and an urgent one comes soon.

use super::WORTH_A_CALL;
use crate::{
    routes::{Plan, Problem, Routes, Schedule, ShiftId, Stop, TaskId, WindowRule},
    solve::{Board, Choice, Control, SolveError},
    time::{Clock, Seconds, Span},
};

/// An urgent task starts at most this long after the earliest that anyone could start it.
const URGENT_WITHIN: Seconds = Seconds::from_minutes(45);

impl Problem {
    pub fn replanned(
        &self,
        plan: &Plan,
        urgent: Option<TaskId>,
        control: &Control<'_, Plan>,
    ) -> Result<Plan, SolveError> {
        let soonest = urgent.and_then(|task| Some((task, self.soonest(plan, task)?)));
        let narrowed = self.changed(|day| {
            // The search keeps tasks with their technicians only once the day has begun.
            day.settings.now.get_or_insert(Clock::MIDNIGHT);
            if let Some((task, (shift, work))) = soonest {
                let end =
                    if day.settings.window_rule == WindowRule::Start { work.start } else { work.end } + URGENT_WITHIN;
                let own = self.jobs[task].windows.iter().find(|window| window.meets(work));
                let window = Span {
                    start: work.start,
                    end: own.map_or(end, |own| own.end.clamp(work.start, end)).min(Clock::LIMIT),
                };
                let date = day.date_of(shift);
                (day.tasks[task].windows, day.tasks[task].dates.date) = (vec![window], date);
            }
        });
        let found = Routes::solve(&narrowed, &Choice::new(&Routes::METHODS[0]), Some(plan), control)?;
        let kept = narrowed.keeping_times(plan, found);
        Ok(urgent
            .filter(|&task| kept.slot_of(task).is_none())
            .map_or_else(|| kept.clone(), |task| self.reoptimised(&kept, &[task])))
    }

    /// Who could start `task` first, and when, if only pinned work stayed in their route.
    fn soonest(&self, plan: &Plan, task: TaskId) -> Option<(ShiftId, Span)> {
        let first_in = |shift: ShiftId| {
            let (fixed, route) = (&self.shifts[shift].fixed, &plan.routes[shift]);
            let pinned = route.iter().filter(|&&other| self.jobs[other].is_pinned && other != task);
            let schedule =
                self.schedule(shift, &fixed.iter().chain([&task]).chain(pinned).copied().collect::<Vec<_>>());
            let stop = schedule.stops[fixed.len()];
            schedule.violations.is_empty().then_some((shift, Span { start: stop.start, end: stop.end }))
        };
        let is_alone = self.links.of(task).is_empty();
        self.able(task)
            .filter(|_| is_alone)
            .filter_map(first_in)
            .min_by_key(|&(shift, work)| work.start + self.shifts[shift].midnight())
    }

    /// `plan`, with each route in the order that it had in `old` wherever that keeps the rules and spares calls.
    /// Everyone keeps their tasks.
    fn keeping_times(&self, old: &Plan, plan: Plan) -> Plan {
        let (before, after, mut kept) = (self.review(old), self.review(&plan), plan.clone());
        let promised = |task: TaskId| {
            before.slots[task]
                .map(|slot| before.routes[slot.shift].stops[slot.index].start + self.shifts[slot.shift].midnight())
        };
        let drawbacks = |route: &Schedule| {
            let moves = route.stops.iter().filter_map(|stop| {
                Some((stop.start + self.shifts[route.shift].midnight() - promised(stop.task)?).0.abs())
            });
            let calls = moves.filter(|&by| by >= WORTH_A_CALL.0).count();
            // Required work that is new to the plan is not put off for the sake of the others.
            let is_urgent = |stop: &&Stop| self.jobs[stop.task].is_required && before.slots[stop.task].is_none();
            let urgent_at = route.stops.iter().filter(is_urgent).map(|stop| stop.start).max();
            (route.violations.len(), route.totals.overtime + route.totals.late, urgent_at, calls, route.totals.travel)
        };
        let is_alone = |shift: ShiftId| !plan.routes[shift].iter().any(|&task| self.links.is_timed(task));
        for shift in self.shift_ids().filter(|&shift| plan.routes[shift] != old.routes[shift] && is_alone(shift)) {
            let mut route = old.routes[shift].clone();
            route.retain(|task| plan.routes[shift].contains(task));
            for &task in plan.routes[shift].iter().filter(|task| !old.routes[shift].contains(task)) {
                let with = |index: usize| [&route[..index], &[task], &route[index..]].concat();
                let all = (self.shifts[shift].fixed.len().min(route.len())..=route.len()).map(with);
                route = all.min_by_key(|route| drawbacks(&self.schedule(shift, route))).unwrap_or_default();
            }
            if drawbacks(&self.schedule(shift, &route)) < drawbacks(&after.routes[shift]) {
                kept.routes[shift] = route;
            }
        }
        if self.review(&kept).violations.len() <= after.violations.len() { kept } else { plan }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        routes::{Need, Task, testing::*},
        solve::{Budget, Cancel},
    };

    #[test]
    fn a_re_plan_does_not_reorder_a_route_only_to_save_some_driving() {
        let task = |id, x| Task { place: at(x, 0.0), ..job(id, 60) };
        let problem =
            problem(day([worker("Ana")], [task("T1", 20.0), task("T2", 10.0), task("T3", 30.0), task("T4", 5.0)]));
        assert_eq!(problem.keeping_times(&plan(&[&[0, 1, 2]]), plan(&[&[3, 1, 0, 2]])), plan(&[&[0, 1, 2, 3]]));
    }

    #[test]
    fn an_urgent_task_comes_soon_though_the_end_of_a_route_is_cheaper() {
        let task = |id, x| Task { place: at(x, 0.0), ..job(id, 60) };
        let urgent = Task { need: Need::Urgent, ..task("T4", 1.0) };
        let routes = plan(&[&[0, 1, 2]]);
        let morning = problem(day([worker("Ana")], [task("T1", 30.0), task("T2", 30.0), task("T3", 30.0), urgent]));
        let control = Control::new(Budget::of_iterations(30, 1), Cancel::default());
        let found =
            problem(morning.day_at(&routes, Some(clock("9:00")))).replanned(&routes, Some(TaskId::new(3)), &control);
        assert_eq!(found.unwrap(), plan(&[&[0, 3, 1, 2]]));
    }
}
