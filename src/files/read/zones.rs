//! Times that give their offset from UTC, brought to the one clock on which the day is planned.

use jiff::{
    civil::Date,
    tz::{Offset, TimeZone},
};

use super::Table;
use crate::{
    files::{
        Report, Severity,
        cells::{Moment, offset_of},
        columns::Content,
        doubt::Topic,
    },
    time::Seconds,
};

/// `local`, an offset such as `+01:00`, or a name such as `Europe/Berlin`.
pub(crate) fn zone_named(name: &str) -> Option<TimeZone> {
    match offset_of(name) {
        Some(offset) => Offset::from_seconds(offset.0).ok().map(TimeZone::fixed),
        None if name == "local" => Some(TimeZone::system()),
        None => TimeZone::get(name).ok(),
    }
}

/// The moments of a table that give an offset, each with its cell.
fn zoned(table: &Table) -> impl Iterator<Item = (Moment, &str)> {
    let fields = table.matched().filter(|(field, _)| matches!(field.content, Content::Time | Content::Span));
    fields.flat_map(move |(_, claim)| {
        let may_have_one = |text: &str| text.len() > 9 || text.ends_with(['Z', 'z', 'C', 'T']) || text.contains('+');
        let cells = table.body().map(move |row| table.cell_at(row, claim.columns[0]).in_any_order());
        let column = table.layout.column(claim.columns[0]);
        let moments_of = move |cell: crate::files::Cell<'_>| match cell.moment() {
            Ok(moment) => vec![moment],
            Err(_) => cell.moments().map(|(start, end)| vec![start, end]).unwrap_or_default(),
        };
        // Parsing every cell twice is slow, and an export gives all its times an offset or none.
        let has_any = column.sample().any(|cell| {
            may_have_one(cell.text) && moments_of(cell.in_any_order()).iter().any(|moment| moment.offset.is_some())
        });
        let moments = cells
            .take(if has_any { usize::MAX } else { 0 })
            .flat_map(move |cell| moments_of(cell).into_iter().map(move |moment| (moment, cell.text)));
        moments.filter(|(moment, _)| moment.offset.is_some())
    })
}

fn in_words(offset: Seconds) -> String {
    let minutes = offset.0.abs() / 60;
    format!("UTC{}{:02}:{:02}", if offset.0 < 0 { '-' } else { '+' }, minutes / 60, minutes % 60)
}

/// Chooses the plan's clock: the offset at which `day`, or else the input, begins. On a night when the clocks change,
/// later times are shown on that same clock, so that every length is true.
pub(crate) fn settle_zone(tables: &mut [&mut Table], day: Option<Date>, report: &mut Report) {
    let found: Vec<_> = tables
        .iter()
        .enumerate()
        .flat_map(|(at, table)| zoned(table).map(move |(moment, text)| (at, moment, text)))
        .collect();
    let Some(&(first_table, first, _)) = found.first() else { return };
    let chosen = tables.iter().find_map(|table| table.reading(Topic::ZONE.name));
    let local = found.iter().filter(|(_, moment, _)| moment.offset != Some(Seconds::ZERO));
    let opening =
        local.min_by_key(|(table, moment, _)| (day.is_some() && moment.date != day, *table, moment.date, moment.clock));
    let zone = match (chosen, opening) {
        (Some(name), _) => zone_named(name).and_then(|zone| {
            let date = day.or(first.date).unwrap_or_else(|| jiff::ZonedDateTime::now().date());
            Some(Seconds(zone.to_offset(Offset::UTC.to_timestamp(date.at(12, 0, 0, 0)).ok()?).seconds()))
        }),
        (None, Some((_, opening, _))) => {
            let zone = opening.offset.unwrap_or_default();
            match found.iter().find(|(_, moment, _)| moment.offset != opening.offset) {
                Some((table, _, text)) => {
                    let text = format!(
                        "times with other offsets, such as {text}, are moved to {}, the plan's clock",
                        in_words(zone)
                    );
                    report.warn(tables[*table].location(), text);
                }
                None => report.note(tables[first_table].location(), format!("times are in {}", in_words(zone)), None),
            }
            Some(zone)
        }
        (None, None) => {
            let table = &tables[first_table];
            let doubt = Topic::ZONE
                .doubt(table.spec.name, &["as-written", "local"])
                .showing(found.iter().map(|(.., text)| text));
            let text = "times are in UTC, and are read as they are written; no time zone is applied";
            report.doubt(Severity::Warning, table.location(), text, doubt);
            None
        }
    };
    for table in tables {
        table.conventions.zone = zone;
    }
}
