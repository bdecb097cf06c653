//! A diving heuristic: fix the columns with the largest shares, solve the relaxation of the rest, and repeat.

use rand::RngExt;

use super::{
    master::INITIAL_PENALTY,
    network::Node,
    relaxation::{Relaxation, SearchContext, Tolerance},
    subproblem::Solution,
};
use crate::duties::Cost;

const TOLERANCE: Tolerance = Tolerance { rounds: 8, error: 0.01, gap: 0.05 };
/// A duty with this share of the LP solution is fixed at once.
const FIX_THRESHOLD: f64 = 0.7;
/// Shares are raised at random by up to this part, so that no two dives are alike.
const NOISE: f64 = 0.05;

impl Relaxation<'_> {
    /// Dives to a solution, which may break rules. `None` if it was stopped, or came to cost `cutoff` or more.
    ///
    /// `fix_share` is the share of the open duties that each step fixes, besides those that the LP solution takes
    /// whole.
    pub fn dive(mut self, fix_share: f64, cutoff: Cost, context: &mut SearchContext<'_>) -> Option<Solution> {
        let mut chains: Vec<Vec<Node>> = Vec::new();
        while self.restrictions.is_fixed.contains(&false) {
            let least = (self.master.crews() * fix_share).ceil().max(1.0) as usize;
            let mut noisy_share = |share: f64| share * (1.0 + NOISE * context.random.random::<f64>());
            let entries = self.master.entries.iter().filter(|entry| entry.share > 0.0);
            let mut ranked: Vec<_> = entries.map(|entry| (noisy_share(entry.share), &entry.column)).collect();
            ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
            let before = chains.len();
            for (noisy_share, column) in ranked {
                if chains.len() - before >= least && noisy_share < FIX_THRESHOLD {
                    break;
                }
                if self.restrictions.admits(column) {
                    self.restrictions.fix(column);
                    self.fixed_cost += column.cost;
                    chains.push(column.nodes.clone());
                }
            }
            if chains.len() == before {
                break;
            }
            self.narrow();
            self.master.penalty = INITIAL_PENALTY;
            // With too few crews left there is no solution to find, but one that comes close is a start.
            self.restrictions.crews.1 = self.restrictions.crews.1.max(1);
            for column in self.restrictions.runs().into_iter().filter_map(|run| self.network.column(run)) {
                self.master.add(column, 0.0);
            }
            self.solve(TOLERANCE, cutoff, context)?;
            if self.least_cost() >= cutoff {
                return None;
            }
        }
        chains.extend(self.restrictions.runs());
        Some(self.network.solution(&chains))
    }
}
