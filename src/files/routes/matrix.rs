//! The `travel` table.

use std::collections::HashSet;

use crate::{
    files::{Cell, Ids, Location, Report, Sheet, Table, Value, doubt::Topic, report::quoted, text::Unit},
    routes::{Day, Quantity, rules},
    time::Seconds,
    travel::{Matrix, UNREACHABLE},
};

/// A matrix that is wrong throughout would otherwise give millions of messages.
const MOST_ERRORS: usize = 200;

/// Rows may come in any order. An empty cell is unreachable, but for a place's own, which takes no time.
pub(super) fn read(table: &Table, report: &mut Report) -> Matrix {
    let grid = &table.grid;
    let names: Vec<String> = grid.cells(table.header()).skip(1).map(str::to_owned).collect();
    let (size, mut distinct) = (names.len(), HashSet::new());
    if let Some(name) = names.iter().find(|name| name.is_empty() || !distinct.insert(*name)) {
        report.error(
            table.location(),
            format!("the header has {}; expected each place to have a name of its own", quoted(name)),
        );
    }
    if !table.is_readable() || table.body().len() != size {
        let rows = table.body().len();
        report.error(
            table.location(),
            format!("has {rows} rows for {size} columns; expected a row and a column for each place"),
        );
        return Matrix { names, seconds: Vec::new() };
    }
    let unit = table.reading(Topic::DURATION.name).and_then(Unit::named);
    let ids = Ids::new(names.iter().map(|name| (name.as_str(), "")));
    let (mut seconds, mut is_read, mut errors) = (vec![UNREACHABLE; size * size], vec![false; size], 0);
    for row in table.body() {
        let mut error = |column: usize, text: String| {
            errors += 1;
            if errors <= MOST_ERRORS {
                report.error(
                    Location { row: Some(grid.number(row)), column: Some(table.heading(column)), ..table.location() },
                    text,
                );
            }
        };
        let name = grid.cell(row, 0);
        let Some(from) = ids.find(name).filter(|&from| !std::mem::replace(&mut is_read[from], true)) else {
            error(0, format!("found {}; expected a place in the header that has no row yet", quoted(name)));
            continue;
        };
        if grid.width(row) > size + 1 {
            error(size + 1, "is beyond the last place in the header".into());
        }
        seconds[from * size + from] = Seconds::ZERO;
        for to in 0..size.min(grid.width(row) - 1) {
            let cell = Cell { unit, ..table.cell_at(row, to + 1) };
            match cell.duration() {
                Ok(time) => seconds[from * size + to] = time,
                Err(_) if cell.text.is_empty() || cell.is_placeholder() || cell.text.eq_ignore_ascii_case("inf") => {}
                Err(expected) => {
                    error(to + 1, expected.instead_of(cell.text) + ", or an empty cell where there is no way");
                }
            }
        }
    }
    if errors > MOST_ERRORS {
        report.error(table.location(), format!("has {} more errors", errors - MOST_ERRORS));
    }
    Matrix { names, seconds }
}

/// The rules in use that need distances, if travel comes from a table, which has none.
pub(super) fn rules_without_distances(day: &Day) -> impl Iterator<Item = &'static Quantity> {
    [&rules::MAX_DISTANCE, &rules::COST_PER_KM].into_iter().filter(|&quantity| {
        let mut values = day.technicians.iter().filter_map(|it| day.quantity(&it.quantities, quantity));
        day.matrix.is_some() && values.any(|value| value > 0.0 || *quantity == rules::MAX_DISTANCE)
    })
}

pub(super) fn sheet(matrix: &Matrix) -> Sheet {
    let mut sheet = Sheet::new("travel", ["from"].into_iter().chain(matrix.names.iter().map(String::as_str)));
    let row = |(name, times): (&String, &[Seconds])| {
        let cells = times.iter().map(|&time| Value::from(Some(time).filter(|&time| time < UNREACHABLE)));
        [name.into()].into_iter().chain(cells).collect()
    };
    sheet.rows = matrix.names.iter().zip(matrix.seconds.chunks(matrix.names.len().max(1))).map(row).collect();
    sheet
}
