//! What reading an input has to tell the user.

use std::fmt;

use jiff::civil::Date;

use super::doubt::Doubt;
pub(crate) use crate::plural::{counted, with_commas};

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
    /// The ways to settle it, if it is a choice.
    pub doubt: Option<Box<Doubt>>,
}

/// What became of one table's rows and columns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TableSummary {
    pub source: String,
    pub table: &'static str,
    /// The rows that go into the plan.
    pub rows: usize,
    /// Why the others do not, in a word or two, and how many.
    pub left_out: Vec<(String, usize)>,
    /// The rows of the grid that are in the data, in its order.
    pub rows_read: Vec<usize>,
    /// Those that are not, though they have no error, each with why.
    pub rows_left_out: Vec<(usize, String)>,
    /// Each heading that is not its field's own name, and that field.
    pub matched: Vec<(String, &'static str)>,
    /// The headings of the user's own columns.
    pub unused: Vec<String>,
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

/// The reading report: what was read and assumed, and every warning and error. Displays those last, one a line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Report {
    pub messages: Vec<Message>,
    pub questions: Vec<Question>,
    pub summaries: Vec<TableSummary>,
    /// What was assumed with good reason. These need no answer, and are no warnings.
    pub notes: Vec<Message>,
}

impl Report {
    /// A report of one error.
    pub fn of(at: impl Into<Location>, text: impl Into<String>) -> Self {
        let mut report = Self::default();
        report.error(at, text);
        report
    }

    pub fn add(&mut self, severity: Severity, at: impl Into<Location>, text: impl Into<String>) {
        self.messages.push(Message { severity, at: at.into(), text: text.into(), doubt: None });
    }

    /// Adds a message that has answers. One on the same subject only gives its samples to the first.
    pub fn doubt(&mut self, severity: Severity, at: impl Into<Location>, text: impl Into<String>, doubt: Doubt) {
        match self.doubt_on(doubt.table, &doubt.subject) {
            Some(earlier) => doubt.samples.iter().for_each(|sample| earlier.add_sample(sample)),
            None => {
                self.messages.push(Message { severity, at: at.into(), text: text.into(), doubt: Some(doubt.into()) });
            }
        }
    }

    fn doubt_on(&mut self, table: &str, subject: &str) -> Option<&mut Doubt> {
        let mut doubts = self.messages.iter_mut().filter_map(|message| message.doubt.as_deref_mut());
        doubts.find(|doubt| doubt.table == table && doubt.subject == subject)
    }

    /// Records an assumption, once. With a `doubt`, the user is offered another reading.
    pub fn note(&mut self, at: impl Into<Location>, text: impl Into<String>, doubt: Option<Doubt>) {
        let note =
            Message { severity: Severity::Warning, at: at.into(), text: text.into(), doubt: doubt.map(Box::new) };
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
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
        self.summaries.extend(other.summaries);
        self.notes.extend(other.notes);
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

    /// What was read, in a few lines for each table.
    pub fn reading(&self, in_words: fn(&Message) -> String) -> Vec<String> {
        let of_table = |summary: &TableSummary| {
            let details = summary.details().into_iter().map(|line| format!("{}: {line}", summary.source));
            [format!("{}: {}", summary.source, summary.count())].into_iter().chain(details).collect::<Vec<_>>()
        };
        self.summaries.iter().flat_map(of_table).chain(self.notes.iter().map(in_words)).collect()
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

/// The first few of `items` with commas between them, and how many more there are.
pub(crate) fn listed(items: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<_> = items.by_ref().take(most).map(|item| item.as_ref().replace(char::is_control, " ")).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {} more", shown.join(", "), with_commas(more)),
    }
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl TableSummary {
    /// `54 rows read as tasks; left out: 212 closed, 4 on other dates`.
    pub fn count(&self) -> String {
        let read = format!("{} read as {}", counted(self.rows, "row"), self.table);
        let left_out = self.left_out.iter().map(|(why, rows)| format!("{} {why}", with_commas(*rows)));
        if self.left_out.is_empty() { read } else { format!("{read}; left out: {}", listed(left_out, usize::MAX)) }
    }

    /// Its columns, matched and not.
    pub fn details(&self) -> Vec<String> {
        let matched = self.matched.iter().map(|(heading, field)| format!("{} as {field}", quoted(heading)));
        let matched = (!self.matched.is_empty()).then(|| format!("read {}", listed(matched, 20)));
        let unused =
            (!self.unused.is_empty()).then(|| format!("kept, but not used for planning: {}", listed(&self.unused, 12)));
        matched.into_iter().chain(unused).collect()
    }
}

impl Message {
    /// With the flags that answer it, for the command line.
    pub fn with_flags(&self) -> String {
        let flags = self.doubt.iter().flat_map(|doubt| doubt.flags()).collect::<Vec<_>>().join("; ");
        if flags.is_empty() { self.to_string() } else { format!("{self} [{flags}]") }
    }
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
