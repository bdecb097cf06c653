//! Alderwick, the made-up town of the example day.
//!
//! `layout` says where its river, rings and districts lie, `districts` fills those with streets, and `planarize` makes
//! a network of all the lines. They work in kilometres from the market place, with straight streets and round rings;
//! one smooth bend of the whole plan then makes it look grown.

mod districts;
mod layout;
mod names;
mod planarize;

use self::layout::PlannedRoad;
use super::{
    Class, Road,
    features::{Feature, Locality},
    profile::CarProfile,
    raw_map::{RawMap, RawRoad, WayId},
};
use crate::travel::Point;

/// The town stands on the Dogger Bank, where no real address can be mistaken for one of its own.
const LATITUDE: f64 = 54.7;
const LONGITUDE: f64 = 2.2;

pub(super) fn raw_map() -> RawMap {
    let (mut planned_roads, mut features) = (layout::main_roads(), layout::landscape());
    districts::fill(&mut planned_roads, &mut features);
    let graph = planarize::planarize(&planned_roads, layout::keeps);

    let origin = Point::from_degrees(LATITUDE, LONGITUDE);
    let stretch = 1.0 / origin.ground_scale();
    let on_chart = |point: Point| origin + bent(point) * stretch;
    let feature = |Feature { ground, outlines }| Feature {
        ground,
        outlines: outlines.into_iter().map(|line: Vec<Point>| line.into_iter().map(on_chart).collect()).collect(),
    };
    let mut raw_map = RawMap {
        is_made_up: true,
        points: graph.points.into_iter().map(on_chart).collect(),
        names: planned_roads.iter().map(|planned| planned.name.clone()).collect(),
        features: features.into_iter().map(feature).collect(),
        localities: districts::centres()
            .map(|(name, at)| Locality { name: name.into(), at: on_chart(at), rank: 1 })
            .collect(),
        ..RawMap::default()
    };
    for ((planned, nodes), way) in graph.runs.into_iter().zip(0..) {
        let PlannedRoad { class, kmh, is_one_way, .. } = planned_roads[planned];
        let road =
            Road { class, is_tunnel: false, is_ferry: false, name: planned as u32, nodes: raw_map.add_nodes(&nodes) };
        let (kmh, can_stop) = ([kmh, if is_one_way { 0.0 } else { kmh }], class != Class::Motorway);
        let car = CarProfile { kmh, reluctance: 1.0, can_stop, ..CarProfile::default() };
        raw_map.roads.push(RawRoad { road, way: WayId(way), car });
    }
    raw_map.bounds = raw_map.road_bounds();
    raw_map
}

/// Gentle enough that no two points change places.
fn bent(Point { x, y }: Point) -> Point {
    let east = 0.17 * (0.9 * y + 0.35 * x + 0.8).sin() + 0.045 * (3.1 * y - 1.3 * x).sin();
    let north = 0.15 * (0.8 * x - 0.3 * y + 2.1).sin() + 0.045 * (2.7 * x + 1.1 * y + 1.0).sin();
    Point::new(x + east, y + north)
}
