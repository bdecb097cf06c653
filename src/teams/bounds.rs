//! Upper bounds on the objective: by branch and price, or from the published integer program.

use super::{
    Plan, Problem,
    best_bound::BestBound,
    proof::Proof,
    published::milp::{Program, no_plan},
    search,
};
use crate::solve::{Budget, Control, SolveError};

/// With no limit given, the looks at a pair that the search takes, which is a few seconds' worth.
const OPEN_WORK: u64 = 500_000_000;
/// The share of the bound by which it must fall within the budget's patience for the search to go on.
const LEAST_GAIN: f64 = 1e-4;

pub(super) fn by_branch_and_price(
    problem: &Problem,
    hint: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<(), SolveError> {
    let mut best = search::greedy(problem, hint, control);
    let mut tightest = BestBound::new(control);
    let prices = tightest.offer_lagrangian(&best, if Proof::takes(problem) { 0.2 } else { 1.0 });
    let Some(mut proof) = Proof::new(problem, &prices) else { return Ok(()) };
    let iterations = match control.budget.iterations {
        Some(steps) => Some(steps.saturating_mul(search::WORK_PER_STEP)),
        None => control.budget.is_open().then_some(OPEN_WORK),
    };
    control.in_pool(|| {
        loop {
            let (before, time) = (proof.bound(), control.budget.patience);
            let stage = control.stage(Budget { time, iterations, ..control.budget });
            proof.advance(&mut best, &stage, |_, bound| tightest.offer(bound));
            let has_gained = before - proof.bound() > LEAST_GAIN * proof.bound().abs();
            if time.is_none() || !has_gained {
                break;
            }
        }
    });
    if proof.bound() == f64::NEG_INFINITY { Err(no_plan()) } else { Ok(()) }
}

pub(super) fn by_program(
    problem: &Problem,
    hint: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<(), SolveError> {
    let start = search::greedy(problem, hint, control);
    let mut tightest = BestBound::new(control);
    tightest.offer_lagrangian(&start, 0.2);
    let Some(mut program) = Program::new(problem, || control.should_stop())? else { return Ok(()) };
    program.relax(control)?.into_iter().for_each(|bound| tightest.offer(bound));
    program.search(&start, control, |_, outcome| outcome.bound.into_iter().for_each(|bound| tightest.offer(bound)))?;
    Ok(())
}
