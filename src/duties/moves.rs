//! Moving trips by hand, and what a move would do.

use super::{Cost, Duty, DutyId, Plan, Problem, Review, Schedule, TripId, Violation, ViolationKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Move {
    pub trip: TripId,
    pub reach: Reach,
    pub to: Target,
    /// Whether the target's trips that are in the way go to where the moved ones came from.
    pub swap: bool,
}

/// How much a move takes along.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reach {
    Trip,
    /// The trip and all that follow it in its duty.
    Rest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    Duty(DutyId),
    NewDuty,
    /// Out of the plan.
    Uncovered,
}

/// What a move would do.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Preview {
    /// Each duty that changes, as it would be. One that loses its last trip is there, and empty.
    pub schedules: Vec<(Target, Schedule)>,
    /// The trips that go to the target.
    pub moved: Vec<TripId>,
    /// The trips that come back in a swap.
    pub returned: Vec<TripId>,
    /// The rules that the move breaks, or breaks by more than before.
    pub violations: Vec<Violation>,
    pub extra_cost: Cost,
    pub extra_crews: isize,
}

impl Problem {
    /// What `change` would do to `plan`, whose review is `review`. Trips that it leaves in no duty are no violation
    /// here.
    pub fn preview(&self, plan: &Plan, review: &Review, change: Move) -> Preview {
        let source = review.duties[change.trip];
        if change.to == source.map_or(Target::Uncovered, Target::Duty) {
            return Preview::default();
        }
        let moved = review.reached(change.trip, change.reach);
        let mut preview = Preview::default();
        let taker = match change.to {
            Target::Duty(duty) => Some(plan.duties[duty].clone()),
            Target::NewDuty => {
                Some(Duty::new(plan.unused_name(&self.timetable, self.pieces[change.trip].day), Vec::new()))
            }
            Target::Uncovered => None,
        };
        if let Some(mut duty) = taker {
            let is_in_way = |trip: &mut TripId| change.swap && self.is_in_way(*trip, change);
            preview.returned = duty.trips.extract_if(.., is_in_way).collect();
            duty.trips.retain(|trip| !moved.contains(trip));
            duty.trips.extend(&moved);
            preview.schedules.push((change.to, self.schedule(&duty)));
        }
        if let Some(source) = source {
            let mut duty = plan.duties[source].clone();
            duty.trips.retain(|trip| !moved.contains(trip) && !preview.returned.contains(trip));
            duty.trips.extend(&preview.returned);
            preview.schedules.push((Target::Duty(source), self.schedule(&duty)));
        }
        preview.moved = moved;
        self.evaluate(&mut preview, plan, review);
        preview
    }

    fn is_in_way(&self, other: TripId, change: Move) -> bool {
        let (other, trip) = (&self.pieces[other], &self.pieces[change.trip]);
        let is_clear_before = other.span.end + other.least_gap(trip, self.settings()) <= trip.span.start;
        let is_clear_after = trip.span.end + trip.least_gap(other, self.settings()) <= other.span.start;
        !is_clear_before && (change.reach == Reach::Rest || !is_clear_after)
    }

    /// Fills in what the preview's schedules change.
    fn evaluate(&self, preview: &mut Preview, plan: &Plan, review: &Review) {
        let (day, nothing) = (self.pieces[preview.moved[0]].day, Schedule::default());
        let [mut splits, crews] = review.counts(day);
        for (target, after) in &preview.schedules {
            let before = if let Target::Duty(duty) = *target { &review.schedules[duty] } else { &nothing };
            if matches!(*target, Target::Duty(duty) if self.timetable.is_locked(&plan.duties[duty])) {
                preview.violations.push(Violation {
                    duty: Some(after.name.clone()),
                    trip: None,
                    kind: ViolationKind::LockChanged,
                });
            }
            let is_new = |violation: &&Violation| !before.violations.iter().any(|old| violation.is_covered_by(old));
            preview.violations.extend(after.violations.iter().filter(is_new).cloned());
            preview.extra_cost += after.cost - before.cost;
            preview.extra_crews += isize::from(before.trips.is_empty()) - isize::from(after.trips.is_empty());
            splits = (splits + usize::from(after.is_split)).saturating_sub(before.is_split.into());
        }
        let counts = [splits, crews.saturating_add_signed(preview.extra_crews)];
        for (before, after) in
            self.count_misses(day, review.counts(day)).into_iter().zip(self.count_misses(day, counts))
        {
            let before = before.map_or(0, |(size, _)| size);
            preview.violations.extend(after.filter(|(size, _)| *size > before).map(|(_, violation)| violation));
        }
        let changed = preview.schedules.iter().filter_map(|(target, after)| match *target {
            Target::Duty(duty) => Some((duty, after)),
            _ => None,
        });
        preview.violations.extend(self.new_roster_violations(review, &changed.collect::<Vec<_>>()));
    }

    /// Every move of `trip`, with or without the rest of its duty, that breaks no rule; cheapest first.
    pub fn best_moves(&self, plan: &Plan, review: &Review, trip: TripId) -> Vec<(Move, Preview)> {
        let mut found: Vec<(Move, Preview)> = Vec::new();
        for to in review.duties_on(self.pieces[trip].day).map(Target::Duty).chain([Target::NewDuty]) {
            let first = found.len();
            for (reach, swap) in [(Reach::Trip, false), (Reach::Rest, false), (Reach::Trip, true), (Reach::Rest, true)]
            {
                let change = Move { trip, reach, to, swap: swap && review.duties[trip].is_some() };
                let preview = self.preview(plan, review, change);
                let is_repeat = found[first..].iter().any(|(_, other)| other.schedules == preview.schedules);
                if preview.violations.is_empty() && !is_repeat && !preview.only_renames(review) {
                    found.push((change, preview));
                }
            }
        }
        found.sort_by_key(|(_, preview)| preview.extra_cost);
        found
    }
}

impl Review {
    /// The trips that a move of `trip` takes.
    pub fn reached(&self, trip: TripId, reach: Reach) -> Vec<TripId> {
        match (self.duties[trip], reach) {
            (Some(duty), Reach::Rest) => {
                self.schedules[duty].trips.iter().copied().skip_while(|&other| other != trip).collect()
            }
            _ => vec![trip],
        }
    }
}

impl Preview {
    /// Whether the same trips would still be driven together.
    fn only_renames(&self, review: &Review) -> bool {
        let is_unchanged =
            |trips: &[TripId]| review.duties[trips[0]].is_some_and(|duty| review.schedules[duty].trips == trips);
        self.schedules.iter().all(|(_, schedule)| schedule.trips.is_empty() || is_unchanged(&schedule.trips))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{duties::testing::*, solve::Phrasing};

    const TRIPS: [(i32, i32); 5] = [(0, 200), (210, 300), (310, 480), (0, 190), (250, 400)];

    fn to_second(trip: usize, reach: Reach, swap: bool) -> Move {
        Move { trip: TripId::new(trip), reach, to: Target::Duty(DutyId::new(1)), swap }
    }

    #[test]
    fn a_move_onto_a_busy_crew_names_the_overlap_and_a_swap_avoids_it() {
        let (problem, mut duties) = (problem(timetable(&TRIPS)), plan(&[&[0, 1, 2], &[3, 4]]));
        let review = problem.review(&duties);
        let preview = problem.preview(&duties, &review, to_second(1, Reach::Trip, false));
        assert_eq!(preview.violations[0].describe(&problem, Phrasing::Would), "V5 would overlap V2 by 50 min in D2");

        let preview = problem.preview(&duties, &review, to_second(1, Reach::Rest, true));
        assert_eq!((preview.violations.len(), preview.extra_cost), (0, Cost::ZERO));
        timetable(&TRIPS).apply(&mut duties, &preview);
        assert_eq!(duties, plan(&[&[0, 4], &[3, 1, 2]]));
    }

    #[test]
    fn a_new_duty_breaks_a_fixed_number_of_crews_and_a_lock() {
        let (mut timetable, duties) = (timetable(&TRIPS), plan(&[&[0, 1, 2], &[3, 4]]));
        timetable.settings.crews = Some(2);
        timetable.locked.push(duties.duties[0].clone());
        let problem = problem(timetable);
        let change = Move { to: Target::NewDuty, ..to_second(2, Reach::Trip, false) };
        let preview = problem.preview(&duties, &problem.review(&duties), change);
        let violations: Vec<_> = preview.violations.iter().map(|violation| violation.kind).collect();
        assert_eq!(violations, [ViolationKind::LockChanged, ViolationKind::WrongCrews { day: 0, count: 3 }]);
        assert_eq!((preview.extra_cost, preview.extra_crews), (minutes(480).into(), 1));
    }

    #[test]
    fn the_best_moves_change_the_cost_as_they_say_and_break_nothing() {
        let mut moves = 0;
        for seed in 0..150 {
            let problem = problem(tiny_timetable(seed * 7, 6));
            let Some((_, duties)) = brute_force(&problem.timetable) else { continue };
            let review = problem.review(&duties);
            for (_, preview) in problem.best_moves(&duties, &review, TripId::new(0)) {
                let mut changed = duties.clone();
                (*problem.timetable).clone().apply(&mut changed, &preview);
                let after = problem.review(&changed);
                assert_eq!((after.violations, after.cost), (vec![], review.cost + preview.extra_cost), "seed {seed}");
                moves += 1;
            }
        }
        assert!(moves > 30);
    }
}
