//! The roads as a graph in which every path is a legal drive.
//!
//! Most states of the graph are junctions. Near a turn restriction, a state also remembers how the car came.

use std::ops::Range;

use super::{Atlas, Road, atlas::Node, cost::Cost, turns::Turns};
use crate::{index::index_type, travel::Point};

index_type! {
    /// A junction, or a junction with the way that a car came to it. The junctions come first.
    State
}

index_type! {
    /// A position in [`Network::lanes`].
    LaneId
}

/// What turning round costs next to a restriction, where it would otherwise be a free way around it.
const U_TURN: Cost = Cost::waiting(60);

/// The stretch of a road between two junctions.
pub(super) struct Link {
    pub road: u32,
    /// Positions in the road's nodes.
    pub nodes: Range<u32>,
    pub km: f64,
    /// Along the nodes and against them.
    pub lanes: [Option<LaneId>; 2],
}

/// A link in one direction.
#[derive(Clone, Copy)]
pub(super) struct Lane {
    pub link: u32,
    pub is_backwards: bool,
    pub from: State,
    pub to: State,
    pub kmh: f32,
    pub cost: Cost,
}

/// An edge of the graph: driving one lane.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub lane: LaneId,
    pub from: State,
    pub to: State,
    /// The lane's cost, and that of the turn into it.
    pub cost: Cost,
}

#[derive(Default)]
pub(super) struct Network {
    pub links: Vec<Link>,
    pub lanes: Vec<Lane>,
    /// In the order of their lanes. A lane's first step is the one from its plain junction.
    pub steps: Vec<Step>,
    pub states: usize,
    /// The lanes that leave each junction.
    pub exits: Vec<Vec<LaneId>>,
    /// Each state that remembers, after its junction, in order.
    remembering: Vec<(State, State)>,
}

impl Network {
    pub fn new(atlas: &Atlas) -> Self {
        let mut network = Self::default();
        network.cut_into_links(atlas);
        let turns = Turns::new(atlas, &network);
        let junctions = network.exits.len();
        network.states = junctions + turns.memories.len();
        let histories = State::all(junctions).map(|junction| (junction, &[][..]));
        let memories = turns.memories.iter().map(|lanes| (network.lanes[lanes[lanes.len() - 1]].to, lanes.as_slice()));
        let mut steps = Vec::with_capacity(network.lanes.len());
        for (from, (junction, history)) in State::all(network.states).zip(histories.chain(memories)) {
            network.remembering.extend((from != junction).then_some((junction, from)));
            for &lane in &network.exits[junction] {
                let Lane { link, to, cost, .. } = network.lanes[lane];
                if turns.allows(history, lane) {
                    let to = turns.memory_after(history, lane).map_or(to, |memory| State::new(junctions + memory));
                    let turns_round =
                        history.last().is_some_and(|&last| last != lane && network.lanes[last].link == link);
                    steps.push(Step { lane, from, to, cost: if turns_round { cost + U_TURN } else { cost } });
                }
            }
        }
        steps.sort_by_key(|step| step.lane);
        network.steps = steps;
        network.remembering.sort_unstable();
        network
    }

    fn cut_into_links(&mut self, atlas: &Atlas) {
        let survey = &atlas.survey;
        let open = || survey.roads.iter().zip(0..).filter(|(road, _)| road.speeds.iter().any(Option::is_some));
        let mut uses = vec![0_u8; survey.points.len()];
        for node in open().flat_map(|(road, _)| &road.nodes) {
            uses[*node] = uses[*node].saturating_add(1);
        }
        let mut is_barrier = vec![false; survey.points.len()];
        survey.barriers.iter().for_each(|&node| is_barrier[node] = true);
        let mut junctions: Vec<Option<State>> = vec![None; survey.points.len()];
        for (road, at) in open() {
            let last = road.nodes.len() - 1;
            let mut start = 0;
            for end in (1..=last).filter(|&end| end == last || uses[road.nodes[end]] > 1 || is_barrier[road.nodes[end]])
            {
                // Each side of a barrier is a dead end of its own.
                let ends = [start, end].map(|end| road.nodes[end]).map(|node: Node| {
                    *junctions[node].filter(|_| !is_barrier[node]).get_or_insert_with(|| {
                        self.exits.push(Vec::new());
                        *junctions[node].insert(State::new(self.exits.len() - 1))
                    })
                });
                let points =
                    road.nodes[start..=end].windows(2).map(|pair| (survey.points[pair[0]], survey.points[pair[1]]));
                let km = points.map(|(a, b)| a.ground_km_to(b)).sum();
                self.add(Link { road: at, nodes: start as u32..end as u32 + 1, km, lanes: [None; 2] }, road, ends);
                start = end;
            }
        }
    }

    fn add(&mut self, mut link: Link, road: &Road, ends: [State; 2]) {
        for direction in 0..2 {
            let Some(kmh) = road.speeds[direction] else { continue };
            let (id, from, to) = (LaneId::new(self.lanes.len()), ends[direction], ends[1 - direction]);
            let cost = Cost::driving(link.km, kmh);
            self.lanes.push(Lane { link: self.links.len() as u32, is_backwards: direction == 1, from, to, kmh, cost });
            self.exits[from].push(id);
            link.lanes[direction] = Some(id);
        }
        self.links.push(link);
    }

    pub fn steps_along(&self, lane: LaneId) -> &[Step] {
        let first = self.steps.partition_point(|step| step.lane < lane);
        &self.steps[first..self.steps.partition_point(|step| step.lane <= lane)]
    }

    pub fn states_at(&self, junction: State) -> impl Iterator<Item = State> {
        let later = &self.remembering[self.remembering.partition_point(|&(at, _)| at < junction)..];
        later.iter().take_while(move |(at, _)| *at == junction).map(|&(_, state)| state).chain([junction])
    }

    pub fn link_of(&self, lane: LaneId) -> &Link {
        &self.links[self.lanes[lane].link as usize]
    }
}

impl Link {
    pub fn road<'a>(&self, atlas: &'a Atlas) -> &'a Road {
        &atlas.survey.roads[self.road as usize]
    }

    pub fn nodes<'a>(&self, atlas: &'a Atlas) -> &'a [Node] {
        &self.road(atlas).nodes[self.nodes.start as usize..self.nodes.end as usize]
    }

    pub fn points(&self, atlas: &Atlas) -> Vec<Point> {
        self.nodes(atlas).iter().map(|&node| atlas.survey.points[node]).collect()
    }
}
