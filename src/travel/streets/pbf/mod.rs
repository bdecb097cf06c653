//! Reads an OpenStreetMap extract.
//!
//! Relations say which ways are needed, and ways which nodes, so the file is read in that order, and the buildings
//! and footpaths that make up most of it are never kept.

mod blocks;
mod elements;

use std::{collections::HashMap, path::Path};

use self::{
    blocks::Blocks,
    elements::{Relations, Turn, Way},
};
use super::{
    Atlas, Ground, Road,
    atlas::{Feature, Node, Restriction, Survey, Via, WayId},
    coast, rings,
};
use crate::travel::{
    Bounds, Point,
    watch::{Halt, Watch},
};

/// The nodes that ways refer to. An extract lacks those beyond its edge.
struct Located {
    ids: Vec<i64>,
    points: Vec<Option<Point>>,
}

/// Checks that the file is an extract and is all there, without unpacking it.
pub(super) fn check(path: &Path) -> Result<(), Halt> {
    Blocks::open(path).map(drop)
}

pub(super) fn read(path: &Path, watch: Watch<'_>) -> Result<Atlas, Halt> {
    let mut blocks = Blocks::open(path)?;
    let offsets = blocks.offsets.clone();
    let relations = blocks.map(&offsets, watch.part(0.0, 0.35), elements::relations)?;
    let those = |has: fn(&Relations) -> bool| -> Vec<_> {
        offsets.iter().zip(&relations).filter(|(_, block)| has(block)).map(|(&offset, _)| offset).collect()
    };
    let areas = || relations.iter().flat_map(|block| &block.areas);
    let outlines = areas().flat_map(|(_, ways)| ways).copied().collect();
    let ways =
        blocks.map(&those(|block| block.has_ways), watch.part(0.35, 0.6), |block| elements::ways(block, &outlines))?;
    let ways: Vec<Way> = ways.into_iter().flatten().collect();

    let mut ids: Vec<i64> = ways.iter().flat_map(|way| &way.nodes).copied().collect();
    ids.sort_unstable();
    ids.dedup();
    let nodes =
        blocks.map(&those(|block| block.has_nodes), watch.part(0.6, 0.9), |block| elements::nodes(block, &ids))?;
    let (mut survey, mut located) = (Survey::default(), Located { points: vec![None; ids.len()], ids });
    for block in nodes {
        for (node, point) in block.points {
            located.points[node] = Some(point);
        }
        survey.barriers.extend(block.barriers);
        survey.localities.extend(block.localities);
    }
    survey.localities.sort_by_key(|locality| locality.rank);
    survey.points = located.points.iter().map(|point| point.unwrap_or_default()).collect();
    survey.roads = ways.iter().flat_map(|way| located.roads(way)).collect();
    survey.restrictions =
        relations.iter().flat_map(|block| &block.turns).flat_map(|turn| located.restrictions(turn)).collect();

    // Ways that cross the extract's edge can run on far beyond it.
    let reach = survey.road_bounds();
    let cut = blocks.bounds.filter(|cut| cut.meets(reach) && cut.size().x * cut.size().y > 0.0);
    let bounds = cut.map_or(reach, |cut| Bounds { min: reach.clamp(cut.min), max: reach.clamp(cut.max) });
    survey.features = located.features(&ways, areas(), bounds);
    Ok(Atlas::new(survey, bounds, false))
}

impl Located {
    fn node(&self, id: i64) -> Option<Node> {
        self.ids.binary_search(&id).ok().map(Node::new).filter(|&node| self.points[node].is_some())
    }

    fn line(&self, ids: &[i64]) -> Vec<Point> {
        ids.iter().filter_map(|&id| self.points[self.node(id)?]).collect()
    }

    /// The stretches of a way whose nodes are all in the extract.
    fn stretches(&self, ids: &[i64]) -> Vec<Vec<Node>> {
        let mut nodes: Vec<_> = ids.iter().map(|&id| self.node(id)).collect();
        nodes.dedup();
        nodes
            .split(Option::is_none)
            .filter(|run| run.len() > 1)
            .map(|run| run.iter().flatten().copied().collect())
            .collect()
    }

    fn lines(&self, ids: &[i64]) -> Vec<Vec<Point>> {
        self.stretches(ids).iter().map(|run| run.iter().filter_map(|&node| self.points[node]).collect()).collect()
    }

    fn roads(&self, way: &Way) -> Vec<Road> {
        let Some(road) = &way.road else { return Vec::new() };
        self.stretches(&way.nodes).into_iter().map(|nodes| Road { nodes, ..road.clone() }).collect()
    }

    fn restrictions(&self, turn: &Turn) -> Vec<Restriction> {
        let via = match turn.via_node.and_then(|id| self.node(id)) {
            Some(node) => Via::Node(node),
            None if turn.via_ways.is_empty() => return Vec::new(),
            None => Via::Ways(turn.via_ways.clone()),
        };
        let pairs = turn.from.iter().flat_map(|&from| turn.to.iter().map(move |&to| (from, to)));
        pairs.map(|(from, to)| Restriction { from, via: via.clone(), to, is_only: turn.is_only }).collect()
    }

    fn features<'a>(
        &self,
        ways: &[Way],
        areas: impl Iterator<Item = &'a (Ground, Vec<WayId>)>,
        bounds: Bounds,
    ) -> Vec<Feature> {
        let simple = ways.iter().filter_map(|way| {
            let outlines = match way.ground? {
                Ground::Stream | Ground::Railway => self.lines(&way.nodes),
                _ => vec![self.line(&way.nodes)],
            };
            Some(Feature { ground: way.ground?, outlines })
        });
        let by_id: HashMap<WayId, &[i64]> = ways.iter().map(|way| (way.id, way.nodes.as_slice())).collect();
        let joined = areas.map(|(ground, members)| {
            let members: Vec<_> = members.iter().filter_map(|member| by_id.get(member).copied()).collect();
            Feature {
                ground: *ground,
                outlines: rings::join(&members, true).iter().map(|ring| self.line(ring)).collect(),
            }
        });
        let coasts: Vec<_> = ways.iter().filter(|way| way.is_coast).map(|way| way.nodes.as_slice()).collect();
        let coasts = rings::join(&coasts, false).iter().flat_map(|chain| self.lines(chain)).collect();
        simple.chain(joined).chain([Feature { ground: Ground::Water, outlines: coast::sea(coasts, bounds) }]).collect()
    }
}
