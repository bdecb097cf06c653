//! VROOM's input.

use serde_json::{Value, json};

use super::{assert_says, read};
use crate::{
    files::Report,
    routes::{
        Break, Day, End, Routes, WindowRule,
        testing::{plan, problem, span},
    },
    solve::Board,
    time::Seconds,
    travel::Position,
};

/// 1 March 2027, 00:00 UTC.
const MIDNIGHT: i64 = 1_803_859_200;

fn at(hour: i64) -> i64 {
    MIDNIGHT + hour * 3600
}

fn input() -> Value {
    json!({
        "vehicles": [{
            "id": 1, "description": "Van", "start": [24.94, 60.17], "end": [24.94, 60.17], "skills": [3], "capacity": [5],
            "time_window": [at(8), at(17)], "breaks": [{ "id": 1, "service": 1800, "time_windows": [[at(12), at(13)]] }],
        }],
        "jobs": [
            { "id": 10, "location": [24.96, 60.18], "service": 600, "setup": 60, "skills": [3], "delivery": [2], "time_windows": [[at(9), at(10)]] },
            { "id": 11, "location": [24.90, 60.16], "priority": 7, "pickup": [3], "time_windows": [[0, 4_294_967_295_u32]] },
        ],
    })
}

fn read_json(input: &Value) -> Result<(Day, Report), Report> {
    read(&[("input.json", input.to_string())])
}

/// The input with one key set on the object at `pointer`.
fn with(pointer: &str, key: &str, value: Value) -> Value {
    let mut input = input();
    input.pointer_mut(pointer).unwrap()[key] = value;
    input
}

#[test]
fn positions_stamps_windows_and_priorities_keep_their_meaning() {
    let (day, warnings) = read_json(&input()).unwrap();
    assert_says(&warnings, &["UTC"]);
    assert_eq!((day.settings.date, day.settings.window_rule), (Some(jiff::civil::date(2027, 3, 1)), WindowRule::Start));
    let (van, first) = (&day.technicians[0], &day.tasks[0]);
    assert_eq!((&*van.name, van.shift, &van.end), ("Van", span("8:00-17:00"), &End::Base));
    assert_eq!(van.pause, Some(Break { length: Seconds(1800), window: span("12:00-13:30") }));
    assert_eq!(first.place.position, Some(Position::Globe { latitude: 60.18, longitude: 24.96 }));
    assert_eq!((first.duration, &first.windows[..]), (Seconds(660), &[span("9:00-10:00")][..]));
    assert_eq!([first.priority, day.tasks[1].priority], [0, 7]);
    assert_eq!(day.tasks[1].windows, [span("0:00-336:00")]);
}

#[test]
fn a_vehicle_may_lack_a_start_or_an_end() {
    let travel = |vehicle: Value| {
        let durations = [[0, 100, 900], [700, 0, 20], [3, 500, 0]];
        let jobs = json!([{ "id": 1, "location_index": 1 }, { "id": 2, "location_index": 2 }]);
        let input = json!({ "vehicles": [vehicle], "jobs": jobs, "matrices": { "car": { "durations": durations } } });
        let review = problem(read_json(&input).unwrap().0).review(&plan(&[&[0, 1]]));
        assert_eq!(review.violations, []);
        review.totals.travel
    };
    assert_eq!(travel(json!({ "id": 1, "start_index": 0, "end_index": 0 })), 123);
    assert_eq!(travel(json!({ "id": 1, "start_index": 0 })), 120);
    assert_eq!(travel(json!({ "id": 1, "end_index": 0 })), 23);
}

#[test]
fn with_coordinates_too_a_route_may_begin_at_its_first_job() {
    let routes = [input(), with("/vehicles/0", "start", Value::Null)].map(|input| {
        let day = read_json(&input).unwrap().0;
        Routes::validate(&day, &plan(&[&[0, 1]])).unwrap();
        problem(day).review(&plan(&[&[0, 1]])).routes.remove(0)
    });
    assert!(routes[0].stops[0].travel() > Seconds::ZERO);
    assert_eq!(routes[1].stops[0].travel(), Seconds::ZERO);
    assert_eq!(routes[1].stops[1].travel(), routes[0].stops[1].travel());
}

#[test]
fn a_vehicle_with_no_window_has_time_for_everything() {
    let jobs: Vec<_> = (0..3).map(|id| json!({ "id": id, "location": [24.9, 60.1], "service": 40_000 })).collect();
    let day = read_json(&json!({ "vehicles": [{ "id": 1, "start": [25.0, 60.0] }], "jobs": jobs })).unwrap().0;
    assert_eq!(problem(day).review(&plan(&[&[0, 1, 2]])).violations, []);
}

#[test]
fn what_a_day_cannot_express_is_refused_by_name() {
    let cases = [
        ("", "shipments", json!([{ "amount": [1] }]), "has shipments"),
        ("/vehicles/0", "capacity", json!([4]), "vehicle \"1\": its capacity of 4 could bind"),
        ("/vehicles/0", "max_travel_time", json!(3600), "has max_travel_time"),
        ("/vehicles/0", "max_distance", json!(9000), "has max_distance"),
        ("/vehicles/0", "speed_factor", json!(0.8), "has speed_factor"),
        ("/vehicles/0", "costs", json!({ "fixed": 100 }), "costs: has fixed"),
        ("/vehicles/0", "breaks", json!([{ "id": 1 }, { "id": 2 }]), "has 2 breaks"),
        ("/jobs/0", "service_per_type", json!({ "van": 5 }), "job \"10\": has service_per_type"),
        ("/jobs/1", "location", json!([24.96, 60.18]), "has a setup and shares its place"),
    ];
    for (pointer, key, value, message) in cases {
        assert_says(&read_json(&with(pointer, key, value)).unwrap_err(), &[message]);
    }
}

#[test]
fn a_capacity_that_max_tasks_keeps_from_binding_is_accepted() {
    let mut input = with("/vehicles/0", "capacity", json!([3]));
    input["vehicles"][0]["max_tasks"] = json!(1);
    assert_eq!(read_json(&input).unwrap().0.technicians[0].max_tasks, Some(1));
}

#[test]
fn mistakes_name_the_job_the_key_and_the_value() {
    let error = |key, value| read_json(&with("/jobs/1", key, value)).unwrap_err();
    assert_says(&error("service", json!("5 min")), &["job \"11\"", "5 min", "expected service to be seconds"]);
    assert_says(&error("location", json!([60.0, 124.9])), &["job \"11\"", "[longitude, latitude]"]);
    assert_says(&error("id", json!(10)), &["job \"10\"", "twice"]);
    assert_says(&error("time_windows", json!([[at(400), at(401)]])), &["job \"11\"", "14 days"]);
    assert_says(&read_json(&with("/jobs/1", "time_window", json!([1, 2]))).unwrap().1, &["did you mean time_windows?"]);
    assert_says(&read(&[("input.json", "{\"vehicles\": [}")]).unwrap_err(), &["not valid JSON", "line 1"]);
    assert_says(&read_json(&json!({ "code": 0, "routes": [] })).unwrap_err(), &["is a solution"]);
}
