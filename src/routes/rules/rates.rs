//! What a plan costs in money, and the rates at which a goal prices a shift and a task.

use crate::routes::{
    day::{Day, ShiftId, TaskId},
    quantity::{Quantity, Topic, Unit},
};

const fn rate(name: &'static str, label: &'static str) -> Quantity {
    Quantity::new(name, label, Unit::Money, Topic::Costs)
}

pub(crate) const COST_FIXED: Quantity = rate("cost_fixed", "Shift used");
pub(crate) const COST_PER_HOUR: Quantity = rate("cost_per_hour", "Hour out");
pub(crate) const COST_PER_TRAVEL_HOUR: Quantity = rate("cost_per_travel_hour", "Hour driven");
pub(crate) const COST_PER_KM: Quantity = rate("cost_per_km", "Km driven");
pub(crate) const COST_PER_OVERTIME_HOUR: Quantity = rate("cost_per_overtime_hour", "Overtime hour");
pub(crate) const COST_PER_LATE_HOUR: Quantity = rate("cost_per_late_hour", "Hour late");
pub(crate) const COST_PER_WORST_LATE_HOUR: Quantity = rate("cost_per_worst_late_hour", "Worst hour late");
pub(crate) const COST_NOT_PREFERRED: Quantity = rate("cost_not_preferred", "Not preferred");
pub(crate) const COST_PER_DAY_WAITED: Quantity = rate("cost_per_day_waited", "Day waited");
/// What it costs to leave a task out.
pub(crate) const VALUE: Quantity = rate("value", "Value");

/// Rates are per second, unless their names say otherwise.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ShiftRates {
    /// For a shift that has a task.
    pub fixed: f64,
    /// From leaving to being back.
    pub out: f64,
    pub travel: f64,
    pub per_km: f64,
    pub overtime: f64,
    /// Out, but not working, driving or on a break.
    pub wait: f64,
    /// For each drive to another place.
    pub per_arrival: f64,
    /// For the square of the seconds of work and travel.
    pub busy_squared: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct TaskRates {
    /// For a second by which it misses its window.
    pub late: f64,
    /// For a second from the first shift's start to its own.
    pub delay: f64,
    pub not_preferred: f64,
    /// For a day from its first in the plan to the one on which it is done.
    pub day_waited: f64,
    pub value: f64,
}

impl ShiftRates {
    pub fn in_money(day: &Day, shift: ShiftId) -> Self {
        let rate = |quantity| day.quantity(&day.worker(shift).quantities, quantity).unwrap_or(0.0);
        Self {
            fixed: rate(&COST_FIXED),
            out: rate(&COST_PER_HOUR) / 3600.0,
            travel: rate(&COST_PER_TRAVEL_HOUR) / 3600.0,
            per_km: rate(&COST_PER_KM),
            overtime: rate(&COST_PER_OVERTIME_HOUR) / 3600.0,
            ..Self::default()
        }
    }
}

impl TaskRates {
    pub fn in_money(day: &Day, task: TaskId) -> Self {
        let row = &day.tasks[task];
        let rate = |quantity| day.quantity(&row.quantities, quantity).filter(|_| !row.is_extra_member()).unwrap_or(0.0);
        let day_waited = if row.part == 0 && day.has_several_days() { rate(&COST_PER_DAY_WAITED) } else { 0.0 };
        let (late, not_preferred) = (rate(&COST_PER_LATE_HOUR) / 3600.0, rate(&COST_NOT_PREFERRED));
        Self { late, not_preferred, day_waited, value: rate(&VALUE), delay: 0.0 }
    }
}
