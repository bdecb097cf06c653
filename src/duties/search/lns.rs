//! Large neighbourhood search: a few duties of the incumbent are solved again as a subproblem, by column generation and
//! a dive.

use std::collections::HashSet;

use rand::{RngExt, SeedableRng, seq::IndexedRandom};

use super::{
    incumbent::Incumbent,
    master::{DualPrices, Master},
    network::{Network, Node},
    pricing::Pricer,
    relaxation::{Relaxation, RoundObserver, SearchContext, Tolerance},
    subproblem::{CountRange, Solution},
};
use crate::{
    duties::{Cost, TripId},
    solve::Random,
};

/// The least and most trips of a subproblem. Subproblems grow while they gain nothing.
const SIZES: (f64, f64) = (40.0, 300.0);
const TOLERANCE: Tolerance = Tolerance { rounds: 40, error: 0.01, gap: 0.05 };
const FIX_SHARE: f64 = 0.08;
/// How often a subproblem grows along a column of the root's LP solution, rather than by a duty of high reduced cost.
const LINKED: f64 = 0.7;

pub(super) struct NeighbourhoodSearch<'a> {
    incumbent: &'a Incumbent<'a>,
    pricer: Pricer,
    random: Random,
    /// About how many trips to take apart.
    size: f64,
}

/// Counts rounds but drops their bounds, which hold only for a subproblem.
struct LnsObserver<'a>(&'a Incumbent<'a>);

impl RoundObserver for LnsObserver<'_> {
    fn count_round(&mut self, _: Cost) {
        self.0.count_round();
    }

    fn should_stop(&self) -> bool {
        self.0.should_stop()
    }
}

impl<'a> NeighbourhoodSearch<'a> {
    pub fn new(incumbent: &'a Incumbent<'a>, seed: u64) -> Self {
        Self { incumbent, pricer: Pricer::default(), random: Random::seed_from_u64(seed), size: 2.0 * SIZES.0 }
    }

    /// Solves one subproblem, and tells how many trips it had.
    pub fn step(&mut self) -> usize {
        let (whole, best, root_master) = (self.incumbent.network, self.incumbent.best(), self.incumbent.root_master());
        let is_chosen = self.choose(&best, root_master.as_deref());
        let side = |wanted| best.chains.iter().zip(&is_chosen).filter(move |(_, is)| **is == wanted);
        let [part, rest] = [true, false].map(|wanted| side(wanted).map(|(chain, _)| chain.clone()).collect::<Vec<_>>());
        let mut subproblem = whole.subproblem.within(&part, &rest);
        // Where the solution misses the number of crews, a subproblem closes the gap by one.
        let near = |crews: usize| crews.clamp(part.len().saturating_sub(1).max(1), part.len() + 1);
        subproblem.crews = if subproblem.crews.miss(part.len()) > 0 {
            CountRange(near(subproblem.crews.0), near(subproblem.crews.1))
        } else {
            subproblem.crews
        };
        let before = subproblem.solution(part.clone());
        let network = Network::new(subproblem);
        let found = self.solve(&network, &before, root_master.as_deref());
        let has_gained = found.as_ref().is_some_and(|found| found.rank() < before.rank());
        self.size = (self.size * if has_gained { 0.97 } else { 1.05 }).clamp(SIZES.0, SIZES.1);
        if let Some(found) = found {
            let old: HashSet<&Vec<TripId>> = part.iter().collect();
            self.incumbent.amend(|best| {
                let kept: Vec<_> = best.chains.iter().filter(|chain| !old.contains(chain)).cloned().collect();
                // Another thread may have changed one of these duties meanwhile.
                (kept.len() + old.len() == best.chains.len())
                    .then(|| whole.subproblem.solution([kept, found.chains].concat()))
            });
        }
        network.pieces.len()
    }

    fn solve(&mut self, network: &Network<'_>, before: &Solution, root_master: Option<&Master>) -> Option<Solution> {
        let mut prices = DualPrices::zero(network.pieces.len());
        if let Some(root_master) = root_master {
            let whole = self.incumbent.network;
            let price = |&trip| whole.node(trip).map_or(0.0, |node| root_master.prices.trips[node]);
            prices = DualPrices { trips: network.subproblem.trips.iter().map(price).collect(), ..root_master.prices };
        }
        let mut master = Master::new(prices);
        master.seed(network.columns(&before.chains));
        let mut relaxation = Relaxation::new(network, master);
        let context = &mut SearchContext {
            column_source: &mut self.pricer,
            observer: &mut LnsObserver(self.incumbent),
            random: &mut self.random,
        };
        // A solution that only ties is taken too: it gives later subproblems something new to work with.
        let cutoff = if before.violations == 0 { before.cost + Cost(1) } else { network.ceiling() };
        relaxation.solve(TOLERANCE, cutoff, context)?;
        relaxation.dive(FIX_SHARE, cutoff, context)
    }

    /// Whether to take each duty apart. It starts from duties of high reduced cost, and adds those that could trade
    /// trips with them.
    fn choose(&mut self, best: &Solution, root_master: Option<&Master>) -> Vec<bool> {
        let (network, random) = (self.incumbent.network, &mut self.random);
        let nodes = |chain: &[TripId]| chain.iter().filter_map(|&trip| network.node(trip)).collect::<Vec<_>>();
        let chains: Vec<_> = best.chains.iter().map(|chain| nodes(chain)).collect();
        let (mut owners, mut waste) = (vec![0; network.pieces.len()], Vec::new());
        for (at, chain) in chains.iter().enumerate() {
            for &node in chain {
                owners[node] = at;
            }
            waste.push(network.column(chain.clone()).map_or(f64::INFINITY, |column| {
                column.cost - root_master.map_or(0.0, |root_master| root_master.prices.worth(chain, column.is_split))
            }));
        }
        let mut mixed = vec![Vec::new(); network.pieces.len()];
        for entry in root_master.iter().flat_map(|root_master| &root_master.entries).filter(|entry| entry.share > 0.02)
        {
            entry.column.nodes.iter().for_each(|&node| mixed[node].push(entry));
        }
        let size = self.size * random.random_range(0.6..1.2);
        let most = network.pieces.len().min(size as usize);
        let (mut is_chosen, mut taken) = (vec![false; chains.len()], Vec::<Node>::new());
        while taken.len() < most {
            let linked = taken
                .choose(random)
                .filter(|_| random.random_bool(LINKED))
                .and_then(|&node| mixed[node].choose_weighted(random, |entry| entry.share).ok());
            let found: Vec<usize> = if let Some(entry) = linked {
                entry.column.nodes.iter().map(|&node| owners[node]).collect()
            } else {
                let draws = if taken.is_empty() { 30 } else { random.random_range(1..=6) };
                let sample = (0..draws).map(|_| random.random_range(0..chains.len())).filter(|&at| !is_chosen[at]);
                sample.max_by(|&a, &b| waste[a].total_cmp(&waste[b])).into_iter().collect()
            };
            for at in found {
                if !std::mem::replace(&mut is_chosen[at], true) {
                    taken.extend(&chains[at]);
                }
            }
        }
        is_chosen
    }
}
