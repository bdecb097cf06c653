//! One fall in temperature, in rounds that each cut the plan anew.

use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::{
    annealer::Annealer,
    cost_weights::{Aim, CostWeights},
    run::{Search, plan_value},
    split::{Route, Share, split},
};
use crate::{routes::totals::Rank, solve::Budget};

/// Iterations between two looks at the clock.
const STRIDE: u64 = 32;
/// The iterations of a round for each task. Setting a round up costs about one.
const ROUND: usize = 12;
/// A walk that has fallen this many temperatures behind the best one goes on from that one's plan.
const LAG: f64 = 5.0;

/// It ends after `length` iterations, or when the budget is spent up to `until`.
#[derive(Clone, Copy)]
pub(super) struct Cooling {
    pub aim: Aim,
    pub warmth: f64,
    pub length: u64,
    pub until: f64,
}

impl Search<'_> {
    pub fn cool(&mut self, Cooling { aim, warmth, length, until }: Cooling) {
        let (first, began) = (self.iterations, self.spent());
        let (Budget { time, iterations, .. }, share) = (self.control.budget, until - began);
        let length = iterations.map_or(f64::MAX, |most| most as f64 * share).min(length as f64);
        // With every task served there is no more priority to seek, but leaving tasks out is also a way out of a rut.
        let ends_when_complete = aim == Aim::Priority && warmth <= 1.0;
        while share > 0.0 && !(self.control.is_spent(self.iterations) || ends_when_complete && self.is_complete()) {
            let progress = ((self.iterations - first) as f64 / length).max((self.spent() - began) / share);
            if progress >= 1.0 {
                break;
            }
            let expected = time.map_or(length, |time| length.min(time.as_secs_f64() * share * self.pace()));
            let worthwhile = (ROUND * self.context.tasks.len() * self.walks.len()) as f64;
            let step = (worthwhile / expected).min(0.125).min(1.001 - progress);
            let left = iterations.map_or(u64::MAX, |most| most - self.iterations);
            let [cost_weights, last] =
                [progress, progress + step].map(|at| CostWeights::new(self.context, aim, at, warmth));
            let time = time.map(|time| time.mul_f64(share * step));
            self.round(cost_weights, last.temperature, ((length * step) as u64).min(left), time);
            if aim == Aim::Priority {
                self.catch_up(&cost_weights);
            }
        }
    }

    /// Iterations a second: as measured, or a guess until there are enough to go by.
    fn pace(&self) -> f64 {
        let head_start = 0.05 / self.control.budget.threads.max(1) as f64;
        (self.iterations as f64 + 1e4) / (self.began.elapsed().as_secs_f64() + head_start)
    }

    fn catch_up(&mut self, cost_weights: &CostWeights) {
        let values: Vec<_> = self.walks.iter().map(|annealer| cost_weights.value(&plan_value(annealer))).collect();
        let leader = (0..values.len()).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0);
        let (lead, least) = (self.walks[leader].clone(), values[leader] - LAG * cost_weights.temperature);
        for (annealer, _) in self.walks.iter_mut().zip(values).filter(|&(_, value)| value < least) {
            annealer.clone_from(&lead);
        }
    }

    /// Walks every part for its share of `iterations`, or of `time`, while the temperature falls to `cold`.
    fn round(&mut self, cost_weights: CostWeights, cold: f64, iterations: u64, time: Option<Duration>) {
        let (context, control) = (self.context, self.control);
        let shares: Vec<Share> =
            self.walks.iter().flat_map(|annealer| split(context, annealer, self.parts, &mut self.random)).collect();
        let iterations = (iterations / shares.len() as u64).max(1);
        let time = time.map(|time| time / shares.len().div_ceil(control.budget.threads.max(1)) as u32);
        let annealer = |share: &Share| {
            if control.should_stop() {
                return (0, [share.routes.clone(), share.routes.clone()]);
            }
            let (began, mut done) = (Instant::now(), 0);
            let mut annealer = Annealer::new(context, share, cost_weights);
            while done < iterations && !control.should_stop() {
                let by_time = time.map_or(0.0, |time| began.elapsed().div_duration_f64(time));
                if by_time >= 1.0 && done > 0 {
                    break;
                }
                let progress = (done as f64 / iterations as f64).max(by_time).min(1.0);
                annealer.cost_weights.temperature =
                    cost_weights.temperature + (cold - cost_weights.temperature) * progress;
                let stride = STRIDE.min(iterations - done);
                (0..stride).for_each(|_| annealer.step());
                done += stride;
            }
            (done, annealer.finish())
        };
        let mut results = shares.par_iter().with_max_len(1).map(annealer).collect::<Vec<_>>().into_iter();

        let rank = |routes: &[Route]| -> Rank { context.anchors.rank(context.problem, &plan_value(routes)) };
        let mut is_better = false;
        for annealer in &mut self.walks {
            let mut peak = annealer.clone();
            for (done, [best, last]) in results.by_ref().take(self.parts) {
                self.iterations += done;
                for (best, last) in best.into_iter().zip(last) {
                    let technician = best.technician;
                    (peak[technician], annealer[technician]) = (best, last);
                }
            }
            if rank(&peak) > rank(&self.best) {
                (self.best, is_better) = (peak, true);
            }
        }
        if is_better {
            self.report();
        }
    }
}
