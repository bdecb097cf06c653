//! Where a grid's headings are, and a sample of each column's cells.

use std::{
    collections::HashSet,
    ops::Range,
    sync::{Arc, OnceLock},
};

use super::Content;
use crate::files::{
    cells::{Cell, Measure},
    formats::Grid,
    text::{Heading, Unit},
};

/// No table of rows is wider than this, and a matrix's headings are not worth taking apart.
const WIDEST: usize = 1000;
/// How many cells stand for a column.
const SAMPLE: usize = 40;

/// A grid seen as columns. It does not depend on which table they turn out to be.
#[derive(Debug)]
pub(crate) struct Layout {
    pub grid: Arc<Grid>,
    /// The grid's row that holds the headings, or the first of two.
    pub header: usize,
    first_row: usize,
    columns: Vec<Facts>,
}

#[derive(Debug, Default)]
struct Facts {
    heading: Heading,
    /// Filled rows, spread over the table.
    sample: OnceLock<Vec<usize>>,
    shares: OnceLock<Box<[OnceLock<f32>; Content::COUNT]>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Column<'a> {
    layout: &'a Layout,
    pub at: usize,
}

fn is_value(cell: &str) -> bool {
    cell.starts_with(|letter: char| letter.is_ascii_digit() || letter == '-')
        && !cell.contains(char::is_alphabetic)
        && cell != "-"
}

/// How much a row looks like headings: those that some language knows, less the numbers.
fn merit(grid: &Grid, row: usize) -> isize {
    let of = |cell: &str| match cell {
        _ if is_value(cell) => -2,
        _ if cell.is_empty() => 0,
        _ => {
            let heading = Heading::new(cell);
            isize::from(heading.is_known()) + isize::from(!heading.terms.is_empty())
        }
    };
    grid.cells(row).take(100).map(of).sum()
}

/// Whether a cell gives a column's unit or format, as `min`, `[h]` and `hh:mm` do.
fn is_unit(cell: &str) -> bool {
    let bare = cell.trim_matches(['(', ')', '[', ']', ' ']).to_lowercase();
    Unit::named(&bare).is_some()
        || bare.starts_with('°')
        || ["hh:mm", "h:mm", "mm:ss", "deg", "degrees", "#", "-", "%", "$", "€", "£"].contains(&&*bare)
        || Measure::named(&bare).is_some_and(|_| bare.len() > 1)
}

/// Whether the row below `upper` finishes its headings, with units or with words such as From and To.
fn is_continued(grid: &Grid, upper: usize) -> bool {
    let filled = |row| grid.cells(row).take(WIDEST).enumerate().filter(|(_, cell)| !cell.is_empty());
    let is_repeat = |&(column, cell): &(usize, &str)| grid.cell(upper, column) == cell;
    let lower: Vec<_> = filled(upper + 1).filter(|cell| !is_repeat(cell)).collect();
    let is_grouped = lower
        .iter()
        .any(|&(column, _)| column > 0 && ["", grid.cell(upper, column - 1)].contains(&grid.cell(upper, column)));
    let known = lower.iter().filter(|(_, cell)| is_unit(cell) || Heading::new(cell).is_known()).count();
    // A title has one cell, where a row of groups has several or begins further right.
    let has_groups = filled(upper).nth(1).is_some()
        || filled(upper).all(|(column, _)| column > 0 && !grid.cell(upper + 1, 0).is_empty());
    !lower.is_empty()
        && has_groups
        && filled(upper).chain(filled(upper + 1)).all(|(_, cell)| !is_value(cell))
        && (lower.iter().all(|(_, cell)| is_unit(cell)) || (is_grouped && known > 1 && known * 3 >= lower.len() * 2))
}

/// The headings of two rows. A group's name reaches over the empty cell to its right if the lower half there is only a
/// part, as To is after From.
fn joined_headings(grid: &Grid, upper: usize, width: usize) -> Vec<String> {
    const PARTS: [&str; 10] =
        ["start", "end", "earliest", "latest", "latitude", "longitude", "x", "y", "opening", "closing"];
    let heading = |column: usize| {
        let (above, below) = (grid.cell(upper, column), grid.cell(upper + 1, column));
        let lower = Heading::new(below);
        let is_part = lower.words.len() == 1 && lower.has(&PARTS);
        let group = if above.is_empty() && is_part && column > 0 { grid.cell(upper, column - 1) } else { above };
        match (group, below) {
            (whole, "" | "-" | "#") | ("", whole) => whole.to_owned(),
            _ if group == below => below.to_owned(),
            _ if (is_part && Heading::new(group).is_known()) || below.starts_with(['(', '[']) => {
                format!("{group} {below}")
            }
            _ if is_unit(below) => format!("{group} ({below})"),
            _ => format!("{below} ({group})"),
        }
    };
    (0..width).map(heading).collect()
}

impl Layout {
    /// Finds the header, which is the row that most looks like one.
    pub fn of(grid: Arc<Grid>) -> Arc<Self> {
        let rows = 0..grid.height().min(Grid::HEADER_SEARCH);
        let filled = |row: usize| grid.cells(row).filter(|cell| !cell.is_empty()).count();
        let widest = rows.clone().map(filled).max().unwrap_or(0);
        // Where the headings are unknown, a title is told from them by being narrow.
        let first_wide = rows.clone().find(|&row| filled(row) * 2 > widest).unwrap_or(0);
        let best = rows
            .rev()
            .filter(|&row| filled(row) > 1)
            .map(|row| (merit(&grid, row), row))
            .max_by_key(|&(merit, _)| merit);
        let is_better =
            |&(best, row): &(isize, usize)| best >= 3 && (row <= first_wide || best >= merit(&grid, first_wide) + 2);
        let header = best.filter(is_better).map_or(first_wide, |(_, row)| row);
        let is_lower =
            header > 0 && grid.number(header - 1) + 1 == grid.number(header) && is_continued(&grid, header - 1);
        let header = header - usize::from(is_lower);
        let rows = 1 + usize::from(is_continued(&grid, header));
        Self::new(grid, header, rows)
    }

    /// With the headings in this one row.
    pub fn with_header(grid: Arc<Grid>, header: usize) -> Arc<Self> {
        Self::new(grid, header, 1)
    }

    /// The same rows in other text.
    pub fn over(&self, grid: Arc<Grid>) -> Arc<Self> {
        Self::new(grid, self.header, self.first_row - self.header)
    }

    fn new(grid: Arc<Grid>, header: usize, rows: usize) -> Arc<Self> {
        let width = (header..grid.height()).map(|row| grid.width(row)).max().unwrap_or(0);
        let written = (header..header + rows).map(|row| grid.written_width(row)).max().unwrap_or(0);
        let width = if grid.is_sheet { width } else { width.min(written) };
        let texts = if rows > 1 {
            joined_headings(&grid, header, width)
        } else {
            (0..width).map(|column| grid.cell(header, column).to_owned()).collect()
        };
        let facts = |(column, text): (usize, String)| {
            let heading = if column < WIDEST { Heading::new(&text) } else { Heading { text, ..Heading::default() } };
            Facts { heading, ..Facts::default() }
        };
        let columns = texts.into_iter().enumerate().map(facts).collect();
        Arc::new(Self { grid, header, first_row: header + rows, columns })
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The grid's rows below the header.
    pub fn body(&self) -> Range<usize> {
        self.first_row.min(self.grid.height())..self.grid.height()
    }

    /// A long report repeats its header on every page.
    pub fn repeats_header(&self, row: usize) -> bool {
        (self.header..self.first_row).any(|header| self.grid.cells(row).eq(self.grid.cells(header)))
    }

    pub fn column(&self, at: usize) -> Column<'_> {
        Column { layout: self, at }
    }

    /// Those that may hold a field.
    pub fn columns(&self) -> impl Iterator<Item = Column<'_>> + Clone {
        (0..self.width().min(WIDEST)).map(|at| self.column(at))
    }
}

impl<'a> Column<'a> {
    /// Ends the heading of a column that is the user's own, whatever it looks like. It is no part of the heading.
    pub const OWN_MARK: &'static str = " (own)";

    pub fn is_marked_own(self) -> bool {
        self.heading().text.ends_with(Self::OWN_MARK)
    }

    fn facts(self) -> &'a Facts {
        &self.layout.columns[self.at]
    }

    pub fn heading(self) -> &'a Heading {
        &self.facts().heading
    }

    /// Its heading or, if it has none, its number.
    pub fn name(self) -> String {
        match self.layout.columns.get(self.at).map_or("", |facts| &facts.heading.text) {
            "" => format!("column {}", self.at + 1),
            heading => heading.to_owned(),
        }
    }

    pub fn cell(self, row: usize) -> Cell<'a> {
        let mut cell = Cell::plain(self.layout.grid.cell(row, self.at));
        cell.conventions.is_from_sheet = self.layout.grid.is_sheet;
        cell
    }

    fn filled_rows(self) -> impl Iterator<Item = usize> + Clone {
        let is_filled = |cell: Cell<'_>| !cell.text.is_empty() && !cell.is_placeholder();
        self.layout.body().filter(move |&row| is_filled(self.cell(row)))
    }

    /// Every cell that holds something.
    pub fn cells(self) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.filled_rows().map(move |row| self.cell(row))
    }

    pub fn sample_rows(self) -> &'a [usize] {
        self.facts().sample.get_or_init(|| {
            let rows = || self.filled_rows();
            // A long column that is mostly filled needs no count of its cells.
            let is_dense = rows().nth(SAMPLE).is_some_and(|row| row < self.layout.first_row + 2 * SAMPLE);
            let body = self.layout.body();
            let mut sample: Vec<_> = if is_dense {
                let step = body.len() / SAMPLE;
                body.step_by(step)
                    .filter(|&row| !self.cell(row).text.is_empty() && !self.cell(row).is_placeholder())
                    .collect()
            } else {
                rows().step_by(rows().count().div_ceil(SAMPLE).max(1)).collect()
            };
            sample.retain(|&row| !self.layout.repeats_header(row));
            sample
        })
    }

    pub fn sample(self) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.sample_rows().iter().map(move |&row| self.cell(row))
    }

    pub fn texts(self) -> impl Iterator<Item = &'a str> + Clone {
        self.sample().map(|cell| cell.text)
    }

    pub fn is_empty(self) -> bool {
        self.sample_rows().is_empty()
    }

    /// The part of its sample that passes a test; 0 if it is empty.
    pub fn share_of(self, test: impl Fn(Cell<'a>) -> bool) -> f32 {
        self.sample().filter(|&cell| test(cell)).count() as f32 / self.sample_rows().len().max(1) as f32
    }

    pub fn share(self, content: Content) -> f32 {
        let shares = self.facts().shares.get_or_init(|| Box::new([const { OnceLock::new() }; Content::COUNT]));
        *shares[content as usize].get_or_init(|| match content {
            Content::Key => {
                let distinct = self.texts().collect::<HashSet<_>>().len();
                f32::from(distinct * 10 >= self.sample_rows().len() * 9)
            }
            _ => self.share_of(|cell| content.holds(cell)),
        })
    }

    /// Whether its cells could be of this kind, allowing for slips and for rows that hold no data.
    pub fn suits(self, content: Content) -> bool {
        self.is_empty() || self.share(content) >= 0.5
    }

    /// Whether its cells alone show that it is of this kind.
    pub fn shows(self, content: Content) -> bool {
        self.share(content) >= 0.8
    }
}
