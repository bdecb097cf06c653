//! A group's most profitable routes, by labelling forwards in time.
//!
//! Only the most promising labels of each slice of the shift go on. What the others could still have reached counts
//! towards the ceiling, so the ceiling holds at any width, and is exact once nothing that matters is dropped.

use super::{
    completion_bounds::CompletionBounds,
    ng_sets::{NgPath, NgSets},
    pricing_problem::PricingProblem,
};
use crate::{
    routes::{
        TaskId,
        rules::{Earliest, NEVER},
    },
    time::{Clock, Seconds},
};

const SLICES: usize = 64;
/// See [`Pricer::choosiness`]. A search that finds nothing at this is run again at zero.
const CHOOSINESS: f64 = 0.7;
/// How many of its nearest arcs a label tries, for each unit of width.
const ARCS_A_WIDTH: usize = 24;
const MOST_ROUTES: usize = 12;
/// A label is compared with at most this many others before it is let through.
const MOST_RIVALS: usize = 2_000;

pub(super) struct Quote {
    /// No route with a stop makes more profit.
    pub ceiling: f64,
    /// Some routes that beat the floor, the best first. They may repeat tasks as far as the [`NgSets`] allows.
    pub routes: Vec<Vec<TaskId>>,
}

/// A route up to the end of one of its calls.
#[derive(Clone, Copy)]
struct Label {
    profit: f64,
    time: Clock,
    ng_path: NgPath,
    /// Counted only where the technician's limit could bind.
    stops: u16,
    owes: bool,
    id: u32,
}

#[derive(Clone, Copy)]
struct Node {
    label: Label,
    place: usize,
    parent: Option<u32>,
    is_beaten: bool,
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
pub(super) struct Pricer {
    completion_bounds: CompletionBounds,
    nodes: Vec<Node>,
    /// For each call, its unbeaten labels in order of time.
    fronts: Vec<Vec<Label>>,
    slices: Vec<Slice>,
    width: usize,
    floor: f64,
    /// How far from the floor up to `dropped` a label has to promise in order to be made.
    choosiness: f64,
    slices_a_second: f64,
    /// The most that any dropped label could have reached.
    dropped: f64,
}

impl Label {
    #[inline]
    fn beats(&self, other: &Self) -> bool {
        self.profit >= other.profit
            && self.time <= other.time
            && self.ng_path.is_within(other.ng_path)
            && self.stops <= other.stops
            && (other.owes || !self.owes)
    }

    fn ready(&self) -> Earliest {
        if self.owes {
            Earliest { owing: self.time, rested: NEVER }
        } else {
            Earliest { owing: NEVER, rested: self.time }
        }
    }
}

impl Pricer {
    /// Looks for routes whose profit is above `floor`, following `width` labels from each slice of the shift.
    pub fn price(
        &mut self,
        pricing_problem: &PricingProblem<'_>,
        ng_sets: &NgSets,
        floor: f64,
        width: usize,
        should_stop: &dyn Fn() -> bool,
    ) -> Quote {
        let leave = pricing_problem.crew.route_start.leave;
        let rough = pricing_problem.opening
            + pricing_problem.most_by_time(leave, |_| true).min(pricing_problem.most_by_count(leave, 0));
        if rough <= floor || pricing_problem.calls.is_empty() || should_stop() {
            return Quote { ceiling: rough.max(floor), routes: Vec::new() };
        }
        self.completion_bounds.fill(pricing_problem, 12 + 4 * width);
        let mut quote = self.search(pricing_problem, ng_sets, (floor, CHOOSINESS), width, should_stop);
        if quote.routes.is_empty() && quote.ceiling > floor {
            let again = self.search(pricing_problem, ng_sets, (floor, 0.0), width, should_stop);
            quote = Quote { ceiling: again.ceiling.min(quote.ceiling), ..again };
        }
        Quote { ceiling: quote.ceiling.min(rough), ..quote }
    }

    fn search(
        &mut self,
        pricing_problem: &PricingProblem<'_>,
        ng_sets: &NgSets,
        (floor, choosiness): (f64, f64),
        width: usize,
        should_stop: &dyn Fn() -> bool,
    ) -> Quote {
        let (crew, leave) = (pricing_problem.crew, pricing_problem.crew.route_start.leave);
        self.reset(pricing_problem, floor, width);
        self.choosiness = choosiness;
        let owes = crew.route_start.pause.is_owed();
        let start =
            Label { profit: pricing_problem.opening, time: leave, ng_path: NgPath::default(), stops: 0, owes, id: 0 };
        for (place, call) in pricing_problem.calls.iter().enumerate() {
            self.extend(pricing_problem, &start, None, place, call.out);
        }

        let mut finished = Vec::new();
        for slice in 0..SLICES {
            // Calls that take little time put new labels into the slice that is being worked on.
            let mut turns = width;
            while !self.slices[slice].waiting.is_empty() {
                self.thin(slice, if should_stop() { 0 } else { turns });
                for (_, id) in std::mem::take(&mut self.slices[slice].waiting) {
                    let Node { label, place, is_beaten, .. } = self.nodes[id as usize];
                    turns -= 1;
                    if !is_beaten {
                        let closing = pricing_problem.closing(&pricing_problem.calls[place], label.ready());
                        finished.extend(closing.map(|it| (label.profit + it, id)).filter(|&(it, _)| it > floor));
                        self.expand(pricing_problem, ng_sets, &label, place);
                    }
                }
            }
        }
        finished.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let best = finished.first().map_or(floor, |&(profit, _)| profit);
        Quote { ceiling: best.max(self.dropped), routes: self.routes(pricing_problem, &finished) }
    }

    fn reset(&mut self, pricing_problem: &PricingProblem<'_>, floor: f64, width: usize) {
        (self.floor, self.dropped, self.width) = (floor, floor, width);
        self.slices_a_second = SLICES as f64 / (pricing_problem.crew.seconds_left() + 1) as f64;
        self.nodes.clear();
        self.fronts.iter_mut().for_each(Vec::clear);
        self.fronts.resize_with(self.fronts.len().max(pricing_problem.calls.len()), Vec::new);
        self.slices.resize_with(SLICES, Slice::default);
        self.slices.iter_mut().for_each(|slice| slice.cutoff = floor);
    }

    fn expand(&mut self, pricing_problem: &PricingProblem<'_>, ng_sets: &NgSets, label: &Label, place: usize) {
        if usize::from(label.stops) >= pricing_problem.crew.room {
            return;
        }
        let from = pricing_problem.calls[place].task;
        let pause = pricing_problem.crew.route_start.pause;
        let rested_at = if label.owes { pause.end_from(label.time) } else { NEVER };
        // The most to reach over `leg`, given the outlook on arrival. A break on arrival is part of that outlook.
        let promise = |leg: Seconds, completion_bounds: &dyn Fn(Clock, bool) -> f64| {
            let rested = if rested_at < NEVER { completion_bounds(rested_at + leg, false) } else { f64::NEG_INFINITY };
            label.profit - pricing_problem.cost(leg) + completion_bounds(label.time + leg, label.owes).max(rested)
        };
        // Whatever falls short of this is covered by `dropped` already.
        let bar = self.floor + self.choosiness * (self.dropped - self.floor);
        let (mut turns, mut unseen) = (ARCS_A_WIDTH * self.width, pricing_problem.network.beyond[from]);
        for arc in &pricing_problem.network.arcs[from] {
            let Some(next) = pricing_problem.place_of(arc.to) else { continue };
            if turns == 0 {
                unseen = arc.leg;
                break;
            }
            turns -= 1;
            let most = promise(arc.leg, &|time, owes| self.completion_bounds.arriving(next, time, owes));
            if most > bar {
                // Every cutoff is covered by `dropped` too, so a guess at the slice is safe.
                let end = pricing_problem.problem.jobs[arc.to].visit.end_from(label.time + arc.leg);
                if most > self.slices[self.slice_of(pricing_problem, end)].cutoff
                    && let Some(ng_path) = ng_sets.step(from, label.ng_path, arc.to)
                {
                    self.extend(pricing_problem, &Label { ng_path, ..*label }, Some(label.id), next, arc.leg);
                }
            } else if promise(arc.leg, &|time, owes| self.completion_bounds.anywhere(time, owes)) <= bar {
                return;
            }
        }
        let rest = promise(unseen, &|time, owes| self.completion_bounds.anywhere(time, owes));
        self.dropped =
            self.dropped.max(rest.min(label.profit + self.completion_bounds.leaving(place, label.time, label.owes)));
    }

    #[inline]
    fn slice_of(&self, pricing_problem: &PricingProblem<'_>, time: Clock) -> usize {
        ((f64::from((time - pricing_problem.crew.route_start.leave).0) * self.slices_a_second) as usize).min(SLICES - 1)
    }

    /// Drives `leg` to the call at `place` and serves it, with and without the break on the way.
    fn extend(
        &mut self,
        pricing_problem: &PricingProblem<'_>,
        from: &Label,
        parent: Option<u32>,
        place: usize,
        leg: Seconds,
    ) {
        let (crew, task) = (pricing_problem.crew, pricing_problem.calls[place].task);
        let done = from.ready().drive(leg, crew.route_start.pause).serve(&pricing_problem.problem.jobs[task].visit);
        let profit = from.profit - pricing_problem.cost(leg) + pricing_problem.profits[task];
        let stops = from.stops + u16::from(crew.room < pricing_problem.calls.len());
        for (time, owes) in [(done.rested, false), (done.owing, true)] {
            if time <= crew.shift.end && (!owes || time <= crew.route_start.pause.last) {
                let promise = self
                    .completion_bounds
                    .leaving(place, time, owes)
                    .min(pricing_problem.most_by_count(time, stops.into()));
                let label = Label { profit, time, ng_path: from.ng_path, stops, owes, id: self.nodes.len() as u32 };
                self.admit(pricing_problem, Node { label, place, parent, is_beaten: false }, profit + promise);
            }
        }
    }

    fn admit(&mut self, pricing_problem: &PricingProblem<'_>, node: Node, promise: f64) {
        let label = node.label;
        let slice = self.slice_of(pricing_problem, label.time);
        if promise <= self.slices[slice].cutoff {
            self.dropped = self.dropped.max(promise);
            return;
        }
        let front = &mut self.fronts[node.place];
        let later = front.partition_point(|other| other.time <= label.time);
        if front[..later].iter().rev().take(MOST_RIVALS).any(|other| other.beats(&label)) {
            return;
        }
        let no_earlier = front[..later].partition_point(|other| other.time < label.time);
        for beaten in front.extract_if(no_earlier.., |other| label.beats(other)) {
            self.nodes[beaten.id as usize].is_beaten = true;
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
        waiting.retain(|&(_, id)| !self.nodes[id as usize].is_beaten);
        if waiting.len() > most {
            let (_, &mut (promise, _), _) = waiting.select_nth_unstable_by(most, |a, b| b.0.total_cmp(&a.0));
            (*cutoff, self.dropped) = (cutoff.max(promise), self.dropped.max(promise));
            waiting.truncate(most);
        }
    }

    /// The first few of the `finished` labels whose sets of tasks differ, as routes.
    fn routes(&self, pricing_problem: &PricingProblem<'_>, finished: &[(f64, u32)]) -> Vec<Vec<TaskId>> {
        let (mut routes, mut sets) = (Vec::new(), Vec::new());
        for &(_, id) in finished.iter().take(4 * MOST_ROUTES) {
            let nodes = std::iter::successors(Some(id), |&id| self.nodes[id as usize].parent);
            let mut stops: Vec<_> = nodes.map(|id| pricing_problem.calls[self.nodes[id as usize].place].task).collect();
            stops.reverse();
            let mut set = stops.clone();
            set.sort_unstable();
            if routes.len() < MOST_ROUTES && !sets.contains(&set) {
                sets.push(set);
                routes.push(stops);
            }
        }
        routes
    }
}
