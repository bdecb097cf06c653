//! Seeded random use of every board, which must never panic, hang or lose work.
//!
//! `RANDOM_USE_SEEDS=0..4` gives each board a long run for each of those seeds, in place of one short run. A failed
//! test prints its steps.

use std::{ops::Range, path::PathBuf};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Role, pos2, vec2};
use egui_kittest::{Harness, kittest::NodeT};
use rand::{RngExt, SeedableRng, seq::IndexedRandom};

use super::every_rule::with_every_rule;
use crate::{
    app::{
        duties::DutiesView,
        routes::RoutesView,
        teams::TeamsView,
        testing::Window,
        view::{Data, View},
        workspace::{Edit, Search},
    },
    files::{BoardFiles, Options, load},
    routes::{Goal, PriorityRule, generate::Recipe},
    solve::{Board, Random},
};

const SHORT_RUN: usize = 30;
/// Few enough that the history still reaches back to the start.
const LONG_RUN: usize = 200;

/// Everything under the top bar, whose menus lead to files and to other boards.
const BOARD: Rect = Rect { min: pos2(0.0, 44.0), max: pos2(1280.0, 720.0) };
const LIST_AND_TIMELINE: Rect = Rect { min: pos2(20.0, 110.0), max: pos2(980.0, 400.0) };
const INSPECTOR: Rect = Rect { min: pos2(992.0, 80.0), max: BOARD.max };

/// Some suit each kind of field, and the rest must be refused.
const TEXTS: [&str; 18] = [
    "",
    "0",
    "1",
    "45",
    "900",
    "9:30",
    "13:00",
    "9:00-11:00",
    "gas:2",
    "2027-03-09",
    "3, 4",
    "é",
    "-1",
    "0.5",
    "urgent",
    "kg:80; boilers:1",
    "Mon-Fri",
    "K1",
];

struct User<V> {
    window: Window<V>,
    random: Random,
    file: PathBuf,
}

impl<V: View> User<V> {
    /// The middle of a widget with one of `roles` in `area`, of those whose names pass `is_wanted`.
    fn widget(&mut self, area: Rect, roles: &[Role], is_wanted: fn(&str) -> bool) -> Option<Pos2> {
        let nodes =
            self.window.root().children_recursive().filter(|node| roles.contains(&node.accesskit_node().role()));
        let all = nodes.map(|node| (node.accesskit_node().label().unwrap_or_default(), node.rect().center()));
        let found: Vec<_> = all.filter(|(name, at)| area.contains(*at) && is_wanted(name)).collect();
        let (name, at) = found.choose(&mut self.random)?;
        println!("  {name} at {at:?}");
        Some(*at)
    }

    fn button(&mut self, area: Rect) -> Pos2 {
        let anywhere = area.lerp_inside(vec2(self.random.random(), self.random.random()));
        let button = self.widget(area, &[Role::Button, Role::Tab, Role::CheckBox, Role::ComboBox], |_| true);
        button.filter(|_| self.random.random_bool(0.9)).unwrap_or(anywhere)
    }

    /// One frame with all of `events`.
    fn frame(&mut self, events: impl IntoIterator<Item = Event>) {
        self.window.input_mut().events.extend(events);
        self.window.step();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        println!("  {key:?}");
        let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame([Event::ModifiersChanged(modifiers), event(true), event(false)]);
        self.frame([Event::ModifiersChanged(Modifiers::NONE)]);
    }

    fn click(&mut self, pos: Pos2, button: PointerButton) {
        let event = |pressed| Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE };
        self.frame([Event::PointerMoved(pos), event(true), event(false)]);
        self.frame([]);
    }

    /// Clicks a button, and one in any menu that this opens. A dialog is closed unused, as some lead to servers.
    fn click_through(&mut self, pos: Pos2, button: PointerButton) {
        self.close_dialogs();
        self.click(pos, button);
        if egui::Popup::is_any_open(&self.window.ctx) && !self.has_dialog() {
            self.choose_in_top_layer();
        }
        self.close_dialogs();
    }

    fn close_dialogs(&mut self) {
        while self.has_dialog() {
            self.press(Modifiers::NONE, Key::Escape);
        }
    }

    fn has_dialog(&self) -> bool {
        self.window.ctx.memory(|memory| memory.top_modal_layer().is_some())
    }

    /// Clicks in the open menu or dialog, perhaps after the work has changed under it.
    fn choose_in_top_layer(&mut self) {
        self.frame([]);
        self.maybe_change();
        let top =
            self.window.ctx.memory(|memory| memory.area_rect(memory.areas().top_layer_id(egui::Order::Foreground)?.id));
        if let Some(at) = self.widget(top.unwrap_or(Rect::NOTHING).intersect(BOARD), &[Role::Button], |_| true) {
            self.click(at, PointerButton::Primary);
        }
    }

    fn drag(&mut self) {
        let area = if self.random.random_bool(0.85) { LIST_AND_TIMELINE } else { BOARD };
        let (from, to) = (self.button(area), self.button(area));
        let modifiers =
            *[Modifiers::NONE, Modifiers::NONE, Modifiers::ALT, Modifiers::SHIFT].choose(&mut self.random).unwrap();
        let event = |pos, pressed| Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers };
        self.frame([Event::PointerMoved(from), event(from, true)]);
        self.frame([Event::PointerMoved(from + vec2(0.0, 9.0))]);
        self.frame([Event::PointerMoved(to)]);
        self.maybe_change();
        self.frame([Event::ModifiersChanged(modifiers), event(to, false)]);
        self.frame([Event::ModifiersChanged(Modifiers::NONE)]);
        // A new message takes a frame to find its place.
        self.frame([]);
        if let Some(offer) = self.widget(BOARD, &[Role::Button], |name| name == "Move anyway") {
            self.maybe_change();
            self.click_through(offer, PointerButton::Primary);
        }
    }

    /// Selects something, and clicks what the inspector offers for it: a suggestion, a remedy or an action.
    fn use_inspector(&mut self) {
        let item = self.button(LIST_AND_TIMELINE);
        self.click_through(item, PointerButton::Primary);
        let is_suggestion = |name: &str| {
            name.ends_with(" travel")
                || ["Choose ", "Staff it", "Move it ", "Move V"].iter().any(|start| name.starts_with(start))
        };
        let suggestion =
            self.widget(INSPECTOR, &[Role::Button], is_suggestion).filter(|_| self.random.random_bool(0.7));
        let offer = suggestion.unwrap_or_else(|| self.button(INSPECTOR));
        self.maybe_change();
        self.click_through(offer, PointerButton::Primary);
    }

    /// Types in a field, and commits it by Enter or by the click that asks for something else.
    fn type_in_field(&mut self) {
        let Some(field) = self.widget(INSPECTOR, &[Role::TextInput], |_| true) else { return };
        self.click_through(field, PointerButton::Primary);
        let text = *TEXTS.choose(&mut self.random).unwrap();
        println!("  {text:?}");
        let select_all =
            Event::Key { key: Key::A, physical_key: None, pressed: true, repeat: false, modifiers: Modifiers::COMMAND };
        self.frame([select_all, Event::Text(text.into())]);
        self.maybe_change();
        if self.random.random_bool(0.5) {
            self.press(Modifiers::NONE, Key::Enter);
        } else {
            let other = self.button(INSPECTOR);
            self.click_through(other, PointerButton::Primary);
        }
    }

    /// Opens the form of a row or of the day, scrolls to any part of it, and types in a field there.
    fn fill_in_form(&mut self) {
        let item = self.button(LIST_AND_TIMELINE);
        self.click_through(item, PointerButton::Primary);
        let wanted: fn(&str) -> bool =
            if self.random.random_bool(0.7) { |name| name == "Details" } else { |name| name == "Clear the selection" };
        if let Some(button) = self.widget(INSPECTOR, &[Role::Tab, Role::Button], wanted) {
            self.click_through(button, PointerButton::Primary);
        }
        let fields = self.window.root().children_recursive().filter(|node| {
            node.accesskit_node().role() == Role::TextInput && INSPECTOR.x_range().contains(node.rect().center().x)
        });
        if let Some(field) = fields.collect::<Vec<_>>().choose(&mut self.random) {
            field.scroll_to_me();
        }
        self.window.run_steps(8);
        self.type_in_field();
    }

    fn use_key(&mut self) {
        let item = self.button(LIST_AND_TIMELINE);
        self.click_through(item, PointerButton::Primary);
        let key = *[Key::Delete, Key::P, Key::N, Key::M].choose(&mut self.random).unwrap();
        self.press(Modifiers::NONE, key);
        if self.has_dialog() {
            self.choose_in_top_layer();
        }
    }

    /// Selects some cells of a table, and types in them, fills, pastes or deletes.
    fn use_table(&mut self) {
        let (tables, text) = (V::Board::ROWS.len(), *TEXTS.choose(&mut self.random).unwrap());
        let table = self.random.random_range(1..=tables);
        (0..table).for_each(|_| self.press(Modifiers::COMMAND, Key::T));
        if let Some(cell) = self.widget(BOARD, &[Role::Cell], |_| true) {
            self.click(cell, PointerButton::Primary);
        }
        let key = *[Key::ArrowDown, Key::ArrowRight, Key::ArrowUp].choose(&mut self.random).unwrap();
        self.press(Modifiers::SHIFT, key);
        println!("  {text:?}");
        match self.random.random_range(0..6) {
            0 => self.press(Modifiers::COMMAND, Key::D),
            1 => self.frame([Event::Paste(format!("{text}\n1\n{text}"))]),
            2 => {
                let gutter = pos2(20.0, self.random.random_range(200.0..260.0));
                self.click(gutter, PointerButton::Primary);
                self.press(Modifiers::NONE, Key::Delete);
            }
            _ => self.frame([Event::Text(text.into())]),
        }
        self.maybe_change();
        self.close_import();
        (table..=tables).for_each(|_| self.press(Modifiers::COMMAND, Key::T));
    }

    /// Merges a cell into a row that is open.
    fn merge(&mut self) {
        let (rows, data) = (*V::Board::ROWS.choose(&mut self.random).unwrap(), self.window.state().data);
        let Some(row) = self.random.random::<u32>().checked_rem(rows.len(&data) as u32) else { return };
        let column = rows.columns(&data)[1..].choose(&mut self.random).unwrap().key.heading().to_owned();
        let table =
            format!("id\t{column}\n{}\t{}", rows.id(&data, row as usize), TEXTS.choose(&mut self.random).unwrap());
        println!("  {table:?}");
        self.press(Modifiers::NONE, Key::Escape);
        self.frame([Event::Paste(table)]);
        self.maybe_change();
        self.close_import();
    }

    /// Takes what is being imported if it can be, and else gives it up.
    fn close_import(&mut self) {
        for key in [Key::Enter, Key::Escape] {
            if Harness::state(&self.window).is_importing() {
                self.window.settle();
                self.press(Modifiers::NONE, key);
            }
        }
    }

    /// Comes between asking for something and using it, and does not always leave the window a frame to notice.
    fn maybe_change(&mut self) {
        if self.random.random_bool(0.3) {
            self.change();
            if self.random.random_bool(0.5) {
                self.frame([]);
            }
        }
    }

    fn change(&mut self) {
        let (workspace, kind) = (self.window.workspace_mut(), self.random.random_range(0..19));
        let other = self.random.random_range(0..workspace.snapshot().scenarios.len());
        println!("  change {kind}, with scenario {other}");
        match kind {
            0..=3 => workspace.undo(),
            4 | 5 => workspace.redo(),
            6 | 7 => workspace.add_scenario("What if"),
            8..=11 => workspace.switch_to(other),
            12 => workspace.compare_with(Some(other)),
            13 => workspace.adopt_scenario(),
            14 => workspace.delete_scenario(),
            15 => workspace.accept(),
            16 => workspace.discard(),
            17 => {
                workspace
                    .propose(Edit::new("Event", |data, plan| *plan = V::Board::blank_plan(data)), Search::optimise());
                workspace.halt();
            }
            _ => _ = workspace.apply(Edit::new("Clear", |data, plan| *plan = V::Board::blank_plan(data))),
        }
    }

    fn step(&mut self) {
        match self.random.random_range(0..40) {
            0..=6 => self.drag(),
            7..=9 => self.use_table(),
            10..=15 => self.use_inspector(),
            16 => self.merge(),
            17 => {
                self.press(Modifiers::COMMAND, Key::P);
                self.window.run_steps(2);
                self.press(Modifiers::NONE, Key::Enter);
            }
            18..=20 => self.type_in_field(),
            21..=25 => self.use_key(),
            26..=29 => {
                let item = self.button(LIST_AND_TIMELINE);
                self.click_through(item, PointerButton::Secondary);
            }
            30..=32 => {
                let any = self.button(BOARD);
                self.click_through(any, PointerButton::Primary);
            }
            33..=35 => {
                self.press(Modifiers::COMMAND, Key::R);
                // The next steps may race with a search that is left running, so those runs do not repeat exactly.
                if self.random.random_bool(0.8) {
                    self.window.wait_until(|window| !window.workspace().is_searching());
                }
            }
            36 => self.save(),
            _ => {
                self.change();
                self.frame([]);
            }
        }
        while self.has_dialog() || egui::Popup::is_any_open(&self.window.ctx) {
            self.press(Modifiers::NONE, Key::Escape);
        }
        let (state, scenario) = (self.window.state(), self.window.workspace().snapshot().scenario());
        assert!(state.data == scenario.data() && *state.plan == scenario.plan(), "the screen shows another project");
        V::Board::validate(&state.data, &state.plan).unwrap();
    }

    fn save(&mut self) {
        self.window.workspace_mut().halt();
        self.press(Modifiers::NONE, Key::Escape);
        self.press(Modifiers::COMMAND, Key::S);
        if !self.file.exists() {
            self.window.run_steps(2);
            self.window.choose(&self.file);
        }
        let read = load(std::slice::from_ref(&self.file), &Options::default()).unwrap().project;
        assert!(read == V::Board::wrap(self.window.workspace().project()), "the file holds another project");
    }
}

fn run<V: View>(window: Window<V>, seed: u64, steps: usize, take_step: fn(&mut User<V>)) {
    let folder = tempfile::tempdir().unwrap();
    let mut user = User { window, random: Random::seed_from_u64(seed), file: folder.path().join("work.ron") };
    let mut start = user.window.workspace().project();
    let mut revisions = std::collections::HashSet::new();
    for step in 0..steps {
        println!("seed {seed}, step {step}");
        take_step(&mut user);
        revisions.insert(user.window.workspace().history().revision());
    }
    assert!(revisions.len() >= steps / 10, "seed {seed} changed next to nothing");
    user.save();

    let workspace = user.window.workspace_mut();
    let (end, mut undone) = (workspace.project(), 0);
    start.handed_out.clone_from(&end.handed_out);
    while workspace.history().undo_label().is_some() {
        workspace.undo();
        undone += 1;
    }
    assert!(workspace.project() == start, "seed {seed}: undoing everything is not the start");
    (0..undone).for_each(|_| workspace.redo());
    assert!(workspace.project() == end, "seed {seed}: redoing everything is not the end");
}

fn long_run_seeds() -> Option<Range<u64>> {
    let seeds = std::env::var("RANDOM_USE_SEEDS").ok()?;
    let (first, end) = seeds.split_once("..").expect("RANDOM_USE_SEEDS is a range, such as 0..4");
    Some(first.parse().unwrap()..end.parse().unwrap())
}

fn planned<V: View>(data: Data<V>) -> Window<V> {
    let plan = V::Board::blank_plan(&data);
    let mut window = Window::with(data, plan);
    window.workspace_mut().start(Search::first_plan());
    window.settle();
    window
}

/// The short run is on the example. Long runs are on `small` problems, whose frames are quick.
fn survives<V: View>(small: fn(u64) -> Data<V>) {
    let Some(seeds) = long_run_seeds() else { return run(Window::<V>::example(), 1, SHORT_RUN, User::step) };
    for seed in seeds {
        run(planned::<V>(small(seed + 1)), seed, LONG_RUN, User::step);
    }
}

#[test]
fn routes_survive() {
    survives::<RoutesView>(|seed| Recipe { lunch: seed % 2 == 0, all_day: 0.5, ..Recipe::new(12, 3, seed) }.day());
}

#[test]
fn routes_survive_with_every_rule_and_goal() {
    let (seeds, steps) = long_run_seeds().map_or((0..2, SHORT_RUN / 2), |seeds| (seeds, LONG_RUN));
    for seed in seeds {
        let mut day = with_every_rule(Recipe { lunch: true, all_day: 0.5, ..Recipe::new(12, 3, seed + 1) }.day());
        day.settings.goal = [Goal::Practical, Goal::Cost][seed as usize % 2];
        day.settings.priority_rule = if seed % 3 == 1 { PriorityRule::Strict } else { PriorityRule::Sum };
        run(planned::<RoutesView>(day), seed, steps, |user| {
            user.step();
            user.fill_in_form();
        });
    }
}

#[test]
fn a_week_with_links_survives() {
    let (seeds, steps) = long_run_seeds().map_or((0..1, SHORT_RUN / 3), |seeds| (seeds, LONG_RUN));
    for seed in seeds {
        let mut day = Recipe { lunch: true, all_day: 0.8, ..Recipe::new(14, 3, seed + 1) }.day();
        let monday = jiff::civil::date(2027, 3, 1);
        (day.settings.date, day.settings.last_date) = (Some(monday), Some(jiff::civil::date(2027, 3, 4)));
        day.technicians[1].days = crate::routes::Weekdays(0b1101);
        (day.tasks[0].links.crew, day.tasks[1].visits.count, day.tasks[2].dates.due) = (2, 2, Some(monday));
        day.do_in_order(&[3, 4].map(crate::routes::TaskId::new));
        day.lay_out(&mut crate::routes::Plan::default());
        run(planned::<RoutesView>(day), seed, steps, User::step);
    }
}

#[test]
fn teams_survive() {
    survives::<TeamsView>(|seed| crate::teams::Recipe::new(5, 8, 14, seed).period());
}

#[test]
fn duties_survive() {
    survives::<DutiesView>(|seed| crate::duties::generate::timetable(10, seed));
}
