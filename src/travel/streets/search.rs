//! The working memory of Dijkstra's algorithm, which is reused from one search to the next.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{cost::Cost, network::State};

pub(super) struct Search {
    costs: Vec<Cost>,
    touched: Vec<State>,
    queue: BinaryHeap<Reverse<(Cost, State)>>,
}

impl Search {
    pub fn new(states: usize) -> Self {
        Self { costs: vec![Cost::NEVER; states], touched: Vec::new(), queue: BinaryHeap::new() }
    }

    pub fn clear(&mut self) {
        for state in self.touched.drain(..) {
            self.costs[state] = Cost::NEVER;
        }
        self.queue.clear();
    }

    #[inline]
    pub fn cost(&self, state: State) -> Cost {
        self.costs[state]
    }

    /// Notes a way to `state`, and returns whether it is the best so far.
    #[inline]
    pub fn reach(&mut self, state: State, cost: Cost) -> bool {
        let known = self.costs[state];
        if cost < known {
            if known == Cost::NEVER {
                self.touched.push(state);
            }
            self.costs[state] = cost;
            self.queue.push(Reverse((cost, state)));
        }
        cost < known
    }

    /// The nearest state that has not been settled yet.
    #[inline]
    pub fn settle(&mut self) -> Option<(State, Cost)> {
        loop {
            let Reverse((cost, state)) = self.queue.pop()?;
            if cost == self.costs[state] {
                return Some((state, cost));
            }
        }
    }
}
