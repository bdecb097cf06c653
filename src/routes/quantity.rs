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
    pub topic: Topic,
}

/// The group of fields that a quantity is shown in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Time,
    Limits,
    Costs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Seconds,
    Km,
    /// 1 is usual, and 2 is twice as fast.
    Factor,
    /// In the user's own currency.
    Money,
}

/// The quantities that a row gives, by name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Quantities(BTreeMap<String, f64>);

impl Quantity {
    pub(super) const fn new(name: &'static str, label: &'static str, unit: Unit, topic: Topic) -> Self {
        Self { name, label, unit, topic }
    }
}

impl Unit {
    pub fn range(self) -> RangeInclusive<f64> {
        match self {
            Self::Seconds => 0.0..=crate::time::Seconds::LIMIT.0.into(),
            Self::Km => 0.0..=1e6,
            Self::Factor => 0.01..=100.0,
            Self::Money => 0.0..=1e8,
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

    /// Sets the nearest value that the quantity can have.
    pub(super) fn set_in_range(&mut self, quantity: &Quantity, value: f64) {
        let (least, most) = quantity.unit.range().into_inner();
        self.set(quantity, Some(value.clamp(least, most)));
    }

    /// Checks that each is one of `known`, and in its range.
    pub(super) fn validate(&self, known: &[&Quantity]) -> Result<(), String> {
        let is_valid = |name: &str, value| known.iter().any(|it| it.name == name && it.unit.range().contains(value));
        let wrong = self.0.iter().find(|(name, value)| !is_valid(name, value));
        wrong.map_or(Ok(()), |(name, _)| Err(format!("{name} is unknown, or out of range")))
    }
}
