//! What pricing needs to know of a shift when it seeks the cheapest routes: its rates, one load, and its hours out.

use crate::{
    routes::{
        Shift, TaskId,
        job::Job,
        rules::{ShiftLimit, ShiftRates},
    },
    time::{Clock, Seconds},
};

/// No route of the real shift costs less than this says, and none passes these limits.
#[derive(Clone, Debug)]
pub(crate) struct RouteCosts<'a> {
    /// The shift and the tasks as they are, before any rule was relaxed.
    pub shift: &'a Shift,
    pub jobs: &'a [Job],
    pub rates: ShiftRates,
    /// Whether lateness has its price.
    pub minds_lateness: bool,
    /// No leg covers less in a second. So much of the rate for distance is charged by time.
    pub km_a_second: f64,
    /// Its tightest limit on what is loaded at the base, and what is left of that.
    pub load: Option<(&'a ShiftLimit, i64)>,
    /// From the route's start on.
    pub most_out: Option<Seconds>,
}

/// What a label has used of the limits.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Used {
    load: i64,
    /// Work and travel.
    busy: Seconds,
    /// The latest that the route can begin.
    leave_by: Clock,
}

impl RouteCosts<'_> {
    pub fn per_travel(&self) -> f64 {
        self.rates.out + self.rates.travel + self.rates.per_km * self.km_a_second
    }

    /// What a leg costs beyond [`Self::per_travel`].
    #[inline]
    pub fn beyond_time(&self, leg: Seconds, km: impl FnOnce() -> f64) -> f64 {
        if self.rates.per_km > 0.0 {
            self.rates.per_km * (km() - self.km_a_second * f64::from(leg.0)).max(0.0)
        } else {
            0.0
        }
    }

    /// What a task that ends at `end` or later costs by being late.
    #[inline]
    pub fn lateness(&self, task: TaskId, end: Clock) -> f64 {
        let job = &self.jobs[task];
        if !self.minds_lateness || job.windows.len() != 1 || job.grace == Seconds::ZERO {
            return 0.0;
        }
        job.rates.late * f64::from(job.with_work(job.times.duration).lateness(end - job.times.duration).0)
    }

    fn minds_hours(&self) -> bool {
        self.most_out.is_some() || self.rates.out > 0.0
    }

    pub(super) fn unused(&self) -> Used {
        let has_left = self.shift.start.left.is_some();
        Used { leave_by: if has_left { self.shift.start.leave } else { Clock::LIMIT }, ..Used::default() }
    }

    /// After a `leg` and the work of `job`, which ends at `end` or later; `None` if that passes a limit.
    #[inline]
    pub(super) fn extend(&self, mut used: Used, leg: Seconds, (task, job): (TaskId, &Job), end: Clock) -> Option<Used> {
        if let Some((binding, most)) = self.load {
            used.load += binding.of_stop(task).delivered();
            (used.load <= most).then_some(())?;
        }
        if self.minds_hours() {
            used.leave_by = used.leave_by.min(job.times.last - used.busy - leg);
            used.busy += leg + job.times.duration;
            self.most_out.is_none_or(|most| used.busy.max(end - used.leave_by) <= most).then_some(())?;
        }
        Some(used)
    }

    /// What waiting, breaks and overtime cost a route that drives `home` and is back at `back` or later, in `shift` as
    /// it is relaxed; `None` if it is out too long.
    pub(super) fn closing(&self, shift: &Shift, used: Used, home: Seconds, back: Clock) -> Option<f64> {
        let overtime = self.rates.overtime * f64::from((back - self.shift.hours.end).0.max(0));
        if !self.minds_hours() {
            return Some(overtime);
        }
        let busy = used.busy + home;
        let out = (busy + shift.breaks_within(used.leave_by, back)).max(back - used.leave_by);
        self.most_out.is_none_or(|most| out <= most).then(|| overtime + self.rates.out * f64::from((out - busy).0))
    }

    /// Whether the two give every route the same cost and the same limits, the tasks' own rates aside.
    pub fn is_like(&self, other: &Self) -> bool {
        let traits = |it: &Self| {
            let load = it.load.map(|(binding, most)| (binding.limit, most));
            (it.rates, load, it.most_out, it.shift.hours.end, it.shift.start.left.is_some())
        };
        traits(self) == traits(other)
    }
}

impl Used {
    /// Whether a label with this much used, and a profit higher by `lead`, can do all that `other` can, as cheaply.
    /// Busy time that `other` has paid for may later spare it as much waiting, at `per_out`.
    #[inline]
    pub(super) fn dominates(&self, other: &Self, lead: f64, per_out: f64) -> bool {
        self.load <= other.load
            && self.busy <= other.busy
            && self.leave_by >= other.leave_by
            && lead >= per_out * f64::from((other.busy - self.busy).0)
    }
}
