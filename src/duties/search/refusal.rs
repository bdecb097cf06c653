//! Why there is no plan.

use super::{Aim, Finding};
use crate::{duties::violation::crews, solve::SolveError};

/// How many trips a message names.
const MOST_NAMED: usize = 5;

/// Refuses an aim that needs no search to be seen to have no plan.
pub(in crate::duties) fn refuse_at_sight(aim: &Aim<'_>) -> Result<(), SolveError> {
    let mut causes: Vec<_> = aim.trips.iter().filter_map(|&trip| aim.problem.too_long(trip)).collect();
    if causes.len() > MOST_NAMED {
        let more = causes.drain(MOST_NAMED..).count();
        causes.push(format!("and so are {more} more"));
    }
    if let Some(fixed) = aim.settings().crews.map(|fixed| fixed as usize) {
        let locked = aim.problem.timetable.locked.len();
        if fixed < locked {
            causes.push(format!("{} cannot work, since more duties than that are locked: {locked}", crews(fixed)));
        } else if fixed > locked + aim.trips.len() {
            let most = locked + aim.trips.len();
            causes.push(format!("{} cannot work, since each needs a trip; the most is {most}", crews(fixed)));
        }
    }
    if causes.is_empty() { Ok(()) } else { Err(SolveError::NoPlan(causes.join("; "))) }
}

/// `fewest` is a search for the fewest crews that did not get down to the fixed number.
pub(super) fn too_few_crews(aim: &Aim<'_>, fewest: &Finding) -> SolveError {
    if fewest.best.faults > 0 {
        return no_plan(aim, fewest);
    }
    let locked = aim.problem.timetable.locked.len();
    let least = locked + ((fewest.bound + aim.driving()).0 / i64::from(aim.settings().max_spread.0).max(1)) as usize;
    let (fixed, found) = (locked + aim.crews.1, locked + fewest.best.chains.len());
    SolveError::NoPlan(if fewest.is_proven {
        format!("{} cannot work; the least number that can is {found}", crews(fixed))
    } else if least > fixed {
        format!("{} cannot work; at least {least} are needed, and a plan was found with {found}", crews(fixed))
    } else {
        format!("no plan with {} was found in the time given; the fewest found was {found}", crews(fixed))
    })
}

/// `found` is a search whose best draft breaks rules.
pub(super) fn no_plan(aim: &Aim<'_>, found: &Finding) -> SolveError {
    let verdict = if found.is_proven { "no plan keeps every rule" } else { "no plan that keeps every rule was found" };
    let review = aim.problem.review(&aim.plan(&found.best));
    let is_free = |name: &String| aim.problem.timetable.locked.iter().all(|locked| locked.name != *name);
    let broken = review.rosters.iter().find(|roster| !roster.violations.is_empty() && is_free(&roster.name));
    SolveError::NoPlan(match (broken, aim.settings().crews) {
        (Some(roster), _) => {
            let trip = &aim.problem.timetable.trips[roster.trips[0]];
            format!("{verdict}; trip {} ({}) is left without a duty that has its break", trip.id, trip.span)
        }
        (None, Some(fixed)) => format!("{verdict} with exactly {}", crews(fixed as usize)),
        (None, None) => verdict.to_owned(),
    })
}
