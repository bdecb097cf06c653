//! The single number that annealing lowers, in seconds of travel, and its temperature.
//!
//! The constants were tuned with the `routes quality` benchmark, on Damm's instances and generated days, and those of
//! the goal on the public sets of `benches/peers`.

use super::{
    context::{Scale, SearchContext},
    plan_value::PlanValue,
    subproblem::Node,
};
use crate::{
    routes::{Goal, Route, Totals, cost::CostModel, job::Job},
    time::{Clock, Seconds},
};

/// What a stretch of the search is after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aim {
    /// More priority. Travel has a price only because it takes the time that more tasks need.
    Priority,
    /// Places for the tasks of a route that has been emptied, in the routes that are in use.
    Fleet,
    /// The day's goal, giving up no priority.
    Goal,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct CostWeights {
    pub aim: Aim,
    /// Whether a route's cost takes its whole [`Totals`], and not just its travel, work and return.
    pub is_priced: bool,
    pub is_by_travel_alone: bool,
    per_priority: f64,
    /// For any task that the aim counts, whatever its priority.
    pub per_served: f64,
    per_required: f64,
    per_pinned: f64,
    /// For a task that a re-plan leaves with its technician.
    pub per_kept: f64,
    per_return: f64,
    pub per_travel: f64,
    per_busy_squared: f64,
    /// For one of the unit that the goal's rates are in.
    pub per_rate: f64,
    /// For one of a task's value, which is part of a route's price, or else of the task's worth.
    pub per_value: f64,
    per_price: f64,
    /// For a second of overtime or lateness, under a goal that puts them before cost.
    pub per_overrun: f64,
    pub per_worst_late: f64,
    pub temperature: f64,
    /// How many tasks an iteration takes out, on average.
    pub mean_removed: f32,
}

impl CostWeights {
    /// The weight of travel where it only breaks ties.
    const TIE: f64 = 0.02;
    const OVERRUN: f64 = 8.0;

    /// The weights when `progress`, from 0 to 1, of a cooling is done. `warmth`, usually 1, says how hot it began.
    /// `haste`, from 0 to 1, says how short it is for its tasks. `leg` is the seconds of a typical leg of the plan in hand.
    pub fn new(context: &SearchContext<'_>, aim: Aim, [progress, warmth, haste]: [f64; 3], leg: f64) -> Self {
        let (problem, Scale { stop, weight, busy, stops, per_second, top_price, top_overrun, .. }) =
            (context.problem, context.scale);
        let cooling = |hot: f64, cold: f64| cold * (hot / cold).powf(warmth * (1.0 - progress));
        let is_priced = aim == Aim::Goal && context.is_priced;
        let is_by_travel = aim != Aim::Goal || problem.costs.is_by_rates() && !is_priced;
        let model = if is_by_travel { CostModel::of(Goal::Travel) } else { problem.costs };
        // So that a second more of a typical route costs a second.
        let per_busy_squared = model.per_busy_squared as f64 * 0.5 / busy;
        let per_rate = if model.is_by_rates() {
            1.0 / per_second
        } else if per_busy_squared > 0.0 {
            per_busy_squared
        } else {
            1.0
        };
        let per_overrun = if model.shuns_overruns { Self::OVERRUN } else { 0.0 };
        let (per_priority, per_served, temperature) = match aim {
            Aim::Priority => {
                // A typical task is worth a detour of twice its time, and a long route needs more heat to change.
                let (task, ruggedness) = (2.0 * stop, (stops / 5.5).clamp(1.0, 4.0).powf(0.8));
                (
                    task / weight,
                    task * 0.001,
                    task * ruggedness * cooling(0.3 * 0.33_f64.powf(haste), 0.03 * 0.6_f64.powf(haste)),
                )
            }
            Aim::Fleet => (0.0, 100.0 * busy, leg),
            Aim::Goal => {
                let size = if model.per_travel > 0 || model.is_by_rates() { leg } else { leg.max(stop / 4.0) };
                // In the heat, tasks that are served for their value drop out, and with them whole routes that do not return.
                let hot = if context.has_optional { 0.7 } else { 3.0 };
                let route = busy + if is_priced { per_rate * top_price + per_overrun * top_overrun } else { 0.0 };
                let least =
                    problem.jobs.iter().map(|job| job.merit.rough).filter(|&rough| rough > 0.0).reduce(f64::min);
                (100.0 * route / least.unwrap_or(1.0), 4.0 * route, size * cooling(hot, 0.03))
            }
        };
        let per_required = per_priority * context.top_weight * 20.0;
        Self {
            aim,
            is_priced,
            is_by_travel_alone: model.goal == Goal::Travel && !is_priced,
            per_priority,
            per_served,
            per_required,
            per_pinned: per_required * if context.has_required { 20.0 } else { 1.0 },
            per_kept: per_priority * context.anchors.stability,
            per_return: model.per_return as f64,
            per_travel: (model.per_travel as f64).max(if model.is_by_rates() { 0.1 * Self::TIE } else { Self::TIE }),
            per_busy_squared,
            per_rate,
            per_value: 1.0 / per_second,
            per_price: per_rate / model.resolution,
            per_overrun,
            per_worst_late: per_rate * model.per_worst_late,
            temperature,
            mean_removed: if aim == Aim::Priority { 10.0 - 4.0 * haste as f32 } else { 13.0 },
        }
    }

    pub fn worth(&self, job: &Job) -> f64 {
        self.per_priority * job.merit.rough
            + self.per_served * f64::from(job.is_counted || self.aim == Aim::Priority)
            + self.per_pinned * f64::from(job.is_pinned)
            + self.per_required * f64::from(job.is_required)
            + if self.aim == Aim::Goal && !self.is_priced { self.per_value * job.rates.value } else { 0.0 }
    }

    /// About what whole routes are worth while priority is the aim.
    pub fn value(&self, PlanValue { totals, kept }: &PlanValue) -> f64 {
        let worth = self.per_priority * totals.merit as f64 + self.per_pinned * totals.pinned as f64;
        worth + self.per_required * totals.required as f64 + self.per_kept * *kept as f64 - totals.travel as f64
    }

    /// What a route costs with no rates, apart from the worth of its tasks.
    #[inline]
    pub fn cost(&self, route: &Route<Node>) -> f64 {
        if self.is_by_travel_alone {
            return route.travel() as f64;
        }
        self.per_return * f64::from(route.back().0)
            + (route.busy() as f64).powi(2) * self.per_busy_squared
            + self.per_travel * route.travel() as f64
    }

    /// The same with them, but for the plan's worst lateness.
    #[inline]
    pub fn priced(&self, totals: &Totals) -> f64 {
        self.per_busy_squared * totals.busy_squared as f64 - self.per_return * totals.free as f64
            + self.per_travel * totals.travel as f64
            + self.per_price * totals.price as f64
            + self.per_overrun * (totals.overtime + totals.late) as f64
    }

    /// About what a task adds to [`Self::cost`], where the route would then be back at `back` or later.
    #[inline]
    pub fn added(&self, route: &Route<Node>, extra: Seconds, work: Seconds, back: Clock) -> f64 {
        let (travel, more) = (f64::from(extra.0), f64::from((extra + work).0));
        if self.is_by_travel_alone {
            return travel;
        }
        self.per_return * f64::from((back - route.back()).0.max(0))
            + (2.0 * route.busy() as f64 + more) * more * self.per_busy_squared
            + self.per_travel * travel
    }
}
