//! Who could do each task if they had nothing else to do.

use rayon::prelude::*;

use crate::{
    routes::{
        Link, Problem, ShiftId, TaskId,
        rules::{Drive, shifts_in},
    },
    time::Seconds,
    travel::Site,
};

pub(super) struct Compatibility {
    /// For each task, a bit for each shift.
    bits: Vec<u64>,
    words: usize,
}

impl Compatibility {
    /// The most that rounding can save a route of straight lines over the direct leg, to all intents.
    const ROUNDING: Seconds = Seconds(10);

    /// With more pairs of a task and a shift than this, a task that one shift has time for is taken to suit all that are able.
    const MOST_PAIRS: usize = 4_000_000;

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
        let is_same_place =
            |one, other: Option<Site>| other.is_some_and(|other| problem.leg(one, other) == Seconds::ZERO);
        let mut alike = vec![0_u32];
        for pair in problem.shifts.windows(2) {
            let ends_alike = pair[0].end.map_or(pair[1].end.is_none(), |end| is_same_place(end, pair[1].end));
            let is_alike = ends_alike
                && pair[0].pace == pair[1].pace
                && is_same_place(pair[0].start.site, Some(pair[1].start.site));
            alike.push(alike[alike.len() - 1] + u32::from(!is_alike));
        }
        let is_rough = problem.jobs.len() * problem.shifts.len() > Self::MOST_PAIRS;
        let mut open = vec![0_u64; words];
        for shift in problem.shift_ids().filter(|&shift| problem.shifts[shift].room > 0) {
            open[shift.index() / 64] |= 1 << (shift.index() % 64);
        }
        bits.par_chunks_mut(words).enumerate().for_each(|(task, row)| {
            let job = &problem.jobs[task];
            // Shifts side by side often have one base.
            let mut legs = (None, [Seconds::ZERO; 2]);
            for shift_id in problem.able(TaskId::new(task)) {
                let shift = &problem.shifts[shift_id];
                if legs.0.replace(alike[shift_id]) != Some(alike[shift_id]) {
                    legs.1 =
                        [least(shift.pace, shift.start.site, Some(job.site)), least(shift.pace, job.site, shift.end)];
                }
                let can = job.times.end_from(shift.start.leave + legs.1[0]) + legs.1[1] <= shift.deadline;
                let can = can
                    && shift
                        .limits
                        .iter()
                        .all(|it| it.excess(it.of_stop(TaskId::new(task)), Drive::default()).is_none());
                if can && is_rough && job.pinned_to.is_none() && job.pinned_days.0 == u64::MAX {
                    let qualified = problem.qualified.words(TaskId::new(task));
                    return row
                        .iter_mut()
                        .zip(qualified)
                        .zip(&open)
                        .for_each(|((word, bits), open)| *word = bits & open);
                }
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
        for task in &hopeless {
            compatibility.bits[task.index() * words..][..words].fill(0);
        }
        compatibility
    }

    #[inline]
    pub fn has(&self, task: TaskId, shift_id: ShiftId) -> bool {
        self.bits[task.index() * self.words + shift_id.index() / 64] >> (shift_id.index() % 64) & 1 == 1
    }

    /// The same as [`Self::of`], from about `first` to the last and then from the start.
    pub fn of_from(&self, task: TaskId, first: ShiftId) -> impl Iterator<Item = ShiftId> {
        let (row, word) = (&self.bits[task.index() * self.words..][..self.words], first.index() / 64);
        let later = shifts_in(&row[word..]).map(move |shift| ShiftId::new(shift.index() + 64 * word));
        later.chain(shifts_in(&row[..word]))
    }

    pub fn of(&self, task: TaskId) -> impl Iterator<Item = ShiftId> {
        shifts_in(&self.bits[task.index() * self.words..][..self.words])
    }
}
