//! How a technician's shift is spent.

use crate::{
    routes::{Problem, Schedule},
    time::{Seconds, Span},
};

/// The parts add up to the shift, or to the longer day of someone who works past it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Workload {
    pub work: Seconds,
    pub travel: Seconds,
    pub waiting: Seconds,
    /// The breaks taken before the return.
    pub on_break: Seconds,
    /// Before leaving, and from the return to the shift's end.
    pub free: Seconds,
}

impl Workload {
    pub fn of(problem: &Problem, route: &Schedule) -> Self {
        let hours = problem.shifts[route.shift].hours;
        let [work, travel] =
            [route.totals.work, route.totals.travel].map(|seconds| Seconds(seconds.min(i32::MAX.into()) as i32));
        let is_before_return = |span: &Span| span.end <= route.back();
        let on_break: Seconds =
            route.breaks.iter().map(|taken| taken.span).filter(is_before_return).map(Span::length).sum();
        let before_leaving = (route.left() - hours.start - (on_break - route.on_break())).max(Seconds::ZERO);
        let free = before_leaving + (hours.end - route.back()).max(Seconds::ZERO);
        Self { work, travel, waiting: route.wait(), on_break, free }
    }

    pub fn total(self) -> Seconds {
        [self.work, self.travel, self.waiting, self.on_break, self.free].into_iter().sum()
    }
}
