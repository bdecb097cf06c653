//! Choosing the times of a route: when it leaves, where its breaks go, and which window each task takes.
//!
//! For one departure this is a labelling over the stops. The best timing breaks the rules least, then costs least, then
//! is back first, then starts its tasks first. A later departure is tried only where it could do better.

use std::{cell::RefCell, cmp::Ordering};

use super::{
    day::{Break, ShiftId, TaskId},
    departures::{Call, Departures},
    problem::Problem,
    rules::{DURATION_LIMIT, Limit, NEVER, OwedBreak, TRAVEL_LIMIT, Windows},
    shift::{RouteStart, Shift},
    stop::{Stop, TakenBreak},
};
use crate::{
    time::{Clock, Seconds, Span},
    travel::Journey,
};

/// What a second of overtime or lateness weighs in a timing, under a goal that puts them before cost.
const OVERRUN: f64 = 1e3;

/// In traffic, a stop keeps this many labels apart before an earlier one is taken to dominate a later.
const MOST_APART: usize = 16;

/// The times of the stops that have not started.
#[derive(Default)]
pub(super) struct Timing {
    /// Their `wait` is not filled in.
    pub stops: Vec<Stop>,
    /// `before` counts these stops alone.
    pub breaks: Vec<TakenBreak>,
    pub homeward: Span,
    /// When the technician left the base.
    pub left: Clock,
    pub travel: i64,
    /// The breaks of these that fall between leaving and being back.
    pub on_break: Seconds,
    /// Whether it keeps every window, break and the shift's end.
    pub is_in_time: bool,
    /// A limit that no timing keeps, of those that depend on the timing.
    pub excess: Option<(Limit, i64)>,
}

/// A way to time a route as far as the end of one stop, or to its end.
#[derive(Clone, Copy)]
struct Label {
    time: Clock,
    owed: usize,
    /// The number and the sizes of the rules that it breaks.
    broken: i64,
    cost: f64,
    /// The sum of its tasks' starts.
    starts: i64,
    left: Clock,
    travel: i64,
    on_break: Seconds,
    /// Whether a task is late for one window and could wait for another.
    could_wait: bool,
    /// Grows as breaks are put off, which settles ties.
    postponed: usize,
    /// Each break's start and the stop that it comes before, in the order of [`Shift::owed`].
    breaks: [(Clock, u16); Break::MOST],
    /// The drive to this stop, and its start.
    drive: Span,
    start: Clock,
    parent: usize,
}

/// Working memory, which the search would otherwise allocate millions of times.
#[derive(Default)]
struct Memory {
    calls: Vec<Call>,
    labels: Vec<Label>,
    departures: Departures,
    timing: Timing,
}

thread_local! {
    static MEMORY: RefCell<Memory> = RefCell::default();
}

struct Timer<'a> {
    problem: &'a Problem,
    shift: &'a Shift,
    from: RouteStart,
    calls: &'a [Call],
    labels: &'a mut Vec<Label>,
    /// Where the labels of the stop in hand begin.
    level: usize,
    /// Whether labels that miss a window, a break or the shift's end go on.
    is_lenient: bool,
    /// What is left of the limit on driving, where that depends on the timing.
    most_travel: Option<i64>,
    /// Whether there is traffic, and time on the road has a price in money or a limit.
    minds_traffic: bool,
    /// A way to the end from the last labelling that would have been its best, but for a limit.
    over: Option<Label>,
}

impl Problem {
    /// Times `stops`, each to start within its span, from `from`, and hands the timing to `read`, which must not time another.
    pub(super) fn timed<T>(
        &self,
        id: ShiftId,
        from: RouteStart,
        stops: impl Iterator<Item = (TaskId, Span)>,
        read: impl FnOnce(&Timing) -> T,
    ) -> T {
        MEMORY.with_borrow_mut(|Memory { calls, labels, departures, timing }| {
            let (shift, is_reachable) = (&self.shifts[id], self.list_calls(id, from, stops, calls));
            let most_travel = shift.limits.iter().find(|it| shift.needs.timed_limits && it.limit == TRAVEL_LIMIT);
            let most_travel = most_travel.map(|binding| binding.most - shift.past_drives.seconds);
            let is_paid = !self.costs.shuns_overruns && shift.rates.out + shift.rates.travel > 0.0;
            let minds_traffic = !shift.traffic.is_clear() && (is_paid || most_travel.is_some());
            let mut timer = Timer {
                problem: self,
                shift,
                from,
                calls,
                labels,
                level: 0,
                is_lenient: false,
                most_travel,
                minds_traffic,
                over: None,
            };
            timer.choose(departures, timing);
            timing.is_in_time &= is_reachable;
            read(timing)
        })
    }
}

impl Label {
    /// By what counts before the time of return.
    #[inline]
    fn by_cost(&self, other: &Self) -> Ordering {
        let is_tie = (self.cost - other.cost).abs() <= 1e-11 * (1.0 + self.cost.abs());
        self.broken.cmp(&other.broken).then(if is_tie { Ordering::Equal } else { self.cost.total_cmp(&other.cost) })
    }

    /// By what counts after it.
    #[inline]
    fn by_starts(&self, other: &Self) -> Ordering {
        (self.starts, other.left, other.postponed).cmp(&(other.starts, self.left, self.postponed))
    }

    fn finishes_better(&self, other: &Self) -> bool {
        self.by_cost(other).then(self.drive.end.cmp(&other.drive.end)).then(self.by_starts(other)).is_lt()
    }
}

impl Timer<'_> {
    fn choose(&mut self, departures: &mut Departures, timing: &mut Timing) {
        let Some(mut best) = self.label(self.from.leave) else {
            self.is_lenient = true;
            let best = self.label(self.from.leave);
            return best.iter().for_each(|best| self.write(best, timing));
        };
        self.write(&best, timing);
        if self.from.left.is_some() || self.calls.len() == 1 || !self.could_gain_by_leaving_later(&best) {
            return;
        }
        let (mut last, has_traffic) = ((self.from.leave, self.over), !self.shift.traffic.is_clear());
        for &next in departures.worth_trying(self.problem, self.shift, self.calls).iter().chain(&[NEVER]) {
            // Leaving later by the excess keeps the limit on hours, if that much is spent waiting.
            let enough = last
                .1
                .and_then(|over| Some(over.left + self.over_hours(&over)?))
                .filter(|&leave| last.0 < leave && leave < next);
            for leave in enough.into_iter().chain((next < NEVER).then_some(next)) {
                let Some(label) = self.try_leaving(leave, &mut best, timing) else { return };
                let (over, goes_on) = (self.over, self.could_gain_by_leaving_later(&label));
                if has_traffic && over.is_some() != last.1.is_some() {
                    let (kept, broken) = if over.is_none() { (leave, last.0) } else { (last.0, leave) };
                    self.close_in(kept, broken, &mut best, timing);
                }
                if !goes_on {
                    return;
                }
                last = (leave, over);
            }
        }
    }

    fn try_leaving(&mut self, leave: Clock, best: &mut Label, timing: &mut Timing) -> Option<Label> {
        let label = self.label(leave)?;
        if label.finishes_better(best) {
            *best = label;
            self.write(best, timing);
        }
        Some(label)
    }

    /// In traffic a limit can be met between two departures, one that keeps it and one that breaks it. This bisects.
    fn close_in(&mut self, mut kept: Clock, mut broken: Clock, best: &mut Label, timing: &mut Timing) {
        while (kept - broken).0.abs() > 1 {
            let middle = Clock(kept.0.midpoint(broken.0));
            let is_kept = self.try_leaving(middle, best, timing).is_some() && self.over.is_none();
            *if is_kept { &mut kept } else { &mut broken } = middle;
        }
    }

    fn could_gain_by_leaving_later(&self, end: &Label) -> bool {
        let (rates, work) = (&self.shift.rates, self.calls.iter().map(|call| i64::from(call.work.0)).sum::<i64>());
        let idle = i64::from((end.drive.end - end.left).0) - work - end.travel;
        self.over.is_some()
            || rates.out + rates.wait > 0.0 && end.could_wait
            || rates.out > 0.0 && idle > 0
            || rates.wait > 0.0 && idle > end.on_break.0.into()
            || self.minds_traffic && !self.problem.costs.shuns_overruns
    }

    fn over_hours(&self, end: &Label) -> Option<Seconds> {
        Some(end.drive.end - end.left - self.shift.max_duration?).filter(|&by| by > Seconds::ZERO)
    }

    fn over_travel(&self, end: &Label) -> Option<i64> {
        Some(end.travel - self.most_travel?).filter(|&by| by > 0)
    }

    /// The best way to the route's end for someone who does not leave before `leave`.
    fn label(&mut self, leave: Clock) -> Option<Label> {
        self.labels.clear();
        self.labels.push(Label {
            time: self.from.leave,
            owed: self.shift.owed_count(),
            broken: 0,
            cost: 0.0,
            starts: 0,
            left: self.from.left.unwrap_or(leave),
            travel: 0,
            on_break: Seconds::ZERO,
            could_wait: false,
            postponed: 0,
            breaks: Default::default(),
            drive: Span::default(),
            start: leave,
            parent: 0,
        });
        self.level = 0;
        for index in 0..self.calls.len() {
            let parents = std::mem::replace(&mut self.level, self.labels.len())..self.level;
            for parent in parents {
                self.extend(
                    Label { parent, ..self.labels[parent] },
                    index,
                    (index == 0 && self.from.left.is_none()).then_some(leave),
                );
            }
        }
        let ends = || self.labels[self.level..].iter().copied();
        let better = |best: Label, end: Label| if end.finishes_better(&best) { end } else { best };
        let unlimited = ends().map(|end| Label { broken: 0, ..end }).filter(|_| ends().any(|end| end.broken > 0));
        self.over =
            unlimited.reduce(better).filter(|end| self.over_hours(end).is_some() || self.over_travel(end).is_some());
        ends().reduce(better)
    }

    /// Drives to a call with each choice of breaks before and after the drive. `not_before` is set at the base.
    fn extend(&mut self, mut before: Label, index: usize, not_before: Option<Clock>) {
        let call = self.calls[index];
        let leg = self.shift.in_traffic(call.leg);
        // A break that is overdue is put off no further.
        let is_overdue = |label: &Label, time: Clock| label.owed > 0 && time > self.shift.owed[label.owed - 1].last;
        let set_out = before.time;
        loop {
            let leave = before.time.max(not_before.unwrap_or(before.time));
            let drive = Span { start: leave, end: leg.arrival(leave).min(Stop::LATEST) };
            let mut after = Label { time: drive.end, drive, ..before };
            let mut first_break = None;
            // The end of the task if the next break is put off. A break that cannot begin by then gains nothing here.
            let mut unbroken = None;
            loop {
                if let Some(windows) = call.windows(self.problem).filter(|_| !is_overdue(&after, set_out)) {
                    let end = self.serve(after, windows, index, not_before.map(|_| first_break));
                    unbroken = unbroken.or((after.owed == before.owed).then_some(end).flatten());
                    if after.owed > 0 && end.is_some_and(|end| end <= self.shift.owed[after.owed - 1].first) {
                        break;
                    }
                } else if call.task.is_none() && after.owed == 0 {
                    self.come_home(after);
                }
                let Some(start) = self.take_break(&mut after, index, call.task.is_some()) else { break };
                first_break = first_break.or(Some(start));
                after.postponed += 1;
            }
            let next = before.owed.checked_sub(1).map_or(OwedBreak::NONE, |next| self.shift.owed[next]);
            // On the way, a break comes before a drive only if the drive would not be over by its start.
            let must_come_first = not_before.is_some() || drive.end > before.time.max(next.first);
            if !must_come_first
                || unbroken.is_some_and(|end| end <= next.first)
                || self.take_break(&mut before, index, not_before.is_none()).is_none()
            {
                return;
            }
        }
    }

    /// Takes the next break as soon as it can be, and returns its start.
    #[inline]
    fn take_break(&self, label: &mut Label, index: usize, is_out: bool) -> Option<Clock> {
        let owed = self.shift.owed[label.owed.checked_sub(1)?];
        let start = label.time.max(owed.first);
        if start > owed.last {
            self.is_lenient.then_some(())?;
            label.broken += 1 + i64::from((start - owed.last).0);
        }
        (label.owed, label.time, label.postponed) = (label.owed - 1, start + owed.length, label.postponed + 2 * index);
        label.breaks[label.owed] = (start, index as u16);
        if is_out {
            label.on_break += owed.length;
            label.cost -= self.shift.rates.wait * f64::from(owed.length.0);
        }
        Some(start)
    }

    /// Does the task in each window worth taking, and returns the end of the last. From the base, `first_break` holds
    /// the start of the first break on arrival, if any.
    #[expect(clippy::option_option, reason = "only the drive from the base is timed by what follows it")]
    fn serve(
        &mut self,
        arrived: Label,
        windows: Windows<'_>,
        index: usize,
        first_break: Option<Option<Clock>>,
    ) -> Option<Clock> {
        let (costs, rates) = (&self.problem.costs, &self.shift.rates);
        let job = &self.problem.jobs[self.calls[index].task?];
        let per_late = job.rates.late + costs.per_worst_late + if costs.shuns_overruns { OVERRUN } else { 0.0 };
        let (mut start, mut broken) = (windows.start_from(arrived.time), arrived.broken);
        if start >= NEVER {
            self.is_lenient.then_some(())?;
            start = windows.start_anyway(arrived.time);
            broken += windows.mistiming(start).map_or(0, |kind| 1 + kind.size());
        }
        loop {
            let mut label = Label { start, broken, time: (start + windows.work).min(Stop::LATEST), ..arrived };
            if let Some(first_break) = first_break {
                let leg = self.shift.in_traffic(self.calls[index].leg);
                label.left = leg.departure(first_break.unwrap_or(start)).max(arrived.drive.start);
                label.drive = Span { start: label.left, end: leg.arrival(label.left) };
                label.cost -= (rates.out + rates.wait) * f64::from(label.left.0);
            }
            let late = windows.lateness(start).min(windows.grace);
            label.cost += per_late * f64::from(late.0) + job.rates.delay * f64::from(start.0);
            label.could_wait |= late > Seconds::ZERO && windows.spans.len() > 1;
            label.starts += i64::from(start.0);
            self.admit(label);
            // Rather than be late for one window, or leave it in heavy traffic, the task may wait for the next.
            let later = windows
                .spans
                .iter()
                .map(|span| span.start)
                .filter(|&opens| (late > Seconds::ZERO || self.minds_traffic) && opens > start);
            match later.min().map(|opens| windows.start_from(opens)) {
                Some(next) if next < NEVER => start = next,
                _ => return Some(label.time),
            }
        }
    }

    fn come_home(&mut self, mut label: Label) {
        let (shift, back) = (self.shift, label.drive.end);
        if back > shift.deadline {
            if !self.is_lenient {
                return;
            }
            label.broken += 1 + i64::from((back - shift.deadline).0);
        }
        let per_overtime = shift.rates.overtime + if self.problem.costs.shuns_overruns { OVERRUN } else { 0.0 };
        label.cost += (shift.rates.out + shift.rates.wait) * f64::from(back.0)
            + per_overtime * f64::from((back.min(shift.deadline) - shift.hours.end).0.max(0));
        self.add_drive(&mut label);
        let excess = [self.over_hours(&label).map(|by| by.0.into()), self.over_travel(&label)];
        label.broken += excess.into_iter().flatten().map(|by| 1 + by).sum::<i64>();
        self.labels.push(label);
    }

    #[inline]
    fn add_drive(&self, label: &mut Label) {
        label.travel += i64::from(label.drive.length().0);
        label.cost += (self.shift.rates.travel - self.shift.rates.wait) * f64::from(label.drive.length().0);
    }

    /// Keeps a label unless another of this stop dominates it. In traffic, being later can make a drive shorter, so
    /// there only one that is there at the same time does.
    #[inline]
    fn admit(&mut self, mut label: Label) {
        if !self.is_lenient && label.owed > 0 && label.time > self.shift.owed[label.owed - 1].last {
            return;
        }
        self.add_drive(&mut label);
        let is_exact = self.minds_traffic && !self.is_lenient && self.labels.len() - self.level < MOST_APART;
        let dominates = |one: &Label, other: &Label| {
            one.owed == other.owed
                && (one.time == other.time || one.time < other.time && !is_exact)
                && one.by_cost(other).then(one.by_starts(other)).is_le()
                && (self.shift.max_duration.is_none() || one.left >= other.left)
                && (self.most_travel.is_none() || one.travel <= other.travel)
        };
        for other in &mut self.labels[self.level..] {
            if dominates(other, &label) {
                return;
            } else if dominates(&label, other) {
                return *other = label;
            }
        }
        self.labels.push(label);
    }

    fn write(&self, end: &Label, timing: &mut Timing) {
        timing.stops.clear();
        let mut label = end;
        for call in self.calls.iter().rev() {
            let Some(task) = call.task else { continue };
            label = &self.labels[label.parent];
            let (job, &Label { drive, start, time, .. }) = (&self.problem.jobs[task], label);
            let (setup, late) =
                (if call.is_new_place { job.setup } else { Seconds::ZERO }, job.with_work(call.work).lateness(start));
            timing.stops.push(Stop {
                task,
                leave: drive.start,
                arrival: drive.end,
                start,
                end: time,
                wait: Seconds::ZERO,
                setup,
                late,
                is_stranger: false,
            });
        }
        timing.stops.reverse();
        let taken = |(&(start, before), owed): (&(Clock, u16), &OwedBreak)| TakenBreak {
            span: Span { start, end: start + owed.length },
            before: before.into(),
        };
        timing.breaks.clear();
        timing.breaks.extend(end.breaks.iter().zip(&self.shift.owed).take(self.shift.owed_count()).rev().map(taken));
        (timing.homeward, timing.left, timing.travel, timing.on_break) =
            (end.drive, end.left, end.travel, end.on_break);
        timing.is_in_time = !self.is_lenient;
        let over_hours = self.over_hours(end).map(|by| (DURATION_LIMIT, by.0.into()));
        timing.excess = over_hours.or(self.over_travel(end).map(|by| (TRAVEL_LIMIT, by)));
    }
}
