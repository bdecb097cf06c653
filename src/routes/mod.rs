//! Routes: one day of field work.
//!
//! A [`Day`] is what the user gave, and a [`Problem`] the same day made ready for the rules. A [`Plan`] only lists who
//! does what in which order. `rules` holds the arithmetic of windows and breaks; on it, [`Tour`] answers "does it
//! fit?" in constant time, and [`Timetable`] times any route and names what it breaks.

mod addresses;
mod board;
pub(crate) mod bounds;
#[cfg(test)]
mod cases;
mod crew;
mod day;
pub(crate) mod dispatch;
mod distance;
mod edit;
pub(crate) mod generate;
mod methods;
mod moves;
mod plan;
mod problem;
mod published;
mod review;
mod rules;
pub(crate) mod search;
mod stored;
#[cfg(test)]
pub(crate) mod testing;
mod timetable;
mod totals;
mod tour;
mod validate;
mod violation;

pub(crate) use crate::solve::Phrasing;
pub(crate) use addresses::{Addressee, Addresses, Doubt};
pub(crate) use board::Routes;
pub(crate) use day::{
    Break, Day, End, Goal, PriorityOrder, Skill, Started, Status, Task, TaskId, TechId, Technician, WindowRule,
};
pub(crate) use distance::{Drive, Whereabouts};
pub(crate) use moves::Opening;
pub(crate) use plan::{Plan, Slot};
pub(crate) use problem::Problem;
pub(crate) use review::Review;
pub(crate) use timetable::{Rest, Stop, Timetable};
pub(crate) use totals::Totals;
pub(crate) use violation::{Violation, ViolationKind};
