//! The bytes of a file or of pasted rows.

use std::{
    borrow::Cow,
    fs::File,
    io::{self, Cursor, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use super::encoding;
use crate::files::Report;

/// The most that one table may hold, unpacked.
pub(super) const MOST_BYTES: u64 = 200_000_000;
/// A project holds several tables for each of its scenarios.
const MOST_PROJECT_BYTES: u64 = 5 * MOST_BYTES;
/// What a folder's files have to end in, to be read as tables.
const TABLE_EXTENSIONS: [&str; 8] = ["csv", "tsv", "tab", "txt", "xlsx", "xlsm", "xls", "ods"];

#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// What messages call it: a file's name, with no folder.
    pub name: String,
    pub path: Option<PathBuf>,
    pub bytes: Arc<Vec<u8>>,
}

/// A path's extension in lower case; empty if it has none.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn too_large(most: u64) -> String {
    format!("holds more than the limit of {} MB, unpacked", most / 1_000_000)
}

fn unreadable(path: &Path, error: &io::Error) -> Report {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".to_owned(),
        _ if crate::files::write::is_locked(error) => "another program has it locked; close it there".to_owned(),
        _ => format!("cannot be read: {error}"),
    };
    Report::of(&*path.to_string_lossy(), cause)
}

impl Source {
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.to_owned(), path: None, bytes: Arc::new(bytes.into()) }
    }

    pub fn open(path: &Path) -> Result<Self, Report> {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        let most = if extension(path) == "ron" { MOST_PROJECT_BYTES } else { MOST_BYTES };
        let file = File::open(path).map_err(|error| unreadable(path, &error))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        let mut bytes = Vec::new();
        if size <= most {
            bytes.reserve(size as usize);
            // A pipe has no size, so the limit is kept while reading too.
            file.take(most + 1).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
        }
        if size.max(bytes.len() as u64) > most {
            return Err(Report::of(&*name, too_large(most)));
        }
        Ok(Self { path: Some(path.to_owned()), ..Self::new(&name, bytes) })
    }

    /// Opens each file, and the table files directly inside each folder.
    pub fn open_all(paths: &[PathBuf]) -> Result<Vec<Self>, Report> {
        let (mut sources, mut report) = (Vec::new(), Report::default());
        for path in paths {
            let files = if path.is_dir() { table_files(path)? } else { vec![path.clone()] };
            for file in files {
                Self::open(&file).map_or_else(|errors| report.append(errors), |source| sources.push(source));
            }
        }
        report.finish(sources).map(|(sources, _)| sources)
    }

    pub fn extension(&self) -> String {
        extension(Path::new(&self.name))
    }

    /// The absolute path of the folder that holds it.
    pub fn folder(&self) -> Option<PathBuf> {
        Some(std::path::absolute(self.path.as_ref()?).ok()?.parent()?.to_owned())
    }

    /// Its text, in whichever encoding it was saved.
    pub fn text(&self) -> Result<Cow<'_, str>, Report> {
        encoding::decode(&self.bytes, None).map(|(text, _)| text).map_err(|cause| Report::of(self.name.as_str(), cause))
    }

    /// Its first few hundred characters, for telling formats apart.
    pub fn opening(&self) -> String {
        encoding::opening(&self.bytes)
    }

    pub fn is_zip(&self) -> bool {
        self.bytes.starts_with(b"PK\x03\x04")
    }

    /// The names of the files in a zip archive, with no folders; none if it is not one.
    pub fn zipped_names(&self) -> Vec<String> {
        let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(&self.bytes[..])) else { return Vec::new() };
        (0..archive.len()).filter_map(|index| Some(base_name(archive.by_index_raw(index).ok()?.name_raw()))).collect()
    }

    /// The files of a zip archive whose names, with no folders, are `wanted`.
    pub fn unzip(&self, wanted: impl Fn(&str) -> bool) -> Result<Vec<Self>, Report> {
        let mut sources = Vec::new();
        self.each_zipped(wanted, |name, file| {
            let mut bytes = Vec::new();
            file.read_to_end(&mut bytes).map(|_| sources.push(Self::new(name, bytes)))
        })?;
        Ok(sources)
    }

    /// Hands each wanted file of a zip archive to `visit`, refusing one that unpacks to more than the limit.
    pub(super) fn each_zipped(
        &self,
        wanted: impl Fn(&str) -> bool,
        mut visit: impl FnMut(&str, &mut dyn Read) -> io::Result<()>,
    ) -> Result<(), Report> {
        let failed = |cause: String| Report::of(self.name.as_str(), cause);
        let damaged = |error: &dyn std::error::Error| failed(format!("is damaged or cut short: {error}"));
        let mut archive = zip::ZipArchive::new(Cursor::new(&self.bytes[..])).map_err(|error| damaged(&error))?;
        let mut room = MOST_PROJECT_BYTES / 2;
        for index in 0..archive.len() {
            let file = archive.by_index(index).map_err(|error| damaged(&error))?;
            let (name, most) = (base_name(file.name_raw()), room.min(MOST_BYTES));
            if !wanted(&name) {
                continue;
            }
            // The size that an archive states may be false, so the limit is kept while unpacking too.
            let (stated, mut file) = (file.size(), file.take(most + 1));
            if stated <= most {
                visit(&name, &mut file).map_err(|error| damaged(&error))?;
            }
            if stated > most || file.limit() == 0 {
                return Err(failed(too_large(MOST_BYTES)));
            }
            room -= most + 1 - file.limit();
        }
        Ok(())
    }
}

fn base_name(path: &[u8]) -> String {
    String::from_utf8_lossy(path).rsplit(['/', '\\']).next().unwrap_or_default().to_owned()
}

fn table_files(folder: &Path) -> Result<Vec<PathBuf>, Report> {
    let entries = folder.read_dir().map_err(|error| unreadable(folder, &error))?;
    let is_table = |path: &PathBuf| {
        // Spreadsheets and file managers leave lock and index files that begin with these.
        let is_litter = path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(['.', '~']));
        !is_litter && TABLE_EXTENSIONS.contains(&&*extension(path)) && path.is_file()
    };
    let mut files: Vec<_> = entries.flatten().map(|entry| entry.path()).filter(is_table).collect();
    files.sort();
    if files.is_empty() {
        let expected = format!("holds no table; expected files that end in .{}", TABLE_EXTENSIONS.join(", ."));
        return Err(Report::of(&*folder.to_string_lossy(), expected));
    }
    Ok(files)
}
