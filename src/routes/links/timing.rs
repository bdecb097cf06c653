//! Timing a plan across its routes.
//!
//! The linked stops are put in an order in which each comes after all that it waits for; where there is none, routes
//! wait on each other. One pass in that order starts each stop as early as its route and its links allow. A longest gap
//! or a limit on hours may then ask an earlier stop to wait, which takes another pass (Liao and Wong, 1983).
//!
//! No stop waits for longer than its own route can bear, so what cannot be kept shows as a broken link.

mod order;
mod waiting;

use std::collections::BTreeSet;

use self::order::Order;
use crate::{
    routes::{
        Break, Plan, Problem, Schedule, Shift, ShiftId, Slot, TaskId,
        departures::Call,
        rules::{DURATION_LIMIT, Earliest, Latest, NEVER, Service, TOO_EARLY, Windows},
    },
    time::{Clock, Seconds, Span},
};

const STATES: usize = Break::MOST + 1;
/// A plan whose waits have not settled after this many passes has a link that cannot be kept.
const MOST_PASSES: usize = 24;

/// How far linked stops are put off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Retiming {
    /// No further than the rules need.
    Earliest,
    /// Also where that costs less.
    Cheapest,
}

/// The stops of one route that have not started.
struct TimedRoute<'a> {
    id: ShiftId,
    shift: &'a Shift,
    calls: Vec<Call>,
    /// By call: the latest end of its work.
    latest: Vec<Latest<STATES>>,
    /// The calls whose links bear on times, in order.
    linked: Vec<(usize, TaskId)>,
}

/// Routes that are joined by links.
struct Timer<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    routes: Vec<TimedRoute<'a>>,
    order: Order,
    times: &'a mut Times,
}

/// By task. Those of the routes in hand change from pass to pass.
struct Times {
    /// From the plan's first midnight.
    work: Vec<Option<Span>>,
    /// The starts within which each route may be timed by itself, on its own clock.
    starts: Vec<Span>,
}

/// What one pass comes to.
struct Pass {
    /// By moment: its start, and a later one that a break taken first would give it.
    starts: Vec<(Clock, Option<Clock>)>,
    /// The seconds by which links and limits are missed.
    missed: i64,
}

impl Problem {
    /// The routes of `shifts` and of all that are linked to them, in the order of their shifts, timed and checked.
    pub fn schedules(
        &self,
        plan: &Plan,
        shifts: impl IntoIterator<Item = ShiftId>,
        retiming: Retiming,
    ) -> Vec<Schedule> {
        let mut shifts: Vec<_> = shifts.into_iter().collect();
        if self.links.is_empty() {
            shifts.sort_unstable();
            shifts.dedup();
            return shifts.into_iter().map(|shift| self.schedule(shift, &plan.routes[shift])).collect();
        }
        let slots = plan.slots(self.jobs.len());
        let mut is_seen = vec![false; self.shifts.len()];
        shifts = shifts.into_iter().flat_map(|shift| self.joined(plan, &slots, shift, &mut is_seen, false)).collect();
        shifts.sort_unstable();

        let mut times = Times { work: vec![None; self.jobs.len()], starts: vec![Span::ALWAYS; self.jobs.len()] };
        let mut deadlocked = BTreeSet::new();
        is_seen.fill(false);
        for &shift in &shifts {
            let joined = self.joined(plan, &slots, shift, &mut is_seen, true);
            if joined.first().is_some_and(|&shift| plan.routes[shift].iter().any(|&task| self.links.is_timed(task))) {
                let mut timer = Timer::new(self, plan, &slots, joined, &mut times);
                timer.choose(retiming);
                deadlocked.append(&mut timer.order.deadlocked);
            }
        }
        let schedule = |&shift: &ShiftId| self.schedule_within(shift, &plan.routes[shift], |task| times.starts[task]);
        let mut routes: Vec<_> = shifts.iter().map(schedule).collect();
        self.check_links(&mut routes, &slots, &deadlocked);
        self.price_crews(&mut routes, &slots);
        routes
    }

    /// `shift` and those that links join it to, but for those that are seen already.
    fn joined(
        &self,
        plan: &Plan,
        slots: &[Option<Slot>],
        shift: ShiftId,
        is_seen: &mut [bool],
        by_times: bool,
    ) -> Vec<ShiftId> {
        let mut is_new = |shift: &ShiftId| !std::mem::replace(&mut is_seen[*shift], true);
        let (mut shifts, mut at): (Vec<_>, _) = (Some(shift).filter(&mut is_new).into_iter().collect(), 0);
        while let Some(&shift) = shifts.get(at) {
            for &task in &plan.routes[shift] {
                let links = self.links.of(task).iter().filter(|link| !by_times || link.gap.is_some());
                shifts.extend(links.filter_map(|link| Some(slots[link.other(task)]?.shift)).filter(&mut is_new));
            }
            at += 1;
        }
        shifts
    }
}

impl<'a> TimedRoute<'a> {
    /// `None` for a route that no timing saves.
    fn new(problem: &'a Problem, plan: &Plan, slots: &[Option<Slot>], id: ShiftId) -> Option<Self> {
        let shift = &problem.shifts[id];
        let stops = plan.routes[id].strip_prefix(&shift.fixed[..shift.past.len()])?;
        let mut calls = Vec::with_capacity(stops.len() + 1);
        problem.list_calls(id, shift.start, stops.iter().map(|&task| (task, Span::ALWAYS)), &mut calls).then_some(())?;
        let (mut latest, mut arrival) = (vec![shift.latest(); calls.len()], shift.latest());
        for at in (0..stops.len()).rev() {
            latest[at] = arrival.before_drive(shift.in_traffic(calls[at + 1].leg), &shift.owed);
            arrival = latest[at].before_serve(&calls[at].windows(problem)?);
        }
        let is_linked = |&(at, task): &(usize, TaskId)| {
            problem.links.is_timed(task) && slots[task] == Some(Slot { shift: id, index: shift.past.len() + at })
        };
        let linked = stops.iter().copied().enumerate().filter(is_linked).collect();
        let first = shift.earliest().drive(shift.in_traffic(calls[0].leg), &shift.owed);
        (first.meeting(arrival) < NEVER).then_some(Self { id, shift, calls, latest, linked })
    }

    fn windows(&self, problem: &'a Problem, (at, task): (usize, TaskId)) -> Windows<'a> {
        problem.jobs[task].with_work(self.calls[at].work)
    }
}

/// A technician at a linked stop, with the rest of the route still to come.
struct Arrival<'a> {
    windows: Windows<'a>,
    earliest: Earliest<STATES>,
    /// The latest start.
    latest: Latest<STATES>,
    midnight: Seconds,
}

impl Arrival<'_> {
    /// The first start from `time` on for each number of breaks still owed, where there is one.
    fn starts_from(&self, time: Clock) -> impl Iterator<Item = Clock> {
        (0..STATES).filter_map(move |state| {
            let start = self.windows.start_from(self.earliest.0[state].max(time - self.midnight));
            (start <= self.latest.0[state]).then(|| start + self.midnight)
        })
    }

    /// The first start from `time` on, or else the last that there is.
    fn nearest_start(&self, time: Clock) -> Clock {
        let last = || {
            let states = (0..STATES).filter(|&state| self.earliest.0[state] <= self.latest.0[state]);
            states.map(|state| self.latest.0[state]).fold(TOO_EARLY, Clock::max) + self.midnight
        };
        self.starts_from(time).min().unwrap_or_else(last)
    }

    fn leaving_after(&self, start: Clock) -> Earliest<STATES> {
        let start = start - self.midnight;
        let can = |state: usize| (self.earliest.0[state]..=self.latest.0[state]).contains(&start);
        Earliest(std::array::from_fn(|state| if can(state) { self.windows.end_from(start) } else { NEVER }))
    }
}

impl<'a> Timer<'a> {
    fn new(
        problem: &'a Problem,
        plan: &'a Plan,
        slots: &[Option<Slot>],
        mut shifts: Vec<ShiftId>,
        times: &'a mut Times,
    ) -> Self {
        shifts.sort_unstable();
        let mut routes = Vec::new();
        for shift in shifts {
            match TimedRoute::new(problem, plan, slots, shift) {
                Some(route) => routes.push(route),
                None => {
                    for stop in problem.schedule(shift, &plan.routes[shift]).stops {
                        let work = Span { start: stop.start, end: stop.end };
                        times.work[stop.task] = Some(work.shifted(problem.shifts[shift].midnight()));
                    }
                }
            }
        }
        for &(_, task) in routes.iter().flat_map(|route| &route.linked) {
            for other in problem.links.timed(task).map(|link| link.other(task)) {
                times.work[other] = problem.on_record(other).map(|(_, work)| work).or(times.work[other]);
            }
        }
        Self { problem, plan, order: Order::new(problem, &routes), routes, times }
    }

    /// Times the routes with no moment before its entry in `floors`, by as many passes as it takes.
    fn settle(&mut self, floors: &[Clock]) -> Pass {
        let mut floors = floors.to_vec();
        let mut best: Option<(i64, Vec<Clock>)> = None;
        for _ in 0..MOST_PASSES {
            let (mut pass, before) = (self.pass(&floors), floors.clone());
            pass.missed += self.wait_for_limits(&pass, &mut floors);
            if pass.missed == 0 {
                return pass;
            }
            self.wait_for_gaps(&pass, &mut floors);
            let is_settled = floors == before;
            if best.as_ref().is_none_or(|(least, _)| pass.missed < *least) {
                best = Some((pass.missed, before));
            }
            if is_settled {
                break;
            }
        }
        let (missed, floors) = best.unwrap_or_default();
        Pass { missed, ..self.pass(&floors) }
    }

    fn pass(&mut self, floors: &[Clock]) -> Pass {
        let (problem, work) = (self.problem, &mut self.times.work);
        self.routes.iter().flat_map(|route| &route.linked).for_each(|&(_, task)| work[task] = None);
        let mut progress: Vec<(usize, Earliest<STATES>)> =
            self.routes.iter().map(|it| (0, it.shift.earliest())).collect();
        let (mut starts, mut arrivals) = (Vec::with_capacity(floors.len()), Vec::new());
        for (members, &floor) in self.order.moments().zip(floors) {
            let mut time = floor;
            arrivals.clear();
            for member in members {
                let (route, (next, earliest)) = (&self.routes[member.route], &mut progress[member.route]);
                let (shift, windows) = (route.shift, route.windows(problem, (member.call, member.task)));
                for call in &route.calls[*next..=member.call] {
                    *earliest = earliest.drive(shift.in_traffic(call.leg), &shift.owed);
                    if let Some(windows) =
                        call.windows(problem).filter(|_| std::mem::replace(next, *next + 1) < member.call)
                    {
                        *earliest = earliest.serve(&windows);
                    }
                }
                let latest = route.latest[member.call].before_serve(&windows);
                arrivals.push(Arrival { windows, earliest: *earliest, latest, midnight: shift.midnight() });
                for link in problem.links.timed(member.task) {
                    let other = work[link.other(member.task)];
                    time = other.map_or(time, |other| time.max(link.starts(member.task, windows.work, other).start));
                }
            }
            let latest_of = |time| arrivals.iter().map(|arrival| arrival.nearest_start(time)).fold(time, Clock::max);
            while latest_of(time) > time {
                time = latest_of(time);
            }
            let mut reached = TOO_EARLY;
            for (member, arrival) in members.iter().zip(&arrivals) {
                let start = arrival.nearest_start(time);
                progress[member.route].1 = arrival.leaving_after(start);
                work[member.task] = Some(Span { start, end: start + arrival.windows.work });
                reached = reached.max(start);
            }
            let later = arrivals.iter().flat_map(|arrival| arrival.starts_from(time)).filter(|&start| start > time);
            starts.push((reached, later.min()));
        }
        Pass { starts, missed: self.share_slack() }
    }

    /// Lets each stop start later for as long as its links hold with the others' starts as they are, and returns the
    /// seconds by which links are missed.
    fn share_slack(&mut self) -> i64 {
        let mut missed = 0;
        for route in &self.routes {
            for &(_, task) in &route.linked {
                let Some(own) = self.times.work[task] else { continue };
                let mut last = Span::ALWAYS.end;
                for link in self.problem.links.timed(task) {
                    let Some(other) = self.times.work[link.other(task)] else { continue };
                    let allowed = link.starts(task, own.length(), other);
                    missed += i64::from((allowed.start - own.start).max(own.start - allowed.end).0.max(0));
                    last = last.min(allowed.end);
                }
                self.times.starts[task] = Span { end: last.max(own.start), ..own }.shifted(-route.shift.midnight());
            }
        }
        missed
    }

    /// Where a route is out for too long, its first linked stop waits. Returns by how much limits are passed.
    fn wait_for_limits(&self, pass: &Pass, floors: &mut [Clock]) -> i64 {
        let mut missed = 0;
        for (at, route) in self.routes.iter().enumerate().filter(|(_, route)| !route.linked.is_empty()) {
            if route.shift.max_duration.is_none() && !route.shift.needs.timed_limits {
                continue;
            }
            let tasks = || route.calls.iter().filter_map(|call| call.task);
            let excess = |starts: &dyn Fn(TaskId) -> Span| {
                let stops = tasks().map(|task| (task, starts(task)));
                self.problem.timed(route.id, route.shift.start, stops, |timing| timing.excess)
            };
            let Some((limit, by)) = excess(&|task| self.times.starts[task]) else { continue };
            // A route that is over its limit by itself is no fault of its links.
            if excess(&|_| Span::ALWAYS).is_none() {
                missed += by;
                if limit == DURATION_LIMIT {
                    let moment = self.order.first_of_route[at];
                    floors[moment] = floors[moment].max(pass.starts[moment].0 + Seconds(by as i32));
                }
            }
        }
        missed
    }

    /// Where a stop comes too long after another, that one waits, and so on back along a chain.
    fn wait_for_gaps(&mut self, pass: &Pass, floors: &mut [Clock]) {
        let (work, is_cut) = (&mut self.times.work, |task| self.order.deadlocked.contains(&task));
        for (moment, members) in self.order.moments().enumerate().rev() {
            let mut time = pass.starts[moment].0;
            for member in members.iter().filter(|member| !is_cut(member.task)) {
                let length = self.routes[member.route].calls[member.call].work;
                let links = self.problem.links.timed(member.task).filter(|link| link.from == member.task);
                for link in links.filter(|link| !link.is_simultaneous() && !is_cut(link.to)) {
                    time = work[link.to].map_or(time, |later| time.max(link.starts(member.task, length, later).start));
                }
            }
            if time > pass.starts[moment].0 {
                floors[moment] = floors[moment].max(time);
                for member in members {
                    work[member.task] = work[member.task].map(|work| work.shifted(time - work.start));
                }
            }
        }
    }
}
