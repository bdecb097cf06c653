//! `fieldboard convert`.

use std::path::PathBuf;

use clap::Args;

use super::{Failure, input::Input, output::CsvStyle, terminal};
use crate::files::{BoardFiles, Project, read::extension, save_tables, tables_of, with_project};

#[derive(Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// A folder for CSV tables, a workbook (.xlsx) or a project (.ron)
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    #[command(flatten)]
    style: CsvStyle,
    #[command(flatten)]
    input: Input,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    with_project!(arguments.input.load()?, project => convert(project, arguments))
}

fn convert<B: BoardFiles>(mut project: Project<B>, Arguments { out, style, input }: &Arguments) -> Result<(), Failure> {
    if input.merges() {
        let (current, scenario) = (input.current(&project, None)?, project.scenario_mut());
        (scenario.data, scenario.plan) = (current.data, current.plan);
    }
    let placed = input.consent().locate::<B>(&project.scenario().data)?;
    placed.warnings.iter().for_each(|warning| terminal::tell("warning", warning));
    project.scenario_mut().data = placed.data;
    if extension(out) == "ron" {
        return Ok(project.save(out)?);
    }
    Ok(save_tables(out, &tables_of::<B>(&project.scenario().data), style.dialect())?)
}
