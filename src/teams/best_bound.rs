//! The tightest bound so far.

use super::{Plan, prices::DualPrices, roster::Roster};
use crate::solve::{Bound, Control, rounded};

/// The most steps that are spent on the Lagrangian bound.
const SUBGRADIENT_STEPS: u32 = 400;
/// The most pairs of a person and a job that all the steps together look at.
const SUBGRADIENT_WORK: usize = 200_000_000;

/// Passes on only the bounds that are tighter than all before them.
pub(super) struct BestBound<'a> {
    control: &'a Control<'a, Plan>,
    /// As it was offered.
    pub exact: f64,
    reported: f64,
}

impl<'a> BestBound<'a> {
    pub fn new(control: &'a Control<'a, Plan>) -> Self {
        Self { control, exact: f64::INFINITY, reported: f64::INFINITY }
    }

    pub fn offer(&mut self, bound: f64) {
        self.exact = self.exact.min(bound);
        // Objectives are rounded in the same way, so none is given as more than this.
        let objective = rounded(bound);
        if objective < self.reported && objective.is_finite() {
            self.reported = objective;
            self.control.report_bound(Bound { objective, priority: None, cost: None });
        }
    }

    /// Offers the bound of [`DualPrices`], spending at most this share of the time left.
    pub fn offer_lagrangian(&mut self, reached: &Roster<'_>, share: f64) -> DualPrices {
        let (problem, control) = (reached.problem, self.control);
        let pairs = (problem.period.people.len() * problem.bookings.len()).max(1);
        let steps = SUBGRADIENT_STEPS.min((SUBGRADIENT_WORK / pairs) as u32);
        let prices = DualPrices::find(problem, reached.value.objective, steps, control, share);
        self.offer(prices.bound);
        prices
    }
}
