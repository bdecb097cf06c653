//! A board's tables as rows of cells that can be changed one by one: by typing, or by merging a newer export.
//!
//! Both read the new cells with the table's ordinary reader, which gets whatever else it needs from the row as it is
//! (a [`Fallback`](super::read::Fallback)), and then copy only the [`Part`]s that were given.

mod aim;
mod columns;
mod merge;
mod parts;
mod table_merge;
mod typing;

use std::collections::{BTreeSet, HashMap};

pub(crate) use columns::{ColumnKey, RowColumn, SortKey};
pub(crate) use merge::{Change, Difference, Merged, Missing};
pub(crate) use parts::Part;
pub(crate) use typing::{CellEdit, CellError};

use super::{Options, Report, Table, TableSpec, Value};
use crate::solve::Board;

/// The user's own cells of a row, each with its heading.
pub(crate) type OwnCells = Vec<(String, String)>;

/// Where new cells come from. What has happened yields to less from a file than from the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Typed,
    Merged,
}

/// One row of the data that [`RowTable::read`] returned.
pub(crate) struct ReadRow<'a, B: Board> {
    pub data: &'a mut B::Data,
    pub row: usize,
    /// Whether a field was given, rather than filled in from the row as it is.
    pub gives: &'a dyn Fn(&str) -> bool,
}

/// What a row of a merged table stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    /// These rows of the data, of which there is at least one.
    Rows(Vec<usize>),
    /// A new row, which takes from this one whatever the table lacks.
    Like(usize),
}

impl Target {
    fn first(&self) -> usize {
        match self {
            Self::Rows(rows) => rows[0],
            Self::Like(row) => *row,
        }
    }
}

/// One table of a board's data. Rows are named by their positions.
pub(crate) trait RowTable<B: Board>: Sync {
    fn spec(&self) -> &'static TableSpec;

    /// The fields that are read together, needed or pins. Any other field that the data holds is a part by itself.
    fn parts(&self) -> &'static [Part];

    fn len(&self, data: &B::Data) -> usize;

    /// The row that the user gave, of which `row` may be a copy that the board has made. Only those are shown or edited.
    fn original(&self, _data: &B::Data, row: usize) -> usize {
        row
    }

    /// Whether several rows may have one id.
    fn repeats_ids(&self) -> bool {
        false
    }

    /// What each row of the grid stands for, given the first row of the data that has its id.
    fn targets(&self, _data: &B::Data, _table: &Table, named: HashMap<usize, usize>) -> HashMap<usize, Target> {
        named.into_iter().map(|(at, row)| (at, Target::Rows(vec![row]))).collect()
    }

    /// As the table is written.
    fn value(&self, data: &B::Data, row: usize, field: &str) -> Value;

    fn own<'a>(&self, data: &'a B::Data, row: usize) -> &'a OwnCells;

    fn own_mut<'a>(&self, data: &'a mut B::Data, row: usize) -> &'a mut OwnCells;

    fn rename(&self, data: &mut B::Data, row: usize, id: String);

    /// Data in which this table ends with the rows of `table`, and that has enough of `data` for their [`Self::value`].
    fn read(&self, data: &B::Data, table: &Table, options: &Options, report: &mut Report) -> B::Data;

    /// Gives `new` what follows from `row`, which it is about to update. Returns something to warn of.
    fn reconcile(&self, _data: &B::Data, _row: usize, _new: &mut ReadRow<'_, B>) -> Option<&'static str> {
        None
    }

    /// Why a field may not change to `new`, as a clause about the row.
    fn refusal(&self, _data: &B::Data, _row: usize, _field: &str, _new: &Value, _: Origin) -> Option<&'static str> {
        None
    }

    /// Copies the part whose first field is `part`, and mends the plan.
    fn take(&self, data: &mut B::Data, plan: &mut B::Plan, row: usize, part: &str, new: &ReadRow<'_, B>);

    /// Adds a row at the end: a copy of `like`'s, or else one to fill in.
    fn add(&self, data: &mut B::Data, plan: &mut B::Plan, like: Option<(&B::Data, usize)>);

    /// Why a row may not be removed, as a clause about it.
    fn record(&self, _data: &B::Data, _row: usize) -> Option<&'static str> {
        None
    }

    /// Frees a row that is on [record](Self::record) from whatever is still to come.
    fn withdraw(&self, _data: &mut B::Data, _plan: &mut B::Plan, _row: usize) {}

    /// Takes note of a row of the grid that names `row` and is left out, beyond removing the rows that it stands for.
    fn exclude(&self, _data: &mut B::Data, _row: usize, _table: &Table, _at: usize) {}

    /// Returns a sentence for each other row that had to change.
    fn remove(&self, data: &mut B::Data, plan: &mut B::Plan, rows: &BTreeSet<usize>) -> Vec<String>;
}

impl<B: Board> dyn RowTable<B> {
    pub fn id(&self, data: &B::Data, row: usize) -> String {
        self.value(data, row, "id").to_string()
    }

    /// The rows that the user gave, in order.
    pub fn originals(&self, data: &B::Data) -> Vec<usize> {
        (0..self.len(data)).filter(|&row| self.original(data, row) == row).collect()
    }

    /// Adds a row to fill in, and returns its position.
    pub fn add_row(&self, data: &mut B::Data, plan: &mut B::Plan) -> usize {
        let row = self.len(data);
        self.add(data, plan, None);
        B::lay_out(data, plan);
        row
    }

    /// Deletes all of the rows or none. Returns a sentence for each other row that had to change.
    pub fn delete_rows(
        &self,
        data: &mut B::Data,
        plan: &mut B::Plan,
        rows: &BTreeSet<usize>,
    ) -> Result<Vec<String>, String> {
        if rows.last().is_some_and(|&last| last >= self.len(data)) {
            return Err("a row is no longer there".into());
        }
        match rows.iter().find_map(|&row| Some((row, self.record(data, row)?))) {
            Some((row, why)) => Err(format!("{} cannot be deleted, since {why}", self.id(data, row))),
            None => Ok(self.remove(data, plan, rows)),
        }
    }
}

/// `stem` and the first number, from one above the count of `taken`, that makes an id which is not among them.
pub(crate) fn unused_id<'a>(stem: &str, taken: impl Iterator<Item = &'a str>) -> String {
    let taken: BTreeSet<_> = taken.collect();
    let mut ids = (taken.len() + 1..=2 * taken.len() + 1).map(|number| format!("{stem}{number}"));
    ids.find(|id| !taken.contains(id.as_str())).unwrap_or_default()
}
