//! One row being read. Its errors go to the report, so that a file's errors all come at once.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
};

use super::{
    Table,
    other_rows::{OtherRow, OtherRows},
};
use crate::{
    files::{
        Cell, DateOrder, Expected, Location, Question, Report, Severity,
        columns::{Basis, Content, Grade},
        doubt::{Action, Answer, Doubt, Topic},
        report::{TableSummary, counted, listed, quoted},
    },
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
    ids: HashMap<Cow<'t, str>, u32>,
    /// Its place among the rows of data, from 1, where that is its id.
    ordinal: Option<usize>,
    /// What this row has to say, if it turns out to be planned.
    doubts: Vec<(Location, String, Doubt)>,
    /// How often each subject has been raised. A few times give it all its samples.
    raised: HashMap<String, usize>,
    /// The position in `exclusions` of why this row is not planned, and whether it is kept even so.
    excluded: Option<(usize, bool)>,
    exclusions: Vec<(Exclusion, Vec<String>)>,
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

impl Table {
    /// Whether rows are numbered: nothing names them, or only names that several pieces of work share.
    fn numbers_rows(&self) -> bool {
        let is_filled = |field| self.column_of(field).is_some_and(|column| !column.is_empty());
        let is_work = self.spec.position("id").is_some_and(|at| self.spec.fields[at].content == Content::Key);
        let names_differ = || {
            let (mut seen, text) = (HashSet::new(), |row, field| self.cell(row, field).map(|cell| cell.text));
            let mut rows = self.body().filter(|&row| self.grid.width(row) > 1 && !self.layout.repeats_header(row));
            rows.all(|row| text(row, "name").is_some_and(|name| seen.insert((name, text(row, "date")))))
        };
        let has_names = ["name", "first_name", "last_name"].into_iter().any(is_filled) && (!is_work || names_differ());
        self.spec.position("id").is_some() && !is_filled("id") && !has_names
    }

    /// Calls `read` on each row of data, and keeps what it returns for those that have no error and are not left out.
    pub fn read_rows<'t, T>(&'t self, report: &mut Report, mut read: impl FnMut(&mut Row<'t, '_>) -> T) -> Vec<T> {
        if !self.is_readable() {
            return Vec::new();
        }
        let (mut row, mut others, mut values) = (Row::new(self, report), OtherRows::new(self), Vec::new());
        let mut planned = 0;
        for at in self.body().filter(|&at| !self.layout.repeats_header(at)) {
            let kind = self.spec.position("id").is_some().then(|| others.kind_of(at)).flatten();
            values.extend(row.read(at, kind, &mut read).inspect(|_| planned += usize::from(row.excluded.is_none())));
        }
        row.finish(planned);
        values
    }
}

impl<'t, 'r> Row<'t, 'r> {
    fn new(table: &'t Table, report: &'r mut Report) -> Self {
        Self {
            table,
            index: 0,
            report,
            has_failed: false,
            own_columns: table.own_columns().map(|column| (column, table.heading(column))).collect(),
            ids: HashMap::new(),
            ordinal: table.numbers_rows().then_some(0),
            doubts: Vec::new(),
            raised: HashMap::new(),
            excluded: None,
            exclusions: Vec::new(),
        }
    }

    fn read<T>(&mut self, index: usize, kind: Option<OtherRow>, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.index, self.has_failed, self.excluded) = (index, false, None);
        let (width, headings, said) = (self.table.grid.width(index), self.table.width(), self.report.messages.len());
        let is_data = !matches!(kind, Some(OtherRow::Total | OtherRow::Remark));
        self.ordinal = self.ordinal.map(|ordinal| ordinal + usize::from(is_data));
        let value = if width > headings {
            let text =
                format!("has {width} cells under {headings} headings; a cell that holds the separator needs quotes");
            self.report.add(Severity::BadRow, self.location(), text);
            self.has_failed = true;
            None
        } else {
            (is_data && !self.is_struck_out()).then(|| self.check_formulas()).map(|()| read(self))
        };
        match kind {
            Some(OtherRow::Total) => self.leave_out("totals", || Exclusion::being("totals")),
            Some(OtherRow::Label) if !self.has_failed && self.excluded.is_none() => {}
            Some(_) => {
                self.ordinal = self.ordinal.map(|ordinal| ordinal - usize::from(is_data));
                self.leave_out("headings or notes", || Exclusion::being("headings or notes"));
            }
            None => {}
        }
        let Some((exclusion, is_kept)) = self.excluded else {
            self.raise_doubts();
            return value.filter(|_| !self.has_failed);
        };
        // Nothing is wrong with a row that is not planned, but what holds for the whole table still stands.
        let later = self.report.messages.split_off(said);
        self.report.messages.extend(later.into_iter().filter(|message| message.severity == Severity::Error));
        self.doubts.clear();
        let name = self.name_in_report(kind.is_some());
        self.exclusions[exclusion].1.push(name);
        value.filter(|_| is_kept && !self.has_failed)
    }

    fn name_in_report(&self, is_other: bool) -> String {
        let number = self.table.grid.number(self.index);
        let first = self.table.grid.cells(self.index).find(|cell| !cell.is_empty()).unwrap_or_default();
        match [self.text("id"), self.text("name")].into_iter().find(|name| !name.is_empty()) {
            _ if is_other => format!("row {number} {}", quoted(first)),
            Some(name) => name.chars().take(40).collect(),
            None => format!("row {number}"),
        }
    }

    /// Whether the row is hidden or struck through in its sheet, and the user has said to leave such rows out.
    fn is_struck_out(&mut self) -> bool {
        let (marks, number) = (&self.table.grid.marks, self.table.grid.number(self.index));
        for (rows, topic, label) in
            [(&marks.hidden, Topic::HIDDEN, "hidden"), (&marks.struck, Topic::STRUCK, "struck through")]
        {
            match rows.contains(&number).then(|| self.table.reading(topic.name)) {
                Some(Some("skip")) => {
                    self.leave_out(label, || Exclusion::being(label));
                    return true;
                }
                Some(None) => {
                    let count = self.table.body().filter(|&row| rows.contains(&self.table.grid.number(row)));
                    let doubt =
                        topic.doubt(self.table.spec.name, &["plan", "skip"]).showing([self.name_in_report(false)]);
                    // Counted once: later rows only add their samples.
                    let count = if self.raised.contains_key(topic.name) { 0 } else { count.count() };
                    let text = format!(
                        "{} {label} in the sheet, and included",
                        counted(count, "row") + if count == 1 { " is" } else { " are" }
                    );
                    self.doubts.push((self.table.location(), text, doubt));
                }
                _ => {}
            }
        }
        false
    }

    fn check_formulas(&mut self) {
        let number = self.table.grid.number(self.index);
        for &(_, column) in self.table.grid.marks.uncalculated.range((number, 0)..(number + 1, 0)) {
            if let Some(field) = self.table.field_of(column as usize) {
                self.error(
                    field.name,
                    "holds a formula with no stored value; open the workbook in a spreadsheet and save it",
                );
            }
        }
    }

    fn raise_doubts(&mut self) {
        for (at, text, doubt) in self.doubts.drain(..) {
            let times = self.raised.entry(doubt.subject.clone()).or_default();
            *times += 1;
            if *times <= 20 {
                self.report.doubt(Severity::Warning, at, text, doubt);
            }
        }
    }

    fn finish(self, planned: usize) {
        let (table, mut left_out) = (self.table, Vec::new());
        for (Exclusion { label, lead, doubt }, names) in
            self.exclusions.into_iter().filter(|(_, names)| !names.is_empty())
        {
            let text = format!("{lead} {} ({})", counted(names.len(), "row"), listed(&names, 6));
            match doubt {
                Some(doubt) => self.report.doubt(Severity::Warning, table.location(), text, doubt),
                None => self.report.warn(table.location(), text),
            }
            left_out.push((label, names.len()));
        }
        if self.ordinal.is_some_and(|rows| rows > 0) {
            self.report.note(
                table.location(),
                "no column gives each row an id of its own, so the rows are numbered",
                None,
            );
        }
        if !table.spec.is_optional {
            let renamed = table.matched().filter(|(_, claim)| claim.basis != Basis::Heading(Grade::Name));
            self.report.summaries.push(TableSummary {
                source: table.grid.name.clone(),
                table: table.spec.name,
                rows: planned,
                left_out,
                matched: renamed
                    .flat_map(|(field, claim)| claim.columns.iter().map(|&at| (table.heading(at), field.name)))
                    .collect(),
                unused: self
                    .own_columns
                    .into_iter()
                    .filter(|(at, _)| table.field_of(*at).is_none())
                    .map(|(_, heading)| heading)
                    .collect(),
            });
        }
    }

    fn exclude(&mut self, label: &str, is_kept: bool, why: impl FnOnce() -> Exclusion) {
        let known = self.exclusions.iter().position(|(exclusion, _)| exclusion.label == label);
        let at = known.unwrap_or_else(|| {
            self.exclusions.push((Exclusion { label: label.to_owned(), ..why() }, Vec::new()));
            self.exclusions.len() - 1
        });
        self.excluded = Some((at, is_kept));
    }

    /// Leaves the row out with a warning, and with none of its errors. `why` is asked once for each label.
    pub fn leave_out(&mut self, label: &str, why: impl FnOnce() -> Exclusion) {
        self.exclude(label, false, why);
    }

    /// As [`Self::leave_out`], but a row with no error stays in the data, which knows not to plan it.
    pub fn set_aside(&mut self, label: &str, why: impl FnOnce() -> Exclusion) {
        self.exclude(label, true, why);
    }

    /// Drops a row that has been set aside, or else leaves it out for this reason.
    pub fn drop_or_leave_out(&mut self, label: &str, why: impl FnOnce() -> Exclusion) {
        match &mut self.excluded {
            Some((_, is_kept)) => *is_kept = false,
            None => self.leave_out(label, why),
        }
    }

    pub fn is_excluded(&self) -> bool {
        self.excluded.is_some()
    }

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
        if self.is_excluded() {
            return None;
        } else if expected.needs_date_order {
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
        }
        None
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

    /// The field `id` or, where it is empty, the name. It has to differ from that of every row before.
    pub fn id(&mut self) -> String {
        if let Some(ordinal) = self.ordinal {
            return ordinal.to_string();
        }
        let name = Some(self.full_name()).filter(|name| self.text("id").is_empty() && !name.is_empty());
        let field = if name.is_some() || !self.table.has("id") { "name" } else { "id" };
        let Some(id) = name.or_else(|| self.need(field, |cell| Ok(cell.text.into()))) else { return String::new() };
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
    #[expect(dead_code, reason = "nothing places addresses yet")]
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
