//! Hidden rows, merged cells and formulas with no value, in the XML of an XLSX workbook.

use std::collections::HashMap;

use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};

use super::{Markup, Markups, Merge, attribute};

/// Gathers from a workbook's parts, which come in any order.
#[derive(Default)]
pub(in crate::files::formats) struct Parts {
    /// Each sheet's name and relationship.
    sheets: Vec<(String, String)>,
    /// The file of each relationship.
    files: HashMap<String, String>,
    /// For each file, its markup and the formulas whose stored value is 0, if all of them have that.
    found: HashMap<String, (Markup, Vec<(u32, u32)>)>,
    /// Whether the program that wrote it left the calculating to the next.
    wants_calculating: bool,
}

fn each_tag(xml: &str, mut visit: impl FnMut(&str, &BytesStart<'_>)) {
    let mut reader = Reader::from_str(xml);
    while let Some(event) = reader.read_event().ok().filter(|event| *event != Event::Eof) {
        if let Event::Start(tag) | Event::Empty(tag) = &event {
            visit(tag.local_name().as_ref(), tag);
        }
    }
}

/// The row and column of a reference such as `C12`.
fn cell_named(reference: &str) -> Option<(u32, u32)> {
    let (letters, digits) = reference.split_at(reference.find(|letter: char| letter.is_ascii_digit())?);
    let is_column = letters.len() <= 3 && letters.bytes().all(|letter| letter.is_ascii_uppercase());
    let column =
        is_column.then(|| letters.bytes().fold(0, |column, letter| column * 26 + u32::from(letter - b'A') + 1))?;
    Some((digits.parse().ok().filter(|&row| row <= 1 << 20)?, column.checked_sub(1)?))
}

fn is_set(tag: &BytesStart<'_>, name: &str) -> bool {
    attribute(tag, name).is_some_and(|value| value == "1" || value == "true")
}

fn read_sheet(xml: &str) -> (Markup, Vec<(u32, u32)>) {
    let (mut markup, mut zeros, mut reader) = (Markup::default(), Some(Vec::new()), Reader::from_str(xml));
    let (mut cell, mut row, mut is_formula, mut value) = (None::<BytesStart<'_>>, 0_u32, false, None);
    while let Some(event) = reader.read_event().ok().filter(|event| *event != Event::Eof) {
        match &event {
            Event::Start(tag) | Event::Empty(tag) => match tag.local_name().as_ref() {
                "row" => {
                    row = attribute(tag, "r").and_then(|number| number.parse().ok()).unwrap_or(row.saturating_add(1));
                    markup.marks.hidden.extend(is_set(tag, "hidden").then_some(row));
                }
                "c" => (cell, is_formula, value) = (Some(tag.clone()), false, None),
                "f" => is_formula = true,
                "v" if is_formula && matches!(event, Event::Start(_)) => {
                    value = reader.read_event().ok().and_then(|event| match event {
                        Event::Text(text) => Some(&*text == "0"),
                        Event::End(_) => None,
                        _ => Some(false),
                    });
                }
                "mergeCell" => markup.merges.extend(attribute(tag, "ref").and_then(|range| {
                    let (first, last) = range.split_once(':')?;
                    let ((top, column), (bottom, _)) = (cell_named(first)?, cell_named(last)?);
                    Some(Merge { top, bottom, column })
                })),
                _ => {}
            },
            Event::End(tag) if is_formula && tag.local_name().as_ref() == "c" => {
                let at = cell.as_ref().and_then(|cell| cell_named(&attribute(cell, "r")?));
                // A formula that gives empty text stores an empty value, under the type `str`.
                let is_text = cell.as_ref().is_some_and(|cell| attribute(cell, "t").is_some_and(|kind| kind == "str"));
                match value {
                    None if !is_text => markup.marks.uncalculated.extend(at),
                    Some(true) => zeros.iter_mut().for_each(|zeros| zeros.extend(at)),
                    _ => zeros = None,
                }
            }
            _ => {}
        }
    }
    (markup, zeros.unwrap_or_default())
}

impl Parts {
    /// Whether a part, named with no folder, may have something to tell.
    pub fn wants(name: &str) -> bool {
        name.starts_with("workbook.xml") || (name.starts_with("sheet") && name.rsplit('.').next() == Some("xml"))
    }

    pub fn read(&mut self, name: &str, xml: &str) {
        match name {
            "workbook.xml" => each_tag(xml, |name, tag| match name {
                "sheet" => self.sheets.extend(attribute(tag, "name").zip(attribute(tag, "id"))),
                "calcPr" => self.wants_calculating = is_set(tag, "fullCalcOnLoad"),
                _ => {}
            }),
            "workbook.xml.rels" => each_tag(xml, |_, tag| {
                let file = attribute(tag, "Target").map(|path| path.rsplit('/').next().unwrap_or_default().to_owned());
                self.files.extend(attribute(tag, "Id").zip(file));
            }),
            // Most sheets have none of this, and a search is far quicker than parsing them twice.
            _ if ["hidden=\"1", "hidden=\"t", "mergeCell", "<f", ":f>", ":f "]
                .iter()
                .any(|mark| xml.contains(mark)) =>
            {
                self.found.insert(name.to_owned(), read_sheet(xml));
            }
            _ => {}
        }
    }

    pub fn finish(mut self) -> Markups {
        let of_sheet = |(name, id): (String, String)| {
            let (mut markup, zeros) = self.found.remove(self.files.get(&id)?)?;
            markup.marks.uncalculated.extend(zeros.into_iter().filter(|_| self.wants_calculating));
            Some((name, markup))
        };
        std::mem::take(&mut self.sheets).into_iter().filter_map(of_sheet).collect()
    }
}
