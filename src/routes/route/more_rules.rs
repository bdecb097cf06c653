//! The summaries that a [`Route`] keeps for the rules that most days do without.

use super::{Figures, Route, Tasks};
use crate::{
    routes::{
        day::Break,
        problem::Problem,
        rules::{Drive, Earliest, Latest, Usage},
    },
    time::{Clock, Seconds},
};

/// Each list is empty unless its rule is in use.
#[derive(Clone, Debug, Default)]
pub(super) struct MoreRules {
    /// By leg.
    pub varied: Vec<VariedLeg>,
    /// For each of the shift's limits that is a sum: what is left of it.
    pub spare: Vec<i64>,
    /// For each other limit that tasks use, for each leg: the usage before leaving, and from arrival on.
    pub usage: Vec<[Usage; 2]>,
    /// By leg: about the latest arrival that makes no task later for its window than it is.
    pub on_time: Vec<Clock>,
    /// By leg, in millimetres.
    pub lengths: Vec<i64>,
    /// The past ones included, and in the lightest traffic.
    pub drives: Drive,
    /// No timing leaves the base later.
    pub leave_by: Clock,
    /// No timing takes less from leaving to being back.
    pub duration: Seconds,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct VariedLeg {
    pub earliest: Earliest<{ Break::MOST + 1 }>,
    pub latest: Latest<{ Break::MOST + 1 }>,
    /// At its far end.
    pub work: Seconds,
}

impl<Id: Copy> Route<Id> {
    #[inline(never)]
    pub(super) fn update_more<T: Tasks<Id = Id>>(&mut self, tasks: &T, first: usize, last: usize) {
        let Some(mut more) = self.more.take() else { return };
        let (problem, shift) = (tasks.problem(), &tasks.problem().shifts[self.shift]);
        let leave_by = if shift.needs.varied_times {
            self.retime_varied(tasks, &mut more.varied, first, last);
            more.varied[0].latest.leaving(shift.in_traffic(self.legs[0].time), &shift.owed)
        } else {
            self.retime(tasks, first, last);
            self.legs[0].latest.leaving(self.legs[0].time, &self.owed)
        };
        more.leave_by = shift.start.left.unwrap_or(leave_by);

        // Traffic that is faster than empty roads also rounds each leg.
        let least = problem.roads.factors[0];
        let saved =
            if least < 1.0 { (self.travel() as f64 * (1.0 - least)) as i64 + self.legs.len() as i64 } else { 0 };
        if shift.needs.distance {
            self.realign(&mut more.lengths, first, 0);
            for at in first..=last {
                let (from, to) = self.sites(tasks, at);
                more.lengths[at] = if self.is_empty() { 0 } else { problem.roads.distance(from, to).millimetres };
            }
        }
        more.drives =
            shift.past_drives + Drive { seconds: self.travel() - saved, millimetres: more.lengths.iter().sum() };
        let busy = Seconds((self.busy() - saved).min(Seconds::LIMIT.0.into()) as i32);
        more.duration = (busy + shift.breaks_within(more.leave_by, self.back())).max(self.back() - more.leave_by);
        if problem.has_soft_windows {
            self.sum_up_lateness(tasks, &mut more);
        }
        self.figures.is_feasible &=
            self.sum_up_usage(tasks, &mut more) & shift.max_duration.is_none_or(|most| more.duration <= most);
        self.more = Some(more);
        if T::IS_EXACT && shift.needs.timed_limits && self.is_feasible() {
            self.figures.is_feasible = self.timed_totals(tasks).is_some();
        }
    }

    fn retime_varied(&mut self, tasks: &impl Tasks<Id = Id>, varied: &mut Vec<VariedLeg>, first: usize, last: usize) {
        let (Problem { roads, jobs, .. }, shift, end) =
            (tasks.problem(), &tasks.problem().shifts[self.shift], self.len());
        let blank = VariedLeg { earliest: shift.earliest(), latest: shift.latest(), work: Seconds::ZERO };
        if varied.is_empty() {
            varied.push(blank);
        }
        // The legs after `last` are as they were, and so is leaving for leg `first`.
        let earliest = varied[first].earliest;
        self.realign(varied, first, blank);
        varied[first].earliest = earliest;
        let windows =
            |at: usize, work| jobs[tasks.task(self.legs[at].to)].with_work(work).within(tasks.within(self.legs[at].to));
        // A change of the stop before may change the set-up of the stop that leg `last` leads to.
        let changed = (last + 1).min(end);
        for (at, leg) in varied.iter_mut().enumerate().take(changed).skip(first) {
            let job = &jobs[tasks.task(self.legs[at].to)];
            leg.work = job.work(shift.pace, roads.is_new_place(self.set_up_before(tasks, at), job.site));
        }
        for at in first..end {
            let arrived = varied[at].earliest.drive(shift.in_traffic(self.legs[at].time), &shift.owed);
            varied[at + 1].earliest = arrived.serve(&windows(at, varied[at].work));
        }
        for at in (0..changed).rev() {
            let leaving = varied[at + 1].latest.before_drive(shift.in_traffic(self.legs[at + 1].time), &shift.owed);
            varied[at].latest = leaving.before_serve(&windows(at, varied[at].work));
        }

        let (mut travel, mut slack, mut ahead) = (0, Seconds(i32::MIN), Seconds::ZERO);
        for (at, (leg, varied)) in self.legs.iter_mut().zip(&*varied).enumerate().rev() {
            (leg.earliest, leg.latest) = (Earliest([varied.earliest.time(); 2]), Latest([varied.latest.time(); 2]));
            leg.ahead = (ahead + varied.work).min(Seconds::LIMIT);
            (travel, ahead) = (travel + i64::from(leg.time.0), leg.ahead + leg.time);
            // A task at the next stop's place would take over its set-up.
            let spared = if at < end && roads.has_setups() { jobs[tasks.task(leg.to)].setup } else { Seconds::ZERO };
            let drive = if roads.factors[0] < 1.0 { Seconds::ZERO } else { leg.time };
            slack = slack.max(varied.latest.time() - varied.earliest.time() - drive + spared);
        }
        let home = varied[end].earliest.drive(shift.in_traffic(self.legs[end].time), &shift.owed);
        let back = home.meeting(varied[end].latest);
        self.figures = Figures { travel, back, slack, is_feasible: back <= shift.deadline && end <= self.room };
    }

    /// Gives a list by leg one entry for each again, after a change that began at leg `first`.
    fn realign<T: Copy>(&self, list: &mut Vec<T>, first: usize, blank: T) {
        match self.legs.len().checked_sub(list.len()) {
            Some(more) => (0..more).for_each(|_| list.insert(first, blank)),
            None => drop(list.drain(first..first + list.len() - self.legs.len())),
        }
    }

    fn sum_up_lateness(&self, tasks: &impl Tasks<Id = Id>, more: &mut MoreRules) {
        more.on_time.clear();
        more.on_time.resize(self.legs.len(), Clock::LIMIT);
        for at in (0..self.len()).rev() {
            let (job, next) = (&tasks.problem().jobs[tasks.task(self.legs[at].to)], &self.legs[at + 1]);
            let work = more.varied.get(at).map_or(job.times.duration, |leg| leg.work);
            let latest = (job.times.last - job.grace).min(more.on_time[at + 1] - next.time - work);
            more.on_time[at] = latest.max(next.earliest.time() - work);
        }
    }

    /// Tells whether the route is within all its limits.
    fn sum_up_usage(&self, tasks: &impl Tasks<Id = Id>, more: &mut MoreRules) -> bool {
        more.usage.clear();
        more.spare.clear();
        let mut is_within = true;
        for binding in &tasks.problem().shifts[self.shift].limits {
            let mut whole = binding.past;
            if let Some(by_task) = binding.by_task.as_ref().filter(|_| binding.is_sum) {
                let sum =
                    whole.delivered() + self.stops().map(|stop| by_task[tasks.task(stop)].delivered()).sum::<i64>();
                more.spare.push(binding.most - sum);
                whole = Usage::new(sum, 0);
            } else if let Some(by_task) = &binding.by_task {
                let first = more.usage.len();
                more.usage.push([whole, Usage::default()]);
                more.usage.extend(self.stops().map(|stop| {
                    whole = whole.then(by_task[tasks.task(stop)]);
                    [whole, Usage::default()]
                }));
                let mut after = Usage::default();
                for (usage, stop) in more.usage[first..first + self.len()].iter_mut().zip(self.stops()).rev() {
                    after = by_task[tasks.task(stop)].then(after);
                    usage[1] = after;
                }
            }
            is_within &= binding.excess(whole, more.drives).is_none();
        }
        is_within
    }
}
