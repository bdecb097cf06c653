//! What reading an input has to tell the user.

use std::fmt;

use jiff::civil::Date;

/// The mildest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Severity {
    Warning,
    /// An error that leaving out its row would mend.
    BadRow,
    Error,
}

/// Where in the input something is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Location {
    /// A file or a sheet; empty for the input as a whole.
    pub source: String,
    /// As a spreadsheet numbers it, from 1.
    pub row: Option<u32>,
    pub column: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Message {
    pub severity: Severity,
    pub at: Location,
    pub text: String,
}

/// Something that only the user can settle, through [`super::Options`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// Which file or sheet holds a table.
    Tables,
    /// Which column holds a field, or what its default is.
    Columns,
    DateOrder,
    /// Which of these days to plan, each with its number of rows.
    Day(Vec<(Date, usize)>),
}

/// Every warning and error about an input. Displays one a line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Report {
    pub messages: Vec<Message>,
    pub questions: Vec<Question>,
}

impl Report {
    /// A report of one error.
    pub fn of(at: impl Into<Location>, text: impl Into<String>) -> Self {
        let mut report = Self::default();
        report.error(at, text);
        report
    }

    pub fn add(&mut self, severity: Severity, at: impl Into<Location>, text: impl Into<String>) {
        self.messages.push(Message { severity, at: at.into(), text: text.into() });
    }

    pub fn error(&mut self, at: impl Into<Location>, text: impl Into<String>) {
        self.add(Severity::Error, at, text);
    }

    pub fn warn(&mut self, at: impl Into<Location>, text: impl Into<String>) {
        self.add(Severity::Warning, at, text);
    }

    /// Records a question, and says whether it is new. An error or a warning should explain it.
    pub fn ask(&mut self, question: Question) -> bool {
        let is_new = !self.questions.contains(&question);
        if is_new {
            self.questions.push(question);
        }
        is_new
    }

    pub fn append(&mut self, other: Self) {
        self.messages.extend(other.messages);
        for question in other.questions {
            self.ask(question);
        }
    }

    pub fn has(&self, severity: Severity) -> bool {
        self.messages.iter().any(|message| message.severity == severity)
    }

    pub fn errors(&self) -> impl Iterator<Item = &Message> {
        self.messages.iter().filter(|message| message.severity != Severity::Warning)
    }

    pub fn has_errors(&self) -> bool {
        self.errors().next().is_some()
    }

    /// Turns the errors of single rows into warnings that those rows are left out.
    pub(super) fn excuse_bad_rows(&mut self) {
        for message in self.messages.iter_mut().filter(|message| message.severity == Severity::BadRow) {
            message.severity = Severity::Warning;
            message.text += "; the row is left out";
        }
    }

    /// `value` with the warnings, or the whole report if it has an error.
    pub(super) fn finish<T>(self, value: T) -> Result<(T, Self), Self> {
        if self.has_errors() { Err(self) } else { Ok((value, self)) }
    }
}

/// The user's text in quotes, cut short and with no control characters, so that a message stays one line.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut letters = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let shown: String = letters.by_ref().take(LONGEST).collect();
    format!("\"{shown}{}\"", if letters.next().is_some() { "…" } else { "" })
}

/// `20,000`.
pub(crate) fn with_commas(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", with_commas(count / 1000), count % 1000) }
}

/// `1 row`, `2 rows`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", with_commas(count), if count == 1 { "" } else { "s" })
}

impl From<&str> for Location {
    fn from(source: &str) -> Self {
        Self { source: source.to_owned(), ..Self::default() }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Location { source, row, column } = &self.at;
        f.write_str(source)?;
        if let Some(row) = row {
            write!(f, ", row {row}")?;
        }
        if let Some(column) = column {
            write!(f, ", column {}", quoted(column))?;
        }
        write!(f, "{}{}", if source.is_empty() { "" } else { ": " }, self.text)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.messages.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Report {}
