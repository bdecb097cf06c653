//! The steps that every bound and proof begins with.

use std::time::Duration;

use crate::{
    routes::{Plan, Problem, Route, columns::Network, search},
    solve::{Budget, Control},
};

/// A good plan from a short search: `steps` iterations a task, in at most a fifth of the time left.
pub(super) fn first_plan(
    problem: &Problem,
    from: Option<&Plan>,
    steps: u64,
    control: &Control<'_, Plan>,
) -> Vec<Route> {
    let iterations = Some(steps * problem.free_tasks().count().min(1_000) as u64);
    let stage = control.stage(Budget { iterations, ..control.share(0.2) });
    problem.routes_of(&search::anneal(problem, from, &stage).0)
}

pub(super) fn network(problem: &Problem, control: &Control<'_, Plan>) -> Option<Network> {
    let network = Network::new(problem, &|| control.should_stop());
    if network.is_none() && !control.should_stop() {
        control.report_note("this day is too large for more than a rough bound, from the length of its shifts");
    }
    network
}

/// The run's budget, for a search that would never stop by itself.
pub(super) fn limited(control: &Control<'_, Plan>) -> Budget {
    const TIME: Duration = Duration::from_mins(1);
    if control.budget.is_open() { Budget { time: Some(TIME), ..control.budget } } else { control.budget }
}

pub(super) fn report(problem: &Problem, routes: &[Route], control: &Control<'_, Plan>) {
    control.report_plan(problem.objective(&problem.totals_of(routes)), || problem.plan_of(routes));
}
