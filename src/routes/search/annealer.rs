//! Simulated annealing of one subproblem: ruin, recreate, and keep the result or take it back. This is SISR (slack
//! induction by string removals; Christiaens and Vanden Berghe, 2020), with tasks that may stay unassigned.

use rand::{RngExt, SeedableRng};

use super::{
    context::SearchContext,
    cost_weights::{Aim, CostWeights},
    estimate::Scan,
    linked_tasks::LinkedTasks,
    neighbours::Neighbours,
    plan_value::{PlanValue, ValuedRoute},
    spare_time::SpareTime,
    split::Region,
    subproblem::{MOST_ROUTES, Node, RouteSet, Rows, Subproblem},
};
use crate::index::each;
use crate::{
    routes::{Route, Shift, Totals, cost::Rank, shift::Needs},
    solve::Random,
};

/// Marks a task that is on no route.
pub(super) const NOWHERE: u8 = u8::MAX;

pub(super) struct Annealer<'a> {
    pub context: &'a SearchContext<'a>,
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
    /// How many routes had stops when the annealer began; at least 1.
    pub used_routes: usize,
    /// By route.
    pub scans: Vec<Scan>,
    pub spare_time: SpareTime,
    /// `None` on a day with no links.
    pub links: Option<Box<LinkedTasks>>,
    /// Each touched route as it was.
    pub saved: Vec<Route<Node>>,
    values: Vec<PlanValue>,
    pub value: PlanValue,
    best: Vec<ValuedRoute>,
    best_rank: Rank,
    /// The routes that differ from `best`.
    unrecorded: RouteSet,
    /// The routes whose shifts need timing, for their totals and for their limits.
    needs_timing: RouteSet,
    pub timed_limits: RouteSet,
    /// The routes whose `values` are only their best case.
    untimed: RouteSet,
    /// The totals of the routes that this iteration has changed, which are true for those that are `timed`.
    pub fresh: Vec<Totals>,
    timed: RouteSet,
}

impl<'a> Annealer<'a> {
    pub fn new(context: &'a SearchContext<'a>, region: &Region, weights: CostWeights) -> Self {
        let subproblem = Subproblem::new(context, region, &weights);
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
        let needing = |need: fn(&Needs) -> bool| {
            let needs = |route: &Route<Node>| RouteSet::from(need(&context.problem.shifts[route.shift].needs));
            routes.iter().enumerate().fold(0, |set, (index, route)| set | needs(route) << index)
        };
        let mut annealer = Self {
            links: None,
            used_routes: routes.iter().filter(|route| !route.is_empty()).count().max(1),
            needs_timing: needing(|needs| needs.timing),
            timed_limits: needing(|needs| needs.timed_limits),
            scans: routes
                .iter()
                .map(|route| Scan::new(context, &context.problem.shifts[route.shift], &weights))
                .collect(),
            untimed: 0,
            fresh: vec![Totals::default(); routes.len()],
            timed: 0,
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
        };
        if !context.problem.links.is_empty() {
            annealer.take_on_links(&region.linked_stops);
        }
        annealer
    }

    pub fn step(&mut self) {
        if self.subproblem.stops.is_empty() {
            return;
        }
        (self.touched, self.gain) = (0, 0.0);
        self.pool.clear();
        let changed = if self.ruin() {
            self.recreate();
            self.accepted()
        } else {
            None
        };
        if let Some(changed) = changed {
            self.shortfall = (self.shortfall - self.gain).max(0.0);
            self.links.iter_mut().for_each(|links| links.times.commit());
            self.keep(changed);
        } else {
            self.restore_links();
            each(self.touched).for_each(|index| std::mem::swap(&mut self.routes[index], &mut self.saved[index]));
        }
        if self.weights.aim == Aim::Fleet {
            self.count_absences();
        }
    }

    /// The routes that this iteration has changed, if it is kept.
    fn accepted(&mut self) -> Option<RouteSet> {
        if !each(self.touched).all(|index| self.routes[index].is_feasible()) || self.has_lost_a_partner() {
            return None;
        }
        // More worth than ever is taken whatever its cost, since the true ranking asks no price for that.
        let is_record = self.gain > self.shortfall + self.weights.per_served / 2.0;
        self.timed = 0;
        let is_record = if self.weights.aim == Aim::Fleet { self.serves_more() } else { is_record };
        if self.weights.is_priced {
            let (allowed, changed) = (if is_record { f64::INFINITY } else { self.allowed_rise() }, self.changed());
            return self.is_priced_within(changed, allowed).then_some(changed);
        }
        let mut rise = -self.gain;
        for index in each(self.touched) {
            rise += self.weights.cost(&self.routes[index]) - self.weights.cost(&self.saved[index]);
        }
        let changed = (rise <= 0.0 || is_record || rise < self.allowed_rise()).then(|| self.changed())?;
        let doubtful = changed & (self.timed_limits | self.tied_by_links(changed, Shift::has_choices));
        each(doubtful).all(|index| self.time(index, changed)).then_some(changed)
    }

    /// The Metropolis criterion, as a threshold.
    fn allowed_rise(&mut self) -> f64 {
        -self.weights.temperature * f64::from(self.random.random::<f32>().ln())
    }

    /// Timing a route is slow, so each is timed only while the best case of the others leaves the change in with a chance.
    fn is_priced_within(&mut self, changed: RouteSet, allowed: f64) -> bool {
        let (weights, mut rise) = (self.weights, -self.gain);
        for index in each(changed) {
            self.fresh[index] = self.routes[index].best_case(&self.subproblem);
            rise += weights.priced(&self.fresh[index]) - weights.priced(&self.values[index].totals);
        }
        let worst_rise = |this: &Self| {
            let totals =
                |index: usize| if changed >> index & 1 == 1 { &this.fresh[index] } else { &this.values[index].totals };
            let worst = || (0..this.routes.len()).map(|index| totals(index).worst_late).max().unwrap_or(0);
            if weights.per_worst_late > 0.0 {
                weights.per_worst_late * (worst() - this.value.totals.worst_late) as f64
            } else {
                0.0
            }
        };
        let tied = self.tied_by_links(changed, |shift| shift.has_choices() || shift.minds_the_hour());
        for index in each(changed & (self.needs_timing | tied)) {
            // Timing links in full times several routes at once.
            let sum = |this: &Self| {
                let routes = if this.context.times_links_in_full { changed } else { 1 << index };
                each(routes).map(|index| weights.priced(&this.fresh[index])).sum::<f64>()
            };
            let hoped = sum(self);
            if rise + worst_rise(self) > allowed || !self.time(index, changed) {
                return false;
            }
            rise += sum(self) - hoped;
        }
        self.timed = changed;
        rise + worst_rise(self) <= allowed
    }

    /// Puts a route's true totals in `fresh`, and tells whether it keeps its limits.
    fn time(&mut self, index: usize, changed: RouteSet) -> bool {
        if self.timed >> index & 1 == 1 {
            return true;
        } else if self.context.times_links_in_full {
            self.timed = changed;
            return self.time_links_in_full();
        }
        self.timed |= 1 << index;
        let totals = match self.links.as_ref().filter(|links| links.times.holds_timed_stops(index)) {
            Some(links) => links.times.totals(&self.subproblem, &self.routes[index]),
            None => self.routes[index].timed_totals(&self.subproblem),
        };
        totals.map(|totals| self.fresh[index] = totals).is_some()
    }

    /// The touched routes whose stops, or whose waits for links, differ from before.
    #[inline]
    fn changed(&self) -> RouteSet {
        let is_changed = |&index: &usize| {
            let (new, old) = (&self.routes[index], &self.saved[index]);
            !new.stops().eq(old.stops())
                || self.links.is_some()
                    && new.legs().iter().zip(old.legs()).any(|(new, old)| new.earliest != old.earliest)
        };
        let changed = each(self.touched).filter(is_changed).fold(0, |routes, index| routes | 1 << index);
        if self.context.times_links_in_full && changed != 0 {
            return changed | self.tied_by_links(RouteSet::MAX >> (MOST_ROUTES - self.routes.len()), |_| true);
        }
        changed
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

    fn keep(&mut self, changed: RouteSet) {
        if changed == 0 {
            return;
        }
        for node in each(changed & self.touched).flat_map(|index| self.saved[index].stops()) {
            self.route_of[node] = NOWHERE;
            self.absent.push(node);
        }
        for index in each(changed) {
            let route = &self.routes[index];
            route.stops().for_each(|node| self.route_of[node] = index as u8);
            self.spare_time.note(index, route);
            let totals =
                if self.timed >> index & 1 == 1 { self.fresh[index] } else { route.best_case(&self.subproblem) };
            self.revalue(index, &totals);
        }
        self.absent.retain(|&node| self.route_of[node] == NOWHERE);
        self.unrecorded |= changed;
        self.untimed = (self.untimed | changed & self.needs_timing) & !(changed & self.timed);
        let rank = |this: &Self| this.context.anchors.rank(this.context.problem, &this.value);
        if self.untimed != 0 && rank(self) > self.best_rank {
            self.settle();
        }
        if rank(self) > self.best_rank {
            self.best_rank = rank(self);
            self.record();
        }
    }

    #[inline]
    fn revalue(&mut self, index: usize, totals: &Totals) {
        let route = &self.routes[index];
        let value = self.context.anchors.value(
            route.shift,
            route.stops().map(|node| self.subproblem.stops[node].task),
            *totals,
        );
        self.value = self.value + value - std::mem::replace(&mut self.values[index], value);
        if self.context.problem.costs.per_worst_late > 0.0 {
            self.value.totals.worst_late = self.values.iter().map(|value| value.totals.worst_late).max().unwrap_or(0);
        }
    }

    /// Gives the routes that are valued by their best case their true totals.
    fn settle(&mut self) {
        for index in each(std::mem::take(&mut self.untimed)) {
            self.revalue(index, &self.routes[index].totals(&self.subproblem));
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
        self.settle();
        self.record();
        [best, self.best]
    }
}
