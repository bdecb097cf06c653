//! Best drives on a contraction hierarchy.
//!
//! Every best drive climbs to a most important state and comes down again. So a place is searched from only twice,
//! upwards along the traffic and against it, and a drive is the lightest state that two such climbs have in common.

use std::sync::Mutex;

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use super::{
    contraction::{Origin, contract},
    cost::{Cost, NEVER, Side, TurnDelays, Weight},
    ids::{LaneId, State},
    lists::Lists,
    network::{Network, Step},
    search::Search,
    snap::Gate,
};
use crate::{
    background::lock,
    travel::{
        cache::{Reader, Writer, flat},
        watch::{Halt, Watch},
    },
};

/// Here states are numbered by importance, which keeps the few that every search visits together in memory.
pub(super) struct Hierarchy {
    states: States,
    /// The edges up from each state, along the traffic and against it.
    upward: [Lists<Edge>; 2],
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
    /// A step is named by its lane here, and a shortcut's state by its rank.
    origin: Origin,
    cost: Cost,
}

struct Scratch {
    search: Search,
    /// For each state reached, a position in a list that its user keeps.
    marks: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    Away,
    Towards,
}

/// The states that a search upwards settled.
pub(super) struct Climb {
    /// In the order of the states.
    weights: Vec<(State, Weight)>,
    /// For each of them, the drive between it and the place, and the state below it on that drive; itself at a gate.
    trails: Vec<(Cost, State)>,
}

/// One climb laid out by state, so that others can be met with it in one pass each.
pub(super) struct Spread<'a> {
    hierarchy: &'a Hierarchy,
    climb: &'a Climb,
    heading: Heading,
    scratch: Option<Scratch>,
}

impl Hierarchy {
    /// The number of sections that it takes in the cache.
    pub const SECTIONS: usize = 3;

    pub fn new(network: &Network, steps: &[Step], side: Option<Side>, watch: Watch<'_>) -> Result<Self, Halt> {
        let parts = contract(network, steps, watch)?;
        let order = || parts.iter().flat_map(|part| &part.order).copied();
        let (mut ranks, crossings) = (vec![State::default(); network.states()], network.crossings());
        State::all(ranks.len()).zip(order()).for_each(|(rank, state)| ranks[state] = rank);
        let is_crossing = order().map(|state| crossings[state]).collect();
        let mut hierarchy = Self {
            states: States { ranks, is_crossing, delays: TurnDelays::new(side) },
            upward: [0, 1].map(|way| Lists::with_capacity(parts.iter().map(|part| part.edges[way].total()).sum())),
            idle: Mutex::default(),
        };
        // A shortcut's halves belong to a lower state, so their costs are known by the time that it comes.
        let mut edges = Vec::new();
        for part in parts {
            for (at, &state) in State::all(part.order.len()).zip(&part.order) {
                for heading in [Heading::Away, Heading::Towards] {
                    let ranks = &hierarchy.states.ranks;
                    edges.extend(part.edges_of(at, heading as usize).map(|(other, origin)| {
                        let (origin, cost) = match origin.middle() {
                            Err(step) => (Origin::step(steps[step].lane.index()), network.cost(steps[step])),
                            Ok(middle) => {
                                let halves = hierarchy.halves(heading.ends(ranks[state], ranks[other]), ranks[middle]);
                                let cost = halves
                                    .map(|[first, second]| hierarchy.join(first.cost, ranks[middle], second.cost));
                                (Origin::through(ranks[middle]), cost.unwrap_or(Cost::NEVER))
                            }
                        };
                        Edge { other: ranks[other], origin, cost }
                    }));
                    hierarchy.upward[heading as usize].push(edges.drain(..));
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

    fn edge(&self, lower: State, upper: State, heading: Heading) -> Option<&Edge> {
        self.upward[heading as usize].of(lower).iter().find(|edge| edge.other == upper)
    }

    /// The two edges that a shortcut stands for.
    fn halves(&self, [from, to]: [State; 2], middle: State) -> Option<[&Edge; 2]> {
        Some([self.edge(middle, from, Heading::Towards)?, self.edge(middle, to, Heading::Away)?])
    }

    /// A drive to a state and one on from it, with the turn between them.
    #[inline]
    fn join(&self, first: Cost, state: State, second: Cost) -> Cost {
        self.states.delays.join(first, second, self.states.is_crossing[state])
    }

    fn scratch(&self) -> Scratch {
        let states = self.states.ranks.len();
        let mut scratch =
            lock(&self.idle).pop().unwrap_or_else(|| Scratch { search: Search::new(states), marks: vec![0; states] });
        scratch.search.clear();
        scratch
    }

    pub fn climb(&self, gates: &[Gate], heading: Heading) -> Climb {
        let (up, down) = (&self.upward[heading as usize], &self.upward[1 - heading as usize]);
        let (Scratch { mut search, mut marks }, mut trails, mut settled) = (self.scratch(), Vec::new(), Vec::new());
        for gate in gates {
            let state = self.states.ranks[gate.state];
            if search.reach(state, gate.cost.weight) {
                marks[state] = trails.len() as u32;
                trails.push((gate.cost, state));
            }
        }
        while let Some((state, weight)) = search.settle() {
            // A state that is reached better from above is on no best climb.
            if down.of(state).iter().any(|edge| search.weight(edge.other).saturating_add(edge.cost.weight) < weight) {
                continue;
            }
            settled.push((state, weight));
            let so_far = trails[marks[state] as usize].0;
            for edge in up.of(state) {
                if search.reach(edge.other, weight.saturating_add(edge.cost.weight)) {
                    let [first, second] = heading.ends(so_far, edge.cost);
                    marks[edge.other] = trails.len() as u32;
                    trails.push((self.join(first, state, second), state));
                }
            }
        }
        settled.sort_unstable();
        settled.shrink_to_fit();
        let trails = settled.iter().map(|&(state, _)| trails[marks[state] as usize]).collect();
        lock(&self.idle).push(Scratch { search, marks });
        Climb { weights: settled, trails }
    }

    pub fn spread<'a>(&'a self, climb: &'a Climb, heading: Heading) -> Spread<'a> {
        let mut scratch = self.scratch();
        for (&(state, weight), at) in climb.weights.iter().zip(0..) {
            scratch.search.reach(state, weight);
            scratch.marks[state] = at;
        }
        Spread { hierarchy: self, climb, heading, scratch: Some(scratch) }
    }

    /// The gate that a climb to `summit` starts at, and the lanes between the two in driving order.
    pub fn retrace(
        &self,
        climb: &Climb,
        gates: &[Gate],
        heading: Heading,
        summit: State,
    ) -> Option<(Gate, Vec<LaneId>)> {
        let (mut state, mut edges) = (summit, Vec::new());
        let gate = loop {
            let (cost, below) = climb.trails[climb.weights.binary_search_by_key(&state, |entry| entry.0).ok()?];
            if below == state {
                break *gates.iter().find(|gate| self.states.ranks[gate.state] == state && gate.cost == cost)?;
            }
            edges.push((heading.ends(below, state), self.edge(below, state, heading)?.origin));
            state = below;
        };
        if heading == Heading::Towards {
            edges.reverse();
        }
        let mut lanes = Vec::new();
        while let Some(([from, to], origin)) = edges.pop() {
            match origin.middle() {
                Ok(middle) => {
                    let [first, second] = self.halves([from, to], middle)?;
                    edges.extend([([middle, to], second.origin), ([from, middle], first.origin)]);
                }
                Err(lane) => lanes.push(LaneId::new(lane)),
            }
        }
        Some((gate, lanes))
    }
}

impl Heading {
    /// What is nearer to the place and what is further from it, in driving order.
    fn ends<T>(self, near: T, far: T) -> [T; 2] {
        if self == Self::Away { [near, far] } else { [far, near] }
    }
}

impl Spread<'_> {
    /// The cost and the summit of the best drive that is made of the spread climb and `other`.
    pub fn meet(&self, other: &Climb) -> Option<(Cost, State)> {
        let Scratch { search, marks } = self.scratch.as_ref()?;
        let meetings = (other.weights.iter().zip(0_u64..))
            .map(|(&(state, weight), at)| u64::from(search.weight(state).saturating_add(weight)) << 32 | at);
        let at = meetings.min().filter(|best| best >> 32 < NEVER.into())? as u32 as usize;
        let summit = other.weights[at].0;
        let [first, second] = self.heading.ends(self.climb.trails[marks[summit] as usize].0, other.trails[at].0);
        Some((self.hierarchy.join(first, summit, second), summit))
    }
}

impl Drop for Spread<'_> {
    fn drop(&mut self) {
        lock(&self.hierarchy.idle).extend(self.scratch.take());
    }
}
