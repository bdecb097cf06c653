//! Hidden and struck rows, merged cells, formulas with no value and shown zeros, in an ODS workbook.

use std::collections::HashSet;

use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};

use super::{Markup, Markups, Merge, Strikes, attribute};
use crate::files::{formats::Grid, text::Unit};

fn count(tag: &BytesStart<'_>, name: &str) -> u32 {
    attribute(tag, name).and_then(|count| count.parse().ok()).map_or(1, |count: u32| count.clamp(1, 1 << 20))
}

/// Whether a number is shown with leading zeros, as an id with dashes, or with a unit of time.
fn is_meaningful(shown: &str, value: &str) -> bool {
    let digits: String = shown.chars().filter(char::is_ascii_digit).collect();
    let is_id = !shown.contains(['.', ','])
        && digits.trim_start_matches('0') == value
        && (digits.len() > value.len() || shown.contains('-'));
    let unit = shown.rsplit_once(' ').and_then(|(_, unit)| Unit::named(unit).filter(|_| unit != "m"));
    is_id || unit.is_some_and(|unit| unit.seconds().is_some())
}

/// `content` is the file `content.xml`.
pub(in crate::files::formats) fn read(content: &str) -> Markups {
    let (mut all, mut reader) = (Markups::new(), Reader::from_str(content));
    let (mut name, mut markup, mut strikes) = (String::new(), Markup::default(), Strikes::default());
    let (mut style, mut struck_styles) = (None, HashSet::new());
    let (mut row, mut next_row, mut next_column) = (0_u32, 1_u32, 0_u32);
    // The number whose text comes next, and its cell.
    let mut number = None;
    while let Some(event) = reader.read_event().ok().filter(|event| *event != Event::Eof) {
        match &event {
            Event::Start(tag) | Event::Empty(tag) => match tag.local_name().as_ref() {
                "style" => style = attribute(tag, "name"),
                "text-properties" if attribute(tag, "text-line-through-style").is_some_and(|line| line != "none") => {
                    struck_styles.extend(style.take());
                }
                "table" => (name, next_row) = (attribute(tag, "name").unwrap_or_default(), 1),
                "table-row" => {
                    (row, next_column, strikes) = (next_row, 0, Strikes::default());
                    next_row = row.saturating_add(count(tag, "number-rows-repeated"));
                    if attribute(tag, "visibility").is_some_and(|visibility| visibility != "visible") {
                        let room = Grid::MOST_ROWS.saturating_sub(markup.marks.hidden.len());
                        markup.marks.hidden.extend((row..next_row).take(room.min(1000)));
                    }
                }
                "table-cell" | "covered-table-cell" => {
                    let (column, kind, spanned) =
                        (next_column, attribute(tag, "value-type"), count(tag, "number-rows-spanned"));
                    next_column = column.saturating_add(count(tag, "number-columns-repeated"));
                    markup.merges.extend((spanned > 1).then(|| Merge {
                        top: row,
                        bottom: row.saturating_add(spanned - 1),
                        column,
                    }));
                    if kind.is_some() {
                        strikes
                            .add_cell(attribute(tag, "style-name").is_some_and(|style| struck_styles.contains(&style)));
                    } else if attribute(tag, "formula").is_some() && matches!(event, Event::Empty(_)) {
                        markup.marks.uncalculated.insert((row, column));
                    }
                    number = attribute(tag, "value")
                        .filter(|_| kind.is_some_and(|kind| kind == "float"))
                        .map(|value| (value, column));
                }
                _ => {}
            },
            Event::Text(text) => {
                if let Some((_, column)) = number.take().filter(|(value, _)| is_meaningful(text, value)) {
                    markup.shown.insert((row, column), text.to_string());
                }
            }
            Event::End(tag) => match tag.local_name().as_ref() {
                "table-row" => markup.marks.struck.extend(strikes.strike_row().then_some(row)),
                "table" => _ = all.insert(std::mem::take(&mut name), std::mem::take(&mut markup)),
                _ => {}
            },
            _ => {}
        }
    }
    all
}
