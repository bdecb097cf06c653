//! The part of a map that is kept, and the cache.

use std::{fs, path::PathBuf, time::SystemTime};

use super::{Extract, Map, ROAD, at, square};
use crate::travel::{Effort, Folders, Point, Site, Sources, streets::Class};

fn cached(folder: &tempfile::TempDir) -> Vec<PathBuf> {
    fs::read_dir(folder.path().join("cache/maps")).unwrap().map(|file| file.unwrap().path()).collect()
}

/// Starts the program again.
fn restart(map: &mut Map, folder: &tempfile::TempDir) {
    map.sources = Sources::keeping(Folders::under(folder.path())).into_strict();
}

#[test]
fn a_prepared_map_is_read_from_the_cache_until_its_content_changes() {
    let (folder, mut map) = (tempfile::tempdir().unwrap(), Map::new(&square("oneway=yes").bytes()));
    restart(&mut map, &folder);
    assert_eq!(map.both_ways(at(0.2, 0.0), at(0.7, 0.0)), [50, 350]);
    let first = cached(&folder).remove(0);

    // Of the same length and date, so that only its content tells it apart.
    let date: SystemTime = map.file.as_file().metadata().unwrap().modified().unwrap();
    fs::write(&map.file, square("oneway=non").bytes()).unwrap();
    map.file.as_file().set_modified(date).unwrap();
    restart(&mut map, &folder);
    assert_eq!(map.both_ways(at(0.2, 0.0), at(0.7, 0.0)), [50, 50]);

    // Only a map that comes from the cache can give the first file's times now.
    let second = cached(&folder).into_iter().find(|path| *path != first).unwrap();
    fs::copy(first, second).unwrap();
    restart(&mut map, &folder);
    assert_eq!(map.both_ways(at(0.2, 0.0), at(0.7, 0.0)), [50, 350]);
}

#[test]
fn a_damaged_cache_is_rebuilt_and_one_that_cannot_be_written_is_done_without() {
    let (folder, mut map) = (tempfile::tempdir().unwrap(), Map::new(&square("oneway=yes").bytes()));
    restart(&mut map, &folder);
    map.both_ways(at(0.2, 0.0), at(0.7, 0.0));
    let file = cached(&folder).remove(0);
    let whole = fs::read(&file).unwrap();
    let flipped = (0..whole.len()).step_by(97).chain([whole.len() - 9]).map(|at| {
        let mut bytes = whole.clone();
        bytes[at] ^= 0x40;
        bytes
    });
    for damaged in flipped.chain([Vec::new(), whole[..whole.len() / 2].to_vec()]) {
        fs::write(&file, damaged).unwrap();
        restart(&mut map, &folder);
        assert_eq!(map.both_ways(at(0.2, 0.0), at(0.7, 0.0)), [50, 350]);
        assert!(fs::read(&file).unwrap() == whole);
    }
    map.sources = Sources::keeping(Folders::under(map.file.path())).into_strict();
    assert_eq!(map.both_ways(at(0.2, 0.0), at(0.7, 0.0)), [50, 350]);
}

/// A main road that runs 200 km east, with a side street at every fifth kilometre, in a file too large to be kept
/// whole.
fn region() -> Map {
    let (mut extract, mut last) = (Extract::default(), None);
    for km in (0..=200).step_by(5).map(f64::from) {
        let [junction, end] = [0.0, 1.0].map(|north| extract.node(at(km, north), ""));
        extract.way(&[junction, end], "highway=residential");
        last.replace(junction).inspect(|&last| _ = extract.way(&[last, junction], ROAD));
    }
    Map::new(&extract.padded_to(5 << 20))
}

#[test]
fn only_the_area_around_the_places_is_kept_and_a_place_beyond_it_widens_it() {
    let (folder, mut map) = (tempfile::tempdir().unwrap(), region());
    restart(&mut map, &folder);
    let places = [at(1.0, 0.0), at(4.0, 0.0), at(101.0, 0.0)];
    let reach = |map: &Map, count: usize| {
        let basemap = map.ask(&places[..count], Effort::PATIENT).unwrap().basemap.unwrap();
        [Class::Local, Class::Primary].map(|class| {
            let points = basemap.roads_in(basemap.bounds.grown(500.0), class).flat_map(|road| basemap.line_of(road));
            points.map(|point| (point.x - Point::from(at(0.0, 0.0)).x).round() as u32).max().unwrap()
        })
    };
    assert_eq!(reach(&map, 2), [15, 50]);

    let hasty = map.ask(&places, Effort::AtOnce).unwrap();
    assert!(hasty.provisional && hasty.basemap.is_some(), "what was kept stands in meanwhile");
    assert_eq!(reach(&map, 3), [110, 145]);
    let travel = map.ask(&places, Effort::PATIENT).unwrap();
    assert!(travel.warnings.is_empty());
    assert_eq!(travel.times.between(Site::new(0), Site::new(2)).0 / 10, 1000);

    restart(&mut map, &folder);
    assert_eq!((reach(&map, 1), cached(&folder).len()), ([15, 50], 2), "the smallest part that serves is used again");
}
