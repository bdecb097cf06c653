//! Limits on something that builds up along a route, such as its tasks or its driving.
//!
//! A limit's own file says what a stop and a drive use, and has its words. [`Usage`] sums up any run of stops, so the
//! search, the drag, the reasons and `check` need know nothing else of it.

use std::{cmp::Ordering, fmt::Debug, ops::Deref};

use super::rule::Rule;
use crate::{
    routes::day::{Day, ShiftId, TaskId},
    solve::Phrasing,
    time::Seconds,
};

pub(crate) trait LimitRule: Debug + Sync {
    fn rule(&self) -> Rule;
    /// The most that a shift may use, if it is limited.
    fn most(&self, day: &Day, shift: ShiftId) -> Option<i64>;
    fn set_most(&self, day: &mut Day, shift: ShiftId, most: i64);

    fn of_stop(&self, _task: TaskId) -> Usage {
        Usage::default()
    }

    fn of_drive(&self, _drive: Drive) -> Usage {
        Usage::default()
    }

    /// Follows a possessive: "Ana's driving limit".
    fn noun(&self) -> &'static str;
    /// Follows "the limit of": "2 h of driving".
    fn amount(&self, amount: i64) -> String;
    /// The least round step that covers `excess`, and its words: "12 min".
    fn step(&self, excess: i64) -> (i64, String);
    /// Follows a name: "would drive 12 min more than the limit of 2 h".
    fn excess(&self, by: i64, most: i64, phrasing: Phrasing) -> String;
}

/// One of [`super::LIMITS`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit(pub(super) &'static dyn LimitRule);

/// One leg, as a limit sees it.
#[derive(Clone, Copy)]
pub(crate) struct Drive {
    pub time: Seconds,
}

/// What a run of stops and drives uses of one limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Usage(pub i64);

/// A limit as it binds one shift.
#[derive(Clone, Debug)]
pub(crate) struct ShiftLimit {
    pub limit: Limit,
    pub most: i64,
    /// That of the started stops.
    pub past: Usage,
}

impl Usage {
    /// This run followed by `next`.
    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self(self.0 + next.0)
    }
}

impl ShiftLimit {
    /// By how much a whole route that uses `usage` is over the limit, if it is.
    #[inline]
    pub fn excess(&self, usage: Usage) -> Option<i64> {
        (usage.0 > self.most).then(|| usage.0 - self.most)
    }
}

impl Deref for Limit {
    type Target = dyn LimitRule;

    fn deref(&self) -> &Self::Target {
        self.0
    }
}

impl PartialEq for Limit {
    fn eq(&self, other: &Self) -> bool {
        self.rule() == other.rule()
    }
}

impl Eq for Limit {}

impl PartialOrd for Limit {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Limit {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rule().cmp(&other.rule())
    }
}
