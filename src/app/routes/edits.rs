//! A dispatcher's command as an edit.

use std::sync::Arc;

use super::State;
use crate::{
    app::workspace::Edit,
    routes::{
        Day, Plan, Problem, Routes,
        dispatch::{Command, Outcome},
    },
    travel::{Effort, Sources},
};

/// The edit, and what the user should be told of it.
pub(super) fn edit_for(state: &State, sources: &Sources, command: Command) -> (Edit<Routes>, Option<String>) {
    edit_at(state, sources, None, command)
}

/// [`edit_for`], after a command that sets the `clock`.
pub(super) fn edit_at(
    state: &State,
    sources: &Sources,
    clock: Option<Command>,
    command: Command,
) -> (Edit<Routes>, Option<String>) {
    let label = command.label(&state.data);
    let carry_out = move |problem: &Problem, plan: &Plan| {
        let then = clock.as_ref().map(|clock| problem.changed(|day| *day = problem.carry_out(plan, clock).day));
        then.as_ref().unwrap_or(problem).carry_out(plan, &command)
    };
    let mut outcome = carry_out(&state.problem, &state.plan);
    let (remark, seen, sources) = (outcome.remark.take(), state.clone(), sources.clone());
    let edit = Edit::<Routes>::new(label, move |day, plan| {
        // The click that gives a command can also commit a field, whose edit comes first and must not be lost.
        if !is_as_seen(&seen, day, plan) {
            let rows = |day: &Day| (day.tasks.len(), day.technicians.len());
            let Ok(problem) = Problem::new(Arc::new(day.clone()), &sources, Effort::AtOnce) else { return };
            if rows(day) != rows(&seen.data) {
                return;
            }
            outcome = carry_out(&problem, plan);
        }
        Outcome { day: *day, plan: *plan, .. } = outcome;
    });
    (edit, remark)
}

pub(super) fn is_as_seen(seen: &State, day: &Day, plan: &Plan) -> bool {
    *plan == *seen.plan && *day == *seen.data
}
