//! Hours, bases, breaks and limits.

use std::time::Duration;

use super::{Per, Place};
use crate::{
    planner::{Date, Time, Weekday, date::weekdays},
    routes::{Quantities, Weekdays, rules},
};

/// A stretch of working time, which holds one route. See [`Technician`](crate::Technician) for an example.
#[derive(Clone, Debug)]
#[must_use]
pub struct Shift {
    pub(in crate::planner) hours: (Time, Time),
    pub(in crate::planner) date: Option<Date>,
    pub(in crate::planner) days: Weekdays,
    pub(in crate::planner) base: Place,
    /// `None` for a route that ends at its last task.
    pub(in crate::planner) end: Option<End>,
    pub(in crate::planner) breaks: Vec<(Duration, (Time, Time))>,
    pub(in crate::planner) max_tasks: Option<u32>,
    pub(in crate::planner) capacity: Vec<(String, f64)>,
    pub(in crate::planner) quantities: Quantities,
}

#[derive(Clone, Debug)]
pub(in crate::planner) enum End {
    Base,
    At(Place),
}

impl Shift {
    /// A shift that leaves `base` no earlier than `start`, and is back there by `end`.
    /// One that runs through midnight ends after 24:00.
    pub fn new(start: Time, end: Time, base: Place) -> Self {
        Self {
            hours: (start, end),
            date: None,
            days: Weekdays::EVERY_DAY,
            base,
            end: Some(End::Base),
            breaks: Vec::new(),
            max_tasks: None,
            capacity: Vec::new(),
            quantities: Quantities::default(),
        }
    }

    /// Has it on this date only, where it replaces the technician's shifts that have no date.
    pub fn on(mut self, date: Date) -> Self {
        self.date = Some(date);
        self
    }

    /// Has it on these days of the week only. The default is every day.
    pub fn weekdays(mut self, days: impl IntoIterator<Item = Weekday>) -> Self {
        self.days = weekdays(days);
        self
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
