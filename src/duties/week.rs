//! A timetable of up to seven days, each of which is planned by itself before its duties are given to drivers.

use std::{collections::HashMap, ops::Range, sync::Arc};

use jiff::{ToSpan, civil::Date};

use super::{Duties, Duty, Plan, Problem, Settings, Timetable, Trip, TripId, search::Subproblem};
use crate::{
    solve::{Board, Bound, Choice, Control, SolveError},
    time::{Clock, Seconds},
};

/// The share of a time limit that the days' duties may take.
const DUTIES_SHARE: f64 = 0.9;

impl Timetable {
    pub fn is_week(&self) -> bool {
        self.settings.last_date.is_some()
    }

    /// Never empty.
    pub fn days(&self) -> Range<u8> {
        let dates = self.settings.date.zip(self.settings.last_date);
        0..dates.map_or(0, |(first, last)| (last - first).get_days().clamp(0, 6) as u8) + 1
    }

    pub fn date_of(&self, day: u8) -> Option<Date> {
        self.settings.date?.checked_add(i32::from(day).days()).ok()
    }

    pub fn day_of(&self, duty: &Duty) -> u8 {
        duty.trips.iter().map(|&trip| self.trips[trip].day).min().unwrap_or_default()
    }

    /// Such as "Monday", in a week.
    pub fn weekday_name(&self, day: u8) -> Option<String> {
        self.date_of(day).filter(|_| self.is_week()).map(|date| date.strftime("%A").to_string())
    }

    /// In a week "Mon D1", and otherwise "D1".
    pub fn dated_name(&self, day: u8, name: &str) -> String {
        self.weekday_name(day).map_or_else(|| name.to_owned(), |weekday| format!("{} {name}", &weekday[..3]))
    }

    /// Whether it is no week, but has the trips of several dates. No service day runs on past four in the morning.
    pub fn spans_dates(&self) -> bool {
        !self.is_week() && self.trips.iter().any(|trip| trip.span.start >= Clock::at(28, 0))
    }

    /// Makes a week that begins on `first`. Trips of several dates go to their days; those of one day are repeated on
    /// all seven, with their duties.
    pub fn make_week(&mut self, plan: &mut Plan, first: Date) {
        let spans_dates = self.spans_dates();
        (self.settings.date, self.settings.last_date) = (Some(first), Some(first.saturating_add(6.days())));
        if spans_dates {
            for trip in &mut self.trips {
                trip.day = (trip.span.start.0 / Seconds::DAY.0) as u8;
                trip.span = trip.span.shifted(Seconds(-Seconds::DAY.0 * i32::from(trip.day)));
            }
            return;
        }
        let trips = std::mem::take(&mut self.trips);
        let [planned, locked] = [&mut plan.duties, &mut self.locked].map(std::mem::take);
        for day in self.days() {
            let repeated = |duty: &Duty| {
                let trips = duty.trips.iter().map(|trip| TripId::new(trip.index() + self.trips.len()));
                Duty::new(self.dated_name(day, &duty.name), trips.collect())
            };
            plan.duties.extend(planned.iter().map(repeated));
            let locked: Vec<_> = locked.iter().map(repeated).collect();
            let trips: Vec<_> =
                trips.iter().map(|it| Trip { id: self.dated_name(day, &it.id), day, ..it.clone() }).collect();
            self.locked.extend(locked);
            self.trips.extend(trips);
        }
    }
}

/// Whether there is more to plan than one day's duties.
pub(super) fn applies(timetable: &Timetable) -> bool {
    timetable.is_week() || !timetable.drivers.is_empty()
}

/// One day as a timetable of its own.
struct Day {
    problem: Problem,
    /// Where its trips are in the week.
    trips: Vec<TripId>,
    /// Its part of the plan that the search started from.
    from: Option<Plan>,
    plan: Plan,
    bound: Option<f64>,
    is_optimal: bool,
}

impl Day {
    fn new(week: &Timetable, day: u8, from: Option<&Plan>) -> Self {
        let trips: Vec<_> = week.trip_ids().filter(|&trip| week.trips[trip].day == day).collect();
        let own = |duties: &[Duty]| {
            let duties = duties.iter().map(|duty| {
                let trips = duty.trips.iter().filter_map(|trip| trips.binary_search(trip).ok()).map(TripId::new);
                Duty { trips: trips.collect(), ..duty.clone() }
            });
            duties.filter(|duty| !duty.trips.is_empty()).collect()
        };
        let problem = Problem::new(Arc::new(Timetable {
            trips: trips.iter().map(|&trip| Trip { day: 0, ..week.trips[trip].clone() }).collect(),
            locked: own(&week.locked),
            drivers: Vec::new(),
            settings: Settings { last_date: None, ..week.settings.clone() },
        }));
        let (from, subproblem) = (from.map(|plan| Plan { duties: own(&plan.duties) }), Subproblem::of(&problem));
        let plan = subproblem.plan(&subproblem.initial_solution(from.as_ref()));
        Self { problem, trips, from, plan, bound: None, is_optimal: false }
    }

    /// Whether any plan for one is as good for the other.
    fn is_like(&self, other: &Self) -> bool {
        self.problem.pieces == other.problem.pieces
            && [self, other].iter().all(|day| day.problem.timetable.locked.is_empty())
    }
}

/// Plans each day by `choice`, and then the roster. Days with the same trips are planned once.
pub(super) fn solve(
    problem: &Problem,
    choice: &Choice,
    from: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<Plan, SolveError> {
    let week = &*problem.timetable;
    let mut days: Vec<_> = week.days().map(|day| Day::new(week, day, from)).collect();
    days.retain(|day| !day.trips.is_empty());
    let firsts: Vec<_> = days.iter().map(|day| days.iter().position(|other| other.is_like(day))).collect();
    let distinct: Vec<_> = (0..days.len()).filter(|&at| firsts[at].is_none_or(|first| first == at)).collect();
    let report = |days: &[Day]| {
        let plan = problem.with_drivers(joined(week, days), control.budget.seed, &|| control.should_stop());
        let review = problem.review(&plan);
        if review.violations.is_empty() {
            control.report_plan(review.cost.minutes(), || plan.clone());
        }
        (plan, review.violations.is_empty())
    };
    for (done, &at) in distinct.iter().enumerate() {
        // A roster takes time, so with drivers only a day that has been searched at length is worth showing.
        let was_long = done > 0 && !days[distinct[done - 1]].is_optimal;
        if (week.drivers.is_empty() || was_long) && !control.should_stop() {
            report(&days);
        }
        let stage = control.stage(control.share(DUTIES_SHARE / (distinct.len() - done) as f64));
        let name = week.weekday_name(week.trips[days[at].trips[0]].day);
        let plan = match (Duties::solve(&days[at].problem, choice, days[at].from.as_ref(), &stage), name) {
            (Err(SolveError::NoPlan(cause)), Some(name)) => Err(SolveError::NoPlan(format!("on {name}, {cause}"))),
            (found, _) => found,
        }?;
        for (_, day) in days.iter_mut().enumerate().filter(|(other, _)| *other == at || firsts[*other] == Some(at)) {
            let kept = day.from.as_ref().filter(|from| !Duties::is_better(&day.problem, &plan, from));
            day.plan = kept.unwrap_or(&plan).clone();
            (day.bound, day.is_optimal) = (stage.bound().map(|bound| bound.objective), stage.is_optimal());
        }
    }
    let (plan, is_valid) = report(&days);
    if let Some(objective) = days.iter().map(|day| day.bound).sum() {
        control.report_bound(Bound { objective, priority: None, cost: None });
    }
    if is_valid && days.iter().all(|day| day.is_optimal) {
        control.report_optimal();
    }
    Ok(plan)
}

/// The days' plans as one. A day that has not changed keeps its duties' names and drivers.
fn joined(week: &Timetable, days: &[Day]) -> Plan {
    let (mut plan, mut chains) = (Plan::blank(week), Vec::new());
    let mut names: HashMap<_, _> = week.locked.iter().map(|duty| &duty.name).zip(0..).collect();
    for day in days {
        for duty in &day.plan.duties {
            let trips = duty.trips.iter().map(|&trip| day.trips[trip]).collect();
            if day.problem.timetable.is_locked(duty) {
                let locked: &mut Duty = &mut plan.duties[names[&duty.name]];
                if locked.driver.is_empty() {
                    locked.driver.clone_from(&duty.driver);
                }
            } else if day.from.as_ref() == Some(&day.plan) && !names.contains_key(&duty.name) {
                names.insert(&duty.name, plan.duties.len());
                plan.duties.push(Duty { trips, ..duty.clone() });
            } else {
                chains.push(trips);
            }
        }
    }
    plan.with_chains(week, chains)
}
