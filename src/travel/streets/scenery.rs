//! What OpenStreetMap's tags mean for the drawing.

use super::Ground;
use crate::travel::osm::Tags;

pub(super) fn ground(tags: &Tags<'_>) -> Option<Ground> {
    if !matches!(tags.value("tunnel"), "" | "no") {
        return None;
    }
    tags.all().find_map(|tag| match tag {
        ("natural", "water") | ("waterway", "riverbank" | "dock") | ("landuse", "reservoir" | "basin") => {
            Some(Ground::Water)
        }
        ("leisure", "park" | "garden" | "golf_course" | "common" | "pitch")
        | ("natural", "wood" | "scrub" | "heath" | "grassland")
        | (
            "landuse",
            "forest" | "grass" | "meadow" | "cemetery" | "recreation_ground" | "village_green" | "allotments",
        ) => Some(Ground::Green),
        ("landuse", "residential" | "commercial" | "retail" | "industrial") => Some(Ground::BuiltUp),
        ("waterway", "river" | "canal" | "stream") => Some(Ground::Stream),
        ("railway", "rail") if tags.value("service").is_empty() => Some(Ground::Railway),
        _ => None,
    })
}

/// The rank of the locality that a node names.
pub(super) fn locality(tags: &Tags<'_>) -> Option<u8> {
    match tags.value("place") {
        _ if tags.value("name").is_empty() => None,
        "city" | "town" => Some(0),
        "suburb" | "village" => Some(1),
        "quarter" | "neighbourhood" | "hamlet" => Some(2),
        _ => None,
    }
}
