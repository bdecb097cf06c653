//! Fills each district with streets, by cutting it into ever smaller blocks along a grain of its own.

use super::{
    layout::{self, District, OLD_WALLS, PlannedRoad, RADIALS, RING, Zone},
    names,
};
use crate::travel::{
    Bounds, Point,
    streets::{Class, Ground, features::Feature},
};

/// A street runs this far past the one that it ends on, so that the two are sure to cross.
const OVERSHOOT: f64 = 0.002;
/// Streets have a point this often, to bend at.
const PIECE: f64 = 0.12;

struct Builder<'a> {
    district: District,
    centre: Point,
    /// The direction of the blocks' long sides.
    grain: Point,
    /// A block that is no larger than this is not cut further.
    block: Point,
    /// The state of a generator of the town's own, so that no library's update moves the example day's addresses.
    random_state: u64,
    planned_roads: &'a mut Vec<PlannedRoad>,
    features: &'a mut Vec<Feature>,
}

fn all() -> impl Iterator<Item = (District, Point)> {
    let sectors = [false, true].into_iter().flat_map(|is_outer| {
        (0..RADIALS.len()).map(move |radial| {
            let (from, to) = (RADIALS[radial].0, RADIALS[(radial + 1) % RADIALS.len()].0);
            let radius = if is_outer { RING + 0.45 } else { OLD_WALLS.midpoint(RING) };
            (District::Sector { radial, is_outer }, layout::polar(from + (to - from).rem_euclid(360.0) / 2.0, radius))
        })
    });
    std::iter::once((District::OldTown, Point::new(-0.35, 0.35))).chain(sectors)
}

/// Each district's name and where to write it.
pub(super) fn centres() -> impl Iterator<Item = (&'static str, Point)> {
    let off_the_water = |at: Point| if layout::district_at(at).is_some() { at } else { at + Point::new(0.0, 0.55) };
    names::DISTRICTS.into_iter().zip(all().map(move |(_, centre)| off_the_water(centre)))
}

pub(super) fn fill(planned_roads: &mut Vec<PlannedRoad>, features: &mut Vec<Feature>) {
    for ((district, centre), seed) in all().zip(1..) {
        let (grain, block) = match district {
            District::OldTown => (Point::new(1.0, -0.18), Point::new(0.2, 0.15)),
            District::Sector { radial, is_outer } => {
                let along = layout::polar(RADIALS[(radial + usize::from(is_outer)) % RADIALS.len()].0, 1.0);
                let grain = if seed % 3 == 0 { along } else { Point::new(-along.y, along.x) };
                (grain, if is_outer { Point::new(0.42, 0.19) } else { Point::new(0.34, 0.16) })
            }
        };
        let grain = grain * (1.0 / grain.length());
        let mut builder = Builder { district, centre, grain, block, random_state: seed, planned_roads, features };
        builder.cut(Bounds { min: Point::default(), max: Point::default() }.grown(2.6), 0);
    }
}

impl Builder<'_> {
    /// From 0 to 1, by Knuth's linear congruential generator.
    fn random(&mut self) -> f64 {
        self.random_state =
            self.random_state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.random_state >> 40) as f64 / f64::from(1 << 24)
    }

    fn placed(&self, local: Point) -> Point {
        self.centre + self.grain * local.x + Point::new(-self.grain.y, self.grain.x) * local.y
    }

    fn holds(&self, local: Point) -> bool {
        layout::district_at(self.placed(local)) == Some(self.district)
    }

    fn cut(&mut self, cell: Bounds, depth: u32) {
        let (Bounds { min, max }, size) = (cell, cell.size());
        let corners = [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)];
        let inside = corners.iter().filter(|&&corner| self.holds(corner)).count();
        if inside == 0 && size.length() < 0.7 && !self.holds(cell.centre()) {
            return;
        }
        if inside == 4 && size.length() < 0.42 && self.random() < 0.035 {
            let outline = corners.map(|corner| self.placed(cell.grown(-0.012).clamp(corner))).into();
            return self.features.push(Feature { ground: Ground::Green, outlines: vec![outline] });
        }
        let (long, wide) = (size.x / self.block.x, size.y / self.block.y);
        if long.max(wide) < 1.0 {
            return;
        }
        // Large cells are cut towards squares, so that through streets run both ways.
        let is_across = if size.length() > 1.0 {
            size.x > size.y
        } else {
            long > 1.0 && (wide < 1.0 || long * 1.4 > wide * (0.6 + self.random()))
        };
        let at = min + size * (0.38 + 0.24 * self.random());
        let (from, to) = if is_across {
            (Point::new(at.x, min.y), Point::new(at.x, max.y))
        } else {
            (Point::new(min.x, at.y), Point::new(max.x, at.y))
        };
        self.street(from, to, depth);
        self.cut(Bounds { min, max: to }, depth + 1);
        self.cut(Bounds { min: from, max }, depth + 1);
    }

    fn street(&mut self, mut from: Point, mut to: Point, depth: u32) {
        if self.random() < 0.5 {
            std::mem::swap(&mut from, &mut to);
        }
        let length = (to - from).length();
        let is_through = depth < 4;
        let is_suburb = matches!(self.district, District::Sector { is_outer: true, .. });
        let is_close = is_suburb && length < 0.4 && self.random() < 0.3;
        let (from, to) = (
            from.towards(to, -OVERSHOOT / length),
            from.towards(to, if is_close { 0.65 } else { 1.0 + OVERSHOOT / length }),
        );
        let pieces = (length / PIECE).ceil() as usize;
        let points: Vec<_> = (0..=pieces).map(|piece| from.towards(to, piece as f64 / pieces as f64)).collect();
        let Some(first) = points.iter().position(|&point| self.holds(point)) else { return };
        let last = points.iter().rposition(|&point| self.holds(point)).unwrap_or(first);
        let is_one_way = self.district == District::OldTown && !is_through && length < 0.5 && self.random() < 0.5;
        self.planned_roads.push(PlannedRoad {
            points: points[first.saturating_sub(1)..=(last + 1).min(pieces)]
                .iter()
                .map(|&point| self.placed(point))
                .collect(),
            class: if is_through { Class::Tertiary } else { Class::Local },
            name: names::street(self.planned_roads.len(), length, is_close),
            kmh: if is_through { 35.0 } else { 25.0 },
            is_one_way,
            zone: Zone::District(self.district),
        });
    }
}
