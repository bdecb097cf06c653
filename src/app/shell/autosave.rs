//! Copies of unsaved work, to offer back after a crash.
//!
//! Each window keeps a folder of its own, and a lock on a file in it. The system frees the lock however the process
//! ends, so a folder whose lock can be taken has been abandoned.

use std::{
    collections::HashMap,
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use crossbeam_channel::TryRecvError;
use egui::Context;
use serde::{Deserialize, Serialize};

use crate::{
    app::{
        source_files::SourceFile,
        tab::{AnyTab, DeferredProject, OpenRequest, Origin},
        workspace::Revision,
    },
    background::Job,
    files::{Options, SaveError, load, save, with_project},
};

/// The least time between two copies, and so the most work that a crash can cost.
const PAUSE: Duration = Duration::from_secs(2);

pub(super) struct Autosave {
    root: Option<PathBuf>,
    own: Option<Folder>,
    /// The revision that each board's copy holds, by the board's title.
    copied: HashMap<&'static str, Revision>,
    last_at: Option<Instant>,
    writing: Option<Job<Result<(), String>>>,
    /// Why the last try failed. Every copy is then written again, until one try succeeds.
    failure: Option<String>,
}

struct Folder {
    path: PathBuf,
    lock: File,
}

/// Kept beside each copy.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Label {
    name: String,
    /// The project file that the work belongs to.
    path: Option<PathBuf>,
    source_files: Vec<SourceFile>,
}

/// The copies of a window that is gone.
pub(super) struct Abandoned {
    folder: Folder,
    copies: Vec<(PathBuf, Label)>,
}

impl Folder {
    fn take(path: PathBuf) -> io::Result<Self> {
        let lock = File::create(path.join("lock"))?;
        lock.try_lock()?;
        Ok(Self { path, lock })
    }

    fn remove(self) {
        drop(self.lock);
        // A folder that stays is only offered once more.
        fs::remove_dir_all(self.path).ok();
    }
}

impl Abandoned {
    /// Such as “Monday” and “Example period”.
    pub fn describe(&self) -> String {
        let names: Vec<_> = self.copies.iter().map(|(_, label)| format!("“{}”", label.name)).collect();
        names.join(" and ")
    }

    pub fn discard(self) {
        self.folder.remove();
    }
}

impl Autosave {
    pub fn new(root: Option<PathBuf>) -> Self {
        Self { root, own: None, copied: HashMap::new(), last_at: None, writing: None, failure: None }
    }

    /// The latest folder with work in it that no window holds.
    pub fn abandoned(&self) -> Option<Abandoned> {
        let mut folders: Vec<_> = fs::read_dir(self.root.as_ref()?).ok()?.flatten().collect();
        folders.sort_by_cached_key(|folder| folder.metadata().and_then(|folder| folder.modified()).ok());
        folders.iter().rev().find_map(|folder| {
            let folder = Folder::take(folder.path()).ok()?;
            let files = fs::read_dir(&folder.path).ok()?.flatten().map(|file| file.path());
            let copies = files.filter(|path| path.extension().is_some_and(|extension| extension == "ron"));
            let copies: Vec<_> = copies.map(|path| (path.clone(), label_of(&path))).collect();
            if copies.is_empty() {
                folder.remove();
                return None;
            }
            Some(Abandoned { folder, copies })
        })
    }

    /// Reads the copies. Their folder becomes this window's, so that they stay on disk until they are saved.
    pub fn restore(&mut self, Abandoned { folder, copies }: Abandoned) -> Vec<Result<OpenRequest, String>> {
        let read = |(copy, Label { name, path, source_files }): (PathBuf, Label)| {
            let loaded = load(std::slice::from_ref(&copy), &Options::default());
            let loaded = loaded.map_err(|report| format!("The copy {} cannot be read: {report}", copy.display()))?;
            Ok(OpenRequest { path, source_files, ..OpenRequest::new(loaded.project, &name, Origin::Recovered) })
        };
        let requests: Vec<_> = copies.into_iter().map(read).collect();
        if requests.iter().all(Result::is_ok) {
            self.discard();
            (self.own, self.last_at) = (Some(folder), None);
        }
        requests
    }

    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// To be called in every frame.
    pub fn update(&mut self, ctx: &Context, tabs: &[Box<dyn AnyTab>]) {
        if self.root.is_none() {
            return;
        }
        let written = self.writing.as_ref().map(|job| job.results().try_recv());
        if let Some(written) = written.filter(|written| *written != Err(TryRecvError::Empty)) {
            let failure = written.unwrap_or_else(|_| Err("it stopped unexpectedly".into())).err();
            if failure != self.failure {
                ctx.request_repaint();
            }
            (self.writing, self.failure) = (None, failure);
        }
        let wanted = |tab: &dyn AnyTab| tab.is_dirty().then(|| tab.revision());
        let is_stale =
            |tab: &dyn AnyTab| self.failure.is_some() || wanted(tab) != self.copied.get(tab.title()).copied();
        let stale: Vec<_> = tabs.iter().filter(|tab| is_stale(&***tab)).collect();
        let wait = self.last_at.map_or(Duration::ZERO, |last| PAUSE.saturating_sub(last.elapsed()));
        if self.writing.is_some() {
            ctx.request_repaint_after_secs(0.25);
        } else if !stale.is_empty() && !wait.is_zero() {
            ctx.request_repaint_after(wait);
        } else if !stale.is_empty() {
            let mut copies = Vec::new();
            for tab in stale {
                self.copied.remove(tab.title());
                self.copied.extend(wanted(&**tab).map(|revision| (tab.title(), revision)));
                let document = tab.document();
                let label = Label {
                    name: document.name.clone(),
                    path: document.path.clone(),
                    source_files: document.source_files.clone(),
                };
                copies.push((tab.title(), tab.is_dirty().then(|| (tab.project(), label))));
            }
            self.last_at = Some(Instant::now());
            if let Err(error) = self.write(copies) {
                let root = self.root.as_deref().unwrap_or(Path::new(""));
                self.writing = Some(Job::ended(Err(SaveError::from_io(root, &error).to_string())));
            }
            ctx.request_repaint_after_secs(0.25);
        }
    }

    /// Writes each board's copy in the background, or removes it.
    fn write(&mut self, copies: Vec<(&'static str, Option<(DeferredProject, Label)>)>) -> io::Result<()> {
        self.own.take_if(|folder| !folder.path.is_dir());
        if let (None, Some(root)) = (&self.own, &self.root)
            && copies.iter().any(|(_, copy)| copy.is_some())
        {
            fs::create_dir_all(root)?;
            self.own = Some(Folder::take(tempfile::Builder::new().prefix("window-").tempdir_in(root)?.keep())?);
        }
        let Some(folder) = self.own.as_ref().map(|folder| folder.path.clone()) else {
            self.failure = None;
            return Ok(());
        };
        let write = move || {
            copies.into_iter().try_for_each(|(board, copy)| {
                let path = folder.join(board).with_extension("ron");
                let Some((project, label)) = copy else {
                    fs::remove_file(path).ok();
                    return Ok(());
                };
                with_project!(project(), project => project.save(&path)).map_err(|error| error.to_string())?;
                let label = serde_json::to_vec(&label).unwrap_or_default();
                save(&path.with_extension("json"), &label).map_err(|error| error.to_string())
            })
        };
        self.writing = Some(Job::start("autosave", || (), write)?);
        Ok(())
    }

    /// Waits for the copy that is being written.
    pub fn flush(&mut self) {
        self.writing.take().map(|job| job.results().recv());
    }

    /// Removes this window's copies, once the user has saved the work or given it up.
    pub fn discard(&mut self) {
        self.flush();
        self.copied.clear();
        if let Some(folder) = self.own.take() {
            folder.remove();
        }
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        self.flush();
    }
}

fn label_of(copy: &Path) -> Label {
    let label = fs::read(copy.with_extension("json")).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
    label.unwrap_or_else(|| Label { name: "Untitled".into(), ..Label::default() })
}
