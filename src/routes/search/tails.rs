//! Swapping the tails of two routes (2-opt*; Potvin and Rousseau, 1995), which strings of a few stops cannot bring about.

use rand::RngExt;

use super::{
    annealer::{Annealer, NOWHERE},
    subproblem::Node,
};

/// The most stops that are taken out at the two joins, to make the routes keep their rules.
const MOST_REMOVED: usize = 6;

impl Annealer<'_> {
    /// Joins `seed` to a near task of another route, and to all that follows that one. Tells whether it found one.
    pub fn swap_tails(&mut self, seed: Node) -> bool {
        let own = usize::from(self.route_of[seed]);
        if own == usize::from(NOWHERE) || self.links.is_some() {
            return false;
        }
        let position = |route: usize, node: Node| self.routes[route].stops().position(|stop| stop == node).unwrap_or(0);
        let (cut, skipped) = (position(own, seed) + 1, self.random.random_range(0..3));
        let leaving = self.routes[own].legs()[cut];
        let can_move = |from: usize, first: usize, to: usize| {
            self.routes[from].stops().skip(first).all(|node| self.subproblem.stops[node].able >> to & 1 == 1)
        };
        let join = |&node: &Node| {
            let other = Some(usize::from(self.route_of[node]))
                .filter(|&other| other != own && other != usize::from(NOWHERE))?;
            let at = position(other, node);
            let leg = self.routes[other].legs()[at];
            let is_in_time =
                leaving.earliest.time() <= leg.latest.time() && leg.earliest.time() <= leaving.latest.time();
            (is_in_time && can_move(own, cut, other) && can_move(other, at, own)).then_some((other, at))
        };
        let Some((other, at)) = self.neighbours.of(seed).iter().take(24).filter_map(join).take(1 + skipped).last()
        else {
            return false;
        };
        let tails =
            [(own, cut), (other, at)].map(|(route, first)| self.routes[route].stops().skip(first).collect::<Vec<_>>());
        for (route, mut first, from, tail) in [(own, cut, other, &tails[1]), (other, at, own, &tails[0])] {
            self.touch(route);
            self.gain += tail.iter().map(|&node| self.worth(node, route) - self.worth(node, from)).sum::<f64>();
            let end = self.routes[route].len();
            self.routes[route].splice(&self.subproblem, first..end, tail);
            let wanted = self.random.random_range(0..3);
            for removed in 0..MOST_REMOVED {
                let stops = self.routes[route].len();
                if stops == 0 || removed >= wanted && self.routes[route].is_feasible() {
                    break;
                }
                first -= usize::from(first == stops || first > 0 && self.random.random());
                self.remove(route, first..first + 1);
            }
        }
        true
    }
}
