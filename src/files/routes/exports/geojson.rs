//! A plan as GeoJSON (RFC 7946): a line for each route, and a point for each base and task.

use serde_json::{Value, json};

use super::Timed;
use crate::{
    files::{
        routes::{
            particulars::{lateness, money, on_board, overtime},
            partners,
        },
        write::timeline::row_colour,
    },
    routes::{Day, Schedule, TaskId},
    time::Seconds,
    travel::Position,
};

pub(super) fn write(timed: &Timed<'_>) -> Result<Vec<u8>, String> {
    let day = &timed.problem.day;
    let mut places = day.tasks.iter().map(|task| &task.place).peekable();
    if places.peek().is_some() && places.all(|place| place.position.and_then(coordinates).is_none()) {
        return Err("GeoJSON needs latitudes and longitudes, and this day has none".into());
    }
    let (mut features, mut fault) = (Vec::new(), None);
    for route in timed.used_routes() {
        let (technician, loads) = (timed.technician(route), timed.problem.loads(route));
        let load = |stops| on_board(&loads, stops).to_string();
        let date = timed.date(route).filter(|_| day.has_several_days());
        let base = json!({ "kind": "base", "date": date, "technician": technician.id, "technician_name": technician.name, "load": load(0) });
        features.extend([line(timed, route, &mut fault), point(technician.base.position, base)]);
        for (stop, number) in route.stops.iter().zip(1..) {
            let visit = json!({
                "kind": "task",
                "technician": technician.id,
                "date": date,
                "stop": number,
                "links": Some(partners::in_words(timed.problem, &timed.review, stop.task)).filter(|lines| !lines.is_empty()),
                "arrival": stop.arrival.to_string(),
                "start": stop.start.to_string(),
                "end": stop.end.to_string(),
                "breach": timed.violations(route, Some(stop)),
                "late_minutes": lateness(stop).map(minutes),
                "not_preferred": stop.is_stranger.then_some(true),
                "load": load(number),
                "marker-color": row_colour(day.technician_of(route.shift).index()),
            });
            features.push(task_point(day, stop.task, visit));
        }
    }
    for (task, reason, violation) in timed.unassigned() {
        features.push(task_point(day, task, json!({ "kind": "unassigned", "reason": reason, "breach": violation })));
    }
    Ok(format!("{}\n", json!({ "type": "FeatureCollection", "features": features })).into_bytes())
}

fn minutes(time: Seconds) -> f64 {
    (time.minutes() * 100.0).round() / 100.0
}

/// Longitude first, to a centimetre.
fn coordinates(position: Position) -> Option<[f64; 2]> {
    let Position::Globe { latitude, longitude } = position else { return None };
    Some([longitude, latitude].map(|degrees| (degrees * 1e7).round() / 1e7))
}

fn feature(geometry: Option<Value>, mut properties: Value) -> Value {
    if let Some(properties) = properties.as_object_mut() {
        properties.retain(|_, value| *value != "" && !value.is_null());
    }
    Value::from_iter([("type", "Feature".into()), ("geometry", geometry.into()), ("properties", properties)])
}

fn point(position: Option<Position>, properties: Value) -> Value {
    feature(position.and_then(coordinates).map(|at| json!({ "type": "Point", "coordinates": at })), properties)
}

fn task_point(day: &Day, id: TaskId, mut properties: Value) -> Value {
    let task = &day.tasks[id];
    for (name, text) in [("task", &task.id), ("name", &task.name), ("address", &task.address)] {
        properties[name] = json!(text);
    }
    properties["priority"] = json!(task.priority);
    properties["required"] = json!(day.is_required(id).then_some(true));
    properties["due_date"] = json!(task.dates.due);
    // A property that is left out leaves its name to the user's own column.
    if let Some(properties) = properties.as_object_mut() {
        properties.retain(|name, value| !value.is_null() && (name != "load" || *value != ""));
    }
    for (heading, cell) in &task.extra {
        let numbered = (2..task.extra.len() + 3).map(|number| format!("{heading} {number}"));
        if let Some(name) = [heading.clone()].into_iter().chain(numbered).find(|name| properties.get(name).is_none()) {
            properties[name] = json!(cell);
        }
    }
    point(task.place.position, properties)
}

/// Along the streets, where they are known. Once a server has failed with `fault`, it is asked no more.
fn line(timed: &Timed<'_>, route: &Schedule, fault: &mut Option<String>) -> Value {
    let (problem, technician) = (timed.problem, timed.technician(route));
    let path = problem.legs(route).flat_map(|leg| {
        if fault.is_none() {
            *fault = problem.travel.find_course(leg.from, leg.to).err();
        }
        problem.travel.path(leg.from, leg.to)
    });
    let mut path: Vec<_> = path.filter_map(coordinates).collect();
    path.dedup();
    let cost = timed.has_rates.then(|| problem.route_cost(route));
    let parts = cost.map(|cost| cost.parts().map(|(key, _, amount)| (key, money(amount))).collect::<Value>());
    let properties = json!({
        "kind": "route",
        "technician": technician.id,
        "technician_name": technician.name,
        "date": timed.date(route).filter(|_| problem.day.has_several_days()),
        "tasks": route.stops.len(),
        "travel_minutes": (route.totals.travel as f64 / 0.6).round() / 100.0,
        "travel_km": problem.km(route).map(|km| (km * 100.0).round() / 100.0),
        "breach": timed.violations(route, None),
        "overtime_minutes": overtime(route).map(minutes),
        "cost": cost.map(|cost| money(cost.total())),
        "cost_parts": parts,
        "warning": fault.as_ref().map(|fault| format!("{fault}. Straight lines stand in for the streets")),
        "stroke": row_colour(problem.day.technician_of(route.shift).index()),
    });
    let geometry = match &cut_at_antimeridian(&path)[..] {
        [] => None,
        [line] => Some(json!({ "type": "LineString", "coordinates": line })),
        lines => Some(json!({ "type": "MultiLineString", "coordinates": lines })),
    };
    feature(geometry, properties)
}

/// A map would draw a line that crosses 180° the long way round (RFC 7946, 3.1.9).
fn cut_at_antimeridian(path: &[[f64; 2]]) -> Vec<Vec<[f64; 2]>> {
    let mut lines = Vec::new();
    let mut line = Vec::from_iter(path.first().copied());
    for (&[x, y], &to) in path.iter().zip(path.iter().skip(1)) {
        if (to[0] - x).abs() > 180.0 {
            let edge = 180_f64.copysign(x);
            let share = (edge - x).abs() / (to[0] + 2.0 * edge - x).abs().max(f64::EPSILON);
            let latitude = ((y + (to[1] - y) * share) * 1e7).round() / 1e7;
            line.push([edge, latitude]);
            lines.push(std::mem::replace(&mut line, vec![[-edge, latitude]]));
        }
        line.push(to);
    }
    lines.extend((line.len() > 1).then_some(line));
    lines
}
