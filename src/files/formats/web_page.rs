//! The tables of a web page or of an XML spreadsheet, which many programs save under the name `.xls`.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::{Grid, grid::Merge};

/// Whether a file's first characters are those of markup.
pub(super) fn recognises(opening: &str) -> bool {
    const TAGS: [&str; 11] =
        ["<!doctype", "<html", "<head", "<body", "<meta", "<style", "<table", "<div", "<?xml", "<!--", "<workbook"];
    let opening =
        opening.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '\u{FEFF}').to_lowercase();
    TAGS.iter().any(|tag| opening.starts_with(tag))
}

fn attribute(tag: &StartTag<()>, names: [&str; 2]) -> Option<String> {
    let found = tag.attributes.iter().find(|(name, _)| names.iter().any(|wanted| wanted.as_bytes() == &name[..]));
    found.map(|(_, value)| String::from_utf8_lossy(value).into_owned())
}

/// A table that is being read.
struct OpenTable {
    grid: Grid,
    row: u32,
    column: usize,
    cell: Option<String>,
    merges: Vec<Merge>,
    /// For each column, the last row that a cell above reaches into.
    covered: Vec<u32>,
    /// The columns that the open cell spans.
    span: usize,
}

impl OpenTable {
    fn end_cell(&mut self) {
        if let Some(text) = self.cell.take() {
            // A spreadsheet's time is a date and time on its day zero.
            let text = text.trim().trim_start_matches("1899-12-31T").trim_end_matches("T00:00:00.000");
            self.grid.push_cell(text);
            self.grid.skip_cells(self.span - 1);
            self.column += self.span;
        }
    }

    fn start_row(&mut self, number: Option<u32>) {
        self.end_cell();
        self.grid.end_row(self.row);
        (self.row, self.column) = (number.unwrap_or(0).max(self.row.saturating_add(1)), 0);
    }

    fn start_cell(&mut self, tag: &StartTag<()>) {
        self.end_cell();
        let number = |names| attribute(tag, names).and_then(|value| value.trim().parse::<u16>().ok()).map(usize::from);
        // The XML spreadsheet counts the cells beyond the first.
        let spanned = |html, xml| {
            number([html, ""]).or_else(|| Some(number([xml, ""])? + 1)).unwrap_or(1).clamp(1, Grid::MOST_COLUMNS)
        };
        let free = (self.column..=self.covered.len().max(self.column))
            .find(|&column| self.covered.get(column).is_none_or(|&last| last < self.row));
        let column =
            number(["ss:index", "index"]).map(|index| index.saturating_sub(1)).or(free).unwrap_or(0).max(self.column);
        if column >= Grid::MOST_COLUMNS {
            return;
        }
        self.grid.skip_cells(column - self.column);
        (self.column, self.span, self.cell) = (column, spanned("colspan", "ss:mergeacross"), Some(String::new()));
        if let more @ 1.. = spanned("rowspan", "ss:mergedown") as u32 - 1 {
            let bottom = self.row.saturating_add(more);
            self.merges.push(Merge { top: self.row, bottom, column: column as u32 });
            self.covered.resize(self.covered.len().max(column + self.span), 0);
            self.covered[column..column + self.span].fill(bottom);
        }
    }

    fn finish(mut self) -> Result<Grid, String> {
        self.start_row(None);
        self.grid.with_merges(self.merges)
    }
}

/// A grid for each table that has several columns. A table that only lays out the page has none.
pub(super) fn read(name: &str, text: &str, most_rows: usize) -> Result<Vec<Grid>, String> {
    const DEEPEST: usize = 64;
    const MOST_TABLES: usize = 200;
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let (mut open, mut grids, mut sheet, mut is_code) = (Vec::<OpenTable>::new(), Vec::new(), None, false);
    let title = std::path::Path::new(name).file_stem().unwrap_or_default().to_string_lossy();
    for Ok(token) in Tokenizer::new_with_emitter(text, emitter) {
        let local = |name: &[u8]| String::from_utf8_lossy(name).rsplit(':').next().unwrap_or_default().to_owned();
        let depth = open.len();
        match (&token, open.last_mut()) {
            (Token::StartTag(tag), table) => match (&*local(&tag.name), table) {
                ("worksheet", _) => sheet = attribute(tag, ["ss:name", "name"]),
                ("script" | "style" | "comment", _) => is_code = !tag.self_closing,
                ("table", _) if depth >= DEEPEST || grids.len() >= MOST_TABLES => {
                    return Err(format!(
                        "has more than the limit of {MOST_TABLES} tables, or of {DEEPEST} inside each other"
                    ));
                }
                ("table", _) => {
                    let mut grid = match sheet.take() {
                        Some(sheet) => Grid::new(format!("{name}, sheet {sheet}"), &sheet),
                        None => Grid::new(name.to_owned(), &title),
                    };
                    grid.is_sheet = grid.name != name;
                    open.push(OpenTable {
                        grid,
                        row: 0,
                        column: 0,
                        cell: None,
                        merges: Vec::new(),
                        covered: Vec::new(),
                        span: 1,
                    });
                }
                ("tr" | "row", Some(table)) if table.grid.height() >= most_rows => {
                    table.grid.is_cut_short = true;
                    break;
                }
                ("tr" | "row", Some(table)) => {
                    table.start_row(attribute(tag, ["ss:index", "index"]).and_then(|row| row.parse().ok()));
                }
                ("td" | "th" | "cell", Some(table)) => {
                    table.start_cell(tag);
                    table.grid.check_size()?;
                }
                ("br" | "p" | "div", Some(OpenTable { cell: Some(cell), .. })) => cell.push('\n'),
                _ => {}
            },
            (Token::EndTag(tag), table) => match (&*local(&tag.name), table) {
                ("script" | "style" | "comment", _) => is_code = false,
                ("td" | "th" | "cell", Some(table)) => table.end_cell(),
                ("table", Some(_)) => grids.extend(open.pop().map(OpenTable::finish).transpose()?),
                _ => {}
            },
            (Token::String(text), Some(OpenTable { cell: Some(cell), .. })) if !is_code => {
                for letter in String::from_utf8_lossy(text)
                    .chars()
                    .map(|letter| if letter.is_whitespace() { ' ' } else { letter })
                {
                    if letter != ' ' || !cell.ends_with([' ', '\n']) {
                        cell.push(letter);
                    }
                }
            }
            _ => {}
        }
    }
    grids.extend(open.into_iter().map(OpenTable::finish).collect::<Result<Vec<_>, _>>()?);
    grids.retain(|grid| (0..grid.height()).any(|row| grid.width(row) > 1));
    // Beside a table of data, one of a single row is the page's heading.
    let tallest = grids
        .iter()
        .map(Grid::height)
        .max()
        .ok_or("is a web page or XML with no table in it; save it as XLSX or CSV")?;
    grids.retain(|grid| grid.is_sheet || grid.height() > 1 || tallest == 1);
    if grids.iter().filter(|grid| !grid.is_sheet).count() > 1 {
        (1..).zip(&mut grids).for_each(|(number, grid)| grid.name = format!("{name}, table {number}"));
    }
    Ok(grids)
}
