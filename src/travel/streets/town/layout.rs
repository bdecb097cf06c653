//! The town's river, main roads and open spaces.

use std::f64::consts::TAU;

use crate::travel::{
    Point,
    streets::{Class, Ground, features::Feature},
};

/// How much wider the town is than it is high.
const WIDE: f64 = 1.6;
/// Radii, as measured northwards.
pub(super) const OLD_WALLS: f64 = 0.85;
pub(super) const RING: f64 = 2.2;
const COUNTRY: f64 = 9.0;
/// From the middle of the river to the roads along it.
const BANK: f64 = 0.17;
const ROUNDABOUT: f64 = 0.05;

/// The roads out of town, by their bearing in degrees from east.
pub(super) const RADIALS: [(f64, &str); 8] = [
    (34.0, "Harwell Road"),
    (78.0, "North Road"),
    (118.0, "Beacon Road"),
    (152.0, "Stanmoor Road"),
    (226.0, "Marlby Road"),
    (266.0, "South Road"),
    (302.0, "Kingsfold Road"),
    (332.0, "Coast Road"),
];

/// Parks and woods: bearing, radius and size.
const GREENS: [(f64, f64, f64); 11] = [
    (98.0, 1.5, 0.36),
    (284.0, 1.55, 0.3),
    (172.0, 1.6, 0.26),
    (14.0, 1.65, 0.24),
    (135.0, 3.2, 0.55),
    (55.0, 3.5, 0.65),
    (246.0, 3.4, 0.6),
    (318.0, 3.7, 0.7),
    (196.0, 4.3, 0.9),
    (12.0, 4.6, 0.8),
    (164.0, 4.9, 0.7),
];

/// A road as it is planned.
pub(super) struct PlannedRoad {
    pub points: Vec<Point>,
    pub class: Class,
    pub name: String,
    pub kmh: f32,
    pub is_one_way: bool,
    pub zone: Zone,
}

/// Where a planned road is allowed to run.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Zone {
    /// Anywhere, the river included.
    Bridging,
    Roundabout,
    Land,
    District(District),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum District {
    OldTown,
    /// Between a radial and the next, inside the ring road or beyond it.
    Sector {
        radial: usize,
        is_outer: bool,
    },
}

pub(super) fn polar(degrees: f64, radius: f64) -> Point {
    let (north, east) = degrees.to_radians().sin_cos();
    Point::new(east * WIDE, north) * radius
}

fn river(x: f64) -> f64 {
    -0.15 + 0.42 * (0.8 * x + 0.4).sin() + 0.12 * (1.9 * x + 1.0).sin() - 0.06 * x
}

fn from_river(point: Point) -> f64 {
    (point.y - river(point.x)).abs()
}

/// Where the houses end. They reach furthest along the roads out of town.
fn edge(degrees: f64) -> f64 {
    let ribbons: f64 = RADIALS.iter().map(|(bearing, _)| (-((degrees - bearing) / 9.0).powi(2)).exp()).sum();
    let angle = degrees.to_radians();
    2.95 + 0.3 * ribbons + 0.25 * (2.0 * angle).cos() + 0.12 * (5.0 * angle + 1.0).sin()
}

/// The radius of a park of size 1 in the direction `angle`.
fn lobe(angle: f64, seed: f64) -> f64 {
    1.0 + 0.2 * (2.0 * angle + seed).sin() + 0.12 * (3.0 * angle + 2.0 * seed).sin() + 0.05 * (7.0 * angle + seed).sin()
}

fn is_green(point: Point) -> bool {
    GREENS.iter().any(|&(bearing, radius, size)| {
        let off = point - polar(bearing, radius);
        off.length() < 1.4 * size && off.length() < size * lobe(off.y.atan2(off.x), bearing) + 0.02
    })
}

/// The district whose streets may run at `point`.
pub(super) fn district_at(point: Point) -> Option<District> {
    let round = Point::new(point.x / WIDE, point.y);
    let (radius, degrees) = (round.length(), round.y.atan2(round.x).to_degrees().rem_euclid(360.0));
    if from_river(point) < BANK || (radius - RING).abs() < 0.085 || (radius > RING && radius > edge(degrees)) {
        return None;
    }
    let radial = RADIALS.iter().rposition(|&(bearing, _)| bearing <= degrees).unwrap_or(RADIALS.len() - 1);
    Some(if radius < OLD_WALLS { District::OldTown } else { District::Sector { radial, is_outer: radius > RING } })
}

/// Whether a piece of road whose middle is at `point` is built.
pub(super) fn keeps(zone: Zone, point: Point) -> bool {
    let is_island = || RADIALS.iter().any(|&(bearing, _)| (point - polar(bearing, RING)).length() < ROUNDABOUT * 0.97);
    match zone {
        Zone::Roundabout => true,
        Zone::Bridging => !is_island(),
        Zone::Land => from_river(point) > BANK - 0.004 && !is_island(),
        Zone::District(district) => district_at(point) == Some(district) && !is_green(point),
    }
}

fn curve(pieces: usize, at: impl Fn(f64) -> Point) -> Vec<Point> {
    (0..=pieces).map(|piece| at(piece as f64 / pieces as f64)).collect()
}

fn circuit(pieces: usize, at: impl Fn(f64) -> Point) -> Vec<Point> {
    let mut points = curve(pieces, |share| at(share * TAU + 0.01));
    points[pieces] = points[0];
    points
}

fn riverside(reach: f64, offset: impl Fn(f64) -> f64) -> Vec<Point> {
    curve((reach * 22.0) as usize, |share| {
        let x = reach * (2.0 * share - 1.0);
        Point::new(x, river(x) + offset(x))
    })
}

/// Only the ring road, twice, and the High Street cross the river.
pub(super) fn main_roads() -> Vec<PlannedRoad> {
    let road = |name: &str, class, kmh, zone, points| PlannedRoad {
        points,
        class,
        name: name.into(),
        kmh,
        is_one_way: false,
        zone,
    };
    let ring = |radius: f64, pieces| circuit(pieces, |angle| polar(angle.to_degrees(), radius));
    let (north, south) = (polar(RADIALS[1].0 + 0.3, OLD_WALLS + 0.004), polar(RADIALS[5].0 + 0.3, OLD_WALLS + 0.004));
    let mut roads = vec![
        road("Ring Road", Class::Trunk, 70.0, Zone::Bridging, ring(RING, 200)),
        road("Old Walls", Class::Secondary, 40.0, Zone::Land, ring(OLD_WALLS, 90)),
        road("High Street", Class::Primary, 35.0, Zone::Bridging, curve(21, |share| north.towards(south, share))),
        road("North Bank", Class::Secondary, 40.0, Zone::Land, riverside(5.3, |_| BANK)),
        road("South Bank", Class::Secondary, 40.0, Zone::Land, riverside(5.3, |_| -BANK)),
    ];
    for (bearing, name) in RADIALS {
        let (from, to) = (polar(bearing, OLD_WALLS - 0.004), polar(bearing, COUNTRY));
        roads.push(road(name, Class::Primary, 50.0, Zone::Land, curve(113, |share| from.towards(to, share))));
        let circle = circuit(14, |angle| polar(bearing, RING) + Point::new(angle.cos(), angle.sin()) * ROUNDABOUT);
        roads.push(PlannedRoad { is_one_way: true, ..road("", Class::Primary, 30.0, Zone::Roundabout, circle) });
    }
    roads
}

pub(super) fn landscape() -> Vec<Feature> {
    let feature = |ground, outline| Feature { ground, outlines: vec![outline] };
    let ribbon = |reach: f64, half: &dyn Fn(f64) -> f64| {
        let mut outline = riverside(reach, half);
        outline.extend(riverside(reach, |x| -half(x)).into_iter().rev());
        outline
    };
    let blob = |centre: Point, size: f64, seed: f64| {
        circuit(60, |angle| centre + Point::new(angle.cos(), angle.sin()) * (size * lobe(angle, seed)))
    };
    let railway = curve(200, |share| {
        let x = 28.0 * share - 14.0;
        Point::new(x, 1.02 + 0.022 * (x - 0.5).powi(2) / (1.0 + 0.004 * x * x))
    });
    let mut features = vec![
        feature(Ground::BuiltUp, circuit(240, |angle| polar(angle.to_degrees(), edge(angle.to_degrees()) + 0.04))),
        feature(Ground::Green, ribbon(14.0, &|_| BANK - 0.01)),
        feature(Ground::Water, ribbon(14.0, &|x| 0.085 + 0.003 * x + 0.014 * (2.3 * x).sin())),
        feature(Ground::Water, blob(polar(GREENS[0].0, GREENS[0].1), 0.13, 4.0)),
        feature(Ground::Water, blob(polar(GREENS[7].0, GREENS[7].1), 0.3, 2.0)),
        feature(Ground::Railway, railway),
    ];
    features.extend(
        GREENS.map(|(bearing, radius, size)| feature(Ground::Green, blob(polar(bearing, radius), size, bearing))),
    );
    features
}
