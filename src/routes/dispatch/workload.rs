//! How a technician's shift is spent.

use crate::{
    routes::{Problem, Stop, Timetable},
    time::Seconds,
};

/// The parts add up to the shift, or to the longer day of someone who works past it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Workload {
    pub work: Seconds,
    pub travel: Seconds,
    pub waiting: Seconds,
    /// A break taken before the return.
    pub rest: Seconds,
    /// From the return to the shift's end.
    pub free: Seconds,
}

impl Workload {
    pub fn of(problem: &Problem, route: &Timetable) -> Self {
        let shift = problem.crews[route.technician].shift;
        let work = route.stops.iter().map(|stop| stop.end - stop.start).sum();
        let travel = route.stops.iter().map(Stop::travel).chain([route.homeward.length()]).sum();
        let rest =
            route.rest.filter(|rest| rest.span.end <= route.back()).map_or(Seconds::ZERO, |rest| rest.span.length());
        let waiting =
            (route.back() - shift.start - [work, travel, rest].into_iter().sum::<Seconds>()).max(Seconds::ZERO);
        Self { work, travel, waiting, rest, free: (shift.end - route.back()).max(Seconds::ZERO) }
    }

    pub fn total(self) -> Seconds {
        [self.work, self.travel, self.waiting, self.rest, self.free].into_iter().sum()
    }
}
