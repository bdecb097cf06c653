//! The size of an ODS workbook once its repeated rows and cells are written out.

/// What the spreadsheet library would build.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Size {
    /// In each sheet, up to the last row and column that hold something.
    pub cells: u64,
    pub bytes: u64,
}

fn repeats(tag: &str, attribute: &str) -> u64 {
    let digits = tag.split_once(attribute).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    // The library caps a repeat at a sheet's height.
    digits.map_or(1, |digits| digits.trim().parse().unwrap_or(u64::MAX).min(1 << 20))
}

/// `content` is the file `content.xml`.
pub(super) fn unrolled_size(content: &str) -> Size {
    let (mut size, mut extent) = (Size::default(), [0_u64; 2]);
    let (mut at, mut step) = ([0_u64; 2], [0_u64; 2]);
    for tag in content.split('<').chain(["table:table"]) {
        match tag.split(|letter: char| letter.is_whitespace() || letter == '>' || letter == '/').next() {
            Some("table:table") => {
                size.cells = size.cells.saturating_add(extent[0].saturating_mul(extent[1]));
                (at, extent) = ([0; 2], [0; 2]);
            }
            Some("table:table-row") => {
                step = [repeats(tag, "number-rows-repeated"), 0];
                at = [at[0] + step[0], 0];
            }
            Some("table:table-cell" | "table:covered-table-cell") => {
                step[1] = repeats(tag, "number-columns-repeated");
                at[1] += step[1];
                if tag.contains("value") || tag.contains("formula") {
                    extent = [at[0], extent[1].max(at[1])];
                    let text = tag.split_once("string-value").or_else(|| tag.split_once("formula"));
                    size.bytes = size.bytes.saturating_add(
                        text.map_or(0, |(_, text)| text.len() as u64).saturating_mul(step[0] * step[1]),
                    );
                }
            }
            _ => {
                let text = tag.split_once('>').map_or(0, |(_, text)| text.trim().len() as u64);
                let spaces = if tag.starts_with("text:s ") { repeats(tag, "text:c") } else { 0 };
                size.bytes = size.bytes.saturating_add((text + spaces).saturating_mul(step[0] * step[1]));
            }
        }
    }
    size
}
