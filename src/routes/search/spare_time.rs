//! Which routes have time to spare, so that a task is not tried in the many that are full.

use super::subproblem::{Node, RouteSet, Subproblem};
use crate::{routes::Route, time::Seconds};

pub(super) struct SpareTime {
    /// Entry `i` holds the routes with a slack of at least `i << shift` seconds.
    at_least: [RouteSet; 32],
    shift: u32,
}

impl SpareTime {
    /// Rounding can make a leg by way of a task a second shorter than the direct one.
    pub const ROUNDING: Seconds = Seconds(1);

    pub fn new(subproblem: &Subproblem<'_>) -> Self {
        let total: i64 = subproblem.stops.iter().map(|stop| i64::from(stop.times.duration.0)).sum();
        let mean = total / subproblem.stops.len().max(1) as i64;
        Self { at_least: [0; 32], shift: (mean / 16).max(1).ilog2() }
    }

    pub fn note(&mut self, index: usize, route: &Route<Node>) {
        let level = if route.has_room() { (route.slack() + Self::ROUNDING).0.max(0) >> self.shift } else { -1 };
        for (step, routes) in (0..).zip(&mut self.at_least) {
            *routes = *routes & !(1 << index) | RouteSet::from(step <= level) << index;
        }
    }

    #[inline]
    pub fn for_work(&self, duration: Seconds) -> RouteSet {
        self.at_least[(duration.0 >> self.shift).min(31) as usize]
    }
}
