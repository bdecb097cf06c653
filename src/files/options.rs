//! What the user says about an input.

use std::path::PathBuf;

use jiff::civil::Date;

use super::DateOrder;
use crate::travel::is_street_file;

/// The user's answers and corrections. A field is named alone or as `table.field`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Options {
    /// A table, and the file or sheet that holds it.
    pub tables: Vec<(String, String)>,
    /// A field, and the heading of its column; an empty heading for none.
    pub map: Vec<(String, String)>,
    /// A field, and its value where a row gives none.
    pub defaults: Vec<(String, String)>,
    /// The headings of columns that are the user's own, whatever they look like.
    pub keep: Vec<String>,
    /// A [`super::doubt::Topic`], alone or as `table.topic`, and its value.
    pub readings: Vec<(String, String)>,
    /// How many technicians to make up, where no table gives any.
    pub technicians: Option<usize>,
    pub settings: Vec<(String, String)>,
    /// The scenario of a project to make current.
    pub scenario: Option<String>,
    pub date_order: Option<DateOrder>,
    /// The day to plan, where the input has several.
    pub day: Option<Date>,
    pub skip_bad_rows: bool,
}

impl Options {
    /// Without what is said of tables and their columns.
    pub fn without_columns(self) -> Self {
        let Self { settings, scenario, date_order, day, .. } = self;
        Self { settings, scenario, date_order, day, ..Self::default() }
    }

    /// Makes any street map among `paths` the setting `streets`, and returns the other paths.
    pub fn take_street_maps(&mut self, paths: &[PathBuf]) -> Vec<PathBuf> {
        let (maps, others): (Vec<_>, _) = paths.iter().cloned().partition(|path| is_street_file(path));
        self.settings.extend(maps.iter().map(|map| ("streets".into(), map.to_string_lossy().into_owned())));
        others
    }
}

/// How well a plan file has to fit the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    /// An id that the data lacks is an error.
    Exact,
    /// The tables may have lost rows since the plan was made; each such id gets a warning.
    Loose,
}
