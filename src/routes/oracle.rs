//! A slow, plain timing of a route, straight from the tables, to which [`Route`] and [`Schedule`] are held.

use super::{
    Break, Day, End, Goal, Problem, Quantities, Quantity, Route, ShiftId, Task, TaskId, Technician, ViolationKind,
    WindowRule, rules::*, testing::*,
};
use crate::{
    time::{Clock, Seconds},
    travel::{Place, UNREACHABLE},
};

/// One route of a day with no past.
struct Oracle<'a> {
    day: &'a Day,
    worker: &'a Technician,
    tasks: Vec<&'a Task>,
    /// To each task and then to the end, at the usual pace on empty roads.
    legs: Vec<Seconds>,
    km: f64,
}

/// How far a timing has come.
#[derive(Clone, Copy, Debug, Default)]
struct Progress {
    time: Clock,
    breaks: usize,
    left: Clock,
    travel: i32,
    late: i32,
    late_cost: f64,
}

/// A whole timing that keeps the rules.
#[derive(Clone, Copy, Debug)]
struct Outcome {
    back: Clock,
    /// Overtime and lateness.
    overrun: i32,
    cost: f64,
}

impl<'a> Oracle<'a> {
    fn new(problem: &'a Problem, id: ShiftId, stops: &[TaskId]) -> Self {
        let (day, shift) = (&*problem.day, &problem.shifts[id]);
        let end = shift.end.filter(|_| day.worker(id).end != End::Open);
        let sites: Vec<_> =
            [shift.base].into_iter().chain(stops.iter().map(|&task| problem.jobs[task].site)).chain(end).collect();
        let mut legs: Vec<_> = sites.windows(2).map(|pair| problem.leg(pair[0], pair[1])).collect();
        legs.resize(stops.len() + 1, Seconds::ZERO);
        let km = sites.windows(2).filter_map(|pair| problem.travel.km(pair[0], pair[1])).sum();
        Self { day, worker: day.worker(id), tasks: stops.iter().map(|&task| &day.tasks[task]).collect(), legs, km }
    }

    fn number(&self, own: &Quantities, quantity: &Quantity, otherwise: f64) -> f64 {
        self.day.quantity(own, quantity).unwrap_or(otherwise)
    }

    fn own(&self, quantity: &Quantity, otherwise: f64) -> f64 {
        self.number(&self.worker.quantities, quantity, otherwise)
    }

    fn arrival(&self, at: usize, leave: Clock) -> Clock {
        let (mut time, mut left) = (f64::from(leave.0), (f64::from(self.legs[at].0) / self.own(&SPEED, 1.0)).round());
        for hours in &self.day.traffic {
            let (start, end) = (f64::from(hours.span.start.0), f64::from(hours.span.end.0));
            if time < end && time + left > start {
                (left, time) = (left - (start - time).max(0.0), time.max(start));
                let spent = (left * hours.factor).min(end - time);
                (left, time) = (left - spent / hours.factor, time + spent);
            }
        }
        Clock((time + left - 0.5).ceil() as i32)
    }

    /// The start of the next break, and the progress after it.
    fn rest(&self, from: Progress) -> Option<(Clock, Progress)> {
        let &Break { length, window } = self.worker.breaks.get(from.breaks)?;
        let start = from.time.max(window.start);
        (start + length <= window.end)
            .then_some((start, Progress { time: start + length, breaks: from.breaks + 1, ..from }))
    }

    /// Every way on from the place before stop `at`.
    fn go_on(&self, at: usize, from: Progress, departure: Clock, outcomes: &mut Vec<Outcome>) {
        let leave = if at == 0 { from.time.max(departure) } else { from.time };
        let arrival = self.arrival(at, leave);
        if let Some((_, rested)) = self.rest(from).filter(|&(start, _)| at == 0 || arrival > start) {
            self.go_on(at, rested, departure, outcomes);
        }
        let (mut there, mut first_break) = (Some(Progress { time: arrival, ..from }), None);
        while let Some(ready) = there {
            if at == self.tasks.len() && ready.breaks == self.worker.breaks.len() {
                outcomes.extend(self.outcome(Progress {
                    time: arrival,
                    travel: from.travel + (arrival - leave).0,
                    ..from
                }));
            }
            for (start, mut done) in self.starts(at, ready) {
                let mut leave = leave;
                if at == 0 {
                    for step in (0..17).rev().map(|power| Seconds(1 << power)) {
                        leave += if self.arrival(0, leave + step) <= first_break.unwrap_or(start) {
                            step
                        } else {
                            Seconds::ZERO
                        };
                    }
                    done.left = leave;
                }
                done.travel += (self.arrival(at, leave) - leave).0;
                self.go_on(at + 1, done, departure, outcomes);
            }
            first_break = first_break.or(self.rest(ready).map(|(start, _)| start));
            there = self.rest(ready).map(|(_, rested)| rested);
        }
    }

    /// Each start worth trying for stop `at`, and the progress at its end.
    fn starts(&self, at: usize, ready: Progress) -> Vec<(Clock, Progress)> {
        let Some(task) = self.tasks.get(at) else { return Vec::new() };
        let spot = |place: &Place, id: &String| match self.day.matrix {
            Some(_) => (place.name.clone().or(Some(id.clone())), None),
            None => (None, place.position),
        };
        let before = at
            .checked_sub(1)
            .map_or(spot(&self.worker.base, &self.worker.id), |at| spot(&self.tasks[at].place, &self.tasks[at].id));
        let setup =
            if before == spot(&task.place, &task.id) { 0.0 } else { self.number(&task.quantities, &SETUP, 0.0) };
        let work = Seconds(((f64::from(task.duration.0) / self.own(&PACE, 1.0)).round() + setup) as i32);
        let inside = if self.day.settings.window_rule == WindowRule::Finish { work } else { Seconds::ZERO };
        let starts = task.windows.iter().map(|window| window.start).chain(task.pinned_start).chain([ready.time]);
        let timed = |start: Clock| {
            let opened = task.windows.iter().filter(|window| window.start <= start);
            let late = opened
                .map(|window| (start + inside - window.end).0.max(0))
                .min()
                .or(task.windows.is_empty().then_some(0))?;
            let late_cost =
                ready.late_cost + self.number(&task.quantities, &COST_PER_LATE_HOUR, 0.0) * f64::from(late) / 3600.0;
            (f64::from(late) <= self.number(&task.quantities, &LATE, 0.0)
                && task.pinned_start.is_none_or(|pin| pin == start))
            .then_some((start, Progress { time: start + work, late: ready.late + late, late_cost, ..ready }))
        };
        starts.filter(|&start| start >= ready.time).filter_map(timed).collect()
    }

    fn outcome(&self, end: Progress) -> Option<Outcome> {
        let (overtime, out, travel) =
            ((end.time - self.worker.shift.end).0.max(0), f64::from((end.time - end.left).0), f64::from(end.travel));
        let hourly =
            [(&COST_PER_HOUR, out), (&COST_PER_TRAVEL_HOUR, travel), (&COST_PER_OVERTIME_HOUR, overtime.into())];
        let cost = hourly.iter().map(|(rate, seconds)| self.own(rate, 0.0) * seconds / 3600.0).sum::<f64>()
            + self.own(&COST_FIXED, 0.0)
            + self.own(&COST_PER_KM, 0.0) * self.km
            + end.late_cost;
        let limits = [(&MAX_DURATION, out), (&MAX_TRAVEL, travel), (&MAX_DISTANCE, self.km - 1e-6)];
        (f64::from(overtime) <= self.own(&OVERTIME, 0.0)
            && limits.iter().all(|&(limit, used)| used <= self.own(limit, f64::INFINITY)))
        .then_some(Outcome { back: end.time, overrun: overtime + end.late, cost })
    }

    fn is_within_capacity(&self) -> bool {
        let on_board = |name: &str, done: usize| {
            let (behind, ahead) = self.tasks.split_at(done);
            behind
                .iter()
                .map(|task| task.pickup.get(name))
                .chain(ahead.iter().map(|task| task.delivery.get(name)))
                .sum::<f64>()
        };
        let holds =
            |name: &String| (0..=self.tasks.len()).all(|done| on_board(name, done) <= self.worker.capacity.get(name));
        self.worker.capacity.is_empty() || self.day.load_names().iter().all(holds)
    }

    /// The timings that keep the rules, leaving at any quarter of an hour or at `also`.
    fn outcomes(&self, also: Clock) -> Vec<Outcome> {
        let (shift, mut outcomes) = (self.worker.shift, Vec::new());
        if self.legs.iter().all(|&leg| leg < UNREACHABLE)
            && self.is_within_capacity()
            && self.worker.max_tasks.is_none_or(|most| self.tasks.len() <= most as usize)
        {
            for departure in (shift.start.0..=shift.end.0).step_by(900).map(Clock).chain([also]) {
                self.go_on(0, Progress { time: shift.start, ..Progress::default() }, departure, &mut outcomes);
            }
        }
        outcomes
    }
}

/// Holds every route of the day to the oracle, and counts those that keep the rules and the first violations of others.
fn check(problem: &Problem, seed: u64, seen: &mut Vec<Option<ViolationKind>>) {
    for shift in problem.shift_ids() {
        let tasks: Vec<_> = problem.free_tasks().filter(|&task| problem.is_able(task, shift)).collect();
        for stops in every_route(&tasks).into_iter().skip(1) {
            let (schedule, route) = (problem.schedule(shift, &stops), Route::new(problem, shift, &stops));
            let outcomes = Oracle::new(problem, shift, &stops).outcomes(schedule.left());
            let (is_feasible, totals) = (!outcomes.is_empty(), schedule.totals);
            assert_eq!(
                [schedule.violations.is_empty(), route.is_feasible()],
                [is_feasible; 2],
                "seed {seed}: {schedule:?}"
            );
            seen.push(schedule.violations.first().map(|violation| violation.kind));
            for index in 0..stops.len() {
                let mut shorter = route.clone();
                let task = shorter.remove(problem, index);
                let fit = shorter.fit(problem, task, index);
                assert_eq!(fit.is_some(), is_feasible, "seed {seed}: {index} of {schedule:?}");
                if let Some(fit) = fit {
                    assert!(fit.start <= schedule.stops[index].start, "seed {seed}: {schedule:?}");
                    assert_eq!(shorter.travel() + i64::from(fit.extra_travel.0), route.travel(), "seed {seed}");
                    assert_eq!(shorter.back_with(problem, task, index), route.back(), "seed {seed}");
                }
            }
            if !is_feasible {
                continue;
            }
            assert_eq!(route.totals(problem), totals, "seed {seed}: {schedule:?}");
            assert!(problem.rank(&route.best_case(problem)) >= problem.rank(&totals), "seed {seed}: {schedule:?}");
            let least = outcomes.iter().map(|outcome| (outcome.overrun, outcome.back)).min().unwrap();
            match problem.day.settings.goal {
                Goal::Cost => {
                    let parts = problem
                        .route_cost(&schedule)
                        .parts()
                        .filter(|part| part.0 != "not_preferred")
                        .map(|part| part.2)
                        .sum::<f64>();
                    let least = outcomes.iter().map(|outcome| outcome.cost).fold(f64::INFINITY, f64::min);
                    assert!((parts - least).abs() < 0.02, "seed {seed}: {parts} for {least}: {schedule:?}");
                }
                Goal::Practical => {
                    assert_eq!(totals.overtime + totals.late, i64::from(least.0), "seed {seed}: {schedule:?}");
                }
                _ => assert_eq!(
                    ((totals.overtime + totals.late) as i32, schedule.back()),
                    least,
                    "seed {seed}: {schedule:?}"
                ),
            }
        }
    }
}

#[test]
fn routes_schedules_and_insertions_agree_with_the_oracle() {
    let mut seen = Vec::new();
    for seed in seeds(500) {
        check(
            &problem(if seed % 5 == 0 { tiny_day(seed, 4) } else { with_rules(tiny_day(seed, 4), seed) }),
            seed,
            &mut seen,
        );
    }
    let count = |is: fn(&Option<ViolationKind>) -> bool| seen.iter().filter(|kind| is(kind)).count();
    let limits: std::collections::BTreeSet<_> = seen
        .iter()
        .filter_map(
            |kind| if let Some(ViolationKind::OverLimit { limit, .. }) = kind { Some(limit.rule()) } else { None },
        )
        .collect();
    assert!(count(Option::is_none) > 500 && count(|kind| matches!(kind, Some(ViolationKind::LateBreak { .. }))) > 10);
    assert_eq!(limits.len(), 5, "{limits:?}");
}
