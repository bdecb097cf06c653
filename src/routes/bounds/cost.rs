//! The least that it can cost to serve what a plan serves, under the goals `cost` and `travel`.
//!
//! This is the column generation of the bound on priority with another value: a prize, far above any cost, for each task
//! that has to be served, less the cost of the routes. A task that is served only for its value has that as its prize.

use super::relaxed::Relaxed;
use crate::{
    routes::{
        Goal, Plan, Problem, Review, Schedule, Shift, ShiftId, Stop, TaskId, Totals,
        columns::{Column, ColumnGeneration, Eligible, Group, Network, PricingProblem, RouteCosts, Valuation},
        job::Job,
        rules::{ShiftLimit, ShiftRates},
    },
    solve::Control,
    time::Seconds,
};

/// Narrow windows are priced exactly well within this width, and at wide ones more only takes longer.
const MOST_WIDTH: usize = 16_384;

/// Money, or minutes of travel.
struct Costs<'a> {
    /// Before any rule was relaxed.
    problem: &'a Problem,
    /// By task.
    prizes: Vec<f64>,
    km_a_second: f64,
    grain: f64,
}

impl Problem {
    pub fn has_cost_bound(&self) -> bool {
        matches!(self.costs.goal, Goal::Cost | Goal::Travel)
    }

    /// What the bound on cost is a bound on: money, or minutes of travel.
    pub fn bounded_cost(&self, review: &Review) -> f64 {
        if self.costs.goal == Goal::Cost { self.cost(review).total() } else { review.totals.travel as f64 / 60.0 }
    }

    /// For each task, whether a bound on the cost of `plan` speaks only of plans that serve it.
    pub fn held_to(&self, plan: &Plan) -> Vec<bool> {
        let slots = plan.slots(self.jobs.len());
        let is_wanted = |task: TaskId| self.jobs[self.day.first_part(task)].is_wanted();
        self.day.task_ids().map(|task| slots[task].is_some() && self.jobs[task].is_free && is_wanted(task)).collect()
    }
}

/// Tells `report` of each higher bound on the cost of serving what `plan` does. A plan that breaks a rule has none.
pub(super) fn bound(problem: &Problem, plan: &Plan, control: &Control<'_, Plan>, mut report: impl FnMut(f64)) {
    let review = problem.review(plan);
    let Some(Relaxed { problem: relaxed, .. }) = Relaxed::of(problem).ok().filter(|_| review.violations.is_empty())
    else {
        return;
    };
    let (cost, held) = (problem.bounded_cost(&review), problem.held_to(plan));
    let is_in_money = problem.costs.goal == Goal::Cost;
    let value =
        |task: TaskId| if is_in_money && problem.jobs[task].is_free { problem.jobs[task].rates.value } else { 0.0 };
    let prizes = problem.day.task_ids().map(|task| if held[task] { 2.0 * cost + 1.0 } else { value(task) }).collect();
    let mut costs = Costs { problem, prizes, km_a_second: 0.0, grain: 1e-6 * cost };
    let Some(network) =
        Network::grouped(&relaxed, &|one, other| costs.are_alike(one, other), &|| control.should_stop())
    else {
        return;
    };
    costs.km_a_second = costs.least_km_a_second(&network);

    // The tasks that nobody can reach are paid for in any plan.
    let is_open = |task: &TaskId| network.tasks.binary_search(task).is_ok();
    let all_prizes: f64 =
        problem.day.task_ids().filter(|task| is_open(task) || !held[*task]).map(|task| costs.prizes[task]).sum();
    let mut columns = ColumnGeneration::new(&relaxed, &network);
    columns.most_width = MOST_WIDTH;
    costs.start(&mut columns, &network, &review);
    let mut highest = 0.0;
    report(highest);
    columns.descend(&costs, all_prizes - cost, control, |most| {
        // Costs are reported to three decimals, so rounding down keeps the bound below them.
        let least = ((all_prizes - most).min(cost) * 1e3).floor() / 1e3;
        if least > highest {
            highest = least;
            report(least);
        }
    });
}

impl<'a> Costs<'a> {
    fn is_in_money(&self) -> bool {
        self.problem.costs.goal == Goal::Cost
    }

    fn of_shift(&self, id: ShiftId) -> RouteCosts<'a> {
        let (problem, shift) = (self.problem, &self.problem.shifts[id]);
        let rates =
            if self.is_in_money() { shift.rates } else { ShiftRates { travel: 1.0 / 60.0, ..ShiftRates::default() } };
        let share = |binding: &&ShiftLimit| {
            let all = problem.free_tasks().map(|task| binding.of_stop(task).delivered() as f64).sum::<f64>();
            all / binding.most.max(1) as f64
        };
        let load =
            shift.limits.iter().filter(|it| share(it) > 1.0).max_by(|one, other| share(one).total_cmp(&share(other)));
        let out = shift.start.left.map_or(Seconds::ZERO, |left| shift.start.leave - left);
        RouteCosts {
            shift,
            jobs: &problem.jobs,
            rates,
            minds_lateness: self.is_in_money(),
            km_a_second: self.km_a_second,
            load: load.map(|binding| (binding, binding.most - binding.past.delivered())),
            most_out: shift.max_duration.map(|most| most - out),
        }
    }

    /// What a task costs in one shift, whenever it is done.
    fn of_stop(&self, task: TaskId, id: ShiftId) -> f64 {
        let (problem, job, shift) = (self.problem, &self.problem.jobs[task], &self.problem.shifts[id]);
        let is_stranger = !problem.is_preferred(task, id) && problem.day.tasks[task].links.crew == 1;
        let cost = shift.rates.out * f64::from(job.times.duration.0)
            + job.rates.day_waited * job.days_waited(shift.day) as f64
            + if is_stranger { job.rates.not_preferred } else { 0.0 };
        if self.is_in_money() { cost } else { 0.0 }
    }

    fn are_alike(&self, one: ShiftId, other: ShiftId) -> bool {
        let (problem, [first, second]) = (self.problem, [one, other].map(|shift| &self.problem.shifts[shift]));
        let km = |from, to| problem.roads.distance(from, to);
        let is_alike = |task: TaskId| {
            let site = problem.jobs[task].site;
            let legs = |shift: &Shift| (km(shift.start.site, Some(site)), km(site, shift.end));
            self.of_stop(task, one).total_cmp(&self.of_stop(task, other)).is_eq()
                && (first.rates.per_km == 0.0 || legs(first) == legs(second))
        };
        first.fixed.is_empty()
            && second.fixed.is_empty()
            && first.diversions.is_empty()
            && second.diversions.is_empty()
            && self.of_shift(one).is_like(&self.of_shift(other))
            && problem.free_tasks().all(is_alike)
    }

    /// Over every leg that a route could drive.
    fn least_km_a_second(&self, network: &Network) -> f64 {
        let problem = self.problem;
        if !self.is_in_money() || problem.shifts.iter().all(|shift| shift.rates.per_km == 0.0) {
            return 0.0;
        }
        let site = |task: TaskId| problem.jobs[task].site;
        let speed = |from, to, leg: Seconds| {
            if leg.0 > 0 { problem.roads.distance(from, to).km() / f64::from(leg.0) } else { f64::INFINITY }
        };
        let between = network.tasks.iter().flat_map(|&from| {
            network.tasks.iter().map(move |&to| speed(site(from), Some(site(to)), problem.leg(site(from), site(to))))
        });
        let bases = network.groups.iter().flat_map(|group| {
            let shift = group.shift(problem);
            let legs = move |stop: &Eligible| {
                [speed(shift.start.site, Some(site(stop.task)), stop.out), speed(site(stop.task), shift.end, stop.home)]
            };
            group.eligible.iter().flat_map(legs)
        });
        between.chain(bases).reduce(f64::min).filter(|least| least.is_finite()).unwrap_or(0.0)
    }

    fn of_route(&self, route: &Schedule) -> f64 {
        if self.is_in_money() { self.problem.route_cost(route).total() } else { route.totals.travel as f64 / 60.0 }
    }

    /// Starts from the prices at which the tasks of each known route share its cost, by the time that they take.
    fn start(&self, columns: &mut ColumnGeneration<'_>, network: &Network, review: &Review) {
        let (problem, usual) = (self.problem, self.problem.bounded_cost(review) / review.totals.served.max(1) as f64);
        let (mut centre, mut step) = (vec![0.0; problem.jobs.len()], vec![0.0; problem.jobs.len()]);
        network.tasks.iter().for_each(|&task| step[task] = 0.1 * usual + 1e-9);
        let mut idle = Vec::new();
        for (at, group) in network.groups.iter().enumerate() {
            idle.push(
                -self.of_route(&problem.schedule(group.members[0], &group.shift(problem).fixed))
                    * f64::from(self.is_exact_alone(group)),
            );
            for route in group.members.iter().map(|&member| &review.routes[member]) {
                let stops = &route.stops[problem.shifts[route.shift].fixed.len()..];
                let (cost, seconds) = (self.of_route(route), |stop: &Stop| {
                    f64::from(stop.travel().0) + 0.5 * f64::from((stop.end - stop.start).0) + 1.0
                });
                let all: f64 = stops.iter().map(seconds).sum();
                for stop in stops {
                    let share = 0.5 * cost * (seconds(stop) / all + 1.0 / stops.len() as f64);
                    centre[stop.task] = (self.prizes[stop.task] - 0.8 * share).max(0.0);
                }
                if !stops.is_empty() {
                    let value = stops.iter().map(|stop| self.prizes[stop.task]).sum::<f64>() - cost;
                    columns
                        .master
                        .add(at, Column::new(stops.iter().map(|stop| stop.task).collect(), Totals::default(), value));
                }
            }
        }
        columns.master.start(idle.into_iter(), centre, step);
    }

    /// Whether a group's fixed stops cost no less in any plan than they do alone. A crew's may, since its members
    /// share a preference.
    fn is_exact_alone(&self, group: &Group) -> bool {
        group
            .shift(self.problem)
            .fixed
            .iter()
            .all(|&task| self.problem.day.tasks[task].links.crew == 1 || !self.problem.jobs[task].has_preference)
    }
}

impl Valuation for Costs<'_> {
    fn grain(&self) -> f64 {
        self.grain
    }

    fn gain(&self, task: TaskId, _: &Job) -> f64 {
        self.prizes[task]
    }

    fn pricing<'p>(
        &'p self,
        problem: &'p Problem,
        network: &'p Network,
        group: &'p Group,
        profits: &'p [f64],
    ) -> PricingProblem<'p> {
        let (id, mut profits) = (group.members[0], profits.to_vec());
        group.eligible.iter().for_each(|stop| profits[stop.task] -= self.of_stop(stop.task, id));
        let costs = self.of_shift(id);
        let (shift, rates) = (costs.shift, costs.rates);
        let out = shift.start.left.map_or(0, |left| (shift.start.leave - left).0);
        let so_far = rates.out * f64::from(out)
            + rates.travel * shift.past_drives.seconds as f64
            + rates.per_km * shift.past_drives.km();
        PricingProblem::of_costs(problem, network, group, costs, -rates.fixed - so_far, profits)
    }

    fn column(&self, _: &Problem, _: ShiftId, stops: Vec<TaskId>, value: f64) -> Column {
        Column::new(stops, Totals::default(), value)
    }
}
