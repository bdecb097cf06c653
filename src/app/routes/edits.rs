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
    let mut outcome = state.problem.carry_out(&state.plan, &command);
    let (remark, seen, sources) = (outcome.remark.take(), state.clone(), sources.clone());
    let edit = Edit::<Routes>::new(command.label(&state.data), move |day, plan| {
        // The click that gives a command can also commit a field, whose edit comes first and must not be lost.
        if !is_as_seen(&seen, day, plan) {
            let rows = |day: &Day| (day.tasks.len(), day.technicians.len());
            let Ok(problem) = Problem::new(Arc::new(day.clone()), &sources, Effort::AtOnce) else { return };
            if rows(day) != rows(&seen.data) {
                return;
            }
            outcome = problem.carry_out(plan, &command);
        }
        Outcome { day: *day, plan: *plan, .. } = outcome;
    });
    (edit, remark)
}

pub(super) fn is_as_seen(seen: &State, day: &Day, plan: &Plan) -> bool {
    *plan == *seen.plan && *day == *seen.data
}
