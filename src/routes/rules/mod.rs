//! The rules of a route, one to a file. docs/architecture.md shows how to add one.

mod assignment;
mod breaks;
mod capacity;
mod limit;
mod max_distance;
mod max_duration;
mod max_tasks;
mod max_travel;
mod overtime;
mod pace;
mod priority;
mod rates;
mod rule;
mod violation;
mod windows;

pub(super) use assignment::{PREFERRED, Qualifications, misassignments, shifts_in};
pub(super) use breaks::{BREAK, Breaks, Earliest, LATER_BREAKS, Latest, OwedBreak};
pub(crate) use capacity::amount_in_words;
pub(super) use capacity::moved;
pub(crate) use limit::Limit;
pub(super) use limit::{Drive, ShiftLimit, Usage};
pub(crate) use max_distance::MAX_DISTANCE;
pub(crate) use max_duration::MAX_DURATION;
pub(super) use max_tasks::MAX_TASKS;
pub(crate) use max_travel::MAX_TRAVEL;
pub(crate) use overtime::OVERTIME;
pub(super) use overtime::deadline;
pub(crate) use pace::{PACE, SETUP, SPEED};
pub(super) use pace::{Pace, place_numbers};
pub(super) use priority::{Merit, REQUIRED, STRICT, check_levels, merits};
pub(crate) use rates::{
    COST_FIXED, COST_NOT_PREFERRED, COST_PER_DAY_WAITED, COST_PER_HOUR, COST_PER_KM, COST_PER_LATE_HOUR,
    COST_PER_OVERTIME_HOUR, COST_PER_TRAVEL_HOUR, COST_PER_WORST_LATE_HOUR, VALUE,
};
pub(super) use rates::{ShiftRates, TaskRates};
pub(super) use rule::{Honours, Rule, TRAFFIC};
pub(crate) use violation::{Violation, ViolationKind};
pub(crate) use windows::LATE;
pub(super) use windows::{NEVER, Service, TOO_EARLY, TimeWindows, Windows, in_shifts};

use super::quantity::Quantity;

/// In the order of their columns. Each may also be a setting.
pub(crate) const OF_TECHNICIANS: &[&Quantity] = &[
    &OVERTIME,
    &MAX_DURATION,
    &MAX_TRAVEL,
    &MAX_DISTANCE,
    &PACE,
    &SPEED,
    &COST_FIXED,
    &COST_PER_HOUR,
    &COST_PER_TRAVEL_HOUR,
    &COST_PER_KM,
    &COST_PER_OVERTIME_HOUR,
];
/// In the order of their columns. Each but [`VALUE`] may also be a setting.
pub(crate) const OF_TASKS: &[&Quantity] =
    &[&LATE, &SETUP, &COST_PER_LATE_HOUR, &COST_NOT_PREFERRED, &VALUE, &COST_PER_DAY_WAITED];

/// The quantities that the settings may hold.
pub(crate) fn of_settings() -> impl Iterator<Item = &'static Quantity> + Clone {
    let of_rows = OF_TECHNICIANS.iter().chain(OF_TASKS).copied();
    of_rows.filter(|quantity| **quantity != VALUE).chain([&COST_PER_WORST_LATE_HOUR])
}

pub(super) const TASK_LIMIT: Limit = Limit::of(&max_tasks::MaxTasks);
pub(super) const DURATION_LIMIT: Limit = Limit::of(&max_duration::MaxDuration);
pub(super) const DISTANCE_LIMIT: Limit = Limit::of(&max_distance::MaxDistance);
pub(super) const TRAVEL_LIMIT: Limit = Limit::of(&max_travel::MaxTravel);

/// The limits that are sums over a route's stops and drives, on a day with so many names of loads.
pub(super) fn summed_limits(loads: usize) -> impl Iterator<Item = Limit> {
    let capacities = (0..loads).map(|load| Limit::of(&capacity::Capacity).of_load(load));
    [TRAVEL_LIMIT, DISTANCE_LIMIT].into_iter().chain(capacities)
}
