//! The best team for one job, by depth-first branch and bound.
//!
//! Candidates are tried in order of the most that each could add, so a branch is pruned as soon as the next few cannot
//! beat the incumbent. Where members need not share any competency, each seat is first given a price, which acts as a
//! dual value of its headcount. Candidates are then ranked by what they add above those prices, which favours the
//! people who fill several seats at once. Values are in points of the objective.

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

/// A candidate who can be had.
#[derive(Clone, Copy, Debug)]
struct Ranked {
    /// A position in [`Pool::candidates`].
    candidate: u32,
    roles: Roles,
    value: f64,
    /// The most that they add, with the best choice of roles.
    best_gain: f64,
}

/// Scratch space for picking teams.
#[derive(Debug, Default)]
pub(super) struct TeamPicker {
    ranked: Vec<Ranked>,
    /// Prefix sums of `best_gain` over `ranked`.
    gain_sums: Vec<f64>,
    /// Where the entries of `ranked` with a positive `best_gain` end.
    positive_end: usize,
    /// By need.
    seat_prices: [f64; Job::MOST_NEEDS],
    /// Working space for finding the seat prices.
    shares: Vec<f64>,
    /// By need, the seats that `path` leaves empty.
    open: [u32; Job::MOST_NEEDS],
    /// The members chosen on the current branch.
    path: Vec<Member>,
    /// The incumbent, whose value is `best`.
    team: Vec<Member>,
    best: f64,
    upper_bound: f64,
    steps_left: u32,
}

impl TeamPicker {
    /// The value of the best team that is worth more than `floor`. `extra` is told each candidate's position, and says
    /// what to add to their value, or `None` if they cannot be had.
    pub fn pick(
        &mut self,
        pool: &Pool,
        floor: f64,
        limit: BranchLimit,
        mut extra: impl FnMut(usize) -> Option<f64>,
    ) -> Option<f64> {
        (self.best, self.upper_bound) = (floor, floor);
        self.team.clear();
        self.ranked.clear();
        for (at, candidate) in pool.candidates.iter().enumerate() {
            if let Some(extra) = extra(at) {
                let value = candidate.value + extra;
                self.ranked.push(Ranked { candidate: at as u32, roles: candidate.roles, value, best_gain: 0.0 });
            } else if at < pool.kept {
                return None;
            }
        }
        let holders = |need: usize| self.ranked.iter().filter(|entry| entry.roles >> need & 1 == 1).count();
        if pool.headcounts.iter().enumerate().any(|(need, &headcount)| holders(need) < headcount as usize) {
            return None;
        }
        self.set_best_gains(pool);
        let shortlist = pool.kept + pool.size as usize + SHORTLIST;
        if limit == BranchLimit::Quick && self.ranked.len() > shortlist + SHORTLIST / 2 {
            self.ranked[pool.kept..]
                .select_nth_unstable_by(shortlist - pool.kept, |a, b| b.best_gain.total_cmp(&a.best_gain));
            if self.search(pool, shortlist, limit) {
                return self.found();
            }
        }
        self.search(pool, self.ranked.len(), limit);
        self.found()
    }

    /// The team that the last pick found.
    pub fn team(&self) -> &[Member] {
        &self.team
    }

    /// After a thorough pick: no team is worth more than this, which is the floor if none is above it.
    pub fn upper_bound(&self) -> f64 {
        self.upper_bound
    }

    fn found(&self) -> Option<f64> {
        (!self.team.is_empty()).then_some(self.best)
    }

    /// Prices each seat at what the last candidate needed to fill its headcount would bring to it, and sets each
    /// `best_gain` net of those prices.
    fn set_best_gains(&mut self, pool: &Pool) {
        for (need, &headcount) in pool.headcounts.iter().enumerate() {
            self.seat_prices[need] = 0.0;
            if pool.core == 0 {
                let holders = self.ranked.iter().filter(|entry| entry.roles >> need & 1 == 1);
                self.shares.clear();
                self.shares.extend(holders.map(|entry| {
                    entry.value / f64::from(entry.roles.count_ones()) + pool.role_values(entry.candidate as usize)[need]
                }));
                self.seat_prices[need] =
                    *self.shares.select_nth_unstable_by(headcount as usize - 1, |a, b| b.total_cmp(a)).1;
            }
        }
        for entry in &mut self.ranked {
            let values = pool.role_values(entry.candidate as usize);
            entry.best_gain = each_role(entry.roles).fold(entry.value, |best_gain, need| {
                let gain = values[need] - self.seat_prices[need];
                best_gain + if pool.core >> need & 1 == 1 { gain } else { gain.max(0.0) }
            });
        }
    }

    /// Searches the first `count` entries, and tells whether they might make a team at all.
    fn search(&mut self, pool: &Pool, count: usize, limit: BranchLimit) -> bool {
        let others = &mut self.ranked[pool.kept..count];
        others.sort_unstable_by(|a, b| b.best_gain.total_cmp(&a.best_gain));
        self.positive_end = pool.kept + others.partition_point(|entry| entry.best_gain > 0.0);
        self.gain_sums.clear();
        self.gain_sums.push(0.0);
        self.gain_sums.extend(self.ranked[..count].iter().scan(0.0, |sum, entry| {
            *sum += entry.best_gain;
            Some(*sum)
        }));
        self.open[..pool.headcounts.len()].copy_from_slice(&pool.headcounts);
        self.steps_left = pool.size * 2 + if limit == BranchLimit::Quick { 60 } else { 50_000 };
        let base: f64 =
            pool.headcounts.iter().zip(self.seat_prices).map(|(&count, price)| f64::from(count) * price).sum();
        let may_complete = self.extend(pool, 0, pool.size as usize, base);
        let fewest = pool.headcounts.iter().copied().max().unwrap_or_default() as usize;
        let unsearched = (self.steps_left == 0).then(|| self.most_from(pool, 0, fewest, pool.size as usize)).flatten();
        self.upper_bound = unsearched.map_or(self.best, |most| self.best.max(base + most));
        may_complete && (self.steps_left > 0 || !self.team.is_empty())
    }

    /// The most that from `fewest` to `room` of the entries from `at` on can add; `None` if there are too few.
    #[inline]
    fn most_from(&self, pool: &Pool, at: usize, fewest: usize, room: usize) -> Option<f64> {
        let end = (at + fewest).max(pool.kept);
        (end <= at + room && end < self.gain_sums.len())
            .then(|| self.gain_sums[self.positive_end.clamp(end, at + room)] - self.gain_sums[at])
    }

    /// Completes the path from the entries from `from` on. False only if they certainly cannot complete it.
    fn extend(&mut self, pool: &Pool, from: usize, room: usize, value: f64) -> bool {
        let (mut wanted, mut forced, mut fewest): (Roles, Roles, usize) = (0, 0, 0);
        for (need, &open) in self.open[..pool.headcounts.len()].iter().enumerate() {
            wanted |= Roles::from(open > 0) << need;
            forced |= Roles::from(open as usize == room) << need;
            fewest = fewest.max(open as usize);
        }
        if wanted == 0 {
            if from >= pool.kept && value > self.best {
                self.best = value;
                self.team.clone_from(&self.path);
            }
            return from >= pool.kept;
        }
        // Where one entry's roles lead to no team, so do the same roles of any later entry.
        let (mut may_complete, mut dead_ends) = (false, 0_u64);
        for at in from..if from < pool.kept { from + 1 } else { self.gain_sums.len() } {
            let Some(most) = self.most_from(pool, at, fewest, room) else { break };
            if value + most <= self.best || self.steps_left == 0 {
                return true;
            }
            let roles = self.ranked[at].roles & wanted;
            let mark = 1_u64.checked_shl(roles).unwrap_or(0);
            if roles != 0 && roles & forced == forced && dead_ends & mark == 0 {
                let has_team = self.branch(pool, at, [forced, roles & !forced], room, value);
                may_complete |= has_team;
                dead_ends |= if has_team { 0 } else { mark };
            }
        }
        may_complete
    }

    /// Tries an entry in its `forced` roles, which every further member must fill, with each subset of its `optional`
    /// ones, the whole set first.
    fn branch(&mut self, pool: &Pool, at: usize, [forced, optional]: [Roles; 2], room: usize, value: f64) -> bool {
        let (entry, mut chosen, mut may_complete) = (self.ranked[at], optional, false);
        let values = pool.role_values(entry.candidate as usize);
        while forced | chosen != 0 && self.steps_left > 0 {
            self.steps_left -= 1;
            let (roles, mut with) = (forced | chosen, value + entry.value);
            for need in each_role(roles) {
                self.open[need] -= 1;
                with += values[need] - self.seat_prices[need];
            }
            self.path.push(pool.member(entry.candidate as usize, roles));
            may_complete |= self.extend(pool, at + 1, room - 1, with);
            self.path.pop();
            each_role(roles).for_each(|need| self.open[need] += 1);
            // Fewer roles cannot rescue a dead end, unless someone who must be kept is still without one.
            if chosen == 0 || (!may_complete && at + 1 >= pool.kept) {
                break;
            }
            chosen = (chosen - 1) & optional;
        }
        may_complete || self.steps_left == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::teams::testing::{every_team, random_problem};

    #[test]
    fn a_thorough_pick_is_the_best_of_all_teams() {
        let (mut picker, mut staffed) = (TeamPicker::default(), 0);
        for seed in 0..150 {
            let problem = random_problem(seed, 6, 2);
            for job in problem.period.job_ids() {
                let judged = every_team(&problem, job).into_iter().map(|team| problem.review_team(job, &team, |_| &[]));
                let best =
                    judged.map(|team_review| problem.weights().total(team_review.tally.counts())).reduce(f64::max);
                let found = picker.pick(problem.pool(job), f64::NEG_INFINITY, BranchLimit::Thorough, |_| Some(0.0));
                assert_eq!(found.is_some(), best.is_some(), "seed {seed}");
                if let Some((found, best)) = found.zip(best) {
                    assert!((found + problem.reward(job) - best).abs() < 1e-9, "seed {seed}");
                    assert_eq!(problem.review_team(job, &problem.seats_of(job, picker.team()), |_| &[]).violations, []);
                    staffed += 1;
                }
            }
        }
        assert!(staffed > 150, "{staffed}");
    }
}
