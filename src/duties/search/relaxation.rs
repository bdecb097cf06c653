//! Column generation: the master and the pricing problem, in turns.

use super::{
    column_source::ColumnSource,
    master::{INITIAL_PENALTY, Master},
    network::Network,
    restrictions::Restrictions,
};
use crate::{duties::Cost, solve::Random};

/// How many duties the master keeps.
const COLUMNS_PER_TRIP: usize = 12;

/// How a search is told of work done, and stopped.
pub(in crate::duties) trait RoundObserver {
    /// Counts one round of pricing, which proved `bound`.
    fn count_round(&mut self, bound: Cost);
    fn should_stop(&self) -> bool;
}

/// How closely to solve a relaxation.
#[derive(Clone, Copy, Debug)]
pub(in crate::duties) struct Tolerance {
    /// The most rounds of pricing.
    pub rounds: usize,
    /// The master's [`Master::error`] that is close enough.
    pub error: f64,
    /// How many minutes for each trip the bound may stay under the master's value.
    pub gap: f64,
}

/// The linear relaxation of what `restrictions` leave open.
#[derive(Clone)]
pub(in crate::duties) struct Relaxation<'a> {
    pub network: &'a Network<'a>,
    pub restrictions: Restrictions,
    pub master: Master,
    /// The cost of the fixed duties, in minutes.
    pub fixed_cost: f64,
    /// What no solution within the restrictions can beat, in minutes.
    pub bound: f64,
}

/// What it takes to work on a relaxation.
pub(in crate::duties) struct SearchContext<'a> {
    pub column_source: &'a mut dyn ColumnSource,
    pub observer: &'a mut dyn RoundObserver,
    pub random: &'a mut Random,
}

impl<'a> Relaxation<'a> {
    pub fn new(network: &'a Network<'a>, master: Master) -> Self {
        Self { network, restrictions: Restrictions::new(network), master, fixed_cost: 0.0, bound: f64::NEG_INFINITY }
    }

    pub fn least_cost(&self) -> Cost {
        self.network.round_up(self.bound)
    }

    /// Forgets the duties that the restrictions have come to forbid.
    pub fn narrow(&mut self) {
        self.master.retain(|entry| self.restrictions.admits(&entry.column));
    }

    /// Generates columns until it is within `tolerance`, or nothing can cost less than `cutoff`. `None` if it was
    /// stopped.
    pub fn solve(&mut self, tolerance: Tolerance, cutoff: Cost, context: &mut SearchContext<'_>) -> Option<()> {
        let open = self.restrictions.is_fixed.iter().filter(|&&is_fixed| !is_fixed).count();
        for _ in 0..tolerance.rounds {
            if context.observer.should_stop() {
                return None;
            }
            self.master.improve(&self.restrictions, context.random);
            self.master.trim(COLUMNS_PER_TRIP * open + 100);
            let shortfall = self.price(context)?;
            context.observer.count_round(self.least_cost());
            let value = self.fixed_cost + self.master.value;
            let is_tight = value - self.bound <= tolerance.gap * open as f64
                || self.network.round_up(value + 0.02) <= self.least_cost();
            if self.least_cost() >= cutoff || (self.master.error <= tolerance.error && is_tight) {
                break;
            }
            self.adapt_penalty(shortfall / open.max(1) as f64);
        }
        Some(())
    }

    /// Adds the duties that would improve the LP solution, and raises the bound. Gives the sum of what they would save.
    ///
    /// The bound is Lagrangian: each trip ends at most one duty, so at any prices no solution costs less than all the
    /// prices and the cheapest of those duties' reduced costs. It holds however far the master is from its best.
    fn price(&mut self, context: &mut SearchContext<'_>) -> Option<f64> {
        let (network, restrictions, prices) = (self.network, &self.restrictions, &self.master.prices);
        let mut costs =
            context.column_source.least_costs(network, restrictions, prices, &|| context.observer.should_stop())?;
        let open = network.nodes().filter(|&node| !restrictions.is_fixed[node]);
        let trips: f64 = open.map(|node| prices.trips[node]).sum();
        let (rows, crew) = (trips + prices.split * restrictions.splits.1 as f64, prices.crew);
        let mut shortfall = 0.0;
        for last in network.nodes().filter(|&last| costs[last] < crew - 1e-7) {
            shortfall += crew - costs[last];
            if let Some(column) = context.column_source.cheapest(network, last) {
                self.master.add(column, 0.0);
            }
        }
        costs.sort_unstable_by(f64::total_cmp);
        let count = costs.partition_point(|&cost| cost < 0.0).max(restrictions.crews.0).min(restrictions.crews.1);
        let duties = costs.get(..count).map_or(f64::INFINITY, |costs| costs.iter().sum());
        self.bound = self.bound.max(self.fixed_cost + rows + duties);
        Some(shortfall)
    }

    /// Raises the master's penalty while its rows are further from holding than its prices are from optimal, and
    /// otherwise lowers it. `shortfall` is in minutes for each trip.
    fn adapt_penalty(&mut self, shortfall: f64) {
        let master = &mut self.master;
        let factor = if shortfall > INITIAL_PENALTY * master.error { 1.0 / 1.05 } else { 1.05 };
        master.penalty = (master.penalty * factor).clamp(1.0, 1e6);
    }
}
