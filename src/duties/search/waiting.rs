//! The crews that ended a trip so long ago that the length of their gap no longer matters.
//!
//! They wait in pools, by what the next trip may have in common with their last. A crew is in its line group's pool,
//! and in one more for each of its place, its line and both, if a change of these has a cost. A trip draws on the pools
//! that it matches, and pays for every change that the pool does not rule out, so the best of them has the true cost.

use std::collections::HashMap;

use super::{
    front::{ParetoFront, Queue},
    network::Node,
    subproblem::{Goal, Subproblem},
};
use crate::{
    duties::{
        problem::{NameId, Piece},
        segment::Changes,
    },
    time::Seconds,
};

#[derive(Default)]
pub(super) struct Pool {
    pub queue: Queue,
    /// First halves of split duties, each as if it had ended at midnight.
    pub halves: ParetoFront,
}

/// What is waiting during one pass.
#[derive(Default)]
pub(super) struct Waiting {
    /// How many nodes, in the order that they end, have been queued; and how many may be followed by an unpaid gap.
    pub queued: usize,
    pub parked: usize,
    pub pools: Vec<Pool>,
    /// Nodes that are in no pool, since what may follow them, or its cost, differs from the rest.
    pub apart: Vec<Node>,
    pub by_vehicle: Vec<Vec<Node>>,
}

/// Which pools each node's crews go to and come from.
pub(super) struct PoolMap {
    pub pools: usize,
    /// By node. One that lacks a name whose change has a cost joins none.
    pub joins: Vec<Vec<usize>>,
    /// By node: each pool, and what a crew from it costs in minutes.
    pub draws: Vec<Vec<(usize, f64)>>,
    /// Whether a change of vehicle has a cost.
    pub counts_vehicles: bool,
}

impl PoolMap {
    pub fn new(subproblem: &Subproblem<'_>, pieces: &[Piece]) -> Self {
        let (settings, blank) = (subproblem.settings(), NameId::UNKNOWN);
        let counts = |cost: Seconds, name: fn(&Piece) -> NameId| {
            subproblem.goal == Goal::Cost && cost > Seconds::ZERO && pieces.iter().any(|it| name(it) != blank)
        };
        let counts_vehicles = counts(settings.vehicle_change_cost, |piece| piece.vehicle);
        let counts_places = counts(settings.place_change_cost, |piece| piece.to);
        let counts_lines = counts(settings.line_change_cost, |piece| piece.line);
        // A blank in a pool's key stands for any name.
        let options =
            |counts: bool, name: NameId| std::iter::once(blank).chain((counts && name != blank).then_some(name));
        let keys = |place: NameId, line: NameId| {
            options(counts_places, place)
                .flat_map(move |place| options(counts_lines, line).map(move |line| (place, line)))
        };
        let (mut pools, mut groups) = (HashMap::new(), Vec::new());
        let joins = pieces.iter().map(|piece| {
            let names = [(counts_vehicles, piece.vehicle), (counts_places, piece.to), (counts_lines, piece.line)];
            if names.contains(&(true, blank)) {
                return Vec::new();
            }
            if !groups.contains(&piece.group) {
                groups.push(piece.group);
            }
            let pool = |key| {
                let next = pools.len();
                *pools.entry((piece.group, key)).or_insert(next)
            };
            keys(piece.to, piece.line).map(pool).collect()
        });
        let joins = joins.collect();
        let draws = pieces.iter().map(|piece| {
            let groups = groups.iter().filter(|group| !group.differs(piece.group));
            let matched = groups.flat_map(|&group| keys(piece.from, piece.line).map(move |key| (group, key)));
            let draw = |key @ (_, (place, line))| {
                let changes = Changes {
                    vehicle: (counts_vehicles && piece.vehicle != blank).into(),
                    place: (counts_places && piece.from != place).into(),
                    line: (counts_lines && piece.line != line).into(),
                };
                Some((*pools.get(&key)?, changes.cost(settings).minutes()))
            };
            matched.filter_map(draw).collect()
        });
        Self { pools: pools.len(), joins, draws: draws.collect(), counts_vehicles }
    }
}
