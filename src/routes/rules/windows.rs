//! A task is done inside one of its windows, and at its pinned time if it has one.

use std::sync::Arc;

use crate::time::{Clock, Seconds, Span};

/// Later than any deadline, with room left to add a few legs.
pub(crate) const NEVER: Clock = Clock(1 << 28);
/// Earlier than any arrival, with room left to subtract a few legs.
pub(crate) const TOO_EARLY: Clock = Clock(-NEVER.0);

/// When a task may start, and how long it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TimeWindows {
    pub first: Clock,
    /// Before `first` if the task can never start.
    pub last: Clock,
    pub duration: Seconds,
    /// The closed stretches between windows, in order. Their ends are allowed starts.
    gaps: Option<Arc<[Span]>>,
}

impl TimeWindows {
    /// A task that may start in any of `starts`. They may overlap, and one that ends before it starts is empty.
    pub fn new(starts: impl IntoIterator<Item = Span>, duration: Seconds) -> Self {
        let mut starts: Vec<Span> = starts.into_iter().filter(|span| span.start <= span.end).collect();
        starts.sort_unstable();
        let first = starts.first().map_or(NEVER, |span| span.start);
        let (mut last, mut gaps) = (TOO_EARLY, Vec::new());
        for span in starts {
            if span.start > last.max(first) {
                gaps.push(Span { start: last, end: span.start });
            }
            last = last.max(span.end);
        }
        Self { first, last, duration, gaps: (!gaps.is_empty()).then(|| gaps.into()) }
    }

    pub fn has_gaps(&self) -> bool {
        self.gaps.is_some()
    }

    /// The earliest start for someone who is there at `arrival`, or [`NEVER`].
    #[inline]
    pub fn start_from(&self, arrival: Clock) -> Clock {
        let start = arrival.max(self.first);
        if start > self.last { NEVER } else { self.gap_around(start).map_or(start, |gap| gap.end) }
    }

    /// The earliest end for someone who is there at `arrival`; [`NEVER`] or later if there is none.
    #[inline]
    pub fn end_from(&self, arrival: Clock) -> Clock {
        self.start_from(arrival) + self.duration
    }

    /// The latest start that ends by `end`, or [`TOO_EARLY`].
    #[inline]
    pub fn start_for(&self, end: Clock) -> Clock {
        let start = (end - self.duration).min(self.last);
        if start < self.first { TOO_EARLY } else { self.gap_around(start).map_or(start, |gap| gap.start) }
    }

    #[inline]
    fn gap_around(&self, time: Clock) -> Option<&Span> {
        self.gaps.as_deref()?.iter().find(|gap| gap.start < time && time < gap.end)
    }
}

/// `span` as written or, if only then does it overlap one of `shifts`, a day later: 02:00 on a night shift is 26:00.
pub(crate) fn in_shifts(span: Span, mut shifts: impl Iterator<Item = Span> + Clone) -> Span {
    let later = span.shifted(Seconds::DAY);
    let overlaps = |span: Span, shift: Span| span.meets(shift) && (span.end > shift.start || span.start == span.end);
    let is_next_day = later.end <= Clock::LIMIT
        && !shifts.clone().any(|shift| overlaps(span, shift))
        && shifts.any(|shift| overlaps(later, shift));
    if is_next_day { later } else { span }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_windows_merge_and_gaps_are_waited_out() {
        let spans = [(50, 60), (10, 20), (15, 30), (45, 40)].map(|(a, b)| Span { start: Clock(a), end: Clock(b) });
        let times = TimeWindows::new(spans, Seconds(5));
        assert_eq!([0, 25, 30, 31, 60, 61].map(|time| times.start_from(Clock(time)).0), [10, 25, 30, 50, 60, NEVER.0]);
        assert_eq!([14, 15, 54, 55, 99].map(|time| times.start_for(Clock(time)).0), [TOO_EARLY.0, 10, 30, 50, 60]);
    }
}
