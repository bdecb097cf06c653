//! Driving on a street map.
//!
//! A `RawMap` is the map as it was read or made, and a [`Basemap`] what is drawn of it. `network` and `turns` make its
//! roads a graph in which every path is a legal drive, `snap` puts places on that graph, and `hierarchy` finds the
//! shortest paths.

mod adjacency;
mod basemap;
mod coast;
mod contraction;
mod cost;
mod dijkstra;
mod features;
#[cfg(any(test, feature = "benchmarks"))]
pub(crate) mod grid;
mod hierarchy;
mod ids;
mod limits;
mod network;
mod pbf;
mod profile;
mod raw_map;
mod rings;
mod router;
mod scenery;
mod scope;
mod snap;
mod spatial;
#[cfg(test)]
mod tests;
mod town;
mod turns;
#[cfg(any(test, feature = "benchmarks"))]
pub(crate) mod writer;

use std::{
    path::Path,
    sync::{Arc, OnceLock},
};

pub(crate) use self::{
    basemap::Basemap,
    features::{Class, Ground, Locality, Road},
};
use self::{hierarchy::Hierarchy, network::Network, raw_map::RawMap, snap::SnapIndex};
pub(super) use self::{router::Router, scope::Scope};
use super::{
    Point,
    cache::Cache,
    monitor::{Halt, ProgressMonitor},
    osm::Blocks,
};

/// A map that is ready to be driven on.
pub(super) struct Streets {
    pub basemap: Arc<Basemap>,
    network: Network,
    snap_index: SnapIndex,
    hierarchy: Hierarchy,
}

/// Whether `path` is a whole street map, as far as a glance can tell; if not, why not.
pub(crate) fn check_file(path: &Path) -> Result<(), String> {
    match Blocks::open(path).map_err(|halt| naming_file(path, halt)) {
        Err(Halt::Failed(fault)) => Err(fault),
        _ => Ok(()),
    }
}

/// Names the file in what went wrong with it.
pub(super) fn naming_file(path: &Path, halt: Halt) -> Halt {
    match halt {
        Halt::Failed(fault) => Halt::Failed(format!("The street map {} {fault}", path.display())),
        Halt::Cancelled => Halt::Cancelled,
    }
}

impl Streets {
    /// The part of an extract that a day at `places` needs, from the cache if that has it.
    pub fn open(
        path: &Path,
        places: &[Point],
        cache: Option<&Cache>,
        monitor: ProgressMonitor<'_>,
    ) -> Result<(Self, Scope), Halt> {
        let mut blocks = Blocks::open(path)?;
        let scope = Scope::new(blocks.bytes, blocks.bounds, places);
        if let Some(cache) = cache {
            let mut kept: Vec<Scope> = cache.names().iter().filter_map(|name| scope.named(name)).collect();
            kept.retain(|kept| kept.covers(places) && (scope.area.is_some() || kept.area.is_none()));
            let size = |kept: &Scope| kept.area.map_or(f64::INFINITY, |area| area.size().x * area.size().y);
            kept.sort_by(|a, b| size(a).total_cmp(&size(b)));
            if let Some(found) = kept.into_iter().find_map(|kept| Some((Self::read(cache, &kept)?, kept))) {
                return Ok(found);
            }
        }
        let streets = Self::new(pbf::read(&mut blocks, &scope, monitor.part(0.0, 0.25))?, monitor.part(0.25, 1.0))?;
        if streets.snap_index.is_empty() && scope.area.is_none() {
            return Err(Halt::Failed("has no roads to drive on".into()));
        }
        if let Some(cache) = cache {
            cache.keep(&scope.name(), |file| {
                streets.hierarchy.write(file)?;
                file.section(&*streets.basemap)?;
                file.section(&(&streets.network, &streets.snap_index))
            });
        }
        Ok((streets, scope))
    }

    fn read(cache: &Cache, scope: &Scope) -> Option<Self> {
        let file = cache.open(&scope.name(), Hierarchy::SECTIONS + 2)?;
        let others = || rayon::join(|| file.section(Hierarchy::SECTIONS), || file.section(Hierarchy::SECTIONS + 1));
        let (hierarchy, (basemap, roads)) = rayon::join(|| Hierarchy::read(&file), others);
        let (network, snap_index) = roads?;
        Some(Self { basemap: Arc::new(basemap?), network, snap_index, hierarchy: hierarchy? })
    }

    pub fn town() -> Result<Arc<Self>, Halt> {
        static TOWN: OnceLock<Result<Arc<Streets>, Halt>> = OnceLock::new();
        TOWN.get_or_init(|| Self::new(town::raw_map(), ProgressMonitor::NONE).map(Arc::new)).clone()
    }

    fn new(mut raw_map: RawMap, monitor: ProgressMonitor<'_>) -> Result<Self, Halt> {
        let by_place = raw_map.sort_by_place();
        let (network, side) = (turns::restricted_network(&raw_map, &by_place), raw_map.driving_side());
        monitor.at(0.05)?;
        let (basemap, steps) = rayon::join(|| Basemap::new(raw_map), || network.steps());
        let (snap_index, hierarchy) = rayon::join(
            || SnapIndex::new(&basemap, &network, &steps),
            || Hierarchy::new(&network, &steps, side, monitor.part(0.1, 1.0)),
        );
        Ok(Self { basemap: Arc::new(basemap), network, snap_index, hierarchy: hierarchy? })
    }
}
