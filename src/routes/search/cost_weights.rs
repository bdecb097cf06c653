//! The single number that annealing lowers, in seconds of travel, and its temperature.
//!
//! The constants were tuned with the `routes quality` benchmark, on Damm's instances and generated days.

use super::{
    context::{Scale, SearchContext},
    plan_value::PlanValue,
    subproblem::Node,
};
use crate::{
    routes::{Goal, Route, cost::CostModel, job::Job},
    time::{Clock, Seconds},
};

/// What a stretch of the search is after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aim {
    /// More priority. Travel has a price only because it takes the time that more tasks need.
    Priority,
    /// The day's goal, giving up no priority.
    Goal,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct CostWeights {
    pub aim: Aim,
    model: CostModel,
    per_priority: f64,
    /// For any task that the model counts, whatever its priority.
    pub per_served: f64,
    per_required: f64,
    /// For a task that a re-plan leaves with its technician.
    pub per_kept: f64,
    per_return: f64,
    per_travel: f64,
    per_busy_squared: f64,
    pub temperature: f64,
}

impl CostWeights {
    /// The weight of travel where it only breaks ties.
    const TIE: f64 = 0.02;

    /// The weights when `progress`, from 0 to 1, of a cooling is done. `warmth`, usually 1, says how hot it began.
    pub fn new(context: &SearchContext<'_>, aim: Aim, progress: f64, warmth: f64) -> Self {
        let Scale { leg, stop, weight, busy, stops } = context.scale;
        let cooling = |hot: f64, cold: f64| cold * (hot / cold).powf(warmth * (1.0 - progress));
        let (model, per_priority, per_served, temperature) = match aim {
            Aim::Priority => {
                // A typical task is worth a detour of twice its time, and a long route needs more heat to change.
                let (task, ruggedness) = (2.0 * stop, (stops / 5.5).clamp(1.0, 4.0).powf(0.8));
                (CostModel::of(Goal::Travel), task / weight, task * 0.001, task * ruggedness * cooling(0.3, 0.03))
            }
            Aim::Goal => {
                let model = context.problem.costs;
                let size = if model.per_travel > 0 { leg } else { leg.max(stop / 4.0) };
                (model, 100.0 * busy / f64::from(context.problem.least_weight), 4.0 * busy, size * cooling(2.0, 0.03))
            }
        };
        Self {
            aim,
            model,
            per_priority,
            per_served,
            per_required: per_priority * context.top_weight * 20.0,
            per_kept: per_priority * context.anchors.stability,
            per_return: model.per_return as f64,
            per_travel: (model.per_travel as f64).max(Self::TIE),
            // So that a second more of a typical route costs a second.
            per_busy_squared: model.per_busy_squared as f64 * 0.5 / busy,
            temperature,
        }
    }

    pub fn is_by_travel_alone(&self) -> bool {
        self.model == CostModel::of(Goal::Travel)
    }

    pub fn worth(&self, job: &Job) -> f64 {
        self.per_priority * f64::from(job.weight)
            + self.per_served * f64::from(self.model.counts(job))
            + self.per_required * f64::from(job.is_required)
    }

    /// About what whole routes are worth while priority is the aim.
    pub fn value(&self, PlanValue { totals, kept }: &PlanValue) -> f64 {
        let worth = self.per_priority * totals.priority as f64 + self.per_required * totals.required as f64;
        worth + self.per_kept * *kept as f64 - totals.travel as f64
    }

    /// What a route costs, apart from the worth of its tasks.
    #[inline]
    pub fn cost(&self, route: &Route<Node>) -> f64 {
        self.per_return * f64::from(route.back().0)
            + (route.busy() as f64).powi(2) * self.per_busy_squared
            + self.per_travel * route.travel() as f64
    }

    /// About what a task adds to [`Self::cost`], where the route would then be back at `back` or later.
    #[inline]
    pub fn added(&self, route: &Route<Node>, extra: Seconds, work: Seconds, back: Clock) -> f64 {
        let (travel, more) = (f64::from(extra.0), f64::from((extra + work).0));
        self.per_return * f64::from((back - route.back()).0.max(0))
            + (2.0 * route.busy() as f64 + more) * more * self.per_busy_squared
            + self.per_travel * travel
    }
}
