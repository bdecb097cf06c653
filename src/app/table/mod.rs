//! One of a board's tables, edited as a spreadsheet is. Only the cells in sight are put into words.

mod clipboard;
mod columns;
mod cursor;
mod editor;
mod edits;
mod grid;
mod keys;
mod order;
mod renumbering;
#[cfg(test)]
mod tests;
mod tools;

use std::sync::{Arc, Weak};

use egui::{Id, Ui};

use self::{
    columns::Columns,
    cursor::Cursor,
    editor::Editor,
    edits::{BadCells, Outcome},
    order::Order,
    renumbering::RowChanges,
};
use super::{
    view::{Scene, TableKind, View},
    widgets::in_words,
};
use crate::{
    files::{BoardFiles, Field, rows::RowTable},
    solve::Board,
};

type Rows<B> = &'static dyn RowTable<B>;

/// Rows are named by their positions in the data, and columns by their positions among those shown.
pub(super) struct TableView<B: Board> {
    rows: Rows<B>,
    /// What the fields below were worked out from.
    data: Weak<B::Data>,
    ids: Vec<String>,
    /// The rows that the user gave, without the copies of them that the board makes.
    given: Vec<usize>,
    columns: Columns,
    order: Order,
    cursor: Cursor,
    bad: BadCells,
    editor: Option<Editor>,
    /// Where the last edit leaves word of how it went.
    outcome: Option<std::sync::mpsc::Receiver<Outcome>>,
    /// What the board had selected when it was last asked.
    board_selection: Vec<usize>,
    has_keyboard: bool,
    /// The click that gives it the keyboard also takes it away, so it is asked for again once the cells are drawn.
    wants_keyboard: bool,
}

/// The board's tables, the work first.
pub(super) fn tables<B: BoardFiles>() -> Vec<TableView<B>> {
    let mut tables: Vec<_> = B::ROWS.iter().map(|&rows| TableView::new(rows)).collect();
    tables.sort_by_key(|table| table.kind() == TableKind::Staff);
    tables
}

impl<B: BoardFiles> TableView<B> {
    fn new(rows: Rows<B>) -> Self {
        let (data, ids, given, columns, order, cursor, bad, editor, outcome, board_selection, has_keyboard) =
            Default::default();
        Self {
            rows,
            data,
            ids,
            given,
            columns,
            order,
            cursor,
            bad,
            editor,
            outcome,
            board_selection,
            has_keyboard,
            wants_keyboard: false,
        }
    }

    /// How many cells hold text that the data does not.
    pub fn refused_cells(&self) -> usize {
        self.bad.count()
    }

    pub fn title(&self) -> String {
        in_words(self.rows.spec().name)
    }

    fn kind(&self) -> TableKind {
        if self.rows.spec().fields.contains(&Field::PERSON_ID) { TableKind::Staff } else { TableKind::Work }
    }

    fn grid_id(&self) -> Id {
        Id::unique(("table", B::NAME, self.rows.spec().name))
    }

    /// Gives it the keyboard.
    pub fn focus(&mut self, ctx: &egui::Context) {
        self.wants_keyboard = true;
        ctx.memory_mut(|memory| memory.request_focus(self.grid_id()));
    }

    pub fn ui<V: View<Board = B>>(&mut self, ui: &mut Ui, scene: &Scene<'_, B>, view: &mut V) {
        let outcomes: Vec<_> = self.outcome.take().iter().flat_map(|outcomes| outcomes.try_iter()).collect();
        let is_stale = !std::ptr::eq(self.data.as_ptr(), Arc::as_ptr(&scene.data));
        let changes = is_stale.then(|| self.refresh(ui, &scene.data, !outcomes.is_empty()));
        let selected = view.selected(self.kind());
        if selected != self.board_selection {
            let mut rows: Vec<_> = selected.iter().map(|&row| self.rows.original(&scene.data, row)).collect();
            rows.dedup();
            self.cursor.follow_board(&rows);
            self.board_selection = selected;
        }
        for outcome in outcomes {
            self.take_outcome(ui, scene, outcome, changes.as_ref());
        }
        self.follow_keys(ui, scene);
        self.toolbar_ui(ui, scene);
        self.status_ui(ui, scene);
        self.grid_ui(ui, scene);
        if std::mem::take(&mut self.wants_keyboard) {
            let id = if self.editor.is_some() { self.editor_id() } else { self.grid_id() };
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        if let Some(rows) = self.cursor.take_change() {
            view.select(self.kind(), &rows);
            self.board_selection = view.selected(self.kind());
            ui.ctx().request_repaint();
        }
    }

    /// After an edit of its own, rows stay where they are, so that none moves from under the keyboard.
    fn refresh(&mut self, ui: &Ui, data: &Arc<B::Data>, is_own_edit: bool) -> RowChanges {
        let ids: Vec<_> = (0..self.rows.len(data)).map(|row| self.rows.id(data, row)).collect();
        let given = self.rows.originals(data);
        let changes = RowChanges::new((&self.ids, &self.given), (&ids, &given), is_own_edit);
        let moved = &changes.moved;
        self.columns.refresh(ui, self.rows, data);
        self.cursor.renumber(moved, ids.len(), self.columns.shown.len());
        self.bad.renumber(moved, |row, column| self.rows.text(data, row, column));
        self.editor = self.editor.take().and_then(|editor| editor.renumbered(moved));
        if is_own_edit {
            self.order.renumber(&changes, ids.len());
        } else {
            self.order.forget_texts();
            self.order.arrange(self.rows, data, &given, &self.columns);
        }
        (self.data, self.ids, self.given) = (Arc::downgrade(data), ids, given);
        changes
    }

    /// The selected rows that the filter lets through, from the top.
    fn selected_rows(&self) -> Vec<usize> {
        self.order.shown.iter().copied().filter(|&row| self.cursor.has_row(row)).collect()
    }

    /// What a cell shows: the text that it refused, or else its value.
    fn text(&self, data: &B::Data, row: usize, column: usize) -> String {
        let key = &self.columns.shown[column].key;
        self.bad.get(row, key).map_or_else(|| self.rows.text(data, row, key), |bad| bad.text.clone())
    }
}
