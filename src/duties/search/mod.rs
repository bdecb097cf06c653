//! The `auto` method: branch and price, while other threads polish the best draft.

mod aim;
mod dive;
mod front;
mod greedy;
mod incumbent;
mod limits;
mod master;
mod network;
mod polish;
mod pricing;
mod refusal;
mod relaxation;
mod supply;
#[cfg(test)]
mod tests;
mod tree;

pub(super) use aim::{Aim, Between, Draft, Goal};
pub(super) use incumbent::Incumbent;
pub(super) use limits::Limits;
pub(super) use master::{Master, Prices};
pub(super) use network::{Column, Network, Node};
use polish::Polisher;
use pricing::Pricer;
use rand::SeedableRng;
pub(super) use refusal::refuse_at_sight;
pub(super) use supply::Pool;
pub(super) use tree::Tree;

use super::{Cost, Plan, Problem};
use crate::{
    background::with_helpers,
    solve::{Control, Random, SolveError},
};

/// How many trips the tree prices before a polisher on its thread has a turn.
const TURN: i64 = 15_000;

/// How a search ended.
pub(super) struct Finding {
    pub best: Draft,
    pub bound: Cost,
    /// Whether `best` is optimal or, if it breaks rules, every draft does.
    pub is_proven: bool,
}

pub(super) fn solve(problem: &Problem, from: Option<&Plan>, control: &Control<'_, Plan>) -> Result<Plan, SolveError> {
    let aim = Aim::of(problem);
    refuse_at_sight(&aim)?;
    let mut first = std::cmp::min_by_key(aim.first_draft(from), aim.first_draft(None), Draft::rank);
    if first.chains.len() > aim.crews.1 {
        let fewest = fewest_crews(&aim, first, Some(aim.crews.1), control);
        if fewest.best.faults > 0 || fewest.best.chains.len() > aim.crews.1 {
            return Err(refusal::too_few_crews(&aim, &fewest));
        }
        first = aim.first_draft(Some(&aim.plan(&fewest.best)));
    }
    let found = search(aim.clone(), first, None, control);
    if found.best.faults > 0 {
        return Err(refusal::no_plan(&aim, &found));
    }
    if found.is_proven {
        control.report_optimal();
    }
    Ok(aim.plan(&found.best))
}

/// Looks for the draft with the fewest duties, or any with no more than `enough`.
pub(super) fn fewest_crews(aim: &Aim<'_>, first: Draft, enough: Option<usize>, control: &Control<'_, Plan>) -> Finding {
    let aim = Aim { goal: Goal::Crews, crews: Between(0, aim.trips.len()), ..aim.clone() };
    let enough = enough.map(|crews| Cost::from(aim.settings().max_spread) * crews as i64 - aim.driving());
    let first = aim.draft(first.chains);
    search(aim, first, enough, control)
}

fn search(aim: Aim<'_>, first: Draft, enough: Option<Cost>, control: &Control<'_, Plan>) -> Finding {
    let network = Network::new(aim);
    let mut master = Master::new(Prices::zero(network.legs.len()));
    master.seed(network.columns(&first.chains));
    let incumbent = &Incumbent::new(&network, first, enough, control);
    let seed = control.budget.seed;
    // Threads that race would make a count of iterations give another plan each time.
    let helpers = if control.budget.iterations.is_some() { 0 } else { control.budget.threads.saturating_sub(1) };
    let polish = |mut polisher: Polisher<'_>| {
        while !incumbent.should_stop() {
            polisher.step();
        }
    };
    let helper = |number| polish(Polisher::new(incumbent, seed.wrapping_add(number as u64)));
    let stop = || incumbent.end();
    with_helpers("polisher", helpers, helper, stop, |started| {
        // Alone, the tree and the polisher take turns, the polisher pricing twice as many trips as the tree.
        let (mut polisher, mut credit) = (Polisher::new(incumbent, !seed), 0_i64);
        let between_rounds = &mut || {
            credit += network.legs.len() as i64;
            while started == 0 && credit > TURN && !incumbent.should_stop() {
                let before = incumbent.rounds();
                credit -= polisher.step() as i64 * (incumbent.rounds() - before) as i64 / 2 + 1;
            }
        };
        Tree { incumbent, supply: &mut Pricer::default(), random: Random::seed_from_u64(seed), between_rounds }
            .search(master);
        polish(polisher);
    });
    Finding { best: incumbent.best(), bound: incumbent.bound(), is_proven: incumbent.is_proven() }
}
