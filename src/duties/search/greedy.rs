//! A greedy initial solution, in one pass.

use std::collections::BTreeSet;

use super::subproblem::{Solution, Subproblem};
use crate::duties::{Plan, TripId, segment::Segment};

/// How many of the crews that came free last are asked to take a trip.
const TRIES: usize = 200;

impl Subproblem<'_> {
    /// Keeps what `from` has of this subproblem's trips, and gives each other trip to the crew that would wait least
    /// for it.
    pub fn initial_solution(&self, from: Option<&Plan>) -> Solution {
        let mut left: BTreeSet<TripId> = self.trips.iter().copied().collect();
        let mut chains = Vec::new();
        for duty in from.iter().flat_map(|plan| &plan.duties) {
            let mut chain: Vec<_> = duty.trips.iter().copied().filter(|trip| left.contains(trip)).collect();
            self.problem.timetable.sort(&mut chain);
            chain.dedup();
            if self.problem.valid_segment(&chain).is_some() {
                for trip in &chain {
                    left.remove(trip);
                }
                chains.push(chain);
            }
        }
        chains.extend(self.chain_greedily(self.trips.iter().copied().filter(|trip| left.contains(trip))));
        self.split_until_enough(&mut chains);
        self.solution(chains)
    }

    fn chain_greedily(&self, trips: impl Iterator<Item = TripId>) -> Vec<Vec<TripId>> {
        let settings = self.settings();
        let (mut chains, mut by_end) = (Vec::<(Segment, Vec<TripId>)>::new(), BTreeSet::new());
        for trip in trips {
            let alone = Segment::of(self.problem.pieces[trip]);
            let mut free = by_end.range(..=(alone.span.start, usize::MAX)).rev().take(TRIES);
            let taker = free.find_map(|&(_, at): &(_, usize)| {
                let segment = chains[at].0.then(&alone, settings);
                (segment.is_valid(settings) && !segment.is_split()).then_some((at, segment))
            });
            let (at, segment) = taker.unwrap_or_else(|| {
                chains.push((alone, Vec::new()));
                (chains.len() - 1, alone)
            });
            by_end.remove(&(chains[at].0.span.end, at));
            by_end.insert((segment.span.end, at));
            chains[at].0 = segment;
            chains[at].1.push(trip);
        }
        chains.into_iter().map(|(_, chain)| chain).collect()
    }

    /// Cuts duties in two until there are as many as there must be.
    fn split_until_enough(&self, chains: &mut Vec<Vec<TripId>>) {
        let is_valid = |chain: &[TripId]| self.problem.valid_segment(chain).is_some();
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
