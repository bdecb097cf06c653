//! Which earlier stops a route still remembers, and so may not visit again.
//!
//! These are the ng-routes of Baldacci, Mingozzi and Roberti. Each task has a short list of others, and a route forgets
//! a stop on reaching a task whose list lacks it. Every real route is allowed whatever the lists hold, so they start
//! with near neighbours and grow where a route that repeats a task has proved attractive.

use super::network::{Arc, Network};
use crate::routes::TaskId;

const NEIGHBOURS: usize = 16;

/// Some of the tasks on one task's list, by their places in it.
#[derive(Clone, Copy, Default)]
pub(crate) struct NgPath(u32);

#[derive(Clone)]
pub(crate) struct NgSets {
    lists: Vec<Vec<TaskId>>,
}

impl NgPath {
    #[inline]
    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }
}

impl NgSets {
    /// With empty lists.
    pub fn new(tasks: usize) -> Self {
        Self { lists: vec![Vec::new(); tasks] }
    }

    /// Each list starts with the nearest tasks that a route could come from and go back to.
    pub fn of_neighbours(network: &Network) -> Self {
        let list = |(task, arcs): (TaskId, &Vec<Arc>)| {
            let leads_back = |arc: &&Arc| network.arcs[arc.to].iter().take(8 * NEIGHBOURS).any(|back| back.to == task);
            arcs.iter().take(4 * NEIGHBOURS).filter(leads_back).take(NEIGHBOURS).map(|arc| arc.to).collect()
        };
        Self { lists: TaskId::all(network.arcs.len()).zip(&network.arcs).map(list).collect() }
    }

    /// Makes room in the lists by dropping the `is_taken` tasks.
    pub fn narrow(&mut self, is_taken: &[bool]) {
        self.lists.iter_mut().for_each(|list| list.retain(|&task| !is_taken[task]));
    }

    /// What is remembered at `to` by a route that remembers `ng_path` at `from`; `None` if it remembers `to` itself.
    #[inline]
    pub fn step(&self, from: TaskId, ng_path: NgPath, to: TaskId) -> Option<NgPath> {
        let bit = |task| self.lists[to].iter().position(|&listed| listed == task).map_or(0, |place| 1 << place);
        let (mut left, mut kept) = (ng_path.0, bit(from));
        while left != 0 {
            let task = self.lists[from][left.trailing_zeros() as usize];
            if task == to {
                return None;
            }
            kept |= bit(task);
            left &= left - 1;
        }
        Some(NgPath(kept))
    }

    pub fn allows(&self, stops: &[TaskId]) -> bool {
        stops.windows(2).try_fold(NgPath::default(), |ng_path, pair| self.step(pair[0], ng_path, pair[1])).is_some()
    }

    /// Rules out the shortest loop of `stops` that the lists have room for, and tells whether there was one.
    pub fn forbid_loop(&mut self, stops: &[TaskId]) -> bool {
        let lacks = |list: &Vec<TaskId>, task| !list.contains(&task);
        let loops = stops.iter().enumerate().filter_map(|(at, &task)| {
            let later = &stops[at + 1..];
            Some((task, &later[..later.iter().position(|&stop| stop == task)?]))
        });
        let has_room = |&(task, between): &(TaskId, &[TaskId])| {
            between.iter().all(|&stop| self.lists[stop].len() < u32::BITS as usize || !lacks(&self.lists[stop], task))
        };
        let Some((task, between)) = loops.filter(has_room).min_by_key(|(_, between)| between.len()) else {
            return false;
        };
        for &stop in between {
            if lacks(&self.lists[stop], task) {
                self.lists[stop].push(task);
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_forbidden_loop_is_refused_and_a_wider_one_is_not() {
        let route = |stops: &[usize]| stops.iter().copied().map(TaskId::new).collect::<Vec<_>>();
        let mut ng_sets = NgSets::new(4);
        assert!(ng_sets.allows(&route(&[0, 1, 2, 0])) && !ng_sets.forbid_loop(&route(&[0, 1, 2])));
        assert!(ng_sets.forbid_loop(&route(&[0, 1, 2, 0])));
        assert!(!ng_sets.allows(&route(&[0, 1, 2, 0])) && !ng_sets.allows(&route(&[3, 0, 2, 0])));
        assert!(ng_sets.allows(&route(&[0, 1, 3, 0])) && ng_sets.allows(&route(&[0, 1, 2, 3])));
    }
}
