//! A map's addresses, arranged for finding: houses by street, and streets by name.

use std::{ops::Range, path::Path};

use serde::{Deserialize, Serialize};

use super::{
    extract,
    houses::House,
    names::Names,
    towns::{TownId, Towns},
    vocabulary,
};
use crate::travel::{
    Point,
    cache::{Cache, flat},
    monitor::{Halt, ProgressMonitor},
    osm::Blocks,
};

/// The ways and houses of one name that hang together.
#[derive(Serialize, Deserialize)]
pub(super) struct Street {
    pub name: String,
    pub middle: Point,
    /// Positions in [`Gazetteer::houses`], in the order of their numbers.
    pub houses: Range<u32>,
    /// The town that most of it is in.
    pub town: Option<TownId>,
    /// Every town and district, and every postcode, that its houses and ways give.
    pub towns: Vec<TownId>,
    pub postcodes: Vec<u32>,
    /// Whether it is one house far from the road that it names, which is most often a mistake.
    pub is_outlier: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Postcode {
    pub key: String,
    pub text: String,
    pub centre: Point,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Gazetteer {
    pub names: Names,
    pub streets: Vec<Street>,
    #[serde(with = "flat")]
    pub houses: Vec<House>,
    pub towns: Towns,
    /// Whether the map says of any place which town it is in.
    pub has_towns: bool,
    /// In the order of their keys.
    pub postcodes: Vec<Postcode>,
}

impl Gazetteer {
    pub fn open(path: &Path, cache: Option<&Cache>, monitor: ProgressMonitor<'_>) -> Result<Self, Halt> {
        // Its keys are made with the vocabulary.
        let name = format!("{:x}.addresses", xxhash_rust::xxh3::xxh3_64(vocabulary::TEXT.as_bytes()));
        if let Some(kept) = cache.and_then(|cache| cache.open(&name, 1)?.section(0)) {
            return Ok(kept);
        }
        let gazetteer = Self::new(&extract::read(&mut Blocks::open(path)?, monitor.part(0.0, 0.8))?);
        cache.inspect(|cache| cache.keep(&name, |file| file.section(&gazetteer)));
        Ok(gazetteer)
    }

    pub fn postcode(&self, key: &str) -> Option<usize> {
        self.postcodes.binary_search_by(|postcode| postcode.key.as_str().cmp(key)).ok()
    }
}
