//! Column generation for one branch: the master and the two pricing problems, in turns.
//!
//! At any prices, no plan is worth more than each job's best team after paying them, plus each person's best diary when
//! paid them. So the bound holds however far the master is from its best.

use super::{
    diary::DiaryPicker,
    master::{Master, add},
    restrictions::{Pair, Pairs, Restrictions},
};
use crate::teams::{
    JobId, Term,
    picker::{BranchLimit, TeamPicker},
    roster::Roster,
};

/// The most rounds in one [`Relaxation::solve`].
const ROUNDS: u32 = 30;
/// It has settled once the bound seems within this share of the gap of the least that it can be.
const SETTLED: f64 = 0.05;
/// What each round multiplies or divides the master's penalty by.
const PENALTY_STEP: f64 = 1.05;
/// What a round takes, in looks at a pair, for each pair and besides.
const ROUND_WORK: [u64; 2] = [30, 1_000];

pub(super) struct Relaxation<'a> {
    pub pairs: &'a Pairs<'a>,
    pub restrictions: Restrictions,
    pub master: Master,
    /// No plan within the restrictions is worth more.
    pub bound: f64,
    /// In looks at a pair.
    pub work: u64,
    pub is_settled: bool,
    teams: TeamPicker,
    diaries: DiaryPicker,
}

impl<'a> Relaxation<'a> {
    /// Starts from the master of a wider branch, whose bound is `bound`.
    pub fn new(pairs: &'a Pairs<'a>, restrictions: Restrictions, mut master: Master, bound: f64) -> Self {
        let is_member = &restrictions.is_member;
        let is_fixed = |pair: &&Pair| is_member[**pair] == Some(true);
        for (job, mix) in JobId::all(master.teams.len()).zip(&mut master.teams) {
            let kept = restrictions.pool(pairs, job).0.kept;
            mix.retain(|team| {
                restrictions.is_staffed[job] != Some(team.pairs.is_empty())
                    && team.pairs.iter().all(|&pair| is_member[pair] != Some(false))
                    && team.pairs.iter().filter(is_fixed).count() == kept
            });
        }
        for (own, mix) in pairs.of_person.iter().zip(&mut master.diaries) {
            let kept = own.iter().filter(is_fixed).count();
            mix.retain(|diary| diary.pairs.iter().filter(is_fixed).count() == kept);
        }
        let (teams, diaries) = Default::default();
        Self { pairs, restrictions, master, bound, work: 0, is_settled: false, teams, diaries }
    }

    /// Takes rounds until the bound is down to `cutoff` or can fall little further.
    pub fn solve(&mut self, cutoff: f64, should_stop: impl Fn() -> bool) {
        if self.price(&should_stop).is_none() {
            return;
        }
        for _ in 0..ROUNDS {
            if self.bound <= cutoff || self.is_settled {
                return;
            }
            let standing = self.master.improve();
            let Some(bound) = self.price(&should_stop) else { return };
            let shortfall = bound - standing.value;
            // A high penalty makes the rows hold sooner, and a low one the prices.
            let factor = if shortfall > standing.error / 2.0 { 1.0 / PENALTY_STEP } else { PENALTY_STEP };
            self.master.penalty = (self.master.penalty * factor).clamp(1e-6, 1e15);
            self.is_settled = shortfall + standing.error / 2.0 < SETTLED * (self.bound - cutoff).min(self.bound.abs());
        }
    }

    /// Adds each job's best team and each person's best diary, and gives the bound that follows; `None` if told to stop.
    fn price(&mut self, should_stop: &impl Fn() -> bool) -> Option<f64> {
        let Self { pairs, restrictions, master: Master { teams, diaries, prices, .. }, .. } = self;
        let (problem, is_member, mut bound, mut chosen) = (pairs.problem, &restrictions.is_member, 0.0, Vec::new());
        for (job, mix) in problem.period.job_ids().zip(teams) {
            if job.index() % 16 == 0 && should_stop() {
                return None;
            }
            let ((pool, pair), reward) = (restrictions.pool(pairs, job), problem.reward(job));
            if restrictions.is_staffed[job] == Some(false) {
                add(mix, &[], || 0.0);
                continue;
            }
            let floor = if restrictions.is_staffed[job].is_some() { f64::NEG_INFINITY } else { -reward };
            let extra = |at| (is_member[pair(at)] != Some(false)).then(|| -prices[pair(at)]);
            let is_found = self.teams.pick(pool, floor, BranchLimit::Thorough, extra).is_some();
            bound += reward + self.teams.upper_bound();
            chosen.clear();
            chosen.extend(self.teams.team().iter().map(|member| pair(member.candidate)));
            chosen.sort_unstable();
            if is_found {
                let value = self.teams.team().iter().map(|&member| pool.value_of(member)).sum::<f64>();
                add(mix, &chosen, || reward + value);
            } else if floor.is_finite() {
                add(mix, &[], || 0.0);
            }
        }
        for (own, mix) in pairs.of_person.iter().zip(diaries) {
            if should_stop() {
                return None;
            }
            bound += self.diaries.pick(pairs, own, is_member, prices);
            add(mix, &self.diaries.chosen, || {
                let diary: Vec<_> = self.diaries.chosen.iter().map(|&pair| *pairs.booking(pair)).collect();
                let distances = (0..diary.len()).map(|at| problem.distance_to(&diary[at], &diary[..at]));
                problem.weights().points(Term::Distance, distances.sum())
            });
        }
        self.work += std::mem::take(&mut self.diaries.looks) + ROUND_WORK[0] * pairs.all.len() as u64 + ROUND_WORK[1];
        self.bound = self.bound.min(bound);
        Some(bound)
    }

    /// A plan near the master's solution: the jobs that it staffs most, each by the free people that it uses most.
    pub fn rounded<'b>(&mut self, mut roster: Roster<'b>) -> Roster<'b> {
        let (problem, staffing, memberships) = (roster.problem, self.master.staffing(), self.master.memberships());
        let is_required = |job: JobId| problem.period.jobs[job].is_required();
        let mut jobs: Vec<_> = problem.period.job_ids().collect();
        jobs.sort_by(|&a, &b| is_required(b).cmp(&is_required(a)).then(staffing[b].total_cmp(&staffing[a])));
        let stake =
            self.master.prices.iter().chain([&problem.weights().size(Term::Served)]).fold(1e3, |a, &b| b.max(a));
        for job in jobs {
            let (pool, first, before) = (problem.pool(job), self.pairs.of_job(job).start, roster.value);
            let doubt = |at: usize| stake * (staffing[job] - memberships[first + at]);
            let extra = |at: usize| Some(roster.fit(job, pool.candidates[at].person)? - doubt(at));
            if self.teams.pick(pool, f64::NEG_INFINITY, BranchLimit::Quick, extra).is_some() {
                self.teams.team().iter().for_each(|&member| roster.join(job, member));
            }
            if roster.value >= before { roster.commit() } else { roster.roll_back() }
        }
        roster
    }
}
