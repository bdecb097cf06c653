//! Where something is.

use serde::{Deserialize, Serialize};

/// The Earth's mean radius.
pub(super) const EARTH_KM: f64 = 6371.0088;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Position {
    /// Kilometres east and north on a flat plane.
    Plane { x: f64, y: f64 },
    /// Degrees.
    Globe { latitude: f64, longitude: f64 },
}

/// A place as a table row gives it: coordinates, a name in the travel matrix, or both.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Place {
    pub position: Option<Position>,
    /// Its name in the matrix, if that is not the row's id.
    pub name: Option<String>,
    /// How the position was found for the row's address; `None` if the user gave coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub located: Option<Located>,
}

/// How an address came by its place, the roughest first. Its serde form is part of the project file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Located {
    Postcode,
    Street,
    /// Between the numbers on either side of it.
    Interpolated,
    Exact,
    ByHand,
}

impl Located {
    pub const ALL: [Self; 5] = [Self::Exact, Self::Interpolated, Self::Street, Self::Postcode, Self::ByHand];

    /// As the column `located` has it.
    pub const fn word(self) -> &'static str {
        match self {
            Self::Postcode => "postcode",
            Self::Street => "street",
            Self::Interpolated => "interpolated",
            Self::Exact => "exact",
            Self::ByHand => "by hand",
        }
    }

    /// Whether the door may be far from the place.
    pub fn is_rough(self) -> bool {
        self <= Self::Street
    }
}

impl Position {
    /// No `x` or `y` may be further from the origin than this.
    pub const LIMIT_KM: f64 = 1e7;

    pub fn is_valid(self) -> bool {
        match self {
            Self::Plane { x, y } => x.abs() <= Self::LIMIT_KM && y.abs() <= Self::LIMIT_KM,
            Self::Globe { latitude, longitude } => latitude.abs() <= 90.0 && longitude.abs() <= 180.0,
        }
    }

    /// To a tenth of a metre, so that it reads well in a table.
    pub fn rounded(self) -> Self {
        let Self::Globe { latitude, longitude } = self else { return self };
        let [latitude, longitude] = [latitude, longitude].map(|degrees| (degrees * 1e6).round() / 1e6);
        Self::Globe { latitude, longitude }
    }

    pub fn is_on_globe(self) -> bool {
        matches!(self, Self::Globe { .. })
    }

    /// The position in space, in km: on the plane z = 0, or on a sphere about the origin.
    pub fn in_space(self) -> [f64; 3] {
        match self {
            Self::Plane { x, y } => [x, y, 0.0],
            Self::Globe { latitude, longitude } => {
                let (north, ring) = latitude.to_radians().sin_cos();
                let (east, front) = longitude.to_radians().sin_cos();
                [ring * front, ring * east, north].map(|part| part * EARTH_KM)
            }
        }
    }

    /// The straight or great-circle distance to a position of the same kind.
    pub fn km_to(self, other: Self) -> f64 {
        km_between(self.in_space(), other.in_space(), self.is_on_globe())
    }
}

#[inline]
pub(crate) fn km_between(from: [f64; 3], to: [f64; 3], on_globe: bool) -> f64 {
    let (x, y, z) = (from[0] - to[0], from[1] - to[1], from[2] - to[2]);
    let squared = x * x + y * y + z * z;
    let chord = squared.sqrt();
    if !on_globe {
        chord
    } else if chord < 100.0 {
        // The arc's series, cut where it is right to a tenth of a millimetre, saves an arcsine on every city leg.
        chord * (1.0 + squared * (1.0 / (24.0 * EARTH_KM * EARTH_KM)))
    } else {
        2.0 * EARTH_KM * (chord / (2.0 * EARTH_KM)).clamp(0.0, 1.0).asin()
    }
}

pub(crate) fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// The position that is nearest to the medians of the coordinates, which a few outliers do not move.
pub(crate) fn middle_of(positions: &[Position]) -> Option<Position> {
    let parts = |position: &Position| match *position {
        Position::Plane { x, y } => [x, y],
        Position::Globe { latitude, longitude } => [latitude, longitude],
    };
    let [first, second] = [0, 1].map(|at| median(positions.iter().map(|position| parts(position)[at])).unwrap_or(0.0));
    let distance = |position: &Position| (parts(position)[0] - first).hypot(parts(position)[1] - second);
    positions.iter().copied().min_by(|one, other| distance(one).total_cmp(&distance(other)))
}

/// A distance as views show it: `4.2 km`, `137 km`.
pub(crate) fn km_in_words(km: f64) -> String {
    // The sum of no legs is minus zero.
    format!("{:.*} km", usize::from(km < 9.95), km.abs())
}

impl From<Position> for Place {
    fn from(position: Position) -> Self {
        Self { position: Some(position), ..Self::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arcs_along_a_meridian_are_their_share_of_the_circle() {
        let origin = Position::Globe { latitude: 0.0, longitude: 10.0 };
        for latitude in [0.001, 0.89, 0.91, 90.0] {
            let km = origin.km_to(Position::Globe { latitude, longitude: 10.0 });
            assert!((km - latitude.to_radians() * EARTH_KM).abs() < 1e-6, "{latitude}: {km}");
        }
    }
}
