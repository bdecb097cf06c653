//! Which column holds which field, told by the words of its heading and by what its cells hold.

mod content;
mod layout;
mod legs;
mod matching;
mod patterns;
mod spec;

pub(crate) use content::Content;
pub(crate) use layout::{Column, Layout};
pub(crate) use legs::{LEGS, lists_legs};
pub(crate) use matching::{Basis, Choices, Claim, Matched, is_history, match_columns, reads_as_rule};
pub(crate) use patterns::{Grade, Patterns};
pub(crate) use spec::{Field, TableSpec};
