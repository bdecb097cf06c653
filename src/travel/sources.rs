//! Turns a day's places into travel times, by whichever source its settings name.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

use super::{
    Matrix, Place, Position, Times, Travel, TravelSettings,
    ledger::{Ledger, lock},
    loading::{Loading, Origin},
    osrm::Server,
    table::{Stray, Table},
    watch::{Halt, Watch},
};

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
    /// If it stops the work, the answer is provisional.
    Full(&'a (dyn Fn(f32) -> bool + Sync)),
}

impl Effort<'static> {
    /// As long as it takes, with nobody watching.
    pub const PATIENT: Self = Self::Full(&|_| true);
}

/// Whatever is worth keeping between requests. Clones share it.
///
/// By default a damaged street map or a failing server is a warning, and straight lines stand in.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    /// The latest first.
    maps: Arc<Mutex<Vec<Arc<Loading>>>>,
    /// The servers that the user has agreed to, by URL. No other is ever contacted.
    servers: Arc<Mutex<HashMap<String, Arc<Ledger>>>>,
    is_strict: bool,
}

impl Sources {
    /// Sources for which a damaged street map or a failing server is an error.
    pub fn strict() -> Self {
        Self { is_strict: true, ..Self::default() }
    }

    /// Records that the user agrees to send places to the OSRM server at `url`.
    pub fn allow_server(&self, url: &str) {
        lock(&self.servers).entry(url.trim().to_owned()).or_insert_with(|| Ledger::new(Server::new(url.trim())));
    }

    pub fn travel(&self, request: &Request<'_>, effort: Effort<'_>) -> Result<Travel, String> {
        let Request { spots, settings, matrix } = request;
        let names_roads = settings.streets.is_some() || settings.osrm.is_some();
        let mut travel = Travel {
            times: Times::lines(&[], 0.0),
            warnings: Vec::new(),
            provisional: false,
            atlas: None,
            map_fault: None,
            roads_fault: None,
            unapproved_server: None,
            positions: spots.iter().map(|spot| spot.place.position).collect(),
            detour: matrix.is_none().then_some(settings.detour),
            ledger: None,
        };
        if let Some(matrix) = *matrix {
            travel.times = Times::table(matrix.clone(), rows_in(matrix, spots)?);
            travel.warnings.extend(names_roads.then(|| "The travel table is used instead of the streets".into()));
            return Ok(travel);
        }
        let positions = positions_of(spots)?;
        travel.times = Times::lines(&positions, settings.seconds_per_km());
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
        let mut watch = match effort {
            Effort::AtOnce => None,
            Effort::Full(tell) => Some(Watch::new(tell)),
        };
        if let Some(loading) = self.map(travel, request.settings) {
            let mut result = loading.result();
            if let (None, Some(whole)) = (&result, watch) {
                result = Some(loading.wait(whole.part(0.0, 0.8)));
                watch = Some(whole.part(0.8, 1.0));
            }
            match result.unwrap_or(Err(Halt::Cancelled)) {
                Ok(loaded) => (travel.atlas, travel.ledger) = (Some(loaded.atlas), Some(loaded.ledger)),
                Err(halt) => travel.map_fault = self.note(travel, halt)?,
            }
        }
        if let Some(url) = request.settings.osrm.as_deref().map(str::trim) {
            if let Some(ledger) = lock(&self.servers).get(url) {
                travel.ledger = Some(ledger.clone());
            } else {
                travel.warnings.push(format!("The routing server {url} is not used until you allow it"));
                travel.unapproved_server = Some(url.to_owned());
            }
        }
        let Some(ledger) = travel.ledger.clone() else { return Ok(()) };
        let mut table = ledger.table();
        if !table.covers(positions) {
            match watch.map(|watch| ledger.complete(positions, watch)) {
                Some(Ok(complete)) => table = complete,
                Some(Err(halt)) => travel.roads_fault = self.note(travel, halt)?,
                None => {
                    travel.provisional = true;
                    travel.warnings.extend(ledger.failure().as_deref().map(straight));
                }
            }
        }
        travel.warnings.extend(stray_warnings(&table, &request.spots, positions));
        travel.times = Times::roads(table, positions, request.settings);
        Ok(())
    }

    /// The map that the settings name, which starts to load if it is new or its file has changed.
    fn map(&self, travel: &mut Travel, settings: &TravelSettings) -> Option<Arc<Loading>> {
        settings.streets.as_ref()?;
        let origin = settings.street_file().map_or(Ok(Origin::Town), Origin::of_file);
        travel.map_fault = origin.as_ref().err().cloned();
        travel.warnings.extend(travel.map_fault.as_deref().map(straight));
        let origin = origin.ok()?;
        let mut maps = lock(&self.maps);
        let known = maps.iter().position(|map| map.origin == origin);
        let map = known.map_or_else(|| Loading::start(origin), |at| maps.remove(at));
        // One other map is kept for an undo, unless it would go on loading for nobody.
        maps.retain(|other| other.result().is_some());
        maps.truncate(1);
        maps.insert(0, map.clone());
        Some(map)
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

/// One warning for the places off the map, and one for those far from a road. Each names them all.
fn stray_warnings(table: &Table, spots: &[Spot<'_>], positions: &[Position]) -> impl Iterator<Item = String> {
    let (mut off, mut far) = (Vec::new(), Vec::new());
    for (spot, &position) in spots.iter().zip(positions) {
        match table.row_of(position).and_then(|row| table.strays[row as usize]) {
            Some(Stray::OffTheMap) => off.push(spot.id.to_owned()),
            Some(Stray::FarFromRoads { km }) => far.push(format!("{} ({km:.1} km)", spot.id)),
            None => {}
        }
    }
    [(off, "off the street map"), (far, "far from any road")].into_iter().filter_map(|(mut names, fault)| {
        names.dedup();
        match names.as_slice() {
            [] => None,
            [name] => Some(format!("{name} is {fault}, so it is reached in a straight line")),
            _ => Some(format!(
                "{} places are {fault}, so they are reached in straight lines: {}",
                names.len(),
                names.join(", ")
            )),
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

fn positions_of(spots: &[Spot<'_>]) -> Result<Vec<Position>, String> {
    let position_of = |spot: &Spot<'_>| spot.place.position.ok_or_else(|| format!("{} has no coordinates", spot.id));
    let positions = spots.iter().map(position_of).collect::<Result<Vec<_>, _>>()?;
    match positions.iter().position(|position| position.is_on_globe() != positions[0].is_on_globe()) {
        Some(odd) => Err(format!("{} and {} mix x and y with latitude and longitude", spots[0].id, spots[odd].id)),
        None => Ok(positions),
    }
}
