//! What is kept of one block's relations, ways and nodes.

use std::{
    collections::{HashMap, HashSet},
    ops::Range,
};

use osmpbf::{PrimitiveBlock, RelMemberType, Relation};

use crate::travel::{
    Point,
    osm::{Cursor, Tags, for_each_node},
    streets::{
        Class, Ground, Road,
        features::Locality,
        profile::{self, CarProfile, Obstacle},
        raw_map::{Node, WayId},
        scenery,
        scope::Scope,
    },
};

/// Whether a way comes near is judged by its ends and by every node so many apart.
const STRIDE: usize = 4;

#[derive(Default)]
pub(super) struct Relations {
    pub turns: Vec<Turn>,
    pub areas: Vec<(Ground, Vec<WayId>)>,
}

/// A turn restriction's members.
#[derive(Default)]
pub(super) struct Turn {
    pub from: Vec<WayId>,
    pub via_node: Option<i64>,
    pub via_ways: Vec<WayId>,
    pub to: Vec<WayId>,
    pub is_only: bool,
}

/// The sorted ids of the nodes in the area that is kept, and of the others in its surroundings.
#[derive(Default)]
pub(super) struct Near(pub [Vec<i64>; 2]);

#[derive(Default)]
pub(super) struct Ways {
    pub all: Vec<Way>,
    /// The nodes of one way after another.
    pub nodes: Vec<i64>,
    pub names: Vec<String>,
}

pub(super) struct Way {
    pub id: WayId,
    pub nodes: Range<u32>,
    /// With no nodes yet, and a name among those of its block.
    pub road: Option<(Road, CarProfile)>,
    pub ground: Option<Ground>,
    pub is_coast: bool,
    /// Whether it is a member of an area.
    pub is_outline: bool,
    /// Whether it meets the area that is kept.
    pub is_inside: bool,
}

#[derive(Default)]
pub(super) struct Nodes {
    pub points: Vec<(Node, Point)>,
    pub obstacles: Vec<(Node, Obstacle)>,
    pub localities: Vec<Locality>,
}

impl Ways {
    pub fn nodes_of(&self, way: &Way) -> &[i64] {
        &self.nodes[way.nodes.start as usize..way.nodes.end as usize]
    }
}

pub(super) fn relations(block: &PrimitiveBlock) -> Relations {
    let mut found = Relations::default();
    for relation in block.groups().flat_map(|group| group.relations()) {
        let tags = Tags::new(relation.tags());
        if let Some(is_only) = profile::restriction(&tags) {
            found.turns.push(turn(&relation, is_only));
        } else if let Some(ground) = scenery::ground(&tags).filter(|_| tags.value("type") == "multipolygon") {
            let ways = relation.members().filter(|member| member.member_type == RelMemberType::Way);
            found.areas.push((ground, ways.map(|member| WayId(member.member_id)).collect()));
        }
    }
    found
}

fn turn(relation: &Relation<'_>, is_only: bool) -> Turn {
    let mut turn = Turn { is_only, ..Turn::default() };
    for member in relation.members() {
        let way = WayId(member.member_id);
        match (member.role().unwrap_or_default(), &member.member_type) {
            ("from", RelMemberType::Way) => turn.from.push(way),
            ("to", RelMemberType::Way) => turn.to.push(way),
            ("via", RelMemberType::Way) => turn.via_ways.push(way),
            ("via", RelMemberType::Node) => turn.via_node = Some(member.member_id),
            _ => {}
        }
    }
    turn
}

/// The block's nodes in and around the scope's area, not yet sorted.
pub(super) fn near(block: &PrimitiveBlock, scope: &Scope) -> Near {
    let mut near = Near::default();
    if let Some((area, surroundings)) = scope.area.zip(scope.surroundings()) {
        for_each_node(block, |id, [latitude, longitude], _| {
            let point = Point::from_degrees(latitude, longitude);
            if surroundings.contains(point) {
                near.0[usize::from(!area.contains(point))].push(id);
            }
        });
    }
    near
}

/// The ways that are roads, are drawn, or are among `outlines`. With no `near`, they may lie anywhere.
pub(super) fn ways(block: &PrimitiveBlock, outlines: &HashSet<WayId>, near: Option<&Near>) -> Ways {
    let (mut found, mut names) = (Ways::default(), HashMap::new());
    for way in block.groups().flat_map(|group| group.ways()) {
        let (id, tags) = (WayId(way.id()), Tags::new(way.tags()));
        let (road, ground) = (profile::road(&tags), scenery::ground(&tags));
        let (is_coast, is_outline) = (tags.value("natural") == "coastline", outlines.contains(&id));
        if road.is_none() && ground.is_none() && !is_coast && !is_outline {
            continue;
        }
        let first = found.nodes.len();
        found.nodes.extend(way.refs());
        let meets = |ring: usize| {
            let mut sample = found.nodes[first..].iter().step_by(STRIDE).chain(found.nodes[first..].last());
            near.is_none_or(|near| sample.any(|node| near.0[ring].binary_search(node).is_ok()))
        };
        let is_ferry = profile::ferry_kmh(&tags).is_some();
        let is_main = is_coast || is_ferry || road.is_some_and(|(class, _)| class >= Class::Tertiary);
        let is_inside = meets(0);
        let is_wanted = is_inside || (is_main && meets(1));
        if !is_wanted && !is_outline {
            found.nodes.truncate(first);
            continue;
        }
        let road = road.filter(|_| is_wanted).map(|(class, car)| {
            let name = *names.entry(tags.value("name")).or_insert_with_key(|name| {
                found.names.push((*name).to_owned());
                found.names.len() as u32 - 1
            });
            (Road { class, is_tunnel: profile::is_tunnel(&tags), is_ferry, name, nodes: 0..0 }, car)
        });
        let (nodes, ground) = (first as u32..found.nodes.len() as u32, ground.filter(|_| is_inside));
        found.all.push(Way { id, nodes, road, ground, is_coast: is_coast && is_wanted, is_outline, is_inside });
    }
    found
}

/// The nodes among `wanted`, which is sorted and numbers them, and those that name a locality.
pub(super) fn nodes(block: &PrimitiveBlock, wanted: &[i64]) -> Nodes {
    let (mut found, mut cursor) = (Nodes::default(), Cursor::new(wanted));
    for_each_node(block, |id, [latitude, longitude], tags| {
        let (at, node) = (|| Point::from_degrees(latitude, longitude), cursor.find(id).map(Node::new));
        found.points.extend(node.map(|node| (node, at())));
        if !tags.is_empty() {
            found.obstacles.extend(node.and_then(|node| Some((node, profile::obstacle(tags)?))));
            let locality = |rank| Locality { name: tags.value("name").into(), at: at(), rank };
            found.localities.extend(scenery::locality(tags).map(locality));
        }
    });
    found
}
