//! Letting a late route stand, by giving it the time that it lacks.

use super::concession::Concession;
use crate::routes::{Day, Plan, Problem, TechId};

/// More concessions than this are no longer a small change.
const MOST: usize = 3;

impl Problem {
    /// The day in which the technician's late route keeps every rule, with what was eased in words.
    /// `None` if the route breaks no rule, or one that a little time does not mend.
    pub fn allowing(&self, plan: &Plan, technician: TechId) -> Option<(Day, Vec<String>)> {
        let breaches = |problem: &Self| problem.time(technician, &plan.routes[technician]).breaches;
        let mending = breaches(self).iter().map(|breach| Concession::mending(self, breach)).collect::<Option<Vec<_>>>();
        let concessions = mending.filter(|all| (1..=MOST).contains(&all.len()))?;
        let eased = self.changed(|day| concessions.iter().for_each(|concession| concession.apply(day)));
        let words = concessions.iter().map(|concession| concession.describe(&self.day, None)).collect();
        breaches(&eased).is_empty().then(|| (Day::clone(&eased.day), words))
    }
}
