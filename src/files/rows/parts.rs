//! The fields of a row that change together, and how a part of one row is given to another.

use super::{Origin, ReadRow, RowTable};
use crate::{
    files::{Field, Value, read::Fallback},
    solve::Board,
};

/// Fields that are read together and copied together, as the two ends of a shift are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub fields: &'static [&'static str],
    /// Each field that gives some of `fields` in another form, and which.
    forms: &'static [(&'static str, &'static [&'static str])],
    /// Fields that take the others with them when they are cleared, each with those others.
    leads: &'static [(&'static str, &'static [&'static str])],
    /// Whether no row can be read without it.
    is_needed: bool,
    /// Whether a merge may fill it, but not change it.
    is_pin: bool,
}

impl Part {
    pub const fn of(fields: &'static [&'static str]) -> Self {
        Self { fields, forms: &[], leads: &[], is_needed: false, is_pin: false }
    }

    pub const fn needed(fields: &'static [&'static str]) -> Self {
        Self { is_needed: true, ..Self::of(fields) }
    }

    pub const fn pin(fields: &'static [&'static str]) -> Self {
        Self { is_pin: true, ..Self::of(fields) }
    }

    pub const fn or_as(self, forms: &'static [(&'static str, &'static [&'static str])]) -> Self {
        Self { forms, ..self }
    }

    pub const fn led_by(self, leads: &'static [(&'static str, &'static [&'static str])]) -> Self {
        Self { leads, ..self }
    }

    pub const NAME: Self = Self::of(&["name"]).or_as(&[("first_name", &["name"]), ("last_name", &["name"])]);

    fn names(&self) -> impl Iterator<Item = &'static str> {
        self.fields.iter().copied().chain(self.forms.iter().map(|(form, _)| *form))
    }

    pub(super) fn has(&self, field: &str) -> bool {
        self.names().any(|name| name == field)
    }

    pub(super) fn is_given(&self, gives: &dyn Fn(&str) -> bool) -> bool {
        self.names().any(gives)
    }
}

/// A field that has not changed as it was asked to, and why.
pub(super) type Refused = (&'static str, &'static str);

impl<B: Board> dyn RowTable<B> {
    /// Every part, in the order of the table's fields. The id is none.
    pub(super) fn all_parts(&self) -> Vec<Part> {
        let part_of = |field: &'static Field| match self.parts().iter().find(|part| part.has(field.name)) {
            Some(part) => (part.fields.first() == Some(&field.name)).then_some(*part),
            None if field.stays_own || field.name == "id" => None,
            None => Some(Part::of(std::slice::from_ref(&field.name))),
        };
        self.spec().fields.iter().filter_map(part_of).collect()
    }

    /// Adds to `fallback` what the reader needs of `row` besides the fields that `given` has a cell for.
    pub(super) fn fill_in<'a>(
        &self,
        fallback: &mut Fallback,
        at: usize,
        (data, row): (&B::Data, usize),
        parts: &[Part],
        given: &dyn Fn(&str) -> Option<&'a str>,
    ) {
        let gives = |field: &str| given(field).is_some();
        fallback.set(at, "id", self.id(data, row));
        for part in parts.iter().filter(|part| part.is_needed || part.is_given(&gives)) {
            let replaced = part.forms.iter().filter(|(form, _)| gives(form));
            let cleared = part.leads.iter().filter(|(lead, _)| given(lead) == Some(""));
            let gone: Vec<_> = replaced.chain(cleared).flat_map(|(_, fields)| *fields).collect();
            for field in part.fields.iter().filter(|field| !gives(field) && !gone.contains(field)) {
                fallback.set(at, field, self.value(data, row, field).to_string());
            }
        }
    }

    /// Copies the parts that `new` gives, but for those that have to stay.
    pub(super) fn update(
        &self,
        (data, plan): (&mut B::Data, &mut B::Plan),
        row: usize,
        new: &ReadRow<'_, B>,
        parts: &[Part],
        origin: Origin,
    ) -> Vec<Refused> {
        let mut refused = Vec::new();
        for part in parts.iter().filter(|part| part.is_given(new.gives)) {
            let values =
                |&field: &&'static str| (field, self.value(data, row, field), self.value(new.data, new.row, field));
            let changes: Vec<_> = part.fields.iter().map(values).filter(|(_, old, new)| old != new).collect();
            let is_pinned =
                |(_, old, _): &&(_, Value, _)| part.is_pin && origin == Origin::Merged && *old != Value::Empty;
            if let Some((field, _, new)) = changes.iter().find(is_pinned) {
                refused.extend((*new != Value::Empty).then_some((*field, "it is pinned otherwise")));
            } else if let Some(refusal) =
                changes.iter().find_map(|(field, _, new)| Some((*field, self.refusal(data, row, field, new, origin)?)))
            {
                refused.push(refusal);
            } else {
                self.take(data, plan, row, part.fields[0], new);
            }
        }
        refused
    }
}
