//! The `settings` table and `--set`.

use super::{
    Cell, Expected, Field, Location, Report, Sheet, Table, TableSpec, Value,
    report::quoted,
    text::{key, likely_meaning},
};

/// A named value in a board's data `D`.
pub(crate) struct Setting<D> {
    pub name: &'static str,
    /// [`Value::Empty`] where it is not set.
    pub get: fn(&D) -> Value,
    /// Never given an empty cell.
    pub set: fn(&mut D, Cell<'_>) -> Result<(), Expected>,
}

pub(super) const TABLE: TableSpec =
    TableSpec::new("settings", 1000, &[Field::required("setting"), Field::required("value")]).optional();

fn find<'a, D>(settings: &'a [Setting<D>], name: &str) -> Result<&'a Setting<D>, String> {
    settings.iter().find(|setting| key(setting.name) == key(name)).ok_or_else(|| {
        let names = settings.iter().map(|setting| setting.name);
        match likely_meaning(name, names.clone()) {
            Some(meant) => format!("there is no setting {}; did you mean {meant}?", quoted(name)),
            None => format!("there is no setting {}; there are {}", quoted(name), names.collect::<Vec<_>>().join(", ")),
        }
    })
}

pub(super) fn read<D>(settings: &[Setting<D>], data: &mut D, table: &Table, report: &mut Report) {
    let mut seen = Vec::new();
    table.read_rows(report, |row| match find(settings, row.text("setting")) {
        Ok(setting) if seen.contains(&setting.name) => row.error("setting", format!("{} is set twice", setting.name)),
        Ok(setting) => {
            seen.push(setting.name);
            row.get("value", |cell| (setting.set)(data, cell).map_err(|expected| expected.of(setting.name)));
        }
        Err(unknown) => row.warn("setting", unknown),
    });
}

/// Applies `name=value` pairs that the user typed.
pub(super) fn apply<D>(settings: &[Setting<D>], data: &mut D, options: &super::Options, report: &mut Report) {
    for (name, value) in &options.settings {
        let cell = Cell::plain(value).in_order(options.date_order);
        match find(settings, name) {
            Ok(setting) if cell.text.is_empty() => {
                report.error(Location::default(), format!("{} needs a value", setting.name));
            }
            Ok(setting) => {
                if let Err(expected) = (setting.set)(data, cell) {
                    report.error(Location::default(), expected.of(setting.name).instead_of(value));
                }
            }
            Err(unknown) => report.warn(Location::default(), unknown),
        }
    }
}

pub(super) fn sheet<D>(settings: &[Setting<D>], data: &D) -> Sheet {
    let mut sheet = Sheet::new(TABLE.name, ["setting", "value"]);
    let values = settings.iter().map(|setting| (setting.name, (setting.get)(data)));
    sheet.rows =
        values.filter(|(_, value)| *value != Value::Empty).map(|(name, value)| vec![name.into(), value]).collect();
    sheet
}
