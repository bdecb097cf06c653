//! Changing one team by hand: the team that a gesture means, and what it would do.

use super::{
    Booking, JobId, PersonId, Plan, Problem, Review, Seat, Violation, ViolationKind, members_of,
    picker::{BranchLimit, TeamPicker},
    pool::Pool,
};

/// A new team for one job.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub job: JobId,
    pub team: Vec<Seat>,
    /// Who gives up their place, and who takes it.
    pub handover: Option<(PersonId, PersonId)>,
}

/// A move, and what it would do.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Preview {
    pub change: Move,
    /// The rules that the move breaks, and that the team did not break before.
    pub violations: Vec<Violation>,
    /// The change in the objective.
    pub gain: f64,
}

/// A plan beside its review, which answers questions about changes to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MoveEvaluator<'a> {
    pub problem: &'a Problem,
    pub plan: &'a Plan,
    pub review: &'a Review,
}

impl MoveEvaluator<'_> {
    /// What giving `job` this team would do. The user's hand outranks the pin of someone who hands over.
    pub fn preview(self, change: Move) -> Preview {
        let (problem, job) = (self.problem, change.job);
        let mut people = self.plan.members(job);
        people.extend(members_of(&change.team));
        let diaries: Vec<_> = people.iter().map(|&person| (person, self.review.diary_without(person, job))).collect();
        let diary = |person| diaries.iter().find(|&&(whose, _)| whose == person).map_or(&[][..], |(_, diary)| diary);
        let [before, mut after] =
            [&self.plan.teams[job], &change.team].map(|team| problem.review_team(job, team, diary));
        let leaver = change.handover.map(|(from, _)| from);
        after.violations.retain(|violation| {
            let is_own_pin = violation.kind == ViolationKind::PinnedOff && violation.person == leaver;
            !is_own_pin && !before.violations.contains(violation)
        });
        // The newcomer's own violations say more than the short headcount that follows from them.
        after.violations.sort_by_key(|violation| violation.person.is_none());
        let gain = problem.weights().total(after.tally.counts()) - problem.weights().total(before.tally.counts());
        Preview { change, violations: after.violations, gain }
    }

    pub fn unstaff(self, job: JobId) -> Preview {
        self.preview(Move { job, team: Vec::new(), handover: None })
    }

    /// Takes one person off a job, which leaves it short unless it had too many.
    pub fn release(self, job: JobId, person: PersonId) -> Preview {
        let team = self.plan.teams[job].iter().filter(|seat| seat.person != person).cloned().collect();
        self.preview(Move { job, team, handover: None })
    }

    /// `to` takes the place of `from`. If they cannot fill the same roles, the team's roles are dealt again.
    pub fn hand_over(self, job: JobId, from: PersonId, to: PersonId) -> Preview {
        let mut team = self.plan.teams[job].clone();
        team.iter_mut().filter(|seat| seat.person == from).for_each(|seat| seat.person = to);
        let (members, handover) = (members_of(&team), Some((from, to)));
        let plain = self.preview(Move { job, team, handover });
        if !plain
            .violations
            .iter()
            .any(|violation| matches!(violation.kind, ViolationKind::Unqualified { .. } | ViolationKind::Twice { .. }))
        {
            return plain;
        }
        let pool = self.problem.pool_of(job, &members, |person| members.contains(&person));
        self.best_team(job, &pool, |_| Some(0.0)).map_or(plain, |team| self.preview(Move { job, team, handover }))
    }

    /// The positions of the job's needs that have too few people.
    fn open_needs(self, job: JobId) -> Vec<usize> {
        let (details, team) = (&self.problem.period.jobs[job], &self.plan.teams[job]);
        let filled = |need| team.iter().filter(|seat| details.need_of(&seat.competency) == Some(need)).count();
        (0..details.needs.len()).filter(|&need| filled(need) < details.needs[need].headcount as usize).collect()
    }

    pub fn is_short(self, job: JobId) -> bool {
        !self.open_needs(job).is_empty()
    }

    /// Puts `person` on a job. A job that lacks people gets the best of those who are free too; on a full one, they
    /// take the place of the member whom they replace best.
    pub fn assign(self, job: JobId, person: PersonId) -> Preview {
        let (details, team) = (&self.problem.period.jobs[job], &self.plan.teams[job]);
        let (mut members, open) = (self.plan.members(job), self.open_needs(job));
        if open.is_empty() {
            let leavers = members.iter().filter(|_| !members.contains(&person));
            let handovers = leavers.map(|&from| (details.pinned_to.contains(&from), self.hand_over(job, from, person)));
            let order = |(is_pinned, preview): &(bool, Preview)| {
                (!preview.violations.is_empty(), *is_pinned, preview.violations.len())
            };
            let best = handovers.min_by(|a, b| order(a).cmp(&order(b)).then(b.1.gain.total_cmp(&a.1.gain)));
            return best
                .map_or_else(|| self.preview(Move { job, team: team.clone(), handover: None }), |(_, best)| best);
        }
        members.push(person);
        self.staff_with(job, &members).unwrap_or_else(|| {
            let mut roles: Vec<_> =
                open.iter().copied().filter(|&need| self.problem.surplus(person, job, need).is_some()).collect();
            if roles.is_empty() {
                roles.push(open[0]);
            }
            let seats =
                roles.into_iter().map(|need| Seat { person, competency: details.needs[need].competency.name.clone() });
            let added: Vec<_> = seats.filter(|seat| !team.contains(seat)).collect();
            self.preview(Move { job, team: [team.clone(), added].concat(), handover: None })
        })
    }

    /// The best team with `kept` and the job's pinned people in it, and otherwise only people who are free.
    pub fn staff_with(self, job: JobId, kept: &[PersonId]) -> Option<Preview> {
        let (problem, booking) = (self.problem, &self.problem.bookings[job]);
        let pinned = &problem.period.jobs[job].pinned_to;
        let pool = problem.pool_of(job, &[kept, pinned].concat(), |person| {
            kept.contains(&person) || self.insertion_value(person, booking).is_some()
        });
        let team =
            self.best_team(job, &pool, |person| Some(self.insertion_value(person, booking).unwrap_or_default()))?;
        Some(self.preview(Move { job, team, handover: None }))
    }

    /// Everyone who holds a competency that `from` fills on the job, as their replacement: those who break no rule
    /// first, and then by gain.
    pub fn candidates(self, job: JobId, from: PersonId) -> Vec<(PersonId, Preview)> {
        let (details, members) = (&self.problem.period.jobs[job], self.plan.members(job));
        let needs: Vec<_> = self.plan.roles(job, from).filter_map(|role| details.need_of(role)).collect();
        let able = self.problem.period.person_ids().filter(|person| {
            !members.contains(person) && needs.iter().any(|&need| self.problem.surplus(*person, job, need).is_some())
        });
        ranked(able.map(|to| (to, self.hand_over(job, from, to))).collect())
    }

    /// Up to `most` people who could join a job that lacks some, each as [`Self::assign`] would put them on it: those
    /// who break no rule first, and then by gain.
    pub fn volunteers(self, job: JobId, most: usize) -> Vec<(PersonId, Preview)> {
        let (pool, members) = (self.problem.pool(job), self.plan.members(job));
        let mut able: Vec<_> = pool.candidates.iter().map(|candidate| candidate.person).collect();
        able.retain(|person| !members.contains(person));
        able.sort_by_cached_key(|&person| self.insertion_value(person, &self.problem.bookings[job]).is_none());
        ranked(able.into_iter().take(most).map(|person| (person, self.assign(job, person))).collect())
    }

    /// What the distances to their other jobs would add if `person` took `booking`; `None` if they cannot.
    pub(super) fn insertion_value(self, person: PersonId, booking: &Booking) -> Option<f64> {
        if self.problem.period.people[person].away_during(booking.days).is_some() {
            return None;
        }
        let diary = &self.review.diaries[person];
        let distance = if diary.iter().any(|other| other.job == booking.job) {
            self.problem.fit(booking, &self.review.diary_without(person, booking.job))
        } else {
            self.problem.fit(booking, diary)
        };
        distance.map(|distance| self.problem.weights().points(super::Term::Distance, distance))
    }

    pub(super) fn best_team(
        self,
        job: JobId,
        pool: &Pool,
        extra: impl Fn(PersonId) -> Option<f64>,
    ) -> Option<Vec<Seat>> {
        let mut picker = TeamPicker::default();
        picker.pick(pool, f64::NEG_INFINITY, BranchLimit::Thorough, |at| extra(pool.candidates[at].person))?;
        Some(self.problem.seats_of(job, picker.team()))
    }
}

/// Those that break no rule first, the unqualified last, and otherwise by gain.
fn ranked(mut previews: Vec<(PersonId, Preview)>) -> Vec<(PersonId, Preview)> {
    let violation_rank = |preview: &Preview| {
        let is_unqualified =
            preview.violations.iter().any(|violation| matches!(violation.kind, ViolationKind::Unqualified { .. }));
        (
            is_unqualified,
            preview.violations.iter().filter(|violation| violation.person.is_some()).count(),
            preview.violations.len(),
        )
    };
    previews.sort_by(|(_, a), (_, b)| violation_rank(a).cmp(&violation_rank(b)).then(b.gain.total_cmp(&a.gain)));
    previews
}
