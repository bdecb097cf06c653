//! What each number of crews would cost.

use std::sync::Arc;

use super::{
    Cost, Plan, Problem, Timetable,
    search::{self, Subproblem, check_before_search, fewest_crews},
};
use crate::solve::{Budget, Control, SolveError};

/// How many numbers of crews are tried on either side of the cheapest plan's.
const REACH: usize = 5;

/// The best plan found for one number of crews.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CrewCost {
    pub plan: Plan,
    pub cost: Cost,
    pub is_optimal: bool,
}

/// Plans for the numbers of crews around the cheapest, spending `each` on one, and reports each as a plan.
///
/// Gives the least number that can work, if that was proven.
pub(crate) fn cost_by_crews(
    timetable: &Timetable,
    from: &Plan,
    each: Budget,
    control: &Control<'_, CrewCost>,
) -> Result<Option<usize>, SolveError> {
    let with_crews = |crews: Option<usize>| {
        let mut timetable = timetable.clone();
        timetable.settings.crews = crews.map(|crews| crews as u32);
        Problem::new(Arc::new(timetable))
    };
    let solve = |crews, from: &Plan| {
        let (problem, stage) = (with_crews(crews), control.stage(each));
        let plan = search::solve(&problem, Some(from), &stage)?;
        let cost = problem.review(&plan).cost;
        control.report_plan(cost.minutes(), || CrewCost { plan: plan.clone(), cost, is_optimal: stage.is_optimal() });
        Ok::<_, SolveError>(plan)
    };
    let free = with_crews(None);
    let subproblem = Subproblem::of(&free);
    check_before_search(&subproblem)?;
    let cheapest = solve(None, from)?;
    let fewest = fewest_crews(&subproblem, subproblem.initial_solution(Some(&cheapest)), None, &control.stage(each));
    let (tightest, middle) = (subproblem.plan(&fewest.best), cheapest.duties.len());
    let fewer = (tightest.duties.len()..middle).rev().take(REACH).map(|crews| (crews, &tightest));
    let more = (middle + 1..=middle + REACH).map(|crews| (crews, &cheapest));
    for (crews, from) in fewer.chain(more).take_while(|_| !control.should_stop()) {
        // A number for which no plan is found is left out.
        solve(Some(crews), from).ok();
    }
    Ok(fewest.is_proven.then_some(tightest.duties.len()))
}
