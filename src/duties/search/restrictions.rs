//! The branching decisions and fixed columns of a branch or a dive.

use super::{
    network::{Column, Network, Node},
    subproblem::CountRange,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Decision {
    /// One crew drives the second right after the first.
    Force(Node, Node),
    /// None does.
    Forbid(Node, Node),
    Crews(CountRange),
}

#[derive(Clone, Debug)]
pub(in crate::duties) struct Restrictions {
    /// Of the duties that are not fixed, as are `splits`.
    pub crews: CountRange,
    pub splits: CountRange,
    /// By node, as are the rest: whether it is in a fixed duty.
    pub is_fixed: Vec<bool>,
    pub next: Vec<Option<Node>>,
    pub previous: Vec<Option<Node>>,
    /// The nodes that may not come next.
    forbidden: Vec<Vec<Node>>,
}

impl Restrictions {
    pub fn new(network: &Network<'_>) -> Self {
        let count = network.pieces.len();
        Self {
            crews: network.subproblem.crews,
            splits: network.subproblem.splits,
            is_fixed: vec![false; count],
            next: vec![None; count],
            previous: vec![None; count],
            forbidden: vec![Vec::new(); count],
        }
    }

    pub(super) fn decide(&mut self, decision: Decision) {
        match decision {
            Decision::Force(one, next) => (self.next[one], self.previous[next]) = (Some(next), Some(one)),
            Decision::Forbid(one, next) => self.forbidden[one].push(next),
            Decision::Crews(crews) => self.crews = crews,
        }
    }

    /// Takes a duty's trips out of the problem.
    pub fn fix(&mut self, column: &Column) {
        column.nodes.iter().for_each(|&node| self.is_fixed[node] = true);
        (self.crews, self.splits) = (self.crews.less(1), self.splits.less(column.is_split.into()));
    }

    /// Whether nothing is decided about what follows `node`.
    pub fn is_open(&self, node: Node) -> bool {
        self.next[node].is_none() && self.forbidden[node].is_empty()
    }

    #[inline]
    pub fn may_follow(&self, one: Node, next: Node) -> bool {
        self.next[one].is_none_or(|it| it == next)
            && self.previous[next].is_none_or(|it| it == one)
            && !self.forbidden[one].contains(&next)
    }

    pub fn admits(&self, column: &Column) -> bool {
        let nodes = &column.nodes;
        nodes.iter().all(|&node| !self.is_fixed[node])
            && self.previous[nodes[0]].is_none()
            && self.next[nodes[nodes.len() - 1]].is_none()
            && nodes.windows(2).all(|pair| self.may_follow(pair[0], pair[1]))
            && !(column.is_split && self.splits.1 == 0)
    }

    /// The runs of joined nodes that are not fixed.
    pub fn runs(&self) -> Vec<Vec<Node>> {
        let firsts = Node::all(self.next.len()).filter(|&node| !self.is_fixed[node] && self.previous[node].is_none());
        firsts.map(|first| std::iter::successors(Some(first), |&node| self.next[node]).collect()).collect()
    }
}
