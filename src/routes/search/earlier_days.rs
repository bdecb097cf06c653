//! An earlier day wins a tie. Small moves seldom find that, since it takes two whole routes changing days.

use crate::routes::{Problem, Route, ShiftId};

/// Swaps the routes of two of a person's shifts wherever that ranks higher. Linked tasks stay where they are.
pub(super) fn swap_days(problem: &Problem, routes: &mut [Route]) {
    let mut shifts: Vec<_> = problem.shift_ids().filter(|&shift| problem.shifts[shift].room > 0).collect();
    shifts.sort_by_key(|&shift| problem.shifts[shift].technician);
    let moved = |route: &Route, shift: ShiftId| {
        let can_move = route.stops().all(|task| problem.is_able(task, shift) && problem.links.of(task).is_empty());
        can_move.then(|| Route::new(problem, shift, &route.stops().collect::<Vec<_>>())).filter(Route::is_feasible)
    };
    let rank = |routes: [&Route; 2]| problem.rank(&(routes[0].totals(problem) + routes[1].totals(problem)));
    for own in shifts.chunk_by(|&one, &other| problem.shifts[one].technician == problem.shifts[other].technician) {
        for (at, &earlier) in own.iter().enumerate() {
            for &later in &own[at + 1..] {
                let swapped =
                    moved(&routes[later], earlier).and_then(|one| Some((one, moved(&routes[earlier], later)?)));
                let is_better =
                    |(one, other): &(Route, Route)| rank([one, other]) > rank([&routes[earlier], &routes[later]]);
                if let Some(swapped) = swapped.filter(is_better) {
                    (routes[earlier], routes[later]) = swapped;
                }
            }
        }
    }
}
