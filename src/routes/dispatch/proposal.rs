//! What a proposed plan means for people: whose route changes, whom to call, and how one change is taken back.

use std::collections::HashMap;

use super::{Change, ChangeKind};
use crate::{
    routes::{Day, Phrasing, Plan, Problem, Schedule, ShiftId, Slot, Status, TaskId},
    time::Seconds,
};

/// A customer whose visit moves by less than this is not called.
pub(crate) const WORTH_A_CALL: Seconds = Seconds::from_minutes(15);

/// How one technician's work changes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Affected {
    pub name: String,
    pub gained: usize,
    pub lost: usize,
    pub retimed: usize,
}

impl Change {
    /// Whether the customer was given a time that no longer holds, and does not know it. `day` is the later one.
    pub fn needs_call(&self, day: &Day) -> bool {
        let (Some(before), Some(task)) = (self.before, self.task) else { return false };
        let has_moved = self
            .after
            .is_none_or(|after| after.date != before.date || (after.start - before.start).0.abs() >= WORTH_A_CALL.0);
        has_moved && !day.tasks[task].is_extra_member() && day.tasks[task].status == Status::Open
    }
}

/// Everyone whose route `changes` touch, those with the most tasks gained or lost first.
pub(crate) fn affected(old: &Day, new: &Day, changes: &[Change]) -> Vec<Affected> {
    let mut all: HashMap<&str, Affected> = HashMap::new();
    for change in changes {
        for (day, booking, is_after) in [(old, change.before, false), (new, change.after, true)] {
            let Some(technician) = booking.map(|booking| day.worker(booking.shift)) else { continue };
            let entry = all.entry(&technician.id).or_default();
            technician.label().clone_into(&mut entry.name);
            match (change.kind, is_after) {
                (ChangeKind::Retimed, _) => entry.retimed += usize::from(is_after),
                (_, true) => entry.gained += 1,
                (_, false) => entry.lost += 1,
            }
        }
    }
    let mut all: Vec<_> = all.into_values().collect();
    all.sort_by(|a, b| (b.gained + b.lost, b.retimed, &a.name).cmp(&(a.gained + a.lost, a.retimed, &b.name)));
    all
}

impl Problem {
    /// `plan`, with each route in the order that it had in `old` wherever that keeps the rules and spares calls.
    /// Everyone keeps their tasks.
    pub fn keeping_times(&self, old: &Plan, plan: Plan) -> Plan {
        let (before, after, mut kept) = (self.review(old), self.review(&plan), plan.clone());
        let promised = |task: TaskId| {
            before.slots[task]
                .map(|slot| before.routes[slot.shift].stops[slot.index].start + self.shifts[slot.shift].midnight())
        };
        let drawbacks = |route: &Schedule| {
            let moves = route.stops.iter().filter_map(|stop| {
                Some((stop.start + self.shifts[route.shift].midnight() - promised(stop.task)?).0.abs())
            });
            let calls = moves.filter(|&by| by >= WORTH_A_CALL.0).count();
            (route.violations.len(), route.totals.overtime + route.totals.late, calls, route.totals.travel)
        };
        let is_alone = |shift: ShiftId| !plan.routes[shift].iter().any(|&task| self.links.is_timed(task));
        for shift in self.shift_ids().filter(|&shift| plan.routes[shift] != old.routes[shift] && is_alone(shift)) {
            let mut route = old.routes[shift].clone();
            route.retain(|task| plan.routes[shift].contains(task));
            for &task in plan.routes[shift].iter().filter(|task| !old.routes[shift].contains(task)) {
                let with = |index: usize| [&route[..index], &[task], &route[index..]].concat();
                let all = (self.shifts[shift].fixed.len().min(route.len())..=route.len()).map(with);
                route = all.min_by_key(|route| drawbacks(&self.schedule(shift, route))).unwrap_or_default();
            }
            if drawbacks(&self.schedule(shift, &route)) < drawbacks(&after.routes[shift]) {
                kept.routes[shift] = route;
            }
        }
        if self.review(&kept).violations.len() <= after.violations.len() { kept } else { plan }
    }

    /// Where the task of `change` goes if that change alone is rejected, or why it cannot be. `old` is the earlier day.
    pub fn rejecting(&self, plan: &Plan, old: &Day, change: &Change) -> Result<Option<Slot>, String> {
        let task = change.task.filter(|&task| self.jobs[task].is_free).ok_or("It is no longer open to change")?;
        let fault = |slot| Some(self.preview(plan, task, slot).violations.first()?.describe(self, Phrasing::Would));
        let Some(before) = change.before else { return fault(None).map_or(Ok(None), Err) };
        let who = old.worker(before.shift);
        let is_same = |&shift: &ShiftId| super::is_same_shift((old, before.shift), (&self.day, shift));
        let shift = self
            .shift_ids()
            .filter(is_same)
            .min_by_key(|&shift| (self.day.worker(shift).shift.start - who.shift.start).0.abs());
        let shift = shift.ok_or_else(|| format!("{} no longer works then", who.label()))?;
        if self.shifts[shift].room == 0 {
            return Err(format!("{} takes no more work", who.label()));
        }
        let others = plan.routes[shift].iter().filter(|&&stop| stop != task).count();
        let miss = |slot: Slot| {
            let stops = self.preview(plan, task, Some(slot)).routes.swap_remove(0).stops;
            (stops[slot.index].start.rounded() - before.start).0.abs()
        };
        let slots = (self.shifts[shift].fixed.len()..=others).map(|index| Slot { shift, index });
        let mut slots: Vec<_> = slots.map(|slot| (miss(slot), slot)).collect();
        slots.sort_by_key(|&(miss, _)| miss);
        if let Some(after) = change.after.filter(|_| change.kind == ChangeKind::Retimed) {
            slots.retain(|&(miss, _)| miss < (after.start - before.start).0.abs().min(WORTH_A_CALL.0));
        }
        let nearest = slots.first().ok_or("It follows from the other changes")?.1;
        let kept = slots.into_iter().map(|(_, slot)| slot).find(|&slot| fault(Some(slot)).is_none());
        kept.map(Some).ok_or_else(|| fault(Some(nearest)).unwrap_or_default())
    }
}

#[cfg(test)]
mod tests {
    use crate::routes::{Task, testing::*};

    #[test]
    fn a_re_plan_does_not_reorder_a_route_only_to_save_some_driving() {
        let task = |id, x| Task { place: at(x, 0.0), ..job(id, 60) };
        let problem =
            problem(day([worker("Ana")], [task("T1", 20.0), task("T2", 10.0), task("T3", 30.0), task("T4", 5.0)]));
        assert_eq!(problem.keeping_times(&plan(&[&[0, 1, 2]]), plan(&[&[3, 1, 0, 2]])), plan(&[&[0, 1, 2, 3]]));
    }
}
