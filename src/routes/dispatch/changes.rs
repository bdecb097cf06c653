//! How two plans differ, task by task.

use std::{cell::LazyCell, collections::HashMap};

use crate::{
    routes::{Day, Review, ShiftId, TaskId},
    time::Clock,
};

/// The weightiest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ChangeKind {
    Added,
    Dropped,
    /// To another technician.
    Moved,
    /// To another minute, with the same technician.
    Retimed,
}

/// Where and when a task is served, in the numbering of that plan's day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Booking {
    pub task: TaskId,
    pub shift: ShiftId,
    pub start: Clock,
}

impl Booking {
    /// Its start, as a customer is told it.
    pub fn when(self, _day: &Day) -> String {
        self.start.to_string()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Change {
    pub kind: ChangeKind,
    /// The task's id.
    pub id: String,
    /// The task in the later day, if that still has it.
    pub task: Option<TaskId>,
    pub before: Option<Booking>,
    pub after: Option<Booking>,
    /// Such as "Ana 13:05 → Bo 13:20".
    pub words: String,
}

/// Whether two days mean the same shift.
pub(super) fn is_same_shift((old_day, old): (&Day, ShiftId), (new_day, new): (&Day, ShiftId)) -> bool {
    old_day.worker(old).id == new_day.worker(new).id
}

/// The tasks served differently, by kind and then by time. The two days may differ: rows are matched by their ids.
pub(crate) fn changes((old_day, old): (&Day, &Review), (new_day, new): (&Day, &Review)) -> Vec<Change> {
    let mut both: HashMap<&str, [Option<Booking>; 2]> = HashMap::new();
    for (side, (day, review)) in [(old_day, old), (new_day, new)].into_iter().enumerate() {
        for (shift, stop) in review.routes.iter().flat_map(|route| route.stops.iter().map(|stop| (route.shift, stop))) {
            let booking = Booking { task: stop.task, shift, start: stop.start.rounded() };
            both.entry(&day.tasks[stop.task].id).or_default()[side].get_or_insert(booking);
        }
    }
    let rows: LazyCell<HashMap<&str, TaskId>, _> =
        LazyCell::new(|| new_day.task_ids().map(|task| (new_day.tasks[task].id.as_str(), task)).collect());
    let say = |day: &Day, at: Booking| format!("{} {}", day.worker(at.shift).label(), at.start);
    let change = |(id, [before, after]): (&str, [Option<Booking>; 2])| {
        let (kind, words) = match (before, after) {
            (None, after) => (ChangeKind::Added, say(new_day, after?)),
            (Some(before), None) => (ChangeKind::Dropped, format!("was {}", say(old_day, before))),
            (Some(before), Some(after)) if !is_same_shift((old_day, before.shift), (new_day, after.shift)) => {
                (ChangeKind::Moved, format!("{} → {}", say(old_day, before), say(new_day, after)))
            }
            (Some(before), Some(after)) if before.start != after.start => {
                (ChangeKind::Retimed, format!("{} → {}", say(old_day, before), after.start))
            }
            _ => return None,
        };
        let task = after.map(|after| after.task).or_else(|| rows.get(id).copied());
        Some(Change { kind, id: id.to_owned(), task, before, after, words })
    };
    let mut changes: Vec<_> = both.into_iter().filter_map(change).collect();
    changes.sort_by_cached_key(|change| {
        (change.kind, change.after.or(change.before).map(|at| at.start), change.id.clone())
    });
    changes
}
