//! XLSX workbooks.

use rust_xlsxwriter::{Color, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use super::{Sheet, Value};

/// A sheet for each of `sheets`, with typed cells and a header that stays in view.
pub(crate) fn xlsx(sheets: &[Sheet]) -> Result<Vec<u8>, String> {
    let (mut workbook, mut names) = (Workbook::new(), Vec::new());
    for sheet in sheets {
        let name = free_name(&sheet.name, &names);
        names.push(name.to_lowercase());
        let filled = workbook.add_worksheet().set_name(&name).and_then(|worksheet| fill(worksheet, sheet));
        filled.map_err(|error| format!("sheet {name}: {error}"))?;
    }
    workbook.save_to_buffer().map_err(|error| error.to_string())
}

/// A name that Excel allows and that is not in `taken`, which is in lower case.
fn free_name(wanted: &str, taken: &[String]) -> String {
    /// Excel allows 31, and a number may follow.
    const LONGEST: usize = 24;
    let allowed =
        wanted.chars().map(|letter| if letter.is_control() || "[]:*?/\\".contains(letter) { ' ' } else { letter });
    let mut length = 0;
    let fits = |letter: &char| {
        length += letter.len_utf16();
        length <= LONGEST
    };
    let short: String = allowed.take_while(fits).collect();
    let base = Some(short.trim_matches([' ', '\''])).filter(|name| !name.is_empty()).unwrap_or("Sheet");
    let is_free = |name: &String| !taken.contains(&name.to_lowercase()) && !name.eq_ignore_ascii_case("history");
    let numbered = (2..taken.len() + 3).map(|number| format!("{base} ({number})"));
    [base.to_owned()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
}

fn fill(worksheet: &mut Worksheet, sheet: &Sheet) -> Result<(), XlsxError> {
    let header = Format::new().set_bold().set_background_color(Color::RGB(0x00E8_EDF4));
    let [minutes, seconds, day, text] =
        ["[hh]:mm", "[hh]:mm:ss", "yyyy-mm-dd", "@"].map(|code| Format::new().set_num_format(code));
    let column_number = |column: usize| u16::try_from(column).unwrap_or(u16::MAX);
    for (column, heading) in sheet.headings.iter().enumerate() {
        worksheet.write_string_with_format(0, column_number(column), heading, &header)?;
        let cells = sheet.rows.iter().take(200).filter_map(|row| row.get(column));
        let widest = cells.map(|value| value.to_string().chars().count()).chain([heading.chars().count()]).max();
        worksheet.set_column_width(column_number(column), widest.unwrap_or(0).clamp(6, 50) as f64 + 2.0)?;
        if heading == "id" {
            // An id typed in later keeps its leading zeros.
            worksheet.set_column_format(column_number(column), &text)?;
        }
    }
    for (row, values) in (1..).zip(&sheet.rows) {
        for (column, value) in values.iter().enumerate() {
            let column = column_number(column);
            match value {
                Value::Empty => continue,
                Value::Text(text) => worksheet.write_string(row, column, text)?,
                Value::Number(number) => worksheet.write_number(row, column, *number)?,
                Value::Clock(clock) => {
                    let format = if clock.0 % 60 == 0 { &minutes } else { &seconds };
                    worksheet.write_number_with_format(row, column, f64::from(clock.0) / 86_400.0, format)?
                }
                Value::Date(date) => {
                    let date = ExcelDateTime::from_ymd(date.year() as u16, date.month() as u8, date.day() as u8)?;
                    worksheet.write_datetime_with_format(row, column, date, &day)?
                }
            };
        }
    }
    worksheet.set_freeze_panes(1, 0)?.set_landscape().set_print_fit_to_pages(1, 0);
    Ok(())
}
