//! The course of the `columns` bound and of `exact`.

use super::{
    best_bound::BestBound,
    closing::{GapClosing, Improvement, WorkLimit},
    stages::{first_plan, network, report},
};
use crate::{
    routes::{
        Plan, Problem, Route,
        columns::{ColumnGeneration, LinearObjective, Network},
        rules::REQUIRED,
        search::{Incumbent, auto},
    },
    solve::Control,
};

/// The candidates that `columns` looks at in closing its gap: a few seconds' work.
const BRIEF: u64 = 1 << 30;
/// The same for `exact` with no time limit: a few minutes' work.
const LONG: u64 = 1 << 36;

/// Lowers the bound as far as prices can, and on a small day goes on towards the optimum.
pub(super) fn bound(network: &Network, mut known: Vec<Route>, best_bound: &mut BestBound<'_>) {
    let (problem, control) = (best_bound.problem, best_bound.control);
    let objective = &LinearObjective::objective(problem, best_bound.can_keep_pins());
    let pins = objective.of_pins(best_bound.pinned());
    let certificate =
        ColumnGeneration::new(problem, network).converge(objective, &known, control, |it| best_bound.lower(it - pins));
    let Some(certificate) = certificate.filter(|_| network.can_be_closed() && !best_bound.is_met()) else { return };
    let closing = GapClosing { problem, network, objective, certificate: &certificate, control };
    let is_proven = closing.close(&mut known, WorkLimit::new(BRIEF, control), |improvement| match improvement {
        Improvement::Bound(bound) => best_bound.lower(bound - pins),
        Improvement::Plan(routes) => best_bound.witness(&problem.totals_of(routes)),
    });
    if is_proven {
        best_bound.lower(problem.objective(&problem.totals_of(&known)));
    }
}

/// The best plan by the day's whole ranking or, if that cannot be proven, the best found.
pub(super) fn solve(problem: &Problem, from: Option<&Plan>, control: &Control<'_, Plan>) -> Vec<Route> {
    let mut best_bound = BestBound::open(problem, control);
    let mut best = first_plan(problem, from, 300, control);
    report(problem, &best, control);
    best_bound.witness(&problem.totals_of(&best));
    if network(problem, control).is_some_and(|network| prove(&network, &mut best, &mut best_bound)) {
        control.report_optimal();
    } else if !control.should_stop() {
        control.report_note("the best plan of this day is too hard to prove, so the rest of the time goes to auto");
        best = search_on(problem, &best, control);
        best_bound.witness(&problem.totals_of(&best));
    }
    best
}

/// Improves `best`, and tells whether no plan ranks above it.
fn prove(network: &Network, best: &mut Vec<Route>, best_bound: &mut BestBound<'_>) -> bool {
    let (problem, control) = (best_bound.problem, best_bound.control);
    let published = LinearObjective::objective(problem, best_bound.can_keep_pins());
    let objective = &LinearObjective::ranking(problem, &problem.totals_of(best));
    let (pins, is_same) = (published.of_pins(best_bound.pinned()), objective.agrees_with(&published));
    let mut columns = ColumnGeneration::new(problem, network);
    let stage = |share| control.stage(control.share(share));
    if !is_same || !network.can_be_closed() {
        columns.converge(&published, best, &stage(0.4), |bound| best_bound.lower(bound - pins));
    }
    if !network.can_be_closed() {
        return false;
    }
    let mut take = |improvement: Improvement<'_>| match improvement {
        Improvement::Bound(bound) if is_same => best_bound.lower(bound - pins),
        Improvement::Bound(_) => {}
        Improvement::Plan(routes) => {
            report(problem, routes, control);
            best_bound.witness(&problem.totals_of(routes));
        }
    };
    let certificate = columns.converge(objective, best, &stage(0.5), |bound| take(Improvement::Bound(bound)));
    let Some(certificate) = certificate else { return false };
    let limit = WorkLimit::new(if control.budget.time.is_some() { u64::MAX } else { LONG }, control);
    let is_proven =
        GapClosing { problem, network, objective, certificate: &certificate, control }.close(best, limit, take);
    let totals = problem.totals_of(best);
    // A plan that leaves a required task out may serve more priority, and the bound holds for that one too.
    if is_proven && totals.pinned == best_bound.pinned() && !problem.rules().contains(&REQUIRED) {
        best_bound.lower_priority(totals.priority as f64);
        if is_same {
            best_bound.lower(problem.objective(&totals));
        }
    }
    is_proven
}

/// Spends the rest of the budget on `auto`, passing on only the plans that beat `best`.
fn search_on(problem: &Problem, best: &[Route], control: &Control<'_, Plan>) -> Vec<Route> {
    let incumbent = Incumbent::holding(problem, best, control);
    incumbent.run(control.share(1.0), |stage| auto(problem, Some(&incumbent.plan()), stage));
    incumbent.routes()
}
