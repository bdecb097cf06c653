//! Teams: specialists on jobs that take days.
//!
//! A [`Period`] is what the user gave, and a [`Problem`] the same period made ready for the rules, which it holds. A
//! [`Plan`] only lists who fills which competency of which job. A [`Review`] checks and counts any plan, and a
//! [`MoveEvaluator`] answers questions about changing it by hand. The methods work on a `Roster`, and draw each team
//! from a `Pool`. A person's *diary* is the list of their jobs, and a *seat* is one person in one competency of a job.

mod best_bound;
mod board;
mod bounds;
mod calendar;
mod changes;
mod edit;
mod explain;
mod generate;
mod moves;
mod period;
mod picker;
mod places;
mod plan;
mod pool;
mod prices;
mod problem;
mod proof;
mod published;
mod review;
mod roster;
mod search;
mod supply;
mod terms;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod validate;
mod violation;

pub(crate) use board::Teams;
pub(crate) use calendar::{Day, Days};
pub(crate) use changes::{Change, changes};
pub(crate) use explain::{Obstacle, OtherDates};
pub(crate) use generate::Recipe;
pub(crate) use moves::{Move, MoveEvaluator, Preview};
pub(crate) use period::{Competency, Job, JobId, Need, Period, Person, PersonId, Seat, same_name};
pub(crate) use plan::{Plan, members_of};
pub(crate) use problem::{Booking, CompetencyId, Pairing, Problem};
pub(crate) use review::Review;
pub(crate) use supply::Balance;
pub(crate) use terms::{Tally, Term, Weights};
pub(crate) use violation::{Violation, ViolationKind};
