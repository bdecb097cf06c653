//! Closing the gap that the relaxation leaves.
//!
//! A plan within some allowance of a certificate's bound uses only routes within that allowance of their ceilings. So
//! those are listed and packed. If that finds no such plan, the bound falls by the allowance, and a larger one is
//! tried.

use rayon::prelude::*;

use super::{
    packing::{Candidate, Packing},
    route_enumeration::{EnumeratedRoute, Set, list},
};
use crate::{
    routes::{
        Plan, Problem, Route,
        columns::{Certificate, LinearObjective, Network, PricingProblem, profits, rounding},
    },
    solve::Control,
};

/// How much a search may take before it gives up.
#[derive(Clone, Copy)]
pub(super) struct WorkLimit {
    /// Partial routes for one group, at about 100 bytes each.
    partials: usize,
    /// Candidates looked at in packing.
    candidates: u64,
}

pub(super) enum Improvement<'a> {
    Bound(f64),
    Plan(&'a [Route]),
}

impl WorkLimit {
    /// Partial routes for all threads together.
    const PARTIALS: usize = 3_000_000;
    /// What one iteration of a budget stands for.
    const CANDIDATES_A_STEP: u64 = 100_000;

    pub fn new(candidates: u64, control: &Control<'_, Plan>) -> Self {
        let candidates =
            control.budget.iterations.map_or(candidates, |steps| steps.saturating_mul(Self::CANDIDATES_A_STEP));
        Self { partials: (Self::PARTIALS / control.budget.threads.max(1)).min((candidates / 500) as usize), candidates }
    }
}

/// Listed routes for all groups together, at about 300 bytes each.
const MOST_ROUTES: usize = 1_000_000;

pub(super) struct GapClosing<'a> {
    pub problem: &'a Problem,
    pub network: &'a Network,
    pub objective: &'a LinearObjective,
    pub certificate: &'a Certificate,
    pub control: &'a Control<'a, Plan>,
}

impl Network {
    pub fn can_be_closed(&self) -> bool {
        self.tasks.len() <= Set::BITS as usize
    }
}

impl GapClosing<'_> {
    /// Improves `best`, and tells whether it is proven the best by the linear objective. `tell` hears of each step.
    pub fn close(&self, best: &mut Vec<Route>, mut limit: WorkLimit, mut tell: impl FnMut(Improvement<'_>)) -> bool {
        let problem = self.problem;
        let ceiling = self.certificate.bound + rounding(self.certificate.bound);
        let gap = |best: &[Route]| ceiling - self.objective.of(&problem.totals_of(best));
        let mut allowance = (gap(best) / 16.0).max(self.objective.grain());
        loop {
            allowance = allowance.min(gap(best));
            let Some(routes) = self.list(allowance, limit.partials) else { return false };
            let before = problem.totals_of(best);
            let done = self.pack(&routes, ceiling, allowance, best, &mut limit.candidates);
            if problem.totals_of(best) != before {
                tell(Improvement::Plan(best));
            }
            if !done {
                return false;
            }
            if gap(best) <= allowance {
                return true;
            }
            tell(Improvement::Bound(ceiling - allowance + rounding(ceiling)));
            allowance *= 1.5;
        }
    }

    /// By group, the routes within `allowance` of its ceiling.
    fn list(&self, allowance: f64, most_partials: usize) -> Option<Vec<Vec<EnumeratedRoute>>> {
        let Self { problem, network, objective, certificate, control } = *self;
        let mut bits = vec![0; problem.jobs.len()];
        network.tasks.iter().enumerate().for_each(|(place, &task)| bits[task] = 1 << place);
        let profits = profits(problem, objective, &certificate.prices);
        let of_group = |(group, ceiling): (_, &f64)| {
            let pricing = PricingProblem::new(problem, network, group, objective, &profits);
            list(&pricing, objective, &bits, ceiling - allowance, most_partials, &|| control.should_stop())
                .filter(|routes| routes.len() <= MOST_ROUTES / network.groups.len())
        };
        network.groups.par_iter().zip(&certificate.ceilings).map(of_group).collect()
    }

    /// Tells whether every plan within `allowance` of `ceiling` was looked at.
    fn pack(
        &self,
        routes: &[Vec<EnumeratedRoute>],
        ceiling: f64,
        allowance: f64,
        best: &mut Vec<Route>,
        effort: &mut u64,
    ) -> bool {
        let Self { problem, network, objective, certificate, control } = *self;
        let candidate = |group: usize, route| {
            let &EnumeratedRoute { set, ref stops, ref totals } = route;
            let profit = objective.of(totals) - stops.iter().map(|&task| certificate.prices[task]).sum::<f64>();
            Candidate { set, loss: (certificate.ceilings[group] - profit).max(0.0), group, route }
        };
        let idle = network.groups.iter().map(|it| EnumeratedRoute {
            set: 0,
            stops: Vec::new(),
            totals: it.shift(problem).idle,
        });
        let idle: Vec<_> = idle.collect();
        let mut candidates = Vec::new();
        for (group, routes) in routes.iter().enumerate() {
            candidates.extend(routes.iter().map(|route| candidate(group, route)));
        }
        candidates.sort_by(|a, b| a.loss.total_cmp(&b.loss));

        let mut packing = Packing {
            problem,
            objective,
            prices: network.tasks.iter().map(|&task| certificate.prices[task]).collect(),
            vacancies: network.groups.iter().map(|group| group.members.len()).collect(),
            idle: idle.iter().enumerate().map(|(group, route)| candidate(group, route)).collect(),
            ceiling,
            allowance,
            incumbent: problem.totals_of(best),
            best: None,
            chosen: Vec::new(),
            effort,
            should_stop: &|| control.should_stop(),
        };
        let every_task = (0..network.tasks.len()).map(|place| 1 << place).sum();
        let is_finished = packing.search(candidates, every_task, 0.0).is_ok();
        if let Some(chosen) = packing.best {
            *best = Route::all_empty(problem);
            for (at, group) in network.groups.iter().enumerate() {
                for (&member, candidate) in
                    group.members.iter().zip(chosen.iter().filter(|candidate| candidate.group == at))
                {
                    best[member].set(problem, &candidate.route.stops);
                }
            }
        }
        is_finished
    }
}
