//! Driving on a street map.
//!
//! An [`Atlas`] is the map as it was read or made. `network` turns its roads into a graph in which every path is a
//! legal drive, `snap` puts places on that graph, and `hierarchy` finds the fastest drives.

mod atlas;
mod coast;
mod contraction;
mod cost;
mod driver;
#[cfg(any(test, feature = "benchmarks"))]
pub(crate) mod grid;
mod hierarchy;
mod network;
mod pbf;
mod rings;
mod search;
mod snap;
mod tags;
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

pub(crate) use self::atlas::{Atlas, Class, Ground, Locality, Road};
pub(super) use self::driver::Driver;
use self::{hierarchy::Hierarchy, network::Network, snap::Kerbs};
use super::watch::{Halt, Watch};

/// A map that is ready to be driven on.
pub(super) struct Streets {
    pub atlas: Arc<Atlas>,
    network: Network,
    kerbs: Kerbs,
    hierarchy: Hierarchy,
}

/// Whether `path` is a whole street map, as far as a glance can tell; if not, why not.
pub(crate) fn check_file(path: &Path) -> Result<(), String> {
    match pbf::check(path) {
        Err(Halt::Failed(fault)) => Err(about(path, &fault)),
        _ => Ok(()),
    }
}

fn about(path: &Path, fault: &str) -> String {
    format!("The street map {} {fault}", path.display())
}

impl Streets {
    pub fn open(path: &Path, watch: Watch<'_>) -> Result<Self, Halt> {
        let streets = pbf::read(path, watch.part(0.0, 0.2)).and_then(|atlas| Self::new(atlas, watch.part(0.2, 1.0)));
        streets.map_err(|halt| match halt {
            Halt::Failed(fault) => Halt::Failed(about(path, &fault)),
            Halt::Cancelled => Halt::Cancelled,
        })
    }

    pub fn town() -> Result<Arc<Self>, Halt> {
        static TOWN: OnceLock<Result<Arc<Streets>, Halt>> = OnceLock::new();
        TOWN.get_or_init(|| Self::new(town::atlas(), Watch::NOBODY).map(Arc::new)).clone()
    }

    fn new(atlas: Atlas, watch: Watch<'_>) -> Result<Self, Halt> {
        let network = Network::new(&atlas);
        watch.at(0.05)?;
        let kerbs = Kerbs::new(&atlas, &network).ok_or_else(|| Halt::Failed("has no roads to drive on".into()))?;
        let hierarchy = Hierarchy::new(&network, watch.part(0.1, 1.0))?;
        Ok(Self { atlas: Arc::new(atlas), network, kerbs, hierarchy })
    }
}
