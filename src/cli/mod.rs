//! The command line: a file for each command, and a few that they share.

mod address_book;
mod bound;
mod check;
mod compare;
mod convert;
mod failure;
mod generate;
mod input;
mod manual;
mod merge;
mod outcome;
mod output;
mod pair;
mod search;
mod solve;
mod sources;
mod template;
mod terminal;
mod window;

use std::{ffi::OsString, path::PathBuf, process::ExitCode};

use clap::{CommandFactory, Parser, Subcommand};

use failure::Failure;

/// Plans technicians' routes, multi-day teams and crew duties. With no command, opens the window.
#[derive(Parser)]
#[command(name = "fieldboard", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// A project, a folder of tables, table files or a workbook; with none, the example day
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
}

#[derive(Subcommand)]
enum Command {
    /// Make a plan
    Solve(solve::Arguments),
    /// List the rules that a plan breaks
    Check(check::Arguments),
    /// Prove how good any plan can be
    Bound(bound::Arguments),
    /// Run several methods on one input
    Compare(compare::Arguments),
    /// Write a random input
    #[command(subcommand)]
    Generate(generate::Arguments),
    /// Write any input as clean tables or as a project
    Convert(convert::Arguments),
    /// Write empty tables to fill in
    Template(template::Arguments),
    /// List the addresses that were placed by hand, or forget them
    AddressBook(address_book::Arguments),
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    #[command(hide = true)]
    Manual {
        /// Write a page for each command into this folder instead
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
}

/// Runs the `fieldboard` command with these arguments, the first being the program's name.
///
/// ```
/// let status = fieldboard::run(["fieldboard", "--version"].map(Into::into));
/// assert_eq!(status, std::process::ExitCode::SUCCESS);
/// ```
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(usage) => {
            usage.print().ok();
            return ExitCode::from(if usage.use_stderr() { 2 } else { 0 });
        }
    };
    terminal::begin();
    let result = match arguments.command {
        None => window::run(arguments.inputs),
        Some(Command::Solve(arguments)) => solve::run(&arguments),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Bound(arguments)) => bound::run(&arguments),
        Some(Command::Compare(arguments)) => compare::run(&arguments),
        Some(Command::Generate(arguments)) => generate::run(&arguments),
        Some(Command::Convert(arguments)) => convert::run(&arguments),
        Some(Command::Template(arguments)) => template::run(&arguments),
        Some(Command::AddressBook(arguments)) => address_book::run(&arguments),
        Some(Command::Completions { shell }) => manual::completions(Arguments::command(), shell),
        Some(Command::Manual { out }) => manual::pages(Arguments::command(), out.as_deref()),
    };
    result.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
