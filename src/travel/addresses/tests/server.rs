//! Nominatim, as servers that these tests start on loopback play it.

use std::time::{Duration, Instant};

use serde_json::json;

use super::{Effort, Extract, Folders, Geocoder, Located, Map, Position, TempDir, WEST, house, street};
use crate::travel::testing::{Answer, TestServer, nominatim};

fn map_with(server: &TestServer) -> Map {
    let mut extract = Extract::default();
    street(&mut extract, WEST, "Mill Lane", &[2], "");
    let mut map = Map::new(&extract);
    map.settings.nominatim = Some(server.url.clone());
    map
}

#[test]
fn an_allowed_server_is_asked_only_for_the_rest_slowly_and_once() {
    let (server, folder) = (TestServer::start(nominatim), TempDir::new().unwrap());
    let (mut map, addresses) = (map_with(&server), ["2 Mill Lane", "7 Far Way & Co #2", "Nowhere 1", "7 far way co 2"]);
    map.geocoder = Geocoder::new(Folders::under(folder.path()));
    assert_eq!(map.look_up(&addresses, Effort::PATIENT).unapproved_server, Some(server.url.clone()));
    map.geocoder.allow_server(&server.url);
    assert!(map.look_up(&addresses, Effort::AtOnce).is_pending && server.requests().is_empty());

    let began = Instant::now();
    assert!(!map.look_up(&addresses, Effort::PATIENT).is_pending);
    assert!(began.elapsed() >= Duration::from_secs(1));
    let first = &server.requests()[0];
    assert!(
        first.starts_with("GET /search?q=7%20Far%20Way%20%26%20Co%20%232&format=jsonv2")
            && first.contains("Fieldboard/"),
        "{first}"
    );

    map.geocoder = Geocoder::new(Folders::under(folder.path()));
    map.geocoder.allow_server(&server.url);
    map.places(addresses[0], Located::Exact, house(WEST, 2));
    map.places(addresses[1], Located::Exact, Position::Globe { latitude: 0.001, longitude: 10.002 });
    map.doubts(addresses[2], "does not know");
    assert_eq!(server.requests().len(), 2);
}

#[test]
fn a_servers_answer_counts_for_what_it_is() {
    let hit = |latitude: &str, rank: u8, category: &str, kind: &str| json!({"lat": latitude, "lon": "10", "place_rank": rank, "category": category, "type": kind, "osm_type": "way"});
    for (hits, expected) in [
        (vec![hit("1", 26, "highway", "residential")], Some(Located::Street)),
        (vec![hit("1", 30, "place", "house")], Some(Located::Interpolated)),
        (vec![hit("1", 21, "place", "postcode")], Some(Located::Postcode)),
        (vec![hit("1", 16, "boundary", "administrative")], None),
        (vec![hit("1", 30, "building", "yes"), hit("2", 30, "building", "yes")], None),
        (vec![hit("91", 30, "building", "yes")], None),
    ] {
        let body = json!(hits).to_string();
        let server = TestServer::start(move |_| Answer::new(200, body.clone()));
        let map = map_with(&server);
        map.geocoder.allow_server(&server.url);
        assert_eq!(map.find("7 Far Way").found.map(|found| found.located), expected, "{hits:?}");
    }
}

#[test]
fn a_server_that_refuses_is_left_alone_until_the_user_says_to_try_again() {
    for (status, words) in [(403, "refuses to be used"), (200, "did not answer as Nominatim does"), (302, "HTTP 302")] {
        let server = TestServer::start(move |_| Answer {
            headers: "Location: /moved\r\n".into(),
            ..Answer::new(status, "<html>")
        });
        let map = map_with(&server);
        map.geocoder.allow_server(&server.url);
        for effort in [Effort::PATIENT, Effort::PATIENT, Effort::AtOnce] {
            let lookup = map.look_up(&["7 Far Way", "8 Far Way"], effort);
            assert!(!lookup.is_pending && lookup.server_fault.unwrap().contains(words));
        }
        assert_eq!(server.requests().len(), 1);
        map.geocoder.allow_server(&server.url);
        assert!(map.look_up(&["7 Far Way"], Effort::AtOnce).is_pending);
    }
}
