//! Numbers that no plan can exceed, and methods that prove an optimum.
//!
//! `proof` drives the default bound and `exact`: column generation finds task prices that prove a bound, and `closing`
//! uses them to search the few routes that a better plan could hold. `published` has the study's models.

mod best_bound;
mod closing;
mod cost;
#[cfg(test)]
mod cost_tests;
mod packing;
mod proof;
mod published;
mod relaxed;
mod route_enumeration;
mod stages;
#[cfg(test)]
mod tests;

pub(crate) use self::published::model;
use self::{
    best_bound::BestBound,
    published::Variant,
    relaxed::Relaxed,
    stages::{first_plan, network},
};
pub(super) use super::columns::HONOURS;
use super::{
    Goal, Plan, Problem, Totals,
    rules::{BREAK, Honours, MAX_TASKS, REQUIRED, Rule},
    search::{Incumbent, auto},
};
use crate::solve::{Bound, Budget, Choice, Control, CostBound, Method, Progress, SolveError};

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

/// The published model has no term for required tasks.
pub(super) const MILP_HONOURS: Honours = Honours::Only(&[BREAK, MAX_TASKS]);

/// Bounds the objective and the priority and then, under a goal that has one, the cost of serving what `hint` does.
pub(super) fn bound(
    problem: &Problem,
    choice: &Choice,
    hint: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<(), SolveError> {
    if !problem.has_cost_bound() || *choice.method != COLUMNS {
        return bound_priority(problem, choice, hint, control);
    }
    let plan = hint.cloned().unwrap_or_else(|| problem.plan_of(&first_plan(problem, None, 300, control)));
    // Where every task is served, there is little to prove of priority.
    let is_complete = problem.review(&plan).unassigned.iter().all(|&task| problem.jobs[task].weight == 0);
    let listener = |_, progress| control.pass_on(progress);
    let budget = control.stage::<Plan>(stages::limited(control)).share(if is_complete { 0.05 } else { 0.5 });
    let stage = control.stage(budget).reporting_to(&listener);
    bound_priority(problem, choice, Some(&plan), &stage)?;
    bound_cost(problem, &plan, control);
    Ok(())
}

/// Adds a cost to the bound that `control` has.
fn bound_cost(problem: &Problem, plan: &Plan, control: &Control<'_, Plan>) {
    let (Some(bound), is_in_money) = (control.bound(), problem.costs.goal == Goal::Cost) else { return };
    let stage = control.stage(stages::limited(control));
    let report = |least| {
        let cost = if is_in_money { CostBound::Money(least) } else { CostBound::TravelMinutes(least) };
        control.report_bound(Bound { cost: Some(cost), ..bound });
    };
    control.in_pool(|| cost::bound(problem, plan, &stage, report));
}

/// A rule that the models do not know is relaxed, which leaves the bound true.
fn bound_priority(
    problem: &Problem,
    choice: &Choice,
    hint: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<(), SolveError> {
    let lacking = HONOURS.lacking(&problem.rules());
    if lacking.is_none() && !problem.costs.is_by_rates() && !problem.rules().contains(&REQUIRED) {
        return bound_as_it_is(problem, choice, hint, control);
    }
    let Relaxed { problem: relaxed, has_longer_shifts } = Relaxed::of(problem).map_err(|Rule(rule)| {
        SolveError::Unsupported(format!(
            "{} has no bound for a day on which {rule} makes driving quicker",
            choice.method.name
        ))
    })?;
    if let Some(rules) = lacking {
        control.report_note(format!("this bound relaxes {rules}, so it may lie well above the best plan"));
    }
    let listener = |_, progress| match progress {
        Progress::Bound(Bound { priority: Some(priority), .. }) if has_longer_shifts => {
            let most = Totals { priority: priority as i64, free: problem.shift_seconds, ..Totals::default() };
            let bound = Bound { objective: problem.objective(&most), priority: Some(priority), cost: None };
            if control.bound() != Some(bound) {
                control.report_bound(bound);
            }
        }
        Progress::Plan { .. } => {}
        other => control.pass_on(other),
    };
    bound_as_it_is(&relaxed, choice, hint, &control.stage(control.budget).reporting_to(&listener))
}

fn bound_as_it_is(
    problem: &Problem,
    choice: &Choice,
    hint: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<(), SolveError> {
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
    if problem.costs.is_by_rates() {
        return solve_by_travel(problem, choice, from, control);
    }
    let routes = if *choice.method == MILP {
        published::solve(problem, from, control)?
    } else {
        control.in_pool(|| proof::solve(problem, from, control))
    };
    Ok(problem.plan_of(&routes))
}

/// The models have no rates. So they prove the most priority under the goal `travel`, and `auto` then serves the real goal.
fn solve_by_travel(
    problem: &Problem,
    choice: &Choice,
    from: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<Plan, SolveError> {
    control.report_note(format!("{} proves the most priority, but not that no plan costs less", choice.method.name));
    let (by_travel, incumbent) =
        (problem.changed(|day| day.settings.goal = Goal::Travel), Incumbent::new(problem, control));
    let listener = |_, progress| match progress {
        Progress::Plan { plan, .. } => incumbent.offer_plan(&plan),
        other => control.pass_on(other),
    };
    let plan = solve(&by_travel, false, choice, from, &control.stage(control.share(0.9)).reporting_to(&listener))?;
    let iterations = Some(500 * problem.free_tasks().count().min(1_000) as u64);
    incumbent.run(Budget { iterations, ..control.share(1.0) }, |stage| auto(problem, Some(&plan), stage));
    if problem.has_cost_bound() && *choice.method == EXACT {
        bound_cost(problem, &incumbent.plan(), control);
    }
    Ok(incumbent.plan())
}
