//! The pass over a table's rows, and the count of those that are left out.

use std::collections::{HashMap, HashSet};

use super::{
    Exclusion, Row, Table,
    other_rows::{OtherRow, OtherRows},
};
use crate::files::{
    Report, Severity,
    columns::{Basis, Column, Content, Grade},
    doubt::Topic,
    report::{TableSummary, counted, listed, quoted},
};

impl Table {
    /// Whether rows are numbered: nothing names them, or only names that several pieces of work share.
    pub fn numbers_rows(&self) -> bool {
        let is_filled = |field| self.column_of(field).is_some_and(|column| !column.is_empty());
        let is_work = self.spec.position("id").is_some_and(|at| self.spec.fields[at].content == Content::Key);
        let names_differ = || {
            let (mut seen, text) = (HashSet::new(), |row, field| self.cell(row, field).map(|cell| cell.text));
            let mut rows = self.body().filter(|&row| self.grid.width(row) > 1 && !self.layout.repeats_header(row));
            rows.all(|row| text(row, "name").is_some_and(|name| seen.insert((name, text(row, "date")))))
        };
        let has_names = ["name", "first_name", "last_name"].into_iter().any(is_filled) && (!is_work || names_differ());
        self.spec.position("id").is_some() && !is_filled("id") && !has_names && !self.is_typed()
    }

    /// Its columns, and its rows before any is left out.
    pub fn summary(&self) -> TableSummary {
        let renamed = self.matched().filter(|(_, claim)| claim.basis != Basis::Heading(Grade::Name));
        let unused = self.own_columns().filter(|&at| !self.spec.is_matrix() && self.field_of(at).is_none());
        TableSummary {
            source: self.grid.name.clone(),
            table: self.spec.name,
            rows: self.body().len(),
            matched: renamed
                .flat_map(|(field, claim)| claim.columns.iter().map(|&at| (self.heading(at), field.name)))
                .collect(),
            unused: unused.map(|at| self.heading(at)).collect(),
            ..TableSummary::default()
        }
    }

    /// Calls `read` on each row of data, and keeps what it returns for those that have no error and are not left out.
    pub fn read_rows<'t, T>(&'t self, report: &mut Report, mut read: impl FnMut(&mut Row<'t, '_>) -> T) -> Vec<T> {
        if !self.is_readable() {
            return Vec::new();
        }
        let (mut row, mut others, mut values) = (Row::new(self, report), OtherRows::new(self), Vec::new());
        let mut summary = TableSummary { rows: 0, ..self.summary() };
        for at in self.body().filter(|&at| !self.layout.repeats_header(at)) {
            let kind = (self.spec.position("id").is_some() && !self.is_typed()).then(|| others.kind_of(at)).flatten();
            if let Some(value) = row.read(at, kind, &mut read) {
                values.push(value);
                summary.rows += usize::from(row.excluded.is_none());
                summary.rows_read.push(at);
            } else if let Some((why, _)) = row.excluded.filter(|_| kind.is_none()) {
                summary.rows_left_out.push((at, row.exclusions[why].0.label.clone()));
            }
        }
        row.finish(summary);
        values
    }
}

impl<'t, 'r> Row<'t, 'r> {
    fn new(table: &'t Table, report: &'r mut Report) -> Self {
        let unmarked = |heading: String| heading.strip_suffix(Column::OWN_MARK).unwrap_or(&heading).to_owned();
        Self {
            table,
            index: 0,
            report,
            has_failed: false,
            own_columns: table.own_columns().map(|column| (column, unmarked(table.heading(column)))).collect(),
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

    fn finish(self, summary: TableSummary) {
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
            self.report.summaries.push(TableSummary { left_out, ..summary });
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
}
