//! The methods of Damm, Resende and Ronconi (2016) and of Ferreira and others, on the same rules as every other.
//!
//! The papers know no pins. Here the pinned tasks are placed first, and each method builds on them.

mod brkga;
mod build;
mod ils;
mod order;

use self::build::{Builder, Rule};
use super::{Plan, Problem, search, totals::Rank, tour::Tour};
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

/// Runs the method chosen, if it is one of these.
pub(super) fn solve(problem: &Problem, choice: &Choice, control: &Control<'_, Plan>) -> Option<Plan> {
    let one_pass = |order: Vec<_>, rule| {
        let start = pinned_tours(problem, control);
        let mut builder = Builder::new(problem, &start);
        builder.build(&order, rule, || control.cancel().is_cancelled());
        let mut best = Best::new(problem, control);
        best.offer(&builder.tours);
        best.plan
    };
    let evolve =
        |decoder| control.in_pool(|| brkga::solve(problem, &pinned_tours(problem, control), decoder, choice, control));
    Some(match choice.method.name {
        "stt" => one_pass(order::by_rho(problem), Rule::ShortestTravel),
        "nt" => one_pass(order::by_rho(problem), Rule::NearestLeastSkilled),
        "xc" => one_pass(order::by_rate(problem), Rule::Nearest),
        "brkga-stt" => evolve(brkga::Decoder::Command(Rule::ShortestTravel)),
        "brkga-nt" => evolve(brkga::Decoder::Command(Rule::NearestLeastSkilled)),
        "brkga-a" => evolve(brkga::Decoder::Assignment),
        "ils" => ils::solve(problem, &pinned_tours(problem, control), choice, control),
        _ => return None,
    })
}

/// Tours that hold as many of the pinned tasks as can be held, and others only where they lead to one.
fn pinned_tours(problem: &Problem, control: &Control<'_, Plan>) -> Vec<Tour> {
    let mut pinned: Vec<_> = problem.free_tasks().filter(|&task| problem.jobs[task].is_required).collect();
    pinned.sort_by_key(|&task| (problem.jobs[task].pinned_to.is_none(), problem.jobs[task].visit.last));
    let empty = Tour::all_empty(problem);
    let mut builder = Builder::new(problem, &empty);
    builder.build(&pinned, Rule::ShortestTravel, || false);
    if builder.tours.iter().map(|tour| tour.stops().len()).sum::<usize>() == pinned.len() {
        return builder.tours;
    }
    let budget = Budget::of_iterations(1000 + 20 * problem.jobs.len() as u64, control.budget.seed);
    let mut tours = problem.tours_of(&search::solve(problem, None, &control.stage(budget)).0);
    for tour in &mut tours {
        let only = tour.stops().iter().copied().filter(|&task| problem.jobs[task].is_required);
        let only = Tour::new(problem, tour.technician, only);
        if only.is_feasible() {
            *tour = only;
        }
    }
    tours
}

/// The best plan of a run, which is reported whenever it changes.
struct Best<'a> {
    problem: &'a Problem,
    control: &'a Control<'a, Plan>,
    plan: Plan,
    rank: Option<Rank>,
}

impl<'a> Best<'a> {
    fn new(problem: &'a Problem, control: &'a Control<'a, Plan>) -> Self {
        Self { problem, control, plan: Plan::blank(&problem.day), rank: None }
    }

    /// Whether `tours` are the best so far.
    fn offer(&mut self, tours: &[Tour]) -> bool {
        let totals = tours.iter().map(Tour::totals).sum();
        let rank = Some(self.problem.rank(&totals));
        let is_better = rank > self.rank;
        if is_better {
            (self.plan, self.rank) = (self.problem.plan_of(tours.iter().map(Tour::stops)), rank);
            self.control.report_plan(self.problem.objective(&totals), || self.plan.clone());
        }
        is_better
    }
}
