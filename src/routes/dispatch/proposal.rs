//! What a proposed plan means for people: whose route changes, whom to call, and how one change is taken back.

use std::collections::HashMap;

use super::{Change, ChangeKind};
use crate::{
    routes::{Day, Phrasing, Plan, Problem, ShiftId, Slot, Status},
    time::Seconds,
};

/// A customer whose visit moves by less than this is not called.
pub(crate) const WORTH_A_CALL: Seconds = Seconds::from_minutes(15);

const FOLLOWS: &str = "It follows from the other changes";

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

        let rest: Vec<_> = plan.routes[shift].iter().copied().filter(|&stop| stop != task).collect();
        let miss = |Slot { index, .. }: Slot| {
            let stops = self.schedule(shift, &[&rest[..index], &[task], &rest[index..]].concat()).stops;
            (stops[index].start.rounded() - before.start).0.abs()
        };
        let slots = (self.shifts[shift].fixed.len()..=rest.len()).map(|index| Slot { shift, index });
        let mut slots: Vec<_> = slots.map(|slot| (miss(slot), slot)).collect();
        slots.sort_by_key(|&(miss, _)| miss);
        if let Some(after) = change.after.filter(|_| change.kind == ChangeKind::Retimed) {
            slots.retain(|&(miss, _)| miss < (after.start - before.start).0.abs().min(WORTH_A_CALL.0));
        }
        let nearest = slots.first().ok_or(FOLLOWS)?.1;
        let kept = slots
            .into_iter()
            .map(|(_, slot)| slot)
            .filter(|&slot| plan.slot_of(task) != Some(slot))
            .find(|&slot| fault(Some(slot)).is_none());
        kept.map(Some).ok_or_else(|| fault(Some(nearest)).unwrap_or_else(|| FOLLOWS.into()))
    }
}
