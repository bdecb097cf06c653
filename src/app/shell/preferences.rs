//! What the window remembers between runs, besides the sizes and the theme that egui keeps.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::{
    app::{source_files::SourceFile, tab::Layout},
    files::Matchings,
};

const MOST_RECENT: usize = 8;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Preferences {
    /// Each is the files that were opened together, the latest first.
    pub recent: Vec<Vec<PathBuf>>,
    pub layout: Layout,
    pub matchings: Matchings,
    /// The project files last opened or saved, the latest first, each with the files that its tables came from.
    projects: Vec<(PathBuf, Vec<SourceFile>)>,
    /// Whether there is something to save that a crash should not lose.
    #[serde(skip)]
    pub has_changed: bool,
}

impl Preferences {
    pub fn load(storage: Option<&dyn eframe::Storage>) -> Self {
        storage.and_then(|storage| eframe::get_value(storage, eframe::APP_KEY)).unwrap_or_default()
    }

    pub fn save(&self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, self);
    }

    /// The project to open at the start, if it is still there.
    pub fn last_project(&self) -> Option<PathBuf> {
        self.projects.first().map(|(path, _)| path.clone()).filter(|path| path.is_file())
    }

    pub fn source_files_of(&self, project: &Path) -> Vec<SourceFile> {
        let project = std::path::absolute(project).unwrap_or_default();
        self.projects.iter().find(|(path, _)| *path == project).map(|(_, files)| files.clone()).unwrap_or_default()
    }

    pub fn remember_project(&mut self, path: &Path, source_files: &[SourceFile]) {
        if let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) {
            self.projects.retain(|(other, _)| *other != path);
            self.projects.insert(0, (path, source_files.to_vec()));
            self.projects.truncate(MOST_RECENT);
            self.has_changed = true;
        }
    }

    pub fn remember(&mut self, paths: Vec<PathBuf>) {
        // One path that cannot be written as text would cost every other preference.
        if !paths.is_empty() && paths.iter().all(|path| path.to_str().is_some()) {
            self.recent.retain(|other| *other != paths);
            self.recent.insert(0, paths);
            self.recent.truncate(MOST_RECENT);
        }
    }
}

/// What to call the work in these files: by the one file, or else by their folder.
pub(super) fn name_of(paths: &[PathBuf]) -> String {
    let name = match paths {
        [path] if path.is_dir() => path.file_name(),
        [path] => path.file_stem(),
        _ => paths.first().and_then(|path| path.parent()).and_then(Path::file_name),
    };
    name.map_or_else(|| "Untitled".into(), |name| name.to_string_lossy().into_owned())
}
