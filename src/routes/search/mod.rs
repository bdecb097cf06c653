//! `auto`, the default method: ruin and recreate under simulated annealing, with dives into the linear relaxation.

mod annealer;
mod auto;
mod compatibility;
mod context;
mod cooling;
mod cost_weights;
mod districts;
mod dive;
mod earlier_days;
mod estimate;
mod fill;
mod fleet;
mod incumbent;
mod knock_on;
mod linked_openings;
mod linked_tasks;
mod neighbours;
mod openings;
mod plan_value;
mod recreate;
mod ruin;
mod run;
mod spare_time;
mod split;
mod subproblem;
mod tails;
#[cfg(test)]
mod tests;

pub(super) use auto::auto;
pub(crate) use auto::{AUTO, FIRST_DAY, LAST_DAY};
pub(super) use incumbent::Incumbent;
pub(crate) use run::anneal;
