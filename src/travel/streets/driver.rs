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
    hierarchy::{Climb, Heading},
    ids::LaneId,
    snap::Kerb,
};
use crate::{
    background::lock,
    travel::{
        Point, Position,
        table::{Key, Leg, Roads, Stray, Table},
        watch::{Halt, Watch},
    },
};

/// A place on the network, with all the searching that it will ever need.
struct Anchor {
    kerb: Kerb,
    away: Climb,
    towards: Climb,
}

type Anchoring = Result<Arc<Anchor>, Stray>;

pub(in crate::travel) struct Driver {
    streets: Arc<Streets>,
    /// Those of the last table measured.
    anchors: Mutex<HashMap<Key, Anchoring>>,
}

impl Driver {
    pub fn new(streets: Arc<Streets>) -> Self {
        Self { streets, anchors: Mutex::default() }
    }

    fn anchor(&self, place: Position) -> Anchoring {
        if let Some(known) = lock(&self.anchors).get(&place.into()) {
            return known.clone();
        }
        let Streets { atlas, network, kerbs, hierarchy } = &*self.streets;
        let kerb = kerbs.snap(atlas, network, place.into())?;
        let away = hierarchy.climb(&kerb.departures(network), Heading::Away);
        let towards = hierarchy.climb(&kerb.arrivals(network), Heading::Towards);
        Ok(Arc::new(Anchor { kerb, away, towards }))
    }

    /// The legs between `anchor` and each of `others`, in one direction.
    fn legs(&self, anchor: &Anchoring, heading: Heading, others: &[Anchoring], legs: &mut [Leg]) {
        let Ok(here) = anchor else { return };
        let Streets { network, hierarchy, .. } = &*self.streets;
        let is_away = heading == Heading::Away;
        let spread = hierarchy.spread(if is_away { &here.away } else { &here.towards }, heading);
        for (leg, there) in legs.iter_mut().zip(others) {
            let Some(there) = there.as_ref().ok().filter(|there| !Arc::ptr_eq(here, there)) else { continue };
            let (from, to, climb) = if is_away { (here, there, &there.towards) } else { (there, here, &there.away) };
            let by_junctions = spread.meet(climb).map_or(Cost::NEVER, |(cost, _)| cost);
            *leg = from.kerb.directly_to(&to.kerb, network).or(by_junctions).leg();
        }
    }

    /// The line from kerb to kerb.
    fn drive(&self, from: &Anchor, to: &Anchor) -> Option<Vec<Point>> {
        let Streets { atlas, network, hierarchy, .. } = &*self.streets;
        let (start, end) = (from.kerb, to.kerb);
        // The points of a lane in driving order, and how many of them come before a kerb on it.
        let points = |lane: LaneId, kerb: &Kerb| {
            let mut points = network.links[lane.link()].points(atlas);
            let is_backwards = lane.direction() == 1;
            if is_backwards {
                points.reverse();
            }
            let before = if is_backwards { points.len().saturating_sub(kerb.piece + 1) } else { kerb.piece + 1 };
            (points, before)
        };
        let mut line = vec![start.at];
        let direct = start.directly_to(&end, network);
        let best = hierarchy.spread(&from.away, Heading::Away).meet(&to.towards);
        if let Some((_, summit)) = best.filter(|(cost, _)| cost.weight < direct.weight) {
            let (out, up) = hierarchy.retrace(&from.away, &start.departures(network), Heading::Away, summit)?;
            let (home, down) = hierarchy.retrace(&to.towards, &end.arrivals(network), Heading::Towards, summit)?;
            if let Some((points, before)) = out.lane.map(|lane| points(lane, &start)) {
                line.extend(&points[before..]);
            }
            line.extend(up.into_iter().chain(down).flat_map(|lane| points(lane, &start).0));
            if let Some((points, before)) = home.lane.map(|lane| points(lane, &end)) {
                line.extend(&points[..before]);
            }
        } else if direct.weight < NEVER {
            let points = network.links[start.link].points(atlas);
            line.extend(points.iter().take(end.piece + 1).skip(start.piece + 1));
            line.extend(points.iter().take(start.piece + 1).skip(end.piece + 1).rev());
        } else {
            return None;
        }
        line.push(end.at);
        Some(line)
    }
}

impl Roads for Driver {
    fn measure(&self, table: &mut Table, known: usize, watch: Watch<'_>) -> Result<(), Halt> {
        let (size, done) = (table.places.len(), AtomicUsize::new(0));
        let tick = || watch.count(done.fetch_add(1, Ordering::Relaxed), size + (size - known) * 2);
        let anchors: Vec<Anchoring> =
            table.places.par_iter().map(|&place| tick().map(|()| self.anchor(place))).collect::<Result<_, _>>()?;
        *lock(&self.anchors) = table.places.iter().map(|&place| place.into()).zip(anchors.iter().cloned()).collect();
        table.strays = anchors
            .iter()
            .map(|anchor| anchor.as_ref().map_or_else(|&stray| Some(stray), |anchor| anchor.kerb.doubt))
            .collect();

        let (old_rows, new_rows) = table.legs.split_at_mut(known * size);
        let fill_row = |(row, anchor)| tick().map(|()| self.legs(anchor, Heading::Away, &anchors, row));
        new_rows.par_chunks_mut(size).zip(&anchors[known..]).try_for_each(fill_row)?;
        let find_column = |anchor| {
            let mut column = vec![Leg::default(); known];
            self.legs(anchor, Heading::Towards, &anchors[..known], &mut column);
            tick().map(|()| column)
        };
        let columns: Vec<_> = anchors[known..].par_iter().map(find_column).collect::<Result<_, _>>()?;
        for (from, row) in old_rows.chunks_mut(size).enumerate() {
            row[known..].iter_mut().zip(&columns).for_each(|(leg, column)| *leg = column[from]);
        }
        Ok(())
    }

    fn line(&self, from: Position, to: Position) -> Result<Option<Vec<Point>>, String> {
        let (Ok(start), Ok(end)) = (self.anchor(from), self.anchor(to)) else { return Ok(None) };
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
