//! What slows a car, and what keeps it out.

use super::{Extract, Map, Member, ROAD, at, square};
use crate::travel::{Effort, Position, Site};

/// Four arms of 500 m around node 1, which has these tags.
fn crossroads(tags: &str) -> Extract {
    let mut extract = Extract::default();
    let centre = extract.node(at(0.0, 0.0), tags);
    for (east, north) in [(0.0, -0.5), (0.5, 0.0), (0.0, 0.5), (-0.5, 0.0)] {
        let end = extract.node(at(east, north), "");
        extract.way(&[centre, end], ROAD);
    }
    extract
}

/// From the south to the north, the east and the west, 800 m each.
fn across(extract: &Extract) -> [i32; 3] {
    let map = Map::new(&extract.bytes());
    [at(0.0, 0.4), at(0.4, 0.0), at(-0.4, 0.0)].map(|to| map.both_ways(at(0.0, -0.4), to)[0])
}

#[test]
fn a_turn_takes_time_and_most_across_oncoming_traffic() {
    assert_eq!(across(&crossroads("")), [80, 82, 87]);
    assert_eq!(across(&crossroads("highway=traffic_signals")), [82, 84, 89]);
}

#[test]
fn roundabouts_that_go_clockwise_show_that_cars_keep_left() {
    let mut extract = crossroads("");
    let ring = [(-0.05, 0.55), (0.0, 0.6), (0.05, 0.55)].map(|(east, north)| extract.node(at(east, north), ""));
    extract.way(&[4, ring[0], ring[1], ring[2], 4], "highway=primary,junction=roundabout");
    assert_eq!(across(&extract), [80, 87, 82]);
}

#[test]
fn a_forbidden_turn_is_not_dodged_by_turning_round_at_a_pedestrian_light() {
    let mut extract = Extract::default();
    let nodes =
        [(0.0, 0.0), (0.0, -0.5), (-0.5, 0.0), (0.0, 0.5)].map(|(east, north)| extract.node(at(east, north), ""));
    let lights = [0.01, 0.02].map(|north| extract.node(at(0.0, north), "highway=traffic_signals"));
    let [from, to] = [1, 2].map(|arm| extract.way(&[nodes[0], nodes[arm]], ROAD));
    extract.way(&[nodes[0], lights[0], lights[1], nodes[3]], ROAD);
    extract.relation(
        &[Member::Way("from", from), Member::Node("via", 1), Member::Way("to", to)],
        "type=restriction,restriction=no_left_turn",
    );
    assert_eq!(Map::new(&extract.bytes()).both_ways(at(0.0, -0.4), at(-0.4, 0.0))[0], 80 + 100 + 4 * 2 + 27 + 2);
}

/// The square, with a node of these tags half-way along its south side.
fn square_with(node: &str) -> Map {
    let mut extract = square("access=no");
    let middle = extract.node(at(0.5, 0.0), node);
    extract.way(&[1, middle, 2], ROAD);
    Map::new(&extract.bytes())
}

#[test]
fn what_stands_in_a_road_delays_only_those_who_pass_it() {
    let past = |node: &str| square_with(node).both_ways(at(0.4, 0.0), at(0.6, 0.0));
    assert_eq!(past("highway=traffic_signals,direction=forward"), [22, 20]);
    assert_eq!(past("barrier=gate"), [80, 80]);
    assert_eq!(past("barrier=gate,access=private"), [380, 380], "it is driven round");
    assert_eq!(past("barrier=yes"), [380, 380]);
    assert_eq!(square_with("barrier=gate").both_ways(at(0.1, 0.0), at(0.4, 0.0)), [30, 30]);
}

#[test]
fn a_road_for_access_is_driven_at_its_speed_and_is_no_short_cut() {
    let map = Map::new(&square("motor_vehicle=destination").bytes());
    assert_eq!(map.both_ways(at(0.0, 0.1), at(0.7, 0.0)), [80, 80]);
    assert_eq!(map.both_ways(at(0.0, 0.1), at(1.0, 0.1)), [280, 280]);
}

#[test]
fn a_rough_road_is_slow_and_an_impassable_one_is_driven_round() {
    let along = |tags: &str| Map::new(&square(tags).bytes()).both_ways(at(0.0, 0.0), at(1.0, 0.0))[0];
    assert_eq!(["surface=sand", "surface=mud", "smoothness=impassable"].map(along), [180, 300, 300]);
}

/// The square, and a road of 600 m on a shore that lies 400 m south of it.
fn two_shores(ferry: Option<&str>) -> (Map, [Position; 2]) {
    let mut extract = square("");
    let shore = [0.4, 1.0].map(|east| extract.node(at(east, -0.4), ""));
    extract.way(&shore, ROAD);
    ferry.inspect(|tags| _ = extract.way(&[2, shore[1]], tags));
    (Map::new(&extract.bytes()), [at(0.5, 0.0), at(0.5, -0.4)])
}

#[test]
fn a_ferry_takes_its_stated_time_or_goes_at_walking_pace() {
    for (tags, crossing) in [("route=ferry,duration=00:10", 600), ("route=ferry", 288)] {
        let (map, [here, there]) = two_shores(Some(tags));
        assert_eq!(map.both_ways(here, there)[0], 50 + 2 + crossing + 50, "{tags}");
    }
}

#[test]
fn a_place_on_a_road_that_is_cut_off_gets_a_warning() {
    for ferry in [None, Some("route=ferry,motor_vehicle=no")] {
        let (map, places) = two_shores(ferry);
        let travel = map.ask(&places, Effort::PATIENT).unwrap();
        assert!(
            travel.warnings[0].starts_with("P1 (0.4 km) is on a road that no car can get to"),
            "{:?}",
            travel.warnings
        );
        assert_eq!(travel.times.between(Site::new(0), Site::new(1)).0, 96);
    }
}
