//! Cells to and from a spreadsheet, as text with tabs.

use egui::Context;

use super::{TableView, columns::title_of, cursor::Place};
use crate::{
    app::{theme::Tone, view::Scene, widgets::counted},
    files::{
        BoardFiles,
        rows::CellEdit,
        text::key,
        write::{guard, unguard},
    },
};

/// A line for each row. An empty line is a row too, since a column of a spreadsheet may have gaps.
fn read(text: &str) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new().delimiter(b'\t').has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut rows, mut record, mut end) = (Vec::new(), csv::StringRecord::new(), 0);
    loop {
        // The reader passes over empty lines, and leaves the second half of a Windows line end to the next record.
        let rest = text.get(end..).unwrap_or_default();
        let rest = if text[..end].ends_with('\r') { rest.strip_prefix('\n').unwrap_or(rest) } else { rest };
        let gap = &rest[..rest.len() - rest.trim_start_matches(['\r', '\n']).len()];
        rows.extend(gap.matches('\n').map(|_| vec![String::new()]));
        if !reader.read_record(&mut record).unwrap_or(false) {
            return rows;
        }
        rows.push(record.iter().map(|cell| unguard(cell).to_owned()).collect());
        end = text.floor_char_boundary(reader.position().byte() as usize);
    }
}

/// A cell that a spreadsheet takes as this text, or as this number, and never as a formula.
fn written(text: &str) -> String {
    let text = if text.parse::<f64>().is_ok() && !text.starts_with('+') { text.into() } else { guard(text) };
    if text.contains(['\t', '\n', '\r', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text.into_owned() }
}

impl<B: BoardFiles> TableView<B> {
    pub(super) fn copy(&self, ctx: &Context, data: &B::Data, has_headings: bool) {
        let (columns, rows) = (self.cursor.columns(self.columns.shown.len()), self.selected_rows());
        let line = |cell: &dyn Fn(usize) -> String| columns.clone().map(|at| written(&cell(at))).collect::<Vec<_>>().join("\t") + "\n";
        let headings = has_headings.then(|| line(&|column| self.columns.shown[column].key.heading().to_owned()));
        let lines = rows.iter().map(|&row| line(&|column| self.text(data, row, column)));
        let text: String = headings.into_iter().chain(lines).collect();
        // One cell is wanted in a field as often as in a sheet, and there a line end would be in the way.
        let is_one_cell = !has_headings && rows.len() * columns.len() == 1 && text.len() > 1;
        if !rows.is_empty() {
            ctx.copy_text(if is_one_cell { text.trim_end_matches('\n').to_owned() } else { text });
        }
    }

    /// Returns `false` for rows under headings, which are to be merged by id, and where no cell is selected.
    pub(super) fn paste(&mut self, scene: &Scene<'_, B>, text: &str) -> bool {
        let (block, selected) = (read(text), self.selected_rows());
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
            let (pasted, room) = (counted(width, "column"), columns.len());
            let text = format!("Nothing was pasted: the rows have {pasted}, and there is room for {room} from here.");
            scene.say(Tone::Warning, text);
            return true;
        }
        // One row goes to every selected row. More go from the top down, and on into new rows.
        let targets: Vec<_> = match block.len() {
            1 => selected,
            height => self.order.shown[top..].iter().copied().chain(self.ids.len()..).take(height).collect(),
        };
        let cells = targets.iter().zip(block.iter().cycle()).flat_map(|(&row, line)| {
            line.iter().zip(columns).map(move |(text, column)| CellEdit { row, column: column.key.clone(), text: text.clone() })
        });
        self.set(scene, "Paste", cells.collect());
        if let Some(&row) = targets.iter().rfind(|&&row| row < self.ids.len()).filter(|_| block.len() > 1) {
            self.cursor.go_to(Place { row: targets[0], column: left });
            self.cursor.extend_to(Place { row, column: left + width - 1 }, &self.order);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_in_a_column_and_awkward_text_come_back_as_they_were() {
        for end in ["\n", "\r\n"] {
            let cells = ["", "a", "", "", "two\nlines", "=1+1", "6\" pipe", "-1.5", "+44 20", "é\t", ""];
            let text: String = cells.iter().map(|cell| written(cell) + end).collect();
            assert!(text.contains("'=1+1") && !text.contains("'-1.5"));
            assert_eq!(read(&text), cells.map(|cell| [cell]), "{end:?}");
        }
    }
}
