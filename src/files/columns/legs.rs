//! Telling a travel table in long form.

use super::{Choices, Content, Field, Layout, TableSpec, match_columns};

/// A travel table in long form, with a row for each leg.
pub(crate) const LEGS: TableSpec = TableSpec::new(
    "legs",
    4_000_000,
    &[Field::required("from"), Field::required("to"), Field::required("duration").of(Content::Duration)],
)
.optional();

/// Whether it has a place to leave, a place to reach and a time in each row, and little else.
pub(crate) fn lists_legs(layout: &Layout) -> bool {
    if !(3..=5).contains(&layout.width()) {
        return false;
    }
    let claims = match_columns(layout, &LEGS, &Choices::default()).0;
    let [Some(from), Some(to), Some(_)] = &claims[..] else { return false };
    [from, to].iter().all(|claim| !layout.column(claim.columns[0]).shows(Content::Clock))
}
