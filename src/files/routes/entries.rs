//! A plan as the list of things that happen, which every export is made from.

use crate::{
    routes::{Phrasing, Problem, Review, Schedule, Stop, Task, TaskId, Violation},
    time::Span,
};

#[derive(Clone, Copy)]
pub(super) enum Entry<'a> {
    /// With its position among the stops.
    Task(usize, &'a Stop, &'a Task),
    Break(Span),
    /// The leg to the end base.
    Return(Span),
}

/// A route's stops, breaks and return, in the order that they happen. An unused technician has none.
pub(super) fn entries<'a>(problem: &'a Problem, route: &'a Schedule) -> Vec<Entry<'a>> {
    let mut entries: Vec<_> =
        route.stops.iter().enumerate().map(|(at, stop)| Entry::Task(at, stop, &problem.day.tasks[stop.task])).collect();
    if !entries.is_empty() {
        entries.push(Entry::Return(route.homeward));
        for taken in route.breaks.iter().rev() {
            entries.insert(taken.before + usize::from(route.is_after_return(taken)), Entry::Break(taken.span));
        }
    }
    entries
}

/// The rules broken at one task or, with no task, by the route as a whole, in words.
pub(super) fn violations_at(problem: &Problem, violations: &[Violation], task: Option<TaskId>) -> String {
    let here = violations.iter().filter(|violation| violation.task == task);
    here.map(|violation| violation.describe(problem, Phrasing::Is)).collect::<Vec<_>>().join("; ")
}

/// Every violation, by the shift whose route it is on.
pub(super) fn violations_by_route(review: &Review) -> Vec<Vec<Violation>> {
    let mut routes = vec![Vec::new(); review.routes.len()];
    for violation in &review.violations {
        if let Some(shift) = violation.shift {
            routes[shift].push(*violation);
        }
    }
    routes
}
