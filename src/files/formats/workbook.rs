//! XLSX, XLS and ODS workbooks.

use std::{
    io::{self, Cursor},
    panic::{AssertUnwindSafe, catch_unwind},
};

use calamine::{Data, ExcelDateTime, Ods, Reader, Sheet, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsx};

use super::{
    Grid, Source,
    markup::{Markup, Markups, Strikes, ods, xls, xlsx},
    number_format::NumberFormat,
    repeats::unrolled_size,
    source::MOST_BYTES,
};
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
    let (mut parts, mut markups) = (xlsx::Parts::default(), Markups::new());
    if source.is_zip() {
        source.each_zipped(
            |_| true,
            |name, file| {
                if name != "content.xml" && !xlsx::Parts::wants(name) {
                    return io::copy(file, &mut io::sink()).map(drop);
                }
                let mut content = Vec::new();
                file.read_to_end(&mut content)?;
                let content = String::from_utf8_lossy(&content);
                if name != "content.xml" {
                    parts.read(name, &content);
                    return Ok(());
                }
                let size = unrolled_size(&content);
                is_open_document = true;
                is_too_large |= size.cells > MOST_CELLS as u64 || size.bytes > MOST_BYTES;
                markups = if is_too_large { Markups::new() } else { ods::read(&content) };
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
        (true, false) => read_streamed(source, Xlsx::new(bytes).map_err(unreadable)?, parts.finish(), most_rows),
        (true, true) => read_whole(source, Ods::new(bytes).map_err(unreadable)?, markups, most_rows),
        (false, _) if source.extension() == "xlsx" && old_workbook(bytes.clone()).is_err() => {
            Err("is protected by a password; save a copy without one".into())
        }
        (false, _) => read_whole(
            source,
            old_workbook(bytes).map_err(unreadable)?,
            xls::read(&source.bytes).unwrap_or_default(),
            most_rows,
        ),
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

fn sheets_of<'a>(workbook: &impl Reader<Bytes<'a>>) -> Vec<Sheet> {
    workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).cloned().collect()
}

/// Reads cell by cell, so that one stray cell far from the rest costs nothing.
fn read_streamed(
    source: &Source,
    mut workbook: Xlsx<Bytes<'_>>,
    mut markups: Markups,
    most_rows: usize,
) -> Result<Vec<Grid>, String> {
    let mut grids = Vec::new();
    for sheet in sheets_of(&workbook) {
        let mut builder = GridBuilder::new(source, &sheet, &mut markups, most_rows);
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(unreadable)?;
        let of_style = |style: &calamine::Style| {
            let format = style.number_format.as_ref().and_then(|format| NumberFormat::new(&format.format_code));
            (style.font.as_ref().is_some_and(|font| font.strikethrough), format)
        };
        let styles: Vec<_> = cells.styles().iter().map(of_style).collect();
        while !builder.grid.is_cut_short
            && let Some((cell, style)) = cells.next_cell_with_style_id().map_err(unreadable)?
        {
            let (is_struck, format) =
                styles.get(style).map_or((false, None), |(is_struck, format)| (*is_struck, format.as_ref()));
            let value: Data = cell.get_value().clone().into();
            let shown =
                if let Data::Float(number) = value { format.and_then(|format| format.show(number)) } else { None };
            builder.put(cell.get_position(), &shown.map_or(value, Data::String), is_struck)?;
        }
        grids.push(builder.finish()?);
    }
    Ok(grids)
}

fn read_whole<'a, R>(
    source: &Source,
    mut workbook: R,
    mut markups: Markups,
    most_rows: usize,
) -> Result<Vec<Grid>, String>
where
    R: Reader<Bytes<'a>, Error: std::fmt::Display>,
{
    let mut grids = Vec::new();
    for sheet in sheets_of(&workbook) {
        let mut builder = GridBuilder::new(source, &sheet, &mut markups, most_rows);
        let range = workbook.worksheet_range(&sheet.name).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let (row, column) = (top + row as u32, left + column as u32);
            let shown = builder.markup.shown.remove(&(row + 1, column)).map(Data::String);
            builder.put((row, column), shown.as_ref().unwrap_or(value), false)?;
        }
        grids.push(builder.finish()?);
    }
    Ok(grids)
}

/// Builds a grid from cells that come in reading order.
struct GridBuilder {
    grid: Grid,
    markup: Markup,
    most_rows: usize,
    /// The row being filled and its next column, from 0.
    next: (u32, u32),
    strikes: Strikes,
}

impl GridBuilder {
    fn new(source: &Source, sheet: &Sheet, markups: &mut Markups, most_rows: usize) -> Self {
        let mut grid = Grid::new(format!("{}, sheet {}", source.name, sheet.name), &sheet.name);
        (grid.is_sheet, grid.is_hidden) = (true, sheet.visible != SheetVisible::Visible);
        let markup = markups.remove(&sheet.name).unwrap_or_default();
        Self { grid, markup, most_rows, next: (0, 0), strikes: Strikes::default() }
    }

    fn end_row(&mut self) {
        let number = self.next.0.saturating_add(1);
        self.grid.end_row(number);
        self.markup.marks.struck.extend(std::mem::take(&mut self.strikes).strike_row().then_some(number));
    }

    fn put(&mut self, (row, column): (u32, u32), value: &Data, is_struck: bool) -> Result<(), String> {
        if *value == Data::Empty || self.grid.is_cut_short {
            return Ok(());
        }
        if (row, column) < self.next || column as usize >= Grid::MOST_COLUMNS {
            return Err(unreadable("its cells are out of order"));
        }
        if row > self.next.0 {
            self.end_row();
            self.grid.is_cut_short = self.grid.height() >= self.most_rows;
            self.next = (row, 0);
        }
        self.grid.skip_cells((column - self.next.1) as usize);
        let is_uncalculated = self.markup.marks.uncalculated.contains(&(row.saturating_add(1), column));
        self.grid.push_cell(&if is_uncalculated { String::new() } else { text_of(value) });
        self.strikes.add_cell(is_struck);
        self.next.1 = column + 1;
        self.grid.check_size()
    }

    fn finish(mut self) -> Result<Grid, String> {
        self.end_row();
        self.grid.marks = self.markup.marks;
        self.grid.with_merges(self.markup.merges)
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
