//! HiGHS, for relaxations and integers alike.
//!
//! Its safe interface has neither progress reports nor an interrupt. So a search is run for longer and longer time
//! slices, each starting from the best solution of the last, and a cancelled one ends with its time slice.

use std::time::Duration;

use highs::{HighsModelStatus, HighsSolutionStatus, RowProblem, SolvedModel};

use super::{
    Model, Relaxation, Status,
    model::Relation,
    solving::{Caller, EngineReport},
};
use crate::solve::Sense;

const FIRST_SLICE: Duration = Duration::from_secs(1);
/// Each time slice is this many times as long as the last, so the repeated work is at most a third of the whole.
const GROWTH: u32 = 4;

pub(super) fn relax(model: &Model, caller: &Caller<'_, Relaxation>) -> Result<Relaxation, String> {
    for slice in time_slices(caller) {
        let solved = run(translate(model, false, slice)?)?;
        match status(&solved)? {
            Status::Optimal => {
                let answer = solved.get_solution();
                let solution = model.solution(answer.columns().to_vec());
                return Ok(Relaxation::Optimal { solution, duals: answer.dual_rows().to_vec() });
            }
            Status::Infeasible => return Ok(Relaxation::Infeasible),
            Status::Open => {}
        }
    }
    Ok(Relaxation::Stopped)
}

pub(super) fn solve(
    model: &Model,
    mut start: Option<Vec<f64>>,
    nodes: Option<u64>,
    caller: &Caller<'_, EngineReport>,
) -> Result<(), String> {
    let has_integers = model.columns.iter().any(|column| column.is_integer);
    for slice in time_slices(caller) {
        let mut engine = translate(model, true, slice)?;
        engine.set_option("mip_rel_gap", 0.0);
        engine.set_option("mip_abs_gap", 1e-9);
        if let Some(nodes) = nodes {
            engine.set_option("mip_max_nodes", i32::try_from(nodes).unwrap_or(i32::MAX));
        }
        if let Some(start) = &start {
            engine.try_set_solution(Some(start), None, None, None).map_err(|_| "HiGHS refused the start")?;
        }
        let solved = run(engine)?;
        let status = status(&solved)?;
        let is_feasible = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
        let values = is_feasible.then(|| solved.get_solution().columns().to_vec());
        let bound = match status {
            Status::Infeasible => None,
            _ if has_integers => solved.double_info_value(c"mip_dual_bound").ok(),
            Status::Optimal => Some(solved.objective_value()),
            Status::Open => None,
        };
        // Where its presolve improves the start to the optimum, HiGHS 1.16 proves that value but hands back the start.
        let reached = values.as_deref().map(|values| model.objective(values) - model.constant);
        let is_short =
            reached.zip(bound).is_some_and(|(reached, bound)| (reached - bound).abs() > 1e-6 * (1.0 + bound.abs()));
        if status == Status::Optimal && is_short && start.take().is_some() {
            continue;
        }
        start = values.clone().or(start);
        caller.send(EngineReport { status, values, bound });
        if solved.status() != HighsModelStatus::ReachedTimeLimit {
            break;
        }
    }
    Ok(())
}

/// Growing time limits. One that would leave too little for a longer one takes all that is left.
fn time_slices<T>(caller: &Caller<'_, T>) -> impl Iterator<Item = Duration> {
    std::iter::successors(Some(FIRST_SLICE), |slice| slice.checked_mul(GROWTH)).map_while(|slice| {
        let left = caller.time_left();
        (!left.is_zero()).then_some(if left / GROWTH < slice { left } else { slice })
    })
}

fn translate(model: &Model, keeps_integers: bool, time: Duration) -> Result<highs::Model, String> {
    let mut problem = RowProblem::default();
    let mut columns = Vec::with_capacity(model.columns.len());
    for column in &model.columns {
        let is_integer = keeps_integers && column.is_integer;
        columns.push(problem.add_column_with_integrality(column.cost, column.least..=column.most, is_integer));
    }
    for row in &model.rows {
        let range = match row.relation {
            Relation::AtMost => f64::NEG_INFINITY..=row.limit,
            Relation::Equal => row.limit..=row.limit,
            Relation::AtLeast => row.limit..=f64::INFINITY,
        };
        problem.add_row(range, row.terms.iter().map(|&(variable, factor)| (columns[variable], factor)));
    }
    let sense = if model.sense == Sense::Maximise { highs::Sense::Maximise } else { highs::Sense::Minimise };
    let mut engine = problem.try_optimise(sense).map_err(|_| "HiGHS refused the model")?;
    engine.make_quiet();
    engine.set_option("time_limit", time.as_secs_f64());
    Ok(engine)
}

fn run(engine: highs::Model) -> Result<SolvedModel, String> {
    engine.try_solve().map_err(|status| format!("HiGHS ended with {status:?}"))
}

fn status(solved: &SolvedModel) -> Result<Status, String> {
    match solved.status() {
        HighsModelStatus::Optimal => Ok(Status::Optimal),
        HighsModelStatus::Infeasible => Ok(Status::Infeasible),
        HighsModelStatus::ReachedTimeLimit
        | HighsModelStatus::ReachedIterationLimit
        | HighsModelStatus::ReachedSolutionLimit => Ok(Status::Open),
        HighsModelStatus::Unbounded | HighsModelStatus::UnboundedOrInfeasible => Err("the model is unbounded".into()),
        status => Err(format!("HiGHS ended with {status:?}")),
    }
}
