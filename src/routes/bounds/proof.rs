//! The course of the `columns` bound and of `exact`.

use super::{
    best_bound::BestBound,
    closing::{Closing, Finding, Patience},
    columns::Columns,
    first_plan, guided,
    incumbent::Incumbent,
    linear_objective::LinearObjective,
    network::Network,
    report, share_of, totals_of,
};
use crate::{
    routes::{Plan, Problem, tour::Tour},
    solve::Control,
};

/// The offers that `columns` looks at in closing its gap: a few seconds' work.
const BRIEF: u64 = 1 << 30;
/// The same for `exact` with no time limit: a few minutes' work.
const LONG: u64 = 1 << 36;

/// Lowers the bound as far as prices can, and on a small day goes on towards the optimum.
pub(super) fn bound(network: &Network, mut known: Vec<Tour>, best_bound: &mut BestBound<'_>) {
    let (problem, control) = (best_bound.problem, best_bound.control);
    let linear_objective = &LinearObjective::objective(problem, best_bound.can_keep_pins());
    let pins = linear_objective.of_pins(best_bound.required());
    let certificate =
        Columns::new(problem, network).converge(linear_objective, &known, control, |it| best_bound.lower(it - pins));
    let Some(certificate) = certificate.filter(|_| network.can_be_closed() && !best_bound.is_met()) else { return };
    let closing = Closing { problem, network, linear_objective, certificate: &certificate, control };
    let is_proven = closing.close(&mut known, Patience::new(BRIEF, control), |finding| match finding {
        Finding::Bound(bound) => best_bound.lower(bound - pins),
        Finding::Plan(tours) => best_bound.witness(&totals_of(tours)),
    });
    if is_proven {
        best_bound.lower(problem.objective(&totals_of(&known)));
    }
}

/// The best plan by the day's whole ranking or, if that cannot be proven, the best found.
pub(super) fn solve(problem: &Problem, from: Option<&Plan>, control: &Control<'_, Plan>) -> Vec<Tour> {
    let mut best_bound = BestBound::open(problem, control);
    let mut best = first_plan(problem, from, 300, control);
    report(problem, &best, control);
    best_bound.witness(&totals_of(&best));
    if super::network(problem, control).is_some_and(|network| prove(&network, &mut best, &mut best_bound)) {
        control.report_optimal();
    } else if !control.should_stop() {
        control.report_note("the best plan of this day is too hard to prove, so the rest of the time goes to auto");
        best = search_on(problem, &best, control);
        best_bound.witness(&totals_of(&best));
    }
    best
}

/// Improves `best`, and tells whether no plan ranks above it.
fn prove(network: &Network, best: &mut Vec<Tour>, best_bound: &mut BestBound<'_>) -> bool {
    let (problem, control) = (best_bound.problem, best_bound.control);
    let objective = LinearObjective::objective(problem, best_bound.can_keep_pins());
    let linear_objective = &LinearObjective::ranking(problem, &totals_of(best));
    let (pins, is_same) = (objective.of_pins(best_bound.required()), linear_objective.agrees_with(&objective));
    let mut columns = Columns::new(problem, network);
    let stage = |share| control.stage(share_of(control, share));
    if !is_same || !network.can_be_closed() {
        columns.converge(&objective, best, &stage(0.4), |bound| best_bound.lower(bound - pins));
    }
    if !network.can_be_closed() {
        return false;
    }
    let mut take = |finding: Finding<'_>| match finding {
        Finding::Bound(bound) if is_same => best_bound.lower(bound - pins),
        Finding::Bound(_) => {}
        Finding::Plan(tours) => {
            report(problem, tours, control);
            best_bound.witness(&totals_of(tours));
        }
    };
    let certificate = columns.converge(linear_objective, best, &stage(0.5), |bound| take(Finding::Bound(bound)));
    let Some(certificate) = certificate else { return false };
    let patience = Patience::new(if control.budget.time.is_some() { u64::MAX } else { LONG }, control);
    let is_proven =
        Closing { problem, network, linear_objective, certificate: &certificate, control }.close(best, patience, take);
    let totals = totals_of(best);
    if is_proven && totals.required == best_bound.required() {
        best_bound.lower_priority(totals.priority as f64);
        if is_same {
            best_bound.lower(problem.objective(&totals));
        }
    }
    is_proven
}

/// Spends the rest of the budget on `auto`, passing on only the plans that beat `best`.
fn search_on(problem: &Problem, best: &[Tour], control: &Control<'_, Plan>) -> Vec<Tour> {
    let incumbent = Incumbent::holding(problem, best, control);
    incumbent.run(share_of(control, 1.0), |stage| guided(problem, Some(&incumbent.plan()), stage));
    incumbent.tours()
}
