//! A piece of work, and its rules.

use std::time::Duration;

use super::{Per, Place, links::Links, when::When};
use crate::{
    planner::Time,
    routes::{Quantities, rules},
};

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
    pub(in crate::planner) id: String,
    pub(in crate::planner) name: String,
    pub(in crate::planner) duration: Duration,
    pub(in crate::planner) place: Place,
    pub(in crate::planner) priority: u32,
    pub(in crate::planner) windows: Vec<(Time, Time)>,
    pub(in crate::planner) skills: Vec<(String, u32)>,
    pub(in crate::planner) allowed: Option<Vec<String>>,
    pub(in crate::planner) pinned_to: Option<String>,
    pub(in crate::planner) pinned_start: Option<Time>,
    pub(in crate::planner) is_required: bool,
    pub(in crate::planner) preferred: Vec<String>,
    pub(in crate::planner) delivery: Vec<(String, f64)>,
    pub(in crate::planner) pickup: Vec<(String, f64)>,
    pub(in crate::planner) quantities: Quantities,
    pub(in crate::planner) when: When,
    pub(in crate::planner) links: Links,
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
            when: When::default(),
            links: Links::default(),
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

    /// Adds a time window. The task is done in one of its windows, by the day's [`WindowRule`](crate::WindowRule).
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

    /// Adds a load that is taken from the base and left here. See [`Shift::capacity`](crate::Shift::capacity).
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
