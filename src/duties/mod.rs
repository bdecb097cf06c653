//! Duties: crew scheduling for a timetable.
//!
//! A [`Timetable`] is what the user gave, and a [`Problem`] the same made ready for the rules. A [`Plan`] only lists
//! the trips of each duty. `segment` holds the arithmetic of cost and rules; on it, [`Schedule`] lays out one duty for
//! people to read and names what it breaks, and `search` and `published` make plans. `week` has them plan
//! one day at a time, and `roster` gives the duties to drivers.

mod board;
mod cost;
mod curve;
mod edit;
pub(crate) mod generate;
mod load;
mod moves;
mod plan;
mod problem;
mod published;
mod review;
mod roster;
mod schedule;
mod search;
mod segment;
#[cfg(test)]
pub(crate) mod testing;
mod timetable;
mod validate;
mod violation;
mod week;

pub(crate) use board::Duties;
pub(crate) use cost::{Cost, Weight};
pub(crate) use curve::{CrewCost, cost_by_crews};
pub(crate) use load::Load;
pub(crate) use moves::{Move, Preview, Reach, Target};
pub(crate) use plan::{DutyId, Plan};
pub(crate) use problem::Problem;
pub(crate) use review::Review;
pub(crate) use roster::{Assignment, Driver, DriverId, RosterLine};
pub(crate) use schedule::{GapKind, Schedule, on_the_clock};
pub(crate) use timetable::{Duty, Settings, Timetable, Trip, TripId};
pub(crate) use violation::{Violation, ViolationKind};
