//! How two plans differ, task by task.

use std::{cell::LazyCell, collections::HashMap};

use jiff::civil::Date;

use crate::{
    routes::{Day, Review, ShiftId, TaskId, date_in_words},
    time::Clock,
};

/// The weightiest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ChangeKind {
    Added,
    Dropped,
    /// To another technician or another day.
    Moved,
    /// To another minute, with the same technician.
    Retimed,
}

/// Where and when a task is served, in the numbering of that plan's day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Booking {
    pub task: TaskId,
    pub shift: ShiftId,
    pub date: Option<Date>,
    pub start: Clock,
}

impl Booking {
    /// Its start, as a customer is told it.
    pub fn when(self, day: &Day) -> String {
        day.time_in_words(self.shift, self.start)
    }
}

impl Day {
    /// "10:20", or in a plan of several days "Tue 10:20" or "Tue 2 Mar 10:20".
    pub fn time_in_words(&self, shift: ShiftId, time: Clock) -> String {
        match self.date_of(shift).filter(|_| self.has_several_days()) {
            Some(date) if self.day_count() <= 7 => format!("{} {}", date.strftime("%a"), time.rounded()),
            Some(date) => format!("{} {}", date_in_words(date), time.rounded()),
            None => time.rounded().to_string(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Change {
    pub kind: ChangeKind,
    /// The task's label.
    pub id: String,
    /// The task in the later day, if that still has it.
    pub task: Option<TaskId>,
    pub before: Option<Booking>,
    pub after: Option<Booking>,
    /// Such as "Ana 13:05 → Bo 13:20".
    pub words: String,
}

/// Whether two days mean the same person on the same date.
pub(crate) fn is_same_shift((old_day, old): (&Day, ShiftId), (new_day, new): (&Day, ShiftId)) -> bool {
    let is_one_day = !old_day.has_several_days() && !new_day.has_several_days();
    old_day.worker(old).id == new_day.worker(new).id && (is_one_day || old_day.date_of(old) == new_day.date_of(new))
}

fn key(day: &Day, task: TaskId) -> (&str, u32) {
    (&day.tasks[task].id, day.tasks[task].part)
}

/// The tasks served differently, by kind and then by time. The two days may differ: rows are matched by their ids.
pub(crate) fn changes((old_day, old): (&Day, &Review), (new_day, new): (&Day, &Review)) -> Vec<Change> {
    let has_dates = old_day.has_several_days() || new_day.has_several_days();
    let mut both: HashMap<(&str, u32), [Option<Booking>; 2]> = HashMap::new();
    for (side, (day, review)) in [(old_day, old), (new_day, new)].into_iter().enumerate() {
        for (shift, stop) in review.routes.iter().flat_map(|route| route.stops.iter().map(|stop| (route.shift, stop))) {
            let booking = Booking {
                task: stop.task,
                shift,
                date: day.date_of(shift).filter(|_| has_dates),
                start: stop.start.rounded(),
            };
            both.entry(key(day, stop.task)).or_default()[side].get_or_insert(booking);
        }
    }
    let rows: LazyCell<HashMap<(&str, u32), TaskId>, _> =
        LazyCell::new(|| new_day.task_ids().map(|task| (key(new_day, task), task)).collect());
    let say = |day: &Day, at: Booking| format!("{} {}", day.worker(at.shift).label(), at.when(day));
    let change = |(id, [before, after]): ((&str, u32), [Option<Booking>; 2])| {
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
        let task = after.map(|after| after.task).or_else(|| rows.get(&id).copied());
        let id = task.map_or_else(|| id.0.to_owned(), |task| new_day.tasks[task].label());
        Some(Change { kind, id, task, before, after, words })
    };
    let mut changes: Vec<_> = both.into_iter().filter_map(change).collect();
    changes.sort_by_cached_key(|change| {
        (change.kind, change.after.or(change.before).map(|at| (at.date, at.start)), change.id.clone())
    });
    changes
}
