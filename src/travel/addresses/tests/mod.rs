//! Addresses as people type them, on made-up maps that are written as real files.

mod server;
mod typing;

use tempfile::{NamedTempFile, TempDir};

use super::{AddressBook, Finding, Geocoder, Located, Lookup, Query};
use crate::travel::{
    Effort, Folders, Position, TravelSettings,
    streets::writer::{Extract, Member, at},
};

struct Map {
    _file: NamedTempFile,
    settings: TravelSettings,
    geocoder: Geocoder,
}

impl Map {
    fn new(extract: &Extract) -> Self {
        let file = NamedTempFile::new().unwrap();
        std::fs::write(&file, extract.bytes()).unwrap();
        let settings = TravelSettings { streets: Some(file.path().display().to_string()), ..TravelSettings::default() };
        Self { _file: file, settings, geocoder: Geocoder::new(Folders::default()) }
    }

    fn look_up(&self, addresses: &[&str], effort: Effort<'_>) -> Lookup {
        let queries: Vec<_> =
            addresses.iter().map(|address| Query { address, needs_place: true, is_work: true }).collect();
        self.geocoder.look_up(&queries, &self.settings, effort)
    }

    fn find(&self, address: &str) -> Finding {
        Finding::clone(self.look_up(&[address], Effort::PATIENT).findings[0].as_ref().unwrap())
    }

    /// Checks that `address` is found in this way within 5 m of `place`.
    #[track_caller]
    fn places(&self, address: &str, located: Located, place: Position) {
        let finding = self.find(address);
        let is_right =
            finding.found.as_ref().is_some_and(|found| found.located == located && found.position.km_to(place) < 0.005);
        assert!(is_right, "{address}: {finding:?}");
    }

    /// Checks that `address` gets no place, for a reason with these words.
    #[track_caller]
    fn doubts(&self, address: &str, words: &str) -> Finding {
        let finding = self.find(address);
        assert!(finding.found.is_none() && finding.doubt.as_ref().unwrap().contains(words), "{address}: {finding:?}");
        finding
    }
}

/// A road that runs 1 km east from a point, with these house numbers at 10 m for each, 20 m north of it.
fn street(extract: &mut Extract, [east, north]: [f64; 2], name: &str, numbers: &[u32], tags: &str) {
    let ends = [0.0, 1.0].map(|along| extract.node(at(east + along, north), ""));
    extract.way(&ends, &format!("highway=residential,name={name}"));
    let name = name.split(',').next().unwrap();
    for &number in numbers {
        extract.node(house([east, north], number), &format!("addr:street={name},addr:housenumber={number},{tags}"));
    }
}

fn house([east, north]: [f64; 2], number: u32) -> Position {
    at(east + f64::from(number) / 100.0, north + 0.02)
}

fn ring(extract: &mut Extract, [west, south, east, north]: [f64; 4], tags: &str) -> i64 {
    let corners = [(west, south), (east, south), (east, north), (west, north)].map(|(x, y)| extract.node(at(x, y), ""));
    extract.way(&[&corners[..], &corners[..1]].concat(), tags)
}

#[test]
fn houses_are_found_on_nodes_buildings_relations_and_lines() {
    let mut extract = Extract::default();
    street(&mut extract, [0.0, 0.0], "Mill Lane", &[1], "");
    ring(&mut extract, [0.1, 0.01, 0.14, 0.03], "building=yes,addr:street=Mill Lane,addr:housenumber=3-7");
    let outer = ring(&mut extract, [0.2, 0.01, 0.24, 0.05], "");
    extract.relation(&[Member::Way("outer", outer)], "type=multipolygon,addr:street=Mill Lane,addr:housenumber=9;11");
    let bare = extract.node(at(0.3, 0.02), "addr:housenumber=13");
    extract.relation(&[Member::Way("street", 1), Member::Node("house", bare)], "type=associatedStreet,name=Mill Lane");
    extract.node(at(0.35, 0.02), "addr:street=Mill Lane,addr:housenumber=13 B");
    extract.node(at(5.0, 5.0), "addr:place=Fenside,addr:housenumber=2");
    let ends = [(0.0, 20), (0.4, 40)].map(|(east, number)| {
        extract.node(at(east, -0.4), &format!("addr:street=Mill Lane,addr:housenumber={number}"))
    });
    let bend = extract.node(at(0.2, -0.1), "");
    extract.way(&[ends[0], bend, ends[1]], "addr:interpolation=even");

    let map = Map::new(&extract);
    for (address, east, north) in [
        ("1 Mill Lane", 0.01, 0.02),
        ("5 Mill Lane", 0.12, 0.02),
        ("11 Mill Lane", 0.22, 0.03),
        ("13 Mill Lane", 0.3, 0.02),
        ("13b Mill Lane", 0.35, 0.02),
        ("Fenside 2", 5.0, 5.0),
    ] {
        map.places(address, Located::Exact, at(east, north));
    }
    map.places("30 Mill Lane", Located::Interpolated, at(0.2, -0.1));
    map.places("1c Mill Lane", Located::Interpolated, at(0.01, 0.02));
}

#[test]
fn a_number_that_the_map_lacks_is_placed_as_well_as_can_be_and_says_how_well() {
    let mut extract = Extract::default();
    street(&mut extract, [0.0, 0.0], "Mill Lane", &[2, 9, 20], "addr:postcode=04711");
    street(&mut extract, [0.0, 1.0], "Bare Road", &[], "");
    let map = Map::new(&extract);
    map.places("Mill Lane 10", Located::Interpolated, house([0.0, 0.0], 10));
    map.places("Mill Lane 80", Located::Street, house([0.0, 0.0], 20));
    map.places("Bare Road 3", Located::Street, at(0.5, 1.0));
    map.places("Mill Lane", Located::Street, at(0.5, 0.0));
    for address in ["Lost Way 3, 04711", "Lost Way 3, 4711 Anytown"] {
        map.places(address, Located::Postcode, house([0.0, 0.0], 9));
    }
    assert_eq!(map.find("Mill Lane 80").doubt.unwrap(), "the map has no number 80 in Mill Lane");
    map.doubts("Lost Way 3", "not on the map");
    map.doubts("PO Box 9, 04711", "post office box");
}

#[test]
fn a_number_that_is_mapped_at_two_places_is_exact_only_if_most_agree() {
    let mut extract = Extract::default();
    street(&mut extract, [0.0, 0.0], "Mill Lane", &[2, 2, 4, 6], "");
    for (number, east) in [(2, 0.9), (4, 0.2), (6, 0.9)] {
        extract.node(at(east, 0.02), &format!("addr:street=Mill Lane,addr:housenumber={number}"));
    }
    let map = Map::new(&extract);
    map.places("Mill Lane 2", Located::Exact, house([0.0, 0.0], 2));
    assert_eq!(map.find("Mill Lane 4").found.unwrap().located, Located::Interpolated);
    map.doubts("Mill Lane 6", "fits 2 places");
}

const WEST: [f64; 2] = [0.0, 0.0];
const EAST: [f64; 2] = [4.0, 0.0];

#[test]
fn a_street_in_two_towns_is_settled_by_the_town_however_the_map_gives_it() {
    for how in ["tags", "centres", "boundaries"] {
        let mut extract = Extract::default();
        for (town, origin, numbers) in [("Westby", WEST, &[2, 4][..]), ("Saint Eastwick", EAST, &[2])] {
            let tags = if how == "tags" { format!("addr:city={town}") } else { String::new() };
            street(&mut extract, origin, "High Street", numbers, &tags);
            street(&mut extract, [origin[0], 0.5], &format!("{town} Close"), &[2], &tags);
            if how == "centres" {
                extract.node(at(origin[0] + 0.5, 0.3), &format!("place=town,name={town}"));
            } else if how == "boundaries" {
                let outer = ring(&mut extract, [origin[0] - 1.0, -1.0, origin[0] + 2.0, 1.0], "");
                extract.relation(
                    &[Member::Way("outer", outer)],
                    &format!("boundary=administrative,admin_level=8,name={town}"),
                );
            }
        }
        let map = Map::new(&extract);
        map.places("2 High Street, Westby", Located::Exact, house(WEST, 2));
        map.places("Westby, High Street 2", Located::Exact, house(WEST, 2));
        map.places("2 High Street, Wesby", Located::Exact, house(WEST, 2));
        map.places("2 high st st eastwick england", Located::Exact, house(EAST, 2));
        map.places("4 High Street, Saint Eastwick", Located::Street, house(EAST, 2));
        let labels: Vec<_> =
            map.doubts("2 High Street", "fits 2 places").others.into_iter().map(|other| other.label).collect();
        assert_eq!(labels, ["High Street 2, Westby", "High Street 2, Saint Eastwick"], "{how}");
        map.doubts("4 High Street", "fits 2 places");
        map.doubts("2 Westby Close, Saint Eastwick", "no Westby Close in Saint Eastwick");
        assert_eq!(map.doubts("2 Westby Close, Far Haven", "no town called Far Haven").others.len(), 1);
    }
}

#[test]
fn a_postcode_settles_it_too_and_one_of_another_region_is_a_doubt() {
    let mut extract = Extract::default();
    street(&mut extract, WEST, "High Street", &[2], "addr:postcode=AB1 2ND");
    street(&mut extract, EAST, "High Street", &[2], "addr:postcode=12345");
    street(&mut extract, [4.0, 0.5], "Low Street", &[2], "addr:postcode=12345");
    let map = Map::new(&extract);
    map.places("2 High Street, Westby ab12nd", Located::Exact, house(WEST, 2));
    map.places("High Street 2 12345", Located::Exact, house(EAST, 2));
    map.places("Low Street 2, 12399", Located::Exact, house([4.0, 0.5], 2));
    map.doubts("Low Street 2, 98765", "no Low Street in that postcode");
}

#[test]
fn a_road_through_two_towns_has_its_own_numbers_in_each() {
    let mut extract = Extract::default();
    street(&mut extract, WEST, "Long Road", &[2, 4, 6], "addr:city=Westby");
    street(&mut extract, [1.0, 0.0], "Long Road", &[2], "addr:city=Eastwick");
    let map = Map::new(&extract);
    map.places("2 Long Road, Westby", Located::Exact, house(WEST, 2));
    map.places("2 Long Road, Eastwick", Located::Exact, house([1.0, 0.0], 2));
    map.doubts("2 Long Road", "fits 2 places");
    assert_ne!(map.find("6 Long Road, Eastwick").found.map(|found| found.located), Some(Located::Exact));
}

#[test]
fn a_frame_waits_for_no_map_and_the_addresses_are_cached() {
    let (mut extract, folder) = (Extract::default(), TempDir::new().unwrap());
    street(&mut extract, WEST, "Mill Lane", &[2], "addr:city=Westby");
    let mut map = Map::new(&extract);
    for _ in 0..2 {
        map.geocoder = Geocoder::new(Folders::under(folder.path()));
        map.places("2 Mill Lane, Westby", Located::Exact, house(WEST, 2));
    }
    assert_eq!(std::fs::read_dir(folder.path().join("cache/maps")).unwrap().count(), 1);
    assert!(!map.look_up(&["Mill Lane 2"], Effort::AtOnce).is_pending);
    let many: Vec<String> = (1..50).map(|number| format!("{number} Mill Lane")).collect();
    assert!(map.look_up(&many.iter().map(String::as_str).collect::<Vec<_>>(), Effort::AtOnce).is_pending);
}

#[test]
fn the_address_book_comes_before_the_map_and_a_damaged_one_is_named_and_left_alone() {
    let (mut extract, folder) = (Extract::default(), TempDir::new().unwrap());
    street(&mut extract, WEST, "Mill Lane", &[2], "");
    let (mut map, folders) = (Map::new(&extract), Folders::under(folder.path()));
    let book = AddressBook::in_folders(&folders);
    book.change([("2 Mill Lane", Some(at(3.0, 3.0))), ("The old barn", Some(at(4.0, 4.0)))]).unwrap();
    book.change([("THE OLD BARN.", None)]).unwrap();
    map.geocoder = Geocoder::new(folders);
    map.places("2, mill lane", Located::ByHand, at(3.0, 3.0));
    map.doubts("The old barn", "not on the map");

    std::fs::write(book.path().unwrap(), "[{").unwrap();
    map.geocoder = map.geocoder.for_another_day();
    assert!(
        map.look_up(&["2 Mill Lane"], Effort::PATIENT).book_fault.unwrap().contains("address-book.json is damaged")
    );
    assert!(book.change([("Elsewhere", Some(at(1.0, 1.0)))]).is_err());
    book.clear().unwrap();
    assert!(book.read().unwrap().is_empty());
}
