//! The changes that a table asks for, and the cells whose text was refused.

use std::collections::{BTreeMap, BTreeSet};

use egui::Ui;

use super::{TableView, columns::title_of, cursor::Place, renumbering::RowChanges};
use crate::{
    app::{theme::Tone, view::Scene, widgets::counted, workspace::Edit},
    files::{
        BoardFiles,
        report::capitalised,
        rows::{CellEdit, CellError, ColumnKey},
    },
};

/// How many of the sentences about other rows a deletion shows.
const MOST_TOLD: usize = 4;

pub(super) struct BadCell {
    pub column: ColumnKey,
    pub text: String,
    pub reason: String,
    /// The value that the data keeps meanwhile.
    pub kept: String,
}

/// By row.
#[derive(Default)]
pub(super) struct BadCells(pub BTreeMap<usize, Vec<BadCell>>);

impl BadCells {
    pub fn get(&self, row: usize, column: &ColumnKey) -> Option<&BadCell> {
        self.0.get(&row)?.iter().find(|bad| bad.column == *column)
    }

    pub fn count(&self) -> usize {
        self.0.values().map(Vec::len).sum()
    }

    pub fn remove(&mut self, row: usize, column: &ColumnKey) {
        self.0.entry(row).and_modify(|cells| cells.retain(|bad| bad.column != *column));
    }

    /// A cell whose `value` has changed in another way is no longer bad.
    pub fn renumber(&mut self, moved: &[Option<usize>], value: impl Fn(usize, &ColumnKey) -> String) {
        for (row, mut cells) in std::mem::take(&mut self.0) {
            let Some(row) = moved[row] else { continue };
            cells.retain(|bad| value(row, &bad.column) == bad.kept);
            self.0.insert(row, cells);
        }
    }
}

/// How an edit went, which is known once it has been applied.
pub(super) enum Outcome {
    Set {
        cells: Vec<CellEdit>,
        errors: Vec<CellError>,
    },
    /// The data was refused as a whole, for this cause.
    Refused {
        cells: Vec<CellEdit>,
        cause: String,
    },
    Added,
    Deleted(Result<Vec<String>, String>),
}

impl<B: BoardFiles> TableView<B> {
    fn edit(
        &mut self,
        scene: &Scene<'_, B>,
        label: String,
        cells: Vec<CellEdit>,
        change: impl FnOnce(&mut B::Data, &mut B::Plan) -> Outcome + 'static,
    ) {
        let (sender, receiver) = std::sync::mpsc::channel();
        self.outcome = Some(receiver);
        let refused = sender.clone();
        let edit = Edit::new(label, move |data, plan| _ = sender.send(change(data, plan)));
        scene.apply(edit.on_refusal(move |cause| _ = refused.send(Outcome::Refused { cells, cause })));
    }

    /// One row by its id, and more by their number.
    fn named(&self, rows: &BTreeSet<usize>) -> String {
        let only = rows.first().and_then(|&row| self.ids.get(row)).filter(|_| rows.len() == 1);
        only.cloned().unwrap_or_else(|| counted(rows.len(), "row"))
    }

    /// Sets cells as one undo step. Rows beyond the last are added.
    pub(super) fn set(&mut self, scene: &Scene<'_, B>, verb: &str, mut cells: Vec<CellEdit>) {
        let Some(first) = cells.first().map(|cell| cell.column.clone()) else { return };
        let touched: BTreeSet<_> = cells.iter().map(|cell| cell.row).collect();
        let what = if cells.iter().all(|cell| cell.column == first) {
            title_of(&first).to_lowercase()
        } else {
            "cells".into()
        };
        let label = format!("{verb} {what} of {}", self.named(&touched));
        for cell in &cells {
            self.bad.remove(cell.row, &cell.column);
        }
        // What was refused may make sense with the new cells, as a latitude does once it has a longitude.
        for &row in &touched {
            let refused = self.bad.0.remove(&row).unwrap_or_default();
            cells.extend(refused.into_iter().map(|BadCell { column, text, .. }| CellEdit { row, column, text }));
        }
        let (rows, last) = (self.rows, touched.last().copied().unwrap_or_default());
        self.edit(scene, label, cells.clone(), move |data, plan| {
            for _ in rows.len(data)..=last {
                rows.add_row(data, plan);
            }
            let errors = rows.set_cells(data, plan, &cells);
            Outcome::Set { cells, errors }
        });
    }

    /// The selected cells, each with the text that `text` gives for its column.
    fn selected_cells(&self, text: impl Fn(usize) -> String) -> Vec<CellEdit> {
        let columns = self.cursor.columns(self.columns.shown.len());
        // Ids differ from row to row, so they are left out of a fill that has other columns to do.
        let columns = columns.clone().filter(|&column| column > 0 || columns.len() == 1);
        let cells: Vec<_> = columns.map(|column| (&self.columns.shown[column].key, text(column))).collect();
        let of_row =
            |row| cells.iter().map(move |(key, text)| CellEdit { row, column: (*key).clone(), text: text.clone() });
        self.selected_rows().into_iter().flat_map(of_row).collect()
    }

    pub(super) fn fill(&mut self, scene: &Scene<'_, B>, verb: &str, text: &str) {
        self.set(scene, verb, self.selected_cells(|_| text.to_owned()));
    }

    /// Copies the top selected row to the others or, with one selected, the row above to it.
    pub(super) fn fill_down(&mut self, scene: &Scene<'_, B>) {
        let source = match self.selected_rows()[..] {
            [] => None,
            [row] => self.order.line_of(row).and_then(|line| Some(self.order.shown[line.checked_sub(1)?])),
            [top, ..] => Some(top),
        };
        let Some(source) = source else { return };
        let mut cells = self.selected_cells(|column| self.text(&scene.data, source, column));
        cells.retain(|cell| cell.row != source);
        self.set(scene, "Fill down", cells);
    }

    pub(super) fn add_row(&mut self, scene: &Scene<'_, B>) {
        let rows = self.rows;
        self.edit(scene, "Add a row".into(), Vec::new(), move |data, plan| {
            rows.add_row(data, plan);
            Outcome::Added
        });
    }

    pub(super) fn delete_rows(&mut self, scene: &Scene<'_, B>) {
        let (rows, doomed) = (self.rows, BTreeSet::from_iter(self.selected_rows()));
        if !doomed.is_empty() {
            let label = format!("Delete {}", self.named(&doomed));
            self.edit(scene, label, Vec::new(), move |data, plan| {
                Outcome::Deleted(rows.delete_rows(data, plan, &doomed))
            });
        }
    }

    /// `changes` is how the rows have changed since the edit was asked for, if they have.
    pub(super) fn take_outcome(
        &mut self,
        ui: &Ui,
        scene: &Scene<'_, B>,
        outcome: Outcome,
        changes: Option<&RowChanges>,
    ) {
        let mut mark = |CellEdit { row, column, text }, reason: &str| {
            let row = changes.map_or(Some(row), |changes| changes.position(row));
            if let Some(row) = row.filter(|&row| row < self.ids.len()) {
                self.bad.remove(row, &column);
                let (kept, reason) = (self.rows.text(&scene.data, row, &column), capitalised(reason));
                self.bad.0.entry(row).or_default().push(BadCell { column, text, reason, kept });
            }
        };
        match outcome {
            Outcome::Set { cells, errors } => {
                for error in errors {
                    mark(cells[error.edit].clone(), &error.reason);
                }
            }
            Outcome::Refused { cells, cause } => cells.into_iter().for_each(|cell| mark(cell, &cause)),
            Outcome::Added => {
                if let Some(&row) = changes.and_then(|changes| changes.added.last()) {
                    self.cursor.go_to(Place { row, column: 0 });
                    self.focus(ui.ctx());
                }
            }
            Outcome::Deleted(Err(why)) => scene.say(Tone::Warning, format!("Nothing was deleted: {why}.")),
            Outcome::Deleted(Ok(mended)) if !mended.is_empty() => {
                let more = (mended.len() > MOST_TOLD).then(|| format!("and {} more", mended.len() - MOST_TOLD));
                let lines: Vec<_> = mended.into_iter().take(MOST_TOLD).chain(more).collect();
                scene.say(Tone::Warning, lines.join("\n"));
            }
            Outcome::Deleted(Ok(_)) => {}
        }
    }
}
