//! A random city of any size, for tests and benchmarks.

use rand::{RngExt, SeedableRng, rngs::StdRng};

use super::writer::{Extract, Member, at};

/// The distance between two junctions.
pub(crate) const BLOCK_KM: f64 = 0.1;

/// A crooked grid of `side` × `side` nodes. Every 8th line is a main road and every 64th a trunk road. Of the side
/// streets' blocks, a fifth are one-way and a tenth missing. `restricted` is the share of junctions with a turn rule.
pub(crate) fn city(side: usize, restricted: f64, seed: u64) -> Extract {
    let (mut random, mut extract) = (StdRng::seed_from_u64(seed), Extract::default());
    for node in 0..side * side {
        let [east, north] =
            [node % side, node / side].map(|line| (line as f64 + random.random_range(-0.3..0.3)) * BLOCK_KM);
        extract.node(at(east, north), "");
    }
    // The ways at each node, each with the node at its other end.
    let mut ways: Vec<Vec<(i64, usize)>> = vec![Vec::new(); side * side];
    for node in 0..side * side {
        for (line, along, next, kind) in
            [(node / side, node % side, node + 1, "Street"), (node % side, node / side, node + side, "Avenue")]
        {
            let road = match (line % 64, line % 8, random.random_range(0..10)) {
                _ if along + 1 == side => continue,
                (0, ..) => "trunk",
                (_, 0, _) => "secondary",
                (.., 0) => continue,
                (.., 1) => "residential,oneway=yes",
                (.., 2) => "residential,oneway=-1",
                _ => "residential",
            };
            let way = extract.way(&[node as i64 + 1, next as i64 + 1], &format!("highway={road},name={kind} {line}"));
            ways[node].push((way, next));
            ways[next].push((way, node));
        }
    }
    for (node, here) in ways.iter().enumerate() {
        if here.is_empty() || !random.random_bool(restricted) {
            continue;
        }
        let mut any = |ways: &[(i64, usize)]| ways[random.random_range(0..ways.len())];
        let ((from, _), (next, beyond)) = (any(here), any(here));
        let (via, to) = match any(&ways[beyond]).0 {
            last if last != next && from != next && node % 4 == 0 => (Member::Way("via", next), last),
            _ => (Member::Node("via", node as i64 + 1), next),
        };
        let rule = if node % 5 == 0 { "only_straight_on" } else { "no_left_turn" };
        extract.relation(
            &[Member::Way("from", from), via, Member::Way("to", to)],
            &format!("type=restriction,restriction={rule}"),
        );
    }
    extract
}
