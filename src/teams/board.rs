//! Teams as a [`Board`].

use std::sync::Arc;

use super::{
    Period, Plan, Problem, bounds,
    published::{
        grasp::{self, Neighbourhood},
        milp,
    },
    search,
};
use crate::{
    solve::{Assessment, Board, Choice, Control, Method, Sense, SolveError},
    travel::{Effort, Sources},
};

const AUTO: Method = Method {
    name: "auto",
    about: "Rebuilds whole teams, moving people off other jobs to make room, guided by who is scarce",
    parameters: &[],
};
const GRASP: Method = Method {
    name: "grasp",
    about: "Azevedo's GRASP: random greedy plans, improved by substituting one person",
    parameters: grasp::PARAMETERS,
};
const GRASP_VND: Method = Method {
    name: "grasp-vnd",
    about: "Azevedo's GRASP, which also swaps two people between two jobs",
    parameters: grasp::PARAMETERS,
};
const MILP: Method = Method {
    name: "milp",
    about: "The integer program, with its bound: exact, but for small periods",
    parameters: &[],
};
const AUTO_BOUND: Method =
    Method { name: "auto", about: "Branch and price over jobs' teams and people's diaries", parameters: &[] };

pub(crate) struct Teams;

impl Board for Teams {
    const NAME: &'static str = "teams";
    const SENSE: Sense = Sense::Maximise;
    const METHODS: &'static [Method] = &[AUTO, GRASP, GRASP_VND, MILP];
    const BOUNDS: &'static [Method] = &[AUTO_BOUND, MILP];

    type Data = Period;
    type Plan = Plan;
    type Problem = Problem;

    fn validate(period: &Period, plan: &Plan) -> Result<(), String> {
        period.validate().and_then(|()| plan.validate(period))
    }

    fn blank_plan(period: &Period) -> Plan {
        Plan::blank(period)
    }

    fn prepare(period: &Arc<Period>, _: &Sources, _: Effort<'_>) -> Result<Problem, SolveError> {
        Ok(Problem::new(period.clone()))
    }

    fn warnings(problem: &Problem) -> Vec<String> {
        problem.warnings()
    }

    fn assess(problem: &Problem, plan: &Plan) -> Assessment {
        problem.review(plan).assess(problem)
    }

    fn is_better(problem: &Problem, plan: &Plan, other: &Plan) -> bool {
        problem.review(plan).beats(&problem.review(other))
    }

    fn solve(
        problem: &Problem,
        choice: &Choice,
        from: Option<&Plan>,
        control: &Control<'_, Plan>,
    ) -> Result<Plan, SolveError> {
        let descend = |neighbourhoods| Ok(grasp::solve(problem, neighbourhoods, choice, from, control));
        match choice.method {
            method if *method == GRASP => descend(&[Neighbourhood::Substitute]),
            method if *method == GRASP_VND => descend(&[Neighbourhood::Substitute, Neighbourhood::Swap]),
            method if *method == MILP => milp::solve(problem, from, control),
            _ => Ok(search::solve(problem, from, control)),
        }
    }

    fn bound(
        problem: &Problem,
        choice: &Choice,
        hint: Option<&Plan>,
        control: &Control<'_, Plan>,
    ) -> Result<(), SolveError> {
        let prove = if *choice.method == MILP { bounds::by_program } else { bounds::by_branch_and_price };
        prove(problem, hint, control)
    }
}
