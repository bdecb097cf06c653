//! What is drawn of a street map, indexed by where it is.

use std::{collections::BTreeMap, fmt, ops::Range};

use rstar::{
    RTree,
    primitives::{GeomWithData, Rectangle},
};
use serde::{Deserialize, Serialize};

use super::{
    features::{Class, Feature, Ground, Locality, Road},
    raw_map::{Node, RawMap},
    rings,
    spatial::RunIndex,
};
use crate::travel::{Bounds, Point, cache::flat};

#[derive(Serialize, Deserialize)]
pub(crate) struct Basemap {
    pub bounds: Bounds,
    /// Whether this is the built-in town rather than OpenStreetMap's data.
    pub is_made_up: bool,
    #[serde(with = "flat")]
    points: Vec<Point>,
    #[serde(with = "flat")]
    nodes: Vec<Node>,
    names: Vec<String>,
    roads: Vec<Road>,
    /// One for each class, so that a wide view never visits the small roads.
    road_index: [RunIndex; 7],
    features: Vec<Feature>,
    feature_index: RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>,
    localities: Vec<Locality>,
}

impl Basemap {
    /// The raw map's roads must be sorted by place.
    pub(super) fn new(raw_map: RawMap) -> Self {
        let roads: Vec<Road> = raw_map.roads.iter().map(|raw| raw.road.clone()).filter(|road| !road.is_ferry).collect();
        let road_index = Class::ALL.map(|class| {
            let of_class =
                roads.partition_point(|road| road.class < class)..roads.partition_point(|road| road.class <= class);
            RunIndex::new(of_class, |at| raw_map.nodes_of(&roads[at]).iter().map(|&node| raw_map.points[node]))
        });
        let RawMap { bounds, is_made_up, points, nodes, names, features, localities, .. } = raw_map;
        let entries = features.iter().zip(0..).filter_map(|(feature, at)| {
            let bounds = Bounds::around(feature.outlines.iter().flatten().copied())?;
            Some(GeomWithData::new(Rectangle::from_aabb(bounds.into()), at))
        });
        let feature_index = RTree::bulk_load(entries.collect());
        Self { bounds, is_made_up, points, nodes, names, roads, road_index, features, feature_index, localities }
    }

    pub fn roads_in(&self, bounds: Bounds, class: Class) -> impl Iterator<Item = &Road> {
        let near = self.road_index[class as usize].around(bounds).map(|at| &self.roads[at]);
        near.filter(move |road| Bounds::around(self.line_of(road)).is_some_and(|own| own.meets(bounds)))
    }

    /// The areas that are at least `least` across, and every line.
    pub fn features_in(&self, bounds: Bounds, least: f64) -> impl Iterator<Item = &Feature> {
        self.feature_index.locate_in_envelope_intersecting(bounds.into()).filter_map(move |entry| {
            let (feature, [west, south], [east, north]) =
                (&self.features[entry.data as usize], entry.geom().lower(), entry.geom().upper());
            (feature.ground >= Ground::Stream || (east - west).max(north - south) >= least).then_some(feature)
        })
    }

    /// Each name with its line, where roads of one name that meet are joined.
    pub fn streets_in(&self, bounds: Bounds, class: Class) -> Vec<(&str, Vec<Point>)> {
        let mut ways: BTreeMap<&str, Vec<Vec<i64>>> = BTreeMap::new();
        for road in self.roads_in(bounds, class).filter(|road| !road.is_tunnel) {
            let (name, nodes) = (&self.names[road.name as usize], self.nodes_at(road.nodes.clone()));
            if !name.is_empty() {
                ways.entry(name).or_default().push(nodes.iter().map(|node| node.index() as i64).collect());
            }
        }
        let line = |chain: Vec<i64>| chain.into_iter().map(|node| self.points[node as usize]).collect();
        let streets = ways.into_iter().flat_map(|(name, ways)| {
            let chains = rings::join(&ways.iter().map(Vec::as_slice).collect::<Vec<_>>(), true);
            chains.into_iter().map(move |chain| (name, line(chain)))
        });
        streets.collect()
    }

    pub fn line_of<'a>(&'a self, road: &'a Road) -> impl Iterator<Item = Point> + 'a {
        self.points_at(road.nodes.clone())
    }

    fn nodes_at(&self, nodes: Range<u32>) -> &[Node] {
        &self.nodes[nodes.start as usize..nodes.end as usize]
    }

    /// The points at these positions among the nodes of all roads.
    pub(super) fn points_at(&self, nodes: Range<u32>) -> impl Iterator<Item = Point> + Clone {
        self.nodes_at(nodes).iter().map(|&node| self.points[node])
    }

    pub fn localities(&self) -> &[Locality] {
        &self.localities
    }
}

impl fmt::Debug for Basemap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Basemap of {} roads", self.roads.len())
    }
}
