//! Who is not at work.

use jiff::civil::Date;

use crate::files::{
    Cell, Row,
    doubt::{Action, Answer, Doubt},
    read::Exclusion,
    report::quoted,
};

fn leave_out(row: &mut Row<'_, '_>, field: &str) {
    let table = row.table;
    let heading = table.column(field).map(|column| table.heading(column)).unwrap_or_default();
    let lead = format!("left out, being away by the column {}:", quoted(&heading));
    row.leave_out("away", || Exclusion { lead, ..Exclusion::being("away") });
}

/// Leaves out someone whom `available` or `unavailable` marks as away, with a yes, a no or a word. Returns whether
/// `unavailable` held such a mark, and so no dates.
pub(crate) fn leave_out_if_away(row: &mut Row<'_, '_>) -> bool {
    let table = row.table;
    if let Some(cell) = table.cell(row.index, "available").filter(|cell| !cell.is_placeholder()) {
        match cell.yes_or_no().ok().or_else(|| cell.is_present()) {
            Some(true) => {}
            Some(false) => leave_out(row, "available"),
            None => {
                let keep =
                    Action::Keep(table.column("available").map(|column| table.heading(column)).into_iter().collect());
                let doubt = Doubt::open(table.spec.name, "available", [Answer::new("Not for planning", keep)]);
                let text = format!("has {}, which is not understood and is taken to mean at work", quoted(cell.text));
                row.doubt("available", text, doubt.showing([cell.text]));
            }
        }
    }
    let marked = |cell: Cell<'_>| {
        let has_dates = cell.text.len() > 3 && cell.text.contains(|letter: char| letter.is_ascii_digit());
        let word = || cell.is_present().filter(|_| !has_dates).map(|is_present| !is_present);
        cell.yes_or_no().ok().or_else(word).or(cell.is_nothing().then_some(false))
    };
    let is_away = table.cell(row.index, "unavailable").and_then(marked);
    // "Holiday" beside its first and last day says why, and not that it is today.
    if is_away == Some(true) && table.cell(row.index, "unavailable_from").is_none() {
        leave_out(row, "unavailable");
    }
    is_away.is_some()
}

/// The days from `unavailable_from` to `unavailable_to`. With only one of them, that one day.
pub(crate) fn absence_period(row: &mut Row<'_, '_>) -> Option<(Date, Date)> {
    let [first, last] = ["unavailable_from", "unavailable_to"].map(|field| row.get(field, Cell::date));
    let period = first.or(last).zip(last.or(first))?;
    if period.1 < period.0 {
        row.error(
            "unavailable_to",
            format!("found {}; expected the first day, {}, or a later one", period.1, period.0),
        );
    } else if first.is_none() || last.is_none() {
        let (empty, given) = if first.is_none() { ("unavailable_from", "last") } else { ("unavailable_to", "first") };
        row.warn(empty, format!("is empty, so only the {given} day, {}, is taken as away", period.0));
    }
    Some(period)
}
