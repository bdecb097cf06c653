//! Which columns a table shows, and how wide.

use std::collections::HashMap;

use egui::{Color32, Ui};

use super::Rows;
use crate::{
    app::{theme::Type, widgets::in_words},
    files::rows::{ColumnKey, RowColumn},
    solve::Board,
};

pub(super) const LEAST_WIDTH: f32 = 44.0;
/// No column is made wider than this, unless the user drags it so.
const MOST_WIDTH: f32 = 240.0;
/// How many rows a column's width is judged by.
const SAMPLE: usize = 200;

#[derive(Default)]
pub(super) struct Columns {
    /// The first is the id, which stays in sight.
    pub shown: Vec<Column>,
    pub all: Vec<ColumnKey>,
    /// A column that has been shown stays so when it is emptied.
    is_shown: HashMap<ColumnKey, bool>,
}

pub(super) struct Column {
    pub key: ColumnKey,
    pub title: String,
    pub width: f32,
}

pub(super) fn title_of(key: &ColumnKey) -> String {
    match key {
        ColumnKey::Field(name) => in_words(name),
        ColumnKey::Own(heading, _) => heading.clone(),
    }
}

impl Columns {
    pub fn refresh<B: Board>(&mut self, ui: &Ui, rows: Rows<B>, data: &B::Data) {
        let columns: Vec<RowColumn> = rows.columns(data);
        for column in columns.iter().filter(|column| column.is_used || column.key == ColumnKey::Field("name")) {
            self.is_shown.entry(column.key.clone()).or_insert(true);
        }
        self.all = columns.into_iter().map(|column| column.key).collect();
        // Nobody reads coordinates, so they make room for what is.
        self.all.sort_by_key(|key| matches!(key, ColumnKey::Field("latitude" | "longitude")));
        self.lay_out(ui, rows, data);
    }

    pub fn is_shown(&self, key: &ColumnKey) -> bool {
        self.is_shown.get(key) == Some(&true)
    }

    pub fn toggle<B: Board>(&mut self, ui: &Ui, rows: Rows<B>, data: &B::Data, key: &ColumnKey) {
        self.is_shown.insert(key.clone(), !self.is_shown(key));
        self.lay_out(ui, rows, data);
    }

    pub fn position(&self, key: &ColumnKey) -> Option<usize> {
        self.shown.iter().position(|column| column.key == *key)
    }

    /// How far the left edge of a column is from that of the first.
    pub fn offset(&self, column: usize) -> f32 {
        self.shown[..column].iter().map(|column| column.width).sum()
    }

    fn lay_out<B: Board>(&mut self, ui: &Ui, rows: Rows<B>, data: &B::Data) {
        let width_of = |text, size: Type| ui.painter().layout_no_wrap(text, size.font(), Color32::PLACEHOLDER).size().x;
        let column = |key: &ColumnKey| {
            let (title, count) = (title_of(key), rows.len(data));
            let measure = || {
                let texts = (0..count).step_by(count / SAMPLE + 1).map(|row| rows.text(data, row, key));
                let longest = texts.max_by_key(|text| text.chars().count()).unwrap_or_default();
                let needed = (width_of(longest, Type::Body) + 22.0).max(width_of(title.clone(), Type::Label) + 28.0);
                needed.clamp(LEAST_WIDTH + 20.0, MOST_WIDTH).round()
            };
            let width = self.position(key).map_or_else(measure, |at| self.shown[at].width);
            Column { key: key.clone(), title, width }
        };
        self.shown = self.all.iter().filter(|key| self.is_shown(key)).map(column).collect();
    }
}
