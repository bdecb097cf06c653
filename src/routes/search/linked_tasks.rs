//! Taking linked tasks out and putting them back, as groups.

use rand::RngExt;

use super::{
    annealer::{Annealer, NOWHERE},
    linked_openings::{Candidate, LinkedOpening},
    subproblem::{Node, RouteSet, Subproblem},
};
use crate::{
    index::each,
    routes::{
        Link, LinkKind, Retiming, Route, Shift, TaskId,
        links::{LinkTimes, LinkedStops, Mark, Position, Propagation},
    },
};

/// A larger group is left to the first plan to place.
const MOST_PLACED: usize = 48;
/// Partners stop being taken out once the pool has tripled, and has this many more.
const MOST_REMOVED: usize = 8;
/// How many places are tried for one task or pair.
const MOST_TRIES: usize = 3;

pub(super) struct LinkedTasks {
    pub times: LinkTimes<Node>,
    /// Working memory.
    pub openings: [Vec<LinkedOpening>; 2],
    pub candidates: Vec<Candidate>,
    group: Vec<TaskId>,
}

impl<'a> Annealer<'a> {
    /// Runs `change`, on a day with links.
    #[inline]
    pub fn propagate<R>(&mut self, change: impl FnOnce(&mut Propagation<'_, Subproblem<'a>>) -> R) -> Option<R> {
        let Self { context, subproblem, routes, links, touched, saved, .. } = self;
        let touch = &mut |index: usize, route: &Route<Node>| {
            if std::mem::replace(touched, *touched | 1 << index) >> index & 1 == 0 {
                saved[index].copy_from(route);
            }
        };
        let times = &mut links.as_mut()?.times;
        Some(change(&mut Propagation { problem: context.problem, tasks: subproblem, routes, times, touch }))
    }

    /// Other regions change at the same time. A stop that is linked to one of theirs keeps its day, and can only be
    /// put off, by no more than the link allows as the other end stands. Then the link holds whatever they do.
    pub fn take_on_links(&mut self, stops: &LinkedStops) {
        let (problem, mut times) = (self.context.problem, LinkTimes::new(stops, self.routes.len()));
        for node in Node::all(self.subproblem.stops.len()) {
            let task = self.subproblem.stops[node].task;
            let is_elsewhere = |link: &&Link| {
                let other = link.other(task);
                problem.jobs[other].is_free && stops.get(other).is_some() && self.subproblem.node(other).is_none()
            };
            let across = || problem.links.of(task).iter().filter(is_elsewhere);
            if across().next().is_none() {
                continue;
            }
            let minds_person = problem
                .day
                .crew(task)
                .flat_map(|member| problem.links.of(member))
                .any(|link| link.same_technician.is_some() && !link.is_simultaneous());
            let suits = |route: &Route<Node>| {
                let there = problem.placement(route.shift);
                stops.get(task).is_some_and(|(own, _)| {
                    own.day == there.day && (!minds_person || own.technician == there.technician)
                })
            };
            let routes = self.routes.iter().enumerate();
            let routes = routes.fold(0, |set, (index, route)| set | RouteSet::from(suits(route)) << index);
            if across().any(|link| link.gap.is_some()) {
                times.hold(task);
            }
            self.subproblem.stops[node].able &= routes;
        }
        self.links = Some(Box::new(LinkedTasks {
            times,
            openings: Default::default(),
            candidates: Vec::new(),
            group: Vec::new(),
        }));
        let starts_afresh = self.context.times_links_in_full;
        self.propagate(|links| {
            (0..links.routes.len()).for_each(|route| links.adopt(route));
            if starts_afresh {
                (0..links.routes.len()).for_each(|route| links.note_change(route, 0));
                if !links.relax() {
                    links.undo(Mark::default());
                }
                links.times.commit();
            }
        });
        self.routes.iter().enumerate().for_each(|(index, route)| self.spare_time.note(index, route));
    }

    /// Takes out the stops that go with those in the pool, and tells whether the rest can be timed. A crew and the two
    /// ends of a load always go together; mostly so does all that is linked, and sometimes just what depends on them.
    pub fn remove_partners(&mut self) -> bool {
        let (problem, reach, mut at) = (self.context.problem, self.random.random_range(0..10_u32), 0);
        let goes_along = |task: TaskId, link: &Link| reach < 7 || reach < 8 && link.binds(link.other(task));
        let most = 3 * self.pool.len() + MOST_REMOVED;
        for first in 0..self.pool.len() {
            let stop = &self.subproblem.stops[self.pool[first]];
            if let Some(task) = stop.is_linked.then_some(stop.task) {
                self.propagate(|links| links.forget(task));
            }
        }
        while let Some(&node) = self.pool.get(at) {
            let task = self.subproblem.stops[node].task;
            at += 1;
            for link in problem.links.of(task) {
                let (other, is_needed) = (link.other(task), matches!(link.kind, LinkKind::Crew | LinkKind::Carries));
                let route = self.links.as_ref().and_then(|links| links.times.stop(other).route());
                let Some(route) = route.filter(|_| is_needed || self.pool.len() < most && goes_along(task, link))
                else {
                    continue;
                };
                if let Some(position) = self.routes[route].position(&self.subproblem, other) {
                    self.remove(route, position..position + 1);
                    self.propagate(|links| links.forget(other));
                }
            }
        }
        for index in each(self.touched) {
            let same =
                self.routes[index].stops().zip(self.saved[index].stops()).take_while(|(new, old)| new == old).count();
            self.propagate(|links| links.note_change(index, same));
        }
        #[expect(clippy::redundant_closure_for_method_calls, reason = "the method alone is not general over lifetimes")]
        self.propagate(|links| links.relax()).unwrap_or(true)
    }

    /// Takes back this iteration's changes to the links.
    #[inline]
    #[expect(clippy::redundant_closure_for_method_calls, reason = "the method alone is not general over lifetimes")]
    pub fn restore_links(&mut self) {
        self.propagate(|links| links.restore());
    }

    /// Whether a task that was taken out is still out, though another that needs it is in.
    #[inline]
    pub fn has_lost_a_partner(&self) -> bool {
        let (Some(links), problem) = (&self.links, self.context.problem) else { return false };
        let removed =
            self.pool.iter().filter(|&&node| self.subproblem.stops[node].is_linked && self.route_of[node] != NOWHERE);
        let mut lost =
            removed.map(|&node| self.subproblem.stops[node].task).filter(|&task| !links.times.is_placed(task));
        lost.any(|task| links.times.partners(problem, task).any(|(link, _)| link.binds(link.other(task))))
    }

    /// Those of `routes` whose stops wait for links, and whose shifts pass `test`.
    #[inline]
    pub fn tied_by_links(&self, routes: RouteSet, test: impl Fn(&Shift) -> bool) -> RouteSet {
        let Some(links) = &self.links else { return 0 };
        let is_tied = |&index: &usize| {
            links.times.holds_timed_stops(index)
                && (self.context.times_links_in_full || test(&self.context.problem.shifts[self.routes[index].shift]))
        };
        each(routes).filter(is_tied).fold(0, |set, index| set | 1 << index)
    }

    /// Puts every route's true totals in `fresh`, and tells whether the plan keeps the rules.
    pub fn time_links_in_full(&mut self) -> bool {
        let (problem, task) = (self.context.problem, |node: Node| self.subproblem.stops[node].task);
        let stops: Vec<Vec<_>> = self.routes.iter().map(|route| route.stops().map(task).collect()).collect();
        let plan = self.context.plan_of(self.routes.iter().zip(&stops).map(|(route, stops)| (route.shift, &stops[..])));
        let schedules = problem.schedules(&plan, problem.shift_ids(), Retiming::Cheapest);
        self.routes.iter().zip(&mut self.fresh).for_each(|(route, fresh)| *fresh = schedules[route.shift].totals);
        let keeps_limits = |route: &Route<Node>| {
            !self.context.problem.shifts[route.shift].needs.timed_limits
                || route.timed_totals(&self.subproblem).is_some()
        };
        problem.in_the_way(&schedules).is_empty() && self.routes.iter().all(keeps_limits)
    }

    /// Makes each insertion in turn, of a node in a route and on a leg; or none, if the links cannot then be timed.
    pub fn insert_among_links(&mut self, insertions: &[(Node, usize, usize)], minds_limits: bool) -> bool {
        let insert = |links: &mut Propagation<'_, Subproblem<'a>>| {
            let mark = links.times.mark();
            let is_timed = insertions.iter().enumerate().all(|(at, &(node, route, leg))| {
                let is_last_in_route = insertions[at + 1..].iter().all(|other| other.1 != route);
                links.insert(node, route, leg, minds_limits && is_last_in_route)
            });
            if !is_timed {
                links.undo(mark);
            }
            is_timed
        };
        self.propagate(insert).unwrap_or(false)
    }

    /// Places a linked task with the unassigned ones that it needs, and if it can, with one that follows it.
    pub fn place_linked(&mut self, node: Node, blink: u32, most_loss: f64) {
        let (problem, task) = (self.context.problem, self.subproblem.stops[node].task);
        let Some(links) = self.links.as_mut().filter(|links| !links.times.is_placed(task)) else { return };
        let (mut group, times) = (std::mem::take(&mut links.group), &links.times);
        let is_next =
            |link: &&Link| !link.binds(task) && !times.is_placed(link.to) && self.subproblem.node(link.to).is_some();
        let next =
            problem.links.of(task).iter().find(is_next).map(|link| link.to).filter(|_| self.random.random_ratio(7, 8));
        for tasks in [next.map(|next| [task, next]), Some([task, task])].into_iter().flatten() {
            let Some(links) = &self.links else { break };
            group.clear();
            group.extend(tasks);
            group.dedup();
            let is_needed = |task, link: &Link| link.binds(task) && !links.times.is_placed(link.other(task));
            let is_here =
                |task: &TaskId| self.subproblem.node(*task).is_some_and(|node| self.subproblem.stops[node].able != 0);
            if problem.links.spread(&mut group, MOST_PLACED, is_needed) && group.iter().all(is_here) {
                problem.links.sort(&mut group);
                if self.place_group(&group, blink, most_loss) {
                    break;
                }
            }
        }
        self.links.iter_mut().for_each(|links| links.group = std::mem::take(&mut group));
    }

    /// All or none: two at a time where a link joins them, and else one at a time.
    fn place_group(&mut self, group: &[TaskId], blink: u32, most_loss: f64) -> bool {
        let (problem, jobs) = (self.context.problem, || group.iter().map(|&task| &self.context.problem.jobs[task]));
        let mut most = if jobs().any(crate::routes::job::Job::is_wanted) {
            f64::INFINITY
        } else {
            self.weights.per_value * jobs().map(|job| job.rates.value).sum::<f64>() + most_loss
        };
        let has_load = group.iter().any(|&task| problem.links.of(task).iter().any(|link| link.same_route));
        let (Some(mark), mut rest) = (self.links.as_ref().map(|links| links.times.mark()), group) else { return false };
        while let [first, ..] = *rest {
            let joins =
                |link: &&Link| link.from == first && rest.get(1) == Some(&link.to) && link.kind != LinkKind::Bundle;
            let link = problem.links.of(first).iter().find(joins);
            rest = &rest[1 + usize::from(link.is_some())..];
            let mut candidates = self.candidates(first, link, blink, most);
            let best = candidates.iter().rev().take(MOST_TRIES);
            let cost = best
                .into_iter()
                .find(|it| self.insert_among_links(it.insertions(), rest.is_empty() || !has_load))
                .map(|it| it.cost);
            candidates.clear();
            self.links.iter_mut().for_each(|links| links.candidates = std::mem::take(&mut candidates));
            let Some(cost) = cost else {
                self.propagate(|links| links.undo(mark));
                return false;
            };
            most -= cost;
        }
        for &task in group {
            let position = self.links.as_ref().map(|links| links.times.stop(task).position);
            if let (Some(node), Some(Position::Route(route))) = (self.subproblem.node(task), position) {
                self.gain += self.worth(node, route);
            }
        }
        true
    }
}
