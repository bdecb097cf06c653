//! Putting tasks back: one at a time, in one of a few orders, each where it costs least.

use rand::{Rng, RngExt};

use super::{
    annealer::{Annealer, NOWHERE},
    cost_weights::Aim,
    openings::Opening,
    spare_time::SpareTime,
    subproblem::{Node, RouteSet, Stop},
};
use crate::index::each;

/// Which tasks are placed first.
#[derive(Clone, Copy)]
enum Order {
    Worth,
    WorthASecond,
    Tightest,
    Random,
    Bulkiest,
    Farthest,
    Nearest,
}

impl Order {
    const BY_WORTH: [Self; 4] = [Self::Worth, Self::WorthASecond, Self::Tightest, Self::Random];
    /// About in the proportions that SISR has.
    const BY_FIT: [Self; 12] = {
        use Order::{Bulkiest, Farthest, Nearest, Random, Tightest};
        [Random, Random, Random, Random, Bulkiest, Bulkiest, Bulkiest, Farthest, Farthest, Tightest, Tightest, Nearest]
    };
}

impl Annealer<'_> {
    pub fn recreate(&mut self) {
        self.order();
        // Where a detour can be a short cut, a route's slack proves nothing, so now and then it is not asked.
        let trusts_slack = self.subproblem.problem.travel.times.are_lines() || self.random.random_ratio(7, 8);
        // Some iterations first take only the tasks that pay well for their time, and queue the others again.
        let picky_until =
            if self.random.random_ratio(3, 10) && self.has_choice_of_tasks() { self.queue.len() } else { 0 };
        let least_rate = self.rate * (0.5 + f64::from(self.random.random::<f32>()));
        // SISR's blinks: one opening in a hundred is overlooked.
        // Now and then, and often among few tasks, half of them are.
        let is_careless = self.random.random_range(0..self.subproblem.stops.len() as u32 + 4) < 3;
        let blink = if is_careless { u32::MAX / 2 } else { u32::MAX / 100 };
        let is_plain = self.context.has_plain_times && !self.weights.is_priced;
        // A task that is served only for its value may go in at a loss, since others can then join it cheaply.
        let has_optional = self.weights.aim == Aim::Goal && self.context.has_optional;
        let most_loss = if has_optional {
            self.context.scale.leg * 0.3 * (1.0 / f64::from(self.random.random::<f32>()) - 1.5).max(0.0)
        } else {
            f64::INFINITY
        };
        for at in 0.. {
            let Some(&entry) = self.queue.get(at) else { break };
            let node = Node::new(entry as u32 as usize);
            let stop = &self.subproblem.stops[node];
            if stop.is_linked {
                self.place_linked(node, blink, most_loss);
                continue;
            }
            // A task that was unassigned before had no place in the routes that have not changed.
            let is_old = self.route_of[node] == NOWHERE && self.touched != 0;
            let mut routes = stop.able & if is_old { self.touched } else { RouteSet::MAX };
            if trusts_slack {
                routes &= self.with_time_for(node);
            }
            if routes == 0 {
                continue;
            }
            // A place can fail once its route's links are timed. The task then has one more try, in another route.
            for _ in 0..2 {
                let opening = if is_plain {
                    self.cheapest(node, routes, blink, most_loss)
                } else {
                    self.cheapest_in_full(node, routes, blink, most_loss)
                };
                let Some(Opening { route, leg, times }) = opening else { break };
                let stop = &self.subproblem.stops[node];
                let time = times[0] + stop.times.duration + times[1] - self.routes[route].legs()[leg].time;
                if at < picky_until && stop.worth < least_rate * f64::from(time.0) {
                    self.queue.push(entry);
                    break;
                } else if self.links.as_ref().is_none_or(|links| !links.times.holds_timed_stops(route)) {
                    self.touch(route);
                    self.routes[route].insert_with(&self.subproblem, node, leg, times);
                } else if !self.insert_among_links(&[(node, route, leg)], true) {
                    routes &= !(1 << route);
                    continue;
                }
                self.gain += self.worth(node, route);
                break;
            }
        }
    }

    /// The routes that may have time to spare for a task.
    #[inline]
    pub fn with_time_for(&self, node: Node) -> RouteSet {
        let work = self.subproblem.stops[node].times.duration;
        let has_room = |room: RouteSet, route: usize| {
            room | RouteSet::from(self.routes[route].slack() >= work - SpareTime::ROUNDING) << route
        };
        each(self.touched).fold(self.spare_time.for_work(work) & !self.touched, has_room)
    }

    /// Whether it matters which tasks go in, and not only where.
    fn has_choice_of_tasks(&self) -> bool {
        self.weights.aim == Aim::Priority || !self.absent.is_empty()
    }

    fn order(&mut self) {
        let ways: &[Order] = if self.has_choice_of_tasks() { &Order::BY_WORTH } else { &Order::BY_FIT };
        let way = ways[self.random.random_range(0..ways.len() as u32) as usize];
        let mut noise = self.random.next_u64() | 1;
        self.queue.clear();
        self.queue.extend(self.pool.iter().map(|&node| {
            let Stop { times, worth, remoteness, bulk, .. } = &self.subproblem.stops[node];
            noise = noise.wrapping_mul(0xd134_2543_de82_ef95);
            let chance = (noise >> 40) as f32 / (1 << 24) as f32;
            let (worth, work) = (worth.max(1.0) as f32, times.duration.0 as f32 + 1.0);
            let urgency = match way {
                Order::Worth => worth * (1.0 + 0.5 * chance),
                Order::WorthASecond => worth / work * (1.0 + 0.5 * chance),
                Order::Tightest => (1.0 + chance) / ((times.last - times.first).0 as f32 + work),
                Order::Random => chance,
                Order::Bulkiest => (bulk + 1e-3) * (1.0 + 0.2 * chance),
                Order::Farthest => remoteness * (1.0 + 0.05 * chance),
                Order::Nearest => (1.0 + 0.05 * chance) / (1.0 + remoteness),
            };
            u64::from(!urgency.to_bits()) << 32 | node.index() as u64
        }));
        self.queue.sort_unstable();
    }
}
