//! What a branch or a dive has decided so far.

use super::{
    aim::Between,
    network::{Column, Network, Node},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Decision {
    /// One crew drives the second right after the first.
    Join(Node, Node),
    /// None does.
    Part(Node, Node),
    Crews(Between),
}

#[derive(Clone, Debug)]
pub(in crate::duties) struct Limits {
    /// Of the duties that are not settled, as are `splits`.
    pub crews: Between,
    pub splits: Between,
    /// By node, as are the rest: whether it is in a settled duty.
    pub is_settled: Vec<bool>,
    pub next: Vec<Option<Node>>,
    pub previous: Vec<Option<Node>>,
    /// The nodes that may not come next.
    parted: Vec<Vec<Node>>,
}

impl Limits {
    pub fn new(network: &Network<'_>) -> Self {
        let count = network.legs.len();
        Self {
            crews: network.aim.crews,
            splits: network.aim.splits,
            is_settled: vec![false; count],
            next: vec![None; count],
            previous: vec![None; count],
            parted: vec![Vec::new(); count],
        }
    }

    pub(super) fn decide(&mut self, decision: Decision) {
        match decision {
            Decision::Join(one, next) => (self.next[one], self.previous[next]) = (Some(next), Some(one)),
            Decision::Part(one, next) => self.parted[one].push(next),
            Decision::Crews(crews) => self.crews = crews,
        }
    }

    /// Takes a duty's trips out of the problem.
    pub fn settle(&mut self, column: &Column) {
        column.nodes.iter().for_each(|&node| self.is_settled[node] = true);
        (self.crews, self.splits) = (self.crews.less(1), self.splits.less(column.is_split.into()));
    }

    /// Whether nothing is decided about what follows `node`.
    pub fn is_open(&self, node: Node) -> bool {
        self.next[node].is_none() && self.parted[node].is_empty()
    }

    #[inline]
    pub fn may_follow(&self, one: Node, next: Node) -> bool {
        self.next[one].is_none_or(|it| it == next)
            && self.previous[next].is_none_or(|it| it == one)
            && !self.parted[one].contains(&next)
    }

    pub fn admits(&self, column: &Column) -> bool {
        let nodes = &column.nodes;
        nodes.iter().all(|&node| !self.is_settled[node])
            && self.previous[nodes[0]].is_none()
            && self.next[nodes[nodes.len() - 1]].is_none()
            && nodes.windows(2).all(|pair| self.may_follow(pair[0], pair[1]))
            && !(column.is_split && self.splits.1 == 0)
    }

    /// The runs of joined nodes that are not settled.
    pub fn runs(&self) -> Vec<Vec<Node>> {
        let firsts = Node::all(self.next.len()).filter(|&node| !self.is_settled[node] && self.previous[node].is_none());
        firsts.map(|first| std::iter::successors(Some(first), |&node| self.next[node]).collect()).collect()
    }
}
