//! One selection and one hover, shared by every panel of a board.

use std::{
    cell::OnceCell,
    collections::{HashMap, HashSet},
    hash::Hash,
};

use egui::{Key, Response, Ui};

use super::{
    view::{key_pressed, selects_all},
    widgets::Highlight,
};

pub(crate) struct Selection<T> {
    /// The last is the one that the inspector shows.
    items: Vec<T>,
    /// The same, to be looked up.
    members: HashSet<T>,
    hovered: Option<T>,
    revealed: Option<T>,
    /// Gathered in this frame for the next, so that panels agree whatever order they are drawn in.
    next_hovered: Option<T>,
    next_revealed: Option<T>,
    awaited: Option<T>,
}

impl<T> Default for Selection<T> {
    fn default() -> Self {
        let (items, members, hovered, revealed, next_hovered, next_revealed, awaited) = Default::default();
        Self { items, members, hovered, revealed, next_hovered, next_revealed, awaited }
    }
}

impl<T: Copy + Eq + Hash> Selection<T> {
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The item selected last.
    pub fn primary(&self) -> Option<T> {
        self.items.last().copied()
    }

    pub fn contains(&self, item: T) -> bool {
        self.members.contains(&item)
    }

    pub fn hovered(&self) -> Option<T> {
        self.hovered
    }

    /// The item just selected, for one frame, which panels scroll into sight.
    pub fn revealed(&self) -> Option<T> {
        self.revealed
    }

    pub fn highlight(&self, item: T) -> Highlight {
        match () {
            () if self.contains(item) => Highlight::Selected,
            () if self.hovered == Some(item) => Highlight::Hovered,
            () => Highlight::None,
        }
    }

    /// Selects `item` alone, and has every panel scroll it into sight.
    pub fn select(&mut self, item: T) {
        self.select_and_reveal([item]);
    }

    /// Selects `items` alone, and has every panel scroll the last into sight.
    pub fn select_and_reveal(&mut self, items: impl IntoIterator<Item = T>) {
        self.select_all(items);
        self.next_revealed = self.primary();
    }

    pub fn select_all(&mut self, items: impl IntoIterator<Item = T>) {
        self.items = items.into_iter().collect();
        self.members = self.items.iter().copied().collect();
    }

    /// Selects a row that an edit asked for in this frame will add.
    pub fn select_once_added(&mut self, item: T) {
        self.awaited = Some(item);
    }

    pub fn clear(&mut self) {
        self.select_all([]);
    }

    /// To be called in every frame in which the pointer is on `item`.
    pub fn hover(&mut self, item: T) {
        self.next_hovered = Some(item);
    }

    /// Selects `item` alone or, with Ctrl or Shift, adds or removes it.
    pub fn click(&mut self, item: T, modifiers: egui::Modifiers) {
        if !(modifiers.command || modifiers.shift) {
            self.select(item);
        } else if self.members.remove(&item) {
            self.items.retain(|&other| other != item);
        } else {
            self.items.push(item);
            self.members.insert(item);
        }
    }

    /// Hovers and selects `item` as the widget that shows it is pointed at, clicked or reached by keyboard.
    pub fn follow(&mut self, item: T, response: &Response) {
        if response.hovered() || response.has_focus() {
            self.hover(item);
        }
        if response.clicked() {
            self.click(item, response.ctx.input(|input| input.modifiers));
        } else if response.secondary_clicked() && !self.contains(item) {
            self.select(item);
        }
    }

    /// [`Self::follow`], with a tooltip while the widget's menu is closed.
    pub fn follow_with_tooltip(&mut self, item: T, response: &Response, tooltip: impl FnOnce(&mut Ui)) {
        self.follow(item, response);
        if !response.context_menu_opened() {
            response.clone().on_hover_ui(tooltip);
        }
    }

    /// Esc clears the selection, and Ctrl+A selects `all`.
    pub fn follow_keys(&mut self, ui: &Ui, all: impl IntoIterator<Item = T>) {
        if key_pressed(ui, Key::Escape) {
            self.clear();
        }
        if selects_all(ui) {
            self.select_all(all);
        }
    }

    /// After a change: `renumber` gives where each item now is, if it still exists.
    pub fn refresh(&mut self, exists: impl Fn(T) -> bool, renumber: impl Fn(T) -> Option<T>) {
        let items = std::mem::take(&mut self.items);
        self.select_all(items.into_iter().filter_map(&renumber));
        for item in [&mut self.hovered, &mut self.revealed, &mut self.next_hovered, &mut self.next_revealed] {
            *item = item.and_then(&renumber);
        }
        if let Some(item) = self.awaited.take().filter(|&item| exists(item)) {
            self.select(item);
        }
    }

    /// To be called once, at the end of every frame.
    pub fn finish(&mut self, ui: &Ui) {
        if self.hovered != self.next_hovered || self.next_revealed.is_some() {
            ui.ctx().request_repaint();
        }
        (self.hovered, self.revealed) = (self.next_hovered.take(), self.next_revealed.take());
    }
}

/// Finds the rows of a table again after a change, by their ids.
pub(crate) struct Renumbering<'a, Row> {
    old: &'a [Row],
    new: &'a [Row],
    id: fn(&Row) -> &str,
    positions: OnceCell<[HashMap<&'a str, usize>; 2]>,
}

impl<'a, Row> Renumbering<'a, Row> {
    pub fn new(old: &'a [Row], new: &'a [Row], id: fn(&Row) -> &str) -> Self {
        Self { old, new, id, positions: OnceCell::new() }
    }

    /// The new position of a row. One whose id is gone stays put if a new id is in its place, since it was renamed.
    pub fn position(&self, old: usize) -> Option<usize> {
        let (id, there) = ((self.id)(self.old.get(old)?), self.new.get(old).map(self.id));
        if there == Some(id) {
            return Some(old);
        }
        let positions = |rows: &'a [Row]| rows.iter().enumerate().rev().map(|(at, row)| ((self.id)(row), at)).collect();
        let [before, after] = self.positions.get_or_init(|| [self.old, self.new].map(positions));
        let is_renamed = self.old.len() <= self.new.len() && there.is_some_and(|there| !before.contains_key(there));
        after.get(id).copied().or(is_renamed.then_some(old))
    }
}
