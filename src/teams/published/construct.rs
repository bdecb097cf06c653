//! GRASP's construction: the most critical open seat goes to a random person from a restricted candidate list, again
//! and again.
//!
//! Teams grow a person at a time, and one that cannot be completed holds on to its people.

use std::{cmp::Reverse, collections::BTreeSet};

use rand::seq::IndexedRandom;

use crate::{
    solve::Random,
    teams::{
        JobId, Pairing, Problem,
        pool::{Member, Roles, each_role},
        roster::Roster,
    },
};

/// A pinned job first, then the highest level, the fewest people who can fill it, and the most jobs that it clashes
/// with.
type Criticality = (bool, u32, Reverse<usize>, usize);

/// Each part of a person's rank is this many times as weighty as the next.
const RANK_BASE: f64 = 100.0;

#[derive(Debug)]
pub(super) struct Construction {
    /// How far the restricted candidate list reaches from the best rank towards the worst, from 0 to 1.
    alpha: f64,
    /// How many other jobs each job clashes with.
    clashes: Vec<usize>,
}

impl Construction {
    /// `None` if told to stop.
    pub fn new(problem: &Problem, alpha: f64, should_stop: impl Fn() -> bool) -> Option<Self> {
        let clashes = problem.bookings.iter().map(|booking| {
            let clashing =
                problem.bookings.iter().filter(|other| matches!(problem.pairing(booking, other), Pairing::Clash(_)));
            (!should_stop()).then(|| clashing.count())
        });
        Some(Self { alpha, clashes: clashes.collect::<Option<_>>()? })
    }

    /// Fills the open seats of `jobs` until nobody can take one.
    pub fn complete(
        &self,
        roster: &mut Roster<'_>,
        jobs: &[JobId],
        random: &mut Random,
        should_stop: impl Fn() -> bool,
    ) {
        for &job in jobs {
            for candidate in 0..roster.pool(job).kept {
                if let Some(member) = as_member(roster, job, candidate) {
                    roster.join(job, member);
                }
            }
        }
        // The open needs that someone can fill, the most critical last, and the entries that each job has among them.
        let (mut queue, mut entries) = (BTreeSet::new(), vec![Vec::new(); jobs.len()]);
        let mut stale: Vec<_> = (0..jobs.len()).collect();
        loop {
            for at in stale.drain(..).take_while(|_| !should_stop()) {
                for entry in entries[at].drain(..) {
                    queue.remove(&entry);
                }
                for need in each_role(open_roles(roster, jobs[at])) {
                    let count = eligible(roster, jobs[at], need).count();
                    if count > 0 {
                        entries[at].push((self.criticality(roster, jobs[at], need, count), Reverse((at, need))));
                    }
                }
                queue.extend(entries[at].iter().copied());
            }
            let Some(&(_, Reverse((at, need)))) = queue.last().filter(|_| !should_stop()) else { return };
            let Some(member) = self.draw(roster, jobs[at], need, random) else { return };
            roster.join(jobs[at], member);
            // Only the jobs that this one keeps the person from can have lost a candidate.
            let (problem, booking) = (roster.problem, &roster.problem.bookings[jobs[at]]);
            stale.extend((0..jobs.len()).filter(|&other| {
                !entries[other].is_empty()
                    && !matches!(problem.pairing(booking, &problem.bookings[jobs[other]]), Pairing::InTurn(_))
                    && problem.pool(jobs[other]).find(member.person).is_some()
            }));
        }
    }

    /// Someone from the restricted candidate list of a need.
    fn draw(&self, roster: &Roster<'_>, job: JobId, need: usize, random: &mut Random) -> Option<Member> {
        let ranked: Vec<_> =
            eligible(roster, job, need).map(|member| (rank(roster, job, need, member), member)).collect();
        let (worst, best) =
            ranked.iter().fold((f64::MAX, f64::MIN), |(low, high), &(rank, _)| (rank.min(low), rank.max(high)));
        let restricted: Vec<_> =
            ranked.iter().filter(|&&(rank, _)| rank >= best - self.alpha * (best - worst)).collect();
        restricted.choose(random).map(|&&(_, member)| member)
    }

    fn criticality(&self, roster: &Roster<'_>, job: JobId, need: usize, eligible: usize) -> Criticality {
        let details = &roster.problem.period.jobs[job];
        (details.is_required(), details.needs[need].competency.level, Reverse(eligible), self.clashes[job])
    }
}

fn open_roles(roster: &Roster<'_>, job: JobId) -> Roles {
    let filled = |need: usize| roster.teams[job].iter().filter(|member| member.roles >> need & 1 == 1).count();
    let headcounts = roster.pool(job).headcounts.iter().enumerate();
    headcounts.filter(|&(need, &headcount)| filled(need) < headcount as usize).map(|(need, _)| 1 << need).sum()
}

/// The candidate in every open role that they can fill; `None` if there is none, or they or the team have no room.
pub(super) fn as_member(roster: &Roster<'_>, job: JobId, candidate: usize) -> Option<Member> {
    as_member_in(roster, job, candidate, open_roles(roster, job))
}

fn as_member_in(roster: &Roster<'_>, job: JobId, candidate: usize, open: Roles) -> Option<Member> {
    let (pool, team) = (roster.pool(job), &roster.teams[job]);
    let member = pool.member(candidate, pool.candidates[candidate].roles & open);
    let pins_seated = || team.iter().filter(|member| member.candidate < pool.kept).count();
    let can_join = member.roles != 0
        && team.len() < pool.size as usize
        && team.iter().all(|other| other.person != member.person)
        // Nobody else joins, and the job is never complete, until everyone pinned to it has joined.
        && (pins_seated() == pool.kept || candidate < pool.kept);
    let member = if candidate < pool.kept && pins_seated() + 1 < pool.kept {
        in_fewest_roles(roster, job, member)?
    } else {
        member
    };
    (can_join && roster.fit(job, member.person).is_some()).then_some(member)
}

/// A pinned member in no more roles than they must fill, which leaves seats for the others who are pinned.
fn in_fewest_roles(roster: &Roster<'_>, job: JobId, member: Member) -> Option<Member> {
    let (pool, team) = (roster.pool(job), &roster.teams[job]);
    let roles = if pool.core == 0 { member.roles & member.roles.wrapping_neg() } else { member.roles & pool.core };
    let taken = team.iter().map(|member| member.roles.count_ones()).sum::<u32>() + roles.count_ones();
    (roles != 0 && taken < pool.headcounts.iter().sum()).then_some(Member { roles, ..member })
}

/// Everyone who could take an open seat of this need.
fn eligible<'a>(roster: &'a Roster<'_>, job: JobId, need: usize) -> impl Iterator<Item = Member> + 'a {
    let (pool, open) = (roster.pool(job), open_roles(roster, job));
    let able = (0..pool.candidates.len()).filter(move |&at| (pool.candidates[at].roles & open) >> need & 1 == 1);
    able.filter_map(move |candidate| as_member_in(roster, job, candidate, open))
}

/// By level, then by how many of the job's competencies they cover, then by least overqualification on the others, then
/// by least load.
fn rank(roster: &Roster<'_>, job: JobId, need: usize, member: Member) -> f64 {
    let covered = roster.pool(job).candidates[member.candidate].roles;
    let surplus = |need| f64::from(roster.problem.surplus(member.person, job, need).unwrap_or_default());
    let given_away: f64 = each_role(covered).filter(|&other| other != need).map(surplus).sum();
    let parts =
        [surplus(need), covered.count_ones().into(), -given_away, -(roster.diaries[member.person].len() as f64)];
    parts.into_iter().fold(0.0, |rank, part| rank * RANK_BASE + part)
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::teams::testing::{job, period, person, problem};

    #[test]
    fn a_need_that_loses_candidates_to_another_job_moves_up_the_list() {
        // First takes A and B, which leaves only C for Second. Third, which seemed the more critical, can have D.
        let people = [("A", "x:2 y:1"), ("B", "x:2 y:1"), ("C", "y:1 z:3"), ("D", "z:1")];
        let jobs = [job("First", "x:2x2", 1, 2), job("Second", "y:1x1", 1, 2), job("Third", "z:1x1", 1, 2)];
        let problem = problem(period(people.map(|(id, holds)| person(id, holds)), jobs));
        let (mut roster, jobs) = (Roster::empty(&problem), problem.period.job_ids().collect::<Vec<_>>());
        let construction = Construction::new(&problem, 0.0, || false).unwrap();
        construction.complete(&mut roster, &jobs, &mut Random::seed_from_u64(1), || false);
        assert_eq!(roster.served, 3);
    }
}
