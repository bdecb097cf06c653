//! The `traffic` table.

use super::{fields::TRAFFIC, quantities, times::RowTimes};
use crate::{
    files::{Cell, Location, Report, Row, Sheet, Table, cells::Window, report::counted, values::SpanKind},
    routes::Day,
    time::Span,
    travel::TrafficHours,
};

fn span(row: &mut Row<'_, '_>, field: &str) -> Option<Span> {
    let (times, kind) = (RowTimes::new(None, None), SpanKind::Short(&[]));
    let apart = times.between(row, ["start", "end"], None, kind);
    if apart.is_some() || row.has_failed() {
        return apart;
    }
    let (start, end) = row.need(field, Cell::moments)?;
    times.span(row, field, Window { start: Some(start), end: Some(end) }, None, kind)
}

pub(super) fn read(table: &Table, report: &mut Report) -> Vec<TrafficHours> {
    let (field, mut all) = (if table.has("start") { "start" } else { "hours" }, Vec::<(TrafficHours, u32)>::new());
    table.read_rows(report, |row| {
        let (span, factor) = (span(row, field), row.need("factor", quantities::traffic_factor));
        let days = row.get("days", quantities::traffic_days).unwrap_or(TrafficHours::EVERY_DAY);
        let hours = Some(TrafficHours { span: span?, factor: factor?, days }).filter(|_| !row.has_failed())?;
        if !hours.is_valid() || hours.span.start == hours.span.end {
            row.error(field, format!("found {}; expected some of the hours of one day, or 00:00-24:00", hours.span));
        } else if let Some((other, number)) = all.iter().find(|(other, _)| other.overlaps(&hours)) {
            let overlap = format!("{} overlaps {} in row {number}", hours.span, other.span);
            row.error(field, format!("{overlap}; expected one factor at a time"));
        } else {
            all.push((hours, table.grid.number(row.index)));
        }
        Some(())
    });
    if !all.is_empty() {
        report.note(table.location(), format!("{} read as traffic", counted(all.len(), "row")), None);
    }
    all.into_iter().map(|(hours, _)| hours).collect()
}

pub(super) fn warn_of_no_date(day: &Day, report: &mut Report) {
    if day.settings.date.is_none() && day.traffic.iter().any(|hours| hours.days != TrafficHours::EVERY_DAY) {
        let text = "the traffic names days of the week, but the plan has no date, so it is taken as a Monday";
        report.warn(Location::default(), format!("{text}; set the date"));
    }
}

pub(super) fn sheet(traffic: &[TrafficHours]) -> Sheet {
    let row = |&TrafficHours { span, factor, days }: &TrafficHours| {
        vec![span.start.into(), span.end.into(), factor.into(), quantities::days_in_words(days).into()]
    };
    Sheet { rows: traffic.iter().map(row).collect(), ..Sheet::new(TRAFFIC.name, ["start", "end", "factor", "days"]) }
}
