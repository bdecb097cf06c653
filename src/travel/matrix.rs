//! Travel times that the user supplies.

use serde::{Deserialize, Serialize};

use crate::time::Seconds;

/// A square table of travel times between named places. It need not be symmetric or keep the triangle inequality.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Matrix {
    pub names: Vec<String>,
    /// Row after row, from the row's place to the column's; [`super::UNREACHABLE`] where there is no way.
    pub seconds: Vec<Seconds>,
}

impl Matrix {
    pub fn is_valid(&self) -> bool {
        let in_range = |&time| (Seconds::ZERO..=Seconds::LIMIT).contains(&time) || time == super::UNREACHABLE;
        self.seconds.len() == self.names.len().pow(2) && self.seconds.iter().all(in_range)
    }
}
