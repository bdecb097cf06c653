//! Any team and any plan, checked against every rule and counted term by term.

use std::cmp::Reverse;

use super::{
    Booking, JobId, Pairing, PersonId, Plan, Problem, Seat, Tally, Term, Violation, ViolationKind, members_of,
};
use crate::solve::{Assessment, Figure, Phrasing, rounded};

/// What one job's team breaks and counts.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TeamReview {
    pub violations: Vec<Violation>,
    pub tally: Tally,
    /// Whether every need has its headcount, without which the job is not served.
    pub is_complete: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Review {
    /// Each person's jobs, by first day.
    pub diaries: Vec<Vec<Booking>>,
    /// The jobs that have nobody.
    pub unstaffed: Vec<JobId>,
    /// How many jobs have a complete team.
    pub served: usize,
    pub violations: Vec<Violation>,
    pub tally: Tally,
    pub objective: f64,
}

impl Problem {
    /// Checks and counts `team` on `job`, given the other jobs of each member.
    pub(super) fn review_team<'a>(
        &self,
        job: JobId,
        team: &[Seat],
        diary: impl Fn(PersonId) -> &'a [Booking],
    ) -> TeamReview {
        let (details, booking, members) = (&self.period.jobs[job], &self.bookings[job], members_of(team));
        let (mut violations, mut tally) = (Vec::new(), Tally::default());
        let mut violation = |person, kind| violations.push(Violation { job, person, kind });
        let mut filled = vec![0; details.needs.len()];
        let mut taken = std::collections::HashSet::new();
        for seat in team {
            match details.need_of(&seat.competency) {
                None => violation(Some(seat.person), ViolationKind::Unneeded(seat.clone())),
                Some(need) if !taken.insert((seat.person, need)) => {
                    violation(Some(seat.person), ViolationKind::Twice { need });
                }
                Some(need) => {
                    filled[need] += 1;
                    match self.role_counts(seat.person, job, need) {
                        Some(counts) => tally += counts,
                        None => violation(Some(seat.person), ViolationKind::Unqualified { need }),
                    }
                }
            }
        }
        for &person in &members {
            tally += self.member_counts(person, job);
            tally[Term::Distance] += self.distance_to(booking, diary(person));
            self.obstacles(person, booking, diary(person)).for_each(|kind| violation(Some(person), kind));
        }
        let mut is_complete = !team.is_empty();
        for (need, filled) in filled.into_iter().enumerate() {
            if !team.is_empty() && filled != details.needs[need].headcount {
                is_complete = false;
                violation(None, ViolationKind::Headcount { need, filled });
            }
        }
        let size = members.len() as u32;
        if details.max_team.is_some_and(|most| size > most) {
            violation(None, ViolationKind::TooLarge { size });
        }
        for &person in details.pinned_to.iter().filter(|person| !members.contains(person)) {
            violation(Some(person), ViolationKind::PinnedOff);
        }
        if details.pinned && team.is_empty() {
            violation(None, ViolationKind::PinnedUnstaffed);
        }
        tally[Term::Served] = if is_complete { details.weight } else { 0.0 };
        TeamReview { violations, tally, is_complete }
    }

    /// Everything that keeps `person` from `booking`, whatever their role.
    pub(super) fn obstacles(
        &self,
        person: PersonId,
        booking: &Booking,
        diary: &[Booking],
    ) -> impl Iterator<Item = ViolationKind> {
        let away = self.period.people[person].away_during(booking.days).map(ViolationKind::Away);
        let clashing = diary.iter().filter(move |other| matches!(self.pairing(booking, other), Pairing::Clash(_)));
        let overload = std::iter::once_with(move || self.overload(booking, diary)).flatten();
        away.into_iter()
            .chain(clashing.map(|other| ViolationKind::Clash { other: other.job }))
            .chain(overload.map(|(day, load)| ViolationKind::Overload { day, load }))
    }

    pub fn review(&self, plan: &Plan) -> Review {
        let mut diaries = vec![Vec::new(); self.period.people.len()];
        let (mut violations, mut tally, mut served) = (Vec::new(), Tally::default(), 0);
        let mut bookings = self.bookings.clone();
        bookings.sort_by_key(|booking| (booking.days.first, Reverse(booking.days.last)));
        // Each job is judged against the earlier ones only, so that a pair counts once.
        for booking in bookings {
            let team_review = self.review_team(booking.job, &plan.teams[booking.job], |person| &diaries[person]);
            violations.extend(team_review.violations);
            tally += team_review.tally.counts();
            served += usize::from(team_review.is_complete);
            for person in plan.members(booking.job) {
                diaries[person].push(booking);
            }
        }
        let unstaffed = self.period.job_ids().filter(|&job| plan.teams[job].is_empty()).collect();
        Review { diaries, unstaffed, served, violations, tally, objective: self.weights().total(tally.counts()) }
    }
}

impl Review {
    /// A person's jobs but for one.
    pub(super) fn diary_without(&self, person: PersonId, job: JobId) -> Vec<Booking> {
        self.diaries[person].iter().copied().filter(|booking| booking.job != job).collect()
    }

    /// Whether this plan ranks strictly above another. One that breaks only pins is above one that breaks more.
    pub fn beats(&self, other: &Self) -> bool {
        let violation_rank = |review: &Self| {
            let is_pin = |violation: &&Violation| {
                matches!(violation.kind, ViolationKind::PinnedOff | ViolationKind::PinnedUnstaffed)
            };
            let mut unmet_pins: Vec<_> =
                review.violations.iter().filter(is_pin).map(|violation| violation.job).collect();
            let others = review.violations.len() - unmet_pins.len();
            unmet_pins.dedup();
            Reverse((others, unmet_pins.len()))
        };
        (violation_rank(self), self.objective) > (violation_rank(other), other.objective + 1e-7)
    }

    pub fn assess(&self, problem: &Problem) -> Assessment {
        let (jobs, weight) = (problem.period.jobs.len(), rounded(self.tally[Term::Served]));
        let offered = rounded(problem.period.jobs.iter().map(|job| job.weight).sum());
        Assessment {
            objective: rounded(self.objective),
            figures: vec![
                Figure {
                    key: "served",
                    value: self.served as f64,
                    words: format!("Staffed {} of {jobs}", self.served),
                },
                Figure { key: "unstaffed", value: (jobs - self.served) as f64, words: String::new() },
                Figure { key: "weight", value: weight, words: format!("Weight {weight} of {offered}") },
            ],
            violations: self.violations.iter().map(|violation| violation.describe(problem, Phrasing::Is)).collect(),
        }
    }
}
