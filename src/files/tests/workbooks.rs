//! Workbooks as they come: merged, hidden, struck through, formatted, uncalculated, or really a web page.

use std::io::Write;

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

use super::{CREW, assert_quiet, assert_says, open_ids, pairs, read_with, windows_of};
use crate::{
    files::{Options, Report},
    routes::Day,
};

fn read(name: &str, bytes: &[u8], readings: &[(&str, &str)]) -> Result<(Day, Report), Report> {
    read_with(
        &[("technicians.csv", CREW.as_bytes()), (name, bytes)],
        &Options { readings: pairs(readings), ..Options::default() },
    )
}

/// A sheet of three tasks with the ids 7, 8 and 9.
fn sheet<'a>(workbook: &'a mut Workbook, name: &str) -> &'a mut Worksheet {
    let sheet = workbook.add_worksheet().set_name(name).unwrap();
    sheet.write_row(0, 0, ["id", "duration", "window", "x", "y"]).unwrap();
    for row in 1..=3 {
        sheet.write_row(row, 0, [row + 6, 30]).unwrap().write_row(row, 3, [1, row]).unwrap();
    }
    sheet
}

/// The ids have four digits, one window is merged over all rows, the second row is hidden, and the third struck
/// through.
fn marked_xlsx() -> Vec<u8> {
    let (mut workbook, zeros) = (Workbook::new(), Format::new().set_num_format("0000"));
    let sheet = sheet(&mut workbook, "tasks");
    sheet.merge_range(1, 2, 3, 2, "14:00-16:00", &Format::new()).unwrap().set_row_hidden(2).unwrap();
    sheet.set_range_format(1, 0, 2, 0, &zeros).unwrap().set_cell_format(3, 0, &zeros.set_font_strikethrough()).unwrap();
    workbook.save_to_buffer().unwrap()
}

fn marked_ods() -> Vec<u8> {
    let text = |text: &str, more: &str| {
        format!(r#"<table:table-cell {more} office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#)
    };
    let number = |value: u32, shown: &str, more: &str| {
        format!(
            r#"<table:table-cell {more} office:value-type="float" office:value="{value}"><text:p>{shown}</text:p></table:table-cell>"#
        )
    };
    let row = |id: u32, of_row: &str, of_id: &str, window: &str| {
        let one = number(1, "1", "");
        format!(
            "<table:table-row {of_row}>{}{}{window}{one}{one}</table:table-row>",
            number(id, &format!("000{id}"), of_id),
            number(30, "30", "")
        )
    };
    let covered = "<table:covered-table-cell/>";
    let content = [
        r#"<office:document-content><office:automatic-styles><style:style style:name="s"><style:text-properties style:text-line-through-style="solid"/></style:style></office:automatic-styles>"#,
        r#"<office:body><office:spreadsheet><table:table table:name="tasks"><table:table-row>"#,
        &["id", "duration", "window", "x", "y"].map(|heading| text(heading, "")).concat(),
        "</table:table-row>",
        &row(7, "", "", &text("14:00-16:00", r#"table:number-rows-spanned="3""#)),
        &row(8, r#"table:visibility="filter""#, "", covered),
        &row(9, "", r#"table:style-name="s""#, covered),
        "</table:table></office:spreadsheet></office:body></office:document-content>",
    ];
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content.concat()),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn merges_zeros_and_hidden_or_struck_rows_are_seen_in_every_format() {
    for (name, bytes) in [
        ("day.xlsx", marked_xlsx()),
        ("day.ods", marked_ods()),
        ("day.xls", include_bytes!("../../../tests/data/marked.xls").to_vec()),
    ] {
        let (day, report) = read(name, &bytes, &[]).unwrap();
        assert_eq!(
            (open_ids(&day), windows_of(&day)),
            (vec!["0007", "0008", "0009"], vec!["14:00-16:00".to_owned(); 3]),
            "{name}"
        );
        assert_says(&report, &["1 row is hidden", "1 row is struck through"]);
        assert_eq!(
            open_ids(&read(name, &bytes, &[("hidden", "skip"), ("struck", "skip")]).unwrap().0),
            ["0007"],
            "{name}"
        );
    }
}

#[test]
fn a_format_gives_an_id_its_dashes_and_a_duration_its_unit() {
    let mut workbook = Workbook::new();
    let sheet = sheet(&mut workbook, "tasks");
    sheet.write_with_format(1, 0, 1_234_567, &Format::new().set_num_format(r#""WO "00000\-000"#)).unwrap();
    sheet.write_with_format(1, 1, 1.5, &Format::new().set_num_format(r#"0.0" h""#)).unwrap();
    sheet.write_with_format(2, 1, 45.5, &Format::new().set_num_format("#,##0")).unwrap();
    let day = read("day.xlsx", &workbook.save_to_buffer().unwrap(), &[]).unwrap().0;
    assert_eq!((&*day.tasks[0].id, day.tasks[0].duration.0, day.tasks[1].duration.0), ("WO 01234-567", 5400, 2730));
}

#[test]
fn a_visible_sheet_wins_over_a_hidden_one_of_a_better_name() {
    let mut workbook = Workbook::new();
    sheet(&mut workbook, "Monday");
    sheet(&mut workbook, "tasks").set_hidden(true).write(1, 0, "old").unwrap();
    let (day, report) = read("day.xlsx", &workbook.save_to_buffer().unwrap(), &[]).unwrap();
    assert_eq!(open_ids(&day), ["7", "8", "9"]);
    assert_quiet(&report);
}

#[test]
fn a_formula_with_no_stored_value_is_an_error_and_never_zero() {
    let with = |formula: Formula| {
        let mut workbook = Workbook::new();
        sheet(&mut workbook, "tasks").write(2, 1, formula).unwrap();
        read("day.xlsx", &workbook.save_to_buffer().unwrap(), &[])
    };
    let report = with(Formula::new("=B2*2")).unwrap_err();
    assert_says(&report, &["row 3, column \"duration\": holds a formula with no stored value"]);
    assert_eq!(report.messages.len(), 1);
    assert_eq!(with(Formula::new("=B2*2").set_result("60")).unwrap().0.tasks[1].duration.0, 3600);
}

#[test]
fn a_web_page_or_an_xml_spreadsheet_named_xls_is_read() {
    let page = "<!DOCTYPE html><style>td { x: y }</style><table><tr><td>Report<td>Page 1</table>\n<TABLE><tr><th>id<th>duration<th>window<th>x<th>y\n\
                <tr><td><b>R&amp;D</b><td>30<td rowspan=2>14:00 -\n 16:00<td>1<td>1<tr><td>T2&nbsp;<td>30<td>1<td>2</TABLE>";
    let cells = |cells: &[&str]| {
        cells.iter().flat_map(|cell| ["<Cell><Data ss:Type=\"String\">", cell, "</Data></Cell>"]).collect::<String>()
    };
    let xml = format!(
        "<?xml version=\"1.0\"?><Workbook><Worksheet ss:Name=\"Jobs\"><Table><Row>{}</Row><Row>{}</Row><Row>{}<Cell ss:Index=\"3\"><Data>14-16</Data></Cell>{}</Row></Table></Worksheet></Workbook>",
        cells(&["id", "notes", "window", "duration", "x", "y"]),
        cells(&["R&amp;D", "", "14-16", "30", "1", "1"]),
        cells(&["T2"]),
        cells(&["30", "1", "2"]),
    );
    for text in [page, &xml] {
        let day = read("tasks.xls", text.as_bytes(), &[]).unwrap().0;
        assert_eq!((open_ids(&day), windows_of(&day)), (vec!["R&D", "T2"], vec!["14:00-16:00".to_owned(); 2]));
    }
    assert_says(&read("tasks.xls", b"<html><p>Please sign in", &[]).unwrap_err(), &["tasks.xls: is a web page"]);
}
