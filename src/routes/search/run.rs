//! The course of a run: a series of coolings, each seeking priority first and then the day's goal.

use std::time::{Duration, Instant};

use super::{
    compatibility::Compatibility,
    context::SearchContext,
    cooling::{Cooling, Search},
    cost_weights::Aim,
    earlier_days::swap_days,
    fill::{Filling, fill},
    plan_value::PlanValue,
};
use crate::{
    routes::{Plan, Problem, Route},
    solve::Control,
};

/// How long the last greedy pass may go on after a cancel.
const GRACE: Duration = Duration::from_millis(20);

/// The best plan that annealing alone finds, and the number of iterations made. The budget has a limit.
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
        fill(problem, &compatibility, &mut routes, Filling::First, || control.cancel().is_cancelled());
        let context = SearchContext::new(problem, compatibility, &routes, from);
        let mut search = Search::new(&context, control, &routes);
        // A re-plan that is paid to stay as it is would lose its way in the heat.
        search.run(is_fresh, reheats && context.anchors.stability == 0.0);

        routes.iter_mut().zip(&search.best).for_each(|(route, best)| route.set(problem, &best.stops));
        let ended = Instant::now();
        let is_over = || control.cancel().is_cancelled() && ended.elapsed() > GRACE;
        fill(problem, &context.compatibility, &mut routes, Filling::Last, is_over);
        if problem.day.has_several_days() && context.anchors.stability == 0.0 && !is_over() {
            swap_days(problem, &mut routes);
        }
        (problem.plan_of(&routes), search.iterations)
    })
}

impl Search<'_> {
    /// `is_fresh` says that the first plan is not worth refining.
    fn run(&mut self, is_fresh: bool, reheats: bool) {
        let tasks = self.context.tasks.len() as u64;
        let chains = self.chains.len() as u64;
        let length = chains * (20 * tasks * tasks + 100);
        let mut is_hot = is_fresh;
        let mut heat = 1.0;
        while tasks > 0 && !self.control.is_spent(self.iterations) {
            let before = PlanValue::of(&self.best);
            let (warmth, end) = if is_hot { (heat, 1.0) } else { (0.4, self.after(if reheats { 0.3 } else { 1.0 })) };
            // The goal gets the last twentieth, or all that is left once every task is served.
            let until = end - (end - self.spent()) * 0.05;
            self.cool(Cooling { aim: Aim::Priority, warmth, length, until });
            let (warmth, rest) = if self.is_complete() { (warmth, length) } else { (0.7, length / 8) };
            self.chains.iter_mut().for_each(|chain| chain.clone_from(&self.best));
            if self.is_complete() && is_hot && self.context.anchors.stability == 0.0 {
                self.minimise_fleet(length, end);
            }
            self.cool(Cooling { aim: Aim::Goal, warmth, length: rest, until: end });
            is_hot = reheats;
            // After a cooling that found nothing, one from far hotter forgets the plan altogether.
            heat = if heat <= 1.0 && PlanValue::of(&self.best) == before { 1.5 } else { 1.0 };
        }
    }

    /// The share of the budget that will be spent after this share of what is left.
    fn after(&self, share: f64) -> f64 {
        self.spent() + (1.0 - self.spent()) * share
    }
}
