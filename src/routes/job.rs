//! A task as the rules see it.

use super::{
    day::{Day, Need, Status, TaskId, TechId, WindowRule},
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
    pub pinned_to: Option<TechId>,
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
    /// A task `is_fixed` if it has started or is on a locked route. Nobody works faster than `best_pace`.
    pub(super) fn new(
        day: &Day,
        qualified: &Qualifications,
        id: TaskId,
        merit: Merit,
        best_pace: Pace,
        is_fixed: bool,
    ) -> Self {
        let task = &day.tasks[id];
        let shifts = || day.shift_ids().filter(|&shift| qualified.has(id, shift)).map(|shift| day.worker(shift).shift);
        let on_shift = |&window: &Span| if task.is_dated { window } else { in_shifts(window, shifts()) };
        let mut windows: Vec<Span> = task.windows.iter().map(on_shift).collect();
        windows.sort_unstable_by_key(|window| window.end);
        let seconds = |quantity| Seconds(day.quantity(&task.quantities, quantity).unwrap_or(0.0) as i32);
        let is_free = task.status == Status::Open && !is_fixed && day.is_placed(&task.place);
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
            pinned_to: task.pinned_to,
            is_free,
            is_pinned: is_free && task.is_pinned(),
            is_required: task.need != Need::Optional,
            is_counted: false,
            has_preference: !task.preferred.is_empty(),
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
        Windows { spans: &self.windows, pin: self.pinned_start, grace: self.grace, work, inside }
    }

    /// Whether a plan is better for serving it whatever that costs. Any other task is served only where it pays.
    #[inline]
    pub fn is_wanted(&self) -> bool {
        self.weight > 0 || self.is_counted || self.is_required || self.is_pinned
    }
}
