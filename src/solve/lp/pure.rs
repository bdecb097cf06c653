//! The engines written in Rust: Clarabel for relaxations, and microlp for integers.

use std::time::Duration;

use clarabel::{
    algebra::CscMatrix,
    solver::{DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT},
};
use microlp::{ComparisonOp, OptimizationDirection, ResumeOptions, SolveOptions};

use super::{
    Model, Relaxation, Status, Variable,
    model::Relation,
    solving::{Caller, EngineReport},
};
use crate::solve::Sense;

/// How long microlp runs between reports.
const SLICE: Duration = Duration::from_millis(50);

/// Rows in Clarabel's form, Ax + s = b, with s = 0 for the equalities, which come first, and s ≥ 0 for the rest.
#[derive(Default)]
struct Conic {
    rows: Vec<usize>,
    columns: Vec<usize>,
    factors: Vec<f64>,
    limits: Vec<f64>,
}

impl Conic {
    fn push(&mut self, terms: &[(Variable, f64)], limit: f64, sign: f64) -> usize {
        for &(variable, factor) in terms {
            self.rows.push(self.limits.len());
            self.columns.push(variable.index());
            self.factors.push(sign * factor);
        }
        self.limits.push(sign * limit);
        self.limits.len() - 1
    }
}

pub(super) fn relax(model: &Model, caller: &Caller<'_, Relaxation>) -> Result<Relaxation, String> {
    let mut conic = Conic::default();
    let mut places = vec![None; model.rows.len()];
    let mut equalities = 0;
    for wants_equal in [true, false] {
        equalities = conic.limits.len();
        for (row, place) in model.rows.iter().zip(&mut places) {
            if (row.relation == Relation::Equal) == wants_equal && !row.terms.is_empty() {
                let sign = if row.relation == Relation::AtLeast { -1.0 } else { 1.0 };
                *place = Some((conic.push(&row.terms, row.limit, sign), sign));
            }
        }
    }
    for (variable, column) in Variable::all(model.columns.len()).zip(&model.columns) {
        for (limit, sign) in [(column.least, -1.0), (column.most, 1.0)] {
            if limit.is_finite() {
                conic.push(&[(variable, 1.0)], limit, sign);
            }
        }
    }

    let (height, width) = (conic.limits.len(), model.columns.len());
    let matrix = CscMatrix::new_from_triplets(height, width, conic.rows, conic.columns, conic.factors);
    let costs: Vec<f64> = model.columns.iter().map(|column| model.sign() * column.cost).collect();
    let cones = [SupportedConeT::ZeroConeT(equalities), SupportedConeT::NonnegativeConeT(height - equalities)];
    let settings =
        DefaultSettings { verbose: false, time_limit: caller.time_left().as_secs_f64(), ..DefaultSettings::default() };
    let mut solver =
        DefaultSolver::new(&CscMatrix::zeros((width, width)), &costs, &matrix, &conic.limits, &cones, settings)
            .map_err(|error| error.to_string())?;
    let abandoned = caller.abandoned.clone();
    solver.set_termination_callback(move |_: &DefaultInfo<f64>| abandoned.is_cancelled());
    solver.solve();

    let answer = solver.solution;
    match answer.status {
        SolverStatus::Solved | SolverStatus::AlmostSolved => {
            let dual =
                |place: &Option<(usize, f64)>| place.map_or(0.0, |(at, sign)| -model.sign() * sign * answer.z[at]);
            let duals = places.iter().map(dual).collect();
            Ok(Relaxation::Optimal { solution: model.solution(answer.x), duals })
        }
        SolverStatus::PrimalInfeasible | SolverStatus::AlmostPrimalInfeasible => Ok(Relaxation::Infeasible),
        SolverStatus::MaxTime | SolverStatus::CallbackTerminated => Ok(Relaxation::Stopped),
        SolverStatus::DualInfeasible | SolverStatus::AlmostDualInfeasible => Err("the model is unbounded".into()),
        status => Err(format!("Clarabel ended with {status:?}")),
    }
}

pub(super) fn solve(
    model: &Model,
    start: Option<Vec<f64>>,
    nodes: Option<u64>,
    caller: &Caller<'_, EngineReport>,
) -> Result<(), String> {
    let (problem, variables) = translate(model);
    // Setting up can take longer than a slice, so slices grow until one of them gets somewhere.
    let mut slice = SLICE;
    let mut options = SolveOptions::default();
    options.time_limit = Some(slice.min(caller.time_left()));
    options.node_limit = nodes;
    options.warm_start = start.map(|start| variables.iter().copied().zip(start).collect());
    // microlp drops a start that it has no time to check, so the first call gets all the time but a single node.
    if options.warm_start.is_some() {
        options.time_limit = Some(caller.time_left().min(SLICE * 100));
        options.node_limit = Some(nodes.map_or(1, |nodes| nodes.min(1)));
    }
    let mut result = problem.solve_with(options);
    let mut pivots = 0;
    loop {
        let outcome = match result {
            Ok(outcome) => outcome,
            Err(microlp::Error::Infeasible) => {
                caller.send(EngineReport { status: Status::Infeasible, values: None, bound: None });
                return Ok(());
            }
            Err(error) => return Err(error.to_string()),
        };
        let (stats, solution) = (outcome.stats(), outcome.solution());
        let proven = solution.filter(|_| outcome.is_optimal()).map(microlp::Solution::objective);
        caller.send(EngineReport {
            status: if proven.is_some() { Status::Optimal } else { Status::Open },
            values: solution.map(|solution| variables.iter().map(|&variable| solution.var_value(variable)).collect()),
            bound: proven.or(stats.best_bound),
        });
        let nodes_left = nodes.map(|nodes| nodes.saturating_sub(stats.nodes_solved));
        if proven.is_some() || caller.time_left().is_zero() || (nodes_left == Some(0) && stats.best_bound.is_some()) {
            return Ok(());
        }
        if std::mem::replace(&mut pivots, stats.lp_iterations) == stats.lp_iterations {
            slice = slice.saturating_mul(2);
        }
        let mut options = ResumeOptions::default();
        options.time_limit = Some(slice.min(caller.time_left()));
        options.node_limit = nodes_left.map(|nodes| nodes.max(1));
        result = outcome.resume_with(options);
    }
}

fn translate(model: &Model) -> (microlp::Problem, Vec<microlp::Variable>) {
    let mut problem = microlp::Problem::new(match model.sense {
        Sense::Maximise => OptimizationDirection::Maximize,
        Sense::Minimise => OptimizationDirection::Minimize,
    });
    let mut variables = Vec::with_capacity(model.columns.len());
    for column in &model.columns {
        variables.push(if column.is_integer {
            problem.add_binary_var(column.cost)
        } else {
            problem.add_var(column.cost, (column.least, column.most))
        });
    }
    for row in model.rows.iter().filter(|row| !row.terms.is_empty()) {
        let terms: Vec<_> = row.terms.iter().map(|&(variable, factor)| (variables[variable], factor)).collect();
        let relation = match row.relation {
            Relation::AtMost => ComparisonOp::Le,
            Relation::Equal => ComparisonOp::Eq,
            Relation::AtLeast => ComparisonOp::Ge,
        };
        problem.add_constraint(terms.as_slice(), relation, row.limit);
    }
    (problem, variables)
}
