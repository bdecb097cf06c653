//! One table's part in a merge.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{Change, ColumnKey, Difference, Merged, Missing, Origin, Part, ReadRow, RowTable, Target};
use crate::files::{
    BoardFiles, Options, Table,
    columns::Column,
    report::{counted, listed},
};

pub(super) struct TableMerge<'a, B: BoardFiles> {
    pub rows: &'static dyn RowTable<B>,
    pub table: &'a Table,
    pub fields: Vec<ColumnKey>,
    pub before: &'a B::Data,
    /// What each row of the grid that names a row of `before` stands for.
    pub matched: HashMap<usize, Target>,
    /// What there is to say, and of which rows.
    pub remarks: BTreeMap<String, Vec<String>>,
}

impl<B: BoardFiles> TableMerge<'_, B> {
    pub fn run(mut self, merged: &mut Merged<B>, options: &Options, missing: Missing) {
        let (rows, summaries) = (self.rows, merged.warnings.summaries.len());
        let mut read = rows.read(&merged.data, self.table, options, &mut merged.warnings);
        let Some(outcome) = merged.warnings.summaries.get(summaries).cloned() else { return };
        let (parts, own, mut named) = (rows.all_parts(), self.own_columns(), BTreeSet::new());
        let read_rows = || outcome.rows_read.iter().zip(rows.len(&read) - outcome.rows_read.len()..);
        let (new, known): (Vec<_>, Vec<_>) =
            read_rows().map(|(at, from)| (self.matched.get(at).cloned(), from)).partition(|it| it.0.is_none());
        // New rows come first, since the others may name them.
        for (_, from) in new {
            let cell = |(theirs, ours): &(ColumnKey, ColumnKey)| {
                (ours.heading().into(), theirs.cell_in(rows.own(&read, from)).into())
            };
            let cells = own.iter().map(cell).collect();
            *rows.own_mut(&mut read, from) = cells;
            rows.add(&mut merged.data, &mut merged.plan, Some((&read, from)));
            merged.differences.push(self.difference(rows.id(&read, from), Change::Added));
        }
        for (target, from) in known {
            if let Some(Target::Like(row)) = target {
                let added = rows.len(&merged.data);
                rows.add(&mut merged.data, &mut merged.plan, Some((self.before, row)));
                self.update(merged, added, (&mut read, from), &parts, &own);
                merged.differences.push(self.difference(rows.id(&merged.data, added), Change::Added));
            }
            for row in target.iter().flat_map(Self::rows_of) {
                named.insert(row);
                self.update(merged, row, (&mut read, from), &parts, &own);
                self.compare(merged, row, &own);
            }
        }
        let mut leaving = BTreeMap::new();
        for (at, why) in outcome.rows_left_out {
            let Some(target) = self.matched.get(&at) else { continue };
            leaving.extend(Self::rows_of(target).filter(|row| !named.contains(row)).map(|row| (row, why.clone())));
            let (row, unchanged) = (target.first(), self.texts(&merged.data, target.first()));
            rows.exclude(&mut merged.data, row, self.table, at);
            self.list_changes(merged, row, unchanged);
        }
        named.extend(self.matched.values().flat_map(Self::rows_of));
        let absent: Vec<_> = rows.originals(self.before).into_iter().filter(|row| !named.contains(row)).collect();
        merged.missing += absent.len();
        leaving.extend(
            absent.into_iter().filter(|_| missing == Missing::Remove).map(|row| (row, "not in the file".into())),
        );
        self.remove(merged, leaving);
        for (remark, ids) in self.remarks {
            let text = format!("{remark}: {} ({})", counted(ids.len(), "row"), listed(&ids, 6));
            merged.warnings.warn(self.table.location(), text);
        }
    }

    fn rows_of(target: &Target) -> impl Iterator<Item = usize> {
        if let Target::Rows(rows) = target { &rows[..] } else { &[] }.iter().copied()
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

    fn remark(&mut self, (data, row): (&B::Data, usize), remark: String) {
        self.remarks.entry(remark).or_default().push(self.rows.id(data, row));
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
            self.remark((data, row), remark.into());
        }
        for (field, why) in rows.update((data, &mut merged.plan), row, &new, parts, Origin::Merged) {
            self.remark((data, row), format!("{field} stays as it is, since {why}"));
        }
        for (theirs, ours) in own {
            ours.set_in(rows.own_mut(data, row), theirs.cell_in(rows.own(new.data, from)));
        }
    }

    fn texts(&self, data: &B::Data, row: usize) -> Vec<(ColumnKey, String)> {
        self.fields.iter().map(|column| (column.clone(), self.rows.text(data, row, column))).collect()
    }

    /// Lists the cells of a row that differ from those before the merge.
    fn compare(&self, merged: &mut Merged<B>, row: usize, own: &[(ColumnKey, ColumnKey)]) {
        let own = own.iter().map(|(_, ours)| (ours.clone(), self.rows.text(self.before, row, ours)));
        self.list_changes(merged, row, self.texts(self.before, row).into_iter().chain(own));
    }

    fn list_changes(&self, merged: &mut Merged<B>, row: usize, old: impl IntoIterator<Item = (ColumnKey, String)>) {
        for (column, old) in old {
            let new = self.rows.text(&merged.data, row, &column);
            if old != new {
                let change = Change::Cell { column: column.heading().into(), old, new };
                merged.differences.push(self.difference(self.rows.id(&merged.data, row), change));
            }
        }
    }

    fn remove(&mut self, merged: &mut Merged<B>, leaving: BTreeMap<usize, String>) {
        let mut removed = BTreeSet::new();
        for (row, why) in leaving {
            if let Some(record) = self.rows.record(&merged.data, row) {
                self.remark((&merged.data, row), format!("not removed though {why}, since {record}"));
                let unchanged = self.texts(&merged.data, row);
                self.rows.withdraw(&mut merged.data, &mut merged.plan, row);
                self.list_changes(merged, row, unchanged);
            } else {
                removed.insert(row);
                merged.differences.push(self.difference(self.rows.id(self.before, row), Change::Removed(why)));
            }
        }
        if removed.is_empty() {
            return;
        }
        for mended in self.rows.remove(&mut merged.data, &mut merged.plan, &removed) {
            merged.warnings.warn(self.table.location(), mended);
        }
    }
}
