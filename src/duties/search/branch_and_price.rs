//! Branch and price, best bound first. It branches on the number of crews, then on whether one trip follows another
//! (follow-on branching).

use std::collections::BTreeMap;

use super::{
    column_source::ColumnSource,
    incumbent::Incumbent,
    master::{DualPrices, Master},
    network::Node,
    relaxation::{Relaxation, RoundObserver, SearchContext, Tolerance},
    restrictions::{Decision, Restrictions},
    subproblem::CountRange,
};
use crate::{duties::Cost, solve::Random};

/// The search ends when its open branches hold this many prices, which take about 200 MB.
const MOST_PRICES: usize = 25_000_000;
const TOLERANCE: Tolerance = Tolerance { rounds: 100, error: 0.002, gap: 0.0002 };
const FIX_SHARE: f64 = 0.03;

struct Branch {
    decisions: Vec<Decision>,
    /// Its parent's, as is `bound`, which is in minutes.
    prices: DualPrices,
    bound: f64,
}

/// Passes on the bounds of the branch in hand, as far as the open branches allow.
struct BranchObserver<'a> {
    incumbent: &'a Incumbent<'a>,
    /// The least bound of any other branch; `None` while the bounds in hand are those of a dive.
    others: Option<Cost>,
    between_rounds: &'a mut dyn FnMut(),
}

impl RoundObserver for BranchObserver<'_> {
    fn count_round(&mut self, bound: Cost) {
        if let Some(others) = self.others {
            self.incumbent.raise_bound(bound.min(others));
        }
        self.incumbent.count_round();
        (self.between_rounds)();
    }

    fn should_stop(&self) -> bool {
        self.incumbent.should_stop()
    }
}

pub(in crate::duties) struct BranchAndPrice<'a> {
    pub incumbent: &'a Incumbent<'a>,
    pub column_source: &'a mut dyn ColumnSource,
    pub random: Random,
    /// Called after each round of pricing.
    pub between_rounds: &'a mut dyn FnMut(),
}

impl BranchAndPrice<'_> {
    /// Searches from `master` until the best solution is proven. `None` if it stopped before.
    pub fn search(mut self, mut master: Master) -> Option<()> {
        let (incumbent, network) = (self.incumbent, self.incumbent.network);
        let mut observer = BranchObserver { incumbent, others: None, between_rounds: self.between_rounds };
        // By least cost, then newest first.
        let root = Branch { decisions: Vec::new(), prices: master.prices.clone(), bound: 0.0 };
        let mut open = BTreeMap::from([((Cost::ZERO, 0_i64), root)]);
        let (mut made, mut dive_debt) = (0, 0_i64);
        while let Some(((least, _), branch)) = open.pop_first() {
            incumbent.raise_bound(least);
            if least >= incumbent.cutoff() || open.len() * network.pieces.len() > MOST_PRICES {
                return incumbent.is_proven().then_some(());
            }
            let is_root = branch.decisions.is_empty();
            let mut restrictions = Restrictions::new(network);
            branch.decisions.iter().for_each(|&decision| restrictions.decide(decision));
            let mut relaxation = Relaxation { restrictions, bound: branch.bound, ..Relaxation::new(network, master) };
            relaxation.master.restart(branch.prices);
            relaxation.narrow();

            observer.others = Some(open.first_key_value().map_or(Cost(i64::MAX), |((least, _), _)| *least));
            let tolerance = if is_root { Tolerance { rounds: 6 * TOLERANCE.rounds, ..TOLERANCE } } else { TOLERANCE };
            let started = incumbent.rounds();
            let context = &mut SearchContext {
                column_source: self.column_source,
                observer: &mut observer,
                random: &mut self.random,
            };
            relaxation.solve(tolerance, incumbent.cutoff(), context)?;
            if is_root {
                incumbent.set_root_master(&relaxation.master);
            }
            let solved = incumbent.rounds();
            // Dives get as many rounds as branches do.
            dive_debt += (solved - started) as i64;
            let choices = choices(&relaxation);
            if relaxation.least_cost() < incumbent.cutoff() && dive_debt > 0 {
                observer.others = None;
                let cutoff = if is_root { Cost(i64::MAX) } else { incumbent.cutoff() };
                let context = &mut SearchContext {
                    column_source: self.column_source,
                    observer: &mut observer,
                    random: &mut self.random,
                };
                if let Some(solution) = relaxation.clone().dive(FIX_SHARE, cutoff, context) {
                    incumbent.offer(solution);
                }
                dive_debt -= (incumbent.rounds() - solved) as i64;
            }
            match choices {
                Some(choices) if relaxation.least_cost() < incumbent.cutoff() => {
                    for decision in choices {
                        let decisions = [&branch.decisions[..], &[decision]].concat();
                        let child =
                            Branch { decisions, prices: relaxation.master.prices.clone(), bound: relaxation.bound };
                        made += 1;
                        open.insert((relaxation.least_cost(), -made), child);
                    }
                }
                Some(_) => {}
                None => incumbent.offer(network.solution(&relaxation.restrictions.runs())),
            }
            master = relaxation.master;
        }
        incumbent.raise_bound(Cost(i64::MAX));
        Some(())
    }
}

/// Two decisions of which every solution follows one, the likelier last. `None` if the restrictions leave only one
/// solution.
fn choices(relaxation: &Relaxation<'_>) -> Option<[Decision; 2]> {
    let Relaxation { network, restrictions, master, .. } = relaxation;
    let (crews, CountRange(least, most)) = (master.crews(), restrictions.crews);
    let fewer = crews.floor() as usize;
    if (0.02..0.98).contains(&crews.fract()) && (least..most).contains(&fewer) {
        return Some([CountRange(least, fewer), CountRange(fewer + 1, most)].map(Decision::Crews));
    }
    let is_undecided =
        |&(one, next): &(Node, Node)| restrictions.next[one].is_none() && restrictions.may_follow(one, next);
    let mut flows: BTreeMap<(Node, Node), f64> = BTreeMap::new();
    for entry in master.entries.iter().filter(|entry| entry.share > 0.0) {
        for pair in entry.column.nodes.windows(2).map(|pair| (pair[0], pair[1])).filter(is_undecided) {
            *flows.entry(pair).or_default() += entry.share;
        }
    }
    let doubt = |flow: f64| (flow - 0.55).abs();
    let in_mix = flows.into_iter().min_by(|a, b| doubt(a.1).total_cmp(&doubt(b.1))).map(|(pair, _)| pair);
    let (one, next) = in_mix.or_else(|| {
        let pairs = network.nodes().flat_map(|one| network.nodes().map(move |next| (one, next)));
        let is_in_order = |&(one, next): &(Node, Node)| {
            one < next
                && network
                    .segment(&[one, next])
                    .is_some_and(|pair| !pair.is_beyond_repair(network.subproblem.settings()))
        };
        pairs.filter(is_in_order).find(is_undecided)
    })?;
    Some([Decision::Forbid(one, next), Decision::Force(one, next)])
}
