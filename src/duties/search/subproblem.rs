//! What one search solves, and how it ranks its solutions. It is all the trips that are not locked, or a part of them.

use crate::duties::{Cost, Plan, Problem, Settings, TripId, Weight, segment::Segment};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::duties) enum Goal {
    /// The board's own cost.
    Cost,
    /// Each duty costs the time that it does not drive out of the longest spread, so fewer duties cost less.
    Crews,
}

/// The least and the most of something, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::duties) struct CountRange(pub usize, pub usize);

impl CountRange {
    /// How far `count` is outside the range.
    pub fn miss(self, count: usize) -> usize {
        self.0.saturating_sub(count) + count.saturating_sub(self.1)
    }

    /// What is left once `taken` are fixed.
    pub fn less(self, taken: usize) -> Self {
        Self(self.0.saturating_sub(taken), self.1.saturating_sub(taken))
    }
}

/// Trips to cut into duties, and the limits on those duties together.
#[derive(Clone)]
pub(in crate::duties) struct Subproblem<'a> {
    pub problem: &'a Problem,
    /// In time order.
    pub trips: Vec<TripId>,
    pub goal: Goal,
    pub crews: CountRange,
    pub splits: CountRange,
}

/// Duties that hold each trip of a [`Subproblem`] once.
#[derive(Clone, Debug)]
pub(in crate::duties) struct Solution {
    /// Each in time order.
    pub chains: Vec<Vec<TripId>>,
    /// How many duties break a rule, and by how many the limits are missed.
    pub violations: usize,
    pub cost: Cost,
}

impl Solution {
    /// Lower is better.
    pub fn rank(&self) -> (usize, Cost) {
        (self.violations, self.cost)
    }
}

impl<'a> Subproblem<'a> {
    /// The cheapest duties for all that is not locked.
    pub fn of(problem: &'a Problem) -> Self {
        let (settings, locked, trips) = (problem.settings(), &problem.timetable.locked, problem.free_trips());
        let locked_splits = locked.iter().filter(|duty| problem.schedule(duty).is_split).count();
        let any = CountRange(0, trips.len());
        let crews = settings.crews.map_or(any, |crews| CountRange(crews as usize, crews as usize).less(locked.len()));
        let splits = settings.max_split_duties.map_or(any, |most| CountRange(0, most as usize).less(locked_splits));
        Self { problem, trips, goal: Goal::Cost, crews, splits }
    }

    pub fn settings(&self) -> &'a Settings {
        self.problem.settings()
    }

    pub fn cost(&self, segment: &Segment) -> Cost {
        match self.goal {
            Goal::Cost => segment.cost(self.settings()),
            Goal::Crews => Cost::from(self.settings().max_spread - segment.driving()),
        }
    }

    pub fn segment(&self, chain: &[TripId]) -> Option<Segment> {
        self.problem.segment(chain.iter().copied())
    }

    pub fn solution(&self, chains: Vec<Vec<TripId>>) -> Solution {
        let (mut violations, mut splits, mut cost) = (self.crews.miss(chains.len()), 0, Cost::ZERO);
        for segment in chains.iter().filter_map(|chain| self.segment(chain)) {
            violations += usize::from(!segment.is_valid(self.settings()));
            splits += usize::from(segment.is_split());
            cost += self.cost(&segment);
        }
        Solution { chains, violations: violations + self.splits.miss(splits), cost }
    }

    pub fn plan(&self, solution: &Solution) -> Plan {
        Plan::of_chains(&self.problem.timetable, solution.chains.iter().cloned())
    }

    /// What the locked duties add to the cost of any solution.
    pub fn locked_cost(&self) -> Cost {
        self.problem.timetable.locked.iter().map(|duty| self.problem.schedule(duty).cost).sum()
    }

    /// What each minute of driving takes off a duty's cost.
    pub fn driving_weight(&self) -> Weight {
        if self.goal == Goal::Cost { self.settings().idle_weight } else { Weight::ONE }
    }

    /// The length of all the trips together.
    pub fn driving(&self) -> Cost {
        self.trips.iter().map(|&trip| self.problem.pieces[trip].span.length().into()).sum()
    }

    /// The same subproblem for the trips of `part` alone, while the duties of `rest` stay.
    pub fn within(&self, part: &[Vec<TripId>], rest: &[Vec<TripId>]) -> Self {
        let mut trips = part.concat();
        self.problem.timetable.sort(&mut trips);
        let splits = rest.iter().filter_map(|chain| self.segment(chain)).filter(Segment::is_split).count();
        Self { trips, crews: self.crews.less(rest.len()), splits: self.splits.less(splits), ..*self }
    }
}
