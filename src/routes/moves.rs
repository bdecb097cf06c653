//! Moving one task by hand: where it could go, and what a given move would do.
//!
//! The user's hand outranks the task's own pins to a technician and a date, so neither question counts those.
//!
//! A linked task takes along what cannot stay behind: the unassigned tasks that it needs, the rest of its crew if it
//! changes day, and the other end of its load if it changes route. These are its companions.

use std::collections::BTreeMap;

use super::{
    Day, Link, LinkKind, Plan, Problem, Retiming, Route, Schedule, ShiftId, Slot, Status, TaskId, Violation,
    ViolationKind, links::Placer,
};
use crate::time::{Clock, Seconds};

/// A task that needs more unassigned tasks than this is left to the optimiser.
const MOST_COMPANIONS: usize = 24;

/// A slot where a task keeps every rule of the route that takes it, and every link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Opening {
    pub slot: Slot,
    /// The earliest that the task can start there.
    pub start: Clock,
    /// What it adds to that route, taken without the task.
    pub extra_travel: Seconds,
    /// The same with a rough charge for overtime, lateness or a stranger.
    pub cost: Seconds,
}

/// The other tasks that a move takes out of the plan, each with the slot that it then gets in turn, if any.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Companions(pub Vec<(TaskId, Option<Slot>)>);

/// What a move would do.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Preview {
    /// The new times of the route that takes the task, if any, then of the others that change.
    pub routes: Vec<Schedule>,
    /// The rules that the move breaks, or breaks by more than before.
    pub violations: Vec<Violation>,
    /// The change in the whole plan's travel.
    pub extra_travel: Seconds,
    pub companions: Companions,
}

impl Companions {
    /// Makes the move of `task` to `slot` in `plan`, with these.
    pub fn place(&self, plan: &mut Plan, task: TaskId, slot: Option<Slot>) {
        self.0.iter().for_each(|&(other, _)| plan.place(other, None));
        plan.place(task, slot);
        self.0.iter().for_each(|&(other, slot)| plan.place(other, slot));
    }

    /// The same as [`Day::move_task`] makes it. Only `task` gets a `pin`; those that the others have follow them.
    pub fn move_with(&self, day: &mut Day, plan: &mut Plan, task: TaskId, slot: Option<Slot>, pin: bool) {
        self.0.iter().for_each(|&(other, _)| plan.place(other, None));
        day.move_task(plan, task, slot, pin);
        self.0.iter().for_each(|&(other, slot)| day.move_task(plan, other, slot, false));
    }
}

impl Problem {
    /// Every slot where `task` fits. Whether the route that it leaves survives that is for [`Self::preview`] to say.
    pub fn openings(&self, plan: &Plan, task: TaskId) -> Vec<Opening> {
        let mut openings = Vec::new();
        if !self.jobs[task].is_free || self.day.tasks[task].status != Status::Open {
            return openings;
        } else if !self.links.is_empty() {
            return self.linked_openings(&mut Placer::new(self, plan), &plan.slots(self.jobs.len()), task);
        }
        for shift in self.qualified(task) {
            let fixed = self.shifts[shift].fixed.as_slice();
            let Some(stops) = plan.routes[shift].strip_prefix(fixed) else { continue };
            let others: Vec<_> = stops.iter().copied().filter(|&stop| stop != task).collect();
            let route = Route::new(self, shift, &others);
            openings.extend(route.fits(self, task).map(|(index, fit)| Opening {
                slot: Slot { shift, index: fixed.len() + index },
                start: fit.start,
                extra_travel: fit.extra_travel,
                cost: fit.cost,
            }));
        }
        openings
    }

    /// The same on a day with links. `placer` holds the plan that has these `slots`, and is left as it is.
    pub(super) fn linked_openings(
        &self,
        placer: &mut Placer<'_>,
        slots: &[Option<Slot>],
        task: TaskId,
    ) -> Vec<Opening> {
        let mut openings = Vec::new();
        let mut by_group: BTreeMap<Vec<TaskId>, Vec<ShiftId>> = BTreeMap::new();
        for shift in self.qualified(task).filter(|&shift| self.shifts[shift].room > 0) {
            self.group_for(slots, task, shift)
                .into_iter()
                .for_each(|group| by_group.entry(group).or_default().push(shift));
        }
        for (group, shifts) in by_group {
            let mut without = group.iter().any(|&task| slots[task].is_some()).then(|| placer.without(&group));
            let placer = without.as_mut().unwrap_or(placer);
            let places: Vec<_> = shifts.iter().flat_map(|&shift| placer.places_in(task, shift)).collect();
            for place in places {
                if let Some(slots) = placer.place(&group, Some(place), &|task, shift| self.may_come_along(task, shift))
                {
                    let start = placer.start_of(task, place.shift).unwrap_or_default();
                    openings.push(Opening {
                        slot: slots[0],
                        start,
                        extra_travel: place.extra_travel,
                        cost: place.cost,
                    });
                    placer.undo();
                }
            }
            placer.commit();
        }
        openings.sort_by_key(|opening| (opening.slot.shift, opening.slot.index));
        openings
    }

    /// `task`, and then the companions that it has on going to `shift`.
    fn group_for(&self, slots: &[Option<Slot>], task: TaskId, shift: ShiftId) -> Option<Vec<TaskId>> {
        let comes_along = |own: TaskId, link: &Link| match slots[link.other(own)] {
            _ if !self.jobs[link.other(own)].is_free => false,
            None => link.binds(own),
            Some(other) if link.kind == LinkKind::Carries => other.shift != shift,
            Some(other) => link.is_simultaneous() && self.shifts[other.shift].day != self.shifts[shift].day,
        };
        let mut group = vec![task];
        self.links.spread(&mut group, MOST_COMPANIONS, comes_along).then_some(())?;
        self.links.sort(&mut group[1..]);
        let is_there =
            |other: TaskId| group.contains(&other) || slots[other].is_some() || self.on_record(other).is_some();
        let is_whole =
            |&own: &TaskId| self.links.of(own).iter().all(|link| !link.binds(own) || is_there(link.other(own)));
        group.iter().all(is_whole).then_some(group)
    }

    fn may_come_along(&self, task: TaskId, shift: ShiftId) -> bool {
        let has_load = || self.links.of(task).iter().any(|link| link.same_route);
        self.jobs[task].pinned_to.is_none_or(|pinned| pinned == self.shifts[shift].technician || has_load())
    }

    /// Those for moving `task` to `slot`, or out of the plan. There are none if no place is found for them all.
    pub fn companions(&self, plan: &Plan, task: TaskId, slot: Option<Slot>) -> Companions {
        if self.links.of(task).is_empty() {
            return Companions::default();
        }
        let slots = plan.slots(self.jobs.len());
        let Some(slot) = slot else {
            let leaves = |other: &TaskId| self.jobs[*other].is_free && slots[*other].is_some();
            let others = self.links.dependants(task).into_iter().skip(1).filter(leaves);
            return Companions(others.map(|other| (other, None)).collect());
        };
        let place_all = || {
            let group = self.group_for(&slots, task, slot.shift).filter(|group| group.len() > 1)?;
            let mut placer = Placer::new(self, plan).without(&group);
            let leg = slot.index.checked_sub(self.shifts[slot.shift].fixed.len())?;
            let place = placer.places_in(task, slot.shift).find(|place| place.leg == leg)?;
            let slots = placer.place(&group, Some(place), &|task, shift| self.may_come_along(task, shift))?;
            Some(Companions(group.into_iter().zip(slots.into_iter().map(Some)).skip(1).collect()))
        };
        place_all().unwrap_or_default()
    }

    /// What moving `task` to `slot`, or out of the plan, would do to every route.
    pub fn preview(&self, plan: &Plan, task: TaskId, slot: Option<Slot>) -> Preview {
        let (companions, mut moved) = (self.companions(plan, task, slot), plan.clone());
        companions.place(&mut moved, task, slot);
        let changes = self.changes(plan, (self, &moved), slot.map(|slot| slot.shift));
        let is_own_pin = |violation: &Violation| {
            let is_moved = |own| own == task || companions.0.iter().any(|&(other, _)| other == own);
            violation.task.is_some_and(is_moved)
                && matches!(violation.kind, ViolationKind::PinnedElsewhere | ViolationKind::PinnedToOtherDay)
        };
        let violations = new_violations(&changes).filter(|violation| !is_own_pin(violation)).collect();
        let extra_travel =
            changes.iter().map(|[before, after]| after.totals.travel - before.totals.travel).sum::<i64>();
        let routes = changes.into_iter().map(|[_, after]| after).collect();
        Preview { routes, violations, extra_travel: Seconds(extra_travel as i32), companions }
    }

    /// Each route whose stops or times differ between `plan` and `other`, which has a problem of its own with the same
    /// shifts: before, and after. That of `first` is there in any case, and comes first.
    pub fn changes(&self, plan: &Plan, (problem, other): (&Self, &Plan), first: Option<ShiftId>) -> Vec<[Schedule; 2]> {
        let differs = |shift: &ShiftId| Some(*shift) == first || plan.routes[*shift] != other.routes[*shift];
        let shifts = |routes: &[Schedule]| routes.iter().map(|route| route.shift).collect::<Vec<_>>();
        let mut before = self.schedules(plan, self.shift_ids().filter(differs), Retiming::Cheapest);
        let after = problem.schedules(other, shifts(&before), Retiming::Cheapest);
        if after.len() > before.len() {
            before = self.schedules(plan, shifts(&after), Retiming::Cheapest);
        }
        let pairs = before.into_iter().filter(|route| after.binary_search_by_key(&route.shift, |it| it.shift).is_ok());
        let pairs: Vec<_> = pairs.collect();
        let mut changes: Vec<_> = pairs.into_iter().zip(after).map(<[Schedule; 2]>::from).collect();
        changes.retain(|[before, after]| differs(&after.shift) || before != after);
        changes.sort_by_key(|[_, after]| (Some(after.shift) != first, !differs(&after.shift)));
        changes
    }
}

/// The violations after some `changes` that were not there before, or were smaller.
pub(super) fn new_violations(changes: &[[Schedule; 2]]) -> impl Iterator<Item = Violation> {
    let is_new = |violation: &Violation| changes.iter().all(|[before, _]| !violation.is_among(&before.violations));
    changes.iter().flat_map(|[_, after]| &after.violations).copied().filter(is_new)
}
