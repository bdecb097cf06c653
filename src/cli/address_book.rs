//! `fieldboard address-book`.

use clap::Args;

use super::{Failure, terminal};
use crate::{
    files::report::counted,
    travel::{AddressBook, Entry, Folders},
};

#[derive(Args)]
pub(super) struct Arguments {
    /// Forget every address
    #[arg(long)]
    clear: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let book = AddressBook::in_folders(&Folders::of_user());
    let path = book.path().ok_or_else(|| Failure::Other("this system has no folder for the user's data".into()))?;
    if arguments.clear {
        return book.clear().map_err(Failure::Other);
    }
    let entries = book.read().map_err(Failure::Other)?;
    terminal::tell("note", format!("{} in {}", counted(entries.len(), "place"), path.display()));
    let row = |Entry { address, latitude, longitude }| vec![address, latitude.to_string(), longitude.to_string()];
    let headings = ["address", "latitude", "longitude"].map(String::from).to_vec();
    terminal::print(terminal::aligned(
        &[headings].into_iter().chain(entries.into_values().map(row)).collect::<Vec<_>>(),
    ))
}
