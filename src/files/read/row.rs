//! One row being read. Its errors go to the report, so that a file's errors all come at once.

use std::{borrow::Cow, collections::HashMap};

use super::Table;
use crate::{
    files::{
        Cell, DateOrder, Expected, Location, Question, Report, Severity,
        columns::{Basis, Content},
        doubt::{Action, Answer, Doubt},
        report::quoted,
    },
    travel::Position,
};

pub(crate) struct Row<'t, 'r> {
    pub table: &'t Table,
    /// Its row in the table's grid.
    pub index: usize,
    pub(super) report: &'r mut Report,
    pub(super) has_failed: bool,
    pub(super) own_columns: Vec<(usize, String)>,
    /// The number of the row that has each id so far.
    pub(super) ids: HashMap<Cow<'t, str>, u32>,
    /// Its place among the rows of data, from 1, where that is its id.
    pub(super) ordinal: Option<usize>,
    /// What this row has to say, if it turns out to be planned.
    pub(super) doubts: Vec<(Location, String, Doubt)>,
    /// How often each subject has been raised. A few times give it all its samples.
    pub(super) raised: HashMap<String, usize>,
    /// The position in `exclusions` of why this row is not planned, and whether it is kept even so.
    pub(super) excluded: Option<(usize, bool)>,
    pub(super) exclusions: Vec<(Exclusion, Vec<String>)>,
}

/// Why some rows are not planned.
#[derive(Clone, Debug)]
pub(crate) struct Exclusion {
    /// Follows a count: `212 closed`.
    pub label: String,
    /// Comes before the count and the rows' names, in the warning.
    pub lead: String,
    pub doubt: Option<Doubt>,
}

impl Exclusion {
    pub fn being(label: &str) -> Self {
        Self { label: label.to_owned(), lead: format!("left out, being {label}:"), doubt: None }
    }
}

impl<'t> Row<'t, '_> {
    /// Raises a doubt about a field's column, with this row's cells among its samples.
    pub fn doubt(&mut self, field: &str, text: impl Into<String>, doubt: Doubt) {
        self.doubts.push((self.table.location_of(field), text.into(), doubt));
    }

    /// Records an assumption about a field's column.
    pub fn note(&mut self, field: &str, text: &str) {
        self.report.note(self.table.location_of(field), text, None);
    }

    pub fn location(&self) -> Location {
        Location { row: Some(self.table.grid.number(self.index)), ..self.table.location() }
    }

    fn location_of(&self, field: &str) -> Location {
        Location { row: Some(self.table.grid.number(self.index)), ..self.table.location_of(field) }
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
        if self.table.is_typed() { self.error(field, text) } else { self.report.warn(self.location_of(field), text) }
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
        let is_default = self.table.fallback_of(self.index, field).is_none()
            && self.table.column(field).is_none_or(|column| self.table.grid.cell(self.index, column).is_empty());
        self.has_failed = true;
        // What is wrong with every row alike is said once, and leaving rows out does not mend it.
        if self.is_excluded() {
            return None;
        } else if expected.needs_date_order && !self.table.is_typed() {
            if self.report.ask(Question::DateOrder) {
                let doubt = order_doubt(self.table).showing([cell.text]);
                self.report.doubt(Severity::Error, self.location_of(field), expected.instead_of(cell.text), doubt);
            }
        } else if is_default {
            let text = format!("the default for {field}: {}", expected.instead_of(cell.text));
            if !self.report.messages.iter().rev().take(50).any(|message| message.text == text) {
                self.report.error(self.table.location(), text);
            }
        } else {
            self.error(field, expected.instead_of(cell.text));
            self.offer_to_keep(field, self.table.column(field));
        }
        None
    }

    /// A rule's column that has an error may have been the user's own all along.
    fn offer_to_keep(&mut self, field: &str, column: Option<usize>) {
        let is_unasked = self.table.claim(field).is_some_and(|claim| claim.basis != Basis::Chosen);
        let is_rule = |column: &usize| self.table.field_of(*column).is_some_and(|field| field.is_rule);
        if let Some(heading) = column.filter(|_| is_unasked).filter(is_rule).map(|column| self.table.heading(column)) {
            let keep = Answer::new("Not for planning", Action::Keep(vec![heading.clone()]));
            let doubt = Doubt::open(self.table.spec.name, &heading, [keep]);
            let at = Location { column: Some(heading), ..self.table.location() };
            self.doubts.push((at, format!("is taken as the rule {field}, and has errors"), doubt));
        }
    }

    /// As [`Self::get`], for each column of a field that may have several.
    pub fn each<T>(&mut self, field: &str, parse: impl Fn(Cell<'t>) -> Result<T, Expected>) -> Vec<(Option<usize>, T)> {
        let columns = self.table.claim(field).map_or(&[][..], |claim| &claim.columns);
        let mut found = Vec::from_iter(self.get(field, &parse).map(|value| (columns.first().copied(), value)));
        for &column in columns.iter().skip(1) {
            let cell = self.table.cell_at(self.index, column);
            match parse(cell) {
                _ if cell.text.is_empty() || cell.is_placeholder() => {}
                Ok(value) => found.push((Some(column), value)),
                Err(expected) => {
                    self.has_failed = true;
                    let at = Location { column: Some(self.table.heading(column)), ..self.location() };
                    self.report.add(Severity::BadRow, at, expected.instead_of(cell.text));
                    self.offer_to_keep(field, Some(column));
                }
            }
        }
        found
    }

    /// As [`Self::get`], but an empty cell is an error too.
    pub fn need<T>(&mut self, field: &str, parse: impl FnOnce(Cell<'t>) -> Result<T, Expected>) -> Option<T> {
        let had_failed = std::mem::take(&mut self.has_failed);
        let value = self.get(field, parse);
        if value.is_none() && !self.has_failed {
            let (spec, text) = (self.table.spec, format!("is empty; expected a value for {field}"));
            let is_formula = self.report.messages.last().is_some_and(|last| last.at == self.location_of(field));
            if !is_formula {
                self.error(field, text);
            }
            let offers = spec.position(field).map_or(&[][..], |at| spec.fields[at].offers);
            if let Some(at) = spec.position(field).filter(|_| !offers.is_empty() && !is_formula) {
                let default = |value: &&str| {
                    Answer::new(*value, Action::Default { field: spec.fields[at].name, value: (*value).into() })
                };
                self.doubt(
                    field,
                    "is empty in some rows, which a default would fill",
                    Doubt::open(spec.name, field, offers.iter().map(default)),
                );
            }
        }
        self.has_failed |= had_failed;
        value
    }

    /// The field `name`, or else the first and last names.
    fn full_name(&self) -> Cow<'t, str> {
        match [self.text("name"), self.text("first_name"), self.text("last_name")] {
            ["", first, last] if !first.is_empty() && !last.is_empty() => format!("{first} {last}").into(),
            parts => parts.into_iter().find(|part| !part.is_empty()).unwrap_or_default().into(),
        }
    }

    /// Its name, unless that stands in for its id.
    pub fn name(&self, id: &str) -> String {
        Some(self.full_name()).filter(|name| name != id).unwrap_or_default().into_owned()
    }

    /// The field `id` or, where it is empty, the name; and which of the two that is.
    fn label(&mut self) -> Option<(Cow<'t, str>, &'static str)> {
        if let Some(ordinal) = self.ordinal {
            return Some((ordinal.to_string().into(), "id"));
        }
        let name = Some(self.full_name()).filter(|name| self.text("id").is_empty() && !name.is_empty());
        let field = if name.is_some() || !self.table.has("id") { "name" } else { "id" };
        name.or_else(|| self.need(field, |cell| Ok(cell.text.into()))).map(|id| (id, field))
    }

    /// As [`Self::id`], but other rows may have the same.
    pub fn shared_id(&mut self) -> String {
        self.label().map(|(id, _)| id.into_owned()).unwrap_or_default()
    }

    /// The field `id` or, where it is empty, the name. It has to differ from that of every row before.
    pub fn id(&mut self) -> String {
        let Some((id, field)) = self.label() else { return String::new() };
        let number = self.table.grid.number(self.index);
        let first = *self.ids.entry(id.clone()).or_insert(number);
        if first != number {
            let text = format!("found {} again, as in row {first}; expected each row to have its own id", quoted(&id));
            self.error(field, text);
            if let Some(column) = self.table.column(field) {
                let numbered = Answer::new("Number the rows", Action::Keep(vec![self.table.heading(column)]));
                let doubt = Doubt::open(self.table.spec.name, "repeated ids", [numbered]).showing([&id]);
                self.doubt(field, "has the same id in several rows", doubt);
            }
        }
        id.into_owned()
    }

    /// The field `address` with the number, postcode and town that other columns give: `Elm Row 12, 0123 Ashby`.
    pub fn address(&self) -> String {
        let joined =
            |parts: [&str; 2], gap| parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(gap);
        let [street, town] = [["address", "house_number"], ["postcode", "town"]]
            .map(|fields| joined(fields.map(|field| self.text(field)), " "));
        joined([&street, &town], ", ")
    }

    /// The items of a field that may be spread over several columns. A ticked column's item is its heading.
    pub fn items(&self, field: &str) -> Vec<Cell<'t>> {
        let mut items = Vec::new();
        let claim = self.table.claim(field);
        for column in claim.iter().flat_map(|claim| &claim.columns).map(|&at| self.table.layout.column(at)) {
            let cell = self.table.cell_at(self.index, column.at);
            let is_ticked =
                claim.is_some_and(|claim| !matches!(claim.basis, Basis::Heading(_))) && column.shows(Content::YesOrNo);
            if is_ticked && !column.heading().has(&["skill"]) {
                items.extend((cell.yes_or_no() == Ok(true)).then(|| cell.part(&column.heading().text)));
            } else {
                items.extend(cell.list());
            }
        }
        if items.is_empty() {
            items.extend(
                self.table
                    .cell(self.index, field)
                    .filter(|_| claim.is_none_or(|claim| self.table.grid.cell(self.index, claim.columns[0]).is_empty()))
                    .into_iter()
                    .flat_map(Cell::list),
            );
        }
        items.retain(|item| !item.is_nothing());
        items
    }

    /// A value made of [`Self::items`]; `None` if it is wrong, and has been reported.
    pub fn of_items<T>(&mut self, field: &str, parse: impl FnOnce(Vec<Cell<'t>>) -> Result<T, Expected>) -> Option<T> {
        parse(self.items(field)).inspect_err(|expected| self.error(field, expected.instead_of(self.text(field)))).ok()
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
            let is_longitude_first = self.table.is_longitude_first(both);
            self.get(both, |cell| cell.position(is_longitude_first))
        })
    }
}

/// The question whether the day or the month comes first.
pub(crate) fn order_doubt(table: &Table) -> Doubt {
    let orders = [("Day, then month", DateOrder::DayFirst), ("Month, then day", DateOrder::MonthFirst)];
    Doubt::open(
        table.spec.name,
        "date order",
        orders.map(|(label, order)| Answer::new(label, Action::DateOrder(order))),
    )
}
