//! Pins that contradict each other or cannot be kept.

use std::{cell::LazyCell, collections::BTreeMap};

use super::{Advisor, Obstacle, listed};
use crate::routes::{Phrasing, Plan, Problem, Route, ShiftId, Status, TaskId, Violation, ViolationKind};

/// The insertions that one search for an order may try before it gives the pins the benefit of the doubt.
const MOST_TRIES: u32 = 2_000;
/// Up to this many tasks, a contradiction is confirmed on every order.
const MOST_ORDERED: usize = 5;
/// A stop in between can be a short cut in a matrix, or a place for a break, so some proofs need this caveat.
const DIRECTLY: &str = " by the direct way";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PinConflict {
    /// Tasks whose pins cannot all be kept.
    pub tasks: Vec<TaskId>,
    /// A plain sentence with no full stop, which names them.
    pub words: String,
}

impl Problem {
    /// The contradictions that can be proved from the day alone.
    pub fn pin_conflicts(&self) -> Vec<PinConflict> {
        let mut conflicts = self.lock_conflicts();
        let mut required: Vec<_> = self.day.task_ids().filter(|&task| self.jobs[task].is_pinned).collect();
        if required.is_empty() {
            return conflicts;
        }
        let blank = Plan::blank(&self.day);
        let advisor = Advisor::new(self, &blank);
        required.retain(|&task| {
            let conflict = self.lone_conflict(&advisor, task);
            let can_be_kept = conflict.is_none();
            conflicts.extend(conflict);
            can_be_kept
        });
        // A task that only one technician can take is as good as pinned to them.
        let mut bound: BTreeMap<ShiftId, Vec<TaskId>> = BTreeMap::new();
        for &task in &required {
            if let [only] = self.able(task).take(2).collect::<Vec<_>>()[..] {
                bound.entry(only).or_default().push(task);
            }
        }
        for (shift, tasks) in bound {
            conflicts.extend(self.route_conflicts(shift, tasks));
        }
        required.retain(|task| conflicts.iter().all(|conflict| !conflict.tasks.contains(task)));
        conflicts.extend(self.crowded_moments(required));
        conflicts
    }

    /// The contradictions in words. A pin that fails by itself is left to [`Self::violations`], where it always shows.
    pub fn pin_warnings(&self) -> Vec<String> {
        let is_lone = |conflict: &PinConflict| matches!(conflict.tasks[..], [task] if self.jobs[task].is_pinned);
        self.pin_conflicts().into_iter().filter(|conflict| !is_lone(conflict)).map(|conflict| conflict.words).collect()
    }

    /// Each violation in words. That of a pinned task which is left out goes on to name the contradiction behind it.
    pub fn violations(&self, violations: &[Violation]) -> Vec<String> {
        let conflicts = LazyCell::new(|| self.pin_conflicts());
        let describe = |violation: &Violation| {
            let (words, task) = (violation.describe(self, Phrasing::Is), violation.task);
            let left_out = task.filter(|_| violation.kind == ViolationKind::PinnedUnserved);
            match left_out.and_then(|task| conflicts.iter().find(|conflict| conflict.tasks.contains(&task))) {
                Some(conflict) => format!("{words}. {}", conflict.words),
                None => words,
            }
        };
        violations.iter().map(describe).collect()
    }

    fn lock_conflicts(&self) -> Vec<PinConflict> {
        let name = |shift: ShiftId| self.day.worker(shift).label();
        let shifts = self.day.shifts_by_row();
        let mut holders: Vec<_> = self.day.tasks.iter().map(|task| shifts[task.started?.by.index()]).collect();
        let mut conflicts = Vec::new();
        for shift in self.day.shift_ids() {
            for &id in self.day.worker(shift).locked.iter().flatten() {
                let task = &self.day.tasks[id];
                let elsewhere = |other: Option<ShiftId>| other.filter(|&other| other != shift).map(name);
                let clash = match (
                    elsewhere(holders[id].replace(shift)),
                    task.pinned_to
                        .filter(|&by| by != self.day.technician_of(shift))
                        .map(|by| self.day.technicians[by].label()),
                ) {
                    (Some(holder), _) => format!("is also held by {holder}"),
                    (None, Some(pinned)) => format!("is pinned to {pinned}"),
                    (None, None) if task.status == Status::Cancelled => "is cancelled".into(),
                    (None, None) => continue,
                };
                let words = format!("{} is on the locked route of {}, but {clash}", task.id, name(shift));
                conflicts.push(PinConflict { tasks: vec![id], words });
            }
        }
        conflicts
    }

    fn lone_conflict(&self, advisor: &Advisor<'_>, task: TaskId) -> Option<PinConflict> {
        let reason = advisor.reason(task);
        let caveat = match reason.obstacle {
            Some(Obstacle::Fits(_)) => return None,
            Some(Obstacle::Break) => DIRECTLY,
            Some(Obstacle::Unreachable | Obstacle::TooFar | Obstacle::Full) if !self.travel.times.are_lines() => {
                DIRECTLY
            }
            _ => "",
        };
        let words = format!("The pin on {} cannot be kept{caveat}. {}", self.day.tasks[task].id, reason.words);
        Some(PinConflict { tasks: vec![task], words })
    }

    /// Smallest sets of one technician's tasks that fit in no order. No task is in two of them.
    fn route_conflicts(&self, shift: ShiftId, mut tasks: Vec<TaskId>) -> Vec<PinConflict> {
        let (person, room) = (&self.day.worker(shift), self.shifts[shift].room);
        let ids = |tasks: &[TaskId]| listed(tasks.iter().map(|&task| self.day.tasks[task].id.as_str()));
        if tasks.len() > room {
            let words = format!("{} are pinned, but {} may take only {room} of them", ids(&tasks), person.label());
            return vec![PinConflict { tasks, words }];
        }
        // The tightest first, so that a dead end shows early.
        tasks.sort_by_key(|&task| self.jobs[task].times.last - self.jobs[task].times.first);
        let clash = |tasks: &[TaskId]| self.clash(shift, tasks);
        let with_no_break = LazyCell::new(|| self.changed(|day| day.worker_mut(shift).breaks.clear()));
        let mut conflicts = Vec::new();
        while let Some(mut set) = clash(&tasks).then(|| tasks.clone()) {
            for at in (0..set.len()).rev() {
                let spared = set.remove(at);
                if !clash(&set) {
                    set.insert(at, spared);
                }
            }
            tasks.retain(|task| !set.contains(task));
            set.sort_unstable();
            let all = if set.len() == 2 { "both" } else { "them all" };
            let caveat = if self.travel.times.are_lines() && with_no_break.clash(shift, &set) { "" } else { DIRECTLY };
            let words = format!("The pins on {} contradict: {} cannot do {all}{caveat}", ids(&set), person.label());
            conflicts.push(PinConflict { tasks: set, words });
        }
        conflicts
    }

    fn clash(&self, shift: ShiftId, tasks: &[TaskId]) -> bool {
        let mut route = Route::new(self, shift, &[]);
        !self.may_fit(&mut route, tasks, &mut { MOST_TRIES })
            && (tasks.len() > MOST_ORDERED || !self.has_order(&mut route, tasks))
    }

    /// Tries every order in full, since a route can keep the rules though a part of it does not.
    fn has_order(&self, route: &mut Route, tasks: &[TaskId]) -> bool {
        let Some((&task, rest)) = tasks.split_first() else { return route.is_feasible() };
        (0..=route.len()).any(|index| {
            route.insert(self, task, index);
            let found = self.has_order(route, rest);
            route.remove(self, index);
            found
        })
    }

    /// False only if no order of insertions adds all of `tasks` to `route`.
    fn may_fit(&self, route: &mut Route, tasks: &[TaskId], tries: &mut u32) -> bool {
        let Some((&task, rest)) = tasks.split_first() else { return true };
        (0..=route.len()).any(|index| {
            if route.fit(self, task, index).is_none() {
                return false;
            }
            let Some(left) = tries.checked_sub(1) else { return true };
            *tries = left;
            route.insert(self, task, index);
            let fits = self.may_fit(route, rest, tries);
            route.remove(self, index);
            fits
        })
    }

    /// Moments at which more pinned tasks are under way than there are technicians able to do them.
    fn crowded_moments(&self, mut tasks: Vec<TaskId>) -> Vec<PinConflict> {
        tasks.retain(|&task| self.jobs[task].pinned_start.is_some());
        // Only tasks that are held to one day can be under way at one moment.
        let only_day = |task: TaskId| {
            let days = self.jobs[task].days.0 & self.jobs[task].pinned_days.0;
            days.is_power_of_two().then_some(days)
        };
        tasks.retain(|&task| only_day(task).is_some());
        tasks.sort_by_key(|&task| (only_day(task), self.jobs[task].times.first));
        let (mut running, mut conflicts) = (Vec::new(), Vec::new());
        for task in tasks.into_iter().filter(|&task| self.jobs[task].times.duration.0 > 0) {
            let moment = self.jobs[task].times.first;
            running.retain(|&other: &TaskId| self.jobs[other].times.end_from(self.jobs[other].times.first) > moment);
            running.retain(|&other| only_day(other) == only_day(task));
            running.push(task);
            let is_of_use = |&by: &ShiftId| running.iter().any(|&task| self.is_able(task, by));
            let hands = self.day.shift_ids().filter(is_of_use).take(running.len()).count();
            if hands < running.len() {
                let ids = listed(running.iter().map(|&task| self.day.tasks[task].id.as_str()));
                let words =
                    format!("The pins on {ids} contradict: all are under way at {moment}, with only {hands} able");
                conflicts.push(PinConflict { tasks: std::mem::take(&mut running), words });
            }
        }
        conflicts
    }
}
