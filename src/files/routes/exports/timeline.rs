//! The day's timeline as a picture.

use super::{Timed, caption};
use crate::{
    files::write::timeline::{Bar, Lane, Look, svg},
    routes::Schedule,
    time::Span,
};

pub(super) fn write(timed: &Timed<'_>) -> Vec<u8> {
    let lanes: Vec<_> = timed.review.routes.iter().map(|route| lane(timed, route)).collect();
    svg(&timed.title(), &timed.summary(), &lanes)
}

fn lane(timed: &Timed<'_>, route: &Schedule) -> Lane {
    let shift = Bar::plain(Look::Shift, timed.problem.shifts[route.shift].hours);
    let mut bars = vec![Bar { note: timed.violations(route, None), ..shift }];
    bars.extend(timed.problem.legs(route).map(|leg| Bar::plain(Look::Travel, leg.span)));
    bars.extend(route.taken_break.map(|taken| Bar::plain(Look::Break, taken.span)));
    for stop in &route.stops {
        let (task, violation) = (&timed.problem.day.tasks[stop.task], timed.violations(route, Some(stop)));
        let when = Span { start: stop.start.rounded(), end: stop.end.rounded() };
        bars.push(Bar::plain(Look::Waiting, Span { start: stop.arrival, end: stop.start }));
        bars.push(Bar {
            look: if violation.is_empty() { Look::Work } else { Look::Violation },
            span: Span { start: stop.start, end: stop.end },
            label: task.id.clone(),
            note: format!("{}, {when}\n{violation}", caption(task)).trim_end().to_owned(),
        });
    }
    Lane {
        name: timed.technician(route).label().to_owned(),
        has_violation: !timed.by_route[route.shift].is_empty(),
        bars,
    }
}
