//! Puts places on the nearest road of the connected network.

use rstar::{
    RTree,
    primitives::{GeomWithData, Line},
};

use super::{
    Atlas, Class,
    cost::Cost,
    network::{LaneId, Network, State},
};
use crate::travel::{Point, table::Stray};

/// The speed between a place and its road.
const DRIVEWAY_KMH: f32 = 15.0;
/// A place that is this near a junction is at it, and may leave by any of its roads.
const AT_JUNCTION_KM: f64 = 0.001;
/// A place beyond the map's edge still counts as on a road that is this near.
const EDGE_KM: f64 = 0.1;

/// A straight piece of road, with its link and its position in that link.
type Piece = GeomWithData<Line<[f64; 2]>, (u32, u32)>;

/// Every piece of road where a car can stop.
pub(super) struct Kerbs(RTree<Piece>);

/// Where a place meets the road.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kerb {
    pub at: Point,
    pub link: u32,
    /// Which straight piece of the link it is on.
    pub piece: usize,
    /// From the link's first node.
    along_km: f64,
    /// Between the place and the road, one way.
    pub driveway: Cost,
    junction: Option<State>,
}

/// A way between a kerb and the graph.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gate {
    pub state: State,
    pub cost: Cost,
    /// The lane that is driven in part, unless the kerb is at a junction.
    pub lane: Option<LaneId>,
}

impl Kerbs {
    /// `None` if there is no road to drive on.
    pub fn new(atlas: &Atlas, network: &Network) -> Option<Self> {
        let is_connected = largest_component(network);
        let mut links: Vec<u32> = (network.steps.iter())
            .filter(|step| is_connected[step.from] && is_connected[step.to])
            .map(|step| network.lanes[step.lane].link)
            .collect();
        links.dedup();
        let can_stop = |link: &u32| {
            let road = network.links[*link as usize].road(atlas);
            road.class != Class::Motorway && !road.is_tunnel
        };
        if links.iter().any(can_stop) {
            links.retain(can_stop);
        }
        let mut pieces = Vec::new();
        for link in links {
            let points = network.links[link as usize].points(atlas);
            let straights = points.windows(2).zip(0..).filter(|(pair, _)| pair[0] != pair[1]);
            pieces.extend(
                straights.map(|(pair, at)| GeomWithData::new(Line::new(pair[0].into(), pair[1].into()), (link, at))),
            );
        }
        (!pieces.is_empty()).then(|| Self(RTree::bulk_load(pieces)))
    }

    pub fn snap(&self, atlas: &Atlas, network: &Network, place: Point) -> Result<Kerb, Stray> {
        let (link, piece) = self.0.nearest_neighbor(place.into()).ok_or(Stray::OffTheMap)?.data;
        let (stretch, piece) = (&network.links[link as usize], piece as usize);
        let points = stretch.points(atlas);
        let (a, b) = (points[piece], points[piece + 1]);
        let at = a.towards(b, place.share_along(a, b));
        let km = place.ground_km_to(at);
        if km > EDGE_KM && !atlas.bounds.contains(place) {
            return Err(Stray::OffTheMap);
        } else if km > Stray::BEYOND_KM {
            return Err(Stray::FarFromRoads { km });
        }
        let before: f64 = points[..=piece].windows(2).map(|pair| pair[0].ground_km_to(pair[1])).sum();
        let along_km = (before + a.ground_km_to(at)).min(stretch.km);
        let mut kerb = Kerb { at, link, piece, along_km, driveway: Cost::driving(km, DRIVEWAY_KMH), junction: None };
        let junction = kerb.lanes(network).find_map(|(lane, behind, ahead)| {
            let lane = network.lanes[lane];
            (behind < AT_JUNCTION_KM).then_some(lane.from).or((ahead < AT_JUNCTION_KM).then_some(lane.to))
        });
        kerb.junction = junction;
        Ok(kerb)
    }
}

impl Kerb {
    /// The lanes that pass here, each with its kilometres up to here and from here on.
    fn lanes<'a>(&self, network: &'a Network) -> impl Iterator<Item = (LaneId, f64, f64)> + use<'a> {
        let link = &network.links[self.link as usize];
        let (near, far) = (self.along_km, link.km - self.along_km);
        link.lanes
            .into_iter()
            .zip([(near, far), (far, near)])
            .filter_map(|(lane, (behind, ahead))| Some((lane?, behind, ahead)))
    }

    pub fn departures(&self, network: &Network) -> Vec<Gate> {
        if let Some(state) = self.junction {
            return vec![Gate { state, cost: self.driveway, lane: None }];
        }
        let gate = |(lane, _, ahead)| Gate {
            state: network.steps_along(lane)[0].to,
            cost: self.driveway + Cost::driving(ahead, network.lanes[lane].kmh),
            lane: Some(lane),
        };
        self.lanes(network).map(gate).collect()
    }

    pub fn arrivals(&self, network: &Network) -> Vec<Gate> {
        if let Some(junction) = self.junction {
            return network.states_at(junction).map(|state| Gate { state, cost: self.driveway, lane: None }).collect();
        }
        let gates = self.lanes(network).flat_map(|(id, behind, _)| {
            let lane = network.lanes[id];
            let part = self.driveway + Cost::driving(behind, lane.kmh);
            let steps = network.steps_along(id).iter();
            steps.map(move |step| Gate { state: step.from, cost: step.cost - lane.cost + part, lane: Some(id) })
        });
        gates.collect()
    }

    /// The drive to another kerb of the same link that passes no junction, if there is one.
    pub fn directly_to(&self, other: &Self, network: &Network) -> Cost {
        if self.link != other.link {
            return Cost::NEVER;
        }
        let lanes = self.lanes(network).zip(other.lanes(network)).filter(|(here, there)| here.1 <= there.1);
        let along = lanes.map(|(here, there)| Cost::driving(there.1 - here.1, network.lanes[here.0].kmh)).min();
        self.driveway + along.unwrap_or(Cost::NEVER) + other.driveway
    }
}

/// Which states belong to the set, with the most road, in which each can be reached from every other (Kosaraju).
fn largest_component(network: &Network) -> Vec<bool> {
    let (mut onward, mut back) = (vec![Vec::new(); network.states], vec![Vec::new(); network.states]);
    for step in &network.steps {
        onward[step.from].push(step.to);
        back[step.to].push(step.from);
    }
    let (mut finished, mut is_seen) = (Vec::with_capacity(network.states), vec![false; network.states]);
    let mut stack = Vec::new();
    for root in State::all(network.states) {
        stack.extend((!std::mem::replace(&mut is_seen[root], true)).then_some(root));
        while let Some(&state) = stack.last() {
            match onward[state].pop() {
                Some(next) => stack.extend((!std::mem::replace(&mut is_seen[next], true)).then_some(next)),
                None => finished.extend(stack.pop()),
            }
        }
    }
    let mut roots: Vec<Option<State>> = vec![None; network.states];
    for &root in finished.iter().rev() {
        stack.push(root);
        while let Some(state) = stack.pop() {
            if roots[state].is_none() {
                roots[state] = Some(root);
                stack.append(&mut back[state]);
            }
        }
    }
    let mut km = vec![0.0; network.states];
    for step in network.steps.iter().filter(|step| roots[step.from] == roots[step.to]) {
        km[roots[step.from].unwrap_or(step.from)] += network.link_of(step.lane).km;
    }
    let largest = State::all(network.states).max_by(|&a, &b| f64::total_cmp(&km[a], &km[b]));
    roots.into_iter().map(|root| root == largest).collect()
}
