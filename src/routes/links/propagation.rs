//! Keeping linked stops timed while routes change, from the change outwards.
//!
//! A stop that waits for a link has its windows narrowed, so that its route's summaries hold the wait, and an insertion
//! is checked as in any route. When a stop moves, the stops that are linked to it follow, and so do those after them.
//! A route that holds no linked stop is never looked at. Times count from the plan's first midnight.

use std::collections::VecDeque;

use super::link::{Link, Placement};
use crate::{
    routes::{Problem, Route, Schedule, ShiftId, TaskId, Totals, route::Tasks},
    time::{Clock, Seconds, Span},
};

/// One change puts a stop off this many times at most. More means that routes wait on each other.
const MOST_RAISES: u8 = 5;
const UNKNOWN: Span = Span { start: Span::ALWAYS.start, end: Span::ALWAYS.start };

/// Tasks whose windows can be narrowed.
pub(crate) trait Narrowable: Tasks {
    /// `within` is on the clock of the route that holds the task.
    fn narrow(&mut self, id: Self::Id, within: Span);
}

/// By task: where each linked stop of a plan is, and when it is worked.
#[derive(Clone, Debug, Default)]
pub(crate) struct LinkedStops(Vec<Option<(Placement, Span)>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Position {
    Unassigned,
    /// In one of the routes that may change.
    Route(usize),
    /// On record, or in a route that may not.
    Fixed,
}

#[derive(Clone, Copy)]
pub(crate) struct LinkedStop<Id> {
    pub position: Position,
    pub placement: Placement,
    /// As its partners last heard of it.
    pub work: Span,
    not_before: Clock,
    id: Option<Id>,
}

/// The state of the links among some routes.
#[derive(Clone)]
pub(crate) struct LinkTimes<Id> {
    /// By task.
    stops: Vec<LinkedStop<Id>>,
    /// By task: no change lets it start earlier.
    floors: Vec<Clock>,
    /// By route: how many of its stops have links that bear on times.
    timed_stops: Vec<u32>,
    /// The old states since the last change that was kept.
    trail: Vec<(TaskId, LinkedStop<Id>)>,
    /// Likewise the insertions, each with its route.
    insertions: Vec<(usize, TaskId)>,
    /// The routes whose stops' partners have yet to hear of a change.
    queue: VecDeque<usize>,
    /// The routes whose stops may be able to start earlier, from some stop on.
    freed: Vec<(usize, Freed)>,
    /// By task, within one change.
    raises: Vec<u8>,
    scratch: Vec<TaskId>,
}

#[derive(Clone, Copy)]
enum Freed {
    /// The route has changed from this position on.
    From(usize),
    /// This stop may no longer have to wait.
    Waiting(TaskId),
}

/// A point to which changes can be taken back.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    trail: usize,
    insertions: usize,
}

/// All that a change works on.
pub(crate) struct Propagation<'a, T: Narrowable> {
    pub problem: &'a Problem,
    pub tasks: &'a mut T,
    pub routes: &'a mut [Route<T::Id>],
    pub times: &'a mut LinkTimes<T::Id>,
    /// Hears of each route just before it changes.
    pub touch: &'a mut dyn FnMut(usize, &Route<T::Id>),
}

impl LinkedStops {
    /// `routes` are all the plan's.
    pub fn of(problem: &Problem, routes: &[Schedule]) -> Self {
        let mut stops: Vec<_> = problem.day.task_ids().map(|task| problem.on_record(task)).collect();
        for route in routes {
            let (placement, midnight) = (problem.placement(route.shift), problem.shifts[route.shift].midnight());
            for stop in &route.stops {
                stops[stop.task]
                    .get_or_insert((placement, Span { start: stop.start, end: stop.end }.shifted(midnight)));
            }
        }
        Self(stops)
    }

    pub fn get(&self, task: TaskId) -> Option<(Placement, Span)> {
        *self.0.get(task.index())?
    }
}

impl<Id: Copy> LinkTimes<Id> {
    /// With every stop fixed, until its route is [adopted](Propagation::adopt).
    pub fn new(stops: &LinkedStops, routes: usize) -> Self {
        let stop = |found: &Option<(Placement, Span)>| {
            let (placement, work) = found.unwrap_or((Placement { day: 0, technician: None, shift: None }, UNKNOWN));
            let position = if found.is_some() { Position::Fixed } else { Position::Unassigned };
            LinkedStop { position, placement, work, not_before: UNKNOWN.start, id: None }
        };
        Self {
            stops: stops.0.iter().map(stop).collect(),
            floors: vec![UNKNOWN.start; stops.0.len()],
            timed_stops: vec![0; routes],
            trail: Vec::new(),
            insertions: Vec::new(),
            queue: VecDeque::new(),
            freed: Vec::new(),
            raises: vec![0; stops.0.len()],
            scratch: Vec::new(),
        }
    }

    /// That of a linked task.
    #[inline]
    pub fn stop(&self, task: TaskId) -> &LinkedStop<Id> {
        &self.stops[task]
    }

    #[inline]
    pub fn is_placed(&self, task: TaskId) -> bool {
        self.stops[task].position != Position::Unassigned
    }

    #[inline]
    pub fn holds_timed_stops(&self, route: usize) -> bool {
        self.timed_stops[route] > 0
    }

    /// From now on the task starts no earlier than it does, wherever it goes.
    pub fn hold(&mut self, task: TaskId) {
        self.floors[task] = self.stops[task].work.start;
    }

    /// A task's links whose other ends are placed, each with that end.
    #[inline]
    pub fn partners<'a>(
        &'a self,
        problem: &'a Problem,
        task: TaskId,
    ) -> impl Iterator<Item = (&'a Link, &'a LinkedStop<Id>)> {
        let ends = problem.links.of(task).iter().map(move |link| (link, &self.stops[link.other(task)]));
        ends.filter(|(_, other)| other.position != Position::Unassigned)
    }

    /// Whether the stops that are placed let `task` be in `shift`, at whatever time.
    #[inline]
    pub fn allows(&self, problem: &Problem, task: TaskId, shift: ShiftId) -> bool {
        self.partners(problem, task).all(|(link, other)| link.allows(task, problem.placement(shift), other.placement))
    }

    /// When a task that takes `work` may start with no other stop being put off. It can start no earlier.
    #[inline]
    pub fn starts(&self, problem: &Problem, task: TaskId, work: Seconds) -> Span {
        let known = self.partners(problem, task).filter(|(_, other)| other.work != UNKNOWN);
        known.fold(Span { start: self.floors[task], ..Span::ALWAYS }, |all, (link, other)| {
            let own = link.starts(task, work, other.work);
            Span { start: all.start.max(own.start), end: all.end.min(own.end) }
        })
    }

    /// Those of a route whose linked stops keep to their times; `None` if no such timing keeps the rules.
    pub fn totals(&self, tasks: &impl Tasks<Id = Id>, route: &Route<Id>) -> Option<Totals> {
        let (problem, midnight) = (tasks.problem(), tasks.problem().shifts[route.shift].midnight());
        route.totals_within(tasks, |id| {
            let (task, work) = (tasks.task(id), self.stops[tasks.task(id)].work);
            if !problem.links.is_timed(task) {
                return Span::ALWAYS;
            }
            Span { start: work.start, end: self.starts(problem, task, work.length()).end.max(work.start) }
                .shifted(-midnight)
        })
    }

    pub fn mark(&self) -> Mark {
        Mark { trail: self.trail.len(), insertions: self.insertions.len() }
    }

    /// The insertions since `mark`, each with its route.
    pub fn insertions(&self, mark: Mark) -> &[(usize, TaskId)] {
        &self.insertions[mark.insertions..]
    }

    /// The routes that have changed since `mark`, some of them more than once.
    pub fn changed_routes(&self, mark: Mark) -> impl Iterator<Item = usize> {
        let retimed = self.trail[mark.trail..].iter().filter_map(|(_, old)| old.route());
        retimed.chain(self.insertions(mark).iter().map(|&(route, _)| route))
    }

    /// Keeps the changes so far.
    #[inline]
    pub fn commit(&mut self) {
        self.trail.clear();
        self.insertions.clear();
    }
}

impl<Id> LinkedStop<Id> {
    #[inline]
    pub fn route(&self) -> Option<usize> {
        if let Position::Route(route) = self.position { Some(route) } else { None }
    }
}

impl<T: Narrowable> Propagation<'_, T> {
    /// Lets the stops of a route move. Each waits for as long as it does now, until something before it changes.
    pub fn adopt(&mut self, route: usize) {
        let before = self.times.trail.len();
        for at in 0..self.routes[route].len() {
            let id = self.routes[route].legs()[at].to;
            let (task, position) = (self.tasks.task(id), Position::Route(route));
            if !self.problem.links.of(task).is_empty() {
                let old = self.times.stops[task];
                let not_before = if self.problem.links.is_timed(task) { old.work.start } else { UNKNOWN.start };
                self.set(task, LinkedStop { position, not_before, id: Some(id), ..old });
            }
        }
        if self.times.trail.len() > before {
            self.routes[route].refresh_all(self.tasks);
        }
        self.times.commit();
    }

    #[inline]
    fn set(&mut self, task: TaskId, new: LinkedStop<T::Id>) {
        self.times.trail.push((task, self.times.stops[task]));
        self.replace(task, new);
    }

    #[inline]
    fn replace(&mut self, task: TaskId, new: LinkedStop<T::Id>) {
        let old = std::mem::replace(&mut self.times.stops[task], new);
        if (old.position, old.not_before) == (new.position, new.not_before) || !self.problem.links.is_timed(task) {
            return;
        }
        old.route().into_iter().for_each(|route| self.times.timed_stops[route] -= 1);
        new.route().into_iter().for_each(|route| self.times.timed_stops[route] += 1);
        let start = new.route().map_or(UNKNOWN.start, |_| new.not_before - Seconds(new.placement.day * Seconds::DAY.0));
        new.id.or(old.id).into_iter().for_each(|id| self.tasks.narrow(id, Span { start, ..Span::ALWAYS }));
    }

    /// Puts a stop on a leg, and tells whether every route and link can then be timed. If not, it is for the caller to
    /// [undo](Self::undo) it. Unless it `minds_limits`, a route may pass them, as it does between the two ends of a load.
    pub fn insert(&mut self, id: T::Id, route: usize, leg: usize, minds_limits: bool) -> bool {
        let (task, shift) = (self.tasks.task(id), self.routes[route].shift);
        (self.touch)(route, &self.routes[route]);
        if !self.problem.links.of(task).is_empty() {
            let longest = self.problem.jobs[task].work(self.problem.shifts[shift].pace, true);
            let not_before = self.times.starts(self.problem, task, longest).start;
            let (position, placement) = (Position::Route(route), self.problem.placement(shift));
            self.set(task, LinkedStop { position, placement, work: UNKNOWN, not_before, id: Some(id) });
        }
        self.routes[route].splice(self.tasks, leg..leg, &[id]);
        self.times.insertions.push((route, task));
        self.times.queue.push_back(route);
        self.settle(minds_limits)
    }

    /// Notes that a linked stop has been taken out of its route. [`Self::relax`] has to follow.
    pub fn forget(&mut self, task: TaskId) {
        self.free_partners(task);
        let old = self.times.stops[task];
        self.set(task, LinkedStop { position: Position::Unassigned, not_before: UNKNOWN.start, work: UNKNOWN, ..old });
    }

    /// Notes that a route has changed from stop `from` on. [`Self::relax`] has to follow.
    pub fn note_change(&mut self, route: usize, from: usize) {
        if self.times.holds_timed_stops(route) {
            self.times.freed.push((route, Freed::From(from)));
        }
    }

    /// The stops that wait for this one may be able to start earlier.
    fn free_partners(&mut self, task: TaskId) {
        let own = self.times.stops[task].work;
        for link in self.problem.links.timed(task) {
            let (other, stop) = (link.other(task), &self.times.stops[link.other(task)]);
            let Some(route) = stop.route().filter(|_| stop.work != UNKNOWN && stop.not_before >= stop.work.start)
            else {
                continue;
            };
            if link.starts(other, stop.work.length(), own).start >= stop.work.start {
                self.times.freed.push((route, Freed::Waiting(other)));
            }
        }
    }

    /// Ends the waits that the changes noted may have made needless, and times the links again. Two stops that wait
    /// for each other would each keep the other waiting, so all that could be concerned start afresh.
    pub fn relax(&mut self) -> bool {
        while let Some((route, freed)) = self.times.freed.pop() {
            let (first, has_changed) = match freed {
                Freed::From(from) => (Some(from), true),
                Freed::Waiting(task) => (self.routes[route].position(self.tasks, task), false),
            };
            let (before, midnight) = (self.times.trail.len(), self.problem.shifts[self.routes[route].shift].midnight());
            for at in first.unwrap_or(usize::MAX)..self.routes[route].len() {
                let task = self.tasks.task(self.routes[route].legs()[at].to);
                let (old, opens) = (self.times.stops[task], self.problem.jobs[task].times.first);
                let is_timed = self.problem.links.is_timed(task);
                let start =
                    if is_timed { old.work.start - midnight } else { self.routes[route].work(self.tasks, at).start };
                if start > opens && is_timed {
                    self.free_partners(task);
                    self.set(task, LinkedStop { not_before: self.times.floors[task], work: UNKNOWN, ..old });
                } else if start <= opens && !has_changed {
                    // It cannot start earlier, and so neither can those after it.
                    break;
                }
            }
            if self.times.trail.len() > before {
                (self.touch)(route, &self.routes[route]);
                self.routes[route].refresh_all(self.tasks);
            }
            self.enqueue(route);
        }
        self.settle(false)
    }

    #[inline]
    fn enqueue(&mut self, route: usize) {
        if !self.times.queue.contains(&route) {
            self.times.queue.push_back(route);
        }
    }

    fn settle(&mut self, minds_limits: bool) -> bool {
        let (first, mut is_timed) = (self.times.trail.len(), true);
        while let Some(route) = self.times.queue.pop_front().filter(|_| is_timed) {
            let own = &self.routes[route];
            is_timed = if minds_limits { own.is_feasible() } else { own.is_in_time(self.problem) }
                && (!self.times.holds_timed_stops(route) || self.pass_on(route));
        }
        self.times.queue.clear();
        self.times.trail[first..].iter().for_each(|&(task, _)| self.times.raises[task] = 0);
        is_timed
    }

    /// Puts off what has to wait for the stops of a route that have moved.
    fn pass_on(&mut self, route: usize) -> bool {
        let (problem, mut moved) = (self.problem, std::mem::take(&mut self.times.scratch));
        let midnight = problem.shifts[self.routes[route].shift].midnight();
        moved.clear();
        for (at, id) in self.routes[route].stops().enumerate() {
            let task = self.tasks.task(id);
            if problem.links.is_timed(task) {
                let work = self.routes[route].work(self.tasks, at).shifted(midnight);
                if work != self.times.stops[task].work {
                    self.times.trail.push((task, self.times.stops[task]));
                    self.times.stops[task].work = work;
                    moved.push(task);
                }
            }
        }
        let mut ends = moved.iter().flat_map(|&task| problem.links.timed(task).map(move |link| (task, link)));
        let holds = ends.all(|(task, link)| {
            self.times.stops[link.other(task)].work == UNKNOWN
                || self.wait(link.other(task), link) && self.wait(task, link)
        });
        self.times.scratch = moved;
        holds
    }

    /// Has `task` wait for the other end of `link` if it must, and tells whether it can.
    #[inline]
    fn wait(&mut self, task: TaskId, link: &Link) -> bool {
        let old = self.times.stops[task];
        let not_before = link.starts(task, old.work.length(), self.times.stops[link.other(task)].work).start;
        if not_before <= old.work.start.max(old.not_before) {
            return true;
        }
        let Some(route) = old.route().filter(|_| self.times.raises[task] < MOST_RAISES) else { return false };
        let Some(at) = self.routes[route].position(self.tasks, task) else { return false };
        self.times.raises[task] += 1;
        self.set(task, LinkedStop { not_before, ..old });
        (self.touch)(route, &self.routes[route]);
        self.routes[route].refresh(self.tasks, at);
        self.enqueue(route);
        true
    }

    /// Takes back the insertions since `mark`, with all that they moved.
    pub fn undo(&mut self, mark: Mark) {
        while let Some((task, old)) = pop_after(&mut self.times.trail, mark.trail) {
            if let Some(route) = old.route().filter(|_| self.times.stops[task].not_before != old.not_before) {
                self.enqueue(route);
            }
            self.replace(task, old);
        }
        while let Some((route, task)) = pop_after(&mut self.times.insertions, mark.insertions) {
            if let Some(at) = self.routes[route].position(self.tasks, task) {
                self.routes[route].splice(self.tasks, at..at + 1, &[]);
            }
        }
        while let Some(route) = self.times.queue.pop_front() {
            self.routes[route].refresh_all(self.tasks);
        }
    }

    /// Takes back every change since the last that was kept, for a caller who has copies of the routes.
    pub fn restore(&mut self) {
        while let Some((task, old)) = self.times.trail.pop() {
            self.replace(task, old);
        }
        self.times.insertions.clear();
        self.times.freed.clear();
    }
}

fn pop_after<T>(list: &mut Vec<T>, kept: usize) -> Option<T> {
    if list.len() > kept { list.pop() } else { None }
}
