//! A street map's roads, or its addresses, on their way into memory.
//!
//! It loads on a thread of its own, so that an edit, which cancels the wait for travel times, does not start a large
//! city over. The thread gives up once nothing refers to the map any more.

use std::{
    io::ErrorKind,
    path::{Path, PathBuf},
    sync::{
        Arc, OnceLock,
        atomic::{AtomicU32, Ordering},
    },
    time::SystemTime,
};

use super::{
    Folders, TravelSettings,
    cache::Cache,
    monitor::{Halt, POLL, ProgressMonitor},
};
use crate::background::Job;

/// Which map, in which version.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum MapSource {
    Town,
    File { path: PathBuf, bytes: u64, changed: Option<SystemTime> },
}

#[derive(Debug)]
pub(super) struct Loading<T> {
    pub source: MapSource,
    /// The bits of the share done.
    progress: AtomicU32,
    result: OnceLock<Result<T, Halt>>,
}

impl MapSource {
    /// The map that the settings name, if they name one, or why it is not there.
    pub fn of(settings: &TravelSettings) -> Option<Result<Self, String>> {
        settings.streets.as_ref().map(|_| settings.street_file().map_or(Ok(Self::Town), Self::of_file))
    }

    fn of_file(path: &Path) -> Result<Self, String> {
        let name = path.display();
        match std::fs::metadata(path) {
            Ok(file) if file.is_file() => {
                Ok(Self::File { path: path.to_owned(), bytes: file.len(), changed: file.modified().ok() })
            }
            Ok(_) => Err(format!("The street map {name} is not a file")),
            Err(error) if error.kind() == ErrorKind::NotFound => Err(format!("The street map {name} is missing")),
            Err(error) => Err(format!("The street map {name} cannot be opened: {error}")),
        }
    }

    /// It reads the whole file.
    pub fn cache(&self, folders: &Folders) -> Option<Cache> {
        let Self::File { path, .. } = self else { return None };
        Cache::of(path, folders.cache.as_deref()?)
    }
}

impl<T: Clone + Send + Sync + 'static> Loading<T> {
    pub fn start(
        source: MapSource,
        load: impl FnOnce(&MapSource, ProgressMonitor<'_>) -> Result<T, Halt> + Send + 'static,
    ) -> Arc<Self> {
        let loading = Arc::new(Self { source: source.clone(), progress: AtomicU32::new(0), result: OnceLock::new() });
        let weak = Arc::downgrade(&loading);
        let work = move || {
            let tell = |share: f32| {
                weak.upgrade().inspect(|loading| loading.progress.store(share.to_bits(), Ordering::Relaxed)).is_some()
            };
            // The decoder trusts some of a file's numbers, and whoever waits must hear of it if one trips it up.
            let load = std::panic::AssertUnwindSafe(|| load(&source, ProgressMonitor::new(&tell)));
            let result = std::panic::catch_unwind(load)
                .unwrap_or_else(|_| Err(Halt::Failed("The street map is damaged".into())));
            if let Some(loading) = weak.upgrade() {
                loading.result.get_or_init(|| result);
            }
        };
        if let Err(error) = Job::start("street map", || (), work) {
            loading.result.get_or_init(|| Err(Halt::Failed(format!("The street map cannot be loaded: {error}"))));
        }
        loading
    }

    pub fn result(&self) -> Option<Result<T, Halt>> {
        self.result.get().cloned()
    }

    pub fn wait(&self, monitor: ProgressMonitor<'_>) -> Result<T, Halt> {
        loop {
            if let Some(result) = self.result() {
                return result;
            }
            monitor.at(f32::from_bits(self.progress.load(Ordering::Relaxed)))?;
            std::thread::sleep(POLL);
        }
    }
}
