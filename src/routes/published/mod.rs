//! The methods of Damm, Resende and Ronconi (2016) and of Ferreira and others, on the same rules as every other.
//!
//! The papers know no pins. Here the pinned and required tasks are placed first, and each method builds on them.

mod brkga;
mod build;
mod ils;
mod order;

use self::build::{Builder, Selection};
use super::{
    Plan, Problem, Route, TaskId,
    rules::{Honours, Rule, STRICT},
    search::{self, Incumbent},
};
use crate::solve::{Budget, Choice, Control, Method};

pub(super) use self::{
    brkga::{BRKGA_A, BRKGA_NT, BRKGA_STT},
    ils::ILS,
};

pub(super) const STT: Method = Method {
    name: "stt",
    about: "One pass, giving each task to the route with the shortest travel time",
    parameters: &[],
};
pub(super) const NT: Method =
    Method { name: "nt", about: "One pass, giving each task to the nearest technician", parameters: &[] };
pub(super) const XC: Method =
    Method { name: "xc", about: "Xu and Chiu's one pass, by priority per minute of work", parameters: &[] };

/// They order tasks by the sum of priority.
pub(super) const HONOURS: Honours = Honours::AllBut(&[
    STRICT,
    Rule("crew"),
    Rule("together"),
    Rule("bundle"),
    Rule("after"),
    Rule("carries"),
    Rule("visits"),
]);

/// Runs the method chosen, if it is one of these.
pub(super) fn solve(problem: &Problem, choice: &Choice, control: &Control<'_, Plan>) -> Option<Plan> {
    let one_pass = |order: Vec<_>, selection| {
        let start = pinned_routes(problem, control);
        let mut builder = Builder::new(problem, &start);
        builder.build(&order, selection, || control.cancel().is_cancelled());
        let best = Incumbent::new(problem, control);
        best.offer(&builder.routes);
        best.plan()
    };
    let evolve =
        |decoder| control.in_pool(|| brkga::solve(problem, &pinned_routes(problem, control), decoder, choice, control));
    Some(match choice.method.name {
        "stt" => one_pass(order::by_rho(problem), Selection::ShortestTravel),
        "nt" => one_pass(order::by_rho(problem), Selection::NearestLeastSkilled),
        "xc" => one_pass(order::by_rate(problem), Selection::Nearest),
        "brkga-stt" => evolve(brkga::Decoder::Order(Selection::ShortestTravel)),
        "brkga-nt" => evolve(brkga::Decoder::Order(Selection::NearestLeastSkilled)),
        "brkga-a" => evolve(brkga::Decoder::Assignment),
        "ils" => ils::solve(problem, &pinned_routes(problem, control), choice, control),
        _ => return None,
    })
}

/// Routes that hold as many of the pinned and required tasks as can be held, and others only where they lead to one.
fn pinned_routes(problem: &Problem, control: &Control<'_, Plan>) -> Vec<Route> {
    let comes_first = |&task: &TaskId| problem.jobs[task].is_pinned || problem.jobs[task].is_required;
    let mut pinned: Vec<_> = problem.free_tasks().filter(comes_first).collect();
    pinned.sort_by_key(|&task| {
        (!problem.jobs[task].is_pinned, problem.jobs[task].pinned_to.is_none(), problem.jobs[task].times.last)
    });
    let empty = Route::all_empty(problem);
    let mut builder = Builder::new(problem, &empty);
    builder.build(&pinned, Selection::ShortestTravel, || false);
    if builder.routes.iter().map(Route::len).sum::<usize>() == pinned.len() {
        return builder.routes;
    }
    let budget = Budget::of_iterations(1000 + 20 * problem.jobs.len() as u64, control.budget.seed);
    let mut routes = problem.routes_of(&search::anneal(problem, None, &control.stage(budget)).0);
    for route in &mut routes {
        let only: Vec<_> = route.stops().filter(comes_first).collect();
        let only = Route::new(problem, route.shift, &only);
        if only.is_feasible() {
            *route = only;
        }
    }
    routes
}
