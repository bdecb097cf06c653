//! Flat coordinates, for drawing and for geometry.

use std::{
    f64::consts::PI,
    ops::{Add, Mul, Sub},
};

use bytemuck::{Pod, Zeroable};
use rstar::AABB;
use serde::{Deserialize, Serialize};

use super::{Position, place::EARTH_KM};

/// Kilometres east and north: on the plane itself, or on a Web Mercator chart that is true to scale at the equator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

/// An upright rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Point {
    /// The width and the height of the whole chart.
    pub const WORLD: f64 = 2.0 * PI * EARTH_KM;

    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub fn from_degrees(latitude: f64, longitude: f64) -> Self {
        // The poles lie infinitely far off on this chart.
        let north = latitude.clamp(-89.0, 89.0).to_radians().tan().asinh();
        Self::new(longitude.to_radians(), north) * EARTH_KM
    }

    pub fn on_globe(self) -> Position {
        let longitude = ((self.x / EARTH_KM).to_degrees() + 180.0).rem_euclid(360.0) - 180.0;
        Position::Globe { latitude: (self.y / EARTH_KM).sinh().atan().to_degrees(), longitude }
    }

    /// Kilometres on the ground for each kilometre on the chart here.
    pub fn ground_scale(self) -> f64 {
        1.0 / (self.y / EARTH_KM).cosh()
    }

    /// The distance on the ground to a nearby point of the chart.
    pub fn ground_km_to(self, other: Self) -> f64 {
        (other - self).length() * self.towards(other, 0.5).ground_scale()
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn towards(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    /// Whether it is inside the rings that `sides` make up, where a ring inside another is a hole.
    pub fn is_inside(self, sides: impl Iterator<Item = [Self; 2]>) -> bool {
        let is_to_the_east = |[a, b]: &[Self; 2]| {
            (a.y > self.y) != (b.y > self.y) && self.x < a.x + (self.y - a.y) / (b.y - a.y) * (b.x - a.x)
        };
        sides.filter(is_to_the_east).count() % 2 == 1
    }

    /// How far along the segment from `a` to `b` its nearest point lies, from 0 to 1.
    pub fn share_along(self, a: Self, b: Self) -> f64 {
        let squared = (b - a).dot(b - a);
        if squared > 0.0 { ((self - a).dot(b - a) / squared).clamp(0.0, 1.0) } else { 0.0 }
    }
}

impl Bounds {
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(|point| Self { min: point, max: point }).reduce(|a, b| Self {
            min: Point::new(a.min.x.min(b.min.x), a.min.y.min(b.min.y)),
            max: Point::new(a.max.x.max(b.max.x), a.max.y.max(b.max.y)),
        })
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn centre(self) -> Point {
        self.min.towards(self.max, 0.5)
    }

    pub fn grown(self, by: f64) -> Self {
        Self { min: self.min - Point::new(by, by), max: self.max + Point::new(by, by) }
    }

    /// Grown by at least this many kilometres on the ground.
    pub fn grown_by_km(self, km: f64) -> Self {
        self.grown(km / self.min.ground_scale().min(self.max.ground_scale()))
    }

    pub fn encloses(self, other: Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    pub fn contains(self, point: Point) -> bool {
        self.meets(Self { min: point, max: point })
    }

    pub fn meets(self, other: Self) -> bool {
        self.min.x <= other.max.x && other.min.x <= self.max.x && self.min.y <= other.max.y && other.min.y <= self.max.y
    }

    /// The point inside that is nearest to `point`.
    pub fn clamp(self, point: Point) -> Point {
        Point::new(point.x.clamp(self.min.x, self.max.x), point.y.clamp(self.min.y, self.max.y))
    }
}

impl From<Position> for Point {
    fn from(position: Position) -> Self {
        match position {
            Position::Plane { x, y } => Self { x, y },
            Position::Globe { latitude, longitude } => Self::from_degrees(latitude, longitude),
        }
    }
}

impl From<Point> for [f64; 2] {
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}

impl From<Bounds> for AABB<[f64; 2]> {
    fn from(bounds: Bounds) -> Self {
        Self::from_corners(bounds.min.into(), bounds.max.into())
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chart_keeps_positions_and_short_distances() {
        let [a, b] =
            [(60.17, 24.94), (60.18, 24.96)].map(|(latitude, longitude)| Position::Globe { latitude, longitude });
        assert!(Point::from(a).on_globe().km_to(a) < 1e-9);
        assert!((Point::from(a).ground_km_to(b.into()) - a.km_to(b)).abs() < 1e-6);
    }
}
