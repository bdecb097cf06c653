//! A map as it was read or made, from which both the drawing and the car network are built.

use std::{collections::HashMap, ops::Range};

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;

use super::{
    cost::Side,
    features::{Feature, Locality, Road},
    profile::{CarProfile, Obstacle},
    spatial::hilbert,
};
use crate::{
    index::index_type,
    travel::{Bounds, Point},
};

index_type! {
    /// A position in [`RawMap::points`].
    #[derive(Pod, Zeroable)]
    #[repr(transparent)]
    Node
}

/// The id of an OpenStreetMap way. A way that leaves the extract and comes back is several roads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct WayId(pub i64);

/// A road with all that is known of it.
#[derive(Clone)]
pub(super) struct RawRoad {
    pub road: Road,
    pub way: WayId,
    pub car: CarProfile,
}

/// A turn that is forbidden or, with `is_only`, the only one allowed.
#[derive(Clone, Debug)]
pub(super) struct Restriction {
    pub from: WayId,
    pub via: Via,
    pub to: WayId,
    pub is_only: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Via {
    Node(Node),
    Ways(Vec<WayId>),
}

#[derive(Default)]
pub(super) struct RawMap {
    pub bounds: Bounds,
    /// Whether this is the built-in town rather than OpenStreetMap's data.
    pub is_made_up: bool,
    pub points: Vec<Point>,
    /// The nodes of one road after another.
    pub nodes: Vec<Node>,
    pub names: Vec<String>,
    pub roads: Vec<RawRoad>,
    pub features: Vec<Feature>,
    pub localities: Vec<Locality>,
    pub obstacles: HashMap<Node, Obstacle>,
    pub restrictions: Vec<Restriction>,
}

impl RawMap {
    /// Adds the nodes of a road, and returns where they are.
    pub fn add_nodes(&mut self, nodes: &[Node]) -> Range<u32> {
        self.nodes.extend(nodes);
        (self.nodes.len() - nodes.len()) as u32..self.nodes.len() as u32
    }

    pub fn nodes_of(&self, road: &Road) -> &[Node] {
        &self.nodes[road.nodes.start as usize..road.nodes.end as usize]
    }

    pub fn road_bounds(&self) -> Bounds {
        Bounds::around(self.nodes.iter().map(|&node| self.points[node])).unwrap_or_default()
    }

    /// Puts the roads in the order of their classes and then of their places, and returns the nodes in that of theirs.
    pub fn sort_by_place(&mut self) -> Vec<Node> {
        let bounds = self.road_bounds();
        let along: Vec<u32> = self.points.par_iter().map(|&point| hilbert(point, bounds)).collect();
        let nodes = &self.nodes;
        self.roads.par_sort_by_cached_key(|RawRoad { road, .. }| (road.class, along[nodes[road.nodes.start as usize]]));
        let mut order: Vec<Node> = Node::all(self.points.len()).collect();
        order.par_sort_unstable_by_key(|&node| (along[node], node));
        order
    }

    /// The side that cars keep to, told from which way roundabouts go round. `None` for the made-up town, whose speeds
    /// are averages that allow for its turns.
    pub fn driving_side(&self) -> Option<Side> {
        let rings = self.roads.iter().filter(|road| road.car.is_roundabout && road.car.kmh[1] == 0.0);
        let bends = rings.flat_map(|ring| self.nodes_of(&ring.road).windows(3)).map(|nodes| {
            let [a, b, c] = [0, 1, 2].map(|at| self.points[nodes[at]]);
            (b - a).cross(c - b).signum()
        });
        (!self.is_made_up).then_some(if bends.sum::<f64>() < 0.0 { Side::Left } else { Side::Right })
    }
}
