//! Letting a late route stand, by giving it the time that it lacks.

use super::relaxation::Relaxation;
use crate::routes::{Day, Plan, Problem, ShiftId};

/// More relaxations than this are no longer a small change.
const MOST: usize = 3;

impl Problem {
    /// The day in which the technician's late route keeps every rule, with what was eased in words.
    /// `None` if the route breaks no rule, or one that a little time does not mend.
    pub fn allowing(&self, plan: &Plan, shift: ShiftId) -> Option<(Day, Vec<String>)> {
        let violations = |problem: &Self| problem.schedule(shift, &plan.routes[shift]).violations;
        let mending =
            violations(self).iter().map(|violation| Relaxation::mending(self, violation)).collect::<Option<Vec<_>>>();
        let relaxations = mending.filter(|all| (1..=MOST).contains(&all.len()))?;
        let eased = self.changed(|day| relaxations.iter().for_each(|relaxation| relaxation.apply(day)));
        let words = relaxations.iter().map(|relaxation| relaxation.describe(&self.day, None)).collect();
        violations(&eased).is_empty().then(|| (Day::clone(&eased.day), words))
    }
}
