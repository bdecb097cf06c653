//! A person, with their skills and shifts.

use super::Shift;
use crate::planner::Date;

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
    pub(in crate::planner) id: String,
    pub(in crate::planner) name: String,
    pub(in crate::planner) shifts: Vec<Shift>,
    pub(in crate::planner) unavailable: Vec<(Date, Date)>,
    pub(in crate::planner) skills: Vec<(String, u32)>,
}

impl Technician {
    /// Someone who works this shift, and has no skills.
    pub fn new(id: impl Into<String>, shift: Shift) -> Self {
        Self { id: id.into(), name: String::new(), shifts: vec![shift], unavailable: Vec::new(), skills: Vec::new() }
    }

    /// Adds a shift, on other days or on the same. Shifts may not overlap, overtime included.
    pub fn shift(mut self, shift: Shift) -> Self {
        self.shifts.push(shift);
        self
    }

    /// Adds days off, from `first` to `last`.
    pub fn unavailable(mut self, first: Date, last: Date) -> Self {
        self.unavailable.push((first, last));
        self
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
