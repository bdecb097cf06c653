//! The legs of a route, its length, and where along it its technician is.

use super::{Problem, Schedule, TaskId};
use crate::{
    time::{Clock, Span},
    travel::Site,
};

/// One drive of a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Drive {
    pub from: Site,
    pub to: Site,
    pub span: Span,
}

/// Where a technician is at some moment, and what they are doing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Whereabouts {
    /// This share of the way along one of [`Problem::legs`].
    Driving {
        leg: usize,
        share: f64,
    },
    Working(TaskId),
    OnBreak(Site),
    /// Between two things of the route.
    Waiting(Site),
    /// Before the route, or after it.
    Away(Site),
}

impl Problem {
    pub fn whereabouts(&self, route: &Schedule, time: Clock) -> Whereabouts {
        let holds = |span: Span| span.start <= time && time < span.end;
        let begun = self.legs(route).enumerate().take_while(|(_, drive)| drive.span.start <= time).last();
        let site = begun.map_or(self.shifts[route.shift].base, |(_, drive)| drive.to);
        let stop = begun.and_then(|(leg, _)| route.stops.get(leg));
        match (begun, stop) {
            (Some((leg, Drive { span, .. })), _) if holds(span) => {
                Whereabouts::Driving { leg, share: f64::from((time - span.start).0) / f64::from(span.length().0) }
            }
            (_, Some(stop)) if holds(Span { start: stop.start, end: stop.end }) => Whereabouts::Working(stop.task),
            _ if route.taken_break.is_some_and(|rest| holds(rest.span)) => Whereabouts::OnBreak(site),
            (_, Some(_)) if time < route.back() => Whereabouts::Waiting(site),
            _ => Whereabouts::Away(site),
        }
    }

    /// The drive to each stop, then the drive to the end base if there is one.
    pub fn legs<'a>(&'a self, route: &'a Schedule) -> impl Iterator<Item = Drive> + 'a {
        let shift = &self.shifts[route.shift];
        let stops =
            route.stops.iter().map(|stop| (self.jobs[stop.task].site, Span { start: stop.leave, end: stop.arrival }));
        let homeward = shift.end.filter(|_| !route.stops.is_empty()).map(|end| (end, route.homeward));
        stops
            .chain(homeward)
            .scan(shift.base, |at, (to, span)| Some(Drive { from: std::mem::replace(at, to), to, span }))
    }

    /// The length of a route, unless its times come from a matrix.
    pub fn km(&self, route: &Schedule) -> Option<f64> {
        let km = self.legs(route).try_fold(0.0, |km, leg| Some(km + self.travel.km(leg.from, leg.to)?));
        km.filter(|_| self.day.matrix.is_none())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::routes::{ShiftId, Task, testing::*};

    #[test]
    fn a_technician_drives_waits_works_and_comes_home() {
        let task = Task { place: at(20.0, 0.0), windows: vec![span("9:00-12:00")], ..job("T1", 30) };
        let problem = problem(day([worker("A")], [task]));
        let (task, there, base) = (TaskId::new(0), Site::new(0), Site::new(1));
        let route = problem.schedule(ShiftId::new(0), &[task]);
        let (leave, second) = (route.stops[0].leave, crate::time::Seconds(1));
        assert_eq!(problem.whereabouts(&route, leave - second), Whereabouts::Away(base));
        assert_eq!(problem.whereabouts(&route, clock("8:05")), Whereabouts::Driving { leg: 0, share: 0.25 });
        assert_eq!(problem.whereabouts(&route, clock("8:20")), Whereabouts::Waiting(there));
        assert_eq!(problem.whereabouts(&route, clock("9:00")), Whereabouts::Working(task));
        assert_eq!(problem.whereabouts(&route, clock("9:40")), Whereabouts::Driving { leg: 1, share: 0.5 });
        assert_eq!(problem.whereabouts(&route, clock("9:50")), Whereabouts::Away(base));
        assert_eq!(problem.km(&route), Some(40.0));
    }
}
