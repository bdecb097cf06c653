//! Joins the ways of an outline end to end.

use std::collections::HashMap;

/// The longest chains that `ways`, as lists of node ids, form. A chain that ends where it starts is a ring.
/// With `may_turn`, a way can be followed backwards.
pub(super) fn join(ways: &[&[i64]], may_turn: bool) -> Vec<Vec<i64>> {
    let mut at_node: HashMap<i64, Vec<usize>> = HashMap::new();
    for (at, way) in ways.iter().enumerate() {
        for &end in way.first().into_iter().chain(way.last()) {
            at_node.entry(end).or_default().push(at);
        }
    }
    let mut is_used = vec![false; ways.len()];
    let mut chains = Vec::new();
    for (first, way) in ways.iter().enumerate() {
        if way.len() < 2 || std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        let mut chain = way.to_vec();
        for is_backwards in [false, true] {
            while let Some(&end) = chain.last().filter(|&&end| end != chain[0]) {
                let starts_here = |at: usize| ways[at][0] == end;
                let fits = |&at: &usize| !is_used[at] && (may_turn || starts_here(at) != is_backwards);
                let Some(next) = at_node.get(&end).and_then(|near| near.iter().copied().find(fits)) else { break };
                is_used[next] = true;
                if starts_here(next) {
                    chain.extend(&ways[next][1..]);
                } else {
                    chain.extend(ways[next].iter().rev().skip(1));
                }
            }
            chain.reverse();
        }
        chains.push(chain);
    }
    chains
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ways_in_any_order_and_direction_close_into_a_ring() {
        assert_eq!(join(&[&[1, 2], &[1, 4, 3], &[2, 3]], true), [[1, 2, 3, 4, 1]]);
    }

    #[test]
    fn a_coastline_keeps_its_direction() {
        assert_eq!(join(&[&[2, 3], &[1, 2], &[4, 3]], false), [vec![1, 2, 3], vec![4, 3]]);
    }
}
