//! An order of the linked stops in which each comes after all that it waits for (Kahn, 1962).

use std::collections::{BTreeSet, HashMap};

use super::TimedRoute;
use crate::routes::{Problem, TaskId};

/// A linked stop.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub task: TaskId,
    pub route: usize,
    pub call: usize,
}

/// A series of moments, each of which is one stop or several that start together.
pub(super) struct Order {
    members: Vec<Member>,
    /// Where each moment's members begin, and where the last one's end.
    bounds: Vec<usize>,
    /// By route: the moment of its first linked stop.
    pub first_of_route: Vec<usize>,
    /// The stops that were taken out of turn, because they waited for themselves.
    pub deadlocked: BTreeSet<TaskId>,
}

struct Sorter<'a> {
    problem: &'a Problem,
    routes: &'a [TimedRoute<'a>],
    /// The route of each stop that is not yet in the order.
    pending: HashMap<TaskId, usize>,
    /// By route: how many of its linked stops are in the order.
    done: Vec<usize>,
}

impl Order {
    pub fn new(problem: &Problem, routes: &[TimedRoute<'_>]) -> Self {
        let stops = routes.iter().enumerate().flat_map(|(at, route)| route.linked.iter().map(move |it| (it.1, at)));
        let mut sorter = Sorter { problem, routes, pending: stops.collect(), done: vec![0; routes.len()] };
        let mut order = Self {
            members: Vec::new(),
            bounds: vec![0],
            first_of_route: vec![0; routes.len()],
            deadlocked: BTreeSet::new(),
        };
        // Each route on the path waits for the next.
        let (mut path, mut is_on_path) = (Vec::new(), vec![false; routes.len()]);
        for root in 0..routes.len() {
            while let Some(next) = path.last().map_or(sorter.next(root).map(|_| root), |&last| Some(last)) {
                let Some(stop) = sorter.next(next) else {
                    is_on_path[next] = false;
                    path.pop();
                    continue;
                };
                if path.is_empty() {
                    path.push(next);
                    is_on_path[next] = true;
                }
                let awaited = sorter.moment(stop).find_map(|member| sorter.awaited(member));
                if let Some(route) = awaited.filter(|&route| !is_on_path[route]) {
                    path.push(route);
                    is_on_path[route] = true;
                    continue;
                }
                let first = order.members.len();
                if awaited.is_some() {
                    order.deadlocked.insert(stop.task);
                    order.members.push(stop);
                } else {
                    order.members.extend(sorter.moment(stop).filter_map(|(_, route)| sorter.next(route)));
                }
                for member in &order.members[first..] {
                    sorter.pending.remove(&member.task);
                    if std::mem::replace(&mut sorter.done[member.route], 0) == 0 {
                        order.first_of_route[member.route] = order.bounds.len() - 1;
                    }
                    sorter.done[member.route] = routes[member.route].linked.partition_point(|it| it.0 <= member.call);
                }
                order.bounds.push(order.members.len());
                // What the routes before it waited for may have come, so each is looked at again.
                while path.last().is_some_and(|last| order.members[first..].iter().any(|it| it.route == *last)) {
                    path.pop().into_iter().for_each(|route| is_on_path[route] = false);
                }
            }
        }
        order
    }

    pub fn moments(&self) -> impl DoubleEndedIterator<Item = &[Member]> + ExactSizeIterator {
        self.bounds.windows(2).map(|bounds| &self.members[bounds[0]..bounds[1]])
    }
}

impl Sorter<'_> {
    /// A route's first linked stop that is not yet in the order.
    fn next(&self, route: usize) -> Option<Member> {
        self.routes[route].linked.get(self.done[route]).map(|&(call, task)| Member { task, route, call })
    }

    /// `stop` and the pending stops that start with it, each with its route.
    fn moment(&self, stop: Member) -> impl Iterator<Item = (TaskId, usize)> {
        let partners = self.problem.links.of(stop.task).iter().filter(|link| link.is_simultaneous());
        let partners = partners.map(move |link| link.other(stop.task));
        [stop.task].into_iter().chain(partners).filter_map(|task| Some((task, *self.pending.get(&task)?)))
    }

    /// A route that has to go on before this stop can start.
    fn awaited(&self, (task, route): (TaskId, usize)) -> Option<usize> {
        if self.next(route).is_some_and(|next| next.task != task) {
            return Some(route);
        }
        let earlier = self.problem.links.timed(task).filter(|link| link.to == task && !link.is_simultaneous());
        earlier.into_iter().find_map(|link| self.pending.get(&link.from).copied())
    }
}
