//! What is kept of one block's relations, ways and nodes.

use std::collections::HashSet;

use osmpbf::{PrimitiveBlock, RelMemberType, Relation};

use crate::travel::{
    Point,
    streets::{
        Ground, Road,
        atlas::{Locality, Node, WayId},
        tags::Tags,
    },
};

#[derive(Default)]
pub(super) struct Relations {
    pub turns: Vec<Turn>,
    pub areas: Vec<(Ground, Vec<WayId>)>,
    /// What else the block holds, so that later passes can skip it.
    pub has_ways: bool,
    pub has_nodes: bool,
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

pub(super) struct Way {
    pub id: WayId,
    pub nodes: Vec<i64>,
    /// With no nodes yet.
    pub road: Option<Road>,
    pub ground: Option<Ground>,
    pub is_coast: bool,
}

#[derive(Default)]
pub(super) struct Nodes {
    pub points: Vec<(Node, Point)>,
    pub barriers: Vec<Node>,
    pub localities: Vec<Locality>,
}

pub(super) fn relations(block: &PrimitiveBlock) -> Relations {
    let mut found = Relations::default();
    for group in block.groups() {
        found.has_ways |= group.ways().len() > 0;
        found.has_nodes |= group.nodes().len() + group.dense_nodes().len() > 0;
        for relation in group.relations() {
            let tags = Tags::new(relation.tags());
            if let Some(is_only) = tags.restriction() {
                found.turns.push(turn(&relation, is_only));
            } else if let Some(ground) = tags.ground().filter(|_| tags.value("type") == "multipolygon") {
                let ways = relation.members().filter(|member| member.member_type == RelMemberType::Way);
                found.areas.push((ground, ways.map(|member| WayId(member.member_id)).collect()));
            }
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

/// The ways that are roads, are drawn, or are among `outlines`.
pub(super) fn ways(block: &PrimitiveBlock, outlines: &HashSet<WayId>) -> Vec<Way> {
    let keep = |way: osmpbf::Way<'_>| {
        let (id, tags) = (WayId(way.id()), Tags::new(way.tags()));
        let road = tags.road().map(|(class, speeds)| Road {
            class,
            name: tags.value("name").to_owned(),
            is_tunnel: tags.is_tunnel(),
            way: id,
            nodes: Vec::new(),
            speeds,
        });
        let (ground, is_coast) = (tags.ground(), tags.value("natural") == "coastline");
        let is_wanted = road.is_some() || ground.is_some() || is_coast || outlines.contains(&id);
        is_wanted.then(|| Way { id, nodes: way.refs().collect(), road, ground, is_coast })
    };
    block.groups().flat_map(|group| group.ways()).filter_map(keep).collect()
}

/// The nodes among `wanted`, which is sorted and numbers them, and those that name a locality.
pub(super) fn nodes(block: &PrimitiveBlock, wanted: &[i64]) -> Nodes {
    let mut found = Nodes::default();
    let mut keep = |id: i64, latitude: f64, longitude: f64, tags: Tags<'_>| {
        if latitude.abs() > 90.0 || longitude.abs() > 180.0 {
            return;
        }
        let at = || Point::from_degrees(latitude, longitude);
        if let Ok(node) = wanted.binary_search(&id).map(Node::new) {
            found.points.push((node, at()));
            found.barriers.extend(tags.is_barrier().then_some(node));
        }
        found.localities.extend(tags.locality().map(|rank| Locality {
            name: tags.value("name").into(),
            at: at(),
            rank,
        }));
    };
    for group in block.groups() {
        group.nodes().for_each(|node| keep(node.id(), node.lat(), node.lon(), Tags::new(node.tags())));
        group.dense_nodes().for_each(|node| keep(node.id(), node.lat(), node.lon(), Tags::new(node.tags())));
    }
    found
}
