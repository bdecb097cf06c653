//! Placing some tasks again while every other stop keeps its technician and its order.

use rand::{RngExt, SeedableRng, seq::SliceRandom};

use super::Advisor;
use crate::{
    routes::{Plan, Problem, TaskId, TechId, Totals, tour::Tour},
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
        let everyone: Vec<_> = self.day.tech_ids().collect();
        Rearrangement::new(self, plan, tasks, &everyone).run(plan)
    }

    /// `plan` with one route in its best order; `None` if no order was found that keeps all its tasks and the rules.
    pub fn tidied(&self, plan: &Plan, technician: TechId) -> Option<Plan> {
        let route = &plan.routes[technician];
        let tidy = Rearrangement::new(self, plan, route, &[technician]).run(plan);
        (tidy.routes[technician].len() == route.len()).then_some(tidy)
    }

    /// `plan` with as many of `tasks` as fit given to `technician`, whatever they were pinned to. The others stay put.
    pub fn handed_over(&self, plan: &Plan, tasks: &[TaskId], technician: TechId) -> Plan {
        let mut tasks = tasks.to_vec();
        tasks.retain(|&task| self.jobs[task].is_free && !plan.routes[technician].contains(&task));
        let unpinned = self.changed(|day| tasks.iter().for_each(|&task| day.tasks[task].pinned_to = None));
        let mut handed = Rearrangement::new(&unpinned, plan, &tasks, &[technician]).run(plan);
        let taken = handed.routes[technician].clone();
        for (_, route) in self.day.tech_ids().zip(&mut handed.routes).filter(|(other, _)| *other != technician) {
            route.retain(|task| !taken.contains(task));
        }
        handed
    }
}

/// Ruin and recreate over a few tasks, by the day's own ranking.
struct Rearrangement<'a> {
    problem: &'a Problem,
    tasks: Vec<TaskId>,
    /// Those that may change, all feasible.
    tours: Vec<Tour>,
    /// Those that break a rule even without the tasks.
    broken: Vec<Tour>,
    looks: usize,
}

impl<'a> Rearrangement<'a> {
    fn new(problem: &'a Problem, plan: &Plan, tasks: &[TaskId], technicians: &[TechId]) -> Self {
        let mut all = Advisor::new(problem, plan).tours;
        let mut tasks = tasks.to_vec();
        tasks.sort_unstable();
        tasks.dedup();
        let is_stuck = |task| technicians.iter().any(|&by| all[by].is_none() && plan.routes[by].contains(&task));
        tasks.retain(|&task| problem.jobs[task].is_free && !is_stuck(task));
        let mut tours: Vec<Tour> = technicians.iter().filter_map(|&by| all[by].take()).collect();
        for tour in &mut tours {
            let is_sound = |task: TaskId| tour.is_feasible() && problem.is_able(task, tour.technician);
            let mut stops = tour.stops().to_vec();
            stops.retain(|&task| tasks.binary_search(&task).is_err() || is_sound(task));
            tour.set(problem, &stops);
        }
        let (tours, broken) = tours.into_iter().partition(Tour::is_feasible);
        Self { problem, tasks, tours, broken, looks: 0 }
    }

    fn run(mut self, plan: &Plan) -> Plan {
        let random = &mut Random::seed_from_u64(1);
        let mut standing = self.totals();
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
                loose.sort_by_key(|&task| std::cmp::Reverse((jobs[task].is_required, jobs[task].weight)));
            }
            for task in loose {
                self.put_in(task, (round > 0).then_some(&mut *random), &mut undo);
            }
            let totals = self.totals();
            if self.tours.iter().all(Tour::is_feasible) && self.problem.rank(&totals) > self.problem.rank(&standing) {
                standing = totals;
            } else {
                undo.into_iter().rev().for_each(|(at, tour)| self.tours[at] = tour);
            }
        }
        let mut plan = plan.clone();
        for tour in self.tours.iter().chain(&self.broken) {
            plan.routes[tour.technician] = [&self.problem.crews[tour.technician].fixed, tour.stops()].concat();
        }
        plan
    }

    fn totals(&self) -> Totals {
        self.tours.iter().map(Tour::totals).sum()
    }

    /// The tasks that are in no tour.
    fn loose(&mut self) -> Vec<TaskId> {
        let mut placed = vec![false; self.problem.jobs.len()];
        self.tours.iter().flat_map(Tour::stops).for_each(|&task| placed[task] = true);
        self.looks += placed.len();
        self.tasks.iter().copied().filter(|&task| !placed[task]).collect()
    }

    /// Takes out the first `count` tasks.
    fn take_out(&mut self, count: usize, undo: &mut Vec<(usize, Tour)>) {
        for (at, tour) in self.tours.iter_mut().enumerate() {
            while let Some(index) = tour.stops().iter().position(|stop| self.tasks[..count].contains(stop)) {
                undo.push((at, tour.clone()));
                tour.remove(self.problem, index);
            }
        }
    }

    /// Puts `task` where it ranks best. With `random`, some positions are passed over, to leave a local optimum.
    fn put_in(&mut self, task: TaskId, mut random: Option<&mut Random>, undo: &mut Vec<(usize, Tour)>) {
        let problem = self.problem;
        let mut best: Option<(_, usize, Tour)> = None;
        for (at, tour) in self.tours.iter().enumerate().filter(|(_, tour)| problem.is_able(task, tour.technician)) {
            self.looks += tour.stops().len() + 1;
            for (index, _) in tour.fits(problem, task) {
                if random.as_mut().is_some_and(|random| random.random_bool(0.1)) {
                    continue;
                }
                let mut longer = tour.clone();
                longer.insert(problem, task, index);
                self.looks += 4 * longer.stops().len();
                let gain = problem.rank(&(longer.totals() - tour.totals()));
                if best.as_ref().is_none_or(|(most, ..)| gain > *most) {
                    best = Some((gain, at, longer));
                }
            }
        }
        if let Some((_, at, longer)) = best {
            undo.push((at, std::mem::replace(&mut self.tours[at], longer)));
        }
    }
}
