//! The `technicians` table.

use jiff::civil::Date;

use super::{
    breaks::Breaks,
    days::Calendar,
    loads,
    places::{END, Places, address, own_columns},
    quantities,
    times::RowTimes,
};
use crate::{
    files::{
        Cell, Report, Row, Table,
        cells::Window,
        columns::Column,
        doubt::{Action, Answer, Doubt},
        read::Exclusion,
        values::{SpanKind, absence_period, leave_out_if_away},
    },
    routes::{End, Skill, Technician, rules},
    time::Span,
};

const SHIFT_FIELDS: [&str; 3] = ["shift_start", "shift_end", "shift"];

/// A column such as "Lunch" that holds only numbers is the break's length, and has a unit to be told.
pub(super) fn settle_columns(table: &mut Table) {
    let is_length = |column: Column<'_>| !column.is_empty() && column.cells().all(|cell| cell.number().is_ok());
    if table.column_of("break").is_some_and(is_length) && !table.has("break_minutes") {
        table.move_claim("break", Some("break_minutes"));
    }
}

pub(super) fn read(
    table: &Table,
    calendar: &Calendar,
    places: &mut Places<'_>,
    report: &mut Report,
) -> Vec<Technician> {
    places.check_columns(table, report);
    let has_shift =
        |row| SHIFT_FIELDS.iter().any(|field| table.cell(row, field).is_some_and(|cell| !cell.is_nothing()));
    let someone_works = !table.is_typed() && table.body().any(has_shift);
    let mut breaks = Breaks::default();
    let rows = table.read_rows(report, |row| {
        let times = calendar.of_shift(row)?;
        let is_off = |field: &&str| table.cell(row.index, field).is_some_and(|cell| cell.is_present() == Some(false));
        let is_named = ["id", "name", "first_name"].iter().any(|field| !row.text(field).is_empty());
        if SHIFT_FIELDS.iter().any(is_off) || (someone_works && is_named && !has_shift(row.index)) {
            row.leave_out("with no shift", || Exclusion {
                lead: "left out, having no shift:".into(),
                ..Exclusion::being("")
            });
        }
        leave_out_if_absent(row, calendar.date());
        if row.is_excluded() {
            return None;
        }
        let (id, shift) = (row.id(), shift(row, times).unwrap_or_default());
        let base = places.required(row, &id);
        let address = address(row, &base);
        Some(Technician {
            name: row.name(&id),
            shift,
            base,
            end: end(row, places),
            skills: skills(row),
            breaks: breaks.read(row, times, shift),
            capacity: loads::read(row, "capacity"),
            max_tasks: row.get("max_tasks", Cell::count),
            quantities: quantities::read(row, rules::OF_TECHNICIANS),
            off_from: row.get("off_from", |cell| times.clock(cell)),
            extra: own_columns(row, address.as_ref().map(|_| "address")),
            address: address.unwrap_or_default(),
            id,
            ..Technician::default()
        })
    });
    breaks.warn_of_windows_given(table, report);
    rows.into_iter().flatten().collect()
}

fn leave_out_if_absent(row: &mut Row<'_, '_>, day: Option<Date>) {
    let is_marked = leave_out_if_away(row);
    let listed = row.table.cell(row.index, "unavailable").filter(|_| !is_marked).map(Cell::periods);
    let periods =
        [listed.clone().and_then(Result::ok).unwrap_or_default(), absence_period(row).into_iter().collect()].concat();
    let field = if listed.is_some() { "unavailable" } else { "unavailable_from" };
    let cause = match (listed, day) {
        (Some(Err(expected)), _) => expected.instead_of(row.text(field)),
        (_, None) if !periods.is_empty() => {
            "has days off, but the plan has no date to compare them with; set the date".to_owned()
        }
        (_, Some(day)) if periods.iter().any(|&(first, last)| (first..=last).contains(&day)) => {
            return row.leave_out("away", || Exclusion::being(&format!("away on {day}")));
        }
        _ => return,
    };
    let columns = ["unavailable", "unavailable_from", "unavailable_to"]
        .into_iter()
        .filter_map(|field| row.table.column_of(field));
    let keep = Answer::new("Not for planning", Action::Keep(columns.map(Column::name).collect()));
    let doubt = Doubt::open(row.table.spec.name, "days off", [keep]).showing([row.text(field)]);
    row.doubt(field, cause + "; until then nobody is left out for it", doubt);
}

fn shift(row: &mut Row<'_, '_>, times: RowTimes) -> Option<Span> {
    let apart = times.between(row, ["shift_start", "shift_end"], None, SpanKind::Shift);
    if apart.is_some() || row.has_failed() && row.table.has("shift_start") {
        return apart;
    }
    let field = if row.table.has("shift") { "shift" } else { "shift_start" };
    let (start, end) = row.need(field, Cell::moments)?;
    times.span(row, field, Window { start: Some(start), end: Some(end) }, None, SpanKind::Shift)
}

pub(super) fn skills(row: &mut Row<'_, '_>) -> Vec<Skill> {
    let skill = |item: Cell<'_>| item.name_and_level().map(|(name, level)| Skill { name, level });
    row.of_items("skills", |items| items.into_iter().map(skill).collect()).unwrap_or_default()
}

fn end(row: &mut Row<'_, '_>, places: &mut Places<'_>) -> End {
    match (places.optional(row, &END), row.get("returns", Cell::yes_or_no)) {
        (Some(place), _) => End::At(place),
        (None, Some(false)) => End::Open,
        (None, _) => End::Base,
    }
}
