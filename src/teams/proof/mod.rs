//! Branch and price, best bound first, which bounds the objective and in the end proves a plan the best.
//!
//! A job's columns are its teams, and a person's are their diaries, with the travel days, the hours and the distances
//! between jobs. `relaxation` generates both for the `master`. Branches ask whether a job is staffed, and then whether a
//! person is on it.

mod branching;
mod diary;
mod master;
mod relaxation;
mod restrictions;
#[cfg(test)]
mod tests;

use std::{collections::BinaryHeap, sync::Arc};

use rayon::prelude::*;

use self::{
    branching::PseudoCosts,
    master::Master,
    relaxation::Relaxation,
    restrictions::{Pairs, Question, Restrictions},
};
use super::{Problem, prices::DualPrices, roster::Roster};
use crate::solve::Control;

/// With more jobs than this, or more people times jobs, a round takes too long to be of use.
const MOST_JOBS: usize = 1_000;
const MOST_CELLS: usize = 250_000;
/// The search ends with this many open branches.
const MOST_BRANCHES: usize = 100_000;
/// About how many bytes the open branches' masters may take. Beyond that, branches start from an ancestor's.
const MOST_BYTES: usize = 150_000_000;
/// How many branches each thread is given at a time.
const BATCH: usize = 4;
/// How many times the root is taken up again, unless it settles.
const ROOT_TURNS: u32 = 12;

struct Branch {
    /// Its parent's, as is `start`.
    bound: f64,
    start: Arc<Master>,
    answers: Vec<(Question, bool)>,
    /// The share that the last question had in the parent's solution.
    share: f64,
}

impl Ord for Branch {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.bound.total_cmp(&other.bound)
    }
}

impl PartialOrd for Branch {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Branch {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Branch {}

/// What came of solving a branch's relaxation.
struct Solved<'a> {
    bound: f64,
    master: Master,
    is_settled: bool,
    question: Option<(Question, f64)>,
    rounded: Option<Roster<'a>>,
    work: u64,
}

/// A search that can be taken up again.
pub(super) struct Proof<'a> {
    pairs: Pairs<'a>,
    open: BinaryHeap<Branch>,
    /// The highest bound of a branch that has been closed.
    closed_bound: f64,
    /// Less than any plan is worth, so a branch with this bound has none.
    floor: f64,
    pseudo_costs: PseudoCosts,
    /// How many times the root may still be taken up before it is split.
    root_turns: u32,
}

impl<'a> Proof<'a> {
    /// Whether the period is small enough.
    pub fn takes(problem: &Problem) -> bool {
        problem.bookings.len() <= MOST_JOBS && problem.period.people.len() * problem.bookings.len() <= MOST_CELLS
    }

    /// `None` if the period is too large.
    pub fn new(problem: &'a Problem, day_prices: &DualPrices) -> Option<Self> {
        let (people, jobs) = (problem.period.people.len(), problem.bookings.len());
        if !Self::takes(problem) {
            return None;
        }
        let pairs = Pairs::new(problem);
        let prices: Vec<_> = pairs.all.iter().map(|&(job, person)| day_prices.of(job, person)).collect();
        let penalty = 0.5 + 0.5 * prices.iter().sum::<f64>() / prices.len().max(1) as f64;
        let start =
            Arc::new(Master { teams: vec![Vec::new(); jobs], diaries: vec![Vec::new(); people], prices, penalty });
        let root = Branch { bound: f64::INFINITY, start, answers: Vec::new(), share: 0.0 };
        let pseudo_costs = PseudoCosts::new(jobs, pairs.all.len());
        Some(Self {
            floor: pairs.least_objective() - 1.0,
            pairs,
            open: [root].into(),
            closed_bound: f64::NEG_INFINITY,
            pseudo_costs,
            root_turns: ROOT_TURNS,
        })
    }

    /// No plan that keeps its pins is worth more. Minus infinity if there is no such plan.
    pub fn bound(&self) -> f64 {
        let bound = self.open.peek().map_or(self.closed_bound, |branch| branch.bound.max(self.closed_bound));
        if bound > self.floor { bound } else { f64::NEG_INFINITY }
    }

    /// A branch whose bound is no higher holds no better plan than `best`, but for rounding.
    fn cutoff(&self, best: &Roster<'_>) -> f64 {
        if best.value.unmet_pins.0 > 0 { self.floor } else { best.value.objective + 5e-7 }
    }

    fn is_over(&self) -> bool {
        self.open.is_empty() || self.open.len() > MOST_BRANCHES
    }

    /// Searches until the control is spent, an iteration being one look at a pair of a job and a person. After each
    /// batch of branches, `on_progress` is given `best`, which may have improved, and the bound.
    pub fn advance(
        &mut self,
        best: &mut Roster<'a>,
        control: &Control<'_, ()>,
        mut on_progress: impl FnMut(&Roster<'a>, f64),
    ) {
        let mut work = 0;
        while !self.is_over() && !control.is_spent(work) {
            let size = BATCH * control.budget.threads.max(1);
            let least = self.cutoff(best);
            if let Some(highest) = self.open.peek().map(|branch| branch.bound).filter(|&bound| bound <= least) {
                self.closed_bound = self.closed_bound.max(highest);
                self.open.clear();
            }
            let batch: Vec<_> = std::iter::from_fn(|| self.open.pop()).take(size).collect();
            let solved: Vec<_> = batch.par_iter().map(|branch| self.solve(branch, least, control)).collect();
            for (branch, mut solved) in batch.into_iter().zip(solved).filter_map(|(branch, it)| Some((branch, it?))) {
                work += solved.work;
                if let Some(rounded) = solved.rounded.take().filter(|rounded| rounded.value.beats(best.value)) {
                    *best = rounded;
                }
                self.split(branch, solved, self.cutoff(best));
            }
            on_progress(best, self.bound());
        }
    }

    /// `None` if the branch contradicts itself.
    fn solve(&self, branch: &Branch, cutoff: f64, control: &Control<'_, ()>) -> Option<Solved<'a>> {
        let restrictions = Restrictions::new(&self.pairs, &branch.answers)?;
        let mut relaxation = Relaxation::new(&self.pairs, restrictions, Master::clone(&branch.start), branch.bound);
        relaxation.solve(cutoff, || control.should_stop());
        let is_open = relaxation.bound > cutoff;
        let question = is_open.then(|| self.pseudo_costs.choose(&relaxation)).flatten();
        let rounded =
            (is_open && !control.should_stop()).then(|| relaxation.rounded(Roster::empty(self.pairs.problem)));
        let Relaxation { bound, master, work, is_settled, .. } = relaxation;
        Some(Solved { bound, master, is_settled, question, rounded, work })
    }

    fn split(&mut self, branch: Branch, solved: Solved<'_>, cutoff: f64) {
        let Solved { bound, master, .. } = solved;
        if let Some(&(question, answer)) = branch.answers.last() {
            let fall = branch.bound - bound.max(cutoff).min(branch.bound);
            self.pseudo_costs.record(question, branch.share, answer, if fall.is_finite() { fall } else { 0.0 });
        }
        let Some((question, share)) = solved.question.filter(|_| bound > cutoff) else {
            self.closed_bound = self.closed_bound.max(bound);
            return;
        };
        let bytes = 8 * master.prices.len() + 64 * master.column_count();
        let start = if self.open.len() * bytes / 2 < MOST_BYTES { Arc::new(master) } else { branch.start };
        if branch.answers.is_empty() && self.root_turns > 0 && !solved.is_settled {
            self.root_turns -= 1;
            self.open.push(Branch { bound, start, answers: Vec::new(), share });
            return;
        }
        for answer in [false, true] {
            let answers = [&branch.answers[..], &[(question, answer)]].concat();
            self.open.push(Branch { bound, start: start.clone(), answers, share });
        }
    }
}
