//! Whether a task fits on a leg of a [`Route`], from the summaries on either side of it.

use super::{Leg, Route, Tasks, more_rules::VariedLeg};
use crate::{
    routes::{
        day::TaskId,
        problem::Problem,
        rules::{Drive, Earliest, Limit, NEVER, TASK_LIMIT, Usage},
    },
    time::{Clock, Seconds, Span},
};

/// What an insertion that keeps the rules comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fit {
    /// On empty roads.
    pub extra_travel: Seconds,
    /// The earliest that the task can start there.
    pub start: Clock,
    /// The extra travel with a rough charge for the overtime, lateness or stranger that it brings, by which to choose a slot.
    pub cost: Seconds,
}

/// What a second of overtime or lateness, and a technician who is not preferred, add to [`Fit::cost`].
const OVERRUN: i32 = 5;
const STRANGER: Seconds = Seconds::from_minutes(10);

impl<Id: Copy> Route<Id> {
    /// The start of `stop` on leg `index`, reached in `there` and left in `onward`, if windows and breaks allow it.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "the search calls this in its innermost loop")]
    pub fn start_at(
        &self,
        tasks: &impl Tasks<Id = Id>,
        stop: Id,
        index: usize,
        [there, onward]: [Seconds; 2],
    ) -> Option<Clock> {
        if let Some(more) = self.more.as_ref().filter(|more| !more.varied.is_empty()) {
            return self.varied_start_at(tasks, &more.varied, stop, index, [there, onward]);
        }
        let (leg, times) = (&self.legs()[index], tasks.times(stop));
        let end =
            leg.earliest.drive(there, &self.owed).serve(times).meeting(leg.latest.before_drive(onward, &self.owed));
        (end < NEVER).then(|| end - times.duration)
    }

    #[inline(never)]
    fn varied_start_at(
        &self,
        tasks: &impl Tasks<Id = Id>,
        varied: &[VariedLeg],
        stop: Id,
        index: usize,
        [there, onward]: [Seconds; 2],
    ) -> Option<Clock> {
        let (Problem { roads, jobs, .. }, shift) = (tasks.problem(), &tasks.problem().shifts[self.shift]);
        let job = &jobs[tasks.task(stop)];
        let work = job.work(shift.pace, roads.is_new_place(self.set_up_before(tasks, index), job.site));
        let done = varied[index].earliest.drive(shift.in_traffic(there), &shift.owed).serve(&job.with_work(work));
        if done.time() >= NEVER {
            return None;
        }
        let mut latest = varied[index].latest;
        // The next stop may gain or lose its set-up.
        if index < self.len() && roads.has_setups() {
            let next = &jobs[tasks.task(self.legs()[index].to)];
            let work = next.work(shift.pace, roads.is_new_place(Some(job.site), next.site));
            if work != varied[index].work {
                let leaving =
                    varied[index + 1].latest.before_drive(shift.in_traffic(self.legs()[index + 1].time), &shift.owed);
                latest = leaving.before_serve(&next.with_work(work).within(tasks.within(self.legs()[index].to)));
            }
        }
        let end = done.meeting(latest.before_drive(shift.in_traffic(onward), &shift.owed));
        (end < NEVER).then(|| end - work)
    }

    /// The first limit on stops and drives that such an insertion would surely pass, and by how much.
    #[inline]
    pub fn excess(
        &self,
        tasks: &impl Tasks<Id = Id>,
        stop: Id,
        index: usize,
        [there, onward]: [Seconds; 2],
    ) -> Option<(Limit, i64)> {
        if !self.has_room() {
            return Some((TASK_LIMIT, (self.len() + 1 - self.room) as i64));
        }
        let (more, roads, shift) = (self.more.as_ref()?, &tasks.problem().roads, &tasks.problem().shifts[self.shift]);
        let mut usage = more.usage.iter().skip(index).step_by(self.legs().len());
        let (mut spare, mut drives) = (more.spare.iter(), None);
        shift.limits.iter().find_map(|binding| {
            if binding.is_sum {
                let by = binding.of_stop(tasks.task(stop)).delivered() - spare.next()?;
                return (by > 0).then_some((binding.limit, by));
            } else if binding.by_task.is_some() {
                let &[before, after] = usage.next()?;
                return binding.excess(before.then(binding.of_stop(tasks.task(stop))).then(after), Drive::default());
            }
            let drives = drives.get_or_insert_with(|| {
                let extra = i64::from((there + onward - self.legs()[index].time).0);
                let seconds = if roads.factors[0] < 1.0 { 0 } else { more.drives.seconds + extra };
                let ((from, to), site) = (self.sites(tasks, index), tasks.site(stop));
                let length = |from, to| if shift.needs.distance { roads.distance(from, to).millimetres } else { 0 };
                let saved = more.lengths.get(index).copied().unwrap_or(0);
                Drive {
                    seconds,
                    millimetres: more.drives.millimetres + length(from, Some(site)) + length(site, to) - saved,
                }
            });
            binding.excess(Usage::default(), *drives)
        })
    }

    /// False if no leg can take `stop`, for the number of stops or for what is loaded at the base.
    #[inline]
    pub fn may_hold(&self, tasks: &impl Tasks<Id = Id>, stop: Id) -> bool {
        let has_spare = |spare: &[i64]| {
            let sums = tasks.problem().shifts[self.shift].limits.iter().filter(|binding| binding.is_sum);
            sums.zip(spare).all(|(binding, &spare)| binding.of_stop(tasks.task(stop)).delivered() <= spare)
        };
        self.has_room() && self.more.as_ref().is_none_or(|more| more.spare.is_empty() || has_spare(&more.spare))
    }

    /// The first and the last leg that keep `task` in order with the stops that it shares a load with.
    #[inline]
    pub fn legs_for(&self, tasks: &impl Tasks<Id = Id>, task: TaskId) -> [usize; 2] {
        let links = tasks.problem().links.of(task).iter().filter(|link| link.same_route);
        links.fold([0, self.len()], |[first, last], link| match self.position(tasks, link.other(task)) {
            Some(at) if link.to == task => [first.max(at + 1), last],
            Some(at) => [first, last.min(at)],
            None => [first, last],
        })
    }

    /// The first leg that leaves time for work that ends at `end` or later.
    #[inline]
    pub fn first_leg_after(&self, end: Clock) -> usize {
        // On a short route, looking at every leg is quicker than searching.
        if self.len() < 16 { 0 } else { self.legs().partition_point(|leg| leg.latest.0[0] < end) }
    }

    /// Whether what `stop` collects has room on leg `index`, on top of what is on board there.
    #[inline]
    pub fn can_carry(&self, tasks: &impl Tasks<Id = Id>, stop: Id, index: usize) -> bool {
        let Some(more) = &self.more else { return true };
        let bindings = tasks.problem().shifts[self.shift].limits.iter().filter(|it| it.by_task.is_some() && !it.is_sum);
        let usage = more.usage.iter().skip(index).step_by(self.legs().len());
        bindings.zip(usage).all(|(it, &[before, after])| before.between(it.of_stop(tasks.task(stop)), after) <= it.most)
    }

    /// By about how much a later `arrival` at the end of leg `index` makes tasks late, and adds overtime.
    #[inline]
    pub fn overruns(&self, index: usize, arrival: Clock, shift_end: Clock) -> [Seconds; 2] {
        let on_time = self.more.as_ref().and_then(|more| more.on_time.get(index)).copied().unwrap_or(arrival);
        [arrival - on_time, arrival + self.legs()[index].ahead - self.back().max(shift_end)]
            .map(|by| by.max(Seconds::ZERO))
    }
}

impl Route {
    /// What putting `task` before stop `index` comes to if time allows it, and the times of the two legs.
    #[inline]
    fn fit_in_time(&self, problem: &Problem, task: TaskId, index: usize) -> Option<(Fit, [Seconds; 2])> {
        let (job, leg) = (&problem.jobs[task], &self.legs()[index]);
        if job.times.end_from(leg.earliest.time()) > leg.latest.0[0] && !problem.roads.has_setups() {
            return None;
        }
        let legs = self.legs_via(problem, task, index);
        let (start, extra_travel) = (self.start_at(problem, task, index, legs)?, legs[0] + legs[1] - leg.time);
        let mut cost = extra_travel;
        if self.more.is_some() {
            let shift = &problem.shifts[self.shift];
            let [later, overtime] = self.overruns(index, start + job.times.duration + legs[1], shift.hours.end);
            let overrun = job.with_work(job.times.duration).lateness(start) + later + overtime;
            cost += Seconds(OVERRUN * overrun.0)
                + if problem.is_preferred(task, self.shift) { Seconds::ZERO } else { STRANGER };
        }
        Some((Fit { extra_travel, start, cost }, legs))
    }

    /// The same with a start that none is later than. It does not time the route, and so may pass a limit.
    #[inline]
    pub fn rough_fit(&self, problem: &Problem, task: TaskId, index: usize, minds_limits: bool) -> Option<(Fit, Clock)> {
        let ((fit, legs), times) = (self.fit_in_time(problem, task, index)?, problem.times(task));
        let onward = if problem.roads.factors[0] < 1.0 { Seconds::ZERO } else { legs[1] };
        let last = times.last.min(self.legs()[index].latest.time() - onward - times.duration).max(fit.start);
        (!minds_limits || self.excess(problem, task, index, legs).is_none()).then_some((fit, last))
    }

    /// The same with the limit that it would pass.
    #[inline]
    fn try_insert(&self, problem: &Problem, task: TaskId, index: usize) -> Option<(Fit, Option<(Limit, i64)>)> {
        let ((fit, legs), shift) = (self.fit_in_time(problem, task, index)?, &problem.shifts[self.shift]);
        let mut excess = self.excess(problem, task, index, legs);
        if excess.is_none() && (shift.needs.timed_limits || shift.max_duration.is_some()) {
            let stops = self.stops().take(index).chain([task]).chain(self.stops().skip(index));
            let stops = stops.map(|task| (task, Span::ALWAYS));
            excess = problem.timed(self.shift, shift.start, stops, |timing| timing.excess);
        }
        Some((fit, excess))
    }

    /// The same, if it keeps every rule.
    #[inline]
    pub fn fit(&self, problem: &Problem, task: TaskId, index: usize) -> Option<Fit> {
        self.try_insert(problem, task, index).and_then(|(fit, excess)| excess.is_none().then_some(fit))
    }

    /// Every index where `task` fits.
    pub fn fits(&self, problem: &Problem, task: TaskId) -> impl Iterator<Item = (usize, Fit)> {
        let indices = 0..if self.has_room() { self.legs().len() } else { 0 };
        indices.filter_map(move |index| Some((index, self.fit(problem, task, index)?)))
    }

    /// The limit that alone keeps `task` out, at the index where it is passed by least, and by how much.
    pub fn least_excess(&self, problem: &Problem, task: TaskId) -> Option<(Limit, i64)> {
        let indices = 0..if self.more.is_some() || !self.has_room() { self.legs().len() } else { 0 };
        indices.filter_map(|index| self.try_insert(problem, task, index)?.1).min()
    }

    /// The earliest return with `task` put where it fits. Takes time in proportion to the stops after it.
    pub fn back_with(&self, problem: &Problem, task: TaskId, index: usize) -> Clock {
        if problem.shifts[self.shift].needs.varied_times {
            let mut longer = self.clone();
            longer.insert(problem, task, index);
            return longer.back();
        }
        let ([there, onward], owed, legs) = (self.legs_via(problem, task, index), &self.owed, self.legs());
        let arrived = legs[index].earliest.drive(there, owed).serve(problem.times(task)).drive(onward, owed);
        let step = |arrived: Earliest, pair: &[Leg<TaskId>]| {
            arrived.serve(problem.times(pair[0].to)).drive(pair[1].time, owed)
        };
        legs[index..].windows(2).fold(arrived, step).meeting(legs[self.len()].latest)
    }

    pub fn insert(&mut self, problem: &Problem, task: TaskId, index: usize) {
        self.insert_with(problem, task, index, self.legs_via(problem, task, index));
    }

    #[inline]
    fn legs_via(&self, problem: &Problem, task: TaskId, index: usize) -> [Seconds; 2] {
        let ((from, to), site, pace) =
            (self.sites(problem, index), problem.site(task), problem.shifts[self.shift].pace);
        [problem.roads.leg(pace, from, Some(site)), problem.roads.leg(pace, site, to)]
    }
}
