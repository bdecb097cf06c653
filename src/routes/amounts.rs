//! What a van holds or a task moves: a number, or named amounts such as `kg:80;boiler:2`.

use std::{collections::BTreeMap, fmt};

use serde::{Deserialize, Serialize};

/// Names are in lower case, and the amount with no name is under "".
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Amounts(BTreeMap<String, f64>);

impl Amounts {
    /// No amount is larger. Loads are counted in millionths, and those of a whole day then fit in 64 bits.
    pub const MOST: f64 = 1e8;

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// 0 for a name that it lacks.
    pub fn get(&self, name: &str) -> f64 {
        self.0.get(name).copied().unwrap_or(0.0)
    }

    pub fn set(&mut self, name: &str, amount: f64) {
        self.0.insert(name.to_lowercase(), amount);
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, f64)> {
        self.0.iter().map(|(name, &amount)| (name.as_str(), amount))
    }

    pub(super) fn is_valid(&self) -> bool {
        self.iter().all(|(_, amount)| (0.0..=Self::MOST).contains(&amount))
    }
}

/// Amounts of one name add up.
impl<S: AsRef<str>> FromIterator<(S, f64)> for Amounts {
    fn from_iter<I: IntoIterator<Item = (S, f64)>>(amounts: I) -> Self {
        let mut all = Self::default();
        for (name, amount) in amounts {
            *all.0.entry(name.as_ref().to_lowercase()).or_default() += amount;
        }
        all
    }
}

/// As a cell has it.
impl fmt::Display for Amounts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (at, (name, amount)) in self.iter().enumerate() {
            let (gap, colon) = (if at == 0 { "" } else { ";" }, if name.is_empty() { "" } else { ":" });
            write!(f, "{gap}{name}{colon}{amount}")?;
        }
        Ok(())
    }
}
