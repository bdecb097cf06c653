//! The numbers that rules take. Each is a column, a setting for the rows that leave it empty, and a field in the window.

use std::{collections::BTreeMap, ops::RangeInclusive};

use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Quantity {
    /// The name of its column and its setting, and its key in a project file.
    pub name: &'static str,
    /// Its field's label in the window.
    pub label: &'static str,
    pub unit: Unit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Seconds,
}

/// The quantities that a row gives, by name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Quantities(BTreeMap<String, f64>);

impl Unit {
    pub fn range(self) -> RangeInclusive<f64> {
        match self {
            Self::Seconds => 0.0..=crate::time::Seconds::LIMIT.0.into(),
        }
    }
}

impl Quantities {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, quantity: &Quantity) -> Option<f64> {
        self.0.get(quantity.name).copied()
    }

    pub fn set(&mut self, quantity: &Quantity, value: Option<f64>) {
        match value {
            Some(value) => self.0.insert(quantity.name.to_owned(), value),
            None => self.0.remove(quantity.name),
        };
    }

    /// Checks that each is one of `known`, and in its range.
    pub(super) fn validate(&self, known: &[&Quantity]) -> Result<(), String> {
        let is_valid = |name: &str, value| known.iter().any(|it| it.name == name && it.unit.range().contains(value));
        let wrong = self.0.iter().find(|(name, value)| !is_valid(name, value));
        wrong.map_or(Ok(()), |(name, _)| Err(format!("{name} is unknown, or out of range")))
    }
}
