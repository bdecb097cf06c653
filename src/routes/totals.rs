//! The figures by which plans are compared.

use std::{
    iter::Sum,
    ops::{Add, Sub},
};

use super::job::Job;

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
    pub busy_squared: i64,
}

impl Totals {
    #[inline]
    pub fn serve(&mut self, job: &Job) {
        self.required += i64::from(job.is_required);
        self.priority += i64::from(job.weight);
        self.served += 1;
        self.unranked += i64::from(job.weight == 0);
        self.work += i64::from(job.times.duration.0);
    }

    /// Completes the totals of one route whose tasks are all counted.
    #[inline]
    pub fn closed(self, travel: i64, free: i64) -> Self {
        // Capped far above any shift, so that a wildly overfull hand-made plan cannot overflow.
        Self { travel, free, busy_squared: (self.work + travel).min(1 << 25).pow(2), ..self }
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
            busy_squared: with(self.busy_squared, other.busy_squared),
        }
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
