//! The Routes map in the whole window, used as a person would use it.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use tempfile::TempDir;

use crate::{
    app::{routes::RoutesView, testing},
    routes::{
        Day, Task, TaskId, TechId, Technician,
        testing::{at, day, job, plan, skill, worker},
    },
    travel::{
        Course, Position, Site,
        streets::{grid, writer},
        testing::{TestServer, osrm},
    },
};

type Window = testing::Window<RoutesView>;

/// A drives east along y = 0 for T1 and T2, and B along y = 10 for T3. T2 needs gas, and T4 is unassigned.
fn two_routes() -> Window {
    let task = |id, x, y| Task { place: at(x, y), ..job(id, 30) };
    let gas = Task { skills: vec![skill("gas", 1)], ..task("T2", 20.0, 0.0) };
    let technicians = [
        Technician { skills: vec![skill("gas", 1)], ..worker("A") },
        Technician { base: at(0.0, 10.0), ..worker("B") },
    ];
    let day = day(technicians, [task("T1", 10.0, 0.0), gas, task("T3", 20.0, 10.0), task("T4", 14.0, 5.0)]);
    Window::with(day, plan(&[&[0, 1], &[2]]))
}

fn on_globe([base, place]: [Position; 2], change: impl FnOnce(&mut Day)) -> Window {
    let mut day =
        day([Technician { base: base.into(), ..worker("A") }], [Task { place: place.into(), ..job("T1", 30) }]);
    change(&mut day);
    Window::with(day, plan(&[&[0]]))
}

fn in_the_city(change: impl FnOnce(&mut Day)) -> Window {
    on_globe([writer::at(0.1, 0.1), writer::at(0.6, 0.5)], change)
}

fn city_file(folder: &TempDir) -> PathBuf {
    let path = folder.path().join("city.osm.pbf");
    std::fs::write(&path, grid::city(8, 0.0, 1).bytes()).unwrap();
    path
}

fn marker(window: &Window, task: &str) -> Pos2 {
    window.rect(&format!("On the map: {task}")).center()
}

/// Half way along B's route.
fn on_second_route(window: &Window) -> Pos2 {
    marker(window, "T3").lerp(window.rect("Base of B").center(), 0.5)
}

fn press(window: &mut Window, pos: Pos2, button: PointerButton, pressed: bool, modifiers: Modifiers) {
    window.hover_at(pos);
    window.event_modifiers(Event::PointerButton { pos, button, pressed, modifiers }, modifiers);
}

fn click_at(window: &mut Window, pos: Pos2, button: PointerButton) {
    for pressed in [true, false] {
        press(window, pos, button, pressed, Modifiers::NONE);
    }
    window.run_steps(3);
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

fn drop_file(window: &mut Window, path: &Path) {
    window.input_mut().dropped_files.push(Arc::new(Dropped(path.into())));
    window.run_steps(2);
    window.settle();
}

fn follows_streets(window: &Window) -> bool {
    matches!(window.state().problem.travel.course(Site::new(1), Site::new(0)), Course::Roads(_))
}

#[test]
fn the_example_opens_with_routes_on_the_streets_of_its_town() {
    let mut window = Window::example();
    window.wait_until(|window| {
        let state = window.state();
        let (problem, review) = (&state.problem, state.problem.review(&state.plan));
        let mut legs = review.routes.iter().flat_map(|route| problem.legs(route));
        legs.all(|leg| matches!(problem.travel.course(leg.from, leg.to), Course::Roads(_)))
    });
    assert!(window.state().plan.stops().count() > 60 && window.state().problem.travel.warnings.is_empty());
    assert!(window.shows("On the map: T5, unassigned") && window.shows("made-up town"));
}

#[test]
fn a_stop_dragged_onto_another_route_is_checked_on_the_way_and_moves() {
    let mut window = two_routes();
    let (from, to) = (marker(&window, "T1"), on_second_route(&window));
    window.drag_and_hold(from, to);
    assert!(window.shows("B at 08:") && window.shows("On the map: T1, stop 1 of B"), "{:?}", window.texts());
    window.release(to, Modifiers::NONE);
    assert_eq!(*window.state().plan, plan(&[&[1], &[0, 2]]));
    assert_eq!(window.state().data.tasks[0].pinned_to, Some(TechId::new(1)));
}

#[test]
fn a_drop_that_breaks_a_rule_springs_back_and_if_forced_stays_marked() {
    let mut window = two_routes();
    let (from, to) = (marker(&window, "T2"), on_second_route(&window));
    window.drag(from, to);
    assert!(window.shows("Not moved") && window.shows("gas"));
    assert_eq!(*window.state().plan, plan(&[&[0, 1], &[2]]));
    window.click("Move anyway");
    assert!(window.shows("of B, breaks a rule"), "{:?}", window.texts());
}

#[test]
fn a_stop_dragged_along_its_own_route_changes_its_turn() {
    let task = |id, x, y| Task { place: at(x, y), ..job(id, 30) };
    let square = day([worker("A")], [task("T1", 10.0, 0.0), task("T2", 10.0, 10.0), task("T3", 0.0, 10.0)]);
    let mut window = Window::with(square, plan(&[&[0, 1, 2]]));
    let (from, to) = (marker(&window, "T1"), marker(&window, "T2").lerp(marker(&window, "T3"), 0.5));
    window.drag(from, to);
    assert_eq!(*window.state().plan, plan(&[&[1, 0, 2]]));
}

#[test]
fn only_the_tasks_that_differ_from_the_compared_scenario_are_marked() {
    let mut window = two_routes();
    window.workspace_mut().add_scenario("Other");
    window.run_steps(2);
    let (from, to) = (marker(&window, "T1"), on_second_route(&window));
    window.drag(from, to);
    window.workspace_mut().compare_with(Some(0));
    window.run_steps(3);
    let marked: Vec<_> =
        window.texts().into_iter().filter(|text| text.starts_with("On the map") && text.ends_with("differs")).collect();
    assert_eq!(marked, ["On the map: T1, stop 1 of B, differs"]);
}

#[test]
fn a_box_selects_the_tasks_inside_it() {
    let mut window = two_routes();
    let (from, to) = (marker(&window, "T1") - vec2(16.0, 16.0), marker(&window, "T2") + vec2(16.0, 16.0));
    press(&mut window, from, PointerButton::Primary, true, Modifiers::SHIFT);
    window.event_modifiers(Event::PointerMoved(to), Modifiers::SHIFT);
    window.release(to, Modifiers::SHIFT);
    let is_selected = |task| {
        use egui_kittest::kittest::NodeT;
        window.find(&format!("On the map: {task}")).accesskit_node().toggled() == Some(egui::accesskit::Toggled::True)
    };
    assert_eq!(["T1", "T2", "T3", "T4"].map(is_selected), [true, true, false, false]);
}

#[test]
fn a_click_places_a_task_or_a_base_as_one_undo_step() {
    let mut window = two_routes();
    let task_point = marker(&window, "T2").lerp(marker(&window, "T3"), 0.5);
    let is_there = |position: Option<Position>| position.unwrap().km_to(Position::Plane { x: 20.0, y: 5.0 }) < 0.2;
    window.click("On the map: T1");
    window.click("Place on the map");
    window.click("Put T1 where I click");
    click_at(&mut window, task_point, PointerButton::Primary);
    assert!(is_there(window.state().data.tasks[0].place.position));
    window.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.state().data.tasks[0].place, at(10.0, 0.0));

    window.click("Base of B");
    click_at(&mut window, task_point, PointerButton::Secondary);
    window.click("Put the base of B here");
    assert!(is_there(window.state().data.technicians[1].base.position));

    window.click("Place on the map");
    window.click("Add a task where I click");
    click_at(&mut window, task_point, PointerButton::Primary);
    assert!(is_there(window.state().data.tasks[TaskId::new(4)].place.position));
    assert!(marker(&window, "T5").distance(window.rect("Base of B").center()) > 8.0, "markers at one place fan out");
}

#[test]
fn one_technician_can_be_shown_alone() {
    let mut window = two_routes();
    window.click("Show one technician alone");
    window.click("Only B");
    assert!(window.shows("On the map: T3") && !window.shows("On the map: T1") && !window.shows("Base of A"));
    window.click("Only B");
    assert!(window.shows("On the map: T1"));
}

#[test]
fn the_slider_shows_where_everyone_is() {
    let mut window = two_routes();
    window.click("Show where everyone is");
    assert!(window.shows("A at 11:00: not out"), "{:?}", window.texts());
    let slider = window.rect("Time on the map");
    click_at(&mut window, slider.left_center() + vec2(1.0, 0.0), PointerButton::Primary);
    assert!(window.shows("B at 08:00: driving to T3"), "{:?}", window.texts());
    let start = window.rect("B at").center();
    window.click("Play the day");
    window.wait_until(|window| window.shows("working on T3"));
    assert!(window.rect("B at").center().x > start.x + 100.0);
}

#[test]
fn a_dropped_street_file_is_used_and_a_broken_one_changes_nothing() {
    let (folder, mut window) = (TempDir::new().unwrap(), in_the_city(|_| {}));
    let (whole, broken) = (city_file(&folder), folder.path().join("half.osm.pbf"));
    std::fs::write(&broken, &std::fs::read(&whole).unwrap()[..900]).unwrap();
    drop_file(&mut window, &broken);
    assert!(window.shows("half.osm.pbf is cut short") && window.state().data.settings.travel.streets.is_none());
    drop_file(&mut window, &whole);
    window.wait_until(follows_streets);
    assert!(window.shows("© OpenStreetMap contributors"));

    let mut flat = two_routes();
    drop_file(&mut flat, &whole);
    assert!(flat.shows("streets need latitude and longitude") && flat.state().data.settings.travel.streets.is_none());
}

#[test]
fn a_day_whose_street_file_has_gone_opens_whole_and_finds_it_again() {
    let folder = TempDir::new().unwrap();
    let mut window =
        in_the_city(|day| day.settings.travel.streets = Some(folder.path().join("gone.osm.pbf").display().to_string()));
    assert!(window.shows("gone.osm.pbf is missing") && window.shows("On the map: T1, stop 1 of A"));
    window.click("Find the map");
    window.wait_until(|window| window.shows("Path"));
    window.choose(&city_file(&folder));
    window.wait_until(follows_streets);
    window.run_steps(2);
    assert!(!window.shows("Find the map"));
}

#[test]
fn a_routing_server_hears_nothing_until_it_is_allowed() {
    let server = TestServer::start(|path| osrm(path, 10_000));
    let places = [10.0, 10.01].map(|longitude| Position::Globe { latitude: 1.0, longitude });
    let open = || on_globe(places, |day| day.settings.travel.osrm = Some(server.url.clone()));
    let mut window = open();
    window.click("Not now");
    window.click("Optimise");
    window.settle();
    assert!(server.requests().is_empty() && !window.shows("Always allow"));

    let mut window = open();
    window.click("Allow");
    window.wait_until(follows_streets);
    assert_eq!(window.state().problem.leg(Site::new(1), Site::new(0)).0, 100);
}
