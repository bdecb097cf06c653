//! Why there is no plan.

use super::{SearchResult, Subproblem};
use crate::{
    duties::{Cost, violation::crews},
    solve::SolveError,
};

/// How many trips a message names.
const MOST_NAMED: usize = 5;

/// Refuses a subproblem that needs no search to be seen to have no plan.
pub(in crate::duties) fn check_before_search(subproblem: &Subproblem<'_>) -> Result<(), SolveError> {
    let mut causes: Vec<_> = subproblem.trips.iter().filter_map(|&trip| subproblem.problem.too_long(trip)).collect();
    if causes.len() > MOST_NAMED {
        let more = causes.drain(MOST_NAMED..).count();
        causes.push(format!("and so are {more} more"));
    }
    if let Some(fixed) = subproblem.settings().crews.map(|fixed| fixed as usize) {
        let locked = subproblem.problem.timetable.locked.len();
        if fixed < locked {
            causes.push(format!("{} cannot work, since more duties than that are locked: {locked}", crews(fixed)));
        } else if fixed > locked + subproblem.trips.len() {
            let most = locked + subproblem.trips.len();
            causes.push(format!("{} cannot work, since each needs a trip; the most is {most}", crews(fixed)));
        }
    }
    if causes.is_empty() { Ok(()) } else { Err(SolveError::NoPlan(causes.join("; "))) }
}

/// `fewest` is a search for the fewest crews that did not get down to the fixed number.
pub(super) fn too_few_crews(subproblem: &Subproblem<'_>, fewest: &SearchResult) -> SolveError {
    if fewest.best.violations > 0 {
        return no_plan(subproblem, fewest);
    }
    let locked = subproblem.problem.timetable.locked.len();
    let least = locked
        + ((fewest.bound + subproblem.driving()).0 / Cost::from(subproblem.settings().max_spread).0.max(1)) as usize;
    let (fixed, found) = (locked + subproblem.crews.1, locked + fewest.best.chains.len());
    SolveError::NoPlan(if fewest.is_proven {
        format!("{} cannot work; the least number that can is {found}", crews(fixed))
    } else if least > fixed {
        format!("{} cannot work; at least {least} are needed, and a plan was found with {found}", crews(fixed))
    } else {
        format!("no plan with {} was found in the time given; the fewest found was {found}", crews(fixed))
    })
}

/// `found` is a search whose best solution breaks rules.
pub(super) fn no_plan(subproblem: &Subproblem<'_>, found: &SearchResult) -> SolveError {
    let verdict = if found.is_proven { "no plan keeps every rule" } else { "no plan that keeps every rule was found" };
    let review = subproblem.problem.review(&subproblem.plan(&found.best));
    let is_free = |name: &String| subproblem.problem.timetable.locked.iter().all(|locked| locked.name != *name);
    let broken = review.schedules.iter().find(|schedule| !schedule.violations.is_empty() && is_free(&schedule.name));
    SolveError::NoPlan(match (broken, subproblem.settings().crews) {
        (Some(schedule), _) => {
            let trip = &subproblem.problem.timetable.trips[schedule.trips[0]];
            format!("{verdict}; trip {} ({}) is left without a duty that has its break", trip.id, trip.span)
        }
        (None, Some(fixed)) => format!("{verdict} with exactly {}", crews(fixed as usize)),
        (None, None) => verdict.to_owned(),
    })
}
