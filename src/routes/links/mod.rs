//! Links between tasks: crews, tasks that start together, bundles, tasks that follow others, and repeat visits.
//!
//! [`TaskLinks`] is what a task's row says, and [`Links`] the same as a graph of one kind of edge, the [`Link`]. `timing`
//! times a whole plan, and `propagation` keeps it timed while it changes.

mod check;
mod edit;
mod graph;
mod link;
mod placing;
mod propagation;
#[cfg(test)]
mod tests;
mod timing;
mod validate;

use serde::{Deserialize, Serialize};

#[cfg(test)]
pub(super) use self::tests::linked_day;
pub(crate) use self::{
    graph::Links,
    link::{Link, LinkFault, LinkKind},
    timing::Retiming,
};
pub(super) use self::{
    placing::Placer,
    propagation::{LinkTimes, LinkedStops, Mark, Narrowable, Position, Propagation},
};
use super::{amounts::Amounts, day::TaskId};
use crate::time::Seconds;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct TaskLinks {
    /// How many technicians start it together.
    pub crew: u32,
    /// Tasks with one tag start at one moment, with different technicians. Empty is no tag.
    pub together: String,
    /// Tasks with one tag are all served, or none is.
    pub bundle: String,
    /// The first parts of the tasks that it follows. The fields below hold for each of them.
    pub after: Vec<TaskId>,
    pub min_gap: Seconds,
    pub max_gap: Option<Seconds>,
    pub gap_from: GapFrom,
    pub same_technician: Option<bool>,
    pub same_day: bool,
    /// Collected at the one task that it follows and left here, in the same route.
    pub carries: Amounts,
}

/// The moment of the earlier task from which a gap is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum GapFrom {
    #[default]
    End,
    Start,
}

impl TaskLinks {
    /// The most technicians who start at one moment, as a crew or by one tag.
    pub const MOST_TOGETHER: u32 = 20;
    /// The longest gap.
    pub const MOST_GAP: Seconds = Seconds(366 * Seconds::DAY.0);
}

impl Default for TaskLinks {
    fn default() -> Self {
        Self {
            crew: 1,
            together: String::new(),
            bundle: String::new(),
            after: Vec::new(),
            min_gap: Seconds::ZERO,
            max_gap: None,
            gap_from: GapFrom::End,
            same_technician: None,
            same_day: false,
            carries: Amounts::default(),
        }
    }
}
