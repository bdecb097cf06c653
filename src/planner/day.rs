//! The builders of a day of Routes. They only record what they are given; `convert` checks it.
//!
//! A new rule is a new method on the type whose table has its column. A method that adds to a list, such as
//! [`Shift::break_between`], keeps every call, so that lifting a limit on that list changes no program that ran.

use std::time::Duration;

use super::time::Time;
use crate::{
    routes::{Quantities, Quantity, rules},
    travel::{self, Position},
};

/// A day of field work, made in code. [`Planner::from_day`](crate::Planner::from_day) checks it.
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
    pub(super) technicians: Vec<Technician>,
    pub(super) tasks: Vec<Task>,
    pub(super) matrix: Option<Matrix>,
    pub(super) speed_kmh: Option<f64>,
    pub(super) detour: Option<f64>,
    pub(super) goal: Option<Goal>,
    pub(super) window_rule: Option<WindowRule>,
    pub(super) is_strict: bool,
    pub(super) traffic: Vec<((Time, Time), f64)>,
    pub(super) quantities: Quantities,
}

#[derive(Clone, Debug)]
pub(super) struct Matrix {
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

/// What a cost is paid for. A [`Day`] takes any of these, for the shifts and tasks that give none of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Per {
    /// A [`Shift`] that has a task.
    Shift,
    /// An hour of a [`Shift`] from leaving to being back.
    Hour,
    /// An hour of a [`Shift`]'s driving.
    TravelHour,
    /// A kilometre of a [`Shift`]'s driving.
    Km,
    /// An hour past the end of a [`Shift`], on top of [`Self::Hour`].
    OvertimeHour,
    /// An hour by which a [`Task`] misses its window.
    LateHour,
    /// A [`Task`] done by none of its preferred technicians.
    NotPreferred,
    /// An hour of the [`Day`]'s one worst miss of a window.
    WorstLateHour,
}

impl Per {
    fn quantity(self) -> &'static Quantity {
        match self {
            Self::Shift => &rules::COST_FIXED,
            Self::Hour => &rules::COST_PER_HOUR,
            Self::TravelHour => &rules::COST_PER_TRAVEL_HOUR,
            Self::Km => &rules::COST_PER_KM,
            Self::OvertimeHour => &rules::COST_PER_OVERTIME_HOUR,
            Self::LateHour => &rules::COST_PER_LATE_HOUR,
            Self::NotPreferred => &rules::COST_NOT_PREFERRED,
            Self::WorstLateHour => &rules::COST_PER_WORST_LATE_HOUR,
        }
    }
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

    /// Takes travel times from a square table instead of from straight lines.
    ///
    /// Rows and columns are in the order of `names`, and a time is from the row's place to the column's. It is a
    /// [`Duration`], or an `Option` of one with `None` where there is no way. The table need not be symmetric.
    /// A [`Place::named`] is looked up by its name, and any other place by the id of its task or technician.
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

/// Where a task or a base is. The coordinates of one day are all on the plane or all on the globe.
#[derive(Clone, Debug)]
#[must_use]
pub struct Place(pub(super) travel::Place);

impl Place {
    /// Kilometres east and north on a flat plane.
    pub fn xy(x: f64, y: f64) -> Self {
        Self(Position::Plane { x, y }.into())
    }

    /// Degrees of latitude and longitude.
    pub fn lat_lon(latitude: f64, longitude: f64) -> Self {
        Self(Position::Globe { latitude, longitude }.into())
    }

    /// One of the places of the day's [matrix](Day::matrix).
    pub fn named(name: impl Into<String>) -> Self {
        Self(travel::Place { name: Some(name.into()), ..travel::Place::default() })
    }
}

/// A person who does tasks.
///
/// ```
/// use std::time::Duration;
///
/// use fieldboard::{Day, Place, Planner, Shift, Technician, Time};
///
/// let shift = Shift::new(Time::at(8, 0), Time::at(16, 30), Place::lat_lon(52.37, 4.90))
///     .break_between(Duration::from_mins(30), Time::at(11, 30), Time::at(13, 30))
///     .max_tasks(6);
/// let ana = Technician::new("K1", shift).name("Ana").skill("gas", 2);
/// Planner::from_day(&Day::new().technicians([ana]))?;
/// # Ok::<(), fieldboard::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Technician {
    pub(super) id: String,
    pub(super) name: String,
    pub(super) shift: Shift,
    pub(super) skills: Vec<(String, u32)>,
}

impl Technician {
    /// Someone who works this shift, and has no skills.
    pub fn new(id: impl Into<String>, shift: Shift) -> Self {
        Self { id: id.into(), name: String::new(), shift, skills: Vec::new() }
    }

    /// Sets the name that reasons and exports use. Without one, they use the id.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Adds a skill, held at this level. Names match without regard to case. Use level 1 where skills have no levels.
    pub fn skill(mut self, name: impl Into<String>, level: u32) -> Self {
        self.skills.push((name.into(), level));
        self
    }
}

/// A stretch of working time, which holds one route. See [`Technician`] for an example.
#[derive(Clone, Debug)]
#[must_use]
pub struct Shift {
    pub(super) hours: (Time, Time),
    pub(super) base: Place,
    /// `None` for a route that ends at its last task.
    pub(super) end: Option<End>,
    pub(super) breaks: Vec<(Duration, (Time, Time))>,
    pub(super) max_tasks: Option<u32>,
    pub(super) capacity: Vec<(String, f64)>,
    pub(super) quantities: Quantities,
}

#[derive(Clone, Debug)]
pub(super) enum End {
    Base,
    At(Place),
}

impl Shift {
    /// A shift that leaves `base` no earlier than `start`, and is back there by `end`.
    /// One that runs through midnight ends after 24:00.
    pub fn new(start: Time, end: Time, base: Place) -> Self {
        Self {
            hours: (start, end),
            base,
            end: Some(End::Base),
            breaks: Vec::new(),
            max_tasks: None,
            capacity: Vec::new(),
            quantities: Quantities::default(),
        }
    }

    /// Ends the route at this place instead of at the base.
    pub fn end_at(mut self, place: Place) -> Self {
        self.end = Some(End::At(place));
        self
    }

    /// Ends the route at its last task, with no drive back.
    pub fn end_at_last_task(mut self) -> Self {
        self.end = None;
        self
    }

    /// Adds a break of this length, which starts no earlier than `from` and ends by `until`.
    /// A shift has up to three, which are taken in the order that they are added.
    pub fn break_between(mut self, length: Duration, from: Time, until: Time) -> Self {
        self.breaks.push((length, (from, until)));
        self
    }

    /// Sets the most tasks that the route may have.
    pub fn max_tasks(mut self, count: u32) -> Self {
        self.max_tasks = Some(count);
        self
    }

    /// Adds room in the van for a load, such as `"kg"`. A van with no capacity holds anything, and any other only what
    /// is named.
    pub fn capacity(mut self, name: impl Into<String>, amount: f64) -> Self {
        self.capacity.push((name.into(), amount));
        self
    }

    /// Lets the route end this long after the shift does.
    pub fn overtime(mut self, length: Duration) -> Self {
        self.quantities.set(&rules::OVERTIME, Some(length.as_secs_f64().round()));
        self
    }

    /// Sets the most time from leaving to being back.
    pub fn max_duration(mut self, length: Duration) -> Self {
        self.quantities.set(&rules::MAX_DURATION, Some(length.as_secs_f64().round()));
        self
    }

    /// Sets the most time spent driving.
    pub fn max_travel(mut self, length: Duration) -> Self {
        self.quantities.set(&rules::MAX_TRAVEL, Some(length.as_secs_f64().round()));
        self
    }

    /// Sets the most kilometres driven. A matrix has no distances, so with one this has no effect.
    pub fn max_km(mut self, km: f64) -> Self {
        self.quantities.set(&rules::MAX_DISTANCE, Some(km));
        self
    }

    /// Divides the time that work takes by this, from 0.01 to 100.
    pub fn pace(mut self, factor: f64) -> Self {
        self.quantities.set(&rules::PACE, Some(factor));
        self
    }

    /// Divides the time that driving takes by this, from 0.01 to 100.
    pub fn speed_factor(mut self, factor: f64) -> Self {
        self.quantities.set(&rules::SPEED, Some(factor));
        self
    }

    /// Sets one of the costs that [`Per`] gives to a shift.
    pub fn cost(mut self, per: Per, amount: f64) -> Self {
        self.quantities.set(per.quantity(), Some(amount));
        self
    }
}

/// Work to be done at one place.
///
/// ```
/// use std::time::Duration;
///
/// use fieldboard::{Day, Place, Planner, Task, Time};
///
/// let leak = Task::new("T1", Duration::from_mins(45), Place::lat_lon(52.36, 4.88))
///     .priority(5)
///     .window(Time::at(8, 0), Time::at(12, 0))
///     .skill("gas", 1)
///     .pinned_to("K9");
/// let error = Planner::from_day(&Day::new().tasks([leak])).unwrap_err();
/// assert_eq!(error.to_string(), "task T1: there is no technician \"K9\"");
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Task {
    pub(super) id: String,
    pub(super) name: String,
    pub(super) duration: Duration,
    pub(super) place: Place,
    pub(super) priority: u32,
    pub(super) windows: Vec<(Time, Time)>,
    pub(super) skills: Vec<(String, u32)>,
    pub(super) allowed: Option<Vec<String>>,
    pub(super) pinned_to: Option<String>,
    pub(super) pinned_start: Option<Time>,
    pub(super) is_required: bool,
    pub(super) preferred: Vec<String>,
    pub(super) delivery: Vec<(String, f64)>,
    pub(super) pickup: Vec<(String, f64)>,
    pub(super) quantities: Quantities,
}

impl Task {
    /// A task of priority 1 that anyone may do, at any time.
    pub fn new(id: impl Into<String>, duration: Duration, place: Place) -> Self {
        Self {
            id: id.into(),
            name: String::new(),
            duration,
            place,
            priority: 1,
            windows: Vec::new(),
            skills: Vec::new(),
            allowed: None,
            pinned_to: None,
            pinned_start: None,
            is_required: false,
            preferred: Vec::new(),
            delivery: Vec::new(),
            pickup: Vec::new(),
            quantities: Quantities::default(),
        }
    }

    /// Sets the name that exports show beside the id.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Sets what serving it is worth, from 0 to 1,000,000. The best plan serves the largest sum.
    pub fn priority(mut self, priority: u32) -> Self {
        self.priority = priority;
        self
    }

    /// Adds a time window. The task is done in one of its windows, by the day's [`WindowRule`].
    /// A window that only meets a night shift after midnight is taken to be on that morning.
    pub fn window(mut self, start: Time, end: Time) -> Self {
        self.windows.push((start, end));
        self
    }

    /// Adds a skill that its technician must hold, at this level or above.
    pub fn skill(mut self, name: impl Into<String>, level: u32) -> Self {
        self.skills.push((name.into(), level));
        self
    }

    /// Sets who may do it, by their ids. An empty list allows nobody.
    pub fn allowed_technicians(mut self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.allowed = Some(ids.into_iter().map(Into::into).collect());
        self
    }

    /// Fixes who does it, by their id. A plan that leaves a pinned task out breaks a rule.
    pub fn pinned_to(mut self, technician: impl Into<String>) -> Self {
        self.pinned_to = Some(technician.into());
        self
    }

    /// Fixes when it starts. A plan that leaves a pinned task out breaks a rule.
    pub fn pinned_start(mut self, start: Time) -> Self {
        self.pinned_start = Some(start);
        self
    }

    /// Has it served ahead of any amount of priority. A plan that cannot serve it breaks no rule.
    pub fn required(mut self) -> Self {
        self.is_required = true;
        self
    }

    /// Sets who is wished for, by their ids. Others may still do it.
    pub fn preferred_technicians(mut self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.preferred = ids.into_iter().map(Into::into).collect();
        self
    }

    /// Adds a load that is taken from the base and left here. See [`Shift::capacity`].
    pub fn delivery(mut self, name: impl Into<String>, amount: f64) -> Self {
        self.delivery.push((name.into(), amount));
        self
    }

    /// Adds a load that is collected here and brought to the route's end.
    pub fn pickup(mut self, name: impl Into<String>, amount: f64) -> Self {
        self.pickup.push((name.into(), amount));
        self
    }

    /// Lets it miss the end of its window by this much.
    pub fn max_late(mut self, length: Duration) -> Self {
        self.quantities.set(&rules::LATE, Some(length.as_secs_f64().round()));
        self
    }

    /// Sets the time for parking and unpacking, which is added unless the technician is already at its place.
    pub fn setup(mut self, length: Duration) -> Self {
        self.quantities.set(&rules::SETUP, Some(length.as_secs_f64().round()));
        self
    }

    /// Sets what it costs to leave it out.
    pub fn value(mut self, amount: f64) -> Self {
        self.quantities.set(&rules::VALUE, Some(amount));
        self
    }

    /// Sets one of the costs that [`Per`] gives to a task.
    pub fn cost(mut self, per: Per, amount: f64) -> Self {
        self.quantities.set(per.quantity(), Some(amount));
        self
    }
}
