//! Closing the gap that the relaxation leaves.
//!
//! A plan within some allowance of a certificate's bound uses only routes within that allowance of their ceilings. So
//! those are listed and packed. If that finds no such plan, the bound falls by the allowance, and a larger one is
//! tried.

use rayon::prelude::*;

use super::{
    columns::{Certificate, profits},
    linear_objective::{LinearObjective, rounding},
    network::Network,
    packing::{Offer, Packing},
    pricing_problem::PricingProblem,
    route_enumeration::{EnumeratedRoute, Set, list},
    totals_of,
};
use crate::{
    routes::{Plan, Problem, tour::Tour},
    solve::Control,
};

/// How much a search may take before it gives up.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    /// Partial routes for one group, at about 100 bytes each.
    partials: usize,
    /// Offers looked at in packing.
    offers: u64,
}

pub(super) enum Finding<'a> {
    Bound(f64),
    Plan(&'a [Tour]),
}

impl Patience {
    /// Partial routes for all threads together.
    const PARTIALS: usize = 3_000_000;
    /// What one iteration of a budget stands for.
    const OFFERS_A_STEP: u64 = 100_000;

    pub fn new(offers: u64, control: &Control<'_, Plan>) -> Self {
        let offers = control.budget.iterations.map_or(offers, |steps| steps.saturating_mul(Self::OFFERS_A_STEP));
        Self { partials: (Self::PARTIALS / control.budget.threads.max(1)).min((offers / 500) as usize), offers }
    }
}

/// Listed routes for all groups together, at about 300 bytes each.
const MOST_ROUTES: usize = 1_000_000;

pub(super) struct Closing<'a> {
    pub problem: &'a Problem,
    pub network: &'a Network,
    pub linear_objective: &'a LinearObjective,
    pub certificate: &'a Certificate,
    pub control: &'a Control<'a, Plan>,
}

impl Network {
    pub fn can_be_closed(&self) -> bool {
        self.tasks.len() <= Set::BITS as usize
    }
}

impl Closing<'_> {
    /// Improves `best`, and tells whether it is proven the best by the linear objective. `tell` hears of each step.
    pub fn close(&self, best: &mut Vec<Tour>, mut patience: Patience, mut tell: impl FnMut(Finding<'_>)) -> bool {
        let ceiling = self.certificate.bound + rounding(self.certificate.bound);
        let gap = |best: &[Tour]| ceiling - self.linear_objective.of(&totals_of(best));
        let mut allowance = (gap(best) / 16.0).max(self.linear_objective.grain());
        loop {
            allowance = allowance.min(gap(best));
            let Some(routes) = self.list(allowance, patience.partials) else { return false };
            let before = totals_of(best);
            let done = self.pack(&routes, ceiling, allowance, best, &mut patience.offers);
            if totals_of(best) != before {
                tell(Finding::Plan(best));
            }
            if !done {
                return false;
            }
            if gap(best) <= allowance {
                return true;
            }
            tell(Finding::Bound(ceiling - allowance + rounding(ceiling)));
            allowance *= 1.5;
        }
    }

    /// By group, the routes within `allowance` of its ceiling.
    fn list(&self, allowance: f64, most_partials: usize) -> Option<Vec<Vec<EnumeratedRoute>>> {
        let Self { problem, network, linear_objective, certificate, control } = *self;
        let mut bits = vec![0; problem.jobs.len()];
        network.tasks.iter().enumerate().for_each(|(place, &task)| bits[task] = 1 << place);
        let profits = profits(problem, linear_objective, &certificate.prices);
        let of_group = |(group, ceiling): (_, &f64)| {
            let pricing_problem = PricingProblem::new(problem, network, group, linear_objective, &profits);
            list(&pricing_problem, linear_objective, &bits, ceiling - allowance, most_partials, &|| {
                control.should_stop()
            })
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
        best: &mut Vec<Tour>,
        effort: &mut u64,
    ) -> bool {
        let Self { problem, network, linear_objective, certificate, control } = *self;
        let offer = |group: usize, route| {
            let &EnumeratedRoute { set, ref stops, ref totals } = route;
            let profit = linear_objective.of(totals) - stops.iter().map(|&task| certificate.prices[task]).sum::<f64>();
            Offer { set, loss: (certificate.ceilings[group] - profit).max(0.0), group, route }
        };
        let idle = network.groups.iter().map(|it| EnumeratedRoute {
            set: 0,
            stops: Vec::new(),
            totals: it.crew(problem).idle,
        });
        let idle: Vec<_> = idle.collect();
        let mut offers = Vec::new();
        for (group, routes) in routes.iter().enumerate() {
            offers.extend(routes.iter().map(|route| offer(group, route)));
        }
        offers.sort_by(|a, b| a.loss.total_cmp(&b.loss));

        let mut packing = Packing {
            problem,
            linear_objective,
            prices: network.tasks.iter().map(|&task| certificate.prices[task]).collect(),
            vacancies: network.groups.iter().map(|group| group.members.len()).collect(),
            idle: idle.iter().enumerate().map(|(group, route)| offer(group, route)).collect(),
            ceiling,
            allowance,
            incumbent: totals_of(best),
            best: None,
            chosen: Vec::new(),
            effort,
            should_stop: &|| control.should_stop(),
        };
        let every_task = (0..network.tasks.len()).map(|place| 1 << place).sum();
        let is_finished = packing.search(offers, every_task, 0.0).is_ok();
        if let Some(chosen) = packing.best {
            *best = Tour::all_empty(problem);
            for (at, group) in network.groups.iter().enumerate() {
                for (&member, offer) in group.members.iter().zip(chosen.iter().filter(|offer| offer.group == at)) {
                    best[member].set(problem, &offer.route.stops);
                }
            }
        }
        is_finished
    }
}
