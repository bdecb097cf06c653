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
    /// The position of the stop that it leads to; `None` for a diversion and for the way home.
    pub stop: Option<usize>,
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
        let stop = begun.and_then(|(_, drive)| route.stops.get(drive.stop?));
        match (begun, stop) {
            (Some((leg, Drive { span, .. })), _) if holds(span) => {
                Whereabouts::Driving { leg, share: f64::from((time - span.start).0) / f64::from(span.length().0) }
            }
            (_, Some(stop)) if holds(Span { start: stop.start, end: stop.end }) => Whereabouts::Working(stop.task),
            _ if route.breaks.iter().any(|taken| holds(taken.span)) => Whereabouts::OnBreak(site),
            (Some(_), _) if time < route.back() => Whereabouts::Waiting(site),
            _ => Whereabouts::Away(site),
        }
    }

    /// The drive to each stop, after any diversions, then the drive to the end base if there is one.
    pub fn legs<'a>(&'a self, route: &'a Schedule) -> impl Iterator<Item = Drive> + 'a {
        let shift = &self.shifts[route.shift];
        let is_out = !route.stops.is_empty() || !route.diversions.is_empty();
        let legs = (0..=route.stops.len()).flat_map(move |at| {
            let diversions = route.diversions.iter().filter(move |diversion| diversion.before == at);
            let own = match route.stops.get(at) {
                Some(stop) => {
                    Some((self.jobs[stop.task].site, Span { start: stop.leave, end: stop.arrival }, Some(at)))
                }
                None => shift.end.filter(|_| is_out).map(|end| (end, route.homeward, None)),
            };
            diversions.map(|diversion| (self.jobs[diversion.to].site, diversion.drive, None)).chain(own)
        });
        legs.scan(shift.base, |at, (to, span, stop)| Some(Drive { from: std::mem::replace(at, to), to, span, stop }))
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
    fn a_technician_leaves_just_in_time_works_and_comes_home() {
        let task = Task { place: at(20.0, 0.0), windows: vec![span("9:00-12:00")], ..job("T1", 30) };
        let problem = problem(day([worker("A")], [task]));
        let (task, base) = (TaskId::new(0), Site::new(1));
        let route = problem.schedule(ShiftId::new(0), &[task]);
        let (leave, second) = (route.stops[0].leave, crate::time::Seconds(1));
        assert_eq!(problem.whereabouts(&route, leave - second), Whereabouts::Away(base));
        assert_eq!(problem.whereabouts(&route, clock("8:45")), Whereabouts::Driving { leg: 0, share: 0.25 });
        assert_eq!(problem.whereabouts(&route, clock("8:20")), Whereabouts::Away(base));
        assert_eq!(problem.whereabouts(&route, clock("9:00")), Whereabouts::Working(task));
        assert_eq!(problem.whereabouts(&route, clock("9:40")), Whereabouts::Driving { leg: 1, share: 0.5 });
        assert_eq!(problem.whereabouts(&route, clock("9:50")), Whereabouts::Away(base));
        assert_eq!(problem.km(&route), Some(40.0));
    }
}
