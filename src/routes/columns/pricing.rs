//! A group's most profitable routes, by labelling forwards in time.
//!
//! Only the most promising labels of each slice of the shift go on. What the others could still have reached counts
//! towards the ceiling, so the ceiling holds at any width, and is exact once nothing that matters is dropped.

use super::{
    completion_bounds::CompletionBounds,
    ng_sets::{NgPath, NgSets},
    pricing_problem::PricingProblem,
    route_costs::{RouteCosts, Used},
};
use crate::{
    routes::{
        TaskId,
        rules::{Earliest, NEVER},
    },
    time::{Clock, Seconds},
};

const SLICES: usize = 64;
/// See [`Pricer::pruning`]. A search that finds nothing at this is run again at zero.
const PRUNING: f64 = 0.7;
/// How many of its nearest arcs a label tries, for each unit of width.
const ARCS_A_WIDTH: usize = 24;
const MOST_ROUTES: usize = 12;
/// A label is compared with at most this many others before it is let through.
const MOST_COMPARISONS: usize = 2_000;

pub(crate) struct PricedRoutes {
    /// No route with a stop makes more profit.
    pub ceiling: f64,
    /// Some routes that beat the floor, the best first. They may repeat tasks as far as the [`NgSets`] allows.
    pub routes: Vec<Vec<TaskId>>,
    /// Theirs.
    pub profits: Vec<f64>,
}

/// A route up to the end of one of its stops.
#[derive(Clone, Copy)]
struct Label {
    profit: f64,
    time: Clock,
    ng_path: NgPath,
    /// Counted only where the technician's limit could bind.
    stops: u16,
    owes: bool,
    id: u32,
    used: Used,
}

#[derive(Clone, Copy)]
struct Node {
    label: Label,
    place: usize,
    parent: Option<u32>,
    is_dominated: bool,
}

#[derive(Default)]
struct Slice {
    /// Labels waiting their turn, each with the most that it could reach.
    waiting: Vec<(f64, u32)>,
    /// Labels that promise no more than this are dropped.
    cutoff: f64,
}

/// Working memory, kept from one group to the next.
#[derive(Default)]
pub(crate) struct Pricer {
    completion: CompletionBounds,
    nodes: Vec<Node>,
    /// For each stop, its undominated labels in order of time.
    fronts: Vec<Vec<Label>>,
    slices: Vec<Slice>,
    width: usize,
    floor: f64,
    /// How far from the floor up to `dropped` a label has to promise in order to be made.
    pruning: f64,
    slices_a_second: f64,
    /// The most that any dropped label could have reached.
    dropped: f64,
}

impl Label {
    #[inline]
    fn dominates(&self, other: &Self, per_out: Option<f64>) -> bool {
        self.profit >= other.profit
            && self.time <= other.time
            && self.ng_path.is_within(other.ng_path)
            && self.stops <= other.stops
            && (other.owes || !self.owes)
            && per_out.is_none_or(|per_out| self.used.dominates(&other.used, self.profit - other.profit, per_out))
    }

    /// What going home from the stop at `place` adds to its profit, if it can.
    fn closing(&self, pricing: &PricingProblem<'_>, place: usize) -> Option<f64> {
        let (stop, problem) = (&pricing.eligible[place], pricing.problem);
        let Some(costs) = &pricing.costs else { return pricing.closing(stop, self.earliest()) };
        let waiting = costs.closing(pricing.shift, self.used, stop.home, pricing.back(stop, self.earliest())?)?;
        let km = || problem.roads.distance(problem.jobs[stop.task].site, pricing.shift.end).km();
        Some(-pricing.cost(stop.home) - costs.beyond_time(stop.home, km) - waiting)
    }

    fn earliest(&self) -> Earliest {
        if self.owes { Earliest([NEVER, self.time]) } else { Earliest([self.time, NEVER]) }
    }
}

impl Pricer {
    /// Looks for routes whose profit is above `floor`, following `width` labels from each slice of the shift.
    pub fn price(
        &mut self,
        pricing: &PricingProblem<'_>,
        ng_sets: &NgSets,
        floor: f64,
        width: usize,
        should_stop: &dyn Fn() -> bool,
    ) -> PricedRoutes {
        let leave = pricing.shift.start.leave;
        let rough = pricing.opening + pricing.most_by_time(leave, |_| true).min(pricing.most_by_count(leave, 0));
        if rough <= floor || pricing.eligible.is_empty() || should_stop() {
            return PricedRoutes { ceiling: rough.max(floor), routes: Vec::new(), profits: Vec::new() };
        }
        self.completion.fill(pricing, 12 + 4 * width);
        let mut priced_routes = self.search(pricing, ng_sets, (floor, PRUNING), width, should_stop);
        if priced_routes.routes.is_empty() && priced_routes.ceiling > floor {
            let again = self.search(pricing, ng_sets, (floor, 0.0), width, should_stop);
            priced_routes = PricedRoutes { ceiling: again.ceiling.min(priced_routes.ceiling), ..again };
        }
        PricedRoutes { ceiling: priced_routes.ceiling.min(rough), ..priced_routes }
    }

    fn search(
        &mut self,
        pricing: &PricingProblem<'_>,
        ng_sets: &NgSets,
        (floor, pruning): (f64, f64),
        width: usize,
        should_stop: &dyn Fn() -> bool,
    ) -> PricedRoutes {
        let (shift, leave) = (pricing.shift, pricing.shift.start.leave);
        self.reset(pricing, floor, width);
        self.pruning = pruning;
        let owes = shift.owed[0].is_owed();
        let used = pricing.costs.as_ref().map(RouteCosts::unused).unwrap_or_default();
        let start =
            Label { profit: pricing.opening, time: leave, ng_path: NgPath::default(), stops: 0, owes, id: 0, used };
        for (place, stop) in pricing.eligible.iter().enumerate() {
            self.extend(pricing, &start, None, place, stop.out);
        }

        let mut finished = Vec::new();
        for slice in 0..SLICES {
            // Stops that take little time put new labels into the slice that is being worked on.
            let mut turns = width;
            while !self.slices[slice].waiting.is_empty() {
                self.thin(slice, if should_stop() { 0 } else { turns });
                for (_, id) in std::mem::take(&mut self.slices[slice].waiting) {
                    let Node { label, place, is_dominated, .. } = self.nodes[id as usize];
                    turns -= 1;
                    if !is_dominated {
                        let closing = label.closing(pricing, place);
                        finished.extend(closing.map(|it| (label.profit + it, id)).filter(|&(it, _)| it > floor));
                        self.expand(pricing, ng_sets, &label, place);
                    }
                }
            }
        }
        finished.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let best = finished.first().map_or(floor, |&(profit, _)| profit);
        let (routes, profits) = self.routes(pricing, &finished).into_iter().unzip();
        PricedRoutes { ceiling: best.max(self.dropped), routes, profits }
    }

    fn reset(&mut self, pricing: &PricingProblem<'_>, floor: f64, width: usize) {
        (self.floor, self.dropped, self.width) = (floor, floor, width);
        self.slices_a_second = SLICES as f64 / (pricing.shift.seconds_left() + 1) as f64;
        self.nodes.clear();
        self.fronts.iter_mut().for_each(Vec::clear);
        self.fronts.resize_with(self.fronts.len().max(pricing.eligible.len()), Vec::new);
        self.slices.resize_with(SLICES, Slice::default);
        self.slices.iter_mut().for_each(|slice| slice.cutoff = floor);
    }

    fn expand(&mut self, pricing: &PricingProblem<'_>, ng_sets: &NgSets, label: &Label, place: usize) {
        if usize::from(label.stops) >= pricing.shift.room {
            return;
        }
        let from = pricing.eligible[place].task;
        let owed = pricing.shift.owed[0];
        let rested_at = if label.owes { owed.end_from(label.time) } else { NEVER };
        // The most to reach over `leg`, given the completion bound on arrival. A break on arrival is part of that bound.
        let promise = |leg: Seconds, completion: &dyn Fn(Clock, bool) -> f64| {
            let rested = if rested_at < NEVER { completion(rested_at + leg, false) } else { f64::NEG_INFINITY };
            label.profit - pricing.cost(leg) + completion(label.time + leg, label.owes).max(rested)
        };
        // Whatever falls short of this is covered by `dropped` already.
        let bar = self.floor + self.pruning * (self.dropped - self.floor);
        let (mut turns, mut unseen) = (ARCS_A_WIDTH * self.width, pricing.network.beyond[from]);
        for arc in &pricing.network.arcs[from] {
            let Some(next) = pricing.place_of(arc.to) else { continue };
            if turns == 0 {
                unseen = arc.leg;
                break;
            }
            turns -= 1;
            let most = promise(arc.leg, &|time, owes| self.completion.arriving(next, time, owes));
            if most > bar {
                // Every cutoff is covered by `dropped` too, so a guess at the slice is safe.
                let end = pricing.problem.jobs[arc.to].times.end_from(label.time + arc.leg);
                if most > self.slices[self.slice_of(pricing, end)].cutoff
                    && let Some(ng_path) = ng_sets.step(from, label.ng_path, arc.to)
                {
                    self.extend(pricing, &Label { ng_path, ..*label }, Some(label.id), next, arc.leg);
                }
            } else if promise(arc.leg, &|time, owes| self.completion.anywhere(time, owes)) <= bar {
                return;
            }
        }
        let rest = promise(unseen, &|time, owes| self.completion.anywhere(time, owes));
        self.dropped =
            self.dropped.max(rest.min(label.profit + self.completion.leaving(place, label.time, label.owes)));
    }

    #[inline]
    fn slice_of(&self, pricing: &PricingProblem<'_>, time: Clock) -> usize {
        ((f64::from((time - pricing.shift.start.leave).0) * self.slices_a_second) as usize).min(SLICES - 1)
    }

    /// Drives `leg` to the stop at `place` and serves it, with and without the break on the way.
    fn extend(&mut self, pricing: &PricingProblem<'_>, from: &Label, parent: Option<u32>, place: usize, leg: Seconds) {
        let (shift, task) = (pricing.shift, pricing.eligible[place].task);
        let done = from.earliest().drive(leg, &[shift.owed[0]]).serve(&pricing.problem.jobs[task].times);
        let profit = from.profit - pricing.cost(leg) + pricing.profits[task];
        let stops = from.stops + u16::from(shift.room < pricing.eligible.len());
        for (time, owes) in [(done.0[0], false), (done.0[1], true)] {
            if time <= shift.hours.end && (!owes || time <= shift.owed[0].last) {
                let (mut profit, mut used) = (profit, from.used);
                if let Some(costs) = &pricing.costs {
                    let (problem, job) = (pricing.problem, &pricing.problem.jobs[task]);
                    let Some(more) = costs.extend(used, leg, (task, job), time) else { continue };
                    let before = parent.map(|parent| pricing.eligible[self.nodes[parent as usize].place].task);
                    let site = before.map_or(shift.start.site, |before| problem.jobs[before].site);
                    let km = || problem.roads.distance(site, Some(job.site)).km();
                    (profit, used) = (profit - costs.beyond_time(leg, km) - costs.lateness(task, time), more);
                }
                let promise = self.completion.leaving(place, time, owes).min(pricing.most_by_count(time, stops.into()));
                let label =
                    Label { profit, time, ng_path: from.ng_path, stops, owes, id: self.nodes.len() as u32, used };
                self.admit(pricing, Node { label, place, parent, is_dominated: false }, profit + promise);
            }
        }
    }

    fn admit(&mut self, pricing: &PricingProblem<'_>, node: Node, promise: f64) {
        let label = node.label;
        let slice = self.slice_of(pricing, label.time);
        if promise <= self.slices[slice].cutoff {
            self.dropped = self.dropped.max(promise);
            return;
        }
        let (front, per_out) = (&mut self.fronts[node.place], pricing.costs.as_ref().map(|costs| costs.rates.out));
        let later = front.partition_point(|other| other.time <= label.time);
        if front[..later].iter().rev().take(MOST_COMPARISONS).any(|other| other.dominates(&label, per_out)) {
            return;
        }
        let no_earlier = front[..later].partition_point(|other| other.time < label.time);
        for dominated in front.extract_if(no_earlier.., |other| label.dominates(other, per_out)) {
            self.nodes[dominated.id as usize].is_dominated = true;
        }
        front.insert(no_earlier, label);
        self.nodes.push(node);
        self.slices[slice].waiting.push((promise, label.id));
        if self.slices[slice].waiting.len() >= 2 * self.width {
            self.thin(slice, self.width);
        }
    }

    /// Keeps the `most` labels of a slice that promise most.
    fn thin(&mut self, slice: usize, most: usize) {
        let Slice { waiting, cutoff } = &mut self.slices[slice];
        waiting.retain(|&(_, id)| !self.nodes[id as usize].is_dominated);
        if waiting.len() > most {
            let (_, &mut (promise, _), _) = waiting.select_nth_unstable_by(most, |a, b| b.0.total_cmp(&a.0));
            (*cutoff, self.dropped) = (cutoff.max(promise), self.dropped.max(promise));
            waiting.truncate(most);
        }
    }

    /// The first few of the `finished` labels whose sets of tasks differ, as routes.
    fn routes(&self, pricing: &PricingProblem<'_>, finished: &[(f64, u32)]) -> Vec<(Vec<TaskId>, f64)> {
        let (mut routes, mut sets) = (Vec::new(), Vec::new());
        for &(profit, id) in finished.iter().take(4 * MOST_ROUTES) {
            let nodes = std::iter::successors(Some(id), |&id| self.nodes[id as usize].parent);
            let mut stops: Vec<_> = nodes.map(|id| pricing.eligible[self.nodes[id as usize].place].task).collect();
            stops.reverse();
            let mut set = stops.clone();
            set.sort_unstable();
            if routes.len() < MOST_ROUTES && !sets.contains(&set) {
                sets.push(set);
                routes.push((stops, profit));
            }
        }
        routes
    }
}
