//! Towns and their parts: what they are called, and whether a place lies in one.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::words::{Word, short_key, transcribed, words};
use crate::{
    index::index_type,
    travel::{Bounds, Point, cache::flat},
};

index_type! {
    /// A name of a town or a district. Towns of the same name share one.
    TownId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Rank {
    Neighbourhood,
    Suburb,
    Village,
    Town,
    City,
}

/// A boundary that is all in the extract.
#[derive(Serialize, Deserialize)]
pub(super) struct Outline {
    #[serde(with = "flat")]
    pub sides: Vec<[Point; 2]>,
    pub bounds: Bounds,
    /// Whether it is a municipality's, rather than a county's or a district's.
    pub is_municipal: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Town {
    pub name: String,
    pub centres: Vec<(Point, Rank)>,
    pub outlines: Vec<Outline>,
    /// Whether some house gives it as its town.
    pub is_postal: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Towns {
    pub all: Vec<Town>,
    /// By the short key of each of their names. The town whose own name it is comes first.
    keys: BTreeMap<String, Vec<TownId>>,
}

/// How well a place agrees with a town or a postcode that its address names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Elsewhere,
    Unknown,
    Near,
    Likely,
    Certain,
}

impl Rank {
    pub fn of(place: &str) -> Option<Self> {
        Some(match place {
            "city" => Self::City,
            "town" | "municipality" => Self::Town,
            "village" => Self::Village,
            "suburb" | "borough" | "city_district" => Self::Suburb,
            "quarter" | "neighbourhood" | "hamlet" => Self::Neighbourhood,
            _ => return None,
        })
    }

    /// How far from its centre such a place is taken to reach, where the map has no boundary for it.
    pub fn reach_km(self) -> f64 {
        match self {
            Self::City => 25.0,
            Self::Town => 8.0,
            Self::Village | Self::Suburb => 3.0,
            Self::Neighbourhood => 1.5,
        }
    }
}

impl Outline {
    pub fn contains(&self, point: Point) -> bool {
        self.bounds.contains(point) && point.is_inside(self.sides.iter().copied())
    }
}

impl Town {
    fn rank(&self) -> Option<Rank> {
        self.centres.iter().map(|&(_, rank)| rank).max()
    }

    /// Whether an address that names it and lies elsewhere is in doubt. Districts have vague edges.
    fn is_binding(&self) -> bool {
        self.is_postal || self.rank() >= Some(Rank::Village) || self.outlines.iter().any(|outline| outline.is_municipal)
    }
}

impl Towns {
    /// The town of this name, which is added if it is new.
    pub fn add(&mut self, name: &str, other_names: &[String]) -> TownId {
        let key = short_key(&words(name));
        let known = self.keys.get(&key).and_then(|towns| towns.first()).copied();
        let town = known
            .filter(|&town| other_names.is_empty() || short_key(&words(&self.all[town].name)) == key)
            .unwrap_or_else(|| {
                self.all.push(Town { name: name.to_owned(), ..Town::default() });
                self.keys.entry(key).or_default().insert(0, TownId::new(self.all.len() - 1));
                TownId::new(self.all.len() - 1)
            });
        for name in other_names.iter().cloned().chain(transcribed(name)) {
            let towns = self.keys.entry(short_key(&words(&name))).or_default();
            towns.extend((!towns.contains(&town)).then_some(town));
        }
        town
    }

    pub fn named(&self, typed: &[Word]) -> &[TownId] {
        let key = Some(short_key(typed)).filter(|key| key.len() > 1 && !typed.iter().all(Word::is_digits));
        key.and_then(|key| self.keys.get(&key)).map_or(&[], Vec::as_slice)
    }

    /// Whether the map says of any place which town it is in.
    pub fn has_any(&self) -> bool {
        self.all.iter().any(Town::is_binding)
    }

    /// How well `town` fits a point that, as far as anything says, is in `usual`.
    pub fn fit(&self, town: TownId, point: Point, usual: Option<TownId>) -> Fit {
        let (named, usual_rank) = (&self.all[town], usual.map(|usual| self.all[usual].rank()));
        let is_near = |&(centre, rank): &(Point, Rank)| {
            // A city takes in villages, and a village lies in a municipality, but of two equals a place is in one.
            let is_off_centre = centre.ground_km_to(point) > rank.reach_km() / 4.0;
            let is_rival = rank >= Rank::Village
                && usual_rank.is_some_and(|usual| usual.map_or(is_off_centre, |usual| usual == rank));
            centre.ground_km_to(point) <= rank.reach_km()
                && !is_rival
                && !named.outlines.iter().any(|outline| outline.contains(centre))
        };
        match () {
            () if named.outlines.iter().any(|outline| outline.contains(point)) => Fit::Certain,
            () if usual == Some(town) => Fit::Likely,
            () if named.centres.iter().any(is_near) => Fit::Near,
            () if named.is_binding() => Fit::Elsewhere,
            () => Fit::Unknown,
        }
    }
}
