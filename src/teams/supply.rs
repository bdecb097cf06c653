//! Demand against supply for one competency, day by day.

use super::{CompetencyId, Day, MoveEvaluator};

/// One competency on one day, in people. A job that takes part of a day counts as that part of its headcount.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Balance {
    pub day: Day,
    pub staffed: f64,
    pub unstaffed: f64,
    /// Those who hold it, at the level asked for or above, and are not unavailable.
    pub holders: u32,
    /// Those of them who have no job that day.
    pub idle: u32,
}

impl MoveEvaluator<'_> {
    /// The levels at which jobs need a competency, from the lowest.
    pub fn levels_needed(self, competency: CompetencyId) -> Vec<u32> {
        let mut levels: Vec<_> = self.needs_of(competency).map(|(_, need)| need.competency.level).collect();
        levels.sort_unstable();
        levels.dedup();
        levels
    }

    /// A balance for each day of the period, of the needs and the people at `level` or above.
    pub fn balances(self, competency: CompetencyId, level: u32) -> Vec<Balance> {
        let (problem, period) = (self.problem, &self.problem.period);
        let Some(all) = period.days() else { return Vec::new() };
        let mut balances: Vec<_> =
            all.iter().map(|day| Balance { day, staffed: 0.0, unstaffed: 0.0, holders: 0, idle: 0 }).collect();
        let within = |days: super::Days| {
            days.overlap(all).into_iter().flat_map(super::Days::iter).map(|day| (day - all.first) as usize)
        };
        for (job, need) in self.needs_of(competency).filter(|(_, need)| need.competency.level >= level) {
            let booking = problem.bookings[job];
            let people =
                f64::from(need.headcount) * f64::from(booking.time_per_day.0) / f64::from(period.settings.daily_time.0);
            for day in within(booking.days) {
                let balance = &mut balances[day];
                *if self.plan.teams[job].is_empty() { &mut balance.unstaffed } else { &mut balance.staffed } += people;
            }
        }
        for person in
            period.person_ids().filter(|&person| problem.level(person, competency).is_some_and(|held| held >= level))
        {
            let (mut is_here, mut is_idle) = (vec![true; balances.len()], vec![true; balances.len()]);
            period.people[person]
                .unavailable
                .iter()
                .flat_map(|&days| within(days))
                .for_each(|day| is_here[day] = false);
            self.review.diaries[person]
                .iter()
                .flat_map(|booking| within(booking.days))
                .for_each(|day| is_idle[day] = false);
            for (day, balance) in balances.iter_mut().enumerate().filter(|&(day, _)| is_here[day]) {
                balance.holders += 1;
                balance.idle += u32::from(is_idle[day]);
            }
        }
        balances
    }

    fn needs_of(&self, competency: CompetencyId) -> impl Iterator<Item = (super::JobId, &super::Need)> {
        let problem = self.problem;
        problem.period.job_ids().filter_map(move |job| {
            let need = problem.needs[job].iter().position(|&needed| needed == competency)?;
            Some((job, &problem.period.jobs[job].needs[need]))
        })
    }
}
