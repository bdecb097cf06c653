//! What was prepared from a map file, kept on disk under a key made of the file's content and the format's version.
//!
//! A cache file is a row of sections, which can be read side by side, and then each section's length and checksum.
//! One that is missing, damaged or cannot be written only costs the time to prepare it again.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Read, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
    time::SystemTime,
};

use serde::{Serialize, de::DeserializeOwned};
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use super::folders::replace;

/// Raise it whenever what is stored changes in form or in meaning.
const FORMAT: u32 = 1;
/// Past this many bytes, the files that were used longest ago are deleted.
const MOST_BYTES: u64 = 2 << 30;
const BUFFER: usize = 1 << 18;

/// The prepared forms of one map file.
#[derive(Clone, Debug)]
pub(super) struct Cache {
    folder: PathBuf,
    key: String,
}

pub(super) struct Reader {
    path: PathBuf,
    /// Each section's length and checksum.
    sections: Vec<[u64; 2]>,
}

pub(super) struct Writer<'a> {
    file: &'a mut File,
    hasher: Xxh3,
    length: u64,
    sections: Vec<[u64; 2]>,
}

impl Cache {
    /// `None` if the map cannot be read, which whoever reads it next will report.
    pub fn of(map: &Path, folder: &Path) -> Option<Self> {
        let (mut file, mut hasher, mut buffer) = (File::open(map).ok()?, Xxh3::new(), vec![0; BUFFER]);
        hasher.update(format!("{FORMAT} {}", env!("CARGO_PKG_VERSION")).as_bytes());
        while let length @ 1.. = file.read(&mut buffer).ok()? {
            hasher.update(&buffer[..length]);
        }
        Some(Self { folder: folder.join("maps"), key: format!("{:032x}.", hasher.digest128()) })
    }

    /// The names under which something is kept.
    pub fn names(&self) -> Vec<String> {
        let files = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        files.filter_map(|file| Some(file.file_name().to_str()?.strip_prefix(&self.key)?.to_owned())).collect()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{}{name}", self.key))
    }

    pub fn open(&self, name: &str, sections: usize) -> Option<Reader> {
        let (path, mut sections) = (self.path(name), vec![[0_u64; 2]; sections]);
        let mut file = File::open(&path).ok()?;
        let length = file.seek(SeekFrom::End(-(size_of_val(sections.as_slice()) as i64))).ok()?;
        file.read_exact(bytemuck::cast_slice_mut(&mut sections)).ok()?;
        let sum = sections.iter().try_fold(0_u64, |sum, [length, _]| sum.checked_add(*length));
        // Its date says when it was last of use.
        File::options().write(true).open(&path).and_then(|file| file.set_modified(SystemTime::now())).ok();
        (sum == Some(length)).then_some(Reader { path, sections })
    }

    pub fn keep(&self, name: &str, write: impl FnOnce(&mut Writer<'_>) -> io::Result<()>) {
        let written = replace(&self.path(name), |file| {
            let mut writer = Writer { file, hasher: Xxh3::new(), length: 0, sections: Vec::new() };
            write(&mut writer)?;
            writer.file.write_all(bytemuck::cast_slice(&writer.sections))
        });
        if written.is_ok() {
            trim(&self.folder, MOST_BYTES);
        }
    }
}

/// Deletes the oldest files until the rest fit in `most` bytes, but never the newest two: a map's roads and addresses.
fn trim(folder: &Path, most: u64) {
    let files = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut files: Vec<_> = files.filter_map(|file| Some((file.metadata().ok()?, file.path()))).collect();
    files.sort_by_key(|(file, _)| std::cmp::Reverse(file.modified().ok()));
    let mut bytes = 0;
    for (newer, (file, path)) in files.iter().enumerate() {
        bytes += file.len();
        if bytes > most && newer >= 2 {
            fs::remove_file(path).ok();
        }
    }
}

impl Reader {
    pub fn section<T: DeserializeOwned>(&self, at: usize) -> Option<T> {
        let [length, checksum] = *self.sections.get(at)?;
        let (mut file, mut bytes) = (File::open(&self.path).ok()?, Vec::with_capacity(length as usize));
        file.seek(SeekFrom::Start(self.sections[..at].iter().map(|[length, _]| length).sum())).ok()?;
        file.take(length).read_to_end(&mut bytes).ok()?;
        (xxh3_64(&bytes) == checksum).then(|| postcard::from_bytes(&bytes).ok())?
    }
}

impl Writer<'_> {
    pub fn section(&mut self, value: &impl Serialize) -> io::Result<()> {
        postcard::to_io(value, BufWriter::with_capacity(BUFFER, &mut *self)).map_err(io::Error::other)?.flush()?;
        self.sections.push([std::mem::take(&mut self.length), self.hasher.digest()]);
        self.hasher.reset();
        Ok(())
    }
}

impl Write for Writer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.file.write(bytes)?;
        self.hasher.update(&bytes[..written]);
        self.length += written as u64;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// For `#[serde(with)]`: a long list of plain numbers, stored as it lies in memory.
pub(super) mod flat {
    use bytemuck::Pod;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<T: Pod, S: Serializer>(list: &[T], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(bytemuck::cast_slice(list))
    }

    pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
        <&[u8]>::deserialize(deserializer).map(bytemuck::pod_collect_to_vec)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn the_files_used_longest_ago_make_room() {
        let folder = tempfile::tempdir().unwrap();
        for age in 0..5 {
            let file = File::create(folder.path().join(age.to_string())).unwrap();
            file.set_len(10).unwrap();
            file.set_modified(SystemTime::now() - Duration::from_secs(100 * age)).unwrap();
        }
        let left = |most| {
            trim(folder.path(), most);
            (0..5).filter(|age| folder.path().join(age.to_string()).exists()).collect::<Vec<_>>()
        };
        assert_eq!(left(35), [0, 1, 2]);
        assert_eq!(left(0), [0, 1]);
    }
}
