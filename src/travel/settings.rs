//! How travel times are worked out where there is no matrix.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct TravelSettings {
    /// The speed along straight lines.
    pub speed_kmh: f64,
    /// How much longer a drive is than the straight line.
    pub detour: f64,
    /// A street map's path.
    pub streets: Option<String>,
    /// How much longer a drive on the street map takes than at the speed limits.
    pub traffic: f64,
    /// An OSRM server's URL.
    pub osrm: Option<String>,
}

impl Default for TravelSettings {
    fn default() -> Self {
        Self { speed_kmh: 35.0, detour: 1.3, streets: None, traffic: 1.0, osrm: None }
    }
}

impl TravelSettings {
    pub fn is_valid(&self) -> bool {
        [self.speed_kmh, self.detour, self.traffic].iter().all(|value| value.is_finite() && *value > 0.0)
    }

    pub(super) fn seconds_per_km(&self) -> f64 {
        3600.0 * self.detour / self.speed_kmh
    }
}
