//! The addresses that the user has placed by hand, kept for later days.

use std::{
    collections::BTreeMap,
    io::{ErrorKind, Write},
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use super::words::address_key;
use crate::travel::{Folders, Position, folders::replace};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub address: String,
    pub latitude: f64,
    pub longitude: f64,
}

/// A file of entries in JSON. Every change reads it afresh, since another window may have changed it too.
#[derive(Clone, Debug, Default)]
pub(crate) struct AddressBook {
    /// `None` where the system has no folder for the user's data.
    path: Option<PathBuf>,
}

impl Entry {
    pub fn position(&self) -> Position {
        Position::Globe { latitude: self.latitude, longitude: self.longitude }
    }
}

impl AddressBook {
    pub fn in_folders(folders: &Folders) -> Self {
        Self { path: folders.data.as_ref().map(|folder| folder.join("address-book.json")) }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    fn fault(&self, what: impl std::fmt::Display) -> String {
        format!("The address book {} {what}", self.path().unwrap_or(Path::new("")).display())
    }

    /// The entries by their addresses' keys.
    pub fn read(&self) -> Result<BTreeMap<String, Entry>, String> {
        let entries: Vec<Entry> = match self.path().map(std::fs::read) {
            Some(Ok(bytes)) => {
                serde_json::from_slice(&bytes).map_err(|error| self.fault(format!("is damaged ({error})")))?
            }
            Some(Err(error)) if error.kind() != ErrorKind::NotFound => {
                return Err(self.fault(format!("cannot be read: {error}")));
            }
            _ => Vec::new(),
        };
        if let Some(entry) = entries.iter().find(|entry| !entry.position().is_valid()) {
            return Err(self.fault(format!("puts {:?} off the globe", entry.address)));
        }
        Ok(entries.into_iter().map(|entry| (address_key(&entry.address), entry)).collect())
    }

    /// Remembers each address at its position or, with none, forgets it. A damaged book is left as it is.
    pub fn change<'a>(&self, changes: impl IntoIterator<Item = (&'a str, Option<Position>)>) -> Result<(), String> {
        let (Some(path), before) = (self.path(), self.read()?) else { return Ok(()) };
        let mut entries = before.clone();
        for (address, position) in changes {
            match (address_key(address), position) {
                (key, Some(Position::Globe { latitude, longitude })) if !key.is_empty() => {
                    entries.insert(key, Entry { address: address.to_owned(), latitude, longitude });
                }
                (key, _) => _ = entries.remove(&key),
            }
        }
        if entries == before {
            return Ok(());
        }
        let written = replace(path, |file| {
            file.write_all(&serde_json::to_vec_pretty(&entries.values().collect::<Vec<_>>())?)?;
            file.sync_all()
        });
        written.map_err(|error| self.fault(format!("was not saved: {error}")))
    }

    pub fn clear(&self) -> Result<(), String> {
        match self.path().map(std::fs::remove_file) {
            Some(Err(error)) if error.kind() != ErrorKind::NotFound => {
                Err(self.fault(format!("was not cleared: {error}")))
            }
            _ => Ok(()),
        }
    }
}
