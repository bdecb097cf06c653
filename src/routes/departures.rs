//! The departures from base at which a route's cost can be least.
//!
//! Cost is piecewise linear in the departure. It bends only where, with no waiting before it, some stop, break or drive
//! meets the edge of a window, of the shift or of some traffic. Those moments are carried back to the base.

use super::{
    day::{Break, ShiftId, TaskId},
    problem::Problem,
    rules::{Earliest, Latest, Windows},
    shift::{RouteStart, Shift},
};
use crate::{
    time::{Clock, Seconds, Span},
    travel::{Journey, UNREACHABLE},
};

/// A drive and the work at its end. The last of a route has no task.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub task: Option<TaskId>,
    /// On empty roads.
    pub leg: Seconds,
    pub work: Seconds,
    pub is_new_place: bool,
    /// The starts that its links leave it.
    pub within: Span,
}

impl Call {
    #[inline]
    pub fn windows<'a>(&self, problem: &'a Problem) -> Option<Windows<'a>> {
        self.task.map(|task| problem.jobs[task].with_work(self.work).within(self.within))
    }
}

impl Problem {
    /// Puts the calls of `stops` from `from` in `calls`, and tells whether every leg can be driven.
    #[inline]
    pub(super) fn list_calls(
        &self,
        id: ShiftId,
        from: RouteStart,
        stops: impl Iterator<Item = (TaskId, Span)>,
        calls: &mut Vec<Call>,
    ) -> bool {
        let (shift, roads) = (&self.shifts[id], &self.roads);
        let (mut site, mut set_up_at, mut is_reachable) = (from.site, from.set_up_at, true);
        calls.clear();
        for (task, within) in stops.map(|(task, within)| (Some(task), within)).chain([(None, Span::ALWAYS)]) {
            let job = task.map(|task| &self.jobs[task]);
            let leg = roads.leg(shift.pace, site, job.map_or(shift.end, |job| Some(job.site)));
            let is_new_place = job.is_some_and(|job| roads.is_new_place(set_up_at, job.site));
            let work = job.map_or(Seconds::ZERO, |job| job.work(shift.pace, is_new_place));
            is_reachable &= leg < UNREACHABLE;
            calls.push(Call {
                task,
                leg: if leg < UNREACHABLE { leg } else { Seconds::ZERO },
                work,
                is_new_place,
                within,
            });
            site = job.map_or(site, |job| job.site);
            set_up_at = Some(site);
        }
        is_reachable
    }
}

const STATES: usize = Break::MOST + 1;

#[derive(Default)]
pub(super) struct Departures {
    /// On leaving for each call.
    earliest: Vec<Earliest<STATES>>,
    /// Moments at the point in hand, each with the number of breaks still owed.
    moments: Vec<(usize, Clock)>,
    found: Vec<Clock>,
}

impl Departures {
    /// In rising order.
    pub fn worth_trying(&mut self, problem: &Problem, shift: &Shift, calls: &[Call]) -> &[Clock] {
        let states = 0..=shift.owed_count();
        let windows = |call: &Call| call.windows(problem);
        let mut earliest = shift.earliest();
        self.earliest.clear();
        for call in calls {
            self.earliest.push(earliest);
            earliest = earliest.drive(shift.in_traffic(call.leg), &shift.owed);
            earliest = windows(call).map_or(earliest, |windows| earliest.serve(&windows));
        }

        let in_every_state = |time: Clock| states.clone().map(move |state| (state, time));
        let mut latest: Latest<STATES> = shift.latest();
        self.moments.clear();
        self.moments.extend([shift.hours.end, shift.deadline].into_iter().flat_map(in_every_state));
        for (index, call) in calls.iter().enumerate().rev() {
            if let Some(windows) = windows(call) {
                self.moments.iter_mut().for_each(|(_, time)| *time -= call.work);
                self.moments.retain(|&(_, start)| windows.start_from(start) == start);
                let edges = windows.starts().flat_map(|span| [span.start, span.end]);
                let soft = windows
                    .spans
                    .iter()
                    .filter(|_| windows.grace > Seconds::ZERO)
                    .map(|span| span.end - windows.inside);
                self.moments.extend(edges.chain(soft).flat_map(in_every_state));
                latest = latest.before_serve(&windows);
            }
            let (leg, soonest) = (shift.in_traffic(call.leg), self.earliest[index]);
            let changes = || shift.traffic.changes().filter(|&time| soonest.time() <= time && time <= latest.time());
            self.before_breaks(shift);
            self.moments.extend(changes().flat_map(in_every_state));
            self.moments.iter_mut().for_each(|(_, time)| *time = leg.departure(*time));
            self.moments.extend(changes().flat_map(in_every_state));
            if index == 0 {
                let range = shift.start.leave + Seconds(1)..=latest.leaving(leg, &shift.owed);
                self.found.clear();
                self.found.extend(self.moments.iter().map(|&(_, time)| time).filter(|time| range.contains(time)));
                break;
            }
            self.before_breaks(shift);
            latest = latest.before_drive(leg, &shift.owed);
            self.moments.retain(|&(state, time)| soonest.0[state] <= time && time <= latest.0[state]);
            self.moments.sort_unstable();
            self.moments.dedup();
        }
        self.found.sort_unstable();
        self.found.dedup();
        &self.found
    }

    /// Adds the moments that come to these by way of breaks, and the edges of the breaks' own windows.
    fn before_breaks(&mut self, shift: &Shift) {
        for (rested, owed) in shift.owed.iter().enumerate().take(shift.owed_count()) {
            for at in 0..self.moments.len() {
                let (state, start) = (self.moments[at].0, self.moments[at].1 - owed.length);
                if state == rested && owed.first < start && start < owed.last {
                    self.moments.push((rested + 1, start));
                }
            }
            self.moments.extend([(rested + 1, owed.first), (rested + 1, owed.last)]);
        }
    }
}
