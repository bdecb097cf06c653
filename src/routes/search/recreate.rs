//! Putting tasks back: one at a time, in one of a few orders, each where it costs least.

use rand::{Rng, RngExt};

use super::{
    annealer::{Annealer, NOWHERE, SpareTime},
    compatibility::each,
    subproblem::{Node, RouteSet, Stop},
};
use crate::time::Seconds;

/// A leg that can take a task.
#[derive(Clone, Copy)]
struct Opening {
    route: usize,
    leg: usize,
    /// To the task and onward from it.
    times: [Seconds; 2],
}

impl Annealer<'_> {
    pub fn recreate(&mut self) {
        self.order();
        // Where a detour can be a short cut, a route's slack proves nothing, so now and then it is not asked.
        let trusts_slack = self.subproblem.problem.travel.times.are_lines() || self.random.random_ratio(7, 8);
        // Some iterations first take only the tasks that pay well for their time, and queue the others again.
        let picky_until = if self.random.random_ratio(3, 10) { self.queue.len() } else { 0 };
        let least_rate = self.rate * (0.5 + f64::from(self.random.random::<f32>()));
        // SISR's blinks: one opening in a hundred is overlooked.
        // Now and then, and often among few tasks, half of them are.
        let is_careless = self.random.random_range(0..self.subproblem.stops.len() as u32 + 4) < 3;
        let blink = if is_careless { u32::MAX / 2 } else { u32::MAX / 100 };
        for at in 0.. {
            let Some(&entry) = self.queue.get(at) else { break };
            let node = Node::new(entry as u32 as usize);
            let stop = &self.subproblem.stops[node];
            // A task that was unassigned before had no place in the routes that have not changed.
            let is_old = self.route_of[node] == NOWHERE && self.touched != 0;
            let mut routes = stop.able & if is_old { self.touched } else { RouteSet::MAX };
            if trusts_slack {
                let least = stop.times.duration - SpareTime::ROUNDING;
                let has_room =
                    |room: RouteSet, route: usize| room | RouteSet::from(self.routes[route].slack() >= least) << route;
                routes &=
                    each(self.touched).fold(self.spare_time.for_work(stop.times.duration) & !self.touched, has_room);
            }
            let opening = if routes == 0 { None } else { self.cheapest(node, routes, blink) };
            let Some(Opening { route, leg, times }) = opening else { continue };
            let stop = &self.subproblem.stops[node];
            let time = times[0] + stop.times.duration + times[1] - self.routes[route].legs()[leg].time;
            if at < picky_until && stop.worth < least_rate * f64::from(time.0) {
                self.queue.push(entry);
            } else {
                self.touch(route);
                self.routes[route].insert_with(&self.subproblem, node, leg, times);
                self.gain += self.worth(node, route);
            }
        }
    }

    fn order(&mut self) {
        let way = self.random.random_range(0..4_u32);
        let mut noise = self.random.next_u64() | 1;
        self.queue.clear();
        self.queue.extend(self.pool.iter().map(|&node| {
            let Stop { times, worth, .. } = &self.subproblem.stops[node];
            noise = noise.wrapping_mul(0xd134_2543_de82_ef95);
            let chance = (noise >> 40) as f32 / (1 << 24) as f32;
            let (worth, work) = (worth.max(1.0) as f32, times.duration.0 as f32 + 1.0);
            let urgency = match way {
                0 => worth * (1.0 + 0.5 * chance),
                1 => worth / work * (1.0 + 0.5 * chance),
                2 => (1.0 + chance) / ((times.last - times.first).0 as f32 + work),
                _ => chance,
            };
            u64::from(!urgency.to_bits()) << 32 | node.index() as u64
        }));
        self.queue.sort_unstable();
    }

    #[inline]
    fn cheapest(&mut self, node: Node, routes: RouteSet, blink: u32) -> Option<Opening> {
        let [inward, outward] = self.rows.of(&self.subproblem, node);
        let stop = &self.subproblem.stops[node];
        let (first, last, work) = (stop.times.first, stop.times.last, stop.times.duration);
        let is_by_travel = self.weights.is_by_travel_alone() && stop.home == 0;
        let (mut best, mut least) = (None, f64::INFINITY);
        let mut limit = Seconds::LIMIT;
        for index in each(routes) {
            let route = &self.routes[index];
            let mut there = inward[self.subproblem.bases(index)[0]];
            for (at, leg) in route.legs().iter().enumerate() {
                // With no break, limit or gap between windows, this is the whole check.
                let (start, onward) = ((leg.earliest.time() + there).max(first), outward[leg.to]);
                let (arrival, extra) = (start + work + onward, there + onward - leg.time);
                #[expect(clippy::needless_bitwise_bool, reason = "one branch is mispredicted less than three")]
                if (start <= last) & (arrival <= leg.latest.rested) & (extra < limit) {
                    let is_plain = route.is_plain() && !stop.times.has_gaps();
                    let kept = if stop.home >> index & 1 == 1 { self.weights.per_kept } else { 0.0 };
                    let cost = self.weights.added(route, extra, work, arrival + leg.ahead) - kept;
                    if cost < least
                        && route.has_room()
                        && (is_plain
                            || route.start_at(&stop.times, at, [there, onward]).is_some()
                                && route.excess(self.subproblem.problem, stop.task, at, [there, onward]).is_none())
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
}
