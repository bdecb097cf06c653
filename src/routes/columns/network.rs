//! Who could do what, and what could follow what. Nothing here assumes the triangle inequality.

use std::collections::HashMap;

use crate::{
    routes::{Problem, Shift, ShiftId, TaskId},
    time::Seconds,
    travel::UNREACHABLE,
};

/// Past this many pairs of a task and an able technician, a network would take too much memory.
const MOST_PAIRS: usize = 12_000_000;
/// On a day with more arcs than this, each task keeps only its shortest.
const MOST_ARCS: usize = 4_000_000;

#[derive(Clone)]
pub(crate) struct Network {
    pub groups: Vec<Group>,
    /// For each task, those that can come straight after it, nearest first.
    pub arcs: Vec<Vec<Arc>>,
    /// For each task, the shortest of the arcs left out of its list, or [`UNREACHABLE`].
    pub beyond: Vec<Seconds>,
    /// For each task, the shortest leg that leads to it.
    pub approach: Vec<Seconds>,
    /// The tasks that some technician might do.
    pub tasks: Vec<TaskId>,
}

#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub to: TaskId,
    pub leg: Seconds,
}

/// Shifts that can hold exactly the same routes, for the same totals.
#[derive(Clone)]
pub(crate) struct Group {
    pub members: Vec<ShiftId>,
    pub eligible: Vec<Eligible>,
}

/// A task that a group might do, with its legs from the route's start and to its end.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Eligible {
    pub task: TaskId,
    pub out: Seconds,
    pub home: Seconds,
}

impl Group {
    pub fn shift<'a>(&self, problem: &'a Problem) -> &'a Shift {
        &problem.shifts[self.members[0]]
    }

    pub fn size(&self) -> f64 {
        self.members.len() as f64
    }
}

impl Network {
    /// `None` if the day is too large, or `should_stop` said so.
    pub fn new(problem: &Problem, should_stop: &dyn Fn() -> bool) -> Option<Self> {
        Self::grouped(problem, &|_, _| true, should_stop)
    }

    /// The same where shifts share a group only if they also `are_alike`.
    pub fn grouped(
        problem: &Problem,
        are_alike: &dyn Fn(ShiftId, ShiftId) -> bool,
        should_stop: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let groups = groups(problem, are_alike, should_stop)?;
        let count = problem.jobs.len();
        let (mut approach, mut is_eligible) = (vec![UNREACHABLE; count], vec![false; count]);
        for stop in groups.iter().flat_map(|group| &group.eligible) {
            approach[stop.task] = approach[stop.task].min(stop.out);
            is_eligible[stop.task] = true;
        }
        let tasks: Vec<_> = problem.day.task_ids().filter(|&task| is_eligible[task]).collect();
        let width = MOST_ARCS / tasks.len().max(1);
        let (mut arcs, mut beyond) = (vec![Vec::new(); count], vec![UNREACHABLE; count]);
        let mut all = Vec::new();
        for &from in &tasks {
            if should_stop() {
                return None;
            }
            all.clear();
            let job = &problem.jobs[from];
            for &to in tasks.iter().filter(|&&to| to != from) {
                let leg = problem.leg(job.site, problem.jobs[to].site);
                if leg < UNREACHABLE && job.times.first + job.times.duration + leg <= problem.jobs[to].times.last {
                    approach[to] = approach[to].min(leg);
                    all.push(Arc { to, leg });
                }
            }
            if all.len() > width {
                beyond[from] = all.select_nth_unstable_by_key(width, |arc| arc.leg).1.leg;
                all.truncate(width);
            }
            all.sort_unstable_by_key(|arc| (arc.leg, arc.to));
            arcs[from].clone_from(&all);
        }
        Some(Self { groups, arcs, beyond, approach, tasks })
    }

    /// Drops the `is_taken` tasks, and the groups that have no members left.
    pub fn narrow(&mut self, is_taken: &[bool]) {
        self.groups.retain(|group| !group.members.is_empty());
        self.groups.iter_mut().for_each(|group| group.eligible.retain(|stop| !is_taken[stop.task]));
        self.tasks.retain(|&task| !is_taken[task]);
        for &task in &self.tasks {
            self.arcs[task].retain(|arc| !is_taken[arc.to]);
        }
    }
}

/// The tasks that a technician is able to do and whose windows meet what is left of the shift.
pub(crate) fn eligible(problem: &Problem, shift_id: ShiftId) -> Vec<Eligible> {
    let shift = &problem.shifts[shift_id];
    let stop = |task: TaskId| {
        let job = &problem.jobs[task];
        (problem.is_able(task, shift_id) && job.times.end_from(shift.start.leave) <= shift.hours.end).then(|| {
            Eligible { task, out: problem.leg(shift.start.site, job.site), home: problem.leg(job.site, shift.end) }
        })
    };
    problem.day.task_ids().filter_map(stop).collect()
}

fn groups(
    problem: &Problem,
    are_alike: &dyn Fn(ShiftId, ShiftId) -> bool,
    should_stop: &dyn Fn() -> bool,
) -> Option<Vec<Group>> {
    let mut groups: Vec<Group> = Vec::new();
    let mut alike: HashMap<_, Vec<usize>> = HashMap::new();
    let mut pairs = 0;
    for shift_id in problem.shift_ids() {
        let (shift, eligible) = (&problem.shifts[shift_id], eligible(problem, shift_id));
        let is_twin = |group: &Group| {
            let traits = |shift: &Shift| (shift.owed[0], shift.room, shift.idle, shift.begun());
            group.eligible == eligible
                && traits(group.shift(problem)) == traits(shift)
                && are_alike(group.members[0], shift_id)
        };
        let candidates = alike.entry((shift.start.leave, shift.hours.end, eligible.first().copied())).or_default();
        if let Some(&twin) = candidates.iter().find(|&&at| is_twin(&groups[at])) {
            groups[twin].members.push(shift_id);
        } else {
            pairs += eligible.len();
            candidates.push(groups.len());
            groups.push(Group { members: vec![shift_id], eligible });
        }
        if pairs > MOST_PAIRS || should_stop() {
            return None;
        }
    }
    Some(groups)
}
