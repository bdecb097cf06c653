//! A plan's lateness, overtime, loads and cost, as exports and summaries give them.

use crate::{
    files::{Particulars, report::listed},
    routes::{Amounts, Cost, Due, Load, Plan, Problem, Schedule, Stop, Task, rules::amount_in_words},
    time::{Seconds, in_words},
};

/// How many routes or tasks a line of a summary names.
const MOST_NAMED: usize = 5;

/// To the cent. Adding zero turns −0 into 0.
pub(super) fn money(amount: f64) -> f64 {
    (amount * 100.0).round() / 100.0 + 0.0
}

pub(super) fn overtime(route: &Schedule) -> Option<Seconds> {
    (route.totals.overtime > 0).then(|| Seconds(route.totals.overtime.min(i32::MAX.into()) as i32))
}

pub(super) fn lateness(stop: &Stop) -> Option<Seconds> {
    Some(stop.late).filter(|&late| late > Seconds::ZERO)
}

/// What is in the van once it has made this many stops.
pub(super) fn on_board(loads: &[Load], stops: usize) -> Amounts {
    loads.iter().map(|load| (&load.name, load.on_board[stops])).collect()
}

/// "2 boiler, 80 kg".
pub(super) fn amounts_in_words(amounts: &Amounts) -> String {
    listed(amounts.iter().map(|(name, amount)| amount_in_words(amount, name)), usize::MAX)
}

/// The most of each load that is on board at once: "80 of 100 kg".
pub(super) fn peak_in_words(loads: &[Load]) -> String {
    let peak = |load: &Load| {
        let most = load.on_board.iter().copied().fold(0.0, f64::max);
        match load.capacity {
            Some(capacity) => format!("{most} of {}", amount_in_words(capacity, &load.name)),
            None => amount_in_words(most, &load.name),
        }
    };
    loads.iter().map(peak).collect::<Vec<_>>().join(" and ")
}

/// "Cost 212.50: shifts used 80.00, hours out 132.50".
pub(super) fn cost_in_words(cost: &Cost) -> String {
    let parts = cost.parts().filter(|&(_, _, amount)| money(amount) > 0.0);
    let parts = listed(parts.map(|(_, label, amount)| format!("{} {amount:.2}", label.to_lowercase())), usize::MAX);
    format!("Cost {:.2}{}{parts}", money(cost.total()), if parts.is_empty() { "" } else { ": " })
}

/// What a stop's times do not show, a line each.
pub(super) fn of_stop(problem: &Problem, route: &Schedule, loads: &[Load], at: usize) -> Vec<String> {
    let (stop, task) = (&route.stops[at], &problem.day.tasks[route.stops[at].task]);
    let moved =
        |verb, amounts: &Amounts| (!amounts.is_empty()).then(|| format!("{verb} {}", amounts_in_words(amounts)));
    let moves = !loads.is_empty() && (!task.delivery.is_empty() || !task.pickup.is_empty());
    let lines = [
        lateness(stop).map(|late| format!("{late} late")),
        (stop.setup > Seconds::ZERO).then(|| format!("Includes {} to set up", stop.setup)),
        stop.is_stranger.then(|| "Not by a preferred technician".into()),
        moved("Deliver", &task.delivery),
        moved("Pick up", &task.pickup),
        moves.then(|| format!("Then on board: {}", amounts_in_words(&on_board(loads, at + 1)))),
    ];
    lines.into_iter().flatten().collect()
}

/// The same of a whole route.
pub(super) fn of_route(problem: &Problem, route: &Schedule, has_rates: bool) -> Vec<String> {
    let loads = problem.loads(route);
    let lines = [
        overtime(route).map(|overtime| format!("Overtime {overtime}")),
        (route.totals.late > 0).then(|| format!("Late by {}", in_words(route.totals.late))),
        (!loads.is_empty()).then(|| format!("Load up to {}", peak_in_words(&loads))),
        (has_rates && !route.stops.is_empty()).then(|| cost_in_words(&problem.route_cost(route))),
    ];
    lines.into_iter().flatten().collect()
}

pub(super) fn of(problem: &Problem, plan: &Plan) -> Particulars {
    let (day, review) = (&problem.day, problem.review(plan));
    let (cost, routes) = (problem.cost(&review), || review.routes.iter());
    let line = |title: &str, items: Vec<String>| {
        (!items.is_empty()).then(|| format!("{title}: {}", listed(items, MOST_NAMED)))
    };
    let by_route = |words: &dyn Fn(&Schedule) -> Option<String>| {
        routes()
            .filter_map(|route| Some(format!("{} for {}", words(route)?, day.shift_in_words(route.shift))))
            .collect()
    };
    let missed = review.unassigned.iter().filter(|&&task| day.is_required(task)).map(|&task| &day.tasks[task]);
    let overdue = review.unassigned.iter().filter(|&&task| day.due(task) == Due::Overdue);
    let late = routes().flat_map(|route| &route.stops);
    let late = late.filter_map(|stop| Some(format!("{} by {}", day.tasks[stop.task].id, lateness(stop)?)));
    let peak = |route: &Schedule| Some(peak_in_words(&problem.loads(route))).filter(|words| !words.is_empty());
    let lines = [
        line("Required, but left out", missed.map(Task::label).collect()),
        line("Overdue, and left out", overdue.map(|&task| day.tasks[task].label()).collect()),
        line("Late", late.collect()),
        line("Overtime", by_route(&|route| overtime(route).map(|overtime| overtime.to_string()))),
        line("Fullest load", by_route(&peak)),
        problem.has_rates().then(|| cost_in_words(&cost)),
    ];
    Particulars {
        lines: lines.into_iter().flatten().collect(),
        cost_parts: cost.parts().map(|(key, _, amount)| (key, amount)).collect(),
    }
}
