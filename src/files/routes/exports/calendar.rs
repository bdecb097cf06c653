//! The tasks and breaks of a plan as calendar events.

use std::collections::HashMap;

use super::{Timed, caption};
use crate::{
    files::{
        routes::{
            entries::{Entry, entries},
            vroom::is_in_utc,
        },
        write::{Appointment, When, calendar, event_id},
    },
    time::Span,
};

/// A day with no date is taken to be today.
pub(super) fn write(timed: &Timed<'_>) -> Vec<u8> {
    let (today, mut counts) = (jiff::ZonedDateTime::now().date(), HashMap::<_, usize>::new());
    let events = timed.used_routes().flat_map(|route| {
        let (technician, loads) = (timed.technician(route), timed.problem.loads(route));
        let date = timed.date(route).unwrap_or(today);
        // The breaks of a split shift's second part count on from the first's.
        let earlier = counts.entry((&technician.id, date)).or_default();
        let mut breaks = std::mem::replace(earlier, *earlier + route.breaks.len());
        let when = move |span| if is_in_utc(technician) { When::Utc(date, span) } else { When::Hours(date, span) };
        entries(timed.problem, route).into_iter().filter_map(move |entry| match entry {
            Entry::Task(at, stop, task) => {
                let is_last = at + 1 == route.stops.len();
                let whole_route = Some(timed.violations(route, None)).filter(|_| is_last);
                let violations = [timed.violations(route, Some(stop))].into_iter().chain(whole_route);
                let violations =
                    violations.filter(|words| !words.is_empty()).map(|words| format!("Breaks a rule: {words}"));
                let of_route = if is_last { timed.particulars(route) } else { Vec::new() };
                let of_route = of_route.into_iter().map(|line| format!("The whole route: {line}"));
                let of_stop = timed.notes(route, &loads, at);
                let member = if task.is_extra_member() { format!("member{}-", task.part + 1) } else { String::new() };
                Some(Appointment {
                    id: event_id(&format!("{date}-{member}task-{}", task.id), &task.address, task.place.position),
                    when: when(Span { start: stop.start, end: stop.end }),
                    title: format!("{}: {}", technician.label(), caption(task)),
                    description: violations
                        .chain(of_stop)
                        .chain(timed.details(stop.task))
                        .chain(of_route)
                        .collect::<Vec<_>>()
                        .join("\n"),
                    address: task.address.clone(),
                    position: task.place.position,
                })
            }
            Entry::Break(span) => {
                breaks += 1;
                let number = if breaks == 1 { String::new() } else { breaks.to_string() };
                Some(Appointment {
                    id: event_id(
                        &format!("{date}-break{number}-{}", technician.id),
                        &technician.address,
                        technician.base.position,
                    ),
                    when: when(span),
                    title: format!("{}: Break", technician.label()),
                    description: String::new(),
                    address: String::new(),
                    position: None,
                })
            }
            Entry::Return(_) => None,
        })
    });
    calendar(&timed.title(), events)
}
