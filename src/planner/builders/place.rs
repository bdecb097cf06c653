//! Coordinates, or a name in the matrix.

use crate::travel::{self, Position};

/// Where a task or a base is. The coordinates of one day are all on the plane or all on the globe.
#[derive(Clone, Debug)]
#[must_use]
pub struct Place(pub(in crate::planner) travel::Place);

impl Place {
    /// Kilometres east and north on a flat plane.
    pub fn xy(x: f64, y: f64) -> Self {
        Self(Position::Plane { x, y }.into())
    }

    /// Degrees of latitude and longitude.
    pub fn lat_lon(latitude: f64, longitude: f64) -> Self {
        Self(Position::Globe { latitude, longitude }.into())
    }

    /// One of the places of the day's [matrix](crate::Day::matrix).
    pub fn named(name: impl Into<String>) -> Self {
        Self(travel::Place { name: Some(name.into()), ..travel::Place::default() })
    }
}
