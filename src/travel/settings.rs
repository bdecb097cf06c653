//! How travel times are worked out where there is no matrix.

use std::path::Path;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct TravelSettings {
    /// The speed along straight lines.
    pub speed_kmh: f64,
    /// How much longer a drive is than the straight line.
    pub detour: f64,
    /// A street map's path, or [`Self::EXAMPLE_TOWN`].
    pub streets: Option<String>,
    /// How much longer a drive takes than it does on empty roads.
    pub traffic: f64,
    /// An OSRM server's URL.
    pub osrm: Option<String>,
    /// The URL of a Nominatim server, for the addresses that the street map does not place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nominatim: Option<String>,
}

impl Default for TravelSettings {
    fn default() -> Self {
        Self { speed_kmh: 35.0, detour: 1.3, streets: None, traffic: 1.0, osrm: None, nominatim: None }
    }
}

impl TravelSettings {
    /// The value of `streets` that means the built-in town.
    pub const EXAMPLE_TOWN: &str = "example-town";

    /// The file that `streets` names, if it names one.
    pub fn street_file(&self) -> Option<&Path> {
        self.streets.as_deref().filter(|&streets| streets != Self::EXAMPLE_TOWN).map(Path::new)
    }

    pub fn is_valid(&self) -> bool {
        [self.speed_kmh, self.detour, self.traffic].iter().all(|value| value.is_finite() && *value > 0.0)
    }

    pub fn seconds_per_km(&self) -> f64 {
        3600.0 * self.detour / self.speed_kmh
    }
}

/// Whether a file is named like a street map.
pub(crate) fn is_street_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pbf"))
}
