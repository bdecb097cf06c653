//! What a sheet shows beyond its values, which the spreadsheet library does not tell.

pub(super) mod ods;
pub(super) mod xls;
pub(super) mod xlsx;

use std::collections::HashMap;

use quick_xml::events::BytesStart;

use super::grid::{Marks, Merge};

/// Rows are numbered from 1, as a spreadsheet shows them, and columns from 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Markup {
    pub marks: Marks,
    pub merges: Vec<Merge>,
    /// The text of numbers whose format is part of their meaning, by row and column.
    pub shown: HashMap<(u32, u32), String>,
}

/// By the sheet's name.
pub(super) type Markups = HashMap<String, Markup>;

/// An attribute's value, whatever its prefix.
fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let found =
        tag.attributes().with_checks(false).flatten().find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

/// Whether a row is struck through: its first cell, which usually holds the id, or most of its cells. Any other struck
/// cell is a correction.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Strikes {
    filled: u32,
    struck: u32,
    is_first_struck: bool,
}

impl Strikes {
    pub fn add_cell(&mut self, is_struck: bool) {
        self.is_first_struck |= is_struck && self.filled == 0;
        self.filled += 1;
        self.struck += u32::from(is_struck);
    }

    pub fn strike_row(self) -> bool {
        self.is_first_struck || self.struck * 2 > self.filled
    }
}
