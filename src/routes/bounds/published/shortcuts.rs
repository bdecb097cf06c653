//! Travel under which taking a stop out of a route never makes it late.
//!
//! A way through other tasks, with their work, counts as a leg where it is quicker than the direct one. Breaks are
//! dropped too, since one may need a stop to be taken at. So every part of a real route is a route here.

use crate::{
    routes::{
        Problem, Shift, TaskId,
        columns::{Eligible, Group, Network},
    },
    time::{Clock, Seconds},
    travel::UNREACHABLE,
};

pub(super) struct Shortcuts<'a> {
    problem: &'a Problem,
    /// From task to task.
    legs: Vec<Vec<Seconds>>,
}

/// One group's stops under those times.
pub(super) struct Reach<'a> {
    shortcuts: &'a Shortcuts<'a>,
    shift: &'a Shift,
    /// By task; `None` for one that the group cannot do.
    eligible: Vec<Option<Eligible>>,
}

impl<'a> Shortcuts<'a> {
    /// The work grows with the cube of the tasks.
    pub const MOST_TASKS: usize = 3_000;

    /// `None` if `should_stop` said so.
    pub fn new(problem: &'a Problem, network: &Network, should_stop: &dyn Fn() -> bool) -> Option<Self> {
        let row = |from| problem.jobs.iter().map(|to| problem.leg(from, to.site).min(UNREACHABLE)).collect();
        let mut legs: Vec<Vec<Seconds>> = problem.jobs.iter().map(|job| row(job.site)).collect();
        for &through in &network.tasks {
            if should_stop() {
                return None;
            }
            let onward = legs[through].clone();
            for row in &mut legs {
                let there = row[through] + problem.jobs[through].times.duration;
                row.iter_mut().zip(&onward).for_each(|(leg, &onward)| *leg = (*leg).min(there + onward));
            }
        }
        Some(Self { problem, legs })
    }

    pub fn reach(&'a self, group: &Group) -> Reach<'a> {
        let mut eligible = vec![None; self.problem.jobs.len()];
        for &stop in &group.eligible {
            eligible[stop.task] = Some(group.eligible.iter().fold(stop, |Eligible { task, out, home }, other| {
                let work = self.problem.jobs[other.task].times.duration;
                let out = out.min(other.out + work + self.legs[other.task][task]);
                Eligible { task, out, home: home.min(self.legs[task][other.task] + work + other.home) }
            }));
        }
        Reach { shortcuts: self, shift: group.shift(self.problem), eligible }
    }
}

impl Reach<'_> {
    /// Whether some order of a few `tasks` fits. If none does, no real route holds them all.
    pub fn admits(&self, tasks: &[TaskId]) -> bool {
        tasks.len() <= self.shift.room && self.completes(None, self.shift.start.leave, tasks, (1 << tasks.len()) - 1)
    }

    /// Whether the `tasks` whose bits are in `left` can follow `last`, which ends at `time`.
    fn completes(&self, last: Option<Eligible>, time: Clock, tasks: &[TaskId], left: u32) -> bool {
        let Shortcuts { problem, legs } = self.shortcuts;
        if left == 0 {
            return last.is_none_or(|last| time + last.home <= self.shift.hours.end);
        }
        tasks.iter().enumerate().filter(|(at, _)| left >> at & 1 == 1).any(|(at, &task)| {
            let Some(stop) = self.eligible[task] else { return false };
            let end = problem.jobs[task].times.end_from(time + last.map_or(stop.out, |last| legs[last.task][task]));
            end <= self.shift.hours.end && self.completes(Some(stop), end, tasks, left & !(1 << at))
        })
    }
}
