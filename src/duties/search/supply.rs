//! Where the master's columns come from.

use super::{
    limits::Limits,
    master::Prices,
    network::{Column, Network, Node},
};

pub(in crate::duties) trait Supply {
    /// By node, the least reduced cost of a duty that ends there, leaving out the price of a crew; infinite if none
    /// does. `None` if the work was given up.
    fn least_costs(
        &mut self,
        network: &Network<'_>,
        limits: &Limits,
        prices: &Prices,
        should_stop: &dyn Fn() -> bool,
    ) -> Option<Vec<f64>>;

    /// The duty behind one of the costs last given.
    fn cheapest(&self, network: &Network<'_>, last: Node) -> Option<Column>;
}

/// A supply of listed duties only.
#[derive(Default)]
pub(in crate::duties) struct Pool {
    pub columns: Vec<Column>,
    /// By node.
    cheapest: Vec<Option<usize>>,
}

impl Supply for Pool {
    fn least_costs(
        &mut self,
        network: &Network<'_>,
        limits: &Limits,
        prices: &Prices,
        _: &dyn Fn() -> bool,
    ) -> Option<Vec<f64>> {
        let mut costs = vec![f64::INFINITY; network.legs.len()];
        self.cheapest = vec![None; costs.len()];
        for (at, column) in self.columns.iter().enumerate() {
            let (last, cost) = (*column.nodes.last()?, column.cost - prices.worth(&column.nodes, column.is_split));
            if cost + prices.crew < costs[last] && limits.admits(column) {
                (costs[last], self.cheapest[last]) = (cost + prices.crew, Some(at));
            }
        }
        Some(costs)
    }

    fn cheapest(&self, _: &Network<'_>, last: Node) -> Option<Column> {
        self.cheapest[last].map(|at| self.columns[at].clone())
    }
}
