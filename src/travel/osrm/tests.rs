//! The client against servers that these tests start on loopback.

use std::time::Duration;

use super::client::{self, Refusal};
use crate::travel::{
    Course, Effort, Position, Site, Sources, Travel, TravelSettings, UNREACHABLE,
    http::Client,
    monitor::{Halt, ProgressMonitor},
    testing::{Answer, TestServer, ask, osrm},
};

fn places(count: usize) -> Vec<Position> {
    (0..count).map(|at| Position::Globe { latitude: 1.0, longitude: 10.0 + at as f64 / 1000.0 }).collect()
}

fn allowed(server: &TestServer) -> (Sources, TravelSettings) {
    let sources = Sources::strict();
    sources.allow_server(&server.url);
    (sources, TravelSettings { osrm: Some(server.url.clone()), ..TravelSettings::default() })
}

fn seconds(travel: &Travel, from: usize, to: usize) -> i32 {
    travel.times.between(Site::new(from), Site::new(to)).0
}

fn get(server: &TestServer, timeout: Duration, monitor: ProgressMonitor<'_>) -> Result<serde_json::Value, Halt> {
    let client = Client::new("routing server", &server.url).with_patience(timeout, Duration::from_millis(1));
    client::get(&client, "any", monitor).map_err(Refusal::into_halt)
}

fn failure(answer: impl FnMut(&str) -> Answer + Send + 'static) -> (String, usize) {
    let server = TestServer::start(answer);
    let Err(Halt::Failed(words)) = get(&server, Duration::from_secs(30), ProgressMonitor::NONE) else {
        panic!("no failure")
    };
    (words, server.requests().len())
}

#[test]
fn no_server_is_contacted_until_the_user_agrees_nor_during_a_frame() {
    let server = TestServer::start(|path| osrm(path, 10_000));
    let (sources, settings) = allowed(&server);
    let unasked = ask(&Sources::default(), &settings, &places(2), Effort::PATIENT).unwrap();
    assert_eq!(unasked.unapproved_server, Some(server.url.clone()));
    assert!(unasked.times.are_lines() && unasked.warnings[0].contains("until you allow it"));
    assert!(ask(&sources, &settings, &places(2), Effort::AtOnce).unwrap().provisional);
    assert!(server.requests().is_empty());
}

#[test]
fn a_large_table_comes_in_pages_and_a_new_place_costs_only_its_own_legs() {
    let server = TestServer::start(|path| osrm(path, 10_000));
    let (sources, settings) = allowed(&server);
    let travel = ask(&sources, &settings, &places(130), Effort::PATIENT).unwrap();
    assert_eq!([seconds(&travel, 3, 129), seconds(&travel, 129, 3)], [1260, 2520]);
    assert!((travel.km(Site::new(3), Site::new(129)).unwrap() - 12.6).abs() < 1e-3);
    assert_eq!(server.requests().len(), 4);
    assert!(server.requests()[0].contains("/table/v1/driving/10.000000,1.000000;"), "longitude comes first");
    assert!(server.requests()[0].contains("Fieldboard/"));

    let travel = ask(&sources, &settings, &places(131), Effort::PATIENT).unwrap();
    assert_eq!([seconds(&travel, 0, 130), seconds(&travel, 130, 0), seconds(&travel, 3, 129)], [1300, 2600, 1260]);
    let is_thin = |request: &String| request.contains("sources=0&") || request.matches(';').count() <= 100 + 99;
    assert!(server.requests()[4..].iter().all(is_thin));
}

#[test]
fn pages_shrink_for_a_server_with_a_lower_limit() {
    let server = TestServer::start(|path| osrm(path, 150));
    let (sources, settings) = allowed(&server);
    assert_eq!(seconds(&ask(&sources, &settings, &places(20), Effort::PATIENT).unwrap(), 0, 19), 190);
}

#[test]
fn null_is_unreachable_and_a_far_snap_is_a_straight_line() {
    let server = TestServer::start(|path| osrm(path, 10_000));
    let (sources, settings) = allowed(&server);
    let all =
        [(1.0, 10.0), (1.0, 20.0), (2.0, 10.0)].map(|(latitude, longitude)| Position::Globe { latitude, longitude });
    let travel = ask(&sources, &settings, &all, Effort::PATIENT).unwrap();
    assert_eq!(seconds(&travel, 0, 1), UNREACHABLE.0);
    assert_eq!(seconds(&travel, 0, 2), 14_868, "111.2 km, times 1.3, at 35 km/h");
    assert!(travel.warnings[0].starts_with("P2 (3.0 km) is far from any road"));
}

#[test]
fn a_route_line_is_fetched_once() {
    let server = TestServer::start(|path| osrm(path, 10_000));
    let (sources, settings) = allowed(&server);
    let (travel, from, to) =
        (ask(&sources, &settings, &places(2), Effort::PATIENT).unwrap(), Site::new(0), Site::new(1));
    assert_eq!(travel.course(from, to), Course::Unknown);
    assert_eq!(travel.find_course(from, to), travel.find_course(from, to));
    assert!(travel.path(from, to)[2].km_to(Position::Globe { latitude: 1.001, longitude: 10.001 }) < 1e-6);
    assert_eq!(server.requests().len(), 2);
}

#[test]
fn a_busy_server_is_tried_again_but_not_for_ever() {
    let mut statuses = [429, 503, 200].into_iter();
    let server = TestServer::start(move |_| Answer::new(statuses.next().unwrap(), r#"{"code":"Ok"}"#));
    assert!(get(&server, Duration::from_secs(30), ProgressMonitor::NONE).is_ok());
    let (words, tries) = failure(|_| Answer::new(500, ""));
    assert!(words.contains("HTTP 500") && tries == 4, "{words}");
    assert_eq!(failure(|_| Answer { headers: "Retry-After: 3600\r\n".into(), ..Answer::new(429, "") }).1, 1);
}

#[test]
fn refusals_and_foreign_answers_are_put_into_words() {
    let (words, tries) = failure(|_| Answer::new(400, r#"{"code":"InvalidQuery","message":"Bad list."}"#));
    assert!(words.ends_with("refused the request with InvalidQuery: Bad list") && tries == 1, "{words}");
    assert!(failure(|_| Answer::new(200, "<html>")).0.contains("did not answer as OSRM does"));
    assert_eq!(failure(|_| Answer { headers: "Location: /moved\r\n".into(), ..Answer::new(302, "") }).1, 1);

    let server = TestServer::start(|_| Answer::new(200, r#"{"code":"Ok","durations":[[0]]}"#));
    let (sources, settings) = allowed(&server);
    assert!(ask(&sources, &settings, &places(2), Effort::PATIENT).unwrap_err().contains("wrong size"));
}

#[test]
fn a_silent_server_times_out_and_can_be_cancelled() {
    let (_keep_silent, silence) = crossbeam_channel::bounded::<()>(0);
    let server = TestServer::start(move |_| Answer::new(200, format!("{:?}", silence.recv())));
    let timed_out = get(&server, Duration::from_millis(200), ProgressMonitor::NONE);
    assert!(matches!(timed_out, Err(Halt::Failed(words)) if words.contains("in time")));
    let polls = std::sync::atomic::AtomicUsize::new(0);
    let tell = |_| polls.fetch_add(1, std::sync::atomic::Ordering::Relaxed) < 3;
    assert_eq!(get(&server, Duration::from_secs(30), ProgressMonitor::new(&tell)), Err(Halt::Cancelled));
}
