//! Cells to and from a spreadsheet, as text with tabs.

use egui::Context;

use super::{TableView, columns::title_of, cursor::Place};
use crate::{
    app::{theme::Tone, view::Scene, widgets::counted},
    files::{
        BoardFiles,
        clipboard::{copied, pasted},
        rows::CellEdit,
        text::key,
    },
};

impl<B: BoardFiles> TableView<B> {
    pub(super) fn copy(&self, ctx: &Context, data: &B::Data, has_headings: bool) {
        let (columns, rows) = (self.cursor.columns(self.columns.shown.len()), self.selected_rows());
        let line = |cell: &dyn Fn(usize) -> String| columns.clone().map(cell).collect::<Vec<_>>();
        let headings = has_headings.then(|| line(&|column| self.columns.shown[column].key.heading().to_owned()));
        let lines = rows.iter().map(|&row| line(&|column| self.text(data, row, column)));
        if !rows.is_empty() {
            ctx.copy_text(copied(&headings.into_iter().chain(lines).collect::<Vec<_>>()));
        }
    }

    /// Returns `false` for rows under headings, which are to be merged by id, and where no cell is selected.
    pub(super) fn paste(&mut self, scene: &Scene<'_, B>, text: &str) -> bool {
        let (block, selected) = (pasted(text), self.selected_rows());
        let headings: Vec<_> = self.columns.all.iter().map(|column| key(&title_of(column))).collect();
        let is_heading = |cell: &String| cell.chars().count() > 1 && headings.contains(&key(cell));
        let has_headings = block.len() > 1 && block[0].len() > 1 && block[0].iter().any(is_heading);
        let Some(top) = selected.first().and_then(|&row| self.order.line_of(row)).filter(|_| !has_headings) else {
            return false;
        };
        if let [line] = &block[..]
            && let [cell] = &line[..]
        {
            self.fill(scene, "Paste", cell);
            return true;
        }
        let left = self.cursor.columns(self.columns.shown.len()).start;
        let (columns, width) = (&self.columns.shown[left..], block.iter().map(Vec::len).max().unwrap_or_default());
        if width > columns.len() {
            let (given, room) = (counted(width, "column"), columns.len());
            let text = format!("Nothing was pasted: the rows have {given}, and there is room for {room} from here.");
            scene.say(Tone::Warning, text);
            return true;
        }
        // One row goes to every selected row. More go from the top down, and on into new rows.
        let targets: Vec<_> = match block.len() {
            1 => selected,
            height => self.order.shown[top..].iter().copied().chain(self.ids.len()..).take(height).collect(),
        };
        let cells = targets.iter().zip(block.iter().cycle()).flat_map(|(&row, line)| {
            line.iter().zip(columns).map(move |(text, column)| CellEdit {
                row,
                column: column.key.clone(),
                text: text.clone(),
            })
        });
        self.set(scene, "Paste", cells.collect());
        if let Some(&row) = targets.iter().rfind(|&&row| row < self.ids.len()).filter(|_| block.len() > 1) {
            self.cursor.go_to(Place { row: targets[0], column: left });
            self.cursor.extend_to(Place { row, column: left + width - 1 }, &self.order);
        }
        true
    }
}
