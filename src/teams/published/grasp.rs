//! GRASP (greedy randomised adaptive search): many rounds of a random greedy construction, each followed by a
//! first-improvement descent.

use std::sync::{Mutex, PoisonError};

use rand::SeedableRng;
use rayon::prelude::*;

use super::construct::{Construction, as_member};
use crate::{
    background::lock,
    solve::{Budget, Choice, Control, Parameter, Random},
    teams::{JobId, Pairing, PersonId, Plan, Problem, pool::Member, roster::Roster},
};

const ROUNDS: Parameter =
    Parameter::count("rounds", "How many plans to construct, where no time or iterations are set", 100, [1, 1_000_000]);
const ALPHA: Parameter =
    Parameter::number("alpha", "How far from the best person towards the worst the draw reaches", 0.5, [0.0, 1.0]);
pub(in crate::teams) const PARAMETERS: &[Parameter] = &[ROUNDS, ALPHA];

/// The most of a time limit that goes on the plan from which the integer program starts.
const STARTING_SHARE: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::teams) enum Neighbourhood {
    /// One person takes another's place on a job.
    Substitute,
    /// Two people change jobs with each other.
    Swap,
}

/// What a descent improves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Goal {
    MoreJobs,
    Objective,
}

/// An iteration is a round.
pub(in crate::teams) fn solve(
    problem: &Problem,
    neighbourhoods: &[Neighbourhood],
    choice: &Choice,
    from: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Plan {
    let budget = control.budget;
    let rounds = if budget.is_open() { choice.value(&ROUNDS) as u64 } else { budget.iterations.unwrap_or(u64::MAX) };
    best_of(problem, neighbourhoods, choice.value(&ALPHA), rounds, from, control).plan()
}

/// The best of the published number of rounds, or of as many as a share of the time or the iterations allow.
pub(super) fn starting_plan<'a>(problem: &'a Problem, from: Option<&Plan>, control: &Control<'_, Plan>) -> Roster<'a> {
    let rounds = control.budget.iterations.unwrap_or(u64::MAX).clamp(1, ROUNDS.default as u64);
    let stage = control.stage(Budget { iterations: None, ..control.share(STARTING_SHARE) });
    best_of(problem, &[Neighbourhood::Substitute, Neighbourhood::Swap], ALPHA.default, rounds, from, &stage)
}

fn best_of<'a>(
    problem: &'a Problem,
    neighbourhoods: &[Neighbourhood],
    alpha: f64,
    rounds: u64,
    from: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Roster<'a> {
    let start = from.map_or_else(|| Roster::empty(problem), |plan| Roster::of(problem, plan));
    let Some(construction) = Construction::new(problem, alpha, || control.should_stop()) else { return start };
    let budget = control.budget;
    // Of equal plans the earliest round's wins, so that the threads' pace makes no difference.
    let best = Mutex::new((start, 0));
    let run = |round: u64| {
        let random = Random::seed_from_u64(budget.seed.wrapping_mul(1_000_003) ^ round);
        let roster =
            Round { roster: Roster::empty(problem), construction: &construction, control, random }.run(neighbourhoods);
        let mut best = lock(&best);
        if roster.value > best.0.value {
            control.report_plan(roster.value.objective, || roster.plan());
        }
        if (roster.value, best.1) > (best.0.value, round) {
            *best = (roster, round);
        }
    };
    let threads = budget.threads.max(1);
    control.in_pool(|| {
        (0..threads).into_par_iter().for_each(|thread| {
            (1..=rounds).skip(thread).step_by(threads).take_while(|_| !control.should_stop()).for_each(run);
        });
    });
    best.into_inner().unwrap_or_else(PoisonError::into_inner).0
}

struct Round<'a, 'b> {
    roster: Roster<'a>,
    construction: &'b Construction,
    control: &'b Control<'b, Plan>,
    random: Random,
}

impl<'a> Round<'a, '_> {
    fn run(mut self, neighbourhoods: &[Neighbourhood]) -> Roster<'a> {
        let jobs: Vec<_> = self.roster.problem.period.job_ids().collect();
        self.construction.complete(&mut self.roster, &jobs, &mut self.random, || self.control.should_stop());
        self.roster.commit();
        self.descend(neighbourhoods, Goal::MoreJobs);
        if self.roster.served == jobs.len() {
            self.descend(neighbourhoods, Goal::Objective);
        }
        for job in jobs {
            if !self.roster.is_served(job) {
                self.roster.unstaff(job);
            }
        }
        self.roster.commit();
        debug_assert!(self.roster.agrees_with_review());
        self.roster
    }

    /// Variable neighbourhood descent: goes through the neighbourhoods in turn, and back to the first after any gain.
    fn descend(&mut self, neighbourhoods: &[Neighbourhood], goal: Goal) {
        let jobs = self.roster.teams.len();
        let (mut turn, mut next) = (0, 0);
        while turn < neighbourhoods.len() && (goal == Goal::Objective || self.roster.served < jobs) {
            // Each search goes on from the job where the last gain was.
            let mut order = (next..jobs).chain(0..next).map(JobId::new);
            match order.find(|&job| self.improve(job, neighbourhoods[turn], goal)) {
                Some(job) => (turn, next) = (0, job.index()),
                None => turn += 1,
            }
        }
    }

    /// Makes the first move on `job` that gains, if any does.
    fn improve(&mut self, job: JobId, neighbourhood: Neighbourhood, goal: Goal) -> bool {
        let pool = self.roster.pool(job);
        for leaver in self.roster.teams[job].clone().into_iter().filter(|member| member.candidate >= pool.kept) {
            for candidate in (0..pool.candidates.len()).filter(|&at| pool.candidates[at].roles & leaver.roles != 0) {
                let person = pool.candidates[candidate].person;
                if self.roster.teams[job].iter().any(|member| member.person == person) {
                    continue;
                }
                let gained = match neighbourhood {
                    Neighbourhood::Substitute => {
                        self.roster.fit(job, person).is_some() && self.attempt(&[(job, leaver, candidate)], goal)
                    }
                    Neighbourhood::Swap => self
                        .swaps(job, leaver, person)
                        .into_iter()
                        .any(|back| self.attempt(&[(job, leaver, candidate), back], goal)),
                };
                if gained {
                    return true;
                }
            }
            if self.control.should_stop() {
                break;
            }
        }
        false
    }

    /// The later jobs of `person` on which `leaver` could fill one of their roles.
    fn swaps(&self, job: JobId, leaver: Member, person: PersonId) -> Vec<(JobId, Member, usize)> {
        let others = self.roster.diaries[person].iter().map(|booking| booking.job).filter(|&other| other > job);
        let swap = |other: JobId| {
            let (pool, team) = (self.roster.pool(other), &self.roster.teams[other]);
            let (member, candidate) = (*team.iter().find(|member| member.person == person)?, pool.find(leaver.person)?);
            (member.candidate >= pool.kept && pool.candidates[candidate].roles & member.roles != 0)
                .then_some((other, member, candidate))
        };
        others.filter_map(swap).collect()
    }

    /// Gives each of these members' places to a candidate, mends what it can, and keeps the result if it gains.
    fn attempt(&mut self, changes: &[(JobId, Member, usize)], goal: Goal) -> bool {
        let (served, value) = (self.roster.served, self.roster.value);
        for &(job, leaver, _) in changes {
            self.roster.leave(job, leaver);
        }
        let is_made = changes.iter().all(|&(job, _, candidate)| {
            as_member(&self.roster, job, candidate).map(|member| self.roster.join(job, member)).is_some()
        });
        if is_made {
            for &(job, leaver, _) in changes {
                self.offer(leaver.person, job);
            }
            // No other job can take anyone: none could before, and the people freed have been offered.
            let jobs: Vec<_> =
                changes.iter().map(|&(job, ..)| job).filter(|&job| !self.roster.is_served(job)).collect();
            self.construction.complete(&mut self.roster, &jobs, &mut self.random, || false);
        }
        let gains = is_made
            && match goal {
                Goal::MoreJobs => self.roster.served > served && self.roster.value.unmet_pins >= value.unmet_pins,
                Goal::Objective => self.roster.served == served && self.roster.value.beats(value),
            };
        if gains {
            self.roster.commit();
        } else {
            self.roster.roll_back();
        }
        gains
    }

    /// Offers someone who has left a job to the incomplete jobs that it kept them from.
    fn offer(&mut self, person: PersonId, left: JobId) {
        let problem = self.roster.problem;
        for booking in &problem.bookings {
            let job = booking.job;
            if job != left
                && !self.roster.is_served(job)
                && !matches!(problem.pairing(booking, &problem.bookings[left]), Pairing::InTurn(_))
                && self.roster.fit(job, person).is_some()
                && let Some(member) = problem.pool(job).find(person).and_then(|at| as_member(&self.roster, job, at))
            {
                self.roster.join(job, member);
            }
        }
    }
}
