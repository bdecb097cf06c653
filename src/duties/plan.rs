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
        let mut plan = Self::blank(timetable);
        let unnamed = chains.into_iter().map(|trips| Duty { name: String::new(), trips });
        plan.duties.extend(unnamed);
        plan.duties.sort_by_key(|duty| duty.trips.iter().map(|&trip| (timetable.trips[trip].span, trip)).min());
        let unnamed = plan.duties.iter_mut().filter(|duty| duty.name.is_empty());
        for (duty, name) in unnamed.zip(unused_names(&timetable.locked)) {
            duty.name = name;
        }
        plan
    }

    pub fn duty_ids(&self) -> impl DoubleEndedIterator<Item = DutyId> + ExactSizeIterator + Clone + use<> {
        DutyId::all(self.duties.len())
    }

    pub fn unused_name(&self) -> String {
        unused_names(&self.duties).next().unwrap_or_default()
    }
}

fn unused_names(duties: &[Duty]) -> impl Iterator<Item = String> {
    let taken: HashSet<&str> = duties.iter().map(|duty| duty.name.as_str()).collect();
    (1..=u32::MAX).map(|number| format!("D{number}")).filter(move |name| !taken.contains(name.as_str()))
}
