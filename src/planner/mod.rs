//! The library's interface: open an input or build one, plan it, and read or save the plan.

mod builders;
mod convert;
mod date;
mod route_plan;
mod time;

use std::{
    any::Any,
    fmt::{self, Display},
    path::{Path, PathBuf},
    time::Duration,
};

pub use self::{
    builders::{Day, Goal, Per, Place, Shift, Task, Technician, WindowRule},
    date::{Date, Weekday},
    route_plan::{Break, Route, RoutePlan, Stop, Unassigned},
    time::Time,
};
use crate::{
    files::{self, BoardFiles, Dialect, Loaded, Options, Planned, Project, Report, read::extension, with_project},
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

/// Why an input could not be read, built, planned or saved. Its text names the place and the cause.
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

    /// Takes a day that was made in code, not yet planned. See [`Day`] for an example.
    ///
    /// # Errors
    /// If a value is out of range, an id is repeated or unknown, or the places do not go together. The error names
    /// the first technician, task or setting at fault.
    pub fn from_day(day: &Day) -> Result<Self, Error> {
        let data = convert::to_board(day).map_err(Error)?;
        data.validate().map_err(Error)?;
        let mut report = Report::default();
        Routes::check(&data, &mut report);
        let mut warnings = report.messages.iter().map(ToString::to_string).collect();
        let board = Box::new(Open::new(Project::<Routes>::new(data), &mut warnings)?);
        Ok(Self { board, warnings })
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
        self.board.solve(Budget::of_time(time))
    }

    /// Improves the plan for this many of the default method's steps, on one thread. In one release, the same input,
    /// starting plan, count and seed give the same plan.
    ///
    /// # Errors
    /// As for [`Self::solve`].
    pub fn solve_iterations(&mut self, iterations: u64, seed: u64) -> Result<(), Error> {
        self.board.solve(Budget::of_iterations(iterations, seed))
    }

    /// The current plan's routes with their times, and its unassigned tasks. `None` for Teams and Duties.
    ///
    /// ```
    /// let mut planner = fieldboard::Planner::example()?;
    /// planner.solve_iterations(10, 1)?;
    /// let plan = planner.route_plan().expect("the example is a day of routes");
    /// for route in &plan.routes {
    ///     println!("{} starts {} at {}", route.technician, route.stops[0].task, route.stops[0].start);
    /// }
    /// assert_eq!(planner.figure("unassigned"), Some(plan.unassigned.len() as f64));
    /// # Ok::<(), fieldboard::Error>(())
    /// ```
    #[must_use]
    pub fn route_plan(&self) -> Option<RoutePlan> {
        let board: &dyn Any = &*self.board;
        let Open { project, problem } = board.downcast_ref::<Open<Routes>>()?;
        Some(RoutePlan::of(problem, &project.scenario().plan))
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

/// An [`Open`] input, whatever its board.
trait AnyBoard: Any {
    fn solve(&mut self, budget: Budget) -> Result<(), Error>;
    fn assess(&self) -> Assessment;
    fn save(&self, path: &Path) -> Result<(), Error>;
}

/// A project whose current scenario is ready to plan.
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
    fn solve(&mut self, budget: Budget) -> Result<(), Error> {
        let scenario = self.project.scenario_mut();
        let from = Some(&scenario.plan).filter(|&plan| *plan != B::blank_plan(&scenario.data));
        let control = Control::new(budget, Cancel::default());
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
        let planned = Planned {
            data: &*scenario.data,
            problem: &self.problem,
            plan: &scenario.plan,
            dialect: Dialect::Comma,
            date: None,
        };
        export.save(&planned, path).map_err(error)
    }
}
