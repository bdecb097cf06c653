//! One group's routes at given task prices.

use std::borrow::Cow;

use super::{
    knapsack::{Item, Knapsack},
    linear_objective::LinearObjective,
    network::{Eligible, Group, Network},
    route_costs::RouteCosts,
};
use crate::{
    routes::{
        Problem, Shift, TaskId,
        rules::{Earliest, NEVER},
    },
    time::{Clock, Seconds},
};

/// A route's profit is its linear objective less the prices of its tasks: `opening`, plus its tasks' `profits`, less
/// its travel, plus [`Self::closing`].
pub(crate) struct PricingProblem<'a> {
    pub problem: &'a Problem,
    pub network: &'a Network,
    pub shift: &'a Shift,
    pub eligible: &'a [Eligible],
    /// By task.
    pub profits: Cow<'a, [f64]>,
    /// Set where the cheapest routes are sought.
    pub costs: Option<RouteCosts<'a>>,
    pub opening: f64,
    pub per_travel: f64,
    pub per_free: f64,
    /// For each task, its place in `eligible`.
    places: Vec<Option<u32>>,
    knapsack: Knapsack,
    most_profit: f64,
}

impl<'a> PricingProblem<'a> {
    pub fn new(
        problem: &'a Problem,
        network: &'a Network,
        group: &'a Group,
        objective: &LinearObjective,
        profits: &'a [f64],
    ) -> Self {
        let rates = [objective.estimate(&group.shift(problem).begun()), objective.per_travel(), objective.per_free];
        Self::at_rates(problem, network, group, rates, profits.into())
    }

    /// Where a route with stops starts from a profit of `opening`, and its stops' `profits` are its group's own.
    pub fn of_costs(
        problem: &'a Problem,
        network: &'a Network,
        group: &'a Group,
        costs: RouteCosts<'a>,
        opening: f64,
        profits: Vec<f64>,
    ) -> Self {
        let pricing = Self::at_rates(problem, network, group, [opening, costs.per_travel(), 0.0], profits.into());
        Self { costs: Some(costs), ..pricing }
    }

    fn at_rates(
        problem: &'a Problem,
        network: &'a Network,
        group: &'a Group,
        [opening, per_travel, per_free]: [f64; 3],
        profits: Cow<'a, [f64]>,
    ) -> Self {
        let (shift, eligible) = (group.shift(problem), &group.eligible[..]);
        let mut places = vec![None; problem.jobs.len()];
        (0..).zip(eligible).for_each(|(place, stop)| places[stop.task] = Some(place));
        let knapsack = Knapsack::new(eligible.iter().map(|&Eligible { task, .. }| {
            let approach = f64::from(network.approach[task].0);
            let seconds = approach + f64::from(problem.jobs[task].times.duration.0);
            Item { task, gain: profits[task] - per_travel * approach - per_free * seconds, seconds }
        }));
        let most_profit = eligible.iter().map(|stop| profits[stop.task]).fold(0.0, f64::max);
        Self {
            problem,
            network,
            shift,
            eligible,
            profits,
            costs: None,
            opening,
            per_travel,
            per_free,
            places,
            knapsack,
            most_profit,
        }
    }

    #[inline]
    pub fn place_of(&self, task: TaskId) -> Option<usize> {
        self.places[task].map(|place| place as usize)
    }

    #[inline]
    pub fn cost(&self, leg: Seconds) -> f64 {
        self.per_travel * f64::from(leg.0)
    }

    /// What the rest of the shift is worth to someone who is back at `time`.
    #[inline]
    pub fn rest_of_day(&self, time: Clock) -> f64 {
        self.per_free * f64::from((self.shift.hours.end - time).0)
    }

    /// When someone who leaves `stop` as `ready` is back, if that keeps the rules.
    pub fn back(&self, stop: &Eligible, ready: Earliest) -> Option<Clock> {
        let owed = self.shift.owed[0];
        let arrived = ready.drive(stop.home, &[owed]);
        Some(arrived.meeting(self.shift.latest())).filter(|&back| back < NEVER)
    }

    /// What going home adds to the profit.
    pub fn closing(&self, stop: &Eligible, ready: Earliest) -> Option<f64> {
        Some(self.rest_of_day(self.back(stop, ready)?) - self.cost(stop.home))
    }

    /// The most that a route with `stops` stops can add from `time` on, by their number alone.
    #[inline]
    pub fn most_by_count(&self, time: Clock, stops: usize) -> f64 {
        self.most_profit * (self.shift.room - stops) as f64 + self.rest_of_day(time)
    }

    /// The most that a route can add from `time` on, doing each task that `is_open` admits at most once.
    pub fn most_by_time(&self, time: Clock, is_open: impl Fn(TaskId) -> bool) -> f64 {
        let is_open = |task| is_open(task) && self.problem.jobs[task].times.last >= time;
        self.knapsack.fill((self.shift.hours.end - time).0.into(), is_open).gain + self.rest_of_day(time)
    }
}
