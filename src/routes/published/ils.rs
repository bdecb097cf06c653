//! The iterated local search of Ferreira and others.

use rand::{RngExt, SeedableRng, seq::index::sample};

use super::order;
use crate::{
    routes::{Plan, Problem, Route, TaskId, search::Incumbent},
    solve::{Choice, Control, Method, Parameter, Random},
};

const ROUNDS: Parameter =
    Parameter::count("rounds", "The iterations made when no limit is given", 2000, [1, 100_000_000]);
const LEAST: Parameter =
    Parameter::number("least", "The least share of routes that an iteration empties", 0.02, [0.0, 1.0]);
const MOST: Parameter =
    Parameter::number("most", "The greatest share of routes that an iteration empties", 0.1, [0.0, 1.0]);
const PATIENCE: Parameter =
    Parameter::count("patience", "The iterations without gain after which a worse plan is taken", 50, [1, 1_000_000]);
const INSERT: Parameter =
    Parameter::count("insert", "1 tries every position in a route; 0 only its end, as published", 0, [0, 1]);

pub(in crate::routes) const ILS: Method = Method {
    name: "ils",
    about: "Iterated local search: empties a few routes and fills them again",
    parameters: &[ROUNDS, LEAST, MOST, PATIENCE, INSERT],
};

pub(super) fn solve(problem: &Problem, start: &[Route], choice: &Choice, control: &Control<'_, Plan>) -> Plan {
    let from_base = |task: TaskId| {
        let legs = problem.able(task).map(|by| problem.leg(problem.shifts[by].start.site, problem.jobs[task].site));
        legs.min().map_or(0.0, |leg| -f64::from(leg.0))
    };
    let orders = [
        order::by_rho(problem),
        order::by_falling(problem, |task| problem.jobs[task].weight.into()),
        order::by_falling(problem, |task| -(problem.able(task).count() as f64)),
        order::by_falling(problem, from_base),
    ];
    let inserts = choice.value(&INSERT) > 0.0;
    let rank = |routes: &[Route]| problem.rank(&problem.totals_of(routes));
    let (mut current, mut last_order, best) = (start.to_vec(), orders[0].clone(), Incumbent::new(problem, control));
    assign_all(problem, start, &mut current, &last_order, inserts, || control.cancel().is_cancelled());
    best.offer(&current);

    let random = &mut Random::seed_from_u64(control.budget.seed);
    let (least, most) = (choice.value(&LEAST), choice.value(&MOST));
    let rounds = if control.budget.is_open() { choice.value(&ROUNDS) as u64 } else { u64::MAX };
    let mut stale = 0.0;
    let is_trivial = last_order.is_empty() || start.is_empty();
    for _ in (0..rounds).take_while(|&done| !is_trivial && !control.is_spent(done)) {
        let mut routes = current.clone();
        let share = least + (most - least) * random.random::<f64>();
        for emptied in
            sample(random, routes.len(), ((share * routes.len() as f64).round() as usize).clamp(1, routes.len()))
        {
            routes[emptied].copy_from(&start[emptied]);
        }
        if let Some(order) = orders.get(random.random_range(0..=orders.len())) {
            last_order.clone_from(order);
        } else {
            let is_placed = problem.served_by(&routes);
            let waiting: Vec<_> = (0..last_order.len()).filter(|&at| !is_placed[last_order[at]]).collect();
            if waiting.len() >= 2 {
                let pair = sample(random, waiting.len(), 2);
                last_order.swap(waiting[pair.index(0)], waiting[pair.index(1)]);
            }
        }
        assign_all(problem, start, &mut routes, &last_order, inserts, || control.should_stop());
        best.offer(&routes);
        stale += 1.0;
        if rank(&routes) > rank(&current) || stale > choice.value(&PATIENCE) {
            (current, stale) = (routes, 0.0);
        }
    }
    best.plan()
}

/// Gives each unassigned task to whoever can start it soonest. Unless it `inserts`, a task goes after all those that
/// were given before it, though it may go before the pinned ones of `start`.
fn assign_all(
    problem: &Problem,
    start: &[Route],
    routes: &mut [Route],
    order: &[TaskId],
    inserts: bool,
    should_stop: impl Fn() -> bool,
) {
    let is_in_start = problem.served_by(start);
    let is_placed = problem.served_by(routes);
    for &task in order.iter().filter(|&&task| !is_placed[task]).take_while(|_| !should_stop()) {
        let offers = problem.able(task).flat_map(|shift_id| {
            let route = &routes[shift_id];
            let end = route.len() - route.stops().rev().take_while(|&stop| is_in_start[stop]).count();
            let fits = route.fits(problem, task).filter(move |&(index, _)| inserts || index >= end);
            fits.map(move |(index, fit)| (fit.start, fit.extra_travel, shift_id, index))
        });
        if let Some((_, _, shift_id, index)) = offers.min() {
            routes[shift_id].insert(problem, task, index);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::routes::{Task, testing::*};

    #[test]
    fn a_task_goes_only_to_the_end_of_a_route_unless_asked_but_may_precede_a_pinned_one() {
        let tasks = [("Late", "14:00-15:00"), ("Early", "9:00-10:00")];
        let problem =
            problem(day([worker("A")], tasks.map(|(id, at)| Task { windows: vec![span(at)], ..job(id, 30) })));
        let assigned = |start: &[Route], inserts| {
            let mut routes = start.to_vec();
            assign_all(&problem, start, &mut routes, &[0, 1].map(TaskId::new), inserts, || false);
            problem.plan_of(&routes)
        };
        let empty = Route::all_empty(&problem);
        assert_eq!([false, true].map(|inserts| assigned(&empty, inserts)), [plan(&[&[0]]), plan(&[&[1, 0]])]);
        assert_eq!(assigned(&problem.routes_of(&plan(&[&[0]])), false), plan(&[&[1, 0]]));
    }
}
