//! A plan under search: teams and diaries kept in step, its value kept up to date, and changes that can be undone.

use std::cmp::Reverse;

use super::{
    Booking, JobId, PersonId, Plan, Problem, Term, ViolationKind,
    pool::{Member, Pool},
};

/// How good a roster is. The greater is the better.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct RosterValue {
    /// How many pinned jobs are unstaffed.
    pub unmet_pins: Reverse<usize>,
    pub objective: f64,
}

impl RosterValue {
    /// The same, with `points` added to the objective.
    pub fn with_margin(self, points: f64) -> Self {
        Self { objective: self.objective + points, ..self }
    }

    /// Whether `bound` proves it the best.
    pub fn meets(self, bound: f64) -> bool {
        self.unmet_pins.0 == 0 && self.objective >= bound - 1e-6
    }

    /// Whether it is better by more than rounding.
    pub fn beats(self, other: Self) -> bool {
        self > other.with_margin(1e-7 + other.objective.abs() * 1e-12)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    Joined(JobId, Member),
    Left(JobId, Member),
}

/// Keeps every rule of diaries. A team may be incomplete; its members then count, but the job does not.
#[derive(Clone, Debug)]
pub(super) struct Roster<'a> {
    pub problem: &'a Problem,
    pub teams: Vec<Vec<Member>>,
    pub diaries: Vec<Vec<Booking>>,
    pub value: RosterValue,
    /// How many jobs have a complete team.
    pub served: usize,
    /// How many seats of each job are empty.
    vacancies: Vec<u32>,
    /// What has happened since [`Self::commit`].
    changes: Vec<Change>,
    /// The value at that commit.
    committed: RosterValue,
}

impl<'a> Roster<'a> {
    pub fn empty(problem: &'a Problem) -> Self {
        let jobs = &problem.period.jobs;
        let value =
            RosterValue { unmet_pins: Reverse(jobs.iter().filter(|job| job.is_required()).count()), objective: 0.0 };
        Self {
            problem,
            teams: vec![Vec::new(); jobs.len()],
            diaries: vec![Vec::new(); problem.period.people.len()],
            value,
            served: 0,
            vacancies: jobs.iter().map(|job| job.needs.iter().map(|need| need.headcount).sum()).collect(),
            changes: Vec::new(),
            committed: value,
        }
    }

    /// The teams of `plan` that break no rule. Of two that clash, the pinned or else the weightier one stays.
    pub fn of(problem: &'a Problem, plan: &Plan) -> Self {
        let (mut roster, jobs) = (Self::empty(problem), &problem.period.jobs);
        let mut staffed: Vec<_> = problem.period.job_ids().filter(|&job| !plan.teams[job].is_empty()).collect();
        let rank = |job: JobId| (jobs[job].is_required(), jobs[job].weight);
        staffed.sort_by(|&a, &b| rank(b).partial_cmp(&rank(a)).unwrap_or(std::cmp::Ordering::Equal));
        for job in staffed {
            let team_review = problem.review_team(job, &plan.teams[job], |person| &roster.diaries[person]);
            if team_review.violations.is_empty() {
                let pool = problem.pool(job);
                for candidate in plan.members(job).into_iter().filter_map(|person| pool.find(person)) {
                    let needs =
                        plan.roles(job, pool.candidates[candidate].person).filter_map(|role| jobs[job].need_of(role));
                    roster.join(job, pool.member(candidate, needs.map(|need| 1 << need).sum()));
                }
            }
        }
        roster.commit();
        roster
    }

    /// The plan of the complete teams.
    pub fn plan(&self) -> Plan {
        let team = |job| if self.is_served(job) { self.problem.seats_of(job, &self.teams[job]) } else { Vec::new() };
        Plan { teams: self.problem.period.job_ids().map(team).collect() }
    }

    pub fn pool(&self, job: JobId) -> &'a Pool {
        self.problem.pool(job)
    }

    pub fn is_served(&self, job: JobId) -> bool {
        self.vacancies[job] == 0
    }

    /// What the distances to their other jobs would add if `person` joined `job`; `None` if they have no room for it.
    #[inline]
    pub fn fit(&self, job: JobId, person: PersonId) -> Option<f64> {
        let distance = self.problem.fit(&self.problem.bookings[job], &self.diaries[person])?;
        Some(self.problem.weights().points(Term::Distance, distance))
    }

    /// The member must have room for the job, and fill only seats that are empty.
    pub fn join(&mut self, job: JobId, member: Member) {
        self.value.objective += self.value_beside_others(job, member);
        self.seat(job, member);
        if self.is_served(job) {
            self.value.objective += self.problem.reward(job);
            self.value.unmet_pins.0 -= usize::from(self.problem.period.jobs[job].is_required());
        }
        self.changes.push(Change::Joined(job, member));
    }

    pub fn leave(&mut self, job: JobId, member: Member) {
        if self.is_served(job) {
            self.value.objective -= self.problem.reward(job);
            self.value.unmet_pins.0 += usize::from(self.problem.period.jobs[job].is_required());
        }
        self.unseat(job, member);
        self.value.objective -= self.value_beside_others(job, member);
        self.changes.push(Change::Left(job, member));
    }

    pub fn unstaff(&mut self, job: JobId) {
        while let Some(&member) = self.teams[job].last() {
            self.leave(job, member);
        }
    }

    /// What has happened since the last [`Self::commit`] or [`Self::roll_back`].
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    pub fn commit(&mut self) {
        self.changes.clear();
        self.committed = self.value;
    }

    /// Goes back to the last [`Self::commit`].
    pub fn roll_back(&mut self) {
        while let Some(change) = self.changes.pop() {
            match change {
                Change::Joined(job, member) => self.unseat(job, member),
                Change::Left(job, member) => self.seat(job, member),
            }
        }
        self.value = self.committed;
    }

    /// Becomes a copy of `other`, with no new allocation where it has room.
    pub fn copy_from(&mut self, other: &Self) {
        self.teams.clone_from(&other.teams);
        self.diaries.clone_from(&other.diaries);
        self.vacancies.clone_from(&other.vacancies);
        (self.value, self.served) = (other.value, other.served);
        self.commit();
    }

    /// Whether a full review finds no broken rule but the unmet pins, and the same objective. For debug assertions.
    pub fn agrees_with_review(&self) -> bool {
        let review = self.problem.review(&self.plan());
        review
            .violations
            .iter()
            .all(|violation| matches!(violation.kind, ViolationKind::PinnedOff | ViolationKind::PinnedUnstaffed))
            && review.violations.is_empty() == (self.value.unmet_pins.0 == 0)
            && review.served == self.served
            && (review.objective - self.value.objective).abs() <= 1e-6 * (1.0 + review.objective.abs())
    }

    /// What a member adds, given a diary that lacks the job.
    fn value_beside_others(&self, job: JobId, member: Member) -> f64 {
        let distance = self.problem.distance_to(&self.problem.bookings[job], &self.diaries[member.person]);
        self.pool(job).value_of(member) + self.problem.weights().points(Term::Distance, distance)
    }

    fn seat(&mut self, job: JobId, member: Member) {
        self.teams[job].push(member);
        self.diaries[member.person].push(self.problem.bookings[job]);
        self.vacancies[job] -= member.roles.count_ones();
        self.served += usize::from(self.is_served(job));
    }

    fn unseat(&mut self, job: JobId, member: Member) {
        self.served -= usize::from(self.is_served(job));
        self.vacancies[job] += member.roles.count_ones();
        self.teams[job].retain(|other| other.person != member.person);
        self.diaries[member.person].retain(|booking| booking.job != job);
    }
}
