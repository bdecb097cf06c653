//! The two ways of saying that a rule is broken.

/// Whether a sentence is about the plan as it is, or about a change being weighed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phrasing {
    Is,
    Would,
}

impl Phrasing {
    /// `is` as it stands, or "would" and `would`.
    pub fn verb(self, is: &str, would: &str) -> String {
        if self == Self::Is { is.to_owned() } else { format!("would {would}") }
    }
}
