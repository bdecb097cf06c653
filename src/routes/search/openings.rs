//! The scan of a task's possible places for the cheapest.

use rand::Rng;

use super::{
    annealer::Annealer,
    compatibility::each,
    subproblem::{Node, RouteSet},
};
use crate::{routes::rules::Pace, time::Seconds};

/// A leg that can take a task.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub route: usize,
    pub leg: usize,
    /// To the task and onward from it.
    pub times: [Seconds; 2],
}

impl Annealer<'_> {
    /// Where times follow from windows and one break, and there are no rates. One opening in `u32::MAX / blink` is
    /// overlooked.
    #[inline]
    pub fn cheapest(&mut self, node: Node, routes: RouteSet, blink: u32) -> Option<Opening> {
        let [inward, outward] = self.rows.of(&self.subproblem, node);
        let stop = &self.subproblem.stops[node];
        let (first, last, work) = (stop.times.first, stop.times.last, stop.times.duration);
        let is_by_travel = self.weights.is_by_travel_alone && stop.home == 0;
        let (mut best, mut least) = (None, f64::INFINITY);
        let mut limit = Seconds::LIMIT;
        for index in each(routes) {
            let route = &self.routes[index];
            let mut there = inward[self.subproblem.bases(index)[0]];
            for (at, leg) in route.legs().iter().enumerate() {
                // With no break, limit or gap between windows, this is the whole check.
                let (start, onward) = ((leg.earliest.time() + there).max(first), outward[leg.to]);
                let (arrival, extra) = (start + work + onward, there + onward - leg.time);
                #[expect(clippy::needless_bitwise_bool, reason = "one branch is mispredicted less than three")]
                if (start <= last) & (arrival <= leg.latest.0[0]) & (extra < limit) {
                    let kept = if stop.home >> index & 1 == 1 { self.weights.per_kept } else { 0.0 };
                    let cost = self.weights.added(route, extra, work, arrival + leg.ahead) - kept;
                    let fits = || {
                        route.excess(&self.subproblem, node, at, [there, onward]).is_none()
                            && route.start_at(&self.subproblem, node, at, [there, onward]).is_some()
                    };
                    if cost < least
                        && route.has_room()
                        && (route.is_plain() && !stop.times.has_gaps() || fits())
                        && self.random.next_u32() > blink
                    {
                        (best, least) = (Some(Opening { route: index, leg: at, times: [there, onward] }), cost);
                        limit = if is_by_travel { extra } else { limit };
                    }
                }
                there = inward[leg.to];
            }
        }
        best
    }

    /// The same under every rule. A task that is not wanted for itself may cost at most `most_loss` more than its value.
    #[inline(never)]
    pub fn cheapest_in_full(&mut self, node: Node, routes: RouteSet, blink: u32, most_loss: f64) -> Option<Opening> {
        let [inward, outward] = self.rows.of(&self.subproblem, node);
        let (problem, stop, weights) = (self.context.problem, &self.subproblem.stops[node], &self.weights);
        let (job, [quickest, _]) = (&problem.jobs[stop.task], problem.roads.factors);
        let (first, last) = (stop.times.first, stop.times.last);
        let most = if job.is_wanted() { f64::INFINITY } else { weights.per_rate * job.rates.value + most_loss };
        let (mut best, mut least) = (None, most);
        for index in each(routes).filter(|&index| self.routes[index].has_room()) {
            let (route, shift) = (&self.routes[index], &problem.shifts[self.routes[index].shift]);
            let (rates, is_usual) = (&shift.rates, shift.pace == Pace::USUAL);
            let paced = |usual: Seconds| if is_usual { usual } else { shift.pace.drive(usual) };
            let at_best =
                |leg: Seconds| if quickest < 1.0 { Seconds((f64::from(leg.0) * quickest) as i32) } else { leg };
            let bare_work = job.work(shift.pace, false);
            let mut of_route = if stop.home >> index & 1 == 1 { -weights.per_kept } else { 0.0 };
            if weights.is_priced {
                let fixed = if route.is_empty() && shift.past.is_empty() { rates.fixed } else { 0.0 };
                let stranger = if problem.is_preferred(stop.task, route.shift) { 0.0 } else { job.rates.not_preferred };
                of_route += weights.per_rate * (fixed + stranger);
            }
            let (leave_by, duration) = route.outing();
            let busy = route.legs()[0].time + route.legs()[0].ahead;
            let mut next = inward[self.subproblem.bases(index)[0]];
            for (at, leg) in route.legs().iter().enumerate() {
                let there = paced(std::mem::replace(&mut next, inward[leg.to]));
                let start = (leg.earliest.time() + at_best(there)).max(first);
                if start > last {
                    continue;
                }
                // A leg of no length stands for being at the same place.
                let onward = paced(outward[leg.to]);
                let is_set_up = onward.0 == 0 && at < route.len() && problem.roads.has_setups();
                let spared =
                    if is_set_up { problem.jobs[self.subproblem.stops[leg.to].task].setup } else { Seconds::ZERO };
                let work = bare_work + if there.0 > 0 { job.setup } else { Seconds::ZERO };
                let arrival = start + work + at_best(onward) - spared;
                if arrival > leg.latest.0[0] {
                    continue;
                }
                let (extra, back) = (there + onward - leg.time, arrival + leg.ahead);
                let mut cost = of_route + weights.added(route, extra, work - spared, back);
                let more = extra + work - spared;
                let new_duration = || {
                    let latest_start = last.min(leg.latest.0[0] - (arrival - start));
                    let latest_leave = latest_start - there - (busy - leg.time - leg.ahead);
                    let leave = shift.start.left.unwrap_or(leave_by.min(latest_leave));
                    let back = if route.is_empty() { back } else { back.max(route.back()) };
                    (back - leave).max(busy + more + shift.breaks_within(leave, back))
                };
                if weights.is_priced {
                    let [later, overtime] = route.overruns(at, arrival, shift.hours.end).map(|by| f64::from(by.0));
                    let own = if job.grace.0 > 0 { job.with_work(work).lateness(start) } else { Seconds::ZERO };
                    let (late, more_busy) = (later + f64::from(own.0), f64::from(more.0));
                    let longer =
                        if rates.out + rates.wait > 0.0 { f64::from((new_duration() - duration).0) } else { 0.0 };
                    let arrivals = i32::from(there.0 > 0)
                        + i32::from(at < route.len()) * (i32::from(onward.0 > 0) - i32::from(leg.time.0 > 0));
                    let price = (rates.travel + rates.per_km * self.context.scale.km_a_second) * f64::from(extra.0)
                        + rates.out * longer
                        + rates.wait * (longer - more_busy)
                        + rates.overtime * overtime
                        + rates.per_arrival * f64::from(arrivals)
                        + rates.busy_squared * (2.0 * route.busy() as f64 + more_busy) * more_busy
                        + job.rates.late * late
                        + job.rates.delay * f64::from((start - problem.first_start).0);
                    cost += weights.per_rate * price
                        + weights.per_overrun * (late + overtime)
                        + 0.5 * weights.per_worst_late * late;
                }
                if cost < least
                    && shift.max_duration.is_none_or(|most| at_best(new_duration()) <= most)
                    && route.excess(&self.subproblem, node, at, [there, onward]).is_none()
                    && route.start_at(&self.subproblem, node, at, [there, onward]).is_some()
                    && self.random.next_u32() > blink
                {
                    (best, least) = (Some(Opening { route: index, leg: at, times: [there, onward] }), cost);
                }
            }
        }
        best
    }
}
