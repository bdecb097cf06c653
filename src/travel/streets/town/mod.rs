//! Alderwick, the made-up town of the example day.
//!
//! `layout` says where its river, rings and districts lie, `districts` fills those with streets, and `weave` makes a
//! network of all the lines. They work in kilometres from the market place, with straight streets and round rings;
//! one smooth bend of the whole plan then makes it look grown.

mod districts;
mod layout;
mod names;
mod weave;

use self::layout::Stroke;
use super::{
    Class, Road,
    features::{Feature, Locality},
    profile::Traffic,
    survey::{Survey, Surveyed, WayId},
};
use crate::travel::Point;

/// The town stands on the Dogger Bank, where no real address can be mistaken for one of its own.
const LATITUDE: f64 = 54.7;
const LONGITUDE: f64 = 2.2;

pub(super) fn survey() -> Survey {
    let (mut strokes, mut features) = (layout::main_roads(), layout::landscape());
    districts::fill(&mut strokes, &mut features);
    let woven = weave::weave(&strokes, layout::keeps);

    let origin = Point::from_degrees(LATITUDE, LONGITUDE);
    let stretch = 1.0 / origin.ground_scale();
    let on_chart = |point: Point| origin + bent(point) * stretch;
    let feature = |Feature { ground, outlines }| Feature {
        ground,
        outlines: outlines.into_iter().map(|line: Vec<Point>| line.into_iter().map(on_chart).collect()).collect(),
    };
    let mut survey = Survey {
        is_made_up: true,
        points: woven.points.into_iter().map(on_chart).collect(),
        names: strokes.iter().map(|stroke| stroke.name.clone()).collect(),
        features: features.into_iter().map(feature).collect(),
        localities: districts::centres()
            .map(|(name, at)| Locality { name: name.into(), at: on_chart(at), rank: 1 })
            .collect(),
        ..Survey::default()
    };
    for ((stroke, nodes), way) in woven.runs.into_iter().zip(0..) {
        let Stroke { class, kmh, is_one_way, .. } = strokes[stroke];
        let road =
            Road { class, is_tunnel: false, is_ferry: false, name: stroke as u32, nodes: survey.add_nodes(&nodes) };
        let (kmh, can_stop) = ([kmh, if is_one_way { 0.0 } else { kmh }], class != Class::Motorway);
        let traffic = Traffic { kmh, reluctance: 1.0, can_stop, ..Traffic::default() };
        survey.roads.push(Surveyed { road, way: WayId(way), traffic });
    }
    survey.bounds = survey.road_bounds();
    survey
}

/// Gentle enough that no two points change places.
fn bent(Point { x, y }: Point) -> Point {
    let east = 0.17 * (0.9 * y + 0.35 * x + 0.8).sin() + 0.045 * (3.1 * y - 1.3 * x).sin();
    let north = 0.15 * (0.8 * x - 0.3 * y + 2.1).sin() + 0.045 * (2.7 * x + 1.1 * y + 1.0).sin();
    Point::new(x + east, y + north)
}
