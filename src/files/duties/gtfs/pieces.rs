//! From a block's journeys to pieces of work, between which crews may change.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::{journeys::Journey, stops::Stops};
use crate::{
    duties::Trip,
    files::{
        Report,
        report::{counted, quoted},
    },
    time::{Seconds, Span},
};

/// How long pieces may grow unless `piece_minutes` is set.
const LONGEST: Seconds = Seconds::from_minutes(120);
/// A layover this long at a relief point ends a piece, so that it can serve as a break.
const LAYOVER: Seconds = Seconds::from_minutes(10);
/// A vehicle that stands this long is taken to be parked, which ends a piece at any stop.
const PARKED: Seconds = Seconds::from_minutes(60);
/// How fast an empty vehicle covers the straight line between two stops, in km/h.
const EMPTY_SPEED: f64 = 25.0;

struct Piece<'a> {
    span: Span,
    /// Stop ids.
    from: &'a str,
    to: &'a str,
    journeys: Vec<&'a Journey>,
}

/// What there is to warn of, once for all the days.
#[derive(Default)]
pub(super) struct Remarks {
    overlaps: BTreeSet<String>,
    empty_runs: usize,
}

impl Remarks {
    pub fn tell(self, report: &mut Report) {
        let runs = counted(self.empty_runs, "empty run");
        let runs = format!("{runs} between a block's journeys counted as work, at estimated times");
        for text in self.overlaps.into_iter().chain((self.empty_runs > 0).then_some(runs)) {
            report.warn("trips.txt", text);
        }
    }
}

/// Joins each piece to the one before it where `joins` says so and the two do not overlap.
fn merge(pieces: &mut Vec<Piece<'_>>, joins: impl Fn(&Piece<'_>, Seconds, &Piece<'_>) -> bool) {
    pieces.dedup_by(|next, piece| {
        let gap = next.span.start - piece.span.end;
        let is_joined = gap >= Seconds::ZERO && joins(piece, gap, next);
        if is_joined {
            (piece.span.end, piece.to) = (next.span.end, next.to);
            piece.journeys.append(&mut next.journeys);
        }
        is_joined
    });
}

/// Makes the drive from where a journey ends to where the next starts a part of one of them. Returns how many there are.
fn add_empty_runs(pieces: &mut [Piece<'_>], stops: &Stops) -> usize {
    let mut count = 0;
    for at in 1..pieces.len() {
        let [piece, next] = &mut pieces[at - 1..=at] else { continue };
        let gap = next.span.start - piece.span.end;
        if gap <= Seconds::ZERO || !stops.are_apart(piece.to, next.from) {
            continue;
        }
        let by_distance = |kilometres: f64| Seconds::from_minutes((kilometres / EMPTY_SPEED * 60.0).ceil() as i32);
        let drive = stops.distance(piece.to, next.from).map_or(PARKED, by_distance).min(gap);
        if stops.is_relief(piece.to) && !stops.is_relief(next.from) {
            (next.span.start, next.from) = (next.span.start - drive, piece.to);
        } else {
            (piece.span.end, piece.to) = (piece.span.end + drive, next.from);
        }
        count += 1;
    }
    count
}

/// The pieces of work, in time order. A journey that is in no block is a block of its own.
pub(super) fn join<'a>(
    journeys: impl Iterator<Item = &'a Journey>,
    stops: &Stops,
    longest: Option<Seconds>,
    remarks: &mut Remarks,
) -> Vec<Trip> {
    let mut blocks: BTreeMap<(&str, &str), Vec<Piece<'_>>> = BTreeMap::new();
    for journey in journeys {
        let key = (journey.block.as_str(), if journey.block.is_empty() { journey.id.as_str() } else { "" });
        blocks.entry(key).or_default().extend(journey.calls.windows(2).map(|calls| Piece {
            span: Span { start: calls[0].departure, end: calls[1].arrival },
            from: &calls[0].stop,
            to: &calls[1].stop,
            journeys: vec![journey],
        }));
    }
    let (mut trips, mut ids) = (Vec::new(), HashSet::new());
    for ((block, lone), mut pieces) in blocks {
        pieces.sort_by_key(|piece| piece.span);
        if let Some(pair) = pieces.windows(2).find(|pair| pair[1].span.start < pair[0].span.end) {
            let [block, one, other] = [block, &pair[0].journeys[0].id, &pair[1].journeys[0].id].map(quoted);
            let text = format!("in block {block}, {other} starts before {one} ends; they are kept in separate pieces");
            remarks.overlaps.insert(text);
        }
        remarks.empty_runs += add_empty_runs(&mut pieces, stops);
        merge(&mut pieces, |piece, gap, next| {
            gap < PARKED && !stops.is_relief(piece.to) && !stops.is_relief(next.from)
        });
        merge(&mut pieces, |piece, gap, next| {
            gap < LAYOVER && next.span.end - piece.span.start <= longest.unwrap_or(LONGEST)
        });
        for (piece, number) in pieces.iter().zip(1..) {
            let mut id =
                if block.is_empty() && pieces.len() == 1 { lone.to_owned() } else { format!("{block}{lone}-{number}") };
            while !ids.insert(id.clone()) {
                id.push('+');
            }
            trips.push(Trip {
                id,
                span: piece.span,
                vehicle: block.to_owned(),
                line: piece.distinct(|journey| &journey.line).join("/"),
                start_place: stops.name(piece.from).to_owned(),
                end_place: stops.name(piece.to).to_owned(),
                extra: vec![("journeys".to_owned(), piece.distinct(|journey| &journey.id).join("; "))],
                ..Trip::default()
            });
        }
    }
    trips.sort_by_key(|trip| trip.span);
    trips
}

impl Piece<'_> {
    fn distinct(&self, name: fn(&Journey) -> &str) -> Vec<&str> {
        let mut seen = HashSet::new();
        self.journeys.iter().map(|journey| name(journey)).filter(|name| seen.insert(*name)).collect()
    }
}
