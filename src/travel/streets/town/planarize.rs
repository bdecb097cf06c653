//! Turns lines that cross into roads that share junctions.

use std::collections::BTreeMap;

use super::layout::{PlannedRoad, Zone};
use crate::travel::{Point, streets::raw_map::Node};

/// Dead ends shorter than this, in km, are left over from cutting.
const STUB: f64 = 0.045;
/// The side of the squares in which crossings are looked for.
const CELL: f64 = 0.2;

pub(super) struct PlanarGraph {
    pub points: Vec<Point>,
    /// The stretches that are built, each with the position of its planned road.
    pub runs: Vec<(usize, Vec<Node>)>,
}

#[derive(Clone, Copy)]
struct Piece {
    planned: usize,
    ends: [Node; 2],
}

/// Cuts the planned roads where they cross, and keeps the pieces that `keeps` allows and that hang together with the
/// first.
pub(super) fn planarize(planned_roads: &[PlannedRoad], keeps: fn(Zone, Point) -> bool) -> PlanarGraph {
    let (mut points, mut pieces) = (Vec::new(), Vec::new());
    for (planned, PlannedRoad { points: line, .. }) in planned_roads.iter().enumerate() {
        let first = points.len();
        points.extend(line);
        let node = |at: usize| Node::new(if line[at] == line[0] { first } else { first + at });
        pieces.extend((1..line.len()).map(|at| Piece { planned, ends: [node(at - 1), node(at)] }));
    }
    let mut pieces = cut_at_crossings(&pieces, &mut points);
    pieces.retain(|piece| {
        keeps(planned_roads[piece.planned].zone, points[piece.ends[0]].towards(points[piece.ends[1]], 0.5))
    });
    for _ in 0..2 {
        let neighbours = neighbours(&pieces, points.len());
        let is_short = |[a, b]: [Node; 2]| (points[a] - points[b]).length() < STUB;
        pieces.retain(|piece| !is_short(piece.ends) || piece.ends.iter().all(|&end| neighbours[end].len() > 1));
    }

    let (mut neighbours, mut is_reached) = (neighbours(&pieces, points.len()), vec![false; points.len()]);
    let mut stack: Vec<Node> = pieces.first().map(|piece| piece.ends[0]).into_iter().collect();
    while let Some(node) = stack.pop() {
        is_reached[node] = true;
        stack.append(&mut neighbours[node]);
    }
    pieces.retain(|piece| is_reached[piece.ends[0]]);
    let runs = pieces.chunk_by(|a, b| a.planned == b.planned && a.ends[1] == b.ends[0]);
    let nodes = |run: &[Piece]| std::iter::once(run[0].ends[0]).chain(run.iter().map(|piece| piece.ends[1])).collect();
    PlanarGraph { points, runs: runs.map(|run| (run[0].planned, nodes(run))).collect() }
}

fn neighbours(pieces: &[Piece], nodes: usize) -> Vec<Vec<Node>> {
    let mut neighbours = vec![Vec::new(); nodes];
    for &Piece { ends: [a, b], .. } in pieces {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    neighbours
}

fn cut_at_crossings(pieces: &[Piece], points: &mut Vec<Point>) -> Vec<Piece> {
    let cell_of = |point: Point| [point.x, point.y].map(|km| (km / CELL).floor() as i32);
    let mut cells: BTreeMap<[i32; 2], Vec<usize>> = BTreeMap::new();
    for (at, piece) in pieces.iter().enumerate() {
        let [a, b] = piece.ends.map(|end| cell_of(points[end]));
        for x in a[0].min(b[0])..=a[0].max(b[0]) {
            (a[1].min(b[1])..=a[1].max(b[1])).for_each(|y| cells.entry([x, y]).or_default().push(at));
        }
    }
    let mut cuts: Vec<Vec<(f64, Node)>> = vec![Vec::new(); pieces.len()];
    for (cell, near) in cells {
        for (done, &one) in near.iter().enumerate() {
            for &other in near[..done].iter().filter(|&&other| pieces[other].planned != pieces[one].planned) {
                let ([a, b], [c, d]) =
                    (pieces[one].ends.map(|end| points[end]), pieces[other].ends.map(|end| points[end]));
                let shares = [d - c, b - a].map(|side| (c - a).cross(side) / (b - a).cross(d - c));
                let crossing = a.towards(b, shares[0]);
                if shares.iter().all(|share| (0.0..1.0).contains(share)) && cell_of(crossing) == cell {
                    cuts[one].push((shares[0], Node::new(points.len())));
                    cuts[other].push((shares[1], Node::new(points.len())));
                    points.push(crossing);
                }
            }
        }
    }
    let mut cut = Vec::new();
    for (&Piece { planned, ends: [mut from, last] }, mut cuts) in pieces.iter().zip(cuts) {
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        for to in cuts.into_iter().map(|(_, node)| node).chain([last]) {
            cut.push(Piece { planned, ends: [std::mem::replace(&mut from, to), to] });
        }
    }
    cut
}
