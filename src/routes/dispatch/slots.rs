//! The best places for a task, as the plan stands or by moving one other task.

use std::cmp::Reverse;

use super::{Advisor, Suggestion, suggestion::Steps};
use crate::{
    routes::{Route, Slot, TaskId},
    time::Seconds,
};

/// How many slots that need no other change are offered.
const MOST_PLAIN: usize = 5;
/// How many slots that open by moving another task are offered.
const MOST_OPENED: usize = 3;

/// Steps with what they add to the plan without the task: travel, and a charge for overtime, lateness or a stranger.
type Candidate = (Seconds, Steps);

/// A tour that takes the task in place of one of its stops.
struct Exchange {
    route: Route,
    slot: Slot,
    displaced: TaskId,
    /// Before the displaced task is placed again.
    extra_travel: Seconds,
}

impl Advisor<'_> {
    /// The few cheapest other places for `task`, at most one of each kind for a technician: first those that are free,
    /// then those that open by moving one other task. The task's own pin to a technician does not count.
    pub fn best_slots(&self, task: TaskId) -> Vec<Suggestion> {
        if !self.problem.jobs[task].is_free {
            return Vec::new();
        }
        let plain = self.plain_slots(task);
        let mut opened = self.opened_slots(task);
        opened.retain(|(cost, steps)| {
            plain.iter().all(|(other, plain)| plain.slot.shift != steps.slot.shift || other > cost)
        });
        let mut slots = self.cheapest(task, plain, MOST_PLAIN);
        slots.extend(self.cheapest(task, opened, MOST_OPENED));
        slots
    }

    /// The cheapest candidates that stand the test, each for another technician.
    pub(super) fn cheapest(&self, task: TaskId, mut candidates: Vec<Candidate>, most: usize) -> Vec<Suggestion> {
        // Of two places that cost the same, the later one puts off fewer stops.
        candidates.sort_by_key(|(cost, steps)| (*cost, steps.slot.shift, Reverse(steps.slot.index)));
        let here = self.plan.slot_of(task).map(Steps::placing);
        let mut chosen: Vec<Suggestion> = Vec::new();
        for (_, steps) in candidates.into_iter().filter(|(_, steps)| Some(steps) != here.as_ref()) {
            if chosen.len() == most {
                break;
            }
            if chosen.iter().all(|other| other.shift() != steps.slot.shift) {
                chosen.extend(self.verify(task, steps));
            }
        }
        chosen
    }

    pub(super) fn plain_slots(&self, task: TaskId) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for route in self.qualified_routes(task) {
            let fits = route.fits(self.problem, task);
            candidates.extend(fits.map(|(index, fit)| (fit.cost, Steps::placing(self.slot(route, index)))));
        }
        candidates
    }

    pub(super) fn opened_slots(&self, task: TaskId) -> Vec<Candidate> {
        let mut exchanges = self.exchanges(task);
        exchanges.sort_by_key(|exchange| exchange.extra_travel);
        let mut candidates = Vec::new();
        let mut least: Vec<Option<Seconds>> = vec![None; self.routes.len()];
        for exchange in exchanges {
            // Placing a task again seldom saves travel, so a dearer start will not end cheaper.
            let least = &mut least[exchange.slot.shift];
            if least.is_some_and(|least| least <= exchange.extra_travel) {
                continue;
            }
            if let Some((travel, slot)) = self.new_home(&exchange) {
                let cost = exchange.extra_travel + travel;
                *least = Some(least.map_or(cost, |least| least.min(cost)));
                let moved = Some((exchange.displaced, slot));
                candidates.push((cost, Steps { moved, ..Steps::placing(exchange.slot) }));
            }
        }
        candidates
    }

    fn exchanges(&self, task: TaskId) -> Vec<Exchange> {
        let mut exchanges = Vec::new();
        for whole in self.qualified_routes(task).filter(|route| route.is_feasible()) {
            let mut shorter = whole.clone();
            for at in 0..whole.len() {
                let displaced = shorter.remove(self.problem, at);
                for (index, fit) in shorter.fits(self.problem, task) {
                    let mut route = shorter.clone();
                    route.insert(self.problem, task, index);
                    let extra_travel = Seconds((route.travel() - whole.travel()) as i32) + fit.cost - fit.extra_travel;
                    exchanges.push(Exchange { slot: self.slot(&route, index), route, displaced, extra_travel });
                }
                shorter.copy_from(whole);
            }
        }
        exchanges
    }

    /// The cheapest slot for the displaced task, its own route included, with the travel that it adds.
    fn new_home(&self, exchange: &Exchange) -> Option<(Seconds, Slot)> {
        let (problem, task) = (self.problem, exchange.displaced);
        let others = self.routes.iter().flatten().filter(|route| route.shift != exchange.route.shift);
        let routes = others.chain([&exchange.route]).filter(|route| problem.is_able(task, route.shift));
        let fits = routes.flat_map(|route| route.fits(problem, task).map(move |(index, fit)| (fit.cost, route, index)));
        let (travel, route, index) = fits.min_by_key(|(travel, ..)| *travel)?;
        Some((travel, self.slot(route, index)))
    }
}
