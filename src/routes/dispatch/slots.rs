//! The best places for a task, as the plan stands or by moving one other task.

use std::cmp::Reverse;

use super::{Advisor, Suggestion, suggestion::Steps};
use crate::{
    routes::{Slot, TaskId, tour::Tour},
    time::Seconds,
};

/// How many slots that need no other change are offered.
const MOST_PLAIN: usize = 5;
/// How many slots that open by moving another task are offered.
const MOST_OPENED: usize = 3;

/// Steps with the travel that they add to the plan without the task.
type Candidate = (Seconds, Steps);

/// A tour that takes the task in place of one of its stops.
struct Exchange {
    tour: Tour,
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
            plain.iter().all(|(other, plain)| plain.slot.technician != steps.slot.technician || other > cost)
        });
        let mut slots = self.cheapest(task, plain, MOST_PLAIN);
        slots.extend(self.cheapest(task, opened, MOST_OPENED));
        slots
    }

    /// The cheapest candidates that stand the test, each for another technician.
    pub(super) fn cheapest(&self, task: TaskId, mut candidates: Vec<Candidate>, most: usize) -> Vec<Suggestion> {
        // Of two places that cost the same, the later one puts off fewer stops.
        candidates.sort_by_key(|(cost, steps)| (*cost, steps.slot.technician, Reverse(steps.slot.index)));
        let here = self.plan.slot_of(task).map(Steps::placing);
        let mut chosen: Vec<Suggestion> = Vec::new();
        for (_, steps) in candidates.into_iter().filter(|(_, steps)| Some(steps) != here.as_ref()) {
            if chosen.len() == most {
                break;
            }
            if chosen.iter().all(|other| other.technician() != steps.slot.technician) {
                chosen.extend(self.verify(task, steps));
            }
        }
        chosen
    }

    pub(super) fn plain_slots(&self, task: TaskId) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for tour in self.qualified_tours(task) {
            let fits = tour.fits(self.problem, task);
            candidates.extend(fits.map(|(index, fit)| (fit.extra_travel, Steps::placing(self.slot(tour, index)))));
        }
        candidates
    }

    pub(super) fn opened_slots(&self, task: TaskId) -> Vec<Candidate> {
        let mut exchanges = self.exchanges(task);
        exchanges.sort_by_key(|exchange| exchange.extra_travel);
        let mut candidates = Vec::new();
        let mut least: Vec<Option<Seconds>> = vec![None; self.tours.len()];
        for exchange in exchanges {
            // Placing a task again seldom saves travel, so a dearer start will not end cheaper.
            let least = &mut least[exchange.slot.technician];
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
        for whole in self.qualified_tours(task).filter(|tour| tour.is_feasible()) {
            let mut shorter = whole.clone();
            for at in 0..whole.stops().len() {
                let displaced = shorter.remove(self.problem, at);
                for (index, _) in shorter.fits(self.problem, task) {
                    let mut tour = shorter.clone();
                    tour.insert(self.problem, task, index);
                    let extra_travel = Seconds((tour.totals().travel - whole.totals().travel) as i32);
                    exchanges.push(Exchange { slot: self.slot(&tour, index), tour, displaced, extra_travel });
                }
                shorter.set(self.problem, whole.stops());
            }
        }
        exchanges
    }

    /// The cheapest slot for the displaced task, its own route included, with the travel that it adds.
    fn new_home(&self, exchange: &Exchange) -> Option<(Seconds, Slot)> {
        let (problem, task) = (self.problem, exchange.displaced);
        let others = self.tours.iter().flatten().filter(|tour| tour.technician != exchange.tour.technician);
        let tours = others.chain([&exchange.tour]).filter(|tour| problem.is_able(task, tour.technician));
        let fits =
            tours.flat_map(|tour| tour.fits(problem, task).map(move |(index, fit)| (fit.extra_travel, tour, index)));
        let (travel, tour, index) = fits.min_by_key(|(travel, ..)| *travel)?;
        Some((travel, self.slot(tour, index)))
    }
}
