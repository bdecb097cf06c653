//! About what it costs to put a stop off, by way of the stops that are linked to it and to those after it. It changes
//! nothing, and looks only a few links far.

use super::{
    cost_weights::CostWeights,
    linked_tasks::LinkedTasks,
    subproblem::{Node, Subproblem},
};
use crate::{
    routes::{
        Route, TaskId,
        links::{LinkTimes, Position},
    },
    time::{Clock, Seconds, Span},
};

const MOST_LINKS: u32 = 3;

/// A cost is infinite where some route or link would surely break.
pub(super) struct KnockOn<'a> {
    times: &'a LinkTimes<Node>,
    subproblem: &'a Subproblem<'a>,
    routes: &'a [Route<Node>],
    weights: &'a CostWeights,
}

impl<'a> KnockOn<'a> {
    #[inline]
    pub fn new(
        links: Option<&'a LinkedTasks>,
        subproblem: &'a Subproblem<'a>,
        routes: &'a [Route<Node>],
        weights: &'a CostWeights,
    ) -> Option<Self> {
        links.map(|links| Self { times: &links.times, subproblem, routes, weights })
    }

    /// For a later arrival at the end of a leg, beyond what an estimate for that route alone has.
    #[inline]
    pub fn of_arrival(&self, route: usize, leg: usize, arrival: Clock) -> f64 {
        if self.times.holds_timed_stops(route) { self.along(route, leg, arrival, None, 0) } else { 0.0 }
    }

    /// For the partners of a task that is worked during `work`, from the plan's first midnight.
    #[inline]
    pub fn of_partners(&self, task: TaskId, work: Span) -> f64 {
        self.partners(task, work, None, 0)
    }

    /// `cause` is the stop that the first one waits for, by way of `depth` links.
    fn along(&self, index: usize, first: usize, mut arrival: Clock, mut cause: Option<TaskId>, depth: u32) -> f64 {
        let (problem, route, weights) = (self.subproblem.problem, &self.routes[index], self.weights);
        if depth > 0 && arrival > route.legs()[first].latest.time() {
            return f64::INFINITY;
        }
        let (mut cost, mut most, midnight) = (0.0, 0.0_f64, problem.shifts[route.shift].midnight());
        for (at, pair) in route.legs().windows(2).enumerate().skip(first) {
            let (task, work) = (self.subproblem.stops[pair[0].to].task, route.work_at(self.subproblem, at));
            let (job, start) = (&problem.jobs[task], pair[1].earliest.time() - work);
            if arrival <= start {
                break;
            }
            if weights.is_priced && job.grace > Seconds::ZERO {
                let later = (arrival - start).min(arrival - (job.times.last - job.grace)).0.max(0);
                let per_late = weights.per_rate * job.rates.late + weights.per_overrun;
                (cost, most) = (cost + per_late * f64::from(later), most.max(per_late * f64::from(later)));
            }
            if problem.links.is_timed(task) {
                cost +=
                    self.partners(task, Span { start: arrival, end: arrival + work }.shifted(midnight), cause, depth);
            }
            (arrival, cause) = (arrival + work + pair[1].time, None);
        }
        // The estimate has the lateness of one stop of its own route.
        if depth == 0 { cost - most } else { cost }
    }

    fn partners(&self, task: TaskId, work: Span, cause: Option<TaskId>, depth: u32) -> f64 {
        let (problem, mut cost) = (self.subproblem.problem, 0.0);
        for (link, stop) in self.times.partners(problem, task) {
            let other = link.other(task);
            let start = link.starts(other, stop.work.length(), work).start;
            if link.gap.is_none() || start <= stop.work.start || Some(other) == cause {
                continue;
            }
            let Position::Route(index) = stop.position else { return f64::INFINITY };
            let route = &self.routes[index];
            if let Some(at) = route.position(self.subproblem, other).filter(|_| depth < MOST_LINKS) {
                cost += self.along(index, at, start - problem.shifts[route.shift].midnight(), Some(task), depth + 1);
            }
        }
        cost
    }
}
