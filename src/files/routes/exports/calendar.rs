//! The tasks and breaks of a plan as calendar events.

use super::{Timed, caption, details};
use crate::{
    files::{
        routes::entries::{Entry, entries},
        write::{Appointment, When, calendar},
    },
    time::Span,
};

/// A day with no date is taken to be today.
pub(super) fn write(timed: &Timed<'_>) -> Vec<u8> {
    let date = timed.problem.day.settings.date.unwrap_or_else(|| jiff::ZonedDateTime::now().date());
    let events = timed.used_routes().flat_map(|route| {
        let technician = timed.technician(route);
        entries(timed.problem, route).into_iter().filter_map(move |entry| match entry {
            Entry::Task(stop, task) => {
                let whole_route = Some(timed.violations(route, None)).filter(|_| route.stops.last() == Some(stop));
                let violations = [timed.violations(route, Some(stop))].into_iter().chain(whole_route);
                let violations =
                    violations.filter(|words| !words.is_empty()).map(|words| format!("Breaks a rule: {words}"));
                Some(Appointment {
                    id: format!("{date}-task-{}", task.id),
                    when: When::Hours(date, Span { start: stop.start, end: stop.end }),
                    title: format!("{}: {}", technician.label(), caption(task)),
                    description: violations.chain(details(task)).collect::<Vec<_>>().join("\n"),
                    address: task.address.clone(),
                    position: task.place.position,
                })
            }
            Entry::Break(span) => Some(Appointment {
                id: format!("{date}-break-{}", technician.id),
                when: When::Hours(date, span),
                title: format!("{}: Break", technician.label()),
                description: String::new(),
                address: String::new(),
                position: None,
            }),
            Entry::Return(_) => None,
        })
    });
    calendar(&timed.title(), events)
}
