//! About what an insertion adds to a route's cost under every rule, in constant time. It only guides the choice of a
//! place: a route that is kept is timed and priced in full.

use super::{
    context::SearchContext,
    cost_weights::CostWeights,
    subproblem::{Node, Stop, Subproblem},
};
use crate::{
    routes::{Problem, Route, Shift, job::Job, route::Leg, rules::Pace},
    time::{Clock, Seconds},
};

/// What a scan needs of one shift to pass over most places at a glance.
pub(super) struct Scan {
    /// The least by which a usual leg is multiplied, in 65,536ths.
    quickest: i64,
    /// The least by which traffic alone does.
    traffic: f64,
    pub is_usual: bool,
    /// The most by which its work takes longer than the quickest technician's.
    slowness: f64,
    /// Its rates as weights. That for travel is net of the waiting which travel can take the place of.
    per_travel: f64,
    per_out: f64,
    per_wait: f64,
    per_arrival: f64,
    per_busy_squared: f64,
}

pub(super) struct Estimate<'a> {
    route: &'a Route<Node>,
    shift: &'a Shift,
    job: &'a Job,
    at: usize,
    legs: [Seconds; 2],
    start: Clock,
    pub work: Seconds,
    /// At the next stop, less any set-up that this one spares it.
    pub arrival: Clock,
    /// Work and travel.
    more: Seconds,
}

/// What a task costs anywhere in one route, which is at `index`.
#[inline]
pub(super) fn cost_of_route(
    problem: &Problem,
    weights: &CostWeights,
    stop: &Stop,
    index: usize,
    route: &Route<Node>,
) -> f64 {
    let kept = if stop.home >> index & 1 == 1 { weights.per_kept } else { 0.0 };
    if !weights.is_priced {
        return -kept;
    }
    let (shift, job) = (&problem.shifts[route.shift], &problem.jobs[stop.task]);
    let fixed = if route.is_empty() && shift.past.is_empty() { shift.rates.fixed } else { 0.0 };
    let stranger = if problem.is_preferred(stop.task, route.shift) { 0.0 } else { job.rates.not_preferred };
    weights.per_rate * (fixed + stranger + job.rates.day_waited * job.days_waited(shift.day) as f64) - kept
}

impl Scan {
    pub fn new(context: &SearchContext<'_>, shift: &Shift, weights: &CostWeights) -> Self {
        let (rates, traffic) = (&shift.rates, context.problem.roads.factors[0]);
        let per_rate = if weights.is_priced { weights.per_rate } else { 0.0 };
        let per_travel =
            weights.per_travel + per_rate * (rates.travel + rates.per_km * context.scale.km_a_second - rates.wait);
        Self {
            quickest: (65_536.0 * traffic / shift.pace.driving) as i64,
            traffic,
            is_usual: shift.pace == Pace::USUAL,
            slowness: context.best_pace / shift.pace.work,
            per_travel,
            per_out: per_rate * (rates.out + rates.wait),
            per_busy_squared: per_rate * rates.busy_squared,
            per_wait: per_rate * rates.wait,
            per_arrival: per_rate * rates.per_arrival,
        }
    }

    /// An insertion that adds `x` seconds of travel costs at least the first of these, plus `x` divided by the second.
    #[inline]
    pub fn least_cost(&self, route: &Route<Node>, job: &Job) -> (f64, f64) {
        let (work, busy) = (f64::from(job.times.duration.0), route.busy() as f64);
        let saving = self.per_wait * (work * self.slowness + f64::from(job.setup.0)) + self.per_arrival;
        // Work for which the route has no idle time makes it longer, and then so does all travel.
        let longer = work - (f64::from(route.outing().1.0) - busy).max(0.0);
        let (floor, per_travel) =
            if longer > 0.0 { (self.per_out * longer, self.per_travel + self.per_out) } else { (0.0, self.per_travel) };
        (floor - saving + 2.0 * self.per_busy_squared * busy * work, 1.0 / per_travel)
    }

    #[inline]
    pub fn at_best(&self, usual: Seconds) -> Seconds {
        Seconds(((i64::from(usual.0) * self.quickest) >> 16).min(1 << 24) as i32)
    }
}

impl<'a> Estimate<'a> {
    /// For a task that starts at `start` or later on leg `at`. A leg of no length stands for being at the same place.
    #[inline]
    pub fn new(
        subproblem: &'a Subproblem<'_>,
        route: &'a Route<Node>,
        node: Node,
        at: usize,
        legs: [Seconds; 2],
        start: Clock,
    ) -> Self {
        let (problem, leg, [there, onward]) = (subproblem.problem, &route.legs()[at], legs);
        let (shift, job) = (&problem.shifts[route.shift], &problem.jobs[subproblem.stops[node].task]);
        let work = if shift.needs.varied_times { job.work(shift.pace, there.0 > 0) } else { job.times.duration };
        let is_set_up = onward.0 == 0 && leg.time.0 > 0 && at < route.len();
        let net = work - if is_set_up { problem.jobs[subproblem.stops[leg.to].task].setup } else { Seconds::ZERO };
        Self {
            route,
            shift,
            job,
            at,
            legs,
            start,
            work,
            arrival: start + net + onward,
            more: there + net + onward - leg.time,
        }
    }

    /// From leaving to being back.
    #[inline]
    fn duration(&self) -> Seconds {
        let (route, &Leg { time, latest, ahead, .. }) = (self.route, &self.route.legs()[self.at]);
        let busy = route.legs()[0].time + route.legs()[0].ahead;
        let latest_start = self.job.times.last.min(latest.0[0] - (self.arrival - self.start));
        let latest_leave = latest_start - self.legs[0] - (busy - time - ahead);
        let leave = self.shift.start.left.unwrap_or(route.outing().0.min(latest_leave));
        let back = if route.is_empty() { self.arrival } else { route.back().max(self.arrival + ahead) };
        (back - leave).max(busy + self.more + self.shift.breaks_within(leave, back))
    }

    /// Whether the limit on hours may hold.
    #[inline]
    pub fn may_fit(&self, scan: &Scan) -> bool {
        self.shift.max_duration.is_none_or(|most| f64::from(self.duration().0) * scan.traffic <= f64::from(most.0))
    }

    /// Apart from what is the same anywhere in the route.
    #[inline]
    pub fn cost(&self, context: &SearchContext<'_>, weights: &CostWeights) -> f64 {
        let &Self { route, shift, job, at, legs: [there, onward], .. } = self;
        let (leg, rates) = (&route.legs()[at], &shift.rates);
        let extra = there + onward - leg.time;
        let unpriced = weights.added(route, extra, self.more - extra, self.arrival + leg.ahead);
        if !weights.is_priced {
            return unpriced;
        }
        let [later, overtime] = route.overruns(at, self.arrival, shift.hours.end);
        let own = if job.grace.0 > 0 { job.with_work(self.work).lateness(self.start) } else { Seconds::ZERO };
        let longer = if rates.out + rates.wait > 0.0 {
            (self.duration() - route.outing().1).max(Seconds::ZERO)
        } else {
            Seconds::ZERO
        };
        let [late, overtime, longer, more] = [(later + own).0, overtime.0, longer.0, self.more.0];
        let arrivals = i32::from(there.0 > 0)
            + i32::from(at < route.len()) * (i32::from(onward.0 > 0) - i32::from(leg.time.0 > 0));
        let price = (rates.travel + rates.per_km * context.scale.km_a_second) * f64::from(extra.0)
            + rates.out * f64::from(longer)
            + rates.wait * f64::from(longer - more)
            + rates.overtime * f64::from(overtime)
            + rates.per_arrival * f64::from(arrivals)
            + rates.busy_squared * (2.0 * route.busy() as f64 + f64::from(more)) * f64::from(more)
            + job.rates.late * f64::from(late)
            + job.rates.delay * f64::from((self.start - context.problem.first_start).0);
        // Whether this lateness becomes the plan's worst is not known here; half its rate stands for the chance.
        unpriced
            + weights.per_rate * price
            + weights.per_overrun * f64::from(late + overtime)
            + 0.5 * weights.per_worst_late * f64::from(late)
    }
}
