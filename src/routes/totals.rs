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
    pub pinned: i64,
    /// Served tasks that come ahead of any priority.
    pub required: i64,
    pub priority: i64,
    /// What priority is ranked by. It is the same, unless the rule is strict.
    pub merit: i128,
    /// A route counts its stops. A [`Review`](super::Review) counts a crew's task once.
    pub served: i64,
    /// Served tasks that the goal counts ahead of its cost.
    pub counted: i64,
    /// From return to the shift's end; less than 0 with overtime.
    pub free: i64,
    pub travel: i64,
    pub work: i64,
    /// The square of work plus travel, route by route. Its sum falls both with less travel and with more even days.
    pub busy_squared: i64,
    pub overtime: i64,
    pub late: i64,
    /// The one figure that does not add up. Taking totals away leaves it as it is.
    pub worst_late: i64,
    /// Tasks done by none of their preferred technicians.
    pub not_preferred: i64,
    /// From each task's first day in the plan to the one on which it is done.
    pub days_waited: i64,
    /// What the goal's rates come to, less the value of the tasks served.
    pub price: i64,
}

impl Totals {
    #[inline]
    pub fn serve(&mut self, job: &Job) {
        self.pinned += i64::from(job.is_pinned);
        self.required += i64::from(job.is_required);
        self.priority += i64::from(job.weight);
        self.merit += job.merit.exact;
        self.served += 1;
        self.counted += i64::from(job.is_counted);
        self.work += i64::from(job.times.duration.0);
    }

    /// Completes the totals of one route whose tasks are all counted.
    #[inline]
    pub fn closed(self, travel: i64, free: i64) -> Self {
        // Capped far above any shift, so that a wildly overfull hand-made plan cannot overflow.
        let busy_squared = (self.work + travel).min(1 << 25).pow(2);
        Self { travel, free, busy_squared, overtime: (-free).max(0), ..self }
    }

    /// These with `sign` times `other` added.
    #[inline]
    fn plus(self, sign: i64, other: &Self) -> Self {
        Self {
            pinned: self.pinned + sign * other.pinned,
            required: self.required + sign * other.required,
            priority: self.priority + sign * other.priority,
            merit: self.merit + i128::from(sign) * other.merit,
            served: self.served + sign * other.served,
            counted: self.counted + sign * other.counted,
            free: self.free + sign * other.free,
            travel: self.travel + sign * other.travel,
            work: self.work + sign * other.work,
            busy_squared: self.busy_squared + sign * other.busy_squared,
            overtime: self.overtime + sign * other.overtime,
            late: self.late + sign * other.late,
            worst_late: self.worst_late.max(sign * other.worst_late),
            not_preferred: self.not_preferred + sign * other.not_preferred,
            days_waited: self.days_waited + sign * other.days_waited,
            price: self.price + sign * other.price,
        }
    }
}

impl Add for Totals {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.plus(1, &other)
    }
}

impl Sub for Totals {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.plus(-1, &other)
    }
}

impl Sum for Totals {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), Add::add)
    }
}
