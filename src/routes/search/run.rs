//! The course of a run: its coolings, and when to stop.

use std::time::Instant;

use rand::SeedableRng;

use super::{
    SearchContext, cooling::Cooling, cost_weights::Aim, plan_value::PlanValue, split::Route, subproblem::MOST_LANES,
};
use crate::{
    routes::{Plan, tour::Tour},
    solve::{Control, Random},
};

/// A day is not cut into parts of fewer routes than this just to give every thread one.
const LEAST_LANES: usize = 10;

pub(super) struct Search<'a> {
    pub context: &'a SearchContext<'a>,
    pub control: &'a Control<'a, Plan>,
    pub random: Random,
    /// The plans being annealed: one, cut into `parts`, or a whole one for each thread.
    pub walks: Vec<Vec<Route>>,
    pub parts: usize,
    pub best: Vec<Route>,
    pub iterations: u64,
    pub began: Instant,
}

pub(super) fn plan_value(routes: &[Route]) -> PlanValue {
    routes.iter().fold(PlanValue::default(), |sum, route| sum + route.plan_value)
}

impl<'a> Search<'a> {
    pub fn new(context: &'a SearchContext<'a>, control: &'a Control<'a, Plan>, tours: &[Tour]) -> Self {
        let route = |tour: &Tour| Route {
            technician: tour.technician,
            stops: tour.stops().to_vec(),
            plan_value: context.anchors.plan_value(tour.technician, tour.stops().iter().copied(), tour.totals()),
        };
        let best: Vec<_> = tours.iter().map(route).collect();
        let threads = control.budget.threads.max(1);
        let routes = context.problem.crews.iter().filter(|crew| crew.room > 0).count();
        let most = (routes / LEAST_LANES).max(1);
        let needed = routes.div_ceil(MOST_LANES).max(1);
        let parts = needed.next_multiple_of(threads).min(most).max(needed);
        let walks = vec![best.clone(); (threads / parts).max(1)];
        let random = Random::seed_from_u64(control.budget.seed);
        let search = Self { context, control, random, walks, parts, best, iterations: 0, began: Instant::now() };
        search.report();
        search
    }

    /// The best routes and the number of iterations. `is_fresh` says that the first plan is not worth refining.
    pub fn run(mut self, is_fresh: bool, reheats: bool) -> (Vec<Route>, u64) {
        let tasks = self.context.tasks.len() as u64;
        let is_open = self.control.budget.is_open();
        let walks = self.walks.len() as u64;
        let mut length = walks * if is_open { 200 * tasks + 500 } else { 20 * tasks * tasks + 100 };
        let mut is_hot = is_fresh;
        let (mut idle, mut heat) = (0, 1.0);
        while tasks > 0 && idle < 2 && !self.control.is_spent(self.iterations) {
            let before = plan_value(&self.best);
            let (warmth, end) = if is_hot { (heat, 1.0) } else { (0.4, self.after(if reheats { 0.3 } else { 1.0 })) };
            // The goal gets the last twentieth, or all that is left once every task is served.
            let until = end - (end - self.spent()) * 0.05;
            self.cool(Cooling { aim: Aim::Priority, warmth, length, until });
            let (warmth, rest) = if self.is_complete() { (warmth, length) } else { (0.7, length / 8) };
            self.restart();
            self.cool(Cooling { aim: Aim::Goal, warmth, length: rest, until: end });
            is_hot = reheats;
            // After a cooling that found nothing, one from far hotter forgets the plan altogether.
            heat = if heat <= 1.0 && plan_value(&self.best) == before { 1.5 } else { 1.0 };
            if is_open {
                let is_gain = self.has_gained_on(&before);
                idle = if is_gain { 0 } else { idle + 1 + u32::from(tasks > 300) };
                length *= 2;
            }
        }
        (self.best, self.iterations)
    }

    /// Whether the best plan is better than `before` by enough to be worth a longer cooling.
    fn has_gained_on(&self, before: &PlanValue) -> bool {
        let rank = |plan_value| self.context.anchors.rank(self.context.problem, plan_value).0;
        let (old, new) = (rank(before), rank(&plan_value(&self.best)));
        let first_change = old.iter().zip(new).enumerate().find(|(_, (old, new))| *old != new);
        first_change.is_some_and(|(place, (old, new))| (new - old) * if place < 3 { 2000 } else { 200 } > old.abs())
    }

    pub fn spent(&self) -> f64 {
        self.control.share_spent(self.iterations).unwrap_or(0.0)
    }

    /// The share of the budget that will be spent after this share of what is left.
    fn after(&self, share: f64) -> f64 {
        self.spent() + (1.0 - self.spent()) * share
    }

    pub fn is_complete(&self) -> bool {
        self.best.iter().map(|route| route.stops.len()).sum::<usize>() >= self.context.tasks.len()
    }

    fn restart(&mut self) {
        self.walks.iter_mut().for_each(|annealer| annealer.clone_from(&self.best));
    }

    pub fn report(&self) {
        let problem = self.context.problem;
        let plan = || problem.plan_of(self.best.iter().map(|route| &route.stops[..]));
        self.control.report_plan(problem.objective(&plan_value(&self.best).totals), plan);
    }
}
