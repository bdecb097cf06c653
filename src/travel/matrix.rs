//! Travel times that the user supplies.

use serde::{Deserialize, Serialize};

use crate::time::Seconds;

/// The time of a leg that cannot be driven. It is longer than any shift, and a few of them add up without overflow.
pub(crate) const UNREACHABLE: Seconds = Seconds(1 << 24);

/// A square table of travel times between named places. It need not be symmetric or keep the triangle inequality.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Matrix {
    pub names: Vec<String>,
    /// Row after row, from the row's place to the column's; [`UNREACHABLE`] where there is no way.
    pub seconds: Vec<Seconds>,
}

impl Matrix {
    pub fn is_valid(&self) -> bool {
        let in_range = |&time| (Seconds::ZERO..=Seconds::LIMIT).contains(&time) || time == UNREACHABLE;
        self.seconds.len() == self.names.len().pow(2) && self.seconds.iter().all(in_range)
    }
}
