//! Duties as a [`Board`].

use std::sync::Arc;

use super::{
    Plan, Problem, Timetable,
    published::{annealing, training},
    search, week,
};
use crate::{
    solve::{Assessment, Board, Choice, Control, Method, Sense, SolveError},
    travel::{Effort, Sources},
};

const AUTO: Method = Method {
    name: "auto",
    about: "Column generation with diving and branching: it proves how close to the best its plan is",
    parameters: &[],
};
const PTA_LP: Method = Method {
    name: "pta-lp",
    about: "Mauri's method: a linear program whose duties are bred by population training",
    parameters: training::PARAMETERS,
};
const SA: Method = Method {
    name: "sa",
    about: "Mauri's simulated annealing, which moves one trip at a time",
    parameters: annealing::PARAMETERS,
};
const SA_20: Method = Method { name: "sa-20", about: "The best of 20 runs of sa", parameters: annealing::PARAMETERS };
const AUTO_BOUND: Method =
    Method { name: "auto", about: "The relaxation over all possible duties, then branching", parameters: &[] };

pub(crate) struct Duties;

impl Board for Duties {
    const NAME: &'static str = "duties";
    const SENSE: Sense = Sense::Minimise;
    const METHODS: &'static [Method] = &[AUTO, PTA_LP, SA, SA_20];
    const BOUNDS: &'static [Method] = &[AUTO_BOUND];

    type Data = Timetable;
    type Plan = Plan;
    type Problem = Problem;

    fn validate(timetable: &Timetable, plan: &Plan) -> Result<(), String> {
        timetable.validate().and_then(|()| plan.validate(timetable))
    }

    fn blank_plan(timetable: &Timetable) -> Plan {
        Plan::blank(timetable)
    }

    fn prepare(timetable: &Arc<Timetable>, _: &Sources, _: Effort<'_>) -> Result<Problem, SolveError> {
        Ok(Problem::new(timetable.clone()))
    }

    fn warnings(problem: &Problem) -> Vec<String> {
        problem.warnings()
    }

    fn assess(problem: &Problem, plan: &Plan) -> Assessment {
        problem.review(plan).assess(problem)
    }

    fn is_better(problem: &Problem, plan: &Plan, other: &Plan) -> bool {
        problem.review(plan).rank() < problem.review(other).rank()
    }

    fn solve(
        problem: &Problem,
        choice: &Choice,
        from: Option<&Plan>,
        control: &Control<'_, Plan>,
    ) -> Result<Plan, SolveError> {
        let found = match choice.method {
            _ if week::applies(&problem.timetable) => week::solve(problem, choice, from, control),
            method if *method == PTA_LP => training::solve(problem, choice, from, control),
            method if *method == SA => annealing::solve(problem, 1, choice, control),
            method if *method == SA_20 => annealing::solve(problem, 20, choice, control),
            _ => search::solve(problem, from, control),
        };
        // A tie goes to the plan in hand, whose duties the user knows by name.
        match (found, from) {
            (Ok(plan), Some(from)) if !Self::is_better(problem, &plan, from) => Ok(from.clone()),
            (Err(_), Some(from)) if problem.review(from).violations.is_empty() => Ok(from.clone()),
            (found, _) => found,
        }
    }

    fn bound(
        problem: &Problem,
        _: &Choice,
        hint: Option<&Plan>,
        control: &Control<'_, Plan>,
    ) -> Result<(), SolveError> {
        if week::applies(&problem.timetable) {
            return week::solve(problem, &Choice::new(&AUTO), hint, control).map(drop);
        }
        search::solve(problem, hint, control).map(drop)
    }
}
