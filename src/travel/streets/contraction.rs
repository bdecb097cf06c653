//! Builds a contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008).
//!
//! States leave the graph one by one, the least important first. Wherever the fastest way between two neighbours
//! led through the one that leaves, a shortcut takes its place.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    cost::Cost,
    network::{Network, State},
    search::Search,
};
use crate::travel::watch::{Halt, Watch};

/// A search for a way round gives up after settling this many states. That can only add a needless shortcut.
const MOST_SETTLED: usize = 300;

/// A step of the network or, counting on from those, a shortcut.
pub(super) type EdgeId = u32;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub other: State,
    pub id: EdgeId,
    pub cost: Cost,
}

pub(super) struct Contracted {
    /// The states as they left.
    pub order: Vec<State>,
    /// The edges that leave and that enter each state, from and to the states that left after it.
    pub edges: [Vec<Vec<Edge>>; 2],
    /// The two halves of each shortcut.
    pub halves: Vec<[EdgeId; 2]>,
}

struct Contraction {
    leaving: Vec<Vec<Edge>>,
    entering: Vec<Vec<Edge>>,
    halves: Vec<[EdgeId; 2]>,
    /// How many steps each edge stands for.
    lengths: Vec<u32>,
    /// The longest chain of states that have left below each state.
    depths: Vec<u32>,
    search: Search,
    /// The pairs of an entering and a leaving edge that the state last weighed would need shortcuts for.
    needed: Vec<[Edge; 2]>,
    /// The leaving edges for which no way round has been found yet.
    unmatched: Vec<Edge>,
}

pub(super) fn contract(network: &Network, watch: Watch<'_>) -> Result<Contracted, Halt> {
    let states = network.states;
    let mut graph = Contraction {
        leaving: vec![Vec::new(); states],
        entering: vec![Vec::new(); states],
        halves: Vec::new(),
        lengths: vec![1; network.steps.len()],
        depths: vec![0; states],
        search: Search::new(states),
        needed: Vec::new(),
        unmatched: Vec::new(),
    };
    for (step, id) in network.steps.iter().zip(0..).filter(|(step, _)| step.from != step.to) {
        graph.connect(step.from, Edge { other: step.to, id, cost: step.cost });
    }
    let mut queue = BinaryHeap::with_capacity(states);
    for state in State::all(states) {
        if state.index() % 1024 == 0 {
            watch.part(0.0, 0.1).count(state.index(), states)?;
        }
        queue.push(Reverse((graph.weigh(state), state)));
    }
    let mut order = Vec::with_capacity(states);
    while let Some(Reverse((_, state))) = queue.pop() {
        // Weights go stale as neighbours leave, and are brought up to date only when a state's turn seems to have come.
        let weight = graph.weigh(state);
        if queue.peek().is_some_and(|&Reverse((next, _))| next < weight) {
            queue.push(Reverse((weight, state)));
            continue;
        }
        graph.remove(state);
        order.push(state);
        if order.len() % 32 == 0 {
            // The last few states take the longest.
            let share = order.len() as f32 / states as f32;
            watch.part(0.1, 1.0).at(share.midpoint(share.powi(30)))?;
        }
    }
    Ok(Contracted { order, edges: [graph.leaving, graph.entering], halves: graph.halves })
}

impl Contraction {
    /// Of two edges between the same states, only the cheaper stays.
    fn connect(&mut self, from: State, edge: Edge) {
        for (edges, edge) in
            [(&mut self.leaving[from], edge), (&mut self.entering[edge.other], Edge { other: from, ..edge })]
        {
            match edges.iter_mut().find(|old| old.other == edge.other) {
                Some(old) if edge.cost < old.cost => *old = edge,
                Some(_) => {}
                None => edges.push(edge),
            }
        }
    }

    /// How late `state` should leave: the more it would add for what it takes away, and the deeper it is, the later.
    fn weigh(&mut self, state: State) -> u32 {
        self.needed.clear();
        for at in 0..self.entering[state].len() {
            let first = self.entering[state][at];
            self.look_for_ways_round(state, first);
            self.needed.extend(self.unmatched.iter().map(|&second| [first, second]));
        }
        let length = |edge: &Edge| u64::from(self.lengths[edge.id as usize]);
        let removed = || self.entering[state].iter().chain(&self.leaving[state]);
        let edges = 1000 * self.needed.len() / removed().count().max(1);
        let steps =
            1000 * self.needed.iter().flatten().map(length).sum::<u64>() / removed().map(length).sum::<u64>().max(1);
        300 * self.depths[state] + 2 * edges as u32 + steps as u32
    }

    fn look_for_ways_round(&mut self, state: State, first: Edge) {
        let Self { leaving, search, unmatched, .. } = self;
        unmatched.clear();
        unmatched.extend(leaving[state].iter().filter(|second| second.other != first.other));
        search.clear();
        search.reach(first.other, Cost::ZERO);
        for _ in 0..MOST_SETTLED {
            let Some(limit) = unmatched.iter().map(|second| first.cost + second.cost).max() else { break };
            let Some((near, cost)) = search.settle().filter(|&(_, cost)| cost <= limit) else { break };
            for edge in &leaving[near] {
                if cost + edge.cost <= limit && edge.other != state {
                    search.reach(edge.other, cost + edge.cost);
                }
            }
            unmatched.retain(|second| search.cost(second.other) > first.cost + second.cost);
        }
    }

    /// Takes out the state that was weighed last.
    fn remove(&mut self, state: State) {
        let depth = self.depths[state] + 1;
        for edge in &self.leaving[state] {
            self.entering[edge.other].retain(|edge| edge.other != state);
        }
        for edge in &self.entering[state] {
            self.leaving[edge.other].retain(|edge| edge.other != state);
        }
        for edge in self.leaving[state].iter().chain(&self.entering[state]) {
            self.depths[edge.other] = self.depths[edge.other].max(depth);
        }
        while let Some([first, second]) = self.needed.pop() {
            let id = self.lengths.len() as EdgeId;
            self.lengths.push(self.lengths[first.id as usize] + self.lengths[second.id as usize]);
            self.halves.push([first.id, second.id]);
            self.connect(first.other, Edge { other: second.other, id, cost: first.cost + second.cost });
        }
    }
}
