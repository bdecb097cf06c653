//! Rows of text, with no meaning yet.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::PathBuf,
    sync::atomic::{AtomicUsize, Ordering},
};

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::code_page::Guess;

/// What a sheet shows about its rows, which are numbered from 1.
#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    /// By hand or by a filter.
    pub hidden: BTreeSet<u32>,
    pub struck: BTreeSet<u32>,
    /// The row and column of each formula that has no stored value.
    pub uncalculated: BTreeSet<(u32, u32)>,
}

/// A cell that reaches down over several rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Merge {
    pub top: u32,
    pub bottom: u32,
    pub column: u32,
}

/// A file's or a sheet's rows that are not empty. Cells are trimmed and in Unicode's composed form.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grid {
    /// What messages call it.
    pub name: String,
    /// The file's name with no extension, or the sheet's name: a hint of which table it holds.
    pub title: String,
    pub folder: Option<PathBuf>,
    /// Whether it came from a spreadsheet, where no stray separator can shift a row's cells.
    pub is_sheet: bool,
    /// Whether it had more rows than were read.
    pub is_cut_short: bool,
    /// Whether it is a hidden sheet.
    pub is_hidden: bool,
    pub marks: Marks,
    /// For text that is not in Unicode, the code page that it was taken to be in.
    pub code_page: Option<Guess>,
    /// Those bytes, to be read again in another.
    pub(super) undecoded: Option<std::sync::Arc<Vec<u8>>>,
    /// Shared by every reading of the same rows.
    pub(super) id: usize,
    /// Every cell, end to end: a travel matrix has millions.
    text: String,
    cell_ends: Vec<u32>,
    lines: Vec<Line>,
    /// Empty cells of the row being built, which are stored only if a filled one follows.
    pending: usize,
}

#[derive(Clone, Copy, Debug)]
struct Line {
    number: u32,
    /// One past its last cell in `cell_ends`.
    end: u32,
    /// How many cells were written, with the empty ones at its end.
    written: u32,
}

impl Grid {
    /// The most rows that any input table may have.
    pub const MOST_ROWS: usize = 20_000;
    /// A spreadsheet's own limit.
    pub const MOST_COLUMNS: usize = 16_384;
    /// Keeps a small packed file that repeats one long cell from filling the memory.
    const MOST_SIZE: usize = 400_000_000;
    /// How far down the header may be.
    pub const HEADER_SEARCH: usize = 30;

    pub(super) fn new(name: String, title: &str) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        Self { name, title: title.to_owned(), id: COUNT.fetch_add(1, Ordering::Relaxed), ..Self::default() }
    }

    /// A header numbered 0 and then this many rows, none of which says anything.
    pub fn of_dots(rows: usize) -> Self {
        let mut grid = Self::new(String::new(), "");
        for number in 0..=rows {
            grid.push_cell(if number == 0 { ".." } else { "." });
            grid.end_row(number as u32);
        }
        grid
    }

    /// Whether both are readings of the same file or sheet.
    pub fn is(&self, other: &Self) -> bool {
        self.id == other.id
    }

    fn emptied(&self) -> Self {
        Self { text: String::new(), cell_ends: Vec::new(), lines: Vec::new(), ..self.clone() }
    }

    /// With each merged cell's text in every row that it reaches into.
    pub(super) fn with_merges(self, mut merges: Vec<Merge>) -> Result<Self, String> {
        merges.retain(|merge| merge.bottom > merge.top);
        if merges.is_empty() {
            return Ok(self);
        }
        merges.sort_unstable();
        let (mut grid, mut merges) = (self.emptied(), merges.into_iter().peekable());
        // For each column, the text that reaches down and its last row.
        let mut reaching = BTreeMap::new();
        for row in 0..self.height() {
            let number = self.number(row);
            while let Some(merge) = merges.next_if(|merge| merge.top <= number) {
                let text =
                    Some(self.cell(row, merge.column as usize)).filter(|text| merge.top == number && !text.is_empty());
                reaching.extend(text.map(|text| (merge.column as usize, (text, merge.bottom))));
            }
            reaching.retain(|_, (_, bottom)| *bottom >= number);
            for column in 0..self.written_width(row).max(reaching.last_key_value().map_or(0, |(last, _)| last + 1)) {
                grid.push_cell(reaching.get(&column).map_or(self.cell(row, column), |(text, _)| text));
            }
            grid.end_row(number);
            grid.check_size()?;
        }
        Ok(grid)
    }

    pub(super) fn push_cell(&mut self, cell: &str) {
        let cell =
            cell.trim_matches(|letter: char| letter.is_whitespace() || matches!(letter, '\u{FEFF}' | '\u{200B}'));
        if cell.is_empty() {
            self.pending += 1;
            return;
        }
        self.cell_ends.extend(std::iter::repeat_n(self.text.len() as u32, std::mem::take(&mut self.pending)));
        if cell.contains('\r') {
            self.text.extend(cell.replace("\r\n", "\n").replace('\r', "\n").nfc());
        } else if cell.is_ascii() || is_nfc(cell) {
            self.text += cell;
        } else {
            self.text.extend(cell.nfc());
        }
        self.cell_ends.push(self.text.len() as u32);
    }

    pub(super) fn skip_cells(&mut self, count: usize) {
        self.pending += count;
    }

    /// Ends the row being built, which a spreadsheet would give this number.
    pub(super) fn end_row(&mut self, number: u32) {
        let (start, end) = (self.lines.last().map_or(0, |line| line.end), self.cell_ends.len() as u32);
        let written = end - start + std::mem::take(&mut self.pending) as u32;
        if end > start {
            self.lines.push(Line { number, end, written });
        }
    }

    pub(super) fn check_size(&self) -> Result<(), String> {
        let is_small = self.text.len() + 4 * self.cell_ends.len() <= Self::MOST_SIZE;
        if is_small { Ok(()) } else { Err("holds more than the limit of 200 MB, unpacked".into()) }
    }

    /// For rows that came with no header: a copy under the headings "column 1" and so on, in a row numbered 0.
    pub fn under_numbered_headings(&self) -> Self {
        let mut grid = Self { undecoded: None, code_page: None, ..self.emptied() };
        for column in 0..(0..self.height()).map(|row| self.width(row)).max().unwrap_or(0) {
            grid.push_cell(&format!("column {}", column + 1));
        }
        grid.end_row(0);
        for row in 0..self.height() {
            self.cells(row).for_each(|cell| grid.push_cell(cell));
            grid.end_row(self.number(row));
        }
        grid
    }

    pub fn height(&self) -> usize {
        self.lines.len()
    }

    /// A row's number as a spreadsheet shows it.
    pub fn number(&self, row: usize) -> u32 {
        self.lines[row].number
    }

    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |above| self.lines[above].end as usize)
    }

    /// The number of cells up to a row's last filled one; 0 below the last row.
    pub fn width(&self, row: usize) -> usize {
        self.lines.get(row).map_or(0, |line| line.end as usize - self.first_cell(row))
    }

    /// The number of cells that a row was written with.
    pub fn written_width(&self, row: usize) -> usize {
        self.lines.get(row).map_or(0, |line| line.written as usize)
    }

    /// Empty outside the grid.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        if column >= self.width(row) {
            return "";
        }
        let at = self.first_cell(row) + column;
        let start = at.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
        &self.text[start as usize..self.cell_ends[at] as usize]
    }

    pub fn cells(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }
}
