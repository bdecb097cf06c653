//! The ranking of plans, with the price that a re-plan pays for moving tasks.

use std::ops::{Add, Sub};

use crate::routes::{Plan, Problem, ShiftId, TaskId, Totals, cost::Rank};

/// Where a re-plan should leave each task, unless moving it gains enough.
pub(super) struct Anchors {
    homes: Vec<Option<ShiftId>>,
    /// In priority points.
    pub stability: f64,
}

/// The figures of some routes, with the number of their tasks that a re-plan has left where they were.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct PlanValue {
    pub totals: Totals,
    pub kept: i64,
}

/// The stops that follow a shift's fixed ones, as they pass between threads.
#[derive(Clone, Debug)]
pub(super) struct ValuedRoute {
    pub shift: ShiftId,
    pub stops: Vec<TaskId>,
    pub value: PlanValue,
}

impl PlanValue {
    pub fn of(routes: &[ValuedRoute]) -> Self {
        routes.iter().fold(Self::default(), |sum, route| sum + route.value)
    }
}

impl Anchors {
    /// Priority is ranked in thousandths, so that it adds to a fractional stability.
    const PARTS: i64 = 1000;

    pub fn new(problem: &Problem, from: Option<&Plan>) -> Self {
        let settings = &problem.day.settings;
        match from.filter(|_| settings.now.is_some() && settings.stability > 0.0) {
            Some(plan) => {
                let homes = plan.slots(problem.jobs.len()).iter().map(|slot| Some((*slot)?.shift)).collect();
                Self { homes, stability: settings.stability.min(1e9) }
            }
            None => Self { homes: Vec::new(), stability: 0.0 },
        }
    }

    pub fn home(&self, task: TaskId) -> Option<ShiftId> {
        *self.homes.get(task.index())?
    }

    pub fn value(&self, shift_id: ShiftId, stops: impl Iterator<Item = TaskId>, totals: Totals) -> PlanValue {
        let kept =
            if self.homes.is_empty() { 0 } else { stops.filter(|&task| self.home(task) == Some(shift_id)).count() };
        PlanValue { totals, kept: kept as i64 }
    }

    #[inline]
    pub fn rank(&self, problem: &Problem, value: &PlanValue) -> Rank {
        let for_keeping = (self.stability * Self::PARTS as f64).ceil() as i64;
        let merit = value.totals.merit * i128::from(Self::PARTS) + i128::from(value.kept * for_keeping);
        Rank { merit, ..problem.rank(&value.totals) }
    }
}

impl Add for PlanValue {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { totals: self.totals + other.totals, kept: self.kept + other.kept }
    }
}

impl Sub for PlanValue {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { totals: self.totals - other.totals, kept: self.kept - other.kept }
    }
}
