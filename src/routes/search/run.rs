//! The course of a run: its coolings, their rounds, and when to stop.

use std::time::{Duration, Instant};

use rand::SeedableRng;
use rayon::prelude::*;

use super::{
    Brief, knob,
    part::MOST_LANES,
    prices::{Aim, Prices},
    split::{Route, Share, split},
    standing::Standing,
    walk::Walk,
};
use crate::{
    routes::{Plan, totals::Rank, tour::Tour},
    solve::{Control, Random},
};

/// Iterations between two looks at the clock.
const STRIDE: u64 = 32;

pub(super) struct Search<'a> {
    brief: &'a Brief<'a>,
    control: &'a Control<'a, Plan>,
    random: Random,
    /// The plans being annealed: one, cut into `parts`, or a whole one for each thread.
    walks: Vec<Vec<Route>>,
    parts: usize,
    best: Vec<Route>,
    iterations: u64,
}

/// A fall in temperature, which ends after `length` iterations or when the budget is spent up to `until`.
#[derive(Clone, Copy)]
struct Cooling {
    aim: Aim,
    warmth: f64,
    length: u64,
    until: f64,
}

fn standing(routes: &[Route]) -> Standing {
    routes.iter().fold(Standing::default(), |sum, route| sum + route.standing)
}

impl<'a> Search<'a> {
    pub fn new(brief: &'a Brief<'a>, control: &'a Control<'a, Plan>, tours: &[Tour]) -> Self {
        let route = |tour: &Tour| Route {
            technician: tour.technician,
            stops: tour.stops().to_vec(),
            standing: brief.anchors.standing(tour.technician, tour.stops().iter().copied(), tour.totals()),
        };
        let best: Vec<_> = tours.iter().map(route).collect();
        let threads = control.budget.threads.max(1);
        let routes = brief.problem.crews.iter().filter(|crew| crew.room > 0).count();
        let most = (routes / knob("least", 10.0) as usize).max(1);
        let needed = routes.div_ceil((knob("lanes", 64.0) as usize).min(MOST_LANES)).max(1);
        let parts = needed.next_multiple_of(threads).min(most).max(needed);
        let walks = vec![best.clone(); (threads / parts).max(1)];
        let random = Random::seed_from_u64(control.budget.seed);
        let search = Self { brief, control, random, walks, parts, best, iterations: 0 };
        search.report();
        search
    }

    /// The best routes and the number of iterations. `is_fresh` says that the first plan is not worth refining.
    pub fn run(mut self, is_fresh: bool) -> (Vec<Route>, u64) {
        let tasks = self.brief.tasks.len() as u64;
        let is_open = self.control.budget.is_open();
        let walks = self.walks.len() as u64;
        let mut length =
            walks * if is_open { 200 * tasks + 500 } else { knob("cycle", 20.0) as u64 * tasks * tasks + 500 };
        let mut is_hot = is_fresh;
        let mut idle = 0;
        while tasks > 0 && idle < 2 && !self.control.is_spent(self.iterations) {
            let before = standing(&self.best);
            let (warmth, end) = if is_hot { (1.0, 1.0) } else { (0.4, self.after(0.3)) };
            let until = end - (end - self.spent()) * knob("polish", 0.05);
            let was_complete = self.is_complete();
            self.cool(Cooling { aim: Aim::Priority, warmth, length, until });
            let (warmth, rest) = if self.is_complete() { (warmth, length) } else { (knob("gw", 0.7), length / 8) };
            self.restart();
            self.cool(Cooling { aim: Aim::Goal, warmth, length: rest, until: end });
            let _ = was_complete;
            // A re-plan that is paid to stay as it is would lose its way in the heat.
            is_hot = self.brief.anchors.stability == 0.0;
            if is_open {
                let is_gain = self.has_gained_on(&before);
                idle = if is_gain { 0 } else { idle + 1 + u32::from(tasks > 300) };
                length *= 2;
            }
        }
        (self.best, self.iterations)
    }

    /// Whether the best plan is better than `before` by enough to be worth a longer cooling.
    fn has_gained_on(&self, before: &Standing) -> bool {
        let rank = |standing| self.brief.anchors.rank(self.brief.problem, standing).0;
        let (old, new) = (rank(before), rank(&standing(&self.best)));
        let first_change = old.iter().zip(new).enumerate().find(|(_, (old, new))| *old != new);
        first_change.is_some_and(|(place, (old, new))| (new - old) * if place < 3 { 2000 } else { 200 } > old.abs())
    }

    fn spent(&self) -> f64 {
        self.control.share_spent(self.iterations).unwrap_or(0.0)
    }

    /// The share of the budget that will be spent after this share of what is left.
    fn after(&self, share: f64) -> f64 {
        self.spent() + (1.0 - self.spent()) * share
    }

    fn is_complete(&self) -> bool {
        self.best.iter().map(|route| route.stops.len()).sum::<usize>() >= self.brief.tasks.len()
    }

    fn restart(&mut self) {
        self.walks.iter_mut().for_each(|walk| walk.clone_from(&self.best));
    }

    fn cool(&mut self, cooling: Cooling) {
        let (first, began) = (self.iterations, self.spent());
        while !(self.control.is_spent(self.iterations) || cooling.aim == Aim::Priority && self.is_complete()) {
            let by_budget = (self.spent() - began) / (cooling.until - began).max(1e-9);
            let progress = ((self.iterations - first) as f64 / cooling.length as f64).max(by_budget);
            if progress >= 1.0 {
                break;
            }
            let rounds = if cooling.aim == Aim::Priority { knob("rounds", 40.0) } else { 12.0 };
            let share = (cooling.until - began) / rounds;
            let of_budget = self.control.budget.iterations.map_or(u64::MAX, |most| (most as f64 * share) as u64);
            let most = knob("round", 100.0) as u64 * (self.brief.tasks.len() * self.walks.len()) as u64;
            let left = self.control.budget.iterations.map_or(u64::MAX, |most| most - self.iterations);
            let iterations = (cooling.length / rounds as u64).min(of_budget).min(most).min(left);
            let time = self.control.budget.time.map(|time| time.mul_f64(share).max(Duration::from_millis(1)));
            self.round(Prices::new(self.brief, cooling.aim, progress, cooling.warmth), iterations, time);
        }
    }

    /// Walks every part for its share of `iterations`, or of `time`.
    fn round(&mut self, prices: Prices, iterations: u64, time: Option<Duration>) {
        let (brief, control) = (self.brief, self.control);
        let shares: Vec<Share> =
            self.walks.iter().flat_map(|walk| split(brief, walk, self.parts, &mut self.random)).collect();
        let iterations = (iterations / shares.len() as u64).max(1);
        let time = time.map(|time| time / shares.len().div_ceil(control.budget.threads.max(1)) as u32);
        let walk = |share: &Share| {
            if control.should_stop() {
                return (0, [Vec::new(), Vec::new()].map(|_: Vec<Route>| share.routes.clone()));
            }
            let (began, mut done) = (Instant::now(), 0);
            let mut walk = Walk::new(brief, share, prices);
            while done < iterations
                && !control.should_stop()
                && (done == 0 || time.is_none_or(|time| began.elapsed() < time))
            {
                let stride = STRIDE.min(iterations - done);
                (0..stride).for_each(|_| walk.step());
                done += stride;
            }
            (done, walk.finish())
        };
        let mut results = shares.par_iter().with_max_len(1).map(walk).collect::<Vec<_>>().into_iter();

        let rank = |routes: &[Route]| -> Rank { brief.anchors.rank(brief.problem, &standing(routes)) };
        let mut is_better = false;
        for walk in &mut self.walks {
            let mut peak = walk.clone();
            for (done, [best, last]) in results.by_ref().take(self.parts) {
                self.iterations += done;
                for (best, last) in best.into_iter().zip(last) {
                    let technician = best.technician;
                    (peak[technician], walk[technician]) = (best, last);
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

    fn report(&self) {
        let problem = self.brief.problem;
        let plan = || problem.plan_of(self.best.iter().map(|route| &route.stops[..]));
        self.control.report_plan(problem.objective(&standing(&self.best).totals), plan);
    }
}
