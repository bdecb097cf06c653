//! The ranking of plans, with the price that a re-plan pays for moving tasks.

use std::ops::{Add, Sub};

use crate::routes::{Plan, Problem, TaskId, TechId, Totals, totals::Rank};

/// Where a re-plan should leave each task, unless moving it gains enough.
pub(super) struct Anchors {
    homes: Vec<Option<TechId>>,
    /// In priority points.
    pub stability: f64,
}

/// The figures of some routes, with the number of their tasks that are still at home.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct PlanValue {
    pub totals: Totals,
    pub kept: i64,
}

impl Anchors {
    /// Priority is ranked in thousandths, so that it adds to a fractional stability.
    const PARTS: i64 = 1000;

    pub fn new(problem: &Problem, from: Option<&Plan>) -> Self {
        let settings = &problem.day.settings;
        match from.filter(|_| settings.now.is_some() && settings.stability > 0.0) {
            Some(plan) => {
                let homes = plan.slots(problem.jobs.len()).iter().map(|slot| Some((*slot)?.technician)).collect();
                Self { homes, stability: settings.stability.min(1e9) }
            }
            None => Self { homes: Vec::new(), stability: 0.0 },
        }
    }

    pub fn home(&self, task: TaskId) -> Option<TechId> {
        *self.homes.get(task.index())?
    }

    pub fn plan_value(&self, technician: TechId, stops: impl Iterator<Item = TaskId>, totals: Totals) -> PlanValue {
        let kept =
            if self.homes.is_empty() { 0 } else { stops.filter(|&task| self.home(task) == Some(technician)).count() };
        PlanValue { totals, kept: kept as i64 }
    }

    pub fn rank(&self, problem: &Problem, plan_value: &PlanValue) -> Rank {
        let for_keeping = (self.stability * Self::PARTS as f64).ceil() as i64;
        let priority = plan_value.totals.priority * Self::PARTS + plan_value.kept * for_keeping;
        problem.rank(&Totals { priority, ..plan_value.totals })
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
