//! Places, and the time that it takes to get from one to another.
//!
//! [`Sources`] answers a [`Request`] from a matrix, from straight lines, or from roads: a street map's or a routing
//! server's. What roads have told is kept in a cache, so only new places cost anything. Its [`Geocoder`] finds the
//! places of addresses.

mod addresses;
mod answer;
mod cache;
mod download;
mod folders;
mod http;
mod loading;
mod maps;
mod matrix;
mod monitor;
mod osm;
mod osrm;
mod place;
mod point;
mod regions;
mod settings;
mod sources;
pub(crate) mod streets;
mod table;
#[cfg(test)]
pub(crate) mod testing;
mod times;
mod traffic;
mod travel_cache;

pub(crate) use addresses::{AddressBook, Candidate, Entry, Finding, Geocoder, Lookup, Query, address_key};
pub(crate) use answer::{Course, Travel};
pub(crate) use download::Download;
pub(crate) use folders::Folders;
pub(crate) use http::tls_config;
pub(crate) use matrix::{Matrix, UNREACHABLE};
pub(crate) use monitor::Effort;
pub(crate) use place::{Located, Place, Position, km_between, km_in_words, median, middle_of};
pub(crate) use point::{Bounds, Point};
pub(crate) use regions::{Region, Regions};
pub(crate) use settings::{TravelSettings, is_street_file};
pub(crate) use sources::{Request, Sources, Spot};
pub(crate) use times::{Journey, Site, Times};
pub(crate) use traffic::{InTraffic, Traffic, TrafficHours};

/// How the product names itself to servers.
pub(crate) const USER_AGENT: &str = concat!("Fieldboard/", env!("CARGO_PKG_VERSION"), " (desktop dispatch planner)");
