//! A whole plan, laid out and checked.

use std::collections::HashMap;

use super::{Cost, DutyId, Plan, Problem, Schedule, TripId, Violation, ViolationKind, violation::crews};
use crate::{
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
    pub split_duties: usize,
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

        let named: HashMap<_, _> = schedules.iter().map(|schedule| (&schedule.name, &schedule.trips)).collect();
        for locked in &self.timetable.locked {
            if named.get(&locked.name) != Some(&&self.schedule(locked).trips) {
                violations.push(Violation {
                    duty: Some(locked.name.clone()),
                    trip: None,
                    kind: ViolationKind::LockChanged,
                });
            }
        }
        let split_duties = schedules.iter().filter(|schedule| schedule.is_split).count();
        violations.extend(self.surplus_splits(split_duties).map(|(_, violation)| violation));
        violations.extend(self.wrong_crews(schedules.len()).map(|(_, violation)| violation));
        let cost = schedules.iter().map(|schedule| schedule.cost).sum();
        Review { schedules, duties, uncovered, violations, split_duties, cost }
    }

    /// By how many `count` split duties are too many, if they are.
    pub(super) fn surplus_splits(&self, count: usize) -> Option<(usize, Violation)> {
        let surplus = count.saturating_sub(self.settings().max_split_duties? as usize);
        (surplus > 0)
            .then_some((surplus, Violation { duty: None, trip: None, kind: ViolationKind::TooManySplits { count } }))
    }

    /// By how many `count` crews miss the fixed number, if they do.
    pub(super) fn wrong_crews(&self, count: usize) -> Option<(usize, Violation)> {
        let miss = count.abs_diff(self.settings().crews? as usize);
        (miss > 0).then_some((miss, Violation { duty: None, trip: None, kind: ViolationKind::WrongCrews { count } }))
    }
}

impl Review {
    /// Lower is better: first by trips left out, then by rules broken, then by cost.
    pub fn rank(&self) -> (usize, usize, Cost) {
        (self.uncovered.len(), self.violations.len(), self.cost)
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
        Assessment {
            objective: self.cost.minutes(),
            figures: vec![
                Figure { key: "crews", value: self.schedules.len() as f64, words: crews(self.schedules.len()) },
                Figure { key: "cost", value: self.cost.minutes(), words: format!("Cost {}", self.cost) },
                time("idle_minutes", "Idle", self.total(|schedule| schedule.idle)),
                time("overtime_minutes", "Overtime", self.total(|schedule| schedule.overtime)),
                changes("vehicle_changes", "Vehicle changes", |it| it.changes.vehicle, settings.vehicle_change_cost),
                changes("place_changes", "Place changes", |it| it.changes.place, settings.place_change_cost),
                changes("line_changes", "Line changes", |it| it.changes.line, settings.line_change_cost),
                count("split_duties", "Split duties", self.split_duties, settings.allows_splits()),
            ],
            violations: self.violations.iter().map(|violation| violation.describe(problem, Phrasing::Is)).collect(),
        }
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
