//! Reads the roads and the scenery of an OpenStreetMap extract.
//!
//! Relations say which ways are needed, and ways which nodes, so the file is read in that order, and the buildings
//! and footpaths that make up most of it are never kept.

mod elements;

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use self::elements::{Near, Turn, Ways};
use super::{
    Ground, Road, coast,
    features::Feature,
    raw_map::{Node, RawMap, RawRoad, Restriction, Via, WayId},
    rings,
    scope::Scope,
};
use crate::travel::{
    Bounds, Point,
    monitor::{Halt, ProgressMonitor},
    osm::Blocks,
};

/// An area that a relation makes of ways.
type Area = (Ground, Vec<WayId>);

/// The nodes that ways refer to. An extract lacks those beyond its edge.
struct Found {
    ids: Vec<i64>,
    points: Vec<Option<Point>>,
}

pub(super) fn read(blocks: &mut Blocks, scope: &Scope, monitor: ProgressMonitor<'_>) -> Result<RawMap, Halt> {
    let (mut turns, mut areas, mut near) = (Vec::new(), Vec::new(), Near::default());
    let first_pass = |block: &_| (elements::relations(block), elements::near(block, scope));
    for (relations, Near(ids)) in blocks.all(monitor.part(0.0, 0.35), first_pass)? {
        turns.extend(relations.turns);
        areas.extend(relations.areas);
        near.0.iter_mut().zip(ids).for_each(|(all, ids)| all.extend(ids));
    }
    near.0.iter_mut().for_each(|ids| ids.par_sort_unstable());
    let (outlines, near) = (areas.iter().flat_map(|(_, ways)| ways).copied().collect(), scope.area.map(|_| near));
    let mut ways = blocks.of_ways(monitor.part(0.35, 0.6), |block| elements::ways(block, &outlines, near.as_ref()))?;
    drop(near);
    drop_far_areas(&mut areas, &mut ways);

    let mut ids: Vec<i64> =
        ways.iter().flat_map(|block| block.all.iter().flat_map(|way| block.nodes_of(way))).copied().collect();
    ids.par_sort_unstable();
    ids.dedup();
    let nodes = blocks.of_nodes(monitor.part(0.6, 0.9), |block| elements::nodes(block, &ids))?;
    let (mut raw_map, mut found) = (RawMap::default(), Found { points: vec![None; ids.len()], ids });
    for block in nodes {
        for (node, point) in block.points {
            found.points[node] = Some(point);
        }
        raw_map.obstacles.extend(block.obstacles);
        raw_map.localities.extend(block.localities);
    }
    raw_map.localities.retain(|locality| scope.surroundings().is_none_or(|kept| kept.contains(locality.at)));
    raw_map.localities.sort_by_key(|locality| locality.rank);
    raw_map.points = found.points.iter().map(|point| point.unwrap_or_default()).collect();
    raw_map.restrictions = turns.iter().flat_map(|turn| found.restrictions(turn)).collect();
    found.add_roads(&mut raw_map, &mut ways);

    // Ways that cross the extract's edge can run on far beyond it.
    raw_map.bounds = [blocks.bounds, scope.area].into_iter().flatten().fold(raw_map.road_bounds(), |reach, cut| {
        let is_real = cut.meets(reach) && cut.size().x * cut.size().y > 0.0;
        if is_real { Bounds { min: reach.clamp(cut.min), max: reach.clamp(cut.max) } } else { reach }
    });
    raw_map.features = found.features(&ways, &areas, raw_map.bounds);
    Ok(raw_map)
}

/// Keeps the areas of which some way is inside what is kept, and of other ways only those that are needed.
fn drop_far_areas(areas: &mut Vec<Area>, blocks: &mut [Ways]) {
    let outlines = blocks.iter().flat_map(|block| &block.all).filter(|way| way.is_outline);
    let inside: HashSet<WayId> = outlines.filter(|way| way.is_inside).map(|way| way.id).collect();
    areas.retain(|(_, ways)| ways.iter().any(|way| inside.contains(way)));
    let needed: HashSet<WayId> = areas.iter().flat_map(|(_, ways)| ways).copied().collect();
    for block in blocks {
        block.all.retain(|way| way.is_inside || way.road.is_some() || way.is_coast || needed.contains(&way.id));
    }
}

impl Found {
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

    /// Moves the roads out of `blocks`, which are left with the ways that are drawn.
    fn add_roads(&self, raw_map: &mut RawMap, blocks: &mut [Ways]) {
        raw_map.roads.reserve(blocks.iter().map(|block| block.all.len()).sum());
        let mut names = HashMap::new();
        for block in blocks {
            let mut number = |name| {
                *names.entry(name).or_insert_with_key(|name: &String| {
                    raw_map.names.push(name.clone());
                    raw_map.names.len() as u32 - 1
                })
            };
            let numbers: Vec<u32> = block.names.drain(..).map(&mut number).collect();
            for way in &block.all {
                let Some((road, mut car)) = way.road.clone() else { continue };
                if let Some(seconds) = car.seconds {
                    let km: f64 =
                        self.line(block.nodes_of(way)).windows(2).map(|pair| pair[0].ground_km_to(pair[1])).sum();
                    car.kmh =
                        car.kmh.map(|kmh| if kmh > 0.0 { (km as f32 * 3600.0 / seconds).max(0.001) } else { 0.0 });
                }
                for stretch in self.stretches(block.nodes_of(way)) {
                    let road = Road { name: numbers[road.name as usize], nodes: raw_map.add_nodes(&stretch), ..road };
                    raw_map.roads.push(RawRoad { road, way: way.id, car });
                }
            }
            block.all.retain(|way| way.ground.is_some() || way.is_coast || way.is_outline);
            block.all.shrink_to_fit();
        }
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

    fn features(&self, blocks: &[Ways], areas: &[Area], bounds: Bounds) -> Vec<Feature> {
        let ways = || blocks.iter().flat_map(|block| block.all.iter().map(|way| (way, block.nodes_of(way))));
        let simple = ways().filter_map(|(way, nodes)| {
            let outlines = match way.ground? {
                Ground::Stream | Ground::Railway => self.lines(nodes),
                _ => vec![self.line(nodes)],
            };
            Some(Feature { ground: way.ground?, outlines })
        });
        let by_id: HashMap<WayId, &[i64]> = ways().map(|(way, nodes)| (way.id, nodes)).collect();
        let joined = areas.iter().map(|(ground, members)| {
            let members: Vec<_> = members.iter().filter_map(|member| by_id.get(member).copied()).collect();
            Feature {
                ground: *ground,
                outlines: rings::join(&members, true).iter().map(|ring| self.line(ring)).collect(),
            }
        });
        let coasts: Vec<_> = ways().filter(|(way, _)| way.is_coast).map(|(_, nodes)| nodes).collect();
        let coasts = rings::join(&coasts, false).iter().flat_map(|chain| self.lines(chain)).collect();
        simple.chain(joined).chain([Feature { ground: Ground::Water, outlines: coast::sea(coasts, bounds) }]).collect()
    }
}
