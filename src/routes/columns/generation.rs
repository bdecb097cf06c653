//! Column generation, with a Lagrangian bound at every round.
//!
//! Put any price of zero or more on each task, and let each shift take its most profitable route regardless of
//! the others. No plan is worth more than the prices plus those profits. So every round gives a true bound, and the
//! rounds only look for prices that make it low.

use rayon::prelude::*;

use super::{
    knapsack::{Item, Knapsack},
    linear_objective::{LinearObjective, rounding},
    master::Master,
    network::{Group, Network},
    ng_sets::NgSets,
    pricing::{PricedRoutes, Pricer},
    valuation::Valuation,
};
use crate::{
    routes::{Plan, Problem, Route, TaskId},
    solve::Control,
};

const FIRST_WIDTH: usize = 8;
const MOST_WIDTH: usize = 4_096;
const MOST_ROUNDS: u64 = 2_000;

/// Prices, and the bound that they prove.
#[derive(Clone)]
pub(crate) struct Certificate {
    /// By task.
    pub prices: Vec<f64>,
    /// By group: no route, with stops or without, makes more profit.
    pub ceilings: Vec<f64>,
    pub bound: f64,
}

pub(crate) struct ColumnGeneration<'a> {
    problem: &'a Problem,
    network: &'a Network,
    pub master: Master,
    ng_sets: NgSets,
    rounds: u64,
    pub most_width: usize,
}

impl<'a> ColumnGeneration<'a> {
    pub fn new(problem: &'a Problem, network: &'a Network) -> Self {
        Self::from_parts(problem, network, Master::new(problem, network), NgSets::of_neighbours(network))
    }

    pub fn from_parts(problem: &'a Problem, network: &'a Network, master: Master, ng_sets: NgSets) -> Self {
        Self { problem, network, master, ng_sets, rounds: 0, most_width: MOST_WIDTH }
    }

    pub fn into_parts(self) -> (Master, NgSets) {
        (self.master, self.ng_sets)
    }

    /// Lowers the bound on `objective` until it stops falling or the budget, in rounds, is spent. `on_bound` is
    /// told of each lower one. `known` is a good plan.
    pub fn converge(
        &mut self,
        objective: &LinearObjective,
        known: &[Route],
        control: &Control<'_, Plan>,
        on_bound: impl FnMut(f64),
    ) -> Option<Certificate> {
        self.restart(objective, known);
        self.descend(objective, objective.of(&self.problem.totals_of(known)), control, on_bound)
    }

    /// Goes on from the master's prices. The nearer `reached`, the linear objective of some plan, the finer the steps.
    pub fn descend(
        &mut self,
        objective: &impl Valuation,
        reached: f64,
        control: &Control<'_, Plan>,
        mut on_bound: impl FnMut(f64),
    ) -> Option<Certificate> {
        let should_stop = || control.should_stop();
        let mut prices = self.master.centre.clone();
        let mut best: Option<Certificate> = None;
        let (mut width, mut calm) = (FIRST_WIDTH.min(self.most_width), 0);
        // When the bound last closed a fiftieth of its gap, and what it was then.
        let mut last_gain = (control.elapsed(), f64::INFINITY);
        for _ in 0..MOST_ROUNDS {
            if control.is_spent(self.rounds)
                || control.budget.patience.is_some_and(|most| control.elapsed() > last_gain.0 + most)
            {
                break;
            }
            self.rounds += 1;
            let hoped = self.master.known_total(&prices);
            let certificate = self.price(objective, prices.clone(), width, control);
            let (found, at_centre) = (self.master.known_total(&prices), self.master.known_total(&self.master.centre));
            let doubt = certificate.bound - found;
            if best.as_ref().is_none_or(|best| certificate.bound < best.bound) {
                on_bound(certificate.bound);
                if certificate.bound - reached < 0.98 * (last_gain.1 - reached) {
                    last_gain = (control.elapsed(), certificate.bound);
                }
                best = Some(certificate);
            }

            let (promised, gained) = ((at_centre - hoped).max(found - hoped), at_centre - found);
            if gained > 0.0 {
                self.master.centre = prices;
            }
            let gap = (found.min(at_centre) - reached).max(0.0);
            let tolerance = 0.002 * gap + objective.grain() + rounding(found);
            if promised > tolerance {
                calm = 0;
                self.master.scale_steps(step_factor(gained / promised));
            } else {
                calm += 1;
                self.master.scale_steps(if calm < 4 { 1.5 } else { 1.0 });
            }
            let is_doubtful = doubt > (4.0 * promised).max(tolerance) && width < self.most_width;
            if is_doubtful {
                width *= 2;
            }
            let is_met = best.as_ref().is_some_and(|best| best.bound - reached < objective.grain());
            let has_grown = self.master.forbid_loops(&mut self.ng_sets);
            if is_met || (calm >= 4 && !is_doubtful && (!has_grown || calm >= 8)) {
                break;
            }
            self.master.trim();
            prices = self.master.solve(0.1 * promised.max(tolerance), &should_stop);
        }
        best
    }

    /// Starts from the prices at which every task pays the same for each second that it takes.
    fn restart(&mut self, objective: &LinearObjective, known: &[Route]) {
        let (problem, network) = (self.problem, self.network);
        let totals = problem.totals_of(known);
        let usual_leg = totals.travel as f64 / totals.served.max(1) as f64;
        let seconds = |task: TaskId| f64::from(problem.jobs[task].times.duration.0) + usual_leg;
        let items = network.tasks.iter().map(|&task| Item {
            task,
            gain: objective.worth(&problem.jobs[task]),
            seconds: seconds(task),
        });
        let rate =
            Knapsack::new(items).fill(1.01 * (totals.work + totals.travel) as f64, |_| true).rate + objective.grain();

        let is_served = problem.served_by(known);
        let (mut centre, mut step) = (vec![0.0; problem.jobs.len()], vec![0.0; problem.jobs.len()]);
        for &task in &network.tasks {
            let job = &problem.jobs[task];
            // A task that a good plan leaves out is likely to end with no price.
            let trust = if is_served[task] || job.is_pinned { 1.0 } else { 0.3 };
            centre[task] = trust * (objective.gain(job) - rate * seconds(task)).max(0.0);
            step[task] = 0.1 * rate * (seconds(task) + 600.0);
        }
        self.master.restart(objective, centre, step);
        for (at, group) in network.groups.iter().enumerate() {
            for route in group.members.iter().map(|&member| &known[member]).filter(|route| !route.is_empty()) {
                self.master.add(at, objective.column(problem, route.shift, route.stops().collect(), 0.0));
            }
        }
    }

    /// Prices every group, and adds the routes found to the master.
    fn price(
        &mut self,
        objective: &impl Valuation,
        prices: Vec<f64>,
        width: usize,
        control: &Control<'_, Plan>,
    ) -> Certificate {
        let (problem, network) = (self.problem, self.network);
        let profits = profits(problem, objective, &prices);
        let floors = self.master.best_profits(&prices);
        let priced_routes = |pricer: &mut Pricer, (group, floor): (&Group, &f64)| {
            let pricing = objective.pricing(problem, network, group, &profits);
            let floor = floor + 0.01 * objective.grain();
            pricer.price(&pricing, &self.ng_sets, floor, width, &|| control.should_stop())
        };
        let priced: Vec<PricedRoutes> =
            network.groups.par_iter().zip(&floors).map_init(Pricer::default, priced_routes).collect();
        let ceilings: Vec<f64> = priced.iter().map(|priced_routes| priced_routes.ceiling).collect();
        for (at, priced_routes) in priced.into_iter().enumerate() {
            for (stops, profit) in priced_routes.routes.into_iter().zip(priced_routes.profits) {
                let value = profit + stops.iter().map(|&task| prices[task]).sum::<f64>();
                self.master.add(at, objective.column(problem, network.groups[at].members[0], stops, value));
            }
        }
        let bound = self.master.total(&prices, &ceilings);
        Certificate { bound: bound + rounding(bound.abs() + prices.iter().sum::<f64>()), prices, ceilings }
    }
}

/// How much further the next step may move prices, when the last gave this share of what it promised.
fn step_factor(kept: f64) -> f64 {
    match kept {
        0.8.. => 2.0,
        0.5.. => 1.3,
        _ if kept > 0.0 => 1.0,
        _ => 0.85,
    }
}

/// What each task adds to a route that pays these prices.
pub(crate) fn profits(problem: &Problem, objective: &impl Valuation, prices: &[f64]) -> Vec<f64> {
    problem.day.task_ids().map(|task| objective.gain(task, &problem.jobs[task]) - prices[task]).collect()
}
