//! A subproblem's trips as the nodes of an acyclic graph, whose paths are duties.

use super::{
    subproblem::{Goal, Solution, Subproblem},
    waiting::PoolMap,
};
use crate::{
    duties::{
        Cost, Settings, TripId,
        problem::Piece,
        segment::{Changes, Segment},
    },
    index::index_type,
    time::Seconds,
};

index_type! {
    /// A position in [`Subproblem::trips`], so nodes are in time order.
    Node
}

/// A duty that keeps every rule.
#[derive(Clone, Debug)]
pub(in crate::duties) struct Column {
    pub nodes: Vec<Node>,
    /// In minutes.
    pub cost: f64,
    pub is_split: bool,
}

pub(in crate::duties) struct Network<'a> {
    pub subproblem: Subproblem<'a>,
    pub pieces: Vec<Piece>,
    /// In the order that they end.
    pub by_end: Vec<Node>,
    pub(super) pool_map: PoolMap,
    /// What all the trips take off the cost of their duties.
    driving: Cost,
    /// Every solution's cost and driving add up to a multiple of this [`Cost`].
    step: i64,
}

impl<'a> Network<'a> {
    pub fn new(subproblem: Subproblem<'a>) -> Self {
        let pieces: Vec<_> = subproblem.trips.iter().map(|&trip| subproblem.problem.pieces[trip]).collect();
        let mut by_end: Vec<_> = Node::all(pieces.len()).collect();
        by_end.sort_by_key(|&node| pieces[node].span.end);

        let settings = subproblem.settings();
        let step = match subproblem.goal {
            Goal::Cost => {
                // A duty's cost and driving add up to the base, its overtime and its fixed costs, less its break.
                let times = pieces.iter().flat_map(|piece| [piece.span.start, piece.span.end]);
                let lengths = times.map(|time| time - pieces[0].span.start);
                let overtimes = lengths.chain([settings.normal - settings.signing()]);
                let fixed = [
                    settings.vehicle_change_cost,
                    settings.place_change_cost,
                    settings.line_change_cost,
                    settings.split_duty_cost,
                ];
                let others = [settings.base_cost(), settings.idle_weight.of(settings.paid_break())];
                let costs = overtimes.map(|it| settings.overtime_cost(it)).chain(fixed.map(Cost::from)).chain(others);
                costs.fold(0, |step, cost| gcd(step, cost.0.abs()))
            }
            Goal::Crews => Cost::from(settings.max_spread).0,
        };
        let pool_map = PoolMap::new(&subproblem, &pieces);
        let driving = pieces.iter().map(|piece| subproblem.driving_weight().of(piece.span.length())).sum();
        Self { driving, step: step.max(1), subproblem, pieces, by_end, pool_map }
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + ExactSizeIterator + Clone + use<> {
        Node::all(self.pieces.len())
    }

    /// The segment of nodes in time order; `None` if there are none.
    pub fn segment(&self, nodes: &[Node]) -> Option<Segment> {
        self.subproblem.problem.segment(nodes.iter().map(|&node| self.subproblem.trips[node]))
    }

    /// The duty of these nodes, if it keeps the rules.
    pub fn column(&self, nodes: Vec<Node>) -> Option<Column> {
        let segment = self.segment(&nodes).filter(|segment| segment.is_valid(self.subproblem.settings()))?;
        Some(Column { nodes, cost: self.subproblem.cost(&segment).minutes(), is_split: segment.is_split() })
    }

    /// The columns of those `chains` that keep the rules.
    pub fn columns(&self, chains: &[Vec<TripId>]) -> Vec<Column> {
        let nodes = |chain: &[TripId]| chain.iter().map(|&trip| self.node(trip)).collect::<Option<_>>();
        chains.iter().filter_map(|chain| self.column(nodes(chain)?)).collect()
    }

    pub fn node(&self, trip: TripId) -> Option<Node> {
        let key = |&trip: &TripId| (self.subproblem.problem.pieces[trip].span, trip);
        self.subproblem.trips.binary_search_by_key(&key(&trip), key).ok().map(Node::new)
    }

    pub fn solution(&self, chains: &[Vec<Node>]) -> Solution {
        self.subproblem.solution(
            chains.iter().map(|chain| chain.iter().map(|&node| self.subproblem.trips[node]).collect()).collect(),
        )
    }

    /// The least cost that a solution can have, if it has at least `minutes`.
    pub fn round_up(&self, minutes: f64) -> Cost {
        const ROUNDING_ERROR: f64 = 0.5;
        let total = (minutes * Cost::MINUTE.0 as f64).clamp(-1e17, 1e17) + self.driving.0 as f64 - ROUNDING_ERROR;
        Cost((total / self.step as f64).ceil() as i64 * self.step) - self.driving
    }

    /// A cost above that of any solution that keeps the rules.
    pub fn ceiling(&self) -> Cost {
        let settings = self.subproblem.settings();
        let changes = Changes { vehicle: 1, place: 1, line: 1 }.cost(settings);
        let dearest = match self.subproblem.goal {
            Goal::Cost => {
                let fixed = changes + Cost::from(settings.crew_cost + settings.split_duty_cost);
                fixed + settings.idle_weight.of(settings.normal) + settings.overtime_cost(settings.max_spread)
            }
            Goal::Crews => settings.max_spread.into(),
        };
        dearest * self.pieces.len() as i64 + Cost(1)
    }
}

/// A duty's idle time is what its paid time has left after signing, driving and the break. The search prices the paid
/// time here, and takes the rest off.
impl Settings {
    /// What a duty of the normal length would cost if it drove nothing.
    pub(super) fn base_cost(&self) -> Cost {
        self.idle_weight.of(self.normal - self.signing()) + self.crew_cost.into()
    }

    /// What overtime adds to that.
    pub(super) fn overtime_cost(&self, overtime: Seconds) -> Cost {
        self.idle_weight.of(overtime) + self.overtime_weight.of(overtime)
    }
}

/// The greatest common divisor.
fn gcd(one: i64, other: i64) -> i64 {
    if other == 0 { one } else { gcd(other, one % other) }
}
