//! How long, how far and which way each leg of a day is.

use std::sync::Arc;

use super::{Point, Position, Site, Times, streets::Basemap, travel_cache::TravelCache};

/// The answer to a [`super::Request`].
#[derive(Clone, Debug)]
pub(crate) struct Travel {
    pub times: Times,
    pub warnings: Vec<String>,
    /// Whether [`super::Effort::Full`] would know better.
    pub provisional: bool,
    /// The street map, once it is loaded.
    pub basemap: Option<Arc<Basemap>>,
    /// Why the street map that the settings name is not used, if it is missing or damaged.
    pub map_fault: Option<String>,
    /// Why the roads gave no times, if they were asked and did not.
    pub roads_fault: Option<String>,
    /// The server that the settings name, if the user has yet to agree to it.
    pub unapproved_server: Option<String>,
    pub(super) positions: Vec<Option<Position>>,
    /// What a straight line is multiplied by; `None` where a matrix gives the times, which says nothing of lengths.
    pub(super) detour: Option<f64>,
    pub(super) leg_cache: Option<Arc<TravelCache>>,
}

/// Which way a leg goes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Course {
    Straight,
    /// From the one place to the other, both included.
    Roads(Arc<[Point]>),
    /// By road, but [`Travel::find_course`] has not been asked yet.
    Unknown,
}

impl Travel {
    pub fn position(&self, site: Site) -> Option<Position> {
        self.positions[site]
    }

    /// The length of a leg, where it is known.
    pub fn km(&self, from: Site, to: Site) -> Option<f64> {
        match self.times.by_road(from, to) {
            Some(leg) if leg.km.is_finite() => Some(leg.km.into()),
            _ => Some(self.positions[from]?.km_to(self.positions[to]?) * self.detour?),
        }
    }

    /// What is known of a leg's course without any work.
    pub fn course(&self, from: Site, to: Site) -> Course {
        let Some((leg_cache, from, to)) = self.on_roads(from, to) else { return Course::Straight };
        leg_cache.known_line(from, to).map_or(Course::Unknown, |line| line.map_or(Course::Straight, Course::Roads))
    }

    /// Works a leg's course out: in microseconds on a street map, or by asking the server.
    pub fn find_course(&self, from: Site, to: Site) -> Result<Course, String> {
        let Some((leg_cache, from, to)) = self.on_roads(from, to) else { return Ok(Course::Straight) };
        Ok(leg_cache.line(from, to)?.map_or(Course::Straight, Course::Roads))
    }

    /// Whether [`Self::find_course`] waits for a server.
    pub fn is_remote(&self) -> bool {
        self.leg_cache.as_ref().is_some_and(|leg_cache| leg_cache.is_remote())
    }

    /// A leg from end to end, along the roads where they are known. It waits for no server.
    pub fn path(&self, from: Site, to: Site) -> Vec<Position> {
        let course = if self.is_remote() { Ok(self.course(from, to)) } else { self.find_course(from, to) };
        match course {
            Ok(Course::Roads(line)) => line.iter().map(|point| point.on_globe()).collect(),
            _ => [from, to].into_iter().filter_map(|site| self.positions[site]).collect(),
        }
    }

    fn on_roads(&self, from: Site, to: Site) -> Option<(&TravelCache, Position, Position)> {
        self.times.by_road(from, to).filter(|leg| leg.seconds > 0.0 && leg.seconds.is_finite())?;
        Some((self.leg_cache.as_deref()?, self.positions[from]?, self.positions[to]?))
    }
}
