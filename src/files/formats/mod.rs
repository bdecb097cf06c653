//! From bytes to grids of text: encodings, CSV, workbooks and web pages.

mod code_page;
mod delimited;
mod encoding;
mod grid;
mod grids;
mod markup;
mod nesting;
mod number_format;
mod repeats;
mod source;
mod web_page;
mod workbook;

pub(crate) use code_page::is_encoding;
pub(crate) use grid::Grid;
pub(crate) use nesting::check_nesting;
pub(crate) use source::{Source, extension};
