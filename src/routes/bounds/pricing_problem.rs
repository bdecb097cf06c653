//! One group's routes at given task prices.

use super::{
    knapsack::{Item, Knapsack},
    linear_objective::LinearObjective,
    network::{Call, Group, Network},
};
use crate::{
    routes::{Problem, TaskId, crew::Crew, rules::Earliest},
    time::{Clock, Seconds},
};

/// A route's profit is its linear objective less the prices of its tasks: `opening`, plus its tasks' `profits`, less
/// its travel, plus [`Self::closing`].
pub(super) struct PricingProblem<'a> {
    pub problem: &'a Problem,
    pub network: &'a Network,
    pub crew: &'a Crew,
    pub calls: &'a [Call],
    /// By task.
    pub profits: &'a [f64],
    pub opening: f64,
    pub per_travel: f64,
    pub per_free: f64,
    /// For each task, its place in `calls`.
    places: Vec<Option<u32>>,
    knapsack: Knapsack,
    most_profit: f64,
}

impl<'a> PricingProblem<'a> {
    pub fn new(
        problem: &'a Problem,
        network: &'a Network,
        group: &'a Group,
        linear_objective: &LinearObjective,
        profits: &'a [f64],
    ) -> Self {
        let (crew, calls) = (group.crew(problem), &group.calls[..]);
        let mut places = vec![None; problem.jobs.len()];
        (0..).zip(calls).for_each(|(place, call)| places[call.task] = Some(place));
        let (per_travel, per_free) = (linear_objective.per_travel(), linear_objective.per_free);
        let knapsack = Knapsack::new(calls.iter().map(|&Call { task, .. }| {
            let approach = f64::from(network.approach[task].0);
            let seconds = approach + f64::from(problem.jobs[task].visit.duration.0);
            Item { task, gain: profits[task] - per_travel * approach - per_free * seconds, seconds }
        }));
        let most_profit = calls.iter().map(|call| profits[call.task]).fold(0.0, f64::max);
        let opening = linear_objective.estimate(&crew.begun());
        Self { problem, network, crew, calls, profits, opening, per_travel, per_free, places, knapsack, most_profit }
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
        self.per_free * f64::from((self.crew.shift.end - time).0)
    }

    /// When someone who leaves `call` as `ready` is back, if that keeps the rules.
    pub fn back(&self, call: &Call, ready: Earliest) -> Option<Clock> {
        let pause = self.crew.route_start.pause;
        let arrived = ready.drive(call.home, pause);
        arrived.meets(self.crew.due()).then(|| arrived.back(pause))
    }

    /// What going home adds to the profit.
    pub fn closing(&self, call: &Call, ready: Earliest) -> Option<f64> {
        Some(self.rest_of_day(self.back(call, ready)?) - self.cost(call.home))
    }

    /// The most that a route with `stops` stops can add from `time` on, by their number alone.
    #[inline]
    pub fn most_by_count(&self, time: Clock, stops: usize) -> f64 {
        self.most_profit * (self.crew.room - stops) as f64 + self.rest_of_day(time)
    }

    /// The most that a route can add from `time` on, doing each task that `is_open` admits at most once.
    pub fn most_by_time(&self, time: Clock, is_open: impl Fn(TaskId) -> bool) -> f64 {
        let is_open = |task| is_open(task) && self.problem.jobs[task].visit.last >= time;
        self.knapsack.fill((self.crew.shift.end - time).0.into(), is_open).gain + self.rest_of_day(time)
    }
}
