//! A whole plan, laid out and checked.

use std::collections::HashMap;

use super::{Cost, DutyId, Plan, Problem, RosterLine, Schedule, TripId, Violation, ViolationKind, violation::crews};
use crate::{
    plural::{counted, counted_as},
    solve::{Assessment, Figure, Phrasing},
    time::{Seconds, in_words},
};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Review {
    /// One for each duty.
    pub schedules: Vec<Schedule>,
    /// Where each trip is.
    pub duties: Vec<Option<DutyId>>,
    /// The trips that are in no duty, in time order.
    pub uncovered: Vec<TripId>,
    /// Those of every duty, then those of the plan as a whole.
    pub violations: Vec<Violation>,
    /// One for each driver.
    pub roster: Vec<RosterLine>,
    /// The duties that have no driver, if there are drivers.
    pub undriven: Vec<DutyId>,
    pub cost: Cost,
}

impl Problem {
    pub fn review(&self, plan: &Plan) -> Review {
        let schedules: Vec<_> = plan.duties.iter().map(|duty| self.schedule(duty)).collect();
        let mut violations: Vec<_> = schedules.iter().flat_map(|schedule| &schedule.violations).cloned().collect();
        let mut duties = vec![None; self.pieces.len()];
        for (duty, schedule) in plan.duty_ids().zip(&schedules) {
            for &trip in &schedule.trips {
                if duties[trip].replace(duty).is_some() {
                    violations.push(Violation {
                        duty: Some(schedule.name.clone()),
                        trip: Some(trip),
                        kind: ViolationKind::Twice,
                    });
                }
            }
        }
        let mut uncovered: Vec<_> = self.timetable.trip_ids().filter(|&trip| duties[trip].is_none()).collect();
        self.timetable.sort(&mut uncovered);
        violations.extend(uncovered.iter().map(|&trip| Violation {
            duty: None,
            trip: Some(trip),
            kind: ViolationKind::Uncovered,
        }));

        let named: HashMap<_, _> = schedules.iter().map(|schedule| (&schedule.name, schedule)).collect();
        for locked in &self.timetable.locked {
            let Schedule { trips, driver, .. } = self.schedule(locked);
            let is_kept = |now: &&Schedule| now.trips == trips && (driver.is_none() || now.driver == driver);
            if !named.get(&locked.name).is_some_and(is_kept) {
                violations.push(Violation {
                    duty: Some(locked.name.clone()),
                    trip: None,
                    kind: ViolationKind::LockChanged,
                });
            }
        }
        let cost = schedules.iter().map(|schedule| schedule.cost).sum();
        let mut review = Review { schedules, duties, uncovered, violations, cost, ..Review::default() };
        for day in self.timetable.days() {
            let misses = self.count_misses(day, review.counts(day));
            review.violations.extend(misses.into_iter().flatten().map(|(_, violation)| violation));
        }
        self.review_roster(&mut review);
        review
    }

    /// By how many a day's split duties are too many, and by how many its crews miss the fixed number, if they do.
    pub(super) fn count_misses(&self, day: u8, [splits, crews]: [usize; 2]) -> [Option<(usize, Violation)>; 2] {
        let settings = self.settings();
        let surplus = settings.max_split_duties.map_or(0, |most| splits.saturating_sub(most as usize));
        let has_work = || !self.timetable.is_week() || self.pieces.iter().any(|piece| piece.day == day);
        let miss = settings.crews.filter(|_| has_work()).map_or(0, |fixed| crews.abs_diff(fixed as usize));
        [
            (surplus, ViolationKind::TooManySplits { day, count: splits }),
            (miss, ViolationKind::WrongCrews { day, count: crews }),
        ]
        .map(|(size, kind)| (size > 0).then_some((size, Violation { duty: None, trip: None, kind })))
    }
}

impl Review {
    /// Lower is better: first by trips left out, then by rules broken, then by cost, then by how even the roster is.
    pub fn rank(&self) -> (usize, usize, Cost, i64) {
        let unevenness: f64 = self.roster.iter().map(|line| line.unevenness).sum();
        (self.uncovered.len(), self.violations.len(), self.cost, unevenness.round() as i64)
    }

    pub fn duties_on(&self, day: u8) -> impl Iterator<Item = DutyId> {
        DutyId::all(self.schedules.len()).filter(move |&duty| self.schedules[duty].day == day)
    }

    /// A day's split duties, and all its duties.
    pub(super) fn counts(&self, day: u8) -> [usize; 2] {
        [self.duties_on(day).filter(|&duty| self.schedules[duty].is_split).count(), self.duties_on(day).count()]
    }

    /// In seconds.
    pub fn total(&self, of: impl Fn(&Schedule) -> Seconds) -> i64 {
        self.schedules.iter().map(|schedule| i64::from(of(schedule).0)).sum()
    }

    pub fn assess(&self, problem: &Problem) -> Assessment {
        let time = |key, name: &str, total: i64| Figure {
            key,
            value: (total as f64 / 60.0 * 100.0).round() / 100.0,
            words: format!("{name} {}", in_words(total)),
        };
        let count = |key, name: &str, count: usize, is_shown: bool| Figure {
            key,
            value: count as f64,
            words: if is_shown { format!("{name} {count}") } else { String::new() },
        };
        let changes = |key, name, of: fn(&Schedule) -> u32, cost: Seconds| {
            count(key, name, self.schedules.iter().map(|schedule| of(schedule) as usize).sum(), cost > Seconds::ZERO)
        };
        let settings = problem.settings();
        let split_duties = self.schedules.iter().filter(|schedule| schedule.is_split).count();
        let duties = self.schedules.len();
        let mut assessment = Assessment {
            objective: self.cost.minutes(),
            figures: vec![
                Figure {
                    key: "crews",
                    value: duties as f64,
                    words: if problem.timetable.is_week() {
                        counted_as(duties, "duty", "duties")
                    } else {
                        crews(duties)
                    },
                },
                Figure { key: "cost", value: self.cost.minutes(), words: format!("Cost {}", self.cost) },
                time("idle_minutes", "Idle", self.total(|schedule| schedule.idle)),
                time("overtime_minutes", "Overtime", self.total(|schedule| schedule.overtime)),
                changes("vehicle_changes", "Vehicle changes", |it| it.changes.vehicle, settings.vehicle_change_cost),
                changes("place_changes", "Place changes", |it| it.changes.place, settings.place_change_cost),
                changes("line_changes", "Line changes", |it| it.changes.line, settings.line_change_cost),
                count("split_duties", "Split duties", split_duties, settings.allows_splits()),
            ],
            violations: self.violations.iter().map(|violation| violation.describe(problem, Phrasing::Is)).collect(),
        };
        if !self.roster.is_empty() {
            let drivers = self.roster.iter().filter(|line| !line.duties.is_empty()).count();
            let figure = Figure { key: "drivers", value: drivers as f64, words: counted(drivers, "driver") };
            assessment.figures.insert(1, figure);
        }
        assessment
    }
}

#[cfg(test)]
mod tests {
    use crate::duties::testing::*;

    #[test]
    fn the_plan_as_a_whole_is_checked() {
        let mut timetable = timetable(&[(0, 100), (400, 500), (200, 300), (0, 50)]);
        timetable.settings.crews = Some(3);
        (timetable.settings.split_gap, timetable.settings.max_split_duties) = (minutes(120), Some(0));
        timetable.locked = plan(&[&[0]]).duties;
        let problem = problem(timetable);
        let expected = [
            "V2 is in the plan more than once",
            "V4 is in no duty",
            "D1 is locked but has changed",
            "The plan has 1 split duty, and the limit is 0",
            "The plan has 2 crews, and the number is fixed at 3",
        ];
        assert_eq!(problem.review(&plan(&[&[0, 1], &[2, 1]])).assess(&problem).violations, expected);
    }
}
