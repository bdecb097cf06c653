//! From a day of addresses to a day of places, in the window.

use std::path::PathBuf;

use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

use crate::{
    app::{Setup, routes::RoutesView, testing},
    files::Project,
    routes::{Day, Task, Technician, testing::*},
    travel::{
        AddressBook, Folders, Located, Place, Position,
        streets::writer::{Extract, at},
        testing::{TestServer, geofabrik, nominatim},
    },
};

type Window = testing::Window<RoutesView>;

/// A road from west to east, which is Mill Lane in Westby, then Long Road, then Mill Lane in Eastwick.
fn map() -> Vec<u8> {
    let mut extract = Extract::default();
    let nodes = [0.0, 1.0, 3.0, 4.0].map(|east| extract.node(at(east, 0.0), ""));
    for (ends, name) in nodes.windows(2).zip(["Mill Lane", "Long Road", "Mill Lane"]) {
        extract.way(ends, &format!("highway=residential,name={name}"));
    }
    for (east, street, town) in
        [(0.5, "Mill Lane", "Westby"), (1.5, "Long Road", "Westby"), (3.5, "Mill Lane", "Eastwick")]
    {
        extract.node(at(east, 0.01), &format!("addr:street={street},addr:housenumber=2,addr:city={town}"));
    }
    extract.bytes()
}

/// A user's folders, with the map in one of them.
struct Home(TempDir);

impl Home {
    fn new() -> Self {
        let home = Self(TempDir::new().unwrap());
        std::fs::write(home.map(), map()).unwrap();
        home
    }

    fn map(&self) -> PathBuf {
        self.0.path().join("shire.osm.pbf")
    }

    fn book(&self) -> Vec<String> {
        let entries = AddressBook::in_folders(&Folders::under(self.0.path())).read().unwrap();
        entries.into_values().map(|entry| entry.address).collect()
    }

    fn open(&self, day: Day, server: Option<&TestServer>) -> Window {
        let map_index = server.map(|server| format!("{}/index-v1.json", server.url));
        Window::start(
            Setup { folders: Folders::under(self.0.path()), map_index, ..testing::setup() },
            Some(Project::new(day)),
        )
    }

    fn open_on_map(&self, addresses: &[&str]) -> Window {
        let mut day = day_of(addresses);
        day.settings.travel.streets = Some(self.map().display().to_string());
        self.open(day, None)
    }
}

fn day_of(addresses: &[&str]) -> Day {
    let task = |(address, number): (&&str, u8)| Task {
        address: (*address).into(),
        place: Place::default(),
        ..job(&format!("T{number}"), 30)
    };
    let technician = Technician { address: "2 Long Road".into(), base: Place::default(), ..worker("Ana") };
    Day { technicians: vec![technician], tasks: addresses.iter().zip(1..).map(task).collect(), ..Day::default() }
}

fn located(window: &Window) -> Vec<Option<Located>> {
    window.state().data.tasks.iter().map(|task| task.place.located).collect()
}

#[test]
fn doubts_are_listed_and_settled_by_a_candidate_a_click_or_a_word() {
    let home = Home::new();
    let mut window =
        home.open_on_map(&["2 Mill Lane, Westby", "2 Mill Lane", "The old barn", "90 Long Road", "2 mill lane"]);
    assert_eq!(located(&window), [Some(Located::Exact), None, None, Some(Located::Street), None]);
    assert!(!window.workspace().is_dirty());
    window.click("Optimise");
    window.settle();
    assert!(window.shows("Served 2 of 5") && window.shows("No place: its address fits 2 places"));

    window.click("4 places to check");
    window.click("Place it at Mill Lane 2, Eastwick");
    window.settle();
    assert!(
        window.state().data.tasks[4].place.position.unwrap().km_to(at(3.5, 0.01)) < 0.001,
        "the same address follows"
    );
    window.click("Click on the map");
    let spot = window.rect("Map").center() + egui::vec2(30.0, 10.0);
    window.drag_at(spot);
    window.release(spot, Modifiers::NONE);
    window.settle();
    window.click("It is right");
    window.settle();
    assert_eq!(located(&window)[1..], [Some(Located::ByHand); 4]);
    assert!(window.shows("Unassigned (3)") && !window.shows("to check"));
    assert_eq!(home.book().len(), 3);

    window.press_with(Modifiers::COMMAND, Key::Z);
    window.press_with(Modifiers::COMMAND, Key::Z);
    window.settle();
    assert_eq!((located(&window)[2], home.book().len()), (None, 1), "what is undone is forgotten");
}

#[test]
fn a_place_by_hand_serves_later_days_until_the_address_book_is_cleared() {
    let home = Home::new();
    let mut window = home.open_on_map(&["2 Lang Roads"]);
    window.click("1 place to check");
    window.click("Place it at Long Road 2");
    assert_eq!(home.book(), ["2 Lang Roads"]);

    let mut window = home.open_on_map(&["2 LANG ROADS"]);
    assert_eq!(located(&window), [Some(Located::ByHand)]);
    for label in ["Edit", "Address book…", "Forget all…"] {
        window.click(label);
    }
    assert!(window.shows("2 Lang Roads") && home.book().len() == 1);
    window.click("Yes, forget them all");
    assert_eq!(located(&home.open_on_map(&["2 Lang Roads"])), [None]);
}

#[test]
fn a_typed_address_is_looked_up_unless_the_coordinates_are_the_users_own() {
    let home = Home::new();
    let mut window = home.open_on_map(&["2 Long Road"]);
    let km_from = |window: &Window, east| window.state().data.tasks[0].place.position.unwrap().km_to(at(east, 0.01));
    window.click("T1");
    window.click("Details");
    window.fill("Address", "Mill Ln 2, Eastwick");
    window.settle();
    assert!(km_from(&window, 3.5) < 0.001);

    let mut day = Day::clone(&window.state().data);
    day.tasks[0].place.located = None;
    let mut window = home.open(day, None);
    window.click("T1");
    window.click("Details");
    window.fill("Address", "Mill Ln 2, Westby");
    assert!(km_from(&window, 3.5) < 0.001);
    window.click("Place it by the address");
    window.settle();
    assert!(km_from(&window, 0.5) < 0.001);
}

#[test]
fn a_map_is_offered_found_and_downloaded_only_when_asked_for() {
    let (home, server) = (Home::new(), TestServer::start_on_heads(|head| geofabrik(head, &map())));
    let mut window = home.open(day_of(&["2 Mill Lane, Westby"]), Some(&server));
    assert!(window.shows("need a street map") && server.requests().is_empty());
    window.click("Get a map…");
    window.wait_until(|window| window.shows("Find your country or state"));
    window.fill("Find your country or state", "west");
    window.click("Westshire");
    window.wait_until(|window| window.shows("Download 0.0 MB"));
    assert!(!server.requests().iter().any(|head| head.starts_with("GET /dated ")));
    window.click("Download 0.0 MB");
    window.wait_until(|window| located(window) == [Some(Located::Exact)]);
    window.settle();
    assert!(window.state().problem.travel.basemap.is_some());
    let apart = window.rect("Base of Ana").center().x
        - window
            .query_all_by_label_contains("T1")
            .map(|node| node.rect())
            .find(|rect| window.rect("Map").contains_rect(*rect))
            .unwrap()
            .center()
            .x;
    assert!(apart > 50.0, "the map has closed in on the places: {apart}");

    window.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(located(&window), [None], "the places go with the map");
    window.click("Use exampleland-westshire");
    window.settle();
    assert_eq!(located(&window), [Some(Located::Exact)]);
}

#[test]
fn a_day_with_coordinates_is_proposed_the_smallest_region_that_holds_them() {
    let (home, server) = (Home::new(), TestServer::start_on_heads(|head| geofabrik(head, &map())));
    let mut day = day_of(&[""]);
    (day.technicians[0].base, day.tasks[0].place) = (at(0.0, 0.0).into(), at(200.0, 0.0).into());
    let mut window = home.open(day, Some(&server));
    window.click("Get a map…");
    window.wait_until(|window| window.shows("Exampleland · 0.0 MB"));
    assert!(window.shows("holds all of this day's places"));
}

#[test]
fn an_address_server_is_asked_once_it_is_allowed() {
    let (home, server) = (Home::new(), TestServer::start(nominatim));
    let mut day = day_of(&["7 Far Way"]);
    (day.technicians[0].base, day.settings.travel.nominatim) = (at(0.0, 0.0).into(), Some(server.url.clone()));
    let mut window = home.open(day, None);
    assert!(window.shows("That sends it each address") && server.requests().is_empty());
    window.click("Allow");
    window.settle();
    assert_eq!((located(&window), server.requests().len()), (vec![Some(Located::Exact)], 1));
}

#[test]
fn a_new_day_is_on_the_globe_and_another_kind_of_coordinates_keeps_their_order() {
    let home = Home::new();
    let mut window = home.open(Day::default(), None);
    window.click("Add a technician");
    window.fill("Base", "60.17, 24.94");
    window.click("Clear the selection");
    let on_globe = Position::Globe { latitude: 60.17, longitude: 24.94 };
    for (kind, position) in [("x, y in km", Position::Plane { x: 60.17, y: 24.94 }), ("Latitude, longitude", on_globe)]
    {
        let before = window.state().data.technicians[0].base.position;
        window.find("Places are").scroll_to_me();
        window.run_steps(10);
        window.click("Places are");
        window.click(kind);
        assert_eq!(window.state().data.technicians[0].base.position, Some(position));
        assert_eq!(before == Some(on_globe), position != on_globe);
    }
}
