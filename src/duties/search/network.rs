//! An aim's trips as the nodes of a graph, whose paths are duties.

use super::aim::{Aim, Draft, Goal};
use crate::{
    duties::{Cost, TripId, problem::Leg, shape::Shape},
    index::index_type,
};

index_type! {
    /// A position in [`Aim::trips`], so nodes are in time order.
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
    pub aim: Aim<'a>,
    pub legs: Vec<Leg>,
    /// In the order that they end.
    pub by_end: Vec<Node>,
    driving: Cost,
    /// Every draft's cost and driving add up to a multiple of this many seconds.
    step: i64,
}

impl<'a> Network<'a> {
    pub fn new(aim: Aim<'a>) -> Self {
        let legs: Vec<_> = aim.trips.iter().map(|&trip| aim.problem.legs[trip]).collect();
        let mut by_end: Vec<_> = Node::all(legs.len()).collect();
        by_end.sort_by_key(|&node| legs[node].span.end);

        // A duty's cost and driving add up to the normal length, twice its overtime, its changes, less its break.
        let settings = aim.settings();
        let times = legs.iter().flat_map(|leg| [leg.span.start, leg.span.end].map(|time| time - legs[0].span.start));
        let lengths = [settings.normal, settings.rest(), settings.vehicle_change_cost];
        let step = match aim.goal {
            Goal::Cost => times.map(|time| time + time).chain(lengths).fold(0, |step, it| divisor(step, it.0.into())),
            Goal::Crews => settings.max_spread.0.into(),
        };
        Self { driving: aim.driving(), step: step.max(1), aim, legs, by_end }
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + ExactSizeIterator + Clone + use<> {
        Node::all(self.legs.len())
    }

    /// The shape of nodes in time order; `None` if there are none.
    pub fn shape(&self, nodes: &[Node]) -> Option<Shape> {
        self.aim.problem.shape(nodes.iter().map(|&node| self.aim.trips[node]))
    }

    /// The duty of these nodes, if it keeps the rules.
    pub fn column(&self, nodes: Vec<Node>) -> Option<Column> {
        let shape = self.shape(&nodes).filter(|shape| shape.is_valid(self.aim.settings()))?;
        Some(Column { nodes, cost: self.aim.cost(&shape).minutes(), is_split: shape.is_split() })
    }

    /// The columns of those `chains` that keep the rules.
    pub fn columns(&self, chains: &[Vec<TripId>]) -> Vec<Column> {
        let nodes = |chain: &[TripId]| chain.iter().map(|&trip| self.node(trip)).collect::<Option<_>>();
        chains.iter().filter_map(|chain| self.column(nodes(chain)?)).collect()
    }

    pub fn node(&self, trip: TripId) -> Option<Node> {
        let key = |&trip: &TripId| (self.aim.problem.legs[trip].span, trip);
        self.aim.trips.binary_search_by_key(&key(&trip), key).ok().map(Node::new)
    }

    pub fn draft(&self, chains: &[Vec<Node>]) -> Draft {
        self.aim.draft(chains.iter().map(|chain| chain.iter().map(|&node| self.aim.trips[node]).collect()).collect())
    }

    /// The least cost that a draft can have, if it has at least `minutes`.
    pub fn round_up(&self, minutes: f64) -> Cost {
        const ROUNDING_ERROR: f64 = 0.01;
        let total = (minutes * 60.0).clamp(-1e15, 1e15) + self.driving.0 as f64 - ROUNDING_ERROR;
        Cost((total / self.step as f64).ceil() as i64 * self.step) - self.driving
    }

    /// A cost above that of any draft that keeps the rules.
    pub fn ceiling(&self) -> Cost {
        let settings = self.aim.settings();
        let dearest = Cost::from(settings.normal + settings.vehicle_change_cost) + Cost::from(settings.max_spread) * 2;
        dearest * self.legs.len() as i64 + Cost(1)
    }
}

/// The greatest common divisor.
fn divisor(one: i64, other: i64) -> i64 {
    if other == 0 { one } else { divisor(other, one % other) }
}
