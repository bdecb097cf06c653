//! Tables and lines between places on a street map.

use std::{
    collections::HashMap,
    sync::{
        Arc, Mutex,
        atomic::{AtomicUsize, Ordering},
    },
};

use rayon::prelude::*;

use super::{
    Streets,
    cost::{Cost, NEVER},
    hierarchy::{Direction, SearchSpace},
    ids::ArcId,
    snap::SnappedPoint,
};
use crate::{
    background::lock,
    travel::{
        Point, Position,
        monitor::{Halt, ProgressMonitor},
        table::{Key, Leg, Roads, SnapIssue, Table},
    },
};

/// A place on the network, with its two search spaces.
struct Endpoint {
    snapped: SnappedPoint,
    forward: SearchSpace,
    backward: SearchSpace,
}

type Snapping = Result<Arc<Endpoint>, SnapIssue>;

pub(in crate::travel) struct Router {
    streets: Arc<Streets>,
    /// Those of the last table measured.
    endpoints: Mutex<HashMap<Key, Snapping>>,
}

impl Router {
    pub fn new(streets: Arc<Streets>) -> Self {
        Self { streets, endpoints: Mutex::default() }
    }

    fn endpoint(&self, place: Position) -> Snapping {
        if let Some(known) = lock(&self.endpoints).get(&place.into()) {
            return known.clone();
        }
        let Streets { basemap, network, snap_index, hierarchy } = &*self.streets;
        let snapped = snap_index.snap(basemap, network, place.into())?;
        let forward = hierarchy.search_upward(&snapped.departures(network), Direction::Forward);
        let backward = hierarchy.search_upward(&snapped.arrivals(network), Direction::Backward);
        Ok(Arc::new(Endpoint { snapped, forward, backward }))
    }

    /// The legs between `endpoint` and each of `others`, in one direction.
    fn legs(&self, endpoint: &Snapping, direction: Direction, others: &[Snapping], legs: &mut [Leg]) {
        let Ok(here) = endpoint else { return };
        let Streets { network, hierarchy, .. } = &*self.streets;
        let is_forward = direction == Direction::Forward;
        let indexed = hierarchy.index(if is_forward { &here.forward } else { &here.backward }, direction);
        for (leg, there) in legs.iter_mut().zip(others) {
            let Some(there) = there.as_ref().ok().filter(|there| !Arc::ptr_eq(here, there)) else { continue };
            let (from, to, space) =
                if is_forward { (here, there, &there.backward) } else { (there, here, &there.forward) };
            let by_junctions = indexed.meet(space).map_or(Cost::NEVER, |(cost, _)| cost);
            *leg = from.snapped.directly_to(&to.snapped, network).or(by_junctions).leg();
        }
    }

    /// The line from one snapped point to another.
    fn drive(&self, from: &Endpoint, to: &Endpoint) -> Option<Vec<Point>> {
        let Streets { basemap, network, hierarchy, .. } = &*self.streets;
        let (start, end) = (from.snapped, to.snapped);
        // The points of an arc in driving order, and how many of them come before a snapped point on it.
        let points = |arc: ArcId, snapped: &SnappedPoint| {
            let mut points = network.links[arc.link()].points(basemap);
            let is_backwards = arc.direction() == 1;
            if is_backwards {
                points.reverse();
            }
            let before = if is_backwards { points.len().saturating_sub(snapped.piece + 1) } else { snapped.piece + 1 };
            (points, before)
        };
        let mut line = vec![start.at];
        let direct = start.directly_to(&end, network);
        let best = hierarchy.index(&from.forward, Direction::Forward).meet(&to.backward);
        if let Some((_, meeting)) = best.filter(|(cost, _)| cost.weight < direct.weight) {
            let (out, up) =
                hierarchy.unpack_path(&from.forward, &start.departures(network), Direction::Forward, meeting)?;
            let (home, down) =
                hierarchy.unpack_path(&to.backward, &end.arrivals(network), Direction::Backward, meeting)?;
            if let Some((points, before)) = out.arc.map(|arc| points(arc, &start)) {
                line.extend(&points[before..]);
            }
            line.extend(up.into_iter().chain(down).flat_map(|arc| points(arc, &start).0));
            if let Some((points, before)) = home.arc.map(|arc| points(arc, &end)) {
                line.extend(&points[..before]);
            }
        } else if direct.weight < NEVER {
            let points = network.links[start.link].points(basemap);
            line.extend(points.iter().take(end.piece + 1).skip(start.piece + 1));
            line.extend(points.iter().take(start.piece + 1).skip(end.piece + 1).rev());
        } else {
            return None;
        }
        line.push(end.at);
        Some(line)
    }
}

impl Roads for Router {
    fn measure(&self, table: &mut Table, known: usize, monitor: ProgressMonitor<'_>) -> Result<(), Halt> {
        let (size, done) = (table.places.len(), AtomicUsize::new(0));
        let tick = || monitor.count(done.fetch_add(1, Ordering::Relaxed), size + (size - known) * 2);
        let endpoints: Vec<Snapping> =
            table.places.par_iter().map(|&place| tick().map(|()| self.endpoint(place))).collect::<Result<_, _>>()?;
        *lock(&self.endpoints) =
            table.places.iter().map(|&place| place.into()).zip(endpoints.iter().cloned()).collect();
        table.snap_issues = endpoints
            .iter()
            .map(|endpoint| endpoint.as_ref().map_or_else(|&issue| Some(issue), |endpoint| endpoint.snapped.doubt))
            .collect();

        let (old_rows, new_rows) = table.legs.split_at_mut(known * size);
        let fill_row = |(row, endpoint)| tick().map(|()| self.legs(endpoint, Direction::Forward, &endpoints, row));
        new_rows.par_chunks_mut(size).zip(&endpoints[known..]).try_for_each(fill_row)?;
        let find_column = |endpoint| {
            let mut column = vec![Leg::default(); known];
            self.legs(endpoint, Direction::Backward, &endpoints[..known], &mut column);
            tick().map(|()| column)
        };
        let columns: Vec<_> = endpoints[known..].par_iter().map(find_column).collect::<Result<_, _>>()?;
        for (from, row) in old_rows.chunks_mut(size).enumerate() {
            row[known..].iter_mut().zip(&columns).for_each(|(leg, column)| *leg = column[from]);
        }
        Ok(())
    }

    fn line(&self, from: Position, to: Position) -> Result<Option<Vec<Point>>, String> {
        let (Ok(start), Ok(end)) = (self.endpoint(from), self.endpoint(to)) else { return Ok(None) };
        Ok(self.drive(&start, &end).map(|on_road| {
            let mut line: Vec<Point> = std::iter::once(from.into()).chain(on_road).chain([to.into()]).collect();
            line.dedup();
            line
        }))
    }

    fn is_remote(&self) -> bool {
        false
    }
}
