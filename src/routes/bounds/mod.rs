//! Numbers that no plan can exceed, and methods that prove an optimum.
//!
//! `proof` drives the default bound and `exact`: `columns` finds task prices that prove a bound, and `closing` uses
//! them to search the few routes that a better plan could hold. `published` has the study's models. Every bound goes
//! to the caller through a `best_bound`.

mod best_bound;
mod closing;
mod columns;
mod completion_bounds;
mod dive;
mod guided;
mod incumbent;
mod knapsack;
mod linear_objective;
mod master;
mod network;
mod ng_sets;
mod packing;
mod pricing;
mod pricing_problem;
mod proof;
mod published;
mod route_enumeration;
#[cfg(test)]
mod tests;

use std::time::Duration;

use self::{best_bound::BestBound, network::Network, published::Variant};
pub(crate) use self::{guided::guided, published::model};
use super::{Plan, Problem, Totals, search, tour::Tour};
use crate::solve::{Budget, Choice, Control, Method, Progress, SolveError};

const COLUMNS: Method = Method {
    name: "columns",
    about: "One route for each technician, relaxed and priced: the tightest bound, and the optimum of small days",
    parameters: &[],
};
const MODEL_1: Method = Method {
    name: "model-1",
    about: "The study's first model: tasks fit the shift, and no pair that clashes shares a route",
    parameters: &[],
};
const MODEL_2: Method = Method {
    name: "model-2",
    about: "The study's second model: capped work, and no set of up to four tasks that clash shares a route",
    parameters: &[],
};
pub(super) const BOUNDS: &[Method] = &[COLUMNS, MODEL_1, MODEL_2];

pub(super) const EXACT: Method = Method {
    name: "exact",
    about: "Proves the best plan of a small day; of a larger one, gives a plan and a bound",
    parameters: &[],
};
pub(super) const MILP: Method =
    Method { name: "milp", about: "The study's mixed-integer model, for the smallest days", parameters: &[] };

pub(super) fn bound(
    problem: &Problem,
    choice: &Choice,
    hint: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<(), SolveError> {
    let mut best_bound = BestBound::open(problem, control);
    let known = first_plan(problem, hint, 20, control);
    best_bound.witness(&totals_of(&known));
    let Some(network) = network(problem, control) else { return Ok(()) };
    match choice.method {
        method if *method == MODEL_1 => published::bound(Variant::First, &network, &mut best_bound),
        method if *method == MODEL_2 => published::bound(Variant::Second, &network, &mut best_bound),
        _ => {
            control.in_pool(|| proof::bound(&network, known, &mut best_bound));
            Ok(())
        }
    }
}

/// Runs [`EXACT`] or [`MILP`]. Where `problem` is narrower than the user's, what is proven of it is kept back.
pub(super) fn solve(
    problem: &Problem,
    is_narrowed: bool,
    choice: &Choice,
    from: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<Plan, SolveError> {
    if is_narrowed {
        control.report_note("a route that breaks a rule is pinned, so nothing can be proven of this plan");
        let listener = |_, progress| pass_on_plan(progress, control);
        return solve(problem, false, choice, from, &control.stage(control.budget).reporting_to(&listener));
    }
    let tours = if *choice.method == MILP {
        published::solve(problem, from, control)?
    } else {
        control.in_pool(|| proof::solve(problem, from, control))
    };
    Ok(plan_of(problem, &tours))
}

/// A good plan from a short search: `steps` iterations a task, in at most a fifth of the time left.
fn first_plan(problem: &Problem, from: Option<&Plan>, steps: u64, control: &Control<'_, Plan>) -> Vec<Tour> {
    let iterations = Some(steps * problem.free_tasks().count().min(1_000) as u64);
    let stage = control.stage(Budget { iterations, ..share_of(control, 0.2) });
    problem.tours_of(&search::solve(problem, from, &stage).0)
}

fn network(problem: &Problem, control: &Control<'_, Plan>) -> Option<Network> {
    let network = Network::new(problem, &|| control.should_stop());
    if network.is_none() && !control.should_stop() {
        control.report_note("this day is too large for more than a rough bound, from the length of its shifts");
    }
    network
}

/// The run's budget with only a share of the time that is left.
fn share_of(control: &Control<'_, Plan>, share: f64) -> Budget {
    Budget { time: control.time_left().map(|left| left.mul_f64(share)), ..control.budget }
}

/// The run's budget, for a search that would never stop by itself.
fn limited(control: &Control<'_, Plan>) -> Budget {
    const TIME: Duration = Duration::from_mins(1);
    if control.budget.is_open() { Budget { time: Some(TIME), ..control.budget } } else { control.budget }
}

fn pass_on_plan(progress: Progress<Plan>, control: &Control<'_, Plan>) {
    if let Progress::Plan { plan, objective } = progress {
        control.report_plan(objective, || plan);
    }
}

fn report(problem: &Problem, tours: &[Tour], control: &Control<'_, Plan>) {
    control.report_plan(problem.objective(&totals_of(tours)), || plan_of(problem, tours));
}

fn plan_of(problem: &Problem, tours: &[Tour]) -> Plan {
    problem.plan_of(tours.iter().map(Tour::stops))
}

fn totals_of(tours: &[Tour]) -> Totals {
    tours.iter().map(Tour::totals).sum()
}
