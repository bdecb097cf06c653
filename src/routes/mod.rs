//! Routes: field work, planned shift by shift.
//!
//! A [`Day`] is what the user gave, and a [`Problem`] the same day made ready for the [`rules`]. A [`Plan`] only lists
//! the stops of each [`Shift`]. A [`Route`] tells in constant time whether a task fits, for the search and the window
//! alike, and a [`Schedule`] gives the times of any stops and the rules that they break.

mod addresses;
mod amounts;
mod board;
pub(crate) mod bounds;
#[cfg(test)]
mod cases;
mod columns;
mod cost;
mod dates;
mod day;
mod departures;
pub(crate) mod dispatch;
mod distance;
mod edit;
pub(crate) mod generate;
mod job;
mod layout;
mod links;
mod load;
mod methods;
mod money;
mod moves;
#[cfg(test)]
mod oracle;
mod parts;
mod plan;
mod price;
mod problem;
mod published;
mod quantity;
mod review;
mod roads;
mod route;
pub(crate) mod rules;
mod schedule;
pub(crate) mod search;
mod shift;
mod solution;
mod stop;
mod stored;
#[cfg(test)]
pub(crate) mod testing;
mod timing;
mod totals;
mod validate;
#[cfg(test)]
mod week_tests;
mod wording;

pub(crate) use crate::solve::Phrasing;
pub(crate) use addresses::{Addressee, Addresses, Doubt};
pub(crate) use amounts::Amounts;
pub(crate) use board::Routes;
pub(crate) use dates::{DateRange, Due, TaskDates, Weekdays, date_in_words, days_after, days_between};
pub(crate) use day::{
    Break, Day, Done, End, Goal, Need, PriorityOrder, PriorityRule, ShiftId, Skill, Started, Status, Task, TaskId,
    TechId, Technician, Wait, WindowRule,
};
pub(crate) use distance::{Drive, Whereabouts};
pub(crate) use links::{GapFrom, Link, LinkFault, LinkKind, Retiming, TaskLinks};
pub(crate) use load::Load;
pub(crate) use money::Cost;
pub(crate) use moves::{Companions, Opening, Preview};
pub(crate) use parts::Visits;
pub(crate) use plan::{Plan, Slot};
pub(crate) use problem::Problem;
pub(crate) use quantity::{Quantities, Quantity, Topic, Unit};
pub(crate) use review::Review;
use route::Route;
pub(crate) use rules::{Violation, ViolationKind};
pub(crate) use schedule::Schedule;
use shift::Shift;
pub(crate) use stop::{Stop, TakenBreak};
pub(crate) use totals::Totals;
