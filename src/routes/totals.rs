//! What makes one plan better than another.

use std::{
    iter::Sum,
    ops::{Add, Sub},
};

use super::{Goal, Problem, problem::Job};

/// The figures of a route or, added up, of a plan. Times are seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Totals {
    /// Served tasks that a pin requires.
    pub required: i64,
    pub priority: i64,
    pub served: i64,
    /// Served tasks of priority 0.
    pub unranked: i64,
    /// From return to the shift's end.
    pub free: i64,
    pub travel: i64,
    pub work: i64,
    /// The square of work plus travel, route by route. Its sum falls both with less travel and with more even days.
    pub load: i64,
}

/// A plan's standing under a goal: greater is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(pub [i64; 5]);

impl Totals {
    #[inline]
    pub fn serve(&mut self, job: &Job) {
        self.required += i64::from(job.is_required);
        self.priority += i64::from(job.weight);
        self.served += 1;
        self.unranked += i64::from(job.weight == 0);
        self.work += i64::from(job.visit.duration.0);
    }

    /// Completes the totals of one route whose tasks are all counted.
    #[inline]
    pub fn closed(self, travel: i64, free: i64) -> Self {
        // Capped far above any shift, so that a wildly overfull hand-made plan cannot overflow.
        Self { travel, free, load: (self.work + travel).min(1 << 25).pow(2), ..self }
    }

    #[inline]
    pub fn rank(&self, goal: Goal) -> Rank {
        let (required, priority) = (self.required, self.priority);
        Rank(match goal {
            Goal::FreeTime => [required, priority, self.unranked, self.free, -self.travel],
            Goal::Travel => [required, priority, self.served, -self.travel, 0],
            Goal::Balance => [required, priority, self.served, -self.load, -self.travel],
        })
    }

    #[inline]
    fn zip(self, other: Self, with: impl Fn(i64, i64) -> i64) -> Self {
        Self {
            required: with(self.required, other.required),
            priority: with(self.priority, other.priority),
            served: with(self.served, other.served),
            unranked: with(self.unranked, other.unranked),
            free: with(self.free, other.free),
            travel: with(self.travel, other.travel),
            work: with(self.work, other.work),
            load: with(self.load, other.load),
        }
    }
}

impl Problem {
    /// The objective of Damm, Resende and Ronconi: priority in units of the least, plus the share of time left free.
    pub fn objective(&self, totals: &Totals) -> f64 {
        totals.priority as f64 / f64::from(self.least_weight) + totals.free as f64 / self.shift_seconds as f64
    }

    pub fn rank(&self, totals: &Totals) -> Rank {
        totals.rank(self.day.settings.goal)
    }
}

impl Add for Totals {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }
}

impl Sub for Totals {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a - b)
    }
}

impl Sum for Totals {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), Add::add)
    }
}
