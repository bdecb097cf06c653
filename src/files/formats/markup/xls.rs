//! Hidden and struck rows, merged cells and number formats, in the records of an XLS workbook. Microsoft's [MS-XLS]
//! gives their layouts.

use std::{
    collections::{BTreeMap, HashMap},
    io::{Cursor, Read},
};

use super::{Markup, Markups, Merge, Strikes};
use crate::files::formats::{number_format::NumberFormat, source::MOST_BYTES};

const END_OF_SHEET: u16 = 0x000A;
const FONT: u16 = 0x0031;
const SHEET: u16 = 0x0085;
const SEVERAL_NUMBERS: u16 = 0x00BD;
const STYLE: u16 = 0x00E0;
const MERGED_CELLS: u16 = 0x00E5;
const SHARED_TEXT: u16 = 0x00FD;
const NUMBER: u16 = 0x0203;
const ROW: u16 = 0x0208;
const SHORT_NUMBER: u16 = 0x027E;
const FORMAT: u16 = 0x041E;

fn bytes_at<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    bytes_at(bytes, at).map(u16::from_le_bytes)
}

/// Each record's kind and data, up to the end of the part that `stream` begins with.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (word(stream, 0).filter(|&kind| kind != END_OF_SHEET)?, word(stream, 2)?);
        let (data, rest) = stream[4..].split_at_checked(length.into())?;
        stream = rest;
        Some((kind, data))
    })
}

/// A flag for its width, and then `length` letters.
fn text(data: &[u8], length: usize) -> Option<String> {
    let (flags, letters) = data.split_first()?;
    if flags & 1 == 0 {
        return Some(letters.get(..length)?.iter().map(|&letter| char::from(letter)).collect());
    }
    String::from_utf16(&(0..length).map(|at| word(letters, 2 * at)).collect::<Option<Vec<_>>>()?).ok()
}

/// A number packed into 30 bits, as an integer or a float's upper part, and perhaps in hundredths.
fn short_number(data: &[u8], at: usize) -> Option<f64> {
    let packed = i32::from_le_bytes(bytes_at(data, at)?);
    let number =
        if packed & 2 == 0 { f64::from_bits(u64::from(packed as u32 & !3) << 32) } else { f64::from(packed >> 2) };
    Some(if packed & 1 == 0 { number } else { number / 100.0 })
}

/// For each cell style, whether it strikes through and its format.
type Styles = Vec<(bool, Option<NumberFormat>)>;

fn read_sheet(stream: &[u8], styles: &Styles) -> Markup {
    let (mut markup, mut strikes) = (Markup::default(), BTreeMap::<u32, Strikes>::new());
    for (kind, data) in records(stream) {
        let (row, column) = (u32::from(word(data, 0).unwrap_or(0)) + 1, u32::from(word(data, 2).unwrap_or(0)));
        let mut cell = |column: u32, style: Option<u16>, number: Option<f64>| {
            let Some((is_struck, format)) = style.and_then(|style| styles.get(usize::from(style))) else { return };
            strikes.entry(row).or_default().add_cell(*is_struck);
            let shown = format.as_ref().zip(number).and_then(|(format, number)| format.show(number));
            markup.shown.extend(shown.map(|shown| ((row, column), shown)));
        };
        match kind {
            SHARED_TEXT => cell(column, word(data, 4), None),
            NUMBER => cell(column, word(data, 4), bytes_at(data, 6).map(f64::from_le_bytes)),
            SHORT_NUMBER | SEVERAL_NUMBERS => {
                for (column, packed) in (column..).zip(data.get(4..).unwrap_or_default().chunks_exact(6)) {
                    cell(column, word(packed, 0), short_number(packed, 2));
                }
            }
            ROW if word(data, 12).is_some_and(|flags| flags & 0x20 != 0) => _ = markup.marks.hidden.insert(row),
            MERGED_CELLS => {
                markup.merges.extend(data.get(2..).unwrap_or_default().chunks_exact(8).filter_map(|range| {
                    let [top, bottom, column] = [0, 2, 4].map(|at| word(range, at).map(u32::from));
                    Some(Merge { top: top? + 1, bottom: bottom? + 1, column: column? })
                }));
            }
            _ => {}
        }
    }
    markup.marks.struck = strikes.into_iter().filter(|(_, strikes)| strikes.strike_row()).map(|(row, _)| row).collect();
    markup
}

/// `None` for a workbook from before Excel 97.
pub(in crate::files::formats) fn read(bytes: &[u8]) -> Option<Markups> {
    let mut stream = Vec::new();
    cfb::CompoundFile::open(Cursor::new(bytes))
        .ok()?
        .open_stream("Workbook")
        .ok()?
        .take(MOST_BYTES)
        .read_to_end(&mut stream)
        .ok()?;
    let (mut fonts, mut formats, mut styles, mut sheets) = (Vec::new(), HashMap::new(), Vec::new(), BTreeMap::new());
    for (kind, data) in records(&stream) {
        match kind {
            FONT => fonts.push(word(data, 2)? & 8 != 0),
            FORMAT => {
                _ = formats.insert(word(data, 0)?, NumberFormat::new(&text(data.get(4..)?, word(data, 2)?.into())?));
            }
            STYLE => styles.push((usize::from(word(data, 0)?), word(data, 2)?)),
            SHEET => {
                _ = sheets.insert(
                    u32::from_le_bytes(bytes_at(data, 0)?) as usize,
                    text(data.get(7..)?, (*data.get(6)?).into())?,
                );
            }
            _ => {}
        }
    }
    // There is no font number 4.
    let style = |(font, format): (usize, u16)| {
        (fonts.get(font - usize::from(font > 4)) == Some(&true), formats.get(&format).cloned().flatten())
    };
    let styles: Styles = styles.into_iter().map(style).collect();
    let ends = sheets.keys().skip(1).copied().chain([stream.len()]);
    sheets
        .iter()
        .zip(ends)
        .map(|((&start, name), end)| Some((name.clone(), read_sheet(stream.get(start..end)?, &styles))))
        .collect()
}
