//! The times of a shift's stops, whether or not they keep the rules, and the rules that they break.

use super::{
    day::{ShiftId, TaskId},
    price::{Outing, Visit},
    problem::Problem,
    rules::{DURATION_LIMIT, Drive, TASK_LIMIT, Violation, ViolationKind, misassignments},
    shift::RouteStart,
    stop::{Diversion, Stop, TakenBreak},
    totals::Totals,
};
use crate::{
    time::{Clock, Seconds, Span},
    travel::{Site, UNREACHABLE},
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Schedule {
    pub shift: ShiftId,
    pub stops: Vec<Stop>,
    /// In order. An unused technician has none.
    pub breaks: Vec<TakenBreak>,
    pub diversions: Vec<Diversion>,
    /// The leg to the end base. It is empty for an open route and for an unused technician; its end is the return.
    pub homeward: Span,
    pub totals: Totals,
    pub violations: Vec<Violation>,
}

impl Schedule {
    /// When the technician leaves the base.
    pub fn left(&self) -> Clock {
        let diverted = self.diversions.first().map(|diversion| diversion.drive.start);
        diverted.into_iter().chain(self.stops.first().map(|stop| stop.leave)).fold(self.back(), Clock::min)
    }

    pub fn back(&self) -> Clock {
        self.homeward.end
    }

    /// From leaving to being back.
    pub fn duration(&self) -> Seconds {
        self.back() - self.left()
    }

    pub fn is_after_return(&self, taken: &TakenBreak) -> bool {
        taken.before == self.stops.len() && taken.span.start >= self.back()
    }

    /// The breaks between leaving and being back.
    pub fn on_break(&self) -> Seconds {
        let is_out = |span: &Span| self.left() <= span.start && span.end <= self.back();
        self.breaks.iter().map(|taken| taken.span).filter(is_out).map(Span::length).sum()
    }

    /// The time between leaving and being back that is not work, travel or a break.
    pub fn wait(&self) -> Seconds {
        let idle = i64::from((self.duration() - self.on_break()).0) - self.totals.work - self.totals.travel;
        Seconds(idle.max(0) as i32)
    }

    fn note(&mut self, task: Option<TaskId>, kinds: impl IntoIterator<Item = ViolationKind>) {
        self.violations.extend(kinds.into_iter().map(|kind| Violation { shift: Some(self.shift), task, kind }));
    }

    /// Fills in the waits. A technician who went on to do the task that they waited for was not diverted after all.
    fn settle_waits(&mut self) {
        for (at, stop) in self.stops.iter_mut().enumerate() {
            let last = self.diversions.iter().rposition(|diversion| diversion.before == at);
            if let Some(last) = last.filter(|&last| self.diversions[last].to == stop.task && stop.leave == stop.arrival)
            {
                let drive = self.diversions.remove(last).drive;
                (stop.leave, stop.arrival) = (drive.start, drive.end);
            }
            let inside = self.breaks.iter().filter(|taken| taken.before == at && taken.span.start >= stop.arrival);
            stop.wait = stop.start - stop.arrival - inside.map(|taken| taken.span.length()).sum();
        }
    }
}

impl Problem {
    /// Times `stops`, the fixed ones included, as if they had no links. [`Self::schedules`] minds those.
    pub fn schedule(&self, id: ShiftId, stops: &[TaskId]) -> Schedule {
        self.schedule_within(id, stops, |_| Span::ALWAYS)
    }

    /// The same where each task starts within its span.
    pub(super) fn schedule_within(&self, id: ShiftId, stops: &[TaskId], starts: impl Fn(TaskId) -> Span) -> Schedule {
        let shift = &self.shifts[id];
        let mut schedule = Schedule {
            shift: id,
            stops: shift.past.clone(),
            breaks: shift.past_breaks.clone(),
            diversions: shift.diversions.clone(),
            homeward: Span { start: shift.hours.start, end: shift.hours.start },
            totals: Totals::default(),
            violations: Vec::new(),
        };
        let (mut from, mut drives) = (shift.start, shift.past_drives);
        if !stops.starts_with(&shift.fixed[..shift.past.len()]) {
            schedule.note(None, [ViolationKind::PastChanged]);
            (schedule.stops, schedule.diversions, drives) = Default::default();
            schedule.breaks.iter_mut().for_each(|taken| taken.before = 0);
            from = RouteStart { site: shift.base, set_up_at: Some(shift.base), left: None, ..from };
        }
        if !stops.is_empty() || !schedule.diversions.is_empty() {
            drives = drives + self.go_on(&mut schedule, from, stops, &starts);
        }
        let outing =
            Outing { duration: schedule.duration(), back: schedule.back(), drives, on_break: schedule.on_break() };
        schedule.totals = self.price(id, schedule.stops.iter().map(Visit::from), outing);
        schedule.settle_waits();
        schedule.stops.iter_mut().for_each(|stop| stop.is_stranger = !self.is_preferred(stop.task, id));

        for &task in stops {
            schedule.note(Some(task), misassignments(&self.day, task, id));
        }
        let over = |limit, used: i64, most: Option<i64>| Some((limit, used - most?)).filter(|&(_, by)| by > 0);
        let tasks = over(TASK_LIMIT, stops.len() as i64, TASK_LIMIT.most(&self.day, id, ""));
        let hours = over(DURATION_LIMIT, outing.duration.0.into(), shift.max_duration.map(|most| most.0.into()));
        let others = shift.limits.iter().map(|binding| binding.excess(binding.of_stops(stops.iter().copied()), drives));
        let excesses = [tasks, hours].into_iter().chain(others).flatten();
        schedule.note(None, excesses.map(|(limit, by)| ViolationKind::OverLimit { limit, by }));
        let is_changed = self.day.worker(id).locked.is_some() && stops != shift.fixed;
        schedule.note(None, is_changed.then_some(ViolationKind::LockChanged));
        schedule
    }

    /// Times the rest of `stops` from the started ones on, notes what is out of time, and returns the drives added.
    fn go_on(
        &self,
        schedule: &mut Schedule,
        mut from: RouteStart,
        stops: &[TaskId],
        starts: &dyn Fn(TaskId) -> Span,
    ) -> Drive {
        let (shift, begun) = (&self.shifts[schedule.shift], schedule.stops.len());
        if begun == stops.len() && schedule.diversions.last().is_none_or(|diversion| diversion.before < begun) {
            from.leave = shift.leaves_for_home(&self.roads, from);
        }
        let mut late_breaks = Vec::new();
        let seconds =
            self.timed(schedule.shift, from, stops[begun..].iter().map(|&task| (task, starts(task))), |timing| {
                schedule.stops.extend(&timing.stops);
                for (taken, owed) in timing.breaks.iter().zip(shift.owed[..timing.breaks.len()].iter().rev()) {
                    schedule.breaks.push(TakenBreak { before: begun + taken.before, ..*taken });
                    late_breaks.extend(
                        (taken.span.start > owed.last).then(|| (begun + taken.before, taken.span.start - owed.last)),
                    );
                }
                schedule.homeward = timing.homeward;
                timing.travel
            });

        let (mut site, mut drives) = (from.site, Drive { seconds, millimetres: 0 });
        for at in 0..=stops.len() {
            let stop = schedule.stops.get(at).copied();
            if at >= begun {
                let to = stop.map_or(shift.end, |stop| Some(self.jobs[stop.task].site));
                drives = drives + if shift.needs.distance { self.roads.distance(site, to) } else { Drive::default() };
                self.note_if_unreachable(schedule, at, site, to);
                site = to.unwrap_or(site);
            }
            let late = late_breaks.iter().filter(|&&(before, _)| before == at);
            schedule.note(None, late.map(|&(_, by)| ViolationKind::LateBreak { by }));
            if let Some(Stop { task, start, end, .. }) = stop {
                schedule.note(Some(task), self.jobs[task].with_work(end - start).mistiming(start));
            }
        }
        let overtime = schedule.back() - shift.deadline;
        schedule.note(None, (overtime > Seconds::ZERO).then_some(ViolationKind::Overtime { by: overtime }));
        drives
    }

    /// A row with no place is named at its first leg, and not again at the next.
    fn note_if_unreachable(&self, schedule: &mut Schedule, at: usize, from: Site, to: Option<Site>) {
        if self.roads.leg(self.shifts[schedule.shift].pace, from, to) < UNREACHABLE {
            return;
        }
        let (task, is_unplaced) = (schedule.stops.get(at).map(|stop| stop.task), |task: TaskId| {
            !self.day.is_placed(&self.day.tasks[task].place)
        });
        let has_no_base = !self.day.is_placed(&self.day.worker(schedule.shift).base);
        let is_named = schedule.stops[..at].last().is_some_and(|stop| has_no_base || is_unplaced(stop.task));
        if !is_named || (!has_no_base && task.is_some_and(is_unplaced)) {
            schedule.note(task, [ViolationKind::Unreachable]);
        }
    }
}
