//! The roads as a graph in which every path is a legal drive.
//!
//! Most states of the graph are junctions. Near a turn restriction, a state also remembers how the car came.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use super::{
    Atlas,
    cost::{Bearing, Cost},
    ids::{LaneId, State},
    profile::Obstacle,
    survey::{Node, Survey, Surveyed},
};
use crate::travel::{Point, cache::flat};

/// What keeps through traffic off roads and out of gates that are only for those with business there.
const TRESPASS_MINUTES: u8 = 50;
/// A road's bearing at a junction is taken over this length, since its first metres often bend to meet the others.
const SIGHT_KM: f64 = 0.015;

/// The stretch of a road between two junctions. Each pair is for along its nodes, then against them.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Link {
    /// Its first and last position among the nodes of all roads.
    nodes: [u32; 2],
    /// Where each lane begins.
    pub ends: [State; 2],
    pub km: f32,
    /// 0 where a car may not go.
    kmh: [f32; 2],
    reluctance: f32,
    /// Which way each lane sets off.
    bearings: [Bearing; 2],
    /// The seconds lost at each lane's end.
    delays: [u8; 2],
    /// The minutes of penalty for entering each lane, and for leaving it.
    entry_penalties: [u8; 2],
    exit_penalties: [u8; 2],
    pub can_stop: u16,
}

/// An edge of the graph: driving one lane.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Step {
    pub lane: LaneId,
    pub from: State,
    pub to: State,
    /// The seconds of penalty for turning round, which would otherwise be a free way around a restriction.
    pub penalty: u32,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Network {
    #[serde(with = "flat")]
    pub links: Vec<Link>,
    pub junctions: usize,
    /// The junction of each state that remembers.
    pub remembered: Vec<State>,
    /// Each state that remembers, after its junction, in order.
    pub remembering: Vec<(State, State)>,
    /// The steps from or to a state that remembers, in the order of their lanes and then of where they are from.
    pub special: Vec<Step>,
}

impl Network {
    /// The graph with no turn restricted, and the position of each link's road.
    /// `by_place` lists the survey's nodes in the order of their places.
    pub fn unrestricted(survey: &Survey, by_place: &[Node]) -> (Self, Vec<u32>) {
        let mut network = Self::default();
        let roads = network.cut_into_links(survey, by_place);
        network.keep_through_traffic_out(|link| &survey.roads[roads[link] as usize]);
        (network, roads)
    }

    /// Returns the position of each link's road.
    fn cut_into_links(&mut self, survey: &Survey, by_place: &[Node]) -> Vec<u32> {
        let open = || survey.roads.iter().zip(0..).filter(|(road, _)| road.traffic.kmh.iter().any(|&kmh| kmh > 0.0));
        let mut uses = vec![0_u8; survey.points.len()];
        for (road, _) in open() {
            let nodes = survey.nodes_of(&road.road);
            nodes
                .iter()
                .chain([&nodes[0], &nodes[nodes.len() - 1]])
                .for_each(|&node| uses[node] = uses[node].saturating_add(1));
        }
        let mut obstacles = vec![None; survey.points.len()];
        survey.obstacles.iter().for_each(|(&node, &obstacle)| obstacles[node] = Some(obstacle));

        // Each side of a barrier is a dead end of its own, so a barrier has a junction for each link that ends at it.
        let mut junctions: Vec<Option<State>> = vec![None; survey.points.len()];
        for &node in by_place.iter().filter(|&&node| uses[node] > u8::from(obstacles[node].is_none())) {
            junctions[node] = Some(State::new(self.junctions));
            self.junctions += if obstacles[node] == Some(Obstacle::Barrier) { 2 * usize::from(uses[node]) } else { 1 };
        }
        let mut roads = Vec::new();
        for (road, at) in open() {
            let mut start = road.road.nodes.start;
            for end in start + 1..road.road.nodes.end {
                let nodes = [start, end].map(|end| survey.nodes[end as usize]);
                if junctions[nodes[1]].is_none() {
                    continue;
                }
                let ends = nodes.map(|node| {
                    let junction = junctions[node].unwrap_or_default();
                    if obstacles[node] == Some(Obstacle::Barrier) {
                        junctions[node] = Some(State::new(junction.index() + 1));
                    }
                    junction
                });
                self.links.push(Link::new(survey, road, [start, end], ends, nodes.map(|node| obstacles[node])));
                roads.push(at);
                start = end;
            }
        }
        roads
    }

    /// Puts a penalty on each lane that leads from an open road into a restricted one.
    fn keep_through_traffic_out<'a>(&mut self, road_of: impl Fn(usize) -> &'a Surveyed) {
        let is_restricted = |lane: &LaneId| road_of(lane.link()).traffic.is_restricted[lane.direction()];
        let mut is_open = vec![false; self.junctions];
        self.lanes().filter(|lane| !is_restricted(lane)).for_each(|lane| is_open[self.end(lane)] = true);
        for lane in self.lanes().filter(|lane| is_restricted(lane) && is_open[self.start(*lane)]).collect::<Vec<_>>() {
            self.links[lane.link()].entry_penalties[lane.direction()] = TRESPASS_MINUTES;
        }
    }

    pub fn states(&self) -> usize {
        self.junctions + self.remembered.len()
    }

    pub fn junction_of(&self, state: State) -> State {
        state.index().checked_sub(self.junctions).map_or(state, |memory| self.remembered[memory])
    }

    pub fn states_at(&self, junction: State) -> impl Iterator<Item = State> {
        let later = &self.remembering[self.remembering.partition_point(|&(at, _)| at < junction)..];
        later.iter().take_while(move |(at, _)| *at == junction).map(|&(_, state)| state).chain([junction])
    }

    /// For each state, whether more than two roads meet there, so that a car has to turn rather than follow a bend.
    pub fn crossings(&self) -> Vec<bool> {
        let mut roads = vec![0_u8; self.junctions];
        self.links.iter().flat_map(|link| link.ends).for_each(|end| roads[end] = roads[end].saturating_add(1));
        State::all(self.states()).map(|state| roads[self.junction_of(state)] > 2).collect()
    }

    /// The lanes of a link that cars may use.
    pub fn lanes_of(&self, link: usize) -> impl Iterator<Item = LaneId> + Clone + use<> {
        let kmh = self.links[link].kmh;
        (0..2).filter(move |&direction| kmh[direction] > 0.0).map(move |direction| LaneId::new(2 * link + direction))
    }

    pub fn lanes(&self) -> impl Iterator<Item = LaneId> + Clone {
        (0..self.links.len()).flat_map(|link| self.lanes_of(link))
    }

    pub fn start(&self, lane: LaneId) -> State {
        self.links[lane.link()].ends[lane.direction()]
    }

    pub fn end(&self, lane: LaneId) -> State {
        self.links[lane.link()].ends[1 - lane.direction()]
    }

    /// The first is the one from the lane's plain junction.
    pub fn steps_along(&self, lane: LaneId) -> impl Iterator<Item = Step> {
        let later = &self.special[self.special.partition_point(|step| step.lane < lane)..];
        let plain = Step { lane, from: self.start(lane), to: self.end(lane), penalty: 0 };
        let is_special = later.first().is_some_and(|step| (step.lane, step.from) == (lane, plain.from));
        (!is_special)
            .then_some(plain)
            .into_iter()
            .chain(later.iter().copied().take_while(move |step| step.lane == lane))
    }

    pub fn steps(&self) -> Vec<Step> {
        self.lanes().flat_map(|lane| self.steps_along(lane)).collect()
    }

    pub fn cost(&self, step: Step) -> Cost {
        let link = &self.links[step.lane.link()];
        let bearings = [link.bearings[step.lane.direction()], link.bearings[1 - step.lane.direction()].reversed()];
        self.entering(step).then(self.along(step.lane, link.km.into())).then(self.leaving(step.lane)).facing(bearings)
    }

    /// The cost of taking a step, before any of its length is driven.
    pub fn entering(&self, step: Step) -> Cost {
        let (link, direction) = (&self.links[step.lane.link()], step.lane.direction());
        Cost::penalty(step.penalty + 60 * u32::from(link.entry_penalties[direction]))
            .facing([link.bearings[direction]; 2])
    }

    pub fn along(&self, lane: LaneId, km: f64) -> Cost {
        let link = &self.links[lane.link()];
        Cost::driving(km, link.kmh[lane.direction()], link.reluctance)
    }

    /// The cost of whatever stands at a lane's end.
    pub fn leaving(&self, lane: LaneId) -> Cost {
        let (link, direction) = (&self.links[lane.link()], lane.direction());
        let penalty = Cost::penalty(60 * u32::from(link.exit_penalties[direction]));
        penalty.then(Cost::waiting(link.delays[direction].into())).facing([link.bearings[1 - direction].reversed(); 2])
    }
}

impl Link {
    fn new(
        survey: &Survey,
        road: &Surveyed,
        nodes: [u32; 2],
        ends: [State; 2],
        obstacles: [Option<Obstacle>; 2],
    ) -> Self {
        let line = || (nodes[0]..=nodes[1]).map(|at| survey.points[survey.nodes[at as usize]]);
        let bearing = |line: &mut dyn Iterator<Item = Point>| {
            let start = line.next().unwrap_or_default();
            let mut seen = start;
            while let Some(next) = line.next().filter(|_| seen == start || start.ground_km_to(seen) < SIGHT_KM) {
                seen = next;
            }
            Bearing::between(start, seen)
        };
        let at_end = [0, 1].map(|direction| match obstacles[1 - direction] {
            Some(Obstacle::Delay { seconds, is_restricted }) => (seconds[direction], is_restricted),
            _ => (0, false),
        });
        Self {
            nodes,
            ends,
            km: line().zip(line().skip(1)).map(|(a, b)| a.ground_km_to(b)).sum::<f64>() as f32,
            kmh: road.traffic.kmh,
            reluctance: road.traffic.reluctance,
            bearings: [bearing(&mut line()), bearing(&mut line().rev())],
            delays: at_end.map(|(seconds, _)| seconds),
            entry_penalties: [0; 2],
            exit_penalties: at_end.map(|(_, is_restricted)| u8::from(is_restricted) * TRESPASS_MINUTES),
            can_stop: road.traffic.can_stop.into(),
        }
    }

    /// Positions among the nodes of all roads.
    pub fn nodes(&self) -> Range<u32> {
        self.nodes[0]..self.nodes[1] + 1
    }

    pub fn points(&self, atlas: &Atlas) -> Vec<Point> {
        atlas.points_at(self.nodes()).collect()
    }
}
