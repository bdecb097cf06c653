//! Which trips make up each duty.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::{Duty, Timetable, TripId};
use crate::index::index_type;

index_type! {
    /// A position in [`Plan::duties`].
    DutyId
}

/// It may break rules, and leave trips out. Its serde form is part of the project file format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub duties: Vec<Duty>,
}

impl Plan {
    /// The plan that holds only the locked duties.
    pub fn blank(timetable: &Timetable) -> Self {
        Self { duties: timetable.locked.clone() }
    }

    /// The locked duties and one more for each of `chains`, all in the order that they start.
    pub fn of_chains(timetable: &Timetable, chains: impl IntoIterator<Item = Vec<TripId>>) -> Self {
        Self::blank(timetable).with_chains(timetable, chains)
    }

    /// Adds a duty for each of `chains`, and puts all in the order that they start.
    pub fn with_chains(mut self, timetable: &Timetable, chains: impl IntoIterator<Item = Vec<TripId>>) -> Self {
        let named = self.duties.clone();
        self.duties.extend(chains.into_iter().map(|trips| Duty::new("", trips)));
        let when = |&trip: &TripId| (timetable.trips[trip].day, timetable.trips[trip].span, trip);
        self.duties.sort_by_key(|duty| duty.trips.iter().map(when).min());
        for day in timetable.days() {
            let unnamed = self.duties.iter_mut().filter(|duty| duty.name.is_empty() && timetable.day_of(duty) == day);
            for (duty, name) in unnamed.zip(unused_names(&named, timetable, day)) {
                duty.name = name;
            }
        }
        self
    }

    pub fn duty_ids(&self) -> impl DoubleEndedIterator<Item = DutyId> + ExactSizeIterator + Clone + use<> {
        DutyId::all(self.duties.len())
    }

    pub fn unused_name(&self, timetable: &Timetable, day: u8) -> String {
        unused_names(&self.duties, timetable, day).next().unwrap_or_default()
    }
}

fn unused_names(duties: &[Duty], timetable: &Timetable, day: u8) -> impl Iterator<Item = String> {
    let taken: HashSet<&str> = duties.iter().map(|duty| duty.name.as_str()).collect();
    let names = (1..=u32::MAX).map(move |number| timetable.dated_name(day, &format!("D{number}")));
    names.filter(move |name| !taken.contains(name.as_str()))
}
