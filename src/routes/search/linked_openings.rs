//! The scan of the places for a linked task, or for two that a link joins.

use rand::Rng;

use super::{
    annealer::Annealer,
    context::SearchContext,
    cost_weights::CostWeights,
    estimate::{Estimate, Scan, cost_of_route},
    knock_on::KnockOn,
    subproblem::{Node, RouteSet, Subproblem},
};
use crate::{
    index::each,
    routes::{Link, Route, TaskId, links::LinkTimes},
    solve::Random,
    time::{Clock, Seconds, Span},
};

/// Of each task's places, only so many of the cheapest are paired with those in other routes.
const MOST_PAIRED: usize = 24;

/// A leg that can take a task, as far as its own route and the stops that are placed can tell.
#[derive(Clone, Copy)]
pub(super) struct LinkedOpening {
    node: Node,
    route: usize,
    leg: usize,
    /// To the task and onward from it.
    times: [Seconds; 2],
    /// From the plan's first midnight.
    starts: Span,
    work: Seconds,
    /// At the first start, and in its own route alone.
    cost: f64,
}

/// Insertions, each of a node in a route and on a leg, and about what they cost.
pub(super) struct Candidate {
    insertions: [(Node, usize, usize); 2],
    count: usize,
    pub cost: f64,
}

struct Scanner<'a> {
    context: &'a SearchContext<'a>,
    subproblem: &'a Subproblem<'a>,
    routes: &'a [Route<Node>],
    scans: &'a [Scan],
    weights: &'a CostWeights,
    times: &'a LinkTimes<Node>,
    knock_on: KnockOn<'a>,
}

/// Each candidate that was the cheapest when it was found.
struct Cheapest<'a> {
    candidates: Vec<Candidate>,
    least: f64,
    random: &'a mut Random,
    blink: u32,
}

impl Candidate {
    pub fn insertions(&self) -> &[(Node, usize, usize)] {
        &self.insertions[..self.count]
    }
}

impl Cheapest<'_> {
    #[inline]
    fn offer(&mut self, insertions: [(Node, usize, usize); 2], count: usize, cost: f64) {
        if cost < self.least && self.random.next_u32() > self.blink {
            self.least = cost;
            self.candidates.push(Candidate { insertions, count, cost });
        }
    }
}

impl Annealer<'_> {
    /// Ways to place `task`, and with it the far end of `link`, for less than `most`. The cheapest comes last.
    pub fn candidates(&mut self, task: TaskId, link: Option<&Link>, blink: u32, most: f64) -> Vec<Candidate> {
        let nodes = [Some(task), link.map(|link| link.to)].map(|task| self.subproblem.node(task?));
        let [first_routes, second_routes] = nodes.map(|node| node.map_or(0, |node| self.routes_for(node)));
        let (Some(links), Some(first)) = (self.links.as_deref_mut(), nodes[0]) else { return Vec::new() };
        let ([mut firsts, mut seconds], candidates) =
            (std::mem::take(&mut links.openings), std::mem::take(&mut links.candidates));
        let Self { context, subproblem, routes, scans, weights, rows, random, .. } = self;
        let Some(knock_on) = KnockOn::new(Some(links), subproblem, routes, weights) else { return candidates };
        let scanner = Scanner { context, subproblem, routes, scans, weights, times: &links.times, knock_on };
        let mut cheapest = Cheapest { candidates, least: most, random, blink };

        let is_bound = link.is_some_and(|link| link.same_route);
        let routes = if link.is_some() && second_routes == 0 {
            0
        } else if is_bound {
            first_routes & second_routes
        } else {
            first_routes
        };
        scanner.list(first, routes, rows.of(subproblem, first), &mut firsts);
        match link.zip(nodes[1]).filter(|_| !firsts.is_empty()) {
            None => scanner.singly(&firsts, &mut cheapest),
            Some((link, second)) => {
                let rows = rows.of(subproblem, second);
                if !is_bound {
                    scanner.list(second, second_routes, rows, &mut seconds);
                    scanner.in_two_routes(link, [&firsts, &seconds], &mut cheapest);
                }
                for opening in firsts.iter().filter(|opening| second_routes >> opening.route & 1 == 1) {
                    scanner.in_one_route(link, opening, second, rows, &mut cheapest);
                }
            }
        }
        links.openings = [firsts, seconds];
        cheapest.candidates
    }

    /// The routes that are left to a task by its own rules and by the stops that are placed.
    fn routes_for(&self, node: Node) -> RouteSet {
        let (problem, stop) = (self.context.problem, &self.subproblem.stops[node]);
        let spare = if problem.travel.times.are_lines() { self.with_time_for(node) } else { RouteSet::MAX };
        let Some(links) = self.links.as_ref().filter(|links| links.times.partners(problem, stop.task).next().is_some())
        else {
            return stop.able & spare;
        };
        let is_allowed = |&index: &usize| links.times.allows(problem, stop.task, self.routes[index].shift);
        each(stop.able & spare).filter(is_allowed).fold(0, |routes, index| routes | 1 << index)
    }
}

impl Scanner<'_> {
    /// Puts a task's openings in `found`, the cheapest first.
    fn list(&self, node: Node, routes: RouteSet, [inward, outward]: [&[Seconds]; 2], found: &mut Vec<LinkedOpening>) {
        let (problem, stop) = (self.context.problem, &self.subproblem.stops[node]);
        let has_load = problem.links.of(stop.task).iter().any(|link| link.same_route);
        let (times, least_work) = (&stop.times, stop.times.duration);
        found.clear();
        for index in each(routes).filter(|&index| self.routes[index].may_hold(self.subproblem, node)) {
            let (route, scan) = (&self.routes[index], &self.scans[index]);
            let shift = &problem.shifts[route.shift];
            let longest = problem.jobs[stop.task].work(shift.pace, true);
            let first = times.start_from(self.times.starts(problem, stop.task, longest).start - shift.midnight());
            let [first_leg, last_leg] =
                if has_load { route.legs_for(self.subproblem, stop.task) } else { [0, route.len()] };
            let first_leg = first_leg.max(route.first_leg_after(first));
            let mut next = inward[self.subproblem.before(index, route, first_leg)];
            for (at, leg) in route.legs().iter().enumerate().take(last_leg + 1).skip(first_leg) {
                if leg.earliest.time().max(first) > times.last {
                    break;
                }
                let usual = [std::mem::replace(&mut next, inward[leg.to]), outward[leg.to]];
                let (start, onward) =
                    ((leg.earliest.time() + scan.at_best(usual[0])).max(first), scan.at_best(usual[1]));
                let spared = if onward == Seconds::ZERO { least_work } else { Seconds::ZERO };
                let last = times.last.min(leg.latest.time() - onward - least_work + spared);
                if start > last {
                    continue;
                }
                let legs = if scan.is_usual { usual } else { usual.map(|usual| shift.pace.drive(usual)) };
                let is_simple = route.is_plain() && !times.has_gaps();
                let start = if is_simple { Some(start) } else { route.start_at(self.subproblem, node, at, legs) };
                let Some(start) = start.map(|start| start.max(first)).filter(|&start| start <= last) else { continue };
                let estimate = Estimate::new(self.subproblem, route, node, at, legs, start);
                // What a load takes up is known only once both its ends are placed.
                if estimate.may_fit(scan) && (has_load || route.excess(self.subproblem, node, at, legs).is_none()) {
                    let cost = cost_of_route(problem, self.weights, stop, index, route)
                        + estimate.cost(self.context, self.weights);
                    let starts = Span { start, end: last }.shifted(shift.midnight());
                    found.push(LinkedOpening {
                        node,
                        route: index,
                        leg: at,
                        times: legs,
                        starts,
                        work: estimate.work,
                        cost,
                    });
                }
            }
        }
        found.sort_unstable_by(|one, other| one.cost.total_cmp(&other.cost));
    }

    /// What an opening costs with a `start`, in its own route and beyond.
    #[inline]
    fn cost(&self, opening: &LinkedOpening, start: Clock) -> f64 {
        let (problem, route, stop) =
            (self.context.problem, &self.routes[opening.route], &self.subproblem.stops[opening.node]);
        let own_start = start - problem.shifts[route.shift].midnight();
        let estimate = Estimate::new(self.subproblem, route, opening.node, opening.leg, opening.times, own_start);
        let own = match start == opening.starts.start {
            true => opening.cost,
            false if !estimate.may_fit(&self.scans[opening.route]) => return f64::INFINITY,
            false => {
                cost_of_route(problem, self.weights, stop, opening.route, route)
                    + estimate.cost(self.context, self.weights)
            }
        };
        own + self.knock_on.of_arrival(opening.route, opening.leg, estimate.arrival)
            + self.knock_on.of_partners(stop.task, Span { start, end: start + opening.work })
    }

    fn singly(&self, openings: &[LinkedOpening], cheapest: &mut Cheapest<'_>) {
        // The next few are looked at too, in case the cheapest cannot be timed.
        for opening in openings[..openings.len().min(3)].iter().rev().chain(openings.iter().skip(3)) {
            if opening.cost < cheapest.least {
                cheapest.offer(
                    [(opening.node, opening.route, opening.leg); 2],
                    1,
                    self.cost(opening, opening.starts.start),
                );
            }
        }
    }

    fn in_two_routes(&self, link: &Link, [firsts, seconds]: [&[LinkedOpening]; 2], cheapest: &mut Cheapest<'_>) {
        let problem = self.context.problem;
        let placement = |opening: &LinkedOpening| problem.placement(self.routes[opening.route].shift);
        let times = |opening: &LinkedOpening, start: Clock| {
            let midnight = problem.shifts[self.routes[opening.route].shift].midnight();
            self.subproblem.stops[opening.node].times.start_from(start.max(opening.starts.start) - midnight) + midnight
        };
        for (tried, first) in firsts.iter().enumerate() {
            if tried >= MOST_PAIRED && !cheapest.candidates.is_empty() {
                break;
            }
            let mut priced = 0;
            for second in seconds {
                if first.cost + second.cost >= cheapest.least || priced == MOST_PAIRED {
                    break;
                } else if first.route == second.route
                    || link.misplacement(placement(first), placement(second)).is_some()
                {
                    continue;
                }
                let work = |start| Span { start, end: start + first.work };
                let later = times(second, link.starts(link.to, second.work, work(first.starts.start)).start);
                let earlier = times(first, link.starts(link.from, first.work, Span { start: later, end: later }).start);
                if later <= second.starts.end && earlier <= first.starts.end {
                    priced += 1;
                    let insertions = [first, second].map(|opening| (opening.node, opening.route, opening.leg));
                    let cost = self.cost(first, earlier);
                    if cost + second.cost < cheapest.least {
                        cheapest.offer(insertions, 2, cost + self.cost(second, later));
                    }
                }
            }
        }
    }

    /// Offers each place for `node` that follows `first` in its route.
    fn in_one_route(
        &self,
        link: &Link,
        first: &LinkedOpening,
        node: Node,
        [inward, outward]: [&[Seconds]; 2],
        cheapest: &mut Cheapest<'_>,
    ) {
        let (problem, route, scan) = (self.context.problem, &self.routes[first.route], &self.scans[first.route]);
        let (shift, stop, placement) =
            (&problem.shifts[route.shift], &self.subproblem.stops[node], problem.placement(route.shift));
        let (job, (floor, seconds_a_cost)) =
            (&problem.jobs[stop.task], scan.least_cost(route, &problem.jobs[stop.task]));
        if first.cost + floor.min(0.0) >= cheapest.least || link.misplacement(placement, placement).is_some() {
            return;
        }
        // The first stop has paid for using the shift.
        let fixed =
            if self.weights.is_priced && route.is_empty() && shift.past.is_empty() { shift.rates.fixed } else { 0.0 };
        let base =
            first.cost + cost_of_route(problem, self.weights, stop, first.route, route) - self.weights.per_rate * fixed;
        let (midnight, work) = (shift.midnight(), stop.times.duration);
        let begun = Span { start: first.starts.start, end: first.starts.start + first.work };
        let allowed = link.starts(link.to, work, begun).shifted(-midnight);
        let not_before =
            allowed.start.max(self.times.starts(problem, stop.task, job.work(shift.pace, true)).start - midnight);
        let [first_leg, last_leg] = route.legs_for(self.subproblem, stop.task);
        // `unbroken` is when the technician would be free with no waiting since the first stop.
        let (mut from, mut free, mut unbroken) = (first.node, begun.end - midnight, begun.end - midnight);
        for (at, leg) in route.legs().iter().enumerate().take(last_leg + 1).skip(first.leg) {
            if free > stop.times.last
                || unbroken > allowed.end
                || link.same_route && !route.can_carry(self.subproblem, first.node, at)
            {
                break;
            }
            let (old, usual) =
                (if at == first.leg { first.times[1] } else { leg.time }, [inward[from], outward[leg.to]]);
            let [there, onward] = if scan.is_usual { usual } else { usual.map(|usual| shift.pace.drive(usual)) };
            let start = stop.times.start_from((free + scan.at_best(usual[0])).max(not_before));
            let arrival = start + work + scan.at_best(usual[1]);
            let is_in_gap =
                start <= allowed.end || unbroken + there <= allowed.end && start - allowed.end <= first.starts.length();
            let least = base + floor.min(0.0) + f64::from((there + onward - old).0) / seconds_a_cost;
            if least < cheapest.least
                && at >= first_leg
                && is_in_gap
                && start <= stop.times.last
                && (arrival <= leg.latest.time() || onward == Seconds::ZERO)
            {
                let estimate = Estimate::new(self.subproblem, route, node, at, [there + leg.time - old, onward], start);
                let cost = base + estimate.cost(self.context, self.weights);
                if cost < cheapest.least {
                    let beyond = self.knock_on.of_arrival(first.route, at, estimate.arrival)
                        + self.knock_on.of_partners(stop.task, Span { start, end: start + work }.shifted(midnight))
                        + self.knock_on.of_partners(link.from, begun);
                    cheapest.offer(
                        [(first.node, first.route, first.leg), (node, first.route, at + 1)],
                        2,
                        cost + beyond,
                    );
                }
            }
            if at < route.len() {
                let (drive, next) = (old.min(scan.at_best(old)), route.work_at(self.subproblem, at));
                free = (free + drive + next).max(route.legs()[at + 1].earliest.time());
                (from, unbroken) = (leg.to, unbroken + drive + next);
            }
        }
    }
}
