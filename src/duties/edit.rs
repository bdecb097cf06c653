//! Changes to a timetable and its plan, which keep the two in step.

use std::collections::{BTreeSet, HashSet};

use super::{Duty, DutyId, Plan, Preview, Target, Timetable, Trip, TripId};

impl Timetable {
    /// The new trip is in no duty.
    pub fn add_trip(&mut self, trip: Trip) -> TripId {
        self.trips.push(trip);
        TripId::new(self.trips.len() - 1)
    }

    pub fn unused_id(&self) -> String {
        let taken: HashSet<&str> = self.trips.iter().map(|trip| trip.id.as_str()).collect();
        let mut ids = (self.trips.len() + 1..=2 * self.trips.len() + 1).map(|number| format!("V{number}"));
        ids.find(|id| !taken.contains(id.as_str())).unwrap_or_default()
    }

    pub fn remove_trips(&mut self, plan: &mut Plan, removed: &BTreeSet<TripId>) {
        let kept: Vec<_> = self.trip_ids().filter(|trip| !removed.contains(trip)).collect();
        self.trips = kept.iter().map(|&trip| std::mem::take(&mut self.trips[trip])).collect();
        for duties in [&mut plan.duties, &mut self.locked] {
            duties.retain_mut(|duty| {
                duty.trips =
                    duty.trips.iter().filter_map(|trip| kept.binary_search(trip).ok()).map(TripId::new).collect();
                !duty.trips.is_empty()
            });
        }
    }

    /// Makes the move that was previewed. A locked duty that it changes stays locked, as it now is.
    pub fn apply(&mut self, plan: &mut Plan, preview: &Preview) {
        for (target, schedule) in &preview.schedules {
            let driver = self.driver_name(schedule.driver).to_owned();
            let duty = Duty { name: schedule.name.clone(), trips: schedule.trips.clone(), driver };
            if let Some(locked) = self.locked.iter_mut().find(|locked| locked.name == duty.name) {
                locked.clone_from(&duty);
            }
            match *target {
                Target::Duty(id) => plan.duties[id] = duty,
                _ => plan.duties.push(duty),
            }
        }
        for duties in [&mut plan.duties, &mut self.locked] {
            duties.retain(|duty| !duty.trips.is_empty());
        }
    }

    /// Locking a duty unlocks any other that shares a trip with it.
    pub fn set_locked(&mut self, duty: &Duty, is_locked: bool) {
        let shares_trip = |other: &Duty| other.trips.iter().any(|trip| duty.trips.contains(trip));
        self.locked.retain(|other| other.name != duty.name && !(is_locked && shares_trip(other)));
        if is_locked {
            self.locked.push(duty.clone());
        }
    }

    /// A locked duty stays locked under its new name.
    pub fn rename_duty(&mut self, plan: &mut Plan, duty: DutyId, name: &str) {
        let old = std::mem::replace(&mut plan.duties[duty].name, name.to_owned());
        for locked in self.locked.iter_mut().filter(|locked| locked.name == old) {
            name.clone_into(&mut locked.name);
        }
    }
}

impl Plan {
    /// Takes trips out of their duties. A duty that loses them all goes too.
    pub fn uncover(&mut self, trips: &BTreeSet<TripId>) {
        self.duties.retain_mut(|duty| {
            duty.trips.retain(|trip| !trips.contains(trip));
            !duty.trips.is_empty()
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::duties::{DutyId, TripId, testing::*};

    #[test]
    fn removing_a_trip_renumbers_the_rest_and_drops_its_empty_duty() {
        let (mut timetable, mut duties) = (timetable(&[(0, 10), (20, 30), (40, 50)]), plan(&[&[1, 2], &[0]]));
        timetable.locked = duties.duties.clone();
        timetable.remove_trips(&mut duties, &[TripId::new(0)].into());
        assert_eq!(duties, plan(&[&[0, 1]]));
        assert_eq!(timetable.locked, duties.duties);
    }

    #[test]
    fn a_renamed_duty_stays_locked() {
        let (mut timetable, mut duties) = (timetable(&[(0, 10), (20, 30)]), plan(&[&[0], &[1]]));
        timetable.set_locked(&duties.duties[0], true);
        timetable.rename_duty(&mut duties, DutyId::new(0), "Early");
        assert_eq!((timetable.locked[0].name.as_str(), timetable.is_locked(&duties.duties[0])), ("Early", true));
    }
}
