//! `auto`: ruin and recreate over whole teams, with ejection chains, under simulated annealing.
//!
//! A greedy plan comes first. Then [`DualPrices`] find who is scarce, and a bound. In each round after that, every
//! thread anneals on its own from the incumbent: hot, to settle which jobs are staffed, and then cold, to settle by
//! whom. Between rounds the [`Proof`] has a turn, which tightens the bound and may find a better plan too.

mod annealer;
mod estimates;

use std::{sync::Mutex, time::Duration};

use rand::SeedableRng;
use rayon::prelude::*;

use self::{
    annealer::{Annealer, Phase},
    estimates::JobEstimates,
};
use super::{
    Plan, Problem,
    best_bound::BestBound,
    prices::DualPrices,
    proof::Proof,
    roster::{Roster, RosterValue},
};
use crate::{
    background::lock,
    solve::{Budget, Control, Random},
};

const SUBGRADIENT_STEPS: u64 = 200;
/// The most of a time limit that goes on prices.
const PRICE_SHARE: f64 = 0.12;
/// The most of a round that goes on which jobs are staffed.
const HOT_SHARE: f64 = 0.8;
/// The first round's steps for each job. Several such rounds find a small period's best plan more often than one long
/// one.
const STEPS_PER_JOB: u64 = 700;
/// With fewer steps for each job than this, a stage runs cooler, since it would have no time to recover from the worse
/// plans that it accepts.
const AMPLE_STEPS_PER_JOB: f64 = 200.0;
/// The most of the time left that one turn of the proof takes while the annealing still gains.
const PROOF_SHARE: f64 = 0.15;
/// The same, after a round that gained little.
const STALLED_PROOF_SHARE: f64 = 0.5;
/// How many of the proof's looks at a pair take as long as a step of the annealer.
pub(super) const WORK_PER_STEP: u64 = 500;
/// The least time between two reports of a plan.
const REPORT_EVERY: Duration = Duration::from_millis(60);

struct Search<'a> {
    control: &'a Control<'a, Plan>,
    estimates: JobEstimates,
    bound: Mutex<BestBound<'a>>,
    /// The value of the last plan reported, and when that was.
    reported: Mutex<(RosterValue, Duration)>,
}

/// The valid teams of `from`, and whichever other jobs free people can staff.
pub(super) fn greedy<'a>(problem: &'a Problem, from: Option<&Plan>, control: &Control<'_, Plan>) -> Roster<'a> {
    let mut roster = from.map_or_else(|| Roster::empty(problem), |plan| Roster::of(problem, plan));
    estimates::fill(&mut roster, None, || control.should_stop());
    roster
}

/// An iteration is one step of each thread's annealer.
pub(super) fn solve(problem: &Problem, from: Option<&Plan>, control: &Control<'_, Plan>) -> Plan {
    let mut best = greedy(problem, from, control);
    let (first, greedy_time) = (best.value, control.elapsed());
    control.report_plan(first.objective, || best.plan());

    let prices =
        DualPrices::find(problem, first.objective, subgradient_steps(problem, control.budget), control, PRICE_SHARE);
    let mut bound = BestBound::new(control);
    bound.offer(prices.bound);
    let Some(estimates) = JobEstimates::new(problem, &prices, || control.should_stop()) else { return best.plan() };
    let mut priced = Roster::empty(problem);
    estimates::fill(&mut priced, Some(&estimates), || control.should_stop());
    if priced.value.beats(best.value) {
        best = priced;
    }

    let search = Search { control, estimates, bound: bound.into(), reported: Mutex::new((first, control.elapsed())) };
    // The last filling takes less than the first did.
    let time = control.time_left().map(|left| left.saturating_sub((greedy_time / 2).min(left / 8)));
    control.in_pool(|| {
        search.improve(&mut best, Proof::new(problem, &prices), &control.stage(Budget { time, ..control.budget }));
    });
    let deadline = control.budget.time.map(|time| time + Duration::from_millis(20));
    estimates::fill(&mut best, None, || deadline.is_some_and(|deadline| control.elapsed() > deadline));
    debug_assert!(best.agrees_with_review());
    search.report(&best, Duration::ZERO);
    if search.is_optimal(&best) {
        control.report_optimal();
    }
    best.plan()
}

/// Fewer steps where each is slow and no clock limits them.
fn subgradient_steps(problem: &Problem, budget: Budget) -> u32 {
    let pairs = (problem.period.people.len() * problem.bookings.len()).max(1) as u64;
    let affordable = match (budget.iterations, budget.time) {
        (Some(iterations), _) => iterations.saturating_mul(500) / pairs,
        (None, Some(_)) => SUBGRADIENT_STEPS,
        (None, None) => 100_000_000 / pairs,
    };
    affordable.clamp(1, SUBGRADIENT_STEPS) as u32
}

impl Search<'_> {
    fn improve<'a>(&self, best: &mut Roster<'a>, mut proof: Option<Proof<'a>>, control: &Control<'_, ()>) {
        let (budget, jobs) = (control.budget, self.estimates.staffable.len() as u64);
        let mut length = jobs * STEPS_PER_JOB;
        if budget.is_open() {
            // A step takes longer the more people there are.
            length = length.min(20_000_000 / best.diaries.len().max(400) as u64);
        }
        let (mut done, mut seeds) = (0, Random::seed_from_u64(budget.seed));
        let mut prove = |best: &mut Roster<'a>, steps: u64, share: f64| {
            let iterations = Some(steps.saturating_mul(WORK_PER_STEP * budget.threads.max(1) as u64));
            if let Some(proof) = proof.as_mut().filter(|_| !self.is_optimal(best)) {
                proof.advance(best, &control.stage(Budget { iterations, ..control.share(share) }), |best, bound| {
                    self.report(best, REPORT_EVERY);
                    // A bound says nothing of a plan that breaks a pin.
                    if best.value.unmet_pins.0 == 0 {
                        lock(&self.bound).offer(bound);
                    }
                });
            }
        };
        prove(best, length.min(budget.iterations.unwrap_or(u64::MAX)) / 2, PROOF_SHARE);
        while jobs > 0 && !control.is_spent(done) && !self.is_optimal(best) {
            // A round takes all that is left rather than leave too little for another.
            let steps = budget.iterations.map(|most| most - done).filter(|&left| left < 2 * length).unwrap_or(length);
            let round = Budget { time: control.time_left(), iterations: Some(steps), ..budget };
            let randoms: Vec<_> = (0..budget.threads.max(1)).map(|_| Random::from_rng(&mut seeds)).collect();
            let found: Vec<_> = randoms.into_par_iter().map(|random| self.anneal(best, round, random)).collect();
            let before = best.value;
            for roster in found {
                if roster.value.beats(best.value) {
                    *best = roster;
                }
            }
            self.report(best, Duration::ZERO);
            if best.value.beats(before.with_margin(before.objective.abs() * 5e-4)) {
                prove(best, steps / 2, PROOF_SHARE);
            } else if budget.is_open() {
                return prove(best, steps, 1.0);
            } else {
                prove(best, steps, STALLED_PROOF_SHARE);
            }
            (done, length) = (done + steps, length + length / 4);
        }
    }

    /// One thread's round. If the hot stage finds nothing better, the cold one goes on from wherever that ended.
    fn anneal<'a>(&self, start: &Roster<'a>, round: Budget, random: Random) -> Roster<'a> {
        let clock = self.control.stage::<()>(round);
        let mut annealer = Annealer::new(start.clone(), &self.estimates, random);
        let steps = round.iterations.unwrap_or_default();
        let hot_steps = (steps as f64 * HOT_SHARE) as u64;
        let hot = Budget { time: round.time.map(|time| time.mul_f64(HOT_SHARE)), iterations: Some(hot_steps), ..round };
        let (mut best, spent) = self.stage(&mut annealer, Phase::Jobs, hot);
        if !best.value.beats(start.value) && spent == hot_steps && spent > 0 {
            best.copy_from(&annealer.roster);
        }
        annealer.roster.copy_from(&best);
        self.stage(
            &mut annealer,
            Phase::People,
            Budget { time: clock.time_left(), iterations: Some(steps - spent), ..round },
        )
        .0
    }

    /// Anneals with geometric cooling. Gives the best plan that the annealer passes, and how many steps it took.
    fn stage<'a>(&self, annealer: &mut Annealer<'a, '_>, phase: Phase, budget: Budget) -> (Roster<'a>, u64) {
        let (control, jobs) = (self.control.stage::<()>(budget), self.estimates.staffable.len());
        let [first, last] = match phase {
            Phase::Jobs => [0.3, 0.04].map(|share| share * self.estimates.typical_reward),
            Phase::People => [1.5, 0.03].map(|share| share * self.estimates.typical_seat_value),
        };
        let (mut best, mut steps, bound) = (annealer.roster.clone(), 0, lock(&self.bound).exact);
        while !(control.is_spent(steps) || best.value.meets(bound) || phase == Phase::Jobs && best.served == jobs) {
            let share = control.share_spent(steps).unwrap_or(1.0);
            let ample = (steps as f64 / share.max(1e-9) / jobs as f64 / AMPLE_STEPS_PER_JOB).min(1.0);
            annealer.step(phase, ample.sqrt() * first * (last / first).powf(share));
            steps += 1;
            if annealer.roster.value.beats(best.value) {
                best.copy_from(&annealer.roster);
                self.report(&best, REPORT_EVERY);
            }
        }
        (best, steps)
    }

    fn is_optimal(&self, roster: &Roster<'_>) -> bool {
        roster.value.meets(lock(&self.bound).exact)
    }

    /// Reports `roster` if it is the best yet, and at least `interval` has passed since the last report.
    fn report(&self, roster: &Roster<'_>, interval: Duration) {
        let mut reported = lock(&self.reported);
        if roster.value.beats(reported.0) && self.control.elapsed() >= reported.1 + interval {
            self.control.report_plan(roster.value.objective, || roster.plan());
            *reported = (roster.value, self.control.elapsed());
        }
    }
}
