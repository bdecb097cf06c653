//! What a board adds to the shared readers and writers.

use std::{path::Path, sync::Arc};

use jiff::civil::Date;

use super::{
    AnyProject, Dialect, Fit, Grid, Options, Project, Report, RowTable, RunSheet, SaveError, Setting, Severity, Sheet,
    Source, Table, TableSpec, Tables, read, save, settings, with_project, write,
};
use crate::solve::{
    Board,
    lp::{Format, Model},
};

/// Builds a problem's mixed-integer model, or says why it has none.
pub(super) type Modeller<P> = fn(&P) -> Result<Model, String>;

pub(crate) trait BoardFiles: Board {
    /// Its tables, apart from `settings`.
    const TABLES: &'static [&'static TableSpec];
    /// Those whose rows have ids. A table refers only to itself and to those before it.
    const ROWS: &'static [&'static dyn RowTable<Self>];
    /// The columns of [`Self::plan_sheet`] that [`Self::read_plan`] reads, beginning as the sheet begins.
    const PLAN: &'static TableSpec;
    const SETTINGS: &'static [Setting<Self::Data>];
    /// The ways to write a plan, apart from CSV.
    const EXPORTS: &'static [Export<Self>];
    /// What is written for other solvers, as LP or MPS.
    const MODEL: Option<Modeller<Self::Problem>> = None;
    /// What the printed summary adds where the input names no goal.
    const GOAL_HINT: Option<&'static str> = None;

    fn wrap(project: Project<Self>) -> AnyProject;

    /// The built-in example.
    fn example() -> Result<Self::Data, Report>;

    /// The data whose settings a template has.
    fn blank() -> Self::Data {
        Self::Data::default()
    }

    /// Matches the columns that are known by what another table holds, or by which other columns there are.
    fn relate(_tables: &mut Tables) {}

    /// Fills `data`, which holds the settings already, from the tables.
    fn read(data: &mut Self::Data, tables: &Tables, options: &Options, report: &mut Report);

    /// The days of a plan that can be exported or planned one at a time; none unless it has several.
    fn dates(_data: &Self::Data) -> Vec<Date> {
        Vec::new()
    }

    /// Whether a menu should list the export with this label.
    fn offers(_data: &Self::Data, _export: &str) -> bool {
        true
    }

    /// Cuts the plan down to one of its [`Self::dates`].
    fn narrow_to(_data: &mut Self::Data, _day: Date) {}

    /// Replaces the tables that have no ids with those of a merge, and names the ones that differ.
    fn merge_whole_tables(_data: &mut Self::Data, _tables: &Tables, _report: &mut Report) -> Vec<&'static str> {
        Vec::new()
    }

    /// Warns of what does not go together, once the data has all its settings.
    fn check(_data: &Self::Data, _report: &mut Report) {}

    /// Whether these files are in another program's format that [`Self::read_foreign`] reads.
    fn is_foreign(_sources: &[Source]) -> bool {
        false
    }

    /// Fills `data`, which holds the user's settings already. They are applied again afterwards, and so win.
    fn read_foreign(_data: &mut Self::Data, _sources: &[Source], _options: &Options, _report: &mut Report) {}

    /// The data as tables that [`Self::read`] reads back, each named as in [`Self::TABLES`].
    fn tables(data: &Self::Data) -> Vec<Sheet>;

    fn plan_sheet(problem: &Self::Problem, plan: &Self::Plan) -> Sheet;

    /// A page for everyone, with work or without.
    fn run_sheets(problem: &Self::Problem, plan: &Self::Plan) -> Vec<RunSheet>;

    fn read_plan(data: &Self::Data, table: &Table, fit: Fit, report: &mut Report) -> Self::Plan;

    /// For data that says how far the work has got: it and its problem once `plan` has been followed until then.
    /// `table` is the file that the plan was read from.
    fn with_past(
        _problem: &Self::Problem,
        _plan: &Self::Plan,
        _table: Option<&Table>,
    ) -> Option<(Arc<Self::Data>, Self::Problem)> {
        None
    }

    /// How `plan` differs from `earlier`, a sentence for each change.
    fn changes(_problem: &Self::Problem, _earlier: &Self::Plan, _plan: &Self::Plan) -> Option<Vec<String>> {
        None
    }

    /// What there is to say of a plan beyond its figures.
    fn particulars(_problem: &Self::Problem, _plan: &Self::Plan) -> Particulars {
        Particulars::default()
    }

    /// The routing server that the data names.
    fn server(_data: &Self::Data) -> Option<&str> {
        None
    }

    /// The server that the data names for looking addresses up.
    fn address_server(_data: &Self::Data) -> Option<&str> {
        None
    }

    /// What to tell someone who opens data from a project in an earlier format, if it now gives other results.
    fn news_since(_version: u32, _data: &Self::Data) -> Option<String> {
        None
    }

    /// The path of a file that the data refers to.
    fn linked_file(_data: &mut Self::Data) -> Option<&mut String> {
        None
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Particulars {
    /// For a printed summary.
    pub lines: Vec<String>,
    /// Each part of the figure `cost`, by its key in `--json`.
    pub cost_parts: Vec<(&'static str, f64)>,
}

/// Refuses a date that is not one of a plan's several days.
pub(crate) fn check_date<B: BoardFiles>(data: &B::Data, date: Date) -> Result<(), String> {
    match B::dates(data)[..] {
        [first, .., last] if date < first || date > last => {
            Err(format!("{date} is not among the plan's days, {first} to {last}"))
        }
        [] => Err("the plan does not have several days to choose from".into()),
        _ => Ok(()),
    }
}

/// A plan, with all that an export may need.
pub(crate) struct Planned<'a, B: Board> {
    pub data: &'a B::Data,
    pub problem: &'a B::Problem,
    pub plan: &'a B::Plan,
    pub dialect: Dialect,
    /// The one day to write, of a plan that has several.
    pub date: Option<Date>,
}

impl<B: BoardFiles> Planned<'_, B> {
    /// The plan's table, or its rows of the one date.
    pub fn sheet(&self) -> Sheet {
        let mut sheet = B::plan_sheet(self.problem, self.plan);
        let column = sheet.headings.iter().position(|heading| heading == "date");
        if let Some((date, column)) = self.date.filter(|_| !B::dates(self.data).is_empty()).zip(column) {
            sheet.rows.retain(|row| row[column] == date.into());
        }
        sheet
    }
}

/// One format that a plan can be written in.
pub(crate) struct Export<B: Board> {
    /// As a menu lists it.
    pub label: &'static str,
    /// In lower case, with no dot. `--out` takes the first export that has it.
    pub extension: &'static str,
    pub write: fn(&Planned<'_, B>) -> Result<Vec<u8>, String>,
}

impl<B: Board> Clone for Export<B> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<B: Board> Copy for Export<B> {}

impl<B: Board> Export<B> {
    pub fn save(&self, planned: &Planned<'_, B>, path: &Path) -> Result<(), SaveError> {
        save(path, &(self.write)(planned).map_err(|cause| SaveError::new(path, cause))?)
    }
}

/// Every export of a board: the plan as CSV, the board's own, the tables as a workbook, then its model.
pub(crate) fn exports<B: BoardFiles>() -> Vec<Export<B>> {
    let plan = Export::<B> {
        label: "Plan (CSV)",
        extension: "csv",
        write: |planned| write::csv(&planned.sheet(), planned.dialect),
    };
    let tables = Export::<B> {
        label: "Input tables (Excel)",
        extension: "xlsx",
        write: |planned| write::xlsx(&tables_of::<B>(planned.data)),
    };
    let models = [
        Export::<B> { label: "Solver model (LP)", extension: "lp", write: |planned| model(planned, Format::Lp) },
        Export::<B> { label: "Solver model (MPS)", extension: "mps", write: |planned| model(planned, Format::Mps) },
    ];
    let own = B::EXPORTS.iter().copied();
    [plan].into_iter().chain(own).chain([tables]).chain(models.into_iter().filter(|_| B::MODEL.is_some())).collect()
}

fn model<B: BoardFiles>(planned: &Planned<'_, B>, format: Format) -> Result<Vec<u8>, String> {
    Ok(B::MODEL.ok_or("this board has no model")?(planned.problem)?.write(format).into_bytes())
}

/// The board's tables, then its settings.
pub(crate) fn tables_of<B: BoardFiles>(data: &B::Data) -> Vec<Sheet> {
    let mut sheets = B::tables(data);
    sheets.push(settings::sheet(B::SETTINGS, data));
    sheets
}

impl AnyProject {
    /// One table of the current scenario, to be read again beside others.
    pub fn table(&self, spec: &TableSpec) -> Option<Source> {
        fn sheets_of<B: BoardFiles>(project: &Project<B>) -> Vec<Sheet> {
            B::tables(&project.scenario().data)
        }
        let sheet =
            with_project!(self, project => sheets_of(project)).into_iter().find(|sheet| sheet.name == spec.name)?;
        Some(Source::new(&format!("Current {}", spec.name), write::csv(&sheet, Dialect::Comma).ok()?))
    }
}

/// Empty tables to fill in, and the default settings.
pub(crate) fn templates<B: BoardFiles>() -> Vec<Sheet> {
    let blank = |spec: &&TableSpec| {
        Sheet::new(spec.name, spec.fields.iter().filter(|field| field.is_usual).map(|field| field.name))
    };
    let mut sheets: Vec<_> = B::TABLES.iter().filter(|spec| !spec.is_matrix()).map(blank).collect();
    sheets.push(settings::sheet(B::SETTINGS, &B::blank()));
    sheets
}

/// Writes one workbook if `path` ends in `.xlsx`, and otherwise a folder with a CSV file for each sheet.
pub(crate) fn save_tables(path: &Path, sheets: &[Sheet], dialect: Dialect) -> Result<(), SaveError> {
    let failed = |cause| SaveError::new(path, cause);
    if read::extension(path) == "xlsx" {
        return save(path, &write::xlsx(sheets).map_err(failed)?);
    }
    std::fs::create_dir_all(path).map_err(|error| SaveError::from_io(path, &error))?;
    sheets.iter().try_for_each(|sheet| {
        save(&path.join(format!("{}.csv", sheet.name)), &write::csv(sheet, dialect).map_err(failed)?)
    })
}

/// Whether the grid begins with the headings that an exported plan begins with.
pub(super) fn is_plan(grid: &Grid, plan: &TableSpec) -> bool {
    plan.fields.iter().take(3).enumerate().all(|(column, field)| grid.cell(0, column) == field.name)
}

/// Whether the file begins as an exported plan does.
pub(crate) fn holds_plan<B: BoardFiles>(path: &Path) -> bool {
    let grids = Source::open(path).and_then(|source| source.grids(0));
    grids.is_ok_and(|grids| grids.first().is_none_or(|grid| grid.height() == 0 || is_plan(grid, B::PLAN)))
}

/// A plan as a file gave it.
pub(crate) struct PlanFile<B: Board> {
    pub plan: B::Plan,
    pub table: Table,
    pub warnings: Report,
}

/// Reads a plan from a CSV file or from a workbook's first sheet that holds one.
pub(crate) fn load_plan<B: BoardFiles>(
    source: &Source,
    data: &B::Data,
    fit: Fit,
    options: &Options,
) -> Result<PlanFile<B>, Report> {
    let grids = source.grids(B::PLAN.most_rows)?;
    let mut tables = grids.into_iter().map(|grid| Table::new(grid.into(), B::PLAN));
    let mut table = tables.find(Table::is_complete).ok_or_else(|| {
        let required: Vec<_> =
            B::PLAN.fields.iter().filter(|field| field.is_required).map(|field| field.name).collect();
        Report::of(source.name.as_str(), format!("holds no plan; expected the columns {}", required.join(" and ")))
    })?;
    let mut report = Report::default();
    table.settle_conventions(options.date_order, &mut report);
    table.check(&mut report);
    report.messages.retain(|message| message.severity != Severity::Warning);
    let plan = B::read_plan(data, &table, fit, &mut report);
    // A plan's columns cannot be matched by hand, and none of its rows can be done without.
    (report.summaries, report.notes) = Default::default();
    report.questions.retain(|question| *question == super::Question::DateOrder);
    for message in report.messages.iter_mut().filter(|message| message.severity == Severity::BadRow) {
        message.severity = Severity::Error;
    }
    if !report.has_errors()
        && let Err(cause) = B::validate(data, &plan)
    {
        report.error(source.name.as_str(), cause);
    }
    report.finish(plan).map(|(plan, warnings)| PlanFile { plan, table, warnings })
}
