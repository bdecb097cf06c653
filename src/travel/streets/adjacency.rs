//! A list for each state of a graph, all in one block of memory (compressed sparse rows).

use bytemuck::Pod;
use serde::{Deserialize, Serialize};

use super::ids::State;
use crate::travel::cache::flat;

#[derive(Serialize, Deserialize)]
#[serde(bound = "T: Pod")]
pub(super) struct AdjacencyLists<T> {
    #[serde(with = "flat")]
    starts: Vec<u32>,
    #[serde(with = "flat")]
    items: Vec<T>,
}

impl<T: Pod> AdjacencyLists<T> {
    pub fn with_capacity(items: usize) -> Self {
        Self { starts: vec![0], items: Vec::with_capacity(items) }
    }

    /// Sorts items into the lists of their states, keeping their order.
    pub fn grouped(states: usize, entries: impl Iterator<Item = (State, T)> + Clone) -> Self {
        let mut starts = vec![0_u32; states + 1];
        entries.clone().for_each(|(state, _)| starts[state.index() + 1] += 1);
        (0..states).for_each(|state| starts[state + 1] += starts[state]);
        let (mut next, mut items) = (starts.clone(), vec![T::zeroed(); starts[states] as usize]);
        for (state, item) in entries {
            items[next[state] as usize] = item;
            next[state] += 1;
        }
        Self { starts, items }
    }

    /// Adds the list of the next state.
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    /// How many items all the lists hold.
    pub fn total(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn of(&self, state: State) -> &[T] {
        &self.items[self.starts[state] as usize..self.starts[state.index() + 1] as usize]
    }
}
