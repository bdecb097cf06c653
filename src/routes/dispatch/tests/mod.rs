mod advice;
mod commands;
mod edits;
mod past;
mod reasons;

pub(crate) use commands::any_command;

use crate::{
    routes::{Plan, Problem, Routes, ShiftId, TaskId, TechId, testing::*},
    solve::{Board, Budget, Cancel, Choice, Control, Method, SolveError},
    time::Seconds,
};

const FIRST: TaskId = TaskId::new(0);
const SECOND: TaskId = TaskId::new(1);
const ANA: ShiftId = ShiftId::new(0);
const BO: ShiftId = ShiftId::new(1);

const fn person(shift: ShiftId) -> TechId {
    TechId::new(shift.index())
}

fn minutes(minutes: i32) -> Seconds {
    Seconds::from_minutes(minutes)
}

fn solve_by(method: &'static Method, problem: &Problem, from: Option<&Plan>) -> Result<Plan, SolveError> {
    let control = Control::new(Budget::of_iterations(8, 1), Cancel::default());
    Routes::solve(problem, &Choice::new(method), from, &control)
}

/// A random day with a plan that fills it first come, first served, and so leaves much to improve.
pub(crate) fn filled_day(seed: u64, most_tasks: usize) -> (Problem, Plan) {
    let problem = problem(if seed.is_multiple_of(2) {
        tiny_day(seed, most_tasks)
    } else {
        with_rules(tiny_day(seed, most_tasks), seed)
    });
    let mut plan = Plan::blank(&problem.day);
    for task in problem.free_tasks() {
        let openings = problem.openings(&plan, task);
        let opening = openings.iter().find(|opening| problem.is_able(task, opening.slot.shift));
        plan.place(task, opening.map(|opening| opening.slot));
    }
    (problem, plan)
}
