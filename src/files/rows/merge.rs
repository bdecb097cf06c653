//! Taking a newer export into data that is open, row by row.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    fmt,
    sync::Arc,
};

use super::{ColumnKey, Origin, aim::labels, table_merge::TableMerge};
use crate::files::{
    BoardFiles, Ids, Import, Location, Options, Question, Report, Table, Tables, read::Fallback, settings,
};

/// What becomes of the rows that a merged table does not have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Missing {
    #[default]
    Keep,
    Remove,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Difference {
    pub table: &'static str,
    /// Its id; empty for a table that is taken whole.
    pub row: String,
    pub change: Change,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Added,
    /// With the reason in a few words.
    Removed(String),
    Cell {
        column: String,
        old: String,
        new: String,
    },
    /// A table with no ids, such as `travel`, is taken whole.
    Replaced,
}

pub(crate) struct Merged<B: BoardFiles> {
    pub data: B::Data,
    pub plan: B::Plan,
    pub differences: Vec<Difference>,
    /// How many rows the merged tables do not have, whatever became of them.
    pub missing: usize,
    pub warnings: Report,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (table, row) = (self.table, &self.row);
        match &self.change {
            Change::Added => write!(f, "{row} is added to the {table}"),
            Change::Removed(why) => write!(f, "{row} is removed from the {table}: {why}"),
            Change::Cell { column, old, new } if old.is_empty() => write!(f, "{row}: {column} is set to {new}"),
            Change::Cell { column, old, new } if new.is_empty() => write!(f, "{row}: {column} {old} is cleared"),
            Change::Cell { column, old, new } => write!(f, "{row}: {column} goes from {old} to {new}"),
            Change::Replaced => write!(f, "the table {table} is replaced"),
        }
    }
}

/// The row of the data that each row of `table` names, by its id or, with none, by its name.
fn match_rows(table: &Table, labels: &[[String; 2]]) -> HashMap<usize, usize> {
    let by_id = Ids::new(labels.iter().map(|[id, _]| (&**id, "")));
    let by_name = Ids::new(labels.iter().map(|[id, name]| (&**id, &**name)));
    let text = |row, field| table.cell(row, field).map_or("", |cell| cell.text);
    let rows = || table.body().filter(|&row| !table.layout.repeats_header(row));
    let exact: BTreeSet<_> = rows().filter_map(|row| by_id.find_exactly(text(row, "id"))).collect();
    let find = |row| {
        let loosely = match [text(row, "id"), text(row, "name")] {
            ["", ""] => by_name.find(format!("{} {}", text(row, "first_name"), text(row, "last_name")).trim()),
            ["", name] => by_name.find(name),
            [id, _] => by_id.find(id),
        };
        by_id.find_exactly(text(row, "id")).or(loosely.filter(|found| !exact.contains(found)))
    };
    rows().filter_map(|row| Some((row, find(row)?))).collect()
}

/// The table with its way of writing dates known, which is otherwise settled once its rows are matched.
fn settled(table: &Table, options: &Options) -> Table {
    let mut table = table.clone();
    table.settle_conventions(options.date_order, &mut Report::default());
    table
}

impl Import {
    /// `data` and `plan` with this input's rows taken in by id, or every error at once. [`Self::aim_at`] comes first.
    ///
    /// New rows are added. Columns that a table has are updated, and those that it lacks are kept. A row that the table
    /// has but would leave out is removed. Pins, the plan and the record of what has happened stay.
    pub fn merge<B: BoardFiles>(
        &self,
        data: &B::Data,
        plan: &B::Plan,
        options: &Options,
        missing: Missing,
    ) -> Result<Merged<B>, Report> {
        let (mut tables, mut matches) = (Tables { all: self.tables.all.clone(), ..Tables::default() }, Vec::new());
        let mut merged = Merged::<B> {
            data: data.clone(),
            plan: plan.clone(),
            differences: Vec::new(),
            missing: 0,
            warnings: self.remarks.clone(),
        };
        for &rows in B::ROWS {
            let Some(table) = tables.all.iter_mut().find(|table| table.spec == rows.spec()) else { continue };
            if table.numbers_rows() && !table.body().is_empty() {
                merged.warnings.ask(Question::Columns);
                merged
                    .warnings
                    .error(table.location(), "no column is id, by which rows are merged; match a column to it");
            }
            let (matched, parts) = (
                rows.targets(data, &settled(table, options), match_rows(table, &labels(rows, data))),
                rows.all_parts(),
            );
            let mut fallback = Fallback::new(Origin::Merged);
            for (&at, target) in &matched {
                let given = |field: &str| table.column(field).map(|column| table.grid.cell(at, column));
                rows.fill_in(&mut fallback, at, (data, target.first()), &parts, &given);
            }
            table.fallback = Some(Arc::new(fallback));
            matches.push((rows, matched));
        }
        if tables.all.iter().all(|table| table.spec == &settings::TABLE) {
            let names: Vec<_> = B::ROWS.iter().map(|rows| rows.spec().name).collect();
            merged.warnings.ask(Question::Tables);
            merged.warnings.error(Location::default(), format!("there is no table of {} to merge", names.join(" or ")));
        }
        let tables = tables.checked(&[], options, &mut merged.warnings);
        if let Some(table) = tables.get(&settings::TABLE) {
            merged.warnings.note(table.location(), "is not merged; the settings stay as they are", None);
        }
        for table in B::merge_whole_tables(&mut merged.data, &tables, &mut merged.warnings) {
            merged.differences.push(Difference { table, row: String::new(), change: Change::Replaced });
        }
        for (rows, matched) in matches {
            if let Some(table) = tables.get(rows.spec()).filter(|table| table.is_readable()) {
                let fields = rows.fields().into_iter().map(ColumnKey::Field).collect();
                let merge = TableMerge { rows, table, fields, before: data, matched, remarks: BTreeMap::new() };
                merge.run(&mut merged, options, missing);
                // The next table names these rows as they now are.
                B::lay_out(&mut merged.data, &mut merged.plan);
            }
        }
        let mut report = std::mem::take(&mut merged.warnings);
        if options.skip_bad_rows {
            report.excuse_bad_rows();
        }
        if !report.has_errors()
            && let Err(cause) = B::validate(&merged.data, &merged.plan)
        {
            report.error(Location::default(), cause);
        }
        report.finish(()).map(|((), warnings)| Merged { warnings, ..merged })
    }
}
