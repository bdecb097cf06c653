//! From bytes to rows whose columns are known.

mod assign;
mod columns;
mod delimited;
mod grid;
mod headings;
mod ids;
mod nesting;
mod repeats;
mod row;
mod source;
mod spec;
mod table;
mod text;
mod workbook;

pub(crate) use assign::Tables;
pub(super) use assign::{assign, is_plan, knows_fields};
pub(crate) use grid::Grid;
pub(crate) use headings::{Unit, fold, key, likely_meaning};
pub(crate) use ids::Ids;
pub(crate) use nesting::check_nesting;
pub(crate) use row::Row;
pub(crate) use source::{Source, extension};
pub(crate) use spec::{Field, TableSpec};
pub(crate) use table::Table;
