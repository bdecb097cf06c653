//! Names for the town's streets and districts.

/// The old town, the districts inside the ring road anticlockwise from north-east, then those beyond it.
pub(super) const DISTRICTS: [&str; 17] = [
    "Old Town",
    "St Anne's",
    "Abbey Park",
    "Foundry",
    "Westweir",
    "Tanners End",
    "Southfields",
    "Kiln Hill",
    "Eastgate",
    "Harwell",
    "Northcote",
    "Beacon Wood",
    "Stanmoor",
    "Marlby",
    "Fernlea",
    "Kingsfold",
    "Saltings",
];

const STEMS: &str = "Abbey Acorn Albion Alder Anchor Apple Archer Ash Aspen Badger Baker Barley Beech Bell Birch \
    Bishop Bramble Brewery Bridle Brook Canal Castle Cedar Chandler Chapel Cherry Chestnut Church Clover College \
    Cooper Copper Corn Cowslip Crown Curlew Dove Draper Drovers Elder Elm Falcon Fern Ferry Field Finch Flint Forge \
    Fountain Foxglove Garden Glebe Granary Grange Guild Harvest Hawthorn Hazel Heather Heron Holly Hop Ivy Juniper \
    Kestrel Kiln Lantern Larch Lark Laurel Lavender Lime Linden Lock Malt Manor Maple Market Mason Meadow Mill \
    Mulberry Nightingale Oak Orchard Osier Otter Pear Plover Poplar Potter Primrose Priory Quarry Queen Raven Reed \
    Rope Rose Rowan Saddler Saffron School Sorrel Spring Station Swan Sycamore Tanner Teal Thistle Union Vine Walnut \
    Weaver Well Wharf Wheat Willow Windmill Wool Wren Yew";

pub(super) fn street(number: usize, km: f64, is_dead_end: bool) -> String {
    let kinds: &[&str] = match km {
        _ if is_dead_end => &["Close", "Court"],
        ..0.3 => &["Lane", "Row", "Place", "Walk", "Mews", "Terrace", "Gardens"],
        ..0.8 => &["Street", "Grove", "Way", "Drive", "Rise"],
        _ => &["Road", "Avenue"],
    };
    let stems = STEMS.split(' ').count();
    // A stride that shares no factor with the count keeps neighbours' names apart in the alphabet.
    let stem = STEMS.split(' ').nth(number * 47 % stems).unwrap_or_default();
    format!("{stem} {}", kinds[(number + number / stems) % kinds.len()])
}
