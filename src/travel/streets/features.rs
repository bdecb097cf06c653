//! The things on a street map: roads, ground cover and place names.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::travel::Point;

/// How important a road is, the least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Class {
    Service,
    Local,
    Tertiary,
    Secondary,
    Primary,
    Trunk,
    Motorway,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Road {
    pub(super) class: Class,
    pub is_tunnel: bool,
    pub(super) is_ferry: bool,
    /// A position among the map's names.
    pub(super) name: u32,
    /// Positions among the nodes of all roads.
    pub(super) nodes: Range<u32>,
}

/// Whatever is drawn beneath the roads, the lowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Ground {
    BuiltUp,
    Green,
    Water,
    /// A line, where the others above are areas.
    Stream,
    /// A line.
    Railway,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Feature {
    pub ground: Ground,
    /// Lines, or an area's rings, where a ring inside another is a hole.
    pub outlines: Vec<Vec<Point>>,
}

/// The name of a town or of a part of one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Locality {
    pub name: String,
    pub at: Point,
    /// 0 for a city or town, 1 for a suburb or village, 2 for a neighbourhood.
    pub rank: u8,
}

impl Class {
    pub const ALL: [Self; 7] =
        [Self::Service, Self::Local, Self::Tertiary, Self::Secondary, Self::Primary, Self::Trunk, Self::Motorway];
}
