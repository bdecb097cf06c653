//! A task as the rules see it.

use super::{
    dates::DaySet,
    day::{Day, Status, TaskId, TechId, WindowRule},
    plan::Slot,
    rules::{LATE, Merit, Pace, Qualifications, SETUP, TaskRates, TimeWindows, Windows, in_shifts},
};
use crate::{
    time::{Clock, Seconds, Span},
    travel::Site,
};

#[derive(Clone, Debug)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub(crate) struct Job {
    pub site: Site,
    /// Its windows, window rule, overrun and time pin in one, at the day's best pace and with no set-up.
    pub times: TimeWindows,
    /// Its priority, with more always better.
    pub weight: u32,
    pub merit: Merit,
    /// Its windows in order, moved to the next morning where only a night shift meets them.
    pub windows: Vec<Span>,
    /// Likewise moved.
    pub pinned_start: Option<Clock>,
    /// By how much it may miss a window.
    pub grace: Seconds,
    pub setup: Seconds,
    duration: Seconds,
    overrun: Seconds,
    must_end_inside: bool,
    /// The days that its dates allow.
    pub days: DaySet,
    pub pinned_to: Option<TechId>,
    /// The days that its pin allows.
    pub pinned_days: DaySet,
    /// Where it is, if it has started or is on a locked route.
    pub fixed_at: Option<Slot>,
    pub is_extra_member: bool,
    /// Whether it is its task's first visit, or its crew's first member.
    pub is_first_part: bool,
    /// Whether a method may place it: it has a place, and is not done, cancelled, started or on a locked route.
    pub is_free: bool,
    /// Whether it is free and pinned, so that a plan without it breaks a rule.
    pub is_pinned: bool,
    /// Whether it is served ahead of any priority. A plan without it is still a plan.
    pub is_required: bool,
    /// Whether the goal counts serving it ahead of its cost.
    pub is_counted: bool,
    pub has_preference: bool,
    /// Those of the goal.
    pub rates: TaskRates,
}

impl Job {
    /// Nobody works faster than `best_pace`.
    pub(super) fn new(
        day: &Day,
        qualified: &Qualifications,
        id: TaskId,
        (merit, days): (Merit, DaySet),
        best_pace: Pace,
        fixed_at: Option<Slot>,
    ) -> Self {
        let task = &day.tasks[id];
        let shifts = || qualified.of(id).map(|shift| day.worker(shift).shift);
        let on_shift = |&window: &Span| if task.is_dated { window } else { in_shifts(window, shifts()) };
        let mut windows: Vec<Span> = task.windows.iter().map(on_shift).collect();
        windows.sort_unstable_by_key(|window| window.end);
        let seconds = |quantity| Seconds(day.quantity(&task.quantities, quantity).unwrap_or(0.0) as i32);
        let is_free = task.status == Status::Open && fixed_at.is_none() && day.is_placed(&task.place);
        let pinned_date = task.pinned_date.filter(|_| day.settings.date.is_some());
        let pinned_days = pinned_date.map_or(DaySet(u64::MAX), |date| day.day_number(date).into_iter().collect());
        let is_for_later = pinned_date.is_some() && pinned_date > day.last_date();
        let mut job = Self {
            site: Site::new(id.index()),
            times: TimeWindows::new([], Seconds::ZERO),
            weight: merit.weight,
            merit,
            pinned_start: task.pinned_start.map(|start| in_shifts(Span { start, end: start }, shifts()).start),
            grace: if windows.is_empty() { Seconds::ZERO } else { seconds(&LATE) },
            windows,
            setup: seconds(&SETUP),
            duration: task.duration,
            overrun: task.overrun,
            must_end_inside: day.settings.window_rule == WindowRule::Finish,
            days,
            pinned_to: task.pinned_to,
            pinned_days,
            fixed_at,
            is_extra_member: task.is_extra_member(),
            is_first_part: task.part == 0,
            is_free,
            is_pinned: is_free && task.is_pinned() && !is_for_later,
            is_required: day.is_required(id) && !task.is_extra_member(),
            is_counted: false,
            has_preference: !task.preferred.is_empty() && !task.is_extra_member(),
            rates: TaskRates::default(),
        };
        let least_work = job.work(best_pace, false);
        job.times = TimeWindows::new(job.with_work(least_work).starts(), least_work);
        job
    }

    /// How long it takes someone, who has to set up if this `is_new_place`.
    #[inline]
    pub fn work(&self, pace: Pace, is_new_place: bool) -> Seconds {
        let setup = if is_new_place { self.setup } else { Seconds::ZERO };
        (pace.work(self.duration) + self.overrun + setup).max(Seconds::ZERO)
    }

    #[inline]
    pub fn with_work(&self, work: Seconds) -> Windows<'_> {
        let inside = if self.must_end_inside { work } else { Seconds::ZERO };
        Windows { spans: &self.windows, pin: self.pinned_start, within: Span::ALWAYS, grace: self.grace, work, inside }
    }

    /// The days that it has waited if it is done on `day`. Only a first visit waits.
    #[inline]
    pub fn days_waited(&self, day: usize) -> i64 {
        if self.is_first_part { self.days.waited(day) } else { 0 }
    }

    /// Whether a plan is better for serving it whatever that costs. Any other task is served only where it pays.
    #[inline]
    pub fn is_wanted(&self) -> bool {
        self.weight > 0 || self.is_counted || self.is_required || self.is_pinned
    }
}
