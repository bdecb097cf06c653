//! Cells that the user types or pastes.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use unicode_normalization::UnicodeNormalization;

use super::{ColumnKey, Origin, Part, ReadRow, RowTable};
use crate::{
    files::{Grid, Options, Report, Table, columns::Layout, read::Fallback, report::quoted},
    solve::Board,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CellEdit {
    pub row: usize,
    pub column: ColumnKey,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CellError {
    /// Its position among the edits.
    pub edit: usize,
    pub reason: String,
}

/// An edit of a field.
struct Typed {
    edit: usize,
    field: &'static str,
    text: String,
}

/// The edits of each row.
type Pending = BTreeMap<usize, Vec<Typed>>;

fn typed_in<'a>(cells: &'a [Typed], field: &str) -> Option<&'a str> {
    cells.iter().rfind(|cell| cell.field == field).map(|cell| cell.text.as_str())
}

/// Takes out the cells that are to blame for an error in `field`: its own, or else those of its part, or else all.
fn blame(cells: &mut Vec<Typed>, parts: &[Part], field: &str, reason: &str) -> Vec<CellError> {
    let is_in_part = |cell: &Typed| parts.iter().any(|part| part.has(field) && part.has(cell.field));
    let tests: [&dyn Fn(&Typed) -> bool; 3] = [&|cell| cell.field == field, &is_in_part, &|_| true];
    let Some(test) = tests.into_iter().find(|test| cells.iter().any(test)) else { return Vec::new() };
    let error = |cell: Typed| {
        let is_elsewhere = !field.is_empty() && cell.field != field;
        CellError { edit: cell.edit, reason: if is_elsewhere { format!("{field}: {reason}") } else { reason.into() } }
    };
    cells.extract_if(.., |cell| test(cell)).map(error).collect()
}

impl<B: Board> dyn RowTable<B> {
    /// Sets every cell that can be read, and says why the others cannot. The cells of a row are read together.
    pub fn set_cells(&self, data: &mut B::Data, plan: &mut B::Plan, edits: &[CellEdit]) -> Vec<CellError> {
        let (mut errors, mut pending, mut ids) = (Vec::new(), Pending::new(), Vec::new());
        let (fields, parts) = (self.fields(), self.all_parts());
        for (edit, CellEdit { row, column, text }) in edits.iter().enumerate() {
            let text: String = text.trim().nfc().collect();
            match *column {
                _ if *row >= self.len(data) => errors.push(CellError { edit, reason: "the row is gone".into() }),
                ColumnKey::Own(..) => column.set_in(self.own_mut(data, self.original(data, *row)), &text),
                ColumnKey::Field("id") => ids.push((edit, self.original(data, *row), text)),
                ColumnKey::Field(field) if fields.contains(&field) => {
                    pending.entry(self.original(data, *row)).or_default().push(Typed { edit, field, text });
                }
                ColumnKey::Field(field) => errors.push(CellError { edit, reason: format!("{field} cannot be typed") }),
            }
        }
        errors.extend(self.set_ids(data, ids));
        // Each round takes at least one cell from every row that fails.
        while !pending.is_empty() {
            let mut report = Report::default();
            let mut read = self.read(data, &self.typed_table(data, &pending, &parts), &Options::default(), &mut report);
            let outcome = report.summaries.pop().unwrap_or_default();
            let first = self.len(&read) - outcome.rows_read.len();
            let mut faults = HashMap::new();
            for message in report.errors() {
                let fault = (message.at.column.as_deref().unwrap_or_default(), message.text.as_str());
                faults.entry(message.at.row).or_insert(fault);
            }
            for (at, (row, mut cells)) in (1..).zip(std::mem::take(&mut pending)) {
                let read_as =
                    outcome.rows_read.binary_search(&at).ok().filter(|_| !faults.contains_key(&Some(at as u32)));
                let Some(from) = read_as.map(|from| first + from) else {
                    let fault = faults.get(&Some(at as u32)).or(faults.get(&None)).copied();
                    let (field, reason) =
                        fault.unwrap_or(("", "with this the row could not be planned; delete it instead"));
                    errors.extend(blame(&mut cells, &parts, field, reason));
                    pending.extend((!cells.is_empty()).then_some((row, cells)));
                    continue;
                };
                let gives = |field: &str| typed_in(&cells, field).is_some();
                let mut new = ReadRow { data: &mut read, row: from, gives: &gives };
                self.reconcile(data, row, &mut new);
                for (field, why) in self.update((data, plan), row, &new, &parts, Origin::Typed) {
                    let is_in_part = |cell: &&Typed| parts.iter().any(|part| part.has(field) && part.has(cell.field));
                    let error =
                        |cell: &Typed| CellError { edit: cell.edit, reason: format!("cannot change, since {why}") };
                    errors.extend(cells.iter().filter(is_in_part).map(error));
                }
            }
        }
        B::lay_out(data, plan);
        errors.sort_by_key(|error| error.edit);
        errors
    }

    fn set_ids(&self, data: &mut B::Data, edits: Vec<(usize, usize, String)>) -> Vec<CellError> {
        let rows = if edits.is_empty() { 0 } else { self.len(data) };
        let mut owners: HashMap<_, _> = (0..rows).rev().map(|row| (self.id(data, row), row)).collect();
        let mut errors = Vec::new();
        for (edit, row, id) in edits {
            if id.is_empty() {
                errors.push(CellError { edit, reason: "is empty; expected an id".into() });
            } else if *owners.entry(id.clone()).or_insert(row) != row && !self.repeats_ids() {
                let reason = format!("another row is {}; expected each row to have its own id", quoted(&id));
                errors.push(CellError { edit, reason });
            } else if id != self.id(data, row) {
                owners.remove(&self.id(data, row));
                self.rename(data, row, id);
            }
        }
        errors
    }

    /// A table with no columns to match: every cell is in its fallback, where no convention is guessed for it.
    fn typed_table(&self, data: &B::Data, pending: &Pending, parts: &[Part]) -> Table {
        let mut fallback = Fallback::new(Origin::Typed);
        for (at, (&row, cells)) in (1..).zip(pending) {
            self.fill_in(&mut fallback, at, (data, row), parts, &|field| typed_in(cells, field));
            for cell in cells {
                fallback.set(at, cell.field, cell.text.clone());
            }
        }
        let mut table = Table::of(Layout::with_header(Arc::new(Grid::of_dots(pending.len())), 0), self.spec());
        table.fallback = Some(Arc::new(fallback));
        table
    }
}
