//! The distances between homes and sites, and the days that they take.

use std::collections::HashMap;

use super::{Period, PersonId};
use crate::{
    index::index_type,
    travel::{Position, km_between},
};

index_type! {
    /// One of the distinct places of a period.
    PlaceId
}

/// With more places than this, legs are worked out when asked for.
const MOST_TABULATED: usize = 1_024;

/// The way from one place to another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Leg {
    /// Its length, as a share of the longest between any two places.
    pub share: f64,
    /// The whole free days that it takes.
    pub days: i32,
}

#[derive(Debug)]
pub(super) struct Places {
    /// Points in space, in km; `None` for the place of rows that give none.
    points: Vec<Option<[f64; 3]>>,
    homes: Vec<PlaceId>,
    widest_km: f64,
    km_per_day: f64,
    /// Row by row; empty if there are too many places.
    legs: Vec<Leg>,
}

impl Places {
    /// The places of a period, and the place of each of its jobs.
    pub fn new(period: &Period) -> (Self, Vec<PlaceId>) {
        let (mut points, mut known) = (Vec::new(), HashMap::new());
        let mut number = |position: Option<Position>, name: &str| {
            let point = position.map(Position::in_space);
            // Adding zero makes −0 and 0 one place.
            let key = point.map(|point| point.map(|part| (part + 0.0).to_bits())).ok_or_else(|| name.to_lowercase());
            *known.entry(key).or_insert_with(|| {
                points.push(point);
                PlaceId::new(points.len() - 1)
            })
        };
        let sites = period.jobs.iter().map(|job| number(job.site, &job.place)).collect();
        let homes = period.people.iter().map(|person| number(person.home, "")).collect();
        let widest_km = Some(widest_km(points.iter().flatten().copied())).filter(|&km| km > 0.0).unwrap_or(1.0);
        let mut places = Self { points, homes, widest_km, km_per_day: period.settings.km_per_day, legs: Vec::new() };
        if places.points.len() <= MOST_TABULATED {
            let all = || PlaceId::all(places.points.len());
            let pairs = all().flat_map(|from| all().map(move |to| (from, to)));
            places.legs = pairs.map(|(from, to)| places.measure(from, to)).collect();
        }
        (places, sites)
    }

    pub fn home(&self, person: PersonId) -> PlaceId {
        self.homes[person]
    }

    #[inline]
    pub fn leg(&self, from: PlaceId, to: PlaceId) -> Leg {
        let tabulated = self.legs.get(from.index() * self.points.len() + to.index());
        tabulated.copied().unwrap_or_else(|| self.measure(from, to))
    }

    pub fn km(&self, from: PlaceId, to: PlaceId) -> f64 {
        self.points[from].zip(self.points[to]).map_or(0.0, |(from, to)| km_between(from, to, true))
    }

    fn measure(&self, from: PlaceId, to: PlaceId) -> Leg {
        let km = self.km(from, to);
        Leg { share: km / self.widest_km, days: (km / self.km_per_day) as i32 }
    }
}

/// The longest great circle between two points. Pairs too near the middle to beat the best are never measured.
fn widest_km(points: impl Iterator<Item = [f64; 3]> + Clone) -> f64 {
    let chord = |from, to| km_between(from, to, false);
    let count = points.clone().count().max(1) as f64;
    let middle = [0, 1, 2].map(|axis| points.clone().map(|point| point[axis]).sum::<f64>() / count);
    let mut outermost: Vec<_> = points.map(|point| (chord(middle, point), point)).collect();
    outermost.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut longest, mut km) = (0.0, 0.0);
    for (index, &(reach, from)) in outermost.iter().enumerate() {
        for &(other_reach, to) in &outermost[index + 1..] {
            if reach + other_reach < longest {
                break;
            }
            if chord(from, to) > longest {
                (longest, km) = (chord(from, to), km_between(from, to, true));
            }
        }
    }
    km
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::solve::Random;

    #[test]
    fn the_widest_distance_is_the_largest_of_all_pairs() {
        for seed in 0..20 {
            let mut random = Random::seed_from_u64(seed);
            let mut anywhere = || Position::Globe {
                latitude: random.random_range(-60.0..60.0),
                longitude: random.random_range(-170.0..20.0),
            };
            let positions: Vec<_> = (0..30).map(|_| anywhere()).collect();
            let pairs = positions.iter().flat_map(|from| positions.iter().map(|&to| from.km_to(to)));
            let found = widest_km(positions.iter().map(|position| position.in_space()));
            assert!((found - pairs.fold(0.0, f64::max)).abs() < 1e-6);
        }
    }
}
