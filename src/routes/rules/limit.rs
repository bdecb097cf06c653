//! Limits on something that builds up along a route, such as its tasks, its driving or its load.
//!
//! A limit's own file says what a stop and the drives use, and has its words. [`Usage`] sums up any run of stops, so
//! the search, the drag, the reasons and `check` need know nothing else of it.

use std::{
    cmp::Ordering,
    fmt::Debug,
    ops::{Add, Deref},
    sync::Arc,
};

use super::rule::Rule;
use crate::{
    routes::{
        day::{Day, ShiftId, TaskId},
        links::Links,
    },
    solve::Phrasing,
    time::in_words,
};

/// `load` is the name of the load concerned, which only a capacity has.
pub(crate) trait LimitRule: Debug + Sync {
    fn rule(&self) -> Rule;
    /// The most that a shift may use, if it is limited.
    fn most(&self, day: &Day, shift: ShiftId, load: &str) -> Option<i64>;
    fn set_most(&self, day: &mut Day, shift: ShiftId, load: &str, most: i64);

    fn of_stop(&self, _day: &Day, _links: &Links, _task: TaskId, _load: &str) -> Usage {
        Usage::default()
    }

    fn of_drives(&self, _drives: Drive) -> i64 {
        0
    }

    /// Follows a possessive: "Ana's driving limit".
    fn noun(&self) -> &'static str;
    /// Follows "the limit of": "2 h of driving".
    fn amount(&self, amount: i64, load: &str) -> String;
    /// A sentence: "Ana would drive 12 min more than the limit of 2 h".
    fn excess(&self, who: &str, by_and_most: [i64; 2], load: &str, phrasing: Phrasing) -> String;

    /// The least round step that covers `excess`, and its words. By default, whole minutes.
    fn step(&self, excess: i64, _load: &str) -> (i64, String) {
        let step = (excess + 59) / 60 * 60;
        (step, in_words(step))
    }

    /// An excess as so many seconds late, for choosing the nearest of several misses.
    fn as_seconds(&self, excess: i64) -> i64 {
        excess
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    rule: &'static dyn LimitRule,
    /// A position in [`Day::load_names`].
    load: Option<u32>,
}

/// One drive, or several added up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Drive {
    pub seconds: i64,
    pub millimetres: i64,
}

/// What a run of stops uses of one limit: the load segment of Vidal and others (2013).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Usage {
    /// In use on entering the run.
    delivered: i64,
    /// In use on leaving it; less than 0 if it leaves what an earlier stop collected.
    collected: i64,
    /// The most in use at any point of it.
    peak: i64,
}

/// A limit as it binds one shift.
#[derive(Clone, Debug)]
pub(crate) struct ShiftLimit {
    pub limit: Limit,
    pub most: i64,
    /// `None` if no task uses any.
    pub by_task: Option<Arc<[Usage]>>,
    /// Whether every task only takes from what is on board at the base, so that the order of the stops does not matter.
    pub is_sum: bool,
    /// That of the started stops.
    pub past: Usage,
}

impl Limit {
    pub(super) const fn of(rule: &'static dyn LimitRule) -> Self {
        Self { rule, load: None }
    }

    pub(super) fn of_load(self, load: usize) -> Self {
        Self { load: Some(load as u32), ..self }
    }

    /// The name of its load among a day's `names`.
    pub fn load(self, names: &[String]) -> &str {
        self.load.and_then(|load| names.get(load as usize)).map_or("", String::as_str)
    }

    /// The same from the day itself, which takes a pass over its tasks.
    pub fn load_in(self, day: &Day) -> String {
        self.load.map(|_| self.load(&day.load_names()).to_owned()).unwrap_or_default()
    }
}

impl Drive {
    pub fn km(self) -> f64 {
        self.millimetres as f64 / 1e6
    }
}

impl Add for Drive {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { seconds: self.seconds + other.seconds, millimetres: self.millimetres + other.millimetres }
    }
}

impl Usage {
    /// That of one stop.
    pub fn new(delivered: i64, collected: i64) -> Self {
        Self { delivered, collected, peak: delivered.max(collected) }
    }

    /// This run followed by `next`.
    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self {
            delivered: self.delivered + next.delivered,
            collected: self.collected + next.collected,
            peak: (self.peak + next.delivered).max(self.collected + next.peak),
        }
    }

    pub fn delivered(self) -> i64 {
        self.delivered
    }

    pub fn is_delivery(self) -> bool {
        self.collected == 0
    }

    /// No order of these stops uses more.
    pub fn most(self) -> i64 {
        self.delivered + self.collected.max(0)
    }

    /// What is in use between this run and the `next`, with what `extra` collects before.
    #[inline]
    pub fn between(self, extra: Self, next: Self) -> i64 {
        self.collected + extra.collected + next.delivered
    }
}

impl ShiftLimit {
    #[inline]
    pub fn of_stop(&self, task: TaskId) -> Usage {
        self.by_task.as_ref().map_or_else(Usage::default, |usage| usage[task])
    }

    pub fn of_stops(&self, tasks: impl IntoIterator<Item = TaskId>) -> Usage {
        tasks.into_iter().fold(Usage::default(), |sum, task| sum.then(self.of_stop(task)))
    }

    /// By how much a whole route is over the limit, if it is.
    #[inline]
    pub fn excess(&self, stops: Usage, drives: Drive) -> Option<(Limit, i64)> {
        let used = stops.peak + self.limit.of_drives(drives);
        (used > self.most).then_some((self.limit, used - self.most))
    }
}

impl Deref for Limit {
    type Target = dyn LimitRule;

    fn deref(&self) -> &Self::Target {
        self.rule
    }
}

impl PartialEq for Limit {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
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
        (self.rule(), self.load).cmp(&(other.rule(), other.load))
    }
}
