//! What stops are called, and at which of them crews may change.

use std::collections::{HashMap, HashSet};

use super::feed::{Feed, File, Record};
use crate::{
    files::{
        Cell, Location, Report,
        report::quoted,
        text::{fold, likely_meaning},
    },
    travel::Position,
};

/// Stops this near each other, in kilometres, are two sides of a street or two bays of a terminus.
const NEAR: f64 = 0.2;

pub(super) struct Stops {
    /// By id, the name of its place. A place is a station, or the stops of one name that are [`NEAR`] each other.
    names: HashMap<String, String>,
    positions: HashMap<String, Position>,
    /// The ids of the relief points; `None` if they are the ends of every journey.
    reliefs: Option<HashSet<String>>,
}

impl Stops {
    /// A relief point is given by the id or name of a stop or its station.
    pub fn read(feed: &Feed, relief_points: &[String], report: &mut Report) -> Result<Self, Report> {
        let file = feed.get("stops.txt", &["stop_id"])?;
        let records = || file.iter().flat_map(File::records);
        let pairs = records().map(|stop| (stop.text("stop_id"), stop.text("stop_name")));
        let own_names: HashMap<_, _> = pairs.filter(|(_, name)| !name.is_empty()).collect();
        let positions: HashMap<_, _> =
            records().filter_map(|stop| Some((stop.text("stop_id").to_owned(), position(stop)?))).collect();
        let (mut names, mut reliefs) = (HashMap::new(), HashSet::new());
        // By name, the first station or stop of each place that has it.
        let mut namesakes: HashMap<String, Vec<&str>> = HashMap::new();
        let mut wanted: HashMap<_, _> = relief_points.iter().map(|point| (fold(point), false)).collect();
        for stop in records() {
            let (id, station) = (stop.text("stop_id"), stop.text("parent_station"));
            let name = own_names.get(station).or(own_names.get(id)).copied().unwrap_or(id);
            let own = if station.is_empty() { id } else { station };
            let places = namesakes.entry(name.to_lowercase()).or_default();
            let is_near = |other: &str| distance(&positions, own, other).is_some_and(|apart| apart <= NEAR);
            let place = places.iter().copied().find(|&other| other == own || is_near(other)).unwrap_or_else(|| {
                places.push(own);
                own
            });
            names.insert(id, (name, place));
            for key in [id, station, name, stop.text("stop_name")] {
                if let Some(is_found) = wanted.get_mut(&fold(key)) {
                    *is_found = true;
                    reliefs.insert(id.to_owned());
                }
            }
        }
        for point in relief_points.iter().filter(|point| !wanted[&fold(point)]) {
            let meant = likely_meaning(point, records().map(|stop| stop.text("stop_name")));
            let hint = meant.map(|meant| format!("; did you mean {}?", quoted(meant))).unwrap_or_default();
            report.error(Location::default(), format!("relief_points: the feed has no stop {}{hint}", quoted(point)));
        }
        let told_apart = |(id, (name, place)): (&str, (&str, &str))| {
            let is_shared = namesakes[&name.to_lowercase()].len() > 1;
            (id.to_owned(), if is_shared { format!("{name} ({place})") } else { name.to_owned() })
        };
        Ok(Self {
            names: names.into_iter().map(told_apart).collect(),
            positions,
            reliefs: (!relief_points.is_empty()).then_some(reliefs),
        })
    }

    pub fn name<'a>(&'a self, id: &'a str) -> &'a str {
        self.names.get(id).map_or(id, String::as_str)
    }

    /// Whether a vehicle has to be driven from one stop to the other.
    pub fn are_apart(&self, one: &str, other: &str) -> bool {
        self.name(one) != self.name(other) && self.distance(one, other).is_none_or(|apart| apart > NEAR)
    }

    /// In kilometres, in a straight line.
    pub fn distance(&self, one: &str, other: &str) -> Option<f64> {
        distance(&self.positions, one, other)
    }

    /// Whether the user named it as a relief point, which makes it one in the middle of a journey too.
    pub fn is_named_relief(&self, id: &str) -> bool {
        self.reliefs.as_ref().is_some_and(|reliefs| reliefs.contains(id))
    }

    /// Whether crews may change where a journey starts or ends at this stop.
    pub fn is_relief(&self, id: &str) -> bool {
        self.reliefs.as_ref().is_none_or(|reliefs| reliefs.contains(id))
    }
}

fn position(stop: Record<'_>) -> Option<Position> {
    let [latitude, longitude] = ["stop_lat", "stop_lon"].map(|column| Cell::plain(stop.text(column)));
    Some(Position::Globe { latitude: latitude.latitude().ok()?, longitude: longitude.longitude().ok()? })
}

fn distance(positions: &HashMap<String, Position>, one: &str, other: &str) -> Option<f64> {
    Some(positions.get(one)?.km_to(*positions.get(other)?))
}
