//! The best choice of listed routes that share no task, by branch and bound.
//!
//! A plan's linear objective is a certificate's bound less its losses: the price of each task that it leaves out, and
//! how far each of its routes falls short of its group's ceiling. The search spends an allowance of loss.

use super::route_enumeration::{EnumeratedRoute, Set};
use crate::routes::{Problem, Totals, columns::LinearObjective};

/// A listed route, or with an empty set the route with no stops.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub set: Set,
    pub loss: f64,
    pub group: usize,
    pub route: &'a EnumeratedRoute,
}

pub(super) struct Packing<'a> {
    pub problem: &'a Problem,
    pub objective: &'a LinearObjective,
    /// By place in a [`Set`].
    pub prices: Vec<f64>,
    /// By group: how many members have no route yet.
    pub vacancies: Vec<usize>,
    /// By group.
    pub idle: Vec<Candidate<'a>>,
    /// The value of a plan with no loss, rounded up.
    pub ceiling: f64,
    /// Plans that lose more than this are of no interest. It falls as better plans are found.
    pub allowance: f64,
    /// The totals to beat.
    pub incumbent: Totals,
    /// The routes with stops of the plan that beat it, if this search found it.
    pub best: Option<Vec<Candidate<'a>>>,
    pub chosen: Vec<Candidate<'a>>,
    /// How many more candidates may be looked at.
    pub effort: &'a mut u64,
    pub should_stop: &'a dyn Fn() -> bool,
}

/// The search ran out of effort or time.
pub(super) struct Unfinished;

/// What the candidates of one node of the search have in common.
enum Branch {
    /// One of them does this task, or it is left out at this price.
    Task(Set, f64),
    /// This group's last member takes one of them, or stays idle.
    Group(usize),
}

impl<'a> Packing<'a> {
    /// Tries every way to add to the chosen routes from `candidates`, which are in order of loss and fit with them.
    /// `open` holds the tasks that are neither done nor paid for in `lost`.
    pub fn search(
        &mut self,
        mut candidates: Vec<Candidate<'a>>,
        mut open: Set,
        mut lost: f64,
    ) -> Result<(), Unfinished> {
        loop {
            self.spend(candidates.len() + self.prices.len())?;
            let Some(spare) = self.narrow(&mut candidates, &mut open, &mut lost) else { return Ok(()) };
            if candidates.is_empty() {
                self.finish();
                return Ok(());
            }
            let branch = self.branch(&candidates, open, spare);
            let is_taken = |candidate: &mut Candidate<'_>| match branch {
                Branch::Task(task, _) => candidate.set & task != 0,
                Branch::Group(group) => candidate.group == group,
            };
            let taken: Vec<_> = candidates.extract_if(.., is_taken).collect();
            for candidate in taken {
                self.take(candidate, &candidates, open, lost)?;
            }
            if let Branch::Task(task, price) = branch {
                (open, lost) = (open & !task, lost + price);
            }
        }
    }

    fn take(
        &mut self,
        candidate: Candidate<'a>,
        others: &[Candidate<'a>],
        open: Set,
        lost: f64,
    ) -> Result<(), Unfinished> {
        let lost = lost + candidate.loss;
        if lost > self.allowance {
            return Ok(());
        }
        let affordable = &others[..others.partition_point(|other| lost + other.loss <= self.allowance)];
        self.spend(affordable.len() / 4)?;
        self.vacancies[candidate.group] -= 1;
        self.chosen.push(candidate);
        let fits = |other: &&Candidate<'_>| other.set & candidate.set == 0 && self.vacancies[other.group] > 0;
        let result = self.search(affordable.iter().filter(fits).copied().collect(), open & !candidate.set, lost);
        self.chosen.pop();
        self.vacancies[candidate.group] += 1;
        result
    }

    /// Writes off the tasks that no offer does, and drops the candidates that cannot be afforded, until neither changes
    /// anything. Returns how much more than is certain may still be lost.
    fn narrow(&self, candidates: &mut Vec<Candidate<'a>>, open: &mut Set, lost: &mut f64) -> Option<f64> {
        loop {
            let mut least: Vec<_> = self.idle.iter().map(|idle| idle.loss).collect();
            let mut covered = 0;
            for candidate in candidates.iter() {
                covered |= candidate.set;
                least[candidate.group] = least[candidate.group].min(candidate.loss);
            }
            *lost += places(*open & !covered).map(|place| self.prices[place]).sum::<f64>();
            *open &= covered;
            let certain: f64 = least.iter().zip(&self.vacancies).map(|(loss, &count)| loss * count as f64).sum();
            let spare = self.allowance - *lost - certain;
            if spare < 0.0 {
                return None;
            }
            let before = candidates.len();
            candidates.retain(|candidate| candidate.loss - least[candidate.group] <= spare);
            if candidates.len() == before {
                return Some(spare);
            }
        }
    }

    /// The branch with the fewest candidates, where a cheap way to take none of them counts as many.
    fn branch(&self, candidates: &[Candidate<'a>], open: Set, spare: f64) -> Branch {
        let (mut by_task, mut by_group) = ([0_u32; Set::BITS as usize], vec![0_u32; self.idle.len()]);
        for candidate in candidates {
            places(candidate.set).for_each(|place| by_task[place] += 1);
            by_group[candidate.group] += 1;
        }
        let size = |count: u32, way_out: f64| {
            f64::from(count) + if way_out < spare { candidates.len() as f64 * (1.0 - way_out / spare) } else { 0.0 }
        };
        let tasks = places(open).map(|at| (size(by_task[at], self.prices[at]), Branch::Task(1 << at, self.prices[at])));
        let groups = (0..by_group.len())
            .filter(|&group| by_group[group] > 0 && self.vacancies[group] == 1)
            .map(|group| (size(by_group[group], self.idle[group].loss), Branch::Group(group)));
        tasks.chain(groups).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Branch::Group(0), |(_, branch)| branch)
    }

    /// Leaves everyone else idle, and keeps the plan if it is the best so far.
    fn finish(&mut self) {
        let idle = self.idle.iter().zip(&self.vacancies).flat_map(|(idle, &count)| std::iter::repeat_n(idle, count));
        let totals: Totals = self.chosen.iter().chain(idle).map(|candidate| candidate.route.totals).sum();
        if self.objective.prefers(self.problem, &totals, &self.incumbent) {
            self.allowance = self.allowance.min(self.ceiling - self.objective.of(&totals));
            (self.incumbent, self.best) = (totals, Some(self.chosen.clone()));
        }
    }

    fn spend(&mut self, effort: usize) -> Result<(), Unfinished> {
        let left = self.effort.checked_sub(effort as u64).ok_or(Unfinished)?;
        let is_time_to_ask = std::mem::replace(self.effort, left) >> 14 != left >> 14;
        if is_time_to_ask && (self.should_stop)() { Err(Unfinished) } else { Ok(()) }
    }
}

fn places(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(place)
    })
}
