//! A technician as the rules see one: what has already happened, and what is left of the day.

use super::{
    Problem, Rest, Stop, TaskId, TechId, Totals,
    problem::in_shifts,
    rules::{Earliest, Latest, Pause},
};
use crate::{
    time::{Clock, Seconds, Span},
    travel::{Site, UNREACHABLE},
};

/// Methods never look at the past or at a locked route. They plan the stops that follow `fixed`, leaving from
/// `route_start`; adding none is always allowed, and is worth `idle`.
#[derive(Clone, Debug)]
pub(crate) struct Crew {
    /// The shift, cut short by `off_from`.
    pub shift: Span,
    pub base: Site,
    /// Where the day ends; `None` for an open route.
    pub end: Option<Site>,
    /// The started stops, then the rest of a locked route.
    pub fixed: Vec<TaskId>,
    /// How many stops may follow `fixed`.
    pub room: usize,
    /// The started stops, timed.
    pub past: Vec<Stop>,
    /// The break, if it has begun or is held by the wait for a started stop.
    pub past_rest: Option<Rest>,
    pub route_start: RouteStart,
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
    pub pause: Pause,
}

impl Crew {
    pub(super) fn new(problem: &Problem, id: TechId, (base, end): (Site, Option<Site>), fixed: Vec<TaskId>) -> Self {
        let technician = &problem.day.technicians[id];
        let now = problem.day.settings.now.unwrap_or(Clock::MIDNIGHT);
        let in_shift = |span| in_shifts(span, std::iter::once(technician.shift));
        let mut shift = technician.shift;
        if let Some(off) = technician.off_from {
            shift.end = in_shift(Span { start: off, end: off }).start.clamp(shift.start, shift.end);
        }

        let (mut pause, mut taken) = (Pause::NONE, None);
        if let Some(rule) = technician.pause {
            let window = in_shift(rule.window);
            let last = window.end - rule.length;
            match technician.rested_at {
                Some(start) => taken = Some(Span { start, end: start + rule.length }),
                // A break whose last chance passed before `now` can no longer be planned, and is taken as had.
                None if now > last.max(shift.start) => {}
                None => pause = Pause { first: window.start.max(now), last, length: rule.length },
            }
        }

        let (mut site, mut free, mut past, mut past_rest) = (base, shift.start, Vec::new(), None);
        for (task, started) in fixed.iter().map_while(|&task| Some((task, problem.day.tasks[task].started?))) {
            let job = &problem.jobs[task];
            let travel = Some(problem.leg(site, job.site)).filter(|&leg| leg < UNREACHABLE).unwrap_or_default();
            let leave = started.left_at.max(free);
            let start = started.start.max(leave + travel);
            let rest_end = pause.end_from(leave + travel);
            if rest_end <= start {
                let span = Span { start: rest_end - pause.length, end: rest_end };
                (past_rest, pause) = (Some(Rest { span, before: past.len() }), Pause::NONE);
            }
            (site, free) = (job.site, (start + job.visit.duration).min(Stop::LATEST));
            past.push(Stop { task, leave, arrival: leave + travel, start, end: free, wait: Seconds::ZERO });
        }
        // Work that ran past the break's last chance cannot be undone, so the break follows it.
        if !past.is_empty() && pause.is_owed() && free > pause.last {
            pause.last = free;
        }
        if let Some(span) = taken {
            past_rest = Some(Rest { span, before: past.partition_point(|stop| stop.start < span.end) });
        }

        let most = technician.max_tasks.map_or(usize::MAX, |most| most as usize);
        let room = if technician.locked.is_some() || !problem.day.is_placed(&technician.base) {
            0
        } else {
            most.saturating_sub(fixed.len())
        };
        let leave = free.max(now).max(taken.map_or(free, |span| span.end));
        let route_start = RouteStart { site, free, leave, pause };
        Self { shift, base, end, fixed, room, past, past_rest, route_start, idle: Totals::default() }
    }

    /// On leaving the route's start for a task.
    pub fn ready(&self) -> Earliest {
        Earliest::at(self.route_start.leave, self.route_start.pause)
    }

    /// On arrival at the end of the route.
    pub fn due(&self) -> Latest {
        Latest::home_by(self.shift.end, self.route_start.pause)
    }

    /// The travel of the started stops.
    pub fn past_travel(&self) -> Seconds {
        self.past.iter().map(Stop::travel).sum()
    }
}
