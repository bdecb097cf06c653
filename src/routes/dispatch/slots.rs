//! The best places for a task, as the plan stands or by moving one other task.

use std::cmp::Reverse;

use super::{Advisor, Suggestion, suggestion::Steps};
use crate::{
    routes::{Opening, Route, ShiftId, Slot, TaskId},
    time::{Clock, Seconds},
};

/// How many slots that need no other change are offered.
const MOST_PLAIN: usize = 5;
/// In a plan of several days, each is in a morning or an afternoon of its own.
const MOST_HALF_DAYS: usize = 6;
/// How many slots that open by moving another task are offered.
const MOST_OPENED: usize = 3;
/// The most displaced tasks that a new place is sought for, and the most candidates that may fail their test.
const MOST_DISPLACED: usize = 200;
const MOST_FAILURES: usize = 20;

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
        let mut slots = if self.problem.day.has_several_days() {
            self.by_half_day(task)
        } else {
            self.cheapest(task, plain, MOST_PLAIN)
        };
        slots.extend(self.cheapest(task, opened, MOST_OPENED));
        slots
    }

    /// The cheapest slot of each morning and afternoon, the cheapest first.
    fn by_half_day(&self, task: TaskId) -> Vec<Suggestion> {
        let half = |shift: ShiftId, start: Clock| (self.problem.shifts[shift].day, start >= Clock::at(12, 0));
        let (mut openings, here) = (self.plain_openings(task), self.plan.slot_of(task));
        openings.retain(|opening| Some(opening.slot) != here);
        openings.sort_by_key(|opening| (opening.cost, opening.slot.shift, Reverse(opening.slot.index)));
        let (mut chosen, mut failures): (Vec<Suggestion>, _) = (Vec::new(), 0);
        for opening in openings {
            let is_new =
                |shift, start| chosen.iter().all(|other| half(other.shift(), other.start) != half(shift, start));
            if chosen.len() < MOST_HALF_DAYS && failures < MOST_FAILURES && is_new(opening.slot.shift, opening.start) {
                match self.verify(task, Steps::placing(opening.slot)).filter(|it| is_new(it.shift(), it.start)) {
                    Some(suggestion) => chosen.push(suggestion),
                    None => failures += 1,
                }
            }
        }
        chosen
    }

    /// The cheapest candidates that stand the test, each for another technician.
    pub(super) fn cheapest(&self, task: TaskId, mut candidates: Vec<Candidate>, most: usize) -> Vec<Suggestion> {
        // Of two places that cost the same, the later one puts off fewer stops.
        candidates.sort_by_key(|(cost, steps)| (*cost, steps.slot.shift, Reverse(steps.slot.index)));
        let here = self.plan.slot_of(task).map(Steps::placing);
        let (mut chosen, mut failures): (Vec<Suggestion>, _) = (Vec::new(), 0);
        for (_, steps) in candidates.into_iter().filter(|(_, steps)| Some(steps) != here.as_ref()) {
            if chosen.len() == most || failures == MOST_FAILURES {
                break;
            }
            if chosen.iter().all(|other| other.shift() != steps.slot.shift) {
                match self.verify(task, steps) {
                    Some(suggestion) => chosen.push(suggestion),
                    None => failures += 1,
                }
            }
        }
        chosen
    }

    pub(super) fn plain_slots(&self, task: TaskId) -> Vec<Candidate> {
        self.plain_openings(task).into_iter().map(|opening| (opening.cost, Steps::placing(opening.slot))).collect()
    }

    fn plain_openings(&self, task: TaskId) -> Vec<Opening> {
        if !self.problem.links.is_empty() {
            return self.linked_openings(task, <[_]>::to_vec);
        }
        let mut openings = Vec::new();
        for route in self.qualified_routes(task) {
            openings.extend(route.fits(self.problem, task).map(|(index, fit)| Opening {
                slot: self.slot(route, index),
                start: fit.start,
                extra_travel: fit.extra_travel,
                cost: fit.cost,
            }));
        }
        openings
    }

    pub(super) fn opened_slots(&self, task: TaskId) -> Vec<Candidate> {
        let mut exchanges = self.exchanges(task);
        exchanges.sort_by_key(|exchange| exchange.extra_travel);
        let mut candidates = Vec::new();
        let mut least: Vec<Option<Seconds>> = vec![None; self.routes.len()];
        let mut tried = 0;
        for exchange in exchanges {
            // Placing a task again seldom saves travel, so a dearer start will not end cheaper.
            let least = &mut least[exchange.slot.shift];
            if least.is_some_and(|least| least <= exchange.extra_travel) {
                continue;
            }
            if tried == MOST_DISPLACED {
                break;
            }
            tried += 1;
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
            let stays = |stop| self.problem.links.of(stop).iter().any(|link| link.same_route || link.is_simultaneous());
            for (at, _) in whole.stops().enumerate().filter(|&(_, stop)| !stays(stop)) {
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
        let others = self.able_routes(task).filter(|route| route.shift != exchange.route.shift);
        let routes = others.chain([&exchange.route]).filter(|route| problem.is_able(task, route.shift));
        let fits = routes.flat_map(|route| route.fits(problem, task).map(move |(index, fit)| (fit.cost, route, index)));
        let (travel, route, index) = fits.min_by_key(|(travel, ..)| *travel)?;
        Some((travel, self.slot(route, index)))
    }
}
