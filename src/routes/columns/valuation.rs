//! What column generation maximises.

use super::{
    linear_objective::LinearObjective,
    master::Column,
    network::{Group, Network},
    pricing_problem::PricingProblem,
};
use crate::routes::{Problem, Route, ShiftId, TaskId, job::Job};

/// A value of a plan that adds up over its routes.
pub(crate) trait Valuation: Sync {
    /// About what one second of one route is worth: the finest difference that it sees.
    fn grain(&self) -> f64;
    /// What serving a task adds on any route, travel and time aside.
    fn gain(&self, task: TaskId, job: &Job) -> f64;
    fn pricing<'a>(
        &'a self,
        problem: &'a Problem,
        network: &'a Network,
        group: &'a Group,
        profits: &'a [f64],
    ) -> PricingProblem<'a>;
    /// The column of a route that pricing found to be worth `value`.
    fn column(&self, problem: &Problem, shift: ShiftId, stops: Vec<TaskId>, value: f64) -> Column;
}

impl Valuation for LinearObjective {
    fn grain(&self) -> f64 {
        self.grain()
    }

    fn gain(&self, _: TaskId, job: &Job) -> f64 {
        self.gain(job)
    }

    fn pricing<'a>(
        &'a self,
        problem: &'a Problem,
        network: &'a Network,
        group: &'a Group,
        profits: &'a [f64],
    ) -> PricingProblem<'a> {
        PricingProblem::new(problem, network, group, self, profits)
    }

    fn column(&self, problem: &Problem, shift: ShiftId, stops: Vec<TaskId>, _: f64) -> Column {
        let totals = Route::new(problem, shift, &stops).totals(problem);
        Column::new(stops, totals, self.estimate(&totals))
    }
}
