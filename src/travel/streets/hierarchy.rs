//! Fastest drives on a contraction hierarchy.
//!
//! Every fastest drive climbs to a most important state and comes down again. So a place is searched from only twice,
//! upwards along the traffic and against it, and a drive is the cheapest state that two such climbs have in common.

use std::sync::Mutex;

use super::{
    contraction::{Contracted, Edge, EdgeId, contract},
    cost::Cost,
    network::{Network, State},
    search::Search,
    snap::Gate,
};
use crate::travel::{
    ledger::lock,
    watch::{Halt, Watch},
};

/// Here states are numbered by importance, which keeps the few that every search visits together in memory.
pub(super) struct Hierarchy {
    ranks: Vec<State>,
    /// The edges up from each state, along the traffic and against it.
    upward: [Edges; 2],
    steps: usize,
    halves: Vec<[EdgeId; 2]>,
    idle: Mutex<Vec<Search>>,
}

struct Edges {
    starts: Vec<u32>,
    edges: Vec<Edge>,
}

#[derive(Clone, Copy)]
pub(super) enum Heading {
    Away,
    Towards,
}

/// The states that a search upwards settled, with their costs, in the order of the states.
pub(super) struct Climb(Vec<(State, Cost)>);

/// One climb laid out by state, so that others can be met with it in one pass each.
pub(super) struct Spread<'a> {
    hierarchy: &'a Hierarchy,
    search: Option<Search>,
}

impl Edges {
    fn of(&self, state: State) -> &[Edge] {
        &self.edges[self.starts[state] as usize..self.starts[state.index() + 1] as usize]
    }
}

impl Climb {
    fn cost(&self, state: State) -> Cost {
        self.0.binary_search_by_key(&state, |entry| entry.0).map_or(Cost::NEVER, |at| self.0[at].1)
    }

    /// The cost and the summit of the fastest drive that is made of this climb and `other`.
    pub fn summit(&self, other: &Self) -> Option<(Cost, State)> {
        let meetings = self.0.iter().map(|&(state, cost)| (cost + other.cost(state), state));
        meetings.min().filter(|&(cost, _)| cost < Cost::NEVER)
    }
}

impl Hierarchy {
    pub fn new(network: &Network, watch: Watch<'_>) -> Result<Self, Halt> {
        let Contracted { order, edges, halves } = contract(network, watch)?;
        let mut ranks = vec![State::default(); order.len()];
        for (rank, &state) in State::all(order.len()).zip(&order) {
            ranks[state] = rank;
        }
        let upward = edges.map(|lists| {
            let mut all = Edges { starts: vec![0], edges: Vec::new() };
            for &state in &order {
                all.edges.extend(lists[state].iter().map(|&edge| Edge { other: ranks[edge.other], ..edge }));
                all.starts.push(all.edges.len() as u32);
            }
            all
        });
        Ok(Self { ranks, upward, steps: network.steps.len(), halves, idle: Mutex::default() })
    }

    fn search(&self) -> Search {
        let mut search = lock(&self.idle).pop().unwrap_or_else(|| Search::new(self.ranks.len()));
        search.clear();
        search
    }

    pub fn climb(&self, gates: &[Gate], heading: Heading) -> Climb {
        let (up, down) = (&self.upward[heading as usize], &self.upward[1 - heading as usize]);
        let (mut search, mut settled) = (self.search(), Vec::new());
        for gate in gates {
            search.reach(self.ranks[gate.state], gate.cost);
        }
        while let Some((state, cost)) = search.settle() {
            // A state that is reached faster from above is on no fastest climb.
            if down.of(state).iter().all(|edge| search.cost(edge.other) + edge.cost >= cost) {
                settled.push((state, cost));
                for edge in up.of(state) {
                    search.reach(edge.other, cost + edge.cost);
                }
            }
        }
        lock(&self.idle).push(search);
        settled.sort_unstable();
        Climb(settled)
    }

    pub fn spread(&self, climb: &Climb) -> Spread<'_> {
        let mut search = self.search();
        for &(state, cost) in &climb.0 {
            search.reach(state, cost);
        }
        Spread { hierarchy: self, search: Some(search) }
    }

    /// The gate that a climb to `summit` starts at, and the steps between the two in driving order.
    pub fn retrace(
        &self,
        climb: &Climb,
        gates: &[Gate],
        heading: Heading,
        summit: State,
    ) -> Option<(Gate, Vec<usize>)> {
        let (mut state, mut cost, mut edges) = (summit, climb.cost(summit), Vec::new());
        // Edges lead only upwards, so one pass downwards finds each predecessor in turn.
        let mut below = climb.0.iter().rev().skip_while(|entry| entry.0 >= summit);
        let gate = loop {
            if let Some(gate) = gates.iter().find(|gate| self.ranks[gate.state] == state && gate.cost == cost) {
                break *gate;
            }
            let (lower, so_far, id) = below.find_map(|&(lower, so_far)| {
                let edges = if so_far <= cost { self.upward[heading as usize].of(lower) } else { &[] };
                let edge = edges.iter().find(|edge| edge.other == state && so_far + edge.cost == cost)?;
                Some((lower, so_far, edge.id))
            })?;
            (state, cost) = (lower, so_far);
            edges.push(id);
        };
        if matches!(heading, Heading::Towards) {
            edges.reverse();
        }
        let mut steps = Vec::new();
        while let Some(edge) = edges.pop() {
            match (edge as usize).checked_sub(self.steps) {
                Some(shortcut) => edges.extend(self.halves[shortcut].iter().rev()),
                None => steps.push(edge as usize),
            }
        }
        Some((gate, steps))
    }
}

impl Spread<'_> {
    /// The cost of the fastest drive that is made of the spread climb and `other`.
    pub fn meet(&self, other: &Climb) -> Cost {
        let Some(search) = &self.search else { return Cost::NEVER };
        other.0.iter().fold(Cost::NEVER, |least, &(state, cost)| least.min(search.cost(state) + cost))
    }
}

impl Drop for Spread<'_> {
    fn drop(&mut self) {
        lock(&self.hierarchy.idle).extend(self.search.take());
    }
}
