//! The best diary for one person who is paid a price for each job, by Russian doll search.
//!
//! The offers are in the order that their jobs start. The best diary is found among the last offer alone, then among
//! the last two, and so on. Each of those values then bounds every branch that has only those offers left.

use super::restrictions::{Pair, Pairs};
use crate::teams::{Booking, Pairing, Term};

/// How many offers are looked at for the diaries that start with one offer. Beyond that they are only bounded.
const MOST_LOOKS: u64 = 4_000;

#[derive(Clone, Copy)]
struct Offer {
    /// A position in [`DiaryPicker::offered`].
    at: usize,
    /// Its price, less the distances to the jobs on the branch.
    gain: f64,
}

/// Scratch space for picking diaries.
#[derive(Default)]
pub(super) struct DiaryPicker {
    /// The incumbent.
    pub chosen: Vec<Pair>,
    /// How many offers have been looked at, as a measure of work.
    pub looks: u64,
    offered: Vec<Pair>,
    /// By offer, the most that it and the later ones can add.
    most_from: Vec<f64>,
    /// The offers that still fit and pay, for each depth of the branch in turn.
    open: Vec<Offer>,
    path: Vec<Pair>,
    diary: Vec<Booking>,
    best: f64,
    /// The most that a branch which was not searched could reach.
    unsearched: f64,
    /// The count of looks at which no further branch is tried.
    last_look: u64,
}

impl DiaryPicker {
    /// Picks among one person's pairs, and gives what no diary of theirs can earn more than.
    pub fn pick(&mut self, pairs: &Pairs<'_>, own: &[Pair], is_member: &[Option<bool>], prices: &[f64]) -> f64 {
        let problem = pairs.problem;
        let gain = |pair: Pair, diary: &[Booking]| {
            prices[pair] + problem.weights().points(Term::Distance, problem.distance_to(pairs.booking(pair), diary))
        };
        let mut fixed = 0.0;
        self.path.clear();
        self.diary.clear();
        for &pair in own.iter().filter(|&&pair| is_member[pair] == Some(true)) {
            fixed += gain(pair, &self.diary);
            self.path.push(pair);
            self.diary.push(*pairs.booking(pair));
        }
        self.offered.clear();
        self.open.clear();
        for &pair in own.iter().filter(|&&pair| is_member[pair].is_none() && prices[pair] > 0.0) {
            let gain = gain(pair, &self.diary);
            if gain > 0.0 {
                self.open.push(Offer { at: self.offered.len(), gain });
                self.offered.push(pair);
            }
        }
        let count = self.offered.len();
        self.chosen.clone_from(&self.path);
        (self.best, self.unsearched) = (0.0, 0.0);
        self.most_from.clear();
        self.most_from.resize(count + 1, 0.0);
        for first in (0..count).rev() {
            self.last_look = self.looks + MOST_LOOKS;
            self.take(pairs, first, count, 0.0);
            self.most_from[first] = self.best.max(self.unsearched);
        }
        fixed + self.most_from[0]
    }

    /// Adds the offer at `place` of [`Self::open`] to the branch, and goes on with those from there to `end`.
    fn take(&mut self, pairs: &Pairs<'_>, place: usize, end: usize, value: f64) {
        let (problem, Offer { at, gain }) = (pairs.problem, self.open[place]);
        let (booking, value, start) = (pairs.booking(self.offered[at]), value + gain, self.open.len());
        let per_distance = problem.weights().points(Term::Distance, 1.0);
        self.path.push(self.offered[at]);
        self.diary.push(*booking);
        if value > self.best {
            self.best = value;
            self.chosen.clone_from(&self.path);
        }
        let mut all_gains = 0.0;
        self.looks += (end - place) as u64;
        for later in place + 1..end {
            let Offer { at, gain } = self.open[later];
            let other = pairs.booking(self.offered[at]);
            let gain = match problem.pairing(booking, other) {
                Pairing::InTurn(leg) => gain + per_distance * leg.share,
                Pairing::Parallel if problem.fit(other, &self.diary).is_some() => gain,
                Pairing::Parallel | Pairing::Clash(_) => continue,
            };
            if gain > 0.0 {
                self.open.push(Offer { at, gain });
                all_gains += gain;
            }
        }
        let end = self.open.len();
        for place in start..end {
            let Offer { at, gain } = self.open[place];
            let most = value + self.most_from[at].min(all_gains);
            if most <= self.best.max(self.unsearched) {
                break;
            }
            if self.looks > self.last_look {
                self.unsearched = most;
                break;
            }
            self.take(pairs, place, end, value);
            all_gains -= gain;
        }
        self.open.truncate(start);
        self.path.pop();
        self.diary.pop();
    }
}
