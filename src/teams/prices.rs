//! Lagrangian relaxation of the rule that a person's day is used once, solved by deflected subgradient steps.
//!
//! Each day of each person has a multiplier, its price, in points of the objective. If jobs may share people freely but
//! pay for their days, each job's best team is a subproblem of its own. What the jobs then earn, plus the sum of all
//! prices, is an upper bound on any plan, whatever the prices. Steps of Polyak's size raise the price of overbooked
//! days and so tighten the bound. The prices also tell a search who is scarce, and when.

use std::{collections::HashMap, ops::Range};

use super::{
    JobId, PersonId, Plan, Problem,
    picker::{BranchLimit, TeamPicker},
};
use crate::solve::{Budget, Control};

/// The steps shrink after this many that brought no tighter bound.
const PATIENCE: u32 = 6;
/// How much of the last direction is kept in the next, which damps zigzags.
const MOMENTUM: f64 = 0.7;

/// How much of a person each job takes on the days that matter, those on which some job starts.
#[derive(Debug)]
pub(super) struct DayShares {
    pub days: usize,
    /// For each job, which of those days it covers and its share of each. No valid diary's shares add up to over 1.
    pub shares: Vec<(Range<usize>, Vec<f64>)>,
}

impl DayShares {
    pub fn new(problem: &Problem) -> Self {
        let mut starts: Vec<_> = problem.bookings.iter().map(|booking| booking.days.first).collect();
        starts.sort_unstable();
        starts.dedup();
        let covered = |job: JobId| {
            let days = problem.bookings[job].days;
            starts.partition_point(|&day| day < days.first)..starts.partition_point(|&day| day <= days.last)
        };
        // The time of the jobs at each place on each day that leave room for another, and the shortest of them.
        let daily = i64::from(problem.period.settings.daily_time.0);
        let mut partial = HashMap::new();
        for booking in &problem.bookings {
            let time = i64::from(booking.time_per_day.0);
            for day in covered(booking.job).filter(|_| time < daily) {
                let (total, shortest) = partial.entry((booking.place, day)).or_insert((0, daily));
                (*total, *shortest) = (*total + time, time.min(*shortest));
            }
        }
        let shares = problem.bookings.iter().map(|booking| {
            let time = i64::from(booking.time_per_day.0);
            let share = |day| match partial.get(&(booking.place, day)) {
                // Its time, out of the most that a day with it in can hold.
                Some(&(total, shortest)) if time < daily && time + shortest <= daily => {
                    time as f64 / total.clamp(1, daily) as f64
                }
                _ => 1.0,
            };
            (covered(booking.job), covered(booking.job).map(share).collect())
        });
        Self { days: starts.len(), shares: shares.collect() }
    }
}

#[derive(Debug)]
pub(super) struct DualPrices {
    day_shares: DayShares,
    /// Person by person, day by day.
    cells: Vec<f64>,
    /// By job, a moving average of whether the relaxation staffed it, from 0 to 1.
    pub selection_rate: Vec<f64>,
    /// No plan that keeps its pins is worth more. Infinite until a step is done.
    pub bound: f64,
}

impl DualPrices {
    /// Takes up to `steps` steps, until the bound meets `reached` (a plan's objective) or this share of the time left
    /// is spent.
    pub fn find(problem: &Problem, reached: f64, steps: u32, control: &Control<'_, Plan>, share: f64) -> Self {
        let time = control.time_left().map(|left| left.mul_f64(share));
        let control = control.stage::<()>(Budget { time, ..control.budget });
        let day_shares = DayShares::new(problem);
        let cells = day_shares.days * problem.period.people.len();
        let mut best = vec![0.0; cells];
        let mut found = Self {
            day_shares,
            cells: best.clone(),
            selection_rate: vec![1.0; problem.bookings.len()],
            bound: f64::INFINITY,
        };
        let (mut picker, mut booked, mut direction) = (TeamPicker::default(), best.clone(), best.clone());
        let (mut step_factor, mut stalled) = (1.0, 0);
        for _ in 0..steps {
            let Some(bound) = found.solve_relaxation(problem, &mut picker, &mut booked, &control) else { break };
            stalled += 1;
            if bound < found.bound {
                (found.bound, stalled) = (bound, 0);
                best.clone_from(&found.cells);
            } else if stalled == PATIENCE {
                (step_factor, stalled) = (step_factor * 0.6, 0);
            }
            let mut norm_squared = 0.0;
            for ((direction, booked), &price) in direction.iter_mut().zip(&booked).zip(&found.cells) {
                *direction = MOMENTUM * *direction + (1.0 - MOMENTUM) * (booked - 1.0);
                norm_squared += if price > 0.0 || *direction > 0.0 { *direction * *direction } else { 0.0 };
            }
            if norm_squared < 1e-12 || step_factor < 1e-3 || found.bound <= reached + 1e-7 {
                break;
            }
            let step_size = step_factor * (1.0 - MOMENTUM) * (found.bound - reached) / norm_squared;
            for (price, direction) in found.cells.iter_mut().zip(&direction) {
                *price = (*price + step_size * direction).max(0.0);
            }
        }
        Self { cells: best, ..found }
    }

    /// What `job` pays for the days of `person`.
    #[inline]
    pub fn of(&self, job: JobId, person: PersonId) -> f64 {
        let (days, shares) = &self.day_shares.shares[job];
        let prices = &self.cells[person.index() * self.day_shares.days..][days.clone()];
        prices.iter().zip(shares).fold(0.0, |sum, (price, share)| sum + price * share)
    }

    /// Gives every job its best team at the current prices, sums the use of each day in `booked`, and gives the bound
    /// that follows; `None` if told to stop.
    fn solve_relaxation(
        &mut self,
        problem: &Problem,
        picker: &mut TeamPicker,
        booked: &mut [f64],
        control: &Control<'_, ()>,
    ) -> Option<f64> {
        booked.fill(0.0);
        let mut bound: f64 = self.cells.iter().sum();
        for job in problem.period.job_ids() {
            if control.should_stop() {
                return None;
            }
            let (pool, reward) = (problem.pool(job), problem.reward(job));
            let floor = if problem.period.jobs[job].is_required() { f64::NEG_INFINITY } else { -reward };
            let team =
                picker.pick(pool, floor, BranchLimit::Thorough, |at| Some(-self.of(job, pool.candidates[at].person)));
            bound += if picker.upper_bound().is_finite() { reward + picker.upper_bound() } else { 0.0 };
            self.selection_rate[job] = 0.95 * self.selection_rate[job] + 0.05 * f64::from(team.is_some());
            let (days, shares) = &self.day_shares.shares[job];
            for member in picker.team() {
                let cells = &mut booked[member.person.index() * self.day_shares.days..][days.clone()];
                cells.iter_mut().zip(shares).for_each(|(cell, share)| *cell += share);
            }
        }
        Some(bound)
    }
}
