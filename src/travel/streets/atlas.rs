//! A street map as it was read or made: what is drawn, and what the car network is built from.

use std::{
    collections::{BTreeMap, HashSet},
    fmt,
};

use rstar::{
    RTree,
    primitives::{GeomWithData, Rectangle},
};

use super::rings;
use crate::{
    index::index_type,
    travel::{Bounds, Point},
};

index_type! {
    /// A position in [`Survey::points`].
    Node
}

/// The id of an OpenStreetMap way. A way that leaves the extract and comes back is several roads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct WayId(pub i64);

/// How important a road is, the least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    Service,
    Local,
    Tertiary,
    Secondary,
    Primary,
    Trunk,
    Motorway,
}

#[derive(Clone, Debug)]
pub(crate) struct Road {
    pub class: Class,
    pub name: String,
    pub is_tunnel: bool,
    pub(super) way: WayId,
    pub(super) nodes: Vec<Node>,
    /// In km/h along the nodes and against them; `None` where a car may not go.
    pub(super) speeds: [Option<f32>; 2],
}

/// Whatever is drawn beneath the roads, the lowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ground {
    BuiltUp,
    Green,
    Water,
    /// A line, where the others above are areas.
    Stream,
    /// A line.
    Railway,
}

#[derive(Clone, Debug)]
pub(crate) struct Feature {
    pub ground: Ground,
    /// Lines, or an area's rings, where a ring inside another is a hole.
    pub outlines: Vec<Vec<Point>>,
}

/// The name of a town or of a part of one.
#[derive(Clone, Debug)]
pub(crate) struct Locality {
    pub name: String,
    pub at: Point,
    /// 0 for a city or town, 1 for a suburb or village, 2 for a neighbourhood.
    pub rank: u8,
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

/// The contents of a map.
#[derive(Default)]
pub(super) struct Survey {
    pub points: Vec<Point>,
    pub roads: Vec<Road>,
    pub features: Vec<Feature>,
    pub localities: Vec<Locality>,
    /// Nodes that no car can pass.
    pub barriers: HashSet<Node>,
    pub restrictions: Vec<Restriction>,
}

type Index = RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>;

/// A map's contents, indexed by where they are.
pub(crate) struct Atlas {
    pub bounds: Bounds,
    /// Whether this is the built-in town rather than OpenStreetMap's data.
    pub is_made_up: bool,
    pub(super) survey: Survey,
    /// One for each class, so that a wide view never visits the small roads.
    roads: Vec<Index>,
    features: Index,
}

impl Class {
    pub const ALL: [Self; 7] =
        [Self::Service, Self::Local, Self::Tertiary, Self::Secondary, Self::Primary, Self::Trunk, Self::Motorway];
}

impl Survey {
    pub fn road_bounds(&self) -> Bounds {
        let points = self.roads.iter().flat_map(|road| &road.nodes).map(|&node| self.points[node]);
        Bounds::around(points).unwrap_or(Bounds { min: Point::default(), max: Point::default() })
    }
}

impl Atlas {
    pub(super) fn new(survey: Survey, bounds: Bounds, is_made_up: bool) -> Self {
        let entry = |bounds: Option<Bounds>, at| Some(GeomWithData::new(Rectangle::from_aabb(bounds?.into()), at));
        let roads = Class::ALL.map(|class| {
            let of_class = survey.roads.iter().zip(0..).filter(|(road, _)| road.class == class);
            let bounds = |road: &Road| Bounds::around(road.nodes.iter().map(|&node| survey.points[node]));
            RTree::bulk_load(of_class.filter_map(|(road, at)| entry(bounds(road), at)).collect())
        });
        let features = survey.features.iter().zip(0..);
        let features = features.filter_map(|(feature, at)| entry(Bounds::around(feature.outlines.concat()), at));
        Self { bounds, is_made_up, roads: roads.into(), features: RTree::bulk_load(features.collect()), survey }
    }

    pub fn roads_in(&self, bounds: Bounds, class: Class) -> impl Iterator<Item = &Road> {
        let found = self.roads[class as usize].locate_in_envelope_intersecting(bounds.into());
        found.map(|entry| &self.survey.roads[entry.data as usize])
    }

    /// The areas that are at least `least` across, and every line.
    pub fn features_in(&self, bounds: Bounds, least: f64) -> impl Iterator<Item = &Feature> {
        self.features.locate_in_envelope_intersecting(bounds.into()).filter_map(move |entry| {
            let (feature, [west, south], [east, north]) =
                (&self.survey.features[entry.data as usize], entry.geom().lower(), entry.geom().upper());
            (feature.ground >= Ground::Stream || (east - west).max(north - south) >= least).then_some(feature)
        })
    }

    /// Each name with its line, where roads of one name that meet are joined.
    pub fn streets_in(&self, bounds: Bounds, class: Class) -> Vec<(&str, Vec<Point>)> {
        let mut ways: BTreeMap<&str, Vec<Vec<i64>>> = BTreeMap::new();
        for road in self.roads_in(bounds, class).filter(|road| !road.name.is_empty() && !road.is_tunnel) {
            ways.entry(&road.name).or_default().push(road.nodes.iter().map(|node| node.index() as i64).collect());
        }
        let line = |chain: Vec<i64>| chain.into_iter().map(|node| self.survey.points[node as usize]).collect();
        let streets = ways.into_iter().flat_map(|(name, ways)| {
            let chains = rings::join(&ways.iter().map(Vec::as_slice).collect::<Vec<_>>(), true);
            chains.into_iter().map(move |chain| (name, line(chain)))
        });
        streets.collect()
    }

    pub fn line_of<'a>(&'a self, road: &'a Road) -> impl Iterator<Item = Point> + 'a {
        road.nodes.iter().map(|&node| self.survey.points[node])
    }

    pub fn localities(&self) -> &[Locality] {
        &self.survey.localities
    }
}

impl fmt::Debug for Atlas {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Atlas of {} roads", self.survey.roads.len())
    }
}
