//! The working memory of Dijkstra's algorithm, which is reused from one search to the next.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    cost::{NEVER, Weight},
    ids::State,
};

pub(super) struct Dijkstra {
    weights: Vec<Weight>,
    touched: Vec<State>,
    /// A weight in the upper half and a state in the lower, so that one comparison orders them.
    queue: BinaryHeap<Reverse<u64>>,
}

impl Dijkstra {
    pub fn new(states: usize) -> Self {
        Self { weights: vec![NEVER; states], touched: Vec::new(), queue: BinaryHeap::new() }
    }

    pub fn clear(&mut self) {
        for state in self.touched.drain(..) {
            self.weights[state] = NEVER;
        }
        self.queue.clear();
    }

    #[inline]
    pub fn weight(&self, state: State) -> Weight {
        self.weights[state]
    }

    /// Notes a way to `state`, and returns whether it is the best so far.
    #[inline]
    pub fn reach(&mut self, state: State, weight: Weight) -> bool {
        let known = self.weights[state];
        if weight < known {
            if known == NEVER {
                self.touched.push(state);
            }
            self.weights[state] = weight;
            self.queue.push(Reverse(u64::from(weight) << 32 | state.index() as u64));
        }
        weight < known
    }

    /// The nearest state that has not been settled yet.
    #[inline]
    pub fn settle(&mut self) -> Option<(State, Weight)> {
        loop {
            let Reverse(entry) = self.queue.pop()?;
            let (state, weight) = (State::new(entry as u32 as usize), (entry >> 32) as Weight);
            if weight == self.weights[state] {
                return Some((state, weight));
            }
        }
    }
}
