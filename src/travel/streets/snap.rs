//! Puts places on the nearest road of the connected network.

use serde::{Deserialize, Serialize};

use super::{
    Basemap,
    adjacency::AdjacencyLists,
    cost::Cost,
    ids::{ArcId, State},
    network::{Network, Step},
    spatial::RunIndex,
};
use crate::travel::{Point, cache::flat, table::SnapIssue};

/// The speed between a place and its road.
const DRIVEWAY_KMH: f32 = 15.0;
/// A place that is this near a junction is at it, and may leave by any of its roads.
const AT_JUNCTION_KM: f64 = 0.001;
/// A place beyond the map's edge still counts as on a road that is this near.
const EDGE_KM: f64 = 0.1;
/// A place belongs to a road that is cut off if it is this much nearer to that than to any connected one.
const CUT_OFF_KM: f64 = 0.15;

/// Every link where a car can stop.
#[derive(Serialize, Deserialize)]
pub(super) struct SnapIndex {
    connected: Links,
    /// Those that cannot be reached from the rest of the network and left again.
    cut_off: Links,
}

#[derive(Serialize, Deserialize)]
struct Links {
    #[serde(with = "flat")]
    links: Vec<u32>,
    index: RunIndex,
}

/// Where a place meets the road.
#[derive(Clone, Copy, Debug)]
pub(super) struct SnappedPoint {
    pub at: Point,
    pub link: usize,
    /// Which straight piece of the link it is on.
    pub piece: usize,
    /// From the link's first node.
    along_km: f64,
    /// Between the place and the road, one way.
    pub driveway: Cost,
    junction: Option<State>,
    /// Set if the place's own road is another one, which no car can get to.
    pub doubt: Option<SnapIssue>,
}

/// A drive between a snapped point and a state of the graph.
#[derive(Clone, Copy, Debug)]
pub(super) struct AccessEdge {
    pub state: State,
    pub cost: Cost,
    /// The arc that is driven in part, unless the snapped point is at a junction.
    pub arc: Option<ArcId>,
}

impl Links {
    /// The link and the piece of it that are nearest to `place`, and the nearest point.
    fn nearest(&self, basemap: &Basemap, network: &Network, place: Point) -> Option<(usize, usize, Point)> {
        let nearest = self.index.nearest(place, |at| {
            let link = self.links[at] as usize;
            let points = basemap.points_at(network.links[link].nodes());
            let feet = points.clone().zip(points.skip(1)).map(|(a, b)| a.towards(b, place.share_along(a, b)));
            let pieces = feet.enumerate().map(|(piece, foot)| ((foot - place).length(), (link, piece, foot)));
            pieces.min_by(|a, b| a.0.total_cmp(&b.0))
        });
        nearest.map(|(_, found)| found)
    }
}

impl SnapIndex {
    pub fn new(basemap: &Basemap, network: &Network, steps: &[Step]) -> Self {
        let (in_largest, mut is_connected) = (largest_component(network, steps), vec![false; network.links.len()]);
        for step in steps.iter().filter(|step| in_largest[step.from] && in_largest[step.to]) {
            is_connected[step.arc.link()] = true;
        }
        let has_stops =
            network.links.iter().zip(&is_connected).any(|(link, &is_connected)| is_connected && link.can_stop > 0);
        let [connected, cut_off] = [true, false].map(|wanted| {
            let is_wanted =
                |&link: &usize| is_connected[link] == wanted && (network.links[link].can_stop > 0 || !has_stops);
            let links: Vec<u32> = (0..network.links.len()).filter(is_wanted).map(|link| link as u32).collect();
            let index =
                RunIndex::new(0..links.len(), |at| basemap.points_at(network.links[links[at] as usize].nodes()));
            Links { links, index }
        });
        Self { connected, cut_off }
    }

    pub fn is_empty(&self) -> bool {
        self.connected.links.is_empty()
    }

    pub fn snap(&self, basemap: &Basemap, network: &Network, place: Point) -> Result<SnappedPoint, SnapIssue> {
        let (link, piece, at) = self.connected.nearest(basemap, network, place).ok_or(SnapIssue::OffTheMap)?;
        let km = place.ground_km_to(at);
        if km > EDGE_KM && !basemap.bounds.contains(place) {
            return Err(SnapIssue::OffTheMap);
        }
        let own = (km > CUT_OFF_KM).then(|| self.cut_off.nearest(basemap, network, place)).flatten();
        let is_cut_off = own.is_some_and(|(.., own)| place.ground_km_to(own) + CUT_OFF_KM < km);
        if km > SnapIssue::BEYOND_KM {
            return Err(SnapIssue::FarFromRoads { km });
        }
        let points = network.links[link].points(basemap);
        let before: f64 = points[..=piece].windows(2).map(|pair| pair[0].ground_km_to(pair[1])).sum();
        let along_km = (before + points[piece].ground_km_to(at)).min(network.links[link].km.into());
        let (driveway, doubt) = (Cost::driving(km, DRIVEWAY_KMH, 1.0), is_cut_off.then_some(SnapIssue::CutOff { km }));
        let mut snapped = SnappedPoint { at, link, piece, along_km, driveway, junction: None, doubt };
        let junction = snapped.arcs(network).find_map(|(arc, behind, ahead)| {
            (behind < AT_JUNCTION_KM).then(|| network.start(arc)).or((ahead < AT_JUNCTION_KM).then(|| network.end(arc)))
        });
        snapped.junction = junction;
        Ok(snapped)
    }
}

impl SnappedPoint {
    /// The arcs that pass here, each with its kilometres up to here and from here on.
    fn arcs(&self, network: &Network) -> impl Iterator<Item = (ArcId, f64, f64)> + use<> {
        let km = [self.along_km, f64::from(network.links[self.link].km) - self.along_km];
        network.arcs_of(self.link).map(move |arc| (arc, km[arc.direction()], km[1 - arc.direction()]))
    }

    pub fn departures(&self, network: &Network) -> Vec<AccessEdge> {
        if let Some(state) = self.junction {
            return vec![AccessEdge { state, cost: self.driveway, arc: None }];
        }
        let access_edges = self.arcs(network).filter_map(|(arc, _, ahead)| {
            let cost = self.driveway.then(network.along(arc, ahead)).then(network.leaving(arc));
            Some(AccessEdge { state: network.steps_along(arc).next()?.to, cost, arc: Some(arc) })
        });
        access_edges.collect()
    }

    pub fn arrivals(&self, network: &Network) -> Vec<AccessEdge> {
        if let Some(junction) = self.junction {
            return network
                .states_at(junction)
                .map(|state| AccessEdge { state, cost: self.driveway, arc: None })
                .collect();
        }
        let access_edges = self.arcs(network).flat_map(|(arc, behind, _)| {
            let part = network.along(arc, behind).then(self.driveway);
            let access = move |step: Step| AccessEdge {
                state: step.from,
                cost: network.entering(step).then(part),
                arc: Some(arc),
            };
            network.steps_along(arc).map(access)
        });
        access_edges.collect()
    }

    /// The drive to another snapped point of the same link that passes no junction, if there is one.
    pub fn directly_to(&self, other: &Self, network: &Network) -> Cost {
        if self.link != other.link {
            return Cost::NEVER;
        }
        let arcs = self.arcs(network).zip(other.arcs(network)).filter(|(here, there)| here.1 <= there.1);
        let along = arcs.map(|(here, there)| network.along(here.0, there.1 - here.1)).fold(Cost::NEVER, Cost::or);
        self.driveway.then(along).then(other.driveway)
    }
}

/// Which states belong to the set, with the most road, in which each can be reached from every other (Kosaraju).
fn largest_component(network: &Network, steps: &[Step]) -> Vec<bool> {
    let states = network.states();
    let onward = AdjacencyLists::grouped(states, steps.iter().map(|step| (step.from, step.to)));
    let (mut finished, mut is_seen) = (Vec::with_capacity(states), vec![false; states]);
    let mut visit =
        |state: State| (!std::mem::replace(&mut is_seen[state], true)).then(|| (state, onward.of(state).iter()));
    let mut stack = Vec::new();
    for root in State::all(states) {
        stack.extend(visit(root));
        while let Some((_, rest)) = stack.last_mut() {
            match rest.next() {
                Some(&next) => stack.extend(visit(next)),
                None => finished.extend(stack.pop().map(|(state, _)| state)),
            }
        }
    }
    let back = AdjacencyLists::grouped(states, steps.iter().map(|step| (step.to, step.from)));
    let (mut roots, mut stack): (Vec<Option<State>>, _) = (vec![None; states], Vec::new());
    for &root in finished.iter().rev() {
        stack.push(root);
        while let Some(state) = stack.pop() {
            if roots[state].is_none() {
                roots[state] = Some(root);
                stack.extend(back.of(state));
            }
        }
    }
    let mut km = vec![0.0; states];
    for step in steps.iter().filter(|step| roots[step.from] == roots[step.to]) {
        km[roots[step.from].unwrap_or(step.from)] += f64::from(network.links[step.arc.link()].km);
    }
    let largest = State::all(states).max_by(|&a, &b| f64::total_cmp(&km[a], &km[b]));
    roots.into_iter().map(|root| root == largest).collect()
}
