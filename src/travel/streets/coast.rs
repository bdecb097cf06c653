//! The sea, which OpenStreetMap gives only as coastlines with the water on their right.

use crate::travel::{Bounds, Point};

/// The rings of the sea within `bounds`. Each open coastline is closed clockwise along the edge, up to the next one.
pub(super) fn sea(coastlines: Vec<Vec<Point>>, bounds: Bounds) -> Vec<Vec<Point>> {
    let Bounds { min, max } = bounds;
    let corners = [Point::new(min.x, max.y), max, Point::new(max.x, min.y), min];
    let side = |at: usize| (corners[at % 4], corners[(at + 1) % 4]);
    // The nearest point of the edge, and how far round it is: from 0 at the top left to 4.
    let on_edge = |point: Point| {
        let feet = (0..4).map(|at| {
            let (a, b) = side(at);
            let share = point.share_along(a, b);
            (a.towards(b, share), at as f64 + share)
        });
        feet.min_by(|a, b| (a.0 - point).length().total_cmp(&(b.0 - point).length())).unwrap_or_default()
    };

    let inside =
        coastlines.into_iter().filter(|line| line.len() > 1 && line.iter().any(|&point| bounds.contains(point)));
    let (mut rings, mut open): (Vec<_>, Vec<_>) = inside.partition(|line| line.first() == line.last());
    for point in rings.iter_mut().chain(&mut open).flatten() {
        *point = bounds.clamp(*point);
    }
    if open.is_empty() && !rings.is_empty() {
        rings.push(corners.to_vec());
    }
    while let Some(mut ring) = open.pop() {
        loop {
            let (foot, leaves) = on_edge(ring[ring.len() - 1]);
            let ahead = |line: &[Point]| (on_edge(line[0]).1 - leaves).rem_euclid(4.0);
            let nearest = (0..open.len()).min_by(|&a, &b| ahead(&open[a]).total_cmp(&ahead(&open[b])));
            let next = nearest.filter(|&at| ahead(&open[at]) < ahead(&ring)).map(|at| open.swap_remove(at));
            let onward = next.as_deref().unwrap_or(&ring);
            let (enters, landing) = (leaves + ahead(onward), on_edge(onward[0]).0);
            ring.push(foot);
            ring.extend((leaves as usize + 1..=enters as usize).map(|corner| corners[corner % 4]));
            ring.push(landing);
            match next {
                Some(next) => ring.extend(next),
                None => break,
            }
        }
        rings.push(ring);
    }
    rings
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sea_lies_to_the_right_of_the_coast() {
        let bounds = Bounds { min: Point::new(0.0, 0.0), max: Point::new(10.0, 10.0) };
        let eastwards = vec![Point::new(-1.0, 3.0), Point::new(5.0, 3.0), Point::new(11.0, 3.0)];
        let south = sea(vec![eastwards.clone()], bounds).concat();
        assert_eq!(Bounds::around(south), Some(Bounds { max: Point::new(10.0, 3.0), ..bounds }));

        let far_shore = eastwards.iter().rev().map(|point| Point::new(point.x, 1.0)).collect();
        let strait = Bounds::around(sea(vec![eastwards, far_shore], bounds).concat());
        assert_eq!(strait, Some(Bounds { min: Point::new(0.0, 1.0), max: Point::new(10.0, 3.0) }));
    }
}
