//! A page for each technician, to print or to send to a phone.

use std::collections::HashMap;

use super::{Timed, caption, in_full};
use crate::{
    files::{
        routes::{
            entries::{Entry, entries},
            particulars::{amounts_in_words, on_board, overtime},
        },
        write::{RunSheet, html::Html, pages},
    },
    plural::counted,
    routes::{End, Schedule, TaskId},
    time::{Clock, Seconds, Span, in_words},
    travel::{Located, Place, Position, km_in_words},
};

pub(super) fn write(timed: &Timed<'_>) -> Vec<u8> {
    let day = &timed.problem.day;
    let left_out: Vec<_> = timed
        .unassigned()
        .map(|(task, reason, violation)| {
            let why = if day.is_required(task) {
                Html::violations(format!("Required, but left out: {reason}"))
            } else {
                Html::text(&reason)
            };
            vec![described(timed, task, Vec::new(), &violation), Html::text(&day.tasks[task].address), why]
        })
        .collect();
    let last = (!left_out.is_empty() || timed.used_routes().next().is_none())
        .then(|| Html::section("Unassigned", &timed.summary(), Html::table(&["Task", "Where", "Why"], left_out)));
    pages(all(timed)).chain(last).collect::<Html>().page(&timed.title())
}

pub(super) fn all(timed: &Timed<'_>) -> Vec<RunSheet> {
    let (day, mut counts) = (&timed.problem.day, HashMap::<String, usize>::new());
    let sheet = |route: &Schedule| {
        let (technician, date, is_empty) = (timed.technician(route), timed.date(route), route.stops.is_empty());
        let (mut facts, body) =
            if is_empty { (vec!["No tasks".into()], Html::default()) } else { contents(timed, route) };
        facts.splice(..0, date.map(in_full));
        let key = date.map_or_else(|| technician.id.clone(), |date| format!("{} {date}", technician.id));
        let count = *counts.entry(key.clone()).and_modify(|count| *count += 1).or_insert(1);
        let key = if count == 1 { key } else { format!("{key}, shift {count}") };
        let sheet = RunSheet::new(key, technician.label(), &facts.join(" · "), body);
        RunSheet { staff: Some(day.technician_of(route.shift).index()), date, is_empty, ..sheet }
    };
    timed.routes().map(sheet).collect()
}

/// The facts under a sheet's title, and its table.
fn contents(timed: &Timed<'_>, route: &Schedule) -> (Vec<String>, Html) {
    let technician = timed.technician(route);
    let facts = [
        format!("Shift {}", timed.problem.shifts[route.shift].hours),
        format!("Leave at {}", route.left().rounded()),
        counted(route.stops.len(), "task"),
        format!("Travel {}", in_words(route.totals.travel)),
    ];
    let mut facts: Vec<_> = facts.into_iter().chain(timed.problem.km(route).map(km_in_words)).collect();
    facts.extend(timed.particulars(route));
    let loads = timed.problem.loads(route);
    facts.extend((!loads.is_empty()).then(|| format!("Load at base: {}", amounts_in_words(&on_board(&loads, 0)))));
    let rows = entries(timed.problem, route).into_iter().map(|entry| match entry {
        Entry::Task(at, stop, task) => {
            let when = times(Span { start: stop.start, end: stop.end }, stop.leave, stop.travel());
            let notes = timed.notes(route, &loads, at);
            let what = described(timed, stop.task, notes, &timed.violations(route, Some(stop)));
            vec![Html::text(at + 1), when, what, directions(&task.place, &task.address)]
        }
        Entry::Break(span) => {
            vec![Html::default(), times(span, span.start, Seconds::ZERO), Html::text("Break"), Html::default()]
        }
        Entry::Return(leg) => {
            let (words, place) = match &technician.end {
                End::Base => ("Back at base", directions(&technician.base, &technician.address)),
                End::At(place) => ("At the end base", directions(place, "")),
                End::Open => ("End of the day", Html::default()),
            };
            let overtime = overtime(route).map(|time| Html::note(format!("{time} of overtime"))).unwrap_or_default();
            let what = [Html::text(words), overtime, warning(&timed.violations(route, None))].into_iter().collect();
            vec![Html::default(), times(Span { start: leg.end, end: leg.end }, leg.start, leg.length()), what, place]
        }
    });
    (facts, Html::table(&["Stop", "When", "Task", "Where"], rows))
}

/// A span to the minute, and the drive that leads to it.
fn times(span: Span, leave: Clock, travel: Seconds) -> Html {
    let (start, end) = (span.start.rounded(), span.end.rounded());
    let when = if start == end { Html::text(start) } else { Html::text(Span { start, end }) };
    let drive = (travel > Seconds::ZERO)
        .then(|| Html::text(format!("Leave {}\n{travel} drive", leave.rounded())).inside("div class=\"note\""));
    [when.inside("time")].into_iter().chain(drive).collect()
}

fn described(timed: &Timed<'_>, task: TaskId, particulars: Vec<String>, violation: &str) -> Html {
    let notes = Html::note(particulars.into_iter().chain(timed.details(task)).collect::<Vec<_>>().join("\n"));
    [Html::text(caption(&timed.problem.day.tasks[task])).inside("strong"), notes, warning(violation)]
        .into_iter()
        .collect()
}

fn warning(violation: &str) -> Html {
    if violation.is_empty() {
        return Html::default();
    }
    Html::text(format!("Breaks a rule: {violation}")).inside("div class=\"breach\"")
}

/// The address, and a link that opens a phone's navigation. Coordinates are surer than words, unless they are only the
/// street's or the postcode's.
fn directions(place: &Place, address: &str) -> Html {
    let destination = match place.position {
        _ if place.located.is_some_and(Located::is_rough) && !address.is_empty() => address.to_owned(),
        Some(Position::Globe { latitude, longitude }) => format!("{latitude:.6},{longitude:.6}"),
        _ => address.to_owned(),
    };
    let encode = |byte: u8| match byte {
        b'-' | b'.' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let query: String = destination.bytes().map(encode).collect();
    let link = (!query.is_empty())
        .then(|| Html::link(&format!("https://www.google.com/maps/dir/?api=1&destination={query}"), "Navigate"));
    let shown = match (address, place.position, &place.name) {
        ("", _, Some(name)) => name.clone(),
        ("", Some(Position::Plane { x, y }), _) => format!("x {x}, y {y}"),
        ("", ..) => destination.replace(',', ", "),
        _ => address.to_owned(),
    };
    [Html::text(shown).inside("div")].into_iter().chain(link).collect()
}
