//! Upper bounds on the objective: Lagrangian, from the linear relaxation, and by branch and bound.

use super::{Plan, Problem, best_bound::BestBound, published::milp::Program, search};
use crate::solve::{Control, SolveError};

/// Up to these many variables, the relaxation and the whole search take seconds at most.
const MOST_RELAXED: usize = 5_000;
const MOST_SEARCHED: usize = 150;

/// With `is_thorough`, the integer program is used whatever its size.
pub(super) fn prove(
    problem: &Problem,
    is_thorough: bool,
    hint: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<(), SolveError> {
    let start = search::greedy(problem, hint, control);
    let mut tightest = BestBound::new(control);
    tightest.offer_lagrangian(&start, if is_thorough { 0.2 } else { 0.7 });
    if !is_thorough && problem.period.people.len() * problem.bookings.len() > 4 * MOST_RELAXED {
        return Ok(());
    }
    let mut program = match Program::new(problem, || control.should_stop()) {
        Ok(Some(program)) => program,
        Err(error) if is_thorough => return Err(error),
        _ => return Ok(()),
    };
    if is_thorough || program.size() <= MOST_RELAXED {
        program.relax(control)?.into_iter().for_each(|bound| tightest.offer(bound));
    }
    if is_thorough || program.size() <= MOST_SEARCHED {
        program
            .search(&start, control, |_, outcome| outcome.bound.into_iter().for_each(|bound| tightest.offer(bound)))?;
    }
    Ok(())
}
