//! Places, and the time that it takes to get from one to another.
//!
//! [`Sources`] answers a [`Request`] from a matrix, from straight lines, or from roads: a street map's or a routing
//! server's. What roads have told is kept in a ledger, so only new places cost anything.

mod answer;
mod ledger;
mod loading;
mod matrix;
mod osrm;
mod place;
mod point;
mod settings;
mod sources;
pub(crate) mod streets;
mod table;
#[cfg(test)]
pub(crate) mod testing;
mod times;
mod watch;

pub(crate) use answer::{Course, Travel};
pub(crate) use matrix::Matrix;
pub(crate) use place::{Place, Position, km_between, km_in_words};
pub(crate) use point::{Bounds, Point};
pub(crate) use settings::{TravelSettings, is_street_file};
pub(crate) use sources::{Effort, Request, Sources, Spot};
pub(crate) use times::{Site, Times, UNREACHABLE};

/// How the product names itself to servers.
pub(crate) const USER_AGENT: &str = concat!("Fieldboard/", env!("CARGO_PKG_VERSION"), " (desktop dispatch planner)");
