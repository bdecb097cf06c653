//! The files that a project's tables came from, and noticing that they have changed.

use std::{
    path::PathBuf,
    time::{Duration, SystemTime},
};

use crossbeam_channel::{RecvTimeoutError, Sender, bounded};
use egui::Context;
use serde::{Deserialize, Serialize};

use super::{host::Host, waker::waker};
use crate::background::Job;

/// A file as it was at one moment.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct SourceFile {
    pub path: PathBuf,
    length: u64,
    /// Since 1970.
    modified: Option<Duration>,
}

impl SourceFile {
    /// `None` for a path that cannot be remembered, since it is no text.
    pub fn now(path: &std::path::Path) -> Option<Self> {
        let (file, path) = (path.metadata().ok()?, std::path::absolute(path).ok()?);
        let modified = file.modified().ok().and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
        path.to_str().is_some().then_some(Self { path, length: file.len(), modified })
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

/// Looks at files from a thread of its own, since a network drive may be slow to answer. It asks for their times, as
/// such a drive sends no notice of a change.
pub(super) struct Watcher {
    job: Option<Job<Vec<SourceFile>>>,
    /// The thread ends when this is dropped.
    _stop: Sender<()>,
    /// The files as they last were.
    pub latest: Vec<SourceFile>,
}

impl Watcher {
    pub fn start(ctx: &Context, files: &[SourceFile]) -> Self {
        let ((stop, stopped), pause) = (bounded(0), Host::of(ctx).watch_pause);
        let (mut told, mut last) = (files.to_vec(), files.to_vec());
        let watch = move |send: &(dyn Fn(Vec<SourceFile>) -> bool + Sync)| {
            while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                // A file that is gone, or still growing, is being written.
                let now: Vec<_> =
                    told.iter().map(|old| SourceFile::now(&old.path).unwrap_or_else(|| old.clone())).collect();
                if now == last && now != told {
                    told.clone_from(&now);
                    send(now.clone());
                }
                last = now;
            }
        };
        Self { job: Job::streaming("file watcher", waker(ctx), watch).ok(), _stop: stop, latest: files.to_vec() }
    }

    pub fn poll(&mut self) {
        if let Some(files) = self.job.as_ref().and_then(|job| job.results().try_iter().last()) {
            self.latest = files;
        }
    }
}
