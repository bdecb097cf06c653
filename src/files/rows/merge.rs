//! Taking a newer export into data that is open, row by row.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    fmt,
    sync::Arc,
};

use super::{ColumnKey, Origin, Part, ReadRow, RowTable, aim::labels};
use crate::files::{
    BoardFiles, Ids, Import, Location, Options, Question, Report, Table, Tables,
    columns::Column,
    read::Fallback,
    report::{counted, listed},
    settings,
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
            let (matched, parts) = (match_rows(table, &labels(rows, data)), rows.all_parts());
            let mut fallback = Fallback::new(Origin::Merged);
            for (&at, &row) in &matched {
                let given = |field: &str| table.column(field).map(|column| table.grid.cell(at, column));
                rows.fill_in(&mut fallback, at, (data, row), &parts, &given);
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

struct TableMerge<'a, B: BoardFiles> {
    rows: &'static dyn RowTable<B>,
    table: &'a Table,
    fields: Vec<ColumnKey>,
    before: &'a B::Data,
    /// The row of `before` that a row of the grid names.
    matched: HashMap<usize, usize>,
    /// What there is to say, and of which rows.
    remarks: BTreeMap<String, Vec<String>>,
}

impl<B: BoardFiles> TableMerge<'_, B> {
    fn run(mut self, merged: &mut Merged<B>, options: &Options, missing: Missing) {
        let (rows, summaries) = (self.rows, merged.warnings.summaries.len());
        let mut read = rows.read(&merged.data, self.table, options, &mut merged.warnings);
        let Some(outcome) = merged.warnings.summaries.get(summaries).cloned() else { return };
        let (parts, own, count) = (rows.all_parts(), self.own_columns(), rows.len(self.before));
        let (mut added, mut is_read) = (Vec::new(), vec![false; count]);
        for (from, at) in outcome.rows_read.iter().enumerate() {
            if let Some(&row) = self.matched.get(at) {
                is_read[row] = true;
                self.update(merged, row, (&mut read, from), &parts, &own);
            } else {
                added.push(from);
            }
        }
        for from in added {
            let cells =
                own.iter().map(|(theirs, ours)| (ours.heading().into(), theirs.cell_in(rows.own(&read, from)).into()));
            let cells = cells.collect();
            *rows.own_mut(&mut read, from) = cells;
            rows.add(&mut merged.data, &mut merged.plan, Some((&read, from)));
            merged.differences.push(self.difference(rows.id(&read, from), Change::Added));
        }
        let mut leaving: BTreeMap<_, _> = (outcome.rows_left_out.into_iter())
            .filter_map(|(at, why)| Some((*self.matched.get(&at).filter(|&&row| !is_read[row])?, why)))
            .collect();
        let named: BTreeSet<_> = self.matched.values().copied().collect();
        let absent = (0..count).filter(|row| !named.contains(row));
        merged.missing += absent.clone().count();
        leaving.extend(absent.filter(|_| missing == Missing::Remove).map(|row| (row, "not in the file".into())));
        self.remove(merged, leaving);
        for (remark, ids) in self.remarks {
            let text = format!("{remark}: {} ({})", counted(ids.len(), "row"), listed(&ids, 6));
            merged.warnings.warn(self.table.location(), text);
        }
    }

    /// Each of the table's own columns, as the reader and as the data call it. A status may be in the user's own words.
    fn own_columns(&self) -> Vec<(ColumnKey, ColumnKey)> {
        let (table, known) = (self.table, self.rows.own_columns(self.before));
        let mut columns: Vec<_> = table.own_columns().collect();
        columns.extend(table.column("status").filter(|column| !columns.contains(column)));
        let headings: Vec<_> = columns.into_iter().map(|column| table.heading(column)).collect();
        let unmarked = headings.iter().map(|heading| heading.strip_suffix(Column::OWN_MARK).unwrap_or(heading));
        ColumnKey::of_own(&unmarked).into_iter().map(|column| (column.clone(), column.among(&known))).collect()
    }

    fn difference(&self, row: String, change: Change) -> Difference {
        Difference { table: self.table.spec.name, row, change }
    }

    fn remark(&mut self, row: usize, remark: String) {
        self.remarks.entry(remark).or_default().push(self.rows.id(self.before, row));
    }

    fn update(
        &mut self,
        merged: &mut Merged<B>,
        row: usize,
        (read, from): (&mut B::Data, usize),
        parts: &[Part],
        own: &[(ColumnKey, ColumnKey)],
    ) {
        let (rows, table, data) = (self.rows, self.table, &mut merged.data);
        let mut new = ReadRow { data: read, row: from, gives: &|field| table.claim(field).is_some() };
        if let Some(remark) = rows.reconcile(data, row, &mut new) {
            self.remark(row, remark.into());
        }
        for (field, why) in rows.update((data, &mut merged.plan), row, &new, parts, Origin::Merged) {
            self.remark(row, format!("{field} stays as it is, since {why}"));
        }
        for (theirs, ours) in own {
            ours.set_in(rows.own_mut(data, row), theirs.cell_in(rows.own(new.data, from)));
        }
        self.compare(merged, row, own);
    }

    /// Lists the cells of a row that have changed.
    fn compare(&self, merged: &mut Merged<B>, row: usize, own: &[(ColumnKey, ColumnKey)]) {
        for column in self.fields.iter().chain(own.iter().map(|(_, ours)| ours)) {
            let [old, new] = [self.before, &merged.data].map(|data| self.rows.text(data, row, column));
            if old != new {
                let change = Change::Cell { column: column.heading().into(), old, new };
                merged.differences.push(self.difference(self.rows.id(self.before, row), change));
            }
        }
    }

    fn remove(&mut self, merged: &mut Merged<B>, leaving: BTreeMap<usize, String>) {
        let mut removed = BTreeSet::new();
        for (row, why) in leaving {
            if let Some(record) = self.rows.record(&merged.data, row) {
                self.remark(row, format!("not removed though {why}, since {record}"));
                self.rows.withdraw(&mut merged.data, &mut merged.plan, row);
                self.compare(merged, row, &[]);
            } else {
                removed.insert(row);
                merged.differences.push(self.difference(self.rows.id(self.before, row), Change::Removed(why)));
            }
        }
        for mended in self.rows.remove(&mut merged.data, &mut merged.plan, &removed) {
            merged.warnings.warn(self.table.location(), mended);
        }
    }
}
