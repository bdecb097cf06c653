//! What every thread of one run knows of the day.

use super::{
    compatibility::Compatibility,
    plan_value::{Anchors, ValuedRoute},
    subproblem::MOST_ROUTES,
};
use crate::routes::{
    Plan, PriorityRule, Problem, Retiming, Route, ShiftId, TaskId, Totals, links::LinkedStops, rules::ShiftRates,
};

const MOST_TIMED_IN_FULL: usize = 12;

#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub(super) struct SearchContext<'a> {
    pub problem: &'a Problem,
    pub compatibility: Compatibility,
    pub anchors: Anchors,
    pub scale: Scale,
    /// The tasks that someone could do.
    pub tasks: Vec<TaskId>,
    /// How many of those are wanted whatever they cost.
    pub wanted: usize,
    /// Whether any other is served where it pays.
    pub has_optional: bool,
    pub top_weight: f64,
    /// That of the quickest worker.
    pub best_pace: f64,
    pub has_required: bool,
    /// Whether every route's times follow from windows and one break, so that the quickest scan for a place serves.
    pub has_plain_times: bool,
    /// Whether the goal has a use for rates, overtime or lateness. One rate for everyone's travel is no such use.
    pub is_priced: bool,
    /// Whether there are so few tasks that each plan's links are timed as `check` does it, at their least cost.
    pub times_links_in_full: bool,
}

/// The sizes of a day, from which the search takes its own, so that it behaves alike in any units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    /// The seconds of a typical leg.
    pub leg: f64,
    /// The seconds that a typical task takes up, travel included.
    pub stop: f64,
    /// The priority of a typical task.
    pub weight: f64,
    /// The work and travel of a typical route.
    pub busy: f64,
    /// The stops of a typical route.
    pub stops: f64,
    /// What a second of travel costs at the goal's rates, or what stands for that.
    pub per_second: f64,
    pub km_a_second: f64,
    /// The most that one task can add to the goal's price.
    pub top_price: f64,
    /// The most overtime and lateness that it can bring, in seconds.
    pub top_overrun: f64,
}

impl<'a> SearchContext<'a> {
    /// `routes` is a first plan, and `from` the one that a re-plan starts from.
    pub fn new(problem: &'a Problem, compatibility: Compatibility, routes: &[Route], from: Option<&Plan>) -> Self {
        let tasks: Vec<_> = problem.free_tasks().filter(|&task| compatibility.of(task).next().is_some()).collect();
        let jobs = || tasks.iter().map(|&task| &problem.jobs[task]);
        let top_weight = jobs().map(|job| job.merit.rough).fold(1.0, f64::max);
        let (wanted, has_required) = (jobs().filter(|job| job.is_wanted()).count(), jobs().any(|job| job.is_required));
        let has_optional = jobs().any(|job| !job.is_wanted() && !job.is_extra_member);
        let shifts = || problem.shifts.iter().filter(|shift| shift.room > 0);
        let best_pace = problem.shifts.iter().map(|shift| shift.pace.work).fold(0.0, f64::max);
        let has_plain_times = shifts().all(|shift| !shift.needs.varied_times && shift.max_duration.is_none());
        let travel_alone =
            ShiftRates { travel: shifts().next().map_or(0.0, |shift| shift.rates.travel), ..ShiftRates::default() };
        let is_priced = shifts()
            .any(|shift| shift.rates != travel_alone || shift.deadline > shift.hours.end || shift.needs.timing)
            || has_optional && travel_alone.travel == 0.0
            || jobs().any(|job| job.has_preference || job.grace.0 > 0 || job.rates.delay + job.rates.day_waited > 0.0);
        let times_links_in_full = tasks.len() <= MOST_TIMED_IN_FULL
            && shifts().count() <= MOST_ROUTES
            && tasks.iter().any(|&task| problem.links.is_timed(task))
            && shifts().any(|shift| shift.has_choices() || shift.minds_the_hour());
        let (anchors, scale) = (Anchors::new(problem, from), Scale::of(problem, routes));
        Self {
            problem,
            compatibility,
            anchors,
            scale,
            tasks,
            wanted,
            has_optional,
            top_weight,
            best_pace,
            has_required,
            has_plain_times,
            is_priced,
            times_links_in_full,
        }
    }

    /// The plan that `routes` make, with the fixed stops alone in any other shift.
    pub fn plan_of<'r>(&self, routes: impl IntoIterator<Item = (ShiftId, &'r [TaskId])>) -> Plan {
        let mut plan = Plan { routes: self.problem.shifts.iter().map(|shift| shift.fixed.clone()).collect() };
        routes.into_iter().for_each(|(shift, stops)| plan.routes[shift].extend(stops));
        plan
    }

    /// Times a whole plan's links and gives its routes their true values; `None` if it breaks a rule.
    pub fn time_links(&self, routes: &mut [ValuedRoute]) -> Option<LinkedStops> {
        let problem = self.problem;
        if problem.links.is_empty() {
            return Some(LinkedStops::default());
        }
        let plan = self.plan_of(routes.iter().map(|route| (route.shift, &route.stops[..])));
        let retimings = [Retiming::Earliest, Retiming::Cheapest].into_iter().skip(self.times_links_in_full.into());
        let mut timings = retimings.map(|retiming| problem.schedules(&plan, problem.shift_ids(), retiming));
        let schedules = timings.find(|schedules| problem.in_the_way(schedules).is_empty())?;
        for (route, schedule) in routes.iter_mut().zip(&schedules) {
            route.value.totals = schedule.totals;
        }
        Some(LinkedStops::of(problem, &schedules))
    }

    pub fn valued(&self, route: &Route) -> ValuedRoute {
        let value = self.anchors.value(route.shift, route.stops(), route.totals(self.problem));
        ValuedRoute { shift: route.shift, stops: route.stops().collect(), value }
    }

    pub fn unassigned(&self, routes: &[ValuedRoute]) -> Vec<TaskId> {
        let mut is_placed = vec![false; self.problem.jobs.len()];
        routes.iter().flat_map(|route| &route.stops).for_each(|&task| is_placed[task] = true);
        self.tasks.iter().copied().filter(|&task| !is_placed[task]).collect()
    }
}

impl Scale {
    /// The typical leg of a plan that has so many routes.
    pub fn leg_of(totals: &Totals, routes: usize) -> f64 {
        (totals.travel as f64 / (totals.served + routes as i64).max(1) as f64).clamp(1.0, 1e5)
    }

    fn of(problem: &Problem, routes: &[Route]) -> Self {
        let totals = problem.totals_of(routes);
        let used = routes.iter().filter(|route| route.totals(problem).served > 0).count() as i64;
        let leg = Self::leg_of(&totals, used as usize);
        let mut weights: Vec<_> = routes
            .iter()
            .flat_map(Route::stops)
            .map(|task| problem.jobs[task].merit.rough)
            .filter(|&w| w > 0.0)
            .collect();
        weights.sort_unstable_by(f64::total_cmp);
        // The mean of the lower half: the tasks at stake are the lesser ones, however great the others are.
        let is_strict = problem.day.settings.priority_rule == PriorityRule::Strict;
        let lesser =
            &weights[..weights.len().div_ceil(2).min(if is_strict { 1 + weights.len() / 10 } else { usize::MAX })];
        let weight = (lesser.iter().sum::<f64>() / lesser.len().max(1) as f64).max(1.0);
        let stop = leg + totals.work as f64 / totals.served.max(1) as f64;
        let busy = ((totals.work + totals.travel) as f64 / routes.len().max(1) as f64).max(stop);
        let length = |route: &Route| route.drives().km() - problem.shifts[route.shift].past_drives.km();
        let measured = || routes.iter().filter(|route| problem.shifts[route.shift].needs.distance && !route.is_empty());
        let km_a_second =
            measured().map(length).sum::<f64>() / measured().map(Route::travel).sum::<i64>().max(1) as f64;

        let (mut per_second, mut of_shift, mut overtime) = (0.0, 0.0_f64, 0);
        for shift in &problem.shifts {
            let (rates, more) = (&shift.rates, (shift.deadline - shift.hours.end).0);
            let driving = rates.out + rates.travel + rates.per_km * km_a_second;
            per_second += driving / problem.shifts.len() as f64;
            of_shift =
                of_shift.max(rates.fixed + driving * shift.seconds_left() as f64 + rates.overtime * f64::from(more));
            overtime = overtime.max(more);
        }
        let (mut of_task, mut late) = (0.0_f64, 0);
        for job in &problem.jobs {
            let per_late = job.rates.late + problem.costs.per_worst_late;
            of_task = of_task.max(
                per_late * f64::from(job.grace.0)
                    + job.rates.not_preferred
                    + job.rates.value
                    + job.rates.day_waited * (problem.day.day_count() - 1) as f64,
            );
            late = late.max(job.grace.0);
        }
        let top_price = of_shift + of_task;
        // With no price on time, the dearest choice counts as a typical task.
        let per_second = [per_second, top_price / stop, 1.0].into_iter().find(|&rate| rate > 0.0).unwrap_or(1.0);
        let (stops, top_overrun) = (totals.served as f64 / used.max(1) as f64, f64::from(overtime + late));
        Self { leg, stop, weight, busy, stops, per_second, km_a_second, top_price, top_overrun }
    }
}
