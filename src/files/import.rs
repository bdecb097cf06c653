//! Any input, on its way to being a project.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    AnyProject, BoardFiles, BoardKind, Grid, Location, Options, Project, Report, Scenario, Source, Table, TableSpec,
    Tables,
    assign::{assign, knows_fields},
    check_date,
    columns::{LEGS, Layout, lists_legs},
    doubt::Action,
    project_file,
    report::quoted,
    settings, with_board,
};

#[derive(Clone, Debug)]
pub(crate) struct Loaded {
    pub project: AnyProject,
    pub warnings: Report,
    /// The project file that it came from, if it did.
    pub path: Option<PathBuf>,
    /// False for tables that leave the goal to its default.
    pub names_goal: bool,
}

/// Reads a project, a folder, tables, workbooks or another program's files.
pub(crate) fn load(paths: &[PathBuf], options: &Options) -> Result<Loaded, Report> {
    let mut options = options.clone();
    let paths = options.take_street_maps(paths);
    if paths.is_empty() {
        return Err(Report::of(Location::default(), "there are no tables to plan on this street map"));
    }
    Import::new(Source::open_all(&paths)?, &options)?.read(&options)
}

/// A board's built-in example, with the typed settings.
pub(crate) fn load_example<B: BoardFiles>(options: &Options) -> Result<Loaded, Report> {
    let (mut data, mut report) = (B::example()?, Report::default());
    apply_settings::<B>(&mut data, None, options, &mut report);
    B::lay_out(&mut data, &mut B::Plan::default());
    if !report.has_errors() {
        B::validate(&data, &B::blank_plan(&data)).map_err(|cause| Report::of(Location::default(), cause))?;
    }
    let (project, warnings) = report.finish(B::wrap(Project::new(data)))?;
    Ok(Loaded { project, warnings, path: None, names_goal: true })
}

/// Reads tables that are compiled into the program, each given as a file name and its text.
pub(crate) fn read_built_in<B: BoardFiles>(files: &[(&str, &str)]) -> Result<B::Data, Report> {
    let sources = files.iter().map(|(name, text)| Source::new(name, text.as_bytes())).collect();
    let (options, mut report) = (Options::default(), Report::default());
    let mut import = Import::new(sources, &options)?;
    import.match_board(BoardKind::named(B::NAME).unwrap_or(import.board), &options);
    let data = import.read_data::<B>(&options, &mut report);
    report.finish(data).map(|(data, _)| data)
}

/// An input whose files are read and whose columns are matched, which the user may still correct.
#[derive(Clone, Debug)]
pub(crate) struct Import {
    pub board: BoardKind,
    /// Every file and sheet; none for a project or another program's format.
    pub grids: Vec<Arc<Grid>>,
    pub tables: Tables,
    form: Form,
    /// What matching the tables had to say.
    pub remarks: Report,
    /// Whether answers from an earlier file have been applied.
    pub is_recalled: bool,
}

#[derive(Clone, Debug)]
enum Form {
    Project(Source),
    Foreign(Vec<Source>),
    Tables,
}

impl BoardKind {
    /// The board's tables, then `settings`.
    pub fn specs(self) -> Vec<&'static TableSpec> {
        [with_board!(self, B => B::TABLES), &[&settings::TABLE]].concat()
    }
}

impl Import {
    pub fn new(sources: Vec<Source>, options: &Options) -> Result<Self, Report> {
        let of = |board, form| Self {
            board,
            grids: Vec::new(),
            tables: Tables::default(),
            form,
            remarks: Report::default(),
            is_recalled: false,
        };
        if let Some(source) = sources.iter().find(|source| project_file::is_project(source)) {
            if sources.len() > 1 {
                return Err(Report::of(source.name.as_str(), "a project holds all its tables; open it by itself"));
            }
            return Ok(of(project_file::board_of(source)?, Form::Project(source.clone())));
        }
        if let Some(&board) = BoardKind::ALL.iter().find(|&&kind| with_board!(kind, B => B::is_foreign(&sources))) {
            return Ok(of(board, Form::Foreign(sources)));
        }
        let mut import = of(BoardKind::Routes, Form::Tables);
        import.grids = grids_of(&sources)?;
        let layouts = layouts_of(&import.grids);
        let matched = BoardKind::ALL.iter().map(|&kind| (kind, assign(&layouts, kind, options)));
        let fit = |(kind, (tables, _)): &(BoardKind, (Tables, Report))| {
            (knows_fields(*kind, options), tables.fit(*kind, layouts.len() == 1))
        };
        // Reversed, so that a tie goes to the first board.
        if let Some((board, (tables, remarks))) = matched.rev().max_by_key(fit) {
            (import.board, import.tables, import.remarks) = (board, tables, remarks);
        }
        Ok(import)
    }

    pub fn is_tables(&self) -> bool {
        matches!(self.form, Form::Tables)
    }

    /// Matches the grids afresh to the tables of `board`.
    pub fn match_board(&mut self, board: BoardKind, options: &Options) {
        (self.board, self.is_recalled) = (board, false);
        (self.tables, self.remarks) = assign(&layouts_of(&self.grids), board, options);
    }

    /// Adds files or pasted rows. They fill the tables that are still missing.
    pub fn add(&mut self, sources: &[Source]) -> Result<(), Report> {
        let mut grids = grids_of(sources)?;
        for grid in &mut grids {
            let same_name = self.grids.iter().filter(|other| other.name.starts_with(&grid.name)).count();
            if same_name > 0 {
                Arc::make_mut(grid).name = format!("{} ({})", grid.name, same_name + 1);
            }
        }
        for table in assign(&layouts_of(&grids), self.board, &Options::default()).0.all {
            if self.tables.get(table.spec).is_none() {
                self.tables.all.push(table);
            }
        }
        self.grids.extend(grids);
        self.tables.rematch(self.board);
        Ok(())
    }

    /// Takes the user's answer to a doubt about `table`.
    pub fn answer(&mut self, table: &str, action: &Action, options: &mut Options) {
        match *action {
            Action::DateOrder(order) => (options.date_order, options.day) = (Some(order), None),
            Action::Day(day) => options.day = Some(day),
            Action::Days(first, last) => {
                options.day = None;
                options.settings.extend([("date".into(), first.to_string()), ("last_date".into(), last.to_string())]);
            }
            Action::Technicians(count) => options.technicians = Some(count),
            _ => self
                .tables
                .all
                .iter_mut()
                .filter(|other| other.spec.name == table)
                .for_each(|table| table.apply(action)),
        }
        self.tables.rematch(self.board);
    }

    /// The table that is read from `grid`.
    pub fn table_in(&self, grid: &Arc<Grid>) -> Option<&Table> {
        self.tables.all.iter().find(|table| table.grid.is(grid))
    }

    pub fn table_in_mut(&mut self, grid: &Arc<Grid>) -> Option<&mut Table> {
        self.tables.all.iter_mut().find(|table| table.grid.is(grid))
    }

    /// Makes `table` the one of its kind, and the only table in its grid. What matching said of either is dropped.
    pub fn put(&mut self, table: Table) {
        let rivals: Vec<_> = self.tables.get(table.spec).map(|old| old.grid.clone()).into_iter().collect();
        for grid in rivals.iter().chain([&table.grid]) {
            self.leave_out(grid);
        }
        self.tables.all.push(table);
        self.tables.rematch(self.board);
    }

    /// Reads no table from `grid`, and says nothing more about it.
    pub fn leave_out(&mut self, grid: &Arc<Grid>) {
        self.tables.all.retain(|table| !table.grid.is(grid));
        self.remarks.messages.retain(|message| message.at.source != grid.name && !message.text.contains(&grid.name));
        if !self.remarks.has_errors() {
            self.remarks.questions.clear();
        }
    }

    /// The project, or every error at once.
    pub fn read(&self, options: &Options) -> Result<Loaded, Report> {
        with_board!(self.board, B => self.read_as::<B>(options))
    }

    fn read_as<B: BoardFiles>(&self, options: &Options) -> Result<Loaded, Report> {
        let mut report = self.remarks.clone();
        if !self.is_tables()
            && options.tables.len()
                + options.map.len()
                + options.defaults.len()
                + options.keep.len()
                + options.readings.len()
                > 0
        {
            report.error(Location::default(), "this input has no columns to match or to give defaults for");
        }
        let (project, path) = if let Form::Project(source) = &self.form {
            let mut project = Project::<B>::read(source, &mut report)?;
            choose_scenario(&mut project, options)?;
            if !options.settings.is_empty() || options.day.is_some() {
                let Scenario { data, plan, .. } = project.scenario_mut();
                let data = Arc::make_mut(data);
                apply_settings::<B>(data, source.folder(), options, &mut report);
                if let Some(day) = options.day.filter(|_| !B::dates(data).is_empty()) {
                    check_date::<B>(data, day).map_err(|cause| Report::of(source.name.as_str(), cause))?;
                    B::narrow_to(data, day);
                }
                B::lay_out(data, plan);
            }
            (project, source.path.clone())
        } else {
            let mut project = Project::new(self.read_data::<B>(options, &mut report));
            choose_scenario(&mut project, options)?;
            (project, None)
        };
        if options.skip_bad_rows {
            report.excuse_bad_rows();
        }
        if !report.has_errors()
            && let Err(cause) = B::validate(&project.scenario().data, &project.scenario().plan)
        {
            report.error(Location::default(), cause);
        }
        B::check(&project.scenario().data, &mut report);
        let names_goal = !self.is_tables() || self.tables.sets("goal", options);
        report.finish(B::wrap(project)).map(|(project, warnings)| Loaded { project, warnings, path, names_goal })
    }

    fn read_data<B: BoardFiles>(&self, options: &Options, report: &mut Report) -> B::Data {
        let mut data = B::Data::default();
        if let Form::Foreign(sources) = &self.form {
            settings::apply(B::SETTINGS, &mut data, options, &mut Report::default());
            B::read_foreign(&mut data, sources, options, report);
            apply_settings::<B>(&mut data, sources.first().and_then(Source::folder), options, report);
            B::lay_out(&mut data, &mut B::Plan::default());
            return data;
        }
        let tables = self.tables.checked(&self.board.specs(), options, report);
        if let Some(table) = tables.get(&settings::TABLE) {
            settings::read(B::SETTINGS, &mut data, table, report);
            if let Some((linked, folder)) = B::linked_file(&mut data).zip(table.grid.folder.as_ref()) {
                *linked = folder.join(&*linked).to_string_lossy().into_owned();
            }
        }
        apply_settings::<B>(&mut data, self.grids.first().and_then(|grid| grid.folder.clone()), options, report);
        B::read(&mut data, &tables, options, report);
        data
    }
}

fn choose_scenario<B: BoardFiles>(project: &mut Project<B>, options: &Options) -> Result<(), Report> {
    let Some(wanted) = &options.scenario else { return Ok(()) };
    project.current = project.scenarios.iter().position(|scenario| scenario.name == *wanted).ok_or_else(|| {
        let names: Vec<_> = project.scenarios.iter().map(|scenario| quoted(&scenario.name)).collect();
        Report::of(
            Location::default(),
            format!("there is no scenario {}; expected {}", quoted(wanted), names.join(" or ")),
        )
    })?;
    Ok(())
}

/// Applies the typed settings. A path among them is looked for in the working folder, then beside the input.
fn apply_settings<B: BoardFiles>(data: &mut B::Data, folder: Option<PathBuf>, options: &Options, report: &mut Report) {
    settings::apply(B::SETTINGS, data, options, report);
    if let Some(linked) = B::linked_file(data) {
        let here = std::path::absolute(Path::new(linked)).ok();
        let beside = folder.map(|folder| folder.join(&*linked));
        if let Some(path) = [here, beside].into_iter().flatten().find(|path| path.exists()) {
            *linked = path.to_string_lossy().into_owned();
        }
    }
}

fn layouts_of(grids: &[Arc<Grid>]) -> Vec<Arc<Layout>> {
    grids.iter().cloned().map(Layout::of).collect()
}

fn grids_of(sources: &[Source]) -> Result<Vec<Arc<Grid>>, Report> {
    let (mut grids, mut report) = (Vec::new(), Report::default());
    for source in sources {
        let read = |most_rows| source.grids(most_rows).map(|found| found.into_iter().map(Arc::new).collect::<Vec<_>>());
        // Only a list of legs may be longer, which its first rows show.
        let is_long_list = |grid: &Arc<Grid>| grid.is_cut_short && lists_legs(&Layout::of(grid.clone()));
        match read(Grid::MOST_ROWS)
            .and_then(|found| if found.iter().any(is_long_list) { read(LEGS.most_rows) } else { Ok(found) })
        {
            Ok(found) => grids.extend(found),
            Err(errors) => report.append(errors),
        }
    }
    report.finish(grids).map(|(grids, _)| grids)
}
