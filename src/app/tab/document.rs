//! Where a board's project came from, and what it is called.

use std::path::PathBuf;

use crate::{app::source_files::SourceFile, files::AnyProject};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// The board has not been on screen yet.
    #[default]
    Unopened,
    Blank,
    Example,
    Generated,
    Files,
    /// From an autosaved copy.
    Recovered,
}

/// A project on its way to its board.
pub(crate) struct OpenRequest {
    pub project: AnyProject,
    pub name: String,
    pub path: Option<PathBuf>,
    pub origin: Origin,
    /// If not, the window chooses the goal.
    pub names_goal: bool,
    pub warnings: Vec<String>,
    /// The reading report, a line at a time.
    pub reading: Vec<String>,
    pub source_files: Vec<SourceFile>,
    /// Whether no project file holds it, though it is the user's own.
    pub is_unsaved: bool,
}

impl OpenRequest {
    pub fn new(project: AnyProject, name: &str, origin: Origin) -> Self {
        Self {
            project,
            name: name.to_owned(),
            path: None,
            origin,
            names_goal: true,
            warnings: Vec::new(),
            reading: Vec::new(),
            source_files: Vec::new(),
            is_unsaved: origin == Origin::Recovered,
        }
    }
}

#[derive(Default)]
pub(crate) struct Document {
    pub name: String,
    /// The project file that Save writes.
    pub path: Option<PathBuf>,
    pub origin: Origin,
    /// What Reload merges again, as it was when last read.
    pub source_files: Vec<SourceFile>,
    /// What reading the files had to say.
    pub(super) warnings: Vec<String>,
    pub(super) reading: Vec<String>,
    pub(super) shows_hint: bool,
}

impl Document {
    pub(super) fn of(OpenRequest { name, path, origin, source_files, warnings, reading, .. }: OpenRequest) -> Self {
        Self { name, path, origin, source_files, warnings, reading, shows_hint: true }
    }
}
