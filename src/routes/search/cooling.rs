//! One fall in temperature, in short rounds. A round cuts the plan into regions of neighbouring routes and anneals each
//! on a thread of its own. A day too small to cut is annealed whole on every thread, as so many Markov chains.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use rand::SeedableRng;
use rayon::prelude::*;

use super::{
    annealer::Annealer,
    context::{Scale, SearchContext},
    cost_weights::{Aim, CostWeights},
    plan_value::{PlanValue, ValuedRoute},
    split::{Region, routes_in_play, split},
    subproblem::MOST_ROUTES,
};
use crate::{
    routes::{Plan, Route, TaskId},
    solve::{Budget, Control, Random},
};

/// A day is not cut into regions of fewer routes than this just to give every thread one.
const LEAST_ROUTES: usize = 10;
/// While the goal is the aim, a region has about so many stops, and no fewer stops and routes than the next two.
const USUAL_STOPS: usize = 300;
const LEAST_STOPS: usize = 100;
const LEAST_USED_ROUTES: usize = 6;
/// Iterations between two looks at the clock.
const STRIDE: u64 = 32;
/// The iterations of a round for each task. Setting a round up costs about one.
const ROUND: usize = 12;
/// A chain that has fallen this many temperatures behind the best one goes on from that one's plan.
const LAG: f64 = 5.0;

/// It ends after `length` iterations, or when the budget is spent up to `until`.
#[derive(Clone, Copy)]
pub(super) struct Cooling {
    pub aim: Aim,
    pub warmth: f64,
    pub length: u64,
    pub until: f64,
}

pub(super) struct Search<'a> {
    pub context: &'a SearchContext<'a>,
    pub control: &'a Control<'a, Plan>,
    random: Random,
    /// The plans being annealed: one, cut into `regions`, or a whole one for each thread.
    pub chains: Vec<Vec<ValuedRoute>>,
    regions: usize,
    pub best: Vec<ValuedRoute>,
    /// By task, while the aim is fewer routes: for how many iterations it has been left out.
    absences: Vec<u32>,
    /// Whether `best` is for now only the best of a stage, and is not reported.
    pub is_silent: bool,
    pub iterations: u64,
    began: Instant,
}

impl<'a> Search<'a> {
    pub fn new(context: &'a SearchContext<'a>, control: &'a Control<'a, Plan>, routes: &[Route]) -> Self {
        let mut best: Vec<_> = routes.iter().map(|route| context.valued(route)).collect();
        context.time_links(&mut best);
        let chains = vec![best.clone()];
        let random = Random::seed_from_u64(control.budget.seed);
        let mut search = Self {
            context,
            control,
            random,
            chains,
            regions: 1,
            best,
            absences: vec![0; context.problem.jobs.len()],
            is_silent: false,
            iterations: 0,
            began: Instant::now(),
        };
        search.arrange(Aim::Priority);
        search.report();
        search
    }

    /// Chooses how many regions a plan is cut into, and so how many chains the threads can anneal.
    fn arrange(&mut self, aim: Aim) {
        let (context, threads) = (self.context, self.control.budget.threads.max(1));
        let [used, spare] = routes_in_play(context, &self.chains[0], aim);
        let needed = (used + spare).div_ceil(MOST_ROUTES).max(1);
        let stops = self.chains[0].iter().map(|route| route.stops.len()).sum::<usize>();
        let (wanted, most) = match aim {
            _ if context.times_links_in_full => (1, 1),
            Aim::Priority => (needed, (used + spare) / LEAST_ROUTES),
            Aim::Fleet => (needed, needed),
            Aim::Goal => (needed.max(stops.div_ceil(USUAL_STOPS)), (used / LEAST_USED_ROUTES).min(stops / LEAST_STOPS)),
        };
        self.regions = wanted.next_multiple_of(threads).min(most).max(needed);
        if self.regions > threads && self.regions / threads * threads >= needed {
            self.regions -= self.regions % threads;
        }
        self.chains.resize((threads / self.regions).max(1), self.chains[0].clone());
    }

    /// Takes `routes` as the best plan if they are.
    pub fn offer(&mut self, mut routes: Vec<ValuedRoute>) {
        let context = self.context;
        let rank = |routes: &[ValuedRoute]| context.anchors.rank(context.problem, &PlanValue::of(routes));
        let best = rank(&self.best);
        if rank(&routes) > best && context.time_links(&mut routes).is_some() && rank(&routes) > best {
            self.best = routes;
            if !self.is_silent {
                self.report();
            }
        }
    }

    pub fn spent(&self) -> f64 {
        self.control.share_spent(self.iterations).unwrap_or(0.0)
    }

    /// Whether the best plan serves every task that is wanted whatever it costs.
    pub fn is_complete(&self) -> bool {
        let is_wanted = |task: &&TaskId| self.context.problem.jobs[**task].is_wanted();
        self.best.iter().flat_map(|route| &route.stops).filter(is_wanted).count() >= self.context.wanted
    }

    fn report(&self) {
        let plan = || self.context.plan_of(self.best.iter().map(|route| (route.shift, &route.stops[..])));
        self.control.report_plan(self.context.problem.objective(&PlanValue::of(&self.best).totals), plan);
    }

    pub fn cool(&mut self, Cooling { aim, warmth, length, until }: Cooling) {
        self.arrange(aim);
        let (first, began) = (self.iterations, self.spent());
        let (Budget { time, iterations, .. }, share) = (self.control.budget, until - began);
        let length = iterations.map_or(f64::MAX, |most| most as f64 * share).min(length as f64);
        // With every task served there is no more priority to seek, but leaving tasks out is also a way out of a rut.
        let ends_when_complete = aim != Aim::Goal && warmth <= 1.0;
        while share > 0.0 && !(self.control.is_spent(self.iterations) || ends_when_complete && self.is_complete()) {
            let progress = ((self.iterations - first) as f64 / length).max((self.spent() - began) / share);
            if progress >= 1.0 {
                break;
            }
            let expected = time.map_or(length, |time| length.min(time.as_secs_f64() * share * self.pace()));
            let worthwhile = (ROUND * self.context.tasks.len() * self.chains.len()) as f64;
            // With a hundred iterations a task there is no time to recover from much heat; with 1,500 there is.
            let haste = ((1_500.0 * self.context.tasks.len() as f64 / expected).ln() / 15_f64.ln()).clamp(0.0, 1.0);
            let haste = if self.context.tasks.len() < LEAST_STOPS { 0.0 } else { haste };
            let step = (worthwhile / expected).min(0.125).min(1.001 - progress);
            let left = iterations.map_or(u64::MAX, |most| most - self.iterations);
            let leg = Scale::leg_of(
                &PlanValue::of(&self.chains[0]).totals,
                routes_in_play(self.context, &self.chains[0], aim)[0],
            );
            let [weights, last] =
                [progress, progress + step].map(|at| CostWeights::new(self.context, aim, [at, warmth, haste], leg));
            let time = time.map(|time| time.mul_f64(share * step));
            self.round(weights, last.temperature, ((length * step) as u64).min(left), time);
            if aim == Aim::Priority {
                self.catch_up(&weights);
            }
        }
    }

    /// Iterations a second: as measured, or a guess until there are enough to go by.
    fn pace(&self) -> f64 {
        let head_start = 0.05 / self.control.budget.threads.max(1) as f64;
        (self.iterations as f64 + 1e4) / (self.began.elapsed().as_secs_f64() + head_start)
    }

    fn catch_up(&mut self, weights: &CostWeights) {
        let values: Vec<_> = self.chains.iter().map(|chain| weights.value(&PlanValue::of(chain))).collect();
        let leader = (0..values.len()).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0);
        let (lead, least) = (self.chains[leader].clone(), values[leader] - LAG * weights.temperature);
        for (chain, _) in self.chains.iter_mut().zip(values).filter(|&(_, value)| value < least) {
            chain.clone_from(&lead);
        }
    }

    /// Anneals every region for its share of `iterations`, or of `time`, while the temperature falls to `cold`.
    fn round(&mut self, weights: CostWeights, cold: f64, iterations: u64, time: Option<Duration>) {
        let (context, control) = (self.context, self.control);
        let mut regions: Vec<Region> = Vec::new();
        for chain in &mut self.chains {
            // Regions each keep the links as they see them. Now and then the whole has a timing that they did not foresee.
            let linked_stops = context.time_links(chain).or_else(|| {
                let plan = context.plan_of(chain.iter().map(|route| (route.shift, &route.stops[..])));
                *chain = context.problem.routes_of(&plan).iter().map(|route| context.valued(route)).collect();
                context.time_links(chain)
            });
            let linked_stops = Arc::new(linked_stops.unwrap_or_default());
            regions.extend(split(context, (chain, &linked_stops), (self.regions, weights.aim), &mut self.random));
        }
        let iterations = (iterations / regions.len() as u64).max(1);
        let time = time.map(|time| time / regions.len().div_ceil(control.budget.threads.max(1)) as u32);
        let absences = &self.absences;
        let anneal = |region: &Region| {
            if control.should_stop() {
                return (0, Vec::new(), [region.routes.clone(), region.routes.clone()]);
            }
            let (began, mut done) = (Instant::now(), 0);
            let mut annealer = Annealer::new(context, region, weights);
            if weights.aim == Aim::Fleet {
                annealer.recall_absences(absences);
            }
            while done < iterations
                && !control.should_stop()
                && !(weights.aim == Aim::Fleet && annealer.absent.is_empty())
            {
                let by_time = time.map_or(0.0, |time| began.elapsed().div_duration_f64(time));
                if by_time >= 1.0 && done > 0 {
                    break;
                }
                let progress = (done as f64 / iterations as f64).max(by_time).min(1.0);
                annealer.weights.temperature = weights.temperature + (cold - weights.temperature) * progress;
                let stride = STRIDE.min(iterations - done);
                (0..stride).for_each(|_| annealer.step());
                done += stride;
            }
            (done.max(1), annealer.absences(), annealer.finish())
        };
        let mut results = regions.par_iter().with_max_len(1).map(anneal).collect::<Vec<_>>().into_iter();

        for index in 0..self.chains.len() {
            let mut peak = self.chains[index].clone();
            for (done, absences, [best, last]) in results.by_ref().take(self.regions) {
                self.iterations += done;
                for (task, count) in absences {
                    self.absences[task] = self.absences[task].max(count);
                }
                for (best, last) in best.into_iter().zip(last) {
                    let shift = best.shift;
                    (peak[shift], self.chains[index][shift]) = (best, last);
                }
            }
            self.offer(peak);
        }
    }
}
