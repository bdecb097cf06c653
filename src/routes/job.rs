//! A task as the rules see it.

use super::{
    day::{Day, PriorityOrder, Status, TaskId, TechId, WindowRule},
    rules::{Qualifications, TimeWindows, ViolationKind, in_shifts},
};
use crate::{
    time::{Clock, Seconds, Span},
    travel::Site,
};

#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub site: Site,
    /// Its windows, window rule, overrun and time pin in one.
    pub times: TimeWindows,
    /// Its priority, with more always better.
    pub weight: u32,
    /// Its windows in order, moved to the next morning where only a night shift meets them.
    pub windows: Vec<Span>,
    /// Likewise moved.
    pub pinned_start: Option<Clock>,
    pub pinned_to: Option<TechId>,
    /// Whether a method may place it: it has a place, and is not done, cancelled, started or on a locked route.
    pub is_free: bool,
    /// Whether it is free and pinned, so that a plan without it breaks a rule.
    pub is_required: bool,
}

impl Job {
    /// `most_priority` is the day's; a task `is_fixed` if it has started or is on a locked route.
    pub(super) fn new(day: &Day, qualified: &Qualifications, id: TaskId, most_priority: u32, is_fixed: bool) -> Self {
        let (task, settings) = (&day.tasks[id], &day.settings);
        let shifts = || day.shift_ids().filter(|&shift| qualified.has(id, shift)).map(|shift| day.worker(shift).shift);
        let on_shift = |&window: &Span| if task.is_dated { window } else { in_shifts(window, shifts()) };
        let mut windows: Vec<Span> = task.windows.iter().map(on_shift).collect();
        windows.sort_unstable_by_key(|window| window.end);
        let pinned_start = task.pinned_start.map(|start| in_shifts(Span { start, end: start }, shifts()).start);

        let duration = (task.duration + task.overrun).max(Seconds::ZERO);
        let inside = if settings.window_rule == WindowRule::Finish { duration } else { Seconds::ZERO };
        let any_time = windows.is_empty().then_some(Span { start: Clock::MIDNIGHT, end: Clock::LIMIT });
        let starts = windows.iter().map(|window| Span { end: window.end - inside, ..*window }).chain(any_time);
        let pinned =
            |span: Span| pinned_start.map_or(span, |pin| Span { start: span.start.max(pin), end: span.end.min(pin) });
        let is_free = task.status == Status::Open && !is_fixed && day.is_placed(&task.place);
        Self {
            site: Site::new(id.index()),
            times: TimeWindows::new(starts.map(pinned), duration),
            weight: match settings.priority_order {
                PriorityOrder::LowFirst if task.priority > 0 => most_priority + 1 - task.priority,
                _ => task.priority,
            },
            windows,
            pinned_start,
            pinned_to: task.pinned_to,
            is_free,
            is_required: is_free && task.is_pinned(),
        }
    }

    /// What is wrong with starting at `start`, if anything.
    pub(super) fn mistiming(&self, start: Clock, rule: WindowRule) -> Option<ViolationKind> {
        if self.times.start_from(start) == start {
            return None;
        }
        let judged = if rule == WindowRule::Finish { start + self.times.duration } else { start };
        let missed = self.windows.iter().rev().find(|window| window.start <= start && window.end < judged);
        match (self.pinned_start, missed) {
            (Some(pin), _) if start > pin => Some(ViolationKind::MissedPin { by: start - pin }),
            (_, Some(window)) if !self.windows.iter().any(|other| other.start <= start && judged <= other.end) => {
                Some(ViolationKind::Late { by: judged - window.end, closes: window.end })
            }
            (Some(pin), _) if start == pin => Some(ViolationKind::PinOutsideWindows),
            // What started before a window or pin that was changed afterwards is history.
            _ => None,
        }
    }
}
