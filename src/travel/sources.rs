//! Turns a day's places into travel times, by whichever source its settings name.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

use super::{
    Effort, Folders, Geocoder, Matrix, Place, Point, Position, Times, Travel, TravelSettings,
    loading::MapSource,
    maps::Maps,
    monitor::Halt,
    osrm::Server,
    table::{SnapIssue, Table},
    travel_cache::TravelCache,
};
use crate::background::lock;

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
    /// Whether addresses are still being looked up, so that it is too soon to say which part of a map is needed.
    pub awaits_places: bool,
}

/// Whatever is worth keeping between requests. Clones share it.
///
/// By default a damaged street map or a failing server is a warning, and straight lines stand in.
#[derive(Clone, Debug)]
pub(crate) struct Sources {
    pub geocoder: Geocoder,
    pub folders: Folders,
    /// The URL of the list of maps to download, if they can be.
    pub map_index: Option<String>,
    maps: Maps,
    /// The servers that the user has agreed to, by URL. No other is ever contacted.
    servers: Arc<Mutex<HashMap<String, Arc<TravelCache>>>>,
    is_strict: bool,
}

impl Default for Sources {
    fn default() -> Self {
        Self::keeping(Folders::default())
    }
}

impl Sources {
    /// Sources that keep prepared maps and the address book in these folders.
    pub fn keeping(folders: Folders) -> Self {
        Self {
            geocoder: Geocoder::new(folders.clone()),
            folders,
            map_index: None,
            maps: Maps::default(),
            servers: Arc::default(),
            is_strict: false,
        }
    }

    pub fn is_strict(&self) -> bool {
        self.is_strict
    }

    pub fn into_strict(self) -> Self {
        Self { is_strict: true, ..self }
    }

    /// Sources for which a damaged street map or a failing server is an error.
    pub fn strict() -> Self {
        Self::default().into_strict()
    }

    /// Records that the user agrees to send places to the OSRM server at `url`.
    pub fn allow_server(&self, url: &str) {
        lock(&self.servers).entry(url.trim().to_owned()).or_insert_with(|| TravelCache::new(Server::new(url.trim())));
    }

    pub fn travel(&self, request: &Request<'_>, effort: Effort<'_>) -> Result<Travel, String> {
        let Request { spots, settings, matrix, .. } = request;
        let names_roads = settings.streets.is_some() || settings.osrm.is_some();
        let mut travel = Travel {
            times: Times::lines(&[], 0.0),
            warnings: Vec::new(),
            provisional: false,
            basemap: None,
            map_fault: None,
            roads_fault: None,
            unapproved_server: None,
            positions: spots.iter().map(|spot| spot.place.position).collect(),
            detour: matrix.is_none().then_some(settings.detour),
            leg_cache: None,
        };
        if let Some(matrix) = *matrix {
            travel.times = Times::table(matrix.clone(), rows_in(matrix, spots)?);
            travel.warnings.extend(names_roads.then(|| "The travel table is used instead of the streets".into()));
            return Ok(travel);
        }
        let positions = positions_of(spots)?;
        travel.times = Times::lines(&travel.positions, settings.seconds_per_km());
        if positions.iter().all(|position| position.is_on_globe()) {
            self.follow_roads(&mut travel, request, &positions, effort)?;
        } else if names_roads {
            travel.warnings.push(straight("Streets need latitude and longitude, and this day has x and y"));
        }
        Ok(travel)
    }

    fn follow_roads(
        &self,
        travel: &mut Travel,
        request: &Request<'_>,
        positions: &[Position],
        effort: Effort<'_>,
    ) -> Result<(), String> {
        let mut monitor = effort.monitor();
        match MapSource::of(request.settings) {
            None => {}
            Some(Err(fault)) => {
                travel.warnings.push(straight(&fault));
                travel.map_fault = Some(fault);
            }
            Some(Ok(source)) => {
                let places: Vec<Point> = positions.iter().map(|&position| position.into()).collect();
                let mut result = (!request.awaits_places)
                    .then(|| self.maps.load(&source, &places, &self.folders).result())
                    .flatten();
                if let (None, Some(whole)) = (&result, monitor) {
                    result = Some(self.maps.wait(&source, &places, &self.folders, whole.part(0.0, 0.8)));
                    monitor = Some(whole.part(0.8, 1.0));
                }
                travel.provisional = result.is_none();
                match result.or_else(|| self.maps.any_of(&source).map(Ok)).unwrap_or(Err(Halt::Cancelled)) {
                    Ok(loaded) => (travel.basemap, travel.leg_cache) = (Some(loaded.basemap), Some(loaded.leg_cache)),
                    Err(halt) => travel.map_fault = self.note(travel, halt)?,
                }
            }
        }
        if let Some(url) = request.settings.osrm.as_deref().map(str::trim) {
            if let Some(leg_cache) = lock(&self.servers).get(url) {
                travel.leg_cache = Some(leg_cache.clone());
            } else {
                travel.warnings.push(format!("The routing server {url} is not used until you allow it"));
                travel.unapproved_server = Some(url.to_owned());
            }
        }
        let Some(leg_cache) = travel.leg_cache.clone() else { return Ok(()) };
        let mut table = leg_cache.table();
        if !table.covers(positions) {
            match monitor.map(|monitor| leg_cache.complete(positions, monitor)) {
                Some(Ok(complete)) => table = complete,
                Some(Err(halt)) => travel.roads_fault = self.note(travel, halt)?,
                None => {
                    travel.provisional = true;
                    travel.warnings.extend(leg_cache.failure().as_deref().map(straight));
                }
            }
        }
        travel.warnings.extend(snap_warnings(&table, &request.spots));
        travel.times = Times::roads(table, &travel.positions, request.settings);
        Ok(())
    }

    /// Returns the cause of a failure that is only a warning.
    fn note(&self, travel: &mut Travel, halt: Halt) -> Result<Option<String>, String> {
        match halt {
            Halt::Cancelled => {
                travel.provisional = true;
                Ok(None)
            }
            Halt::Failed(why) if self.is_strict => Err(why),
            Halt::Failed(why) => {
                travel.warnings.push(straight(&why));
                Ok(Some(why))
            }
        }
    }
}

fn straight(why: &str) -> String {
    format!("{why}. Straight lines stand in for the streets")
}

/// One warning for each way in which places are not on the roads. Each names them all.
fn snap_warnings(table: &Table, spots: &[Spot<'_>]) -> impl Iterator<Item = String> {
    let (mut off, mut far, mut cut_off) = (Vec::new(), Vec::new(), Vec::new());
    for spot in spots {
        match spot.place.position.and_then(|position| table.snap_issues[table.row_of(position)? as usize]) {
            Some(SnapIssue::OffTheMap) => off.push(spot.id.to_owned()),
            Some(SnapIssue::FarFromRoads { km }) => far.push(format!("{} ({km:.1} km)", spot.id)),
            Some(SnapIssue::CutOff { km }) => cut_off.push(format!("{} ({km:.1} km)", spot.id)),
            None => {}
        }
    }
    let in_lines = ["in a straight line", "in straight lines"];
    let kinds = [
        (off, "off the street map", in_lines),
        (far, "far from any road", in_lines),
        (cut_off, "on a road that no car can get to", ["across country from the nearest that one can"; 2]),
    ];
    kinds.into_iter().filter_map(|(mut names, fault, [one, several])| {
        names.dedup();
        match names.as_slice() {
            [] => None,
            [name] => Some(format!("{name} is {fault}, so it is reached {one}")),
            _ => {
                Some(format!("{} places are {fault}, so they are reached {several}: {}", names.len(), names.join(", ")))
            }
        }
    })
}

fn rows_in(matrix: &Matrix, spots: &[Spot<'_>]) -> Result<Vec<u32>, String> {
    let rows: HashMap<&str, u32> = matrix.names.iter().map(String::as_str).zip(0..).collect();
    let row_of = |spot: &Spot<'_>| {
        let name = spot.place.name.as_deref().unwrap_or(spot.id);
        rows.get(name).copied().ok_or_else(|| format!("{} is at \"{name}\", which the travel table lacks", spot.id))
    };
    spots.iter().map(row_of).collect()
}

/// The positions of the spots that have one.
fn positions_of(spots: &[Spot<'_>]) -> Result<Vec<Position>, String> {
    let placed: Vec<_> = spots.iter().filter_map(|spot| Some((spot.id, spot.place.position?))).collect();
    match placed.iter().find(|(_, position)| position.is_on_globe() != placed[0].1.is_on_globe()) {
        Some((odd, _)) => Err(format!("{} and {odd} mix x and y with latitude and longitude", placed[0].0)),
        None => Ok(placed.into_iter().map(|(_, position)| position).collect()),
    }
}
