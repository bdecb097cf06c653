//! `milp`: the arc model handed to an engine, or written for one.

use super::{program::Program, too_large, with_margin};
use crate::{
    routes::{
        Goal, Plan, Problem, Route,
        bounds::{
            best_bound::BestBound,
            stages::{first_plan, limited, report},
        },
        columns::HONOURS,
    },
    solve::{
        Control, SolveError,
        lp::{Model, Status},
    },
};

/// The model, for another solver.
pub(crate) fn model(problem: &Problem) -> Result<Model, String> {
    if let Some(rules) = HONOURS.lacking(&problem.rules()) {
        return Err(format!("the model cannot honour {rules}"));
    }
    let program = Program::new(problem, &|| false).ok_or("this day's model would have over 500,000 variables")?;
    Ok(program.model)
}

pub(in crate::routes::bounds) fn solve(
    problem: &Problem,
    from: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<Vec<Route>, SolveError> {
    let program = Program::new(problem, &|| control.should_stop());
    if program.is_none() && !control.should_stop() {
        return Err(too_large("milp", "auto or exact"));
    }
    if problem.day.settings.goal != Goal::FreeTime {
        control.report_note("milp does not model this goal: after priority, it seeks free time");
    } else if problem.free_tasks().any(|task| problem.jobs[task].weight == 0) {
        control.report_note("milp does not model tasks of priority 0: it keeps those of its start, or gains priority");
    }
    let mut best_bound = BestBound::open(problem, control);
    let mut best = first_plan(problem, from, 100, control);
    report(problem, &best, control);
    best_bound.witness(&problem.totals_of(&best));
    let Some(program) = program else { return Ok(best) };

    let stage = control.stage::<Plan>(limited(control));
    let outcome = program.model.solve(Some(&program.values(&best)), &stage, |outcome| {
        let found = outcome.best.as_ref().map(|solution| program.routes(solution));
        if let Some(routes) = found.filter(|routes| routes.iter().all(Route::is_feasible)) {
            best_bound.witness(&problem.totals_of(&routes));
            if problem.rank(&problem.totals_of(&routes)) > problem.rank(&problem.totals_of(&best)) {
                best = routes;
                report(problem, &best, control);
            }
        }
        if let Some(bound) = outcome.bound.filter(|_| best_bound.can_keep_pins()) {
            best_bound.lower(with_margin(bound));
        }
    })?;
    if outcome.status == Status::Infeasible {
        control.report_note("no plan keeps every pin, so this is the plan that milp started from");
    }
    let totals = problem.totals_of(&best);
    if totals.pinned == best_bound.pinned() && control.bound().is_some_and(|bound| problem.is_best(&totals, bound)) {
        control.report_optimal();
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::routes::{bounds::tests::varied_problem, testing::*};

    #[test]
    fn the_model_admits_every_route_that_keeps_the_rules_and_values_it_rightly() {
        let (mut admitted, mut refused) = (0, 0);
        for seed in 0..300 {
            let problem =
                varied_problem(seed, 4).changed(|day| day.tasks.iter_mut().for_each(|it| it.pinned_to = None));
            let program = Program::new(&problem, &|| false).unwrap();
            let is_unpinned = problem.jobs.iter().all(|job| !job.is_pinned);
            for shift_id in problem.shift_ids().filter(|_| is_unpinned) {
                let tasks: Vec<_> = problem.free_tasks().filter(|&task| problem.is_able(task, shift_id)).collect();
                for route in every_route(&tasks) {
                    let mut routes = Route::all_empty(&problem);
                    routes[shift_id].set(&problem, &route);
                    let values = program.values(&routes);
                    if routes[shift_id].is_feasible() {
                        assert!(program.model.admits(&values), "seed {seed}: {route:?}");
                        let error = program.model.objective(&values) - problem.objective(&problem.totals_of(&routes));
                        assert!(error.abs() < 1e-9, "seed {seed}: {route:?}");
                        admitted += 1;
                    } else {
                        refused += usize::from(!program.model.admits(&values));
                    }
                }
            }
        }
        assert!(admitted > 1_000 && refused > 1_000, "{admitted} admitted, {refused} refused");
    }
}
