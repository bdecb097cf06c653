//! The people from whom one job's team can be drawn.

use super::PersonId;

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
    pub role_values: Vec<f64>,
}

impl Pool {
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
