//! The nodes of a block, and finding them among those that ways refer to.

use osmpbf::PrimitiveBlock;

use super::Tags;

/// Calls `visit` with each node's id, its latitude and longitude, and its tags.
pub(in crate::travel) fn for_each_node<'a>(block: &'a PrimitiveBlock, mut visit: impl FnMut(i64, [f64; 2], &Tags<'a>)) {
    let mut visit = |id, latitude: f64, longitude: f64, tags| {
        if latitude.abs() <= 90.0 && longitude.abs() <= 180.0 {
            visit(id, [latitude, longitude], &tags);
        }
    };
    for group in block.groups() {
        group.nodes().for_each(|node| visit(node.id(), node.lat(), node.lon(), Tags::new(node.tags())));
        group.dense_nodes().for_each(|node| visit(node.id(), node.lat(), node.lon(), Tags::new(node.tags())));
    }
}

/// Finds ids in a sorted list. It is quickest when they are asked for in order, as an extract's nodes come.
pub(in crate::travel) struct Cursor<'a> {
    ids: &'a [i64],
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(ids: &'a [i64]) -> Self {
        Self { ids, at: 0 }
    }

    pub fn find(&mut self, id: i64) -> Option<usize> {
        let is_its_place = |at: usize| {
            at <= self.ids.len()
                && (at == 0 || self.ids[at - 1] < id)
                && self.ids.get(at).is_none_or(|&next| id <= next)
        };
        let near = [self.at, self.at + 1].into_iter().find(|&at| is_its_place(at));
        self.at = near.unwrap_or_else(|| self.ids.partition_point(|&other| other < id));
        (self.ids.get(self.at) == Some(&id)).then_some(self.at)
    }
}
