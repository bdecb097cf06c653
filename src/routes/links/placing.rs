//! Putting tasks into a plan that has links, for the first plan, the drag and the advice.

use std::collections::HashMap;

use super::{
    Retiming,
    propagation::{LinkTimes, LinkedStops, Mark, Narrowable, Propagation},
};
use crate::{
    routes::{Plan, Problem, Route, ShiftId, Slot, TaskId, route::Tasks, rules::TimeWindows},
    time::{Clock, Seconds, Span},
    travel::Site,
};

/// The places that one search tries, besides a few for each task.
const MOST_TRIES: usize = 30;

/// The day's tasks, with windows that links can narrow.
#[derive(Clone)]
struct Narrowed<'a> {
    problem: &'a Problem,
    times: Vec<(TimeWindows, Span)>,
}

/// A plan in which tasks can be tried, and taken back.
#[derive(Clone)]
pub(crate) struct Placer<'a> {
    tasks: Narrowed<'a>,
    /// By shift. One that breaks a rule, or has changed its fixed stops, holds none and takes none.
    routes: Vec<Route>,
    is_open: Vec<bool>,
    times: LinkTimes<TaskId>,
    /// The places that each task has in the routes as they were last kept.
    places: HashMap<TaskId, Vec<Place>>,
}

/// A leg that has time for a task, its links aside.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub shift: ShiftId,
    /// Counts from the end of the fixed stops.
    pub leg: usize,
    pub extra_travel: Seconds,
    pub cost: Seconds,
    /// From the plan's first midnight.
    starts: Span,
}

/// Which shifts a task may be put in.
pub(crate) type Suits<'a> = &'a dyn Fn(TaskId, ShiftId) -> bool;

impl Tasks for Narrowed<'_> {
    type Id = TaskId;
    const IS_EXACT: bool = false;

    fn problem(&self) -> &Problem {
        self.problem
    }

    fn task(&self, id: TaskId) -> TaskId {
        id
    }

    fn site(&self, id: TaskId) -> Site {
        self.problem.site(id)
    }

    fn times(&self, id: TaskId) -> &TimeWindows {
        &self.times[id].0
    }

    fn within(&self, id: TaskId) -> Span {
        self.times[id].1
    }
}

impl Narrowable for Narrowed<'_> {
    fn narrow(&mut self, id: TaskId, within: Span) {
        self.times[id].0.narrow(&self.problem.jobs[id].times, within);
        self.times[id].1 = within;
    }
}

impl<'a> Placer<'a> {
    pub fn new(problem: &'a Problem, plan: &Plan) -> Self {
        let stops = LinkedStops::of(problem, &problem.schedules(plan, problem.shift_ids(), Retiming::Earliest));
        let tasks =
            Narrowed { problem, times: problem.jobs.iter().map(|job| (job.times.clone(), Span::ALWAYS)).collect() };
        let route = |shift: ShiftId| {
            let own = plan.routes[shift].strip_prefix(&problem.shifts[shift].fixed[..]);
            let route = own.map(|stops| Route::ending_at(&tasks, shift, TaskId::default(), stops));
            let route = route.filter(|route| route.is_in_time(problem));
            (route.is_some(), route.unwrap_or_else(|| Route::new(problem, shift, &[])))
        };
        let (is_open, routes): (_, Vec<_>) = problem.shift_ids().map(route).unzip();
        let times = LinkTimes::new(&stops, routes.len());
        let mut placer = Self { tasks, routes, is_open, times, places: HashMap::new() };
        placer.propagate(|links| (0..links.routes.len()).for_each(|route| links.adopt(route)));
        placer
    }

    fn propagate<R>(&mut self, change: impl FnOnce(&mut Propagation<'_, Narrowed<'a>>) -> R) -> R {
        let Self { tasks, routes, times, .. } = self;
        change(&mut Propagation { problem: tasks.problem, tasks, routes, times, touch: &mut |_, _| () })
    }

    /// Whether a linked task is in the plan, or on record.
    pub fn is_placed(&self, task: TaskId) -> bool {
        self.times.is_placed(task)
    }

    /// The stops that follow a shift's fixed ones.
    pub fn stops(&self, shift: ShiftId) -> impl Iterator<Item = TaskId> {
        self.routes[shift].stops()
    }

    /// `tasks`, and the unassigned tasks without which they cannot be served; `None` if that is more than `most`.
    pub fn with_needed(&self, mut tasks: Vec<TaskId>, most: usize) -> Option<Vec<TaskId>> {
        let is_needed = |task, link: &super::Link| link.binds(task) && !self.is_placed(link.other(task));
        self.tasks.problem.links.spread(&mut tasks, most, is_needed).then_some(tasks)
    }

    /// A copy with `tasks` taken out.
    pub fn without(&self, tasks: &[TaskId]) -> Self {
        let mut placer = self.clone();
        placer.propagate(|links| {
            for route in 0..links.routes.len() {
                while let Some(at) = { links.routes[route].stops().position(|stop| tasks.contains(&stop)) } {
                    links.routes[route].splice(links.tasks, at..at + 1, &[]);
                    links.note_change(route, 0);
                }
            }
            tasks.iter().filter(|&&task| !links.problem.links.of(task).is_empty()).for_each(|&task| links.forget(task));
            links.times.commit();
            // Where a link is broken as it is, the waits stay as they are.
            if !links.relax() {
                links.undo(Mark::default());
            }
        });
        placer.commit();
        placer
    }

    /// Keeps what has been placed.
    pub fn commit(&mut self) {
        self.times.commit();
        self.places.clear();
    }

    /// Takes back what has been placed since.
    pub fn undo(&mut self) {
        self.propagate(|links| links.undo(Mark::default()));
    }

    /// When a task that has been placed starts, on its route's clock.
    pub fn start_of(&self, task: TaskId, shift: ShiftId) -> Option<Clock> {
        let route = &self.routes[shift];
        route.position(&self.tasks, task).map(|at| route.work(&self.tasks, at).start)
    }

    pub fn places_in(&self, task: TaskId, shift: ShiftId) -> impl Iterator<Item = Place> {
        let (problem, route) = (self.tasks.problem, &self.routes[shift]);
        // What a load takes up is known only once both its ends are placed.
        let has_load = problem.links.of(task).iter().any(|link| link.same_route);
        let legs = 0..if self.is_open[shift] && route.has_room() { route.legs().len() } else { 0 };
        legs.filter_map(move |leg| {
            let (fit, last) = route.rough_fit(problem, task, leg, !has_load)?;
            let starts = Span { start: fit.start, end: last }.shifted(problem.shifts[shift].midnight());
            Some(Place { shift, leg, extra_travel: fit.extra_travel, cost: fit.cost, starts })
        })
    }

    /// Those of `places` that the stops placed so far leave to `task`, the most promising last.
    fn ranked(&self, task: TaskId, places: impl Iterator<Item = Place>) -> Vec<Place> {
        let (problem, job) = (self.tasks.problem, &self.tasks.problem.jobs[task]);
        let is_linked = !problem.links.of(task).is_empty();
        let ranked = |place: Place| {
            if !is_linked {
                return Some(place);
            }
            let allowed = self.times.starts(problem, task, job.work(problem.shifts[place.shift].pace, true));
            let [first, last] = self.routes[place.shift].legs_for(&self.tasks, task);
            // Waiting wastes a route's time, and making another stop wait seldom works.
            let wait = (allowed.start - place.starts.start).0.max(0) / 4 + (place.starts.start - allowed.end).0.max(0);
            (allowed.start <= place.starts.end
                && (first..=last).contains(&place.leg)
                && self.times.allows(problem, task, place.shift))
            .then_some(Place { cost: place.cost + Seconds(wait), ..place })
        };
        let mut places: Vec<_> = places.filter_map(ranked).collect();
        places.sort_unstable_by_key(|place| std::cmp::Reverse((place.cost, place.shift, place.leg)));
        places
    }

    fn options(&mut self, task: TaskId, suits: Suits<'_>) -> Vec<Place> {
        let problem = self.tasks.problem;
        let mut changed: Vec<_> = self.times.insertions(Mark::default()).iter().map(|it| ShiftId::new(it.0)).collect();
        changed.sort_unstable();
        changed.dedup();
        let places_in = |shift| self.places_in(task, shift);
        let is_open = |shift: &ShiftId| problem.is_qualified(task, *shift) && suits(task, *shift);
        if self.times.partners(problem, task).any(|(link, _)| link.same_route) {
            let shifts = self.times.partners(problem, task).filter(|(link, _)| link.same_route);
            let shifts = shifts.filter_map(|(_, other)| other.placement.shift).take(1);
            return self.ranked(task, shifts.filter(is_open).flat_map(places_in));
        }
        let is_known = |shift: &ShiftId| changed.binary_search(shift).is_err();
        let mut fresh: Vec<_> = changed.iter().copied().filter(is_open).flat_map(places_in).collect();
        let known =
            self.places.get(&task).cloned().unwrap_or_else(|| {
                problem.qualified(task).filter(is_known).filter(is_open).flat_map(places_in).collect()
            });
        fresh.extend(known.iter().filter(|place| is_known(&place.shift)));
        if changed.is_empty() {
            self.places.entry(task).or_insert(known);
        }
        self.ranked(task, fresh.into_iter())
    }

    /// Places all of `tasks`, the first at `first` if that is given, and returns the slot that each had when it was
    /// placed. If it finds no way, it leaves the plan as it was.
    pub fn place(&mut self, tasks: &[TaskId], first: Option<Place>, suits: Suits<'_>) -> Option<Vec<Slot>> {
        let problem = self.tasks.problem;
        let has_load = tasks.iter().any(|&task| problem.links.of(task).iter().any(|link| link.same_route));
        if tasks.len() <= MOST_TRIES {
            let unknown: Vec<_> =
                tasks[1..].iter().filter(|task| !has_load && !self.places.contains_key(task)).collect();
            for &task in unknown {
                drop(self.options(task, suits));
            }
        }
        let options = match first {
            Some(place) => self.ranked(tasks[0], [place].into_iter()),
            None => self.options(tasks[0], suits),
        };
        let (mut stack, mut slots) = (vec![(self.times.mark(), options)], Vec::new());
        let most_tries = if first.is_some() { MOST_TRIES / 5 } else { MOST_TRIES } + 3 * tasks.len();
        for _ in 0..most_tries {
            while stack.pop_if(|(_, options)| options.is_empty()).is_some() {}
            let depth = stack.len();
            let Some((mark, Some(place))) = stack.last_mut().map(|(mark, options)| (*mark, options.pop())) else {
                break;
            };
            let is_last = depth == tasks.len();
            let is_timed = self.propagate(|links| {
                links.undo(mark);
                links.insert(tasks[depth - 1], place.shift.index(), place.leg, is_last || !has_load)
            });
            slots.truncate(depth - 1);
            slots.push(Slot { shift: place.shift, index: problem.shifts[place.shift].fixed.len() + place.leg });
            if is_timed && is_last && self.keeps_the_rules() {
                return Some(slots);
            } else if is_timed && !is_last {
                let mut options = self.options(tasks[depth], suits);
                // Where the best few fail, the fault lies with an earlier task's place.
                options.drain(..options.len().saturating_sub(MOST_TRIES / 5));
                stack.push((self.times.mark(), options));
            }
        }
        self.undo();
        None
    }

    /// Whether the routes that have changed can be timed in full.
    fn keeps_the_rules(&self) -> bool {
        let mut routes: Vec<_> = self.times.changed_routes(Mark::default()).collect();
        routes.sort_unstable();
        routes.dedup();
        routes.into_iter().all(|index| {
            let (route, shift) = (&self.routes[index], &self.tasks.problem.shifts[index]);
            let has_choices = self.times.holds_timed_stops(index) && shift.has_choices();
            route.is_feasible()
                && (!has_choices && !shift.needs.timed_limits || self.times.totals(&self.tasks, route).is_some())
        })
    }
}
