//! The input of a command: read, corrected by its flags, and made ready to plan.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use clap::{Args, ValueEnum};
use jiff::civil::Date;

use super::{
    Failure,
    merge::Merge,
    pair::pair,
    sources::{Consent, Placed, with_progress},
    terminal,
};
use crate::{
    files::{
        self, AnyProject, BoardFiles, DateOrder, Fit, Loaded, Options, Project, Scenario, Source, Table,
        read::extension,
    },
    routes::Routes,
};

#[derive(Args)]
pub(super) struct Input {
    /// A project, a folder of tables, table files or a workbook; with none, the example day
    #[arg(value_name = "INPUT")]
    pub paths: Vec<PathBuf>,
    /// Change a setting
    #[arg(long, value_name = "SETTING=VALUE", value_parser = pair)]
    set: Vec<(String, String)>,
    /// The scenario of a project to use, instead of its current one
    #[arg(long, value_name = "NAME")]
    scenario: Option<String>,
    #[command(flatten)]
    merge: Merge,
    /// Let the servers that the input names be sent its coordinates and addresses
    #[arg(long)]
    allow_server: bool,
    /// Read a field from the column with this heading or number; FIELD may be TABLE.FIELD
    #[arg(long, value_name = "FIELD=COLUMN", value_parser = pair, help_heading = TABLES)]
    map: Vec<(String, String)>,
    /// The value of a field where a row gives none
    #[arg(long, value_name = "FIELD=VALUE", value_parser = pair, help_heading = TABLES)]
    default: Vec<(String, String)>,
    /// Keep a column as your own, whatever it looks like
    #[arg(long, value_name = "COLUMN", help_heading = TABLES)]
    keep: Vec<String>,
    /// Choose between two readings, as a warning offers; WHAT may be TABLE.WHAT
    #[arg(long, value_name = "WHAT=HOW", value_parser = pair, help_heading = TABLES)]
    read: Vec<(String, String)>,
    /// Where no table gives technicians, make up this many
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=2000), help_heading = TABLES)]
    technicians: Option<u16>,
    /// Print the whole reading report, as is done on a terminal
    #[arg(long, help_heading = TABLES)]
    report: bool,
    /// Read a table from the file or sheet with this name
    #[arg(long, value_name = "TABLE=NAME", value_parser = pair, help_heading = TABLES)]
    table: Vec<(String, String)>,
    /// How dates such as 01/03/2027 are written
    #[arg(long, value_name = "ORDER", help_heading = TABLES)]
    date_order: Option<Order>,
    /// The day to plan, where the input has several, as YYYY-MM-DD
    #[arg(long, value_name = "DATE", help_heading = TABLES)]
    day: Option<Date>,
    /// Go on without the rows in error, with a warning for each
    #[arg(long, help_heading = TABLES)]
    skip_bad_rows: bool,
}

const TABLES: &str = "Reading tables";

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    DayFirst,
    MonthFirst,
}

pub(super) struct Current<B: BoardFiles> {
    pub data: Arc<B::Data>,
    pub plan: B::Plan,
    /// False if the plan is blank for want of another.
    has_plan: bool,
    problem: Option<B::Problem>,
}

/// A scenario that is ready to plan.
pub(super) struct Prepared<B: BoardFiles> {
    pub data: Arc<B::Data>,
    pub problem: B::Problem,
    /// The plan that the input came with, if it has one.
    pub plan: Option<B::Plan>,
}

impl Input {
    pub fn options(&self) -> Options {
        Options {
            tables: self.table.clone(),
            map: self.map.clone(),
            defaults: self.default.clone(),
            keep: self.keep.clone(),
            readings: self.read.clone(),
            technicians: self.technicians.map(usize::from),
            settings: self.set.clone(),
            scenario: self.scenario.clone(),
            date_order: self.date_order.map(|order| match order {
                Order::DayFirst => DateOrder::DayFirst,
                Order::MonthFirst => DateOrder::MonthFirst,
            }),
            day: self.day,
            skip_bad_rows: self.skip_bad_rows,
        }
    }

    fn sets(&self, setting: &str) -> bool {
        self.set.iter().any(|(name, _)| name.eq_ignore_ascii_case(setting))
    }

    pub fn merges(&self) -> bool {
        !self.merge.merge.is_empty()
    }

    /// Every file and folder that tables are read from.
    pub fn all_paths(&self) -> Vec<PathBuf> {
        [&self.paths[..], &self.merge.merge].concat()
    }

    pub fn consent(&self) -> Consent {
        let [to_routing, to_addresses] = ["osrm", "nominatim"].map(|server| self.allow_server || self.sets(server));
        Consent { to_routing, to_addresses }
    }

    pub fn load(&self) -> Result<AnyProject, Failure> {
        Ok(self.read()?.project)
    }

    /// Reads the input, and prints its warnings.
    pub fn read(&self) -> Result<Loaded, Failure> {
        // A project has no columns, so beside one the flags for tables are about what is merged.
        let is_project = matches!(&self.paths[..], [path] if extension(path) == "ron");
        let options = if is_project && self.merges() { self.options().without_columns() } else { self.options() };
        let loaded = match &self.paths[..] {
            [] => files::load_example::<Routes>(&options)?,
            paths => files::load(paths, &options)?,
        };
        terminal::tell_reading(&loaded.warnings, self.report);
        Ok(loaded)
    }

    /// The current scenario's data and plan: with the plan in `file` in place of its own, with the past on record, and
    /// only then with the merges, so that they cannot rewrite it. The problem is there if it is that of the data.
    pub fn current<B: BoardFiles>(
        &self,
        project: &Project<B>,
        file: Option<(&Path, Fit)>,
    ) -> Result<Current<B>, Failure> {
        let Scenario { data, plan, .. } = project.scenario();
        let mut current = Current::<B> { data: data.clone(), plan: plan.clone(), has_plan: false, problem: None };
        current.has_plan = file.is_some() || *plan != B::blank_plan(data);
        let mut table: Option<Table> = None;
        if let Some((path, fit)) = file {
            let file = files::load_plan::<B>(&Source::open(path)?, data, fit, &self.options())?;
            terminal::tell_all(&file.warnings);
            (current.plan, table) = (file.plan, Some(file.table));
        }
        // A project's own record of the past stands, unless the clock or the plan is given anew.
        if current.has_plan && (table.is_some() || self.sets("now")) {
            let (data, problem) = self.problem_of::<B>(data, !self.merges())?;
            let (data, problem) = B::with_past(&problem, &current.plan, table.as_ref()).unwrap_or((data, problem));
            (current.data, current.problem) = (data, (!self.merges()).then_some(problem));
        }
        self.merge.apply::<B>(&mut current.data, &mut current.plan, &self.options(), self.report)?;
        Ok(current)
    }

    /// [`Self::current`], made ready to plan.
    pub fn prepare<B: BoardFiles>(
        &self,
        project: &Project<B>,
        file: Option<(&Path, Fit)>,
    ) -> Result<Prepared<B>, Failure> {
        let Current { data, plan, has_plan, problem } = self.current(project, file)?;
        let (data, problem) = match problem {
            Some(problem) => (data, problem),
            None => self.problem_of::<B>(&data, true)?,
        };
        Ok(Prepared { data, problem, plan: has_plan.then_some(plan) })
    }

    /// Places addresses and works out travel times.
    fn problem_of<B: BoardFiles>(
        &self,
        data: &Arc<B::Data>,
        warns: bool,
    ) -> Result<(Arc<B::Data>, B::Problem), Failure> {
        let Placed { data, sources, .. } = self.consent().locate::<B>(data)?;
        self.consent().allow_routing::<B>(&data, &sources)?;
        let problem = with_progress("Travel times", |effort| B::prepare(&data, &sources, effort))?;
        for warning in B::warnings(&problem).into_iter().filter(|_| warns) {
            terminal::tell("warning", warning);
        }
        Ok((data, problem))
    }
}
