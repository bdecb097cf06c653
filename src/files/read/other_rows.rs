//! Rows that hold no data: the headings of sections, totals, and footers.

use super::Table;
use crate::files::text::{Meaning, vocabulary, words};

/// What a row that holds no data is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OtherRow {
    /// Its sum proves it.
    Total,
    /// It looks like a total, a heading or a footer, and is one if it cannot be read as data.
    Label,
    /// It is one, since its only text is where no data row's could be.
    Remark,
}

/// Tells a table's other rows, which are given to it in order.
pub(super) struct OtherRows<'t> {
    table: &'t Table,
    /// How many cells a row of data has.
    usual: usize,
    /// The row after the last total.
    section: usize,
    /// The totals so far.
    totals: Vec<usize>,
}

/// An id's letters, with 0 for each run of digits.
pub(crate) fn shape(text: &str) -> String {
    let mut letters: Vec<_> = text.chars().map(|letter| if letter.is_ascii_digit() { '0' } else { letter }).collect();
    letters.dedup();
    letters.into_iter().collect()
}

impl<'t> OtherRows<'t> {
    pub fn new(table: &'t Table) -> Self {
        let step = (table.body().len() / 100).max(1);
        let mut counts: Vec<_> = table.body().step_by(step).map(|row| Self::filled(table, row).count()).collect();
        counts.sort_unstable();
        let usual = counts.get(counts.len() * 3 / 4).copied().unwrap_or(0);
        Self { table, usual, section: table.body().start, totals: Vec::new() }
    }

    fn filled(table: &Table, row: usize) -> impl Iterator<Item = (usize, &str)> + Clone {
        table.grid.cells(row).enumerate().filter(|(_, cell)| !cell.is_empty())
    }

    /// Whether a cell is the sum of its column, over the section or over all data so far.
    fn is_sum(&self, row: usize, column: usize) -> bool {
        let number = |row| self.table.cell_at(row, column).number().ok();
        let is_sum_from = |first: usize| {
            let mut above =
                (first..row).filter(|above| self.totals.binary_search(above).is_err()).filter_map(number).peekable();
            above.peek().is_some() && number(row).is_some_and(|total| (total - above.sum::<f64>()).abs() < 0.01)
        };
        // Only a grand total adds up everything, and looking for one at each subtotal would be slow.
        is_sum_from(self.section) || (row + 5 >= self.table.body().end && is_sum_from(self.table.body().start))
    }

    pub fn kind_of(&mut self, row: usize) -> Option<OtherRow> {
        let (table, cells) = (self.table, Self::filled(self.table, row));
        let (count, (first_column, first)) = (cells.clone().count(), cells.clone().next()?);
        if cells.clone().all(|(_, cell)| !cell.contains(char::is_alphanumeric)) {
            return Some(OtherRow::Remark);
        }
        let is_number = |column| table.cell_at(row, column).number().is_ok();
        let is_total_word =
            |cell: &str| cell.len() <= 40 && words(cell).iter().any(|word| vocabulary().means(word, Meaning::Total));
        let is_short = count < self.usual;
        let is_last = row + 1 == table.body().end;
        let says_total = (is_short || is_last) && cells.clone().take(2).any(|(_, cell)| is_total_word(cell));
        let is_unnamed = ["id", "name"].iter().all(|field| table.cell(row, field).is_none());
        let is_bare = is_short && is_unnamed && cells.clone().all(|(column, _)| is_number(column));
        let mut numbers = cells.clone().map(|(column, _)| column).filter(|&column| is_number(column));
        if (says_total && numbers.clone().any(|column| self.is_sum(row, column)))
            || (is_bare && numbers.all(|column| self.is_sum(row, column)))
        {
            self.section = row + 1;
            self.totals.push(row);
            return Some(OtherRow::Total);
        }
        let field = table.field_of(first_column).map(|field| field.name);
        let is_like_an_id = || {
            let others = table.layout.column(first_column).sample_rows().iter().filter(|&&other| other != row);
            let mut others = others.filter(|&&other| Self::filled(table, other).nth(1).is_some());
            shape(first).contains('0')
                && others.any(|&other| shape(table.grid.cell(other, first_column)) == shape(first))
        };
        let is_footer =
            row + 5 >= table.body().end && row > 0 && table.grid.number(row) > table.grid.number(row - 1) + 1;
        match count {
            _ if says_total => Some(OtherRow::Label),
            _ if self.usual < 3 || count > 2 => None,
            1 if !matches!(field, Some("id" | "name" | "address" | "setting")) => Some(OtherRow::Remark),
            1 => (!is_like_an_id()).then_some(OtherRow::Label),
            _ => (is_footer && !is_like_an_id()).then_some(OtherRow::Label),
        }
    }
}
