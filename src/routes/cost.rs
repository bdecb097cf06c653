//! What makes one plan better than another: one ranking and one cost, of which each goal is a set of weights.

use super::{day::Goal, job::Job, totals::Totals};

/// What each unit of a plan's [`Totals`] costs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CostModel {
    /// Whether serving more tasks comes before cost. If not, that holds only for the tasks of priority 0.
    pub counts_every_task: bool,
    /// For a second by which a route ends later.
    pub per_return: i64,
    pub per_travel: i64,
    pub per_busy_squared: i64,
}

/// Pinned tasks served, priority, counted tasks, less cost, less travel: greater is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(pub [i64; 5]);

impl CostModel {
    pub fn of(goal: Goal) -> Self {
        match goal {
            Goal::FreeTime => Self { per_return: 1, ..Self::default() },
            Goal::Travel => Self { counts_every_task: true, per_travel: 1, ..Self::default() },
            Goal::Balance => Self { counts_every_task: true, per_busy_squared: 1, ..Self::default() },
        }
    }

    /// Whether serving `job` counts for more than any cost, priority aside.
    pub fn counts(&self, job: &Job) -> bool {
        self.counts_every_task || job.weight == 0
    }

    #[inline]
    pub fn counted(&self, totals: &Totals) -> i64 {
        if self.counts_every_task { totals.served } else { totals.unranked }
    }

    #[inline]
    pub fn cost(&self, totals: &Totals) -> i64 {
        self.per_travel * totals.travel + self.per_busy_squared * totals.busy_squared - self.per_return * totals.free
    }

    #[inline]
    pub fn rank(&self, totals: &Totals) -> Rank {
        Rank([totals.required, totals.priority, self.counted(totals), -self.cost(totals), -totals.travel])
    }
}
