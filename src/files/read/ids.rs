//! Finding a row by what another table calls it.

use std::{
    collections::HashMap,
    hash::{BuildHasherDefault, Hasher},
};

use super::Row;
use crate::files::{Fit, report::quoted, text::fold};

/// The positions of a table's rows, by id. Failing an exact match it takes the one row whose id or name is the same
/// but for case, accents or the leading zeros that a spreadsheet drops.
pub(crate) struct Ids<'a> {
    exact: HashMap<&'a str, usize, BuildHasherDefault<Fnv>>,
    /// `None` where several rows share the key.
    loose: HashMap<String, Option<usize>>,
}

fn loose_key(text: &str) -> String {
    let is_number = text.bytes().all(|byte| byte.is_ascii_digit());
    if is_number { format!("0{}", text.trim_start_matches('0')) } else { fold(text) }
}

impl<'a> Ids<'a> {
    /// From each row's id and name, which may be empty. Rows that share an id are found as the first of them.
    pub fn new(rows: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let mut ids = Self { exact: HashMap::default(), loose: HashMap::new() };
        for (at, (id, name)) in rows.into_iter().enumerate() {
            let at = *ids.exact.entry(id).or_insert(at);
            for text in [id, name].into_iter().filter(|text| !text.is_empty()) {
                let found = ids.loose.entry(loose_key(text)).or_insert(Some(at));
                *found = found.filter(|&other| other == at);
            }
        }
        ids
    }

    pub fn find_exactly(&self, id: &str) -> Option<usize> {
        self.exact.get(id).copied()
    }

    pub fn find(&self, text: &str) -> Option<usize> {
        let loosely = |text: &str| *self.loose.get(&loose_key(text))?;
        let surname_first = || text.split_once(", ").and_then(|(last, first)| loosely(&format!("{first} {last}")));
        self.find_exactly(text).or_else(|| loosely(text)).or_else(surname_first)
    }

    /// The row that a field names, which has to be there unless the fit is loose. `table` is for the message.
    pub fn named_in(&self, row: &mut Row<'_, '_>, field: &str, table: &str, fit: Fit) -> Option<usize> {
        let text = row.need(field, |cell| Ok(cell.text))?;
        let found = self.find(text);
        match (found, fit) {
            (Some(_), _) => {}
            (None, Fit::Exact) => {
                row.error(field, format!("found {}; expected the id of one of the {table}", quoted(text)));
            }
            (None, Fit::Loose) => row.warn(field, format!("{} is no longer among the {table}", quoted(text))),
        }
        found
    }
}

/// Fowler, Noll and Vo's hash. Lists of allowed technicians can hold millions of short ids, where the standard
/// library's hash takes most of the time.
struct Fnv(u64);

impl Default for Fnv {
    fn default() -> Self {
        Self(0xCBF2_9CE4_8422_2325)
    }
}

impl Hasher for Fnv {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
