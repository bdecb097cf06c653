//! Every set of tasks that a group can do at a given profit or more, each in its best order.

use std::collections::{BTreeMap, HashMap};

use crate::{
    routes::{
        TaskId, Totals,
        columns::{CompletionBounds, LinearObjective, PricingProblem},
        rules::{Earliest, NEVER},
    },
    time::{Clock, Seconds},
};

/// Some of a network's tasks, by their places in its list.
pub(super) type Set = u128;

pub(super) struct EnumeratedRoute {
    pub set: Set,
    pub stops: Vec<TaskId>,
    pub totals: Totals,
}

/// A route up to the end of one of its stops.
#[derive(Clone, Copy)]
struct Partial {
    set: Set,
    /// Of its tasks, travel aside.
    profit: f64,
    ready: Earliest,
    travel: Seconds,
    place: u8,
    is_dominated: bool,
    parent: Option<u32>,
    /// The partial route before this one with the same set and the same last stop.
    rival: Option<u32>,
}

impl Partial {
    fn dominates(&self, other: &Self) -> bool {
        self.travel <= other.travel && self.ready.0[0] <= other.ready.0[0] && self.ready.time() <= other.ready.0[1]
    }
}

struct Enumerator<'a> {
    pricing: &'a PricingProblem<'a>,
    completion: CompletionBounds,
    /// By task.
    bits: &'a [Set],
    least: f64,
    partials: Vec<Partial>,
    /// The latest partial route for each set and last stop, among those of the length being built.
    latest: HashMap<(Set, u8), u32>,
}

/// The routes with stops whose profit may be `least` or more. `bits` gives each task's set.
///
/// `None` if that takes more than `most` partial routes, or `should_stop` says so.
pub(super) fn list(
    pricing: &PricingProblem<'_>,
    objective: &LinearObjective,
    bits: &[Set],
    least: f64,
    most: usize,
    should_stop: &dyn Fn() -> bool,
) -> Option<Vec<EnumeratedRoute>> {
    let mut completion = CompletionBounds::default();
    completion.fill(pricing, usize::MAX);
    let mut enumerator = Enumerator { pricing, completion, bits, least, partials: Vec::new(), latest: HashMap::new() };
    let (profit, ready, travel) = (pricing.opening, pricing.shift.earliest(), Seconds::ZERO);
    let start = Partial { set: 0, profit, ready, travel, place: 0, is_dominated: false, parent: None, rival: None };
    for (place, stop) in pricing.eligible.iter().enumerate() {
        enumerator.extend(&start, None, place, stop.out);
    }

    let mut best: BTreeMap<Set, EnumeratedRoute> = BTreeMap::new();
    let mut done = 0;
    while done < enumerator.partials.len() {
        enumerator.latest.clear();
        for id in std::mem::replace(&mut done, enumerator.partials.len())..done {
            if enumerator.partials.len() > most || (id % 256 == 0 && should_stop()) {
                return None;
            }
            if let Some(route) = enumerator.expand(id as u32)
                && best.get(&route.set).is_none_or(|old| objective.prefers(pricing.problem, &route.totals, &old.totals))
            {
                best.insert(route.set, route);
            }
        }
    }
    Some(best.into_values().collect())
}

impl Enumerator<'_> {
    /// Extends a partial route to every next stop, and returns it as a whole route if it is good enough as one.
    fn expand(&mut self, id: u32) -> Option<EnumeratedRoute> {
        let (pricing, partial) = (self.pricing, self.partials[id as usize]);
        if partial.is_dominated {
            return None;
        }
        let stop = &pricing.eligible[usize::from(partial.place)];
        if (partial.set.count_ones() as usize) < pricing.shift.room {
            for arc in &pricing.network.arcs[stop.task] {
                if let Some(place) = pricing.place_of(arc.to).filter(|_| partial.set & self.bits[arc.to] == 0) {
                    self.extend(&partial, Some(id), place, arc.leg);
                }
            }
        }

        let (back, travel) = (pricing.back(stop, partial.ready)?, partial.travel + stop.home);
        (partial.profit - pricing.cost(travel) + pricing.rest_of_day(back) >= self.least).then(|| {
            let ids = std::iter::successors(Some(id), |&id| self.partials[id as usize].parent);
            let mut stops: Vec<_> =
                ids.map(|id| pricing.eligible[usize::from(self.partials[id as usize].place)].task).collect();
            stops.reverse();
            let mut totals = pricing.shift.begun();
            for &task in &stops {
                totals.serve(&pricing.problem.jobs[task]);
            }
            let totals = totals.closed(totals.travel + i64::from(travel.0), (pricing.shift.hours.end - back).0.into());
            EnumeratedRoute { set: partial.set, stops, totals }
        })
    }

    fn extend(&mut self, from: &Partial, parent: Option<u32>, place: usize, leg: Seconds) {
        let (pricing, task) = (self.pricing, self.pricing.eligible[place].task);
        let (shift, owed) = (pricing.shift, pricing.shift.owed[0]);
        let done = from.ready.drive(leg, &[owed]).serve(&pricing.problem.jobs[task].times);
        let kept = |time: Clock, last: Clock| if time <= last.min(shift.hours.end) { time } else { NEVER };
        let ready = Earliest([kept(done.0[0], NEVER), kept(done.0[1], owed.last)]);
        if ready.time() >= NEVER {
            return;
        }
        let (set, profit, travel) =
            (from.set | self.bits[task], from.profit + pricing.profits[task], from.travel + leg);
        let (needed, time) = (self.least - profit + pricing.cost(travel), ready.time());
        let may_reach = |time, owes| time < NEVER && self.completion.leaving(place, time, owes) >= needed;
        if !(may_reach(ready.0[0], false) || may_reach(ready.0[1], true))
            || pricing.most_by_count(time, set.count_ones() as usize) < needed
            || pricing.most_by_time(time, |task| set & self.bits[task] == 0) < needed
        {
            return;
        }

        let key = (set, place as u8);
        let rival = self.latest.get(&key).copied();
        let partial = Partial { set, profit, ready, travel, place: key.1, is_dominated: false, parent, rival };
        let mut next = rival;
        while let Some(other) = next.map(|id| &mut self.partials[id as usize]) {
            if other.dominates(&partial) {
                return;
            }
            other.is_dominated |= partial.dominates(other);
            next = other.rival;
        }
        self.latest.insert(key, self.partials.len() as u32);
        self.partials.push(partial);
    }
}
