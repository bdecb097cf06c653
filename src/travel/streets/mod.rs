//! Driving on a street map.
//!
//! A survey is the map as it was read or made, and an [`Atlas`] what is drawn of it. `network` turns its roads into a
//! graph in which every path is a legal drive, `snap` puts places on that graph, and `hierarchy` finds the best drives.

mod atlas;
mod coast;
mod contraction;
mod cost;
mod driver;
mod features;
#[cfg(any(test, feature = "benchmarks"))]
pub(crate) mod grid;
mod hierarchy;
mod ids;
mod limits;
mod lists;
mod network;
mod pbf;
mod profile;
mod rings;
mod scenery;
mod scope;
mod search;
mod snap;
mod spatial;
mod survey;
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
    atlas::Atlas,
    features::{Class, Ground, Locality, Road},
};
pub(super) use self::{driver::Driver, scope::Scope};
use self::{hierarchy::Hierarchy, network::Network, snap::Kerbs, survey::Survey};
use super::{
    Point,
    cache::Cache,
    osm::Blocks,
    watch::{Halt, Watch},
};

/// A map that is ready to be driven on.
pub(super) struct Streets {
    pub atlas: Arc<Atlas>,
    network: Network,
    kerbs: Kerbs,
    hierarchy: Hierarchy,
}

/// Whether `path` is a whole street map, as far as a glance can tell; if not, why not.
pub(crate) fn check_file(path: &Path) -> Result<(), String> {
    match Blocks::open(path).map_err(|halt| about(path, halt)) {
        Err(Halt::Failed(fault)) => Err(fault),
        _ => Ok(()),
    }
}

/// Names the file in what went wrong with it.
pub(super) fn about(path: &Path, halt: Halt) -> Halt {
    match halt {
        Halt::Failed(fault) => Halt::Failed(format!("The street map {} {fault}", path.display())),
        Halt::Cancelled => Halt::Cancelled,
    }
}

impl Streets {
    /// The part of an extract that a day at `places` needs, from the cache if that has it.
    pub fn open(path: &Path, places: &[Point], cache: Option<&Cache>, watch: Watch<'_>) -> Result<(Self, Scope), Halt> {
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
        let streets = Self::new(pbf::read(&mut blocks, &scope, watch.part(0.0, 0.25))?, watch.part(0.25, 1.0))?;
        if streets.kerbs.is_empty() && scope.area.is_none() {
            return Err(Halt::Failed("has no roads to drive on".into()));
        }
        if let Some(cache) = cache {
            cache.keep(&scope.name(), |file| {
                streets.hierarchy.write(file)?;
                file.section(&*streets.atlas)?;
                file.section(&(&streets.network, &streets.kerbs))
            });
        }
        Ok((streets, scope))
    }

    fn read(cache: &Cache, scope: &Scope) -> Option<Self> {
        let file = cache.open(&scope.name(), Hierarchy::SECTIONS + 2)?;
        let others = || rayon::join(|| file.section(Hierarchy::SECTIONS), || file.section(Hierarchy::SECTIONS + 1));
        let (hierarchy, (atlas, roads)) = rayon::join(|| Hierarchy::read(&file), others);
        let (network, kerbs) = roads?;
        Some(Self { atlas: Arc::new(atlas?), network, kerbs, hierarchy: hierarchy? })
    }

    pub fn town() -> Result<Arc<Self>, Halt> {
        static TOWN: OnceLock<Result<Arc<Streets>, Halt>> = OnceLock::new();
        TOWN.get_or_init(|| Self::new(town::survey(), Watch::NOBODY).map(Arc::new)).clone()
    }

    fn new(mut survey: Survey, watch: Watch<'_>) -> Result<Self, Halt> {
        let by_place = survey.sort_by_place();
        let (network, side) = (turns::restricted_network(&survey, &by_place), survey.driving_side());
        watch.at(0.05)?;
        let (atlas, steps) = rayon::join(|| Atlas::new(survey), || network.steps());
        let (kerbs, hierarchy) = rayon::join(
            || Kerbs::new(&atlas, &network, &steps),
            || Hierarchy::new(&network, &steps, side, watch.part(0.1, 1.0)),
        );
        Ok(Self { atlas: Arc::new(atlas), network, kerbs, hierarchy: hierarchy? })
    }
}
