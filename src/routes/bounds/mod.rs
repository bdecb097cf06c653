//! Numbers that no plan can exceed, and methods that prove an optimum.
//!
//! `proof` drives the default bound and `exact`: column generation finds task prices that prove a bound, and `closing`
//! uses them to search the few routes that a better plan could hold. `published` has the study's models.

mod best_bound;
mod closing;
mod packing;
mod proof;
mod published;
mod route_enumeration;
mod stages;
#[cfg(test)]
mod tests;

pub(crate) use self::published::model;
use self::{
    best_bound::BestBound,
    published::Variant,
    stages::{first_plan, network},
};
pub(super) use super::columns::HONOURS;
use super::{Plan, Problem};
use crate::solve::{Choice, Control, Method, Progress, SolveError};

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
pub(super) const METHODS: &[Method] = &[EXACT, MILP];

/// A rule that the models do not know is left out, which leaves the bound true.
pub(super) fn bound(
    problem: &Problem,
    choice: &Choice,
    hint: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<(), SolveError> {
    let relaxed = HONOURS.lacking(&problem.rules()).map(|rules| {
        control.report_note(format!("this bound leaves out {rules}, so it may lie well above the best plan"));
        problem.without_limits()
    });
    let problem = relaxed.as_ref().unwrap_or(problem);
    let mut best_bound = BestBound::open(problem, control);
    let known = first_plan(problem, hint, 20, control);
    best_bound.witness(&problem.totals_of(&known));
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
        let listener = |_, progress| {
            if let Progress::Plan { plan, objective } = progress {
                control.report_plan(objective, || plan);
            }
        };
        return solve(problem, false, choice, from, &control.stage(control.budget).reporting_to(&listener));
    }
    let routes = if *choice.method == MILP {
        published::solve(problem, from, control)?
    } else {
        control.in_pool(|| proof::solve(problem, from, control))
    };
    Ok(problem.plan_of(&routes))
}
