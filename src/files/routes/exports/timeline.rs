//! The day's timeline as a picture.

use super::{Timed, caption};
use crate::{
    files::{
        routes::particulars::{lateness, overtime},
        write::timeline::{Bar, Lane, Look, svg},
    },
    routes::{Schedule, WindowRule},
    time::Span,
};

pub(super) fn write(timed: &Timed<'_>) -> Vec<u8> {
    let lanes: Vec<_> = timed.routes().map(|route| lane(timed, route)).collect();
    svg(&timed.title(), &timed.summary(), &lanes)
}

fn lines(all: impl Iterator<Item = String>) -> String {
    all.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

fn lane(timed: &Timed<'_>, route: &Schedule) -> Lane {
    let shift = Bar::plain(Look::Shift, timed.problem.shifts[route.shift].hours);
    let note = [timed.violations(route, None)].into_iter().chain(timed.particulars(route));
    let mut bars = vec![Bar { note: lines(note), ..shift }];
    bars.extend(overtime(route).map(|time| Bar {
        note: format!("Overtime {time}"),
        ..Bar::plain(Look::Overtime, Span { start: route.back() - time, end: route.back() })
    }));
    bars.extend(timed.problem.legs(route).map(|leg| Bar::plain(Look::Travel, leg.span)));
    bars.extend(route.breaks.iter().map(|taken| Bar::plain(Look::Break, taken.span)));
    let loads = timed.problem.loads(route);
    for (at, stop) in route.stops.iter().enumerate() {
        let (task, violation) = (&timed.problem.day.tasks[stop.task], timed.violations(route, Some(stop)));
        let when = Span { start: stop.start.rounded(), end: stop.end.rounded() };
        bars.push(Bar::plain(Look::Waiting, Span { start: stop.arrival, end: stop.start }));
        bars.push(Bar {
            look: if violation.is_empty() { Look::Work } else { Look::Violation },
            span: Span { start: stop.start, end: stop.end },
            label: task.id.clone(),
            note: lines(
                [format!("{}, {when}", caption(task)), violation].into_iter().chain(timed.notes(route, &loads, at)),
            ),
        });
        let end = if timed.problem.day.settings.window_rule == WindowRule::Start { stop.start } else { stop.end };
        bars.extend(lateness(stop).map(|late| Bar {
            note: format!("{} is {late} late", task.id),
            ..Bar::plain(Look::Late, Span { start: end - late, end })
        }));
    }
    let date = timed.date(route).filter(|_| timed.is_week()).map(|date| date.strftime("%a %-d · ").to_string());
    Lane {
        name: date.unwrap_or_default() + timed.technician(route).label(),
        has_violation: !timed.by_route[route.shift].is_empty(),
        bars,
    }
}
