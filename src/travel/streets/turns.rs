//! Turn restrictions, as sequences of arcs that no drive may contain.

use std::{
    cmp::Reverse,
    collections::{BTreeSet, BinaryHeap, HashMap, HashSet},
};

use super::{
    adjacency::AdjacencyLists,
    cost::U_TURN_SECONDS,
    ids::{ArcId, State},
    network::{Network, Step},
    raw_map::{Node, RawMap, Restriction, Via, WayId},
};

/// A restriction through more arcs than this is a mapping mistake.
const MOST_ARCS: usize = 40;
/// Turning round is weighed this far beyond a restriction. Further on, the drive there and back weighs as much.
const NEAR_METRES: u32 = 80;
/// The penalty for turning round where there is neither a crossing nor a dead end, which leaves it a last resort.
const MID_ROAD_SECONDS: u32 = 600;

/// The raw map's graph, with extra states that keep every path within its turn restrictions.
/// `by_place` lists its nodes in the order of their places.
pub(super) fn restricted_network(raw_map: &RawMap, by_place: &[Node]) -> Network {
    let (mut network, roads) = Network::unrestricted(raw_map, by_place);
    let exits = AdjacencyLists::grouped(network.junctions, network.arcs().map(|arc| (network.start(arc), arc)));
    let turns = Turns::new(raw_map, &roads, &network, &exits);
    network.remembered = turns.memories.iter().map(|arcs| network.end(arcs[arcs.len() - 1])).collect();

    let histories = State::all(network.junctions).map(|junction| (junction, &[][..]));
    let memories = network.remembered.iter().copied().zip(turns.memories.iter().map(Vec::as_slice));
    let (mut special, crossings) = (Vec::new(), network.crossings());
    for (from, (junction, history)) in State::all(network.states()).zip(histories.chain(memories)) {
        network.remembering.extend((from != junction).then_some((junction, from)));
        for &arc in exits.of(junction).iter().filter(|&&arc| turns.allows(history, arc)) {
            let memory = turns.memory_after(history, arc).map(|memory| State::new(network.junctions + memory));
            if from != junction || memory.is_some() {
                let turns_round = history.last().is_some_and(|&last| last != arc && last.link() == arc.link());
                let is_mid_road = !crossings[junction] && exits.of(junction).len() > 1;
                let penalty = u32::from(turns_round) * if is_mid_road { MID_ROAD_SECONDS } else { U_TURN_SECONDS };
                special.push(Step { arc, from, to: memory.unwrap_or(network.end(arc)), penalty });
            }
        }
    }
    special.sort_by_key(|step| step.arc);
    network.special = special;
    network.remembering.sort_unstable();
    network
}

struct Turns {
    forbidden: HashSet<Vec<ArcId>>,
    /// The sequences of last arcs that make a difference to what a car may do next, in order.
    memories: Vec<Vec<ArcId>>,
    /// For each arc, whether a memory ends with it.
    ends_memory: Vec<bool>,
}

impl Turns {
    /// `roads` has the position of each link's road, and `exits` the arcs that leave each junction.
    fn new(raw_map: &RawMap, roads: &[u32], network: &Network, exits: &AdjacencyLists<ArcId>) -> Self {
        let restrictions = &raw_map.restrictions;
        let roads = Arcs { raw_map, roads, network, exits };
        let mut arcs_of: HashMap<WayId, Vec<ArcId>> = restrictions.iter().map(|rule| (rule.from, Vec::new())).collect();
        for arc in network.arcs() {
            arcs_of.entry(roads.way(arc)).and_modify(|arcs| arcs.push(arc));
        }
        let mut forbidden = HashSet::new();
        for rule in restrictions {
            for &first in &arcs_of[&rule.from] {
                let Some(approach) = roads.approach(rule, first) else { continue };
                let named: Vec<_> = roads.named_exits(rule, &approach).collect();
                // An "only" turn into a road that is closed or outside the extract would leave no way on.
                if !named.is_empty() {
                    let banned = roads.exits(&approach).filter(|exit| named.contains(exit) != rule.is_only);
                    forbidden.extend(banned.map(|exit| [approach.as_slice(), &[exit]].concat()));
                }
            }
        }
        let (mut memories, mut onward, mut seen) = (BTreeSet::new(), BinaryHeap::new(), HashSet::new());
        for sequence in &forbidden {
            memories.extend((1..sequence.len()).map(|length| sequence[..length].to_vec()));
            onward.extend(roads.exits(&sequence[..sequence.len() - 1]).map(|exit| (Reverse(0), exit)));
        }
        // Remembering the arcs that may be taken instead lets turning round at their end be weighed.
        let crossings = network.crossings();
        while let Some((Reverse(metres), arc)) = onward.pop() {
            if seen.insert(arc) {
                let ahead: Vec<_> = roads.exits(&[arc]).filter(|&exit| !turns_round(&[arc], exit)).collect();
                let metres = metres + (network.links[arc.link()].km * 1000.0) as u32;
                let is_mid_road = !crossings[network.end(arc)] && !ahead.is_empty();
                onward.extend(
                    ahead
                        .into_iter()
                        .filter(|_| is_mid_road || metres < NEAR_METRES)
                        .map(|exit| (Reverse(metres), exit)),
                );
                memories.insert(vec![arc]);
            }
        }
        let mut ends_memory = vec![false; 2 * network.links.len()];
        memories.iter().filter_map(|memory| memory.last()).for_each(|&arc| ends_memory[arc] = true);
        Self { forbidden, memories: memories.into_iter().collect(), ends_memory }
    }

    fn allows(&self, history: &[ArcId], next: ArcId) -> bool {
        (0..history.len()).all(|start| !self.forbidden.contains(&[&history[start..], &[next]].concat()))
    }

    /// The longest memory that the drive ends in once it has taken `next`.
    fn memory_after(&self, history: &[ArcId], next: ArcId) -> Option<usize> {
        (0..=history.len()).filter(|_| self.ends_memory[next]).find_map(|start| {
            let ending = || history[start..].iter().chain([&next]);
            self.memories.binary_search_by(|memory| memory.iter().cmp(ending())).ok()
        })
    }
}

fn turns_round(drive: &[ArcId], next: ArcId) -> bool {
    drive.last().is_some_and(|last| last.link() == next.link())
}

struct Arcs<'a> {
    raw_map: &'a RawMap,
    roads: &'a [u32],
    network: &'a Network,
    exits: &'a AdjacencyLists<ArcId>,
}

impl Arcs<'_> {
    fn way(&self, arc: ArcId) -> WayId {
        self.raw_map.roads[self.roads[arc.link()] as usize].way
    }

    fn exits(&self, drive: &[ArcId]) -> impl Iterator<Item = ArcId> {
        drive.last().into_iter().flat_map(|&last| self.exits.of(self.network.end(last))).copied()
    }

    /// The arcs from `first` up to the turn that `rule` is about, if `first` leads there.
    fn approach(&self, rule: &Restriction, first: ArcId) -> Option<Vec<ArcId>> {
        let mut drive = vec![first];
        match &rule.via {
            Via::Node(node) => {
                let nodes = self.network.links[first.link()].nodes();
                let end = [nodes.end - 1, nodes.start][first.direction()];
                (self.raw_map.nodes[end as usize] == *node).then_some(drive)
            }
            Via::Ways(ways) => {
                while drive.len() == 1 || self.named_exits(rule, &drive).next().is_none() {
                    let is_onward = |&arc: &ArcId| ways.contains(&self.way(arc)) && !turns_round(&drive, arc);
                    let next = self.exits(&drive).find(is_onward).filter(|_| drive.len() < MOST_ARCS)?;
                    drive.push(next);
                }
                Some(drive)
            }
        }
    }

    fn named_exits(&self, rule: &Restriction, approach: &[ArcId]) -> impl Iterator<Item = ArcId> {
        // From a way to the same way is a U-turn, even where the way also runs on past the junction.
        let is_u_turn = rule.from == rule.to && !rule.is_only && matches!(rule.via, Via::Node(_));
        self.exits(approach)
            .filter(move |&exit| self.way(exit) == rule.to && (!is_u_turn || turns_round(approach, exit)))
    }
}
