//! A plan as the list of things that happen, which every export is made from.

use crate::{
    routes::{Breach, Mood, Problem, Review, Stop, Task, TaskId, Timetable},
    time::Span,
};

#[derive(Clone, Copy)]
pub(super) enum Entry<'a> {
    Task(&'a Stop, &'a Task),
    Break(Span),
    /// The leg to the end base.
    Return(Span),
}

/// A route's stops, break and return, in the order that they happen. An unused technician has none.
pub(super) fn entries<'a>(problem: &'a Problem, route: &'a Timetable) -> Vec<Entry<'a>> {
    let mut entries: Vec<_> = route.stops.iter().map(|stop| Entry::Task(stop, &problem.day.tasks[stop.task])).collect();
    if !entries.is_empty() {
        entries.push(Entry::Return(route.homeward));
        if let Some(rest) = route.rest {
            entries.insert(rest.before + usize::from(route.rests_after_return()), Entry::Break(rest.span));
        }
    }
    entries
}

/// The rules broken at one task or, with no task, by the route as a whole, in words.
pub(super) fn breaches_at(problem: &Problem, breaches: &[Breach], task: Option<TaskId>) -> String {
    let here = breaches.iter().filter(|breach| breach.task == task);
    here.map(|breach| breach.describe(problem, Mood::Is)).collect::<Vec<_>>().join("; ")
}

/// Every breach, by the technician whose route it is on.
pub(super) fn breaches_by_route(review: &Review) -> Vec<Vec<Breach>> {
    let mut routes = vec![Vec::new(); review.routes.len()];
    for breach in &review.breaches {
        if let Some(technician) = breach.technician {
            routes[technician].push(*breach);
        }
    }
    routes
}
