//! Shortest paths on a contraction hierarchy, which `contraction` builds.
//!
//! Every shortest path goes up to a most important state and comes down again. So a place is searched from only twice,
//! upwards along the traffic and against it, and a path meets at the lightest state that a forward and a backward
//! search space have in common.

use std::sync::Mutex;

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use super::{
    adjacency::AdjacencyLists,
    contraction::{EdgeOrigin, contract},
    cost::{Cost, NEVER, Side, TurnDelays, Weight},
    dijkstra::Dijkstra,
    ids::{ArcId, State},
    network::{Network, Step},
    snap::AccessEdge,
};
use crate::{
    background::lock,
    travel::{
        cache::{Reader, Writer, flat},
        monitor::{Halt, ProgressMonitor},
    },
};

/// Here states are numbered by importance, which keeps the few that every search visits together in memory.
pub(super) struct Hierarchy {
    states: States,
    /// The edges up from each state, along the traffic and against it.
    upward: [AdjacencyLists<Edge>; 2],
    idle: Mutex<Vec<Scratch>>,
}

#[derive(Serialize, Deserialize)]
struct States {
    #[serde(with = "flat")]
    ranks: Vec<State>,
    /// By rank.
    is_crossing: Vec<bool>,
    delays: TurnDelays,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Edge {
    other: State,
    /// A step is named by its arc here, and a shortcut's state by its rank.
    origin: EdgeOrigin,
    cost: Cost,
}

struct Scratch {
    search: Dijkstra,
    /// For each state reached, a position in a list that its user keeps.
    marks: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// The states that a search upwards settled.
pub(super) struct SearchSpace {
    /// In the order of the states.
    weights: Vec<(State, Weight)>,
    /// For each of them, the drive between it and the place, and its parent on that drive; itself at an access edge.
    parents: Vec<(Cost, State)>,
}

/// One search space laid out by state, so that each other one can be met with it in one pass.
pub(super) struct IndexedSpace<'a> {
    hierarchy: &'a Hierarchy,
    space: &'a SearchSpace,
    direction: Direction,
    scratch: Option<Scratch>,
}

impl Hierarchy {
    /// The number of sections that it takes in the cache.
    pub const SECTIONS: usize = 3;

    pub fn new(
        network: &Network,
        steps: &[Step],
        side: Option<Side>,
        monitor: ProgressMonitor<'_>,
    ) -> Result<Self, Halt> {
        let parts = contract(network, steps, monitor)?;
        let order = || parts.iter().flat_map(|part| &part.order).copied();
        let (mut ranks, crossings) = (vec![State::default(); network.states()], network.crossings());
        State::all(ranks.len()).zip(order()).for_each(|(rank, state)| ranks[state] = rank);
        let is_crossing = order().map(|state| crossings[state]).collect();
        let mut hierarchy = Self {
            states: States { ranks, is_crossing, delays: TurnDelays::new(side) },
            upward: [0, 1]
                .map(|way| AdjacencyLists::with_capacity(parts.iter().map(|part| part.edges[way].total()).sum())),
            idle: Mutex::default(),
        };
        // A shortcut's halves belong to a lower state, so their costs are known by the time that it comes.
        let mut edges = Vec::new();
        for part in parts {
            for (at, &state) in State::all(part.order.len()).zip(&part.order) {
                for direction in [Direction::Forward, Direction::Backward] {
                    let ranks = &hierarchy.states.ranks;
                    edges.extend(part.edges_of(at, direction as usize).map(|(other, origin)| {
                        let (origin, cost) = match origin.middle() {
                            Err(step) => (EdgeOrigin::step(steps[step].arc.index()), network.cost(steps[step])),
                            Ok(middle) => {
                                let halves =
                                    hierarchy.halves(direction.ends(ranks[state], ranks[other]), ranks[middle]);
                                let cost = halves
                                    .map(|[first, second]| hierarchy.join(first.cost, ranks[middle], second.cost));
                                (EdgeOrigin::through(ranks[middle]), cost.unwrap_or(Cost::NEVER))
                            }
                        };
                        Edge { other: ranks[other], origin, cost }
                    }));
                    hierarchy.upward[direction as usize].push(edges.drain(..));
                }
            }
        }
        Ok(hierarchy)
    }

    pub fn write(&self, cache: &mut Writer<'_>) -> std::io::Result<()> {
        cache.section(&self.states)?;
        self.upward.iter().try_for_each(|edges| cache.section(edges))
    }

    /// From a cache file's first sections.
    pub fn read(cache: &Reader) -> Option<Self> {
        let (away, towards) = rayon::join(|| cache.section(1), || cache.section(2));
        Some(Self { states: cache.section(0)?, upward: [away?, towards?], idle: Mutex::default() })
    }

    fn edge(&self, lower: State, upper: State, direction: Direction) -> Option<&Edge> {
        self.upward[direction as usize].of(lower).iter().find(|edge| edge.other == upper)
    }

    /// The two edges that a shortcut stands for.
    fn halves(&self, [from, to]: [State; 2], middle: State) -> Option<[&Edge; 2]> {
        Some([self.edge(middle, from, Direction::Backward)?, self.edge(middle, to, Direction::Forward)?])
    }

    /// A drive to a state and one on from it, with the turn between them.
    #[inline]
    fn join(&self, first: Cost, state: State, second: Cost) -> Cost {
        self.states.delays.join(first, second, self.states.is_crossing[state])
    }

    fn scratch(&self) -> Scratch {
        let states = self.states.ranks.len();
        let mut scratch =
            lock(&self.idle).pop().unwrap_or_else(|| Scratch { search: Dijkstra::new(states), marks: vec![0; states] });
        scratch.search.clear();
        scratch
    }

    pub fn search_upward(&self, access_edges: &[AccessEdge], direction: Direction) -> SearchSpace {
        let (up, down) = (&self.upward[direction as usize], &self.upward[1 - direction as usize]);
        let (Scratch { mut search, mut marks }, mut parents, mut settled) = (self.scratch(), Vec::new(), Vec::new());
        for access in access_edges {
            let state = self.states.ranks[access.state];
            if search.reach(state, access.cost.weight) {
                marks[state] = parents.len() as u32;
                parents.push((access.cost, state));
            }
        }
        while let Some((state, weight)) = search.settle() {
            // Stall-on-demand: a state that is reached better from above is on no shortest path.
            if down.of(state).iter().any(|edge| search.weight(edge.other).saturating_add(edge.cost.weight) < weight) {
                continue;
            }
            settled.push((state, weight));
            let so_far = parents[marks[state] as usize].0;
            for edge in up.of(state) {
                if search.reach(edge.other, weight.saturating_add(edge.cost.weight)) {
                    let [first, second] = direction.ends(so_far, edge.cost);
                    marks[edge.other] = parents.len() as u32;
                    parents.push((self.join(first, state, second), state));
                }
            }
        }
        settled.sort_unstable();
        settled.shrink_to_fit();
        let parents = settled.iter().map(|&(state, _)| parents[marks[state] as usize]).collect();
        lock(&self.idle).push(Scratch { search, marks });
        SearchSpace { weights: settled, parents }
    }

    pub fn index<'a>(&'a self, space: &'a SearchSpace, direction: Direction) -> IndexedSpace<'a> {
        let mut scratch = self.scratch();
        for (&(state, weight), at) in space.weights.iter().zip(0..) {
            scratch.search.reach(state, weight);
            scratch.marks[state] = at;
        }
        IndexedSpace { hierarchy: self, space, direction, scratch: Some(scratch) }
    }

    /// The access edge that the path to `meeting` starts at, and the arcs between the two in driving order, with
    /// shortcuts unpacked.
    pub fn unpack_path(
        &self,
        space: &SearchSpace,
        access_edges: &[AccessEdge],
        direction: Direction,
        meeting: State,
    ) -> Option<(AccessEdge, Vec<ArcId>)> {
        let (mut state, mut edges) = (meeting, Vec::new());
        let access = loop {
            let (cost, below) = space.parents[space.weights.binary_search_by_key(&state, |entry| entry.0).ok()?];
            if below == state {
                break *access_edges
                    .iter()
                    .find(|access| self.states.ranks[access.state] == state && access.cost == cost)?;
            }
            edges.push((direction.ends(below, state), self.edge(below, state, direction)?.origin));
            state = below;
        };
        if direction == Direction::Backward {
            edges.reverse();
        }
        let mut arcs = Vec::new();
        while let Some(([from, to], origin)) = edges.pop() {
            match origin.middle() {
                Ok(middle) => {
                    let [first, second] = self.halves([from, to], middle)?;
                    edges.extend([([middle, to], second.origin), ([from, middle], first.origin)]);
                }
                Err(arc) => arcs.push(ArcId::new(arc)),
            }
        }
        Some((access, arcs))
    }
}

impl Direction {
    /// What is nearer to the place and what is further from it, in driving order.
    fn ends<T>(self, near: T, far: T) -> [T; 2] {
        if self == Self::Forward { [near, far] } else { [far, near] }
    }
}

impl IndexedSpace<'_> {
    /// The cost and the meeting state of the shortest path through this search space and `other`.
    pub fn meet(&self, other: &SearchSpace) -> Option<(Cost, State)> {
        let Scratch { search, marks } = self.scratch.as_ref()?;
        let meetings = (other.weights.iter().zip(0_u64..))
            .map(|(&(state, weight), at)| u64::from(search.weight(state).saturating_add(weight)) << 32 | at);
        let at = meetings.min().filter(|best| best >> 32 < NEVER.into())? as u32 as usize;
        let meeting = other.weights[at].0;
        let [first, second] = self.direction.ends(self.space.parents[marks[meeting] as usize].0, other.parents[at].0);
        Some((self.hierarchy.join(first, meeting, second), meeting))
    }
}

impl Drop for IndexedSpace<'_> {
    fn drop(&mut self) {
        lock(&self.hierarchy.idle).extend(self.scratch.take());
    }
}
