//! What no plan can beat: by the prices of people's days, by the linear relaxation, and by branch and bound.

use super::{Plan, Problem, prices::Prices, published::milp::Program, roster::Roster, search};
use crate::solve::{Bound, Control, SolveError};

const PRICE_STEPS: u32 = 400;
/// The most pairs of a person and a job that all the steps together look at.
const PRICE_WORK: usize = 200_000_000;
/// Up to these many variables, the relaxation and the whole search take seconds at most.
const MOST_RELAXED: usize = 5_000;
const MOST_SEARCHED: usize = 150;

/// Passes on only the bounds that are tighter than all before them.
pub(super) struct Tightest<'a> {
    control: &'a Control<'a, Plan>,
    bound: f64,
}

impl<'a> Tightest<'a> {
    pub fn new(control: &'a Control<'a, Plan>) -> Self {
        Self { control, bound: f64::INFINITY }
    }

    pub fn offer(&mut self, bound: f64) {
        // Rounded up to the places to which an objective is given.
        let objective = (bound * 1e4 - 0.01).ceil() / 1e4 + 0.0;
        if objective < self.bound {
            self.bound = objective;
            self.control.report_bound(Bound { objective, priority: None });
        }
    }

    /// Offers the bound of [`Prices`], spending at most this share of the time left.
    pub fn price(&mut self, reached: &Roster<'_>, share: f64) {
        let (problem, control) = (reached.problem, self.control);
        let pairs = (problem.period.people.len() * problem.bookings.len()).max(1);
        let steps = PRICE_STEPS.min((PRICE_WORK / pairs) as u32);
        let prices = Prices::find(problem, reached.standing.objective, steps, control, share);
        self.offer(prices.bound);
    }
}

/// With `is_thorough`, the integer program is used whatever its size.
pub(super) fn prove(
    problem: &Problem,
    is_thorough: bool,
    hint: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<(), SolveError> {
    let start = search::greedy(problem, hint, control);
    let mut tightest = Tightest::new(control);
    tightest.price(&start, if is_thorough { 0.2 } else { 0.7 });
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
