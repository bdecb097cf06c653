//! The map by itself, with no board on it.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use egui::{Color32, Event, Modifiers, Pos2, Rect, pos2, vec2};
use egui_kittest::{Harness, kittest::Queryable};

use super::{
    Map, MapSpec,
    camera::{Camera, round_step},
    labels, raster,
    raster::Square,
    style::MapStyle,
};
use crate::{
    app::theme,
    travel::{
        Bounds, Effort, Point, Sources, TravelSettings,
        streets::{
            Basemap, Class, Ground,
            writer::{Extract, Member, at},
        },
        testing::ask,
    },
};

pub(super) struct Shown {
    pub map: Map,
    pub basemap: Option<Arc<Basemap>>,
    pub contents: Bounds,
    pub boxed: Option<Bounds>,
}

/// A kilometre each way from 10° east on the equator.
pub(super) fn around() -> Bounds {
    Bounds::around([at(-1.0, -1.0), at(1.0, 1.0)].map(Point::from)).unwrap()
}

pub(super) fn harness(map: Map, basemap: Option<Arc<Basemap>>) -> Harness<'static, Shown> {
    let mut has_theme = false;
    let draw = move |ui: &mut egui::Ui, shown: &mut Shown| {
        // Fonts come into use a frame after they are set.
        if !std::mem::replace(&mut has_theme, true) {
            return theme::install(ui.ctx());
        }
        let spec = MapSpec { is_globe: true, basemap: shown.basemap.as_ref(), contents: Some(shown.contents) };
        let canvas = shown.map.show(ui, spec);
        shown.boxed = canvas.boxed().or(shown.boxed);
        canvas.finish(|_| {});
    };
    let shown = Shown { map, basemap, contents: around(), boxed: None };
    let mut harness = Harness::builder().with_size(vec2(640.0, 480.0)).build_ui_state(draw, shown);
    harness.run_steps(2);
    harness
}

/// Draws frames until `is_done`, which waits for another thread.
pub(super) fn wait(harness: &mut Harness<'_, Shown>, is_done: impl Fn(&Harness<'_, Shown>) -> bool) {
    let began = Instant::now();
    while !is_done(harness) {
        assert!(began.elapsed() < Duration::from_mins(2), "it never happened");
        std::thread::sleep(Duration::from_millis(5));
        harness.step();
    }
}

/// A lake with an island, and north of it a street that is mapped in two pieces.
fn lakeside() -> Arc<Basemap> {
    let mut extract = Extract::default();
    let mut ring = |reach: f64| {
        let [a, b, c, d] = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
            .map(|(x, y)| extract.node(at(x * reach, y * reach), ""));
        extract.way(&[a, b, c, d, a], "")
    };
    let members = [Member::Way("outer", ring(0.5)), Member::Way("inner", ring(0.2))];
    extract.relation(&members, "type=multipolygon,natural=water");
    let [a, b, c] = [-0.1, 0.0, 0.1].map(|east| extract.node(at(east, 0.7), ""));
    for ends in [[a, b], [c, b]] {
        extract.way(&ends, "highway=residential,name=Long Shore Promenade");
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, extract.bytes()).unwrap();
    let settings = TravelSettings { streets: Some(file.path().display().to_string()), ..TravelSettings::default() };
    ask(&Sources::strict(), &settings, &[], Effort::PATIENT).unwrap().basemap.unwrap()
}

fn colour_at(basemap: &Basemap, style: &MapStyle, scale: f64, east: f64, north: f64) -> Color32 {
    let point = Point::from(at(east, north));
    let square = Square::covering(Bounds { min: point, max: point }, scale, 1.0).next().unwrap();
    let (image, bounds) = (raster::draw(basemap, square, style).unwrap(), square.bounds());
    image[(((point.x - bounds.min.x) * scale) as usize, ((bounds.max.y - point.y) * scale) as usize)]
}

fn camera() -> Camera {
    let mut camera = Camera::default();
    camera.frame(Rect::from_min_size(Pos2::ZERO, vec2(600.0, 400.0)), Some(around()), true);
    camera
}

#[test]
fn water_has_its_islands_and_small_streets_go_when_zoomed_out() {
    let basemap = lakeside();
    for style in [MapStyle::for_theme(false), MapStyle::for_theme(true)] {
        assert_eq!(colour_at(&basemap, style, 400.0, 0.35, 0.05), style.ground(Ground::Water));
        assert_eq!(colour_at(&basemap, style, 400.0, 0.0, 0.05), style.land);
        assert_eq!(colour_at(&basemap, style, 400.0, 0.05, 0.7), style.road(Class::Local));
        assert_eq!(colour_at(&basemap, style, 20.0, 0.05, 0.7), style.land);
    }
}

#[test]
fn a_street_is_named_only_from_close_by_and_across_its_pieces() {
    let basemap = lakeside();
    let count = |scale| {
        Square::covering(around(), scale, 1.0).map(|square| labels::street_names(&basemap, square).len()).sum::<usize>()
    };
    assert_eq!(count(200.0), 0);
    assert!(count(900.0) > 0, "either piece alone is 90 points long, and too short");
}

#[test]
fn zooming_keeps_what_is_under_the_pointer_there() {
    let (mut camera, pivot) = (camera(), pos2(130.0, 310.0));
    let before = camera.projection(1.0).world_from_screen(pivot);
    camera.zoom(3.0, pivot);
    assert!(camera.projection(1.0).screen_from_world(before).distance(pivot) < 2.0);
    for factor in [1e9, 1e-9, 1e-9] {
        camera.zoom(factor, pivot);
        assert!((0.005..=4000.0).contains(&camera.projection(1.0).scale));
    }
}

#[test]
fn the_view_stays_for_a_small_edit_and_follows_to_another_city() {
    let mut camera = camera();
    let (rect, seen) = (camera.projection(1.0).rect, camera.projection(1.0).visible());
    for smaller in [around().grown(-0.3), Bounds { min: around().min, max: around().min }] {
        camera.frame(rect, Some(smaller), true);
        assert_eq!(camera.projection(1.0).visible(), seen);
    }
    camera.pan(vec2(50.0, 0.0));
    let far = Point::new(-5000.0, 3000.0);
    camera.frame(rect, Some(Bounds { min: far, max: far }), true);
    assert!(camera.projection(1.0).visible().contains(far));
}

#[test]
fn steps_are_round() {
    assert_eq!([1.0, 1.9, 4.9, 70.0, 0.5].map(|most| round_step(most).to_string()), ["1", "1", "2", "50", "0.5"]);
}

#[test]
fn a_drag_pans_a_drag_with_shift_draws_a_box_and_fit_brings_all_back() {
    let mut harness = harness(Map::default(), None);
    let visible = |harness: &Harness<'_, Shown>| harness.state().map.camera.projection(1.0).visible();
    let drag = |harness: &mut Harness<'_, Shown>, modifiers| {
        let (from, to) = (pos2(200.0, 200.0), pos2(300.0, 260.0));
        let button =
            |pos, pressed| Event::PointerButton { pos, button: egui::PointerButton::Primary, pressed, modifiers };
        for event in [Event::PointerMoved(from), button(from, true), Event::PointerMoved(to), button(to, false)] {
            harness.event_modifiers(event, modifiers);
            harness.step();
        }
    };
    let first = visible(&harness);
    drag(&mut harness, Modifiers::SHIFT);
    assert_eq!(visible(&harness), first);
    let size = harness.state().boxed.unwrap().size();
    assert!((size.x / size.y - 100.0 / 60.0).abs() < 1e-3);
    drag(&mut harness, Modifiers::NONE);
    assert!(visible(&harness).min.x < first.min.x && visible(&harness).min.y > first.min.y);
    harness.get_by_label("Fit the map").click();
    harness.run_steps(2);
    assert_eq!(visible(&harness), first);
}

#[test]
fn an_extract_is_drawn_with_its_credit_and_then_the_map_rests() {
    let mut harness = harness(Map::default(), Some(lakeside()));
    wait(&mut harness, |harness| !harness.state().map.is_drawing());
    harness.get_by_label("© OpenStreetMap contributors");
    wait(&mut harness, |harness| !harness.ctx.has_requested_repaint());
}
