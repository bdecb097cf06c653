//! Places, and the time that it takes to get from one to another.

mod matrix;
mod place;
mod settings;
mod sources;
mod times;

pub(crate) use matrix::Matrix;
pub(crate) use place::{Place, Position, km_between};
pub(crate) use settings::TravelSettings;
pub(crate) use sources::{Effort, Request, Sources, Spot, Travel};
pub(crate) use times::{Site, Times, UNREACHABLE};
