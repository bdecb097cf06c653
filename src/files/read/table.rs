//! A grid whose columns are matched to the fields of a table, with what the user has said about it.

use std::{ops::Range, sync::Arc};

use super::Fallback;
use crate::files::{
    Cell, Location,
    cells::Conventions,
    columns::{Basis, Choices, Claim, Column, Field, LEGS, Layout, Matched, TableSpec, lists_legs, match_columns},
    doubt::{Action, Topic},
    formats::Grid,
    report::with_commas,
    rows::Origin,
    text::{Unit, key},
};

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub spec: &'static TableSpec,
    pub grid: Arc<Grid>,
    pub layout: Arc<Layout>,
    pub choices: Choices,
    /// Each [`Topic`] that the user has settled, by its name, and the value.
    pub readings: Vec<(String, String)>,
    /// For each field, the value of a row that gives none.
    pub defaults: Vec<String>,
    pub conventions: Conventions,
    /// For a table that updates rows, what they hold so far. It comes before the defaults.
    pub fallback: Option<Arc<Fallback>>,
    matched: Matched,
    /// For each column, the unit of its bare numbers.
    units: Vec<Option<Unit>>,
}

impl Table {
    /// Every cell of a row is kept, so this bounds the memory that a table of rows can take.
    const MOST_CELLS: usize = 5_000_000;

    /// Finds the header, and matches its columns.
    pub fn new(grid: Arc<Grid>, spec: &'static TableSpec) -> Self {
        Self::of(Layout::of(grid), spec)
    }

    pub fn of(layout: Arc<Layout>, spec: &'static TableSpec) -> Self {
        let (choices, grid) = (Choices::default(), layout.grid.clone());
        Self {
            spec,
            matched: match_columns(&layout, spec, &choices),
            units: vec![None; layout.width()],
            defaults: vec![String::new(); spec.fields.len()],
            readings: Vec::new(),
            conventions: Conventions::default(),
            fallback: None,
            grid,
            layout,
            choices,
        }
    }

    /// Matches the columns afresh, around the user's choices.
    pub fn rematch(&mut self) {
        self.matched = match_columns(&self.layout, self.spec, &self.choices);
    }

    pub fn width(&self) -> usize {
        self.layout.width()
    }

    pub fn header(&self) -> usize {
        self.layout.header
    }

    /// The grid's rows below the header.
    pub fn body(&self) -> Range<usize> {
        self.layout.body()
    }

    /// A column's heading or, if it has none, its number.
    pub fn heading(&self, column: usize) -> String {
        self.layout.column(column).name()
    }

    /// The column that the user means by a heading or a number.
    pub fn column_named(&self, heading: &str) -> Option<usize> {
        let find = |same: &dyn Fn(&str) -> bool| (0..self.width()).find(|&column| same(&self.heading(column)));
        let by_number = || heading.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < self.width());
        find(&|other| other == heading).or_else(|| find(&|other| key(other) == key(heading))).or_else(by_number)
    }

    /// A field's claim. A table that does not have the field has none.
    pub fn claim(&self, field: &str) -> Option<&Claim> {
        self.matched.0[self.spec.position(field)?].as_ref()
    }

    /// Changes what matching found, as a board may once it sees its tables together. The user's choice stands.
    pub fn set_claim(&mut self, field: &str, claim: Option<Claim>) {
        if let Some(at) = self.spec.position(field).filter(|&at| !self.choices.has_field(at)) {
            self.matched.0[at] = claim;
        }
    }

    /// Gives one field's column to another, whatever the user chose.
    pub fn move_claim(&mut self, from: &str, to: Option<&str>) {
        let claim = self.spec.position(from).and_then(|at| self.matched.0[at].take());
        if let Some(at) = to.and_then(|to| self.spec.position(to)) {
            self.matched.0[at] = claim;
        }
    }

    /// The column of a field.
    pub fn column(&self, field: &str) -> Option<usize> {
        self.claim(field).map(|claim| claim.columns[0])
    }

    pub fn column_of(&self, field: &str) -> Option<Column<'_>> {
        self.column(field).map(|at| self.layout.column(at))
    }

    /// The field that a column holds.
    pub fn field_of(&self, column: usize) -> Option<&'static Field> {
        self.matched.field_of(column).map(|field| &self.spec.fields[field])
    }

    /// The columns that no field has, and that the user has not claimed as their own.
    pub fn free_columns(&self) -> impl Iterator<Item = Column<'_>> + Clone {
        self.layout
            .columns()
            .filter(|column| self.field_of(column.at).is_none() && !self.choices.kept.contains(&column.at))
            .filter(|column| !column.is_marked_own())
    }

    /// The user's choice that these columns hold `field` and nothing else. With none, no column does.
    pub fn choose(&mut self, field: &str, columns: Vec<usize>) {
        let Some(field) = self.spec.position(field) else { return };
        let Choices { fields, kept, .. } = &mut self.choices;
        fields.retain(|(other, theirs)| *other != field && !theirs.iter().any(|column| columns.contains(column)));
        kept.retain(|column| !columns.contains(column));
        fields.push((field, columns));
        self.rematch();
    }

    /// The user's choice that a column is one of their own.
    pub fn keep(&mut self, column: usize) {
        self.choices.fields.retain(|(_, columns)| !columns.contains(&column));
        if !self.choices.kept.contains(&column) {
            self.choices.kept.push(column);
        }
        self.rematch();
    }

    /// What the user has said on a topic.
    pub fn reading(&self, topic: &str) -> Option<&str> {
        self.readings.iter().rev().find(|(name, _)| key(name) == key(topic)).map(|(_, value)| value.as_str())
    }

    /// Takes an answer that concerns this table alone.
    pub fn apply(&mut self, action: &Action) {
        match action {
            Action::Match(fields) => {
                for (field, _) in fields {
                    let headings = fields.iter().filter(|(other, _)| other == field);
                    self.choose(field, headings.filter_map(|(_, heading)| self.column_named(heading)).collect());
                }
            }
            Action::Keep(headings) => {
                let columns: Vec<_> = headings.iter().filter_map(|heading| self.column_named(heading)).collect();
                for column in columns {
                    self.keep(column);
                }
            }
            Action::Default { field, value } => {
                if let Some(at) = self.spec.position(field) {
                    self.defaults[at].clone_from(value);
                }
            }
            Action::Read { topic, value } => {
                self.readings.retain(|(other, _)| other != topic);
                self.readings.push((topic.clone(), value.clone()));
                if let Some(grid) = (topic == Topic::ENCODING.name).then(|| self.grid.decoded_as(value)).flatten() {
                    self.grid = Arc::new(grid);
                    self.layout = self.layout.over(self.grid.clone());
                    self.units.resize(self.layout.width(), None);
                    self.rematch();
                }
            }
            Action::DateOrder(_) | Action::Day(_) | Action::Days(..) | Action::Technicians(_) => {}
        }
    }

    /// Whether a field has a column, a default or a fallback.
    pub fn has(&self, field: &str) -> bool {
        self.spec.position(field).is_some_and(|at| self.matched.0[at].is_some() || !self.defaults[at].trim().is_empty())
            || self.fallback.as_ref().is_some_and(|fallback| fallback.has(field))
    }

    /// Whether its cells were typed one by one, so that whatever is not understood is an error in its cell.
    pub fn is_typed(&self) -> bool {
        self.fallback.as_ref().is_some_and(|fallback| fallback.origin == Origin::Typed)
    }

    /// What a row holds so far of a field that has no column.
    pub fn fallback_of(&self, row: usize, field: &str) -> Option<&str> {
        self.fallback.as_ref()?.cell(row, field).filter(|_| field == "id" || self.claim(field).is_none())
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
    pub fn matched(&self) -> impl Iterator<Item = (&'static Field, &Claim)> + Clone {
        self.spec.fields.iter().zip(&self.matched.0).filter_map(|(field, claim)| Some((field, claim.as_ref()?)))
    }

    /// The columns that go with each row as the user's own.
    pub fn own_columns(&self) -> impl Iterator<Item = usize> {
        let is_used = |column| (self.header()..self.grid.height()).any(|row| !self.grid.cell(row, column).is_empty());
        (0..self.width())
            .filter(move |&column| self.field_of(column).is_none_or(|field| field.stays_own) && is_used(column))
    }

    /// A row's value for a field: its cell, or else the default.
    pub fn cell(&self, row: usize, field: &str) -> Option<Cell<'_>> {
        if let Some(text) = self.fallback_of(row, field) {
            return (!text.is_empty()).then(|| Cell::plain(text));
        }
        let field = self.spec.position(field)?;
        let written = self.matched.0[field].as_ref().map(|claim| self.cell_at(row, claim.columns[0]));
        let default = || Cell::plain(&self.defaults[field]).in_order(self.conventions.date_order);
        let is_given =
            |cell: &Cell<'_>| !cell.text.is_empty() && (self.defaults[field].is_empty() || !cell.is_placeholder());
        Some(written.filter(is_given).unwrap_or_else(default)).filter(|cell| !cell.text.is_empty())
    }

    pub fn cell_at(&self, row: usize, column: usize) -> Cell<'_> {
        let unit = self.units.get(column).copied().flatten();
        Cell { text: self.grid.cell(row, column), unit, conventions: self.conventions }
    }

    /// Whether a field that holds both coordinates begins with the longitude, by its heading or by its first cells.
    pub fn is_longitude_first(&self, field: &str) -> bool {
        self.column_of(field).is_some_and(|column| {
            let is_beyond_90 = |cell: Cell<'_>| cell.position(false).is_err() && cell.position(true).is_ok();
            let is_proven = || !column.heading().has(&["latitude"]) && column.sample().take(3).all(is_beyond_90);
            column.heading().puts("longitude", "latitude") || column.heading().puts("x", "y") || is_proven()
        })
    }

    pub fn set_unit(&mut self, column: usize, unit: Option<Unit>) {
        self.units[column] = unit;
    }

    /// The place of a row of the grid.
    pub fn location_at(&self, row: usize, field: &str) -> Location {
        let column = self.column(field).map(|column| self.heading(column));
        Location { row: Some(self.grid.number(row)), column, ..self.location() }
    }

    pub fn location(&self) -> Location {
        self.grid.name.as_str().into()
    }

    /// The place of a field's column.
    pub fn location_of(&self, field: &str) -> Location {
        let column = self.column(field).map_or_else(|| field.to_owned(), |column| self.heading(column));
        Location { column: Some(column), ..self.location() }
    }

    pub(super) fn excess(&self) -> Option<String> {
        let is_roster = self.spec.fields.contains(&Field::PERSON_ID) && self.claim("date").is_some();
        let most_rows = match self.spec {
            spec if spec.is_matrix() && lists_legs(&self.layout) => LEGS.most_rows,
            spec if is_roster => spec.most_repeated_rows,
            spec => spec.most_rows,
        };
        if self.grid.is_cut_short || self.body().len() > most_rows {
            let rows = if self.spec.is_optional { "rows" } else { self.spec.name };
            return Some(format!("has more than the limit of {} {rows}", with_commas(most_rows)));
        }
        let is_too_large = !self.spec.is_optional && self.body().len() * self.width() > Self::MOST_CELLS;
        is_too_large.then(|| format!("has more than the limit of {} cells", with_commas(Self::MOST_CELLS)))
    }

    pub fn is_within_limits(&self) -> bool {
        self.excess().is_none()
    }

    /// Whether a field that is needed has several columns with clear headings, between which only the user can choose.
    pub(super) fn is_contested(field: &Field, claim: &Claim) -> bool {
        field.is_required && claim.is_certain() && claim.basis != Basis::Chosen && !claim.rivals.is_empty()
    }

    /// Whether its rows can be read: [`Self::check`] has no error for it.
    pub fn is_readable(&self) -> bool {
        self.excess().is_none()
            && self.is_complete()
            && !self.matched().any(|(field, claim)| Self::is_contested(field, claim))
    }
}
