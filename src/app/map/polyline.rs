//! A line that is cheap to draw at any scale.

use std::sync::Arc;

use crate::travel::{Bounds, Point};

#[derive(Clone, Debug)]
pub(crate) struct Polyline {
    points: Arc<[Point]>,
    /// For each point, how far the line may stray before that point can be left out (Douglas and Peucker).
    weights: Vec<f32>,
    bounds: Option<Bounds>,
}

fn distance_to_segment(point: Point, a: Point, b: Point) -> f64 {
    (point - a.towards(b, point.share_along(a, b))).length()
}

/// The shares of the way from `a` to `b` between which it is inside `bounds` (Liang and Barsky).
pub(super) fn clip(a: Point, b: Point, bounds: Bounds) -> Option<(f64, f64)> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (from, step, min, max) in
        [(a.x, b.x - a.x, bounds.min.x, bounds.max.x), (a.y, b.y - a.y, bounds.min.y, bounds.max.y)]
    {
        if step != 0.0 {
            let (one, other) = ((min - from) / step, (max - from) / step);
            (enter, leave) = (enter.max(one.min(other)), leave.min(one.max(other)));
        } else if !(min..=max).contains(&from) {
            return None;
        }
    }
    (enter <= leave).then_some((enter, leave))
}

impl Polyline {
    pub fn new(points: impl Into<Arc<[Point]>>) -> Self {
        let points: Arc<[Point]> = points.into();
        let mut weights = vec![f32::INFINITY; points.len()];
        let mut spans = vec![(0, points.len().saturating_sub(1), f32::INFINITY)];
        while let Some((first, last, most)) = spans.pop() {
            let strays = (first + 1..last).map(|at| (distance_to_segment(points[at], points[first], points[last]), at));
            if let Some((stray, at)) = strays.max_by(|a, b| a.0.total_cmp(&b.0)) {
                weights[at] = most.min(stray as f32);
                spans.extend([(first, at, weights[at]), (at, last, weights[at])]);
            }
        }
        Self { bounds: Bounds::around(points.iter().copied()), points, weights }
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.bounds
    }

    /// The straight pieces of a line that strays from this one by `tolerance` at most.
    pub(super) fn pieces(&self, tolerance: f64) -> impl Iterator<Item = (Point, Point)> {
        let kept = self.points.iter().zip(&self.weights).filter(move |(_, weight)| **weight >= tolerance as f32);
        kept.scan(None, |last, (&point, _)| Some(last.replace(point).map(|last| (last, point)))).flatten()
    }

    /// The stretches inside `bounds`.
    pub(super) fn runs(&self, bounds: Bounds, tolerance: f64) -> Vec<Vec<Point>> {
        let mut runs: Vec<Vec<Point>> = Vec::new();
        if !self.bounds.is_some_and(|own| own.meets(bounds)) {
            return runs;
        }
        let mut is_open = false;
        for (a, b) in self.pieces(tolerance) {
            let inside = clip(a, b, bounds);
            match (inside, runs.last_mut()) {
                (Some((_, leave)), Some(run)) if is_open => run.push(a.towards(b, leave)),
                (Some((enter, leave)), _) => runs.push(vec![a.towards(b, enter), a.towards(b, leave)]),
                (None, _) => {}
            }
            is_open = inside.is_some_and(|(_, leave)| leave >= 1.0);
        }
        runs
    }

    /// How near the line comes to `point`, if that is within `reach`.
    pub fn distance_to(&self, point: Point, reach: f64) -> Option<f64> {
        self.bounds.filter(|bounds| bounds.grown(reach).contains(point))?;
        let distances = self.pieces(reach / 32.0).map(|(a, b)| distance_to_segment(point, a, b));
        distances.min_by(f64::total_cmp).filter(|&distance| distance <= reach)
    }

    /// The point that is this share of the line's length along it.
    pub fn point_at(&self, share: f64) -> Option<Point> {
        let mut left = share.max(0.0) * self.pieces(0.0).map(|(a, b)| (b - a).length()).sum::<f64>();
        for (a, b) in self.pieces(0.0) {
            let length = (b - a).length();
            if left < length {
                return Some(a.towards(b, left / length));
            }
            left -= length;
        }
        self.points.last().copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polyline(points: &[(f64, f64)]) -> Polyline {
        Polyline::new(points.iter().map(|&(x, y)| Point::new(x, y)).collect::<Vec<_>>())
    }

    #[test]
    fn a_coarse_line_keeps_its_corner_and_loses_its_wobble() {
        let line = polyline(&[(0.0, 0.0), (2.0, 0.1), (4.0, 0.0), (4.0, 4.0)]);
        assert_eq!([0.01, 0.5, 9.0].map(|tolerance| line.pieces(tolerance).count()), [3, 2, 1]);
    }

    #[test]
    fn a_line_that_leaves_and_returns_is_cut_at_the_edges() {
        let line = polyline(&[(0.0, 0.0), (4.0, 0.0), (4.0, 1.0), (0.0, 1.0)]);
        let runs = line.runs(Bounds { min: Point::new(-2.0, -2.0), max: Point::new(2.0, 2.0) }, 0.0);
        let expected = [[(0.0, 0.0), (2.0, 0.0)], [(2.0, 1.0), (0.0, 1.0)]];
        assert_eq!(runs, expected.map(|run| run.map(|(x, y)| Point::new(x, y))));
    }

    #[test]
    fn shares_and_distances_follow_the_bends() {
        let line = polyline(&[(0.0, 0.0), (3.0, 0.0), (3.0, 1.0)]);
        assert_eq!(line.point_at(0.875), Some(Point::new(3.0, 0.5)));
        assert_eq!(line.point_at(1.0), Some(Point::new(3.0, 1.0)));
        assert_eq!(line.distance_to(Point::new(1.0, 0.5), 1.0), Some(0.5));
        assert_eq!(line.distance_to(Point::new(1.0, 0.5), 0.4), None);
    }
}
