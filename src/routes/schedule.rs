//! The times of a shift's stops, whether or not they keep the rules, and the rules that they break.

use super::{
    day::{ShiftId, TaskId},
    problem::Problem,
    rules::{Drive, LIMITS, NEVER, OwedBreak, ShiftLimit, Usage, Violation, ViolationKind, misassignments},
    shift::{RouteStart, usage},
    stop::{Stop, TakenBreak},
    totals::Totals,
};
use crate::{
    time::{Clock, Seconds, Span},
    travel::{Journey, Site, UNREACHABLE},
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Schedule {
    pub shift: ShiftId,
    pub stops: Vec<Stop>,
    pub taken_break: Option<TakenBreak>,
    /// The leg to the end base. It is empty for an open route and for an unused technician; its end is the return.
    pub homeward: Span,
    pub totals: Totals,
    pub violations: Vec<Violation>,
}

/// Where the break goes: on the leg to which stop, and at which end of it.
#[derive(Clone, Copy, PartialEq)]
enum Placing {
    Nowhere,
    BeforeLeaving(usize),
    OnArrival(usize),
}

impl Schedule {
    pub fn back(&self) -> Clock {
        self.homeward.end
    }

    /// Whether the break is taken once the route is over.
    pub fn rests_after_return(&self) -> bool {
        self.taken_break.is_some_and(|taken| taken.before == self.stops.len() && taken.span.start >= self.back())
    }

    fn note(&mut self, task: Option<TaskId>, kinds: impl IntoIterator<Item = ViolationKind>) {
        self.violations.extend(kinds.into_iter().map(|kind| Violation { shift: Some(self.shift), task, kind }));
    }

    /// Takes the break as soon as it can be from `free`, and returns its end.
    fn take_break(&mut self, free: Clock, owed: OwedBreak) -> Clock {
        let start = free.max(owed.first);
        self.note(None, (start > owed.last).then(|| ViolationKind::LateBreak { by: start - owed.last }));
        self.taken_break =
            Some(TakenBreak { span: Span { start, end: start + owed.length }, before: self.stops.len() });
        start + owed.length
    }

    /// Less is better: the least violation, then the earliest return, then the earliest starts.
    fn cost(&self) -> (i64, Clock, i64) {
        let broken = self.violations.iter().map(|violation| 1 + violation.kind.size()).sum();
        (broken, self.back(), self.stops.iter().map(|stop| i64::from(stop.start.0)).sum())
    }
}

impl Problem {
    /// Times `stops`, the fixed ones included, with every task as early as it can be.
    pub fn schedule(&self, id: ShiftId, stops: &[TaskId]) -> Schedule {
        let shift = &self.shifts[id];
        let mut begun = Schedule {
            shift: id,
            stops: shift.past.clone(),
            taken_break: shift.past_break,
            homeward: Span { start: shift.hours.start, end: shift.hours.start },
            totals: Totals::default(),
            violations: Vec::new(),
        };
        let mut start = shift.start;
        if !stops.starts_with(&shift.fixed[..shift.past.len()]) {
            begun.note(None, [ViolationKind::PastChanged]);
            begun.stops.clear();
            begun.taken_break = begun.taken_break.map(|taken| TakenBreak { before: 0, ..taken });
            start = RouteStart { site: shift.base, free: shift.hours.start, ..start };
        }
        let mut schedule = if stops.is_empty() { begun } else { self.time_with_best_break(&begun, start, stops) };

        if let Some(TakenBreak { span, before }) = schedule.taken_break
            && let Some(stop) = schedule.stops.get_mut(before)
            && span.start >= stop.arrival
        {
            stop.wait -= span.length();
        }
        let mut travel = i64::from(schedule.homeward.length().0);
        for stop in &mut schedule.stops {
            stop.wait += stop.start - stop.arrival;
            travel += i64::from(stop.travel().0);
            schedule.totals.serve(&self.jobs[stop.task]);
        }
        schedule.totals = schedule.totals.closed(travel, (shift.hours.end - schedule.back()).0.into());

        for &task in stops {
            schedule.note(Some(task), misassignments(&self.day, task, id));
        }
        for (&limit, most) in LIMITS.iter().filter_map(|limit| Some((limit, limit.most(&self.day, id)?))) {
            let whole = usage(limit, &schedule.stops).then(limit.of_drive(Drive { time: schedule.homeward.length() }));
            let excess = ShiftLimit { limit, most, past: Usage::default() }.excess(whole);
            schedule.note(None, excess.map(|by| ViolationKind::OverLimit { limit, by }));
        }
        let is_changed = self.day.worker(id).locked.is_some() && stops != shift.fixed;
        schedule.note(None, is_changed.then_some(ViolationKind::LockChanged));
        schedule
    }

    fn time_with_best_break(&self, begun: &Schedule, start: RouteStart, stops: &[TaskId]) -> Schedule {
        let (plain, owed) = (self.time(begun, start, stops, Placing::Nowhere), self.shifts[begun.shift].owed_break);
        if !owed.is_owed() {
            return plain;
        }
        // A break on a leg that ends before its window opens is no better than one a stop later, once that stop also
        // ends before the window opens. After the first leg that begins too late for it, it only gets later still.
        let end_of = |index: usize| plain.stops.get(index).map_or(NEVER, |stop| stop.end);
        let legs = begun.stops.len()..=stops.len();
        let first = legs.clone().find(|&index| end_of(index) > owed.first).unwrap_or(stops.len());
        let last = legs.clone().find(|&index| end_of(index) > owed.last).map_or(0, |index| index + 1);
        let legs = (first..=last.clamp(first, stops.len())).rev();
        let placings = legs.flat_map(|at| [Placing::OnArrival(at), Placing::BeforeLeaving(at)]);
        placings.map(|placing| self.time(begun, start, stops, placing)).min_by_key(Schedule::cost).unwrap_or(plain)
    }

    fn time(&self, begun: &Schedule, from: RouteStart, stops: &[TaskId], placing: Placing) -> Schedule {
        let (mut schedule, shift, rule) = (begun.clone(), &self.shifts[begun.shift], self.day.settings.window_rule);
        for stop in &begun.stops {
            schedule.note(Some(stop.task), self.jobs[stop.task].mistiming(stop.start, rule));
        }
        let (mut site, mut time) = (from.site, from.free);
        let drive = |schedule: &mut Schedule, mut leave: Clock, from: Site, task: Option<TaskId>| {
            if placing == Placing::BeforeLeaving(schedule.stops.len()) {
                leave = schedule.take_break(leave, shift.owed_break);
            }
            let mut leg = self.leg(from, task.map_or(shift.end, |task| Some(self.jobs[task].site)));
            if leg >= UNREACHABLE {
                // A row with no place is named at its first leg, and not again at the next.
                let is_unplaced = |task: TaskId| !self.day.is_placed(&self.day.tasks[task].place);
                let has_no_base = !self.day.is_placed(&self.day.worker(schedule.shift).base);
                let is_named = schedule.stops.last().is_some_and(|stop| has_no_base || is_unplaced(stop.task));
                if !is_named || (!has_no_base && task.is_some_and(is_unplaced)) {
                    schedule.note(task, [ViolationKind::Unreachable]);
                }
                leg = Seconds::ZERO;
            }
            let arrival = leg.arrival(leave);
            let on_arrival = placing == Placing::OnArrival(schedule.stops.len());
            let ready = if on_arrival { schedule.take_break(arrival, shift.owed_break) } else { arrival };
            (Span { start: leave, end: arrival }, ready)
        };
        for &task in &stops[begun.stops.len()..] {
            let (leg, ready) = drive(&mut schedule, time.max(from.leave), site, Some(task));
            let job = &self.jobs[task];
            let opening = job.pinned_start.or(job.windows.last().map(|window| window.start)).unwrap_or(ready);
            let start = Some(job.times.start_from(ready)).filter(|&start| start < NEVER).unwrap_or(ready.max(opening));
            schedule.note(Some(task), job.mistiming(start, rule));
            (site, time) = (job.site, (start + job.times.duration).min(Stop::LATEST));
            schedule.stops.push(Stop {
                task,
                leave: leg.start,
                arrival: leg.end,
                start,
                end: time,
                wait: Seconds::ZERO,
            });
        }
        if let Some(TakenBreak { span, .. }) = shift.past_break
            && (time..time + self.leg(site, shift.end)).contains(&span.start)
        {
            time = span.end;
        }
        schedule.homeward = drive(&mut schedule, time, site, None).0;
        let overtime = schedule.back() - shift.hours.end;
        schedule.note(None, (overtime > Seconds::ZERO).then_some(ViolationKind::Overtime { by: overtime }));
        schedule
    }
}
