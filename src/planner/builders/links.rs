//! What ties a task to others.

use std::time::Duration;

use super::Task;
use crate::routes::{GapFrom, TaskLinks};

#[derive(Clone, Debug, Default)]
pub(in crate::planner) struct Links {
    /// What needs no check or conversion.
    pub plain: TaskLinks,
    pub after: Vec<String>,
    pub min_gap: Duration,
    pub max_gap: Option<Duration>,
    pub carries: Vec<(String, f64)>,
}

/// Links between tasks.
///
/// ```
/// use std::time::Duration;
///
/// use fieldboard::{Day, Place, Planner, Task};
///
/// let dose = |id| Task::new(id, Duration::from_mins(10), Place::xy(1.0, 0.0));
/// let second = dose("second").after("first").min_gap(Duration::from_hours(2)).same_technician(true);
/// let error = Planner::from_day(&Day::new().tasks([dose("first").after("second"), second])).unwrap_err();
/// assert!(error.to_string().contains("in a circle"));
/// ```
impl Task {
    /// Has this many technicians, up to 20, start it together. Each has a stop for it, and it counts once.
    pub fn crew(mut self, size: u32) -> Self {
        self.links.plain.crew = size;
        self
    }

    /// Starts it at the same moment as the other tasks with this tag, by different technicians. All are served or none.
    pub fn together(mut self, tag: impl Into<String>) -> Self {
        self.links.plain.together = tag.into();
        self
    }

    /// Has it served only if all the other tasks with this tag are.
    pub fn bundle(mut self, tag: impl Into<String>) -> Self {
        self.links.plain.bundle = tag.into();
        self
    }

    /// Adds a task, by its id, that has to be served and to end before this one starts. The methods below hold for
    /// each such task.
    pub fn after(mut self, id: impl Into<String>) -> Self {
        self.links.after.push(id.into());
        self
    }

    /// Sets the least time from the earlier task's end to this one's start.
    pub fn min_gap(mut self, length: Duration) -> Self {
        self.links.min_gap = length;
        self
    }

    /// Sets the most time from the earlier task's end to this one's start.
    pub fn max_gap(mut self, length: Duration) -> Self {
        self.links.max_gap = Some(length);
        self
    }

    /// Measures the gaps from the earlier task's start instead.
    pub fn gap_from_start(mut self) -> Self {
        self.links.plain.gap_from = GapFrom::Start;
        self
    }

    /// Has it done by someone who did the earlier task or, with `false`, by someone else.
    pub fn same_technician(mut self, is_same: bool) -> Self {
        self.links.plain.same_technician = Some(is_same);
        self
    }

    /// Has it done on the earlier task's date.
    pub fn same_day(mut self) -> Self {
        self.links.plain.same_day = true;
        self
    }

    /// Adds a load that is collected at its one earlier task and left here, in the same route. Both are served or neither.
    pub fn carries(mut self, name: impl Into<String>, amount: f64) -> Self {
        self.links.carries.push((name.into(), amount));
        self
    }
}
