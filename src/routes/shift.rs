//! A shift as the rules see it: what has already happened in it, and what is left.

use std::sync::Arc;

use super::{
    day::{Break, Day, ShiftId, TaskId, TechId, Technician},
    job::Job,
    roads::Roads,
    rules::{
        Breaks, DISTANCE_LIMIT, DURATION_LIMIT, Drive, Earliest, Latest, OwedBreak, Pace, ShiftLimit, ShiftRates,
        TASK_LIMIT, TRAVEL_LIMIT, deadline, in_shifts,
    },
    stop::{Diversion, Stop, TakenBreak},
    totals::Totals,
};
use crate::{
    time::{Clock, Seconds, Span},
    travel::{InTraffic, Journey, Site, Traffic, UNREACHABLE},
};

/// Methods never look at the past or at a locked route. They plan the stops that follow `fixed`, leaving from `start`;
/// adding none is always allowed, and is worth `idle`.
#[derive(Clone, Debug)]
pub(crate) struct Shift {
    pub technician: TechId,
    /// Which of the plan's days it begins on. Its clocks count from that midnight.
    pub day: usize,
    pub traffic: Arc<Traffic>,
    /// Cut short by `off_from`.
    pub hours: Span,
    /// The latest return, overtime included.
    pub deadline: Clock,
    pub base: Site,
    /// Where the route ends; `None` for an open one.
    pub end: Option<Site>,
    pub pace: Pace,
    /// The started stops, then the rest of a locked route.
    pub fixed: Vec<TaskId>,
    /// How many stops may follow `fixed`.
    pub room: usize,
    /// From leaving to being back.
    pub max_duration: Option<Seconds>,
    /// The other limits that bind it.
    pub limits: Vec<ShiftLimit>,
    /// Those of the goal.
    pub rates: ShiftRates,
    /// The started stops, timed.
    pub past: Vec<Stop>,
    /// The breaks that have begun, or are held by the wait for a started stop.
    pub past_breaks: Vec<TakenBreak>,
    pub diversions: Vec<Diversion>,
    /// Those to the started stops and the diversions.
    pub past_drives: Drive,
    pub owed: Breaks,
    pub start: RouteStart,
    pub needs: Needs,
    /// The totals of the route that holds `fixed` alone.
    pub idle: Totals,
}

/// Where and when the part of a route that can still change begins.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RouteStart {
    pub site: Site,
    /// Where the last work was set up, unless the technician has moved on to wait at another place.
    pub set_up_at: Option<Site>,
    /// The end of the last started stop, or the shift's start.
    pub free: Clock,
    /// The earliest departure for another task: no earlier than `free`, `now`, or the end of a break that has begun.
    pub leave: Clock,
    /// When the technician left the base, if they have.
    pub left: Option<Clock>,
}

/// What the rules in use ask of a shift's route, beyond windows and one break. It is spared the work for the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub(crate) struct Needs {
    /// Times depend on the technician, the stop before or the hour, or there are several breaks.
    pub varied_times: bool,
    /// Its totals take more than its tasks, its travel and its return.
    pub pricing: bool,
    /// A limit or a rate asks for its length.
    pub distance: bool,
    /// Its summaries only bound its totals, which take a choice of departure and of places for the breaks.
    pub timing: bool,
    /// Whether it is within its limits takes that too.
    pub timed_limits: bool,
}

impl Shift {
    /// With no limits, rates or needs yet.
    pub(super) fn new(
        (day, jobs, roads): (&Day, &[Job], &Roads),
        id: ShiftId,
        (base, end): (Site, Option<Site>),
        fixed: Vec<TaskId>,
    ) -> Self {
        let (technician, now) = (day.worker(id), day.now_in(id).unwrap_or(Clock::MIDNIGHT));
        let mut hours = technician.shift;
        if let Some(off) = technician.off_from {
            hours.end =
                in_shifts(Span { start: off, end: off }, [hours].into_iter()).start.clamp(hours.start, hours.end);
        }
        let is_open = technician.locked.is_none() && day.is_placed(&technician.base);
        let most_tasks = TASK_LIMIT.most(day, id, "").map_or(usize::MAX, |most| most as usize);
        let mut shift = Self {
            technician: day.technician_of(id),
            day: day.day_of(id),
            traffic: roads.traffic[day.day_of(id)].clone(),
            hours,
            deadline: deadline(day, id, hours.end),
            base,
            end,
            pace: Pace::of(day, id),
            room: if is_open { most_tasks.saturating_sub(fixed.len()) } else { 0 },
            fixed,
            max_duration: DURATION_LIMIT.most(day, id, "").map(|most| Seconds(most as i32)),
            limits: Vec::new(),
            rates: ShiftRates::default(),
            past: Vec::new(),
            past_breaks: Vec::new(),
            diversions: Vec::new(),
            past_drives: Drive::default(),
            owed: [OwedBreak::NONE; Break::MOST],
            start: RouteStart { site: base, set_up_at: Some(base), free: hours.start, leave: hours.start, left: None },
            needs: Needs::default(),
            idle: Totals::default(),
        };
        let (begun, mut owed) = breaks_at(technician, now);
        shift.replay((day, jobs, roads), technician, &mut owed);
        let is_off = technician.off_from.is_some() && hours.end <= now.max(hours.start).max(shift.start.free);
        if is_off {
            shift.room = 0;
            owed.clear();
        }

        // Work that ran past a break's last chance cannot be undone, so the break follows it.
        let mut free = shift.start.free;
        for owed in owed.iter_mut().rev().filter(|_| shift.start.left.is_some()) {
            owed.last = owed.last.max(free);
            free = free.max(owed.first) + owed.length;
        }
        shift.owed[..owed.len()].copy_from_slice(&owed);
        let taken =
            |&span: &Span| TakenBreak { span, before: shift.past.partition_point(|stop| stop.start < span.end) };
        shift.past_breaks.splice(0..0, begun.iter().map(taken).collect::<Vec<_>>());
        shift.start.leave =
            begun.iter().map(|span| span.end).fold(shift.start.free.max(now).max(hours.start), Clock::max);
        if technician.off_from.is_some() && shift.start.left.is_some() {
            // Whoever is off finishes the job in hand and drives home, and that much of the shift remains.
            let is_waiting = shift.diversions.last().is_some_and(|diversion| diversion.before == shift.past.len());
            let leave = if is_waiting { shift.start.leave } else { shift.leaves_for_home(roads, shift.start) };
            let leg = shift.in_traffic(roads.leg(shift.pace, shift.start.site, end));
            let home = leg.arrival(leave).min(Clock::LIMIT);
            shift.hours.end = hours.end.max(home.min(technician.shift.end));
            shift.deadline = shift.deadline.max(home);
        }
        shift
    }

    /// With nothing more to do, the technician went home from the last stop, after any break that came first.
    pub(super) fn leaves_for_home(&self, roads: &Roads, from: RouteStart) -> Clock {
        let leg = self.in_traffic(roads.leg(self.pace, from.site, self.end));
        let after = |time: Clock, taken: &TakenBreak| {
            if (time..leg.arrival(time)).contains(&taken.span.start) { taken.span.end } else { time }
        };
        self.past_breaks.iter().fold(from.free, after)
    }

    /// Times the started stops and the waits as they are on record: only a stop that overruns puts off the next.
    /// A break in `owed` that the wait for a started stop holds is taken there.
    fn replay(
        &mut self,
        (day, jobs, roads): (&Day, &[Job], &Roads),
        technician: &Technician,
        owed: &mut Vec<OwedBreak>,
    ) {
        let started: Vec<_> = self.fixed.iter().map_while(|&task| Some((task, day.tasks[task].started?))).collect();
        for before in 0..=started.len() {
            for wait in technician.waits.iter().filter(|wait| (wait.after as usize).min(started.len()) == before) {
                let drive = self.drive_to(roads, jobs[wait.at].site, wait.left_at, wait.drive);
                self.diversions.push(Diversion { to: wait.at, drive, before });
                self.start.set_up_at =
                    self.start.set_up_at.filter(|&site| !roads.is_new_place(Some(site), jobs[wait.at].site));
            }
            let Some(&(task, started)) = started.get(before) else { break };
            let (job, is_new_place) = (&jobs[task], roads.is_new_place(self.start.set_up_at, jobs[task].site));
            let drive = self.drive_to(roads, job.site, started.left_at, started.drive);
            let recorded = started.work.map(|work| (work + day.tasks[task].overrun).max(Seconds::ZERO));
            let (start, work) = (started.start.max(drive.end), recorded.unwrap_or(job.work(self.pace, is_new_place)));
            while let Some(next) = owed.pop_if(|next| next.end_from(self.start.free) <= start) {
                self.start.free = next.end_from(self.start.free);
                let span = Span { start: self.start.free - next.length, end: self.start.free };
                self.past_breaks.push(TakenBreak { span, before });
            }
            (self.start.free, self.start.set_up_at) = ((start + work).min(Stop::LATEST), Some(job.site));
            self.past.push(Stop {
                task,
                leave: drive.start,
                arrival: drive.end,
                start,
                end: self.start.free,
                wait: Seconds::ZERO,
                setup: if is_new_place { job.setup } else { Seconds::ZERO },
                late: job.with_work(work).lateness(start),
                is_stranger: false,
            });
        }
    }

    fn drive_to(&mut self, roads: &Roads, site: Site, left_at: Clock, took: Option<Seconds>) -> Span {
        let from = self.start.site;
        let leave = if self.start.left.is_some() { left_at.max(self.start.free) } else { left_at };
        let leg = Some(roads.leg(self.pace, from, Some(site))).filter(|&leg| leg < UNREACHABLE).unwrap_or_default();
        let arrival = took.map_or_else(|| self.in_traffic(leg).arrival(leave), |took| leave + took).min(Stop::LATEST);
        self.past_drives =
            self.past_drives + Drive { seconds: (arrival - leave).0.into(), ..roads.distance(from, Some(site)) };
        self.start = RouteStart { site, free: arrival, left: self.start.left.or(Some(leave)), ..self.start };
        Span { start: leave, end: arrival }
    }

    /// Works out its needs, once it has its limits and rates. `tasks` has those that the day's tasks bring.
    pub(super) fn settle_needs(&mut self, tasks: Needs, has_gaps: bool, has_traffic: bool) {
        let has_limit = |limit| self.limits.iter().any(|binding| binding.limit == limit);
        let varied_times = tasks.varied_times || has_traffic || self.pace != Pace::USUAL || self.owed_count() > 1;
        // With one window for each task and no break, the least time out follows from the earliest return and the
        // latest departure.
        let is_intricate = varied_times || has_gaps || self.owed_count() > 0 || self.start.left.is_some();
        let timed_limits = self.max_duration.is_some() && is_intricate || has_traffic && has_limit(TRAVEL_LIMIT);
        let pays_for_time = self.rates.out + self.rates.wait > 0.0;
        // Where nothing gains by waiting, the earliest starts are also the least late.
        let weighs_starts = tasks.timing && (is_intricate || pays_for_time || self.max_duration.is_some());
        let timing = weighs_starts || timed_limits || has_traffic || pays_for_time && is_intricate;
        let has_rates = self.rates != ShiftRates::default() || self.deadline > self.hours.end;
        let distance = self.rates.per_km > 0.0 || has_limit(DISTANCE_LIMIT);
        let pricing = tasks.pricing || tasks.timing || timing || varied_times || has_rates;
        self.needs = Needs { varied_times, pricing, distance, timing, timed_limits };
    }

    #[inline]
    pub fn in_traffic(&self, leg: Seconds) -> InTraffic<'_> {
        InTraffic(&self.traffic, leg)
    }

    /// From the plan's first midnight to its own.
    #[inline]
    pub fn midnight(&self) -> Seconds {
        Seconds(self.day as i32 * Seconds::DAY.0)
    }

    /// Whether starts that its stops can each have may rule each other out, by way of a break or a limit.
    #[inline]
    pub fn has_choices(&self) -> bool {
        self.owed[0].is_owed() || self.max_duration.is_some() || self.needs.timed_limits
    }

    /// Whether starting later than it could can make its route cheaper.
    pub fn minds_the_hour(&self) -> bool {
        self.rates.out + self.rates.wait > 0.0 || !self.traffic.is_clear() || self.needs.timing && self.owed_count() > 0
    }

    pub fn owed_count(&self) -> usize {
        self.owed.iter().filter(|owed| owed.is_owed()).count()
    }

    /// The breaks that have begun since the technician left the base.
    pub fn past_on_break(&self) -> Seconds {
        let is_out = |span: &Span| self.start.left.is_some_and(|left| left <= span.start);
        self.past_breaks.iter().map(|taken| taken.span).filter(is_out).map(Span::length).sum()
    }

    /// The breaks owed that can come neither before leaving by `leave` nor after being back at `back`.
    #[inline]
    pub fn breaks_within(&self, leave: Clock, back: Clock) -> Seconds {
        let is_within = |owed: &&OwedBreak| owed.first + owed.length > leave && owed.last < back;
        Seconds(self.owed.iter().filter(is_within).map(|owed| owed.length.0).sum())
    }

    /// On leaving the route's start for a task.
    pub fn earliest<const N: usize>(&self) -> Earliest<N> {
        Earliest::at(self.start.leave, &self.owed)
    }

    /// On arrival at the end of the route.
    pub fn latest<const N: usize>(&self) -> Latest<N> {
        Latest::home_by(self.deadline, &self.owed)
    }

    /// The seconds in which stops can still be planned.
    pub fn seconds_left(&self) -> i64 {
        (self.deadline - self.start.leave).0.max(0).into()
    }

    /// The totals that a route with stops starts from: its past, and no way home yet.
    pub fn begun(&self) -> Totals {
        self.idle.closed(self.past_drives.seconds, 0)
    }
}

/// The breaks that have begun by `now`, and those still owed, the last first.
fn breaks_at(technician: &Technician, now: Clock) -> (Vec<Span>, Vec<OwedBreak>) {
    let window = |rule: &Break| in_shifts(rule.window, [technician.shift].into_iter());
    let (mut begun, mut owed) = (Vec::new(), Vec::new());
    for (at, rule) in technician.breaks.iter().enumerate() {
        let (last, later) = (window(rule).end - rule.length, &technician.breaks[at + 1..]);
        match technician.breaks_begun.get(begun.len()..).unwrap_or_default() {
            // This one was passed over, and the time is that of a later one.
            left @ &[start, ..] if start > last && left.len() <= later.len() && window(&later[0]).start <= start => {}
            &[start, ..] => begun.push(Span { start, end: start + rule.length }),
            // A break whose last chance passed before `now` can no longer be planned, and is taken as had.
            [] if now > last.max(technician.shift.start) => {}
            [] => owed.insert(0, OwedBreak { first: window(rule).start.max(now), last, length: rule.length }),
        }
    }
    (begun, owed)
}
