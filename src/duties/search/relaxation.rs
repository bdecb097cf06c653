//! Column generation: the master and a supply of duties, in turns.

use super::{
    limits::Limits,
    master::{Master, STIFFNESS},
    network::Network,
    supply::Supply,
};
use crate::{duties::Cost, solve::Random};

/// How many duties the master keeps.
const COLUMNS_PER_TRIP: usize = 12;

/// How a search is told of work done, and stopped.
pub(in crate::duties) trait Pace {
    /// Counts one round of pricing, which proved `bound`.
    fn count_round(&mut self, bound: Cost);
    fn should_stop(&self) -> bool;
}

/// How closely to solve a relaxation.
#[derive(Clone, Copy, Debug)]
pub(in crate::duties) struct Care {
    pub rounds: usize,
    /// The master's [`Master::error`] that is close enough.
    pub error: f64,
    /// How many minutes for each trip the bound may stay under the master's value.
    pub gap: f64,
}

/// The linear relaxation of what `limits` leave open.
#[derive(Clone)]
pub(in crate::duties) struct Relaxation<'a> {
    pub network: &'a Network<'a>,
    pub limits: Limits,
    pub master: Master,
    /// The cost of the settled duties, in minutes.
    pub settled_cost: f64,
    /// What no draft within the limits can beat, in minutes.
    pub bound: f64,
}

/// What it takes to work on a relaxation.
pub(in crate::duties) struct Tools<'a> {
    pub supply: &'a mut dyn Supply,
    pub pace: &'a mut dyn Pace,
    pub random: &'a mut Random,
}

impl<'a> Relaxation<'a> {
    pub fn new(network: &'a Network<'a>, master: Master) -> Self {
        Self { network, limits: Limits::new(network), master, settled_cost: 0.0, bound: f64::NEG_INFINITY }
    }

    pub fn least_cost(&self) -> Cost {
        self.network.round_up(self.bound)
    }

    /// Forgets the duties that the limits have come to forbid.
    pub fn narrow(&mut self) {
        self.master.retain(|entry| self.limits.admits(&entry.column));
    }

    /// Works until it is as close as `care` asks, or nothing can cost less than `cutoff`. `None` if it was stopped.
    pub fn solve(&mut self, care: Care, cutoff: Cost, tools: &mut Tools<'_>) -> Option<()> {
        let open = self.limits.is_settled.iter().filter(|&&is_settled| !is_settled).count();
        for _ in 0..care.rounds {
            if tools.pace.should_stop() {
                return None;
            }
            self.master.improve(&self.limits, tools.random);
            self.master.trim(COLUMNS_PER_TRIP * open + 100);
            let shortfall = self.price(tools)?;
            tools.pace.count_round(self.least_cost());
            let value = self.settled_cost + self.master.value;
            let is_tight = value - self.bound <= care.gap * open as f64
                || self.network.round_up(value + 0.02) <= self.least_cost();
            if self.least_cost() >= cutoff || (self.master.error <= care.error && is_tight) {
                break;
            }
            self.balance(shortfall / open.max(1) as f64);
        }
        Some(())
    }

    /// Adds the duties that would improve the mix, and raises the bound. Gives the sum of what they would save.
    ///
    /// The bound is Lagrangian: each trip ends at most one duty, so at any prices no draft costs less than all the
    /// prices and the cheapest of those duties' reduced costs. It holds however far the master is from its best.
    fn price(&mut self, tools: &mut Tools<'_>) -> Option<f64> {
        let (network, limits, prices) = (self.network, &self.limits, &self.master.prices);
        let mut costs = tools.supply.least_costs(network, limits, prices, &|| tools.pace.should_stop())?;
        let open = network.nodes().filter(|&node| !limits.is_settled[node]);
        let trips: f64 = open.map(|node| prices.trips[node]).sum();
        let (rows, crew) = (trips + prices.split * limits.splits.1 as f64, prices.crew);
        let mut shortfall = 0.0;
        for last in network.nodes().filter(|&last| costs[last] < crew - 1e-7) {
            shortfall += crew - costs[last];
            if let Some(column) = tools.supply.cheapest(network, last) {
                self.master.add(column, 0.0);
            }
        }
        costs.sort_unstable_by(f64::total_cmp);
        let count = costs.partition_point(|&cost| cost < 0.0).max(limits.crews.0).min(limits.crews.1);
        let duties = costs.get(..count).map_or(f64::INFINITY, |costs| costs.iter().sum());
        self.bound = self.bound.max(self.settled_cost + rows + duties);
        Some(shortfall)
    }

    /// Stiffens the master while its mix lags behind its prices, and softens it while its prices lag.
    fn balance(&mut self, shortfall: f64) {
        let master = &mut self.master;
        let factor = if shortfall > STIFFNESS * master.error { 1.0 / 1.05 } else { 1.05 };
        master.stiffness = (master.stiffness * factor).clamp(1.0, 1e6);
    }
}
