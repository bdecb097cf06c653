//! The times of one route, whether or not it keeps the rules.

use super::{
    Problem, Status, TaskId, TechId, Totals, Violation, ViolationKind, WindowRule,
    crew::RouteStart,
    rules::{NEVER, Pause},
};
use crate::{
    time::{Clock, Seconds, Span},
    travel::{Site, UNREACHABLE},
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Timetable {
    pub technician: TechId,
    pub stops: Vec<Stop>,
    pub rest: Option<Rest>,
    /// The leg to the end base. It is empty for an open route and for an unused technician; its end is the return.
    pub homeward: Span,
    pub totals: Totals,
    pub violations: Vec<Violation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stop {
    pub task: TaskId,
    /// When the technician leaves the place before.
    pub leave: Clock,
    pub arrival: Clock,
    pub start: Clock,
    pub end: Clock,
    /// From arrival to start, less any break taken in between.
    pub wait: Seconds,
}

/// A break as it is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rest {
    pub span: Span,
    /// The stop that it comes before; the number of stops if it follows the last.
    pub before: usize,
}

impl Stop {
    /// Where the clock of a wildly overfull hand-made route stops, so that it cannot overflow.
    pub(super) const LATEST: Clock = Clock(NEVER.0 / 2);

    pub fn travel(&self) -> Seconds {
        self.arrival - self.leave
    }
}

/// Where the break goes: on the leg to which stop, and at which end of it.
#[derive(Clone, Copy, PartialEq)]
enum Placing {
    Nowhere,
    BeforeLeaving(usize),
    OnArrival(usize),
}

impl Timetable {
    pub fn back(&self) -> Clock {
        self.homeward.end
    }

    /// Whether the break is taken once the route is over.
    pub fn rests_after_return(&self) -> bool {
        self.rest.is_some_and(|rest| rest.before == self.stops.len() && rest.span.start >= self.back())
    }

    fn note(&mut self, task: Option<TaskId>, fault: ViolationKind) {
        self.violations.push(Violation { technician: Some(self.technician), task, fault });
    }

    /// Takes the break as soon as it can be from `free`, and returns its end.
    fn take_rest(&mut self, free: Clock, pause: Pause) -> Clock {
        let start = free.max(pause.first);
        if start > pause.last {
            self.note(None, ViolationKind::LateBreak { by: start - pause.last });
        }
        self.rest = Some(Rest { span: Span { start, end: start + pause.length }, before: self.stops.len() });
        start + pause.length
    }

    /// Less is better: the least violation, then the earliest return, then the earliest starts.
    fn cost(&self) -> (i64, Clock, i64) {
        let breached = self.violations.iter().map(|violation| 1 + violation.fault.size()).sum();
        (breached, self.back(), self.stops.iter().map(|stop| i64::from(stop.start.0)).sum())
    }
}

impl Problem {
    /// Times `route` with every task as early as it can be, and lists the rules that it breaks.
    pub fn time(&self, technician: TechId, route: &[TaskId]) -> Timetable {
        let crew = &self.crews[technician];
        let mut begun = Timetable {
            technician,
            stops: crew.past.clone(),
            rest: crew.past_rest,
            homeward: Span { start: crew.shift.start, end: crew.shift.start },
            totals: Totals::default(),
            violations: Vec::new(),
        };
        let mut route_start = crew.route_start;
        if !route.starts_with(&crew.fixed[..crew.past.len()]) {
            begun.note(None, ViolationKind::PastChanged);
            begun.stops.clear();
            begun.rest = begun.rest.map(|rest| Rest { before: 0, ..rest });
            route_start = RouteStart { site: crew.base, free: crew.shift.start, ..route_start };
        }
        let mut table = if route.is_empty() { begun } else { self.time_with_best_break(&begun, route_start, route) };

        if let Some(Rest { span, before }) = table.rest
            && let Some(stop) = table.stops.get_mut(before)
            && span.start >= stop.arrival
        {
            stop.wait -= span.length();
        }
        let mut travel = i64::from(table.homeward.length().0);
        for stop in &mut table.stops {
            stop.wait += stop.start - stop.arrival;
            travel += i64::from(stop.travel().0);
            table.totals.serve(&self.jobs[stop.task]);
        }
        table.totals = table.totals.closed(travel, (crew.shift.end - table.back()).0.into());
        self.check_assignment(&mut table, route);
        table
    }

    fn time_with_best_break(&self, begun: &Timetable, route_start: RouteStart, route: &[TaskId]) -> Timetable {
        let plain = self.walk(begun, route_start, route, Placing::Nowhere);
        if !route_start.pause.is_owed() {
            return plain;
        }
        // A break on a leg that ends before its window opens is no better than one a stop later, once that stop also
        // ends before the window opens. After the first leg that begins too late for it, it only gets later still.
        let end_of = |index: usize| plain.stops.get(index).map_or(NEVER, |stop| stop.end);
        let legs = begun.stops.len()..=route.len();
        let first = legs.clone().find(|&index| end_of(index) > route_start.pause.first).unwrap_or(route.len());
        let last = legs.clone().find(|&index| end_of(index) > route_start.pause.last).map_or(0, |index| index + 1);
        let placings = (first..=last.clamp(first, route.len()))
            .rev()
            .flat_map(|at| [Placing::OnArrival(at), Placing::BeforeLeaving(at)]);
        placings
            .map(|placing| self.walk(begun, route_start, route, placing))
            .min_by_key(Timetable::cost)
            .unwrap_or(plain)
    }

    fn walk(&self, begun: &Timetable, route_start: RouteStart, route: &[TaskId], placing: Placing) -> Timetable {
        let (mut table, crew) = (begun.clone(), &self.crews[begun.technician]);
        for stop in &begun.stops {
            self.check_start(&mut table, stop.task, stop.start);
        }
        let (mut site, mut time) = (route_start.site, route_start.free);
        let drive = |table: &mut Timetable, mut leave: Clock, from: Site, task: Option<TaskId>| {
            if placing == Placing::BeforeLeaving(table.stops.len()) {
                leave = table.take_rest(leave, route_start.pause);
            }
            let mut leg = self.leg(from, task.map_or(crew.end, |task| Some(self.jobs[task].site)));
            if leg >= UNREACHABLE {
                // A row with no place is named at its first leg, and not again at the next.
                let is_unplaced = |task: TaskId| !self.day.is_placed(&self.day.tasks[task].place);
                let has_no_base = !self.day.is_placed(&self.day.technicians[table.technician].base);
                let is_named = table.stops.last().is_some_and(|stop| has_no_base || is_unplaced(stop.task));
                if !is_named || (!has_no_base && task.is_some_and(is_unplaced)) {
                    table.note(task, ViolationKind::Unreachable);
                }
                leg = Seconds::ZERO;
            }
            let arrival = leave + leg;
            let on_arrival = placing == Placing::OnArrival(table.stops.len());
            let ready = if on_arrival { table.take_rest(arrival, route_start.pause) } else { arrival };
            (Span { start: leave, end: arrival }, ready)
        };
        for &task in &route[begun.stops.len()..] {
            let (leg, ready) = drive(&mut table, time.max(route_start.leave), site, Some(task));
            let job = &self.jobs[task];
            let opening = job.pinned_start.or(job.windows.last().map(|window| window.start)).unwrap_or(ready);
            let start = Some(job.visit.start_from(ready)).filter(|&start| start < NEVER).unwrap_or(ready.max(opening));
            self.check_start(&mut table, task, start);
            (site, time) = (job.site, (start + job.visit.duration).min(Stop::LATEST));
            table.stops.push(Stop { task, leave: leg.start, arrival: leg.end, start, end: time, wait: Seconds::ZERO });
        }
        if let Some(Rest { span, .. }) = crew.past_rest
            && (time..time + self.leg(site, crew.end)).contains(&span.start)
        {
            time = span.end;
        }
        table.homeward = drive(&mut table, time, site, None).0;
        if table.back() > crew.shift.end {
            table.note(None, ViolationKind::Overtime { by: table.back() - crew.shift.end });
        }
        table
    }

    fn check_start(&self, table: &mut Timetable, task: TaskId, start: Clock) {
        let job = &self.jobs[task];
        if job.visit.start_from(start) == start {
            return;
        }
        let judged =
            if self.day.settings.window_rule == WindowRule::Finish { start + job.visit.duration } else { start };
        let missed = job.windows.iter().rev().find(|window| window.start <= start && window.end < judged);
        let fault = match (job.pinned_start, missed) {
            (Some(pin), _) if start > pin => ViolationKind::MissedPin { by: start - pin },
            (_, Some(window)) if !job.windows.iter().any(|other| other.start <= start && judged <= other.end) => {
                ViolationKind::Late { by: judged - window.end, closes: window.end }
            }
            (Some(pin), _) if start == pin => ViolationKind::PinOutsideWindows,
            // What started before a window or pin that was changed afterwards is history.
            _ => return,
        };
        table.note(Some(task), fault);
    }

    /// The rules that do not depend on times.
    fn check_assignment(&self, table: &mut Timetable, route: &[TaskId]) {
        let (id, technician) = (table.technician, &self.day.technicians[table.technician]);
        for &stop in route {
            let task = &self.day.tasks[stop];
            let mut note = |fault| table.note(Some(stop), fault);
            if !self.is_qualified(stop, id) {
                for (at, skill) in task.skills.iter().enumerate() {
                    if technician.level_of(&skill.name) < Some(skill.level) {
                        note(ViolationKind::Skill(at));
                    }
                }
                if task.allowed.as_ref().is_some_and(|allowed| !allowed.contains(&id)) {
                    note(ViolationKind::NotAllowed);
                }
            }
            if task.pinned_to.is_some_and(|pinned| pinned != id) {
                note(ViolationKind::PinnedElsewhere);
            }
            if task.status != Status::Open && task.started.is_none() {
                note(ViolationKind::NotOpen);
            }
        }
        if let Some(by) =
            technician.max_tasks.map(|most| route.len().saturating_sub(most as usize)).filter(|&by| by > 0)
        {
            table.note(None, ViolationKind::TooMany { by });
        }
        if technician.locked.is_some() && route != self.crews[id].fixed {
            table.note(None, ViolationKind::LockChanged);
        }
    }
}
