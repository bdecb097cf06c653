//! The people from whom one job's team can be drawn.

use super::{JobId, PersonId, Problem, Seat};

/// A set of a job's needs, one bit each.
pub(super) type Roles = u32;

/// The position of each need in the set.
#[inline]
pub(super) fn each_role(mut roles: Roles) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let need = (roles != 0).then(|| roles.trailing_zeros() as usize);
        roles &= roles.wrapping_sub(1);
        need
    })
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub person: PersonId,
    /// The needs that they can fill.
    pub roles: Roles,
    /// What being on the job is worth, apart from roles and from the distances to other jobs.
    pub value: f64,
}

/// A candidate on a team.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Member {
    /// A position in [`Pool::candidates`].
    pub candidate: usize,
    pub person: PersonId,
    pub roles: Roles,
}

#[derive(Debug)]
pub(super) struct Pool {
    /// Those who must be on the team, then the others; each part in the order of the people's table.
    pub candidates: Vec<Candidate>,
    /// How many must be on the team.
    pub kept: usize,
    pub headcounts: Vec<u32>,
    /// The most people that the team can have.
    pub size: u32,
    /// The needs whose headcount is the whole team, so that every member fills them.
    pub core: Roles,
    /// What each need is worth when each candidate fills it, candidate by candidate.
    role_values: Vec<f64>,
}

impl Pool {
    /// The pool of the people whom `admits` lets in. It is empty if one of `kept` cannot be on the team.
    pub fn new(problem: &Problem, job: JobId, kept: &[PersonId], admits: impl Fn(PersonId) -> bool) -> Self {
        let (details, weights) = (&problem.period.jobs[job], problem.weights());
        let headcounts: Vec<_> = details.needs.iter().map(|need| need.headcount).collect();
        let size = details.max_team.unwrap_or(u32::MAX).min(headcounts.iter().sum());
        let core = (0..headcounts.len()).filter(|&need| headcounts[need] >= size).map(|need| 1 << need).sum();
        let mut pool = Self { candidates: Vec::new(), kept: 0, headcounts, size, core, role_values: Vec::new() };
        if problem.overload(&problem.bookings[job], &[]).is_some() {
            return pool;
        }
        let mut kept = kept.to_vec();
        kept.sort_unstable();
        kept.dedup();
        let others = problem.period.person_ids().filter(|person| kept.binary_search(person).is_err());
        for (order, person) in kept.iter().copied().chain(others).enumerate() {
            let (mut roles, start) = (0, pool.role_values.len());
            for need in 0..pool.headcounts.len() {
                let counts = problem.role_counts(person, job, need);
                roles |= Roles::from(counts.is_some()) << need;
                pool.role_values.push(counts.map_or(0.0, |counts| weights.total(counts)));
            }
            if roles != 0 && roles & core == core && admits(person) {
                let value = weights.total(problem.member_counts(person, job));
                pool.candidates.push(Candidate { person, roles, value });
            } else if order < kept.len() {
                return Self { candidates: Vec::new(), role_values: Vec::new(), ..pool };
            } else {
                pool.role_values.truncate(start);
            }
        }
        pool.candidates.shrink_to_fit();
        pool.role_values.shrink_to_fit();
        Self { kept: kept.len(), ..pool }
    }

    /// What each need is worth when this candidate fills it.
    #[inline]
    pub fn role_values(&self, candidate: usize) -> &[f64] {
        &self.role_values[candidate * self.headcounts.len()..][..self.headcounts.len()]
    }

    /// What a member is worth, apart from the distances to their other jobs.
    pub fn value_of(&self, member: Member) -> f64 {
        let values = self.role_values(member.candidate);
        each_role(member.roles).fold(self.candidates[member.candidate].value, |sum, need| sum + values[need])
    }

    /// Where `person` is among the candidates.
    pub fn find(&self, person: PersonId) -> Option<usize> {
        let (kept, others) = self.candidates.split_at(self.kept);
        let within = |part: &[Candidate]| part.binary_search_by_key(&person, |candidate| candidate.person).ok();
        within(others).map(|at| at + self.kept).or_else(|| within(kept))
    }

    pub fn member(&self, candidate: usize, roles: Roles) -> Member {
        Member { candidate, person: self.candidates[candidate].person, roles }
    }
}

impl Problem {
    /// A team as a plan holds it: need by need, and within a need by person.
    pub(super) fn seats_of(&self, job: JobId, members: &[Member]) -> Vec<Seat> {
        let mut seats: Vec<_> =
            members.iter().flat_map(|member| each_role(member.roles).map(|need| (need, member.person))).collect();
        seats.sort_unstable();
        let name = |need: usize| self.period.jobs[job].needs[need].competency.name.clone();
        seats.into_iter().map(|(need, person)| Seat { person, competency: name(need) }).collect()
    }
}
