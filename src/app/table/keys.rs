//! The keyboard in a table. While the table has it, the board's own keys rest.

use egui::{Event, EventFilter, FocusDirection, Key, Modifiers, Ui};

use super::{TableView, cursor::Place};
use crate::{
    app::view::{Scene, is_keyboard_taken},
    files::BoardFiles,
};

/// How many lines Page Up and Page Down go.
const PAGE: isize = 12;
/// Further than any table is long or wide.
const FAR: isize = 1 << 30;

impl<B: BoardFiles> TableView<B> {
    pub(super) fn follow_keys(&mut self, ui: &Ui, scene: &Scene<'_, B>) {
        let id = self.grid_id();
        // egui has taken the keyboard away by the time that Esc is seen.
        let escapes = self.has_keyboard && ui.input(|input| input.key_pressed(Key::Escape));
        self.has_keyboard = ui.memory(|memory| memory.has_focus(id)) && !is_keyboard_taken(ui);
        if escapes && self.drop_refused() {
            ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
            self.focus(ui.ctx());
        }
        if self.has_keyboard || self.editor.is_some() {
            let filter = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: false };
            ui.memory_mut(|memory| {
                memory.set_focus_lock_filter(id, filter);
                memory.move_focus(FocusDirection::None);
            });
        }
        if self.has_keyboard {
            let mut events = ui.input_mut(|input| std::mem::take(&mut input.events));
            events.retain(|event| self.editor.is_some() || !self.take_event(ui, scene, event));
            ui.input_mut(|input| input.events = events);
        }
    }

    /// Returns whether the event is used up.
    fn take_event(&mut self, ui: &Ui, scene: &Scene<'_, B>, event: &Event) -> bool {
        match event {
            Event::Text(_) => {
                self.start_typing(ui, &scene.data, false);
                return false;
            }
            Event::Paste(text) => return self.paste(scene, text),
            Event::Copy => self.copy(ui.ctx(), &scene.data, false),
            Event::Cut => {
                self.copy(ui.ctx(), &scene.data, false);
                self.clear(scene);
            }
            &Event::Key { key, pressed: true, modifiers, .. } => return self.take_key(ui, scene, key, modifiers),
            _ => return false,
        }
        true
    }

    fn take_key(&mut self, ui: &Ui, scene: &Scene<'_, B>, key: Key, modifiers: Modifiers) -> bool {
        let (far, extends) = (if modifiers.command { FAR } else { 1 }, modifiers.shift);
        match key {
            Key::ArrowUp => self.step(-far, 0, extends),
            Key::ArrowDown => self.step(far, 0, extends),
            Key::ArrowLeft => self.step(0, -far, extends),
            Key::ArrowRight => self.step(0, far, extends),
            Key::PageUp => self.step(-PAGE, 0, extends),
            Key::PageDown => self.step(PAGE, 0, extends),
            Key::Home => self.step(1 - far, -FAR, extends),
            Key::End => self.step(far - 1, FAR, extends),
            Key::Tab => self.step(0, if modifiers.shift { -1 } else { 1 }, false),
            Key::Enter | Key::F2 => self.start_typing(ui, &scene.data, true),
            Key::Delete | Key::Backspace => self.clear(scene),
            Key::D if modifiers.command => self.fill_down(scene),
            Key::A if modifiers.command => self.select_all(),
            // A letter is typing here, and no command to the board.
            _ => return modifiers.is_none() && key.name().len() == 1,
        }
        true
    }

    /// Moves the active cell or, if it `extends`, the far corner. A step sideways keeps the rows.
    pub(super) fn step(&mut self, down: isize, right: isize, extends: bool) {
        let (Some(last_line), last_column) = (self.order.shown.len().checked_sub(1), self.columns.shown.len() - 1)
        else {
            return;
        };
        let from = if extends { self.cursor.far_corner() } else { self.cursor.active() };
        let Some((line, from)) = from.and_then(|from| Some((self.order.line_of(from.row)?, from))) else {
            return self.cursor.go_to(Place { row: self.order.shown[0], column: from.map_or(0, |from| from.column) });
        };
        let row = self.order.shown[line.saturating_add_signed(down).min(last_line)];
        let to = Place { row, column: from.column.saturating_add_signed(right).min(last_column) };
        match () {
            () if extends => self.cursor.extend_to(to, &self.order),
            () if down == 0 => self.cursor.go_to_column(to.column),
            () => self.cursor.go_to(to),
        }
    }

    pub(super) fn select_all(&mut self) {
        let Some(&top) = self.order.shown.first() else { return };
        let active = self.cursor.active().filter(|active| self.order.line_of(active.row).is_some());
        self.cursor.select(self.order.shown.iter().copied(), active.unwrap_or(Place { row: top, column: 0 }));
        self.cursor.is_whole_rows = true;
    }

    /// Empties the selected cells, or deletes the rows if they are selected whole.
    fn clear(&mut self, scene: &Scene<'_, B>) {
        if self.cursor.is_whole_rows { self.delete_rows(scene) } else { self.fill(scene, "Clear", "") }
    }

    /// Gives the selected cells their values back. Returns whether any held refused text.
    fn drop_refused(&mut self) -> bool {
        let before = self.bad.count();
        for row in self.selected_rows() {
            for column in &self.columns.shown[self.cursor.columns(self.columns.shown.len())] {
                self.bad.remove(row, &column.key);
            }
        }
        self.bad.count() < before
    }
}
