//! What stops are called, and at which of them crews may change.

use std::collections::{HashMap, HashSet};

use super::feed::{Feed, File};
use crate::files::{
    Location, Report,
    report::quoted,
    text::{fold, likely_meaning},
};

pub(super) struct Stops {
    /// By id. The stops of one station share its name, and so are one place.
    names: HashMap<String, String>,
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
        let (mut names, mut reliefs) = (HashMap::new(), HashSet::new());
        let mut wanted: HashMap<_, _> = relief_points.iter().map(|point| (fold(point), false)).collect();
        for stop in records() {
            let (id, station) = (stop.text("stop_id"), stop.text("parent_station"));
            let name = own_names.get(station).or(own_names.get(id)).copied().unwrap_or(id);
            names.insert(id.to_owned(), name.to_owned());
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
        Ok(Self { names, reliefs: (!relief_points.is_empty()).then_some(reliefs) })
    }

    pub fn name<'a>(&'a self, id: &'a str) -> &'a str {
        self.names.get(id).map_or(id, String::as_str)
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
