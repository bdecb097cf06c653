//! Reading and writing the files of every board.
//!
//! Bytes ([`Source`]) become a [`Grid`] of text, a grid whose columns are matched to a [`TableSpec`] is a [`Table`],
//! and its [`Cell`]s are parsed into a board's data. [`Import`] runs those steps, and [`BoardFiles`] is what a board
//! adds to them. On the way out a board fills [`Sheet`]s, which `write` turns into files.

mod any;
mod assign;
mod board;
pub(crate) mod cells;
pub(crate) mod clipboard;
pub(crate) mod columns;
pub(crate) mod doubt;
mod duties;
pub(crate) mod formats;
mod import;
mod matchings;
mod options;
mod outliers;
mod project;
mod project_file;
pub(crate) mod read;
pub(crate) mod report;
pub(crate) mod routes;
pub(crate) mod rows;
mod settings;
pub(crate) mod teams;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod values;
pub(crate) mod write;

pub(crate) use any::{AnyProject, BoardKind, with_board, with_project};
pub(crate) use board::{
    BoardFiles, Export, Particulars, Planned, check_date, exports, holds_plan, load_plan, save_tables, tables_of,
    templates,
};
pub(crate) use cells::{Cell, Expected};
pub(crate) use columns::{Field, TableSpec};
pub(crate) use doubt::DateOrder;
pub(crate) use formats::{Grid, Source};
pub(crate) use import::{Import, Loaded, load, load_example, read_built_in};
pub(crate) use matchings::Matchings;
pub(crate) use options::{Fit, Options};
pub(crate) use project::{Project, Scenario};
pub(crate) use read::{Ids, Row, Table, Tables};
pub(crate) use report::{Location, Message, Question, Report, Severity};
pub(crate) use rows::{Missing, RowTable};
pub(crate) use settings::Setting;
pub(crate) use write::{Dialect, RunSheet, SaveError, Sheet, Value, save};
