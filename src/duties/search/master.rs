//! The cheapest mix of known duties that drives each trip once, and the prices that it implies.
//!
//! This is the method of multipliers. A trip's price is its price at the centre, raised in proportion to how far the
//! mix leaves it undriven. Each duty's share in turn moves to where its reduced cost is zero, and then the centre moves
//! to the prices. Degeneracy does not slow it, its prices never jump about, and it always starts from where it was.

use std::{
    collections::HashSet,
    hash::{DefaultHasher, Hash, Hasher},
};

use rand::seq::SliceRandom;

use super::{
    aim::Between,
    limits::Limits,
    network::{Column, Node},
};
use crate::solve::Random;

/// The [`Master::stiffness`] that work starts with.
pub(super) const STIFFNESS: f64 = 20.0;
/// The share of that stiffness that a row which counts duties has. Every duty is in it, so a stiff one slows them all.
const QUOTA_STIFFNESS: f64 = 0.3;
/// How often the centre moves in one [`Master::improve`], and how often each share moves for each of those.
const STEPS: usize = 6;
const SWEEPS: usize = 4;

/// The duals of the master's rows, in minutes.
#[derive(Clone, Debug)]
pub(in crate::duties) struct Prices {
    /// By node.
    pub trips: Vec<f64>,
    pub crew: f64,
    /// Never above zero.
    pub split: f64,
}

impl Prices {
    pub fn zero(nodes: usize) -> Self {
        Self { trips: vec![0.0; nodes], crew: 0.0, split: 0.0 }
    }

    /// The sum of a duty's duals.
    #[inline]
    pub fn worth(&self, nodes: &[Node], is_split: bool) -> f64 {
        let trips: f64 = nodes.iter().map(|&node| self.trips[node]).sum();
        trips + self.crew + if is_split { self.split } else { 0.0 }
    }
}

/// A row that counts duties.
#[derive(Clone, Copy, Default)]
struct Quota {
    least: f64,
    most: f64,
    used: f64,
    centre: f64,
}

impl Quota {
    fn new(Between(least, most): Between, centre: f64) -> Self {
        let least = if least == 0 { f64::NEG_INFINITY } else { least as f64 };
        Self { least, most: most as f64, used: 0.0, centre }
    }

    #[inline]
    fn price(&self, stiffness: f64) -> f64 {
        let at = |limit: f64| self.centre + stiffness * (limit - self.used);
        at(self.least).max(0.0) + at(self.most).min(0.0)
    }
}

#[derive(Clone)]
pub(super) struct Entry {
    pub column: Column,
    pub share: f64,
    reduced_cost: f64,
}

/// An entry that is being moved, laid out for speed.
struct Mover {
    entry: u32,
    nodes: std::ops::Range<u32>,
    is_split: bool,
    cost: f64,
    share: f64,
    /// How far its share moves for each minute of reduced cost.
    give: f64,
}

#[derive(Clone)]
pub(in crate::duties) struct Master {
    pub(super) entries: Vec<Entry>,
    known: HashSet<u64>,
    pub prices: Prices,
    /// By how many minutes a trip's price rises while no duty drives it.
    pub stiffness: f64,
    /// The root mean square of how far each trip is from being driven once.
    pub error: f64,
    /// An estimate of the cheapest mix's cost.
    pub value: f64,
}

fn fingerprint(nodes: &[Node]) -> u64 {
    let mut hasher = DefaultHasher::new();
    nodes.hash(&mut hasher);
    hasher.finish()
}

impl Master {
    pub fn new(prices: Prices) -> Self {
        Self {
            entries: Vec::new(),
            known: HashSet::new(),
            prices,
            stiffness: STIFFNESS,
            error: 1.0,
            value: f64::INFINITY,
        }
    }

    /// Starts again from other prices, keeping the mix.
    pub fn restart(&mut self, prices: Prices) {
        (self.prices, self.stiffness) = (prices, STIFFNESS);
    }

    /// Adds a duty with this share of the mix, unless it is known.
    pub fn add(&mut self, column: Column, share: f64) {
        if self.known.insert(fingerprint(&column.nodes)) {
            self.entries.push(Entry { column, share, reduced_cost: 0.0 });
        }
    }

    /// Adds the duties of a draft, leaving room in the mix for better ones.
    pub(super) fn seed(&mut self, columns: Vec<Column>) {
        for column in columns {
            self.add(column, 0.5);
        }
    }

    pub(super) fn retain(&mut self, keep: impl Fn(&Entry) -> bool) {
        for gone in self.entries.extract_if(.., |entry| !keep(entry)) {
            self.known.remove(&fingerprint(&gone.column.nodes));
        }
    }

    /// Forgets the dearest duties outside the mix, if there are many more than `most` duties.
    pub fn trim(&mut self, most: usize) {
        if self.entries.len() > most + most / 2 {
            let mut costs: Vec<_> = self.entries.iter().map(|entry| entry.reduced_cost).collect();
            let dearest = *costs.select_nth_unstable_by(most, f64::total_cmp).1;
            self.retain(|entry| entry.share > 0.0 || entry.reduced_cost < dearest);
        }
    }

    /// How many duties the mix has.
    pub fn crews(&self) -> f64 {
        self.entries.iter().map(|entry| entry.share).sum()
    }

    /// Moves the centre to the prices and then the mix towards its best, a few times.
    pub fn improve(&mut self, limits: &Limits, random: &mut Random) {
        let mut lacks: Vec<_> = limits.is_settled.iter().map(|&is_settled| f64::from(!is_settled)).collect();
        let rows: f64 = lacks.iter().sum();
        let mut quotas = [Quota::new(limits.crews, 0.0), Quota::new(limits.splits, 0.0)];
        for Entry { column, share, .. } in self.entries.iter().filter(|entry| entry.share > 0.0) {
            column.nodes.iter().for_each(|&node| lacks[node] -= share);
            quotas[0].used += share;
            quotas[1].used += if column.is_split { *share } else { 0.0 };
        }
        let (mut movers, nodes) = self.movers(random);
        let soft = self.stiffness * QUOTA_STIFFNESS;
        for _ in 0..STEPS {
            let centre = self.prices.trips.clone();
            (quotas[0].centre, quotas[1].centre) = (self.prices.crew, self.prices.split);
            self.prices.trips.iter_mut().zip(&lacks).for_each(|(price, lack)| *price += self.stiffness * lack);
            for _ in 0..SWEEPS {
                self.sweep(&mut movers, &nodes, &mut quotas, soft);
            }
            for ((lack, price), centre) in lacks.iter_mut().zip(&self.prices.trips).zip(centre) {
                *lack = (price - centre) / self.stiffness;
            }
        }
        self.value = lacks.iter().zip(&self.prices.trips).map(|(lack, price)| lack * price).sum();
        for mover in movers {
            self.entries[mover.entry as usize].share = mover.share;
            self.value += mover.share * mover.cost;
        }
        let mut squares: f64 = lacks.iter().map(|lack| lack * lack).sum();
        for (quota, price) in quotas.iter().zip([self.prices.crew, self.prices.split]) {
            let lack = (price - quota.centre) / soft;
            self.value += price * lack;
            squares += lack * lack;
        }
        self.error = (squares / rows.max(1.0)).sqrt();
    }

    /// The entries that have a share or are close to earning one, in random order, and all their nodes.
    fn movers(&mut self, random: &mut Random) -> (Vec<Mover>, Vec<Node>) {
        let reach = self.stiffness * self.error * 4.0 + 1e-3;
        let mut chosen = Vec::new();
        for (at, Entry { column, share, reduced_cost }) in self.entries.iter_mut().enumerate() {
            *reduced_cost = column.cost - self.prices.worth(&column.nodes, column.is_split);
            if *share > 0.0 || *reduced_cost < reach {
                chosen.push(at as u32);
            }
        }
        chosen.shuffle(random);
        let mut nodes = Vec::with_capacity(chosen.len() * 4);
        let movers = chosen.into_iter().map(|entry| {
            let (Entry { column, share, .. }, from) = (&self.entries[entry as usize], nodes.len() as u32);
            nodes.extend(&column.nodes);
            let give = 1.0 / (self.stiffness * (column.nodes.len() as f64 + 0.5));
            let (is_split, cost) = (column.is_split, column.cost);
            Mover { entry, nodes: from..nodes.len() as u32, is_split, cost, share: *share, give }
        });
        (movers.collect(), nodes)
    }

    fn sweep(&mut self, movers: &mut [Mover], nodes: &[Node], [crews, splits]: &mut [Quota; 2], soft: f64) {
        let prices = &mut self.prices;
        (prices.crew, prices.split) = (crews.price(soft), splits.price(soft));
        for mover in movers {
            let nodes = &nodes[mover.nodes.start as usize..mover.nodes.end as usize];
            let gain = prices.worth(nodes, mover.is_split) - mover.cost;
            if gain <= 0.0 && mover.share <= 0.0 {
                continue;
            }
            let change = (gain * mover.give).max(-mover.share);
            mover.share += change;
            for &node in nodes {
                prices.trips[node] -= self.stiffness * change;
            }
            crews.used += change;
            prices.crew = crews.price(soft);
            if mover.is_split {
                splits.used += change;
                prices.split = splits.price(soft);
            }
        }
    }
}
