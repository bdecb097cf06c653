//! Where things are kept from one run to the next.

use std::{
    fs::File,
    io,
    path::{Path, PathBuf},
};

/// With no folders, which is the default, nothing is kept.
#[derive(Clone, Debug, Default)]
pub(crate) struct Folders {
    /// For what can be made again: prepared maps, and servers' answers.
    pub cache: Option<PathBuf>,
    /// For the address book and downloaded maps.
    pub data: Option<PathBuf>,
}

impl Folders {
    /// The user's own, unless `FIELDBOARD_CACHE_DIR` or `FIELDBOARD_DATA_DIR` names another.
    pub fn of_user() -> Self {
        let usual = directories::ProjectDirs::from("", "", "fieldboard");
        let named = |variable| std::env::var_os(variable).filter(|path| !path.is_empty()).map(PathBuf::from);
        Self {
            cache: named("FIELDBOARD_CACHE_DIR").or_else(|| Some(usual.as_ref()?.cache_dir().to_owned())),
            data: named("FIELDBOARD_DATA_DIR").or_else(|| Some(usual.as_ref()?.data_local_dir().to_owned())),
        }
    }

    /// Both under one folder.
    #[cfg(any(test, feature = "benchmarks"))]
    pub fn under(folder: &Path) -> Self {
        Self { cache: Some(folder.join("cache")), data: Some(folder.join("data")) }
    }
}

/// Writes a file under another name and then renames it, so that another running copy never reads half of it.
pub(super) fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let folder = path.parent().ok_or(io::ErrorKind::NotFound)?;
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    write(file.as_file_mut())?;
    file.persist(path)?;
    Ok(())
}
