//! The study's arc model, with rows added for the rules that it lacks.
//!
//! Variables number tasks and technicians from 1 in the order of their tables, with 0 for either end of a route.

use std::collections::BTreeMap;

use super::{MOST_VARIABLES, moment::Moment};
use crate::{
    routes::{
        Problem, Route, ShiftId, TaskId,
        columns::{Eligible, LinearObjective, eligible},
        job::Job,
        rules::TOO_EARLY,
    },
    solve::{
        Sense,
        lp::{Model, Solution, Variable},
    },
    time::{Clock, Seconds},
};

/// A task, or with `None` the route's start or the end of a route.
type Node = Option<TaskId>;

pub(super) struct Program<'a> {
    problem: &'a Problem,
    pub model: Model,
    /// By task; `None` for one that can never start.
    stays: Vec<Option<Stay>>,
    shifts: Vec<ShiftVariables>,
    /// For each gap between a task's windows: its end, and whether the task starts after it.
    gaps: Vec<(TaskId, Clock, Variable)>,
    /// A task's place in its route, where time alone would let tasks form a ring.
    places: BTreeMap<TaskId, Variable>,
}

/// On a day without breaks, all three stand on one variable.
#[derive(Clone, Copy)]
struct Stay {
    arrival: Moment,
    start: Moment,
    leave: Moment,
}

struct ShiftVariables {
    serves: BTreeMap<TaskId, Variable>,
    arcs: BTreeMap<(Node, Node), Variable>,
    leave: Moment,
    back: Moment,
    /// When the break starts.
    break_start: Option<Moment>,
    /// Where the break is taken: before leaving a node (`false`), or on arrival at one.
    break_places: BTreeMap<(Node, bool), Variable>,
}

fn number(node: Node) -> usize {
    node.map_or(0, |task| task.index() + 1)
}

fn ones(variables: impl IntoIterator<Item = Variable>) -> impl Iterator<Item = (Variable, f64)> {
    variables.into_iter().map(|variable| (variable, 1.0))
}

impl<'a> Program<'a> {
    /// `None` if the day is too large, or `should_stop` said so.
    pub fn new(problem: &'a Problem, should_stop: &dyn Fn() -> bool) -> Option<Self> {
        let (stays, shifts, gaps, places) = Default::default();
        let mut program = Self { problem, model: Model::new(Sense::Maximise), stays, shifts, gaps, places };
        let has_breaks = problem.shifts.iter().any(|shift| shift.owed[0].is_owed());
        let latest = problem.shifts.iter().map(|shift| shift.hours.end).max().unwrap_or_default();
        program.stays = problem.day.task_ids().map(|task| program.add_stay(task, latest, has_breaks)).collect();
        for shift_id in problem.shift_ids() {
            let own = program.add_driver(shift_id, should_stop)?;
            program.shifts.push(own);
        }
        program.link_tasks();
        Some(program)
    }

    fn add_stay(&mut self, task: TaskId, latest: Clock, has_breaks: bool) -> Option<Stay> {
        let (Job { times, windows, is_free, .. }, model) = (&self.problem.jobs[task], &mut self.model);
        let (name, last) = (number(Some(task)), times.last.min(latest - times.duration));
        if !is_free || times.first > last {
            return None;
        }
        let start = Moment::new(model, "t", name, times.first, last);
        let mut openings: Vec<_> = windows.iter().map(|window| window.start).collect();
        openings.sort_unstable();
        openings.dedup();
        for opening in openings.into_iter().filter(|&opening| times.start_from(opening) == opening) {
            let closing = times.start_for(opening - Seconds(1) + times.duration);
            if closing != TOO_EARLY && times.start_from(closing + Seconds(1)) > closing + Seconds(1) {
                let is_after = model.binary("later", [name, self.gaps.len()], 0.0);
                Moment::fixed(opening).precedes_if(start, &[is_after], "opens", model);
                start.precedes_unless(Moment::fixed(closing), &[is_after], "closes", model);
                self.gaps.push((task, opening, is_after));
            }
        }
        let mut stay = Stay { arrival: start, start, leave: start.plus(times.duration) };
        if has_breaks {
            stay.arrival = Moment::new(model, "arrive", name, Clock::MIDNIGHT, last);
            stay.leave = Moment::new(model, "leave", name, times.first + times.duration, latest);
            stay.arrival.precedes_unless(start, &[], "waits", model);
            start.plus(times.duration).precedes_unless(stay.leave, &[], "works", model);
        }
        Some(stay)
    }

    fn add_driver(&mut self, shift_id: ShiftId, should_stop: &dyn Fn() -> bool) -> Option<ShiftVariables> {
        let (problem, name) = (self.problem, shift_id.index() + 1);
        let (shift, objective) = (&problem.shifts[shift_id], LinearObjective::objective(problem, false));
        let eligible: Vec<_> =
            eligible(problem, shift_id).into_iter().filter_map(|stop| Some((stop, self.stays[stop.task]?))).collect();
        let (model, first, end) = (&mut self.model, shift.start.leave, shift.hours.end);
        let left = Seconds(shift.seconds_left() as i32);
        let free = model.continuous("z", [name], 60.0 * objective.per_free, 0.0..=left.minutes());
        let is_owed = shift.owed[0].is_owed();
        let leave = if is_owed { Moment::new(model, "set_out", name, first, end) } else { Moment::fixed(first) };
        let (serves, arcs, break_places) = Default::default();
        let mut own = ShiftVariables {
            serves,
            arcs,
            leave,
            back: Moment::before(free, end - left, end),
            break_start: None,
            break_places,
        };
        model.add_constant(objective.of(&shift.idle));

        // The day's work and travel, which z cannot have. Time rows alone say so only once every arc is whole.
        let mut busy = vec![(free, 1.0)];
        let mut flows: BTreeMap<(Node, bool), Vec<Variable>> = BTreeMap::new();
        for &(Eligible { task, out, home }, stay) in &eligible {
            if model.variable_count() > MOST_VARIABLES || should_stop() {
                return None;
            }
            let job = &problem.jobs[task];
            let serves = model.binary("y", [number(Some(task)), name], objective.worth(job));
            own.serves.insert(task, serves);
            busy.push((serves, job.times.duration.minutes()));
            let mut arc = |from: Node, to: Node, leg: Seconds, model: &mut Model| {
                // Whoever sets out gives up the free time of staying put.
                let (lost, opened) = if from.is_none() { (shift.idle.free, left) } else { (0, Seconds::ZERO) };
                let x = model.binary("x", [number(from), number(to), name], -objective.per_free * lost as f64);
                own.arcs.insert((from, to), x);
                busy.push((x, (leg - opened).minutes()));
                for key in [(from, false), (to, true)] {
                    flows.entry(key).or_default().push(x);
                }
                x
            };
            let done = job.times.end_from(first);
            if job.times.end_from(first + out) <= end {
                let x = arc(None, Some(task), out, model);
                leave.plus(out).precedes_if(stay.arrival, &[x], "first", model);
            }
            if done + home <= end {
                let x = arc(Some(task), None, home, model);
                stay.leave.plus(home).precedes_if(own.back, &[x], "last", model);
            }
            for next in eligible.iter().map(|(stop, _)| stop.task).filter(|&next| next != task) {
                let leg = problem.leg(job.site, problem.jobs[next].site);
                if problem.jobs[next].times.end_from(done + leg) <= end {
                    arc(Some(task), Some(next), leg, model);
                }
            }
        }
        let flow = |node, is_arrival| flows.get(&(node, is_arrival)).cloned().unwrap_or_default();
        for (&task, &serves) in &own.serves {
            for (kind, is_arrival) in [("in", true), ("out", false)] {
                model.equal(kind, ones(flow(Some(task), is_arrival)).chain([(serves, -1.0)]), 0.0);
            }
        }
        model.at_most("route", ones(flow(None, false)), 1.0);
        model.at_most("busy", busy, 0.0);
        if shift.room < eligible.len() {
            model.at_most("count", ones(own.serves.values().copied()), shift.room as f64);
        }
        if is_owed {
            self.add_break(shift_id, &mut own, &flow(None, false));
        }
        Some(own)
    }

    /// `starts` are the arcs by which the technician may set out.
    fn add_break(&mut self, shift_id: ShiftId, own: &mut ShiftVariables, starts: &[Variable]) {
        let (owed, name) = (self.problem.shifts[shift_id].owed[0], shift_id.index() + 1);
        let model = &mut self.model;
        let taken = Moment::new(model, "rest", name, owed.first, owed.last);
        let route_start = Moment::fixed(self.problem.shifts[shift_id].start.leave);
        let mut spots = vec![((None, false), route_start, Some(own.leave)), ((None, true), own.back, None)];
        for (task, stay) in own.serves.keys().filter_map(|&task| Some((task, self.stays[task]?))) {
            let end = stay.start.plus(self.problem.jobs[task].times.duration);
            spots.push(((Some(task), false), end, Some(stay.leave)));
            spots.push(((Some(task), true), stay.arrival, Some(stay.start)));
        }
        for ((node, on_arrival), from, until) in spots.into_iter().filter(|_| owed.first <= owed.last) {
            let here = model.binary(if on_arrival { "rest_at" } else { "rest_after" }, [number(node), name], 0.0);
            from.precedes_if(taken, &[here], "rest_starts", model);
            if let Some(until) = until {
                taken.plus(owed.length).precedes_if(until, &[here], "rest_ends", model);
            }
            if let Some(task) = node {
                model.at_most("rest_served", [(here, 1.0), (own.serves[&task], -1.0)], 0.0);
            }
            own.break_places.insert((node, on_arrival), here);
        }
        model.equal("rests", ones(own.break_places.values().copied()).chain(starts.iter().map(|&x| (x, -1.0))), 0.0);
        own.break_start = Some(taken);
    }

    /// The rows that are shared between technicians.
    fn link_tasks(&mut self) {
        let (problem, model) = (self.problem, &mut self.model);
        for task in problem.free_tasks() {
            let serves = ones(self.shifts.iter().filter_map(|own| own.serves.get(&task).copied()));
            if problem.jobs[task].is_pinned {
                model.equal("pinned", serves, 1.0);
            } else {
                model.at_most("once", serves, 1.0);
            }
        }
        let mut pairs: BTreeMap<_, Vec<Variable>> = BTreeMap::new();
        for (&(from, to), &x) in self.shifts.iter().flat_map(|own| &own.arcs) {
            from.zip(to).into_iter().for_each(|pair| pairs.entry(pair).or_default().push(x));
        }
        let count = problem.jobs.len() as f64;
        for ((from, to), arcs) in pairs {
            let Some((earlier, later)) = self.stays[from].zip(self.stays[to]) else { continue };
            let leg = problem.leg(problem.jobs[from].site, problem.jobs[to].site);
            earlier.leave.plus(leg).precedes_if(later.arrival, &arcs, "follows", model);
            if leg + problem.jobs[from].times.duration == Seconds::ZERO {
                let [earlier, later] = [from, to].map(|task| {
                    let place = || model.continuous("place", [number(Some(task))], 0.0, 0.0..=count - 1.0);
                    *self.places.entry(task).or_insert_with(place)
                });
                let terms = arcs.iter().map(|&x| (x, count)).chain([(earlier, 1.0), (later, -1.0)]);
                model.at_most("no_ring", terms, count - 1.0);
            }
        }
    }

    /// The value of every variable in a plan.
    pub fn values(&self, routes: &[Route]) -> Vec<f64> {
        let mut values = vec![0.0; self.model.variable_count()];
        let mut starts: Vec<_> = self.problem.jobs.iter().map(|job| job.times.first).collect();
        for stay in self.stays.iter().flatten() {
            for moment in [stay.arrival, stay.leave, stay.start] {
                moment.set(&mut values, Clock::MIDNIGHT);
            }
        }
        for ((route, own), shift) in routes.iter().zip(&self.shifts).zip(&self.problem.shifts) {
            [own.leave, own.back]
                .into_iter()
                .chain(own.break_start)
                .for_each(|it| it.set(&mut values, shift.hours.end));
            if route.is_empty() {
                continue;
            }
            let schedule = self.problem.schedule(route.shift, &route.whole(self.problem));
            let stops = &schedule.stops[shift.fixed.len()..];
            let legs = stops.iter().map(|stop| (Some(stop.task), stop.leave, stop.arrival));
            let (mut from, mut ones) = (None, Vec::new());
            for (at, (to, leave, arrival)) in legs.chain([(None, schedule.homeward.start, schedule.back())]).enumerate()
            {
                ones.push(own.arcs.get(&(from, to)));
                from.and_then(|task| self.stays[task]).map_or(own.leave, |stay| stay.leave).set(&mut values, leave);
                to.and_then(|task| self.stays[task]).map_or(own.back, |stay| stay.arrival).set(&mut values, arrival);
                if let Some((moment, taken)) = own.break_start.zip(schedule.breaks.last())
                    && taken.before == shift.fixed.len() + at
                {
                    moment.set(&mut values, taken.span.start);
                    ones.push(own.break_places.get(&if taken.span.end <= leave { (from, false) } else { (to, true) }));
                }
                from = to;
            }
            for (at, stop) in stops.iter().enumerate() {
                ones.push(own.serves.get(&stop.task));
                starts[stop.task] = stop.start;
                self.stays[stop.task].into_iter().for_each(|stay| stay.start.set(&mut values, stop.start));
                self.places.get(&stop.task).into_iter().for_each(|&place| values[place] = at as f64);
            }
            ones.into_iter().flatten().for_each(|&variable| values[variable] = 1.0);
        }
        for &(task, opening, is_after) in &self.gaps {
            values[is_after] = f64::from(starts[task] >= opening);
        }
        values
    }

    /// The routes of a solution. Rounding in the engine may let one of them break a rule.
    pub fn routes(&self, solution: &Solution) -> Vec<Route> {
        let route = |(shift_id, own): (ShiftId, &ShiftVariables)| {
            let next: BTreeMap<_, _> =
                own.arcs.iter().filter(|&(_, &x)| solution.is_on(x)).map(|(&arc, _)| arc).collect();
            let after = |node: Node| *next.get(&node)?;
            let stops: Vec<_> =
                std::iter::successors(after(None), |&task| after(Some(task))).take(next.len()).collect();
            Route::new(self.problem, shift_id, &stops)
        };
        self.problem.shift_ids().zip(&self.shifts).map(route).collect()
    }
}
