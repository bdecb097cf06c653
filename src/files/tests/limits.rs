//! Past a limit, the answer names it.

use std::io::{Cursor, Write};

use super::{TASKS, assert_says, read, read_tasks};
use crate::files::{Options, Source};

fn rows(header: &str, rest: &str, count: usize) -> String {
    [header.to_owned()].into_iter().chain((0..count).map(|id| format!("{id},{rest}"))).collect::<Vec<_>>().join("\n")
}

#[test]
fn rows_are_read_up_to_the_limit_and_no_further() {
    let technicians = |count| {
        read(&[("technicians.csv", &*rows("id,shift,x,y", "08:00-17:00,0,0", count)), ("tasks.csv", "id,duration")])
    };
    assert_eq!(technicians(2000).unwrap().0.technicians.len(), 2000);
    assert_says(&technicians(2001).unwrap_err(), &["limit of 2,000 technicians"]);
    for count in [20_001, 30_000] {
        let report = read_tasks(rows("id,duration,lat,lon", "5,1,1", count), &Options::default()).unwrap_err();
        assert_says(&report, &["tasks.csv", "limit of 20,000 tasks"]);
    }
}

#[test]
fn a_row_wider_than_a_spreadsheet_is_refused() {
    for cells in [17_000, 1_100_000] {
        assert_says(&read(&[("tasks.csv", ",".repeat(cells))]).unwrap_err(), &["limit of 16,384 columns"]);
    }
}

#[test]
fn a_time_past_fourteen_days_is_refused() {
    for (from, to) in [("12:00", "337:00"), (",90,", ",20161,")] {
        assert_says(&read_tasks(TASKS.replace(from, to), &Options::default()).unwrap_err(), &["row 2", "14 days"]);
    }
}

#[test]
fn deep_nesting_is_refused_before_it_is_parsed() {
    for (name, start) in [("day.json", "{\"jobs\":"), ("day.ron", "(version: 1, board: \"routes\", scenarios:")] {
        assert_says(&read(&[(name, start.to_owned() + &"[".repeat(100_000))]).unwrap_err(), &[name, "64 levels"]);
    }
}

#[test]
fn a_file_of_over_two_hundred_megabytes_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(200_000_001).unwrap();
    assert_says(&Source::open(file.path()).unwrap_err(), &["limit of 200 MB"]);
}

fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_that_would_unpack_to_too_much_is_refused() {
    let mut bytes = zipped(&[("xl/worksheets/sheet1.xml", "<worksheet/>")]);
    let unpacked_size = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap() + 24;
    bytes[unpacked_size..][..4].copy_from_slice(&300_000_000_u32.to_le_bytes());
    assert_says(&read(&[("day.xlsx", bytes)]).unwrap_err(), &["limit of 200 MB, unpacked"]);
}

#[test]
fn a_small_open_document_that_repeats_a_cell_without_end_is_refused() {
    let cell = r#"<table:table-cell table:number-columns-repeated="1000" office:value-type="string"><text:p>x</text:p></table:table-cell>"#;
    let content = format!(
        r#"<office:document-content><office:body><office:spreadsheet><table:table table:name="tasks"><table:table-row table:number-rows-repeated="90000">{cell}</table:table-row></table:table></office:spreadsheet></office:body></office:document-content>"#
    );
    let files = [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<m/>"),
        ("content.xml", &content),
    ];
    assert_says(&read(&[("day.ods", zipped(&files))]).unwrap_err(), &["day.ods", "limit of"]);
}
