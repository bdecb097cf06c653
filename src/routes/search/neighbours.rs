//! The tasks that could most easily take each task's place.

use super::subproblem::{Node, Rows, Subproblem};
use crate::time::Seconds;

/// Each list is made when it is first needed.
pub(super) struct Neighbours {
    lists: Vec<Node>,
    is_known: Vec<bool>,
    length: usize,
    keys: Vec<u64>,
}

impl Neighbours {
    const MOST: usize = 48;
    /// What a second between two windows counts for, in seconds of travel.
    const APART: f32 = 0.7;

    pub fn new(subproblem: &Subproblem<'_>) -> Self {
        let (count, length) = (subproblem.stops.len(), subproblem.stops.len().min(Self::MOST));
        let (lists, is_known) = (vec![Node::default(); count * length], vec![false; count]);
        Self { lists, is_known, length, keys: Vec::with_capacity(count) }
    }

    pub fn prepare(&mut self, subproblem: &Subproblem<'_>, rows: &mut Rows, node: Node) {
        if std::mem::replace(&mut self.is_known[node], true) {
            return;
        }
        let ([inward, outward], own) = (rows.of(subproblem, node), &subproblem.stops[node].times);
        self.keys.clear();
        self.keys.extend(Node::all(subproblem.stops.len()).zip(&subproblem.stops).map(|(other, stop)| {
            let times = &stop.times;
            let apart = (times.first - own.last - own.duration).max(own.first - times.last - times.duration);
            let distance = inward[other].min(outward[other]).0 as f32 + Self::APART * apart.max(Seconds::ZERO).0 as f32;
            // Among tasks at one address, each has different neighbours.
            let tie = other.index().wrapping_sub(node.index()) as u16;
            u64::from(distance as u32) << 32 | u64::from(tie) << 16 | other.index() as u64
        }));
        self.keys.select_nth_unstable(self.length - 1);
        self.keys[..self.length].sort_unstable();
        for (near, key) in self.lists[node.index() * self.length..][..self.length].iter_mut().zip(&self.keys) {
            *near = Node::new(*key as u16 as usize);
        }
    }

    /// Nearest first, once prepared. The task itself is among them.
    #[inline]
    pub fn of(&self, node: Node) -> &[Node] {
        &self.lists[node.index() * self.length..][..self.length]
    }
}
