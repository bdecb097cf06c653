//! Reading a source in whichever format it turns out to be.

use super::{Grid, Source, delimited, encoding, web_page, workbook};
use crate::files::Report;

impl Source {
    /// Its sheets or, for text, its one table. Reading stops after `most_rows`, and marks the grid as cut short.
    pub fn grids(&self, most_rows: usize) -> Result<Vec<Grid>, Report> {
        let most_rows = most_rows.saturating_add(Grid::HEADER_SEARCH);
        let mut grids = if workbook::is_workbook(self) {
            workbook::read(self, most_rows)?
        } else {
            self.text_grids(None, most_rows)?
        };
        for grid in &mut grids {
            grid.folder = self.folder();
        }
        Ok(grids)
    }

    fn text_grids(&self, code_page: Option<&str>, most_rows: usize) -> Result<Vec<Grid>, Report> {
        let failed = |cause: String| Report::of(self.name.as_str(), cause);
        let (text, guess) = encoding::decode(&self.bytes, code_page).map_err(failed)?;
        let mut grids = if web_page::recognises(&self.opening()) {
            web_page::read(&self.name, &text, most_rows).map_err(failed)?
        } else {
            vec![delimited::read(&self.name, &text, most_rows)?]
        };
        for grid in &mut grids {
            (grid.undecoded, grid.code_page) = (guess.as_ref().map(|_| self.bytes.clone()), guess.clone());
        }
        Ok(grids)
    }
}

impl Grid {
    /// The same rows in another code page; `None` if they are in Unicode.
    pub fn decoded_as(&self, code_page: &str) -> Option<Self> {
        let source = Source { name: self.name.clone(), path: None, bytes: self.undecoded.clone()? };
        let grids =
            source.text_grids(Some(code_page), self.height().max(Self::MOST_ROWS + Self::HEADER_SEARCH)).ok()?;
        let mut grid = grids.into_iter().find(|grid| grid.height() == self.height())?;
        (grid.id, grid.name, grid.title, grid.folder) =
            (self.id, self.name.clone(), self.title.clone(), self.folder.clone());
        Some(grid)
    }
}
