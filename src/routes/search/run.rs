//! The course of a run: a series of coolings, each seeking priority first and then the day's goal.

use std::time::{Duration, Instant};

use super::{
    compatibility::Compatibility,
    context::SearchContext,
    cooling::{Cooling, Search},
    cost_weights::Aim,
    fill::fill,
    plan_value::PlanValue,
};
use crate::{
    routes::{Plan, Problem, Route},
    solve::Control,
};

/// How long the last greedy pass may go on after a cancel.
const GRACE: Duration = Duration::from_millis(20);

/// The best plan that annealing alone finds, and the number of iterations made.
pub(crate) fn anneal(problem: &Problem, from: Option<&Plan>, control: &Control<'_, Plan>) -> (Plan, u64) {
    search(problem, from, control, true)
}

/// As [`anneal`], but never hot enough to lose the shape of a good plan.
pub(super) fn refine(problem: &Problem, from: &Plan, control: &Control<'_, Plan>) -> Plan {
    search(problem, Some(from), control, false).0
}

fn search(problem: &Problem, from: Option<&Plan>, control: &Control<'_, Plan>, reheats: bool) -> (Plan, u64) {
    control.in_pool(|| {
        let compatibility = Compatibility::new(problem);
        let mut routes = from.map_or_else(|| Route::all_empty(problem), |plan| problem.routes_of(plan));
        let is_fresh = routes.iter().all(Route::is_empty);
        // A time limit too short for even one plan is overrun, since an empty plan is no answer.
        fill(problem, &compatibility, &mut routes, || control.cancel().is_cancelled());
        let context = SearchContext::new(problem, compatibility, &routes, from);
        let mut search = Search::new(&context, control, &routes);
        // A re-plan that is paid to stay as it is would lose its way in the heat.
        search.run(is_fresh, reheats && context.anchors.stability == 0.0);

        routes.iter_mut().zip(&search.best).for_each(|(route, best)| route.set(problem, &best.stops));
        let ended = Instant::now();
        let is_over = || control.cancel().is_cancelled() && ended.elapsed() > GRACE;
        fill(problem, &context.compatibility, &mut routes, is_over);
        (problem.plan_of(&routes), search.iterations)
    })
}

impl Search<'_> {
    /// `is_fresh` says that the first plan is not worth refining.
    fn run(&mut self, is_fresh: bool, reheats: bool) {
        let tasks = self.context.tasks.len() as u64;
        let is_open = self.control.budget.is_open();
        let chains = self.chains.len() as u64;
        let mut length = chains * if is_open { 200 * tasks + 500 } else { 20 * tasks * tasks + 100 };
        let mut is_hot = is_fresh;
        let (mut idle, mut heat) = (0, 1.0);
        while tasks > 0 && idle < 2 && !self.control.is_spent(self.iterations) {
            let before = PlanValue::of(&self.best);
            let (warmth, end) = if is_hot { (heat, 1.0) } else { (0.4, self.after(if reheats { 0.3 } else { 1.0 })) };
            // The goal gets the last twentieth, or all that is left once every task is served.
            let until = end - (end - self.spent()) * 0.05;
            self.cool(Cooling { aim: Aim::Priority, warmth, length, until });
            let (warmth, rest) = if self.is_complete() { (warmth, length) } else { (0.7, length / 8) };
            self.chains.iter_mut().for_each(|chain| chain.clone_from(&self.best));
            self.cool(Cooling { aim: Aim::Goal, warmth, length: rest, until: end });
            is_hot = reheats;
            // After a cooling that found nothing, one from far hotter forgets the plan altogether.
            heat = if heat <= 1.0 && PlanValue::of(&self.best) == before { 1.5 } else { 1.0 };
            if is_open {
                let is_gain = self.has_gained_on(&before);
                idle = if is_gain { 0 } else { idle + 1 + u32::from(tasks > 300) };
                length *= 2;
            }
        }
    }

    /// Whether the best plan is better than `before` by enough to be worth a longer cooling.
    fn has_gained_on(&self, before: &PlanValue) -> bool {
        let rank = |value| self.context.anchors.rank(self.context.problem, value).0;
        let (old, new) = (rank(before), rank(&PlanValue::of(&self.best)));
        let first_change = old.iter().zip(new).enumerate().find(|(_, (old, new))| *old != new);
        first_change.is_some_and(|(place, (old, new))| (new - old) * if place < 3 { 2000 } else { 200 } > old.abs())
    }

    /// The share of the budget that will be spent after this share of what is left.
    fn after(&self, share: f64) -> f64 {
        self.spent() + (1.0 - self.spent()) * share
    }
}
