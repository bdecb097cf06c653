//! The library's interface: open an input, plan it, save the plan.

use std::{
    fmt::{self, Display},
    path::{Path, PathBuf},
    time::Duration,
};

use crate::{
    files::{self, BoardFiles, Dialect, Loaded, Options, Planned, Project, read::extension, with_project},
    routes::Routes,
    solve::{Assessment, Budget, Cancel, Choice, Control},
    travel::{Effort, Sources},
};

/// An input of any board, with its current plan.
///
/// ```
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// std::fs::write(folder.join("technicians.csv"), "id,shift_start,shift_end,x,y\nK1,8:00,12:00,0,0")?;
/// std::fs::write(folder.join("tasks.csv"), "id,priority,duration,x,y\nT1,2,180,1,0\nT2,5,120,0,1")?;
///
/// let mut planner = fieldboard::Planner::open([folder])?;
/// planner.solve(std::time::Duration::from_millis(100))?;
/// assert_eq!(planner.figure("priority"), Some(5.0));
/// assert!(planner.violations().is_empty());
/// planner.save(folder.join("plan.xlsx"))?;
/// # Ok(())
/// # }
/// ```
pub struct Planner {
    board: Box<dyn AnyBoard + Send + Sync>,
    warnings: Vec<String>,
}

/// Why an input could not be read, planned or saved. Its text names the place and the cause.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

fn error(cause: impl Display) -> Error {
    Error(cause.to_string())
}

impl Planner {
    /// Reads what the `fieldboard` command takes as its input: a project, a folder of tables, or table files.
    /// Addresses are placed on its street map. The user's address book and cache are left alone.
    ///
    /// # Errors
    /// If the input is bad. No routing server is ever contacted, so an input that needs one is refused too.
    pub fn open(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Result<Self, Error> {
        let paths: Vec<_> = paths.into_iter().map(Into::into).collect();
        Self::new(files::load(&paths, &Options::default()).map_err(error)?)
    }

    /// The built-in example day, not yet planned.
    ///
    /// ```
    /// assert_eq!(fieldboard::Planner::example()?.figure("served"), Some(0.0));
    /// # Ok::<(), fieldboard::Error>(())
    /// ```
    ///
    /// # Errors
    /// If its travel times cannot be worked out.
    pub fn example() -> Result<Self, Error> {
        Self::new(files::load_example::<Routes>(&Options::default()).map_err(error)?)
    }

    fn new(loaded: Loaded) -> Result<Self, Error> {
        let mut warnings = loaded.warnings.messages.iter().map(ToString::to_string).collect();
        let board: Box<dyn AnyBoard + Send + Sync> =
            with_project!(loaded.project, project => Box::new(Open::new(project, &mut warnings)?));
        Ok(Self { board, warnings })
    }

    /// Improves the plan for `time`, with the board's default method on every core.
    ///
    /// # Errors
    /// If no plan keeps the rules. The plan is then left as it was.
    pub fn solve(&mut self, time: Duration) -> Result<(), Error> {
        self.board.solve(time)
    }

    /// The value that the board's methods seek: higher is better for Routes and Teams, and lower for Duties.
    #[must_use]
    pub fn objective(&self) -> f64 {
        self.board.assess().objective
    }

    /// One of the board's own figures, by its key in `fieldboard solve --json`, such as `served` or `crews`.
    #[must_use]
    pub fn figure(&self, key: &str) -> Option<f64> {
        self.board.assess().figures.iter().find(|figure| figure.key == key).map(|figure| figure.value)
    }

    /// Each rule that the plan breaks, in plain words.
    #[must_use]
    pub fn violations(&self) -> Vec<String> {
        self.board.assess().violations
    }

    /// What the user should know about the input.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes the plan in the format that the extension names, as `fieldboard solve --out` does.
    ///
    /// # Errors
    /// If the board has no such format, or the file cannot be written. An older file is then left whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.board.save(path.as_ref())
    }
}

impl fmt::Debug for Planner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Planner").field("objective", &self.objective()).finish_non_exhaustive()
    }
}

trait AnyBoard {
    fn solve(&mut self, time: Duration) -> Result<(), Error>;
    fn assess(&self) -> Assessment;
    fn save(&self, path: &Path) -> Result<(), Error>;
}

struct Open<B: BoardFiles> {
    project: Project<B>,
    problem: B::Problem,
}

impl<B: BoardFiles> Open<B> {
    fn new(mut project: Project<B>, warnings: &mut Vec<String>) -> Result<Self, Error> {
        let (data, sources) = (&mut project.scenario_mut().data, Sources::strict());
        if let Some(url) = B::server(data) {
            return Err(Error(format!("the input names the routing server {url}, which the library does not contact")));
        }
        *data = B::locate(data, &sources, Effort::PATIENT);
        let problem = B::prepare(data, &sources, Effort::PATIENT).map_err(error)?;
        warnings.extend(B::warnings(&problem));
        Ok(Self { project, problem })
    }
}

impl<B: BoardFiles> AnyBoard for Open<B> {
    fn solve(&mut self, time: Duration) -> Result<(), Error> {
        let scenario = self.project.scenario_mut();
        let from = Some(&scenario.plan).filter(|&plan| *plan != B::blank_plan(&scenario.data));
        let control = Control::new(Budget::of_time(time), Cancel::default());
        scenario.plan = B::solve(&self.problem, &Choice::new(&B::METHODS[0]), from, &control).map_err(error)?;
        Ok(())
    }

    fn assess(&self) -> Assessment {
        B::assess(&self.problem, &self.project.scenario().plan)
    }

    fn save(&self, path: &Path) -> Result<(), Error> {
        let (scenario, wanted) = (self.project.scenario(), extension(path));
        if wanted == "ron" {
            return self.project.save(path).map_err(error);
        }
        let export = files::exports::<B>().into_iter().find(|export| export.extension == wanted);
        let export = export.ok_or_else(|| Error(format!("{} names no format of this board", path.display())))?;
        let planned =
            Planned { data: &*scenario.data, problem: &self.problem, plan: &scenario.plan, dialect: Dialect::Comma };
        export.save(&planned, path).map_err(error)
    }
}
