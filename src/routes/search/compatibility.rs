//! Who could do each task if they had nothing else to do.

use crate::{
    routes::{Problem, TaskId, TechId},
    time::Seconds,
};

pub(super) struct Compatibility {
    /// For each task, a bit for each technician.
    bits: Vec<u64>,
    words: usize,
}

impl Compatibility {
    /// The most that rounding can save a route of straight lines over the direct leg, to all intents.
    const ROUNDING: Seconds = Seconds(10);

    pub fn new(problem: &Problem) -> Self {
        use rayon::prelude::*;
        let words = problem.crews.len().div_ceil(64).max(1);
        let mut bits = vec![0; words * problem.jobs.len()];
        // In a table, a way round by other tasks may be quicker than the direct leg.
        let least = |from, to| {
            if problem.travel.times.are_lines() {
                (problem.leg(from, to) - Self::ROUNDING).max(Seconds::ZERO)
            } else {
                Seconds::ZERO
            }
        };
        bits.par_chunks_mut(words).enumerate().for_each(|(task, row)| {
            let job = &problem.jobs[task];
            for technician in problem.able(TaskId::new(task)) {
                let crew = &problem.crews[technician];
                let end = job.visit.end_from(crew.route_start.leave + least(crew.route_start.site, Some(job.site)));
                let can = end <= crew.shift.end && end + least(job.site, crew.end) <= crew.shift.end;
                row[technician.index() / 64] |= u64::from(can) << (technician.index() % 64);
            }
        });
        Self { bits, words }
    }

    #[inline]
    pub fn has(&self, task: TaskId, technician: TechId) -> bool {
        self.bits[task.index() * self.words + technician.index() / 64] >> (technician.index() % 64) & 1 == 1
    }

    pub fn of(&self, task: TaskId) -> impl Iterator<Item = TechId> {
        let row = self.bits[task.index() * self.words..][..self.words].iter().enumerate();
        row.flat_map(|(word, &bits)| super::subproblem::each(bits).map(move |bit| TechId::new(64 * word + bit)))
    }
}
