//! What a board says about its tables. Their headings are in `assets/headings.txt`.

use super::Content;
use crate::files::{Sheet, Value};

/// A column that the product understands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::struct_excessive_bools, reason = "none depends on another")]
pub(crate) struct Field {
    pub name: &'static str,
    pub content: Content,
    pub is_required: bool,
    /// Another field that makes this one unnecessary.
    pub stand_in: Option<&'static str>,
    /// The field that this one is read with, as a span's start is with its end.
    pub end: Option<&'static str>,
    /// The field without which this one has nothing to apply to.
    pub basis: Option<&'static str>,
    /// Whether a template has it.
    pub is_usual: bool,
    /// Whether its column also stays one of the user's own, since the board's data has no place for it.
    pub stays_own: bool,
    /// Whether older files may use its heading for a column of the user's own. It then takes only a clear heading over
    /// cells that read as it, and the report says so.
    pub is_rule: bool,
    /// A sample value, shown where a default is typed.
    pub example: &'static str,
    /// The defaults that are offered where it is missing.
    pub offers: &'static [&'static str],
}

impl Field {
    pub const fn optional(name: &'static str) -> Self {
        Self {
            name,
            content: Content::Text,
            is_required: false,
            stand_in: None,
            end: None,
            basis: None,
            is_usual: true,
            stays_own: false,
            is_rule: false,
            example: "",
            offers: &[],
        }
    }

    pub const fn required(name: &'static str) -> Self {
        Self { is_required: true, ..Self::optional(name) }
    }

    /// An optional field that templates leave out.
    pub const fn rare(name: &'static str) -> Self {
        Self { is_usual: false, ..Self::optional(name) }
    }

    /// A column that is consulted, and kept as the user's own.
    pub const fn consulted(name: &'static str, content: Content) -> Self {
        Self { stays_own: true, ..Self::rare(name).of(content) }
    }

    pub const fn rule(name: &'static str, content: Content) -> Self {
        Self { is_rule: true, ..Self::optional(name).of(content) }
    }

    pub const fn of(self, content: Content) -> Self {
        Self { content, ..self }
    }

    pub const fn unless(self, stand_in: &'static str) -> Self {
        Self { stand_in: Some(stand_in), ..self }
    }

    pub const fn until(self, end: &'static str) -> Self {
        Self { end: Some(end), ..self }
    }

    pub const fn beside(self, basis: &'static str) -> Self {
        Self { basis: Some(basis), ..self }
    }

    pub const fn like(self, example: &'static str) -> Self {
        Self { example, ..self }
    }

    pub const fn offering(self, offers: &'static [&'static str]) -> Self {
        Self { offers, ..self }
    }

    /// The id of a piece of work. With neither this nor a name, rows are numbered.
    pub const ID: Self = Self::optional("id").of(Content::Key);
    /// The id of a person, which a roster repeats for each date.
    pub const PERSON_ID: Self = Self::optional("id");
    pub const NAME: Self = Self::optional("name");
    pub const FIRST_NAME: Self = Self::consulted("first_name", Content::Words);
    pub const LAST_NAME: Self = Self::consulted("last_name", Content::Words);
    pub const LATITUDE: Self = Self::optional("latitude").of(Content::Latitude).until("longitude").like("-23.5505");
    pub const LONGITUDE: Self = Self::optional("longitude").of(Content::Longitude).like("-46.6333");
    pub const COORDINATES: Self = Self::rare("coordinates").of(Content::Position).like("-23.5505, -46.6333");
    pub const DATE: Self = Self::rare("date").of(Content::Date).like("2027-03-01");
    pub const DURATION_UNIT: Self = Self::consulted("duration_unit", Content::Unit);
    pub const STATUS: Self = Self::consulted("status", Content::Status);
    pub const CLOSED: Self = Self::consulted("closed", Content::Closing);
    pub const ACTIVE: Self = Self::consulted("active", Content::YesOrNo);
    pub const AVAILABLE: Self = Self::consulted("available", Content::Presence);
    pub const UNAVAILABLE_FROM: Self = Self::consulted("unavailable_from", Content::Date).until("unavailable_to");
    pub const UNAVAILABLE_TO: Self = Self::consulted("unavailable_to", Content::Date);
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct TableSpec {
    /// A plural noun, which is also the name of its file.
    pub name: &'static str,
    pub most_rows: usize,
    /// With a row for each date of a person, or for each stop of a task.
    pub most_repeated_rows: usize,
    /// None for a matrix, which is known by its name or its shape.
    pub fields: &'static [Field],
    pub is_optional: bool,
}

impl TableSpec {
    pub const fn new(name: &'static str, most_rows: usize, fields: &'static [Field]) -> Self {
        Self { name, most_rows, most_repeated_rows: most_rows, fields, is_optional: false }
    }

    pub const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    pub const fn repeating_up_to(self, most_repeated_rows: usize) -> Self {
        Self { most_repeated_rows, ..self }
    }

    pub fn is_matrix(&self) -> bool {
        self.fields.is_empty()
    }

    pub fn position(&self, field: &str) -> Option<usize> {
        self.fields.iter().position(|other| other.name == field)
    }

    /// With a column for every field, whose cells `value` gives by row and field.
    pub fn sheet(&self, rows: usize, value: impl Fn(usize, &'static str) -> Value) -> Sheet {
        let fields = || self.fields.iter().map(|field| field.name);
        let rows = (0..rows).map(|row| fields().map(|field| value(row, field)).collect()).collect();
        Sheet { rows, ..Sheet::new(self.name, fields()) }
    }

    /// The positions of each pair's two fields.
    pub fn pairs(&self) -> impl Iterator<Item = [usize; 2]> {
        self.fields.iter().enumerate().filter_map(|(at, field)| Some([at, self.position(field.end?)?]))
    }
}
