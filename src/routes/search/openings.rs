//! The scan of a task's possible places for the cheapest.

use rand::Rng;

use super::{
    annealer::Annealer,
    estimate::{Estimate, cost_of_route},
    knock_on::KnockOn,
    subproblem::{Node, RouteSet},
};
use crate::index::each;
use crate::time::Seconds;

/// A leg that can take a task.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub route: usize,
    pub leg: usize,
    /// To the task and onward from it.
    pub times: [Seconds; 2],
}

impl Annealer<'_> {
    /// Where times follow from windows and one break, and there are no rates. One opening in `u32::MAX / blink` is
    /// overlooked. A task that is not wanted for itself may cost at most `most_loss` more than its value.
    #[inline]
    pub fn cheapest(&mut self, node: Node, routes: RouteSet, blink: u32, most_loss: f64) -> Option<Opening> {
        let [inward, outward] = self.rows.of(&self.subproblem, node);
        let stop = &self.subproblem.stops[node];
        let (first, last, work) = (stop.times.first, stop.times.last, stop.times.duration);
        let is_by_travel = self.weights.is_by_travel_alone && stop.home == 0;
        let (mut best, mut least) = (None, stop.value.map_or(f64::INFINITY, |value| value + most_loss));
        let mut limit = if is_by_travel { Seconds(least.min(Seconds::LIMIT.0.into()) as i32) } else { Seconds::LIMIT };
        let knock_on = KnockOn::new(self.links.as_deref(), &self.subproblem, &self.routes, &self.weights);
        for index in each(routes) {
            let route = &self.routes[index];
            if !route.may_hold(&self.subproblem, node) {
                continue;
            }
            let from = route.first_leg_after(first + work);
            let mut there = inward[self.subproblem.before(index, route, from)];
            for (at, leg) in (from..).zip(&route.legs()[from..]) {
                let free = leg.earliest.time();
                if free > last {
                    break;
                }
                // With no break, limit or gap between windows, this is the whole check.
                let (start, onward) = ((free + there).max(first), outward[leg.to]);
                let (arrival, extra) = (start + work + onward, there + onward - leg.time);
                #[expect(clippy::needless_bitwise_bool, reason = "one branch is mispredicted less than three")]
                if (start <= last) & (arrival <= leg.latest.0[0]) & (extra < limit) {
                    let kept = if stop.home >> index & 1 == 1 { self.weights.per_kept } else { 0.0 };
                    let cost = self.weights.added(route, extra, work, arrival + leg.ahead) - kept;
                    let fits = || {
                        (!route.has_more_rules() || route.excess(&self.subproblem, node, at, [there, onward]).is_none())
                            && route.start_at(&self.subproblem, node, at, [there, onward]).is_some()
                    };
                    if cost < least
                        && (route.is_plain() && !stop.times.has_gaps() || fits())
                        && knock_on.as_ref().is_none_or(|links| links.of_arrival(index, at, arrival).is_finite())
                        && self.random.next_u32() > blink
                    {
                        (best, least) = (Some(Opening { route: index, leg: at, times: [there, onward] }), cost);
                        limit = if is_by_travel { extra } else { limit };
                    }
                }
                there = inward[leg.to];
            }
        }
        best
    }

    /// The same under every rule.
    #[inline(never)]
    pub fn cheapest_in_full(&mut self, node: Node, routes: RouteSet, blink: u32, most_loss: f64) -> Option<Opening> {
        let [inward, outward] = self.rows.of(&self.subproblem, node);
        let (problem, stop, weights) = (self.context.problem, &self.subproblem.stops[node], &self.weights);
        let (job, (first, last)) = (&problem.jobs[stop.task], (stop.times.first, stop.times.last));
        let most = stop.value.map_or(f64::INFINITY, |value| value + most_loss);
        let (mut best, mut least) = (None, most);
        let knock_on = KnockOn::new(self.links.as_deref(), &self.subproblem, &self.routes, weights);
        for index in each(routes) {
            let (route, scan) = (&self.routes[index], &self.scans[index]);
            if !route.may_hold(&self.subproblem, node) {
                continue;
            }
            let (shift, of_route) = (&problem.shifts[route.shift], cost_of_route(problem, weights, stop, index, route));
            // No opening that adds more travel than this can beat the best so far.
            let work = stop.times.duration;
            let (floor, seconds_a_cost) = scan.least_cost(route, job);
            let most_extra =
                |least: f64| Seconds(((least - of_route - floor) * seconds_a_cost).clamp(-1e9, 1e9) as i32 + 1);
            let from = route.first_leg_after(first);
            let (mut limit, mut next) = (most_extra(least), inward[self.subproblem.before(index, route, from)]);
            for (at, leg) in (from..).zip(&route.legs()[from..]) {
                if leg.earliest.time() > last {
                    break;
                }
                let usual = [std::mem::replace(&mut next, inward[leg.to]), outward[leg.to]];
                let (there, onward) = (scan.at_best(usual[0]), scan.at_best(usual[1]));
                let start = (leg.earliest.time() + there).max(first);
                // At the next stop's place, the task may take over its set-up.
                let is_in_time = start + work + onward <= leg.latest.0[0] || onward.0 == 0;
                #[expect(clippy::needless_bitwise_bool, reason = "one branch is mispredicted less than three")]
                if (start <= last) & is_in_time & (there + onward - leg.time < limit) {
                    let times =
                        if scan.is_usual { usual } else { [shift.pace.drive(usual[0]), shift.pace.drive(usual[1])] };
                    let estimate = Estimate::new(&self.subproblem, route, node, at, times, start);
                    let cost = of_route + estimate.cost(self.context, weights);
                    if cost < least
                        && estimate.may_fit(scan)
                        && route.excess(&self.subproblem, node, at, times).is_none()
                        && route.start_at(&self.subproblem, node, at, times).is_some()
                        && self.random.next_u32() > blink
                    {
                        let cost =
                            cost + knock_on.as_ref().map_or(0.0, |links| links.of_arrival(index, at, estimate.arrival));
                        if cost < least {
                            (best, least, limit) =
                                (Some(Opening { route: index, leg: at, times }), cost, most_extra(cost));
                        }
                    }
                }
            }
        }
        best
    }
}
