//! Reads the addresses, street names, postcodes and towns of an OpenStreetMap extract.
//!
//! As with the roads, relations say which ways are needed, and ways which nodes. Only a few nodes of each are kept.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use osmpbf::{PrimitiveBlock, RelMemberType};
use rayon::prelude::*;

use super::towns::Rank;
use crate::travel::{
    Bounds, Point,
    monitor::{Halt, ProgressMonitor},
    osm::{Blocks, Cursor, Tags, for_each_node},
};

/// The keys of a street's names, besides those in other languages, and whether each is a name of today.
const NAMES: [(&str, bool); 9] = [
    ("name", true),
    ("official_name", true),
    ("short_name", true),
    ("alt_name", false),
    ("loc_name", false),
    ("old_name", false),
    ("nat_name", false),
    ("reg_name", false),
    ("int_name", false),
];

/// Shared, since a street's name stands on each of its houses.
pub(super) type Text = Arc<String>;

#[derive(Clone)]
pub(super) struct Address {
    pub street: Text,
    pub number: Text,
    pub postcode: Text,
    pub town: Text,
    pub suburb: Text,
}

/// A named road, path or square.
pub(super) struct Way {
    /// Each with whether it is a name of today. The first is its own.
    pub names: Vec<(Text, bool)>,
    pub postcode: Text,
}

/// A town, a district or a postcode's area.
#[derive(Clone)]
pub(super) struct Area {
    pub name: String,
    pub other_names: Vec<String>,
    pub rank: Option<Rank>,
    pub admin_level: Option<u8>,
    pub postcode: String,
}

/// A line along which the numbers between two houses are spread.
pub(super) struct Interpolation {
    /// The value of `addr:interpolation`.
    pub step: Text,
    pub address: Address,
}

/// With its position among the houses, if it is one.
type LinePoint = (Point, Option<usize>);

/// All that a map says of addresses, each thing with its points.
#[derive(Default)]
pub(super) struct Records {
    pub houses: Vec<(Address, Point)>,
    pub ways: Vec<(Way, Vec<Point>)>,
    pub interpolations: Vec<(Interpolation, Vec<LinePoint>)>,
    pub centres: Vec<(Area, Point)>,
    /// With no sides where the extract has only a part of the boundary.
    pub boundaries: Vec<(Area, Vec<[Point; 2]>)>,
}

#[derive(Default)]
struct Pool<'a>(HashMap<&'a str, Text>);

#[derive(Default)]
struct Relations {
    buildings: Vec<(Address, Vec<i64>)>,
    boundaries: Vec<(Area, Vec<i64>)>,
    /// The street of each house that has it only from a relation, by whether the house is a way, and its id.
    streets: HashMap<(bool, i64), Text>,
}

#[derive(Default)]
struct Ways {
    /// With up to four of their corners.
    buildings: Vec<(Address, [i64; 4])>,
    named: Vec<(Way, Vec<i64>)>,
    interpolations: Vec<(Interpolation, Vec<i64>)>,
    members: Vec<(i64, Vec<i64>)>,
}

#[derive(Default)]
struct Nodes {
    points: Vec<(usize, Point)>,
    /// With their ids, if a way has them.
    houses: Vec<(Address, Point, Option<i64>)>,
    centres: Vec<(Area, Point)>,
}

impl<'a> Pool<'a> {
    fn text(&mut self, text: &'a str) -> Text {
        self.0.entry(text).or_insert_with(|| Arc::new(text.trim().to_owned())).clone()
    }

    /// `street` is for an element that names none itself.
    fn address(&mut self, tags: &Tags<'a>, street: Option<&Text>) -> Address {
        let own = tags.first(&["addr:street", "addr:place"]);
        let number = match (tags.value("addr:housenumber"), tags.value("addr:streetnumber")) {
            (number, "") => self.text(number),
            (number, in_street) => Arc::new(format!("{number};{in_street}")),
        };
        Address {
            street: street.filter(|_| own.is_empty()).cloned().unwrap_or_else(|| self.text(own)),
            number,
            postcode: self.text(tags.first(&["addr:postcode", "postal_code"])),
            town: self.text(tags.first(&["addr:city", "addr:town", "addr:village"])),
            suburb: self.text(tags.first(&["addr:suburb", "addr:district", "addr:hamlet"])),
        }
    }
}

fn is_house(tags: &Tags<'_>) -> bool {
    !tags.first(&["addr:housenumber", "addr:postcode"]).is_empty()
}

/// Every name that the tags give, the element's own first.
fn names<'a>(tags: &Tags<'a>) -> Vec<(&'a str, bool)> {
    let mut names = vec![(tags.value("name"), true)];
    for (key, value) in tags.all() {
        let (key, language) = key.split_once(':').unwrap_or((key, ""));
        let is_language = language.split(['-', '_']).next().is_some_and(|code| code.len() <= 3)
            || matches!(language, "left" | "right");
        if let Some(&(_, is_current)) = NAMES.iter().find(|(name, _)| *name == key && is_language) {
            // Where two languages are official, a name may hold both.
            for name in value.split(';').flat_map(|name| name.split(" - ")).flat_map(|name| name.split(" / ")) {
                names.extend(names.iter().all(|(other, _)| *other != name).then_some((name, is_current)));
            }
        }
    }
    names
}

fn area(tags: &Tags<'_>) -> Option<Area> {
    let (rank, boundary) = (Rank::of(tags.value("place")), tags.value("boundary"));
    let is_region = matches!(tags.value("place"), "state" | "province" | "region" | "county" | "island");
    (rank.is_some() || is_region || matches!(boundary, "administrative" | "postal_code")).then(|| Area {
        name: if boundary == "postal_code" { String::new() } else { tags.value("name").to_owned() },
        other_names: names(tags).into_iter().skip(1).map(|(name, _)| name.to_owned()).collect(),
        rank,
        admin_level: tags.value("admin_level").parse().ok(),
        postcode: tags.value("postal_code").to_owned(),
    })
}

impl Area {
    /// Whether it is small enough for its boundary to tell one town's street from another's.
    fn is_local(&self) -> bool {
        self.admin_level.is_none_or(|level| level >= 6)
    }
}

fn relations(block: &PrimitiveBlock) -> Relations {
    let (mut found, mut pool) = (Relations::default(), Pool::default());
    for relation in block.groups().flat_map(|group| group.relations()) {
        let tags = Tags::new(relation.tags());
        let ways = |roles: &[&str]| {
            let members = relation.members().filter(|member| member.member_type == RelMemberType::Way);
            members
                .filter(|member| roles.contains(&member.role().unwrap_or_default()))
                .map(|member| member.member_id)
                .collect()
        };
        if matches!(tags.value("type"), "associatedStreet" | "street") {
            let houses = relation.members().filter(|member| matches!(member.role(), Ok("house" | "address")));
            let street = pool.text(tags.first(&["name", "addr:street"]));
            found.streets.extend(
                houses.map(|house| ((house.member_type == RelMemberType::Way, house.member_id), street.clone())),
            );
        } else if let Some(area) = area(&tags) {
            let outline = if area.is_local() { ways(&["outer", "inner", ""]) } else { Vec::new() };
            found.boundaries.push((area, outline));
        } else if is_house(&tags) {
            found.buildings.push((pool.address(&tags, None), ways(&["outer", "outline", ""])));
        }
    }
    found
}

fn ways(block: &PrimitiveBlock, members: &HashSet<i64>, streets: &HashMap<(bool, i64), Text>) -> Ways {
    let (mut found, mut pool) = (Ways::default(), Pool::default());
    for way in block.groups().flat_map(|group| group.ways()).filter(|way| !way.raw_refs().is_empty()) {
        let (tags, nodes) = (Tags::new(way.tags()), || way.refs().collect::<Vec<_>>());
        found.members.extend(members.contains(&way.id()).then(|| (way.id(), nodes())));
        let (highway, step) = (tags.value("highway"), tags.value("addr:interpolation"));
        let is_street =
            !matches!(highway, "" | "platform" | "bus_stop" | "proposed" | "services" | "rest_area" | "elevator");
        if !step.is_empty() && tags.value("addr:housenumber").is_empty() {
            found
                .interpolations
                .push((Interpolation { step: pool.text(step), address: pool.address(&tags, None) }, nodes()));
        } else if (is_street || tags.value("place") == "square") && !tags.value("name").is_empty() {
            let names = names(&tags).into_iter().map(|(name, is_current)| (pool.text(name), is_current)).collect();
            let (all, postcode) = (nodes(), pool.text(tags.first(&["postal_code", "addr:postcode"])));
            found.named.push((Way { names, postcode }, all.iter().step_by(4).chain(all.last()).copied().collect()));
        } else if is_house(&tags) {
            let all = nodes();
            let corners = [0, 1, 2, 3].map(|quarter| all[(all.len() - 1) * quarter / 4]);
            found.buildings.push((pool.address(&tags, streets.get(&(true, way.id()))), corners));
        }
    }
    found
}

fn nodes(block: &PrimitiveBlock, wanted: &[i64], streets: &HashMap<(bool, i64), Text>) -> Nodes {
    let (mut found, mut cursor, mut pool) = (Nodes::default(), Cursor::new(wanted), Pool::default());
    for_each_node(block, |id, [latitude, longitude], tags| {
        let (at, position) = (|| Point::from_degrees(latitude, longitude), cursor.find(id));
        found.points.extend(position.map(|position| (position, at())));
        if tags.is_empty() {
            return;
        }
        if let Some(area) = area(tags) {
            found.centres.push((area, at()));
        } else if is_house(tags) {
            found.houses.push((pool.address(tags, streets.get(&(false, id))), at(), position.map(|_| id)));
        }
    });
    found
}

pub(super) fn read(blocks: &mut Blocks, monitor: ProgressMonitor<'_>) -> Result<Records, Halt> {
    let mut all = Relations::default();
    for block in blocks.all(monitor.part(0.0, 0.3), relations)? {
        all.buildings.extend(block.buildings);
        all.boundaries.extend(block.boundaries);
        all.streets.extend(block.streets);
    }
    let members = all.buildings.iter().map(|(_, ways)| ways).chain(all.boundaries.iter().map(|(_, ways)| ways));
    let members = members.flatten().copied().collect();
    let mut ways = blocks.of_ways(monitor.part(0.3, 0.6), |block| ways(block, &members, &all.streets))?;

    let mut ids = Vec::new();
    for block in &ways {
        ids.extend(block.buildings.iter().flat_map(|(_, nodes)| nodes));
        ids.extend(block.named.iter().flat_map(|(_, nodes)| nodes));
        ids.extend(block.interpolations.iter().flat_map(|(_, nodes)| nodes));
        ids.extend(block.members.iter().flat_map(|(_, nodes)| nodes));
    }
    ids.par_sort_unstable();
    ids.dedup();
    let (mut records, mut points, mut numbered) = (Records::default(), vec![None; ids.len()], HashMap::new());
    for block in blocks.of_nodes(monitor.part(0.6, 1.0), |block| nodes(block, &ids, &all.streets))? {
        block.points.into_iter().for_each(|(at, point)| points[at] = Some(point));
        for (address, point, id) in block.houses {
            numbered.extend(id.map(|id| (id, records.houses.len())));
            records.houses.push((address, point));
        }
        records.centres.extend(block.centres);
    }

    let point = |id: &i64| points[ids.binary_search(id).ok()?];
    let middle = |nodes: &mut dyn Iterator<Item = &i64>| Bounds::around(nodes.filter_map(point)).map(Bounds::centre);
    let members: HashMap<i64, Vec<i64>> = ways.iter_mut().flat_map(|block| block.members.drain(..)).collect();
    for block in ways {
        records.houses.extend(
            block.buildings.into_iter().filter_map(|(address, nodes)| Some((address, middle(&mut nodes.iter())?))),
        );
        records
            .ways
            .extend(block.named.into_iter().map(|(way, nodes)| (way, nodes.iter().filter_map(point).collect())));
        let line =
            |nodes: Vec<i64>| nodes.iter().filter_map(|id| Some((point(id)?, numbered.get(id).copied()))).collect();
        records.interpolations.extend(block.interpolations.into_iter().map(|(rule, nodes)| (rule, line(nodes))));
    }
    for (address, ways) in all.buildings {
        records
            .houses
            .extend(middle(&mut ways.iter().filter_map(|way| members.get(way)).flatten()).map(|at| (address, at)));
    }
    for (area, ways) in all.boundaries {
        let sides = |way| members.get(way)?.windows(2).map(|ends| Some([point(&ends[0])?, point(&ends[1])?])).collect();
        let sides: Option<Vec<Vec<[Point; 2]>>> = ways.iter().map(sides).collect();
        records.boundaries.push((area, sides.unwrap_or_default().concat()));
    }
    Ok(records)
}

impl Records {
    /// Those of a map that has nothing but named lines.
    pub fn of_streets<'a>(streets: impl Iterator<Item = (&'a str, Vec<Point>)>) -> Self {
        let way = |name: &str| Way { names: vec![(Arc::new(name.to_owned()), true)], postcode: Text::default() };
        Self { ways: streets.map(|(name, line)| (way(name), line)).collect(), ..Self::default() }
    }
}
