//! How many trips are running and how many crews are on duty, through the day.

use std::collections::BTreeMap;

use super::{GapKind, Review, Timetable};
use crate::time::{Clock, Span};

/// What holds from one moment until the next load's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Load {
    pub from: Clock,
    pub trips: i32,
    /// Between signing on and off, and not in an unpaid gap.
    pub crews: i32,
}

impl Review {
    /// In time order. The last has no trips and no crews.
    pub fn loads(&self, timetable: &Timetable, day: u8) -> Vec<Load> {
        let mut changes: BTreeMap<Clock, (i32, i32)> = BTreeMap::new();
        let mut add = |span: Span, trips: i32, crews: i32| {
            for (at, sign) in [(span.start, 1), (span.end, -1)] {
                let change = changes.entry(at).or_default();
                *change = (change.0 + sign * trips, change.1 + sign * crews);
            }
        };
        timetable.trips.iter().filter(|trip| trip.day == day).for_each(|trip| add(trip.span, 1, 0));
        for schedule in self.schedules.iter().filter(|schedule| schedule.day == day) {
            add(schedule.span, 0, 1);
            schedule.gaps.iter().filter(|gap| gap.kind == GapKind::Unpaid).for_each(|gap| add(gap.span, 0, -1));
        }
        let loads = changes.into_iter().scan(Load::default(), |load, (from, (trips, crews))| {
            *load = Load { from, trips: load.trips + trips, crews: load.crews + crews };
            Some(*load)
        });
        loads.collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::duties::testing::*;

    #[test]
    fn a_crew_is_on_duty_between_its_trips_but_not_in_an_unpaid_gap() {
        let mut timetable = timetable(&[(0, 60), (90, 120), (400, 460), (30, 60)]);
        timetable.settings.split_gap = minutes(200);
        let loads = problem(timetable.clone()).review(&plan(&[&[0, 1, 2]])).loads(&timetable, 0);
        let loads: Vec<_> = loads.iter().map(|load| (load.from.0 / 60, load.trips, load.crews)).collect();
        assert_eq!(loads, [(0, 1, 1), (30, 2, 1), (60, 0, 1), (90, 1, 1), (120, 0, 0), (400, 1, 1), (460, 0, 0)]);
    }
}
