//! The legs of a route, and its length.

use super::{Problem, Timetable};
use crate::{time::Span, travel::Site};

/// One drive of a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Drive {
    pub from: Site,
    pub to: Site,
    pub span: Span,
}

impl Problem {
    /// The drive to each stop, then the drive to the end base if there is one.
    pub fn legs<'a>(&'a self, route: &'a Timetable) -> impl Iterator<Item = Drive> + 'a {
        let crew = &self.crews[route.technician];
        let stops =
            route.stops.iter().map(|stop| (self.jobs[stop.task].site, Span { start: stop.leave, end: stop.arrival }));
        let homeward = crew.end.filter(|_| !route.stops.is_empty()).map(|end| (end, route.homeward));
        stops
            .chain(homeward)
            .scan(crew.base, |at, (to, span)| Some(Drive { from: std::mem::replace(at, to), to, span }))
    }

    /// The length of a route, unless its times come from a matrix.
    pub fn km(&self, route: &Timetable) -> Option<f64> {
        let km = self.legs(route).try_fold(0.0, |km, leg| Some(km + self.travel.km(leg.from, leg.to)?));
        km.filter(|_| self.day.matrix.is_none())
    }
}
