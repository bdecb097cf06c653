//! The best team for one job, by branch and bound.
//!
//! Candidates are tried in order of the most that each could add, so a branch ends as soon as the next few cannot beat
//! the best team. Where members need not share any competency, each seat is first given a going rate; candidates are
//! then ranked by what they add above those rates, which favours the people who fill several seats at once.

use super::{
    Job,
    pool::{Member, Pool, Roles, each_role},
};

/// With few steps to spend, only this many of the most promising candidates are ranked, unless they make no team.
const SHORTLIST: usize = 16;

/// How many branches a pick may try.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BranchLimit {
    /// For a search that picks many thousands of teams.
    Quick,
    /// Exact for all but teams of dozens with many competencies.
    Thorough,
}

#[derive(Clone, Copy, Debug)]
struct Offer {
    candidate: u32,
    roles: Roles,
    value: f64,
    /// The most that they add, with the best choice of roles.
    hope: f64,
}

/// Scratch space for picking teams.
#[derive(Debug, Default)]
pub(super) struct Picker {
    offers: Vec<Offer>,
    /// The hopes of the first so many offers, added up.
    hopes: Vec<f64>,
    /// Where the offers end that are worth having for their own sake.
    welcome: usize,
    rates: [f64; Job::MOST_NEEDS],
    shares: Vec<f64>,
    open: [u32; Job::MOST_NEEDS],
    path: Vec<Member>,
    team: Vec<Member>,
    best: f64,
    ceiling: f64,
    steps_left: u32,
}

impl Picker {
    /// The value of the best team that is worth more than `floor`. `extra` is told each candidate's position, and says
    /// what to add to their value, or `None` if they cannot be had.
    pub fn pick(
        &mut self,
        pool: &Pool,
        floor: f64,
        care: BranchLimit,
        mut extra: impl FnMut(usize) -> Option<f64>,
    ) -> Option<f64> {
        (self.best, self.ceiling) = (floor, floor);
        self.team.clear();
        self.offers.clear();
        for (at, candidate) in pool.candidates.iter().enumerate() {
            if let Some(extra) = extra(at) {
                let value = candidate.value + extra;
                self.offers.push(Offer { candidate: at as u32, roles: candidate.roles, value, hope: 0.0 });
            } else if at < pool.kept {
                return None;
            }
        }
        let holders = |need: usize| self.offers.iter().filter(|offer| offer.roles >> need & 1 == 1).count();
        if pool.headcounts.iter().enumerate().any(|(need, &headcount)| holders(need) < headcount as usize) {
            return None;
        }
        self.set_hopes(pool);
        let shortlist = pool.kept + pool.size as usize + SHORTLIST;
        if care == BranchLimit::Quick && self.offers.len() > shortlist + SHORTLIST / 2 {
            self.offers[pool.kept..].select_nth_unstable_by(shortlist - pool.kept, |a, b| b.hope.total_cmp(&a.hope));
            if self.search(pool, shortlist, care) {
                return self.found();
            }
        }
        self.search(pool, self.offers.len(), care);
        self.found()
    }

    /// The team that the last pick found.
    pub fn team(&self) -> &[Member] {
        &self.team
    }

    /// After a thorough pick: no team is worth more than this, which is the floor if none is above it.
    pub fn ceiling(&self) -> f64 {
        self.ceiling
    }

    fn found(&self) -> Option<f64> {
        (!self.team.is_empty()).then_some(self.best)
    }

    fn set_hopes(&mut self, pool: &Pool) {
        for (need, &headcount) in pool.headcounts.iter().enumerate() {
            self.rates[need] = 0.0;
            if pool.core == 0 {
                let holders = self.offers.iter().filter(|offer| offer.roles >> need & 1 == 1);
                self.shares.clear();
                self.shares.extend(holders.map(|offer| {
                    offer.value / f64::from(offer.roles.count_ones()) + pool.role_values(offer.candidate as usize)[need]
                }));
                self.rates[need] = *self.shares.select_nth_unstable_by(headcount as usize - 1, |a, b| b.total_cmp(a)).1;
            }
        }
        for offer in &mut self.offers {
            let values = pool.role_values(offer.candidate as usize);
            offer.hope = each_role(offer.roles).fold(offer.value, |hope, need| {
                let gain = values[need] - self.rates[need];
                hope + if pool.core >> need & 1 == 1 { gain } else { gain.max(0.0) }
            });
        }
    }

    /// Searches the first `count` offers, and tells whether they might make a team at all.
    fn search(&mut self, pool: &Pool, count: usize, care: BranchLimit) -> bool {
        let others = &mut self.offers[pool.kept..count];
        others.sort_unstable_by(|a, b| b.hope.total_cmp(&a.hope));
        self.welcome = pool.kept + others.partition_point(|offer| offer.hope > 0.0);
        self.hopes.clear();
        self.hopes.push(0.0);
        self.hopes.extend(self.offers[..count].iter().scan(0.0, |sum, offer| {
            *sum += offer.hope;
            Some(*sum)
        }));
        self.open[..pool.headcounts.len()].copy_from_slice(&pool.headcounts);
        self.steps_left = pool.size * 2 + if care == BranchLimit::Quick { 60 } else { 50_000 };
        let base: f64 = pool.headcounts.iter().zip(self.rates).map(|(&count, rate)| f64::from(count) * rate).sum();
        let might = self.extend(pool, 0, pool.size as usize, base);
        let fewest = pool.headcounts.iter().copied().max().unwrap_or_default() as usize;
        let unsearched = (self.steps_left == 0).then(|| self.most_from(pool, 0, fewest, pool.size as usize)).flatten();
        self.ceiling = unsearched.map_or(self.best, |most| self.best.max(base + most));
        might && (self.steps_left > 0 || !self.team.is_empty())
    }

    /// The most that from `fewest` to `room` of the offers from `at` on can add; `None` if there are too few.
    #[inline]
    fn most_from(&self, pool: &Pool, at: usize, fewest: usize, room: usize) -> Option<f64> {
        let end = (at + fewest).max(pool.kept);
        (end <= at + room && end < self.hopes.len())
            .then(|| self.hopes[self.welcome.clamp(end, at + room)] - self.hopes[at])
    }

    /// Completes the path from the offers from `from` on. False only if they certainly cannot complete it.
    fn extend(&mut self, pool: &Pool, from: usize, room: usize, value: f64) -> bool {
        let (mut wanted, mut urgent, mut fewest): (Roles, Roles, usize) = (0, 0, 0);
        for (need, &open) in self.open[..pool.headcounts.len()].iter().enumerate() {
            wanted |= Roles::from(open > 0) << need;
            urgent |= Roles::from(open as usize == room) << need;
            fewest = fewest.max(open as usize);
        }
        if wanted == 0 {
            if from >= pool.kept && value > self.best {
                self.best = value;
                self.team.clone_from(&self.path);
            }
            return from >= pool.kept;
        }
        // Where one offer's roles lead to no team, so do the same roles of any later offer.
        let (mut might, mut dead_ends) = (false, 0_u64);
        for at in from..if from < pool.kept { from + 1 } else { self.hopes.len() } {
            let Some(most) = self.most_from(pool, at, fewest, room) else { break };
            if value + most <= self.best || self.steps_left == 0 {
                return true;
            }
            let roles = self.offers[at].roles & wanted;
            let mark = 1_u64.checked_shl(roles).unwrap_or(0);
            if roles != 0 && roles & urgent == urgent && dead_ends & mark == 0 {
                let leads_on = self.branch(pool, at, [urgent, roles & !urgent], room, value);
                might |= leads_on;
                dead_ends |= if leads_on { 0 } else { mark };
            }
        }
        might
    }

    /// Tries an offer in its `urgent` roles with each choice of its `optional` ones, all of them first.
    fn branch(&mut self, pool: &Pool, at: usize, [urgent, optional]: [Roles; 2], room: usize, value: f64) -> bool {
        let (offer, mut chosen, mut might) = (self.offers[at], optional, false);
        let values = pool.role_values(offer.candidate as usize);
        while urgent | chosen != 0 && self.steps_left > 0 {
            self.steps_left -= 1;
            let (roles, mut with) = (urgent | chosen, value + offer.value);
            for need in each_role(roles) {
                self.open[need] -= 1;
                with += values[need] - self.rates[need];
            }
            self.path.push(pool.member(offer.candidate as usize, roles));
            might |= self.extend(pool, at + 1, room - 1, with);
            self.path.pop();
            each_role(roles).for_each(|need| self.open[need] += 1);
            // Fewer roles cannot rescue a dead end, unless someone who must be kept is still without one.
            if chosen == 0 || (!might && at + 1 >= pool.kept) {
                break;
            }
            chosen = (chosen - 1) & optional;
        }
        might || self.steps_left == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::teams::testing::{every_team, random_problem};

    #[test]
    fn a_thorough_pick_is_the_best_of_all_teams() {
        let (mut picker, mut staffed) = (Picker::default(), 0);
        for seed in 0..150 {
            let problem = random_problem(seed, 6, 2);
            for job in problem.period.job_ids() {
                let judged = every_team(&problem, job).into_iter().map(|team| problem.judge(job, &team, |_| &[]));
                let best = judged.map(|verdict| problem.weights().total(verdict.tally.counts())).reduce(f64::max);
                let found = picker.pick(problem.pool(job), f64::NEG_INFINITY, BranchLimit::Thorough, |_| Some(0.0));
                assert_eq!(found.is_some(), best.is_some(), "seed {seed}");
                if let Some((found, best)) = found.zip(best) {
                    assert!((found + problem.reward(job) - best).abs() < 1e-9, "seed {seed}");
                    assert_eq!(problem.judge(job, &problem.seats_of(job, picker.team()), |_| &[]).violations, []);
                    staffed += 1;
                }
            }
        }
        assert!(staffed > 150, "{staffed}");
    }
}
