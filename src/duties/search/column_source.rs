//! Where the master's columns come from.

use super::{
    master::DualPrices,
    network::{Column, Network, Node},
    restrictions::Restrictions,
};

/// A solver of the pricing problem.
pub(in crate::duties) trait ColumnSource {
    /// By node, the least reduced cost of a duty that ends there, leaving out the price of a crew; infinite if none
    /// does. `None` if the work was given up.
    fn least_costs(
        &mut self,
        network: &Network<'_>,
        restrictions: &Restrictions,
        prices: &DualPrices,
        should_stop: &dyn Fn() -> bool,
    ) -> Option<Vec<f64>>;

    /// The duty behind one of the costs last given.
    fn cheapest(&self, network: &Network<'_>, last: Node) -> Option<Column>;
}

/// A source of listed duties only.
#[derive(Default)]
pub(in crate::duties) struct ColumnPool {
    pub columns: Vec<Column>,
    /// By node.
    cheapest: Vec<Option<usize>>,
}

impl ColumnSource for ColumnPool {
    fn least_costs(
        &mut self,
        network: &Network<'_>,
        restrictions: &Restrictions,
        prices: &DualPrices,
        _: &dyn Fn() -> bool,
    ) -> Option<Vec<f64>> {
        let mut costs = vec![f64::INFINITY; network.pieces.len()];
        self.cheapest = vec![None; costs.len()];
        for (at, column) in self.columns.iter().enumerate() {
            let (last, cost) = (*column.nodes.last()?, column.cost - prices.worth(&column.nodes, column.is_split));
            if cost + prices.crew < costs[last] && restrictions.admits(column) {
                (costs[last], self.cheapest[last]) = (cost + prices.crew, Some(at));
            }
        }
        Some(costs)
    }

    fn cheapest(&self, _: &Network<'_>, last: Node) -> Option<Column> {
        self.cheapest[last].map(|at| self.columns[at].clone())
    }
}
