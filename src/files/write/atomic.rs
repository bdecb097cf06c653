//! Saving so that a file is always either whole and old, or whole and new.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
    time::Duration,
};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} was not saved: {cause}", path.display())]
pub(crate) struct SaveError {
    path: PathBuf,
    cause: String,
}

const LOCKED: &str = "it is open in another program; close it there, or save under another name";

/// How the name of a file that is being written begins and ends.
const TEMPORARY: [&str; 2] = [".fieldboard-", ".tmp"];
/// Such a file that has not been written to for this long was left by a save that was killed.
const ABANDONED_AFTER: Duration = Duration::from_mins(5);

impl SaveError {
    pub fn new(path: &Path, cause: impl Into<String>) -> Self {
        Self { path: path.to_owned(), cause: cause.into() }
    }

    pub fn from_io(path: &Path, error: &io::Error) -> Self {
        let cause = match error.kind() {
            _ if is_locked(error) => LOCKED,
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
                "the disk is full; free some space, or save somewhere else"
            }
            ErrorKind::PermissionDenied if cfg!(windows) => "it is read-only, or open in another program",
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => "it or its folder is read-only",
            ErrorKind::NotFound | ErrorKind::NotADirectory => "its folder does not exist",
            ErrorKind::IsADirectory => "a folder has that name",
            _ => return Self::new(path, error.to_string()),
        };
        Self::new(path, cause)
    }
}

pub(in crate::files) fn is_locked(error: &io::Error) -> bool {
    /// Windows' sharing and lock violations.
    const IN_USE: [i32; 2] = [32, 33];
    error.kind() == ErrorKind::ResourceBusy
        || (cfg!(windows) && error.raw_os_error().is_some_and(|code| IN_USE.contains(&code)))
}

/// Writes a new file beside `path`, flushes it to the disk, and only then puts it in `path`'s place.
pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), SaveError> {
    replace(path, bytes).map_err(|error| SaveError::from_io(path, &error))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Saving through a link changes the file that it points to, and keeps the link.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let old = fs::metadata(&path).ok();
    match &old {
        Some(old) if old.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        // A pipe or a device cannot be replaced, only written to.
        Some(old) if !old.is_file() => return fs::write(&path, bytes),
        Some(old) if old.permissions().readonly() => return Err(ErrorKind::PermissionDenied.into()),
        Some(_) if File::open(&path).is_ok_and(|file| matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock))) => {
            return Err(ErrorKind::ResourceBusy.into());
        }
        _ => {}
    }
    let folder = path.parent().ok_or(ErrorKind::NotFound)?;
    remove_abandoned(folder);
    // Made as any new file is, since a temporary file's own permissions would keep other users out.
    let mut file = tempfile::Builder::new()
        .prefix(TEMPORARY[0])
        .suffix(TEMPORARY[1])
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        // Some file systems have no permissions to set.
        file.as_file().set_permissions(old.permissions()).ok();
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    // Makes the new name last through a power cut, where a folder can be flushed at all.
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
    Ok(())
}

fn remove_abandoned(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_temporary = |name: &str| name.starts_with(TEMPORARY[0]) && name.ends_with(TEMPORARY[1]);
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if entry.file_name().to_str().is_some_and(is_temporary) && age().is_some_and(|age| age > ABANDONED_AFTER) {
            fs::remove_file(entry.path()).ok();
        }
    }
}
