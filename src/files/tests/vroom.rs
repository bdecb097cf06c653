//! VROOM's input.

use serde_json::{Value, json};

use super::{assert_says, read};
use crate::{
    files::Report,
    routes::{
        Break, Day, End, Goal, Routes, WindowRule, rules,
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
    assert_says(&warnings, &["UTC", "during a drive"]);
    assert_eq!((day.settings.date, day.settings.window_rule), (Some(jiff::civil::date(2027, 3, 1)), WindowRule::Start));
    let (van, first) = (&day.technicians[0], &day.tasks[0]);
    assert_eq!((&*van.name, van.shift, &van.end), ("Van", span("8:00-17:00"), &End::Base));
    assert_eq!(van.breaks, [Break { length: Seconds(1800), window: span("12:00-13:30") }]);
    assert_eq!(first.place.position, Some(Position::Globe { latitude: 60.18, longitude: 24.96 }));
    assert_eq!((first.duration, &first.windows[..]), (Seconds(600), &[span("9:00-10:00")][..]));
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
        ("", "shipments", json!([{ "amount": [1] }]), "shipment at position 1: lacks a step"),
        ("/vehicles/0", "costs", json!({ "per_task_hour": 100 }), "costs: has per_task_hour"),
        ("/vehicles/0", "breaks", json!(vec![json!({ "service": 60 }); 4]), "has 4 breaks"),
        ("/vehicles/0/breaks/0", "max_load", json!([1]), "break: has max_load"),
        ("/vehicles/0/breaks/0", "time_windows", json!([[at(17) - 60, at(18)]]), "break at position 1 does not fit"),
        ("/jobs/0", "delivery", json!([200_000_000]), "past the limit of 100,000,000"),
        ("/jobs/0", "service_per_type", json!({ "van": 5 }), "job \"10\": has service_per_type"),
    ];
    for (pointer, key, value, message) in cases {
        assert_says(&read_json(&with(pointer, key, value)).unwrap_err(), &[message]);
    }
}

/// One vehicle and these jobs, at a place ten minutes from its base.
fn on_a_matrix(mut vehicle: Value, mut jobs: Vec<Value>) -> Result<(Day, Report), Report> {
    (vehicle["id"], vehicle["start_index"], vehicle["end_index"]) = (json!(1), json!(0), json!(0));
    for (id, job) in jobs.iter_mut().enumerate() {
        (job["id"], job["location_index"]) = (json!(id), json!(1));
    }
    read_json(&json!({ "vehicles": [vehicle], "jobs": jobs, "matrix": [[0, 600], [600, 0]] }))
}

#[test]
fn deliveries_make_room_for_pickups_in_each_unit() {
    let jobs = vec![json!({ "amount": [7, 1] }), json!({ "pickup": [6, 2] })];
    let problem = problem(on_a_matrix(json!({ "capacity": [7, 4_000_000_000_u32] }), jobs).unwrap().0);
    assert_eq!(problem.day.tasks[1].pickup.to_string(), "load1:6;load2:2");
    assert_eq!([[0, 1], [1, 0]].map(|order| problem.review(&plan(&[&order])).violations.len()), [0, 1]);
}

#[test]
fn a_setup_is_taken_once_at_a_place_and_speed_divides_travel() {
    let jobs = vec![json!({ "setup": 120, "service": 60 }); 2];
    let problem = problem(on_a_matrix(json!({ "speed_factor": 0.5, "max_travel_time": 2399 }), jobs).unwrap().0);
    let review = problem.review(&plan(&[&[0, 1]]));
    assert_eq!((review.routes[0].back().0, review.violations.len()), (2400 + 120 + 2 * 60, 1));
}

#[test]
fn breaks_keep_their_order_and_stay_inside_the_shift() {
    let breaks =
        json!([{ "service": 600, "time_windows": [[0, 7200]] }, { "service": 900, "time_windows": [[9000, 10_500]] }]);
    let day = on_a_matrix(json!({ "time_window": [3600, 10_800], "breaks": breaks }), Vec::new()).unwrap().0;
    let windows: Vec<_> = day.technicians[0].breaks.iter().map(|pause| pause.window).collect();
    assert_eq!(windows, [span("1:00-2:10"), span("2:30-3:00")]);
}

#[test]
fn costs_choose_the_goal_and_distances_need_coordinates() {
    let mut input = with("/vehicles/0", "costs", json!({ "fixed": 500, "per_km": 2 }));
    input["vehicles"][0]["max_distance"] = json!(9500);
    let (day, warnings) = read_json(&input).unwrap();
    let all = [rules::COST_FIXED, rules::COST_PER_TRAVEL_HOUR, rules::COST_PER_KM, rules::MAX_DISTANCE];
    assert_eq!(all.map(|it| day.technicians[0].quantities.get(&it)), [500.0, 3600.0, 2.0, 9.5].map(Some));
    assert_eq!(day.settings.goal, Goal::Cost);
    assert_says(&warnings, &["max_distance goes by the street map"]);
    assert_eq!(
        read_json(&with("/vehicles/0", "costs", json!({ "per_hour": 9 }))).unwrap().0.settings.goal,
        Goal::Travel
    );
    assert_says(
        &on_a_matrix(json!({ "max_distance": 9 }), Vec::new()).unwrap_err(),
        &["has max_distance", "no distances"],
    );
}

#[test]
fn a_vehicle_with_no_window_may_leave_before_midnight_and_a_calendar_is_in_utc() {
    let day = on_a_matrix(json!({}), vec![json!({ "time_windows": [[MIDNIGHT + 60, MIDNIGHT + 120]] })]).unwrap().0;
    let calendar = super::exports::text(&day, &plan(&[&[0]]), "ics");
    assert_says(&calendar, &["DTSTART:20270301T000100Z"]);
    assert!(!calendar.contains("Breaks a rule"), "{calendar}");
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

#[test]
fn a_shipment_is_two_tasks_in_one_route() {
    let mut input = input();
    let step = |id, longitude| json!({ "id": id, "location": [longitude, 60.17], "service": 300 });
    input["shipments"] = json!([
        { "amount": [4], "skills": [3], "priority": 2, "pickup": step(10, 24.95), "delivery": step(10, 24.97) },
        { "pickup": step(2, 24.91), "delivery": step(2, 24.92) },
    ]);
    let day = read_json(&input).unwrap().0;
    let [pickup, delivery] = [&day.tasks[2], &day.tasks[3]];
    assert_eq!([&pickup.id, &delivery.id, &delivery.links.carries.to_string()], ["pickup 10", "delivery 10", "4"]);
    assert_eq!((pickup.priority, &pickup.skills, delivery.delivery.is_empty()), (2, &delivery.skills, true));
    assert_eq!(super::weeks::read_back(&day).tasks[5].links, day.tasks[5].links);
    let problem = problem(day);
    let breaks_rules = |stops: &[usize]| !Routes::assess(&problem, &plan(&[stops])).violations.is_empty();
    // With job 10's two units still on board, the van of 5 has no room for 4 more.
    assert_eq!([&[0, 2, 3][..], &[2, 3, 0], &[3, 2], &[4]].map(breaks_rules), [false, true, true, true]);
}
