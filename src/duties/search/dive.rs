//! From a mix of duties to a draft: settle what the mix is surest of, solve the rest again, and repeat.

use rand::RngExt;

use super::{
    aim::Draft,
    master::STIFFNESS,
    network::Node,
    relaxation::{Care, Relaxation, Tools},
};
use crate::duties::Cost;

const CARE: Care = Care { rounds: 8, error: 0.01, gap: 0.05 };
/// A duty with this share of the mix is settled at once.
const SURE: f64 = 0.7;
/// Shares are raised at random by up to this part, so that no two dives are alike.
const NOISE: f64 = 0.05;

impl Relaxation<'_> {
    /// Dives to a draft, which may break rules. `None` if it was stopped, or came to cost `cutoff` or more.
    ///
    /// `haste` is the share of the open duties that each step settles, besides those that the mix takes whole.
    pub fn dive(mut self, haste: f64, cutoff: Cost, tools: &mut Tools<'_>) -> Option<Draft> {
        let mut chains: Vec<Vec<Node>> = Vec::new();
        while self.limits.is_settled.contains(&false) {
            let least = (self.master.crews() * haste).ceil().max(1.0) as usize;
            let mut sureness = |share: f64| share * (1.0 + NOISE * tools.random.random::<f64>());
            let entries = self.master.entries.iter().filter(|entry| entry.share > 0.0);
            let mut ranked: Vec<_> = entries.map(|entry| (sureness(entry.share), &entry.column)).collect();
            ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
            let before = chains.len();
            for (sureness, column) in ranked {
                if chains.len() - before >= least && sureness < SURE {
                    break;
                }
                if self.limits.admits(column) {
                    self.limits.settle(column);
                    self.settled_cost += column.cost;
                    chains.push(column.nodes.clone());
                }
            }
            if chains.len() == before {
                break;
            }
            self.narrow();
            self.master.stiffness = STIFFNESS;
            // With too few crews left there is no draft to find, but one that comes close is a start.
            self.limits.crews.1 = self.limits.crews.1.max(1);
            for column in self.limits.runs().into_iter().filter_map(|run| self.network.column(run)) {
                self.master.add(column, 0.0);
            }
            self.solve(CARE, cutoff, tools)?;
            if self.least_cost() >= cutoff {
                return None;
            }
        }
        chains.extend(self.limits.runs());
        Some(self.network.draft(&chains))
    }
}
