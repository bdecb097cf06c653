//! XLSX, XLS and ODS workbooks.

use std::{
    io::{self, Cursor},
    panic::{AssertUnwindSafe, catch_unwind},
};

use calamine::{Data, ExcelDateTime, Ods, Reader, SheetType, Xls, XlsError, XlsOptions, Xlsx};

use super::{Grid, Source, repeats::unrolled_size, source::MOST_BYTES};
use crate::{
    files::{Report, report::with_commas},
    time::Clock,
};

type Bytes<'a> = Cursor<&'a [u8]>;

const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

/// XLS and ODS sheets are read whole, at some fifty bytes a cell.
const MOST_CELLS: usize = 10_000_000;

pub(super) fn is_workbook(source: &Source) -> bool {
    source.is_zip() || source.bytes.starts_with(COMPOUND_FILE)
}

pub(super) fn read(source: &Source, most_rows: usize) -> Result<Vec<Grid>, Report> {
    let (mut is_open_document, mut is_too_large) = (false, false);
    if source.is_zip() {
        source.each_zipped(
            |_| true,
            |name, file| {
                if name != "content.xml" {
                    return io::copy(file, &mut io::sink()).map(drop);
                }
                let mut content = Vec::new();
                file.read_to_end(&mut content)?;
                let size = unrolled_size(&String::from_utf8_lossy(&content));
                is_open_document = true;
                is_too_large |= size.cells > MOST_CELLS as u64 || size.bytes > MOST_BYTES;
                Ok(())
            },
        )?;
    }
    if is_too_large {
        let limits = format!("{} cells or {} MB", with_commas(MOST_CELLS), MOST_BYTES / 1_000_000);
        return Err(Report::of(source.name.as_str(), format!("holds more than the limit of {limits}, unpacked")));
    }
    let bytes = Cursor::new(&source.bytes[..]);
    // The spreadsheet library indexes by what the file says, and a damaged file can make it panic.
    let grids = catch_unwind(AssertUnwindSafe(|| match (source.is_zip(), is_open_document) {
        (true, false) => read_streamed(source, Xlsx::new(bytes).map_err(unreadable)?, most_rows),
        (true, true) => read_whole(source, Ods::new(bytes).map_err(unreadable)?, most_rows),
        (false, _) if source.extension() == "xlsx" && old_workbook(bytes.clone()).is_err() => {
            Err("is protected by a password; save a copy without one".into())
        }
        (false, _) => read_whole(source, old_workbook(bytes).map_err(unreadable)?, most_rows),
    }));
    grids.unwrap_or_else(|_| Err(unreadable("it is damaged"))).map_err(|cause| Report::of(source.name.as_str(), cause))
}

fn old_workbook(bytes: Bytes<'_>) -> Result<Xls<Bytes<'_>>, XlsError> {
    let mut options = XlsOptions::default();
    options.max_cells = MOST_CELLS;
    Xls::new_with_options(bytes, options)
}

fn unreadable(cause: impl std::fmt::Display) -> String {
    format!("cannot be read as a workbook: {cause}")
}

fn sheet_names<'a>(workbook: &impl Reader<Bytes<'a>>) -> Vec<String> {
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    sheets.map(|sheet| sheet.name.clone()).collect()
}

/// Reads cell by cell, so that one stray cell far from the rest costs nothing.
fn read_streamed(source: &Source, mut workbook: Xlsx<Bytes<'_>>, most_rows: usize) -> Result<Vec<Grid>, String> {
    let mut grids = Vec::new();
    for name in sheet_names(&workbook) {
        let mut filler = Filler::new(source, &name, most_rows);
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(unreadable)?;
        while !filler.grid.is_cut_short
            && let Some(cell) = cells.next_cell().map_err(unreadable)?
        {
            filler.put(cell.get_position(), &cell.get_value().clone().into())?;
        }
        grids.push(filler.finish());
    }
    Ok(grids)
}

fn read_whole<'a, R>(source: &Source, mut workbook: R, most_rows: usize) -> Result<Vec<Grid>, String>
where
    R: Reader<Bytes<'a>, Error: std::fmt::Display>,
{
    let mut grids = Vec::new();
    for name in sheet_names(&workbook) {
        let mut filler = Filler::new(source, &name, most_rows);
        let range = workbook.worksheet_range(&name).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            filler.put((top + row as u32, left + column as u32), value)?;
        }
        grids.push(filler.finish());
    }
    Ok(grids)
}

/// Builds a grid from cells that come in reading order.
struct Filler {
    grid: Grid,
    most_rows: usize,
    /// The row being filled and its next column, from 0.
    next: (u32, u32),
}

impl Filler {
    fn new(source: &Source, sheet: &str, most_rows: usize) -> Self {
        let mut grid = Grid::new(format!("{}, sheet {sheet}", source.name), sheet);
        grid.is_sheet = true;
        Self { grid, most_rows, next: (0, 0) }
    }

    fn put(&mut self, (row, column): (u32, u32), value: &Data) -> Result<(), String> {
        if *value == Data::Empty || self.grid.is_cut_short {
            return Ok(());
        }
        if (row, column) < self.next || column as usize >= Grid::MOST_COLUMNS {
            return Err(unreadable("its cells are out of order"));
        }
        if row > self.next.0 {
            self.grid.end_row(self.next.0 + 1);
            self.grid.is_cut_short = self.grid.height() >= self.most_rows;
            self.next = (row, 0);
        }
        self.grid.skip_cells((column - self.next.1) as usize);
        self.grid.push_cell(&text_of(value));
        self.next.1 = column + 1;
        self.grid.check_size()
    }

    fn finish(mut self) -> Grid {
        self.grid.end_row(self.next.0.saturating_add(1));
        self.grid
    }
}

/// A cell as a clean file would spell it.
fn text_of(value: &Data) -> String {
    match value {
        Data::DateTime(moment) => time_text(moment),
        Data::DurationIso(text) => match text.parse::<jiff::SignedDuration>() {
            Ok(length) if !length.is_negative() => clock_text(length.as_secs_f64()),
            _ => text.clone(),
        },
        // Fifteen digits are what a spreadsheet shows; more would only be the noise of its arithmetic.
        Data::Float(number) => {
            let shown = format!("{number:.14e}").parse().unwrap_or(*number);
            if (shown - number.round()).abs() < 1e-12 { shown.to_string() } else { number.to_string() }
        }
        other => other.to_string(),
    }
}

fn clock_text(seconds: f64) -> String {
    Clock(seconds.round() as i32).to_string()
}

fn time_text(moment: &ExcelDateTime) -> String {
    /// A cell of fewer days than this holds a time that may pass 24:00, not a date in January 1900.
    const FIRST_DATE: f64 = 32.0;
    const LAST_DATE: f64 = 2_958_465.0;
    let days = moment.as_f64();
    if !(0.0..LAST_DATE).contains(&days) {
        return format!("{days} days");
    }
    if moment.is_duration() || days < FIRST_DATE {
        return clock_text(days * 86_400.0);
    }
    let (year, month, day, hours, minutes, seconds, milliseconds) = moment.to_ymd_hms_milli();
    let time =
        f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0 + f64::from(seconds) + f64::from(milliseconds) / 1e3;
    let date = format!("{year:04}-{month:02}-{day:02}");
    if time < 0.5 { date } else { format!("{date} {}", clock_text(time)) }
}
