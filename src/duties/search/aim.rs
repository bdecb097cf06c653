//! What a search is after, and how it ranks what it finds.

use crate::duties::{Cost, Plan, Problem, Settings, TripId, shape::Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::duties) enum Goal {
    Cost,
    /// Each duty costs the time that it does not drive out of the longest spread, so fewer duties cost less.
    Crews,
}

/// The least and the most of something, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::duties) struct Between(pub usize, pub usize);

impl Between {
    pub fn miss(self, count: usize) -> usize {
        self.0.saturating_sub(count) + count.saturating_sub(self.1)
    }

    /// What is left once `taken` are settled.
    pub fn less(self, taken: usize) -> Self {
        Self(self.0.saturating_sub(taken), self.1.saturating_sub(taken))
    }
}

/// Trips to cut into duties, and the limits on those duties together.
#[derive(Clone)]
pub(in crate::duties) struct Aim<'a> {
    pub problem: &'a Problem,
    /// In time order.
    pub trips: Vec<TripId>,
    pub goal: Goal,
    pub crews: Between,
    pub splits: Between,
}

/// Duties that hold each trip of an [`Aim`] once.
#[derive(Clone, Debug)]
pub(in crate::duties) struct Draft {
    /// Each in time order.
    pub chains: Vec<Vec<TripId>>,
    /// How many duties break a rule, and by how many the limits are missed.
    pub faults: usize,
    pub cost: Cost,
}

impl Draft {
    /// Lower is better.
    pub fn rank(&self) -> (usize, Cost) {
        (self.faults, self.cost)
    }
}

impl<'a> Aim<'a> {
    /// The cheapest duties for all that is not locked.
    pub fn of(problem: &'a Problem) -> Self {
        let (settings, locked, trips) = (problem.settings(), &problem.timetable.locked, problem.free_trips());
        let locked_splits = locked.iter().filter(|duty| problem.roster(duty).is_split).count();
        let any = Between(0, trips.len());
        let crews = settings.crews.map_or(any, |crews| Between(crews as usize, crews as usize).less(locked.len()));
        let splits = settings.max_split_duties.map_or(any, |most| Between(0, most as usize).less(locked_splits));
        Self { problem, trips, goal: Goal::Cost, crews, splits }
    }

    pub fn settings(&self) -> &'a Settings {
        self.problem.settings()
    }

    pub fn cost(&self, shape: &Shape) -> Cost {
        match self.goal {
            Goal::Cost => shape.cost(self.settings()),
            Goal::Crews => Cost::from(self.settings().max_spread - shape.span.length() + shape.gaps),
        }
    }

    pub fn shape(&self, chain: &[TripId]) -> Option<Shape> {
        self.problem.shape(chain.iter().copied())
    }

    pub fn draft(&self, chains: Vec<Vec<TripId>>) -> Draft {
        let (mut faults, mut splits, mut cost) = (self.crews.miss(chains.len()), 0, Cost::ZERO);
        for shape in chains.iter().filter_map(|chain| self.shape(chain)) {
            faults += usize::from(!shape.is_valid(self.settings()));
            splits += usize::from(shape.is_split());
            cost += self.cost(&shape);
        }
        Draft { chains, faults: faults + self.splits.miss(splits), cost }
    }

    pub fn plan(&self, draft: &Draft) -> Plan {
        Plan::of_chains(&self.problem.timetable, draft.chains.iter().cloned())
    }

    /// What the locked duties add to the cost of any draft.
    pub fn locked_cost(&self) -> Cost {
        self.problem.timetable.locked.iter().map(|duty| self.problem.roster(duty).cost).sum()
    }

    /// The length of all the trips together.
    pub fn driving(&self) -> Cost {
        self.trips.iter().map(|&trip| self.problem.legs[trip].span.length().into()).sum()
    }

    /// The same aim for the trips of `part` alone, while the duties of `rest` stay.
    pub fn within(&self, part: &[Vec<TripId>], rest: &[Vec<TripId>]) -> Self {
        let mut trips = part.concat();
        self.problem.timetable.sort(&mut trips);
        let splits = rest.iter().filter_map(|chain| self.shape(chain)).filter(Shape::is_split).count();
        Self { trips, crews: self.crews.less(rest.len()), splits: self.splits.less(splits), ..*self }
    }
}
