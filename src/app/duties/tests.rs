use egui::{Key, Modifiers, Pos2};

use super::DutiesView;
use crate::{
    app::testing,
    duties::{Plan, Timetable, testing::*},
};

type Window = testing::Window<DutiesView>;

const TRIPS: [(i32, i32); 6] = [(360, 560), (570, 660), (670, 840), (360, 550), (610, 760), (900, 960)];

fn first_plan() -> Plan {
    plan(&[&[0, 1, 2], &[3, 4], &[5]])
}

fn window() -> Window {
    let mut timetable = timetable(&TRIPS);
    for (trip, vehicle) in timetable.trips.iter_mut().zip(["A", "A", "A", "B", "B", "B"]) {
        trip.vehicle = format!("Bus {vehicle}");
    }
    Window::with(timetable, first_plan())
}

fn at(window: &Window, label: &str) -> Pos2 {
    window.rect(label).center()
}

/// The trips of each duty.
fn duties(window: &Window) -> Vec<Vec<usize>> {
    window.state().plan.duties.iter().map(|duty| duty.trips.iter().map(|trip| trip.index()).collect()).collect()
}

#[test]
fn the_example_opens_planned() {
    let window = Window::example();
    assert!(window.state().keeps_rules() && window.shows("V1, D1, 04:50"));
    assert!(window.shows("crews on duty and 12 trips running"), "{:?}", window.texts());
}

#[test]
fn a_drag_tells_its_change_in_cost_and_is_one_step_to_undo() {
    let mut window = window();
    let (from, to) = (at(&window, "V6, D3"), at(&window, "V5, D2"));
    window.drag_and_hold(from, to);
    assert!(window.shows("V6 to D2\nCost −240 min · one crew fewer"), "{:?}", window.texts());
    window.release(to, Modifiers::NONE);
    assert_eq!(duties(&window), [vec![0, 1, 2], vec![3, 4, 5]]);
    window.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(*window.state().plan, first_plan());
}

#[test]
fn a_drop_that_breaks_a_rule_is_refused_until_it_is_forced() {
    let mut window = window();
    let (from, to) = (at(&window, "V2, D1"), at(&window, "V4, D2"));
    window.drag(from, to);
    assert!(window.shows("Not moved: V5 would overlap V2 by 50 min in D2") && *window.state().plan == first_plan());
    window.click("Move anyway");
    assert!(window.shows("V5, D2, 10:10–12:40, breaks a rule") && !window.state().keeps_rules());
}

#[test]
fn trips_in_the_way_are_swapped_where_that_keeps_the_rules() {
    let mut window = window();
    let (from, to) = (at(&window, "V1, D1"), at(&window, "V4, D2"));
    window.drag(from, to);
    assert_eq!(duties(&window), [vec![3, 1, 2], vec![0, 4], vec![5]]);
}

#[test]
fn with_shift_the_rest_of_the_duty_goes_to_a_new_one() {
    let mut window = window();
    let (from, to) = (at(&window, "V2, D1"), at(&window, "New duty"));
    window.drag_and_hold(from, to);
    window.release(to, Modifiers::SHIFT);
    assert_eq!(duties(&window), [vec![0], vec![3, 4], vec![5], vec![1, 2]]);
}

#[test]
fn among_vehicles_a_trip_joins_the_duty_of_the_trip_that_it_is_dropped_on() {
    let mut window = window();
    window.click("By vehicle");
    assert!(window.shows("Bus B") && !window.shows("New duty"));
    let (from, to) = (at(&window, "V6, D3"), at(&window, "V3, D1"));
    window.drag(from, to);
    assert_eq!(duties(&window), [vec![0, 1, 2, 5], vec![3, 4]]);
}

#[test]
fn keys_unassign_a_trip_and_move_it() {
    let mut window = window();
    window.click("V6, D3");
    window.press(Key::Delete);
    assert!(window.shows("In no duty (1)") && duties(&window).len() == 2);
    window.press(Key::M);
    window.click("Move V6 to a new duty");
    assert_eq!(*window.state().plan, first_plan());
}

#[test]
fn optimising_keeps_a_locked_duty_and_improves_the_rest() {
    let mut window = window();
    window.click("V1, D1");
    window.press(Key::P);
    window.press(Key::Delete);
    assert!(window.shows("D1 is locked; unlock it first"));
    window.click("Optimise");
    window.settle();
    let state = window.state();
    assert!(state.keeps_rules() && state.plan.duties.len() == 2 && state.plan.duties.contains(&first_plan().duties[0]));
}

#[test]
fn a_timetable_is_built_from_nothing_and_its_rules_are_edited() {
    let mut window = Window::with(Timetable::default(), Plan::default());
    assert!(window.shows("No trips yet"));
    window.fill("Normal length", "7h");
    window.press(Key::N);
    window.fill("Start", "23:30");
    window.click("Duplicate trip");
    window.fill("Id", "V1");
    assert!(window.shows("an id that no other trip has"));
    let data = window.state().data;
    assert_eq!((data.settings.normal, data.trips[1].span.to_string()), (minutes(420), "23:30–24:30".into()));
    window.click("Delete trip");
    assert_eq!(window.state().data.trips.len(), 1);
}

#[test]
fn the_chart_of_crews_offers_a_plan_for_each_number() {
    let mut window = window();
    window.click("Cost by crews");
    window.wait_until(|window| window.shows("Fewer than 2 cannot work"));
    window.click("With 4 crews");
    assert!(window.state().keeps_rules() && duties(&window).len() == 4);
}

#[test]
fn changes_are_found_by_trips_whatever_the_duties_are_called() {
    let other = window().state();
    let review = other.problem.review(&plan(&[&[3, 4, 5], &[0, 1, 2]]));
    let changes = super::changes::Changes::new(&other.data, &review, &other);
    assert!(other.data.trip_ids().all(|trip| changes.has(trip) == (trip.index() == 5)));
}

#[test]
fn a_gtfs_feed_opens_once_its_day_is_picked() {
    let (mut window, folder) = (window(), tempfile::tempdir().unwrap());
    let files = [
        ("calendar_dates.txt", "service_id,date,exception_type\na,20210301,1\nb,20210302,1\n"),
        ("trips.txt", "service_id,trip_id\na,monday\nb,tuesday\n"),
        (
            "stop_times.txt",
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence\ntuesday,8:00,,A,1\ntuesday,9:00,,B,2\n",
        ),
    ];
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    window.press_with(Modifiers::COMMAND, Key::O);
    window.choose(folder.path());
    window.settle();
    for label in ["Day to plan", "Tue 2 Mar 2021 (1 journey)", "Import"] {
        window.click(label);
        window.settle();
    }
    assert!(window.shows("tuesday, in no duty, 08:00–09:00"), "{:?}", window.texts());
}

#[test]
fn emptying_a_rule_turns_it_off() {
    let mut window = window();
    window.fill("Crews", "3");
    assert_eq!(window.state().data.settings.crews, Some(3));
    window.fill("Crews", " ");
    assert_eq!(window.state().data.settings.crews, None);
}

#[test]
fn a_week_is_rostered_and_a_dragged_duty_is_held_to_the_drivers_rest() {
    let (mut timetable, mut first) = (timetable(&[(300, 780), (840, 1380)]), plan(&[&[0], &[1]]));
    timetable.make_week(&mut first, jiff::civil::date(2027, 3, 1));
    timetable.drivers = ["Ana", "Ben", "Cleo"].map(crate::duties::Driver::named).into();
    for (duty, driver) in [(1, "Ana"), (2, "Ben"), (3, "Ana")] {
        first.duties[duty].driver = driver.into();
    }
    let mut window = Window::with(timetable, first);
    window.click("Tue 2");
    assert!(window.shows("Tue V1, Tue D1") && !window.shows("Mon V1, Mon D1"));
    window.click("Roster");
    let (from, to) = (at(&window, "Tue D1, Ben"), at(&window, "Tue D2, Ana"));
    window.drag(from, to);
    assert!(window.shows("Not moved: Ana would be 5 h short of 11 h of rest before Tue D1"), "{:?}", window.texts());
    window.drag(to, from);
    assert!(window.shows("Not moved") && window.state().plan.duties[3].driver == "Ana");
    let to = at(&window, "Mon D2, Ana");
    let from = at(&window, "Mon D1, no driver");
    window.drag(from, to);
    assert_eq!([0, 1].map(|duty| window.state().plan.duties[duty].driver.clone()), ["Ana", ""]);
    window.click("Fill the roster");
    assert!(window.state().keeps_rules());
}
