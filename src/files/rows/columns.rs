//! The columns of a table in the data, and their cells as text.

use std::{collections::HashSet, fmt::Write};

use super::{OwnCells, RowTable};
use crate::{
    files::{
        Cell, Value,
        text::{fold, key},
    },
    solve::Board,
};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ColumnKey {
    Field(&'static str),
    /// One of the user's own: its heading, and how many before it have the same.
    Own(String, usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RowColumn {
    pub key: ColumnKey,
    /// Whether it is required, or some row fills it.
    pub is_used: bool,
}

/// Orders cells as people do: numbers and times by size, `T9` before `T10`, and empty cells last.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SortKey {
    /// In millionths.
    Number(i128),
    Text(String),
    Empty,
}

impl SortKey {
    fn number(number: f64) -> Self {
        Self::Number((number * 1e6).round() as i128)
    }

    fn text(text: &str) -> Self {
        let (folded, mut padded) = (fold(text), String::new());
        let mut rest = folded.as_str();
        while !rest.is_empty() {
            let (words, tail) = rest.split_at(rest.find(|it: char| it.is_ascii_digit()).unwrap_or(rest.len()));
            let (digits, tail) = tail.split_at(tail.find(|it: char| !it.is_ascii_digit()).unwrap_or(tail.len()));
            write!(padded, "{words}{digits:0>width$}", width = if digits.is_empty() { 0 } else { 12 }).ok();
            rest = tail;
        }
        Self::Text(padded)
    }
}

impl ColumnKey {
    pub fn heading(&self) -> &str {
        match self {
            Self::Field(name) => name,
            Self::Own(heading, _) => heading,
        }
    }

    /// The key of each of these headings of the user's own.
    pub(super) fn of_own<'a>(headings: &(impl Iterator<Item = &'a str> + Clone)) -> Vec<Self> {
        let repeats = |at, heading| headings.clone().take(at).filter(|&other| other == heading).count();
        headings.clone().enumerate().map(|(at, heading)| Self::Own(heading.to_owned(), repeats(at, heading))).collect()
    }

    fn position_in(&self, own: &OwnCells) -> Option<usize> {
        let Self::Own(heading, repeats) = self else { return None };
        (0..own.len()).filter(|&at| own[at].0 == *heading).nth(*repeats)
    }

    pub(super) fn cell_in<'a>(&self, own: &'a OwnCells) -> &'a str {
        self.position_in(own).map_or("", |at| &own[at].1)
    }

    pub(super) fn set_in(&self, own: &mut OwnCells, text: &str) {
        match (self.position_in(own), self) {
            (Some(at), _) => text.clone_into(&mut own[at].1),
            (None, Self::Own(heading, _)) if !text.is_empty() => {
                own.push((heading.clone(), String::new()));
                self.set_in(own, text);
            }
            _ => {}
        }
    }

    /// The one of `known` that this is, but for case and punctuation, or else this.
    pub(super) fn among(self, known: &[Self]) -> Self {
        let is_alike = |other: &&Self| match (&self, other) {
            (Self::Own(one, repeats), Self::Own(other, others)) => {
                repeats == others && key(one) == key(other) && !key(one).is_empty()
            }
            _ => false,
        };
        if known.contains(&self) { self } else { known.iter().find(is_alike).cloned().unwrap_or(self) }
    }
}

impl<B: Board> dyn RowTable<B> {
    /// The id, and the other fields that can be typed in.
    pub(super) fn fields(&self) -> Vec<&'static str> {
        let held = self.all_parts().into_iter().flat_map(|part| part.fields).copied();
        // How a place was found follows from the others, and the record from closing a day.
        ["id"].into_iter().chain(held.filter(|&field| !["located", "done_record"].contains(&field))).collect()
    }

    pub(super) fn own_columns(&self, data: &B::Data) -> Vec<ColumnKey> {
        let headings = |row| self.own(data, row).iter().map(|(heading, _)| heading.as_str());
        let rows = (0..self.len(data)).filter(|&row| row == 0 || !headings(row).eq(headings(row - 1)));
        let mut seen = HashSet::new();
        rows.flat_map(|row| ColumnKey::of_own(&headings(row))).filter(|column| seen.insert(column.clone())).collect()
    }

    /// Every field, then the user's own columns. It looks at every row.
    pub fn columns(&self, data: &B::Data) -> Vec<RowColumn> {
        let field = |name| {
            let is_required = self.spec().fields.iter().any(|field| field.name == name && field.is_required);
            let is_filled = || (0..self.len(data)).any(|row| self.value(data, row, name) != Value::Empty);
            RowColumn { key: ColumnKey::Field(name), is_used: name == "id" || is_required || is_filled() }
        };
        let own = self.own_columns(data).into_iter().map(|key| RowColumn { key, is_used: true });
        self.fields().into_iter().map(field).chain(own).collect()
    }

    /// In the spelling that reads back as the same value.
    pub fn text(&self, data: &B::Data, row: usize, column: &ColumnKey) -> String {
        match column {
            ColumnKey::Field(field) => self.value(data, row, field).to_string(),
            ColumnKey::Own(..) => column.cell_in(self.own(data, row)).to_owned(),
        }
    }

    pub fn sort_key(&self, data: &B::Data, row: usize, column: &ColumnKey) -> SortKey {
        let value = match column {
            ColumnKey::Field(field) => self.value(data, row, field),
            ColumnKey::Own(..) => column.cell_in(self.own(data, row)).into(),
        };
        match value {
            Value::Empty => SortKey::Empty,
            Value::Number(number) => SortKey::number(number),
            Value::Clock(clock) => SortKey::number(clock.0.into()),
            Value::Date(date) => SortKey::text(&date.to_string()),
            Value::Text(text) => Cell::plain(&text).number().map_or_else(|_| SortKey::text(&text), SortKey::number),
        }
    }
}
