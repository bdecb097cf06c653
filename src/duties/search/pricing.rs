//! The pricing problem: the duty of least reduced cost that ends with each trip. It is a shortest path with resource
//! constraints, solved exactly by labelling.
//!
//! A duty is of one of three [`Kind`]s, and each kind has a pass over the trips in time order. After a long enough gap
//! it no longer matters where a crew was or what break it owed, so such labels wait in a few pools. Only trips that
//! ended just before, are on the same vehicle or are under a branching decision are looked at one by one.

use super::{
    column_source::ColumnSource,
    front::{HORIZON, Label, LabelFilter, ParetoFront, Resources},
    master::DualPrices,
    network::{Column, Network, Node},
    restrictions::Restrictions,
    subproblem::Goal,
    waiting::{Pool, Waiting},
};
use crate::{
    duties::{Cost, Settings, segment::Changes},
    time::{Clock, Seconds},
};

/// Pricing gives up beyond this many labels, which take about 400 MB.
const MOST_LABELS: usize = 12_000_000;
const NO_STEP: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Needs no break; or is the first half of a split duty.
    Plain,
    WithBreak,
    Split,
}

#[derive(Default)]
pub(super) struct Pricer {
    /// For each label that was kept, its last trip and the step before.
    trail: Vec<(Node, u32)>,
    /// By node: the least reduced cost of a duty that ends there, and its last step.
    best: Vec<(f64, u32)>,
    /// By node.
    plain: Vec<ParetoFront>,
    other: Vec<ParetoFront>,
    spare: Vec<Label>,
}

/// What one pass reads.
struct Pass<'a> {
    kind: Kind,
    network: &'a Network<'a>,
    settings: &'a Settings,
    restrictions: &'a Restrictions,
    prices: &'a DualPrices,
    /// In minutes: what a duty of this kind costs with no driving or overtime, what a second of overtime adds, and what
    /// its break takes off.
    base_cost: f64,
    overtime_cost: f64,
    break_value: f64,
}

impl ColumnSource for Pricer {
    fn least_costs(
        &mut self,
        network: &Network<'_>,
        restrictions: &Restrictions,
        prices: &DualPrices,
        should_stop: &dyn Fn() -> bool,
    ) -> Option<Vec<f64>> {
        let (settings, count) = (network.subproblem.settings(), network.pieces.len());
        self.trail.clear();
        self.best = vec![(f64::INFINITY, NO_STEP); count];
        let kinds = [
            (Kind::Plain, true),
            (Kind::WithBreak, settings.paid_break() > Seconds::ZERO),
            (Kind::Split, settings.allows_splits() && restrictions.splits.1 > 0),
        ];
        for (kind, _) in kinds.into_iter().filter(|(_, is_possible)| *is_possible) {
            let pass = Pass::new(kind, network, restrictions, prices);
            let mut fronts = std::mem::take(if kind == Kind::Plain { &mut self.plain } else { &mut self.other });
            fronts.resize_with(count, ParetoFront::default);
            self.run(&pass, &mut fronts, should_stop)?;
            *(if kind == Kind::Plain { &mut self.plain } else { &mut self.other }) = fronts;
        }
        Some(self.best.iter().map(|&(cost, _)| cost).collect())
    }

    fn cheapest(&self, network: &Network<'_>, last: Node) -> Option<Column> {
        let at = |step: u32| self.trail.get(step as usize).copied();
        let steps = std::iter::successors(at(self.best[last].1), |&(_, before)| at(before));
        let mut nodes: Vec<_> = steps.map(|(node, _)| node).collect();
        nodes.reverse();
        network.column(nodes)
    }
}

impl Pricer {
    fn run(&mut self, pass: &Pass<'_>, fronts: &mut [ParetoFront], should_stop: &dyn Fn() -> bool) -> Option<()> {
        let (mut waiting, mut front) = (Waiting::default(), ParetoFront::default());
        waiting.pools.resize_with(pass.network.pool_map.pools, Pool::default);
        for old in &mut *fronts {
            old.labels.clear();
        }
        for node in pass.network.nodes().filter(|&node| !pass.restrictions.is_fixed[node]) {
            if node.index() % 64 == 63 && (should_stop() || self.trail.len() > MOST_LABELS) {
                return None;
            }
            self.wait(pass, &mut waiting, fronts, node);
            front.labels.clear();
            self.gather(pass, &mut waiting, fronts, node, &mut front);

            let span = pass.network.pieces[node].span;
            let gain = pass.prices.trips[node] + pass.network.subproblem.driving_weight().of(span.length()).minutes();
            let may_end = pass.restrictions.next[node].is_none();
            for label in &mut front.labels {
                self.trail.push((node, label.step));
                (label.value, label.step) = (label.value - gain, self.trail.len() as u32 - 1);
                let cost = label.value + pass.closing(label, span.end);
                if may_end && cost < self.best[node].0 {
                    self.best[node] = (cost, label.step);
                }
            }
            fronts[node].labels.extend_from_slice(&front.labels);
        }
        Some(())
    }

    /// Brings `waiting` up to the start of `node`.
    fn wait(&mut self, pass: &Pass<'_>, waiting: &mut Waiting, fronts: &[ParetoFront], node: Node) {
        let (settings, pieces, map) = (pass.settings, &pass.network.pieces, &pass.network.pool_map);
        let filter = pass.filter(pieces[node].span.start);
        let owed = if pass.kind == Kind::WithBreak { settings.paid_break() } else { Seconds::ZERO };
        for before in pass.ended(waiting.queued, node, settings.transfer.max(owed).max(settings.least_pause())) {
            waiting.queued += 1;
            if pass.is_apart(before) {
                waiting.apart.push(before);
                continue;
            }
            let (piece, will_go) = (&pieces[before], settings.allows_splits());
            for &pool in &map.joins[before] {
                waiting.pools[pool].queue.push(
                    piece.span.end,
                    &fronts[before].labels,
                    will_go,
                    filter,
                    &mut self.spare,
                );
            }
            if map.counts_vehicles {
                waiting.by_vehicle.resize(waiting.by_vehicle.len().max(piece.vehicle.index() + 1), Vec::new());
                waiting.by_vehicle[piece.vehicle.index()].push(before);
            }
        }
        if pass.kind == Kind::Split {
            let filter = LabelFilter { earliest: Clock::MIDNIGHT - Seconds::LIMIT, ..filter };
            for before in pass.ended(waiting.parked, node, settings.split_gap) {
                waiting.parked += 1;
                let change = |label| pass.first_half(label, pieces[before].span.end);
                for &pool in map.joins[before].iter().filter(|_| !pass.is_apart(before)) {
                    waiting.pools[pool].halves.absorb(&self.plain[before].labels, change, filter, &mut self.spare);
                }
            }
        }
    }

    /// Puts in `front` every label that `node` could come next to.
    fn gather(
        &mut self,
        pass: &Pass<'_>,
        waiting: &mut Waiting,
        fronts: &[ParetoFront],
        node: Node,
        front: &mut ParetoFront,
    ) {
        let (settings, pieces) = (pass.settings, &pass.network.pieces);
        let (piece, mut filter, spare) = (&pieces[node], pass.filter(pieces[node].span.end), &mut self.spare);
        if settings.max_continuous_driving > Seconds::ZERO {
            filter.most_driven = settings.max_continuous_driving - piece.span.length();
        }
        let start = piece.span.start;
        if pass.restrictions.previous[node].is_none() {
            if pass.kind != Kind::Split {
                let used =
                    if pass.kind == Kind::WithBreak { Resources::owing_break(settings) } else { Resources::NONE };
                front.absorb(&[Label { value: 0.0, start, step: NO_STEP, used }], |label| label, filter, spare);
            }
            for &(pool, cost) in &pass.network.pool_map.draws[node] {
                let Pool { queue, halves } = &mut waiting.pools[pool];
                if settings.allows_splits() {
                    queue.drop_until(start - settings.split_gap, pass.filter(start), spare);
                }
                front.absorb(&halves.labels, |label| pass.second_half(label.dearer(cost), start), filter, spare);
                for queued in queue.fronts() {
                    front.absorb(&queued.labels, |label| label.dearer(cost), filter, spare);
                }
            }
        }
        let same_vehicle = waiting.by_vehicle.get(piece.vehicle.index()).into_iter().flatten();
        let singly = waiting.apart.iter().chain(same_vehicle).copied();
        for before in pass.ended(waiting.queued, node, Seconds::ZERO).chain(singly) {
            let (last, gap) = (&pieces[before], start - pieces[before].span.end);
            let is_barred = gap < last.least_gap(piece, settings) || last.group.differs(piece.group);
            if is_barred || !pass.restrictions.may_follow(before, node) {
                continue;
            }
            let is_free = pass.network.subproblem.goal == Goal::Crews;
            let cost = if is_free { 0.0 } else { Changes::between(last, piece).cost(settings).minutes() };
            if !settings.splits_at(gap) {
                let unpaused = (gap < settings.least_pause()).then(|| last.span.length());
                let change = |label: Label| Label { used: label.used.after(gap, unpaused), ..label.dearer(cost) };
                front.absorb(&fronts[before].labels, change, filter, spare);
            } else if pass.kind == Kind::Split {
                let change = |label: Label| pass.second_half(pass.first_half(label.dearer(cost), last.span.end), start);
                front.absorb(&self.plain[before].labels, change, filter, spare);
            }
        }
    }
}

impl<'a> Pass<'a> {
    fn new(kind: Kind, network: &'a Network<'a>, restrictions: &'a Restrictions, prices: &'a DualPrices) -> Self {
        let settings = network.subproblem.settings();
        let only = |wanted: Kind, cost: Cost| if kind == wanted { cost } else { Cost::ZERO };
        let [base_cost, overtime_cost, break_value] = match network.subproblem.goal {
            Goal::Cost => [
                settings.base_cost() + only(Kind::Split, settings.split_duty_cost.into()),
                settings.overtime_cost(Seconds(1)),
                only(Kind::WithBreak, settings.idle_weight.of(settings.paid_break())),
            ],
            Goal::Crews => [settings.max_spread.into(), Cost::ZERO, Cost::ZERO],
        }
        .map(Cost::minutes);
        Self { kind, network, settings, restrictions, prices, base_cost, overtime_cost, break_value }
    }

    /// A plain label that ends at `end`, as it waits through an unpaid gap.
    #[inline]
    fn first_half(&self, label: Label, end: Clock) -> Label {
        let age = if self.settings.max_span > Seconds::ZERO { HORIZON - label.start } else { Seconds::ZERO };
        Label { start: Clock::MIDNIGHT - (end - label.start), used: Resources { age, ..Resources::NONE }, ..label }
    }

    /// A first half that goes on at `start`.
    #[inline]
    fn second_half(&self, mut label: Label, start: Clock) -> Label {
        label.start += start - Clock::MIDNIGHT;
        if HORIZON - label.used.age + self.settings.max_span >= label.start + self.settings.max_spread {
            label.used.age = Seconds::ZERO;
        }
        label
    }

    /// The nodes that end at least `gap` before `node` starts, in the order that they end, after the first `skip`.
    fn ended(&self, skip: usize, node: Node, gap: Seconds) -> impl Iterator<Item = Node> {
        let (pieces, by_end) = (&self.network.pieces, self.network.by_end[skip..].iter().copied());
        by_end.take_while(move |&before| before < node && pieces[before].span.end + gap <= pieces[node].span.start)
    }

    fn is_apart(&self, node: Node) -> bool {
        !self.restrictions.is_open(node) || self.network.pool_map.joins[node].is_empty()
    }

    /// What is worth keeping of duties that end at `end` or later.
    fn filter(&self, end: Clock) -> LabelFilter {
        let (settings, signed_off) = (self.settings, end + self.settings.signing());
        let is_short = self.kind == Kind::Plain && settings.paid_break() > Seconds::ZERO && !settings.allows_splits();
        let longest = settings.longest_spread();
        LabelFilter {
            earliest: signed_off - if is_short { longest.min(settings.break_after) } else { longest },
            young: signed_off - settings.break_after,
            break_value: self.break_value,
            most_driven: Seconds::LIMIT,
            oldest: (HORIZON - signed_off + settings.max_span).max(Seconds::ZERO),
        }
    }

    /// What ending at `end` adds to a label's value; infinite if that is no duty of this pass's kind.
    #[inline]
    fn closing(&self, label: &Label, end: Clock) -> f64 {
        let (settings, spread) = (self.settings, end - label.start + self.settings.signing());
        let needs_break = spread > settings.break_after && settings.paid_break() > Seconds::ZERO;
        let extra = match self.kind {
            Kind::Plain if !needs_break => 0.0,
            Kind::WithBreak if needs_break && !label.used.owes_break() => -self.break_value,
            Kind::Split => -self.prices.split,
            _ => return f64::INFINITY,
        };
        let overtime = (spread - settings.normal).max(Seconds::ZERO);
        self.base_cost + self.overtime_cost * f64::from(overtime.0) + extra
    }
}
