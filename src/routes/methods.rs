//! Running a method by name, with what holds for all of them: pins are kept, and a valid plan is never made worse.

use super::{Need, Plan, Problem, ShiftId, TaskId, bounds, published, rules::Honours, search};
use crate::solve::{Choice, Control, Method, SolveError};

pub(super) const METHODS: &[Method] = &[
    search::AUTO,
    published::STT,
    published::NT,
    published::XC,
    published::BRKGA_STT,
    published::BRKGA_NT,
    published::BRKGA_A,
    published::ILS,
    bounds::EXACT,
    bounds::MILP,
];

pub(super) fn solve(
    problem: &Problem,
    choice: &Choice,
    from: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<Plan, SolveError> {
    let some_days = holding_other_days(problem, choice, from);
    let open = some_days.as_ref().unwrap_or(problem);
    let held = from.and_then(|plan| holding_forced_routes(open, plan));
    let open = held.as_ref().unwrap_or(open);
    let name = choice.method.name;
    let (honours, is_published) = match name {
        "auto" => (Honours::Everything, false),
        "exact" => (bounds::HONOURS, false),
        "milp" => (bounds::MILP_HONOURS, true),
        _ => (published::HONOURS, true),
    };
    let by_number = (is_published && open.day.tasks.iter().any(|task| task.need == Need::Urgent)).then(|| {
        control.report_note(format!(
            "{name} takes a priority written as urgent by its number alone, so it may leave such a task out"
        ));
        open.changed(|day| {
            day.tasks.iter_mut().filter(|task| task.need == Need::Urgent).for_each(|task| task.need = Need::Optional);
        })
    });
    let open = by_number.as_ref().unwrap_or(open);
    if let Some(rules) = honours.lacking(&open.rules()) {
        return Err(SolveError::Unsupported(format!("{name} cannot honour {rules}; use auto")));
    }
    let plan = match name {
        "auto" => search::auto(open, from, control),
        "exact" | "milp" => bounds::solve(open, held.is_some(), choice, from, control)?,
        name => published::solve(open, choice, control)
            .ok_or_else(|| SolveError::BadInput(format!("there is no method \"{name}\"")))?,
    };
    let is_kept = |from: &&Plan| problem.review(from).violations.is_empty() && problem.is_better(from, &plan);
    Ok(from.filter(is_kept).cloned().unwrap_or(plan))
}

/// The problem in which the days that `choice` leaves out are locked as they are.
fn holding_other_days(problem: &Problem, choice: &Choice, from: Option<&Plan>) -> Option<Problem> {
    let days = choice.value(&search::FIRST_DAY) as usize - 1..choice.value(&search::LAST_DAY) as usize;
    let is_held = |&shift: &ShiftId| !days.contains(&problem.shifts[shift].day);
    problem.shift_ids().any(|shift| is_held(&shift)).then(|| {
        let plan = from.cloned().unwrap_or_else(|| Plan::blank(&problem.day));
        problem.changed(|day| problem.shift_ids().filter(is_held).for_each(|shift| day.set_locked(&plan, shift, true)))
    })
}

/// A task that was forced into a route and pinned there breaks a rule wherever it goes, and a method would leave it
/// out. This is the problem in which each such route is locked instead, less the unpinned tasks that break a rule.
fn holding_forced_routes(problem: &Problem, plan: &Plan) -> Option<Problem> {
    let is_pinned_to = |task: TaskId, shift: ShiftId| {
        let (job, shift) = (&problem.jobs[task], &problem.shifts[shift]);
        job.is_free && job.pinned_to == Some(shift.technician) && job.pinned_days.has(shift.day)
    };
    if !plan.stops().any(|(slot, task)| is_pinned_to(task, slot.shift)) {
        return None;
    }
    let routes = problem.routes_apart(plan);
    let is_forced = |&shift: &ShiftId| {
        let is_lost = |&task: &TaskId| is_pinned_to(task, shift) && routes[shift].stops().all(|stop| stop != task);
        problem.day.worker(shift).locked.is_none() && plan.routes[shift].iter().any(is_lost)
    };
    let held = |shift: ShiftId| {
        let fixed = &problem.shifts[shift].fixed;
        let own = plan.routes[shift].iter().filter(|&&task| is_pinned_to(task, shift) || problem.is_able(task, shift));
        let mut route: Vec<_> = fixed.iter().chain(own).copied().collect();
        while let Some(at) = problem.schedule(shift, &route).violations.iter().find_map(|violation| {
            let is_loose = |task: &TaskId| problem.jobs[*task].is_free && !problem.jobs[*task].is_pinned;
            route.iter().rposition(|task| is_loose(task) && violation.task.is_none_or(|late| late == *task))
        }) {
            route.remove(at);
        }
        (shift, route)
    };
    let routes: Vec<_> = problem.day.shift_ids().filter(is_forced).map(held).collect();
    (!routes.is_empty()).then(|| {
        problem.changed(|day| {
            for (shift, route) in routes {
                day.state_mut(shift).locked = Some(route);
            }
        })
    })
}
