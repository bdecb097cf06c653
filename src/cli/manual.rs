//! `fieldboard manual` and `fieldboard completions`.

use std::path::Path;

use clap::Command;

use super::{Failure, terminal};
use crate::files::SaveError;

/// Prints the main page or, given a folder, writes a page for each command there.
pub(super) fn pages(command: Command, folder: Option<&Path>) -> Result<(), Failure> {
    if let Some(folder) = folder {
        let written = std::fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(command, folder));
        return Ok(written.map_err(|error| SaveError::from_io(folder, &error))?);
    }
    let mut page = Vec::new();
    clap_mangen::Man::new(command).render(&mut page).map_err(|error| Failure::Other(error.to_string()))?;
    terminal::print(String::from_utf8_lossy(&page).trim_end())
}

pub(super) fn completions(mut command: Command, shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "fieldboard", &mut script);
    terminal::print(String::from_utf8_lossy(&script).trim_end())
}
