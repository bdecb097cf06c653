//! What makes one plan better than another: one ranking and one cost, of which each goal is a set of weights.

use super::{
    dates::Due,
    day::{Day, Goal, ShiftId, TaskId},
    rules::{COST_PER_WORST_LATE_HOUR, ShiftRates, TaskRates, VALUE},
    totals::Totals,
};

/// The weights of `practical`, in seconds of driving. docs/routes.md gives them, and how they were chosen.
mod practical {
    /// For a second of waiting between leaving and being back.
    pub const WAIT: f64 = 0.25;
    /// For going to another place, so that the tasks at one address are done in one visit.
    pub const ARRIVAL: f64 = 180.0;
    /// For a second by which a required task starts later.
    pub const URGENT_DELAY: f64 = 0.1;
    /// The same for a task of the day's least priority, and what its greatest adds.
    pub const DELAY: [f64; 2] = [0.002, 0.006];
    /// For a day that a task of the least priority waits, and what the greatest adds.
    pub const DAY: [f64; 2] = [30.0, 90.0];
    /// The same for a task that is required or overdue.
    pub const URGENT_DAY: f64 = 900.0;
    /// For a shift that is busy throughout, as a share of its length. It falls with the square of the time spent.
    pub const UNEVEN: f64 = 0.08;
}

/// The seconds of driving that a preferred technician is worth, where money is not the goal.
const DETOUR: f64 = 600.0;

/// What each unit of a plan's [`Totals`] costs. Rates that differ by shift or task come in through its `price`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CostModel {
    pub goal: Goal,
    /// For a second by which a route ends later.
    pub per_return: i64,
    pub per_travel: i64,
    pub per_busy_squared: i64,
    /// For a second of the plan's worst lateness, in the unit of the rates.
    pub per_worst_late: f64,
    /// How many of [`Totals::price`] make one of the rates' unit.
    pub resolution: f64,
    /// Whether less overtime and lateness come before any cost.
    pub shuns_overruns: bool,
}

/// Greater is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    pub pinned: i64,
    pub required: i64,
    pub merit: i128,
    pub counted: i64,
    /// Overtime and lateness, cost, travel, and days waited, each negated.
    pub savings: [i64; 4],
}

impl CostModel {
    /// On a day with no rates.
    pub fn of(goal: Goal) -> Self {
        let (per_return, per_travel, per_busy_squared, resolution) = match goal {
            Goal::FreeTime => (1, 0, 0, 1.0),
            Goal::Travel => (0, 1, 0, 1.0),
            Goal::Balance => (0, 0, 1, 1.0),
            Goal::Cost => (0, 0, 0, 1e4),
            Goal::Practical => (0, 0, 0, 100.0),
        };
        let shuns_overruns = goal != Goal::Cost;
        Self { goal, per_return, per_travel, per_busy_squared, per_worst_late: 0.0, resolution, shuns_overruns }
    }

    pub fn new(day: &Day) -> Self {
        let rate = day.settings.quantities.get(&COST_PER_WORST_LATE_HOUR).filter(|_| day.settings.goal == Goal::Cost);
        Self { per_worst_late: rate.unwrap_or(0.0) / 3600.0, ..Self::of(day.settings.goal) }
    }

    /// Whether its cost lies in rates alone.
    pub fn is_by_rates(&self) -> bool {
        matches!(self.goal, Goal::Cost | Goal::Practical)
    }

    /// Whether serving a task counts for more than any cost, priority aside.
    pub fn counts(&self, day: &Day, task: TaskId) -> bool {
        match self.goal {
            _ if day.tasks[task].is_extra_member() => false,
            Goal::FreeTime => day.tasks[task].priority == 0,
            Goal::Cost => day.tasks[task].quantities.get(&VALUE).is_none(),
            _ => true,
        }
    }

    pub fn shift_rates(&self, day: &Day, shift: ShiftId) -> ShiftRates {
        match self.goal {
            Goal::Cost => ShiftRates::in_money(day, shift),
            Goal::Practical => ShiftRates {
                travel: 1.0,
                wait: practical::WAIT,
                per_arrival: practical::ARRIVAL,
                busy_squared: practical::UNEVEN / f64::from(day.worker(shift).shift.length().0.max(3600)),
                ..ShiftRates::default()
            },
            _ => ShiftRates::default(),
        }
    }

    /// `urgency` places the task's priority among the day's, from 0 to 1. A shift is `usual_shift` seconds long.
    pub fn task_rates(&self, day: &Day, task: TaskId, urgency: f64, usual_shift: f64) -> TaskRates {
        let detour = TaskRates { not_preferred: DETOUR, ..TaskRates::default() };
        let by_urgency = |[least, more]: [f64; 2]| least + more * urgency;
        match self.goal {
            _ if day.tasks[task].is_extra_member() => TaskRates::default(),
            Goal::FreeTime | Goal::Travel => detour,
            // What the detour adds to the square of a shift that is half busy.
            Goal::Balance => TaskRates { not_preferred: DETOUR * usual_shift, ..detour },
            Goal::Cost => TaskRates::in_money(day, task),
            Goal::Practical => {
                let is_urgent = !day.tasks[task].need.is_optional();
                let delay = if is_urgent { practical::URGENT_DELAY } else { by_urgency(practical::DELAY) };
                let day_waited = match day.due(task) {
                    _ if !day.has_several_days() => 0.0,
                    due if is_urgent || due == Due::Overdue => practical::URGENT_DAY,
                    _ => by_urgency(practical::DAY),
                };
                TaskRates { delay, day_waited, ..detour }
            }
        }
    }

    #[inline]
    pub fn rank(&self, totals: &Totals) -> Rank {
        let cost = self.per_travel * totals.travel + self.per_busy_squared * totals.busy_squared
            - self.per_return * totals.free
            + totals.price
            + (self.per_worst_late * self.resolution * totals.worst_late as f64 + 0.5) as i64;
        let overruns = if self.shuns_overruns { totals.overtime + totals.late } else { 0 };
        let &Totals { pinned, required, merit, counted, travel, days_waited, .. } = totals;
        Rank { pinned, required, merit, counted, savings: [-overruns, -cost, -travel, -days_waited] }
    }
}
