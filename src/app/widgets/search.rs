//! A search box with what it finds.

use egui::Ui;

use super::search_box;

pub(crate) struct SearchResults<T> {
    query: String,
    /// Kept until the query or the board changes.
    found: Option<Vec<T>>,
}

impl<T> Default for SearchResults<T> {
    fn default() -> Self {
        Self { query: String::new(), found: None }
    }
}

impl<T> SearchResults<T> {
    /// To be called when the board has changed.
    pub fn refresh(&mut self) {
        self.found = None;
    }

    /// Draws the box. Returns the query, and what `find` gives for it.
    pub fn ui(&mut self, ui: &mut Ui, hint: &str, find: impl FnOnce(&str) -> Vec<T>) -> (&str, &[T]) {
        let before = self.query.clone();
        search_box(ui, &mut self.query, hint);
        self.found.take_if(|_| before != self.query);
        (&self.query, self.found.get_or_insert_with(|| find(&self.query)))
    }
}
