//! Tasks that take several stops: one for each member of a crew, or one for each visit.
//!
//! Each stop is a row of [`Day::tasks`], so that a plan holds a [`TaskId`] at most once, and pins and the record belong
//! to one stop. The first part is the row that the user gave. The others follow it directly, and are copies of it.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::{
    day::{Day, Status, Task, TaskId},
    plan::Plan,
};

/// A task that is done several times, on different days.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Visits {
    pub count: u32,
    /// The days from one visit to the next.
    pub least_days: u32,
    pub most_days: Option<u32>,
}

impl Visits {
    pub const COUNTS: RangeInclusive<u32> = 1..=100;
    pub const DAYS: RangeInclusive<u32> = 1..=1_000;
}

impl Default for Visits {
    fn default() -> Self {
        Self { count: 1, least_days: 1, most_days: None }
    }
}

impl Task {
    pub fn part_count(&self) -> usize {
        let visits = self.visits.count.min(*Visits::COUNTS.end());
        visits.max(self.links.crew.min(super::TaskLinks::MOST_TOGETHER)).max(1) as usize
    }

    /// Whether it is the stop of a crew's second or later member, which does not count as a task of its own.
    pub fn is_extra_member(&self) -> bool {
        self.part > 0 && self.visits.count <= 1
    }

    /// Its id, with the number of the visit if it has several.
    pub fn label(&self) -> String {
        if self.visits.count > 1 { format!("{} (visit {})", self.id, self.part + 1) } else { self.id.clone() }
    }

    /// Part `part` of this task, with what `own` has of its own.
    fn copied_for(&self, part: u32, own: &Self) -> Self {
        let &Self { pinned_to, pinned_start, pinned_date, status, overrun, started, done, .. } = own;
        let status = if self.visits.count > 1 || started.is_some() { status } else { self.status };
        Self { part, pinned_to, pinned_start, pinned_date, status, overrun, started, done, ..self.clone() }
    }
}

impl Day {
    /// The row that the user gave, which is the one to edit.
    pub fn first_part(&self, task: TaskId) -> TaskId {
        TaskId::new(task.index().saturating_sub(self.tasks[task].part as usize))
    }

    /// All the parts of the task that `task` is one of.
    pub fn parts(&self, task: TaskId) -> impl DoubleEndedIterator<Item = TaskId> + ExactSizeIterator + Clone + use<> {
        let first = self.first_part(task).index();
        let more = self.tasks[first + 1..].iter().take_while(|task| task.part > 0).count();
        (first..first + 1 + more).map(TaskId::new)
    }

    /// The stops of the crew that `task` is one of; only itself if it has none.
    pub fn crew(&self, task: TaskId) -> impl Iterator<Item = TaskId> + Clone + use<> {
        let is_crew = self.tasks[task].visits.count <= 1;
        self.parts(task).filter(move |&part| is_crew || part == task)
    }

    pub(super) fn lay_out_parts(&mut self, plan: &mut Plan) {
        if self.tasks.iter().all(|task| task.part == 0 && task.part_count() == 1) {
            return;
        }
        let (old, mut numbers) = (std::mem::take(&mut self.tasks), Vec::new());
        for parts in old.chunk_by(|_, next| next.part > 0) {
            let (first, count, mut is_cancelled) = (self.tasks.len(), parts[0].part_count(), false);
            numbers.extend((0..parts.len()).map(|part| (part < count).then(|| TaskId::new(first + part))));
            for part in 0..count {
                let mut row = parts[0].copied_for(part as u32, parts.get(part).unwrap_or(&Task::default()));
                // No visit follows one that is cancelled.
                is_cancelled |= row.status == Status::Cancelled;
                if is_cancelled && row.status == Status::Open && row.started.is_none() {
                    row.status = Status::Cancelled;
                }
                self.tasks.push(row);
            }
        }
        self.renumber_tasks(plan, &numbers);
        let is_closed_part = |task: &Task| task.part > 0 && task.status != Status::Open && task.started.is_none();
        let locked = self.technicians.iter_mut().filter_map(|technician| technician.locked.as_mut());
        for route in plan.routes.iter_mut().chain(locked) {
            route.retain(|&task| !is_closed_part(&self.tasks[task]));
        }
    }

    /// Mends all that names tasks, given each one's new number, or none if it has gone.
    pub(super) fn renumber_tasks(&mut self, plan: &mut Plan, numbers: &[Option<TaskId>]) {
        let renumber =
            |task: &mut TaskId| numbers.get(task.index()).copied().flatten().map(|new| *task = new).is_some();
        for technician in &mut self.technicians {
            technician.waits.retain_mut(|wait| renumber(&mut wait.at));
        }
        let locked = self.technicians.iter_mut().filter_map(|technician| technician.locked.as_mut());
        let earlier = self.tasks.iter_mut().map(|task| &mut task.links.after);
        plan.routes.iter_mut().chain(locked).chain(earlier).for_each(|tasks| tasks.retain_mut(renumber));
    }

    pub(super) fn check_parts(&self) -> Result<(), String> {
        let is_whole = |parts: &[Task]| parts.iter().map(|task| task.part as usize).eq(0..parts[0].part_count());
        match self.tasks.chunk_by(|_, next| next.part > 0).find(|parts| !is_whole(parts)) {
            Some(parts) => Err(format!("task {}: it lacks a stop for each visit or member of its crew", parts[0].id)),
            None => Ok(()),
        }
    }
}
