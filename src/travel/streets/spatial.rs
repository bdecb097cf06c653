//! Finding things by where they are.

use std::ops::Range;

use rstar::{
    RTree,
    primitives::{GeomWithData, Rectangle},
};
use serde::{Deserialize, Serialize};

use crate::travel::{Bounds, Point};

/// How many neighbours in a list share an entry of the index.
const RUN: usize = 16;

/// An R-tree over a list whose neighbours lie near each other. It holds runs of them, which keeps it small.
#[derive(Serialize, Deserialize)]
pub(super) struct RunIndex(RTree<GeomWithData<Rectangle<[f64; 2]>, Range<u32>>>);

impl RunIndex {
    pub fn new<P: Iterator<Item = Point>>(items: Range<usize>, points_of: impl Fn(usize) -> P) -> Self {
        let runs = items.clone().step_by(RUN).filter_map(|first| {
            let run = first..(first + RUN).min(items.end);
            let bounds = Bounds::around(run.clone().flat_map(&points_of))?;
            Some(GeomWithData::new(Rectangle::from_aabb(bounds.into()), run.start as u32..run.end as u32))
        });
        Self(RTree::bulk_load(runs.collect()))
    }

    /// Every item that meets `bounds`, and some that lie near.
    pub fn around(&self, bounds: Bounds) -> impl Iterator<Item = usize> {
        self.0.locate_in_envelope_intersecting(bounds.into()).flat_map(|run| run.data.clone()).map(|at| at as usize)
    }

    /// The least that `measure` gives for any item. It returns a distance from `point` on the chart, and anything else.
    pub fn nearest<T>(&self, point: Point, measure: impl Fn(usize) -> Option<(f64, T)>) -> Option<(f64, T)> {
        let mut nearest: Option<(f64, T)> = None;
        for (run, squared) in self.0.nearest_neighbor_iter_with_distance_2(point.into()) {
            if nearest.as_ref().is_some_and(|(distance, _)| distance * distance < squared) {
                break;
            }
            let found = run.data.clone().filter_map(|at| measure(at as usize));
            nearest = nearest.into_iter().chain(found).min_by(|a, b| a.0.total_cmp(&b.0));
        }
        nearest
    }
}

/// How far along a Hilbert curve through `bounds` a point lies. Points that are near on the curve are near on the map.
pub(super) fn hilbert(point: Point, bounds: Bounds) -> u32 {
    let side = bounds.size().x.max(bounds.size().y);
    let [mut x, mut y] = <[f64; 2]>::from(point - bounds.min).map(|km| (km / side * f64::from(u16::MAX)) as u16);
    let mut along = 0;
    for bit in (0..16).rev() {
        let (is_east, is_north) = (x >> bit & 1 == 1, y >> bit & 1 == 1);
        along = along << 2 | ((3 * u32::from(is_east)) ^ u32::from(is_north));
        if !is_north {
            (x, y) = if is_east { (!y, !x) } else { (y, x) };
        }
    }
    along
}
