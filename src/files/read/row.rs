//! One row being read. Its errors go to the report, so that a file's errors all come at once.

use std::collections::HashMap;

use super::Table;
use crate::{
    files::{Cell, Expected, Location, Question, Report, Severity, report::quoted},
    travel::Position,
};

pub(crate) struct Row<'t, 'r> {
    pub table: &'t Table,
    /// Its row in the table's grid.
    pub index: usize,
    report: &'r mut Report,
    has_failed: bool,
    own_columns: Vec<(usize, String)>,
    /// The number of the row that has each id so far.
    ids: HashMap<&'t str, u32>,
}

impl<'t, 'r> Row<'t, 'r> {
    pub(super) fn new(table: &'t Table, report: &'r mut Report) -> Self {
        let own_columns = table.own_columns().map(|column| (column, table.heading(column))).collect();
        Self { table, index: 0, report, has_failed: false, own_columns, ids: HashMap::new() }
    }

    pub(super) fn read<T>(&mut self, index: usize, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.index, self.has_failed) = (index, false);
        let (width, headings) = (self.table.grid.width(index), self.table.width());
        if width > headings {
            let text =
                format!("has {width} cells under {headings} headings; a cell that holds the separator needs quotes");
            self.report.add(Severity::BadRow, self.location(), text);
            return None;
        }
        Some(read(self)).filter(|_| !self.has_failed)
    }

    pub fn location(&self) -> Location {
        Location { row: Some(self.table.grid.number(self.index)), ..self.table.location() }
    }

    fn location_of(&self, field: &str) -> Location {
        let column = self.table.column(field).map_or_else(|| field.to_owned(), |column| self.table.heading(column));
        Location { column: Some(column), ..self.location() }
    }

    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Reports an error in a field, which leaves the row out.
    pub fn error(&mut self, field: &str, text: impl Into<String>) {
        self.has_failed = true;
        self.report.add(Severity::BadRow, self.location_of(field), text);
    }

    pub fn warn(&mut self, field: &str, text: impl Into<String>) {
        self.report.warn(self.location_of(field), text);
    }

    /// A field's text; empty if it has none.
    pub fn text(&self, field: &str) -> &'t str {
        self.table.cell(self.index, field).map_or("", |cell| cell.text)
    }

    /// A field's value; `None` if it is empty, or is wrong and has been reported.
    pub fn get<T>(&mut self, field: &str, parse: impl FnOnce(Cell<'t>) -> Result<T, Expected>) -> Option<T> {
        let cell = self.table.cell(self.index, field)?;
        let expected = match parse(cell) {
            Ok(value) => return Some(value),
            Err(_) if cell.is_placeholder() => return None,
            Err(expected) => expected,
        };
        let is_default =
            self.table.column(field).is_none_or(|column| self.table.grid.cell(self.index, column).is_empty());
        self.has_failed = true;
        // What is wrong with every row alike is said once, and leaving rows out does not mend it.
        if expected.needs_date_order {
            if self.report.ask(Question::DateOrder) {
                self.report.error(self.location_of(field), expected.instead_of(cell.text));
            }
        } else if is_default {
            let text = format!("the default for {field}: {}", expected.instead_of(cell.text));
            if !self.report.messages.iter().rev().take(50).any(|message| message.text == text) {
                self.report.error(self.table.location(), text);
            }
        } else {
            self.error(field, expected.instead_of(cell.text));
        }
        None
    }

    /// As [`Self::get`], but an empty cell is an error too.
    pub fn need<T>(&mut self, field: &str, parse: impl FnOnce(Cell<'t>) -> Result<T, Expected>) -> Option<T> {
        let had_failed = std::mem::take(&mut self.has_failed);
        let value = self.get(field, parse);
        if value.is_none() && !self.has_failed {
            self.error(field, format!("is empty; expected a value for {field}"));
        }
        self.has_failed |= had_failed;
        value
    }

    /// Each item of a list; none if it is empty.
    pub fn list<T>(&mut self, field: &str, parse: impl FnMut(Cell<'t>) -> Result<T, Expected>) -> Vec<T> {
        let items =
            |cell: Cell<'t>| if cell.is_placeholder() { Ok(Vec::new()) } else { cell.list().map(parse).collect() };
        self.get(field, items).unwrap_or_default()
    }

    /// The field `id` or, where it is empty, `name`. It has to differ from that of every row before.
    pub fn id(&mut self) -> String {
        let has_name = self.table.spec.position("name").is_some() && !self.text("name").is_empty();
        let field = if self.text("id").is_empty() && (has_name || !self.table.has("id")) { "name" } else { "id" };
        let Some(id) = self.need(field, |cell| Ok(cell.text)) else { return String::new() };
        let number = self.table.grid.number(self.index);
        let first = *self.ids.entry(id).or_insert(number);
        if first != number {
            self.error(
                field,
                format!("found {} again, as in row {first}; expected each row to have its own id", quoted(id)),
            );
        }
        id.to_owned()
    }

    /// The user's own columns, as heading and cell.
    pub fn extra(&self) -> Vec<(String, String)> {
        let cell = |column| self.table.grid.cell(self.index, column).to_owned();
        self.own_columns.iter().map(|(column, heading)| (heading.clone(), cell(*column))).collect()
    }

    /// Both of two fields, or neither.
    pub fn pair<T>(
        &mut self,
        [first, second]: [&str; 2],
        parse: [fn(Cell<'t>) -> Result<T, Expected>; 2],
    ) -> Option<(T, T)> {
        let is_given = |field| self.table.cell(self.index, field).is_some_and(|cell| !cell.is_placeholder());
        if !is_given(first) && !is_given(second) {
            return None;
        }
        let first = self.need(first, parse[0]);
        first.zip(self.need(second, parse[1]))
    }

    /// The position in the fields `latitude` and `longitude`, or else in `coordinates`.
    pub fn position(&mut self) -> Option<Position> {
        self.position_in(["latitude", "longitude", "coordinates"])
    }

    pub fn position_in(&mut self, [latitude, longitude, both]: [&str; 3]) -> Option<Position> {
        let apart = self.pair([latitude, longitude], [Cell::latitude, Cell::longitude]);
        apart.map(|(latitude, longitude)| Position::Globe { latitude, longitude }).or_else(|| {
            let heading = self.table.column(both).map(|column| self.table.grid.cell(self.table.header, column));
            let is_longitude_first = heading.is_some_and(|heading| {
                heading.starts_with(['l', 'L'])
                    && !heading[1..].starts_with(['a', 'A'])
                    && !heading[1..].starts_with("oc")
            });
            self.get(both, |cell| cell.position(is_longitude_first))
        })
    }
}
