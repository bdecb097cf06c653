//! `fieldboard template`.

use std::path::PathBuf;

use clap::{Args, builder::PossibleValuesParser};

use super::{Failure, output::CsvStyle};
use crate::files::{BoardKind, SaveError, save_tables, templates, with_board};

#[derive(Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// The board that the tables are for
    #[arg(value_parser = PossibleValuesParser::new(BoardKind::ALL.iter().map(|kind| kind.name())))]
    board: String,
    /// A folder for CSV tables, or a workbook (.xlsx)
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    #[command(flatten)]
    style: CsvStyle,
}

pub(super) fn run(Arguments { board, out, style }: &Arguments) -> Result<(), Failure> {
    let sheets = with_board!(BoardKind::named(board).unwrap_or(BoardKind::Routes), B => templates::<B>());
    let mut paths = sheets.iter().map(|sheet| out.join(format!("{}.csv", sheet.name))).chain([out.clone()]);
    if let Some(path) = paths.find(|path| path.is_file()) {
        return Err(SaveError::new(&path, "it exists, and an empty table would replace it").into());
    }
    Ok(save_tables(out, &sheets, style.dialect())?)
}
