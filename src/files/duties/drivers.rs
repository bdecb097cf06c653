//! The `drivers` table, and the setting that stands in for it.

use std::sync::Arc;

use crate::{
    duties::{Driver, Duties, Timetable},
    files::{Cell, Expected, Field, Report, Sheet, Source, Table, TableSpec, columns::Content, text::vocabulary},
    time::Seconds,
};

pub(super) const TABLE: TableSpec = TableSpec::new(
    "drivers",
    Driver::MOST,
    &[
        Field::required("name"),
        Field::optional("days_off").like("Sat;Sun"),
        Field::optional("max_weekly_minutes").of(Content::Length).like("40h"),
    ],
)
.optional();

pub(super) fn read(table: &Table, report: &mut Report) -> Vec<Driver> {
    let rows = table.read_rows(report, |row| Driver {
        name: row.id(),
        days_off: row.get("days_off", Cell::weekdays).unwrap_or_default(),
        max_weekly: row.get("max_weekly_minutes", Duties::weekly_limit),
        extra: row.extra(),
    });
    rows.into_iter().collect()
}

pub(super) fn sheet(timetable: &Timetable) -> Sheet {
    let mut sheet = TABLE.sheet(timetable.drivers.len(), |row, field| match (field, &timetable.drivers[row]) {
        ("name", driver) => (&driver.name).into(),
        ("days_off", driver) => driver.days_off_in_words().into(),
        (_, driver) => driver.max_weekly.into(),
    });
    sheet.add_own_columns(timetable.drivers.iter().map(|driver| &driver.extra[..]));
    sheet
}

/// Replaces the drivers with a number of them, or with names that have semicolons between them.
pub(super) fn set(timetable: &mut Timetable, cell: Cell<'_>) -> Result<(), Expected> {
    let old = std::mem::take(&mut timetable.drivers);
    if cell.number().is_ok() {
        timetable.add_drivers(cell.count_in(0..=Driver::MOST as u32)? as usize);
        return Ok(());
    }
    let driver = |name: &str| old.iter().find(|it| it.name == name).cloned().unwrap_or_else(|| Driver::named(name));
    timetable.drivers = cell.text.split(';').map(str::trim).filter(|name| !name.is_empty()).map(driver).collect();
    Ok(())
}

impl Duties {
    /// A weekly limit. A bare number is minutes, so one that could only be meant as hours is refused.
    pub(crate) fn weekly_limit(cell: Cell<'_>) -> Result<Seconds, Expected> {
        let limit = cell.duration()?;
        if limit.0 > 0 && limit.minutes() <= 100.0 {
            Err("a week's work, such as 2400 or 40h".into())
        } else {
            Ok(limit)
        }
    }

    /// Whether a file has the name of a table of drivers.
    pub(crate) fn names_drivers(file: &str) -> bool {
        let (stem, extension) = file.rsplit_once('.').unwrap_or((file, ""));
        let names = |table| vocabulary().names_table(stem, table);
        names(TABLE.name) && !names("trips") && !["ron", "zip"].contains(&&*extension.to_lowercase())
    }

    /// Reads a file that holds drivers alone, as beside a GTFS feed. `None` if it has no column of names.
    pub(crate) fn read_drivers(source: &Source, report: &mut Report) -> Option<Vec<Driver>> {
        let grids = source.grids(Driver::MOST).map_err(|errors| report.append(errors)).ok()?;
        let mut table = grids.into_iter().map(|grid| Table::new(Arc::new(grid), &TABLE)).find(Table::is_complete)?;
        table.check(report);
        table.settle_conventions(None, report);
        Some(read(&table, report))
    }
}
