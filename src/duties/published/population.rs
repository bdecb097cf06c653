//! The population training algorithm, which breeds duties that are cheap for what their trips are priced at.

use std::collections::HashSet;

use rand::{RngExt, seq::index::sample};

use crate::{
    duties::{
        Cost,
        search::{Column, DualPrices, Network, Node},
    },
    solve::{Choice, Parameter, Random},
};

pub(super) const SIZE: Parameter =
    Parameter::count("population", "The duties that each round starts with", 100, [2, 100_000]);
pub(super) const GENERATIONS: Parameter =
    Parameter::count("generations", "The generations of a round; 0 chooses by the number of trips", 0, [0, 1_000_000]);
pub(super) const BASE: Parameter =
    Parameter::number("base", "The best share, from which a base is drawn", 0.4, [0.01, 1.0]);
pub(super) const MUTATION: Parameter =
    Parameter::number("mutation", "The share of children that mutate", 0.2, [0.0, 1.0]);
pub(super) const NEIGHBOURS: Parameter =
    Parameter::count("neighbours", "The swaps that a duty is trained by", 7, [0, 1000]);
pub(super) const STEP: Parameter =
    Parameter::number("step", "How fast the rank needed to survive rises", 1e-17, [0.0, 1.0]);
pub(super) const PENALTY: Parameter = Parameter::number(
    "penalty",
    "What a minute of a broken rule costs in breeding",
    Cost::PENALTY_FACTOR as f64,
    [0.0, 1e6],
);
pub(super) const DUALS: Parameter =
    Parameter::count("duals", "1 judges a duty by its cost over its trips' prices; 0 by its cost alone", 1, [0, 1]);

/// The study's gmax and d, to which it gives no values: a g that no useful duty reaches, and the weight of g in a rank.
const HIGHEST: f64 = 1000.0;
const WEIGHT: f64 = 1.0;
/// How many swaps a mutation tries in search of a valid one.
const MUTATION_TRIES: usize = 50;

pub(super) struct PopulationTraining<'a> {
    pub network: &'a Network<'a>,
    pub choice: &'a Choice,
    pub random: Random,
    /// The most trips of a duty in the first population: twice as many as fill a normal day.
    most_trips: usize,
    /// Of the usual price of a broken rule.
    penalty_share: f64,
    uses_duals: bool,
    neighbours: usize,
}

impl<'a> PopulationTraining<'a> {
    pub fn new(network: &'a Network<'a>, choice: &'a Choice, random: Random) -> Self {
        let (subproblem, count) = (&network.subproblem, network.pieces.len());
        let driving: f64 = network.pieces.iter().map(|piece| piece.span.length().minutes()).sum();
        let days = driving / subproblem.settings().normal.minutes().max(1.0);
        Self {
            network,
            choice,
            random,
            most_trips: ((2.0 * count as f64 / days.max(1.0)) as usize).clamp(1, count.max(1)),
            penalty_share: choice.value(&PENALTY) / PENALTY.default,
            uses_duals: choice.value(&DUALS) > 0.0,
            neighbours: choice.value(&NEIGHBOURS) as usize,
        }
    }

    fn any_node(&mut self, from: usize) -> Node {
        Node::new(self.random.random_range(from..self.network.pieces.len()))
    }

    /// A random trip, then later and later ones, each kept if the duty stays valid.
    pub fn random_duty(&mut self) -> Vec<Node> {
        let mut last = self.any_node(0);
        let mut nodes = vec![last];
        while last.index() + 1 < self.network.pieces.len() {
            last = self.any_node(last.index() + 1);
            nodes.push(last);
            if !self.is_valid(&nodes) {
                nodes.pop();
            }
        }
        nodes
    }

    /// Random trips, which need not make a valid duty.
    fn random_trips(&mut self) -> Vec<Node> {
        let count = self.random.random_range(1..=self.most_trips);
        let mut nodes: Vec<_> =
            sample(&mut self.random, self.network.pieces.len(), count).iter().map(Node::new).collect();
        nodes.sort_unstable();
        nodes
    }

    /// One round of evolution, with one child in each generation. Gives the valid duties that it met.
    pub fn breed(&mut self, generations: f64, prices: &DualPrices, should_stop: &dyn Fn() -> bool) -> Vec<Column> {
        let [size, base, mutation, step] = [SIZE, BASE, MUTATION, STEP].map(|parameter| self.choice.value(&parameter));
        // Best first.
        let mut members: Vec<(f64, Vec<Node>)> = Vec::new();
        let (mut found, mut seen, mut threshold) = (Vec::new(), HashSet::new(), 0.0);
        for born in (0..(size + generations) as usize).take_while(|born| born % 64 > 0 || !should_stop()) {
            let mut child = if born < size as usize || members.is_empty() {
                self.random_trips()
            } else {
                let (range, left) = (members[0].0 - members[members.len() - 1].0, size + generations - born as f64);
                let bases = (members.len() as f64 * base).ceil() as usize;
                let [base, guide] = [bases, members.len()].map(|count| self.random.random_range(0..count));
                threshold += step * members.len() as f64 * range / left;
                self.cross(&members[base].1, &members[guide].1)
            };
            if born >= size as usize && self.random.random_bool(mutation) {
                self.mutate(&mut child);
            }
            if seen.insert(child.clone()) {
                let rank = self.rank(&child, prices);
                members.insert(members.partition_point(|(other, _)| *other >= rank), (rank, child.clone()));
                found.extend(self.network.column(child));
            }
            members.truncate(members.partition_point(|(rank, _)| *rank > threshold));
        }
        found
    }

    fn is_valid(&self, nodes: &[Node]) -> bool {
        self.network.segment(nodes).is_some_and(|segment| segment.is_valid(self.network.subproblem.settings()))
    }

    /// The study's g: below 1 if and only if the reduced cost is negative, where the duals add up to more than zero.
    fn fitness(&self, nodes: &[Node], prices: &DualPrices) -> f64 {
        self.network.segment(nodes).map_or(HIGHEST, |segment| {
            let settings = self.network.subproblem.settings();
            let [plain, penalised] = [segment.cost(settings), segment.penalised_cost(settings)].map(Cost::minutes);
            let cost = plain + self.penalty_share * (penalised - plain);
            let worth = prices.worth(nodes, segment.is_split());
            if self.uses_duals && worth > 0.0 { cost / worth } else { cost }
        })
    }

    fn rank(&mut self, nodes: &[Node], prices: &DualPrices) -> f64 {
        let own = self.fitness(nodes, prices);
        let (mut neighbour, mut trained) = (nodes.to_vec(), own);
        for _ in 0..self.neighbours {
            self.swap(&mut neighbour);
            trained = trained.min(self.fitness(&neighbour, prices));
        }
        WEIGHT * (HIGHEST - own) - (own - trained)
    }

    /// Swaps one trip for any other.
    fn swap(&mut self, nodes: &mut Vec<Node>) {
        nodes.remove(self.random.random_range(0..nodes.len()));
        let node = self.any_node(0);
        if let Err(at) = nodes.binary_search(&node) {
            nodes.insert(at, node);
        }
    }

    fn mutate(&mut self, nodes: &mut Vec<Node>) {
        for _ in 0..MUTATION_TRIES {
            let mut mutant = nodes.clone();
            self.swap(&mut mutant);
            if self.is_valid(&mutant) {
                *nodes = mutant;
                return;
            }
        }
    }

    /// Merges two duties, cuts at a random trip, and keeps each trip after it with which the child stays valid.
    fn cross(&mut self, base: &[Node], guide: &[Node]) -> Vec<Node> {
        let mut merged = [base, guide].concat();
        merged.sort_unstable();
        merged.dedup();
        let cut = self.random.random_range(0..merged.len());
        let mut child = vec![merged[cut]];
        for &node in &merged[cut + 1..] {
            child.push(node);
            if !self.is_valid(&child) {
                child.pop();
            }
        }
        child
    }
}
