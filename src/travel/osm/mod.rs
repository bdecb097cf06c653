//! OpenStreetMap's `.osm.pbf` files, as both the roads and the addresses are read from them.

mod blocks;
mod nodes;
mod tags;

pub(super) use self::{
    blocks::Blocks,
    nodes::{Cursor, for_each_node},
    tags::Tags,
};
