//! The roads as a graph in which every path is a legal drive.
//!
//! Most states of the graph are junctions. Near a turn restriction, a state also remembers how the car came.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use super::{
    Basemap,
    cost::{Bearing, Cost},
    ids::{ArcId, State},
    profile::Obstacle,
    raw_map::{Node, RawMap, RawRoad},
};
use crate::travel::{Point, cache::flat};

/// What keeps through traffic off roads and out of gates that are only for those with business there.
const RESTRICTED_MINUTES: u8 = 50;
/// A road's bearing at a junction is taken over this length, since its first metres often bend to meet the others.
const BEARING_KM: f64 = 0.015;

/// The stretch of a road between two junctions. Each pair is for along its nodes, then against them.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Link {
    /// Its first and last position among the nodes of all roads.
    nodes: [u32; 2],
    /// Where each arc begins.
    pub ends: [State; 2],
    pub km: f32,
    /// 0 where a car may not go.
    kmh: [f32; 2],
    reluctance: f32,
    /// Which way each arc sets off.
    bearings: [Bearing; 2],
    /// The seconds lost at each arc's end.
    delays: [u8; 2],
    /// The minutes of penalty for entering each arc, and for leaving it.
    entry_penalties: [u8; 2],
    exit_penalties: [u8; 2],
    pub can_stop: u16,
}

/// An edge of the graph: driving one arc.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Step {
    pub arc: ArcId,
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
    /// The steps from or to a state that remembers, in the order of their arcs and then of where they are from.
    pub special: Vec<Step>,
}

impl Network {
    /// The graph with no turn restricted, and the position of each link's road.
    /// `by_place` lists the raw map's nodes in the order of their places.
    pub fn unrestricted(raw_map: &RawMap, by_place: &[Node]) -> (Self, Vec<u32>) {
        let mut network = Self::default();
        let roads = network.cut_into_links(raw_map, by_place);
        network.keep_through_traffic_out(|link| &raw_map.roads[roads[link] as usize]);
        (network, roads)
    }

    /// Returns the position of each link's road.
    fn cut_into_links(&mut self, raw_map: &RawMap, by_place: &[Node]) -> Vec<u32> {
        let open = || raw_map.roads.iter().zip(0..).filter(|(road, _)| road.car.kmh.iter().any(|&kmh| kmh > 0.0));
        let mut uses = vec![0_u8; raw_map.points.len()];
        for (road, _) in open() {
            let nodes = raw_map.nodes_of(&road.road);
            nodes
                .iter()
                .chain([&nodes[0], &nodes[nodes.len() - 1]])
                .for_each(|&node| uses[node] = uses[node].saturating_add(1));
        }
        let mut obstacles = vec![None; raw_map.points.len()];
        raw_map.obstacles.iter().for_each(|(&node, &obstacle)| obstacles[node] = Some(obstacle));

        // Each side of a barrier is a dead end of its own, so a barrier has a junction for each link that ends at it.
        let mut junctions: Vec<Option<State>> = vec![None; raw_map.points.len()];
        for &node in by_place.iter().filter(|&&node| uses[node] > u8::from(obstacles[node].is_none())) {
            junctions[node] = Some(State::new(self.junctions));
            self.junctions += if obstacles[node] == Some(Obstacle::Barrier) { 2 * usize::from(uses[node]) } else { 1 };
        }
        let mut roads = Vec::new();
        for (road, at) in open() {
            let mut start = road.road.nodes.start;
            for end in start + 1..road.road.nodes.end {
                let nodes = [start, end].map(|end| raw_map.nodes[end as usize]);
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
                self.links.push(Link::new(raw_map, road, [start, end], ends, nodes.map(|node| obstacles[node])));
                roads.push(at);
                start = end;
            }
        }
        roads
    }

    /// Puts a penalty on each arc that leads from an open road into a restricted one.
    fn keep_through_traffic_out<'a>(&mut self, road_of: impl Fn(usize) -> &'a RawRoad) {
        let is_restricted = |arc: &ArcId| road_of(arc.link()).car.is_restricted[arc.direction()];
        let mut is_open = vec![false; self.junctions];
        self.arcs().filter(|arc| !is_restricted(arc)).for_each(|arc| is_open[self.end(arc)] = true);
        for arc in self.arcs().filter(|arc| is_restricted(arc) && is_open[self.start(*arc)]).collect::<Vec<_>>() {
            self.links[arc.link()].entry_penalties[arc.direction()] = RESTRICTED_MINUTES;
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

    /// The arcs of a link that cars may use.
    pub fn arcs_of(&self, link: usize) -> impl Iterator<Item = ArcId> + Clone + use<> {
        let kmh = self.links[link].kmh;
        (0..2).filter(move |&direction| kmh[direction] > 0.0).map(move |direction| ArcId::new(2 * link + direction))
    }

    pub fn arcs(&self) -> impl Iterator<Item = ArcId> + Clone {
        (0..self.links.len()).flat_map(|link| self.arcs_of(link))
    }

    pub fn start(&self, arc: ArcId) -> State {
        self.links[arc.link()].ends[arc.direction()]
    }

    pub fn end(&self, arc: ArcId) -> State {
        self.links[arc.link()].ends[1 - arc.direction()]
    }

    /// The first is the one from the arc's plain junction.
    pub fn steps_along(&self, arc: ArcId) -> impl Iterator<Item = Step> {
        let later = &self.special[self.special.partition_point(|step| step.arc < arc)..];
        let plain = Step { arc, from: self.start(arc), to: self.end(arc), penalty: 0 };
        let is_special = later.first().is_some_and(|step| (step.arc, step.from) == (arc, plain.from));
        (!is_special).then_some(plain).into_iter().chain(later.iter().copied().take_while(move |step| step.arc == arc))
    }

    pub fn steps(&self) -> Vec<Step> {
        self.arcs().flat_map(|arc| self.steps_along(arc)).collect()
    }

    pub fn cost(&self, step: Step) -> Cost {
        let link = &self.links[step.arc.link()];
        let bearings = [link.bearings[step.arc.direction()], link.bearings[1 - step.arc.direction()].reversed()];
        self.entering(step).then(self.along(step.arc, link.km.into())).then(self.leaving(step.arc)).facing(bearings)
    }

    /// The cost of taking a step, before any of its length is driven.
    pub fn entering(&self, step: Step) -> Cost {
        let (link, direction) = (&self.links[step.arc.link()], step.arc.direction());
        Cost::penalty(step.penalty + 60 * u32::from(link.entry_penalties[direction]))
            .facing([link.bearings[direction]; 2])
    }

    pub fn along(&self, arc: ArcId, km: f64) -> Cost {
        let link = &self.links[arc.link()];
        Cost::driving(km, link.kmh[arc.direction()], link.reluctance)
    }

    /// The cost of whatever stands at an arc's end.
    pub fn leaving(&self, arc: ArcId) -> Cost {
        let (link, direction) = (&self.links[arc.link()], arc.direction());
        let penalty = Cost::penalty(60 * u32::from(link.exit_penalties[direction]));
        penalty.then(Cost::waiting(link.delays[direction].into())).facing([link.bearings[1 - direction].reversed(); 2])
    }
}

impl Link {
    fn new(
        raw_map: &RawMap,
        road: &RawRoad,
        nodes: [u32; 2],
        ends: [State; 2],
        obstacles: [Option<Obstacle>; 2],
    ) -> Self {
        let line = || (nodes[0]..=nodes[1]).map(|at| raw_map.points[raw_map.nodes[at as usize]]);
        let bearing = |line: &mut dyn Iterator<Item = Point>| {
            let start = line.next().unwrap_or_default();
            let mut seen = start;
            while let Some(next) = line.next().filter(|_| seen == start || start.ground_km_to(seen) < BEARING_KM) {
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
            kmh: road.car.kmh,
            reluctance: road.car.reluctance,
            bearings: [bearing(&mut line()), bearing(&mut line().rev())],
            delays: at_end.map(|(seconds, _)| seconds),
            entry_penalties: [0; 2],
            exit_penalties: at_end.map(|(_, is_restricted)| u8::from(is_restricted) * RESTRICTED_MINUTES),
            can_stop: road.car.can_stop.into(),
        }
    }

    /// Positions among the nodes of all roads.
    pub fn nodes(&self) -> Range<u32> {
        self.nodes[0]..self.nodes[1] + 1
    }

    pub fn points(&self, basemap: &Basemap) -> Vec<Point> {
        basemap.points_at(self.nodes()).collect()
    }
}
