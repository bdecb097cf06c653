//! The pricing problem: the duty of least reduced cost that ends with each trip. It is a shortest path with resource
//! constraints, solved exactly by labelling.
//!
//! A duty is of one of three [`Kind`]s, and each kind has a pass over the trips in time order. After a long enough gap
//! it no longer matters where a crew was or what break it owed, so such labels wait in one [`Queue`]. Only trips that
//! ended just before, are on the same vehicle or are under a branching decision are looked at one by one.

use super::{
    column_source::ColumnSource,
    front::{BreakOwed, Label, LabelFilter, ParetoFront, Queue},
    master::DualPrices,
    network::{Column, Network, Node},
    restrictions::Restrictions,
    subproblem::Goal,
};
use crate::{
    duties::{Settings, problem::NameId},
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
    /// In minutes, as is `break_value`.
    change_cost: f64,
    break_value: f64,
}

/// The crews that ended a trip long enough ago.
#[derive(Default)]
struct Waiting {
    /// How many nodes, in the order that they end, have been queued; and how many may be followed by an unpaid gap.
    queued: usize,
    parked: usize,
    queue: Queue,
    /// First halves of split duties, each as if it had ended at midnight.
    halves: ParetoFront,
    /// Nodes that are not queued, since what may follow them, or its cost, differs from the rest.
    apart: Vec<Node>,
    by_vehicle: Vec<Vec<Node>>,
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
        let worth = |length: Seconds| if network.subproblem.goal == Goal::Cost { length.minutes() } else { 0.0 };
        let has_vehicles = network.pieces.iter().any(|piece| piece.vehicle != NameId::UNKNOWN);
        let change_cost = if has_vehicles { worth(settings.vehicle_change_cost) } else { 0.0 };
        let kinds = [
            (Kind::Plain, true),
            (Kind::WithBreak, settings.paid_break() > Seconds::ZERO),
            (Kind::Split, settings.allows_splits() && restrictions.splits.1 > 0),
        ];
        for (kind, _) in kinds.into_iter().filter(|(_, is_possible)| *is_possible) {
            let break_value = if kind == Kind::WithBreak { worth(settings.paid_break()) } else { 0.0 };
            let pass = Pass { kind, network, settings, restrictions, prices, change_cost, break_value };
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
        for old in &mut *fronts {
            old.labels.clear();
        }
        for node in pass.network.nodes().filter(|&node| !pass.restrictions.is_fixed[node]) {
            if node.index() % 64 == 63 && (should_stop() || self.trail.len() > MOST_LABELS) {
                return None;
            }
            self.wait(pass, &mut waiting, fronts, node);
            front.labels.clear();
            self.gather(pass, &waiting, fronts, node, &mut front);

            let span = pass.network.pieces[node].span;
            let gain = pass.prices.trips[node] + span.length().minutes();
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
        let (settings, pieces) = (pass.settings, &pass.network.pieces);
        let filter = pass.filter(pieces[node].span.start);
        let near =
            if pass.kind == Kind::WithBreak { settings.transfer.max(settings.paid_break()) } else { settings.transfer };
        for before in pass.ended(waiting.queued, node, near) {
            waiting.queued += 1;
            if pass.is_apart(before) {
                waiting.apart.push(before);
                continue;
            }
            let (piece, will_go) = (&pieces[before], settings.allows_splits());
            waiting.queue.push(piece.span.end, &fronts[before].labels, will_go, filter, &mut self.spare);
            if pass.change_cost > 0.0 {
                waiting.by_vehicle.resize(waiting.by_vehicle.len().max(piece.vehicle.index() + 1), Vec::new());
                waiting.by_vehicle[piece.vehicle.index()].push(before);
            }
        }
        if settings.allows_splits() {
            waiting.queue.drop_until(pieces[node].span.start - settings.split_gap, filter, &mut self.spare);
        }
        if pass.kind == Kind::Split {
            for before in pass.ended(waiting.parked, node, settings.split_gap) {
                waiting.parked += 1;
                if !pass.is_apart(before) {
                    let shift = Clock::MIDNIGHT - pieces[before].span.end;
                    let change = |label: Label| Label { start: label.start + shift, ..label };
                    waiting.halves.absorb(&self.plain[before].labels, change, LabelFilter::PLAIN, &mut self.spare);
                }
            }
        }
    }

    /// Puts in `front` every label that `node` could come next to.
    fn gather(
        &mut self,
        pass: &Pass<'_>,
        waiting: &Waiting,
        fronts: &[ParetoFront],
        node: Node,
        front: &mut ParetoFront,
    ) {
        let (settings, pieces) = (pass.settings, &pass.network.pieces);
        let (piece, filter) = (&pieces[node], pass.filter(pieces[node].span.end));
        let mut take = |labels: &[Label], cost: f64, shift: Seconds, gap: Seconds| {
            let change = |label: Label| Label {
                value: label.value + cost,
                start: label.start + shift,
                break_owed: label.break_owed.after(gap, settings),
                step: label.step,
            };
            front.absorb(labels, change, filter, &mut self.spare);
        };
        let zero = Seconds::ZERO;
        if pass.restrictions.previous[node].is_none() {
            let cost = if piece.vehicle == NameId::UNKNOWN { 0.0 } else { pass.change_cost };
            if pass.kind == Kind::Split {
                take(&waiting.halves.labels, cost, piece.span.start - Clock::MIDNIGHT, zero);
            } else {
                let break_owed = if pass.kind == Kind::WithBreak { BreakOwed::all(settings) } else { BreakOwed::NONE };
                take(&[Label { value: 0.0, start: piece.span.start, step: NO_STEP, break_owed }], 0.0, zero, zero);
            }
            waiting.queue.fronts().for_each(|queued| take(&queued.labels, cost, zero, zero));
        }
        let same_vehicle = waiting.by_vehicle.get(piece.vehicle.index()).into_iter().flatten();
        for before in pass.ended(waiting.queued, node, zero).chain(waiting.apart.iter().chain(same_vehicle).copied()) {
            let gap = piece.span.start - pieces[before].span.end;
            if gap < pieces[before].least_gap(piece, settings) || !pass.restrictions.may_follow(before, node) {
                continue;
            }
            let cost = if pieces[before].vehicle.differs(piece.vehicle) { pass.change_cost } else { 0.0 };
            if !settings.splits_at(gap) {
                take(&fronts[before].labels, cost, zero, gap);
            } else if pass.kind == Kind::Split {
                take(&self.plain[before].labels, cost, gap, gap);
            }
        }
    }
}

impl Pass<'_> {
    /// The nodes that end at least `gap` before `node` starts, in the order that they end, after the first `skip`.
    fn ended(&self, skip: usize, node: Node, gap: Seconds) -> impl Iterator<Item = Node> {
        let (pieces, by_end) = (&self.network.pieces, self.network.by_end[skip..].iter().copied());
        by_end.take_while(move |&before| before < node && pieces[before].span.end + gap <= pieces[node].span.start)
    }

    fn is_apart(&self, node: Node) -> bool {
        !self.restrictions.is_open(node)
            || (self.change_cost > 0.0 && self.network.pieces[node].vehicle == NameId::UNKNOWN)
    }

    /// What is worth keeping of duties that end at `end` or later.
    fn filter(&self, end: Clock) -> LabelFilter {
        let Settings { max_spread, break_after, .. } = *self.settings;
        let is_short =
            self.kind == Kind::Plain && self.settings.paid_break() > Seconds::ZERO && !self.settings.allows_splits();
        let longest = if is_short { max_spread.min(break_after) } else { max_spread };
        LabelFilter { earliest: end - longest, young: end - break_after, break_value: self.break_value }
    }

    /// What ending at `end` adds to a label's value; infinite if that is no duty of this pass's kind.
    #[inline]
    fn closing(&self, label: &Label, end: Clock) -> f64 {
        let (settings, spread) = (self.settings, end - label.start);
        let needs_break = spread > settings.break_after && settings.paid_break() > Seconds::ZERO;
        let extra = match self.kind {
            Kind::Plain if !needs_break => 0.0,
            Kind::WithBreak if needs_break && label.break_owed == BreakOwed::NONE => -self.break_value,
            Kind::Split => -self.prices.split,
            _ => return f64::INFINITY,
        };
        let overtime = (spread - settings.normal).max(Seconds::ZERO);
        let paid = match self.network.subproblem.goal {
            Goal::Cost => settings.normal + overtime + overtime,
            Goal::Crews => settings.max_spread,
        };
        f64::from(paid.0) * (1.0 / 60.0) + extra
    }
}
