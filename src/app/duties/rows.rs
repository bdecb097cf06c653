//! Which row and lane of the timeline each trip is in.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BinaryHeap},
};

use crate::{
    duties::{Review, Timetable, TripId},
    time::Span,
};

#[derive(Default)]
pub(super) struct Rows {
    /// From the first start to the last end.
    pub span: Span,
    /// By duty: its trips in lanes, of which there is one unless they overlap.
    pub duties: Vec<Vec<Vec<TripId>>>,
    /// The trips that are in no duty, a row for each lane.
    pub uncovered: Vec<Vec<TripId>>,
    /// A row for each lane of each vehicle, and then for the trips that have none.
    pub vehicles: Vec<(String, Vec<TripId>)>,
}

/// Deals trips that are in time order into as few lanes as keep them apart.
fn lanes(timetable: &Timetable, trips: &[TripId]) -> Vec<Vec<TripId>> {
    let (mut lanes, mut busy, mut free) = (Vec::new(), BinaryHeap::new(), BinaryHeap::new());
    for &trip in trips {
        let span = timetable.trips[trip].span;
        while let Some(&Reverse((end, lane))) = busy.peek()
            && end <= span.start
        {
            busy.pop();
            free.push(Reverse(lane));
        }
        let Reverse(lane) = free.pop().unwrap_or(Reverse(lanes.len()));
        lanes.resize(lanes.len().max(lane + 1), Vec::new());
        lanes[lane].push(trip);
        busy.push(Reverse((span.end, lane)));
    }
    lanes
}

impl Rows {
    pub fn new(timetable: &Timetable, review: &Review, day: u8) -> Self {
        let is_shown = |&trip: &TripId| timetable.trips[trip].day == day;
        let mut trips: Vec<_> = timetable.trip_ids().filter(is_shown).collect();
        timetable.sort(&mut trips);
        // Shorter names first, so that bus 9 comes before bus 10.
        let mut by_vehicle: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for trip in trips {
            let name = &timetable.trips[trip].vehicle;
            by_vehicle.entry((name.is_empty(), name.len(), name.to_lowercase())).or_default().push(trip);
        }
        let vehicles = by_vehicle.values().flat_map(|trips| {
            let name = &timetable.trips[trips[0]].vehicle;
            let name = if name.is_empty() { "No vehicle" } else { name };
            lanes(timetable, trips).into_iter().map(|lane| (name.to_owned(), lane))
        });
        let spans = timetable.trips.iter().map(|trip| trip.span).chain(review.schedules.iter().map(|it| it.span));
        let span = spans.reduce(|all, span| Span { start: all.start.min(span.start), end: all.end.max(span.end) });
        Self {
            span: span.unwrap_or_default(),
            duties: review.schedules.iter().map(|schedule| lanes(timetable, &schedule.trips)).collect(),
            uncovered: lanes(timetable, &review.uncovered.iter().copied().filter(is_shown).collect::<Vec<_>>()),
            vehicles: vehicles.collect(),
        }
    }
}
