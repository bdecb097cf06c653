//! A table on its way out.

use std::{collections::HashMap, fmt};

use jiff::civil::Date;

use crate::{
    files::text::key,
    time::{Clock, Seconds},
};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Value {
    #[default]
    Empty,
    Text(String),
    Number(f64),
    Clock(Clock),
    Date(Date),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sheet {
    pub name: String,
    pub headings: Vec<String>,
    /// A row may be shorter than the headings.
    pub rows: Vec<Vec<Value>>,
}

impl Sheet {
    pub fn new<T: Into<String>>(name: &str, headings: impl IntoIterator<Item = T>) -> Self {
        Self { name: name.to_owned(), headings: headings.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// Adds the user's own columns, given for each row in turn. A heading that is taken gets a number.
    pub fn add_own_columns<'a>(&mut self, extras: impl IntoIterator<Item = &'a [(String, String)]>) {
        let mut columns: HashMap<(&str, usize), usize> = HashMap::new();
        for (row, extra) in self.rows.iter_mut().zip(extras) {
            for (at, (heading, cell)) in extra.iter().enumerate() {
                let repeats = extra[..at].iter().filter(|(earlier, _)| earlier == heading).count();
                let column = *columns.entry((heading, repeats)).or_insert_with(|| {
                    let is_free = |name: &String| self.headings.iter().all(|taken| key(taken) != key(name));
                    let numbered = (2..self.headings.len() + 3).map(|number| format!("{heading} {number}"));
                    let name = [heading.clone()].into_iter().chain(numbered).find(is_free);
                    self.headings.push(name.unwrap_or_default());
                    self.headings.len() - 1
                });
                row.resize(row.len().max(column + 1), Value::Empty);
                row[column] = cell.into();
            }
        }
    }

    /// Drops the columns that no row fills, but for those named in `kept`.
    pub fn drop_empty_columns(&mut self, kept: &[&str]) {
        let is_filled =
            |column| self.rows.iter().any(|row| row.get(column).is_some_and(|value| *value != Value::Empty));
        let filled: Vec<_> = (0..self.headings.len()).map(is_filled).collect();
        self.drop_columns(|column, heading| !filled[column] && !kept.contains(&heading));
    }

    /// Drops the columns that `is_unwanted` picks by position and heading.
    pub fn drop_columns(&mut self, is_unwanted: impl Fn(usize, &str) -> bool) {
        fn keep<T>(cells: &mut Vec<T>, unwanted: &[bool]) {
            let mut unwanted = unwanted.iter();
            cells.retain(|_| unwanted.next() == Some(&false));
        }
        let unwanted: Vec<_> =
            self.headings.iter().enumerate().map(|(column, heading)| is_unwanted(column, heading)).collect();
        keep(&mut self.headings, &unwanted);
        self.rows.iter_mut().for_each(|row| keep(row, &unwanted));
    }
}

impl Value {
    /// Items with semicolons between them.
    pub fn list<T: fmt::Display>(items: impl IntoIterator<Item = T>) -> Self {
        items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(";").into()
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) => f.write_str(text),
            Self::Number(number) => write!(f, "{number}"),
            Self::Clock(clock) => write!(f, "{clock}"),
            Self::Date(date) => write!(f, "{date}"),
        }
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Text(text) }
    }
}

impl From<&String> for Value {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<u32> for Value {
    fn from(count: u32) -> Self {
        Self::Number(count.into())
    }
}

impl From<Clock> for Value {
    fn from(clock: Clock) -> Self {
        Self::Clock(clock)
    }
}

/// In minutes, with the two decimals that tell every second apart.
impl From<Seconds> for Value {
    fn from(length: Seconds) -> Self {
        Self::Number((length.minutes() * 100.0).round() / 100.0)
    }
}

impl From<Date> for Value {
    fn from(date: Date) -> Self {
        Self::Date(date)
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// The user's own cells that are filled, each as `heading: cell`.
pub(crate) fn notes(extra: &[(String, String)]) -> impl Iterator<Item = String> {
    extra.iter().filter(|(_, cell)| !cell.is_empty()).map(|(heading, cell)| format!("{heading}: {cell}"))
}
