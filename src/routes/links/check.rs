//! The links that timed routes break, and their words.

use std::collections::BTreeSet;

use super::{
    GapFrom,
    link::{Link, LinkFault, LinkKind, Placement},
};
use crate::{
    plural::counted,
    routes::{
        Phrasing, Problem, Schedule, ShiftId, Slot, Status, TaskId, Violation, ViolationKind, dates::days_between,
    },
    time::{Seconds, Span},
};

impl Problem {
    #[inline]
    pub fn placement(&self, id: ShiftId) -> Placement {
        let shift = &self.shifts[id];
        Placement { day: shift.day as i32, technician: Some(shift.technician), shift: Some(id) }
    }

    /// Who did a task that is on record, and when, from the plan's first midnight.
    pub fn on_record(&self, task: TaskId) -> Option<(Placement, Span)> {
        let row = &self.day.tasks[task];
        if let Some(done) = row.done.filter(|_| row.status == Status::Done && row.started.is_none()) {
            let day = self.day.settings.date.map_or(0, |first| days_between(first, done.date)).clamp(-1_100, 1_100);
            let work = done.work.shifted(Seconds(day * Seconds::DAY.0));
            return Some((Placement { day, technician: done.by, shift: None }, work));
        }
        let Slot { shift, index } = self.jobs[task].fixed_at?;
        let stop = self.shifts[shift].past.get(index)?;
        Some((self.placement(shift), Span { start: stop.start, end: stop.end }.shifted(self.shifts[shift].midnight())))
    }

    /// Notes in each of `routes` the links that its stops break. They are in the order of their shifts, and hold all
    /// that these stops are linked to.
    pub(in crate::routes) fn check_links(
        &self,
        routes: &mut [Schedule],
        slots: &[Option<Slot>],
        deadlocked: &BTreeSet<TaskId>,
    ) {
        let find = |task: TaskId| {
            self.on_record(task).or_else(|| {
                let Slot { shift, index } = slots[task]?;
                let stop = routes[routes.binary_search_by_key(&shift, |route| route.shift).ok()?].stops[index];
                let work = Span { start: stop.start, end: stop.end }.shifted(self.shifts[shift].midnight());
                Some((self.placement(shift), work))
            })
        };
        let mut found = Vec::new();
        for (at, route) in routes.iter().enumerate() {
            for task in route.stops.iter().map(|stop| stop.task) {
                let first = found.len();
                for link in self.links.of(task) {
                    let Some(mut fault) = self.fault(task, link, &find) else { continue };
                    let is_behind = |one: TaskId, other: TaskId| {
                        slots[one].zip(slots[other]).is_some_and(|(a, b)| a.index > b.index)
                    };
                    fault = fault.or((link.same_route && is_behind(link.from, link.to)).then_some(LinkFault::Route));
                    let Some(mut fault) = fault else { continue };
                    let is_crossing = slots[link.from].map(|slot| slot.shift) != slots[link.to].map(|slot| slot.shift);
                    if fault.size() > 0
                        && is_crossing
                        && [link.from, link.to].iter().any(|end| deadlocked.contains(end))
                    {
                        fault = LinkFault::Deadlock;
                    }
                    // The members of a crew share their faults.
                    let other = |link: &Link| self.day.first_part(link.other(task));
                    let is_said = |(_, _, said, _): &(usize, TaskId, Link, LinkFault)| other(said) == other(link);
                    if !found[first..].iter().any(is_said) {
                        found.push((at, task, *link, fault));
                    }
                }
            }
        }
        for (at, task, link, fault) in found {
            let shift = Some(routes[at].shift);
            routes[at].violations.push(Violation {
                shift,
                task: Some(task),
                kind: ViolationKind::Link { link, fault },
            });
        }
    }

    /// `None` if `link` is told of at its other end.
    #[expect(clippy::option_option, reason = "a link that is told of here may still be kept")]
    fn fault(
        &self,
        task: TaskId,
        link: &Link,
        find: &impl Fn(TaskId) -> Option<(Placement, Span)>,
    ) -> Option<Option<LinkFault>> {
        let Some((from, mut earlier)) = find(link.other(task)) else {
            return link.binds(task).then_some(Some(LinkFault::Missing));
        };
        let (to, later) = find(task).filter(|_| task == link.to)?;
        let mut fault = link.misplacement(from, to);
        if matches!(link.kind, LinkKind::After | LinkKind::Carries) {
            // A crew's task ends with its slowest member, and any member may be the one who comes back.
            let crew = |task: TaskId| self.day.crew(task).filter_map(find);
            earlier.end = crew(link.from).map(|(_, work)| work.end).fold(earlier.end, Ord::max);
            let shares =
                |(one, _): (Placement, Span)| crew(link.to).any(|(other, _)| other.technician == one.technician);
            if fault == Some(LinkFault::Technician) && link.same_technician == Some(true) && crew(link.from).any(shares)
            {
                fault = None;
            }
        }
        Some(fault.or_else(|| link.mistiming(earlier, later.start)))
    }

    /// A crew's task counts once: as late as its last member, and as preferred if any member is. Routes are priced by
    /// the first member alone, and this puts that right.
    pub(in crate::routes) fn price_crews(&self, routes: &mut [Schedule], slots: &[Option<Slot>]) {
        for at in 0..routes.len() {
            for index in 0..routes[at].stops.len() {
                let (stop, shift) = (routes[at].stops[index], routes[at].shift);
                let (row, job) = (&self.day.tasks[stop.task], &self.jobs[stop.task]);
                if row.links.crew == 1 || row.part > 0 {
                    continue;
                }
                let members = || self.day.crew(stop.task).filter_map(|member| slots[member]);
                let late = |Slot { shift, index }: Slot| {
                    Some(routes[routes.binary_search_by_key(&shift, |route| route.shift).ok()?].stops[index].late)
                };
                let later = members().filter_map(late).fold(stop.late, Ord::max) - stop.late;
                let is_spared = !self.is_preferred(stop.task, shift)
                    && members().any(|slot| self.is_preferred(stop.task, slot.shift));
                let price = job.rates.late * f64::from(later.0) - f64::from(is_spared) * job.rates.not_preferred;
                let route = &mut routes[at];
                route.stops[index].late += later;
                route.stops[index].is_stranger &= !is_spared;
                route.totals.late += i64::from(later.0);
                route.totals.worst_late = route.totals.worst_late.max((stop.late + later).0.into());
                route.totals.not_preferred -= i64::from(is_spared);
                route.totals.price += (price * self.costs.resolution).round() as i64;
            }
        }
    }
}

impl LinkFault {
    /// A plain sentence with no full stop, about `task`, which is one end of `link`.
    pub fn describe(self, problem: &Problem, task: TaskId, link: &Link, phrasing: Phrasing) -> String {
        let (own, other) = (&problem.day.tasks[task], &problem.day.tasks[link.other(task)]);
        let (what, whom, is) = (own.label(), other.label(), phrasing.verb("is", "be"));
        let starts = phrasing.verb("starts", "start");
        let (least, most, moment) = link.gap.map_or((Seconds::ZERO, None, "ends"), |gap| {
            (gap.least, gap.most, if gap.from == GapFrom::End { "ends" } else { "starts" })
        });
        match (self, link.kind) {
            (Self::Missing, LinkKind::Crew) => {
                format!("{what} needs a crew of {}, and {} too few", own.links.crew, phrasing.verb("has", "have"))
            }
            (Self::Missing, kind) => {
                let state =
                    if other.status == Status::Cancelled { "is cancelled".into() } else { format!("{is} unassigned") };
                format!("{what} {} {whom}, which {state}", kind.verb(task == link.to))
            }
            (Self::Day(days), LinkKind::Visit) => {
                let allowed = match link.days {
                    [least, i32::MAX] => format!("at least {least}"),
                    [least, most] if least == most => least.to_string(),
                    [least, most] => format!("{least} to {most}"),
                };
                match days {
                    ..0 => format!("{what} {is} before the visit that it follows"),
                    0 => format!("{what} {is} on the day of the visit before"),
                    _ => format!("{what} {is} {} after the visit before, not {allowed}", counted(days as usize, "day")),
                }
            }
            (Self::Day(_), LinkKind::Crew) => format!("The crew of {what} {is} on different days"),
            (Self::Day(_), _) => format!("{what} and {whom} must be on one day"),
            (Self::Technician, LinkKind::Crew) => format!("{what} needs {} different technicians", own.links.crew),
            (Self::Technician, _) if link.same_technician == Some(true) => {
                format!("{what} needs the technician who does {whom}")
            }
            (Self::Technician, _) => format!("{what} and {whom} need different technicians"),
            (Self::Route, _) => format!("{what} must follow {whom} in one route, since its load is collected there"),
            (Self::TooSoon(by) | Self::TooLate(by), LinkKind::Crew) => {
                format!("The crew of {what} {starts} {by} apart")
            }
            (Self::TooSoon(by) | Self::TooLate(by), LinkKind::Together) => {
                format!("{what} and {whom} {} {by} apart, not together", phrasing.verb("start", "start"))
            }
            (Self::TooSoon(by), _) if least == Seconds::ZERO => format!("{what} {starts} {by} before {whom} {moment}"),
            (Self::TooSoon(by), _) => format!("{what} {starts} {by} too soon: it needs {least} after {whom} {moment}"),
            (Self::TooLate(by), _) => {
                format!("{what} {starts} {by} too late: at most {} after {whom} {moment}", most.unwrap_or_default())
            }
            (Self::Deadlock, LinkKind::Crew) => {
                format!("The crew of {what} {} for each other at different tasks", phrasing.verb("waits", "wait"))
            }
            (Self::Deadlock, _) => format!("{what} and {whom} {} for each other", phrasing.verb("wait", "wait")),
        }
    }
}

impl LinkKind {
    /// What stands between two tasks, the first of which `is_later`: "T2 comes after T1".
    pub fn verb(self, is_later: bool) -> &'static str {
        match self {
            Self::Crew | Self::Together => "starts together with",
            Self::Bundle => "is in a bundle with",
            Self::Carries if is_later => "needs the load collected at",
            Self::Carries => "collects the load for",
            Self::After | Self::Visit if is_later => "comes after",
            Self::After | Self::Visit => "comes before",
        }
    }
}
