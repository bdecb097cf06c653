//! The stops of one shift, with the summaries that tell in constant time whether another fits.

mod insertion;
mod more_rules;

use std::ops::Range;

use self::more_rules::MoreRules;
use super::{
    day::{ShiftId, TaskId},
    price::{Outing, Visit},
    problem::Problem,
    rules::{Drive, Earliest, Latest, OwedBreak, TimeWindows},
    shift::Shift,
    totals::Totals,
};
use crate::{
    time::{Clock, Seconds, Span},
    travel::Site,
};

/// Tasks under some numbering: the day's own, or the compact one of a subproblem.
pub(crate) trait Tasks {
    type Id: Copy;
    /// Whether a route checks its timed limits at every change. The search asks only of the routes that it keeps.
    const IS_EXACT: bool;

    fn problem(&self) -> &Problem;
    fn task(&self, id: Self::Id) -> TaskId;
    fn site(&self, id: Self::Id) -> Site;
    fn times(&self, id: Self::Id) -> &TimeWindows;

    /// The starts that its links leave it. [`Self::times`] has them too.
    #[inline]
    fn within(&self, _id: Self::Id) -> Span {
        Span::ALWAYS
    }
}

/// The stops that follow a shift's fixed ones. Indices count from there, and leg `i` leads to stop `i`.
///
/// It knows times and limits. Who may do what is for [`Problem::is_able`] to say.
#[derive(Clone, Debug)]
pub(crate) struct Route<Id = TaskId> {
    pub shift: ShiftId,
    legs: Vec<Leg<Id>>,
    figures: Figures,
    owed: [OwedBreak; 1],
    room: usize,
    /// The work and travel of the started stops.
    busy_before: i64,
    /// `None` where windows, one break and `room` are all the rules.
    more: Option<Box<MoreRules>>,
}

/// The drive to `to`. The last leg leads to the route's end, and its `to` is no task.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leg<Id> {
    pub to: Id,
    /// On empty roads.
    pub time: Seconds,
    /// On leaving. With varied times each state holds the least of all.
    pub earliest: Earliest,
    /// On arrival; likewise the greatest.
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

impl Tasks for Problem {
    type Id = TaskId;
    const IS_EXACT: bool = true;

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
        let has_more = shift.needs.pricing || shift.max_duration.is_some() || !shift.limits.is_empty();
        let mut route = Self {
            shift: id,
            legs: vec![Leg { to: end, time: Seconds::ZERO, earliest, latest, ahead: Seconds::ZERO }],
            figures: Figures::default(),
            owed: [shift.owed[0]],
            room: shift.room,
            busy_before: begun.work + begun.travel,
            more: has_more.then(Box::default),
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

    /// Whether it keeps its windows, its breaks and its shift's end.
    #[inline]
    pub fn is_in_time(&self, problem: &Problem) -> bool {
        self.is_empty() || self.back() <= problem.shifts[self.shift].deadline
    }

    #[inline]
    pub fn position(&self, tasks: &impl Tasks<Id = Id>, task: TaskId) -> Option<usize> {
        self.stops().position(|stop| tasks.task(stop) == task)
    }

    /// The earliest that stop `index` can be worked, with the rest of the route still to come.
    #[inline]
    pub fn work(&self, tasks: &impl Tasks<Id = Id>, index: usize) -> Span {
        let next = &self.legs[index + 1];
        let end = match self.more.as_ref().and_then(|more| more.varied.get(index + 1)) {
            _ if !self.owed[0].is_owed() => next.earliest.time(),
            Some(varied) => {
                let shift = &tasks.problem().shifts[self.shift];
                varied.earliest.meeting(varied.latest.before_drive(shift.in_traffic(next.time), &shift.owed))
            }
            None => next.earliest.meeting(next.latest.before_drive(next.time, &self.owed)),
        };
        Span { start: end - self.work_at(tasks, index), end }
    }

    /// Brings the summaries up to date after a change to the windows of stop `index`.
    #[inline]
    pub fn refresh(&mut self, tasks: &impl Tasks<Id = Id>, index: usize) {
        self.update(tasks, index, index + 1);
    }

    /// The same for any of its stops.
    pub fn refresh_all(&mut self, tasks: &impl Tasks<Id = Id>) {
        if !self.is_empty() {
            self.update(tasks, 0, self.len());
        }
    }

    /// That of its legs, on empty roads. Like the next three, it means nothing unless the route is feasible.
    pub fn travel(&self) -> i64 {
        self.figures.travel
    }

    /// The earliest return.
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

    /// All of them, the past ones included. Only a shift that needs their distance has it.
    pub fn drives(&self) -> Drive {
        self.more.as_ref().map(|more| more.drives).unwrap_or_default()
    }

    /// No timing leaves later, or is out for less.
    #[inline]
    pub fn outing(&self) -> (Clock, Seconds) {
        let more = self.more.as_ref().filter(|_| self.busy() > 0);
        more.map_or((Clock::LIMIT, Seconds::ZERO), |more| (more.leave_by, more.duration))
    }

    pub fn has_more_rules(&self) -> bool {
        self.more.is_some()
    }

    /// Whether windows alone decide what fits, while there is room.
    pub fn is_plain(&self) -> bool {
        !self.owed[0].is_owed() && self.more.is_none()
    }

    /// Those of the whole route, fixed stops included.
    pub fn totals(&self, tasks: &impl Tasks<Id = Id>) -> Totals {
        self.timed_totals(tasks).unwrap_or_else(|| self.best_case(tasks))
    }

    /// The same, or `None` if no timing keeps its limits.
    pub fn timed_totals(&self, tasks: &impl Tasks<Id = Id>) -> Option<Totals> {
        if tasks.problem().shifts[self.shift].needs.timing {
            self.totals_within(tasks, |stop| tasks.within(stop))
        } else {
            Some(self.best_case(tasks))
        }
    }

    /// The same where each stop starts within its span.
    pub fn totals_within(&self, tasks: &impl Tasks<Id = Id>, starts: impl Fn(Id) -> Span) -> Option<Totals> {
        let (problem, shift) = (tasks.problem(), &tasks.problem().shifts[self.shift]);
        if self.is_empty() {
            return Some(shift.idle);
        }
        let stops = self.stops().map(|stop| (tasks.task(stop), starts(stop)));
        problem.timed(self.shift, shift.start, stops, |timing| {
            let drives = Drive { seconds: shift.past_drives.seconds + timing.travel, ..self.drives() };
            let (back, on_break) = (timing.homeward.end, timing.on_break + shift.past_on_break());
            let outing = Outing { duration: back - timing.left, back, drives, on_break };
            let visits = shift.past.iter().chain(&timing.stops).map(Visit::from);
            (timing.is_in_time && timing.excess.is_none()).then(|| problem.price(self.shift, visits, outing))
        })
    }

    /// Totals from the summaries alone. No timing ranks above them, and they are exact unless the shift needs timing.
    #[inline]
    pub fn best_case(&self, tasks: &impl Tasks<Id = Id>) -> Totals {
        let (problem, shift) = (tasks.problem(), &tasks.problem().shifts[self.shift]);
        let mut totals = shift.idle;
        match self.more.as_deref() {
            _ if self.is_empty() => totals,
            Some(more) if shift.needs.pricing => {
                let visit = |at: usize| {
                    let (task, end) = (tasks.task(self.legs[at].to), self.legs[at + 1].earliest.time());
                    let (job, work) = (&problem.jobs[task], self.work_at(tasks, at));
                    let late =
                        if job.windows.len() == 1 { job.with_work(work).lateness(end - work) } else { Seconds::ZERO };
                    Visit { task, work: Span { start: end - work, end }, late, is_arrival: self.legs[at].time.0 > 0 }
                };
                let on_break = shift.owed.iter().map(|owed| owed.length).sum::<Seconds>() + shift.past_on_break();
                let outing = Outing { duration: more.duration, back: self.back(), drives: more.drives, on_break };
                problem.price(self.shift, shift.past.iter().map(Visit::from).chain((0..self.len()).map(visit)), outing)
            }
            _ => {
                for job in self.stops().map(|stop| &problem.jobs[tasks.task(stop)]) {
                    totals.serve(job);
                    totals.days_waited += job.days_waited(shift.day);
                }
                totals.closed(shift.past_drives.seconds + self.travel(), (shift.hours.end - self.back()).0.into())
            }
        }
    }

    /// How long stop `index` takes.
    #[inline]
    pub fn work_at(&self, tasks: &impl Tasks<Id = Id>, index: usize) -> Seconds {
        let varied = self.more.as_ref().and_then(|more| more.varied.get(index));
        varied.map_or_else(|| tasks.times(self.legs[index].to).duration, |leg| leg.work)
    }

    /// Makes this a copy of another route of the same shift, with no allocation.
    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        self.legs.clone_from(&other.legs);
        self.figures = other.figures;
        if let Some((more, other)) = self.more.as_mut().zip(other.more.as_ref()) {
            more.varied.clone_from(&other.varied);
            more.spare.clone_from(&other.spare);
            more.usage.clone_from(&other.usage);
            more.lengths.clone_from(&other.lengths);
            more.on_time.clone_from(&other.on_time);
            (more.drives, more.leave_by, more.duration) = (other.drives, other.leave_by, other.duration);
        }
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
        let (last, problem) = (first + stops.len(), tasks.problem());
        let shift = &problem.shifts[self.shift];
        self.legs[first].earliest = leg.earliest;
        if self.is_empty() {
            return self.clear(tasks, shift);
        }
        for index in first..=last {
            let (from, to) = self.sites(tasks, index);
            self.legs[index].time = problem.roads.leg(shift.pace, from, to);
        }
        self.update(tasks, first, last);
    }

    pub fn set(&mut self, tasks: &impl Tasks<Id = Id>, stops: &[Id]) {
        self.splice(tasks, 0..self.len(), stops);
    }

    /// The two ends of a leg.
    #[inline]
    fn sites(&self, tasks: &impl Tasks<Id = Id>, index: usize) -> (Site, Option<Site>) {
        let (shift, site) = (|| &tasks.problem().shifts[self.shift], |at: usize| tasks.site(self.legs[at].to));
        let from = index.checked_sub(1).map_or_else(|| shift().start.site, site);
        (from, if index < self.len() { Some(site(index)) } else { shift().end })
    }

    /// Where the work before leg `index` was set up.
    #[inline]
    fn set_up_before(&self, tasks: &impl Tasks<Id = Id>, index: usize) -> Option<Site> {
        index
            .checked_sub(1)
            .map_or(tasks.problem().shifts[self.shift].start.set_up_at, |at| Some(tasks.site(self.legs[at].to)))
    }

    /// With no stops. An unused technician stays put, and does not drive the leg from start to end.
    fn clear(&mut self, tasks: &impl Tasks<Id = Id>, shift: &Shift) {
        let travel = shift.idle.work + shift.idle.travel - self.busy_before;
        self.legs[0].time = Seconds(travel as i32);
        if self.more.is_some() {
            self.update_more(tasks, 0, 0);
        }
        let slack =
            shift.deadline - shift.start.leave - if self.more.is_some() { Seconds::ZERO } else { self.legs[0].time };
        self.figures =
            Figures { travel, back: shift.hours.end - Seconds(shift.idle.free as i32), slack, is_feasible: true };
    }

    /// Brings the summaries up to date after a change to the legs from `first` to `last`.
    #[inline]
    fn update(&mut self, tasks: &impl Tasks<Id = Id>, first: usize, last: usize) {
        if self.more.is_some() {
            self.update_more(tasks, first, last);
        } else {
            self.retime(tasks, first, last);
        }
    }

    #[inline(always)]
    #[expect(clippy::inline_always, reason = "the search calls this at every change")]
    fn retime(&mut self, tasks: &impl Tasks<Id = Id>, first: usize, last: usize) {
        // The same arithmetic twice over: where no break is owed, half of it folds away.
        if self.owed[0].is_owed() {
            self.retime_with::<true>(tasks, first, last);
        } else {
            self.retime_with::<false>(tasks, first, last);
        }
    }

    #[inline]
    fn retime_with<const OWES: bool>(&mut self, tasks: &impl Tasks<Id = Id>, first: usize, last: usize) {
        let owed = &if OWES { self.owed } else { [OwedBreak::NONE] };
        let legs = &mut self.legs[..];
        let end = legs.len() - 1;
        let mut earliest = legs[first].earliest;
        for index in first..end {
            earliest = earliest.drive(legs[index].time, owed).serve(tasks.times(legs[index].to));
            earliest = if OWES { earliest } else { earliest.without_breaks() };
            legs[index + 1].earliest = earliest;
        }
        let (mut latest, mut ahead) = (legs[last].latest, legs[last].ahead);
        for index in (0..last).rev() {
            let (times, time) = (tasks.times(legs[index].to), legs[index + 1].time);
            latest = latest.before_drive(time, owed).before_serve(times);
            latest = if OWES { latest } else { latest.without_breaks() };
            ahead = (ahead + time + times.duration).min(Seconds::LIMIT);
            (legs[index].latest, legs[index].ahead) = (latest, ahead);
        }

        let (mut travel, mut slack) = (0, Seconds(i32::MIN));
        for &Leg { time, earliest, latest, .. } in &*legs {
            // The break may be taken on the leg itself.
            let rested =
                latest.0[0] - if OWES { earliest.0[0].min(owed[0].end_from(earliest.0[1])) } else { earliest.0[0] };
            travel += i64::from(time.0);
            slack = slack.max(if OWES { rested.max(latest.0[1] - earliest.0[1]) } else { rested } - time);
        }
        let back = earliest.drive(legs[end].time, owed).meeting(legs[end].latest);
        self.figures = Figures { travel, back, slack, is_feasible: back <= legs[end].latest.0[0] && end <= self.room };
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
}
