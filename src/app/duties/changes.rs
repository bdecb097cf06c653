//! How the plan differs from another. Duties are matched by their trips, since methods name them afresh.

use std::collections::{HashMap, HashSet};

use super::{Item, State};
use crate::duties::{DutyId, Review, Timetable, TripId};

#[derive(Default)]
pub(super) struct Changes {
    /// The trips that follow another trip than they did, or are new, or have come into or left the plan.
    trips: HashSet<TripId>,
    /// The duties that the other plan does not have, then the trips that only it has in a duty.
    pub items: Vec<Item>,
    /// How many duties both plans have.
    pub kept: usize,
}

/// Each duty as the ids of its trips.
fn chains<'a>(timetable: &'a Timetable, review: &Review) -> Vec<Vec<&'a str>> {
    let ids = |trips: &[TripId]| trips.iter().map(|&trip| timetable.trips[trip].id.as_str()).collect();
    review.schedules.iter().map(|schedule| ids(&schedule.trips)).collect()
}

/// The id of the trip before each trip that is in a duty; empty for a duty's first.
fn previous<'a>(chains: &[Vec<&'a str>]) -> HashMap<&'a str, &'a str> {
    chains.iter().flat_map(|chain| chain.iter().copied().zip([""].into_iter().chain(chain.iter().copied()))).collect()
}

impl Changes {
    pub fn new(timetable: &Timetable, review: &Review, other: &State) -> Self {
        let (now, then) = (chains(timetable, review), chains(&other.data, &other.problem.review(&other.plan)));
        let (after, before) = (previous(&now), previous(&then));
        let is_changed = |&trip: &TripId| {
            let id = timetable.trips[trip].id.as_str();
            after.get(id) != before.get(id)
        };
        let old: HashSet<_> = then.iter().collect();
        let mut items: Vec<_> =
            DutyId::all(now.len()).filter(|&duty| !old.contains(&now[duty])).map(Item::Duty).collect();
        let kept = now.len() - items.len();
        items.extend(review.uncovered.iter().copied().filter(is_changed).map(Item::Trip));
        Self { trips: timetable.trip_ids().filter(is_changed).collect(), items, kept }
    }

    pub fn has(&self, trip: TripId) -> bool {
        self.trips.contains(&trip)
    }
}
