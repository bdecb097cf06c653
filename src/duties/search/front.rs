//! The labels of the pricing problem, their dominance, and a sliding window over them.

use std::collections::VecDeque;

use crate::{
    duties::Settings,
    time::{Clock, Seconds},
};

/// What an unfinished duty still lacks of its break.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct BreakOwed {
    total: Seconds,
    part: bool,
}

impl BreakOwed {
    pub const NONE: Self = Self { total: Seconds::ZERO, part: false };

    pub fn all(settings: &Settings) -> Self {
        Self { total: settings.break_total, part: settings.break_part > Seconds::ZERO }
    }

    #[inline]
    pub fn after(self, gap: Seconds, settings: &Settings) -> Self {
        Self { total: (self.total - gap).max(Seconds::ZERO), part: self.part && gap < settings.break_part }
    }

    #[inline]
    fn is_within(self, other: Self) -> bool {
        self.total <= other.total && (other.part || !self.part)
    }
}

/// A partial duty in the labelling algorithm.
#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    /// Its reduced cost in minutes, without the part that depends on its spread.
    pub value: f64,
    /// Its spread counts from here: its first start, plus any unpaid gap.
    pub start: Clock,
    /// Where its last trip is in the pricer's trail.
    pub step: u32,
    pub break_owed: BreakOwed,
}

/// Which labels are worth keeping at some moment.
#[derive(Clone, Copy, Debug)]
pub(super) struct LabelFilter {
    /// A label that starts before this is too long.
    pub earliest: Clock,
    /// A label that starts at this or later may end too short to need its break, and so lose `break_value`.
    pub young: Clock,
    pub break_value: f64,
}

impl LabelFilter {
    /// Drops only what a label that starts later and costs less beats.
    pub const PLAIN: Self = Self { earliest: Clock(i32::MIN), young: Clock(i32::MAX), break_value: 0.0 };
}

/// Labels of which none dominates another: latest start first, then least value.
#[derive(Clone, Debug, Default)]
pub(super) struct ParetoFront {
    pub labels: Vec<Label>,
}

impl ParetoFront {
    /// Takes in `others`, as `change` makes them. It must keep their order. `spare` is working space.
    #[inline]
    pub fn absorb(
        &mut self,
        others: &[Label],
        change: impl Fn(Label) -> Label,
        filter: LabelFilter,
        spare: &mut Vec<Label>,
    ) {
        if others.is_empty() {
            return;
        }
        std::mem::swap(&mut self.labels, spare);
        self.labels.clear();
        let (mut own, mut other, mut floor) = (0, 0, f64::INFINITY);
        loop {
            let label = match (spare.get(own), others.get(other).map(|&label| change(label))) {
                (Some(&a), Some(b)) if a.start > b.start || (a.start == b.start && a.value <= b.value) => {
                    own += 1;
                    a
                }
                (_, Some(b)) => {
                    other += 1;
                    b
                }
                (Some(&a), None) => {
                    own += 1;
                    a
                }
                (None, None) => return,
            };
            if label.start < filter.earliest {
                return;
            }
            let mut peers = self.labels.iter().rev().take_while(|kept| kept.start == label.start);
            if label.value < floor && !peers.any(|kept| kept.break_owed.is_within(label.break_owed)) {
                self.labels.push(label);
                if label.break_owed == BreakOwed::NONE {
                    floor = floor.min(label.value + if label.start >= filter.young { filter.break_value } else { 0.0 });
                }
            }
        }
    }
}

/// The labels of crews that are waiting for a trip. They come and go in the order that their last trips ended.
///
/// It is a queue made of two stacks, so each label is merged a fixed number of times however long it waits.
#[derive(Default)]
pub(super) struct Queue {
    /// When each of the newer ended, and its labels. Empty if none will ever have to go.
    newer: Vec<(Clock, ParetoFront)>,
    all_newer: ParetoFront,
    /// Oldest first, each with the labels of those after it.
    older: VecDeque<(Clock, ParetoFront)>,
}

impl Queue {
    pub fn push(&mut self, end: Clock, labels: &[Label], will_go: bool, filter: LabelFilter, spare: &mut Vec<Label>) {
        let without_break_owed = |label| Label { break_owed: BreakOwed::NONE, ..label };
        // Clearing the break owed keeps the order, which is by start and value alone.
        self.all_newer.absorb(labels, without_break_owed, filter, spare);
        if will_go {
            let mut front = ParetoFront::default();
            front.absorb(labels, without_break_owed, filter, spare);
            self.newer.push((end, front));
        }
    }

    /// Lets go of those that ended at `end` or before.
    pub fn drop_until(&mut self, end: Clock, filter: LabelFilter, spare: &mut Vec<Label>) {
        while self.older.pop_front_if(|(ended, _)| *ended <= end).is_some() {}
        if self.newer.first().is_some_and(|(ended, _)| *ended <= end) {
            self.all_newer.labels.clear();
            for (ended, mut front) in self.newer.drain(..).rev().take_while(|(ended, _)| *ended > end) {
                if let Some((_, later)) = self.older.front() {
                    front.absorb(&later.labels, |label| label, filter, spare);
                }
                self.older.push_front((ended, front));
            }
        }
    }

    pub fn fronts(&self) -> impl Iterator<Item = &ParetoFront> {
        self.older.front().map(|(_, front)| front).into_iter().chain([&self.all_newer])
    }
}
