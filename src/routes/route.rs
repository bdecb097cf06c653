//! The stops of one shift, with the summaries that tell in constant time whether another fits.

use std::ops::Range;

use super::{
    day::{ShiftId, TaskId},
    problem::Problem,
    rules::{Drive, Earliest, Latest, Limit, OwedBreak, TASK_LIMIT, TimeWindows, Usage},
    totals::Totals,
};
use crate::{
    time::{Clock, Seconds},
    travel::Site,
};

/// Tasks under some numbering: the day's own, or the compact one of a part that is being searched.
pub(crate) trait Tasks {
    type Id: Copy;

    fn problem(&self) -> &Problem;
    fn task(&self, id: Self::Id) -> TaskId;
    fn site(&self, id: Self::Id) -> Site;
    fn times(&self, id: Self::Id) -> &TimeWindows;
}

/// The stops that follow a shift's fixed ones. Indices count from there, and leg `i` leads to stop `i`.
///
/// It knows times and limits. Who may do what is for [`Problem::is_able`] to say.
#[derive(Clone, Debug)]
pub(crate) struct Route<Id = TaskId> {
    pub shift: ShiftId,
    legs: Vec<Leg<Id>>,
    /// For each of the shift's limits, for each leg: the usage before leaving, and from arrival on.
    usage: Vec<[Usage; 2]>,
    figures: Figures,
    owed_break: OwedBreak,
    room: usize,
    is_limited: bool,
    /// The work and travel of the started stops.
    busy_before: i64,
}

/// The drive to `to`. The last leg leads to the route's end, and its `to` is no task.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leg<Id> {
    pub to: Id,
    pub time: Seconds,
    /// On leaving.
    pub earliest: Earliest,
    /// On arrival.
    pub latest: Latest,
    /// The work and travel that follow the arrival.
    pub ahead: Seconds,
}

/// What follows from the legs.
#[derive(Clone, Copy, Debug, Default)]
struct Figures {
    travel: i64,
    back: Clock,
    slack: Seconds,
    is_feasible: bool,
}

/// What an insertion that keeps the rules comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fit {
    pub extra_travel: Seconds,
    /// The earliest that the task can start there.
    pub start: Clock,
}

impl Tasks for Problem {
    type Id = TaskId;

    fn problem(&self) -> &Problem {
        self
    }

    fn task(&self, id: TaskId) -> TaskId {
        id
    }

    #[inline]
    fn site(&self, id: TaskId) -> Site {
        self.jobs[id].site
    }

    #[inline]
    fn times(&self, id: TaskId) -> &TimeWindows {
        &self.jobs[id].times
    }
}

impl<Id: Copy> Route<Id> {
    /// `end` is what the last leg is said to lead to.
    pub fn ending_at(tasks: &impl Tasks<Id = Id>, id: ShiftId, end: Id, stops: &[Id]) -> Self {
        let shift = &tasks.problem().shifts[id];
        let (earliest, latest, begun) = (shift.earliest(), shift.latest(), shift.begun());
        let mut route = Self {
            shift: id,
            legs: vec![Leg { to: end, time: Seconds::ZERO, earliest, latest, ahead: Seconds::ZERO }],
            usage: Vec::new(),
            figures: Figures::default(),
            owed_break: shift.owed_break,
            room: shift.room,
            is_limited: !shift.limits.is_empty(),
            busy_before: begun.work + begun.travel,
        };
        route.splice(tasks, 0..0, stops);
        route
    }

    pub fn len(&self) -> usize {
        self.legs.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn has_room(&self) -> bool {
        self.len() < self.room
    }

    pub fn stops(&self) -> impl ExactSizeIterator<Item = Id> + DoubleEndedIterator + Clone {
        self.legs[..self.len()].iter().map(|leg| leg.to)
    }

    pub fn legs(&self) -> &[Leg<Id>] {
        &self.legs
    }

    /// With no stops, it always is.
    pub fn is_feasible(&self) -> bool {
        self.figures.is_feasible
    }

    /// That of its legs. Like the next three, it means nothing unless the route is feasible.
    pub fn travel(&self) -> i64 {
        self.figures.travel
    }

    pub fn back(&self) -> Clock {
        self.figures.back
    }

    /// No leg can be made longer than it is by more than this.
    pub fn slack(&self) -> Seconds {
        self.figures.slack
    }

    /// Work and travel, from the shift's start.
    pub fn busy(&self) -> i64 {
        self.busy_before + i64::from(self.legs[0].time.0) + i64::from(self.legs[0].ahead.0)
    }

    /// Whether windows alone decide what fits, while there is room.
    pub fn is_plain(&self) -> bool {
        !self.owed_break.is_owed() && !self.is_limited
    }

    /// Those of the whole route, fixed stops included.
    pub fn totals(&self, tasks: &impl Tasks<Id = Id>) -> Totals {
        let (problem, shift) = (tasks.problem(), &tasks.problem().shifts[self.shift]);
        let mut totals = shift.idle;
        if self.is_empty() {
            return totals;
        }
        self.stops().for_each(|stop| totals.serve(&problem.jobs[tasks.task(stop)]));
        totals.closed(self.busy_before - shift.idle.work + self.travel(), (shift.hours.end - self.back()).0.into())
    }

    /// Makes this a copy of another route of the same shift, with no allocation.
    pub fn copy_from(&mut self, other: &Self) {
        self.legs.clone_from(&other.legs);
        self.figures = other.figures;
        if self.is_limited {
            self.usage.clone_from(&other.usage);
        }
    }

    /// The start of `task` on leg `index`, reached in `there` and left in `onward`, if windows and the break allow it.
    #[inline]
    pub fn start_at(&self, times: &TimeWindows, index: usize, [there, onward]: [Seconds; 2]) -> Option<Clock> {
        let (leg, owed) = (&self.legs[index], self.owed_break);
        let (done, latest) = (leg.earliest.drive(there, owed).serve(times), leg.latest.before_drive(onward, owed));
        let end = if done.owing <= latest.owing { done.time() } else { done.rested };
        done.meets(latest).then(|| end - times.duration)
    }

    /// The first limit that such an insertion would pass, and by how much.
    #[inline]
    pub fn excess(&self, problem: &Problem, task: TaskId, index: usize, legs: [Seconds; 2]) -> Option<(Limit, i64)> {
        if !self.has_room() {
            return Some((TASK_LIMIT, (self.len() + 1 - self.room) as i64));
        }
        let usage = self.usage.iter().skip(index).step_by(self.legs.len());
        usage.zip(&problem.shifts[self.shift].limits).find_map(|(&[before, after], binding)| {
            let [there, onward] = legs.map(|time| binding.limit.of_drive(Drive { time }));
            let whole = before.then(there).then(binding.limit.of_stop(task)).then(onward).then(after);
            Some((binding.limit, binding.excess(whole)?))
        })
    }

    /// Puts `stop` on leg `index`, given the times of the two legs that this makes.
    #[inline]
    pub fn insert_with(&mut self, tasks: &impl Tasks<Id = Id>, stop: Id, index: usize, [there, onward]: [Seconds; 2]) {
        self.legs.push(self.legs[index]);
        // Routes are too short for `Vec::insert`, which calls `memmove`, to pay.
        for at in (index + 1..self.legs.len()).rev() {
            self.legs[at] = self.legs[at - 1];
        }
        (self.legs[index].to, self.legs[index].time, self.legs[index + 1].time) = (stop, there, onward);
        self.update(tasks, index, index + 1);
    }

    /// Puts `stops` in the place of those in `range`, whether or not that keeps the rules. Where travel breaks the
    /// triangle inequality, or a break needs a wait, even taking stops out can break them.
    pub fn splice(&mut self, tasks: &impl Tasks<Id = Id>, range: Range<usize>, stops: &[Id]) {
        let (first, leg) = (range.start, self.legs[range.start]);
        if stops.is_empty() {
            self.legs.drain(range);
        } else {
            self.legs.splice(range, stops.iter().map(|&to| Leg { to, ..leg }));
        }
        let last = first + stops.len();
        self.legs[first].earliest = leg.earliest;
        for index in first..=last {
            let (from, to) = self.sites(tasks, index);
            self.legs[index].time = tasks.problem().leg(from, to);
        }
        self.update(tasks, first, last);
    }

    pub fn set(&mut self, tasks: &impl Tasks<Id = Id>, stops: &[Id]) {
        self.splice(tasks, 0..self.len(), stops);
    }

    /// The two ends of a leg.
    #[inline]
    fn sites(&self, tasks: &impl Tasks<Id = Id>, index: usize) -> (Site, Option<Site>) {
        let (shift, site) = (&tasks.problem().shifts[self.shift], |at: usize| tasks.site(self.legs[at].to));
        (
            index.checked_sub(1).map_or(shift.start.site, site),
            if index < self.len() { Some(site(index)) } else { shift.end },
        )
    }

    /// Brings the summaries up to date after a change to the legs from `first` to `last`.
    #[inline]
    fn update(&mut self, tasks: &impl Tasks<Id = Id>, first: usize, last: usize) {
        // The same arithmetic twice over: where no break is owed, half of it folds away.
        if self.owed_break.is_owed() {
            self.retime::<true>(tasks, first, last);
        } else {
            self.retime::<false>(tasks, first, last);
        }
        if self.is_limited {
            self.figures.is_feasible &= self.sum_up_usage(tasks);
        }
        if self.is_empty() {
            let shift = &tasks.problem().shifts[self.shift];
            // An unused technician stays put, and does not drive the leg from start to end.
            let travel = shift.idle.work + shift.idle.travel - self.busy_before;
            self.legs[0].time = Seconds(travel as i32);
            let slack = self.legs[0].latest.rested - self.legs[0].earliest.time() - self.legs[0].time;
            let back = shift.hours.end - Seconds(shift.idle.free as i32);
            self.figures = Figures { travel, back, slack, is_feasible: true };
        }
    }

    #[inline]
    fn retime<const OWES: bool>(&mut self, tasks: &impl Tasks<Id = Id>, first: usize, last: usize) {
        let owed = if OWES { self.owed_break } else { OwedBreak::NONE };
        let legs = &mut self.legs[..];
        let end = legs.len() - 1;
        let mut earliest = legs[first].earliest;
        for index in first..end {
            earliest = earliest.drive(legs[index].time, owed).serve(tasks.times(legs[index].to));
            earliest = if OWES { earliest } else { earliest.rested() };
            legs[index + 1].earliest = earliest;
        }
        let (mut latest, mut ahead) = (legs[last].latest, legs[last].ahead);
        for index in (0..last).rev() {
            let (times, time) = (tasks.times(legs[index].to), legs[index + 1].time);
            latest = latest.before_drive(time, owed).before_serve(times);
            latest = if OWES { latest } else { latest.rested() };
            ahead = (ahead + time + times.duration).min(Seconds::LIMIT);
            (legs[index].latest, legs[index].ahead) = (latest, ahead);
        }

        let (mut travel, mut slack) = (0, Seconds(i32::MIN));
        for &Leg { time, earliest, latest, .. } in &*legs {
            let rested = latest.rested - earliest.rested;
            travel += i64::from(time.0);
            slack = slack.max(if OWES { rested.max(latest.owing - earliest.owing) } else { rested } - time);
        }
        let home = earliest.drive(legs[end].time, owed);
        let is_feasible = home.meets(legs[end].latest) && end <= self.room;
        self.figures = Figures { travel, back: home.back(owed), slack, is_feasible };
    }

    /// Tells whether the route is within all its limits.
    #[inline(never)]
    fn sum_up_usage(&mut self, tasks: &impl Tasks<Id = Id>) -> bool {
        let (limits, end) = (&tasks.problem().shifts[self.shift].limits, self.len());
        self.usage.clear();
        self.usage.resize(limits.len() * self.legs.len(), Default::default());
        let mut is_within = true;
        for (usage, binding) in self.usage.chunks_mut(self.legs.len()).zip(limits) {
            let drive = |at: usize| binding.limit.of_drive(Drive { time: self.legs[at].time });
            let stop = |at: usize| binding.limit.of_stop(tasks.task(self.legs[at].to));
            usage[0][0] = binding.past;
            for (on, back) in (0..end).zip((0..end).rev()) {
                usage[on + 1][0] = usage[on][0].then(drive(on)).then(stop(on));
                usage[back][1] = stop(back).then(drive(back + 1)).then(usage[back + 1][1]);
            }
            is_within &= binding.excess(usage[end][0].then(drive(end))).is_none();
        }
        is_within
    }
}

impl Route {
    pub fn new(problem: &Problem, shift: ShiftId, stops: &[TaskId]) -> Self {
        Self::ending_at(problem, shift, TaskId::default(), stops)
    }

    /// An empty route for every shift.
    pub fn all_empty(problem: &Problem) -> Vec<Self> {
        problem.shift_ids().map(|shift| Self::new(problem, shift, &[])).collect()
    }

    /// The fixed stops and then these.
    pub fn whole(&self, problem: &Problem) -> Vec<TaskId> {
        problem.shifts[self.shift].fixed.iter().copied().chain(self.stops()).collect()
    }

    /// What putting `task` before stop `index` comes to if time allows it, and the limit that it would pass.
    #[inline]
    fn try_insert(&self, problem: &Problem, task: TaskId, index: usize) -> Option<(Fit, Option<(Limit, i64)>)> {
        let (times, leg) = (&problem.jobs[task].times, &self.legs[index]);
        if times.end_from(leg.earliest.time()) > leg.latest.rested {
            return None;
        }
        let legs = self.legs_via(problem, task, index);
        let fit = Fit { start: self.start_at(times, index, legs)?, extra_travel: legs[0] + legs[1] - leg.time };
        Some((fit, self.excess(problem, task, index, legs)))
    }

    /// The same, if it keeps every rule.
    #[inline]
    pub fn fit(&self, problem: &Problem, task: TaskId, index: usize) -> Option<Fit> {
        self.try_insert(problem, task, index).and_then(|(fit, excess)| excess.is_none().then_some(fit))
    }

    /// Every index where `task` fits.
    pub fn fits(&self, problem: &Problem, task: TaskId) -> impl Iterator<Item = (usize, Fit)> {
        let indices = 0..if self.has_room() { self.legs.len() } else { 0 };
        indices.filter_map(move |index| Some((index, self.fit(problem, task, index)?)))
    }

    /// The return time with `task` put where it fits. Takes time in proportion to the stops after it.
    pub fn back_with(&self, problem: &Problem, task: TaskId, index: usize) -> Clock {
        let ([there, onward], owed) = (self.legs_via(problem, task, index), self.owed_break);
        let arrived = self.legs[index].earliest.drive(there, owed).serve(problem.times(task)).drive(onward, owed);
        let step = |arrived: Earliest, pair: &[Leg<TaskId>]| {
            arrived.serve(problem.times(pair[0].to)).drive(pair[1].time, owed)
        };
        self.legs[index..].windows(2).fold(arrived, step).back(owed)
    }

    pub fn insert(&mut self, problem: &Problem, task: TaskId, index: usize) {
        self.insert_with(problem, task, index, self.legs_via(problem, task, index));
    }

    pub fn remove(&mut self, problem: &Problem, index: usize) -> TaskId {
        let task = self.legs[index].to;
        self.splice(problem, index..index + 1, &[]);
        task
    }

    pub fn retain(&mut self, problem: &Problem, keeps: impl Fn(TaskId) -> bool) {
        if !self.stops().all(&keeps) {
            self.set(problem, &self.stops().filter(|&task| keeps(task)).collect::<Vec<_>>());
        }
    }

    /// The limit that alone keeps `task` out, at the index where it is passed by least, and by how much.
    pub fn least_excess(&self, problem: &Problem, task: TaskId) -> Option<(Limit, i64)> {
        let indices = 0..if self.is_limited || !self.has_room() { self.legs.len() } else { 0 };
        indices.filter_map(|index| self.try_insert(problem, task, index)?.1).min()
    }

    #[inline]
    fn legs_via(&self, problem: &Problem, task: TaskId, index: usize) -> [Seconds; 2] {
        let ((from, to), site) = (self.sites(problem, index), problem.site(task));
        [problem.leg(from, site), problem.leg(site, to)]
    }
}
