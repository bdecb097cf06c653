//! Places for addresses: from the user's address book, from the street map, or from a server of their own.
//!
//! `extract` reads a map's addresses and `indexing` makes a gazetteer of them. For an address as it was typed,
//! `reading` finds the street and the number among its words, `hints` the town and the postcode, and `resolve` weighs
//! the places that fit.

mod book;
mod extract;
mod gazetteer;
mod hints;
mod houses;
mod indexing;
mod lookup;
mod names;
mod nominatim;
mod reading;
mod resolve;
#[cfg(test)]
mod tests;
mod towns;
mod vocabulary;
mod words;

use serde::{Deserialize, Serialize};

pub(super) use self::words::in_title_case;
pub(crate) use self::{
    book::{AddressBook, Entry},
    lookup::{Geocoder, Lookup, Query},
    words::address_key,
};
use super::{Located, Place, Point, Position};

/// A place that an address may mean.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Candidate {
    /// The address as the map or the server has it.
    pub label: String,
    pub position: Position,
    pub located: Located,
}

/// What is known of one address.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Finding {
    /// Where it is, unless that would be a guess.
    pub found: Option<Candidate>,
    /// Why it has no place, or why its place needs a look: a clause such as "its street is not on the map".
    pub doubt: Option<String>,
    /// What else it may mean.
    pub others: Vec<Candidate>,
}

impl Candidate {
    fn new(label: String, at: Point, located: Located) -> Self {
        Self { label, position: at.on_globe().rounded(), located }
    }
}

impl From<&Candidate> for Place {
    fn from(candidate: &Candidate) -> Self {
        Self { located: Some(candidate.located), ..candidate.position.into() }
    }
}

impl Finding {
    /// The most candidates that are offered for one address.
    const MOST_OTHERS: usize = 6;

    fn unplaced(doubt: impl Into<String>, mut others: Vec<Candidate>) -> Self {
        others.truncate(Self::MOST_OTHERS);
        Self { found: None, doubt: Some(doubt.into()), others }
    }

    /// For an address that fits each of `candidates` equally.
    fn ambiguous(candidates: Vec<Candidate>) -> Self {
        let mut labels: Vec<&str> = candidates.iter().take(3).map(|candidate| candidate.label.as_str()).collect();
        labels.dedup();
        labels.extend((candidates.len() > 3).then_some("others"));
        Self::unplaced(format!("its address fits {} places ({})", candidates.len(), labels.join("; ")), candidates)
    }
}
