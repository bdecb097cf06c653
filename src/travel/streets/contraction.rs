//! Builds a contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008).
//!
//! States leave the graph one by one, the least important first. Wherever the best way between two neighbours led
//! through the one that leaves, a shortcut takes its place.
//!
//! The work goes in rounds. Each cuts the states that are left into cells of neighbours and takes most of the inner
//! states out of every cell. Cells are independent, so they use every core, and small enough for the processor's cache.
//! Their size is fixed, so the result is the same on every machine.

use std::{cmp::Reverse, collections::BinaryHeap};

use rayon::prelude::*;

use super::{
    adjacency::AdjacencyLists,
    cost::Weight,
    dijkstra::Dijkstra,
    ids::State,
    network::{Network, Step},
};
use crate::travel::monitor::{Halt, ProgressMonitor};

/// A witness search gives up after settling this many states. That can only add a needless shortcut.
const MOST_SETTLED: usize = 300;
/// The most states in a cell, the share of its inner ones that leave in a round, and the most that are left for the
/// last round. All were chosen on the benchmark's city, for a short preparation with few shortcuts.
const CELL: usize = 16_000;
const SHARE: f32 = 0.75;
const LAST: usize = 1_500;

/// What an edge stands for: a step, by its position, or a shortcut, by the state that it leads through.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(super) struct EdgeOrigin(u32);

impl EdgeOrigin {
    const SHORTCUT: u32 = 1 << 31;

    pub fn step(at: usize) -> Self {
        Self(at as u32)
    }

    pub fn through(state: State) -> Self {
        Self(state.index() as u32 | Self::SHORTCUT)
    }

    /// The state that a shortcut leads through, or else the step's position.
    pub fn middle(self) -> Result<State, usize> {
        if self.0 < Self::SHORTCUT { Err(self.0 as usize) } else { Ok(State::new((self.0 - Self::SHORTCUT) as usize)) }
    }
}

#[derive(Clone, Copy)]
struct Edge {
    other: State,
    weight: Weight,
    origin: EdgeOrigin,
    /// How many steps it stands for.
    steps: u32,
}

/// States as they left, each with the edges that leave it and that enter it, to and from states that left later.
pub(super) struct Contracted {
    pub order: Vec<State>,
    /// By position in `order`.
    pub edges: [AdjacencyLists<[u32; 2]>; 2],
}

/// A part of the graph. Its states are numbered from 0.
struct Cell<'a> {
    /// Each state's number in the whole graph.
    states: &'a [State],
    leaving: Vec<Vec<Edge>>,
    entering: Vec<Vec<Edge>>,
    /// The longest chain of states that have left below each state.
    depths: &'a mut [u32],
    search: Dijkstra,
    /// The pairs of an entering and a leaving edge that the state last ranked would need shortcuts for.
    needed: Vec<[Edge; 2]>,
    /// The leaving edges for which no witness has been found yet, and whether each state is at the end of one.
    unmatched: Vec<Edge>,
    is_sought: Vec<bool>,
}

impl Contracted {
    /// The other state and the origin of each edge of the state at a position in `order`.
    pub fn edges_of(&self, at: State, direction: usize) -> impl Iterator<Item = (State, EdgeOrigin)> {
        self.edges[direction].of(at).iter().map(|&[other, origin]| (State::new(other as usize), EdgeOrigin(origin)))
    }
}

/// Every state in the order of leaving, in parts.
pub(super) fn contract(
    network: &Network,
    steps: &[Step],
    monitor: ProgressMonitor<'_>,
) -> Result<Vec<Contracted>, Halt> {
    let edge = |(at, &step): (usize, &Step)| {
        (step.from, Edge { other: step.to, weight: network.cost(step).weight, origin: EdgeOrigin::step(at), steps: 1 })
    };
    let mut edges: Vec<_> = steps.iter().enumerate().filter(|(_, step)| step.from != step.to).map(edge).collect();
    let mut left: Vec<State> = State::all(network.states()).collect();
    left.sort_by_key(|&state| network.junction_of(state));
    let (mut parts, mut depths, mut positions) = (Vec::new(), vec![0; left.len()], vec![0; left.len()]);
    let (mut is_stuck, mut done) = (false, 0.0);
    while !left.is_empty() {
        let cells = if left.len() <= LAST || is_stuck { 1 } else { left.len().div_ceil(CELL).max(2) };
        let size = left.len().div_ceil(cells);
        left.iter().zip(0_u32..).for_each(|(&state, at)| positions[state] = at);
        let (mut inner, mut stays) = (vec![Vec::new(); cells], vec![false; left.len()]);
        edges.retain(|&(from, edge)| {
            let [from, to] = [from, edge.other].map(|state| positions[state] as usize);
            if from / size == to / size {
                inner[from / size].push((State::new(from % size), Edge { other: State::new(to % size), ..edge }));
            } else {
                (stays[from], stays[to]) = (true, true);
            }
            from / size != to / size
        });
        edges.shrink_to_fit();

        // Each round takes about a third of the time that is left.
        let (round, share) = (monitor.part(done, done), if cells == 1 { 1.0 } else { SHARE });
        done += (1.0 - done) / 3.0;
        let cells = (left.par_chunks(size).zip(depths.par_chunks_mut(size))).zip(stays.par_chunks(size).zip(inner));
        let results: Vec<_> = cells
            .map(|((states, depths), (stays, edges))| Cell::new(states, depths, edges).contract(stays, share, round))
            .collect::<Result<_, _>>()?;
        let mut is_gone = vec![false; left.len()];
        for (part, rest) in results {
            part.order.iter().for_each(|&state| is_gone[positions[state] as usize] = true);
            parts.push(part);
            edges.extend(rest);
        }
        let before = left.len();
        (left, depths) = (0..before).filter(|&at| !is_gone[at]).map(|at| (left[at], depths[at])).unzip();
        is_stuck = left.len() * 10 > before * 9;
    }
    Ok(parts)
}

impl<'a> Cell<'a> {
    fn new(states: &'a [State], depths: &'a mut [u32], edges: Vec<(State, Edge)>) -> Self {
        let mut cell = Self {
            states,
            leaving: vec![Vec::new(); states.len()],
            entering: vec![Vec::new(); states.len()],
            depths,
            search: Dijkstra::new(states.len()),
            needed: Vec::new(),
            unmatched: Vec::new(),
            is_sought: vec![false; states.len()],
        };
        for (from, edge) in edges {
            cell.connect(from, edge);
        }
        cell
    }

    /// Takes out `share` of the states that need not stay. Returns them, and the edges that are left.
    fn contract(
        mut self,
        stays: &[bool],
        share: f32,
        monitor: ProgressMonitor<'_>,
    ) -> Result<(Contracted, Vec<(State, Edge)>), Halt> {
        let inner = State::all(stays.len()).filter(|&state| !stays[state]);
        let mut queue: BinaryHeap<_> = inner.map(|state| Reverse((self.priority(state), state))).collect();
        let wanted = (queue.len() as f32 * share).ceil() as usize;
        let mut part =
            Contracted { order: Vec::new(), edges: [(); 2].map(|()| AdjacencyLists::with_capacity(3 * wanted)) };
        while let Some(Reverse((_, state))) = queue.pop().filter(|_| part.order.len() < wanted) {
            // Priorities go stale as neighbours leave, and are brought up to date only when a state's turn seems to
            // have come.
            let priority = self.priority(state);
            if queue.peek().is_some_and(|&Reverse((next, _))| next < priority) {
                queue.push(Reverse((priority, state)));
                continue;
            }
            if part.order.len().is_multiple_of(256) {
                monitor.at(0.0)?;
            }
            part.order.push(self.states[state]);
            for (lists, edges) in part.edges.iter_mut().zip(self.remove(state)) {
                lists.push(edges.iter().map(|edge| [self.states[edge.other].index() as u32, edge.origin.0]));
            }
        }
        let states = self.states;
        let rest = states.iter().zip(self.leaving).flat_map(|(&from, edges)| {
            edges.into_iter().map(move |edge| (from, Edge { other: states[edge.other], ..edge }))
        });
        Ok((part, rest.collect()))
    }

    /// Of two edges between the same states, only the lighter stays.
    fn connect(&mut self, from: State, edge: Edge) {
        for (edges, edge) in
            [(&mut self.leaving[from], edge), (&mut self.entering[edge.other], Edge { other: from, ..edge })]
        {
            match edges.iter_mut().find(|old| old.other == edge.other) {
                Some(old) if edge.weight < old.weight => *old = edge,
                Some(_) => {}
                None => edges.push(edge),
            }
        }
    }

    /// How late `state` should leave: the more it would add for what it takes away, and the deeper it is, the later.
    fn priority(&mut self, state: State) -> u32 {
        self.needed.clear();
        for at in 0..self.entering[state].len() {
            let first = self.entering[state][at];
            self.witness_search(state, first);
            self.needed.extend(self.unmatched.iter().map(|&second| [first, second]));
        }
        let length = |edge: &Edge| u64::from(edge.steps);
        let removed = || self.entering[state].iter().chain(&self.leaving[state]);
        let edges = 1000 * self.needed.len() / removed().count().max(1);
        let steps =
            1000 * self.needed.iter().flatten().map(length).sum::<u64>() / removed().map(length).sum::<u64>().max(1);
        300 * self.depths[state] + 2 * edges as u32 + steps as u32
    }

    /// Looks for paths that avoid `state` and are no heavier than `first` and a leaving edge. It leaves the edges with
    /// none in `unmatched`.
    fn witness_search(&mut self, state: State, first: Edge) {
        let Self { leaving, search, unmatched, is_sought, .. } = self;
        let through = |second: &Edge| first.weight.saturating_add(second.weight);
        unmatched.clear();
        unmatched.extend(leaving[state].iter().filter(|second| second.other != first.other));
        leaving[state].iter().for_each(|second| is_sought[second.other] = true);
        search.clear();
        search.reach(first.other, 0);
        let mut limit = unmatched.iter().map(through).max();
        for _ in 0..MOST_SETTLED {
            let Some(most) = limit else { break };
            let Some((near, so_far)) = search.settle().filter(|&(_, so_far)| so_far <= most) else { break };
            let mut has_news = false;
            for edge in &leaving[near] {
                let weight = so_far.saturating_add(edge.weight);
                has_news |=
                    weight <= most && edge.other != state && search.reach(edge.other, weight) && is_sought[edge.other];
            }
            if has_news {
                unmatched.retain(|second| search.weight(second.other) > through(second));
                limit = unmatched.iter().map(through).max();
            }
        }
        leaving[state].iter().for_each(|second| is_sought[second.other] = false);
    }

    /// Takes out the state that was ranked last, and returns the edges that leave it and that enter it.
    fn remove(&mut self, state: State) -> [Vec<Edge>; 2] {
        let edges = [&mut self.leaving[state], &mut self.entering[state]].map(std::mem::take);
        let depth = self.depths[state] + 1;
        for (edges, others) in edges.iter().zip([&mut self.entering, &mut self.leaving]) {
            for edge in edges {
                others[edge.other].retain(|edge| edge.other != state);
                self.depths[edge.other] = self.depths[edge.other].max(depth);
            }
        }
        let origin = EdgeOrigin::through(self.states[state]);
        while let Some([first, second]) = self.needed.pop() {
            let (weight, steps) = (first.weight.saturating_add(second.weight), first.steps + second.steps);
            self.connect(first.other, Edge { other: second.other, weight, origin, steps });
        }
        edges
    }
}
