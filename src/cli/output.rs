//! The files that `--out` names.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use jiff::civil::Date;

use super::{Failure, input::Prepared, terminal};
use crate::files::{self, BoardFiles, Dialect, Export, Planned, Project, SaveError, read::extension};

/// How CSV files are written.
#[derive(Args)]
pub(super) struct CsvStyle {
    /// What goes between cells in CSV files; with semicolons, decimals get commas
    #[arg(long, value_name = "STYLE", default_value = "comma")]
    csv: Style,
}

#[derive(Clone, Copy, ValueEnum)]
enum Style {
    Comma,
    Semicolon,
    /// What a spreadsheet on this computer expects
    Local,
}

impl CsvStyle {
    pub fn dialect(&self) -> Dialect {
        match self.csv {
            Style::Comma => Dialect::Comma,
            Style::Semicolon => Dialect::Semicolon,
            Style::Local => Dialect::local(),
        }
    }
}

#[derive(Args)]
pub(super) struct Output {
    /// Write the plan, in the format of the extension: csv, xlsx, html, ics, geojson, svg, ron, lp or mps
    #[arg(long, value_name = "FILE")]
    pub out: Vec<PathBuf>,
    /// Write only this day of a plan that has several, as YYYY-MM-DD; a project is written whole
    #[arg(long, value_name = "DATE", requires = "out")]
    out_date: Option<Date>,
    #[command(flatten)]
    style: CsvStyle,
    /// Print one JSON object, and nothing else, on standard output
    #[arg(long)]
    pub json: bool,
}

/// The export that a path asks for; `None` for a project.
fn export_for<B: BoardFiles>(path: &Path) -> Result<Option<Export<B>>, Failure> {
    let (exports, wanted) = (files::exports::<B>(), extension(path));
    let export = exports.iter().find(|export| export.extension == wanted).copied();
    if export.is_none() && wanted != "ron" {
        let mut known: Vec<_> = exports.iter().map(|export| export.extension).chain(["ron"]).collect();
        known.sort_unstable();
        known.dedup();
        return Err(Failure::Other(format!("{} names no format; expected .{}", path.display(), known.join(", ."))));
    }
    Ok(export)
}

impl Output {
    /// Refuses, before any time is spent, a file that could not be written or that would replace an input table.
    pub fn check<B: BoardFiles>(&self, project: &Project<B>, inputs: &[PathBuf]) -> Result<(), Failure> {
        if let Some(date) = self.out_date {
            files::check_date::<B>(&project.scenario().data, date).map_err(Failure::Other)?;
        }
        for path in &self.out {
            let is_project = export_for::<B>(path)?.is_none();
            if path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
                return Err(SaveError::new(path, "its folder does not exist").into());
            }
            let Ok(real) = path.canonicalize() else { continue };
            let is_input = |input: &PathBuf| {
                let Ok(input) = input.canonicalize() else { return false };
                input == real || (real.parent() == Some(&input) && !files::holds_plan::<B>(&real))
            };
            if !is_project && ["csv", "xlsx"].contains(&&*extension(path)) && inputs.iter().any(is_input) {
                return Err(SaveError::new(path, "it is one of the input tables").into());
            }
        }
        Ok(())
    }

    /// Writes every file that can be written, even if one cannot.
    pub fn write<B: BoardFiles>(
        &self,
        project: &Project<B>,
        prepared: &Prepared<B>,
        plan: &B::Plan,
    ) -> Result<(), Failure> {
        let planned = Planned {
            data: &*prepared.data,
            problem: &prepared.problem,
            plan,
            dialect: self.style.dialect(),
            date: self.out_date,
        };
        let mut failure = None;
        for path in &self.out {
            let saved = if let Some(export) = export_for::<B>(path)? {
                export.save(&planned, path)
            } else {
                let mut project = project.clone();
                let scenario = project.scenario_mut();
                (scenario.data, scenario.plan) = (prepared.data.clone(), plan.clone());
                project.save(path)
            };
            if let Some(earlier) = saved.err().and_then(|error| failure.replace(error)) {
                terminal::tell("error", earlier);
            }
        }
        failure.map_or(Ok(()), |error| Err(error.into()))
    }
}
