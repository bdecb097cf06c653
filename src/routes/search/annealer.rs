//! Annealing on one part: ruin, recreate, and keep the result or take it back.

use rand::{RngExt, SeedableRng};

use super::{
    SearchContext,
    cost_weights::CostWeights,
    lane::Lane,
    near::Near,
    plan_value::PlanValue,
    split::{Route, Share},
    subproblem::{Lanes, Node, Rows, Subproblem, each},
};
use crate::{routes::totals::Rank, solve::Random, time::Seconds};

/// Marks a task that is on no lane.
pub(super) const NOWHERE: u8 = u8::MAX;

pub(super) struct Annealer<'a> {
    context: &'a SearchContext<'a>,
    pub subproblem: Subproblem<'a>,
    pub cost_weights: CostWeights,
    pub rows: Rows,
    pub near: Near,
    pub random: Random,
    pub lanes: Vec<Lane>,
    /// Each task's lane when this iteration began.
    pub lane_of: Vec<u8>,
    /// The tasks that were on no lane when this iteration began.
    pub absent: Vec<Node>,
    /// The tasks that this iteration has to place.
    pub pool: Vec<Node>,
    /// The pool in its order, each with its sorting key in the high half.
    pub queue: Vec<u64>,
    /// The lanes that this iteration has changed.
    pub touched: Lanes,
    /// The worth of the tasks placed in this iteration, less that of those removed.
    pub gain: f64,
    /// How far the worth of the tasks served lies below the most that it has been.
    shortfall: f64,
    /// The worth that a second of work and travel brought in when the annealer began.
    pub rate: f64,
    pub spare_time: SpareTime,
    /// Each touched lane as it was.
    saved: Vec<Lane>,
    standings: Vec<PlanValue>,
    plan_value: PlanValue,
    best: Vec<Route>,
    best_rank: Rank,
    /// The lanes that differ from `best`.
    strayed: Lanes,
}

/// Which lanes have time to spare, so that a task is not tried in the many that are full.
pub(super) struct SpareTime {
    /// Entry `i` holds the lanes with a slack of at least `i << shift` seconds.
    at_least: [Lanes; 32],
    shift: u32,
}

impl SpareTime {
    /// Rounding can make a leg by way of a task a second shorter than the direct one.
    pub const ROUNDING: Seconds = Seconds(1);

    fn new(subproblem: &Subproblem<'_>) -> Self {
        let total: i64 = subproblem.stops.iter().map(|stop| i64::from(stop.visit.duration.0)).sum();
        let mean = total / subproblem.stops.len().max(1) as i64;
        Self { at_least: [0; 32], shift: (mean / 16).max(1).ilog2() }
    }

    fn note(&mut self, index: usize, lane: &Lane) {
        let is_full = lane.len() >= lane.frame.room;
        let level = if is_full { -1 } else { (lane.figures.slack + Self::ROUNDING).0.max(0) >> self.shift };
        for (step, lanes) in (0..).zip(&mut self.at_least) {
            *lanes = *lanes & !(1 << index) | Lanes::from(step <= level) << index;
        }
    }

    #[inline]
    pub fn for_work(&self, duration: Seconds) -> Lanes {
        self.at_least[(duration.0 >> self.shift).min(31) as usize]
    }
}

impl<'a> Annealer<'a> {
    pub fn new(context: &'a SearchContext<'a>, share: &Share, cost_weights: CostWeights) -> Self {
        let subproblem = Subproblem::new(context, share, &cost_weights);
        let mut lane_of = Vec::with_capacity(subproblem.stops.len());
        let mut lanes = Vec::new();
        for (index, route) in share.routes.iter().enumerate() {
            let nodes: Vec<_> = (lane_of.len()..).take(route.stops.len()).map(Node::new).collect();
            lane_of.extend(nodes.iter().map(|_| index as u8));
            lanes.push(Lane::new(&subproblem, route.technician, subproblem.bases(index), &nodes));
        }
        let absent = (lane_of.len()..subproblem.stops.len()).map(Node::new).collect();
        lane_of.resize(subproblem.stops.len(), NOWHERE);
        let mut spare_time = SpareTime::new(&subproblem);
        lanes.iter().enumerate().for_each(|(index, lane)| spare_time.note(index, lane));
        let standings: Vec<_> = share.routes.iter().map(|route| route.plan_value).collect();
        let plan_value = standings.iter().fold(PlanValue::default(), |sum, &plan_value| sum + plan_value);
        let worth: f64 = lanes.iter().flat_map(Lane::stops).map(|node| subproblem.stops[node].worth).sum();
        let rate = worth / lanes.iter().map(Lane::load).sum::<i64>().max(1) as f64;
        Self {
            rate,
            context,
            cost_weights,
            rows: Rows::new(&subproblem),
            near: Near::new(&subproblem),
            random: Random::seed_from_u64(share.seed),
            saved: lanes.clone(),
            lanes,
            lane_of,
            absent,
            pool: Vec::new(),
            queue: Vec::new(),
            touched: 0,
            gain: 0.0,
            shortfall: 0.0,
            spare_time,
            standings,
            plan_value,
            best: share.routes.clone(),
            best_rank: context.anchors.rank(context.problem, &plan_value),
            strayed: 0,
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
            rise += self.cost_weights.cost(&self.lanes[index]) - self.cost_weights.cost(&self.saved[index]);
            is_feasible &= self.lanes[index].figures.is_feasible;
        }
        let allowed = || -self.cost_weights.temperature * f64::from(self.random.random::<f32>().ln());
        // More worth than ever is taken whatever its travel, since the true ranking asks no price for that.
        if is_feasible
            && (rise <= 0.0 || self.gain > self.shortfall + self.cost_weights.served / 2.0 || rise < { allowed }())
        {
            self.shortfall = (self.shortfall - self.gain).max(0.0);
            self.keep();
        } else {
            each(self.touched).for_each(|index| std::mem::swap(&mut self.lanes[index], &mut self.saved[index]));
        }
    }

    /// Call before changing a lane.
    #[inline]
    pub fn touch(&mut self, index: usize) {
        if self.touched >> index & 1 == 0 {
            self.touched |= 1 << index;
            self.saved[index].copy_from(&self.lanes[index]);
        }
    }

    /// What serving a task on a lane is worth.
    #[inline]
    pub fn worth(&self, node: Node, lane: usize) -> f64 {
        let stop = &self.subproblem.stops[node];
        stop.worth + if stop.home >> lane & 1 == 1 { self.cost_weights.kept } else { 0.0 }
    }

    fn keep(&mut self) {
        let is_changed = |&index: &usize| !self.lanes[index].stops().eq(self.saved[index].stops());
        let changed = each(self.touched).filter(is_changed).fold(0, |lanes, index| lanes | 1 << index);
        if changed == 0 {
            return;
        }
        for node in each(changed).flat_map(|index| self.saved[index].stops()) {
            self.lane_of[node] = NOWHERE;
            self.absent.push(node);
        }
        for index in each(changed) {
            let lane = &self.lanes[index];
            lane.stops().for_each(|node| self.lane_of[node] = index as u8);
            self.spare_time.note(index, lane);
            let tasks = lane.stops().map(|node| self.subproblem.stops[node].task);
            let plan_value =
                self.context.anchors.plan_value(lane.frame.technician, tasks, lane.totals(&self.subproblem));
            self.plan_value = self.plan_value + plan_value - std::mem::replace(&mut self.standings[index], plan_value);
        }
        self.absent.retain(|&node| self.lane_of[node] == NOWHERE);
        self.strayed |= changed;
        let rank = self.context.anchors.rank(self.context.problem, &self.plan_value);
        if rank > self.best_rank {
            self.best_rank = rank;
            self.record();
        }
    }

    fn record(&mut self) {
        for index in each(std::mem::take(&mut self.strayed)) {
            let route = &mut self.best[index];
            route.stops.clear();
            route.stops.extend(self.lanes[index].stops().map(|node| self.subproblem.stops[node].task));
            route.plan_value = self.standings[index];
        }
    }

    /// The best routes seen, and the routes as they are now.
    pub fn finish(mut self) -> [Vec<Route>; 2] {
        let best = self.best.clone();
        self.record();
        [best, self.best]
    }
}
