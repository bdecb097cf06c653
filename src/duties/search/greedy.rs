//! A first draft, in one pass.

use std::collections::BTreeSet;

use super::aim::{Aim, Draft};
use crate::duties::{Plan, TripId, shape::Shape};

/// How many of the crews that came free last are asked to take a trip.
const TRIES: usize = 200;

impl Aim<'_> {
    /// Keeps what `from` has of this aim's trips, and gives each other trip to the crew that would wait least for it.
    pub fn first_draft(&self, from: Option<&Plan>) -> Draft {
        let mut left: BTreeSet<TripId> = self.trips.iter().copied().collect();
        let mut chains = Vec::new();
        for duty in from.iter().flat_map(|plan| &plan.duties) {
            let mut chain: Vec<_> = duty.trips.iter().copied().filter(|trip| left.contains(trip)).collect();
            self.problem.timetable.sort(&mut chain);
            chain.dedup();
            if self.problem.valid_shape(&chain).is_some() {
                for trip in &chain {
                    left.remove(trip);
                }
                chains.push(chain);
            }
        }
        chains.extend(self.chain_up(self.trips.iter().copied().filter(|trip| left.contains(trip))));
        self.spread_out(&mut chains);
        self.draft(chains)
    }

    fn chain_up(&self, trips: impl Iterator<Item = TripId>) -> Vec<Vec<TripId>> {
        let settings = self.settings();
        let (mut chains, mut by_end) = (Vec::<(Shape, Vec<TripId>)>::new(), BTreeSet::new());
        for trip in trips {
            let alone = Shape::of(self.problem.legs[trip]);
            let mut free = by_end.range(..=(alone.span.start, usize::MAX)).rev().take(TRIES);
            let taker = free.find_map(|&(_, at): &(_, usize)| {
                let shape = chains[at].0.then(&alone, settings);
                (shape.is_valid(settings) && !shape.is_split()).then_some((at, shape))
            });
            let (at, shape) = taker.unwrap_or_else(|| {
                chains.push((alone, Vec::new()));
                (chains.len() - 1, alone)
            });
            by_end.remove(&(chains[at].0.span.end, at));
            by_end.insert((shape.span.end, at));
            chains[at].0 = shape;
            chains[at].1.push(trip);
        }
        chains.into_iter().map(|(_, chain)| chain).collect()
    }

    /// Cuts duties in two until there are as many as there must be.
    fn spread_out(&self, chains: &mut Vec<Vec<TripId>>) {
        let is_valid = |chain: &[TripId]| self.problem.valid_shape(chain).is_some();
        let mut at = 0;
        while chains.len() < self.crews.0 && at < chains.len() {
            let chain = &mut chains[at];
            match (1..chain.len()).find(|&cut| is_valid(&chain[..cut]) && is_valid(&chain[cut..])) {
                Some(cut) => {
                    let tail = chain.split_off(cut);
                    chains.push(tail);
                }
                None => at += 1,
            }
        }
    }
}
