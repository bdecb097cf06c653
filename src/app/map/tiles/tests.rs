//! Tiles, from servers that these tests start on loopback.

use std::collections::BTreeSet;

use egui_kittest::{Harness, kittest::Queryable};
use tempfile::TempDir;

use super::{Choice, Tiles, in_sight};
use crate::{
    app::map::{
        Map,
        tests::{Shown, harness, wait},
    },
    travel::{
        Bounds, Point,
        testing::{Answer, TestServer},
    },
};

fn server(caching: &'static str) -> TestServer {
    let picture = tiny_skia::Pixmap::new(8, 8).unwrap().encode_png().unwrap();
    TestServer::start(move |_| Answer {
        headers: format!("Cache-Control: {caching}\r\n"),
        ..Answer::new(200, picture.clone())
    })
}

/// A map whose tile address is `server`'s.
fn map(server: &TestServer, cache: &TempDir, is_on: bool) -> Harness<'static, Shown> {
    let tiles = Tiles { cache: Some(cache.path().into()), loader: None, draft: None };
    let mut harness = harness(Map { tiles, ..Map::default() }, None);
    Choice { is_on, url: format!("{}/{{z}}/{{x}}/{{y}}.png", server.url), credit: "Test tiles".into() }
        .store(&harness.ctx);
    harness.run_steps(2);
    harness
}

fn wait_for_all(harness: &mut Harness<'_, Shown>) {
    wait(harness, |harness| harness.state().map.tiles.is_whole());
}

#[test]
fn tiles_are_off_until_switched_on_and_then_only_those_in_sight_are_fetched() {
    assert!(!Choice::default().is_on);
    let (server, cache) = (server("max-age=600"), TempDir::new().unwrap());
    let mut harness = map(&server, &cache, false);
    harness.get_by_label("Online map").click();
    harness.run_steps(4);
    assert!(harness.state().map.tiles.loader.is_none() && server.requests().is_empty());

    harness.get_by_label("Fetch tiles from 127.0.0.1").click();
    wait_for_all(&mut harness);
    harness.get_by_label("Test tiles");
    let visible = harness.state().map.camera.projection(1.0).visible();
    let mut wanted: Vec<_> = in_sight(visible, 15).map(|(tile, _)| format!("/15/{}/{}.png", tile.x, tile.y)).collect();
    let mut asked: Vec<_> = server.requests().iter().map(|head| head.split(' ').nth(1).unwrap().to_owned()).collect();
    wanted.sort();
    asked.sort();
    assert_eq!(asked, wanted);
    assert!(server.requests().iter().all(|head| head.contains("user-agent: Fieldboard/")));
}

#[test]
fn the_disk_cache_keeps_tiles_only_if_their_headers_allow() {
    for (caching, rounds) in [("max-age=600", 1), ("no-store", 2)] {
        let (server, cache) = (server(caching), TempDir::new().unwrap());
        for _ in 0..2 {
            wait_for_all(&mut map(&server, &cache, true));
        }
        let distinct: BTreeSet<_> = server.requests().into_iter().collect();
        assert_eq!(server.requests().len(), rounds * distinct.len(), "{caching}");
    }
}

#[test]
fn when_no_tile_comes_the_map_says_why_it_is_plain() {
    let (server, cache) = (TestServer::start(|_| Answer::new(503, "")), TempDir::new().unwrap());
    let mut harness = map(&server, &cache, true);
    wait(&mut harness, |harness| harness.query_by_label_contains("No tiles are arriving from 127.0.0.1").is_some());
    assert!(harness.query_by_label("Test tiles").is_none());
}

#[test]
fn tile_numbers_are_those_of_the_slippy_map() {
    // x = (24.94 + 180) / 360 * 4096, and y = (1 - asinh(tan 60.17°) / π) / 2 * 4096.
    let point = Point::from_degrees(60.17, 24.94);
    let tiles: Vec<_> = in_sight(Bounds { min: point, max: point }, 12).collect();
    assert_eq!((tiles.len(), tiles[0].0.x, tiles[0].0.y), (1, 2331, 1185));
    assert!(tiles[0].1.contains(point));
}

#[test]
fn an_address_that_cannot_work_is_explained() {
    let error = |url: &str| Choice { url: url.into(), ..Choice::default() }.host().unwrap_err();
    assert!(error("http://localhost/tiles").contains("needs {z}"));
    assert!(error("http://{s}.localhost/{z}/{x}/{y}").contains("braces"));
    assert!(error("ftp://localhost/{z}/{x}/{y}").contains("must begin"));
}

/// The store is read once in a process, so another of these tests runs in one whose store is empty.
#[cfg(target_os = "linux")]
#[test]
fn tiles_do_not_need_the_system_to_have_certificates() {
    let empty = tempfile::NamedTempFile::new().unwrap();
    let mut test = std::process::Command::new(std::env::current_exe().unwrap());
    test.arg("when_no_tile_comes_the_map_says_why").env("SSL_CERT_FILE", empty.path()).env_remove("SSL_CERT_DIR");
    let told = String::from_utf8(test.output().unwrap().stdout).unwrap();
    assert!(told.contains("1 passed"), "{told}");
}
