//! The numbers of the road graph's states and arcs.

use bytemuck::{Pod, Zeroable};

use crate::index::index_type;

index_type! {
    /// A junction, or a junction with the way that a car came to it. The junctions come first, in the order of their
    /// places.
    #[derive(Pod, Zeroable)]
    #[repr(transparent)]
    State
}

index_type! {
    /// A link in one direction: twice the link's position, and one more for against its nodes.
    #[derive(Pod, Zeroable)]
    #[repr(transparent)]
    ArcId
}

impl ArcId {
    pub fn link(self) -> usize {
        self.index() / 2
    }

    /// 0 along the link's nodes, and 1 against them.
    pub fn direction(self) -> usize {
        self.index() % 2
    }
}
