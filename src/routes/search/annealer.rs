//! Simulated annealing of one subproblem: ruin, recreate, and keep the result or take it back. This is SISR (slack
//! induction by string removals; Christiaens and Vanden Berghe, 2020), with tasks that may stay unassigned.

use rand::{RngExt, SeedableRng};

use super::{
    compatibility::each,
    context::SearchContext,
    cost_weights::CostWeights,
    neighbours::Neighbours,
    plan_value::{PlanValue, ValuedRoute},
    split::Region,
    subproblem::{Node, RouteSet, Rows, Subproblem},
};
use crate::{
    routes::{Route, cost::Rank},
    solve::Random,
    time::Seconds,
};

/// Marks a task that is on no route.
pub(super) const NOWHERE: u8 = u8::MAX;

pub(super) struct Annealer<'a> {
    context: &'a SearchContext<'a>,
    pub subproblem: Subproblem<'a>,
    pub weights: CostWeights,
    pub rows: Rows,
    pub neighbours: Neighbours,
    pub random: Random,
    pub routes: Vec<Route<Node>>,
    /// Each task's route when this iteration began.
    pub route_of: Vec<u8>,
    /// The tasks that were on no route when this iteration began.
    pub absent: Vec<Node>,
    /// The tasks that this iteration has to place.
    pub pool: Vec<Node>,
    /// The pool in its order, each with its sorting key in the high half.
    pub queue: Vec<u64>,
    /// The routes that this iteration has changed.
    pub touched: RouteSet,
    /// The worth of the tasks placed in this iteration, less that of those removed.
    pub gain: f64,
    /// How far the worth of the tasks served lies below the most that it has been.
    shortfall: f64,
    /// The worth that a second of work and travel brought in when the annealer began.
    pub rate: f64,
    pub spare_time: SpareTime,
    /// Each touched route as it was.
    saved: Vec<Route<Node>>,
    values: Vec<PlanValue>,
    value: PlanValue,
    best: Vec<ValuedRoute>,
    best_rank: Rank,
    /// The routes that differ from `best`.
    unrecorded: RouteSet,
}

/// Which routes have time to spare, so that a task is not tried in the many that are full.
pub(super) struct SpareTime {
    /// Entry `i` holds the routes with a slack of at least `i << shift` seconds.
    at_least: [RouteSet; 32],
    shift: u32,
}

impl SpareTime {
    /// Rounding can make a leg by way of a task a second shorter than the direct one.
    pub const ROUNDING: Seconds = Seconds(1);

    fn new(subproblem: &Subproblem<'_>) -> Self {
        let total: i64 = subproblem.stops.iter().map(|stop| i64::from(stop.times.duration.0)).sum();
        let mean = total / subproblem.stops.len().max(1) as i64;
        Self { at_least: [0; 32], shift: (mean / 16).max(1).ilog2() }
    }

    fn note(&mut self, index: usize, route: &Route<Node>) {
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

impl<'a> Annealer<'a> {
    pub fn new(context: &'a SearchContext<'a>, region: &Region, weights: CostWeights) -> Self {
        let subproblem = Subproblem::new(context, region, |job| weights.worth(job));
        let mut route_of = Vec::with_capacity(subproblem.stops.len());
        let mut routes = Vec::new();
        for (index, route) in region.routes.iter().enumerate() {
            let nodes: Vec<_> = (route_of.len()..).take(route.stops.len()).map(Node::new).collect();
            route_of.extend(nodes.iter().map(|_| index as u8));
            routes.push(Route::ending_at(&subproblem, route.shift, subproblem.bases(index)[1], &nodes));
        }
        let absent = (route_of.len()..subproblem.stops.len()).map(Node::new).collect();
        route_of.resize(subproblem.stops.len(), NOWHERE);
        let mut spare_time = SpareTime::new(&subproblem);
        routes.iter().enumerate().for_each(|(index, route)| spare_time.note(index, route));
        let values: Vec<_> = region.routes.iter().map(|route| route.value).collect();
        let value = PlanValue::of(&region.routes);
        let worth: f64 = routes.iter().flat_map(Route::stops).map(|node| subproblem.stops[node].worth).sum();
        let rate = worth / routes.iter().map(Route::busy).sum::<i64>().max(1) as f64;
        Self {
            rate,
            context,
            weights,
            rows: Rows::new(&subproblem),
            neighbours: Neighbours::new(&subproblem),
            random: Random::seed_from_u64(region.seed),
            saved: routes.clone(),
            routes,
            route_of,
            absent,
            pool: Vec::new(),
            queue: Vec::new(),
            touched: 0,
            gain: 0.0,
            shortfall: 0.0,
            spare_time,
            values,
            value,
            best: region.routes.clone(),
            best_rank: context.anchors.rank(context.problem, &value),
            unrecorded: 0,
            subproblem,
        }
    }

    pub fn step(&mut self) {
        if self.subproblem.stops.is_empty() {
            return;
        }
        (self.touched, self.gain) = (0, 0.0);
        self.pool.clear();
        self.ruin();
        self.recreate();
        let (mut rise, mut is_feasible) = (-self.gain, true);
        for index in each(self.touched) {
            rise += self.weights.cost(&self.routes[index]) - self.weights.cost(&self.saved[index]);
            is_feasible &= self.routes[index].is_feasible();
        }
        let allowed = || -self.weights.temperature * f64::from(self.random.random::<f32>().ln());
        // More worth than ever is taken whatever its travel, since the true ranking asks no price for that.
        if is_feasible
            && (rise <= 0.0 || self.gain > self.shortfall + self.weights.per_served / 2.0 || rise < { allowed }())
        {
            self.shortfall = (self.shortfall - self.gain).max(0.0);
            self.keep();
        } else {
            each(self.touched).for_each(|index| std::mem::swap(&mut self.routes[index], &mut self.saved[index]));
        }
    }

    /// Call before changing a route.
    #[inline]
    pub fn touch(&mut self, index: usize) {
        if self.touched >> index & 1 == 0 {
            self.touched |= 1 << index;
            self.saved[index].copy_from(&self.routes[index]);
        }
    }

    /// What serving a task on a route is worth.
    #[inline]
    pub fn worth(&self, node: Node, route: usize) -> f64 {
        let stop = &self.subproblem.stops[node];
        stop.worth + if stop.home >> route & 1 == 1 { self.weights.per_kept } else { 0.0 }
    }

    fn keep(&mut self) {
        let is_changed = |&index: &usize| !self.routes[index].stops().eq(self.saved[index].stops());
        let changed = each(self.touched).filter(is_changed).fold(0, |routes, index| routes | 1 << index);
        if changed == 0 {
            return;
        }
        for node in each(changed).flat_map(|index| self.saved[index].stops()) {
            self.route_of[node] = NOWHERE;
            self.absent.push(node);
        }
        for index in each(changed) {
            let route = &self.routes[index];
            route.stops().for_each(|node| self.route_of[node] = index as u8);
            self.spare_time.note(index, route);
            let tasks = route.stops().map(|node| self.subproblem.stops[node].task);
            let value = self.context.anchors.value(route.shift, tasks, route.totals(&self.subproblem));
            self.value = self.value + value - std::mem::replace(&mut self.values[index], value);
        }
        self.absent.retain(|&node| self.route_of[node] == NOWHERE);
        self.unrecorded |= changed;
        let rank = self.context.anchors.rank(self.context.problem, &self.value);
        if rank > self.best_rank {
            self.best_rank = rank;
            self.record();
        }
    }

    fn record(&mut self) {
        for index in each(std::mem::take(&mut self.unrecorded)) {
            let route = &mut self.best[index];
            route.stops.clear();
            route.stops.extend(self.routes[index].stops().map(|node| self.subproblem.stops[node].task));
            route.value = self.values[index];
        }
    }

    /// The best routes seen, and the routes as they are now.
    pub fn finish(mut self) -> [Vec<ValuedRoute>; 2] {
        let best = self.best.clone();
        self.record();
        [best, self.best]
    }
}
