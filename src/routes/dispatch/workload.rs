//! How a technician's shift is spent.

use crate::{
    routes::{Problem, Schedule, Stop},
    time::Seconds,
};

/// The parts add up to the shift, or to the longer day of someone who works past it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Workload {
    pub work: Seconds,
    pub travel: Seconds,
    pub waiting: Seconds,
    /// A break taken before the return.
    pub on_break: Seconds,
    /// From the return to the shift's end.
    pub free: Seconds,
}

impl Workload {
    pub fn of(problem: &Problem, route: &Schedule) -> Self {
        let shift = problem.shifts[route.shift].hours;
        let work = route.stops.iter().map(|stop| stop.end - stop.start).sum();
        let travel = route.stops.iter().map(Stop::travel).chain([route.homeward.length()]).sum();
        let on_break = route
            .taken_break
            .filter(|taken| taken.span.end <= route.back())
            .map_or(Seconds::ZERO, |taken| taken.span.length());
        let waiting =
            (route.back() - shift.start - [work, travel, on_break].into_iter().sum::<Seconds>()).max(Seconds::ZERO);
        Self { work, travel, waiting, on_break, free: (shift.end - route.back()).max(Seconds::ZERO) }
    }

    pub fn total(self) -> Seconds {
        [self.work, self.travel, self.waiting, self.on_break, self.free].into_iter().sum()
    }
}
