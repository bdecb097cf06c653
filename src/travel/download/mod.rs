//! Downloads a region's extract: in a way that can be resumed, and checked against its published MD5 sum.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
    time::Duration,
};

use super::{
    Region,
    http::{Client, in_background},
    monitor::{Halt, ProgressMonitor},
    streets::check_file,
};

/// A download that brings nothing for this long is given up.
const SILENCE: Duration = Duration::from_mins(1);
const CHUNK: usize = 1 << 18;

/// A file that is on offer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Download {
    url: String,
    md5: String,
    /// `None` if the server does not say.
    pub bytes: Option<u64>,
    /// Where it will be.
    pub path: PathBuf,
}

/// The MD5 sum that is published beside the file at `url`.
fn checksum(url: &str, monitor: ProgressMonitor<'_>) -> Result<String, Halt> {
    let client = Client::public("map server", &format!("{url}.md5"));
    let reply = client.get("", monitor)?;
    let md5 = String::from_utf8_lossy(&reply.body).split_whitespace().next().unwrap_or_default().to_ascii_lowercase();
    if reply.status != 200 || md5.len() != 32 || !md5.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return Err(client.failure(&format!("did not send a checksum (HTTP {})", reply.status)));
    }
    Ok(md5)
}

impl Download {
    /// Asks for the size and the checksum of a region's file, which is to go into `folder`.
    pub fn of(region: &Region, folder: &Path, goes_on: &(dyn Fn(f32) -> bool + Sync)) -> Result<Self, String> {
        let monitor = ProgressMonitor::new(goes_on);
        let (url, bytes) = Client::public("map server", &region.url).target(monitor).map_err(Halt::into_words)?;
        // "Latest" leads to a dated file, whose own checksum cannot be out of step with it.
        let md5 = checksum(&url, monitor)
            .or_else(|halt| if url == region.url { Err(halt) } else { checksum(&region.url, monitor) });
        let name = region.id.replace(|letter: char| !letter.is_ascii_alphanumeric(), "-");
        Ok(Self { url, md5: md5.map_err(Halt::into_words)?, bytes, path: folder.join(format!("{name}.osm.pbf")) })
    }

    /// The checksum is in its name, so that the start of yesterday's file is never joined to the rest of today's.
    fn part(&self) -> PathBuf {
        self.path.with_extension(format!("{}.part", self.md5))
    }

    /// How many bytes an earlier try has brought.
    pub fn bytes_here(&self) -> u64 {
        fs::metadata(self.part()).map_or(0, |file| file.len())
    }

    /// `tell` hears how many bytes are here, and returns whether to go on. An older map at the path stays until the new
    /// one is whole.
    pub fn run(&self, tell: &(dyn Fn(u64) -> bool + Sync)) -> Result<(), String> {
        let unwritten = |error: io::Error| format!("The map cannot be written to {}: {error}", self.path.display());
        self.path.parent().map_or(Ok(()), fs::create_dir_all).map_err(unwritten)?;
        self.drop_other_parts();
        let mut file = File::options().create(true).append(true).read(true).open(self.part()).map_err(unwritten)?;
        if let Err(fs::TryLockError::WouldBlock) = file.try_lock() {
            return Err("This map is being downloaded already".into());
        }
        let (mut sum, mut here) = (md5::Context::new(), 0);
        here += io::copy(&mut file, &mut sum).map_err(unwritten)?;
        if self.bytes != Some(here) {
            let client = Client::public("map server", &self.url);
            let (is_resumed, mut body) =
                client.stream(here, ProgressMonitor::new(&|_| tell(here))).map_err(Halt::into_words)?;
            if !is_resumed {
                File::create(self.part()).map_err(unwritten)?;
                (sum, here) = (md5::Context::new(), 0);
            }
            loop {
                let read = move || {
                    let mut chunk = vec![0; CHUNK];
                    let length = body.read(&mut chunk)?;
                    chunk.truncate(length);
                    io::Result::Ok((chunk, body))
                };
                let read =
                    in_background(read, SILENCE, ProgressMonitor::new(&|_| tell(here))).map_err(Halt::into_words)?;
                let broken = |cause: &dyn std::fmt::Display| {
                    format!("The download broke off ({cause}). What has arrived is kept")
                };
                let (chunk, rest) =
                    read.ok_or_else(|| broken(&"nothing arrived for a minute"))?.map_err(|error| broken(&error))?;
                if chunk.is_empty() {
                    break;
                }
                file.write_all(&chunk).map_err(unwritten)?;
                sum.consume(&chunk);
                (here, body) = (here + chunk.len() as u64, rest);
            }
        }
        file.sync_all().map_err(unwritten)?;
        drop(file);
        let fault = if format!("{:x}", sum.finalize()) != self.md5 {
            "does not match its checksum"
        } else if check_file(&self.part()).is_err() {
            "is not a street map"
        } else {
            return fs::rename(self.part(), &self.path).map_err(unwritten);
        };
        fs::remove_file(self.part()).ok();
        Err(format!("What was downloaded {fault}, and has been deleted"))
    }

    fn drop_other_parts(&self) {
        let files = self.path.parent().and_then(|folder| fs::read_dir(folder).ok()).into_iter().flatten().flatten();
        for path in files.map(|file| file.path()).filter(|path| path.extension().is_some_and(|ending| ending == "part"))
        {
            if path != self.part() && path.with_extension("").with_extension("pbf") == self.path {
                fs::remove_file(path).ok();
            }
        }
    }
}

#[cfg(test)]
mod tests;
