//! The `technicians` table.

use std::collections::HashMap;

use jiff::civil::Date;

use super::{
    breaks::Breaks,
    days::Calendar,
    fields::TECHNICIANS,
    loads,
    places::{END, Places, address, own_columns},
    quantities,
    times::RowTimes,
};
use crate::{
    files::{
        Cell, Report, Row, Severity, Table,
        cells::Window,
        columns::Column,
        doubt::{Action, Answer, Doubt},
        read::Exclusion,
        report::quoted,
        values::{SpanKind, absence_period, leave_out_if_away},
    },
    routes::{DateRange, Day, End, Skill, Technician, Weekdays, rules},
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

/// Each technician, with its row in the grid.
pub(super) fn read(
    table: &Table,
    calendar: &Calendar,
    places: &mut Places<'_>,
    report: &mut Report,
) -> (Vec<Technician>, Vec<usize>) {
    places.check_columns(table, report);
    let has_shift =
        |row| SHIFT_FIELDS.iter().any(|field| table.cell(row, field).is_some_and(|cell| !cell.is_nothing()));
    let someone_works = !table.is_typed() && table.body().any(has_shift);
    let (mut breaks, mut days_off) = (Breaks::default(), HashMap::<String, Vec<DateRange>>::new());
    let rows = table.read_rows(report, |row| {
        let (times, dates) = calendar.of_shift(row)?;
        let is_off = |field: &&str| table.cell(row.index, field).is_some_and(|cell| cell.is_present() == Some(false));
        let is_named = ["id", "name", "first_name"].iter().any(|field| !row.text(field).is_empty());
        if SHIFT_FIELDS.iter().any(is_off) || (someone_works && is_named && !has_shift(row.index)) {
            row.leave_out("with no shift", || Exclusion {
                lead: "left out, having no shift:".into(),
                ..Exclusion::being("")
            });
        }
        let unavailable = absences(row, calendar);
        if row.is_excluded() {
            // A dated row with no work replaces the undated ones as any other does.
            days_off
                .entry(row.shared_id())
                .or_default()
                .extend(dates.iter().map(|&first| DateRange { first, last: first }));
            return None;
        }
        let (id, shift) = (row.shared_id(), shift(row, times).unwrap_or_default());
        let base = places.required(row, &id);
        let address = address(row, &base);
        let mut extra = own_columns(row, address.as_ref().map(|_| "address"));
        // The column holds days off, which the row now has.
        let heading = table.column("unavailable").filter(|_| calendar.keeps_roster()).map(|at| table.heading(at));
        extra.retain(|(other, cell)| Some(other) != heading.as_ref() || (unavailable.is_empty() && !cell.is_empty()));
        let technician = Technician {
            name: row.name(&id),
            shift,
            days: row.get("days", Cell::weekdays).map_or(Weekdays::EVERY_DAY, Weekdays),
            unavailable,
            base,
            end: end(row, places),
            skills: skills(row),
            breaks: breaks.read(row, times, shift),
            capacity: loads::read(row, "capacity"),
            max_tasks: row.get("max_tasks", Cell::count),
            quantities: quantities::read(row, rules::OF_TECHNICIANS),
            off_from: row.get("off_from", |cell| times.clock(cell)),
            extra,
            address: address.unwrap_or_default(),
            id,
            ..Technician::default()
        };
        Some((technician, dates, row.index))
    });
    breaks.warn_of_windows_given(table, report);
    let on_each_date = |(mut technician, dates, row): (Technician, Vec<Date>, usize)| {
        if dates.is_empty() {
            technician.unavailable.extend(days_off.get(&technician.id).into_iter().flatten());
            return vec![(technician, row)];
        }
        dates.into_iter().map(|date| (Technician { date: Some(date), ..technician.clone() }, row)).collect()
    };
    rows.into_iter().flatten().flat_map(on_each_date).take(TECHNICIANS.most_repeated_rows + 1).unzip()
}

/// Refuses two shifts of one person that overlap. `rows` has each technician's row in the grid.
pub(super) fn check_overlaps(day: &Day, table: &Table, rows: &[usize], report: &mut Report) {
    let Some([earlier, later]) = day.overlapping_shifts() else { return };
    let [Some(&one), Some(&other)] = [earlier, later].map(|shift| rows.get(day.row_of(shift).index())) else { return };
    let describe = |shift| {
        let on = day.date_of(shift).map(|date| format!(" on {date}")).unwrap_or_default();
        format!("{}{on}", day.worker(shift).shift)
    };
    let text = format!(
        "{} works {} here and {} in row {}, which overlap, overtime included; expected another id, date or hours",
        quoted(&day.worker(later).id),
        describe(later),
        describe(earlier),
        table.grid.number(one),
    );
    let field = if table.has("id") { "id" } else { "name" };
    let numbered =
        table.column_of(field).map(|column| Answer::new("Number the rows", Action::Keep(vec![column.name()])));
    let doubt = Doubt::open(table.spec.name, "repeated ids", numbered.filter(|_| !day.has_several_days()));
    report.doubt(Severity::Error, table.location_at(other, field), text, doubt);
}

/// The days off that the row keeps. In a plan of one day it keeps none, and is left out if that is one of them.
fn absences(row: &mut Row<'_, '_>, calendar: &Calendar) -> Vec<DateRange> {
    let is_marked = leave_out_if_away(row);
    let listed = row.table.cell(row.index, "unavailable").filter(|_| !is_marked).map(Cell::periods);
    let periods =
        [listed.clone().and_then(Result::ok).unwrap_or_default(), absence_period(row).into_iter().collect()].concat();
    let periods: Vec<_> = periods.into_iter().map(|(first, last)| DateRange { first, last }).collect();
    let field = if listed.is_some() { "unavailable" } else { "unavailable_from" };
    let cause = match (listed, calendar.date()) {
        (Some(Err(_)), _) if calendar.keeps_roster() => {
            row.get(field, Cell::periods);
            return periods;
        }
        _ if calendar.keeps_roster() => return periods,
        (Some(Err(expected)), _) => expected.instead_of(row.text(field)),
        (_, None) if !periods.is_empty() => {
            "has days off, but the plan has no date to compare them with; set the date".to_owned()
        }
        (_, day) => {
            if let Some(day) = day.filter(|&day| periods.iter().any(|period| period.has(day))) {
                row.leave_out("away", || Exclusion::being(&format!("away on {day}")));
            }
            return Vec::new();
        }
    };
    let columns = ["unavailable", "unavailable_from", "unavailable_to"]
        .into_iter()
        .filter_map(|field| row.table.column_of(field));
    let keep = Answer::new("Not for planning", Action::Keep(columns.map(Column::name).collect()));
    let doubt = Doubt::open(row.table.spec.name, "days off", [keep]).showing([row.text(field)]);
    row.doubt(field, cause + "; until then nobody is left out for it", doubt);
    Vec::new()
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
