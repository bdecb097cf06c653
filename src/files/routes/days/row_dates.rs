//! The dates that a row names, in whichever field.

use jiff::civil::Date;

use crate::files::{
    Cell, DateOrder, Expected, Location, Table, cells::Moment, columns::Column, doubt::Doubt, read::order_doubt,
};

/// The fields that can give a row's date, the surest first.
const DATED: [&str; 9] = [
    "date",
    "window_start",
    "windows",
    "window_end",
    "pinned_start",
    "appointment",
    "shift_start",
    "shift",
    "earliest_date",
];

/// When a row may be planned.
#[derive(Clone, Copy)]
pub(super) struct Dates {
    /// The moment that dates it.
    pub moment: Moment,
    /// The field that it is in.
    pub field: &'static str,
    /// The first and the last day on which it may be done; `None` is no limit.
    pub first: Option<Date>,
    pub last: Option<Date>,
}

impl Dates {
    /// Whether it is a range, rather than one date with perhaps a window into the night after.
    pub fn is_range(&self, table: &Table, row: usize) -> bool {
        let end = || table.cell(row, "window_end").and_then(|cell| cell.moment().ok()?.clock);
        let is_one_night = || {
            self.field == "window_start"
                && self.last == self.first.and_then(|first| first.tomorrow().ok())
                && self.moment.clock.is_some()
                && end().unwrap_or_default() < self.moment.clock.unwrap_or_default()
        };
        self.field == "earliest_date" || (self.first != self.last && !is_one_night())
    }

    pub fn cover(&self, day: Date) -> bool {
        self.first.is_none_or(|first| first <= day) && self.last.is_none_or(|last| day <= last)
    }
}

/// A date that needs the order of day and month: its row, its field, and what was expected.
type Unclear = (usize, &'static str, Expected);

/// Where the order of day and month is first in doubt, and what to say of it.
pub(super) type OrderDoubt = (Location, String, Doubt);

fn moment_in(table: &Table, row: usize, field: &'static str) -> Result<Option<Moment>, Unclear> {
    // No date is shorter than a spreadsheet's number for one, and no time with a colon that short has one.
    let may_be_dated = |cell: &Cell<'_>| cell.text.len() > 8 || (cell.text.len() >= 5 && !cell.text.contains(':'));
    let Some(cell) = table.cell(row, field).filter(may_be_dated) else { return Ok(None) };
    let moment = match field {
        "date" => cell
            .date()
            .or_else(|expected| cell.period().map(|(first, _)| first).map_err(|_| expected))
            .map(Moment::on_date),
        "earliest_date" | "due_date" => cell.date().map(Moment::on_date),
        "windows" | "shift" => cell
            .windows()
            .map(|windows| windows.first().and_then(|first| first.start.or(first.end)).unwrap_or_default()),
        _ => cell.moment(),
    };
    match moment {
        Err(expected) if expected.needs_date_order => Err((row, field, expected)),
        moment => Ok(moment.ok().filter(|moment| moment.date.is_some())),
    }
}

fn dates_of(table: &Table, fields: &[&'static str], row: usize) -> Result<Option<Dates>, Unclear> {
    for &field in fields {
        let Some(moment) = moment_in(table, row, field)? else { continue };
        let (first, last) = match field {
            "window_start" => {
                (moment.date, moment_in(table, row, "window_end")?.and_then(|end| end.date).max(moment.date))
            }
            "date" => {
                let range =
                    table.cell(row, field).filter(|cell| cell.text.len() > 10).and_then(|cell| cell.period().ok());
                (moment.date, range.map(|(_, last)| last).max(moment.date))
            }
            "window_end" => (None, moment.date),
            "earliest_date" => {
                // Work that is overdue is still to be done. A period that has ended is over.
                let is_deadline = table.column_of("due_date").is_none_or(|column| column.heading().has(&["due"]));
                (moment.date, moment_in(table, row, "due_date")?.and_then(|end| end.date).filter(|_| !is_deadline))
            }
            _ => (moment.date, moment.date),
        };
        return Ok(Some(Dates { moment, field, first, last }));
    }
    Ok(None)
}

/// The dates of each row of a table's body.
fn all_dates(table: &Table) -> Result<Vec<Option<Dates>>, Unclear> {
    let mut fields: Vec<_> = DATED.into_iter().filter(|field| table.has(field)).collect();
    // What a table says comes before what a row has said so far.
    fields.sort_by_key(|field| table.claim(field).is_none());
    table.body().map(|row| moment_in(table, row, "due_date").and_then(|_| dates_of(table, &fields, row))).collect()
}

/// As [`all_dates`]. If some date could be read either way, reads them day first and says which it was.
pub(super) fn dates_in_any_order(table: &mut Table) -> (Vec<Option<Dates>>, Option<OrderDoubt>) {
    if table.is_typed() {
        return (all_dates(table).unwrap_or_default(), None);
    }
    let (row, field, expected) = match all_dates(table) {
        Ok(dates) => return (dates, None),
        Err(unclear) => unclear,
    };
    let at = Location { row: Some(table.grid.number(row)), ..table.location_of(field) };
    let text = expected.instead_of(table.cell(row, field).map_or("", |cell| cell.text));
    let doubt = order_doubt(table).showing(table.column_of(field).into_iter().flat_map(Column::texts));
    table.conventions.date_order = Some(DateOrder::DayFirst);
    (all_dates(table).unwrap_or_default(), Some((at, text, doubt)))
}
