//! The rules of a route, one to a file. docs/architecture.md shows how to add one.

mod assignment;
mod breaks;
mod limit;
mod max_tasks;
mod max_travel;
mod rule;
mod violation;
mod windows;

pub(super) use assignment::{Qualifications, misassignments};
pub(super) use breaks::{BREAK, Earliest, Latest, OwedBreak};
pub(crate) use limit::Limit;
pub(super) use limit::{Drive, ShiftLimit, Usage};
pub(super) use max_tasks::MAX_TASKS;
pub(crate) use max_travel::MAX_TRAVEL;
pub(super) use rule::{Honours, Rule};
pub(crate) use violation::{Violation, ViolationKind};
pub(super) use windows::{NEVER, TOO_EARLY, TimeWindows, in_shifts};

use super::quantity::Quantity;

/// Every quantity of a technician, in the order of their columns.
pub(crate) const QUANTITIES: &[&Quantity] = &[&MAX_TRAVEL];

pub(super) const TASK_LIMIT: Limit = Limit(&max_tasks::MaxTasks);
pub(super) const LIMITS: &[Limit] = &[TASK_LIMIT, Limit(&max_travel::MaxTravel)];
