//! A shift as the rules see it: what has already happened in it, and what is left.

use super::{
    day::{Day, ShiftId, TaskId, TechId},
    job::Job,
    rules::{Drive, Earliest, LIMITS, Latest, Limit, OwedBreak, ShiftLimit, TASK_LIMIT, Usage, in_shifts},
    stop::{Stop, TakenBreak},
    totals::Totals,
};
use crate::{
    time::{Clock, Seconds, Span},
    travel::{Site, Times, UNREACHABLE},
};

/// Methods never look at the past or at a locked route. They plan the stops that follow `fixed`, leaving from `start`;
/// adding none is always allowed, and is worth `idle`.
#[derive(Clone, Debug)]
pub(crate) struct Shift {
    pub technician: TechId,
    /// Cut short by `off_from`.
    pub hours: Span,
    pub base: Site,
    /// Where the route ends; `None` for an open one.
    pub end: Option<Site>,
    /// The started stops, then the rest of a locked route.
    pub fixed: Vec<TaskId>,
    /// How many stops may follow `fixed`.
    pub room: usize,
    /// The limits that bind it, but for the one on tasks, which `room` stands for.
    pub limits: Vec<ShiftLimit>,
    /// The started stops, timed.
    pub past: Vec<Stop>,
    /// The break, if it has begun or is held by the wait for a started stop.
    pub past_break: Option<TakenBreak>,
    pub owed_break: OwedBreak,
    pub start: RouteStart,
    /// The totals of the route that holds `fixed` alone.
    pub idle: Totals,
}

/// Where and when the part of a route that can still change begins.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RouteStart {
    pub site: Site,
    /// The end of the last started stop, or the shift's start.
    pub free: Clock,
    /// The earliest departure for another task: no earlier than `free`, `now`, or the end of a break that has begun.
    pub leave: Clock,
}

impl Shift {
    pub(super) fn new(
        (day, jobs, travel): (&Day, &[Job], &Times),
        id: ShiftId,
        (base, end): (Site, Option<Site>),
        fixed: Vec<TaskId>,
    ) -> Self {
        let (technician, now) = (day.worker(id), day.settings.now.unwrap_or(Clock::MIDNIGHT));
        let in_shift = |span| in_shifts(span, std::iter::once(technician.shift));
        let mut hours = technician.shift;
        if let Some(off) = technician.off_from {
            hours.end = in_shift(Span { start: off, end: off }).start.clamp(hours.start, hours.end);
        }

        let (mut owed, mut taken) = (OwedBreak::NONE, None);
        if let Some(rule) = technician.pause {
            let window = in_shift(rule.window);
            let last = window.end - rule.length;
            match technician.rested_at {
                Some(start) => taken = Some(Span { start, end: start + rule.length }),
                // A break whose last chance passed before `now` can no longer be planned, and is taken as had.
                None if now > last.max(hours.start) => {}
                None => owed = OwedBreak { first: window.start.max(now), last, length: rule.length },
            }
        }

        let (mut site, mut free, mut past, mut past_break) = (base, hours.start, Vec::new(), None);
        for (task, started) in fixed.iter().map_while(|&task| Some((task, day.tasks[task].started?))) {
            let job = &jobs[task];
            let leg = Some(travel.between(site, job.site)).filter(|&leg| leg < UNREACHABLE).unwrap_or_default();
            let leave = started.left_at.max(free);
            let start = started.start.max(leave + leg);
            let break_end = owed.end_from(leave + leg);
            if break_end <= start {
                let span = Span { start: break_end - owed.length, end: break_end };
                (past_break, owed) = (Some(TakenBreak { span, before: past.len() }), OwedBreak::NONE);
            }
            (site, free) = (job.site, (start + job.times.duration).min(Stop::LATEST));
            past.push(Stop { task, leave, arrival: leave + leg, start, end: free, wait: Seconds::ZERO });
        }
        // Work that ran past the break's last chance cannot be undone, so the break follows it.
        if !past.is_empty() && owed.is_owed() && free > owed.last {
            owed.last = free;
        }
        if let Some(span) = taken {
            past_break = Some(TakenBreak { span, before: past.partition_point(|stop| stop.start < span.end) });
        }

        let is_open = technician.locked.is_none() && day.is_placed(&technician.base);
        let most_tasks = TASK_LIMIT.most(day, id).map_or(usize::MAX, |most| most as usize);
        let binding =
            |&limit: &Limit| Some(ShiftLimit { limit, most: limit.most(day, id)?, past: usage(limit, &past) });
        Self {
            technician: day.technician_of(id),
            room: if is_open { most_tasks.saturating_sub(fixed.len()) } else { 0 },
            limits: LIMITS.iter().filter(|&&limit| limit != TASK_LIMIT).filter_map(binding).collect(),
            start: RouteStart { site, free, leave: free.max(now).max(taken.map_or(free, |span| span.end)) },
            owed_break: owed,
            idle: Totals::default(),
            hours,
            base,
            end,
            fixed,
            past,
            past_break,
        }
    }

    /// On leaving the route's start for a task.
    pub fn earliest(&self) -> Earliest {
        Earliest::at(self.start.leave, self.owed_break)
    }

    /// On arrival at the end of the route.
    pub fn latest(&self) -> Latest {
        Latest::home_by(self.hours.end, self.owed_break)
    }

    /// The seconds in which stops can still be planned.
    pub fn seconds_left(&self) -> i64 {
        (self.hours.end - self.start.leave).0.max(0).into()
    }

    /// The totals that a route with stops starts from: its past, and no way home yet.
    pub fn begun(&self) -> Totals {
        self.idle.closed(self.past.iter().map(|stop| i64::from(stop.travel().0)).sum(), 0)
    }
}

/// What `stops`, with the drives to them, use of `limit`.
pub(super) fn usage(limit: Limit, stops: &[Stop]) -> Usage {
    let with = |sum: Usage, stop: &Stop| {
        sum.then(limit.of_drive(Drive { time: stop.travel() })).then(limit.of_stop(stop.task))
    };
    stops.iter().fold(Usage::default(), with)
}
