//! What a change to some routes does that no rule forbids: overtime, lateness, missed wishes and cost.

use super::words::{self, signed_money};
use crate::{
    routes::{Day, Preview, Problem, Review, Schedule, Slot, TaskId, dispatch::listed},
    time::{Seconds, in_words},
};

/// Less than this is not worth a caution.
const NOTICED: Seconds = Seconds(30);
/// No more of the tasks that go with a moved one are named.
const MOST_COMPANIONS: usize = 4;

/// Who has `task` in `routes`, and when.
pub(super) fn booking(day: &Day, routes: &[Schedule], task: TaskId) -> Option<String> {
    let start_in = |route: &Schedule| route.stops.iter().find(|stop| stop.task == task).map(|stop| stop.start);
    routes.iter().find_map(|route| Some(words::booking(day, route.shift, start_in(route)?)))
}

/// What a move of `task` does by way of links: the tasks that go with it, and the other routes whose times move.
pub(super) fn on_partners(problem: &Problem, review: &Review, task: TaskId, preview: &Preview) -> Vec<String> {
    let (day, companions) = (&*problem.day, &preview.companions.0);
    let sentence = |&(other, _): &(TaskId, Option<Slot>)| match (
        booking(day, &preview.routes, other),
        day.crew(task).any(|it| it == other),
    ) {
        (Some(booking), true) => Some(format!("In the crew: {booking}")),
        (Some(booking), false) => Some(format!("{} goes with it: {booking}", day.tasks[other].label())),
        (None, false) if !day.tasks[other].is_extra_member() => {
            Some(format!("{} is unassigned too", day.tasks[other].label()))
        }
        (None, _) => None,
    };
    let is_only_retimed = |route: &&Schedule| {
        let pairs = || route.stops.iter().zip(&review.routes[route.shift].stops);
        let is_alike = route.stops.len() == review.routes[route.shift].stops.len()
            && pairs().all(|(new, old)| new.task == old.task);
        is_alike && pairs().any(|(new, old)| (new.start - old.start).0.abs() >= NOTICED.0)
    };
    let others: Vec<_> =
        preview.routes.iter().filter(is_only_retimed).map(|route| day.shift_in_words(route.shift)).collect();
    let others = (!others.is_empty()).then(|| format!("Also moves {}", listed(others.iter().map(String::as_str))));
    companions.iter().filter_map(sentence).take(MOST_COMPANIONS).chain(others).collect()
}

/// What gets worse once `changed` take the place of their shifts' routes, a sentence each.
pub(super) fn cautions(problem: &Problem, review: &Review, changed: &[Schedule]) -> Vec<String> {
    let (day, mut cautions) = (&problem.day, Vec::new());
    for route in changed {
        let who = day.worker(route.shift).label();
        if route.totals.overtime - review.routes[route.shift].totals.overtime >= NOTICED.0.into() {
            cautions.push(format!("{who} would work {} overtime", in_words(route.totals.overtime)));
        }
        let late_before = |task: TaskId| {
            review.slots[task].map_or(Seconds::ZERO, |slot| review.routes[slot.shift].stops[slot.index].late)
        };
        let later: Vec<_> = route.stops.iter().filter(|stop| stop.late - late_before(stop.task) >= NOTICED).collect();
        if let Some(worst) = later.iter().max_by_key(|stop| stop.late) {
            let others = if later.len() > 1 { format!(", and {} more", later.len() - 1) } else { String::new() };
            cautions.push(format!("{} would be {} late{others}", day.tasks[worst.task].id, worst.late));
        }
        let is_new = |task: TaskId| review.slots[task].is_none_or(|slot| slot.shift != route.shift);
        let unwished = route.stops.iter().filter(|stop| stop.is_stranger && is_new(stop.task)).map(|stop| stop.task);
        cautions.extend(unwished.map(|task| format!("{who} is not preferred for {}", day.tasks[task].id)));
    }
    cautions
}

/// Such as "cost +12.50"; `None` on a day with no rates.
pub(super) fn cost_change(problem: &Problem, review: &Review, changed: &[Schedule]) -> Option<String> {
    if !problem.has_rates() {
        return None;
    }
    let mut after = review.clone();
    for route in changed {
        let old = std::mem::replace(&mut after.routes[route.shift], route.clone());
        after.unassigned.extend(old.stops.iter().map(|stop| stop.task));
    }
    after.unassigned.retain(|&task| !changed.iter().flat_map(|route| &route.stops).any(|stop| stop.task == task));
    after.totals = after.routes.iter().map(|route| route.totals).sum();
    Some(format!("cost {}", signed_money(problem.cost(&after).total() - problem.cost(review).total())))
}
