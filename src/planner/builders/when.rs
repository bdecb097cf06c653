//! The days on which a task is done.

use std::ops::RangeInclusive;

use super::Task;
use crate::{
    planner::{Date, Weekday, date::weekdays},
    routes::{TaskDates, Visits, Weekdays},
};

#[derive(Clone, Debug, Default)]
pub(in crate::planner) struct When {
    date: Option<Date>,
    earliest: Option<Date>,
    due: Option<Date>,
    days: Weekdays,
    pub visits: Visits,
}

impl When {
    pub fn dates(&self) -> Result<TaskDates, String> {
        let [date, earliest, due] =
            [self.date, self.earliest, self.due].map(|date| date.map(Date::to_civil).transpose());
        Ok(TaskDates { date: date?, earliest: earliest?, due: due?, days: self.days })
    }
}

/// For a plan that has [dates](crate::Day::dates). A task's windows hold on each of its days.
impl Task {
    /// Has it done on this date only.
    pub fn on(mut self, date: Date) -> Self {
        self.when.date = Some(date);
        self
    }

    /// Sets the first date on which it may be done.
    pub fn earliest_date(mut self, date: Date) -> Self {
        self.when.earliest = Some(date);
        self
    }

    /// Sets the last date on which it may be done. If that is before the plan, it is overdue, and any day will do.
    pub fn due_date(mut self, date: Date) -> Self {
        self.when.due = Some(date);
        self
    }

    /// Has it done on these days of the week only.
    pub fn weekdays(mut self, days: impl IntoIterator<Item = Weekday>) -> Self {
        self.when.days = weekdays(days);
        self
    }

    /// Has it done `count` times, up to 100, each so many days after the last. It can then have no links.
    pub fn visits(mut self, count: u32, days_between: RangeInclusive<u32>) -> Self {
        self.when.visits = Visits { count, least_days: *days_between.start(), most_days: Some(*days_between.end()) };
        self
    }
}
