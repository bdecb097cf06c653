//! Sets of tasks that no route of a group holds together.

use super::shortcuts::Reach;
use crate::routes::TaskId;

/// Sets in which every two tasks clash, and which between them hold every such pair of `tasks`.
///
/// One row for a set says the same in whole numbers as one row for each of its pairs, in far less room.
pub(super) fn cliques(reach: &Reach<'_>, tasks: &[TaskId], should_stop: &dyn Fn() -> bool) -> Vec<Vec<TaskId>> {
    let row = |&a: &TaskId| tasks.iter().map(|&b| a != b && !reach.admits(&[a, b])).collect();
    let clash: Vec<Vec<bool>> = tasks.iter().map(row).collect();
    let (mut uncovered, mut cliques) = (clash.clone(), Vec::new());
    for first in (0..tasks.len()).take_while(|_| !should_stop()) {
        while uncovered[first].contains(&true) {
            let mut candidates: Vec<_> = (0..tasks.len()).filter(|&other| clash[first][other]).collect();
            candidates.sort_by_key(|&other| !uncovered[first][other]);
            let mut clique = vec![first];
            for candidate in candidates {
                if clique.iter().all(|&member| clash[member][candidate]) {
                    clique.push(candidate);
                }
            }
            for &a in &clique {
                for &b in &clique {
                    uncovered[a][b] = false;
                }
            }
            cliques.push(clique.into_iter().map(|at| tasks[at]).collect());
        }
    }
    cliques
}

/// Some of the smallest subsets of `tasks` that do not fit, with at most `largest` tasks each.
pub(super) fn among(reach: &Reach<'_>, tasks: &[TaskId], largest: usize) -> Vec<Vec<TaskId>> {
    const MOST_FOUND: usize = 30;
    const MOST_GROWN: usize = 20_000;
    let mut found: Vec<Vec<TaskId>> = Vec::new();
    // Each set that fits, with where the tasks that may join it begin.
    let mut fitting = vec![(Vec::new(), 0)];
    for _ in 0..largest {
        for (set, from) in std::mem::take(&mut fitting) {
            for (at, &task) in tasks.iter().enumerate().skip(from) {
                let set = [&set[..], &[task]].concat();
                if reach.admits(&set) {
                    fitting.extend((fitting.len() < MOST_GROWN).then_some((set, at + 1)));
                } else if found.len() < MOST_FOUND && !found.iter().any(|part| part.iter().all(|it| set.contains(it))) {
                    found.push(set);
                }
            }
        }
    }
    found
}
