//! Each board in both themes, compared with the pictures in `tests/snapshots`.
//!
//! A board shows its example with a stored plan, so no search or clock has a part in a picture.
//! `UPDATE_SNAPSHOTS=1` stores new pictures in place of those that differ.

use std::path::{Path, PathBuf};

use egui::{Key, Theme};
use tiny_skia::Pixmap;

use super::{every_rule::with_every_rule, rasteriser};
use crate::{
    app::{
        duties::DutiesView,
        routes::RoutesView,
        teams::TeamsView,
        testing::Window,
        view::{Data, View},
    },
    files::BoardFiles,
    routes::Routes,
    solve::Board,
};

/// How far a channel may be off, out of 255. Systems round sines and logarithms differently.
const TOLERANCE: u8 = 3;

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots").join(name)
}

fn with_stored_plan<V: View>(data: Data<V>, name: &str) -> Window<V> {
    let plan = std::fs::read(stored(&format!("{name}-plan.json"))).unwrap();
    Window::with(data, serde_json::from_slice(&plan).unwrap())
}

fn example<V: View>() -> Window<V> {
    with_stored_plan(V::Board::example().unwrap(), V::Board::NAME)
}

fn picture<V: View>(window: &mut Window<V>, theme: Theme) -> Pixmap {
    window.ctx.set_theme(theme);
    window.remove_cursor();
    window.wait_until(|window| !window.ctx.has_requested_repaint());
    rasteriser::draw(&window.ctx, window.output())
}

fn differing_pixels(one: &Pixmap, other: &Pixmap) -> usize {
    let pairs = one.data().chunks(4).zip(other.data().chunks(4));
    let differs = |(one, other): &(&[u8], &[u8])| one.iter().zip(*other).any(|(a, b)| a.abs_diff(*b) > TOLERANCE);
    pairs.filter(differs).count() + one.pixels().len().abs_diff(other.pixels().len())
}

/// At about a third of the size that [`Pixmap::save_png`] gives.
fn save(picture: &Pixmap, path: &Path) {
    let mut encoder = png::Encoder::new(std::fs::File::create(path).unwrap(), picture.width(), picture.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::High);
    encoder.set_filter(png::Filter::NoFilter);
    let rgb: Vec<_> = picture.data().chunks(4).flat_map(|pixel| &pixel[..3]).copied().collect();
    encoder.write_header().unwrap().write_image_data(&rgb).unwrap();
}

fn assert_as_stored<V: View>(window: &mut Window<V>, subject: &str) {
    let mut failures = Vec::new();
    for (theme, name) in [(Theme::Light, "light"), (Theme::Dark, "dark")] {
        let (drawn, path) = (picture(window, theme), stored(&format!("{subject}-{name}.png")));
        let count = Pixmap::load_png(&path).map_or(drawn.pixels().len(), |old| differing_pixels(&old, &drawn));
        if count > 0 && std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
            save(&drawn, &path);
        } else if count > 0 {
            let new = path.with_extension("new.png");
            save(&drawn, &new);
            failures.push(format!("{count} pixels differ: see {}", new.display()));
        }
    }
    assert!(failures.is_empty(), "{}\nIf that is intended, run again with UPDATE_SNAPSHOTS=1.", failures.join("\n"));
}

#[test]
fn routes_look_as_stored() {
    let mut window = example::<RoutesView>();
    let state = window.state();
    window.click(&state.data.tasks[state.plan.routes[0][1]].id);
    window.wait_until(|window| !window.view().is_drawing());
    assert_as_stored(&mut window, "routes");
}

#[test]
fn a_day_with_every_rule_looks_as_stored() {
    let mut day = Routes::example().unwrap();
    day.technicians.truncate(8);
    day.tasks.truncate(64);
    let mut window = with_stored_plan::<RoutesView>(with_every_rule(day), "rules");
    assert!(window.state().keeps_rules(), "{:?}", window.state().assessment.violations);
    window.click("Ana Ribeiro");
    window.wait_until(|window| !window.view().is_drawing());
    assert_as_stored(&mut window, "rules");
}

#[test]
fn teams_look_as_stored() {
    let mut window = example::<TeamsView>();
    window.click("Supply");
    assert_as_stored(&mut window, "teams");
}

#[test]
fn duties_look_as_stored() {
    let mut window = example::<DutiesView>();
    window.click("V1, D1");
    assert_as_stored(&mut window, "duties");
}

#[test]
fn a_pin_changes_the_picture_and_lifting_it_restores_it() {
    let mut window = super::small_window();
    window.click("T1, Ana");
    let [first, pinned, unpinned] = [(); 3].map(|()| {
        window.settle();
        let drawn = picture(&mut window, Theme::Light);
        window.press(Key::P);
        drawn
    });
    // The top bar says that there is something to save and to undo.
    let board = |drawn: &Pixmap| drawn.clone_rect(tiny_skia::IntRect::from_ltrb(0, 50, 1280, 720).unwrap()).unwrap();
    assert!(differing_pixels(&board(&first), &board(&pinned)) > 0);
    assert_eq!(differing_pixels(&board(&first), &board(&unpinned)), 0);
}
