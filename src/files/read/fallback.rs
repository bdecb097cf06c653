//! Cells for the fields that a table has no column for, given row by row.

use std::collections::HashMap;

use crate::files::rows::Origin;

/// It lets a table of only some columns be read as whole rows. Its cells are in the program's own spelling, or typed.
#[derive(Debug)]
pub(crate) struct Fallback {
    pub origin: Origin,
    /// For each field, its cell in some rows of the grid.
    cells: HashMap<&'static str, HashMap<usize, String>>,
}

impl Fallback {
    pub fn new(origin: Origin) -> Self {
        Self { origin, cells: HashMap::new() }
    }

    pub fn set(&mut self, row: usize, field: &'static str, text: String) {
        self.cells.entry(field).or_default().insert(row, text);
    }

    pub fn has(&self, field: &str) -> bool {
        self.cells.contains_key(field)
    }

    pub fn cell(&self, row: usize, field: &str) -> Option<&str> {
        self.cells.get(field)?.get(&row).map(String::as_str)
    }
}
