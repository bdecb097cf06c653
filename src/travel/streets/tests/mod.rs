//! Small maps, written as real files and driven on through [`Sources`].

mod driving;
mod keeping;

use std::sync::atomic::{AtomicUsize, Ordering};

use proptest::prelude::*;
use tempfile::NamedTempFile;

use super::{
    Streets,
    cost::{Cost, NEVER, Side, TurnDelays},
    grid,
    ids::State,
    snap::SnappedPoint,
    writer::{Extract, Member, at},
};
use crate::travel::{
    Course, Effort, Position, Site, Sources, Travel, TravelSettings, monitor::ProgressMonitor, testing::ask,
};

/// Under a limit of 45, traffic moves at 36 km/h, which is 100 s a kilometre.
const ROAD: &str = "highway=primary,maxspeed=45";

struct Map {
    file: NamedTempFile,
    settings: TravelSettings,
    sources: Sources,
}

impl Map {
    fn new(bytes: &[u8]) -> Self {
        let file = NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        let settings = TravelSettings { streets: Some(file.path().display().to_string()), ..TravelSettings::default() };
        Self { file, settings, sources: Sources::strict() }
    }

    fn ask(&self, places: &[Position], effort: Effort<'_>) -> Result<Travel, String> {
        ask(&self.sources, &self.settings, places, effort)
    }

    /// The seconds there and back.
    fn both_ways(&self, from: Position, to: Position) -> [i32; 2] {
        let travel = self.ask(&[from, to], Effort::PATIENT).unwrap();
        [(0, 1), (1, 0)].map(|(from, to)| travel.times.between(Site::new(from), Site::new(to)).0)
    }
}

/// A square of 1 km, anticlockwise from the origin: nodes 1 to 4, and ways 1 (south) to 4 (west).
fn square(south: &str) -> Extract {
    let mut extract = Extract::default();
    for (east, north) in [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)] {
        extract.node(at(east, north), "");
    }
    extract.way(&[1, 2], &format!("{south},{ROAD}"));
    for ends in [[2, 3], [3, 4], [4, 1]] {
        extract.way(&ends, ROAD);
    }
    extract
}

#[test]
fn a_one_way_street_sends_the_way_back_round_the_block() {
    let map = Map::new(&square("oneway=yes").bytes());
    assert_eq!(map.both_ways(at(0.2, 0.0), at(0.7, 0.0)), [50, 350]);
    assert_eq!(map.both_ways(at(0.0, 0.0), at(0.0, 0.5)), [50, 50], "a junction is left by any of its roads");
}

#[test]
fn a_closed_road_and_a_bollard_are_driven_round() {
    assert_eq!(Map::new(&square("access=no").bytes()).both_ways(at(0.0, 0.1), at(1.0, 0.1)), [280, 280]);
    let mut extract = square("access=no");
    let bollard = extract.node(at(0.5, 0.0), "barrier=bollard");
    extract.way(&[1, bollard, 2], ROAD);
    assert_eq!(Map::new(&extract.bytes()).both_ways(at(0.4, 0.0), at(0.6, 0.0)), [380, 380]);
}

#[test]
fn traffic_scales_times_and_not_kilometres() {
    let mut map = Map::new(&square("").bytes());
    map.settings.traffic = 1.5;
    assert_eq!(map.both_ways(at(0.5, 0.0), at(1.0, 0.5)), [150, 150]);
    let travel = map.ask(&[at(0.5, 0.0), at(1.0, 0.5)], Effort::AtOnce).unwrap();
    assert!((travel.km(Site::new(0), Site::new(1)).unwrap() - 1.0).abs() < 0.001);
    assert_eq!(
        travel.path(Site::new(0), Site::new(1)).iter().filter(|point| point.km_to(at(1.0, 0.0)) < 0.001).count(),
        1
    );
}

#[test]
fn a_forbidden_turn_is_not_taken() {
    let mut extract = square("");
    extract.relation(
        &[Member::Way("from", 1), Member::Node("via", 2), Member::Way("to", 2)],
        "type=restriction,restriction=no_left_turn",
    );
    assert_eq!(Map::new(&extract.bytes()).both_ways(at(0.5, 0.0), at(1.0, 0.5)), [300, 100]);
}

#[test]
fn an_only_turn_forbids_the_others_and_turning_round_to_dodge_it_takes_time() {
    let mut extract = square("");
    let end = extract.node(at(1.1, 0.0), "");
    let spur = extract.way(&[2, end], ROAD);
    let members = [Member::Way("from", 1), Member::Node("via", 2), Member::Way("to", spur)];
    extract.relation(&members, "type=restriction,restriction=only_straight_on");
    assert_eq!(Map::new(&extract.bytes()).both_ways(at(0.5, 0.0), at(1.0, 0.5)), [100 + 20 + 27 + 2, 100 + 2]);
}

#[test]
fn a_restriction_through_a_way_binds_only_those_who_came_by_its_first_way() {
    let mut extract = square("oneway=yes");
    let members = [Member::Way("from", 1), Member::Way("via", 2), Member::Way("to", 3)];
    extract.relation(&members, "type=restriction,restriction=no_u_turn");
    let map = Map::new(&extract.bytes());
    assert_eq!(map.both_ways(at(1.0, 0.1), at(0.5, 1.0))[0], 140);
    assert!(map.both_ways(at(0.9, 0.0), at(0.5, 1.0))[0] > 160 + 27);
}

#[test]
fn a_place_snaps_past_a_road_that_is_cut_off() {
    let mut extract = square("");
    let island = [0.4, 0.6].map(|east| extract.node(at(east, 0.1), ""));
    extract.way(&island, ROAD);
    // 100 m of driveway at 15 km/h, then 500 m of road.
    assert_eq!(Map::new(&extract.bytes()).both_ways(at(0.5, 0.1), at(0.0, 0.0)), [24 + 50; 2]);
}

#[test]
fn a_way_that_leaves_the_extract_is_not_joined_across_the_gap() {
    let mut extract = square("access=no");
    extract.way(&[1, 999, 2], ROAD);
    assert_eq!(Map::new(&extract.bytes()).both_ways(at(0.0, 0.0), at(1.0, 0.0)), [300, 300]);
}

#[test]
fn places_far_from_roads_or_off_the_map_are_named_and_reached_in_straight_lines() {
    let mut extract = square("");
    let far = [(4.0, 0.0), (4.0, 4.0)].map(|(east, north)| extract.node(at(east, north), ""));
    extract.way(&[2, far[0], far[1]], ROAD);
    let map = Map::new(&extract.bytes());
    let travel = map.ask(&[at(0.0, 0.0), at(2.0, 3.0), at(-7.0, 0.0)], Effort::PATIENT).unwrap();
    assert!(travel.warnings[0].starts_with("P2 is off the street map"), "{:?}", travel.warnings);
    assert!(travel.warnings[1].starts_with("P1 (2.0 km) is far from any road"));
    assert_eq!(travel.times.between(Site::new(0), Site::new(2)).0, 936, "7 km, times 1.3, at 35 km/h");
    assert_eq!(travel.course(Site::new(0), Site::new(2)), Course::Straight);
}

#[test]
fn a_file_cut_anywhere_inside_a_block_or_foreign_is_refused_by_name() {
    let whole = square("").bytes();
    let fault = |bytes: &[u8]| {
        let map = Map::new(bytes);
        let error = map.ask(&[at(0.0, 0.0)], Effort::PATIENT).unwrap_err();
        assert!(error.contains(&map.file.path().display().to_string()), "{error}");
        error
    };
    for length in (0..whole.len()).step_by(7) {
        fault(&whole[..length]);
    }
    assert!(fault(&whole[..whole.len() - 1]).contains("cut short"));
    assert!(fault(&[&whole[..], &[0, 0]].concat()).contains("cut short"));
    for foreign in [&b""[..], b"<?xml version='1.0'?><osm/>", b"PK\x03\x04", &[0; 64]] {
        assert!(fault(foreign).contains("is not an OpenStreetMap extract"));
    }
    assert!(fault(&Extract::default().bytes()).contains("no roads"));
}

#[test]
fn a_missing_map_is_a_warning_and_so_is_a_damaged_one_unless_sources_are_strict() {
    let mut map = Map::new(b"not a map");
    map.sources = Sources::default();
    let places = [at(0.0, 0.0), at(1.0, 0.0)];
    assert!(map.ask(&places, Effort::PATIENT).unwrap().warnings[0].contains("is not an OpenStreetMap extract"));

    std::fs::write(&map.file, square("").bytes()).unwrap();
    assert_eq!(map.both_ways(places[0], places[1]), [100, 100], "a changed file is read again");

    std::fs::remove_file(&map.file).unwrap();
    map.sources = Sources::strict();
    let travel = map.ask(&places, Effort::PATIENT).unwrap();
    assert!(travel.warnings[0].contains("is missing") && travel.times.are_lines() && !travel.provisional);
}

#[test]
fn a_new_place_is_a_straight_line_at_once_while_known_ones_keep_their_streets() {
    let map = Map::new(&square("oneway=yes").bytes());
    let places = [at(0.7, 0.0), at(0.2, 0.0), at(0.0, 0.5)];
    assert!(map.ask(&places[..2], Effort::Full(&|_| false)).unwrap().provisional);
    assert!(!map.ask(&places[..2], Effort::PATIENT).unwrap().provisional);

    let hasty = map.ask(&places, Effort::AtOnce).unwrap();
    assert!(hasty.provisional);
    assert_eq!(hasty.times.between(Site::new(0), Site::new(1)).0, 350);
    assert_eq!(hasty.course(Site::new(0), Site::new(2)), Course::Straight);

    let reports = AtomicUsize::new(0);
    let counted = |_| reports.fetch_add(1, Ordering::Relaxed) < usize::MAX;
    let full = map.ask(&places, Effort::Full(&counted)).unwrap();
    assert_eq!(full.times.between(Site::new(0), Site::new(2)).0, 280);
    assert_eq!(reports.into_inner(), 3 + 2, "each place is looked up, and only one row and one column are measured");
}

/// The lightest drive, timed turn by turn.
fn dijkstra(streets: &Streets, from: &SnappedPoint, to: &SnappedPoint) -> Cost {
    let network = &streets.network;
    let (steps, crossings, delays) = (network.steps(), network.crossings(), TurnDelays::new(Some(Side::Right)));
    let join = |first: Cost, state: State, second| delays.join(first, second, crossings[state]);
    let mut costs = vec![Cost::NEVER; network.states()];
    let mut reached: Vec<_> = from.departures(network).iter().map(|access| (access.cost, access.state)).collect();
    while let Some(nearest) = (0..reached.len()).min_by_key(|&at| reached[at].0.weight) {
        let (cost, state) = reached.swap_remove(nearest);
        if costs[state].weight == NEVER {
            costs[state] = cost;
            let onward = steps.iter().filter(|step| step.from == state);
            reached.extend(onward.map(|&step| (join(cost, state, network.cost(step)), step.to)));
        }
    }
    let arrivals = to.arrivals(network).into_iter().map(|access| join(costs[access.state], access.state, access.cost));
    arrivals.fold(from.directly_to(to, network), Cost::or)
}

#[test]
fn the_router_agrees_with_plain_dijkstra_on_a_map_that_is_contracted_in_parts() {
    let map = Map::new(&grid::city(42, 0.05, 3).bytes());
    let streets = Streets::open(map.file.path(), &[], None, ProgressMonitor::NONE).unwrap().0;
    let places = [at(0.13, 0.21), at(3.92, 3.77), at(3.81, 0.33)];
    let travel = map.ask(&places, Effort::PATIENT).unwrap();
    let snap_index =
        places.map(|place| streets.snap_index.snap(&streets.basemap, &streets.network, place.into()).unwrap());
    for [from, to] in [[0, 1], [1, 2], [2, 0]].map(|ends| ends.map(Site::new)) {
        assert_eq!(
            travel.times.by_road(from, to),
            Some(dijkstra(&streets, &snap_index[from.index()], &snap_index[to.index()]).leg())
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: proptest::test_runner::RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_router_agrees_with_plain_dijkstra(
        side in 3_usize..11,
        seed: u64,
        shares in proptest::collection::vec((0.1..0.9, 0.1..0.9), 6),
    ) {
        let map = Map::new(&grid::city(side, 0.3, seed).bytes());
        let streets = Streets::open(map.file.path(), &[], None, ProgressMonitor::NONE).unwrap().0;
        let km = (side - 1) as f64 * grid::BLOCK_KM;
        let places: Vec<_> = shares.iter().map(|&(east, north): &(f64, f64)| at(east * km, north * km)).collect();
        // Asking for half first makes the rest go through the code that extends a table.
        map.ask(&places[..3], Effort::PATIENT).unwrap();
        let travel = map.ask(&places, Effort::PATIENT).unwrap();
        let snap_index: Vec<_> = places.iter().map(|&place| streets.snap_index.snap(&streets.basemap, &streets.network, place.into()).unwrap()).collect();
        for (from, to) in Site::all(6).flat_map(|from| Site::all(6).map(move |to| (from, to))).filter(|(from, to)| from != to) {
            let expected = dijkstra(&streets, &snap_index[from], &snap_index[to]).leg();
            prop_assert!(expected.seconds.is_finite());
            prop_assert_eq!(travel.times.by_road(from, to), Some(expected));
            let drawn: f64 = travel.path(from, to).windows(2).map(|pair| pair[0].km_to(pair[1])).sum();
            prop_assert!((drawn - f64::from(expected.km)).abs() < 0.004, "{drawn} km drawn for {expected:?}");
        }
    }
}
