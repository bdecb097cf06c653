//! A grid whose columns are matched to the fields of a table.

use std::{ops::Range, sync::Arc};

use super::{
    Field, Grid, Row, TableSpec, Unit,
    columns::{Claims, claims_in, find_header},
    key, likely_meaning,
};
use crate::files::{
    Cell, DateOrder, Location, Question, Report,
    cells::Conventions,
    report::{quoted, with_commas},
};

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub spec: &'static TableSpec,
    pub grid: Arc<Grid>,
    /// The grid's row that holds the headings.
    pub header: usize,
    claims: Claims,
    /// For each field, the value of a row that gives none.
    pub defaults: Vec<String>,
    pub conventions: Conventions,
    /// For each column, the unit in its heading.
    units: Vec<Option<Unit>>,
}

impl Table {
    /// Every cell of a row is kept, so this bounds the memory that a table of rows can take.
    const MOST_CELLS: usize = 5_000_000;

    /// Finds the header, and matches its columns by name.
    pub fn new(grid: Arc<Grid>, spec: &'static TableSpec) -> Self {
        let header = find_header(&grid, spec);
        Self::with_header(grid, spec, header)
    }

    /// Matches the columns by their names in this row of the grid.
    pub fn with_header(grid: Arc<Grid>, spec: &'static TableSpec, header: usize) -> Self {
        let claims = claims_in(&grid, header, spec);
        let width = (header..grid.height()).map(|row| grid.width(row)).max().unwrap_or(0);
        let width = if grid.is_sheet { width } else { width.min(grid.written_width(header)) };
        let unit = |column| Some(grid.cell(header, column)).filter(|_| !spec.is_matrix()).and_then(Unit::of_heading);
        let (units, defaults) = ((0..width).map(unit).collect(), vec![String::new(); spec.fields.len()]);
        Self { spec, grid, header, claims, defaults, conventions: Conventions::default(), units }
    }

    pub fn width(&self) -> usize {
        self.units.len()
    }

    /// The grid's rows below the header.
    pub fn body(&self) -> Range<usize> {
        (self.header + 1).min(self.grid.height())..self.grid.height()
    }

    /// A column's heading or, if it has none, its number.
    pub fn heading(&self, column: usize) -> String {
        match self.grid.cell(self.header, column) {
            "" => format!("column {}", column + 1),
            heading => heading.to_owned(),
        }
    }

    fn position(&self, field: &str) -> Option<usize> {
        let position = self.spec.position(field);
        debug_assert!(position.is_some(), "{} has no field {field}", self.spec.name);
        position
    }

    /// The column of a field, if exactly one claims it.
    pub fn column(&self, field: &str) -> Option<usize> {
        self.column_at(self.position(field)?)
    }

    fn column_at(&self, field: usize) -> Option<usize> {
        if let [column] = self.claims[field][..] { Some(column) } else { None }
    }

    /// The field that a column holds or is one of the candidates for.
    pub fn field_of(&self, column: usize) -> Option<&'static Field> {
        self.claims.iter().position(|columns| columns.contains(&column)).map(|field| &self.spec.fields[field])
    }

    /// Makes `column` hold `field` and nothing else, or leaves the field with no column.
    pub fn set_column(&mut self, field: &str, column: Option<usize>) {
        self.release(column);
        if let Some(field) = self.position(field) {
            self.claims[field] = column.into_iter().collect();
        }
    }

    /// Makes a column one of the user's own.
    pub fn release(&mut self, column: Option<usize>) {
        for columns in &mut self.claims {
            columns.retain(|&other| Some(other) != column);
        }
    }

    /// Whether a field has a column or a default.
    pub fn has(&self, field: &str) -> bool {
        self.position(field).is_some_and(|at| !self.claims[at].is_empty() || !self.defaults[at].trim().is_empty())
    }

    /// The required fields that have no column, no default and no stand-in.
    pub fn missing(&self) -> impl Iterator<Item = &'static Field> {
        let is_met = |field: &Field| self.has(field.name) || field.stand_in.is_some_and(|other| self.has(other));
        self.spec.fields.iter().filter(move |field| field.is_required && !is_met(field))
    }

    pub fn is_complete(&self) -> bool {
        self.missing().next().is_none()
    }

    /// The fields that have a column.
    pub(super) fn matched(&self) -> impl Iterator<Item = &'static Field> {
        self.spec.fields.iter().zip(&self.claims).filter(|(_, columns)| !columns.is_empty()).map(|(field, _)| field)
    }

    /// The columns that are the user's own.
    pub fn own_columns(&self) -> impl Iterator<Item = usize> {
        let is_used = |column| (self.header..self.grid.height()).any(|row| !self.grid.cell(row, column).is_empty());
        (0..self.width()).filter(move |&column| self.field_of(column).is_none() && is_used(column))
    }

    /// A row's value for a field: its cell, or else the default.
    pub fn cell(&self, row: usize, field: &str) -> Option<Cell<'_>> {
        let field = self.position(field)?;
        let written = self.column_at(field).map(|column| self.cell_at(row, column));
        let default = || Cell::plain(&self.defaults[field]).in_order(self.conventions.date_order);
        Some(written.filter(|cell| !cell.text.is_empty()).unwrap_or_else(default)).filter(|cell| !cell.text.is_empty())
    }

    pub fn cell_at(&self, row: usize, column: usize) -> Cell<'_> {
        let unit = self.units.get(column).copied().flatten();
        Cell { text: self.grid.cell(row, column), unit, conventions: self.conventions }
    }

    pub fn location(&self) -> Location {
        self.grid.name.as_str().into()
    }

    /// Learns from the matched cells how this table writes dates and decimals. `order` overrules them.
    pub(in crate::files) fn settle_conventions(&mut self, order: Option<DateOrder>) {
        // A few columns of a matrix show as much as all of them.
        let mut columns: Vec<_> = (1..self.width().min(20)).filter(|_| self.spec.is_matrix()).collect();
        columns.extend(self.claims.iter().flatten());
        let grid = &self.grid;
        self.conventions = Conventions::shown_by(
            self.body().flat_map(|row| columns.iter().map(move |&column| grid.cell(row, column))),
        );
        self.conventions.date_order = order.or(self.conventions.date_order);
        self.conventions.is_from_sheet = grid.is_sheet;
    }

    fn excess(&self) -> Option<String> {
        if self.grid.is_cut_short || self.body().len() > self.spec.most_rows {
            let rows = if self.spec.is_optional { "rows" } else { self.spec.name };
            return Some(format!("has more than the limit of {} {rows}", with_commas(self.spec.most_rows)));
        }
        let is_too_large = !self.spec.is_matrix() && self.body().len() * self.width() > Self::MOST_CELLS;
        is_too_large.then(|| format!("has more than the limit of {} cells", with_commas(Self::MOST_CELLS)))
    }

    /// Whether its rows can be read: [`Self::check`] has no error for it.
    pub fn is_readable(&self) -> bool {
        self.excess().is_none() && self.is_complete() && self.claims.iter().all(|columns| columns.len() <= 1)
    }

    /// Reports what is wrong with the table as a whole.
    pub(in crate::files) fn check(&self, report: &mut Report) {
        if let Some(excess) = self.excess() {
            return report.error(self.location(), excess);
        }
        for (field, columns) in self.spec.fields.iter().zip(&self.claims).filter(|(_, columns)| columns.len() > 1) {
            let rivals: Vec<_> = columns.iter().map(|&column| quoted(&self.heading(column))).collect();
            let text =
                format!("the columns {} could each be {}; match it to one of them", rivals.join(" and "), field.name);
            report.error(self.location(), text);
        }
        if !self.is_readable() {
            report.ask(Question::Columns);
        }
        for field in self.missing() {
            let (name, table) = (field.name, self.spec.name);
            report.error(
                self.location(),
                format!("no column is {name}, which {table} need; match a column to it, or give a default"),
            );
        }
        for column in self.own_columns().take(if self.spec.is_matrix() { 0 } else { 200 }) {
            let heading = self.heading(column);
            let is_meant = |field: &&Field| {
                !self.has(field.name)
                    && likely_meaning(&heading, field.synonyms.split(',').chain([field.name])).is_some()
            };
            let open = self.spec.fields.iter().filter(is_meant).map(|field| field.name);
            if let Some(meant) = likely_meaning(&heading, open.clone()).or(open.into_iter().next()) {
                let at = Location { column: Some(heading.clone()), ..self.location() };
                report.ask(Question::Columns);
                report.warn(at, format!("is kept as one of your own columns; did you mean {meant}?"));
            }
        }
    }

    /// Whether a row is labelled as a total, and holds the sum of some column above it.
    fn is_total(&self, row: usize) -> bool {
        const LABELS: [&str; 8] = ["total", "totals", "grandtotal", "sum", "totais", "totalgeral", "soma", "suma"];
        let number = |row, column| self.cell_at(row, column).number().ok();
        let is_sum = |column| {
            let sum = || (self.header + 1..row).filter_map(|above| number(above, column)).sum::<f64>();
            number(row, column).is_some_and(|total| (total - sum()).abs() < 0.01)
        };
        let label = self.grid.cells(row).find(|cell| !cell.is_empty()).map(key).unwrap_or_default();
        LABELS.contains(&&*label) && (0..self.width()).any(is_sum)
    }

    /// Calls `read` on each row, and keeps what it returns for those that have no error.
    pub fn read_rows<'t, T>(&'t self, report: &mut Report, mut read: impl FnMut(&mut Row<'t, '_>) -> T) -> Vec<T> {
        if !self.is_readable() {
            return Vec::new();
        }
        let mut body = self.body();
        if let Some(last) = body.clone().last().filter(|&last| self.is_total(last)) {
            report.warn(
                Location { row: Some(self.grid.number(last)), ..self.location() },
                "is a total of the rows above, and is left out",
            );
            body.end = last;
        }
        let mut row = Row::new(self, report);
        // A long report repeats its header on every page.
        let is_header = |at: usize| self.grid.cells(at).eq(self.grid.cells(self.header));
        body.filter(|&at| !is_header(at)).filter_map(|at| row.read(at, &mut read)).collect()
    }
}
