//! A day or some weeks of field work, and their settings.

use std::time::Duration;

use super::{Per, Task, Technician};
use crate::{
    planner::{Date, Time},
    routes::Quantities,
};

/// A day of field work, or several, made in code. [`Planner::from_day`](crate::Planner::from_day) checks it.
///
/// Whatever is not set has the default that it has in a table. Lengths of time count to the nearest second.
///
/// ```
/// use std::time::Duration;
///
/// use fieldboard::{Day, Goal, Place, Planner, Shift, Task, Technician, Time};
///
/// let shift = Shift::new(Time::at(8, 0), Time::at(16, 0), Place::xy(0.0, 0.0));
/// let day = Day::new()
///     .technicians([Technician::new("Ana", shift)])
///     .tasks([Task::new("boiler", Duration::from_mins(45), Place::xy(10.0, 0.0))])
///     .speed_kmh(30.0)
///     .detour(1.0)
///     .goal(Goal::Travel);
///
/// let mut planner = Planner::from_day(&day)?;
/// planner.solve_iterations(100, 1)?;
/// assert_eq!(planner.figure("travel_minutes"), Some(40.0));
/// # Ok::<(), fieldboard::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Day {
    pub(in crate::planner) technicians: Vec<Technician>,
    pub(in crate::planner) tasks: Vec<Task>,
    pub(in crate::planner) matrix: Option<Matrix>,
    pub(in crate::planner) speed_kmh: Option<f64>,
    pub(in crate::planner) detour: Option<f64>,
    pub(in crate::planner) goal: Option<Goal>,
    pub(in crate::planner) window_rule: Option<WindowRule>,
    pub(in crate::planner) is_strict: bool,
    pub(in crate::planner) dates: Option<(Date, Date)>,
    pub(in crate::planner) requires_due: bool,
    pub(in crate::planner) traffic: Vec<((Time, Time), f64)>,
    pub(in crate::planner) quantities: Quantities,
}

#[derive(Clone, Debug)]
pub(in crate::planner) struct Matrix {
    pub names: Vec<String>,
    pub rows: Vec<Vec<Option<Duration>>>,
}

/// What ranks plans that serve equal priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Goal {
    /// The most time between return and shift end, then the least travel.
    FreeTime,
    /// The most tasks, then the least travel.
    Travel,
    /// The most tasks, then the most even working time with little travel.
    Balance,
    /// The most tasks that have no [value](Task::value), then the least cost.
    Cost,
    /// The most tasks, then little driving and waiting, urgent work early, and reasonably even days.
    Practical,
}

/// What has to lie inside a task's window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WindowRule {
    /// The start and the end of the work.
    Finish,
    /// Only its start.
    Start,
}

impl Day {
    /// A day with no technicians and no tasks.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds technicians. Each needs an id of its own.
    pub fn technicians(mut self, technicians: impl IntoIterator<Item = Technician>) -> Self {
        self.technicians.extend(technicians);
        self
    }

    /// Adds tasks. Each needs an id of its own.
    pub fn tasks(mut self, tasks: impl IntoIterator<Item = Task>) -> Self {
        self.tasks.extend(tasks);
        self
    }

    /// Plans the days from `first` to `last`, 42 at most. Every [`Time`] then counts from the midnight of its own day.
    /// Dates and weekdays on shifts and tasks need this.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use fieldboard::{Date, Day, Place, Planner, Shift, Task, Technician, Time, Weekday};
    ///
    /// let shift = Shift::new(Time::at(8, 0), Time::at(16, 0), Place::xy(0.0, 0.0));
    /// let filter = Task::new("filter", Duration::from_mins(30), Place::xy(3.0, 0.0)).weekdays([Weekday::Tuesday]);
    /// let week = Day::new()
    ///     .dates(Date::new(2027, 3, 1), Date::new(2027, 3, 5))
    ///     .technicians([Technician::new("Ana", shift)])
    ///     .tasks([filter]);
    ///
    /// let mut planner = Planner::from_day(&week)?;
    /// planner.solve_iterations(100, 1)?;
    /// assert_eq!(planner.route_plan().expect("a week has routes").routes[0].date, Some(Date::new(2027, 3, 2)));
    /// # Ok::<(), fieldboard::Error>(())
    /// ```
    pub fn dates(mut self, first: Date, last: Date) -> Self {
        self.dates = Some((first, last));
        self
    }

    /// Makes every task that falls due by the last date [required](Task::required).
    pub fn require_due(mut self) -> Self {
        self.requires_due = true;
        self
    }

    /// Takes travel times from a square table instead of from straight lines.
    ///
    /// Rows and columns are in the order of `names`, and a time is from the row's place to the column's. It is a
    /// [`Duration`], or an `Option` of one with `None` where there is no way. The table need not be symmetric.
    /// A [`Place::named`](crate::Place::named) is looked up by its name, and any other place by the id of its task or technician.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use fieldboard::{Day, Place, Planner, Shift, Task, Technician, Time};
    ///
    /// let shift = Shift::new(Time::at(8, 0), Time::at(16, 0), Place::named("yard"));
    /// let day = Day::new()
    ///     .technicians([Technician::new("Ana", shift)])
    ///     .tasks([Task::new("boiler", Duration::from_mins(45), Place::named("mill"))])
    ///     .matrix(["yard", "mill"], [[0, 12], [14, 0]].map(|row| row.map(Duration::from_mins)));
    ///
    /// let mut planner = Planner::from_day(&day)?;
    /// planner.solve_iterations(100, 1)?;
    /// assert_eq!(planner.figure("travel_minutes"), Some(26.0));
    /// # Ok::<(), fieldboard::Error>(())
    /// ```
    pub fn matrix(
        mut self,
        names: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Option<Duration>>>>,
    ) -> Self {
        let rows = rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect();
        self.matrix = Some(Matrix { names: names.into_iter().map(Into::into).collect(), rows });
        self
    }

    /// Sets the speed of travel where there is no matrix, from 0.001 to 1,000,000. The default is 35.
    pub fn speed_kmh(mut self, speed: f64) -> Self {
        self.speed_kmh = Some(speed);
        self
    }

    /// Sets how many times longer a drive is than the straight line, from 0.001 to 1,000. The default is 1.3.
    pub fn detour(mut self, factor: f64) -> Self {
        self.detour = Some(factor);
        self
    }

    /// Sets what ranks plans that serve equal priority. The default is [`Goal::FreeTime`].
    pub fn goal(mut self, goal: Goal) -> Self {
        self.goal = Some(goal);
        self
    }

    /// Sets what has to lie inside a task's window. The default is [`WindowRule::Finish`].
    pub fn window_rule(mut self, rule: WindowRule) -> Self {
        self.window_rule = Some(rule);
        self
    }

    /// Makes one task of a higher priority beat any number of lower ones. By default priorities add up.
    pub fn strict_priorities(mut self) -> Self {
        self.is_strict = true;
        self
    }

    /// Adds hours in which driving takes `factor` times as long, from 0.1 to 20. They may not overlap.
    pub fn traffic(mut self, start: Time, end: Time, factor: f64) -> Self {
        self.traffic.push(((start, end), factor));
        self
    }

    /// Sets a cost for the shifts and tasks that give none of their own.
    pub fn cost(mut self, per: Per, amount: f64) -> Self {
        self.quantities.set(per.quantity(), Some(amount));
        self
    }
}
