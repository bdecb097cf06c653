//! The street maps that are in memory, each kept to the area that a day has needed.

use std::sync::{Arc, Mutex};

use super::{
    Folders, Point,
    loading::{Loading, MapSource},
    monitor::{Halt, ProgressMonitor},
    streets::{Basemap, Router, Scope, Streets, naming_file},
    travel_cache::TravelCache,
};
use crate::background::lock;

#[derive(Clone, Debug)]
pub(super) struct Loaded {
    pub basemap: Arc<Basemap>,
    pub leg_cache: Arc<TravelCache>,
    scope: Scope,
}

/// The latest first. Clones share them.
#[derive(Clone, Debug, Default)]
pub(super) struct Maps(Arc<Mutex<Vec<Arc<Loading<Loaded>>>>>);

impl Maps {
    /// The part of a map that `places` need. It starts to load if the map is new, its file has changed, or a place lies
    /// beyond what was kept of it.
    pub fn load(&self, source: &MapSource, places: &[Point], folders: &Folders) -> Arc<Loading<Loaded>> {
        let mut maps = lock(&self.0);
        let serves = |map: &Arc<Loading<Loaded>>| {
            map.source == *source
                && !map.result().is_some_and(|result| result.is_ok_and(|loaded| !loaded.scope.covers(places)))
        };
        let map = if let Some(at) = maps.iter().position(serves) {
            maps.remove(at)
        } else {
            let (places, folders) = (places.to_vec(), folders.clone());
            Loading::start(source.clone(), move |source, monitor| open(source, &places, &folders, monitor))
        };
        // One other map is kept for an undo, unless it would go on loading for nobody.
        maps.retain(|other| other.result().is_some());
        maps.truncate(1);
        maps.insert(0, map.clone());
        map
    }

    /// The same, once it has loaded.
    pub fn wait(
        &self,
        source: &MapSource,
        places: &[Point],
        folders: &Folders,
        monitor: ProgressMonitor<'_>,
    ) -> Result<Loaded, Halt> {
        // What is loading now may have been started for other places.
        let first = self.load(source, places, folders).wait(monitor)?;
        if first.scope.covers(places) { Ok(first) } else { self.load(source, places, folders).wait(monitor) }
    }

    /// Whatever part of a map is in memory, to stand in while more of it loads.
    pub fn any_of(&self, source: &MapSource) -> Option<Loaded> {
        lock(&self.0).iter().filter(|map| map.source == *source).find_map(|map| map.result()?.ok())
    }
}

fn open(source: &MapSource, places: &[Point], folders: &Folders, monitor: ProgressMonitor<'_>) -> Result<Loaded, Halt> {
    let (streets, scope) = match source {
        MapSource::Town => (Streets::town()?, Scope::WHOLE),
        MapSource::File { path, .. } => {
            let opened = Streets::open(path, places, source.cache(folders).as_ref(), monitor);
            opened.map(|(streets, scope)| (Arc::new(streets), scope)).map_err(|halt| naming_file(path, halt))?
        }
    };
    Ok(Loaded { basemap: streets.basemap.clone(), leg_cache: TravelCache::new(Router::new(streets)), scope })
}
