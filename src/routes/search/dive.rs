//! A diving heuristic on the linear relaxation: fix the surest routes, price the rest again, and repeat.

use rand::{RngExt, seq::IndexedRandom};

use super::run::anneal;
use crate::{
    routes::{
        Plan, Problem, Route, ShiftId, TaskId,
        columns::{Column, ColumnGeneration, LinearObjective, Master, Network, NgSets},
    },
    solve::{Budget, Control, Random},
};

/// A dive needs good routes and no proof, so its pricing stays narrow.
const WIDTH: usize = 2;
/// Rounds of pricing between two steps.
const ROUNDS: u64 = 3;
/// The share of the open routes that a step settles, besides those that the relaxation holds all but whole.
const STEP: f64 = 0.1;
const WHOLE: f64 = 0.95;
/// The last few routes are left to the search, which finds their best in no time.
const LAST: usize = 3;
/// The search's iterations for each of them.
const LAST_ITERATIONS: usize = 600;

/// The relaxation of a day, or of what is left of one.
#[derive(Clone)]
pub(super) struct Diver<'a> {
    problem: &'a Problem,
    objective: LinearObjective,
    network: Network,
    master: Master,
    ng_sets: NgSets,
}

impl<'a> Diver<'a> {
    /// Prices the whole day for as long as `control` allows. `known` is a fair plan.
    pub fn new(problem: &'a Problem, network: Network, known: &[Route], control: &Control<'_, Plan>) -> Self {
        let objective = LinearObjective::ranking(problem, &problem.totals_of(known));
        let mut columns = ColumnGeneration::new(problem, &network);
        columns.most_width = WIDTH;
        columns.converge(&objective, known, control, |_| ());
        let (master, ng_sets) = columns.into_parts();
        Self { problem, objective, network, master, ng_sets }
    }

    /// By shift: about `count` whose routes in `routes` stand in the way of one another's routes in the relaxation.
    pub fn entangled(&self, routes: &[Route], count: usize, random: &mut Random) -> Vec<bool> {
        let (mut holders, mut groups) = (vec![None; self.problem.jobs.len()], vec![0; routes.len()]);
        for (at, group) in self.network.groups.iter().enumerate() {
            for &member in &group.members {
                groups[member] = at;
                routes[member].stops().for_each(|task| holders[task] = Some(member));
            }
        }
        let (mut is_open, mut opened) = (vec![false; routes.len()], Vec::new());
        for _ in 0..4 * count {
            let columns = opened.choose(random).map_or(&[][..], |&open: &ShiftId| &self.master.columns[groups[open]]);
            let stops = columns.choose_weighted(random, |column| column.share).map_or(&[][..], |column| &column.stops);
            let mut blockers: Vec<_> =
                stops.iter().filter_map(|&task| holders[task]).filter(|&it| !is_open[it]).collect();
            if blockers.is_empty() {
                blockers.push(ShiftId::new(random.random_range(0..routes.len())));
            }
            for blocker in blockers {
                if opened.len() < count && !std::mem::replace(&mut is_open[blocker], true) {
                    opened.push(blocker);
                }
            }
        }
        is_open
    }

    /// `routes` with the routes of the `is_open` shifts made anew.
    pub fn dive(
        mut self,
        mut routes: Vec<Route>,
        is_open: &[bool],
        random: &mut Random,
        control: &Control<'_, Plan>,
    ) -> Vec<Route> {
        let mut is_taken = vec![false; self.problem.jobs.len()];
        for group in &mut self.network.groups {
            group.members.retain(|&member| is_open[member]);
        }
        for route in &mut routes {
            if is_open[route.shift] {
                route.set(self.problem, &[]);
            }
            route.stops().for_each(|task| is_taken[task] = true);
        }
        let mut rounds = if is_open.contains(&false) { 2 * ROUNDS } else { 0 };
        while self.open().count() > LAST && !control.cancel().is_cancelled() {
            self = self.narrowed(&is_taken, &control.stage(Budget { iterations: Some(rounds), ..control.share(0.3) }));
            if !self.settle(&mut routes, &mut is_taken, random) {
                break;
            }
            rounds = ROUNDS;
        }
        self.finish(&routes, random, control)
    }

    fn open(&self) -> impl Iterator<Item = ShiftId> {
        self.network.groups.iter().flat_map(|group| &group.members).copied()
    }

    fn narrowed(mut self, is_taken: &[bool], control: &Control<'_, Plan>) -> Self {
        self.master.narrow(&self.network, is_taken);
        self.network.narrow(is_taken);
        self.ng_sets.narrow(is_taken);
        self.master.solve(0.0, &|| control.should_stop());
        // No plan of the rest is known yet; one is usually about this near.
        let reached = 0.995 * self.master.known_total(&self.master.centre);
        let mut columns = ColumnGeneration::from_parts(self.problem, &self.network, self.master, self.ng_sets);
        columns.most_width = WIDTH;
        columns.descend(&self.objective, reached, control, |_| ());
        (self.master, self.ng_sets) = columns.into_parts();
        self
    }

    /// Gives the surest routes to members of their groups, and tells whether there were any.
    fn settle(&mut self, routes: &mut [Route], is_taken: &mut [bool], random: &mut Random) -> bool {
        let mut sure: Vec<(f64, usize, &[TaskId])> = Vec::new();
        for (group, columns) in self.master.columns.iter().enumerate() {
            for Column { share, stops, .. } in columns[1..].iter().filter(|column| column.share > 0.0) {
                let has_loop = (1..stops.len()).any(|at| stops[..at].contains(&stops[at]));
                let doubt = if has_loop {
                    1e3
                } else if *share > WHOLE {
                    1.0
                } else {
                    random.random_range(1.0..1.2)
                };
                sure.push((share / doubt, group, stops));
            }
        }
        sure.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (wanted, mut settled) = ((self.open().count() as f64 * STEP).ceil() as usize, 0);
        for (share, group, stops) in sure {
            let members = &mut self.network.groups[group].members;
            let Some(&member) = members.last() else { continue };
            if (settled < wanted || share > WHOLE) && stops.iter().all(|&task| !is_taken[task]) {
                let once = stops.iter().enumerate().filter(|&(at, task)| !stops[..at].contains(task));
                let route = Route::new(self.problem, member, &once.map(|(_, &task)| task).collect::<Vec<_>>());
                if route.is_feasible() {
                    for &task in stops {
                        is_taken[task] = true;
                    }
                    routes[member] = route;
                    members.pop();
                    settled += 1;
                }
            }
        }
        settled > 0
    }

    /// Searches for the routes still open, with the others locked.
    fn finish(&self, routes: &[Route], random: &mut Random, control: &Control<'_, Plan>) -> Vec<Route> {
        let open: Vec<_> = self.open().collect();
        let rest = self.problem.changed(|day| {
            for (shift_id, route) in day.shift_ids().zip(self.problem.plan_of(routes).routes) {
                if !open.contains(&shift_id) {
                    day.state_mut(shift_id).locked = Some(route);
                }
            }
        });
        let budget = Budget::of_iterations((LAST_ITERATIONS * open.len()) as u64, random.random());
        self.problem.routes_of(&anneal(&rest, None, &control.stage(budget)).0)
    }
}
