//! Regions and downloads, from servers that these tests start on loopback.

use std::fs;

use tempfile::TempDir;

use super::Download;
use crate::travel::{
    Point, Regions,
    streets::grid,
    testing::{Answer, TestServer, geofabrik},
};

fn regions(server: &TestServer) -> Regions {
    Regions::fetch(&format!("{}/index-v1.json", server.url), &|_| true).unwrap()
}

fn offer(server: &TestServer, folder: &TempDir) -> Download {
    Download::of(regions(server).search("westshire")[0], folder.path(), &|_| true).unwrap()
}

/// A server whose answers to requests for the map are changed by `tamper`.
fn serving(map: &[u8], mut tamper: impl FnMut(&str, Answer) -> Answer + Send + 'static) -> TestServer {
    let map = map.to_vec();
    TestServer::start_on_heads(move |head| match geofabrik(head, &map) {
        answer if head.starts_with("GET /dated ") => tamper(head, answer),
        answer => answer,
    })
}

/// Breaks the first answer off after 1,000 bytes.
fn break_once() -> impl FnMut(Answer) -> Answer + Send {
    let mut is_first = true;
    move |mut answer| {
        if std::mem::take(&mut is_first) {
            answer.headers = format!("Content-Length: {}\r\n", answer.body.len());
            answer.body.truncate(1000);
        }
        answer
    }
}

fn map(seed: u64) -> Vec<u8> {
    grid::city(8, 0.0, seed).bytes()
}

#[test]
fn the_smallest_region_that_holds_the_places_is_chosen() {
    let regions = regions(&serving(&[], |_, answer| answer));
    let chosen = |places: &[(f64, f64)]| {
        let places: Vec<_> = places.iter().map(|&(north, east)| Point::from_degrees(north, east)).collect();
        regions.covering(&places).map(|(region, outside)| (region.name.clone(), outside))
    };
    assert_eq!(chosen(&[(0.0, 10.0)]), Some(("Westshire".into(), 0)));
    assert_eq!(chosen(&[(0.0, 10.0), (0.0, 12.5)]), Some(("Exampleland".into(), 0)));
    assert_eq!(chosen(&[[(0.0, 10.0); 30].as_slice(), &[(30.0, 30.0)]].concat()), Some(("Westshire".into(), 1)));
    assert_eq!([chosen(&[(80.0, 0.0)]), chosen(&[])], [None, None]);

    let found = |query| regions.search(query).iter().map(|region| region.name.as_str()).collect::<Vec<_>>();
    assert_eq!(found("EXAMPLE"), ["Exampleland", "Westshire"]);
    assert_eq!(found("shire"), ["Westshire"]);
    assert_eq!(
        regions.named_in(&["1 Mill Lane, 123 Westshire, Exampleland", "2 Mill Lane"]).unwrap().name,
        "Westshire"
    );
    assert!(regions.named_in(&["Westshire 4"]).is_none());
}

#[test]
fn a_download_that_breaks_off_goes_on_from_there() {
    let (map, folder, mut breaks) = (map(1), TempDir::new().unwrap(), break_once());
    let server = serving(&map, move |_, answer| breaks(answer));
    let download = offer(&server, &folder);
    assert_eq!(
        (download.bytes, &download.path),
        (Some(map.len() as u64), &folder.path().join("exampleland-westshire.osm.pbf"))
    );
    assert!(download.run(&|_| true).unwrap_err().contains("broke off"));
    assert_eq!((download.bytes_here(), download.path.exists()), (1000, false));

    assert!(download.run(&|_| false).is_err() && download.bytes_here() == 1000, "stopping loses nothing");
    download.run(&|_| true).unwrap();
    assert!(server.requests().last().unwrap().contains("range: bytes=1000-"));
    assert!(fs::read(&download.path).unwrap() == map && fs::read_dir(&folder).unwrap().count() == 1);
}

#[test]
fn a_download_starts_again_if_the_server_cannot_resume_or_the_file_has_changed() {
    let (folder, mut breaks) = (TempDir::new().unwrap(), break_once());
    let whole = serving(&map(1), move |_, _| breaks(Answer::new(200, map(1))));
    let download = offer(&whole, &folder);
    assert!(download.run(&|_| true).is_err() && download.run(&|_| true).is_ok());
    assert!(fs::read(&download.path).unwrap() == map(1));

    fs::write(download.part(), &map(1)[..500]).unwrap();
    offer(&serving(&map(2), |_, answer| answer), &folder).run(&|_| true).unwrap();
    assert!(fs::read(&download.path).unwrap() == map(2) && fs::read_dir(&folder).unwrap().count() == 1);
}

#[test]
fn a_wrong_file_is_deleted_and_the_older_map_stays() {
    let folder = TempDir::new().unwrap();
    for (server, words) in [
        (serving(&map(1), |_, _| Answer::new(200, map(2))), "does not match its checksum"),
        (serving(b"<html>", |_, answer| answer), "is not a street map"),
        (serving(&map(1), |_, _| Answer::new(404, "")), "HTTP 404"),
    ] {
        let download = offer(&server, &folder);
        fs::write(&download.path, "older").unwrap();
        assert!(download.run(&|_| true).unwrap_err().contains(words), "{words}");
        assert_eq!((fs::read_to_string(&download.path).unwrap().as_str(), download.bytes_here()), ("older", 0));
    }
    let foreign = TestServer::start(|_| Answer::new(200, "<html>"));
    assert!(Regions::fetch(&foreign.url, &|_| true).unwrap_err().contains("did not send a list of regions"));
}
