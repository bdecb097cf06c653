//! Where a command's places and travel times come from, and which servers it may ask.

use std::sync::Arc;

use super::{Failure, search::progress_bar};
use crate::{
    files::BoardFiles,
    travel::{Effort, Folders, Sources},
};

/// The servers that the user has agreed to on the command line.
#[derive(Clone, Copy)]
pub(super) struct Consent {
    pub to_routing: bool,
    pub to_addresses: bool,
}

/// Data with its addresses placed.
pub(super) struct Placed<B: BoardFiles> {
    pub data: Arc<B::Data>,
    pub sources: Sources,
    /// About the places that are missing or in doubt.
    pub warnings: Vec<String>,
}

/// Runs slow work under a progress bar.
pub(super) fn with_progress<T>(label: &'static str, work: impl FnOnce(Effort<'_>) -> T) -> T {
    let bar = progress_bar(label);
    let result = work(Effort::Full(&|share| {
        bar.set_position((share * 1000.0) as u64);
        true
    }));
    bar.finish_and_clear();
    result
}

/// A server that a file names is never contacted without the user's word.
fn refusal(server: &str, url: &str, sent: &str, setting: &str) -> Failure {
    let choice = format!("--allow-server sends it the {sent}, and --set {setting}=none plans without it");
    Failure::Other(format!("the input names the {server} {url}; {choice}"))
}

impl Consent {
    pub fn locate<B: BoardFiles>(self, data: &Arc<B::Data>) -> Result<Placed<B>, Failure> {
        let sources = Sources::keeping(Folders::of_user()).into_strict();
        let data = with_progress("Addresses", |effort| {
            B::address_server(data).filter(|_| self.to_addresses).inspect(|url| sources.geocoder.allow_server(url));
            B::locate(data, &sources, effort)
        });
        let (lookup, warnings) = B::addresses(&data, &sources);
        if let Some(url) = lookup.unapproved_server {
            return Err(refusal("address server", &url, "addresses that the street map does not place", "nominatim"));
        }
        lookup
            .map_fault
            .or(lookup.server_fault)
            .map_or(Ok(Placed { data, sources, warnings }), |fault| Err(Failure::Other(fault)))
    }

    pub fn allow_routing<B: BoardFiles>(self, data: &B::Data, sources: &Sources) -> Result<(), Failure> {
        match B::server(data) {
            Some(url) if !self.to_routing => return Err(refusal("routing server", url, "coordinates", "osrm")),
            Some(url) => sources.allow_server(url),
            None => {}
        }
        Ok(())
    }
}
