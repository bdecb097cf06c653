//! Improving the best draft a part at a time: a few of its duties are solved again as a timetable of their own.

use std::collections::HashSet;

use rand::{RngExt, SeedableRng, seq::IndexedRandom};

use super::{
    aim::{Between, Draft},
    incumbent::Incumbent,
    master::{Master, Prices},
    network::{Network, Node},
    pricing::Pricer,
    relaxation::{Care, Pace, Relaxation, Tools},
};
use crate::{
    duties::{Cost, TripId},
    solve::Random,
};

/// The least and most trips of a part. Parts grow while they gain nothing.
const SIZES: (f64, f64) = (40.0, 300.0);
const CARE: Care = Care { rounds: 40, error: 0.01, gap: 0.05 };
const HASTE: f64 = 0.08;
/// How often a part grows along a duty of the relaxation's mix, rather than by a wasteful duty.
const LINKED: f64 = 0.7;

pub(super) struct Polisher<'a> {
    incumbent: &'a Incumbent<'a>,
    pricer: Pricer,
    random: Random,
    /// About how many trips to take apart.
    size: f64,
}

/// Counts rounds, whose bounds hold only for a part.
struct Aside<'a>(&'a Incumbent<'a>);

impl Pace for Aside<'_> {
    fn count_round(&mut self, _: Cost) {
        self.0.count_round();
    }

    fn should_stop(&self) -> bool {
        self.0.should_stop()
    }
}

impl<'a> Polisher<'a> {
    pub fn new(incumbent: &'a Incumbent<'a>, seed: u64) -> Self {
        Self { incumbent, pricer: Pricer::default(), random: Random::seed_from_u64(seed), size: 2.0 * SIZES.0 }
    }

    /// Solves one part again, and tells how many trips it had.
    pub fn step(&mut self) -> usize {
        let (whole, best, guide) = (self.incumbent.network, self.incumbent.best(), self.incumbent.guide());
        let is_chosen = self.choose(&best, guide.as_deref());
        let side = |wanted| best.chains.iter().zip(&is_chosen).filter(move |(_, is)| **is == wanted);
        let [part, rest] = [true, false].map(|wanted| side(wanted).map(|(chain, _)| chain.clone()).collect::<Vec<_>>());
        let mut aim = whole.aim.within(&part, &rest);
        // Where the draft misses the number of crews, a part closes the gap by one.
        let near = |crews: usize| crews.clamp(part.len().saturating_sub(1).max(1), part.len() + 1);
        aim.crews =
            if aim.crews.miss(part.len()) > 0 { Between(near(aim.crews.0), near(aim.crews.1)) } else { aim.crews };
        let before = aim.draft(part.clone());
        let network = Network::new(aim);
        let found = self.solve(&network, &before, guide.as_deref());
        let has_gained = found.as_ref().is_some_and(|found| found.rank() < before.rank());
        self.size = (self.size * if has_gained { 0.97 } else { 1.05 }).clamp(SIZES.0, SIZES.1);
        if let Some(found) = found {
            let old: HashSet<&Vec<TripId>> = part.iter().collect();
            self.incumbent.amend(|best| {
                let kept: Vec<_> = best.chains.iter().filter(|chain| !old.contains(chain)).cloned().collect();
                // Another thread may have changed one of these duties meanwhile.
                (kept.len() + old.len() == best.chains.len()).then(|| whole.aim.draft([kept, found.chains].concat()))
            });
        }
        network.legs.len()
    }

    fn solve(&mut self, network: &Network<'_>, before: &Draft, guide: Option<&Master>) -> Option<Draft> {
        let mut prices = Prices::zero(network.legs.len());
        if let Some(guide) = guide {
            let whole = self.incumbent.network;
            let price = |&trip| whole.node(trip).map_or(0.0, |node| guide.prices.trips[node]);
            prices = Prices { trips: network.aim.trips.iter().map(price).collect(), ..guide.prices };
        }
        let mut master = Master::new(prices);
        master.seed(network.columns(&before.chains));
        let mut relaxation = Relaxation::new(network, master);
        let tools = &mut Tools { supply: &mut self.pricer, pace: &mut Aside(self.incumbent), random: &mut self.random };
        // A draft that only ties is taken too: it gives later parts something new to work with.
        let cutoff = if before.faults == 0 { before.cost + Cost(1) } else { network.ceiling() };
        relaxation.solve(CARE, cutoff, tools)?;
        relaxation.dive(HASTE, cutoff, tools)
    }

    /// Whether to take each duty apart. It starts from wasteful duties and adds those that could trade trips with them.
    fn choose(&mut self, best: &Draft, guide: Option<&Master>) -> Vec<bool> {
        let (network, random) = (self.incumbent.network, &mut self.random);
        let nodes = |chain: &[TripId]| chain.iter().filter_map(|&trip| network.node(trip)).collect::<Vec<_>>();
        let chains: Vec<_> = best.chains.iter().map(|chain| nodes(chain)).collect();
        let (mut owners, mut waste) = (vec![0; network.legs.len()], Vec::new());
        for (at, chain) in chains.iter().enumerate() {
            for &node in chain {
                owners[node] = at;
            }
            waste.push(network.column(chain.clone()).map_or(f64::INFINITY, |column| {
                column.cost - guide.map_or(0.0, |guide| guide.prices.worth(chain, column.is_split))
            }));
        }
        let mut mixed = vec![Vec::new(); network.legs.len()];
        for entry in guide.iter().flat_map(|guide| &guide.entries).filter(|entry| entry.share > 0.02) {
            entry.column.nodes.iter().for_each(|&node| mixed[node].push(entry));
        }
        let size = self.size * random.random_range(0.6..1.2);
        let most = network.legs.len().min(size as usize);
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
