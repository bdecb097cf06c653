//! Annealing on one part: ruin, recreate, and keep the result or take it back.

use rand::{RngExt, SeedableRng};

use super::{
    Brief, knob,
    lane::Lane,
    near::Near,
    part::{Lanes, Node, Part, Rows, each},
    prices::Prices,
    split::{Route, Share},
    standing::Standing,
};
use crate::{routes::totals::Rank, solve::Random, time::Seconds};

/// Marks a task that is on no lane.
pub(super) const NOWHERE: u8 = u8::MAX;

pub(super) struct Walk<'a> {
    brief: &'a Brief<'a>,
    pub part: Part<'a>,
    pub prices: Prices,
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
    pub roomy: Roomy,
    /// Each touched lane as it was.
    saved: Vec<Lane>,
    standings: Vec<Standing>,
    standing: Standing,
    best: Vec<Route>,
    best_rank: Rank,
    /// The lanes that differ from `best`.
    strayed: Lanes,
    pub k: [f64; 16],
}

/// Which lanes have time to spare, so that a task is not tried in the many that are full.
pub(super) struct Roomy {
    /// Entry `i` holds the lanes with a slack of at least `i << shift` seconds.
    at_least: [Lanes; 32],
    shift: u32,
}

impl Roomy {
    /// Rounding can make a leg by way of a task a second shorter than the direct one.
    pub const ROUNDING: Seconds = Seconds(1);

    fn new(part: &Part<'_>) -> Self {
        let total: i64 = part.stops.iter().map(|stop| i64::from(stop.visit.duration.0)).sum();
        let mean = total / part.stops.len().max(1) as i64;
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

impl<'a> Walk<'a> {
    pub fn new(brief: &'a Brief<'a>, share: &Share, prices: Prices) -> Self {
        let part = Part::new(brief, share, &prices);
        let mut lane_of = Vec::with_capacity(part.stops.len());
        let mut lanes = Vec::new();
        for (index, route) in share.routes.iter().enumerate() {
            let nodes: Vec<_> = (lane_of.len()..).take(route.stops.len()).map(Node::new).collect();
            lane_of.extend(nodes.iter().map(|_| index as u8));
            lanes.push(Lane::new(&part, route.technician, part.bases(index), &nodes));
        }
        let absent = (lane_of.len()..part.stops.len()).map(Node::new).collect();
        lane_of.resize(part.stops.len(), NOWHERE);
        let mut roomy = Roomy::new(&part);
        let count = part.stops.len() as f64;
        lanes.iter().enumerate().for_each(|(index, lane)| roomy.note(index, lane));
        let standings: Vec<_> = share.routes.iter().map(|route| route.standing).collect();
        let standing = standings.iter().fold(Standing::default(), |sum, &standing| sum + standing);
        Self {
            brief,
            prices,
            rows: Rows::new(&part),
            near: Near::new(&part),
            random: Random::seed_from_u64(share.seed),
            saved: lanes.clone(),
            lanes,
            lane_of,
            absent,
            pool: Vec::new(),
            queue: Vec::new(),
            touched: 0,
            gain: 0.0,
            roomy,
            standings,
            standing,
            best: share.routes.clone(),
            best_rank: brief.anchors.rank(brief.problem, &standing),
            strayed: 0,
            part,
            k: [
                knob("rem", 10.0),
                knob("str", 10.0),
                knob("abs", 16.0),
                knob("force", (1.0 / count).clamp(0.03, 0.25)),
                knob("picky", 0.0),
                knob("blink", (0.8 / count).clamp(0.01, 0.25)),
                knob("seedabs", 0.1),
                knob("k7", 0.0),
                knob("k8", 0.0),
                knob("k9", 0.0),
                knob("k10", 0.0),
                knob("k11", 0.0),
                knob("k12", 0.0),
                knob("k13", 0.0),
                knob("k14", 0.0),
                knob("k15", 0.0),
            ],
        }
    }

    pub fn step(&mut self) {
        if self.part.stops.is_empty() {
            return;
        }
        (self.touched, self.gain) = (0, 0.0);
        self.pool.clear();
        self.ruin();
        self.recreate();
        let (mut rise, mut is_feasible) = (-self.gain, true);
        for index in each(self.touched) {
            rise += self.prices.cost(&self.lanes[index]) - self.prices.cost(&self.saved[index]);
            is_feasible &= self.lanes[index].figures.is_feasible;
        }
        let allowed = || -self.prices.temperature * f64::from(self.random.random::<f32>().ln());
        if is_feasible && (rise <= 0.0 || rise < { allowed }()) {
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
        let stop = &self.part.stops[node];
        stop.worth + if stop.home >> lane & 1 == 1 { self.prices.kept } else { 0.0 }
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
            self.roomy.note(index, lane);
            let tasks = lane.stops().map(|node| self.part.stops[node].task);
            let standing = self.brief.anchors.standing(lane.frame.technician, tasks, lane.totals(&self.part));
            self.standing = self.standing + standing - std::mem::replace(&mut self.standings[index], standing);
        }
        self.absent.retain(|&node| self.lane_of[node] == NOWHERE);
        self.strayed |= changed;
        let rank = self.brief.anchors.rank(self.brief.problem, &self.standing);
        if rank > self.best_rank {
            self.best_rank = rank;
            self.record();
        }
    }

    fn record(&mut self) {
        for index in each(std::mem::take(&mut self.strayed)) {
            let route = &mut self.best[index];
            route.stops.clear();
            route.stops.extend(self.lanes[index].stops().map(|node| self.part.stops[node].task));
            route.standing = self.standings[index];
        }
    }

    /// The best routes seen, and the routes as they are now.
    pub fn finish(mut self) -> [Vec<Route>; 2] {
        let best = self.best.clone();
        self.record();
        [best, self.best]
    }
}
