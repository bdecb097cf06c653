//! The `auto` method: set partitioning by branch and price, while other threads run a large neighbourhood search.
//!
//! A column is a duty, and each trip has a row. `relaxation` generates columns, by turns of `master` and `pricing`.
//! `dive` rounds its result to a solution, and `branch_and_price` closes the gap. A *chain* is the trips of one duty.

mod branch_and_price;
mod column_source;
mod dive;
mod front;
mod greedy;
mod incumbent;
mod infeasibility;
mod lns;
mod master;
mod network;
mod pricing;
mod relaxation;
mod restrictions;
mod subproblem;
#[cfg(test)]
mod tests;
mod waiting;

pub(super) use branch_and_price::BranchAndPrice;
pub(super) use column_source::ColumnPool;
pub(super) use incumbent::Incumbent;
pub(super) use infeasibility::check_before_search;
use lns::NeighbourhoodSearch;
pub(super) use master::{DualPrices, Master};
pub(super) use network::{Column, Network, Node};
use pricing::Pricer;
use rand::SeedableRng;
pub(super) use restrictions::Restrictions;
pub(super) use subproblem::{CountRange, Goal, Solution, Subproblem};

use super::{Cost, Plan, Problem};
use crate::{
    background::with_helpers,
    solve::{Control, Random, SolveError},
};

/// On one thread, how many trips branch and price prices before the neighbourhood search has a turn.
const TURN: i64 = 15_000;

/// How a search ended.
pub(super) struct SearchResult {
    pub best: Solution,
    pub bound: Cost,
    /// Whether `best` is optimal or, if it breaks rules, every solution does.
    pub is_proven: bool,
}

pub(super) fn solve(problem: &Problem, from: Option<&Plan>, control: &Control<'_, Plan>) -> Result<Plan, SolveError> {
    let subproblem = Subproblem::of(problem);
    check_before_search(&subproblem)?;
    let mut first =
        std::cmp::min_by_key(subproblem.initial_solution(from), subproblem.initial_solution(None), Solution::rank);
    if first.chains.len() > subproblem.crews.1 {
        let fewest = fewest_crews(&subproblem, first, Some(subproblem.crews.1), control);
        if fewest.best.violations > 0 || fewest.best.chains.len() > subproblem.crews.1 {
            return Err(infeasibility::too_few_crews(&subproblem, &fewest));
        }
        first = subproblem.initial_solution(Some(&subproblem.plan(&fewest.best)));
    }
    let found = search(subproblem.clone(), first, None, control);
    if found.best.violations > 0 {
        return Err(infeasibility::no_plan(&subproblem, &found));
    }
    if found.is_proven {
        control.report_optimal();
    }
    Ok(subproblem.plan(&found.best))
}

/// Looks for the solution with the fewest duties, or any with no more than `enough`.
pub(super) fn fewest_crews(
    subproblem: &Subproblem<'_>,
    first: Solution,
    enough: Option<usize>,
    control: &Control<'_, Plan>,
) -> SearchResult {
    let subproblem =
        Subproblem { goal: Goal::Crews, crews: CountRange(0, subproblem.trips.len()), ..subproblem.clone() };
    let enough = enough.map(|crews| Cost::from(subproblem.settings().max_spread) * crews as i64 - subproblem.driving());
    let first = subproblem.solution(first.chains);
    search(subproblem, first, enough, control)
}

fn search(
    subproblem: Subproblem<'_>,
    first: Solution,
    enough: Option<Cost>,
    control: &Control<'_, Plan>,
) -> SearchResult {
    let network = Network::new(subproblem);
    let mut master = Master::new(DualPrices::zero(network.pieces.len()));
    master.seed(network.columns(&first.chains));
    let incumbent = &Incumbent::new(&network, first, enough, control);
    let seed = control.budget.seed;
    // Threads that race would make a count of iterations give another plan each time.
    let helpers = if control.budget.iterations.is_some() { 0 } else { control.budget.threads.saturating_sub(1) };
    let run_lns = |mut lns: NeighbourhoodSearch<'_>| {
        while !incumbent.should_stop() {
            lns.step();
        }
    };
    let helper = |number| run_lns(NeighbourhoodSearch::new(incumbent, seed.wrapping_add(number as u64)));
    let stop = || incumbent.end();
    with_helpers("lns", helpers, helper, stop, |started| {
        // With no helper the two take turns, the neighbourhood search pricing twice as many trips as branch and price.
        let (mut lns, mut credit) = (NeighbourhoodSearch::new(incumbent, !seed), 0_i64);
        let between_rounds = &mut || {
            credit += network.pieces.len() as i64;
            while started == 0 && credit > TURN && !incumbent.should_stop() {
                let before = incumbent.rounds();
                credit -= lns.step() as i64 * (incumbent.rounds() - before) as i64 / 2 + 1;
            }
        };
        BranchAndPrice {
            incumbent,
            column_source: &mut Pricer::default(),
            random: Random::seed_from_u64(seed),
            between_rounds,
        }
        .search(master);
        run_lns(lns);
    });
    SearchResult { best: incumbent.best(), bound: incumbent.bound(), is_proven: incumbent.is_proven() }
}
