//! Typing in a cell.

use egui::{
    Align2, Key, Modifiers, Rect, TextEdit, Ui, UiBuilder,
    text::{CCursor, CCursorRange},
    vec2,
};

use super::TableView;
use crate::{
    app::{
        theme::{Palette, Type},
        view::Scene,
    },
    files::{
        BoardFiles,
        rows::{CellEdit, ColumnKey},
    },
};

pub(super) struct Editor {
    pub row: usize,
    pub column: ColumnKey,
    /// The rows that get the text, its own among them.
    pub targets: Vec<usize>,
    text: String,
    /// The text that it opened with, unless typing replaced that.
    untouched: Option<String>,
}

impl Editor {
    pub fn renumbered(self, moved: &[Option<usize>]) -> Option<Self> {
        Some(Self {
            row: moved[self.row]?,
            targets: self.targets.iter().filter_map(|&row| moved[row]).collect(),
            ..self
        })
    }
}

impl<B: BoardFiles> TableView<B> {
    pub(super) fn editor_id(&self) -> egui::Id {
        self.grid_id().with("editor")
    }

    /// Opens the active cell, empty or with its text. What is typed goes to that column of every selected row.
    pub(super) fn start_typing(&mut self, ui: &Ui, data: &B::Data, keeps_text: bool) {
        let Some(active) = self.cursor.active().filter(|active| self.order.line_of(active.row).is_some()) else {
            return;
        };
        let untouched = keeps_text.then(|| self.text(data, active.row, active.column));
        let text = untouched.clone().unwrap_or_default();
        let mut state = egui::text_edit::TextEditState::default();
        state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(text.chars().count()))));
        state.store(ui.ctx(), self.editor_id());
        ui.memory_mut(|memory| memory.request_focus(self.editor_id()));
        self.wants_keyboard = true;
        let targets = if active.column == 0 { vec![active.row] } else { self.selected_rows() };
        let column = self.columns.shown[active.column].key.clone();
        self.cursor.go_to_column(active.column);
        self.editor = Some(Editor { row: active.row, column, targets, text, untouched });
    }

    /// With `is_meant`, text that was left as it was still goes to the other rows.
    pub(super) fn commit(&mut self, scene: &Scene<'_, B>, is_meant: bool) {
        let Some(Editor { column, targets, text, untouched, .. }) = self.editor.take() else { return };
        if untouched.as_ref() != Some(&text) || (is_meant && targets.len() > 1) {
            let cells = targets.into_iter().map(|row| CellEdit { row, column: column.clone(), text: text.clone() });
            self.set(scene, "Set", cells.collect());
        }
    }

    pub(super) fn editor_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, B>, cell: Rect) {
        let (id, palette) = (self.editor_id(), Palette::of(ui));
        let Some(editor) = &mut self.editor else { return };
        let needed = ui.painter().layout_no_wrap(editor.text.clone(), Type::Body.font(), palette.text).size().x + 28.0;
        let rect = cell.with_max_x(cell.right().max((cell.left() + needed).min(ui.clip_rect().right())));
        let field = TextEdit::singleline(&mut editor.text).id(id).lock_focus(true).align(Align2::LEFT_CENTER);
        let field = field.margin(vec2(7.0, 2.0)).min_size(rect.size()).desired_width(rect.width());
        let mut inside = ui.new_child(UiBuilder::new().max_rect(rect));
        inside.add(field.background_color(palette.surface)).accessible_name("Cell");
        let (is_one_row, is_back) = (editor.targets.len() == 1, ui.input(|input| input.modifiers.shift));
        let keys = [Key::Escape, Key::Enter, Key::Tab, Key::ArrowUp, Key::ArrowDown];
        let pressed = keys.into_iter().find(|&key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        match pressed {
            None if self.wants_keyboard || ui.memory(|memory| memory.has_focus(id)) => return,
            Some(Key::Escape) => self.editor = None,
            _ => self.commit(scene, pressed.is_some()),
        }
        if pressed.is_some() || ui.memory(|memory| memory.focused().is_none()) {
            self.focus(ui.ctx());
        }
        let step = if is_back { -1 } else { 1 };
        match pressed {
            Some(Key::Tab) => self.step(0, step, false),
            Some(Key::Enter) if is_one_row => self.step(step, 0, false),
            Some(Key::ArrowUp) => self.step(-1, 0, false),
            Some(Key::ArrowDown) => self.step(1, 0, false),
            _ => {}
        }
        ui.ctx().request_repaint();
    }
}
