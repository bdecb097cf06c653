//! Turns a day's places into travel times, by whichever source its settings name.

use std::{collections::HashMap, sync::Arc};

use super::{Matrix, Place, Position, Site, Times, TravelSettings};

/// A place that travel times are needed for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot<'a> {
    pub place: &'a Place,
    /// The id of its row, which names it in messages and stands in for a missing name in the matrix.
    pub id: &'a str,
}

/// The travel times that a day needs. Spot `i` becomes site `i`.
pub(crate) struct Request<'a> {
    pub spots: Vec<Spot<'a>>,
    pub settings: &'a TravelSettings,
    pub matrix: Option<&'a Arc<Matrix>>,
}

/// How long the caller can wait for travel times.
#[derive(Clone, Copy)]
pub(crate) enum Effort<'a> {
    /// Within a frame: straight lines stand in for whatever is not yet known.
    AtOnce,
    /// As long as it takes. The function is told the share done, and returns whether to go on.
    Full(&'a (dyn Fn(f32) -> bool + Sync)),
}

impl Effort<'static> {
    /// As long as it takes, with nobody watching.
    pub const PATIENT: Self = Self::Full(&|_| true);
}

/// The answer to a [`Request`].
#[derive(Clone, Debug)]
pub(crate) struct Travel {
    pub times: Times,
    pub warnings: Vec<String>,
    /// Whether [`Effort::Full`] would know better.
    pub provisional: bool,
    positions: Vec<Option<Position>>,
}

impl Travel {
    /// The length of a leg, where it is known.
    pub fn km(&self, from: Site, to: Site) -> Option<f64> {
        Some(self.positions[from]?.km_to(self.positions[to]?))
    }
}

/// Whatever is worth keeping between requests. Clones share it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {}

impl Sources {
    pub fn travel(&self, request: &Request<'_>, _effort: Effort<'_>) -> Result<Travel, String> {
        let positions: Vec<_> = request.spots.iter().map(|spot| spot.place.position).collect();
        let times = match request.matrix {
            Some(matrix) => Times::table(matrix.clone(), rows_in(matrix, &request.spots)?),
            None => Times::lines(&positions_of(&request.spots)?, request.settings.seconds_per_km()),
        };
        Ok(Travel { times, warnings: Vec::new(), provisional: false, positions })
    }
}

fn rows_in(matrix: &Matrix, spots: &[Spot<'_>]) -> Result<Vec<u32>, String> {
    let rows: HashMap<&str, u32> = matrix.names.iter().map(String::as_str).zip(0..).collect();
    let row_of = |spot: &Spot<'_>| {
        let name = spot.place.name.as_deref().unwrap_or(spot.id);
        rows.get(name).copied().ok_or_else(|| format!("{} is at \"{name}\", which the travel table lacks", spot.id))
    };
    spots.iter().map(row_of).collect()
}

fn positions_of(spots: &[Spot<'_>]) -> Result<Vec<Position>, String> {
    let position_of = |spot: &Spot<'_>| spot.place.position.ok_or_else(|| format!("{} has no coordinates", spot.id));
    let positions = spots.iter().map(position_of).collect::<Result<Vec<_>, _>>()?;
    match positions.iter().position(|position| position.is_on_globe() != positions[0].is_on_globe()) {
        Some(odd) => Err(format!("{} and {} mix x and y with latitude and longitude", spots[0].id, spots[odd].id)),
        None => Ok(positions),
    }
}
