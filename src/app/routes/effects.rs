//! What a change to some routes does that no rule forbids: overtime, lateness, missed wishes and cost.

use super::words::signed_money;
use crate::{
    routes::{Problem, Review, Schedule, TaskId},
    time::{Seconds, in_words},
};

/// Less than this is not worth a caution.
const NOTICED: Seconds = Seconds(30);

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
        let tasks = route.stops.iter().map(|stop| stop.task);
        let unwished = tasks.filter(|&task| is_new(task) && !problem.is_preferred(task, route.shift));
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
