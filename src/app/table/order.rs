//! Which rows a table shows, and in what order.

use std::cmp::Reverse;

use super::{Rows, columns::Columns, renumbering::RowChanges};
use crate::{
    files::{
        rows::{ColumnKey, SortKey},
        text::fold,
    },
    solve::Board,
};

#[derive(Default)]
pub(super) struct Order {
    /// The row on each line.
    pub shown: Vec<usize>,
    /// The line of each row.
    lines: Vec<Option<usize>>,
    pub sort: Option<Sort>,
    /// Words that a row must all have, in any of its cells.
    pub query: String,
    /// Cells that a row must have.
    pub required: Vec<(ColumnKey, String)>,
    /// Each row's cells as the query is matched against them, once there has been one.
    texts: Option<Vec<String>>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Sort {
    pub column: ColumnKey,
    pub is_descending: bool,
}

impl Order {
    pub fn line_of(&self, row: usize) -> Option<usize> {
        *self.lines.get(row)?
    }

    pub fn forget_texts(&mut self) {
        self.texts = None;
    }

    /// Ascending, then descending, then as the data has them.
    pub fn cycle_sort(&mut self, column: &ColumnKey) {
        self.sort = match self.sort.take().filter(|sort| sort.column == *column) {
            None => Some(Sort { column: column.clone(), is_descending: false }),
            Some(sort) => (!sort.is_descending).then_some(Sort { is_descending: true, ..sort }),
        };
    }

    /// Filters and sorts afresh.
    pub fn arrange<B: Board>(&mut self, rows: Rows<B>, data: &B::Data, given: &[usize], columns: &Columns) {
        let (count, query) = (rows.len(data), fold(&self.query));
        let text_of = |row| {
            let cells: Vec<_> = columns.shown.iter().map(|column| rows.text(data, row, &column.key)).collect();
            fold(&cells.join("\t"))
        };
        let mut shown = given.to_vec();
        for word in query.split_whitespace() {
            let texts = self.texts.get_or_insert_with(|| (0..count).map(text_of).collect());
            shown.retain(|&row| texts[row].contains(word));
        }
        for (column, text) in &self.required {
            shown.retain(|&row| rows.text(data, row, column) == *text);
        }
        match &self.sort {
            Some(Sort { column, is_descending: false }) => {
                shown.sort_by_cached_key(|&row| rows.sort_key(data, row, column));
            }
            Some(Sort { column, .. }) => shown.sort_by_cached_key(|&row| {
                let key = rows.sort_key(data, row, column);
                (key == SortKey::Empty, Reverse(key))
            }),
            None => {}
        }
        self.show(shown, count);
    }

    /// Keeps the lines as they are. New rows go last.
    pub fn renumber(&mut self, RowChanges { moved, added }: &RowChanges, count: usize) {
        self.show(self.shown.iter().filter_map(|&row| moved[row]).chain(added.iter().copied()).collect(), count);
        self.texts = None;
    }

    fn show(&mut self, shown: Vec<usize>, count: usize) {
        self.lines = vec![None; count];
        for (line, &row) in shown.iter().enumerate() {
            self.lines[row] = Some(line);
        }
        self.shown = shown;
    }
}
