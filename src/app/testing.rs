//! The whole window with no display, used as a person would use it.

use std::{
    any::Any,
    marker::PhantomData,
    ops::{Deref, DerefMut},
    path::Path,
    time::{Duration, Instant},
};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, ViewportCommand, ViewportEvent, ViewportId};
use egui_kittest::{
    Harness, Node,
    kittest::{NodeT, Queryable},
};

use super::{
    Setup, Shell,
    host::Host,
    tab::Tab,
    view::{Data, View},
    workspace::{State, Workspace},
};
use crate::{
    files::{BoardFiles, Project},
    solve::{Board, Budget},
};

/// Far longer than anything takes, even on a loaded machine: only a hang reaches it.
const TIMEOUT: Duration = Duration::from_mins(4);

/// The window at 1280 by 720, on the board of `V`.
pub(crate) struct Window<V> {
    harness: Harness<'static, Shell>,
    board: PhantomData<V>,
}

/// Paths are typed, and answers are waited for, so that what a frame shows does not depend on the load.
pub(super) const HOST: Host = Host {
    has_file_dialogs: false,
    frame_wait: Duration::from_secs(100),
    draws_streets: false,
    watch_pause: Duration::from_millis(10),
    show_page: |_| Ok(()),
};

/// Searches end after a few iterations, and no bound is worked out.
pub(super) fn setup() -> Setup {
    let (folders, map_index) = Default::default();
    Setup {
        inputs: Vec::new(),
        recovery: None,
        folders,
        map_index,
        computes_bounds: false,
        budget: Budget::of_iterations(30, 1),
    }
}

impl<V: View> Window<V> {
    /// On the board's example, planned.
    pub fn example() -> Self {
        Self::start(setup(), None)
    }

    pub fn with(data: Data<V>, plan: <V::Board as Board>::Plan) -> Self {
        let mut project = Project::new(data);
        project.scenario_mut().plan = plan;
        Self::start(setup(), Some(project))
    }

    pub(super) fn start(setup: Setup, project: Option<Project<V::Board>>) -> Self {
        Self::remembering(None, setup, project)
    }

    /// With what an earlier window left in `storage`.
    pub(super) fn remembering(
        storage: Option<&dyn eframe::Storage>,
        setup: Setup,
        project: Option<Project<V::Board>>,
    ) -> Self {
        // Frames are drawn on demand here, so the context that background work wakes need not be the harness's.
        let mut shell = Shell::new(&egui::Context::default(), storage, setup).unwrap();
        let (tabs, current) = shell.tabs();
        *current = tabs.iter().position(|tab| tab.title() == V::TITLE).expect("the board has a tab");
        if let Some(project) = project {
            shell.open(V::Board::wrap(project));
        }
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.05);
        let builder = builder.with_accessibility_check(false).with_context_setup(|ctx| {
            super::theme::install(ctx);
            HOST.install(ctx);
        });
        let harness = builder.build_ui_state(|ui, shell: &mut Shell| shell.frame_ui(ui), shell);
        let mut window = Self { harness, board: PhantomData };
        window.settle();
        window
    }

    fn tab(&self) -> &Tab<V> {
        (self.harness.state().tab() as &dyn Any).downcast_ref().expect("the board is on screen")
    }

    pub fn view(&self) -> &V {
        &self.tab().view
    }

    pub fn workspace(&self) -> &Workspace<V::Board> {
        &self.tab().workspace
    }

    pub fn workspace_mut(&mut self) -> &mut Workspace<V::Board> {
        let (tabs, current) = self.harness.state_mut().tabs();
        &mut (&mut *tabs[*current] as &mut dyn Any).downcast_mut::<Tab<V>>().unwrap().workspace
    }

    /// The scenario on screen.
    pub fn state(&self) -> State<V::Board> {
        self.workspace().state().clone()
    }

    /// Draws frames until background work is over.
    pub fn settle(&mut self) {
        self.wait_until(|window| !window.harness.state().is_busy());
        self.harness.run_steps(3);
    }

    pub fn wait_until(&mut self, holds: impl Fn(&Self) -> bool) {
        let began = Instant::now();
        self.harness.step();
        while !holds(self) {
            assert!(began.elapsed() < TIMEOUT, "the window is stuck, showing {:?}", self.texts());
            std::thread::sleep(Duration::from_millis(15));
            self.harness.step();
        }
    }

    /// Every accessible name and text on screen.
    pub fn texts(&self) -> Vec<String> {
        let nodes = self.harness.root().children_recursive().map(|node| node.accesskit_node());
        nodes.flat_map(|node| [node.label(), node.value()]).flatten().collect()
    }

    pub fn shows(&self, text: &str) -> bool {
        self.texts().iter().any(|shown| shown.contains(text))
    }

    /// The widget named `label` or, failing that, whose name begins with it. Buttons and fields come before plain text.
    #[track_caller]
    pub fn find<'a>(&'a self, label: &'a str) -> Node<'a> {
        let rank = |node: &Node<'_>| {
            let node = node.accesskit_node();
            let name = node.label().or_else(|| node.value()).unwrap_or_default();
            let is_text = matches!(node.role(), egui::Role::Label | egui::Role::TextRun);
            let is_word = name.strip_prefix(label).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric));
            (is_word, !is_text, name == label)
        };
        let best = self.harness.query_all_by_label_contains(label).max_by_key(rank);
        best.unwrap_or_else(|| panic!("nothing is named {label:?} among {:?}", self.texts()))
    }

    #[track_caller]
    pub fn rect(&self, label: &str) -> Rect {
        self.find(label).rect()
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) {
        self.find(label).click();
        self.harness.run_steps(3);
    }

    #[track_caller]
    pub fn right_click(&mut self, label: &str) {
        self.find(label).click_secondary();
        self.harness.run_steps(3);
    }

    pub fn press(&mut self, key: Key) {
        self.press_with(Modifiers::NONE, key);
    }

    pub fn press_with(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.harness.run_steps(3);
    }

    /// Replaces the text of the field named `label`, and presses Enter.
    #[track_caller]
    pub fn fill(&mut self, label: &str, text: &str) {
        self.type_in(label, text);
        self.press(Key::Enter);
    }

    /// Replaces the text of the field named `label`, and leaves the keyboard there.
    #[track_caller]
    pub fn type_in(&mut self, label: &str, text: &str) {
        self.find(label).focus();
        self.harness.run_steps(2);
        self.press_with(Modifiers::COMMAND, Key::A);
        self.harness.key_press(Key::Backspace);
        self.harness.event(Event::Text(text.to_owned()));
        self.harness.step();
    }

    /// Answers the dialog that asks for a path.
    pub fn choose(&mut self, path: &Path) {
        self.fill("Path", path.to_str().unwrap());
    }

    pub fn open(&mut self, path: &Path) {
        self.press_with(Modifiers::COMMAND, Key::O);
        self.choose(path);
        self.settle();
    }

    /// Presses the window's close button, and returns whether the window refused.
    pub fn refuses_to_close(&mut self) -> bool {
        self.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
        self.step();
        let refuses = self.output().viewport_output[&ViewportId::ROOT].commands.contains(&ViewportCommand::CancelClose);
        self.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.clear();
        self.run_steps(3);
        refuses
    }

    pub fn paste(&mut self, text: &str) {
        self.harness.event(Event::Paste(text.into()));
        self.settle();
    }

    /// Picks up what is at `from`, and holds it over `to`.
    pub fn drag_and_hold(&mut self, from: Pos2, to: Pos2) {
        self.harness.hover_at(from);
        self.harness.drag_at(from);
        self.harness.hover_at(from + egui::vec2(0.0, 9.0));
        self.harness.hover_at(to);
        self.harness.run_steps(3);
    }

    pub fn release(&mut self, pos: Pos2, modifiers: Modifiers) {
        let release = Event::PointerButton { pos, button: PointerButton::Primary, pressed: false, modifiers };
        self.harness.event_modifiers(release, modifiers);
        self.harness.run_steps(3);
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.drag_and_hold(from, to);
        self.release(to, Modifiers::NONE);
    }
}

impl<V> Deref for Window<V> {
    type Target = Harness<'static, Shell>;

    fn deref(&self) -> &Self::Target {
        &self.harness
    }
}

impl<V> DerefMut for Window<V> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.harness
    }
}
