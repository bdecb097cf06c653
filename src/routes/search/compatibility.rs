//! Who could do each task if they had nothing else to do.

use rayon::prelude::*;

use crate::{
    routes::{
        Link, Problem, ShiftId, TaskId,
        rules::{Drive, shifts_in},
    },
    time::Seconds,
};

pub(super) struct Compatibility {
    /// For each task, a bit for each shift.
    bits: Vec<u64>,
    words: usize,
}

impl Compatibility {
    /// The most that rounding can save a route of straight lines over the direct leg, to all intents.
    const ROUNDING: Seconds = Seconds(10);

    pub fn new(problem: &Problem) -> Self {
        let words = problem.shifts.len().div_ceil(64).max(1);
        let mut bits = vec![0; words * problem.jobs.len()];
        // In a table, a way round by other tasks may be quicker than the direct leg.
        let least = |pace, from, to| {
            if problem.travel.times.are_lines() && problem.roads.factors[0] >= 1.0 {
                (problem.roads.leg(pace, from, to) - Self::ROUNDING).max(Seconds::ZERO)
            } else {
                Seconds::ZERO
            }
        };
        bits.par_chunks_mut(words).enumerate().for_each(|(task, row)| {
            let job = &problem.jobs[task];
            for shift_id in problem.able(TaskId::new(task)) {
                let shift = &problem.shifts[shift_id];
                let end = job.times.end_from(shift.start.leave + least(shift.pace, shift.start.site, Some(job.site)));
                let can = end <= shift.deadline && end + least(shift.pace, job.site, shift.end) <= shift.deadline;
                let can = can
                    && shift
                        .limits
                        .iter()
                        .all(|it| it.excess(it.of_stop(TaskId::new(task)), Drive::default()).is_none());
                row[shift_id.index() / 64] |= u64::from(can) << (shift_id.index() % 64);
            }
        });
        let mut compatibility = Self { bits, words };
        let is_hopeless = |&task: &TaskId| {
            let is_settled = problem.jobs[task].fixed_at.is_some() || problem.on_record(task).is_some();
            !problem.links.of(task).is_empty() && !is_settled && compatibility.of(task).next().is_none()
        };
        let mut hopeless = problem.day.task_ids().filter(is_hopeless).collect();
        let is_lost = |task, link: &Link| link.binds(link.other(task)) && problem.jobs[link.other(task)].is_free;
        problem.links.spread(&mut hopeless, usize::MAX, is_lost);
        hopeless.iter().for_each(|task| compatibility.bits[task.index() * words..][..words].fill(0));
        compatibility
    }

    #[inline]
    pub fn has(&self, task: TaskId, shift_id: ShiftId) -> bool {
        self.bits[task.index() * self.words + shift_id.index() / 64] >> (shift_id.index() % 64) & 1 == 1
    }

    pub fn of(&self, task: TaskId) -> impl Iterator<Item = ShiftId> {
        shifts_in(&self.bits[task.index() * self.words..][..self.words])
    }
}
