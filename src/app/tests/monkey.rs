//! Seeded random use of every board, which must never panic, hang or lose work.
//!
//! `FIELDBOARD_MONKEY=N` takes N steps on each board, and varies the seed with N.

use std::path::Path;

use egui::{Key, Modifiers, Pos2, pos2};
use egui_kittest::kittest::NodeT;
use rand::{RngExt, SeedableRng, seq::IndexedRandom};

use crate::{
    app::{duties::DutiesView, routes::RoutesView, teams::TeamsView, testing::Window, view::View, workspace::Edit},
    files::{BoardFiles, Options, load},
    solve::{Board, Random},
};

const STEPS: u64 = 30;

struct Monkey<V> {
    window: Window<V>,
    random: Random,
}

impl<V: View> Monkey<V> {
    /// The middle of something in the list or on the timeline, or any point there.
    fn somewhere(&mut self) -> Pos2 {
        let area = egui::Rect::from_min_max(pos2(20.0, 190.0), pos2(940.0, 400.0));
        let nodes = self.window.root().children_recursive();
        let buttons = nodes.filter(|node| node.accesskit_node().role() == egui::Role::Button);
        let middles: Vec<_> = buttons.map(|node| node.rect().center()).filter(|&at| area.contains(at)).collect();
        let anywhere = area.lerp_inside(egui::vec2(self.random.random(), self.random.random()));
        middles.choose(&mut self.random).copied().filter(|_| self.random.random_bool(0.8)).unwrap_or(anywhere)
    }

    fn step(&mut self, file: &Path) {
        let (from, to, scenarios) =
            (self.somewhere(), self.somewhere(), self.window.workspace().project().scenarios.len());
        let (window, random) = (&mut self.window, &mut self.random);
        match random.random_range(0..20) {
            0..=5 => {
                window.carry(from, to);
                if random.random_bool(0.2) {
                    window.press_with(Modifiers::COMMAND, Key::Z);
                }
                window.let_go(to, if random.random_bool(0.6) { Modifiers::ALT } else { Modifiers::NONE });
            }
            6..=8 => {
                window.hover_at(from);
                window.drag_at(from);
                window.let_go(from, Modifiers::NONE);
                window.press(*[Key::Delete, Key::P, Key::N, Key::M].choose(random).unwrap());
                window.press(Key::Escape);
            }
            9..=11 => window.press_with(Modifiers::COMMAND, Key::R),
            12 | 13 => window.press_with(Modifiers::COMMAND, Key::Z),
            14 => window.press_with(Modifiers::COMMAND, Key::Y),
            15 => self.save(file),
            16 => window.workspace_mut().apply(Edit::new("Clear", |data, plan| *plan = V::Board::blank_plan(data))),
            _ => {
                let (workspace, other) = (window.workspace_mut(), random.random_range(0..scenarios));
                match random.random_range(0..6) {
                    0 | 1 => workspace.add_scenario("What if"),
                    2 => workspace.switch_to(other),
                    3 => workspace.compare_with(Some(other)),
                    4 => workspace.adopt_scenario(),
                    _ => workspace.delete_scenario(),
                }
            }
        }
        self.window.step();
        let (state, scenario) = (self.window.state(), self.window.workspace().snapshot().scenario());
        assert!(*state.data == *scenario.data() && *state.plan == scenario.plan(), "the screen shows another project");
        V::Board::validate(&state.data, &state.plan).unwrap();
    }

    fn save(&mut self, file: &Path) {
        self.window.workspace_mut().halt();
        self.window.press(Key::Escape);
        self.window.press_with(Modifiers::COMMAND, Key::S);
        if !file.exists() {
            self.window.choose(file);
        }
        let read = load(&[file.to_owned()], &Options::default()).unwrap().project;
        assert!(read == V::Board::wrap(self.window.workspace().project()), "the file holds another project");
    }
}

fn survives<V: View>(seed: u64) {
    let count = std::env::var("FIELDBOARD_MONKEY").ok().and_then(|count| count.parse().ok()).unwrap_or(STEPS);
    let seed = seed + count;
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("work.ron");
    let mut monkey = Monkey { window: Window::<V>::example(), random: Random::seed_from_u64(seed) };
    let start = monkey.window.workspace().project();
    let mut revisions = std::collections::HashSet::new();
    for _ in 0..count {
        monkey.step(&file);
        revisions.insert(monkey.window.workspace().history().revision());
    }
    assert!(revisions.len() >= 3, "seed {seed} changed next to nothing");
    monkey.save(&file);

    let workspace = monkey.window.workspace_mut();
    let (end, mut steps) = (workspace.project(), 0);
    while workspace.history().undo_label().is_some() {
        workspace.undo();
        steps += 1;
    }

    assert!(workspace.project() == start, "seed {seed}: undoing everything is not the start");
    (0..steps).for_each(|_| workspace.redo());
    assert!(workspace.project() == end, "seed {seed}: redoing everything is not the end");
}

#[test]
fn routes_survive() {
    survives::<RoutesView>(1);
}

#[test]
fn teams_survive() {
    survives::<TeamsView>(2);
}

#[test]
fn duties_survive() {
    survives::<DutiesView>(3);
}
