//! A block of cells as a spreadsheet copies and pastes it: tabs between cells, and quotes where they are needed.

use super::write::{guard, unguard};

/// Text that would run as a formula is guarded, as in a CSV file.
pub(crate) fn copied(rows: &[Vec<String>]) -> String {
    let cell = |text: &String| match guard(text) {
        text if text.contains(['\t', '\n', '\r']) || text.starts_with('"') => {
            format!("\"{}\"", text.replace('"', "\"\""))
        }
        text => text.into_owned(),
    };
    rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join("\t")).collect::<Vec<_>>().join("\n")
}

/// An empty line is a row of one empty cell, which a CSV reader would skip.
pub(crate) fn pasted(text: &str) -> Vec<Vec<String>> {
    let text = text.replace("\r\n", "\n");
    let (mut rest, mut rows, mut row) = (text.strip_suffix('\n').unwrap_or(&text), Vec::new(), Vec::new());
    loop {
        let (cell, tail) = quoted_cell(rest).unwrap_or_else(|| {
            let (cell, tail) = rest.split_at(rest.find(['\t', '\n']).unwrap_or(rest.len()));
            (cell.to_owned(), tail)
        });
        row.push(unguard(&cell).to_owned());
        if !tail.starts_with('\t') {
            rows.push(std::mem::take(&mut row));
        }
        let Some(next) = tail.get(1..) else { return rows };
        rest = next;
    }
}

/// The cell in quotes that `text` begins with, and what follows it.
fn quoted_cell(text: &str) -> Option<(String, &str)> {
    let (inside, mut end) = (text.strip_prefix('"')?, 0);
    loop {
        end += inside[end..].find('"')?;
        let tail = &inside[end + 1..];
        if !tail.starts_with('"') {
            return (tail.is_empty() || tail.starts_with(['\t', '\n']))
                .then(|| (inside[..end].replace("\"\"", "\""), tail));
        }
        end += 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_comes_back_as_it_was_copied() {
        let rows = [&["=1+1", "two\nlines", ""][..], &[""], &["\"Ana\" said", "5\" pipe", "-3"]];
        let rows: Vec<Vec<String>> = rows.iter().map(|row| row.iter().map(|&cell| cell.into()).collect()).collect();
        assert!(copied(&rows).starts_with("'=1+1\t\"two"));
        assert_eq!(pasted(&copied(&rows)), rows);
        assert_eq!(pasted("\"Ana\" said\t1\r\n"), [["\"Ana\" said", "1"]]);
    }
}
