//! What a board gives the window, and what the window gives it back.

use std::{cell::RefCell, ops::Deref, path::Path};

use egui::Ui;

use super::{
    messages::Message,
    theme::Tone,
    workspace::{Edit, Optimality, Search, State, Tabular},
};
use crate::{
    files::Report,
    solve::{Board, Bound, Figure},
    travel::Sources,
};

/// A board's panels. A view keeps only what is on screen, such as a selection; it changes the project through
/// [`Scene::edit`] alone.
pub(crate) trait View: Default + 'static {
    type Board: Tabular;

    const TITLE: &'static str;
    /// What the example is called in menus: "example day".
    const EXAMPLE: &'static str;
    /// More examples for the File menu.
    const MORE_EXAMPLES: &'static [Example<Self::Board>] = &[];
    /// One line for someone who sees the example for the first time.
    const HINT: &'static str;
    /// The titles of the board's own charts, which stand beside "Progress".
    const CHARTS: &'static [&'static str] = &[];
    /// What the panel under the timeline shows.
    const MAP: &'static str = "Map";
    /// What the objective counts, for the progress chart.
    const OBJECTIVE: &'static str = "Score";
    /// The keys of the figures that the summary leaves out where room is short, the first to go first.
    const SPARE_FIGURES: &'static [&'static str] = &[];
    /// The key of the figure that opens [`Self::parts_ui`] when it is clicked.
    const FIGURE_WITH_PARTS: Option<&'static str> = None;

    /// Sets the goal that the window prefers, on data that is new, made up, or read from tables that name none.
    fn choose_goal(_data: &mut Data<Self>) {}

    /// The tone of a figure in the summary, if it should stand out.
    fn figure_tone(_figure: &Figure) -> Option<Tone> {
        None
    }

    /// What [`Self::FIGURE_WITH_PARTS`] is the sum of.
    fn parts_ui(&mut self, _ui: &mut Ui) {}

    /// The choices in the "New example" dialog, which [`Self::generate`] follows.
    fn recipe_ui(&mut self, _ui: &mut Ui) {}

    /// A made-up problem that differs with each seed.
    fn generate(&self, seed: u64) -> Result<Data<Self>, String>;

    /// Called before drawing whenever the data, the plan or [`Scene::other`] has changed. Rows may have gone.
    fn refresh(&mut self, scene: &Scene<'_, Self::Board>);

    /// The right panel, drawn first so that a field commits before a click elsewhere changes the selection.
    fn inspector_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, Self::Board>);

    /// The left panel.
    fn list_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, Self::Board>);

    /// The panel under the timeline, which has no margin.
    fn map_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, Self::Board>);

    /// The chart with this position in [`Self::CHARTS`].
    fn chart_ui(&mut self, _ui: &mut Ui, _scene: &Scene<'_, Self::Board>, _chart: usize) {}

    /// Lists how the plan differs from `other`: a compared scenario, or the plan before a run that awaits acceptance.
    fn changes_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, Self::Board>, other: &State<Self::Board>);

    /// The body of an open proposal, in the left panel. Accept and Discard stand in the summary.
    fn proposal_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, Self::Board>, before: &State<Self::Board>) {
        self.changes_ui(ui, scene, before);
    }

    /// The positions of the selected rows of a table.
    fn selected(&self, _table: TableKind) -> Vec<usize> {
        Vec::new()
    }

    /// Selects these rows alone, and brings the last into sight.
    fn select(&mut self, _table: TableKind, _rows: &[usize]) {}

    /// The date on screen, where a plan spans several. Printing keeps to it.
    fn date_on_screen(&self) -> Option<jiff::civil::Date> {
        None
    }

    fn timeline_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, Self::Board>);

    /// The board's own controls at the right end of the summary, added from the right.
    fn tools_ui(&mut self, _ui: &mut Ui, _scene: &Scene<'_, Self::Board>) {}

    /// Offered each file that is opened or dropped by itself. Returns whether the board took it into the open work.
    fn take_file(&mut self, _scene: &Scene<'_, Self::Board>, _path: &Path) -> bool {
        false
    }

    /// The board's own entries in the Edit menu.
    fn edit_menu_ui(&mut self, _ui: &mut Ui, _scene: &Scene<'_, Self::Board>) {}

    /// Called after every panel: the place for drops, keys and each [`super::widgets::dialog`].
    fn finish(&mut self, ui: &mut Ui, scene: &Scene<'_, Self::Board>);

    /// While this holds, a running search leaves the plan on screen as it is.
    fn is_dragging(&self) -> bool;

    /// Whether the result of Optimise is a list of changes to accept or discard.
    fn asks_to_accept(_state: &State<Self::Board>) -> bool {
        false
    }

    /// What [`Self::optimality`] does not speak of, if a reader could take it to.
    fn proof_scope(_state: &State<Self::Board>) -> Option<&'static str> {
        None
    }

    /// How a plan that keeps the rules stands against a bound.
    fn optimality(state: &State<Self::Board>, bound: Bound) -> Optimality {
        Optimality::of(state.assessment.objective, bound.objective)
    }
}

pub(crate) type Data<V> = <<V as View>::Board as Board>::Data;

/// Built-in data, which opens with a first plan.
pub(crate) struct Example<B: Board> {
    /// As menus call it: "example week".
    pub name: &'static str,
    pub data: fn() -> Result<B::Data, Report>,
}

/// The two tables whose rows can be selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TableKind {
    /// Tasks, jobs or trips.
    Work,
    /// Technicians, people or duties.
    Staff,
}

/// What a view draws in one frame, and where it leaves its requests. It dereferences to the [`State`] on screen.
pub(crate) struct Scene<'a, B: Board> {
    pub state: &'a State<B>,
    /// What differences are marked against. Its rows need not be those of `state`: match them by id.
    pub other: Option<&'a State<B>>,
    /// Whether `state` is a proposal. `other` is then what came before it.
    pub is_proposal: bool,
    pub sources: &'a Sources,
    pub is_optimising: bool,
    pub(super) requests: &'a RefCell<Vec<Request<B>>>,
}

/// Carried out once the frame is drawn.
pub(super) enum Request<B: Board> {
    Edit(Edit<B>),
    Say(Message<B>),
    Search(Search<B>),
    Propose(Edit<B>, Search<B>),
    Revise(Edit<B>),
    ReloadTravel,
}

impl<B: Board> Scene<'_, B> {
    /// Asks for a change, as one undo step named like "Move T3 to Ana". One that leaves bad data is refused aloud.
    pub fn edit(&self, label: impl Into<String>, change: impl FnOnce(&mut B::Data, &mut B::Plan) + 'static) {
        self.apply(Edit::new(label, change));
    }

    pub fn apply(&self, edit: Edit<B>) {
        self.requests.borrow_mut().push(Request::Edit(edit.for_rows_of(self.state)));
    }

    pub fn say(&self, tone: Tone, text: impl Into<String>) {
        self.requests.borrow_mut().push(Request::Say(Message::new(tone, text)));
    }

    /// A message with a button that applies `edit`. It is withdrawn at the next change, or with its scenario.
    pub fn offer(&self, tone: Tone, text: impl Into<String>, button: &'static str, edit: Edit<B>) {
        let message = Message::new(tone, text).offering(button, edit.for_rows_of(self.state));
        self.requests.borrow_mut().push(Request::Say(message));
    }

    /// Starts a search in the background, after any edit already asked for.
    pub fn search(&self, search: Search<B>) {
        self.requests.borrow_mut().push(Request::Search(search));
    }

    /// Applies `edit` and re-plans by `search`, as one undo step named after the edit. The result is a proposal.
    /// Discarding it takes back what the search did, and keeps the edit.
    pub fn propose(&self, edit: Edit<B>, search: Search<B>) {
        self.requests.borrow_mut().push(Request::Propose(edit.for_rows_of(self.state), search));
    }

    /// Ends any search, and applies `edit`. A proposal stays open, as it does through every edit.
    pub fn revise(&self, edit: Edit<B>) {
        self.requests.borrow_mut().push(Request::Revise(edit.for_rows_of(self.state)));
    }

    /// Asks [`Self::sources`] for the travel times again, as after the user has agreed to a server.
    pub fn reload_travel(&self) {
        self.requests.borrow_mut().push(Request::ReloadTravel);
    }
}

impl<B: Board> Deref for Scene<'_, B> {
    type Target = State<B>;

    fn deref(&self) -> &State<B> {
        self.state
    }
}

/// Whether `key` was pressed alone for the board, and not for a field, a menu or a dialog.
pub(crate) fn key_pressed(ui: &Ui, key: egui::Key) -> bool {
    !is_keyboard_taken(ui) && ui.input(|input| input.modifiers.is_none() && input.key_pressed(key))
}

/// Whether Ctrl+A was pressed for the board.
pub(crate) fn selects_all(ui: &Ui) -> bool {
    !is_keyboard_taken(ui) && ui.input_mut(|input| input.consume_key(egui::Modifiers::COMMAND, egui::Key::A))
}

pub(super) fn is_keyboard_taken(ui: &Ui) -> bool {
    let ctx = ui.ctx();
    let has_menu = ctx.any_popup_open() || egui::Popup::is_any_open(ctx);
    ctx.text_edit_focused() || has_menu || super::widgets::is_dialog_open(ctx)
}
