//! What `x` and `y` are in, where their headings do not say: kilometres, metres or degrees.

use crate::{
    files::{Report, Severity, Table, columns::Column, columns::Content, doubt::Topic, text::Unit},
    routes::Day,
};

const FIELDS: [[&str; 2]; 2] = [["x", "y"], ["end_x", "end_y"]];
const DEGREES: [[&str; 2]; 2] = [["longitude", "latitude"], ["end_longitude", "end_latitude"]];

fn is_open(table: &Table) -> bool {
    table.column_of("x").is_some_and(|x| x.heading().stated_unit().is_none())
        && table.has("y")
        && !table.has("latitude")
}

/// The unit that suits the places, if it is not kilometres.
fn likely_unit(tables: &[&mut Table], day: &Day) -> Option<&'static str> {
    let open = || tables.iter().filter(|table| is_open(table));
    let columns = |field| open().filter_map(move |table| table.column_of(field));
    // The middle of each axis, and how far most places are from it.
    let [(x, x_spread), (y, y_spread)] = ["x", "y"].map(|field| {
        let mut numbers: Vec<_> =
            columns(field).flat_map(Column::sample).filter_map(|cell| cell.kilometres().ok()).collect();
        numbers.sort_by(f64::total_cmp);
        let at = |tenths: usize| numbers.get(numbers.len() * tenths / 10).copied().unwrap_or(0.0);
        (at(5).abs(), at(9) - at(1))
    });
    let spread = x_spread.max(y_spread);
    let has_decimals =
        columns("x").chain(columns("y")).all(|column| column.shows(Content::Degrees) || column.is_empty());
    // Whoever has addresses and small coordinates has degrees, however few their decimals.
    let has_decimals = has_decimals || (open().any(|table| table.has("address")) && x.fract() != 0.0);
    let has_globe = tables.iter().any(|table| table.has("latitude") || table.has("coordinates"));
    let is_grid = columns("x").any(|column| column.heading().has(&["easting"]));
    let hours = spread * day.settings.travel.seconds_per_km() / 3600.0;
    match () {
        () if has_decimals && x <= 180.0 && y <= 90.0 && (has_globe || (spread < 1.0 && x.max(y) > 3.0)) => {
            Some("degrees")
        }
        () if day.matrix.is_some() => None,
        () if hours > 48.0 && spread >= 1000.0
            || (x.max(y) >= 20_000.0 && (is_grid || (spread >= 50.0 && hours > 2.0))) =>
        {
            Some("metres")
        }
        () => None,
    }
}

pub(super) fn settle(tables: &mut [&mut Table], day: &Day, report: &mut Report) {
    let Some(first) = tables.iter().rev().find(|table| is_open(table)) else { return };
    let chosen = tables.iter().find_map(|table| table.reading(Topic::PLANE.name)).map(str::to_owned);
    let Some(unit) = chosen.as_deref().or_else(|| likely_unit(tables, day)) else { return };
    if chosen.is_none() {
        let values: &[&str] = if unit == "degrees" { &["degrees", "km"] } else { &["metres", "feet", "km"] };
        let doubt = Topic::PLANE
            .doubt(first.spec.name, values)
            .showing(first.column_of("x").into_iter().flat_map(Column::texts));
        let text = if unit == "degrees" {
            "x and y look like degrees, and are read as longitude and latitude"
        } else {
            "x and y are read as metres, since kilometres would put the places far apart"
        };
        report.doubt(Severity::Warning, first.location(), text, doubt);
    }
    for table in tables.iter_mut().filter(|table| is_open(table)) {
        for (field, degrees) in FIELDS.into_iter().flatten().zip(DEGREES.into_iter().flatten()) {
            match (unit, table.column(field)) {
                ("degrees", Some(_)) => table.move_claim(field, Some(degrees)),
                ("metres", Some(column)) => table.set_unit(column, Some(Unit::Metres)),
                ("feet", Some(column)) => table.set_unit(column, Some(Unit::Feet)),
                _ => {}
            }
        }
    }
}
