//! CSV, TSV and rows pasted from a spreadsheet.

use std::{borrow::Cow, path::Path};

use super::Grid;
use crate::files::{Location, Report, report::with_commas, text::Heading, write::unguard};

const SEPARATORS: [u8; 4] = *b"|,;\t";
const LONG_LINE: usize = 1_000_000;

fn reader(text: &[u8], separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text)
}

/// The separator that a first line such as `sep=;` names, and the text after that line.
fn declared(text: &str) -> Option<(u8, &str)> {
    let (line, rest) = text.split_once(['\r', '\n'])?;
    let (word, value) = line.trim_start_matches('"').split_once('=')?;
    let separator = value.bytes().next().filter(u8::is_ascii)?;
    let rest = if text[line.len()..].starts_with("\r\n") { &rest[1..] } else { rest };
    word.eq_ignore_ascii_case("sep").then_some((separator, rest))
}

/// The separator that yields the most known headings and, failing that, the most rows of one width.
fn detect(text: &str) -> u8 {
    let sample = &text.as_bytes()[..text.len().min(256 * 1024)];
    let merit = |&separator: &u8| {
        let rows: Vec<_> = reader(sample, separator).into_byte_records().take(Grid::HEADER_SEARCH).flatten().collect();
        let known = |row: &csv::ByteRecord| {
            row.iter()
                .take(100)
                .filter(|cell| {
                    str::from_utf8(cell)
                        .is_ok_and(|cell| !cell.contains([',', ';', '\t', '|']) && Heading::new(cell).is_known())
                })
                .count()
        };
        let alike = |row: &csv::ByteRecord| rows.iter().filter(|other| other.len() == row.len()).count();
        let split = || rows.iter().filter(|row| row.len() > 1);
        // One known word is too easily a cell of data, cut at the wrong mark.
        (split().map(known).max().map(|known| known.max(1)), split().map(alike).max())
    };
    let best = SEPARATORS.into_iter().max_by_key(merit).filter(|best| merit(best).0.is_some());
    best.unwrap_or(b',')
}

/// Takes out the spaces between a separator and an opening quote, which would make the quote part of the cell.
fn without_padding(text: &str, separator: u8) -> Cow<'_, str> {
    if !text.contains(" \"") {
        return Cow::Borrowed(text);
    }
    let (mut tidy, mut is_quoted, mut just_closed) = (String::with_capacity(text.len()), false, false);
    for piece in text.split_inclusive('"') {
        let before = piece.strip_suffix('"').unwrap_or(piece).trim_end_matches(' ');
        let opens_cell =
            before.ends_with([char::from(separator), '\n', '\r']) || (tidy.is_empty() && before.is_empty());
        if is_quoted {
            tidy += piece;
            (is_quoted, just_closed) = (false, true);
        } else if piece.ends_with('"') && (opens_cell || (just_closed && piece.len() == 1)) {
            tidy.extend([before, "\""]);
            (is_quoted, just_closed) = (true, false);
        } else {
            tidy += piece;
            just_closed = false;
        }
    }
    Cow::Owned(tidy)
}

fn line_breaks(text: &str) -> u32 {
    (text.matches(['\n', '\r']).count() - text.matches("\r\n").count()) as u32
}

pub(super) fn read(name: &str, text: &str, most_rows: usize) -> Result<Grid, Report> {
    let (separator, text) = declared(text).unwrap_or_else(|| (detect(text), text));
    let text = without_padding(text, separator);
    let mut grid = Grid::new(name.to_owned(), &Path::new(name).file_stem().unwrap_or_default().to_string_lossy());
    let (mut reader, mut record) = (reader(text.as_bytes(), separator), csv::StringRecord::new());
    let (mut number, mut done) = (1, 0);
    loop {
        // The reader skips empty lines, but they count in the row numbers that a spreadsheet shows.
        let start = text.len() - text[done..].trim_start_matches(['\r', '\n']).len();
        number += line_breaks(&text[done..start]);
        let failed = |cause: String| Report::of(Location { row: Some(number), ..name.into() }, cause);
        // A line is measured before it is split, since millions of cells would fill the memory.
        let line = || text[start..].bytes().take_while(|&byte| byte != b'\n' && byte != b'\r');
        let first_line = line().take(LONG_LINE).count();
        if first_line == LONG_LINE && line().filter(|&byte| byte == separator).nth(LONG_LINE).is_some() {
            return Err(failed(too_wide()));
        }
        if !reader.read_record(&mut record).map_err(|error| failed(error.to_string()))? {
            return Ok(grid);
        }
        let written =
            text.get(start..reader.position().byte() as usize).unwrap_or_default().trim_end_matches(['\r', '\n']);
        done = start + written.len();
        if record.len() > Grid::MOST_COLUMNS {
            return Err(failed(too_wide()));
        }
        let is_unclosed = |cell: &str| {
            cell.contains(['\n', '\r']) && !written.contains(&format!("\"{}\"", cell.replace('"', "\"\"")))
        };
        if written.len() > first_line && record.iter().any(is_unclosed) {
            return Err(failed(
                "a quotation mark opens a cell and is never closed, so the rows after it would be lost".into(),
            ));
        }
        if grid.height() >= most_rows {
            grid.is_cut_short = true;
            return Ok(grid);
        }
        for cell in &record {
            grid.push_cell(unguard(cell));
        }
        grid.end_row(number);
        grid.check_size().map_err(failed)?;
    }
}

fn too_wide() -> String {
    format!("has more than the limit of {} columns", with_commas(Grid::MOST_COLUMNS))
}
