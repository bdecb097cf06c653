//! Looks a day's addresses up: in the address book, then on the street map, then at an allowed server.

use std::{
    collections::{BTreeMap, HashMap},
    fmt,
    sync::{Arc, Mutex},
};

use rayon::prelude::*;

use super::{
    AddressBook, Candidate, Entry, Finding, Located, extract::Records, gazetteer::Gazetteer, nominatim::Nominatim,
    words::address_key,
};
use crate::{
    background::lock,
    travel::{
        Effort, Folders, TravelSettings,
        loading::{Loading, MapSource},
        monitor::{Halt, ProgressMonitor},
        streets::{Class, Streets, naming_file},
    },
};

/// Up to this many new addresses are looked up on a loaded map within a frame.
const AT_ONCE: usize = 10;

/// An address of a day.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub address: &'a str,
    /// If it has a place already, only what is known of it anyway is told.
    pub needs_place: bool,
    /// Whether anyone is to go there. If not, it is sent to no server.
    pub is_work: bool,
}

/// The answer to some queries.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lookup {
    /// For each query; `None` while it is being looked up.
    pub findings: Vec<Option<Arc<Finding>>>,
    /// Whether [`Effort::Full`] would know more.
    pub is_pending: bool,
    /// Why the address book cannot be read, if it cannot.
    pub book_fault: Option<String>,
    /// Why the street map cannot be read, if it is there and cannot.
    pub map_fault: Option<String>,
    /// Why the server gave no answer, if it was asked and did not.
    pub server_fault: Option<String>,
    /// The server that the settings name, if it has addresses to place and the user has yet to agree to it.
    pub unapproved_server: Option<String>,
}

/// A gazetteer, with what it has found so far.
struct Index {
    gazetteer: Gazetteer,
    findings: Mutex<HashMap<String, Arc<Finding>>>,
}

type LoadingIndex = Arc<Loading<Arc<Index>>>;

/// The sources of places for addresses. Clones share them.
#[derive(Clone)]
pub(crate) struct Geocoder {
    folders: Folders,
    /// The address book as it was when the day was opened, so that undoing a placing by hand does not bring it back.
    remembered: Arc<Mutex<Result<BTreeMap<String, Entry>, String>>>,
    index: Arc<Mutex<Option<LoadingIndex>>>,
    /// The servers that the user has agreed to, by URL. No other is ever contacted.
    servers: Arc<Mutex<HashMap<String, Arc<Nominatim>>>>,
}

impl Geocoder {
    pub fn new(folders: Folders) -> Self {
        let remembered = Arc::new(Mutex::new(AddressBook::in_folders(&folders).read()));
        Self { folders, remembered, index: Arc::default(), servers: Arc::default() }
    }

    /// The same, with the address book as it is now.
    pub fn for_another_day(&self) -> Self {
        Self { remembered: Arc::new(Mutex::new(self.book().read())), ..self.clone() }
    }

    pub fn book(&self) -> AddressBook {
        AddressBook::in_folders(&self.folders)
    }

    /// Stops using the entries that have left the address book since the day was opened.
    pub fn drop_forgotten(&self) {
        let (now, mut remembered) = (self.book().read(), lock(&self.remembered));
        match (&mut *remembered, now) {
            (Ok(entries), Ok(now)) => entries.retain(|key, _| now.contains_key(key)),
            (_, now) => *remembered = now,
        }
    }

    /// Records that the user agrees to send addresses to the Nominatim server at `url`, or wants it tried again.
    pub fn allow_server(&self, url: &str) {
        let new = || Arc::new(Nominatim::new(url.trim(), self.folders.cache.as_deref()));
        lock(&lock(&self.servers).entry(url.trim().to_owned()).or_insert_with(new).failure).take();
    }

    pub fn look_up(&self, queries: &[Query<'_>], settings: &TravelSettings, effort: Effort<'_>) -> Lookup {
        let (mut lookup, monitor) =
            (Lookup { findings: vec![None; queries.len()], ..Lookup::default() }, effort.monitor());
        match &*lock(&self.remembered) {
            Ok(entries) if entries.is_empty() => {}
            Ok(entries) => {
                for (query, finding) in queries.iter().zip(&mut lookup.findings).filter(|(query, _)| query.needs_place)
                {
                    *finding = entries.get(&address_key(query.address)).map(|entry| {
                        let found = Candidate {
                            label: entry.address.clone(),
                            position: entry.position(),
                            located: Located::ByHand,
                        };
                        Arc::new(Finding { found: Some(found), ..Finding::default() })
                    });
                }
            }
            Err(fault) => lookup.book_fault = queries.iter().any(|query| query.needs_place).then(|| fault.clone()),
        }
        let url = settings.nominatim.as_deref().map(str::trim);
        let split = if url.is_some() { 0.3 } else { 1.0 };
        self.ask_map(&mut lookup, queries, settings, monitor.map(|monitor| monitor.part(0.0, split)));
        if let Some(url) = url.filter(|_| !lookup.is_pending) {
            self.ask_server(&mut lookup, queries, url, monitor.map(|monitor| monitor.part(split, 1.0)));
        }
        lookup
    }

    fn ask_map(
        &self,
        lookup: &mut Lookup,
        queries: &[Query<'_>],
        settings: &TravelSettings,
        monitor: Option<ProgressMonitor<'_>>,
    ) {
        let wanted: Vec<usize> =
            (0..queries.len()).filter(|&at| queries[at].needs_place && lookup.findings[at].is_none()).collect();
        let mut give_up = |why: &str| {
            let finding = Arc::new(Finding::unplaced(why, Vec::new()));
            for &at in &wanted {
                lookup.findings[at] = Some(finding.clone());
            }
        };
        let loading = match MapSource::of(settings) {
            None => return give_up("there is no street map to look its address up on"),
            Some(Err(_)) => return give_up("the street map is missing"),
            Some(Ok(source)) if wanted.is_empty() => {
                lock(&self.index).clone().filter(|loading| loading.source == source)
            }
            Some(Ok(source)) => Some(self.start(source)),
        };
        let Some(loading) = loading else { return };
        let index = match monitor
            .filter(|_| !wanted.is_empty())
            .map_or_else(|| loading.result(), |monitor| Some(loading.wait(monitor.part(0.0, 0.9))))
        {
            Some(Ok(index)) => index,
            Some(Err(Halt::Failed(fault))) => {
                give_up("the street map cannot be read");
                return lookup.map_fault = Some(fault);
            }
            None | Some(Err(Halt::Cancelled)) => return lookup.is_pending = !wanted.is_empty(),
        };
        let mut new: Vec<&str> = {
            let known = lock(&index.findings);
            wanted.iter().map(|&at| queries[at].address).filter(|address| !known.contains_key(*address)).collect()
        };
        new.sort_unstable();
        new.dedup();
        if monitor.is_some() || new.len() <= AT_ONCE {
            let find = |address: &&str| ((*address).to_owned(), Arc::new(index.gazetteer.find(address)));
            // A frame must not queue behind a search for the shared threads.
            let found: Vec<_> =
                if monitor.is_some() { new.par_iter().map(find).collect() } else { new.iter().map(find).collect() };
            lock(&index.findings).extend(found);
        }
        let known = lock(&index.findings);
        for (query, finding) in queries.iter().zip(&mut lookup.findings).filter(|(_, finding)| finding.is_none()) {
            *finding = known.get(query.address).cloned();
            lookup.is_pending |= query.needs_place && finding.is_none();
        }
    }

    fn ask_server(&self, lookup: &mut Lookup, queries: &[Query<'_>], url: &str, monitor: Option<ProgressMonitor<'_>>) {
        let located = |finding: Option<&Finding>| finding?.found.as_ref().map(|found| found.located);
        let is_wanted = |&at: &usize| {
            queries[at].needs_place
                && queries[at].is_work
                && located(lookup.findings[at].as_deref()).is_none_or(Located::is_rough)
        };
        let wanted: Vec<usize> = (0..queries.len()).filter(is_wanted).collect();
        let Some(server) = lock(&self.servers).get(url).cloned() else {
            return lookup.unapproved_server = (!wanted.is_empty()).then(|| url.to_owned());
        };
        let new: Vec<&str> =
            wanted.iter().map(|&at| queries[at].address).filter(|address| server.known(address).is_none()).collect();
        if let Some(monitor) = monitor.filter(|_| !new.is_empty() && lock(&server.failure).is_none())
            && let Err(Halt::Failed(why)) = server.ask_all(&new, monitor)
        {
            *lock(&server.failure) = Some(why);
        }
        let failure = lock(&server.failure).clone();
        for at in wanted {
            let own = lookup.findings[at].take();
            lookup.findings[at] = match server.known(queries[at].address) {
                // The map's own candidates say more than that the server has none.
                Some(its)
                    if located(Some(&its)) > located(own.as_deref())
                        || own.as_ref().is_none_or(|own| own.found.is_none() && own.others.is_empty()) =>
                {
                    Some(Arc::new(its))
                }
                None if failure.is_none() => None,
                None => {
                    lookup.server_fault.clone_from(&failure);
                    own
                }
                Some(_) => own,
            };
            lookup.is_pending |= lookup.findings[at].is_none();
        }
    }

    /// The index of a map, which starts to load if it is new or its file has changed.
    fn start(&self, source: MapSource) -> LoadingIndex {
        let (mut index, folders) = (lock(&self.index), self.folders.clone());
        index.take_if(|loading| loading.source != source);
        let load = move |source: &MapSource, monitor: ProgressMonitor<'_>| {
            let gazetteer = if let MapSource::File { path, .. } = source {
                Gazetteer::open(path, source.cache(&folders).as_ref(), monitor)
                    .map_err(|halt| naming_file(path, halt))?
            } else {
                let basemap = Streets::town()?.basemap.clone();
                Gazetteer::new(&Records::of_streets(
                    Class::ALL.into_iter().flat_map(|class| basemap.streets_in(basemap.bounds, class)),
                ))
            };
            Ok(Arc::new(Index { gazetteer, findings: Mutex::default() }))
        };
        index.get_or_insert_with(|| Loading::start(source, load)).clone()
    }

    /// The places on the street map that `address` may mean, the likeliest first. It waits for the map.
    pub fn candidates(&self, address: &str, settings: &TravelSettings) -> Vec<Candidate> {
        let source = MapSource::of(settings).and_then(Result::ok);
        let Some(index) = source.and_then(|source| self.start(source).wait(ProgressMonitor::NONE).ok()) else {
            return Vec::new();
        };
        let Finding { found, mut others, .. } = index.gazetteer.find(address);
        if others.is_empty() && found.as_ref().is_none_or(|found| found.located == Located::Postcode) {
            others = index.gazetteer.suggest(address);
        }
        others.retain(|other| Some(other) != found.as_ref());
        found.into_iter().chain(others).collect()
    }
}

impl fmt::Debug for Geocoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Geocoder").finish_non_exhaustive()
    }
}
