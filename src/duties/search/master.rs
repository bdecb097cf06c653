//! The restricted master problem: the LP of set partitioning over the known duties, and its dual prices.
//!
//! It is solved by the method of multipliers (augmented Lagrangian), with coordinate descent inside. A trip's price is
//! its multiplier, called the centre, plus the penalty times its row's residual. Each duty's share in turn moves to
//! where its reduced cost is zero, and then the centre moves to the prices. Degeneracy does not slow this, its prices
//! never jump about, and it always starts warm.

use std::{
    collections::HashSet,
    hash::{DefaultHasher, Hash, Hasher},
};

use rand::seq::SliceRandom;

use super::{
    network::{Column, Node},
    restrictions::Restrictions,
    subproblem::CountRange,
};
use crate::solve::Random;

/// The [`Master::penalty`] that work starts with.
pub(super) const INITIAL_PENALTY: f64 = 20.0;
/// The share of that penalty that a row which counts duties has. Every duty is in it, so a high one slows them all.
const COUNT_ROW_PENALTY: f64 = 0.3;
/// How often the centre moves in one [`Master::improve`], and how often each share moves for each of those.
const STEPS: usize = 6;
const SWEEPS: usize = 4;

/// The duals of the master's rows, in minutes.
#[derive(Clone, Debug)]
pub(in crate::duties) struct DualPrices {
    /// By node.
    pub trips: Vec<f64>,
    pub crew: f64,
    /// Never above zero.
    pub split: f64,
}

impl DualPrices {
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
struct CountRow {
    least: f64,
    most: f64,
    used: f64,
    centre: f64,
}

impl CountRow {
    fn new(CountRange(least, most): CountRange, centre: f64) -> Self {
        let least = if least == 0 { f64::NEG_INFINITY } else { least as f64 };
        Self { least, most: most as f64, used: 0.0, centre }
    }

    #[inline]
    fn price(&self, penalty: f64) -> f64 {
        let at = |limit: f64| self.centre + penalty * (limit - self.used);
        at(self.least).max(0.0) + at(self.most).min(0.0)
    }
}

/// A column, with its variable's value as `share`.
#[derive(Clone)]
pub(super) struct Entry {
    pub column: Column,
    pub share: f64,
    reduced_cost: f64,
}

/// An entry that is being moved, laid out for speed.
struct ActiveColumn {
    entry: u32,
    nodes: std::ops::Range<u32>,
    is_split: bool,
    cost: f64,
    share: f64,
    /// How far its share moves for each minute of reduced cost.
    step_size: f64,
}

#[derive(Clone)]
pub(in crate::duties) struct Master {
    pub(super) entries: Vec<Entry>,
    known: HashSet<u64>,
    pub prices: DualPrices,
    /// The augmented Lagrangian's penalty parameter: by how many minutes a trip's price rises while no duty drives it.
    pub penalty: f64,
    /// The root mean square of how far each trip is from being driven once.
    pub error: f64,
    /// An estimate of the LP's optimal value, in minutes.
    pub value: f64,
}

fn fingerprint(nodes: &[Node]) -> u64 {
    let mut hasher = DefaultHasher::new();
    nodes.hash(&mut hasher);
    hasher.finish()
}

impl Master {
    pub fn new(prices: DualPrices) -> Self {
        Self {
            entries: Vec::new(),
            known: HashSet::new(),
            prices,
            penalty: INITIAL_PENALTY,
            error: 1.0,
            value: f64::INFINITY,
        }
    }

    /// Starts again from other prices, keeping the LP solution.
    pub fn restart(&mut self, prices: DualPrices) {
        (self.prices, self.penalty) = (prices, INITIAL_PENALTY);
    }

    /// Adds a duty with this share of the LP solution, unless it is known.
    pub fn add(&mut self, column: Column, share: f64) {
        if self.known.insert(fingerprint(&column.nodes)) {
            self.entries.push(Entry { column, share, reduced_cost: 0.0 });
        }
    }

    /// Adds the duties of a solution, leaving room in the LP solution for better ones.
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

    /// Forgets the unused duties of highest reduced cost, if there are many more than `most` duties.
    pub fn trim(&mut self, most: usize) {
        if self.entries.len() > most + most / 2 {
            let mut costs: Vec<_> = self.entries.iter().map(|entry| entry.reduced_cost).collect();
            let dearest = *costs.select_nth_unstable_by(most, f64::total_cmp).1;
            self.retain(|entry| entry.share > 0.0 || entry.reduced_cost < dearest);
        }
    }

    /// How many duties the LP solution has.
    pub fn crews(&self) -> f64 {
        self.entries.iter().map(|entry| entry.share).sum()
    }

    /// Moves the centre to the prices and then the LP solution towards its best, a few times.
    pub fn improve(&mut self, restrictions: &Restrictions, random: &mut Random) {
        let mut residuals: Vec<_> = restrictions.is_fixed.iter().map(|&is_fixed| f64::from(!is_fixed)).collect();
        let rows: f64 = residuals.iter().sum();
        let mut count_rows = [CountRow::new(restrictions.crews, 0.0), CountRow::new(restrictions.splits, 0.0)];
        for Entry { column, share, .. } in self.entries.iter().filter(|entry| entry.share > 0.0) {
            column.nodes.iter().for_each(|&node| residuals[node] -= share);
            count_rows[0].used += share;
            count_rows[1].used += if column.is_split { *share } else { 0.0 };
        }
        let (mut active_columns, nodes) = self.active_columns(random);
        let row_penalty = self.penalty * COUNT_ROW_PENALTY;
        for _ in 0..STEPS {
            let centre = self.prices.trips.clone();
            (count_rows[0].centre, count_rows[1].centre) = (self.prices.crew, self.prices.split);
            self.prices
                .trips
                .iter_mut()
                .zip(&residuals)
                .for_each(|(price, residual)| *price += self.penalty * residual);
            for _ in 0..SWEEPS {
                self.sweep(&mut active_columns, &nodes, &mut count_rows, row_penalty);
            }
            for ((residual, price), centre) in residuals.iter_mut().zip(&self.prices.trips).zip(centre) {
                *residual = (price - centre) / self.penalty;
            }
        }
        self.value = residuals.iter().zip(&self.prices.trips).map(|(residual, price)| residual * price).sum();
        for column in active_columns {
            self.entries[column.entry as usize].share = column.share;
            self.value += column.share * column.cost;
        }
        let mut squares: f64 = residuals.iter().map(|residual| residual * residual).sum();
        for (row, price) in count_rows.iter().zip([self.prices.crew, self.prices.split]) {
            let residual = (price - row.centre) / row_penalty;
            self.value += price * residual;
            squares += residual * residual;
        }
        self.error = (squares / rows.max(1.0)).sqrt();
    }

    /// The entries that have a share or are close to earning one, in random order, and all their nodes.
    fn active_columns(&mut self, random: &mut Random) -> (Vec<ActiveColumn>, Vec<Node>) {
        let reach = self.penalty * self.error * 4.0 + 1e-3;
        let mut chosen = Vec::new();
        for (at, Entry { column, share, reduced_cost }) in self.entries.iter_mut().enumerate() {
            *reduced_cost = column.cost - self.prices.worth(&column.nodes, column.is_split);
            if *share > 0.0 || *reduced_cost < reach {
                chosen.push(at as u32);
            }
        }
        chosen.shuffle(random);
        let mut nodes = Vec::with_capacity(chosen.len() * 4);
        let active_columns = chosen.into_iter().map(|entry| {
            let (Entry { column, share, .. }, from) = (&self.entries[entry as usize], nodes.len() as u32);
            nodes.extend(&column.nodes);
            let step_size = 1.0 / (self.penalty * (column.nodes.len() as f64 + 0.5));
            let (is_split, cost) = (column.is_split, column.cost);
            ActiveColumn { entry, nodes: from..nodes.len() as u32, is_split, cost, share: *share, step_size }
        });
        (active_columns.collect(), nodes)
    }

    fn sweep(
        &mut self,
        active_columns: &mut [ActiveColumn],
        nodes: &[Node],
        [crews, splits]: &mut [CountRow; 2],
        row_penalty: f64,
    ) {
        let prices = &mut self.prices;
        (prices.crew, prices.split) = (crews.price(row_penalty), splits.price(row_penalty));
        for column in active_columns {
            let nodes = &nodes[column.nodes.start as usize..column.nodes.end as usize];
            let gain = prices.worth(nodes, column.is_split) - column.cost;
            if gain <= 0.0 && column.share <= 0.0 {
                continue;
            }
            let change = (gain * column.step_size).max(-column.share);
            column.share += change;
            for &node in nodes {
                prices.trips[node] -= self.penalty * change;
            }
            crews.used += change;
            prices.crew = crews.price(row_penalty);
            if column.is_split {
                splits.used += change;
                prices.split = splits.price(row_penalty);
            }
        }
    }
}
