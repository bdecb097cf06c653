//! Starting a linked stop later than it could, where a break has to come first or where that costs less.
//!
//! This is a descent, one moment at a time, and each step times all the routes that are joined. So it is made only
//! among a few routes. Among many, a route still leaves as late as the slack in its links allows.

use std::cmp::Reverse;

use super::{Pass, Retiming, Timer};
use crate::{
    routes::{Schedule, Totals, cost::Rank, rules::TOO_EARLY},
    time::{Clock, Seconds, Span},
};

const MOST_ROUTES: usize = 12;
const MOST_MOMENTS: usize = 24;
const MOST_SWEEPS: usize = 3;

/// Greater is better.
type Score = (Reverse<i64>, Rank);

impl Timer<'_> {
    /// Leaves the best times that it finds in `times`.
    pub(super) fn choose(&mut self, retiming: Retiming) {
        let mut floors = vec![TOO_EARLY; self.order.moments().len()];
        let missed = self.settle(&floors).missed;
        let seeks_savings =
            retiming == Retiming::Cheapest && self.routes.iter().any(|route| route.shift.minds_the_hour());
        let has_choices = self.routes.iter().any(|route| route.shift.has_choices());
        let is_few = self.routes.len() <= MOST_ROUTES && floors.len() <= MOST_MOMENTS;
        if !is_few || !self.order.deadlocked.is_empty() || !(if missed > 0 { has_choices } else { seeks_savings }) {
            return;
        }
        let (mut pass, mut best) = self.score(&floors);
        for _ in 0..MOST_SWEEPS {
            let before = best;
            for moment in 0..floors.len() {
                if best.0 == Reverse(0) && !seeks_savings {
                    break;
                }
                let (start, after_break) = pass.starts[moment];
                let mut score_at = |timer: &mut Self, floor: Clock| {
                    let old = std::mem::replace(&mut floors[moment], floor);
                    let score = timer.score(&floors).1;
                    floors[moment] = old;
                    score
                };
                let wished = self.wished(moment).filter(|&wished| wished > start);
                let cheapest = wished.map(|wished| self.best_between([start, wished], &mut score_at));
                let candidates = [after_break, cheapest, wished].into_iter().flatten();
                let scored: Vec<_> = candidates.map(|floor| (score_at(self, floor), Reverse(floor))).collect();
                if let Some(&(_, Reverse(floor))) = scored.iter().max().filter(|(score, _)| *score > best) {
                    floors[moment] = floor;
                }
                if !scored.is_empty() {
                    (pass, best) = self.score(&floors);
                }
            }
            if best == before {
                break;
            }
        }
    }

    /// The latest start that one of a moment's routes would choose for it, if no link held that route back.
    fn wished(&self, moment: usize) -> Option<Clock> {
        let members = self.order.moments().nth(moment)?.iter();
        let wish = |member: &super::order::Member| {
            let route = &self.routes[member.route];
            let unbounded = |task| Span { end: Span::ALWAYS.end, ..self.times.starts[task] };
            let schedule = self.problem.schedule_within(route.id, &self.plan.routes[route.id], unbounded);
            schedule.stops[route.shift.past.len() + member.call].start + route.shift.midnight()
        };
        members.map(wish).max()
    }

    /// Where a score that rises and then falls is greatest.
    fn best_between(
        &mut self,
        [mut low, mut high]: [Clock; 2],
        score_at: &mut impl FnMut(&mut Self, Clock) -> Score,
    ) -> Clock {
        let mut rises_after =
            |timer: &mut Self, time: Clock| score_at(timer, time + Seconds(1)) > score_at(timer, time);
        if !rises_after(self, low) {
            return low;
        } else if rises_after(self, high - Seconds(1)) {
            return high;
        }
        while high - low > Seconds(1) {
            let middle = Clock(low.0.midpoint(high.0));
            *if rises_after(self, middle) { &mut low } else { &mut high } = middle;
        }
        high
    }

    fn score(&mut self, floors: &[Clock]) -> (Pass, Score) {
        let pass = self.settle(floors);
        let schedule = |route: &super::TimedRoute<'_>| -> Schedule {
            self.problem.schedule_within(route.id, &self.plan.routes[route.id], |task| self.times.starts[task])
        };
        let totals: Totals = self.routes.iter().map(|route| schedule(route).totals).sum();
        let score = (Reverse(pass.missed), self.problem.rank(&totals));
        (pass, score)
    }
}
