//! Placing some tasks again while every other stop keeps its technician and its order.

use rand::{RngExt, SeedableRng, seq::SliceRandom};

use super::advisor::Advisor;
use crate::{
    routes::{Plan, Problem, Route, ShiftId, TaskId, Totals, Violation, ViolationKind, moves::new_violations},
    solve::Random,
};

const MOST_ROUNDS: usize = 600;
/// The positions that one search may look at, which keeps it to a blink on any day.
const MOST_LOOKS: usize = 2_000_000;
/// The most tasks that one round takes out.
const MOST_TAKEN: usize = 8;

impl Problem {
    /// `plan` with `tasks` placed as well as can be found, pins kept. It is no worse than a valid `plan`.
    pub fn reoptimised(&self, plan: &Plan, tasks: &[TaskId]) -> Plan {
        let everyone: Vec<_> = self.day.shift_ids().collect();
        Rearrangement::new(self, plan, tasks, &everyone).run(plan)
    }

    /// `plan` with one route in its best order; `None` if no order was found that keeps all its tasks and the rules.
    pub fn tidied(&self, plan: &Plan, shift: ShiftId) -> Option<Plan> {
        let route = &plan.routes[shift];
        let tidy = Rearrangement::new(self, plan, route, &[shift]).run(plan);
        (tidy.routes[shift].len() == route.len()).then_some(tidy)
    }

    /// `plan` with as many of `tasks` as fit given to `shift`, whatever they were pinned to. The others stay put.
    pub fn handed_over(&self, plan: &Plan, tasks: &[TaskId], shift: ShiftId) -> Plan {
        let mut tasks = tasks.to_vec();
        tasks.retain(|&task| self.jobs[task].is_free && !plan.routes[shift].contains(&task));
        let unpinned = self.changed(|day| {
            for &task in &tasks {
                (day.tasks[task].pinned_to, day.tasks[task].pinned_date) = (None, None);
            }
        });
        Rearrangement::new(&unpinned, plan, &tasks, &[shift]).run(plan)
    }
}

/// Ruin and recreate over a few tasks, by the day's own ranking.
struct Rearrangement<'a> {
    problem: &'a Problem,
    tasks: Vec<TaskId>,
    /// Those that may change, all feasible.
    routes: Vec<Route>,
    /// Those that break a rule even without the tasks.
    broken: Vec<Route>,
    looks: usize,
}

impl<'a> Rearrangement<'a> {
    fn new(problem: &'a Problem, plan: &Plan, tasks: &[TaskId], shifts: &[ShiftId]) -> Self {
        let mut all = Advisor::new(problem, plan).routes;
        let mut tasks = tasks.to_vec();
        tasks.sort_unstable();
        tasks.dedup();
        let is_stuck = |task| shifts.iter().any(|&by| all[by].is_none() && plan.routes[by].contains(&task));
        tasks.retain(|&task| problem.jobs[task].is_free && !is_stuck(task));
        let mut routes: Vec<Route> = shifts.iter().filter_map(|&by| all[by].take()).collect();
        for route in &mut routes {
            let (is_feasible, shift) = (route.is_feasible(), route.shift);
            route.retain(problem, |task| {
                tasks.binary_search(&task).is_err() || is_feasible && problem.is_able(task, shift)
            });
        }
        let (routes, broken) = routes.into_iter().partition(Route::is_feasible);
        Self { problem, tasks, routes, broken, looks: 0 }
    }

    fn run(mut self, plan: &Plan) -> Plan {
        let random = &mut Random::seed_from_u64(1);
        let mut best = self.totals();
        for round in 0..MOST_ROUNDS {
            if self.tasks.is_empty() || self.looks > MOST_LOOKS {
                break;
            }
            let mut undo = Vec::new();
            self.tasks.shuffle(random);
            let taken = if round == 0 { 0 } else { random.random_range(1..=self.tasks.len().min(MOST_TAKEN)) };
            self.take_out(taken, &mut undo);
            let mut loose = self.loose();
            if round == 0 || random.random_bool(0.3) {
                let jobs = &self.problem.jobs;
                loose.sort_by_key(|&task| {
                    std::cmp::Reverse((jobs[task].is_pinned, jobs[task].is_required, jobs[task].weight))
                });
            }
            for task in loose {
                self.put_in(task, (round > 0).then_some(&mut *random), &mut undo);
            }
            let totals = self.totals();
            if self.routes.iter().all(Route::is_feasible)
                && self.problem.rank(&totals) > self.problem.rank(&best)
                && self.keeps_links(plan)
            {
                best = totals;
            } else {
                undo.into_iter().rev().for_each(|(at, route)| self.routes[at] = route);
            }
        }
        if self.keeps_links(plan) { self.put_into(plan) } else { plan.clone() }
    }

    /// `plan` with these routes, whose tasks leave any other.
    fn put_into(&self, plan: &Plan) -> Plan {
        let (mut plan, is_taken) = (plan.clone(), self.problem.served_by(&self.routes));
        plan.routes.iter_mut().for_each(|route| route.retain(|&task| !is_taken[task]));
        for route in self.routes.iter().chain(&self.broken) {
            plan.routes[route.shift] = route.whole(self.problem);
        }
        plan
    }

    fn keeps_links(&self, plan: &Plan) -> bool {
        let is_link = |violation: Violation| matches!(violation.kind, ViolationKind::Link { .. });
        self.problem.links.is_empty()
            || !new_violations(&self.problem.changes(plan, (self.problem, &self.put_into(plan)), None)).any(is_link)
    }

    fn totals(&self) -> Totals {
        self.problem.totals_of(&self.routes)
    }

    /// The tasks that are in no tour.
    fn loose(&mut self) -> Vec<TaskId> {
        let placed = self.problem.served_by(&self.routes);
        self.looks += placed.len();
        self.tasks.iter().copied().filter(|&task| !placed[task]).collect()
    }

    /// Takes out the first `count` tasks.
    fn take_out(&mut self, count: usize, undo: &mut Vec<(usize, Route)>) {
        for (at, route) in self.routes.iter_mut().enumerate() {
            let stays = |stop| !self.tasks[..count].contains(&stop);
            if !route.stops().all(stays) {
                undo.push((at, route.clone()));
                route.retain(self.problem, stays);
            }
        }
    }

    /// Puts `task` where it ranks best. With `random`, some positions are passed over, to leave a local optimum.
    fn put_in(&mut self, task: TaskId, mut random: Option<&mut Random>, undo: &mut Vec<(usize, Route)>) {
        let problem = self.problem;
        let mut best: Option<(_, usize, Route)> = None;
        for (at, route) in self.routes.iter().enumerate().filter(|(_, route)| problem.is_able(task, route.shift)) {
            self.looks += route.len() + 1;
            for (index, _) in route.fits(problem, task) {
                if random.as_mut().is_some_and(|random| random.random_bool(0.1)) {
                    continue;
                }
                let mut longer = route.clone();
                longer.insert(problem, task, index);
                self.looks += 4 * longer.len();
                let gain = problem.rank(&(longer.totals(problem) - route.totals(problem)));
                if best.as_ref().is_none_or(|(most, ..)| gain > *most) {
                    best = Some((gain, at, longer));
                }
            }
        }
        if let Some((_, at, longer)) = best {
            undo.push((at, std::mem::replace(&mut self.routes[at], longer)));
        }
    }
}
